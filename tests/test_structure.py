"""The limits that keep the source readable. Ruff holds the complexity, and import-linter the layers."""

import ast
import re
from collections import Counter
from graphlib import CycleError, TopologicalSorter

import grimp
import pytest

from reportgen.wording.lookup import wording
from tests.support.books import ROOT

SOURCE = ROOT / "reportgen"
# These are looked up by a word that is itself searchable: a row's keyword, a quantity's kind, a part's noun.
VOCABULARIES = {"keyword", "quantity", "part", "direction", "notation"}
# A template gets these two tables as `words`, and users' own templates name them so.
TEMPLATE_TABLES = {"label", "sheet"}


def texts_of(folder, *suffixes):
    paths = [path for path in sorted(folder.rglob("*")) if path.suffix in suffixes]
    return [path.read_text(encoding="utf-8") for path in paths if path.parent.parent.name != "wording"]


def cycle_in(imports):
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        return error.args[1]
    return None


@pytest.fixture(scope="module")
def imports():
    """What each module imports, also inside functions and for typing."""
    graph = grimp.build_graph("reportgen", cache_dir=None)
    return {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}


def test_no_modules_import_each_other(imports):
    assert cycle_in(imports) is None
    assert cycle_in(imports | {"reportgen.maths.tree": {"reportgen.pipeline"}})


def test_no_folder_has_more_than_twenty_modules():
    counts = Counter(path.parent for path in SOURCE.rglob("*.py"))
    assert {folder.name: count for folder, count in counts.items() if count > 20} == {}


def test_a_public_class_name_means_one_thing():
    names = Counter(
        node.name
        for text in texts_of(SOURCE, ".py")
        for node in ast.parse(text).body
        if isinstance(node, ast.ClassDef) and not node.name.startswith("_")
    )
    assert len(names) > 300
    assert [name for name, count in names.items() if count > 1] == []


def test_a_printed_sentence_can_be_found_by_its_key():
    code = "\n".join(texts_of(SOURCE, ".py", ".js", ".html", ".toml"))

    spelled = set(re.findall(r"[a-z_]+\.\w+", code))

    keywords = wording("en").table("keyword")

    def is_found(key):
        table, _, name = key.partition(".")
        explains_keyword = table == "guide" and name in keywords
        return key in spelled or table in VOCABULARIES | TEMPLATE_TABLES or explains_keyword

    assert [key for key in wording("en").entries if not is_found(key)] == []
