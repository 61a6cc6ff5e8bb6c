"""XML elements. Text enters the file only through here, and only as text."""

import re

from docx.oxml.ns import qn
from docx.oxml.parser import OxmlElement
from docx.oxml.xmlchemy import BaseOxmlElement

Element = BaseOxmlElement

# Control characters but the line feed, and what else XML cannot hold.
_UNPRINTABLE = re.compile("[\0-\t\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text)


def element(tag: str, *children: Element | None, **attributes: object) -> Element:
    """An XML element, with attributes in the tag's namespace. A child that is None is left out."""
    prefix = tag.partition(":")[0]
    made: Element = OxmlElement(tag)
    for name, value in attributes.items():
        made.set(qn(f"{prefix}:{name}"), printable(str(value)))
    made.extend(child for child in children if child is not None)
    return made


def flag(tag: str, is_set: bool) -> Element | None:
    return element(tag) if is_set else None


def text_element(tag: str, text: str) -> Element:
    made = element(tag)
    made.text = printable(text)
    made.set(qn("xml:space"), "preserve")
    return made


def font_size(points: float | None) -> Element | None:
    return element("w:sz", val=int(2 * points)) if points else None


def twips(millimetres: float) -> int:
    return round(millimetres * 1440 / 25.4)
