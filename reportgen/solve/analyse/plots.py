"""Checks a `Plot` row, and settles its units."""

from collections.abc import Mapping
from dataclasses import replace

from reportgen.faults import Fault, Findings, did_you_mean
from reportgen.maths.tree import ZERO, Sym, count, names
from reportgen.maths.units.unit import Unit
from reportgen.model.plot import Plot
from reportgen.model.problem import ScalarProblem
from reportgen.solve.analyse.dimensions import Dimensions, Mismatch
from reportgen.solve.analyse.unit_check import dimension_name, mismatch_message
from reportgen.solve.analyse.unit_readings import as_read_by

MOST_CURVES = 8


def settled_plot(
    plot: Plot, problem: ScalarProblem, units: Mapping[str, Unit], dimensions: Dimensions, findings: Findings
) -> Plot:
    """The plot with its units read as its symbols read them. Faults go to `findings`."""
    _check_varied_givens(plot, problem, findings)
    settled = []
    for expr, unit, column in (
        (Sym(plot.against), plot.span_unit, 4),
        (plot.family, plot.family_unit, 6),
        (plot.quantity, None, 2),
    ):
        try:
            form = dimensions.equate(expr) if expr else None
        except Mismatch as mismatch:
            findings.errors.append(Fault(plot.where.at(column), mismatch_message(mismatch, problem, units)))
            form = None
        if unit and form and not form.unknown and form.known != unit.dimension:
            findings.error(
                plot.where.at(column), "unit.own_answer", name=expr, unit=dimension_name(form.known)
            )
        settled.append(
            as_read_by(expr.name, unit, units.get(expr.name)) if unit and isinstance(expr, Sym) else unit
        )
    return replace(plot, span_unit=settled[0], family_unit=settled[1])


def _check_varied_givens(plot: Plot, problem: ScalarProblem, findings: Findings) -> None:
    """Reports a horizontal axis, or a family of curves, that does not vary one given."""
    givens = {given.symbol: given for given in problem.givens}
    varied = [name for name in names(plot.family) if name in givens] if plot.family else []

    def not_a_given(name: str, column: int) -> None:
        findings.error(plot.where.at(column), "plot.not_a_given", name=name, hint=did_you_mean(name, givens))

    if plot.against not in givens:
        not_a_given(plot.against, 3)
    elif not plot.span and not givens[plot.against].options and givens[plot.against].value in (None, ZERO):
        findings.error(plot.where.at(4), "plot.needs_span", name=plot.against)
    if plot.family and (strangers := [name for name in names(plot.family) if name not in givens]):
        not_a_given(strangers[0], 5)
    elif plot.family and (not varied or count(Sym(varied[0]), plot.family) > 1 or plot.against in varied):
        findings.error(plot.where.at(5), "plot.family_form", family=plot.family, against=plot.against)
    if len(plot.family_values) > MOST_CURVES:
        findings.error(plot.where.at(6), "plot.too_many", limit=MOST_CURVES)
