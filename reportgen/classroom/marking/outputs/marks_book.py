"""marks.xlsx: the points, the list for review, each question's success, and every answer."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from xlsxwriter.utility import xl_range

from reportgen.classroom.marking.current_marks import Marking, Standing
from reportgen.classroom.marking.edits import SHOWN_SHEET
from reportgen.classroom.marking.ledger import Scored
from reportgen.classroom.marking.outputs.long_tables import LONGEST_CELL, CellFormula, LongTables, Row, Value
from reportgen.classroom.marking.packed import in_words
from reportgen.classroom.sheets import FILLS, INPUT, class_book

_CELL = {"valign": "top", "text_wrap": True, "bottom": 1, "bottom_color": "#dddddd"}
_STYLES: Mapping[str, Mapping[str, object]] = {
    "plain": _CELL,
    "text": _CELL | {"num_format": "@"},
    "total": _CELL | {"bold": True},
    "share": _CELL | {"bold": True, "num_format": "0%"},
    "own": _CELL | {"bg_color": INPUT},
    "own_text": _CELL | {"bg_color": INPUT, "num_format": "@"},
    **{status: _CELL | {"bg_color": fill} for status, fill in FILLS.items()},
}
_FIRST_QUESTION = 5  # its column on the sheet of marks

# The columns of each sheet: the wording key of the heading, and the width.
_STUDENT = {"marks.id": 12, "marks.name": 26}
_BEFORE_QUESTIONS = _STUDENT | {"marks.points": 8, "marks.max": 8, "marks.to_review": 12}
_OWN_COMMENT = {"marks.own_comment": 30}
_REVIEW = _STUDENT | {
    "marks.file": 30,
    "marks.matter": 70,
    "marks.own_points": 9,
    **_OWN_COMMENT,
    "marks.item": 20,
}
_QUESTIONS = {
    "marks.problem": 18,
    "marks.symbol": 12,
    "marks.success": 12,
    "marks.credited": 15,
    **dict.fromkeys(("marks.right", "marks.follows", "marks.wrong", "marks.blank", "marks.review"), 11),
    "marks.slip": 60,
}
_ANSWERS = {
    **_STUDENT,
    "marks.problem": 18,
    "marks.symbol": 10,
    "marks.typed": 18,
    "marks.expected": 14,
    "marks.unit": 10,
    "marks.points": 8,
    "marks.comment": 55,
    **_OWN_COMMENT,
}


def marks_workbook(marking: Marking) -> bytes:
    return _Writer(marking).content()


class _Writer:
    def __init__(self, marking: Marking) -> None:
        self.marking = marking
        self.words = marking.words
        self.students = list(marking.students.values())
        self.tables = LongTables(class_book(marking.key.settings.title), _STYLES)
        # A sheet from before a reissue may have questions that are no longer asked.
        self.scores: dict[tuple[str, str], list[Scored]] = defaultdict(list)
        self.scores |= {(problem, question.label): [] for problem, question in marking.key.questions}
        for student in self.students:
            for scored in student.sheet.answers if student.sheet else ():
                self.scores[scored.problem, scored.symbol].append(scored)

    def content(self) -> bytes:
        """The bytes of marks.xlsx, with all its sheets."""
        questions = [
            (f"{p}\n{symbol}", min(20, max(9, len(p) + 3, len(symbol) + 3))) for p, symbol in self.scores
        ]
        columns = self._headed(_BEFORE_QUESTIONS) + questions + self._headed(_OWN_COMMENT)
        self._add("marks.marks", columns, self._marks()).freeze_panes(1, 2)
        self._add("marks.review", self._headed(_REVIEW), self._review())
        self._add("marks.questions", self._headed(_QUESTIONS), self._questions())
        self.tables.add(
            SHOWN_SHEET, [(self.marking.ledger.edition, 0)] + [("", 0)] * 99, self._shown()
        ).hide()
        answers = self._add("marks.answers", self._headed(_ANSWERS), self._answers())
        answers.autofilter(0, 0, sum(len(s.answers) for s in self.students if s.points is not None), 9)
        return self.tables.content()

    def _headed(self, widths: Mapping[str, float]) -> list[tuple[str, float]]:
        return [(self.words[key], width) for key, width in widths.items()]

    def _add(self, key: str, columns: list[tuple[str, float]], rows: Iterator[Row]) -> Any:
        """Adds a sheet with this table, set up for printing, and returns it."""
        sheet = self.tables.add(self.words[key], columns, rows)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.set_landscape()
        sheet.set_paper(1 if self.marking.key.settings.paper == "Letter" else 9)
        sheet.fit_to_pages(1 + len(columns) // 24, 0)
        sheet.ignore_errors({"number_stored_as_text": "A1:E1048576"})
        return sheet

    def _marks(self) -> Iterator[Row]:
        """A row for each student, with the total and the points of each question."""
        entries = Counter(entry.student.issue.id for entry in self.marking.review if entry.student)
        for row, student in enumerate(self.students, 1):
            total: Value = student.points
            if student.points is not None and not student.is_fixed:
                # A formula, so that a changed mark shows in the total at once.
                cells = xl_range(row, _FIRST_QUESTION, row, _FIRST_QUESTION + len(self.scores) - 1)
                total = CellFormula(f"SUM({cells})", student.points)
            points = {
                (answer.scored.problem, answer.scored.symbol): (answer.points, answer.status)
                for answer in student.answers
                if student.points is not None
            }
            open_entries = entries[student.issue.id]
            yield [
                *_who(student),
                (total, "total"),
                (student.maximum, "plain"),
                (open_entries, "review") if open_entries else (None, "plain"),
                *(points.get(question, (None, "plain")) for question in self.scores),
                (student.comment, "own_text"),
            ]

    def _review(self) -> Iterator[Row]:
        """A row for each entry to review, with empty cells for the lecturer's decision."""
        for entry in self.marking.review:
            student = entry.student
            yield [
                *(_who(student) if student else [("", "text")] * 2),
                ("" if student and entry.where == student.issue.id else entry.where, "plain"),
                (self.words.plain(entry.message), "plain"),
                (None, "own"),
                (None, "own_text"),
                (entry.item, "text"),
            ]

    def _questions(self) -> Iterator[Row]:
        """A row for each question, with how the class did and its commonest mistake."""
        for (problem, symbol), scores in self.scores.items():
            counts = Counter(scored.status for scored in scores)
            slips = Counter(scored.note for scored in scores if scored.note and scored.status == "wrong")
            credited = (counts["right"], counts["right"] + counts["follows"])
            yield [
                (problem, "text"),
                (symbol, "text"),
                *((number / len(scores) if scores else None, "share") for number in credited),
                *((counts[status], "plain") for status in FILLS),
                *(
                    (f"{n} × {in_words(slip, self.words.language)}", "plain")
                    for slip, n in slips.most_common(1)
                ),
            ]

    def _shown(self) -> Iterator[Row]:
        """For each item, the fields of `edits.Shown`."""
        for student in self.students:
            is_listed = student.points is not None
            shown = {student.issue.id: [student.points, student.comment, student.basis, not student.is_fixed]}
            for answer in student.answers:
                shown[answer.item] = [answer.points if is_listed else None, answer.comment, answer.basis]
            text = json.dumps(shown, separators=(",", ":"))
            yield [(text[at : at + LONGEST_CELL], "text") for at in range(0, len(text), LONGEST_CELL)]

    def _answers(self) -> Iterator[Row]:
        """A row for each answer of each student who was marked."""
        for student in self.students:
            who = _who(student)
            for answer in student.answers if student.points is not None else ():
                scored = answer.scored
                yield [
                    *who,
                    (scored.problem, "text"),
                    (scored.symbol, "text"),
                    (scored.typed, answer.status),
                    (scored.expected, "plain"),
                    (scored.unit, "plain"),
                    (answer.points, "plain"),
                    (answer.verdict(self.words), "plain"),
                    (answer.comment, "own_text"),
                ]


def _who(student: Standing) -> Row:
    return [(student.issue.id, "text"), (student.issue.name, "text")]
