"""The pages of the PDF as pictures, which look the same in every notebook, whatever its theme."""

import base64
from dataclasses import replace

from reportgen.model.document import Document
from reportgen.report.linebreaks import break_lines
from reportgen.report.templating import Templates
from reportgen.report.typesetting import typeset


def render_notebook(document: Document) -> str:
    document, templates = break_lines(document), Templates()
    solved = replace(document, pages=tuple(page for page in document.pages if not page.errors), errors=())
    pictures = typeset(templates, "solution.typ.j2", {"document": solved}, "svg") if solved.pages else ()
    sheets = [base64.b64encode(svg).decode("ascii") for svg in pictures]
    return templates.fill("notebook.html.j2", {"document": document, "sheets": sheets})
