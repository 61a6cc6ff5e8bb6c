"""What `solve` and `build` return."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

JSON_FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class Notice:
    """A warning or an error. `where` is a cell, such as `Sheet1!C4`, or a file's name."""

    where: str
    message: str


@dataclass(frozen=True, kw_only=True)
class Answer:
    """`value` is unrounded and in `unit`; it is None for an answer in letters.

    `formula` is in the givens alone; it is None where there is no closed form short enough to print.
    """

    symbol: str
    value: float | None
    unit: str
    formula: str | None


@dataclass(frozen=True, kw_only=True)
class ProblemResult:
    id: str
    answers: tuple[Answer, ...] = ()
    warnings: tuple[Notice, ...] = ()
    errors: tuple[Notice, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Result:
    """`errors` and `warnings` are about the workbook or the output as a whole."""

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
        problems = [
            {
                key: list(value) if isinstance(value, tuple) else value
                for key, value in asdict(problem).items()
            }
            for problem in self.problems
        ]
        return {
            "format": JSON_FORMAT,
            "errors": [asdict(error) for error in self.errors],
            "problems": problems,
        }
