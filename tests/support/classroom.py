"""A small class, and its students filling in their answer sheets."""

import json

import openpyxl

from reportgen import api
from tests.support.books import write_book

HOIST = """
Problem | hoist | Two masses
Text | Masses of {m_1} and {m_2} hang from a pulley.
Given | m_1 | 3..9 step 0.5 | kg
| m_2 | 1..5 step 0.25 | kg
| t | 0.8; 1.2; 1.5 | s
| g | 9.81 | m/s^2
Find | a | | m/s^2 | acceleration | 2
| T | | N
| v | | m/s
Equation | m_1*g - T = m_1*a
| T - m_2*g = m_2*a
| v = a*t
Require | m_1 > m_2
"""


def hoist(m_1, m_2, t, g):
    a = g * (m_1 - m_2) / (m_1 + m_2)
    return {"a": a, "T": 2 * g * m_1 * m_2 / (m_1 + m_2), "v": a * t}


def roster(*ids):

    return "ID | Name\n" + "\n".join(f"{student} | Student {student}" for student in ids)


def issue(folder, text, ids=None, seed="Seed | fixed\n", **options):
    book = write_book(
        folder / "book.xlsx", seed + text.strip(), **({"Students": roster(*ids)} if ids else {})
    )
    return api.variants(book, folder / "set", **{"jobs": 1, **options})


def read_key(folder):
    return json.loads((folder / "set/private/key.json").read_text(encoding="utf-8"))


def numbers(folder, kind="given", problem=0):
    """For each student, the values by symbol."""
    return {
        student["id"]: {entry["symbol"]: entry["value"] for entry in student["problems"][problem][kind]}
        for student in read_key(folder)["students"]
    }


def fill(source, target, cells):
    """`cells` maps a symbol, or the label of a heading row, to what is typed beside it."""
    book = openpyxl.load_workbook(source)
    for row in book.active.iter_rows():
        if row[0].value in cells:
            row[1].value = cells[row[0].value]
        elif (typed := cells.get(row[1].value)) is not None:
            row[2].value, row[3].value = typed if isinstance(typed, tuple) else (typed, row[3].value)
    target.parent.mkdir(parents=True, exist_ok=True)
    book.save(target)
    return target


def table(path, sheet):
    head, *rows = openpyxl.load_workbook(path, data_only=True)[sheet].iter_rows(values_only=True)
    return [dict(zip(head, row, strict=True)) for row in rows]


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def messages(notices):
    return " ".join(f"{notice.where}: {notice.message}" for notice in notices)
