"""What the public functions return."""

from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, Literal, Self, TypeVar

from reportgen.faults import Fault, Message

JSON_FORMAT = 1


class _Displayed:
    """Shows its pages in a notebook. They are no field, so `==`, `repr` and `asdict` leave them out."""

    _html: Callable[[], str] | None = None

    def _displaying(self, html: Callable[[], str]) -> Self:
        object.__setattr__(self, "_html", html)
        return self

    def _repr_html_(self) -> str | None:
        return self._html() if self._html else None


class _Worded:
    """Keeps the message behind its text, for the web page to word in its own language. That is no field."""

    _source: Message | None = None


_Record = TypeVar("_Record", bound=_Worded)


def with_source(record: _Record, source: Message) -> _Record:
    object.__setattr__(record, "_source", source)
    return record


def source_of(record: _Worded) -> Message | None:
    return record._source


@dataclass(frozen=True, kw_only=True)
class Notice(_Worded):
    """A warning or an error. `where` is a cell, such as `Sheet1!C4`, or a file's name."""

    where: str
    message: str


@dataclass(frozen=True, kw_only=True)
class Answer:
    """One answer. `value` is unrounded and in `unit`; it is None for an answer in letters.

    `formula` is in the givens alone; it is None where there is no closed form short enough to print.

    A vector or a complex number has `components` in place of a `value`: x, y and z, or the real and the
    imaginary part.
    """

    symbol: str
    value: float | None
    unit: str
    formula: str | None
    part: str | None = None
    components: tuple[float, ...] | None = None
    is_complex: bool = False


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """The answer to a `Verify` row. `holds` is None if a side of the `condition` has no value."""

    where: str
    condition: str
    holds: bool | None
    part: str | None = None


@dataclass(frozen=True, kw_only=True)
class ProblemResult(_Displayed):
    id: str
    answers: tuple[Answer, ...] = ()
    warnings: tuple[Notice, ...] = ()
    errors: tuple[Notice, ...] = ()
    verdicts: tuple[Verdict, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Result(_Displayed):
    """The solved problems. `errors` and `warnings` are about the workbook or the output as a whole."""

    problems: tuple[ProblemResult, ...] = ()
    errors: tuple[Notice, ...] = ()
    warnings: tuple[Notice, ...] = ()
    files: tuple[Path, ...] = ()
    language: str = "en"
    digits: int = 4

    @property
    def ok(self) -> bool:
        return not self.errors and not any(problem.errors for problem in self.problems)

    def to_dict(self) -> dict[str, Any]:
        """What `reportgen solve --json` prints."""
        problems = [asdict(problem, dict_factory=_with_lists) for problem in self.problems]
        return {"format": JSON_FORMAT, "errors": list(map(asdict, self.errors)), "problems": problems}


def _with_lists(fields: list[tuple[str, Any]]) -> dict[str, Any]:
    return {name: list(value) if isinstance(value, tuple) else value for name, value in fields}


@dataclass(frozen=True, kw_only=True)
class Report:
    """What `export` returns, and what the other results share."""

    errors: tuple[Notice, ...] = ()
    warnings: tuple[Notice, ...] = ()
    files: tuple[Path, ...] = ()
    language: str = "en"
    doubts: tuple[Notice, ...] = ()  # the last of the warnings: another reading gives other answers

    @property
    def ok(self) -> bool:
        return not self.errors


@dataclass(frozen=True, kw_only=True)
class AffectedStudent:
    """A student who is `new` in the set, needs a new `sheet`, or keeps it with other `answers`."""

    id: str
    name: str
    change: Literal["new", "sheet", "answers"]


@dataclass(frozen=True, kw_only=True)
class ClassResult(Report):
    """A class set. `students` has the ids of all in it, and `written` of those that this run wrote."""

    students: tuple[str, ...] = ()
    written: tuple[str, ...] = ()
    affected: tuple[AffectedStudent, ...] = ()


@dataclass(frozen=True, kw_only=True)
class StudentMarks:
    """One student's marks. `points` is None if no sheet of this student could be counted."""

    id: str
    name: str
    points: float | None
    maximum: float


@dataclass(frozen=True, kw_only=True)
class MarkItem(_Worded):
    """An answer, or a matter for review, which `settle` knows by its `id`.

    One about a whole sheet has no `symbol`, and has the student's total as its `points`. One about a file
    that could not be marked has no `student` either.
    """

    id: str
    where: str
    message: str
    student: str = ""
    name: str = ""
    problem: str = ""
    symbol: str = ""
    typed: str | float = ""
    expected: str | float | None = None
    unit: str = ""
    points: float | None = None
    maximum: float | None = None
    comment: str = ""


@dataclass(frozen=True, kw_only=True)
class MarkResult(Report):
    """The marks. `review` lists what a person must look at; `items` are the same, in full."""

    students: tuple[StudentMarks, ...] = ()
    review: tuple[Notice, ...] = ()
    items: tuple[MarkItem, ...] = ()
    answers: tuple[MarkItem, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Rejected(_Worded):
    where: str
    reason: str
    draws: int


@dataclass(frozen=True, kw_only=True)
class AnswerSpread:
    symbol: str
    unit: str
    lowest: float
    median: float
    highest: float
    part: str | None = None


@dataclass(frozen=True, kw_only=True)
class RangeCheck:
    """How many `variants` the ranges give: exact if all `combinations` were `tried`, or an estimate."""

    id: str
    combinations: int
    tried: int
    variants: int
    rejected: tuple[Rejected, ...]
    answers: tuple[AnswerSpread, ...]


@dataclass(frozen=True, kw_only=True)
class CheckResult(Report):
    problems: tuple[RangeCheck, ...] = ()


def notices(faults: Iterable[Fault], language: str) -> tuple[Notice, ...]:
    """The faults in words, each once."""
    from reportgen.wording.lookup import wording  # not needed for --help

    words = wording(language)
    found = (
        with_source(Notice(where=str(f.where), message=words.plain(f.message)), f.message) for f in faults
    )
    return tuple(dict.fromkeys(found))
