"""Says yes or no to the `Verify` rows of a solved problem."""

from reportgen.faults import Findings
from reportgen.maths.arithmetic import Arithmetic, Undefined
from reportgen.maths.conditions import holds
from reportgen.model.problem import Verification
from reportgen.model.solution import Solution


def verdict_name(position: int) -> str:
    """The name that stands for a `Verify` row where other answers have a symbol. No user can type it."""
    return f"#verify{position}"


def without_value(row: Verification, solution: Solution) -> tuple[str, ...]:
    """The row's symbols that have no numerical value."""
    return tuple(name for name in row.symbols if name in solution.letters or name not in solution.values)


def decided(row: Verification, solution: Solution) -> bool | None:
    """Whether the row holds. None if a side has no real value."""
    if without_value(row, solution):
        return None
    arithmetic = Arithmetic(solution.noise)
    try:
        truths = [bool(holds(relation, solution.values, arithmetic)) for relation in row.relations]
    except Undefined:
        return None
    return all(truths)


def warn_of_undecided(solution: Solution, findings: Findings) -> None:
    for row in solution.task.problem.verifications:
        if lacking := without_value(row, solution):
            findings.warn(row.where, "verify.no_value", names=lacking)
        elif decided(row, solution) is None:
            findings.warn(row.where, "verify.unreal")
