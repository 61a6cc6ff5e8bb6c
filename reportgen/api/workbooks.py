"""The public function that starts a workbook."""

from collections.abc import Iterable
from pathlib import Path

from reportgen.api.options import Language, PathLike, require_option
from reportgen.api.results import Result, notices
from reportgen.faults import Findings, Where


def new(
    book: PathLike, types: Iterable[str] = (), *, for_class: bool = False, language: Language = "en"
) -> Result:
    """Write a workbook to fill in, with a sheet for each of the catalogue's `types`, or else two examples.

    `for_class` adds ranges and a roster. An existing file is an error in the result, and is left alone.
    """
    require_option("language", language, Language)
    from reportgen.api.starter.book import save_new, starter_book
    from reportgen.describe.types.lookup import describe
    from reportgen.wording.lookup import wording

    path = Path(book)
    if path.name and not path.suffix:
        path = path.with_suffix(".xlsx")
    findings, where, infos = Findings(), Where(path.name or str(path)), []
    if path.suffix.lower() != ".xlsx":
        findings.error(where, "starter.suffix")
    for name in [types] if isinstance(types, str) else types:
        with findings.at(Where(name)):
            infos.append(describe(name, language))
    if not findings.errors:
        with findings.at(where):
            save_new(path, starter_book(infos, wording(language), for_class))
    files = () if findings.errors else (path,)
    return Result(errors=notices(findings.errors, language), files=files, language=language)
