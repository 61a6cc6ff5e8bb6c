"""Readers that keep to the rules of Moodle's and Canvas's importers, and fail where those would lose data."""

import base64
import html
import re
import zipfile
from dataclasses import dataclass
from urllib.parse import unquote
from xml.etree import ElementTree

# Moodle starts a field at any brace with a weight and a type, and ends an answer at ~, # or }.
FIELD = re.compile(r"\{(\d*):([A-Z_]+):(.*?)\}", re.DOTALL)
NUMBER = r"-?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?"


@dataclass
class Imported:
    group: str
    text: str
    feedback: str
    bands: list  # of (points, lowest, highest)
    pictures: list


def pictures_in(text):
    return [unquote(source) for source in re.findall(r'<img src="([^"]*)"', text)]


def shown(text):
    return html.unescape(re.sub(r"<[^>]*>", "", text)).replace("\u2060", "")


def read_moodle(path):
    quiz = ElementTree.parse(path).getroot()
    assert quiz.tag == "quiz"
    category, questions = None, []
    for question in quiz.findall("question"):
        if question.get("type") == "category":
            # A single slash separates, and a doubled one is a slash.
            parts = [
                part.replace("//", "/")
                for part in re.split(r"(?<!/)/(?!/)", question.findtext("category/text"))
            ]
            assert parts[0] == "$course$"
            category = tuple(parts[1:])
            continue
        assert question.get("type") == "cloze"
        assert 0 < len(question.findtext("name/text")) <= 255
        texts, pictures = [], []
        for part in (question.find("questiontext"), question.find("generalfeedback")):
            assert part.get("format") == "html"
            assert not len(part.find("text")), "HTML must be text, not elements"
            texts.append(part.findtext("text"))
            files = {f"@@PLUGINFILE@@{f.get('path')}{f.get('name')}": f.text for f in part.findall("file")}
            pictures += [base64.b64decode(files[source], validate=True) for source in pictures_in(texts[-1])]
        assert not re.search(r"\{#\d+\}", texts[0]), "Moodle's own placeholder for a field"
        bands = []
        for weight, kind, answer in FIELD.findall(texts[0]):
            assert kind == "NUMERICAL"
            value, margin = map(float, re.fullmatch(f"=({NUMBER}):({NUMBER})", answer).groups())
            assert margin >= 0
            bands.append((int(weight), value - margin, value + margin))
        assert bands, "a cloze question without a field is refused"
        questions.append(Imported(category, *texts, bands, pictures))
    return questions


def read_canvas(path):
    with zipfile.ZipFile(path) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    resources = ElementTree.fromstring(files["imsmanifest.xml"]).findall("{*}resources/{*}resource")
    paths = {r.get("identifier"): r.find("{*}file").get("href") for r in resources}
    (quiz,) = (r for r in resources if r.get("type") == "imsqti_xmlv1p2")
    web = {
        f"$IMS-CC-FILEBASE$/{r.get('href')}": files[r.get("href")]
        for r in resources
        if r.get("type") == "webcontent"
    }
    assessment = ElementTree.fromstring(files[paths[quiz.get("identifier")]]).find("{*}assessment")
    settings = ElementTree.fromstring(files[paths[quiz.find("{*}dependency").get("identifierref")]])
    assert settings.get("identifier") == assessment.get("ident")
    idents = [e.get("ident") for tag in ("item", "section") for e in assessment.iterfind(f".//{{*}}{tag}")]
    assert all(idents)
    assert len(set(idents)) == len(idents)
    questions, total = [], 0
    for group in assessment.findall("{*}section/{*}section"):
        assert group.findtext("{*}selection_ordering/{*}selection/{*}selection_number") == "1"
        points = float(group.findtext(".//{*}selection_extension/{*}points_per_item"))
        total += points
        for item in group.findall("{*}item"):
            fields = {
                f.findtext("{*}fieldlabel"): f.findtext("{*}fieldentry")
                for f in item.iterfind(".//{*}qtimetadatafield")
            }
            assert fields["question_type"] == "numerical_question"
            assert item.find(".//{*}render_fib").get("fibtype") == "Decimal"
            # Under <or>, Canvas takes the exact value, and its margin from the upper bound alone.
            (either,) = item.iterfind(".//{*}respcondition/{*}conditionvar/{*}or")
            exact, upper = float(either.findtext("{*}varequal")), float(either.findtext("{*}and/{*}varlte"))
            link = item.find(".//{*}displayfeedback").get("linkrefid")
            text = item.findtext("{*}presentation/{*}material/{*}mattext[@texttype='text/html']")
            feedback = item.findtext(f"{{*}}itemfeedback[@ident='{link}']//{{*}}mattext")
            pictures = [web[source] for source in pictures_in(text + feedback)]
            questions.append(
                Imported(group.get("title"), text, feedback, [(points, 2 * exact - upper, upper)], pictures)
            )
    assert float(settings.findtext("{*}points_possible")) == total
    return questions
