"""What composing hands to a writer, and the table of writers."""

from typing import get_args

from reportgen import api, pipeline
from reportgen.model.text import Reference
from reportgen.report.compose.document import compose
from reportgen.report.compose.numbers_in import substitution
from reportgen.report.compose.numbers_in.numbers import UnitMemory
from reportgen.report.formats import FORMATS, writer_of
from tests.report.test_page import PULLEY
from tests.support.books import compose_page, write_book


def test_the_public_type_names_the_formats_of_the_table():
    assert get_args(api.Format) == tuple(FORMATS)
    assert len({writer_of(kind, "typst") for kind in FORMATS}) == len(FORMATS)


def test_a_citation_is_a_reference_to_a_numbered_passage():
    passages = [passage for section in compose_page(PULLEY).sections for passage in section.passages]
    cited = {p.number: [part.number for part in p.text if isinstance(part, Reference)] for p in passages}
    assert (cited["(3)"], cited["(4)"]) == (["(1)", "(2)"], [])


def test_units_are_chosen_again_unless_a_memory_is_passed(tmp_path, monkeypatch):
    solved = pipeline.solve_workbook(
        write_book(tmp_path / "book.xlsx", PULLEY), None, api.started_deriver(), 60
    )
    memories = [UnitMemory()]
    first, _ = compose(*solved, memories)
    calls, choose = [], substitution.choose_units
    monkeypatch.setattr(
        substitution, "choose_units", lambda *given, **more: calls.append(given) or choose(*given, **more)
    )
    assert compose(*solved, memories)[0] == first
    assert not calls
    assert compose(*solved)[0] == first
    assert calls
