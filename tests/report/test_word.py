import io
import re
import shutil
import subprocess
import sys
import zipfile
from dataclasses import replace

import docx
import pytest
from PIL import Image, ImageChops, ImageFilter

import reportgen
from reportgen import api, pipeline
from reportgen.maths.boxes import Fence, Glyphs, Grid, row
from reportgen.model.document import Maths, Page, Passage, Section, Table, TableCell
from reportgen.report.compose.document import compose
from reportgen.report.compose.tables import table_passage
from reportgen.report.saving import is_untouched, save
from reportgen.report.templating import Templates
from reportgen.report.typesetting import compiled
from reportgen.report.word.package import render_docx
from reportgen.report.word.vector_art import plain_svg
from tests.support.books import ROOT, pdf_text, write_book
from tests.support.office_xml import WordFile, fields_in, text_in
from tests.support.spreadsheet import convert

SIMPLE = "Given | a | 2 | m\nFind | x | | mm\nEquation | x = 3*a"
TYPED = '{ INCLUDETEXT "a.txt" } </w:t> &amp; {{ 7*7 }}'
MASSES = " + ".join(f"m_{n}" for n in range(1, 19))
BOOK = rf"""
Language | cs
Course   | Mechanika
Title    | Úkol 3
Author   | Katedra mechaniky
Problem  | pohyb
Text     | {TYPED}
Text     | Platí $\int_0^1 \sqrt[3]{{x}} \, dx = \sum_{{k=1}}^n \hat a_k \cdot$.
Text     | $\text{{"q"}} \left[ x \right]_0^1$.
Figure   | photo.jpg | Snímek
Figure   | band-brake.svg | Brzda
Given    | v | 2.5 | m/s | rychlost
         | t | 3 | s
         | d | 2 | m
Find     | s | | m | dráha
         | n
Equation | s = if(t > 1 (s), v*t, 0 (m))
         | n = ceil(s/d) + floor(abs(s)/d)
Plot     | s | v | 1..4
Problem  | součet
{chr(10).join(f"Given | m_{n} | {100.25 + n} | kg" for n in range(1, 19))}
Find     | M | | kg
Equation | M = {MASSES}
Problem  | vektory
Given    | r | [1; 2; 0] | m
         | F | [0; 3; 4] | N
Find     | M | | N*m
Equation | M = cross(r; F)
Problem  | tabulka
Table    | Díl | b  | h
         |     | mm | mm
         | pás | 160 | 16.5
         | žebro | 10 | 240
Find     | A | | mm^2
Equation | A = sum(b*h)
Problem  | chyba
Find     | x
Equation | x = y
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("word")


@pytest.fixture(scope="module")
def document(folder):
    shutil.copy(ROOT / "inputs" / "band-brake.svg", folder)
    Image.linear_gradient("L").resize((300, 200)).convert("RGB").save(folder / "photo.jpg")
    book = write_book(folder / "book.xlsx", BOOK)
    composed, _ = compose(*pipeline.solve_workbook(book, None, api.started_deriver(), 60))
    assert [page.errors for page in composed.pages[:-1]] == [()] * 4
    return composed


@pytest.fixture(scope="module")
def path(folder, document):
    save(folder / "book.docx", render_docx(document, Templates()))
    return folder / "book.docx"


@pytest.fixture(scope="module")
def word(path):
    return WordFile(path.read_bytes())


def with_passages(document, *passages):
    page = Page("p", ("Heading",), sections=(Section(("Section",), passages),))
    word = WordFile(render_docx(replace(document, pages=(page,)), Templates()))
    assert not word.faults()
    return word


def test_it_keeps_to_the_schema(word):
    assert not word.faults()


def test_it_has_styles_a_header_page_numbers_and_a_language(path, word):
    opened = docx.Document(path)
    headings = [paragraph.text for paragraph in opened.paragraphs if paragraph.style.name == "Heading 1"]
    assert headings[:2] == ["Příklad 1. Pohyb", "Příklad 2. Součet"]
    (section,) = opened.sections
    assert section.header.paragraphs[0].text == "Mechanika  ·  Úkol 3\tVzorové řešení"
    assert [code for code, _ in fields_in(word.parts["word/footer.xml"])] == ["PAGE", "NUMPAGES"]
    assert (round(section.page_width.mm), round(section.page_height.mm)) == (210, 297)
    assert next(word.parts["word/styles.xml"].iter("w:lang")).get("w:val") == "cs-CZ"
    assert (opened.core_properties.title, opened.core_properties.author) == ("Úkol 3", "Katedra mechaniky")


def test_a_reference_leads_to_the_equation_of_its_own_problem(word):
    problems = []
    for block in word.body[0]:
        if any(style.get("w:val") == "Heading1" for style in block.iter("w:pStyle")):
            problems.append(([], []))
        for marks, cited in problems[-1:]:
            marks += [mark.get("w:name") for mark in block.iter("w:bookmarkStart")]
            cited += [code.split()[1] for code, _ in fields_in(block) if code.startswith("REF")]
    assert sum(bool(cited) for _, cited in problems) > 1
    for marks, cited in problems:
        assert set(cited) <= set(marks)
        assert [word.bookmarks()[mark] for mark in marks] == [f"({n + 1})" for n in range(len(marks))]


def test_figures_are_numbered_and_drawings_are_vector_art_with_a_bitmap(word):
    assert [shown for code, shown in fields_in(word.body) if "SEQ Obrázek" in code] == ["1", "2", "3"]
    kinds = [
        [word.targets[node.get("r:embed")][-3:] for node in shape.iter() if node.get("r:embed")]
        for shape in word.body.iter("wp:inline")
    ]
    assert kinds == [["jpg"], ["png", "svg"], ["png", "svg"]]
    photo = next(word.body.iter("wp:inline"))
    assert int(photo[0].get(":cx")) / int(photo[0].get(":cy")) == pytest.approx(1.5, abs=0.001)
    assert photo[1].get(":descr") == "Obr. 1. Snímek"


def test_the_vector_art_shows_what_the_bitmap_shows(word):
    def ink(data, size=None):
        with Image.open(io.BytesIO(data)) as image:
            white = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
        return white.convert("L").resize(size or white.size).filter(ImageFilter.BoxBlur(6))

    *_, plot = word.body.iter("wp:inline")
    png, svg = (
        word.members[word.targets[node.get("r:embed")]] for node in plot.iter() if node.get("r:embed")
    )
    assert not re.search(rb"<(use|image|symbol)\b", svg)
    source = '#set page(width: auto, height: auto, margin: 0pt)\n#image("a.svg")'
    expected = ink(png)
    drawn = ink(compiled(source, {"a.svg": svg}, "png", 300, False)[0], expected.size)
    assert expected.getextrema()[0] < 100
    assert ImageChops.difference(expected, drawn).getextrema()[1] < 45


def test_a_drawing_that_word_might_draw_wrongly_is_left_to_the_bitmap():
    svg = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2">{}<rect width="1" height="1"/></svg>'
    assert b"<rect" in plain_svg(svg.format("").encode())
    assert plain_svg(svg.format("<filter/>").encode()) is None


def test_a_table_is_words_own_with_a_repeating_header(word):
    header = next(line for line in word.body.iter("w:tr") if any(n.tag == "w:tblHeader" for n in line[0]))
    (table,) = (table for table in word.body.iter("w:tbl") if header in list(table))
    cells = [[text_in(cell) for cell in line[1:]] for line in table[3:]]
    assert cells == [["pás", "160", "16,5"], ["žebro", "10", "240"]]


def test_a_wide_table_goes_on_below_itself_and_loses_no_cell(document):
    header, line = (tuple(TableCell((f"{letter}{n}.",)) for n in range(80)) for letter in "hc")
    word = with_passages(document, table_passage(Table(header, (line,))))
    tables = [table for table in word.body.iter("w:tbl") if table[0][0].get("w:val") == "Data"]
    assert all(int(table[0][1].get("w:w")) <= 170 / 25.4 * 1440 + 6 for table in tables)
    assert {text_in(table[3][1]) for table in tables} == {"c0."}
    assert [text_in(cell) for table in tables for cell in table[3][2:]] == [f"c{n}." for n in range(1, 80)]


@pytest.mark.parametrize(("columns", "slices"), [(6, 1), (14, 2)])
def test_a_matrix_too_wide_for_the_page_goes_on_below_itself(document, columns, slices):
    numbers = [f"{100 + n}.5" for n in range(columns)]
    matrix = Fence(Grid((tuple(Glyphs("number", number) for number in numbers),) * 2), "[", "]")
    fences = list(with_passages(document, Passage(maths=Maths(((matrix,),), "matrix"))).body.iter("m:d"))
    assert len(fences) == slices
    assert "".join(end.get("m:val") for fence in fences for end in fence[0][:2]) == "[]"
    assert [text_in(cell) for fence in fences for cell in next(fence.iter("m:mr"))] == numbers


@pytest.mark.parametrize(("letters", "is_smaller"), [(40, False), (120, True)])
def test_only_what_cannot_be_broken_is_set_smaller(document, letters, is_smaller):
    word = with_passages(document, Passage(maths=Maths(((Glyphs("text", "a" * letters),),))))
    assert bool(list(word.body.iter("w:sz"))) == is_smaller


@pytest.mark.parametrize(("terms", "equations"), [(1, 1), (6, 2)])
def test_two_chains_are_aligned_unless_one_would_seem_to_continue_the_other(document, terms, equations):
    side = row(*[Glyphs("operator", "−"), Glyphs("number", "123.45")] * terms)
    chains = ((Glyphs("variable", "x"), side), (side, side))
    word = with_passages(document, Passage(maths=Maths(chains)))
    assert len(list(word.body.iter("m:oMath"))) == equations


def test_a_row_taller_than_the_page_may_split(document):
    def may_split(paragraphs):
        page = replace(document.pages[0], statement=(("Word " * 60,),) * paragraphs)
        body = WordFile(render_docx(replace(document, pages=(page,)), Templates())).body
        return "w:cantSplit" not in [node.tag for node in next(body.iter("w:trPr"))]

    assert may_split(15)
    assert not may_split(1)


def test_what_the_user_typed_stays_text(document, word):
    assert TYPED in text_in(word.body)
    assert {code.split()[0] for code, _ in fields_in(word.body)} == {"SEQ", "REF"}
    odd = "a\0\x13 PAGE \x14\x15\x0b\ud800\uffffz"  # 13 to 15 mark a field in Word's memory
    settings = replace(document.settings, title=odd * 40, course=odd, author=odd, date=odd)
    figure = replace(document.pages[0].figures[0], caption=(odd,))
    passages = Passage((odd, Glyphs("text", odd), Glyphs("variable", odd))), Passage(figure=figure)
    body = with_passages(replace(document, settings=settings), *passages).body
    assert "a PAGE z" in " ".join(text_in(body).split())
    assert not fields_in(body)


@pytest.mark.slow
def test_libreoffice_prints_every_equation_within_the_margins(path):
    pdf = convert(path, "pdf")
    text = re.sub(r"[\s\u200b]", "", pdf_text(pdf, "-layout"))
    assert "¿" not in text  # its mark for a formula that it cannot read
    assert "s=7,5m" in text
    assert all(text.count(f"{100 + n},25") >= 2 for n in range(1, 19))  # as given, and in the long sum
    assert text.count("(1)") >= 4
    edges = [float(edge) for edge in re.findall(r'xMax="([\d.]+)"', pdf_text(pdf, "-bbox"))]
    assert max(edges) < 191 / 25.4 * 72


def test_an_untouched_file_is_renewed_and_an_edited_one_is_kept(tmp_path):
    def build(text):
        return reportgen.build(write_book(tmp_path / "book.xlsx", text), formats=["docx"])

    (path,) = build(SIMPLE).files
    assert build(SIMPLE.replace("3*a", "4*a")).ok
    assert list(tmp_path.glob("*.docx")) == [path]
    assert "x=8000" in text_in(WordFile(path.read_bytes()).body)
    edited = docx.Document(path)
    edited.add_paragraph("My remark")
    edited.save(path)
    theirs = path.read_bytes()
    build(SIMPLE)
    assert (tmp_path / "book-solution (kept 1).docx").read_bytes() == theirs
    assert "x=6000" in text_in(WordFile(path.read_bytes()).body)


def test_a_change_to_any_member_counts_as_an_edit(word):
    def packed(members):
        output = io.BytesIO()
        with zipfile.ZipFile(output, "w") as archive:
            for name, data in members.items():
                archive.writestr(name, data)
        return output.getvalue()

    assert is_untouched(packed(word.members), ".docx")
    for name in [*word.members, "word/comments.xml"]:
        assert not is_untouched(packed(word.members | {name: word.members.get(name, b"") + b" "}), ".docx")
    assert not any(is_untouched(other, ".docx") for other in (b"", b"PK\3\4", packed({"a": b""})))


def test_the_styles_are_a_template(tmp_path):
    book, own = write_book(tmp_path / "book.xlsx", SIMPLE), tmp_path / "solution.docx.xml.j2"
    source = (ROOT / "templates" / own.name).read_text(encoding="utf-8")
    own.write_text(source.replace('"Cambria"', '"Georgia"'), encoding="utf-8")
    (path,) = reportgen.build(book, formats=["docx"], templates=tmp_path).files
    assert b'w:ascii="Georgia"' in WordFile(path.read_bytes()).members["word/styles.xml"]
    own.write_text(source.replace("</w:styles>", ""), encoding="utf-8")
    (error,) = reportgen.build(book, formats=["docx"], templates=tmp_path).errors
    assert error.where == own.name


def test_other_formats_do_not_load_the_library():
    code = "import sys, reportgen.report.formats as f, reportgen.report.saving; f.writer_of('pdf', 'typst')"
    subprocess.run([sys.executable, "-c", f"{code}; assert 'docx' not in sys.modules"], check=True, cwd=ROOT)


def test_a_script_with_no_base_gets_an_invisible_one(tmp_path):
    """Word draws a dotted box for a base that is empty."""
    book = write_book(tmp_path / "b.xlsx", "Text | CO$_2$ flows through 3 mm$^2$.\n" + SIMPLE)
    with zipfile.ZipFile(reportgen.build(book, formats=["docx"]).files[0]) as archive:
        bases = re.findall("<m:e>(.*?)</m:e>", archive.read("word/document.xml").decode("utf-8"))
    texts = [re.sub("<.*?>", "", base) for base in bases]
    assert texts.count("\u200b") == 2 and "" not in texts
