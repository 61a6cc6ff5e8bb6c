"""Which problems of a key may hold answers that a later version of reportgen has corrected.

Marking has no workbook, so this is judged from the key's formulas, and errs on the safe side. `variants`
settles the matter by working the answers out again.
"""

import math
import re
from collections.abc import Callable, Sequence

from reportgen.classroom.key import Key, ProblemKey, Variant
from reportgen.faults import Findings, Where
from reportgen.maths.fluids.properties import PROPERTIES
from reportgen.wording.lookup import LANGUAGES, wording

_DEFLECTION = re.compile(r"(?<![\w'])(?:w(?:_\w|'*\()|x_w\b)")
_HORIZONTAL_REACTION = re.compile(r"\bR_\w+x\b")
_FOUND_BY_NUMBERS = re.compile(rf"\b(?:integral|numerical|{'|'.join(PROPERTIES)})\(")


def _has_elastic_beam(problem: ProblemKey, variants: Sequence[Variant]) -> bool:
    """Whether it has a figure, and a deflection or the conditions that give redundant reactions."""
    has_figure = any(wording(language)["sheet.see_figure"] in problem.statement for language in LANGUAGES)
    has_reactions = any(re.search(r"\b[RNM]_\w", equation) for equation in problem.equations)
    return has_figure and any(
        _DEFLECTION.search(equation)
        or (has_reactions and "^3" in equation)
        or len(set(_HORIZONTAL_REACTION.findall(equation))) > 1
        for equation in problem.equations
    )


def _has_numerical_result(problem: ProblemKey, variants: Sequence[Variant]) -> bool:
    return any(map(_FOUND_BY_NUMBERS.search, problem.equations))


def _has_full_turn(problem: ProblemKey, variants: Sequence[Variant]) -> bool:
    """Whether an angle is exactly 360°, which was given for 0°."""
    angles = [question.name for question in problem.questions if question.is_angular]
    return any(math.isclose(variant.si.get(name, 0), math.tau) for variant in variants for name in angles)


# For each version that corrected wrong results, the tests for a problem that they may have touched.
_CORRECTED_IN: dict[tuple[int, ...], tuple[Callable[[ProblemKey, Sequence[Variant]], bool], ...]] = {
    (0, 2, 0): (_has_elastic_beam, _has_numerical_result, _has_full_turn),
}


def problems_to_recheck(key: Key) -> tuple[str, ...]:
    """The ids of the problems whose answers may have been corrected since the key's version."""
    made_by = tuple(map(int, re.findall(r"\d+", key.version)))
    tests = [test for version, own in _CORRECTED_IN.items() if made_by < version for test in own]
    return tuple(
        problem.id
        for at, problem in enumerate(key.problems)
        if any(test(problem, [issue.problems[at] for issue in key.students]) for test in tests)
    )


def warn_of_corrections(key: Key, findings: Findings) -> None:
    if ids := problems_to_recheck(key):
        findings.warn(Where("key.json"), "key.may_be_wrong", version=key.version, ids=ids)
