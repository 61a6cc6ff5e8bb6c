"""The values of a solution's vectors and complex numbers, and their test in the typed equations."""

from reportgen.maths.arithmetic import Arithmetic, Values, mp
from reportgen.maths.compound_arithmetic import CompoundArithmetic
from reportgen.maths.tree import Expr, Sym, names
from reportgen.model.compound import Compounds
from reportgen.solve.evaluate.walk import ROUNDED_DATA

_SLACK = 1e-7


def whole_arithmetic(compounds: Compounds, values: Values, noise: float) -> CompoundArithmetic:
    """An arithmetic with the real symbols, and each vector or complex number that has values."""
    known, arithmetic = dict(values), Arithmetic(noise)
    for name, whole in compounds.wholes.items():
        if values.keys() >= set(names(*whole.parts)):
            parts = [arithmetic.value(part, values) for part in whole.parts]
            known[name] = mp.mpc(*parts) if whole.is_complex else mp.matrix(parts)
    return CompoundArithmetic(known, noise)


def wholes_agree(compounds: Compounds, values: Values, noise: float, *, is_rounded: bool) -> bool:
    """Whether the typed equations between vectors or complex numbers hold at the solution.

    `is_rounded` says that a surplus equation has a small residual.
    """
    arithmetic = whole_arithmetic(compounds, values, noise)

    def agree(left: Expr, right: Expr, tolerance: float) -> bool:
        if not arithmetic.values.keys() >= set(names(left, right)):
            return True  # no answer rests on the component that has no value
        try:
            return arithmetic.agree(left, right, tolerance)
        except ArithmeticError:
            return False

    tolerance = 3 * ROUNDED_DATA if is_rounded else _SLACK
    pairs: list[tuple[Expr, Expr]] = [(Sym(each.symbol), each.formula) for each in compounds.calculated]
    pairs += [(each.left, each.right) for each in compounds.typed]
    return all(agree(left, right, tolerance) for left, right in pairs)
