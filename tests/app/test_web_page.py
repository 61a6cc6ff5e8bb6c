"""What a user does on the web page, in a real browser."""

import shutil

import openpyxl
import pytest
from selenium.webdriver import Keys

import reportgen
from reportgen.describe.types.lookup import type_names
from tests.support.books import ROOT, pdf_text, write_book
from tests.support.browser import Browser, running
from tests.support.office_xml import WordFile, text_in

SPEED = "Given | s | {} | m\n | t | 8 | s\nFind | v | | m/s\nEquation | s = v*t"
FAULTY = "Problem | <img src=x>\nGiven | s | 3 | <b>yard\nFind | v\nEquation | v = s"


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    browser = Browser(tmp_path_factory.mktemp("downloads"))
    yield browser
    browser.driver.quit()


@pytest.fixture(scope="module")
def server():
    with running() as server:
        yield server


@pytest.fixture
def page(chromium, server):
    """Afterwards: no script failed, and nothing was asked of any other address."""
    chromium.open(server)
    yield chromium
    log = chromium.driver.get_log("browser")
    assert [line for line in log if not line["message"].startswith("http://127.0.0.1:")] == []
    assert [line for line in log if line["source"] != "network"] == []
    script = "return performance.getEntriesByType('resource').map((entry) => new URL(entry.name).hostname)"
    assert set(chromium.driver.execute_script(script)) == {"127.0.0.1"}


@pytest.mark.slow
def test_a_dropped_workbook_shows_its_solution_and_its_faults(page, tmp_path):
    page.drop("#book-drop", write_book(tmp_path / "úloha 1.xlsx", SPEED.format(100), Second=FAULTY))
    page.wait_for_answer("12.5")
    assert page.one(".summary").text == "Solved: 1 of 2"
    assert page.one(".notices .error code").text == "Second!D2"
    assert "<b>yard" in page.one(".notices .error").text
    assert not page.driver.execute_script(
        "return arguments[0].shadowRoot.querySelector('b, [src=x]')", page.one(".paper")
    )
    assert "12.5" in pdf_text(page.download("[data-report$=pdf]", "úloha 1-solution.pdf"))
    report = openpyxl.load_workbook(
        page.download("[data-report$=xlsx]", "úloha 1-solution.xlsx"), data_only=True
    )
    assert 12.5 in [cell for row in report["p"].values for cell in row]
    word = WordFile(page.download("[data-report$=docx]", "úloha 1-solution.docx").read_bytes())
    assert "12.5" in text_in(word.body)


def test_a_picture_may_come_with_the_workbook(page, tmp_path):
    book = write_book(tmp_path / "book.xlsx", f"Figure | pás 1.svg\n{SPEED.format(100)}")
    picture = shutil.copy(ROOT / "inputs" / "band-brake.svg", tmp_path / "pás 1.svg")
    page.drop("#book-drop", picture)
    assert "exactly one workbook" in page.one("#alert").text
    page.drop("#book-drop", book)
    assert "pás 1.svg" in page.one(".notices .error").text
    assert not page.one("[data-report$=pdf]").is_enabled()
    page.one("#book-drop").find_element("tag name", "input").send_keys(f"{picture}\n{book}")
    page.wait_for_answer("12.5")


@pytest.mark.slow
def test_the_page_follows_the_file_also_through_a_fault(page, tmp_path):
    book = write_book(tmp_path / "book.xlsx", SPEED.format(100))
    with running(book) as server:
        page.open(server)
        page.wait_for_answer("12.5")
        write_book(tmp_path / "saved.tmp", SPEED.format(60)).replace(book)  # as Excel saves
        page.wait_for_answer("7.5")
        book.write_bytes(b"PK\3\4 half a file")
        assert page.one(".notices .error code").text == "book.xlsx"
        write_book(book, SPEED.format(26))
        page.wait_for_answer("3.25")
        assert not page.all(".notices li")
        assert "3.25" in pdf_text(page.download("[data-report$=pdf]", "book-solution.pdf"))
    assert [path.name for path in tmp_path.iterdir()] == ["book.xlsx"]


@pytest.mark.slow
def test_the_catalogue_works_by_keyboard_alone(page):
    page.tab_to("nav [href='#catalogue']")
    page.press(Keys.ENTER)
    assert len(page.all(".gallery a")) == len(type_names())
    page.until(lambda: page.one(".gallery img").get_property("naturalWidth"))
    page.tab_to("[href='#type/gear-pair']")
    page.press(Keys.ENTER)
    page.wait_for_answer("−0.4")
    page.tab_to("[name='value:r_2']")
    page.press("25", Keys.TAB, "kg")
    assert not page.one("[data-report$=pdf]").is_enabled()
    page.press(Keys.ENTER)
    wrong = page.one("[aria-invalid=true]")
    assert wrong.get_attribute("name") == "unit:r_2"
    page.press(Keys.BACKSPACE * 2, "mm", Keys.ENTER)
    page.wait_for_answer("−0.25")
    (problem,) = reportgen.solve(page.download("[data-report=workbook]", "gear-pair.xlsx")).problems
    assert problem.answers[0].value == pytest.approx(-25 / 100)


@pytest.mark.slow
def test_the_page_and_its_starter_workbook_speak_the_chosen_language(page):
    page.one(".languages [lang=cs]").click()
    page.until(lambda: page.one("nav a").text == "Řešení")
    page.drop("#book-drop", page.download("[data-starter=example]", "úkol.xlsx"))
    page.wait_for_answer("1,962")
