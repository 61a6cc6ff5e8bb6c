"""An expression in components. What has no meaning, such as a vector plus a number, is refused here."""

from collections.abc import Callable, Mapping, Sequence

from reportgen.faults import refuse
from reportgen.maths.algebra import add, product
from reportgen.maths.tree import (
    ONE,
    PI,
    TWO,
    ZERO,
    Add,
    Call,
    Div,
    Expr,
    Mul,
    Neg,
    Pow,
    Sym,
    call,
    children,
    map_children,
    size,
)
from reportgen.model.compound import NOT_A_NUMBER, Compound
from reportgen.solve.components.formulas import (
    Split,
    as_complex,
    as_real,
    cross_of,
    divided,
    from_polar,
    magnitude_of,
    minus,
    multiplied,
    raised,
    times,
)

LONGEST = 3000  # in symbols. Each product in a product doubles the components, and no time limit holds here.
_LONGEST_OPERAND = 14


def is_long(found: Split) -> bool:
    """Whether the components are so long that they should get names before a product repeats them."""
    return found.kind != "real" and size(*found.parts) > _LONGEST_OPERAND


def in_outline(wholes: Mapping[str, Compound]) -> "Splitter":
    """A splitter for faults, kinds and lengths alone, which replaces long components by a dummy."""

    def forget(expr: Expr, found: Split) -> Split:
        return Split(found.kind, (PI,) * len(found.parts)) if is_long(found) else found

    return Splitter(wholes, shorten=forget)


class Splitter:
    """Splits expressions into their real components.

    `shorten` may put symbols in place of an operand's components, before a product repeats them.
    """

    def __init__(
        self,
        wholes: Mapping[str, Compound],
        is_zero: Callable[[Expr], bool] = lambda part: False,
        shorten: Callable[[Expr, Split], Split] = lambda expr, found: found,
    ) -> None:
        self.wholes = wholes
        self.is_zero = is_zero
        self.shorten = shorten

    def sides(self, left: Expr, right: Expr) -> tuple[Split, Split]:
        """The components of both sides of an equation, of one kind and one length."""
        first, second = self._alike((left, right), "vector.equals_number")
        return first, second

    def real(self, expr: Expr) -> Expr:
        """The expression in real symbols. Raises InputError if it is a vector or complex."""
        found = self.split(expr)
        if found.kind != "real":
            raise refuse(NOT_A_NUMBER[found.kind], part=expr)
        return found.parts[0]

    def split(self, expr: Expr) -> Split:
        found = self._split(expr)
        if found.kind != "real" and size(*found.parts) > LONGEST:
            raise refuse("vector.too_large", limit=LONGEST)
        return Split(found.kind, tuple(ZERO if self.is_zero(part) else part for part in found.parts))

    def _split(self, expr: Expr) -> Split:
        """The expression's real components, by the kind of its top node."""
        if isinstance(expr, Sym) and (whole := self.wholes.get(expr.name)):
            return Split("complex" if whole.is_complex else "vector", whole.parts)
        if isinstance(expr, Call) and (found := self._function(expr)):
            return found
        operands = [self.split(child) for child in children(expr)]
        if all(operand.kind == "real" for operand in operands):
            return as_real(_rebuilt(expr, [operand.parts[0] for operand in operands]))
        match expr:
            case Neg():
                return Split(operands[0].kind, tuple(map(minus, operands[0].parts)))
            case Add(parts):
                alike = _matched(parts, operands, "vector.plus_number")
                return Split(
                    alike[0].kind, tuple(map(add, zip(*(each.parts for each in alike), strict=True)))
                )
            case Mul(factors):
                return self._product(factors, operands)
            case Div():
                return self._quotient(expr, *operands)
        return self._elementary(expr, operands)

    def _alike(self, exprs: Sequence[Expr], key: str) -> list[Split]:
        return _matched(exprs, [self.split(expr) for expr in exprs], key)

    def _product(self, factors: Sequence[Expr], operands: Sequence[Split]) -> Split:
        """The components of a product. Refuses two vectors, or a vector with a complex number."""
        vectors = [factor for factor, each in zip(factors, operands, strict=True) if each.kind == "vector"]
        if len(vectors) > 1:
            raise refuse("vector.product", first=vectors[0], second=vectors[1])
        if vectors and any(each.kind == "complex" for each in operands):
            raise refuse("vector.complex", part=Mul(tuple(factors)))
        if sum(each.kind != "real" for each in operands) == 1:
            (whole,) = (each for each in operands if each.kind != "real")
            scaled = (
                times(*(part if each is whole else each.parts[0] for each in operands))
                for part in whole.parts
            )
            return Split(whole.kind, tuple(scaled))
        found = operands[0]
        for at in range(1, len(factors)):
            so_far = Mul(tuple(factors[:at])) if at > 1 else factors[0]
            found = multiplied(self.shorten(so_far, found), self.shorten(factors[at], operands[at]))
        return found

    def _quotient(self, expr: Div, top: Split, bottom: Split) -> Split:
        """The components of a quotient. Refuses a vector as the divisor."""
        if bottom.kind == "vector":
            raise refuse("vector.divisor", part=expr.bottom)
        if top.kind == "vector" and bottom.kind == "complex":
            raise refuse("vector.complex", part=expr)
        if bottom.kind == "real":
            return Split(top.kind, tuple(product([part], bottom.parts) for part in top.parts))
        return divided(self.shorten(expr.top, top), self.shorten(expr.bottom, bottom))

    def _elementary(self, expr: Expr, operands: Sequence[Split]) -> Split:
        """A power or a function of a complex number."""
        for child, operand in zip(children(expr), operands, strict=True):
            if operand.kind == "vector":
                raise refuse("vector.power" if isinstance(expr, Pow) else "vector.not_a_number", part=child)
        base = self.shorten(children(expr)[0], operands[0])
        a, b = base.pair
        match expr:
            case Pow(_, exponent) if operands[1].kind == "real":
                return raised(base, operands[1].parts[0], exponent)
            case Call("sqrt"):
                return raised(base, Div(ONE, TWO), Div(ONE, TWO))
            case Call("exp"):
                return from_polar(ONE if a == ZERO else call("exp", a), b)
            case Call("ln"):
                return as_complex(call("ln", magnitude_of((a, b))), call("atan2", b, a))
            case Call("sinh" | "cosh" | "tanh" as name):
                odd, even = (ZERO, ONE) if a == ZERO else (call("sinh", a), call("cosh", a))
                sinh = as_complex(times(odd, call("cos", b)), times(even, call("sin", b)))
                cosh = as_complex(times(even, call("cos", b)), times(odd, call("sin", b)))
                return {"sinh": sinh, "cosh": cosh}.get(name) or divided(sinh, cosh)
        culprit = next(
            child
            for child, each in reversed([*zip(children(expr), operands, strict=True)])
            if each.kind != "real"
        )
        raise refuse("complex.not_a_number", part=culprit)

    def _function(self, expr: Call) -> Split | None:
        """The components of a vector or complex function's value, or None for any other function."""
        name, arguments, first = expr.name, expr.arguments, expr.arguments[0]
        match name:
            case "vector":
                return Split("vector", tuple(map(self.real, arguments)))
            case "complex":
                return as_complex(*map(self.real, arguments))
            case "polar":
                return from_polar(*map(self.real, arguments))
            case "dot":
                a, b = self._vectors(expr)
                return as_real(add(map(times, a, b)))
            case "cross":
                parts = cross_of(self._vectors(expr))
                return Split("vector" if len(parts) > 1 else "real", tuple(parts))
            case "unit":
                (a,) = self._vectors(expr)
                return Split("vector", tuple(product([part], [magnitude_of(a)]) for part in a))
            case "norm":
                return as_real(magnitude_of(*self._vectors(expr)))
            case "abs":
                return as_real(self._magnitude(first))
            case "real" | "imag" | "conj" | "arg":
                return self._of_complex(name, first)
        return None

    def _vectors(self, expr: Call) -> list[tuple[Expr, ...]]:
        found = [self.split(argument) for argument in expr.arguments]
        for argument, each in zip(expr.arguments, found, strict=True):
            if each.kind != "vector":
                raise refuse("vector.needed", name=expr.name, part=argument)
        alike = _matched(expr.arguments, found, "vector.needed")
        return [self.shorten(*pair).parts for pair in zip(expr.arguments, alike, strict=True)]

    def _polar_symbols(self, expr: Expr) -> list[str]:
        whole = self.wholes.get(expr.name) if isinstance(expr, Sym) else None
        return whole.symbols if whole and whole.is_polar else []

    def _magnitude(self, expr: Expr) -> Expr:
        """The magnitude of the expression, taken factor by factor."""
        found = self.split(expr)
        if found.kind == "real":
            return call("abs", found.parts[0])
        match expr:
            case Neg(operand) | Call("conj", (operand,)):
                return self._magnitude(operand)
            case Mul(factors):
                return product(map(self._magnitude, factors))
            case Div(top, bottom):
                return product([ONE if top == ONE else self._magnitude(top)], [self._magnitude(bottom)])
        polar = self._polar_symbols(expr)
        return Sym(polar[0]) if polar else magnitude_of(found.parts)

    def _of_complex(self, name: str, argument: Expr) -> Split:
        """The components of `conj`, `real`, `imag` or `arg` of the argument."""
        found = self.split(argument)
        if found.kind == "vector":
            raise refuse("vector.not_a_number", part=argument)
        a, b = (self.shorten(argument, found) if name == "arg" else found).pair
        if name == "conj":
            return as_complex(a, minus(b)) if found.kind == "complex" else found
        return as_real({"real": a, "imag": b}.get(name) or call("atan2", b, a))


