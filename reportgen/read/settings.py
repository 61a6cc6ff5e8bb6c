"""The rows that hold for the whole workbook."""

import datetime
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from reportgen.faults import Findings, refuse
from reportgen.model.problem import Settings
from reportgen.read import limits
from reportgen.read.cells.values import read_tolerance, tidy_digits
from reportgen.read.grid import Cell, Row
from reportgen.read.keywords import NOTICES, folded
from reportgen.wording.lookup import wording

MAX_DIGITS = 12
_SERIAL_DATES = range(36_526, 73_051)  # the years 2000 to 2099, in a cell that has lost its format
_LANGUAGES = {
    spelling: code
    for code, spellings in {
        "en": "en en-us en-gb english anglicky anglictina",
        "cs": "cs cs-cz cz czech cesky cestina",
        "sk": "sk sk-sk slovak slovensky slovencina",
    }.items()
    for spelling in spellings.split()
}


def read_settings(rows: Iterable[tuple[str, Row]], language: str | None, findings: Findings) -> Settings:
    """The workbook's settings. `language`, if given, is the one that a date is written in."""
    settings = Settings()
    first: dict[str, Cell] = {}
    for name, row in sorted(rows, key=lambda entry: entry[0] != "Language"):
        cell = row["B"]
        if cell.is_empty:
            continue
        with findings.at(cell.where):
            value = _read(name, cell, language or settings.language, settings.language != "en")
            if name in NOTICES:  # each row is a line of it
                value = f"{getattr(settings, name.lower())}\n{value}".strip()
            elif name in first and value != getattr(settings, name.lower()):
                raise refuse("setting.twice", name=name, first=str(first[name].where))
            first[name] = cell
            settings = replace(settings, **{name.lower(): value})
    return settings


def _read(name: str, cell: Cell, language: str, decimal_comma: bool) -> Any:
    """The value of the setting of this name."""
    if name == "Due" and isinstance(moment := cell.content, datetime.datetime):
        moment += datetime.timedelta(milliseconds=500)  # a spreadsheet's 12:00 may be a hair short of it
        clock = f", {moment.hour}:{moment.minute:02}" if moment.hour or moment.minute else ""
        return wording(language).date(moment) + clock
    if name in NOTICES and isinstance(hour := cell.content, datetime.time):
        return f"{hour.hour}:{hour.minute:02}"
    if name in ("Date", *NOTICES) and isinstance(day := cell.content, datetime.date):
        return wording(language).date(day)
    if name in ("Date", "Due") and isinstance(serial := cell.content, float) and int(serial) in _SERIAL_DATES:
        return wording(language).date(datetime.date(1899, 12, 30) + datetime.timedelta(serial))
    text = cell.words()
    if len(text) > limits.PARAGRAPH:
        raise refuse("limit.paragraph", limit=limits.PARAGRAPH)
    match name:
        case "Language":
            return _one_of(name, text, _LANGUAGES)
        case "Paper":
            return _one_of(name, text, {"a4": "A4", "letter": "Letter", "us letter": "Letter"})
        case "Digits":
            if text not in map(str, range(1, MAX_DIGITS + 1)):
                raise refuse("setting.digits", limit=MAX_DIGITS)
            return int(text)
        case "Tolerance":
            return read_tolerance(tidy_digits(text, decimal_comma))
    return text


def _one_of(name: str, text: str, options: dict[str, str]) -> str:
    if folded(text) not in options:
        raise refuse(
            "setting.choice", name=name, text=text, options=", ".join(dict.fromkeys(options.values()))
        )
    return options[folded(text)]
