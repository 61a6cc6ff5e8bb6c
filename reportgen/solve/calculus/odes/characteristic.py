"""A linear equation with constant coefficients: its characteristic equation, roots and general solution."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import sympy

from reportgen.faults import Message, say
from reportgen.maths.algebra import add, divide, negate, power, product, subtract
from reportgen.maths.calculus import at
from reportgen.maths.substitution import cleaned, times
from reportgen.maths.tree import (
    ONE,
    TWO,
    ZERO,
    Add,
    Div,
    Expr,
    Mul,
    Neg,
    Num,
    PlusMinus,
    Relation,
    Sym,
    call,
    count,
    names,
    size,
)
from reportgen.message_kinds import MessageKind
from reportgen.solve.calculus.odes.equation import Differential, Linear, confirm
from reportgen.solve.calculus.odes.particular import particular_solution
from reportgen.solve.calculus.translation import NoFormula
from reportgen.solve.calculus.work import RELATION_OF_SIGN, KnownFunction, Work

_SQUARE = Fraction(2)


@dataclass(frozen=True)
class CharacteristicRoot:
    """A real root of the characteristic equation, or the pair rate ± i·frequency."""

    rate: Expr
    frequency: Expr = ZERO
    repeats: int = 1


def solve_linear(work: Work, equation: Differential, linear: Linear) -> Sequence[Sym]:
    """Registers the general solution, and returns its constants."""
    variable = equation.variable
    if count(variable, *linear.coefficients.values()):
        raise NoFormula
    roots = _Roots(work, linear).found(equation)
    constants = [work.numbered("C", "K") for _ in range(equation.order)]
    formula = _combination(roots, variable, constants)
    if linear.forcing == ZERO:
        source = work.step(say("calculus.general"), (equation.of_order(0), formula))
    else:
        free, forced = (at(f"{equation.function}_{mark}", 0, variable) for mark in "hp")
        work.step(say("calculus.homogeneous"), (free, formula))
        formula = add([formula, particular_solution(work, equation, linear, forced)])
        source = work.step(say("calculus.general_sum"), (equation.of_order(0), Add((free, forced)), formula))
    confirm(work, equation, formula)
    work.functions[equation.function] = KnownFunction(variable, {0: (formula, source)})
    return constants


def _combination(roots: Sequence[CharacteristicRoot], variable: Sym, constants: Sequence[Sym]) -> Expr:
    """The general solution of the homogeneous equation, from its roots."""
    unused, groups = iter(constants), []
    for root in roots:
        angle = (
            product([root.frequency, variable])
            if size(root.frequency) < 2
            else times(root.frequency, variable)
        )
        waves = [ONE] if root.frequency == ZERO else [call("cos", angle), call("sin", angle)]
        inside = add(
            times(next(unused), times(power(variable, Fraction(degree)), wave))
            for degree in range(root.repeats)
            for wave in waves
        )
        growth = cleaned(call("exp", product([root.rate, variable])))
        groups.append(times(growth, inside) if root.frequency != ZERO else times(inside, growth))
    return add(groups)


class _Roots:
    def __init__(self, work: Work, linear: Linear) -> None:
        self.work = work
        self.coefficients = linear.coefficients
        self.unknown = Sym(
            next((name for name in ("lambda", "s", "r", "p") if name not in work.taken), "lambda'")
        )
        self.imaginary = Sym("j" if "i" in work.taken else "i")

    def found(self, equation: Differential) -> list[CharacteristicRoot]:
        """The roots of the characteristic equation, whose steps are added to the page."""
        orders = sorted(self.coefficients, reverse=True)
        parts = [times(self.coefficients[n], power(self.unknown, Fraction(n))) for n in orders]
        polynomial = Add(tuple(parts)) if len(parts) > 1 else parts[0]
        translator = self.work.translator(polynomial, self.unknown)
        x = translator.to_sympy(self.unknown)
        _, factors = sympy.factor_list(sympy.numer(sympy.together(translator.to_sympy(polynomial))), x)
        factors = [(sympy.Poly(factor, x), repeats) for factor, repeats in factors if factor.has(x)]
        if any(factor.degree() > 2 for factor, _ in factors):
            raise NoFormula
        is_irreducible = len(factors) == 1 and factors[0][1] == 1
        self.work.step(say("calculus.characteristic", source=equation.source), (polynomial, ZERO))
        single: list[CharacteristicRoot] = []
        paired: list[CharacteristicRoot] = []
        for factor, repeats in factors:
            coefficients = [self.coefficients.get(n, ZERO) for n in reversed(range(equation.order + 1))]
            if not is_irreducible:
                coefficients = [cleaned(translator.to_tree(each)) for each in factor.all_coeffs()]
            if len(coefficients) == 2:
                single.append(
                    CharacteristicRoot(self.work.tidy(negate(divide(*coefficients[::-1]))), repeats=repeats)
                )
            else:
                paired += [
                    CharacteristicRoot(root.rate, root.frequency, root.repeats * repeats)
                    for root in self._pair(*coefficients)
                ]
        self._list(single)
        return [*single, *paired]

    def _list(self, roots: Sequence[CharacteristicRoot]) -> None:
        """Prints the roots of the linear factors. Each quadratic one has had its own step."""
        rates = [root.rate for root in roots for _ in range(root.repeats)]
        if len(rates) == 1:
            self.work.remark(say("calculus.root"), (self.unknown, rates[0]))
        elif rates:
            chains = [(Sym(f"{self.unknown.name}_{n}"), rate) for n, rate in enumerate(rates, 1)]
            self.work.remark(say("calculus.roots"), *chains)

    def _pair(self, a: Expr, b: Expr, c: Expr) -> list[CharacteristicRoot]:
        """The roots of aλ² + bλ + c, of the kind that the givens call for."""
        work = self.work
        squared = work.tidy(product([power(b, _SQUARE)]))
        fourfold = work.tidy(product([Num("4"), a, c]))
        sign = work.known.sign(subtract(squared, fourfold))
        if sign is None and work.known.is_exact(a, b, c):
            raise NoFormula
        if b == ZERO:
            test = Relation((divide(c, a), ZERO), ("<" if sign == 1 else ">",))
        else:
            test = Relation((squared, fourfold), (RELATION_OF_SIGN[-1 if sign is None else sign],))
        self._keep(test, is_assumed=sign is None)
        if sign == 0:
            rate = work.tidy(negate(divide(b, product([TWO, a]))))
            work.remark(say("calculus.double_root", test=test), (self.unknown, rate))
            return [CharacteristicRoot(rate, repeats=2)]
        if sign == 1:
            return self._real(a, b, c, test, subtract(squared, fourfold))
        return [
            self._complex(
                a, b, c, say("calculus.assumed_complex" if sign is None else "calculus.complex", test=test)
            )
        ]

    def _keep(self, test: Relation, *, is_assumed: bool) -> None:
        """Adds the guard that the discriminant keeps its sign."""
        left, right = test.sides
        message = (
            say("calculus.assumption_fails", test=test)
            if is_assumed
            else say("calculus.other_kind", MessageKind.OTHER_KIND_OF_SOLUTION, test=test)
        )
        if test.signs == ("=",):
            self.work.guard(call("abs", subtract(left, right)), "<=", Mul((Num("1e-9"), left)), message)
        else:
            self.work.guard(left, test.signs[0], right, message)

    def _real(
        self, a: Expr, b: Expr, c: Expr, test: Relation, discriminant: Expr
    ) -> list[CharacteristicRoot]:
        """Shows and returns the two real roots of a λ² + b λ + c = 0."""
        work = self.work
        if b == ZERO:
            rate = self._root_of(negate(divide(c, a)))
            name = rate if size(rate) < 2 else work.fresh("kappa", "mu", "beta")
            work.remark(say("calculus.real", test=test), (self._both(), PlusMinus(name)))
            self._define(name, rate, say("calculus.where"))
            return [CharacteristicRoot(name), CharacteristicRoot(Neg(name))]
        radical, twice = call("sqrt", discriminant), product([TWO, a])
        signed: tuple[Expr, Expr] = (radical, Neg(radical))
        rates = [work.numbered(self.unknown.name) for _ in range(2)]
        texts = say("calculus.real", test=test), say("calculus.second_root")
        for name, text, part in zip(rates, texts, signed, strict=True):
            work.define(name, Div(Add((negate(b), part)), twice), text)
        return [CharacteristicRoot(name) for name in rates]

    def _complex(self, a: Expr, b: Expr, c: Expr, text: Message) -> CharacteristicRoot:
        """Shows and returns the complex roots of a λ² + b λ + c = 0, as a decay and a frequency."""
        work = self.work
        decay = work.tidy(divide(b, product([TWO, a])), margin=0)
        delta = decay if size(decay) < 2 or not names(decay) else work.fresh("delta", "beta", "sigma")
        square = subtract(divide(c, a), power(delta, _SQUARE)) if b != ZERO else divide(c, a)
        frequency = self._root_of(square)
        wishes = ("omega_0", "omega_n", "Omega_0") if b == ZERO else ("omega_d", "Omega_d")
        omega = frequency if size(frequency) < 2 else work.fresh(*wishes)
        wave = PlusMinus(product([self.imaginary, omega]))
        work.remark(text, (self._both(), wave if b == ZERO else Add((negate(delta), wave))))
        self._define(delta, decay, say("calculus.decay"))
        self._define(omega, frequency, say("calculus.frequency"))
        return CharacteristicRoot(negate(delta), omega)

    def _both(self) -> Sym:
        return Sym(f"{self.unknown.name}_1_2")

    def _root_of(self, square: Expr) -> Expr:
        """The square root, simplified as if all symbols were positive: ±√(ω²) is ±ω in any case."""
        translator = self.work.translator(square)
        expr = translator.to_sympy(square)
        root = sympy.powdenest(sympy.sqrt(expr), force=True)
        is_exact = (
            root.is_rational_function()
            and not root.atoms(sympy.Abs, sympy.I)
            and sympy.expand(root**2 - expr) == 0
        )
        return translator.to_tree(root) if is_exact else call("sqrt", square)

    def _define(self, name: Expr, formula: Expr, text: Message) -> None:
        if name != formula and isinstance(name, Sym):
            self.work.define(name, formula, text)
