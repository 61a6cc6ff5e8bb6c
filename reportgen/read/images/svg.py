"""An SVG drawing that stands alone: it links to no file or address, and holds no script."""

import re
from functools import cache
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from reportgen.faults import refuse
from reportgen.model.problem import Picture
from reportgen.read import limits
from reportgen.read.formats.package import attributes, tag

_EMBEDDED = re.compile(
    r"#[^/\\]*$|data:(image/(png|jpe?g|gif|webp)|font/[\w-]+|application/[\w-]*font[\w-]*)[;,]"
)
_CSS_LINK = re.compile(r"""url\(\s*['"]?([^'")]*)|@import\s*([^;]*)""", re.IGNORECASE)
_ENTITY = re.compile(rb"""<!ENTITY\s+\w+\s+("[^"&%<]{0,200}"|'[^'&%<]{0,200}')\s*>""")
_ACTIVE = ("script", "foreignObject", "set", "animate", "handler")
_MAX_DEPTH = 100


def svg_picture(data: bytes) -> Picture:
    """The SVG as a picture, without scripts and outside links. Refuses one that is too large."""
    # Illustrator names its namespaces with short entities. Any other kind could expand without end.
    if b"<!ENTITY" in _ENTITY.sub(b"", data).replace(b"\0", b""):
        raise refuse("figure.unreadable")
    if data.count(b"<") > 2 * limits.SVG_ELEMENTS or data.count(b"&") > limits.SVG_ELEMENTS:
        raise refuse("limit.drawing", limit=limits.SVG_ELEMENTS)
    try:
        root = ElementTree.fromstring(data)
    except (ElementTree.ParseError, LookupError, ValueError):
        raise refuse("figure.unreadable") from None
    for element in root.iter():
        _disarm(element)
    _check_size(root)
    box = root.get("viewBox") or f"{root.get('width')} {root.get('height')}"
    size = [float(number) for number in re.findall(r"\d*\.?\d+(?:[eE][-+]?\d+)?", box[:200])[-2:]]
    if root.tag != "{http://www.w3.org/2000/svg}svg" or len(size) != 2 or not all(0 < x < 1e9 for x in size):
        raise refuse("figure.unreadable")
    return Picture(ElementTree.tostring(root, encoding="utf-8"), "svg", size[0] / size[1])


def _disarm(element: Element) -> None:
    """Removes the element's scripts and event handlers, and checks what it links to."""
    element[:] = [child for child in element if tag(child) not in _ACTIVE]
    links, styles = [], [element.text or ""] if tag(element) == "style" else []
    for name, value in element.items():
        local = name.rpartition("}")[2]
        if local.lower().startswith("on") or local == "base" or (local == "href" and tag(element) == "a"):
            del element.attrib[name]
        elif local in ("href", "src"):
            links.append(value)
        else:
            styles.append(value)
    for style in styles:
        links += [address or sheet for address, sheet in _CSS_LINK.findall(style)]
    for link in links:
        if not _EMBEDDED.match(link) or (tag(element) == "image" and link.startswith("#")):
            raise refuse("figure.linked", name=link[:80])


def _check_size(root: Element) -> None:
    """Raises InputError if too many elements are drawn, counting each `use` in full."""
    by_id = {f"#{element.get('id')}": element for element in root.iter()}
    path: list[Element] = []

    @cache
    def size(element: Element) -> int:
        path.append(element)
        if len(path) > _MAX_DEPTH:
            raise refuse("limit.drawing", limit=limits.SVG_ELEMENTS)
        used = by_id.get(attributes(element).get("href", "")) if tag(element) == "use" else None
        total = 1 + sum(map(size, element)) + (0 if used is None else size(used))
        path.pop()
        return total

    if size(root) > limits.SVG_ELEMENTS:
        raise refuse("limit.drawing", limit=limits.SVG_ELEMENTS)
