"""`key.json`: what was issued, with all that marking needs, so that marking needs no workbook."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal

from reportgen.classroom.file_names import is_safe
from reportgen.faults import Where, refuse
from reportgen.model.compound import SMALL_COMPONENT
from reportgen.model.labels import in_part
from reportgen.wording.lookup import LANGUAGES

FORMAT = 1
PRESENT = -1  # the edition of a problem as the workbook has it now
_Object = dict[str, Any]  # of JSON


@dataclass(frozen=True)
class Amount:
    symbol: str  # as spelled in the workbook
    value: float | None  # 1 for yes and 0 for no
    unit: str
    part: str = ""  # its label; a common given has none

    @property
    def label(self) -> str:
        return in_part(self.part, self.symbol)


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
    editions: tuple[int, ...] = ()  # after a reissue, each problem's place in `Key.retired`, or PRESENT


@dataclass(frozen=True)
class Issue:
    """What one student was given."""

    id: str
    name: str
    file: str
    code: str
    problems: tuple[Variant, ...]
    written: bool = False  # false until the files on disk show these numbers
    earlier: tuple[Sheet, ...] = ()  # replaced by a redraw or a reissue, but perhaps in the student's hands

    @property
    def full_name(self) -> str:
        return f"{self.name} ({self.id})" if self.name else self.id

    @property
    def sheets(self) -> "tuple[Issue | Sheet, ...]":
        return (*self.earlier, self)


@dataclass(frozen=True)
class Question:
    """One cell of the answer sheet."""

    symbol: str  # beside the cell; for a verdict, the condition as it was typed
    name: str  # as in the formulas; no two questions of a problem share it
    description: str
    unit: str
    scale: float  # its SI value is value * scale + offset
    offset: float
    dimension: str
    is_angular: bool
    points: float
    tolerance: float
    is_relative: bool  # else the tolerance is in `unit`
    part: str = ""  # its label
    kind: Literal["number", "verdict"] = "number"
    conditions: tuple[str, ...] = ()  # a verdict is yes if they all hold
    whole: str = ""  # the vector or complex number that it is a component of

    @property
    def label(self) -> str:
        """Tells it from the problem's other questions, as `(a) v` does."""
        return in_part(self.part, self.symbol)


@dataclass(frozen=True)
class PartKey:
    label: str
    question: str
    names: Mapping[str, str]  # what the formulas call those of its symbols that differ from an earlier part's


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
    parts: tuple[PartKey, ...] = ()
    statement: tuple[str, ...] = ()  # with symbols in place of the values

    def questions_of(self, variant: Variant) -> list[Question]:
        """With the tolerances that hold for these answers, which differ only for a small component."""
        asked = list(zip(self.questions, (answer.value or 0 for answer in variant.answers), strict=True))

        def judged(question: Question, value: float) -> Question:
            alike = [each for q, each in asked if (q.part, q.whole) == (question.part, question.whole)]
            least = SMALL_COMPONENT * math.hypot(*alike)
            if not question.whole or not question.is_relative or abs(value) >= least:
                return question
            return replace(question, tolerance=question.tolerance * least, is_relative=False)

        return [judged(*pair) for pair in asked]


@dataclass(frozen=True)
class Cover:
    """The settings that answer sheets and marking need."""

    title: str
    course: str
    language: str
    decimal_comma: bool
    digits: int
    paper: str
    fingerprint: str
    due: str = ""
    instructions: str = ""


@dataclass(frozen=True)
class Key:
    seed: str
    settings: Cover
    problems: tuple[ProblemKey, ...]
    students: tuple[Issue, ...] = ()
    retired: tuple[ProblemKey, ...] = ()  # as they were before a reissue, for the sheets that have them

    def as_issued(self, sheet: Issue | Sheet) -> "Key":
        """The key with the problems of this sheet."""
        if isinstance(sheet, Issue) or not sheet.editions:
            return self
        present = {problem.id: problem for problem in self.problems}
        problems = (
            present[variant.id] if edition == PRESENT else self.retired[edition]
            for variant, edition in zip(sheet.problems, sheet.editions, strict=True)
        )
        return replace(self, problems=tuple(problems))

    @property
    def questions(self) -> list[tuple[str, Question]]:
        """Each with the id of its problem."""
        return [(problem.id, question) for problem in self.problems for question in problem.questions]

    @property
    def maximum(self) -> float:
        return round(sum(question.points for _, question in self.questions), 9)


