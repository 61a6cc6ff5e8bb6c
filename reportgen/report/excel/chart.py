"""A plot as a native chart, with its table right of the printed area."""

from itertools import cycle
from typing import Any

from xlsxwriter.utility import xl_range_abs

from reportgen.drawing.charts import COLOURS
from reportgen.maths.printers.unicode_text import plain
from reportgen.model.document import Chart
from reportgen.report.excel.workbook import reference_prefix

PIXELS = (600, 330)
_DASHES = ("solid", "dash", "dash_dot", "round_dot")


def add_chart(book: Any, sheet: Any, chart: Chart, row: int, table_column: int, point_name: str) -> None:
    """Adds the chart as one of Excel's own, with its numbers from `table_column` on."""
    native = book.add_chart({"type": "scatter", "subtype": "straight"})

    def cells(column: int, first: int, last: int) -> str:
        return f"={reference_prefix(sheet)}{xl_range_abs(first, column, last, column)}"

    def table(column: int, name: str, numbers: Any) -> str:
        sheet.write_string(0, column, name)
        for at, number in enumerate(numbers, 1):
            if number is not None:
                sheet.write_number(at, column, number)
        return cells(column, 1, len(numbers))

    xs = table(table_column, plain(chart.x_label), chart.xs)
    for column, (curve, colour, dash) in enumerate(
        zip(chart.curves, cycle(COLOURS), cycle(_DASHES)), table_column + 1
    ):
        ys = table(column, plain(curve.label or chart.y_label), curve.ys)
        line = {"color": colour, "width": 1.75, "dash_type": dash}
        native.add_series({"name": cells(column, 0, 0), "categories": xs, "values": ys, "line": line})
    if chart.point:
        column = table_column + len(chart.curves) + 1
        marker = {"type": "circle", "size": 7, "fill": {"color": "black"}, "border": {"color": "black"}}
        x, y = (
            table(column, plain(chart.x_label), chart.point[:1]),
            table(column + 1, point_name, chart.point[1:]),
        )
        native.add_series(
            {
                "name": cells(column + 1, 0, 0),
                "categories": x,
                "values": y,
                "marker": marker,
                "line": {"none": True},
            }
        )
    axis = {
        "major_gridlines": {"visible": True, "line": {"color": "#D9D9D9"}},
        "label_position": "low",
        "name_font": {"bold": False},
    }
    native.set_x_axis(axis | {"name": plain(chart.x_label), "min": chart.xs[0], "max": chart.xs[-1]})
    native.set_y_axis(
        axis | {"name": plain(chart.y_label), "min": chart.y_ticks[0], "max": chart.y_ticks[-1]}
    )
    native.set_title({"none": True})
    native.set_legend({"position": "right"})
    native.set_size({"width": PIXELS[0], "height": PIXELS[1]})
    sheet.insert_chart(row, 0, native, {"x_offset": 15, "y_offset": 4})
