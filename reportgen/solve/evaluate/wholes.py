"""The values of a solution's vectors and complex numbers, and their test in the typed equations."""

from contextlib import suppress

from reportgen.maths.arithmetic import Arithmetic, Values, mp
from reportgen.maths.compound_arithmetic import CompoundArithmetic
from reportgen.maths.tree import Expr, Sym
from reportgen.model.compound import Compounds
from reportgen.solve.evaluate.walk import ROUNDED_DATA

_SLACK = 1e-7


def whole_arithmetic(compounds: Compounds, values: Values, noise: float) -> CompoundArithmetic:
    """It knows the real symbols, and each whole whose components all have values."""
    known, arithmetic = dict(values), Arithmetic(noise)
    for name, whole in compounds.wholes.items():
        with suppress(KeyError):
            parts = [arithmetic.value(part, values) for part in whole.parts]
            known[name] = mp.mpc(*parts) if whole.is_complex else mp.matrix(parts)
    return CompoundArithmetic(known, noise)


def wholes_agree(compounds: Compounds, values: Values, noise: float, *, is_rounded: bool) -> bool:
    """`is_rounded` says that an equation which was left over misses a little."""
    arithmetic = whole_arithmetic(compounds, values, noise)

    def agree(left: Expr, right: Expr, tolerance: float) -> bool:
        try:
            return arithmetic.agree(left, right, tolerance)
        except KeyError:
            return True  # no answer rests on the component that has no value
        except ArithmeticError:
            return False

    tolerance = 3 * ROUNDED_DATA if is_rounded else _SLACK
    pairs: list[tuple[Expr, Expr]] = [(Sym(each.symbol), each.formula) for each in compounds.calculated]
    pairs += [(each.left, each.right) for each in compounds.typed]
    return all(agree(left, right, tolerance) for left, right in pairs)
