"""Works out again the answers of a set that is already issued, since a later version may correct them."""

from dataclasses import replace

from reportgen.classroom.key import PRESENT, Issue, IssuedSheet, Key, Variant
from reportgen.classroom.sheets import some_of
from reportgen.classroom.variants.producer import Producer
from reportgen.classroom.variants.reissuing import has_same_answers
from reportgen.classroom.variants.space import Picks
from reportgen.classroom.variants.workers import Workers
from reportgen.faults import Findings

_JOB_SIZE = 50  # draws


def rechecked(old: Key, workers: Workers, findings: Findings) -> Key | None:
    """The key, with this version's working behind its answers. The workbook must be as it was issued.

    None if an answer has changed. An error then names the problem and its students.
    """
    producer = workers.producer
    positions = {problem.id: at for at, problem in enumerate(old.problems)}
    solved = [_solved_again(old, position, workers) for position in positions.values()]
    changed: dict[int, list[str]] = {}

    def confirmed(issue: Issue, sheet: Issue | IssuedSheet) -> tuple[Variant, ...]:
        variants = list(sheet.problems)
        for at in _present_in(sheet):
            issued, position = variants[at], positions[variants[at].id]
            now = solved[position].get(producer.dealers[position].family.space.find(issued.drawn))
            if now and has_same_answers(old.problems[position], issued, producer.key.problems[position], now):
                variants[at] = replace(issued, si=now.si)
            else:
                changed.setdefault(position, []).append(issue.full_name)
        return tuple(variants)

    students = tuple(
        replace(
            issue,
            problems=confirmed(issue, issue),
            earlier=tuple(replace(sheet, problems=confirmed(issue, sheet)) for sheet in issue.earlier),
        )
        for issue in old.students
    )
    for position, listed in sorted(changed.items()):
        family, names = producer.dealers[position].family, list(dict.fromkeys(listed))
        findings.error(
            family.typed.where,
            "variants.answers_changed",
            id=family.id,
            version=old.version,
            count=len(names),
            names=some_of(names),
        )
    return None if changed else replace(old, students=students)


def _present_in(sheet: Issue | IssuedSheet) -> list[int]:
    """The places of its problems that the workbook still has as they were issued."""
    editions = sheet.editions if isinstance(sheet, IssuedSheet) else ()
    return [at for at in range(len(sheet.problems)) if not editions or editions[at] == PRESENT]


def _solved_again(old: Key, position: int, workers: Workers) -> dict[Picks | None, Variant | None]:
    """The present variant for each draw of this problem that a student holds."""
    family = workers.producer.dealers[position].family
    issued = (
        sheet.problems[at] for issue in old.students for sheet in issue.sheets for at in _present_in(sheet)
    )
    found = (family.space.find(variant.drawn) for variant in issued if variant.id == family.id)
    draws = list(dict.fromkeys(picks for picks in found if picks is not None))
    jobs = [(position, draws[at : at + _JOB_SIZE]) for at in range(0, len(draws), _JOB_SIZE)]
    variants = [variant for part in workers.map(Producer.variants, jobs) for variant in part]
    return dict(zip(draws, variants, strict=True))
