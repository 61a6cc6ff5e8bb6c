"""QTI 1.2, as Canvas imports it. A numerical question takes one number, so each answer gets a group."""

import hashlib
import io
import math
import zipfile
from collections.abc import Sequence
from decimal import Decimal
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from reportgen.classroom.lms.bank import AnswerField, Bank, Version
from reportgen.classroom.lms.markup import MarkupWriter, clean
from reportgen.faults import refuse, say
from reportgen.maths.boxes import Glyphs, Script, Space, row
from reportgen.wording.lookup import Wording

_FINEST_MARGIN = 2e-4  # Canvas rounds what a student types to four decimals
_LONGEST_FEEDBACK = 5120  # characters of HTML that Canvas's editor saves
_META_TYPE = "associatedcontent/imscc_xmlv1p1/learning-application-resource"


def qti_zip(bank: Bank) -> bytes:
    """The bank as a QTI zip for Canvas: one quiz, with its pictures."""
    writer = MarkupWriter(bank.templates, "%24IMS-CC-FILEBASE%24/images")
    root = Element("questestinterop", xmlns="http://www.imsglobal.org/xsd/ims_qtiasiv1p2")
    quiz = SubElement(root, "assessment", title=clean(bank.title))
    _metadata(quiz, cc_maxattempts="1")
    section = SubElement(quiz, "section", ident="root_section")
    total = 0.0
    for problem_key, versions in bank.problems:
        for version in versions:
            writer.prepare([*version.statement.figures, *version.worked.all_figures])
        feedback = [
            writer.html("feedback.html.j2", {"page": v.worked, "words": bank.labels})[0] for v in versions
        ]
        if (length := max(len(_wrapped(html)) for html in feedback)) > _LONGEST_FEEDBACK:
            too_long = say("export.long_feedback", id=problem_key.id, length=length, limit=_LONGEST_FEEDBACK)
            bank.warn(problem_key.id, too_long)
        for fields in zip(*(version.fields for version in versions), strict=True):
            question = fields[0].question
            title = clean(f"{problem_key.id}: {question.label}")
            group = SubElement(section, "section", title=title)
            selection = SubElement(SubElement(group, "selection_ordering"), "selection")
            SubElement(selection, "selection_number").text = "1"
            SubElement(
                SubElement(selection, "selection_extension"), "points_per_item"
            ).text = f"{question.points:g}"
            total += question.points
            decade = _decade(fields)
            for version, field, worked in zip(versions, fields, feedback, strict=True):
                text = _text(writer, bank, version, field, decade)
                presentation, right = _item(group, f"{title} ({version.number})", text, field, worked)
                if question.kind == "verdict":
                    _yes_or_no(presentation, right, field, bank.words)
                else:
                    _numerical(presentation, right, field, decade)
    if not len(section):
        raise refuse("export.nothing")
    # Canvas overwrites what it has imported under the same identifier, so they follow the content.
    name = "q" + hashlib.sha256(tostring(root)).hexdigest()[:24]
    quiz.set("ident", name)
    for number, element in enumerate(
        e for e in section.iter() if e.tag in ("section", "item") and e is not section
    ):
        element.set("ident", f"{name}_{number}")
    documents = {
        "imsmanifest.xml": _manifest(name, list(writer.files)),
        f"{name}/{name}.xml": root,
        f"{name}/assessment_meta.xml": _quiz_settings(name, clean(bank.title), total),
    }
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for path, document in documents.items():
            indent(document)
            content = tostring(document, encoding="UTF-8", xml_declaration=True)
            archive.writestr(zipfile.ZipInfo(path), content, zipfile.ZIP_DEFLATED)
        for file, data in writer.files.items():
            archive.writestr(zipfile.ZipInfo(f"images/{file}"), data)
    return output.getvalue()


def _decade(fields: Sequence[AnswerField]) -> int:
    """The power of ten, in steps of three, in which the answer is asked for."""
    finest = min(field.margin or abs(field.value) or 1 for field in fields)
    return 0 if finest >= _FINEST_MARGIN else 3 * math.floor(math.log10(finest / _FINEST_MARGIN) / 3)


def _text(writer: MarkupWriter, bank: Bank, version: Version, field: AnswerField, decade: int) -> str:
    power = Script(Glyphs("number", "10"), above=Glyphs("number", f"−{-decade}"))
    scale = (row(Glyphs("operator", "×"), power, Space(0.22)),) if decade else ()
    values = {"page": version.statement, "blanks": [(field, "?")], "scale": scale, "words": bank.labels}
    return writer.html("question.html.j2", values)[0]


def _metadata(parent: Element, **entries: str) -> None:
    metadata = SubElement(parent, "qtimetadata")
    for label, entry in entries.items():
        field = SubElement(metadata, "qtimetadatafield")
        SubElement(field, "fieldlabel").text = label
        SubElement(field, "fieldentry").text = entry


