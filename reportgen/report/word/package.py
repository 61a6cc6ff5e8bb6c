"""The Word file: its parts, its paper, header and footer, and its properties."""

import datetime
import io
from collections.abc import Sequence

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import XmlPart
from docx.oxml.ns import nsdecls, qn
from docx.oxml.parser import parse_xml
from docx.package import Package

from reportgen.faults import Where, refuse
from reportgen.model.document import Document
from reportgen.report.linebreaks import break_lines
from reportgen.report.templating import Templates
from reportgen.report.word.blocks import Block, WordParagraph, elements_of
from reportgen.report.word.elements import Element, element, printable, twips
from reportgen.report.word.omml import FONT
from reportgen.report.word.passages import TextColumn
from reportgen.report.word.pictures import Pictures
from reportgen.report.word.problem import problem_blocks
from reportgen.report.word.text import Text, field, run, tab
from reportgen.wording.lookup import wording

_STYLES = "solution.docx.xml.j2"
_PAPERS = {"A4": (210.0, 297.0), "Letter": (215.9, 279.4)}
_MARGINS = {"top": 21, "right": 20, "bottom": 19, "left": 20, "header": 11, "footer": 10, "gutter": 0}
_LONGEST_PROPERTY = 255
_WORD_2013 = 15  # an older mode opens as "Compatibility Mode", in which Word draws no SVG


def render_docx(document: Document, templates: Templates) -> bytes:
    """The bytes of the Word report."""
    settings, words = document.settings, wording(document.settings.language)
    paper = _PAPERS[settings.paper]
    width = round(paper[0] - _MARGINS["left"] - _MARGINS["right"])
    locale = words["docx.locale_on_letter" if settings.paper == "Letter" else "docx.locale"]

    package = Package()
    root = parse_xml(f"<w:document {nsdecls('w', 'm', 'r', 'wp', 'a', 'pic')}/>")
    main = XmlPart(PackURI("/word/document.xml"), CONTENT_TYPE.WML_DOCUMENT_MAIN, root, package)
    package.relate_to(main, RELATIONSHIP_TYPE.OFFICE_DOCUMENT)
    _attach(main, "styles", _styles(document, templates, locale, width))
    _attach(main, "settings", _settings())
    _describe(package, document, locale)

    pictures = Pictures(main, [figure for page in document.pages for figure in page.all_figures], templates)
    column = TextColumn(width, Text(words["docx.equation"], words["docx.figure"]), pictures)
    blocks: list[Block] = []
    if settings.author or settings.date:
        blocks.append(WordParagraph("Byline", [run(settings.author), tab(), run(settings.date)]))
    for page in break_lines(document).pages:
        blocks += problem_blocks(page, document, column)
    root.append(element("w:body", *elements_of(blocks), _section(main, document, paper)))

    output = io.BytesIO()
    package.save(output)
    return output.getvalue()


def _attach(main: XmlPart, kind: str, content: Element) -> str:
    """Add the only part of this kind, and return the relationship that leads to it."""
    media_type = getattr(CONTENT_TYPE, f"WML_{kind.upper()}")
    part = XmlPart(PackURI(f"/word/{kind}.xml"), media_type, content, main.package)
    return main.relate_to(part, getattr(RELATIONSHIP_TYPE, kind.upper()))


def _styles(document: Document, templates: Templates, locale: str, width: float) -> Element:
    source = templates.fill(_STYLES, {"document": document, "locale": locale, "text_width": twips(width)})
    try:
        return parse_xml(source.strip().encode("utf-8"))
    except SyntaxError as error:
        raise refuse("output.template", Where(_STYLES), reason=error.msg) from None


def _settings() -> Element:
    """The document's settings: its version of Word, and the font of its mathematics."""
    mode = element(
        "w:compatSetting",
        name="compatibilityMode",
        uri="http://schemas.microsoft.com/office/word",
        val=_WORD_2013,
    )
    maths = element("m:mathPr", element("m:mathFont", val=FONT), element("m:dispDef"))
    return element("w:settings", element("w:compat", mode), maths)


def _describe(package: Package, document: Document, locale: str) -> None:
    """Sets the file's properties, such as its title, author and language."""
    settings, properties = document.settings, package.core_properties
    title = settings.title or document.words["worked_solution"]
    properties.title, properties.subject, properties.author = (
        printable(text)[:_LONGEST_PROPERTY] for text in (title, settings.course, settings.author)
    )
    properties.language = locale
    properties.last_modified_by = "reportgen"
    properties.created = datetime.datetime.now(datetime.UTC)


def _section(main: XmlPart, document: Document, paper: Sequence[float]) -> Element:
    """The element that sets the paper and the margins, with the header and the footer."""
    settings = document.settings
    title = "  ·  ".join(filter(None, (settings.course, settings.title)))
    header = WordParagraph("Header", [run(title), tab(), run(document.words["worked_solution"])])
    footer = WordParagraph("Footer", [*field("PAGE", "1"), run(" / "), *field("NUMPAGES", "1")])
    section = element("w:sectPr")
    for kind, tag, paragraph in (("header", "w:hdr", header), ("footer", "w:ftr", footer)):
        reference = element(f"w:{kind}Reference", type="default")
        reference.set(qn("r:id"), _attach(main, kind, element(tag, *elements_of([paragraph]))))
        section.append(reference)
    section.append(element("w:pgSz", w=twips(paper[0]), h=twips(paper[1])))
    section.append(element("w:pgMar", **{side: twips(size) for side, size in _MARGINS.items()}))
    return section
