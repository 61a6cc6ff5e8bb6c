"""The table of output formats. It names the writers and imports none, so that `--help` stays quick."""

from collections.abc import Callable
from pkgutil import resolve_name
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from reportgen.model.document import Document
    from reportgen.report.templating import Templates

# A format is named by its files' extension. Its writer is `module:function` in this package.
FORMATS = {
    "pdf": "pdf:render_pdf",
    "xlsx": "excel.book:render_excel",
    "html": "html:render_html",
    "docx": "word.package:render_docx",
}
_BY_ENGINE = {("pdf", "weasyprint"): "pdf:render_pdf_from_html"}


def writer_of(kind: str, engine: str) -> "Callable[[Document, Templates], bytes]":
    """Import the function that makes a file of this format."""
    name = _BY_ENGINE.get((kind, engine), FORMATS[kind])
    writer: Callable[[Document, Templates], bytes] = resolve_name(f"{__package__}.{name}")
    return writer