def _wrapped(html: str) -> str:
    return f"<div>{html}</div>"


def _material(parent: Element, html: str) -> None:
    SubElement(SubElement(parent, "material"), "mattext", texttype="text/html").text = _wrapped(html)


def _item(group: Element, title: str, text: str, field: AnswerField, worked: str) -> tuple[Element, Element]:
    """Adds a question, and returns its elements for the input and for the test of the answer."""
    kind = "multiple_choice" if field.question.kind == "verdict" else "numerical"
    item = SubElement(group, "item", title=title)
    points = f"{field.question.points:g}"
    _metadata(SubElement(item, "itemmetadata"), question_type=f"{kind}_question", points_possible=points)
    presentation = SubElement(item, "presentation")
    _material(presentation, text)
    rules = SubElement(item, "resprocessing")
    SubElement(
        SubElement(rules, "outcomes"),
        "decvar",
        maxvalue="100",
        minvalue="0",
        varname="SCORE",
        vartype="Decimal",
    )
    always = SubElement(rules, "respcondition", {"continue": "Yes"})
    SubElement(SubElement(always, "conditionvar"), "other")
    SubElement(always, "displayfeedback", feedbacktype="Response", linkrefid="general_fb")
    right = SubElement(rules, "respcondition", {"continue": "No"})
    condition = SubElement(right, "conditionvar")
    SubElement(right, "setvar", action="Set", varname="SCORE").text = "100"
    _material(SubElement(SubElement(item, "itemfeedback", ident="general_fb"), "flow_mat"), worked)
    return presentation, condition


def _numerical(presentation: Element, right: Element, field: AnswerField, decade: int) -> None:
    """Adds a field for a number, and the interval in which it is right, in units of 10^`decade`."""
    response = SubElement(presentation, "response_str", ident="response1", rcardinality="Single")
    SubElement(SubElement(response, "render_fib", fibtype="Decimal"), "response_label", ident="answer1")
    either = SubElement(right, "or")
    value, margin = (
        Decimal(f"{number + 0.0:.10g}").scaleb(-decade) for number in (field.value, field.margin)
    )
    SubElement(either, "varequal", respident="response1").text = f"{value:f}"
    band = SubElement(either, "and")
    SubElement(band, "vargte", respident="response1").text = f"{value - margin:f}"
    SubElement(band, "varlte", respident="response1").text = f"{value + margin:f}"


def _yes_or_no(presentation: Element, right: Element, field: AnswerField, words: Wording) -> None:
    """Adds a choice of yes or no, and which of them is right."""
    response = SubElement(presentation, "response_lid", ident="response1", rcardinality="Single")
    choices = SubElement(response, "render_choice")
    for ident, holds in (("1", True), ("2", False)):
        material = SubElement(SubElement(choices, "response_label", ident=ident), "material")
        SubElement(material, "mattext", texttype="text/plain").text = words.verdict(holds)
        if holds == bool(field.value):
            SubElement(right, "varequal", respident="response1").text = ident


def _manifest(name: str, pictures: Sequence[str]) -> Element:
    """The zip's manifest, which lists the quiz and the pictures."""
    manifest = Element(
        "manifest", identifier=f"{name}_manifest", xmlns="http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
    )
    metadata = SubElement(manifest, "metadata")
    SubElement(metadata, "schema").text = "IMS Content"
    SubElement(metadata, "schemaversion").text = "1.1.3"
    SubElement(manifest, "organizations")
    resources = SubElement(manifest, "resources")
    quiz = SubElement(resources, "resource", identifier=name, type="imsqti_xmlv1p2")
    SubElement(quiz, "file", href=f"{name}/{name}.xml")
    SubElement(quiz, "dependency", identifierref=f"{name}_meta")
    others = [(f"{name}_meta", _META_TYPE, f"{name}/assessment_meta.xml")]
    others += [(file.removesuffix(".png"), "webcontent", f"images/{file}") for file in pictures]
    for identifier, kind, path in others:
        SubElement(
            SubElement(resources, "resource", identifier=identifier, type=kind, href=path), "file", href=path
        )
    return manifest


def _quiz_settings(name: str, title: str, points: float) -> Element:
    """Canvas's own settings of the quiz, which starts unpublished and has one attempt."""
    quiz = Element("quiz", identifier=name, xmlns="http://canvas.instructure.com/xsd/cccv1p0")
    settings = {
        "title": title,
        "quiz_type": "assignment",
        "points_possible": f"{points:g}",
        "scoring_policy": "keep_highest",
        "allowed_attempts": "1",
        "available": "false",
    }
    for tag, text in settings.items():
        SubElement(quiz, tag).text = text
    return quiz
