"""Notices ranges in which different givens lead to the same answers, so that students could copy."""

from collections import defaultdict
from collections.abc import Sequence

from reportgen.classroom.variants.judge import Family
from reportgen.classroom.variants.space import Picks
from reportgen.faults import Findings

_USUAL_CLASS = 30  # where there is no roster
_FEW = 0.05  # of the class; in any ranges, 20/40 and 30/60 meet now and then


def warn_of_shared_answers(
    family: Family,
    draws: Sequence[Picks],
    answers: Sequence[Sequence[float]],
    class_size: int,
    findings: Findings,
) -> None:
    """Warns if many students would get the same answers from different givens.

    `answers` has each question's values for the `draws`, which are a fair sample of the variants.
    """
    groups: dict[tuple[str, ...], list[Picks]] = defaultdict(list)
    for picks, values in dict(zip(draws, zip(*answers, strict=True), strict=False)).items():
        groups[tuple(f"{value + 0.0:.9g}" for value in values)].append(picks)
    count = sum(map(len, groups.values()))
    if len(groups) == count:
        return
    students = min(class_size or _USUAL_CLASS, count)
    alone = sum(len(group) * _chance_alone(len(group), count, students) for group in groups.values()) / count
    if (sharing := round(students * (1 - alone))) < max(2, _FEW * students):
        return
    first, second = (family.space.texts(picks) for picks in max(groups.values(), key=len)[:2])
    differing = [name for name in first if first[name] != second[name]]
    one, other = (", ".join(f"{name} = {texts[name]}" for name in differing) for texts in (first, second))
    findings.warn(
        family.typed.where,
        "stress.shared",
        id=family.id,
        sharing=sharing,
        students=students,
        one=one,
        other=other,
    )


def _chance_alone(alike: int, variants: int, students: int) -> float:
    """The probability that no other student gets a variant that is `alike` with one's own."""
    chance = 1.0
    for taken in range(alike - 1):
        chance *= max(0, 1 - (students - 1) / (variants - 1 - taken))
    return chance
