"""The public functions and their results. They import the stages only when called, so `--help` is quick."""

from reportgen.api.classes import MOST_STUDENTS, MOST_VERSIONS, check, export, variants
from reportgen.api.linking import link
from reportgen.api.marking import mark, marks, settle
from reportgen.api.options import TIME_LIMIT, Engine, Format, Language, Lms, started_deriver
from reportgen.api.solutions import build, solve
from reportgen.api.workbooks import new

__all__ = [
    "MOST_STUDENTS",
    "MOST_VERSIONS",
    "TIME_LIMIT",
    "Engine",
    "Format",
    "Language",
    "Lms",
    "build",
    "check",
    "export",
    "link",
    "mark",
    "marks",
    "new",
    "settle",
    "solve",
    "started_deriver",
    "variants",
]
