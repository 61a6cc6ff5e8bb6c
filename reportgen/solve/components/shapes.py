"""Which symbols are vectors, and how long. It only infers: `split` reports what does not fit."""

from collections.abc import Collection, Iterable, Sequence

from reportgen.maths.tree import ZERO, Add, Call, Div, Expr, Mul, Neg, Sym, children
from reportgen.model.compound import component_names

# A shape is one of these, a vector's length, or None while it is open.
VECTOR, NUMBER = 0, 1
Shape = int | None


def _best(shapes: Iterable[Shape]) -> Shape:
    """The most specific of the shapes."""
    found = set(shapes)
    return next((shape for shape in (3, 2, VECTOR, NUMBER) if shape in found), None)


def _is_vector(shape: Shape) -> bool:
    return shape not in (None, NUMBER)


class ShapeInference:
    def __init__(self, known: dict[str, int], equalities: Sequence[Sequence[Expr]]) -> None:
        self.known = known
        self.equalities = equalities

    def lengths(self, symbols: Collection[str], letters: Collection[str], usual: int) -> dict[str, int]:
        """The number of components of each symbol that is a vector.

        Where the equations leave a choice, a vector is a symbol whose components are among `symbols`.
        """
        self._spread()
        for name in symbols:
            if any(part in symbols for part in component_names(name, "vector")):
                self._demand(Sym(name), VECTOR if name in self._open_factors() else None)
        self._spread()
        for name in letters:
            self.known.setdefault(name, NUMBER)
        self._spread()
        for name in [name for name, shape in self.known.items() if shape == VECTOR]:
            self._demand(Sym(name), 3 if component_names(name, "vector")[2] in symbols else usual)
            self._spread()
        return {name: shape for name, shape in self.known.items() if _is_vector(shape)}

    def _open_factors(self) -> set[str]:
        """Symbols of equations between vectors, and those under `abs`, whose shape is still open."""
        found: set[str] = set()

        def visit(expr: Expr, counts: bool) -> None:
            if isinstance(expr, Sym) and counts and expr.name not in self.known:
                found.add(expr.name)
            for child in children(expr):
                visit(child, counts or isinstance(expr, Call))

        for sides in self.equalities:
            for side in sides:
                visit(side, _is_vector(_best(map(self._shape, sides))))
        return found

    def _spread(self) -> None:
        """Propagates the known shapes through the equations until nothing changes."""
        before = None
        while before != self.known:
            before = dict(self.known)
            for sides in self.equalities:
                self._alike(sides, None)

    def _alike(self, exprs: Sequence[Expr], wanted: Shape) -> None:
        shape = _best([wanted, *map(self._shape, exprs)])
        for expr in exprs:
            self._demand(expr, shape)

    def _shape(self, expr: Expr) -> Shape:
        """Whether the expression is real, complex or a vector of some length. None if not yet known."""
        match expr:
            case Sym(name):
                return self.known.get(name)
            case Neg(first) | Div(first, _):
                return self._shape(first)
            case Add(terms):
                return _best(map(self._shape, terms))
            case Mul(factors):
                shapes = [self._shape(factor) for factor in factors]
                return None if None in shapes and not _is_vector(_best(shapes)) else _best(shapes)
            case Call("vector", parts):
                return len(parts)
            case Call("unit", (first,)):
                return _best([VECTOR, self._shape(first)])
            case Call("cross", both):
                return {3: 3, 2: NUMBER}.get(_best(map(self._shape, both)) or VECTOR)
        return None if expr == ZERO else NUMBER

    def _demand(self, expr: Expr, wanted: Shape) -> None:
        """Records what follows for the symbols if the expression has the `wanted` shape."""
        match expr:
            case Sym(name):
                if wanted is not None and (
                    name not in self.known or (self.known[name] == VECTOR and wanted > 1)
                ):
                    self.known[name] = wanted
            case Neg() | Add():
                self._alike(children(expr), wanted)
            case Div(top, bottom):
                self._demand(top, wanted)
                self._demand(bottom, NUMBER)
            case Mul(factors):
                self._product(factors, wanted)
            case Call("cross", both):
                self._alike(both, VECTOR if wanted is None else 2 if wanted == NUMBER else 3)
            case Call("dot" | "norm" | "unit", arguments):
                self._alike(arguments, _best([VECTOR, wanted]))
            case Call("abs", (first,)):
                self._demand(first, None)
            case _:
                for child in children(expr):
                    self._demand(child, NUMBER)

    def _product(self, factors: Sequence[Expr], wanted: Shape) -> None:
        """Demands shapes of a product's factors, of which at most one is a vector."""
        shapes = [self._shape(factor) for factor in factors]
        has_vector = _is_vector(_best(shapes))
        for factor, shape in zip(factors, shapes, strict=True):
            if _is_vector(shape) or (shape is None and not has_vector and shapes.count(None) == 1):
                self._demand(factor, wanted)
            else:
                self._demand(factor, NUMBER if has_vector or NUMBER in (shape, wanted) else None)
