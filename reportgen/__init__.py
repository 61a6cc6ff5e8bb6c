"""Worked solutions of engineering homework, derived from an Excel workbook.

The names in `__all__` are the public API. Everything in the subpackages may change.
"""

from reportgen.api import build, check, export, link, mark, marks, new, settle, solve, variants
from reportgen.api.results import (
    AffectedStudent,
    Answer,
    AnswerSpread,
    CheckResult,
    ClassResult,
    MarkItem,
    MarkResult,
    Notice,
    ProblemResult,
    RangeCheck,
    Rejected,
    Report,
    Result,
    StudentMarks,
    Verdict,
)
from reportgen.version import __version__ as __version__

__all__ = [
    "AffectedStudent",
    "Answer",
    "AnswerSpread",
    "CheckResult",
    "ClassResult",
    "MarkItem",
    "MarkResult",
    "Notice",
    "ProblemResult",
    "RangeCheck",
    "Rejected",
    "Report",
    "Result",
    "StudentMarks",
    "Verdict",
    "build",
    "check",
    "export",
    "link",
    "mark",
    "marks",
    "new",
    "settle",
    "solve",
    "variants",
]
