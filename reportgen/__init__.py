"""Worked solutions of engineering homework, derived from an Excel workbook.

The names in `__all__` are the public API. Everything in the subpackages may change.
"""

from reportgen.api import build, solve
from reportgen.results import Answer, Notice, ProblemResult, Result

__all__ = ["Answer", "Notice", "ProblemResult", "Result", "build", "solve"]
