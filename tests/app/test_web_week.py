"""A lecturer's whole week on the web page, in a real browser.

With REPORTGEN_SCREENSHOTS set to a folder, it leaves a picture of each step there.
"""

import os
import shutil
import zipfile
from pathlib import Path

import openpyxl
import pytest
from selenium.webdriver import Keys
from selenium.webdriver.support.select import Select

from reportgen import api
from tests.support.books import ROOT, pdf_text, write_book
from tests.support.browser import Browser, running
from tests.support.classroom import HOIST, fill, hoist
from tests.support.gradebooks import moodle_feedback, moodle_grades

BOOK = "Course | Mechanics 1\nTitle | Homework 3\nSeed | week" + HOIST
MISTYPED = BOOK.replace("v = a*t", "v = 2*a*t")
WORKSHEET = "Identifier,Full name,ID number,Email address\n" + "".join(
    f"Participant 50{n},Student {n},00{n},s{n}@example.org\n" for n in (1, 2, 3, 4)
)


class Lecturer(Browser):
    def settled(self):
        """Once the page has nothing under way."""
        self.until(lambda: not self.all("body.is-busy"))
        return self

    def click(self, selector):
        found = self.settled().one(selector)
        self.driver.execute_script("arguments[0].scrollIntoView({block: 'center'})", found)
        found.click()

    def go(self, selector):
        """Follows a link within the page."""
        self.driver.execute_async_script(
            "addEventListener('hashchange', () => arguments[1](), {once: true}); arguments[0].click()",
            self.settled().one(selector),
        )

    def texts(self, selector):
        return [found.text for found in self.settled().all(selector) if found.is_displayed()]

    def type(self, selector, text):
        field = self.settled().one(selector)
        field.clear()
        field.send_keys(text)

    def look(self, name):
        if folder := os.environ.get("REPORTGEN_SCREENSHOTS"):
            self.settled().driver.execute_script("scrollTo(0, 0)")
            self.driver.save_screenshot(Path(folder) / f"{name}.png")

    def assert_no_script_failed(self):
        assert [line for line in self.driver.get_log("browser") if line["source"] != "network"] == []


@pytest.fixture
def page(tmp_path):
    browser = Lecturer(tmp_path / "downloads")
    browser.driver.set_window_size(1366, 1050)
    yield browser
    browser.driver.quit()


def answered(sheet, target, **changes):
    """Worked out from the givens that the sheet shows."""
    rows = {row[1]: row[2] for row in openpyxl.load_workbook(sheet).active.values}
    right = hoist(*(float(rows[symbol]) for symbol in ("m_1", "m_2", "t", "g")))
    return fill(sheet, target, {symbol: f"{value:.4g}" for symbol, value in right.items()} | changes)


def make_the_set(page, folder):
    page.go("nav [href='#class']")
    assert "no class set yet" in page.one("#view-class .placeholder").text
    page.look("1-empty")
    page.go("[href='#new']")
    page.drop("#class-book", write_book(folder / "hoist.xlsx", MISTYPED))
    page.click("[value=make]")
    assert "Number the students" in page.one(".notices .error").text
    (roster := folder / "roster.csv").write_text("ID,Name\n001,Student 1\n002,Student 2\n003,Student 3\n")
    page.drop("#roster-drop", roster)
    page.type("#set-name", "Týden 3")
    page.click("[value=trial]")
    # Of the 13 × 17 pairs of masses, m_1 <= m_2 in 9 + 7 + 5 + 3 + 1. There are three times.
    assert page.texts(".ranges .summary") == [f"Different variants: {(13 * 17 - 25) * 3}"]
    assert page.one(".pages img").get_property("naturalWidth")
    page.look("2-check")
    page.click("[value=make]")
    assert "ready to hand out" in page.one(".notices .done").text
    page.look("3-handouts")
    with zipfile.ZipFile(page.download("[data-file$='handouts.zip']", "Týden 3-handouts.zip")) as archive:
        assert archive.namelist() == [f"00{n}.{kind}" for n in (1, 2, 3) for kind in ("pdf", "xlsx")]
        archive.extractall(folder / "out")


def add_a_late_student(page, folder):
    page.go("[data-tab=handouts]")
    page.type("#late [name=id]", "002")
    page.click("#late button")
    assert "Student 2 (002)" in page.one("#alert").text
    page.type("#late [name=id]", "004")
    page.type("#late [name=name]", "Student 4")
    page.click("#late button")
    assert Select(page.settled().one("#previewed")).first_selected_option.text == "Student 4 (004)"
    assert "Student 4" in pdf_text(page.download("[data-file$='/handout']", "004.pdf"))
    page.download("[data-file$='/sheet']", "004.xlsx").rename(folder / "out/004.xlsx")
    (worksheet := folder / "worksheet.csv").write_text(WORKSHEET)
    page.click("#linking summary")
    page.drop("#link-drop", worksheet)
    page.look("6-late")
    given = moodle_feedback(page.download("[data-file$='moodle.zip']", "Týden 3-handouts-moodle.zip"))
    assert given[504]["004.xlsx"] == (folder / "out/004.xlsx").read_bytes()


