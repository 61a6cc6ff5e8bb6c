"""Chains the steps that put a problem in components."""

from collections.abc import Mapping
from dataclasses import replace

from reportgen.faults import Findings, InputError, refuse, say
from reportgen.maths.functions import TABLE
from reportgen.maths.tree import ZERO, Call, Expr, Relation, Sym, map_children, walk
from reportgen.model.compound import Compound, Compounds, TypedEquation
from reportgen.model.problem import Equation, Given, ScalarProblem
from reportgen.model.rewriting import Piece, rewritten
from reportgen.model.step import Step
from reportgen.solve.analyse.rows import with_eulers_number
from reportgen.solve.analyse.unit_check import check_units
from reportgen.solve.components.declare import basis_vectors, declared
from reportgen.solve.components.ledger import ComponentLedger, has_constructs
from reportgen.solve.components.negative_roots import with_imaginary_roots
from reportgen.solve.components.plan import ComponentPlanner
from reportgen.solve.components.rows import CompoundEquation
from reportgen.solve.components.split import Splitter, in_outline
from reportgen.wording.lookup import wording

_OF_COMPLEX = ("complex", "polar", "real", "imag", "arg", "conj")


def in_components(problem: ScalarProblem, language: str, findings: Findings) -> ScalarProblem:
    """The problem with real symbols alone. It is of no use if `findings` has errors."""
    problem = with_imaginary_roots(with_eulers_number(problem))
    attempts = []
    for basis in dict.fromkeys([tuple(basis_vectors(problem)), ()]):
        own = Findings()
        attempts.append((*_checked(problem, list(basis), own), own))
    real, wholes, rows, own = min(attempts, key=lambda attempt: bool(attempt[-1].errors))
    findings.errors += own.errors
    if not findings.errors:
        ledger = ComponentLedger(real, wholes, wording(language).style)
        try:
            return _planned(real, rows, ledger)
        except InputError as error:
            findings.errors.append(error.fault(ledger.where))
    return problem


def _checked(
    problem: ScalarProblem, basis: list[str], findings: Findings
) -> tuple[ScalarProblem, dict[str, Compound], list[CompoundEquation]]:
    """The problem with real givens, its compounds and its rows. Reports faults in the typed terms."""
    real, wholes = declared(problem, basis, findings)
    splitter, rows = in_outline(wholes), []
    for at, equation in enumerate(real.equations if not findings.errors else ()):
        with findings.at(equation.where):
            _refuse_real_operands(problem, wholes, equation.left, equation.right)
            _refuse_function(equation, splitter)
            left, right = (_with_polar_parts(side, wholes) for side in (equation.left, equation.right))
            rows.append(
                CompoundEquation(equation, f"whole {at}", splitter.sides(left, right)[0].kind, left, right)
            )
    tested = [(row.where, side) for row in real.conditions for side in row.relation.sides]
    for where, expr in [*tested, *((plot.where, plot.quantity) for plot in real.plots)]:
        with findings.at(where):
            _refuse_real_operands(problem, wholes, expr)
            splitter.real(expr)
    if not findings.errors:
        findings.errors += check_units(_whole_units(real, wholes, rows))[2]
    return real, wholes, rows


def _refuse_real_operands(problem: ScalarProblem, wholes: Mapping[str, Compound], *exprs: Expr) -> None:
    """Refuses a function of complex numbers whose operand was not declared complex."""
    givens = {row.symbol for row in problem.givens}
    for node in walk(*exprs):
        if isinstance(node, Call) and node.name in _OF_COMPLEX:
            if not problem.complex:
                raise refuse("complex.no_row", text=node)
            first = node.arguments[0]
            if len(node.arguments) == 1 and isinstance(first, Sym) and first.name not in (*wholes, *givens):
                raise refuse("complex.undeclared", name=first.name)


def _refuse_function(equation: Equation, splitter: Splitter) -> None:
    left = equation.left
    if isinstance(left, Call) and left.name == "at" and splitter.split(equation.right).kind != "real":
        raise refuse("vector.function", name=left)


def _with_polar_parts(expr: Expr, wholes: Mapping[str, Compound]) -> Expr:
    """The expression with real(U) for the U_re of a given in polar form, which has no row."""
    if isinstance(expr, Sym):
        name, _, ending = expr.name.rpartition("_")
        if name in wholes and wholes[name].is_polar and ending in ("re", "im"):
            return Call("real" if ending == "re" else "imag", (Sym(name),))
    return map_children(expr, lambda child: _with_polar_parts(child, wholes))


def _whole_units(
    problem: ScalarProblem, wholes: Mapping[str, Compound], rows: list[CompoundEquation]
) -> ScalarProblem:
    """A problem for the check of units, in which each vector has the unit of a component."""
    stand_ins = [
        Given(problem.where, name, name, Call("abs", whole.parts[:1]), None)
        for name, whole in wholes.items()
        if not whole.symbols
    ]
    declarations = {row.symbol: row for row in problem.declarations if row.unit}
    for name, whole in wholes.items():
        if typed := next((declarations[part] for part in whole.symbols if part in declarations), None):
            stand_ins.append(Given(typed.where, name, name, None, typed.unit))
    equations = [
        row.equation
        for row in rows
        if wholes.keys() & row.equation.symbols and not has_constructs(row.left, row.right)
    ]
    numbers = [row for row in problem.givens if not row.is_defined and not row.whole]
    return ScalarProblem(
        problem.where,
        problem.id,
        givens=(*stand_ins, *numbers),
        finds=problem.finds,
        equations=tuple(equations),
    )


def _planned(problem: ScalarProblem, rows: list[CompoundEquation], ledger: ComponentLedger) -> ScalarProblem:
    """The problem with its rows replaced by real equations and the steps that lead to them."""
    ComponentPlanner(rows, ledger).run()
    extra: list[Piece] = []

    def real(expr: Expr) -> Expr:
        """A magnitude that is tested or plotted gets a symbol, and an equation of its own."""
        if not ledger.is_operation(expr) and not (isinstance(expr, Call) and TABLE[expr.name].is_compound):
            return map_children(expr, real)
        if expr not in ledger.helpers:
            found = Splitter(ledger.wholes).split(expr)
            if isinstance(found.parts[0], Sym):
                return found.parts[0]
            ledger.helpers[expr] = symbol = ledger.standing_for(expr, found)
            step = Step(say("vector.needed_too"), ((expr, found.parts[0]),))
            extra.append(Equation(problem.where, symbol, found.parts[0], shown=step))
        return ledger.helpers[expr]

    conditions = [
        replace(row, relation=Relation(tuple(map(real, row.relation.sides)), row.relation.signs))
        for row in problem.conditions
    ]
    plots = tuple(replace(plot, quantity=real(plot.quantity)) for plot in problem.plots)
    pieces = {at: row.pieces for at, row in enumerate(rows)} | {len(rows): [*extra, *ledger.equations]}
    typed = tuple(
        TypedEquation(row.label, row.left, row.right, row.is_simultaneous)
        for row in rows
        if row.pieces != [row.equation] and (row.left, row.right) != (ZERO, ZERO)
    )
    compounds = Compounds(
        ledger.wholes, ledger.faces, tuple(ledger.calculated), typed, tuple(ledger.left_out)
    )
    return replace(
        rewritten(problem, pieces),
        conditions=(*conditions, *ledger.conditions),
        plots=plots,
        compounds=compounds,
    )
