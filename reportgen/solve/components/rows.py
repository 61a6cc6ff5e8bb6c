"""A typed equation with vectors or complex numbers, while it is being planned."""

from dataclasses import dataclass, field

from reportgen.maths.tree import Expr, Sym, count, replace
from reportgen.model.problem import Equation
from reportgen.model.rewriting import Piece
from reportgen.model.step import Mention


@dataclass(eq=False)
class CompoundEquation:
    """A typed equation. Its sides change where another equation is put into it."""

    equation: Equation
    label: str
    kind: str
    left: Expr
    right: Expr
    put_in: list[Mention] = field(default_factory=list)
    pieces: list[Piece] = field(default_factory=list)
    is_simultaneous: bool = False

    @property
    def mention(self) -> Mention:
        return Mention(self.label)

    def defines(self, name: str) -> Expr | None:
        """The other side, if the symbol stands alone on one."""
        if count(Sym(name), self.left, self.right) != 1:
            return None
        return {self.left: self.right, self.right: self.left}.get(Sym(name))

    def take(self, source: "CompoundEquation", name: str, formula: Expr) -> None:
        """Puts in the formula that another equation gives for the symbol."""
        if count(Sym(name), self.left, self.right):
            self.left, self.right = (replace(side, {Sym(name): formula}) for side in (self.left, self.right))
            self.put_in += [cited for cited in (source.mention, *source.put_in) if cited not in self.put_in]