def key_path(folder: Path) -> Path:
    return folder / "private" / "key.json"


def key_bytes(key: Key) -> bytes:
    """One student to a line: readable, and quick for thousands."""
    head = {"format": FORMAT, "seed": key.seed, "settings": key.settings, "problems": key.problems}
    head |= {"retired": key.retired} if key.retired else {}
    opening = json.dumps(head, default=vars, ensure_ascii=False, indent=1).removesuffix("\n}")
    lines = ",\n".join(json.dumps(issue, default=vars, ensure_ascii=False) for issue in key.students)
    return f'{opening},\n "students": [\n{lines}\n]}}\n'.encode("utf-8", "replace")


def read_key(folder: Path) -> Key | None:
    """None if the folder has no key."""
    path = key_path(folder)
    where = Where(path.name)
    try:
        data = json.loads(path.read_text(encoding="utf-8-sig"))
        if data["format"] != FORMAT:
            raise refuse("key.newer", where, path=str(path))
        key = Key(
            str(data["seed"]),
            Cover(**data["settings"]),
            tuple(map(_problem_key, data["problems"])),
            tuple(map(_issue, data["students"])),
            tuple(map(_problem_key, data.get("retired", ()))),
        )
        if not _is_sound(key):
            raise ValueError
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise refuse("file.unreadable", where, path=str(path), reason=error.strerror or "") from None
    except (ValueError, LookupError, TypeError, RecursionError):
        raise refuse("key.damaged", where, path=str(path)) from None
    return key


def _is_sound(key: Key) -> bool:
    def fits(sheet: Issue | Sheet) -> bool:
        shape = [(problem.id, len(problem.questions)) for problem in key.as_issued(sheet).problems]
        return [(variant.id, len(variant.answers)) for variant in sheet.problems] == shape

    return (
        key.settings.language in LANGUAGES
        and all(is_safe(issue.file) for issue in key.students)
        and all(fits(sheet) for issue in key.students for sheet in issue.sheets)
    )


def _question(data: _Object) -> Question:
    fields: _Object = {**data, "conditions": tuple(data.get("conditions", ()))}
    return Question(**fields)


def _problem_key(data: _Object) -> ProblemKey:
    lists = {name: tuple(data[name]) for name in ("descriptions", "letters", "equations")}
    lists["statement"] = tuple(data.get("statement", ()))
    questions = tuple(map(_question, data["questions"]))
    parts = tuple(PartKey(**part) for part in data.get("parts", ()))
    steps = tuple(Step(tuple(s["symbols"]), tuple(s["formulas"]), tuple(s["zeros"])) for s in data["steps"])
    fields: _Object = {**data, **lists, "questions": questions, "steps": steps, "parts": parts}
    return ProblemKey(**fields)


def _amounts(data: list[_Object]) -> tuple[Amount, ...]:
    return tuple(
        Amount(a["symbol"], None if a["value"] is None else float(a["value"]), a["unit"], a.get("part", ""))
        for a in data
    )


def _variants(data: list[_Object]) -> tuple[Variant, ...]:
    return tuple(
        Variant(v["id"], _amounts(v["given"]), _amounts(v["answers"]), v["drawn"], v["si"]) for v in data
    )


def _issue(data: _Object) -> Issue:
    earlier = tuple(
        Sheet(old["code"], _variants(old["problems"]), tuple(old.get("editions", ())))
        for old in data["earlier"]
    )
    fields: _Object = {**data, "problems": _variants(data["problems"]), "earlier": earlier}
    return Issue(**fields)
