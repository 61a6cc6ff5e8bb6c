"""An SVG picture in the plain form that Word can be trusted to draw."""

import base64
from copy import deepcopy
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from reportgen.read.formats.package import attributes, tag

_NAMESPACE = "http://www.w3.org/2000/svg"
_INNER_SVG = "data:image/svg+xml;base64,"
_SHAPES = ("path", "line", "polyline", "polygon", "rect", "circle", "ellipse", "text", "tspan")
_PLAIN = frozenset({"svg", "g", "defs", "marker", "title", "desc", *_SHAPES})


def plain_svg(data: bytes) -> bytes | None:
    """The SVG as Word can show it. None if it needs more than shapes and text, such as a filter."""
    return _if_plain(ElementTree.fromstring(data))


def typeset_svg(data: bytes) -> bytes | None:
    """As `plain_svg`, for a drawing of ours that Typst has written."""
    root = ElementTree.fromstring(data)
    _write_out_letters(root)
    _write_out_inner_pictures(root)
    _drop_frames(root)
    return _if_plain(root)


def _if_plain(root: Element) -> bytes | None:
    """The SVG's bytes if it has only plain shapes and text, and else None."""
    _drop_editors_notes(root)
    if any(tag(node) not in _PLAIN for node in root.iter()):
        return None
    for node in root.iter():
        node.tag = tag(node)
    root.set("xmlns", _NAMESPACE)
    plain: bytes = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
    return plain


def _write_out_letters(root: Element) -> None:
    """Replace references to letters by their outlines, since readers clip references differently."""
    symbols = {
        f"#{node.get('id')}": node
        for node in root.iter()
        if tag(node) == "symbol" and not node.get("viewBox")
    }
    for node in list(root.iter()):
        node[:] = [child for child in node if f"#{child.get('id')}" not in symbols]
        if tag(node) == "use" and (link := attributes(node).get("href", "")) in symbols:
            shift = f"translate({node.attrib.pop('x', 0)} {node.attrib.pop('y', 0)})"
            node.attrib = {name: value for name, value in node.items() if not name.endswith("href")}
            node.set("transform", f"{node.get('transform', '')} {shift}".strip())
            node.tag = f"{{{_NAMESPACE}}}g"
            node.extend(deepcopy(list(symbols[link])))


def _write_out_inner_pictures(root: Element) -> None:
    """Replace embedded SVG pictures, which Word would leave blank, by their shapes."""
    for node in list(root.iter()):
        link = attributes(node).get("href", "")
        if tag(node) != "image" or not link.startswith(_INNER_SVG):
            continue
        inner = ElementTree.fromstring(base64.b64decode(link.removeprefix(_INNER_SVG)))
        if "viewBox" not in inner.attrib:
            continue
        left, top, width, height = map(float, inner.attrib.pop("viewBox").replace(",", " ").split())
        across, down = float(node.attrib["width"]) / width, float(node.attrib["height"]) / height
        placing = f"{node.get('transform', '')} scale({across:g} {down:g}) translate({-left:g} {-top:g})"
        node.tag, node.attrib = f"{{{_NAMESPACE}}}g", {**inner.attrib, "transform": placing.strip()}
        node.extend(inner)


def _drop_frames(root: Element) -> None:
    """Remove the clipping of a picture to its frame, within which a drawing lies anyway."""
    for node in list(root.iter()):
        node.attrib.pop("clip-path", None)
        node[:] = [child for child in node if tag(child) != "clipPath"]


def _drop_editors_notes(node: Element) -> None:
    node[:] = [
        child for child in node if child.tag.startswith(f"{{{_NAMESPACE}}}") and tag(child) != "metadata"
    ]
    for child in node:
        _drop_editors_notes(child)
