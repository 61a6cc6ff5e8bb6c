"""Worked solutions of engineering homework, derived from an Excel workbook.

The names in `__all__` are the public API. Everything in the subpackages may change.
"""

from reportgen.api import build, solve
from reportgen.class_api import (
    AnswerSpread,
    CheckResult,
    ClassResult,
    MarkResult,
    RangeCheck,
    Rejected,
    Report,
    StudentMarks,
    check,
    export,
    mark,
    variants,
)
from reportgen.results import Answer, Notice, ProblemResult, Result
from reportgen.starter_api import new

__version__ = "0.1.0"
__all__ = [
    "Answer",
    "AnswerSpread",
    "CheckResult",
    "ClassResult",
    "MarkResult",
    "Notice",
    "ProblemResult",
    "RangeCheck",
    "Rejected",
    "Report",
    "Result",
    "StudentMarks",
    "build",
    "check",
    "export",
    "mark",
    "new",
    "solve",
    "variants",
]
