"""What a class set keeps from one student to the next changes nothing on a page."""

import csv
import pickle
import subprocess
import sys
from dataclasses import replace
from unittest.mock import patch

import pypdfium2
import pytest

from reportgen import api
from reportgen.api.options import started_deriver
from reportgen.classroom.key import Issue
from reportgen.classroom.variants.family import families_of
from reportgen.classroom.variants.issuing import blank_key
from reportgen.classroom.variants.producer import PrintJob, Producer
from reportgen.faults import Findings
from reportgen.maths import boxes
from reportgen.pipeline import read_workbook
from reportgen.report import typesetting
from tests.support.caches import forget

# Between draws, signs, cases, roots, powers of ten and the lengths of lines all change.
KINDS = {
    "signs and sizes": """
        Text | A force of {F} acts.
        Given | F | -900..900 step 150 | kN
        Given | a | 0.00002..0.9 step 0.03333 | m
        Given | b | 100..900000 step 33333 | mm
        Find | M | | N*m
        Equation | M = F*a + F*b - F*a^2/b + F*b^2/(a + b) + F*(a - b)/3 + F*a*b/(2*a + b)
    """,
    "cases": """
        Given | v | 1..9 | m/s
        Given | c | 2..4 step 0.5 | N*s/m
        Find | F | | N
        Equation | F = if(v < 5 m/s, c*v, 2*c*v)
    """,
    "roots": """
        Given | p | -9..9 step 2
        Given | q | 1..9
        Find | x
        Find | phi | | deg
        Equation | x^2 + p*x = q
        Equation | sin(phi) = q/10
        Require | x > 0
        Require | 90 deg < phi < 180 deg
    """,
    "parts": """
        Given | m | 2..9 | kg
        Equation | F = m*a
        Part | a
        Given | a | 1..5 | m/s^2
        Find | F | | N
        Part | b
        Given | F | 10..90 step 10 | N
        Find | a | | m/s^2
    """,
    "a figure": """
        Type | planetary-fixed-sun
        Given | z_1 | 20..36 step 2
        Given | z_2 | 72..96 step 2
        Given | n_21 | 200..900 step 20 | rpm
    """,
}


def write_book(folder, rows, language="en"):
    lines = ["Seed | again", f"Language | {language}", "Problem | 1", *rows.strip().splitlines()]
    path = folder / "book.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(map(str.strip, line.split("|")) for line in lines)
    return path


def sources(producer, order):
    with patch.object(typesetting, "compiled", side_effect=lambda source, *rest: [source]):
        return producer.handout(order), producer.solution(order)


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "language"), list(zip(KINDS, ["en", "cs", "en", "sk", "en"], strict=True)))
def test_a_students_papers_are_those_that_are_made_afresh(tmp_path, kind, language):
    findings = Findings()
    workbook = read_workbook(write_book(tmp_path, KINDS[kind], language))
    families = families_of(workbook, started_deriver(), 60, findings)
    assert not findings.errors
    key, copied = blank_key(families), pickle.dumps(families)
    dealing, printing = Producer(families, key, None), Producer(pickle.loads(copied), key, None)
    choices, _ = dealing.first_choices((0, list("abcdefghijkl")))
    issues = [Issue("1", "", "1", "CODE", (variant,)) for _, variant in choices]
    orders = [dealing.order(issue) for issue in issues]
    assert all(order.packed[0] for order in orders)
    in_turn = [sources(printing, order) for order in orders]
    assert len(set(in_turn)) > 6
    for issue, made in zip(issues, in_turn, strict=True):
        forget()
        alone = Producer(pickle.loads(copied), key, None)
        alone.templates = printing.templates
        assert sources(alone, PrintJob(issue, (None,))) == made


def pixels(pdf):
    return [page.render().to_numpy().tobytes() for page in pypdfium2.PdfDocument(pdf)]


@pytest.mark.slow
def test_typst_reuses_nothing_that_differs_between_students(tmp_path):
    with patch.object(typesetting, "compiled", wraps=typesetting.compiled) as recorder:
        assert api.variants(write_book(tmp_path, KINDS["a figure"]), tmp_path / "set", count=4).ok
    script = "import sys, typst; typst.compile(sys.argv[1], output=sys.argv[2], ignore_system_fonts=True)"
    for at, folder in ((3, "handout"), (7, "private/solutions")):
        source, alone = tmp_path / "alone.typ", tmp_path / "alone.pdf"
        source.write_text(recorder.call_args_list[at].args[0], encoding="utf-8")
        subprocess.run([sys.executable, "-c", script, source, alone], check=True)
        before, last = ((tmp_path / "set" / folder / f"{n}.pdf").read_bytes() for n in (3, 4))
        assert pixels(before) != pixels(last)
        assert pixels(last) == pixels(alone.read_bytes())


def test_a_box_keeps_nothing_for_its_changed_copy():
    short = boxes.Glyphs("number", "1")
    assert (boxes.width(short), boxes.width(replace(short, text="1234"))) == (0.5, 2.0)


def listed(folder):
    return sorted(path.name for path in folder.glob("[0-9]*"))


def test_all_handouts_are_ready_before_any_solution(tmp_path):
    folder, seen, steps = tmp_path / "set", [], []

    def ready(so_far):
        seen.append((listed(folder / "handout"), listed(folder / "private/solutions"), so_far.files[-1].name))

    book = write_book(tmp_path, KINDS["cases"])
    result = api.variants(book, folder, count=2, handouts_ready=ready, progress=lambda *at: steps.append(at))
    assert seen == [(["1.pdf", "1.xlsx", "2.pdf", "2.xlsx"], [], "print-all.pdf")]
    assert result.written == ("1", "2")
    assert steps == sorted(set(steps)) and {total for _, total in steps} == {steps[-1][0]}
    assert api.variants(book, folder, count=2, handouts_ready=ready).written == ()
    assert len(seen) == 1


def test_a_stopped_redraw_leaves_no_solution_for_the_old_numbers(tmp_path):
    def stop(so_far):
        raise KeyboardInterrupt

    folder, book = tmp_path / "set", write_book(tmp_path, KINDS["cases"])
    solutions = folder / "private/solutions"
    api.variants(book, folder, count=3)
    annotated = (solutions / "2.pdf").read_bytes() + b"% a note"
    (solutions / "2.pdf").write_bytes(annotated)
    with pytest.raises(KeyboardInterrupt):
        api.variants(book, folder, count=3, redraw=["1", "2"], handouts_ready=stop)
    assert listed(solutions) == ["2 (kept 1).pdf", "3.pdf"]
    assert (solutions / "2 (kept 1).pdf").read_bytes() == annotated
    handed_out = (folder / "handout/1.pdf").stat().st_mtime_ns
    assert api.variants(book, folder, count=3).written == ("1", "2")
    assert listed(solutions) == ["1.pdf", "2 (kept 1).pdf", "2.pdf", "3.pdf"]
    assert (folder / "handout/1.pdf").stat().st_mtime_ns == handed_out


def test_handouts_are_not_called_ready_while_one_is_missing(tmp_path):
    folder, seen = tmp_path / "set", []
    (folder / "handout/1.xlsx").mkdir(parents=True)
    result = api.variants(write_book(tmp_path, KINDS["cases"]), folder, count=2, handouts_ready=seen.append)
    assert (result.ok, result.written, seen) == (False, ("2",), [])
