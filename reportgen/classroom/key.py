"""`key.json`: what was issued, with all that marking needs, so that marking needs no workbook."""

import json
import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from reportgen.classroom.file_names import is_safe
from reportgen.classroom.stored_json import FORMAT, damaged_file, load
from reportgen.model.compound import SMALL_COMPONENT
from reportgen.model.extras import Direction
from reportgen.model.text import in_part
from reportgen.wording.lookup import LANGUAGES

PRESENT = -1  # the edition of a problem as the workbook has it now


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
    revision: int = 0  # how often a mended figure, table or text has made another question of these givens


@dataclass(frozen=True)
class IssuedSheet:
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
    earlier: tuple[
        IssuedSheet, ...
    ] = ()  # replaced by a redraw or a reissue, but perhaps in the student's hands

    @property
    def full_name(self) -> str:
        return f"{self.name} ({self.id})" if self.name else self.id

    @property
    def sheets(self) -> "tuple[Issue | IssuedSheet, ...]":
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
    positive: Direction | None = None  # which way a positive answer points, where a description says so

    @property
    def label(self) -> str:
        """The text that tells it from the problem's other questions, such as `(a) v`."""
        return in_part(self.part, self.symbol)


@dataclass(frozen=True)
class PartKey:
    label: str
    question: str
    names: Mapping[str, str]  # what the formulas call those of its symbols that differ from an earlier part's


@dataclass(frozen=True)
class KeyStep:
    """One step of a derivation: its symbols are one of the `formulas`, or make the `zeros` vanish."""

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
    steps: tuple[KeyStep, ...]
    equations: tuple[str, ...]  # each as an expression that is zero
    parts: tuple[PartKey, ...] = ()
    statement: tuple[str, ...] = ()  # with symbols in place of the values
    handout_fingerprint: str = ""  # of the texts, figures and tables that students see; 0.1.0 kept none

    def questions_of(self, variant: Variant) -> list[Question]:
        """The questions with the tolerances for this variant, which differ for a small component."""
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
    version: str = "0.1.0"  # of the reportgen that last worked out or confirmed the answers

    def as_issued(self, sheet: Issue | IssuedSheet) -> "Key":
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
        """All the questions, each with the id of its problem."""
        return [(problem.id, question) for problem in self.problems for question in problem.questions]

    @property
    def maximum(self) -> float:
        return round(sum(question.points for _, question in self.questions), 9)


def key_path(folder: Path) -> Path:
    return folder / "private" / "key.json"


def key_bytes(key: Key) -> bytes:
    """The content of key.json, with one student to a line."""
    head: dict[str, object] = {"format": FORMAT, "version": key.version, "seed": key.seed}
    head |= {"settings": key.settings, "problems": key.problems}
    head |= {"retired": key.retired} if key.retired else {}
    opening = json.dumps(head, default=vars, ensure_ascii=False, indent=1).removesuffix("\n}")
    lines = ",\n".join(json.dumps(issue, default=vars, ensure_ascii=False) for issue in key.students)
    return f'{opening},\n "students": [\n{lines}\n]}}\n'.encode("utf-8", "replace")


def read_key(folder: Path) -> Key | None:
    """The folder's key, or None if it has none. Raises InputError if it is damaged."""
    key = load(key_path(folder), Key, damaged="key.damaged", newer="key.newer")
    with suppress(LookupError, ValueError):  # a sheet names a problem that the key lacks
        if key is None or _is_sound(key):
            return key
    raise damaged_file(key_path(folder), "key.damaged")


def _is_sound(key: Key) -> bool:
    """Whether the key's parts fit together: its language, file names, and an answer to each question."""

    def fits(sheet: Issue | IssuedSheet) -> bool:
        shape = [(problem.id, len(problem.questions)) for problem in key.as_issued(sheet).problems]
        return [(variant.id, len(variant.answers)) for variant in sheet.problems] == shape

    return (
        key.settings.language in LANGUAGES
        and all(is_safe(issue.file) for issue in key.students)
        and all(fits(sheet) for issue in key.students for sheet in issue.sheets)
    )
