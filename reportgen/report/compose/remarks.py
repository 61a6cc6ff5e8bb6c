"""What a type or a train has to say about the result."""

from collections.abc import Collection, Iterator

from reportgen.faults import say
from reportgen.maths.arithmetic import Arithmetic, Real, Undefined
from reportgen.maths.conditions import holds
from reportgen.maths.numerics.trial_values import trial_value
from reportgen.maths.tree import Expr, Relation, Sym, names, replace
from reportgen.maths.units.unit import NUMBER, power_in
from reportgen.model.document import Passage
from reportgen.model.extras import Remark
from reportgen.model.solution import Solution
from reportgen.model.text import ValueOf
from reportgen.report.compose.writer import Writer

_TRIALS = range(5, 41)


def remarks(solution: Solution, writer: Writer, general: Collection[str]) -> Iterator[Passage]:
    """The passages of a type's or a train's remarks. `general` are the answers shown in the givens."""
    problem = solution.task.problem
    for name in problem.extras.spelled_out:
        if name in solution.closed and name not in solution.letters and name not in general:
            maths = writer.maths([Sym(name), solution.closed[name]])
            yield Passage(writer.say(say("type.in_givens")), maths)
    true = [remark for remark in problem.extras.remarks if _applies(remark, solution)]
    if true:
        text = tuple(part for remark in true for part in (" ", *writer.prose(remark.text)))[1:]
        yield Passage(text, quotes_values=any(remark.when for remark in true))


def _applies(remark: Remark, solution: Solution) -> bool:
    quoted = {part.symbol for part in remark.text if isinstance(part, ValueOf)}
    has_values = quoted <= solution.values.keys() - solution.letters
    return has_values and all(_holds(condition, solution) for condition in remark.when)


def _holds(condition: Relation, solution: Solution) -> bool:
    """Whether the condition holds; with symbols that have no value, for all trial values."""
    symbols = names(*condition.sides)
    if not solution.values.keys() >= set(symbols):
        return False
    points = [solution.values]
    if solution.letters.intersection(symbols):
        forms: dict[Expr, Expr] = {
            Sym(name): form
            for name in symbols
            if (form := solution.closed.get(name) or solution.reduced.get(name))
        }
        condition = Relation(tuple(replace(side, forms) for side in condition.sides), condition.signs)
        letters = solution.letters.intersection(names(*condition.sides))
        # A speed or a force may have either sign, but a size may not.
        signed = {
            name for name in letters if power_in(solution.task.quantities[name].dimension or NUMBER, "s")
        }

        def value(name: str, trial: int) -> Real:
            return -trial_value(name, trial) if name in signed and trial % 2 else trial_value(name, trial)

        points = [{**solution.values, **{name: value(name, trial) for name in letters}} for trial in _TRIALS]
    try:
        return all(holds(condition, point, Arithmetic(solution.noise)) for point in points)
    except Undefined:
        return False
