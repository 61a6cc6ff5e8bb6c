"""A `Plot` row as a chart."""

import math
from contextlib import suppress
from itertools import count
from typing import Any

from reportgen.drawing.charts import draw_chart, y_ticks
from reportgen.faults import say
from reportgen.maths.arithmetic import Undefined, from_si, to_si
from reportgen.maths.boxes import Box, Fence, Space, row
from reportgen.maths.calculus import switches
from reportgen.maths.constructs.cases import comparison
from reportgen.maths.numbers import rounded
from reportgen.maths.tree import Expr, Measure, Sym, call, equality, names
from reportgen.maths.units.systems import SI
from reportgen.maths.units.unit import Unit
from reportgen.model.derivation import Cite, stages_for
from reportgen.model.document import Chart, Curve, Passage
from reportgen.model.plot import Plot
from reportgen.report.compose.numbers_in.numbers import Numbers
from reportgen.report.compose.writer import Writer
from reportgen.solve.derive.isolate import isolate
from reportgen.solve.derive.working import Working

_POINTS = 81
_POINTS_OF_A_FUNCTION = 401  # which may well oscillate


def plot_passage(plot: Plot, numbers: Numbers, writer: Writer) -> Passage:
    """The chart, or a sentence that says why there is none."""
    chart = _chart(plot, numbers, writer)
    words = {"quantity": plot.label or plot.quantity, "against": Sym(plot.against), "family": plot.family}
    if chart is None:
        return Passage(writer.say(say("plot.empty", **words)))
    caption = writer.say(say("plot.caption_family" if plot.family else "plot.caption", **words))
    caption += writer.say(say("plot.dot")) if chart.point else ()
    return Passage(figure=writer.figure(draw_chart(chart, writer.inline), caption, chart))


def _unit_of(expr: Expr, numbers: Numbers) -> Unit:
    return numbers.unit_of(expr.name) if isinstance(expr, Sym) else SI.unit(numbers.dimension_of(expr))


def _axis_label(expr: Expr, unit: Unit, writer: Writer) -> Box:
    name = writer.inline.box(expr)
    return row(name, Space(0.35), Fence(writer.inline.unit(unit), "[", "]")) if unit.parts else name


def _chart(plot: Plot, numbers: Numbers, writer: Writer) -> Chart | None:
    """The curves of a `Plot` row, or None if they depend on a letter that is not varied."""
    import numpy as np

    from reportgen.solve.evaluate.jumps import curve_through_cases, with_jumps

    solution = numbers.solution
    varied = {plot.against, *(names(plot.family)[:1] if plot.family else ())}
    if _open_letters(plot.quantity, numbers) - varied:
        return None
    x_unit, y_unit = (
        plot.span_unit or numbers.unit_of(plot.against),
        plot.unit or _unit_of(plot.quantity, numbers),
    )
    xs = np.linspace(*_span(plot, x_unit, numbers), _POINTS_OF_A_FUNCTION if plot.label else _POINTS)
    members = _members(plot, numbers, writer)

    def in_si(points: Any) -> Any:
        return points * x_unit.factor + float(x_unit.offset)

    along = [
        curve_through_cases(solution, _where_it_holds(plot), plot.against, in_si(xs), changed)
        for _, changed in members
    ]
    if numbers.has_constructs or plot.bounds or switches(plot.quantity):
        xs = with_jumps(xs, [lambda points, each=each: each(in_si(points)) for each in along])
    curves = []
    for (label, _), each in zip(members, along, strict=True):
        ys = each(in_si(xs))
        shown = (ys - float(y_unit.offset)) / y_unit.factor
        curves.append(Curve(label, tuple(None if math.isnan(y) else float(y) for y in shown)))
    curves = [found for found in curves if any(y is not None for y in found.ys)]
    if not curves:
        return None
    point = None if solution.letters & varied else _own_point(plot, numbers, xs[0], xs[-1], x_unit, y_unit)
    x_label, y_label = (
        _axis_label(Sym(plot.against), x_unit, writer),
        _axis_label(plot.label or plot.quantity, y_unit, writer),
    )
    return Chart(x_label, y_label, tuple(map(float, xs)), tuple(curves), tuple(y_ticks(curves, point)), point)


def _own_point(
    plot: Plot, numbers: Numbers, low: float, high: float, x_unit: Unit, y_unit: Unit
) -> tuple[float, float] | None:
    """The point of the problem's own values, in the units of the axes. None if it is off the chart."""
    x = from_si(numbers.solution.values[plot.against], x_unit)
    if low - 1e-9 * abs(low) <= x <= high + 1e-9 * abs(high):
        with suppress(Undefined):
            return x, from_si(numbers.value(plot.quantity).real, y_unit)
    return None


def _where_it_holds(plot: Plot) -> Expr:
    """The quantity, with no value outside its bounds."""
    return (
        call("if", call("and", *map(comparison, plot.bounds)), plot.quantity)
        if plot.bounds
        else plot.quantity
    )


def _open_letters(expr: Expr, numbers: Numbers) -> set[str]:
    """The symbols without a value on which the expression rests."""
    solution = numbers.solution
    found = set()
    for name in set(names(expr)) & solution.letters:
        stages = stages_for(solution.derivation.stages, [name])
        form = solution.reduced.get(name)
        found.update(
            names(form) if form else [name, *(other for stage in stages for other in stage.inputs())]
        )
    bare = {given.symbol for given in solution.task.problem.givens if given.value is None}
    return found & (bare | set(solution.derivation.free))


def _span(plot: Plot, unit: Unit, numbers: Numbers) -> tuple[float, float]:
    """The ends of the x axis: as typed, or else from the given's range, or round its value."""
    if plot.span:
        return plot.span
    (given,) = (row for row in numbers.task.problem.givens if row.symbol == plot.against)
    ends = [given.options[0], given.options[len(given.options) - 1]] if given.options else []
    amounts = [float(numbers.value(end)) for end in ends if not names(end)]
    own = from_si(numbers.solution.values[plot.against], unit)
    low, high = sorted(amounts if len(set(amounts)) == 2 else (own / 2, own * 1.5))
    return (low, high) if low < high else (0, 1)


def _members(plot: Plot, numbers: Numbers, writer: Writer) -> list[tuple[Box | None, dict[str, float]]]:
    """Each curve's label, and the given that is changed for it."""
    if plot.family is None:
        return [(None, {})]
    name, target = names(plot.family)[0], Sym("#")
    unit = plot.family_unit or _unit_of(plot.family, numbers)
    roots = isolate(Working(plot.family, target, count(), Cite(0)), Sym(name), lambda expr: expr)
    members: list[tuple[Box | None, dict[str, float]]] = []
    for index in range(len(plot.family_values) if roots else 0):
        if names(plot.family_values[index]):
            continue
        with suppress(Undefined):
            amount = numbers.arithmetic.value(plot.family_values[index], {})
            value = numbers.arithmetic.value(
                roots[0].right, {**numbers.solution.values, target.name: to_si(amount, unit)}
            )
            label = writer.inline.box(equality(plot.family, Measure(rounded(float(amount), 6), unit)))
            if not value.imag:
                members.append((label, {name: float(value.real)}))
    return members
