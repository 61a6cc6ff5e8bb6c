"""The equations that no answer uses, and the headings that have no others. A page leaves them out."""

import re
from collections.abc import Collection

from reportgen.maths.tree import Expr
from reportgen.model.problem import AlgebraicProblem, Heading

_CITATION = re.compile(r"\(\d+\)")


def unused_equations(problem: AlgebraicProblem, needed: Collection[tuple[Expr, Expr]]) -> set[int]:
    """The indices of the equations to leave out. Empty if the text cites equations by number."""
    unused = {at: row for at, row in enumerate(problem.equations) if (row.left, row.right) not in needed}
    words = (run for passage in problem.passages() for run in passage.text if isinstance(run, str))
    if not unused or any(map(_CITATION.search, words)):
        return set()
    built_on = {row.where for row in problem.equations if row.within}
    return {
        index
        for index, row in unused.items()
        if not (row.shown and row.shown.label) and row.where not in built_on
    }


def is_unused(heading: Heading, problem: AlgebraicProblem, unused_rows: Collection[int]) -> bool:
    """Whether all that stands under the heading is left out."""
    if heading.before not in unused_rows or heading.step:
        return False
    later = [row for row in problem.headings if row.before > heading.before]
    ends = (row.before for row in later if row.title or not heading.title)
    under = range(heading.before, min(ends, default=len(problem.equations)))
    is_last_here = heading is [row for row in problem.headings if row.before == heading.before][-1]
    has_sketch = any(row.before in under for row in problem.extras.sketches)
    return is_last_here and not has_sketch and all(index in unused_rows for index in under)