def reissue(page, folder, key):
    page.go("[data-tab=workbook]")
    before = key.read_bytes()
    page.settled().drop("#edited-drop", write_book(folder / "hoist.xlsx", BOOK))
    affected = [f"Student {n} (00{n}) same sheet, other answers or points" for n in (1, 2, 3, 4)]
    assert page.texts("#book-proposal tr") == affected
    assert key.read_bytes() == before
    page.look("7-reissue")
    page.click("#book-proposal .primary")
    assert "reissued" in page.one(".notices .done").text
    page.click("#check")
    assert len(page.texts(".spread tbody tr")) == 3
    page.look("8-ranges")
    page.type("#bank input", "2")
    bank = page.download("#bank [value=moodle]", "Týden 3-moodle.xml")
    assert bank.read_text(encoding="utf-8").count('type="cloze"') == 2


@pytest.mark.slow
def test_the_whole_week(page, tmp_path):
    sets, out, back = tmp_path / "sets", tmp_path / "out", tmp_path / "back"

    def marks():
        return [text.partition(") ")[2].replace("\n", " ").lstrip("? ") for text in page.texts(".marks tr")]

    with running(sets=sets) as server:
        page.open(server)
        make_the_set(page, tmp_path)
        page.go("[data-tab=marks]")
        first = answered(out / "001.xlsx", back / "001.xlsx")
        second = answered(out / "002.xlsx", back / "002.xlsx", a="2 or 3", T="55 kg")
        (photo := back / "photo.jpg").write_bytes(b"\xff\xd8\xff")
        page.settled().drop("#returned-drop", first, second, photo)
        assert marks() == ["3 / 4", "0 / 4", "no mark yet"]  # the key has v wrong
        assert page.texts(".item > p")[1] == "The number is followed by “or 3”, which is no unit."
        assert "Ask for the .xlsx" in page.one(".item").text
        page.look("4-review")
        page.assert_no_script_failed()

    with running(sets=sets) as server:
        page.open(server, "#class")
        assert "Marked: 2 of 3" in page.one(".sets a").text
        page.look("5-list")
        page.go(".sets a")
        add_a_late_student(page, tmp_path)
        reissue(page, tmp_path, sets / "Týden 3/private/key.json")

        page.go("[data-tab=marks]")
        page.settled().drop("#returned-drop", answered(out / "004.xlsx", back / "004.xlsx", T="1"))
        assert marks() == ["4 / 4", "1 / 4", "no mark yet", "3 / 4"]
        assert page.texts(".item h3") == ["A file that was not marked", *["Student 2 (002)"] * 2]
        page.type(".item:last-child [name=points]", "0,5")
        page.type(".item:last-child [name=comment]", "Give one value.")
        page.click(".item [value=accept]")
        page.click(".item [value=accept]")
        page.click(".item [value=save]")
        assert page.texts("#review .placeholder") == ["Nothing is left to review."]

        page.click(".marks tr:last-child button")
        page.type(".answer.none [name=points]", "5")
        page.click(".answer.none button")
        assert "from 0 to 1" in page.one("dialog .error").text
        page.type(".answer.none [name=points]", "0.25")
        page.click(".answer.none button")
        assert page.texts("dialog h2") == ["Student 4 (004): 3.25 / 4"]
        page.look("9-student")
        page.click("dialog .heading button")
        assert marks() == ["4 / 4", "3.5 / 4", "no mark yet", "3.25 / 4"]
        grades = page.download("[data-file$='moodle.csv']", "Týden 3-marks-moodle.csv")
        users = [{"Email address": f"s{n}@example.org"} for n in (1, 2, 3, 4)]
        assert moodle_grades(grades, users) == {0: 4, 1: 3.5, 3: 3.25}

        page.click(".languages [lang=cs]")
        page.until(lambda: page.one(".marks").text.endswith("3,25 / 4"))
        page.drop("#returned-drop", answered(out / "001.xlsx", back / "again.xlsx", v="1 nebo 2"))
        assert "nahrazuje" in page.one(".notices .warning").text
        page.look("10-czech")
        page.assert_no_script_failed()

    shared = api.marks(sets / "Týden 3")
    assert [student.points for student in shared.students] == [3, 3.5, None, 3.25]
    assert "Give one value." in [answer.comment for answer in shared.answers]


@pytest.mark.slow
def test_a_set_of_an_earlier_version_is_corrected_and_escape_keeps_a_mark(page, tmp_path):
    """See test_released_extended.py for what the set holds."""
    released = ROOT / "tests/released/format-1-extended"
    shutil.copytree(released / "private", tmp_path / "sets/old/private")
    with running(sets=tmp_path / "sets") as server:
        page.open(server, "#class")
        page.go(".sets a")
        assert "beam" in " ".join(page.texts(".notices .warning"))
        page.look("11-may-be-wrong")
        page.go("[data-tab=workbook]")
        page.settled().drop("#edited-drop", released / "class.xlsx")
        assert len(page.texts("#book-proposal tr")) == 3
        page.look("12-corrected")
        page.click("#book-proposal .primary")
        assert "reissued" in page.one(".notices .done").text
        page.click("#recheck")
        assert not page.texts("#book-proposal tr") and not page.texts(".notices .error")

        page.go("[data-tab=marks]")
        assert "beam" not in " ".join(page.texts(".notices .warning"))
        page.click(".marks tr:first-child button")
        page.type("dialog .answer [name=points]", "7")
        page.press(Keys.ESCAPE)
        assert "from 0 to 1" in page.one("dialog .error").text
        page.type("dialog .answer [name=points]", "0.25")
        page.press(Keys.ESCAPE)
        page.until(lambda: not page.all("dialog[open]"))
        page.settled().assert_no_script_failed()
    assert [student.points for student in api.marks(tmp_path / "sets/old").students] == [5.25, 5.5, 2]
