"""Worked solutions of engineering homework, derived from an Excel workbook.

The names in `__all__` are the public API. Everything in the subpackages may change.
"""

from reportgen.api import build, solve
from reportgen.results import Answer, Notice, ProblemResult, Result
from reportgen.starter_api import new

__version__ = "0.1.0"
__all__ = ["Answer", "Notice", "ProblemResult", "Result", "build", "new", "solve"]
