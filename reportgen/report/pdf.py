"""The PDF, through Typst, or from the HTML report through WeasyPrint."""

import contextlib
import io

from reportgen.faults import Where, refuse
from reportgen.model.document import Document
from reportgen.report.html import render_html
from reportgen.report.linebreaks import break_lines
from reportgen.report.templating import Templates
from reportgen.report.typesetting import typeset


def render_pdf(document: Document, templates: Templates) -> bytes:
    return typeset(templates, "solution.typ.j2", {"document": break_lines(document)}, "pdf")[0]


def render_pdf_from_html(document: Document, templates: Templates) -> bytes:
    """The PDF that WeasyPrint makes of the HTML report."""
    try:
        # Without Pango it prints a banner of its own before it fails.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
    except (ImportError, OSError):
        raise refuse("output.no_pango", Where("--engine weasyprint")) from None
    fetcher = weasyprint.URLFetcher(allowed_protocols=("data",))
    return bytes(
        weasyprint.HTML(
            string=render_html(document, templates).decode("utf-8"), url_fetcher=fetcher
        ).write_pdf()
    )