def _rebuilt(expr: Expr, operands: Sequence[Expr]) -> Expr:
    """The real expression with new operands, in its typed form unless one of them is zero."""
    if list(children(expr)) == list(operands):
        return expr
    if ZERO in operands and isinstance(expr, Add | Mul | Neg):
        return add(operands) if isinstance(expr, Add) else ZERO
    if isinstance(expr, Div) and operands[0] == ZERO != operands[1]:
        return ZERO
    rest = iter(operands)
    return map_children(expr, lambda child: next(rest))


def _matched(exprs: Sequence[Expr], found: Sequence[Split], key: str) -> list[Split]:
    """The components brought to one kind and length, as a sum needs. A typed 0 is of any kind."""
    pairs = list(zip(exprs, found, strict=True))
    vectors = [(expr, each) for expr, each in pairs if each.kind == "vector"]
    if not vectors:
        is_complex = any(each.kind == "complex" for each in found)
        return [as_complex(*each.pair) if is_complex else each for each in found]
    vector, length = _unsigned(vectors[0][0]), len(vectors[0][1].parts)
    for expr, each in pairs:
        if each.kind != "vector" and expr != ZERO:
            raise refuse(key, vector=vector, number=_unsigned(expr))
        if each.kind == "vector" and len(each.parts) != length:
            raise refuse(
                "vector.lengths", first=vector, one=length, second=_unsigned(expr), other=len(each.parts)
            )
    return [each if each.kind == "vector" else Split("vector", (ZERO,) * length) for each in found]


def _unsigned(term: Expr) -> Expr:
    return term.operand if isinstance(term, Neg) else term
