"""`Plot` rows."""

import re
from collections.abc import Callable, Collection
from dataclasses import replace

from reportgen.faults import refuse
from reportgen.maths.syntax.parser import parse_expression, parse_symbol
from reportgen.model.plot import Plot
from reportgen.read.cells.values import constant, read_options, read_value
from reportgen.read.grid import Row, blaming


def read_plot(row: Row, digits: Callable[[str], str], functions: Collection[str]) -> Plot:
    """The `Plot` of a row. `digits` settles the decimal marks in a cell's text."""
    quantity = parse_expression(digits(row["B"].typed()), functions)
    with blaming(row["C"]):
        plot = Plot(row["B"].where, quantity, parse_symbol(row["C"].text()))
    with blaming(row["D"]):
        if text := digits(row["D"].text()):
            ends = [read_value(end.strip(), (), False) for end in re.split(r"\.\.\.?|step|krok", text)[:2]]
            low, high = constant(ends[0][0]), constant(ends[-1][0])
            if not low < high:
                raise refuse("plot.span", text=text)
            plot = replace(plot, span=(low, high), span_unit=ends[-1][1] or ends[0][1])
    if row["E"].is_empty != row["F"].is_empty:
        raise refuse("plot.family", row["F" if row["F"].is_empty else "E"].where)
    if not row["E"].is_empty:
        with blaming(row["E"]):
            family = parse_expression(digits(row["E"].typed()))
        with blaming(row["F"]):
            values, unit = read_options(digits(row["F"].text()), (), False)
        plot = replace(plot, family=family, family_values=values, family_unit=unit)
    return plot
