"""Figures as parts of the file: a bitmap that every reader shows, and beside it the vector art, if any."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.ns import nsdecls, qn
from docx.oxml.parser import parse_xml
from docx.oxml.shape import CT_Inline
from docx.shared import Mm
from PIL import Image

from reportgen.model.document import Illustration
from reportgen.model.drawing import Drawing
from reportgen.model.problem import Picture
from reportgen.model.text import text_of
from reportgen.report.snippets import pictures_of
from reportgen.report.templating import Templates
from reportgen.report.word.blocks import WordParagraph
from reportgen.report.word.elements import Element, element, printable
from reportgen.report.word.vector_art import plain_svg, typeset_svg

_PPI = 300
_TALLEST = 205  # millimetres, which leaves room for a heading and the caption
_MEDIA_TYPES = {"png": "image/png", "jpg": "image/jpeg", "svg": "image/svg+xml"}
_VECTOR_EXTENSION = f"""<a:extLst {nsdecls("a", "r")}><a:ext uri="{{96DAC541-7B7A-43D3-8B79-37D633B846F1}}">
<asvg:svgBlip xmlns:asvg="http://schemas.microsoft.com/office/drawing/2016/SVG/main"/></a:ext></a:extLst>"""


@dataclass(frozen=True)
class _Stored:
    """The relationships that lead to a picture's parts, and its natural size in millimetres."""

    bitmap: str
    vector: str | None
    width: float
    height: float


class Pictures:
    def __init__(self, document: Part, figures: Sequence[Illustration], templates: Templates) -> None:
        self._document = document
        self._file_numbers, self._shape_numbers = count(1), count(1)
        pictures = list(dict.fromkeys(figure.picture for figure in figures))
        art = [picture for picture in pictures if isinstance(picture, Drawing) or picture.format == "svg"]
        self._bitmaps = pictures_of(art, templates, "png", _PPI)
        self._vectors = pictures_of([item for item in art if isinstance(item, Drawing)], templates, "svg")
        self._stored = {picture: self._store(picture) for picture in pictures}

    def paragraph(self, figure: Illustration, room: float) -> WordParagraph:
        """The paragraph with the figure's picture, shrunk to fit the room."""
        stored, number = self._stored[figure.picture], next(self._shape_numbers)
        scale = min(1, room / stored.width, _TALLEST / stored.height)
        width, height = Mm(scale * stored.width), Mm(scale * stored.height)
        shape = CT_Inline.new_pic_inline(number, stored.bitmap, f"figure-{number}", width, height)
        shape.docPr.set("descr", printable(text_of(figure.caption)))
        for side in "TBLR":  # LibreOffice's default is not 0
            shape.set(f"dist{side}", "0")
        if stored.vector:
            next(shape.iter(qn("a:blip"))).append(_vector_extension(stored.vector))
        content = [element("w:r", element("w:drawing", shape))]
        return WordParagraph("Figure", content, height=height.mm, keeps_with_next=True)

    def _store(self, picture: Picture | Drawing) -> _Stored:
        """Adds the picture to the package: a bitmap, and an SVG too where Word can show it."""
        if isinstance(picture, Picture) and picture.format != "svg":
            bitmap = self._part(picture.data, picture.format)
            return _Stored(bitmap, None, picture.width, picture.width / picture.aspect)
        with Image.open(io.BytesIO(self._bitmaps[picture])) as image:
            width, height = (pixels * 25.4 / _PPI for pixels in image.size)
        svg = plain_svg(picture.data) if isinstance(picture, Picture) else typeset_svg(self._vectors[picture])
        vector = self._part(svg, "svg") if svg else None
        return _Stored(self._part(self._bitmaps[picture], "png"), vector, width, height)

    def _part(self, data: bytes, kind: str) -> str:
        name = PackURI(f"/word/media/image{next(self._file_numbers)}.{kind}")
        part = Part(name, _MEDIA_TYPES[kind], data, self._document.package)
        return self._document.relate_to(part, RELATIONSHIP_TYPE.IMAGE)


def _vector_extension(relationship: str) -> Element:
    extension = parse_xml(_VECTOR_EXTENSION)
    extension[0][0].set(qn("r:embed"), relationship)
    return extension
