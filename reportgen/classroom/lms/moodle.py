"""Moodle XML: a category for each problem, and a cloze question for each of its variants."""

import base64
import math
import re
from collections.abc import Sequence
from fractions import Fraction
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from markupsafe import Markup

from reportgen.classroom.lms.bank import AnswerField, Bank
from reportgen.classroom.lms.markup import MarkupWriter, clean
from reportgen.faults import refuse
from reportgen.wording.lookup import Wording

_LONGEST_NAME = 200


def moodle_xml(bank: Bank) -> bytes:
    """The bank as Moodle XML, with a category for each problem and a question for each variant."""
    writer = MarkupWriter(bank.templates, "@@PLUGINFILE@@")
    quiz = Element("quiz")
    for problem_key, versions in bank.problems:
        category = SubElement(SubElement(quiz, "question", type="category"), "category")
        SubElement(category, "text").text = f"$course$/{_path_part(bank.title)}/{_path_part(problem_key.id)}"
        for version in versions:
            writer.prepare([*version.statement.figures, *version.worked.all_figures])
            question = SubElement(quiz, "question", type="cloze")
            name = clean(f"{problem_key.id[:_LONGEST_NAME]} {version.number:0{len(str(len(versions)))}}")
            SubElement(SubElement(question, "name"), "text").text = name
            blanks = list(zip(version.fields, _cloze_fields(version.fields, bank.words), strict=True))
            parts = (
                (
                    "questiontext",
                    "question.html.j2",
                    {"page": version.statement, "blanks": blanks, "scale": ()},
                ),
                ("generalfeedback", "feedback.html.j2", {"page": version.worked}),
            )
            for tag, template, values in parts:
                html, files = writer.html(template, {**values, "words": bank.labels})
                element = SubElement(question, tag, format="html")
                SubElement(element, "text").text = html
                for file in files:
                    content = base64.b64encode(writer.files[file]).decode("ascii")
                    SubElement(element, "file", name=file, path="/", encoding="base64").text = content
    if not len(quiz):
        raise refuse("export.nothing")
    indent(quiz)
    return bytes(tostring(quiz, encoding="UTF-8", xml_declaration=True))


def _path_part(name: str) -> str:
    """The name as one level of a category's path, in which a slash must be doubled."""
    text = clean(name)[:_LONGEST_NAME].replace("/", "//")
    return re.sub(r"/\Z", "/ ", re.sub("^/", " /", text))


def _cloze_fields(fields: Sequence[AnswerField], words: Wording) -> list[Markup]:
    """The cloze code of each field. Weights are integers, so the points are scaled up together."""
    points = [Fraction(field.question.points).limit_denominator(100) or Fraction(1, 100) for field in fields]
    factor = math.lcm(*(share.denominator for share in points))
    return [
        Markup(f"{{{share * factor}:{_answers(field, words)}}}")
        for share, field in zip(points, fields, strict=True)
    ]


def _answers(field: AnswerField, words: Wording) -> str:
    if field.question.kind != "verdict":
        return f"NUMERICAL:={_number(field.value)}:{_number(field.margin)}"
    choices = (("=" if holds == bool(field.value) else "") + words.verdict(holds) for holds in (True, False))
    return "MULTICHOICE:" + "~".join(choices)


def _number(value: float) -> str:
    return f"{value + 0.0:.10g}".replace("e+", "e")
