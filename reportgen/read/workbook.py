"""Sorts a workbook's rows into settings and problems."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from reportgen.faults import Fault, Findings, InputError, Where, did_you_mean, say
from reportgen.model.problem import Problem, Settings, Workbook
from reportgen.read.files import read_sheets
from reportgen.read.grid import Row, Sheet
from reportgen.read.keywords import PROBLEM_ROWS, SETTINGS, folded, keyword
from reportgen.read.problem_rows import ProblemReader
from reportgen.read.settings import read_settings
from reportgen.wording.catalogue import catalogue

_ROSTERS = ("students", "studenti")


@dataclass
class _Draft:
    sheet: Sheet
    head: Row
    rows: list[tuple[str, Row]] = field(default_factory=list)
    findings: Findings = field(default_factory=Findings)


def read_workbook(path: Path, language: str | None = None) -> Workbook:
    """`language` changes the output only. Numbers are read as the workbook's own language has them."""
    whole_file = Where(path.name)
    try:
        sheets = read_sheets(path)
    except InputError as error:
        return Workbook(Settings(language=language or "en"), errors=(error.fault(whole_file),))
    findings = Findings()
    setting_rows: list[tuple[str, Row]] = []
    drafts = [draft for sheet in sheets for draft in _sort_rows(sheet, setting_rows, findings)]
    settings = read_settings(setting_rows, language, findings)
    decimal_comma = catalogue(settings.language).style.decimal_mark == ","
    problems: list[Problem] = []
    first_use: dict[str, Where] = {}
    for number, draft in enumerate(drafts, 1):
        reader = ProblemReader(draft.sheet, path.parent, decimal_comma, draft.findings)
        problem = reader.read(draft.head, str(number), draft.rows)
        if (first := first_use.setdefault(problem.id, problem.where)) != problem.where:
            twice = Fault(problem.where.at(2), say("row.same_id", id=problem.id, first=str(first)))
            problem = replace(problem, errors=(twice, *problem.errors))
        problems.append(problem)
    if not problems and not findings.errors:
        findings.error(whole_file, "file.no_problems")
    return Workbook(
        replace(settings, language=language or settings.language), tuple(problems), tuple(findings.errors)
    )


def _first_cell(row: Row) -> str:
    return "" if row["A"].is_empty else str(row["A"].content or row["A"].formula)


def _is_comment(row: Row) -> bool:
    first = row.cells[min(row.cells)]
    return first.formula is None and str(first.content).startswith("#")


def _sort_rows(sheet: Sheet, setting_rows: list[tuple[str, Row]], findings: Findings) -> list[_Draft]:
    rows = [row for row in sheet.rows if not _is_comment(row)]
    if folded(sheet.name) in _ROSTERS:
        return []
    drafts: list[_Draft] = []
    name, started = None, False
    for row in rows:
        if typed := _first_cell(row):
            name = keyword(typed)
        started = started or name is not None
        faults = drafts[-1].findings if drafts else findings
        if name is None:
            if typed and started:
                faults.error(
                    row.where, "row.keyword", text=typed, hint=did_you_mean(typed, SETTINGS | PROBLEM_ROWS)
                )
        elif name in SETTINGS:
            if drafts:
                faults.error(row.where, "setting.late", name=name)
            else:
                setting_rows.append((name, row))
        elif name == "Problem":
            drafts.append(_Draft(sheet, row))
        elif drafts:
            drafts[-1].rows.append((name, row))
        else:
            findings.error(row.where, "row.before_problem", name=name)
            name = None
            started = False
    return drafts
