"""Sorts a workbook's rows into settings and problems."""

from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from reportgen.faults import Fault, Findings, InputError, Message, Where, did_you_mean, say
from reportgen.model.problem import Settings, TypedProblem, Workbook
from reportgen.read import limits
from reportgen.read.files import read_sheets
from reportgen.read.grid import Row, Sheet
from reportgen.read.keywords import NOTICES, SETTINGS, Keywords, is_left_alone, is_roster
from reportgen.read.layout import is_header, keyword_of, problem_number, table_of
from reportgen.read.parts import Rows, read_with_parts
from reportgen.read.problem_rows import ProblemReader
from reportgen.read.settings import read_settings
from reportgen.wording.lookup import wording

_MAX_FAULTS = 50  # of one sheet's layout: past that, it is no table of ours
_NEVER_SYMBOLS = ("Problem", "Text", "Given", "Find", "Equation", "Require", "Note", "Figure")


@dataclass
class _Draft:
    sheet: Sheet
    head: Row
    rows: list[tuple[str, Row]] = field(default_factory=list)
    findings: Findings = field(default_factory=Findings)

    @property
    def is_only_a_heading(self) -> bool:
        return not self.rows and not self.findings.errors and self.head["B"].is_empty


def workbook_at(path: Path, language: str | None, keywords: Keywords) -> Workbook:
    """Read the workbook. `language` changes the output only, not how numbers are read."""
    whole_file = Where(path.name)
    try:
        sheets = read_sheets(path, keywords)
    except InputError as error:
        return Workbook(Settings(language=language or "en"), errors=(error.fault(whole_file),))
    findings = Findings()
    setting_rows: list[tuple[str, Row]] = []
    drafts = [
        draft
        for sheet in sheets
        if not is_roster(sheet.name) and not is_left_alone(sheet.name)
        for draft in _Sorter(sheet, keywords, setting_rows, findings).sort()
    ]
    settings = read_settings(setting_rows, language, findings)
    if len(drafts) > limits.PROBLEMS:
        findings.error(drafts[limits.PROBLEMS].head.where, "limit.problems", limit=limits.PROBLEMS)
        drafts = []
    decimal_comma = wording(settings.language).style.decimal_mark == ","
    problems = _read_problems(drafts, keywords, path.parent, decimal_comma)
    if not problems and not findings.errors:
        findings.error(whole_file, "file.no_problems")
    return Workbook(
        replace(settings, language=language or settings.language), problems, tuple(findings.errors)
    )


def _read_problems(
    drafts: list[_Draft], keywords: Keywords, folder: Path, decimal_comma: bool
) -> tuple[TypedProblem, ...]:
    """The problems of the drafts, with their parts. Reports an id that is used twice."""

    def read(sheet: Sheet, head: Row, default_id: str, rows: Rows, findings: Findings) -> TypedProblem:
        return ProblemReader(sheet, keywords, folder, decimal_comma, findings).read(head, default_id, rows)

    problems: list[TypedProblem] = []
    first_use: dict[str, Where] = {}
    for number, draft in enumerate(drafts, 1):
        head, default_id = draft.head, str(number)
        if typed_id := problem_number(head["A"]):
            default_id = typed_id
            if head["C"].is_empty:
                head = Row(head.where, {3: head["B"]})
        problem = read_with_parts(draft.rows, partial(read, draft.sheet, head, default_id), draft.findings)
        if (first := first_use.setdefault(problem.id, problem.where)) != problem.where:
            twice = Fault(problem.where.at(2), say("row.same_id", id=problem.id, first=str(first)))
            problem = replace(problem, errors=(twice, *problem.errors))
        problems.append(problem)
    return tuple(problems)


class _Sorter:
    def __init__(
        self, sheet: Sheet, keywords: Keywords, setting_rows: list[tuple[str, Row]], findings: Findings
    ) -> None:
        self.sheet = sheet
        self.keywords = keywords
        self.setting_rows = setting_rows
        self.findings = findings
        self.drafts: list[_Draft] = []
        self.name: str | None = None  # the keyword that an empty column A repeats
        self.has_begun = False  # above the first keyword, any title may stand
        self.faults = 0

    def sort(self) -> list[_Draft]:
        """The sheet's rows grouped by problem. A sheet without keywords has none."""
        rows = table_of(self.sheet, self.keywords)
        if not any(keyword_of(row["A"], self.keywords) for row in rows):
            return []
        for row in rows:
            if self.faults < _MAX_FAULTS:
                self.take(row)
        self.drop_heading()
        if self.faults >= _MAX_FAULTS:
            self.findings.error(Where(self.sheet.name), "row.gave_up", limit=_MAX_FAULTS)
        return self.drafts

    def fault(self, where: Where, key: str, **values: object) -> None:
        self.faults += 1
        (self.drafts[-1].findings if self.drafts else self.findings).error(where, key, **values)

    def drop_heading(self) -> None:
        if self.drafts and self.drafts[-1].is_only_a_heading:
            self.drafts.pop()

    def take(self, row: Row) -> None:
        """Files one row under its keyword, or under the one above if its column A is empty."""
        names_columns = is_header(row)
        name = keyword_of(row["A"], self.keywords, in_problem=bool(self.drafts) and not names_columns)
        if not names_columns and (notice := keyword_of(row["A"], self.keywords, in_problem=True)) in NOTICES:
            name = notice
        if names_columns:
            self.name = self.name if name in (None, "Problem", *SETTINGS) else name
        elif name is None and self.is_misplaced(row):
            self.name = None
        elif name is None and not row["A"].is_empty:
            self.name = None
            self.unknown_keyword(row)
        else:
            self.name = name or self.name
            if self.name and max(row.cells) > 0:
                self.file_under(self.name, row)

    def unknown_keyword(self, row: Row) -> None:
        typed = str(row["A"].content or row["A"].formula)[:80]
        is_setting_like = not row["B"].is_empty and len(typed.split()) == 1
        if self.has_begun:
            self.fault(row.where, "row.keyword", text=typed, hint=self.nearest(typed, 0.7))
        elif is_setting_like and (hint := self.nearest(typed, 0.8)):
            self.fault(row.where, "row.keyword", text=typed, hint=hint)

    def is_misplaced(self, row: Row) -> bool:
        """Whether a keyword stands beside its column. Reports it, as its row would be misread."""
        at = min(row.cells)
        name = keyword_of(first := row.cells[at], self.keywords)
        may_be_symbol = at == 2 and self.name in ("Given", "Find") and name not in _NEVER_SYMBOLS
        is_title = not self.has_begun and len(row.cells) == 1
        if name is None or may_be_symbol or is_title:
            return False
        self.fault(first.where, "row.indented", text=str(first.content), cell=str(row.where))
        return True

    def file_under(self, name: str, row: Row) -> None:
        """Starts a problem with the row, or adds it to the settings or to the current problem."""
        self.has_begun = self.has_begun or name not in NOTICES
        if name in SETTINGS or name == "Problem":
            self.drop_heading()
        if name == "Problem":
            self.drafts.append(_Draft(self.sheet, row))
        elif name in SETTINGS and self.drafts:
            self.fault(row.where, "setting.late", name=name)
        elif name in SETTINGS:
            self.setting_rows.append((name, row))
        elif self.drafts:
            self.drafts[-1].rows.append((name, row))
        else:
            self.fault(row.where, "row.before_problem", name=name)
            self.name, self.has_begun = None, False

    def nearest(self, typed: str, cutoff: float) -> Message | str:
        known = self.keywords.spellings_for(in_problem=bool(self.drafts))
        return did_you_mean(typed.rstrip(": ").capitalize(), known, cutoff)
