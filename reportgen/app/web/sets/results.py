"""The API's results as the page takes them, in the page's language, whatever the workbook's is."""

import base64
import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from reportgen.api.results import CheckResult, Notice, RangeCheck, Report, source_of
from reportgen.app.web.replies import listed
from reportgen.app.web.state import ServerState
from reportgen.classroom.sheets import unit_text
from reportgen.faults import Message, Where, refuse
from reportgen.maths.printers.layout import Layout
from reportgen.maths.printers.unicode_text import Piece, pieces
from reportgen.maths.symbols import canonical
from reportgen.maths.tree import Sym
from reportgen.model.text import in_part
from reportgen.wording.lookup import Wording

# These messages advise on options of the command line, or on marks.xlsx.
_FOR_THE_PAGE = {
    "variants.no_students": "web.no_students",
    "variants.answers_changed": "web.answers_changed",
    "key.may_be_wrong": "web.may_be_wrong",
    "variants.worker_died": "web.worker_died",
    "decision.fixed_total": "web.fixed_total",
    **dict.fromkeys(("edited.problem", "edited.added", "edited.removed"), "web.book_differs"),
    **dict.fromkeys(("edited.order", "edited.settings", "edited.seed"), "web.book_differs"),
}
_PREVIEW_SCALE = 2  # pixels to a point
_MOST_PAGES = 12


def _reworded(notices: Iterable[Notice], words: Wording) -> Iterable[Notice]:
    """The notices, each once, in the page's language and without talk of the command line."""

    def text(notice: Notice) -> str:
        source = source_of(notice)
        if source is None:
            return notice.message
        return words.plain(Message(_FOR_THE_PAGE.get(source.key, source.key), source.values))

    return dict.fromkeys(Notice(where=notice.where, message=text(notice)) for notice in notices)


def outcome(held: ServerState, words: Wording, *reports: Report) -> dict[str, Any]:
    """The result as the page takes it, with doubts about the input last."""
    errors = [error for report in reports for error in report.errors]
    doubts = [doubt for report in reports for doubt in report.doubts]
    warnings = [
        w for report in reports for w in report.warnings if w not in doubts and w.where != "--reissue"
    ]
    if doubts:
        warnings += [Notice(where="", message=words["doubt.last"]), *doubts]
    notices = listed(held, error=_reworded(errors, words), warning=_reworded(warnings, words))
    return {"notices": notices, "ok": not errors}


def ranges(result: CheckResult, words: Wording) -> list[dict[str, Any]]:
    return [_range(problem, words) for problem in result.problems]


def _range(problem: RangeCheck, words: Wording) -> dict[str, Any]:
    """The check of one problem's ranges, as the page takes it."""
    return {
        "id": problem.id,
        "variants": problem.variants,
        "combinations": problem.combinations,
        "isEstimate": problem.tried != problem.combinations,
        "rejected": [
            {
                "where": entry.where,
                "reason": words.plain(source) if (source := source_of(entry)) else entry.reason,
                "share": entry.draws / problem.tried,
            }
            for entry in problem.rejected
        ],
        "answers": [
            {
                "pieces": symbol_pieces(in_part(answer.part, answer.symbol), words),
                "spread": [answer.lowest, answer.median, answer.highest],
                "unit": unit_text(answer.unit, words),
            }
            for answer in problem.answers
        ],
    }


def symbol_pieces(label: str, words: Wording) -> list[Piece]:
    """A symbol as a handout prints it, behind the label of its part. A condition stays as typed."""
    part, bracket, symbol = label.rpartition(") ")
    name = canonical(symbol) if symbol and part[:1] in ("", "(") else None
    if not name:
        return [(label, "base", False)]
    return [(part + bracket, "base", False), *pieces(Layout(words.style).box(Sym(name)))]


def page_pictures(pdf: Path) -> list[str]:
    """The PDF's pages as data URLs of pictures, since not every browser shows a PDF in a page."""
    import pypdfium2

    try:
        document = pypdfium2.PdfDocument(pdf.read_bytes())
    except (OSError, pypdfium2.PdfiumError):
        raise refuse("web.no_handout", Where(pdf.name)) from None
    pictures = []
    try:
        for number in range(min(len(document), _MOST_PAGES)):
            document[number].render(scale=_PREVIEW_SCALE).to_pil().save(output := io.BytesIO(), "PNG")
            pictures.append(f"data:image/png;base64,{base64.b64encode(output.getvalue()).decode('ascii')}")
    finally:
        document.close()
    return pictures
