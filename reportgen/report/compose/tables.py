"""A table as a passage."""

from reportgen.maths.boxes import Box, Glyphs, Grid, row
from reportgen.model.document import Maths, Passage, Table
from reportgen.model.text import Rich, printed


def table_passage(table: Table, text: Rich = (), *, quotes_values: bool = False) -> Passage:
    """The table under its sentence. It is also the passage's `maths`, for a template that knows no tables."""
    grid = Grid(tuple(tuple(_as_box(cell.text) for cell in line) for line in table.lines))
    return Passage(text, Maths(((grid,),), "matrix"), quotes_values=quotes_values, table=table)


def _as_box(text: Rich) -> Box:
    runs = printed(text) or [" "]
    return row(*(Glyphs("text", run) if isinstance(run, str) else run for run in runs))
