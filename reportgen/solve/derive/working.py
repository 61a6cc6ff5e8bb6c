"""An equation that is being worked on, with the lines written so far."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from reportgen.faults import Message
from reportgen.maths.algebra import subtract
from reportgen.maths.tree import Expr
from reportgen.model.derivation import Cite, Explicit, Line, Root


@dataclass(frozen=True)
class Working:
    """An equation in the course of being solved, with the lines written so far."""

    left: Expr
    right: Expr
    keys: Iterator[int]
    source: Cite | None = None  # where it comes from, unless that is the line just above
    lines: tuple[Line, ...] = ()
    is_principal: bool = True
    half_turns: int | None = None

    @property
    def zero(self) -> Expr:
        return subtract(self.left, self.right)

    def then(
        self,
        moves: Message | list[Message],
        *sides: Expr,
        is_restated: bool = False,
        is_simplified: bool = False,
        coefficients: tuple[Expr, ...] = (),
    ) -> "Working":
        """The working with one more line. Its first and last side are the new equation."""
        made = (moves,) if isinstance(moves, Message) else tuple(moves)
        source = (self.source,) if self.source else ()
        line = Line(next(self.keys), made, sides, source, is_restated, is_simplified, coefficients)
        return replace(self, left=sides[0], right=sides[-1], source=None, lines=(*self.lines, line))

    def rewritten(self, left: Expr, right: Expr) -> "Working":
        """The same equation in another form, too slight a change for a line of its own."""
        return replace(self, left=left, right=right)


def as_stage(name: str, equations: tuple[int, ...], roots: list[Working]) -> Explicit:
    """The stage for an unknown, from the workings of its roots.

    The lines that all roots share are the stage's own. Each root keeps at least its last.
    """
    shared = 0
    while all(
        shared < len(root.lines) - 1 and root.lines[shared] is roots[0].lines[shared] for root in roots
    ):
        shared += 1
    own = [Root(root.lines[shared:], root.is_principal, root.half_turns) for root in roots]
    near = tuple(root for root in own if root.half_turns is None)
    families = tuple(root for root in own if root.half_turns is not None)
    return Explicit((name,), equations, roots[0].lines[:shared], near, families)
