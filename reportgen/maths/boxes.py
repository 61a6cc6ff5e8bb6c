"""Mathematics as it stands on the page. Typed equations and LaTeX both become these boxes."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Literal, TypeVar, assert_never

Role = Literal["variable", "number", "text", "function", "operator", "relation", "punctuation", "sign"]


@dataclass(frozen=True)
class Glyphs:
    role: Role
    text: str


@dataclass(frozen=True)
class BoxRow:
    items: tuple["Box", ...] = ()


@dataclass(frozen=True)
class Stack:
    """A fraction."""

    top: "Box"
    bottom: "Box"


@dataclass(frozen=True)
class Script:
    base: "Box"
    below: "Box | None" = None
    above: "Box | None" = None


@dataclass(frozen=True)
class Radical:
    body: "Box"
    index: "Box | None" = None


@dataclass(frozen=True)
class Fence:
    body: "Box"
    opening: str = "("
    closing: str = ")"


@dataclass(frozen=True)
class Styled:
    style: Literal["bold", "dot", "ddot", "hat", "tilde", "arrow", "overline", "underline"]
    body: "Box"


@dataclass(frozen=True)
class Space:
    em: float


@dataclass(frozen=True)
class Grid:
    rows: tuple[tuple["Box", ...], ...]


Box = Glyphs | BoxRow | Stack | Script | Radical | Fence | Styled | Space | Grid

THIN = Space(0.17)

Found = TypeVar("Found")


def remembered(find: Callable[[Box], Found]) -> Callable[[Box], Found]:
    """A decorator that caches a function of one box on the box itself."""
    name = f"{find.__module__}.{find.__qualname__}"

    @wraps(find)
    def recall(box: Box) -> Found:
        kept: dict[str, Found] = box.__dict__
        if name not in kept:
            kept[name] = find(box)
        return kept[name]

    return recall


def row(*items: Box) -> BoxRow:
    """The items side by side, with rows among them opened up."""
    parts: list[Box] = []
    for item in items:
        if isinstance(item, BoxRow):
            parts += item.items
        else:
            parts.append(item)
    return BoxRow(tuple(parts))


def width(box: Box | None) -> float:
    """An estimate of the box's width in em, from the advance widths of New Computer Modern."""
    return 0.0 if box is None else _width(box)


@remembered
def _width(box: Box) -> float:
    """An estimate of the box's width, in em."""
    match box:
        case Glyphs("operator", text):
            return 0.75 if text == "⋅" else 1.23
        case Glyphs("relation", _):
            return 1.34
        case Glyphs(role, text):
            letters = sum(map(_advance, text)) * (1.06 if role == "variable" else 1.0)
            return letters + {"function": 0.25, "punctuation": 0.17}.get(role, 0.0)
        case BoxRow(items):
            return sum(map(_width, items))
        case Stack(top, bottom):
            return max(width(top), width(bottom)) + 0.25
        case Script(base, below, above):
            return width(base) + 0.78 * max(width(below), width(above)) + 0.05
        case Radical(body, _):
            return width(body) + 1.0
        case Fence(body, _, _):
            return width(body) + (1.45 if is_tall(body) else 0.85)
        case Styled(style, body):
            return width(body) * (1.15 if style == "bold" else 1.0)
        case Space(em):
            return em
        case Grid(rows):
            return sum(max(map(width, column)) + 0.9 for column in zip(*rows, strict=False))
    assert_never(box)


@remembered
def is_tall(box: Box) -> bool:
    """Whether it holds a fraction or a matrix."""
    match box:
        case BoxRow(items):
            return any(map(is_tall, items))
        case Script(body) | Radical(body) | Fence(body) | Styled(_, body):
            return is_tall(body)
        case Stack() | Grid():
            return True
        case Glyphs() | Space():
            return False
    assert_never(box)


def is_infix(box: Box) -> bool:
    return isinstance(box, Glyphs) and box.role in ("operator", "relation")


def is_function(box: Box) -> bool:
    """Whether the box is a function's name, bare or with scripts."""
    base = box.base if isinstance(box, Script) else box
    return isinstance(base, Glyphs) and base.role == "function"


def _advance(character: str) -> float:
    if character in "iljt.,'′ \u202f":
        return 0.3
    return 0.88 if character in "mMW" else 0.75 if character.isupper() or character == "−" else 0.5
