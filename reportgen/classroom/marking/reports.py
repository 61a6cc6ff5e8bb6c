"""What marking leaves on disk: marks.xlsx, marks.csv, and the marked copies."""

import csv
import io
import zipfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from xlsxwriter.utility import xl_range

from reportgen.classroom.marking.lms_names import feedback_name
from reportgen.classroom.marking.marker import Marking
from reportgen.classroom.marking.scoring import Mark
from reportgen.classroom.sheets import FILLS, HEADER, MarkedCell, answer_sheet, class_book, shortened
from reportgen.classroom.storage import store, store_unsealed, sweep
from reportgen.faults import Findings
from reportgen.report.excel.workbook import Book
from reportgen.wording.lookup import Wording, wording


def write_reports(marking: Marking, private: Path, findings: Findings) -> list[Path]:
    sweep(private)
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as feedback:
        for name, content in _marked_copies(marking):
            store(private / "feedback" / name, content, findings)
            feedback.writestr(zipfile.ZipInfo(name), content)
    outputs = [
        (store, "marks.xlsx", marks_workbook(marking)),
        (store_unsealed, "marks.csv", marks_csv(marking)),
        (store_unsealed, "feedback.zip", archive.getvalue()),
    ]
    return [private / name for write, name, content in outputs if write(private / name, content, findings)]


def _comment(mark: Mark, words: Wording) -> str:
    verdict = words[f"mark.{mark.status}"]
    return f"{verdict} {words.plain(mark.note)}" if mark.note else verdict


def _marked_copies(marking: Marking) -> Iterator[tuple[str, bytes]]:
    words = wording(marking.key.settings.language)
    taken: set[str] = set()
    for marked in marking.copies:
        cells = [
            [MarkedCell(m.response.typed, m.status, m.points, _comment(m, words)) for m in marks]
            for marks in marked.marks
        ]
        name = feedback_name(marked.trail, marked.issue.file, taken)
        yield name, answer_sheet(marking.key, marked.issue, marked.numbers, cells)


def _inert(text: str) -> str:
    """A spreadsheet would run a field that starts like a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def marks_csv(marking: Marking) -> bytes:
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow(["id", "name", "points", "max"])
    for issue in marking.key.students:
        marked = marking.counted.get(issue.id)
        points = f"{marked.points:.10g}" if marked else ""
        writer.writerow([_inert(issue.id), _inert(issue.name), points, f"{marking.key.maximum:.10g}"])
    return output.getvalue().encode("utf-8-sig")  # without the mark, Excel garbles accents


def marks_workbook(marking: Marking) -> bytes:
    book = class_book(marking.key.settings.title)
    for write in (_marks, _review, _questions, _answers):
        write(book, marking, wording(marking.key.settings.language))
    return book.content()


def _table(book: Book, name: str, columns: dict[str, float], words: Wording) -> Any:
    sheet = book.sheet(words[f"marks.{name}"], list(columns.values()))
    book.put(sheet, 0, 0, [words[f"marks.{column}"] for column in columns], **HEADER)
    sheet.set_row(0, 32)
    sheet.freeze_panes(1, 0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    return sheet


def _marks(book: Book, marking: Marking, words: Wording) -> None:
    key = marking.key
    sheet = _table(book, "marks", {"id": 12, "name": 26, "points": 8, "max": 8, "to_review": 11}, words)
    titles = [f"{problem}\n{question.symbol}" for problem, question in key.questions]
    book.put(sheet, 0, 5, titles, **HEADER)
    width = max(9, *(len(problem.id) + 2 for problem in key.problems))
    sheet.set_column(5, 4 + len(titles), min(20, width))
    sheet.freeze_panes(1, 2)
    entries = Counter(entry.student.id for entry in marking.review if entry.student)
    for row, issue in enumerate(key.students, 1):
        marked = marking.counted.get(issue.id)
        book.put(sheet, row, 0, [issue.id, issue.name], num_format="@")
        book.put(sheet, row, 3, [key.maximum])
        if entries[issue.id]:
            book.put(sheet, row, 4, [entries[issue.id]], bg_color=FILLS["review"])
        if marked:
            # A formula, so that a mark changed after review carries over to the total.
            total = f"=SUM({xl_range(row, 5, row, 4 + len(titles))})"
            sheet.write_formula(row, 2, total, book.style({"bold": True, "align": "left"}), marked.points)
            for column, mark in enumerate(marked.flat, 5):
                book.put(sheet, row, column, [mark.points], bg_color=FILLS[mark.status])


def _review(book: Book, marking: Marking, words: Wording) -> None:
    sheet = _table(book, "review", {"id": 12, "name": 26, "file": 40, "matter": 100}, words)
    for row, entry in enumerate(marking.review, 1):
        student, where = entry.student, str(entry.fault.where)
        texts = ["", "", where]
        if student:
            texts = [student.id, student.name, "" if where == student.id else where]
        book.put(sheet, row, 0, [*texts, words.plain(entry.fault.message)], text_wrap=True, valign="top")


def _questions(book: Book, marking: Marking, words: Wording) -> None:
    columns = {"problem": 14, "symbol": 12, "success": 11, "credited": 14} | dict.fromkeys(FILLS, 11)
    sheet = _table(book, "questions", {**columns, "slip": 70}, words)
    by_student = [marked.flat for marked in marking.counted.values()]
    for row, (problem, question) in enumerate(marking.key.questions, 1):
        marks = [flat[row - 1] for flat in by_student]
        counts = Counter[str](mark.status for mark in marks)
        slips = Counter(words.plain(mark.note) for mark in marks if mark.note and mark.status == "wrong")
        book.put(sheet, row, 0, [problem, question.symbol])
        if marks:
            shares = [counts["right"] / len(marks), (counts["right"] + counts["follows"]) / len(marks)]
            book.put(sheet, row, 2, shares, num_format="0%", bold=True)
        commonest = [f"{number} × {text}" for text, number in slips.most_common(1)]
        book.put(sheet, row, 4, [*(counts[status] for status in FILLS), *commonest])


def _answers(book: Book, marking: Marking, words: Wording) -> None:
    columns = {"id": 12, "name": 26, "problem": 14, "symbol": 12, "typed": 16, "expected": 14, "unit": 10}
    sheet = _table(book, "answers", {**columns, "points": 8, "comment": 80}, words)
    row = 0
    for marked in marking.counted.values():
        for (problem, question), mark in zip(marking.key.questions, marked.flat, strict=True):
            row += 1
            verdict = [shortened(mark.expected), question.unit, mark.points, _comment(mark, words)]
            book.put(sheet, row, 0, [marked.issue.id, marked.issue.name, problem, question.symbol])
            book.put(sheet, row, 4, [mark.response.typed], bg_color=FILLS[mark.status])
            book.put(sheet, row, 5, verdict)
    sheet.autofilter(0, 0, row, 8)
