"""`key.json`: what was issued, with all that marking needs, so that marking needs no workbook."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from reportgen.classroom.file_names import is_safe
from reportgen.faults import Where, refuse
from reportgen.wording.lookup import LANGUAGES

FORMAT = 1


@dataclass(frozen=True)
class Amount:
    symbol: str  # as spelled in the workbook
    value: float | None
    unit: str


@dataclass(frozen=True)
class Variant:
    id: str  # the problem's
    given: tuple[Amount, ...]
    answers: tuple[Amount, ...]
    drawn: Mapping[str, str]  # the ranged givens, exactly
    si: Mapping[str, float]  # every symbol; a letter holds a trial value


@dataclass(frozen=True)
class Sheet:
    """One student's numbers. The code stands on the answer sheet."""

    code: str
    problems: tuple[Variant, ...]


@dataclass(frozen=True)
class Issue:
    id: str
    name: str
    file: str
    code: str
    problems: tuple[Variant, ...]
    written: bool = False  # false until the files on disk show these numbers
    earlier: tuple[Sheet, ...] = ()  # replaced by a redraw, but perhaps in the student's hands


@dataclass(frozen=True)
class Question:
    symbol: str
    name: str  # as in the formulas
    description: str
    unit: str
    scale: float  # its SI value is value * scale + offset
    offset: float
    dimension: str
    is_angular: bool
    points: float
    tolerance: float
    is_relative: bool  # else the tolerance is in `unit`


@dataclass(frozen=True)
class Step:
    """Its symbols are one of the `formulas`, or else make all the `zeros` vanish."""

    symbols: tuple[str, ...]
    formulas: tuple[str, ...]
    zeros: tuple[str, ...]


@dataclass(frozen=True)
class ProblemKey:
    """What all the variants of a problem share."""

    id: str
    heading: str
    fingerprint: str
    descriptions: tuple[str, ...]  # of the givens
    letters: tuple[str, ...]  # givens without a value
    questions: tuple[Question, ...]
    definitions: int  # so many of the steps, at the start, define givens such as 1.5*d
    steps: tuple[Step, ...]
    equations: tuple[str, ...]  # each as an expression that is zero


@dataclass(frozen=True)
class Cover:
    title: str
    course: str
    language: str
    decimal_comma: bool
    digits: int
    paper: str
    fingerprint: str


@dataclass(frozen=True)
class Key:
    seed: str
    settings: Cover
    problems: tuple[ProblemKey, ...]
    students: tuple[Issue, ...] = field(default=())

    @property
    def maximum(self) -> float:
        return sum(question.points for problem_key in self.problems for question in problem_key.questions)


def key_path(folder: Path) -> Path:
    return folder / "private" / "key.json"


def key_bytes(key: Key) -> bytes:
    """One student to a line: readable, and quick for thousands."""
    head = {"format": FORMAT, "seed": key.seed, "settings": key.settings, "problems": key.problems}
    opening = json.dumps(head, default=vars, ensure_ascii=False, indent=1).removesuffix("\n}")
    lines = ",\n".join(json.dumps(issue, default=vars, ensure_ascii=False) for issue in key.students)
    return f'{opening},\n "students": [\n{lines}\n]}}\n'.encode("utf-8", "replace")


def read_key(folder: Path) -> Key | None:
    path = key_path(folder)
    try:
        data = json.loads(path.read_text(encoding="utf-8-sig"))
        if data["format"] != FORMAT:
            raise refuse("key.newer", Where(path.name), path=str(path))
        key = Key(
            str(data["seed"]),
            Cover(**data["settings"]),
            tuple(map(_problem_key, data["problems"])),
            tuple(map(_issue, data["students"])),
        )
        if not _is_sound(key):
            raise ValueError
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise refuse(
            "file.unreadable", Where(path.name), path=str(path), reason=error.strerror or ""
        ) from None
    except (ValueError, KeyError, TypeError, RecursionError):
        raise refuse("key.damaged", Where(path.name), path=str(path)) from None
    return key


def _is_sound(key: Key) -> bool:
    shape = [(problem_key.id, len(problem_key.questions)) for problem_key in key.problems]
    sheets: list[Issue | Sheet] = [*key.students, *(old for issue in key.students for old in issue.earlier)]
    return (
        key.settings.language in LANGUAGES
        and all(is_safe(issue.file) for issue in key.students)
        and all([(v.id, len(v.answers)) for v in sheet.problems] == shape for sheet in sheets)
    )


def _problem_key(data: dict[str, Any]) -> ProblemKey:
    lists = {name: tuple(data[name]) for name in ("descriptions", "letters", "equations")}
    questions = tuple(Question(**question) for question in data["questions"])
    steps = tuple(
        Step(*(tuple(step[name]) for name in ("symbols", "formulas", "zeros"))) for step in data["steps"]
    )
    return ProblemKey(**data | lists | {"questions": questions, "steps": steps})


def _variants(data: list[dict[str, Any]]) -> tuple[Variant, ...]:
    def amounts(entries: list[dict[str, Any]]) -> tuple[Amount, ...]:
        return tuple(
            Amount(entry["symbol"], None if entry["value"] is None else float(entry["value"]), entry["unit"])
            for entry in entries
        )

    return tuple(
        Variant(v["id"], amounts(v["given"]), amounts(v["answers"]), v["drawn"], v["si"]) for v in data
    )


def _issue(data: dict[str, Any]) -> Issue:
    earlier = tuple(Sheet(old["code"], _variants(old["problems"])) for old in data["earlier"])
    return Issue(**data | {"problems": _variants(data["problems"]), "earlier": earlier})
