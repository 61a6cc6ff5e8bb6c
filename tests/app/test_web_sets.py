"""The stored class sets: who may reach them, and how the page shares them with the command line."""

import io
import os
import re
import shutil
import time
import zipfile
from urllib.parse import urlsplit

import pytest

from reportgen import api
from reportgen.app.web.server import address_of
from tests.support.books import ROOT, pdf_text, write_book
from tests.support.browser import running
from tests.support.classroom import fill, issue, numbers, snapshot

BOOK = "Problem | p\nGiven | m | 20..60 | kg\nFind | G | | kg\nEquation | G = 10*m"


class Client:
    def __init__(self, server, path=None):
        self.origin = f"http://127.0.0.1:{server.port}"
        self.path = urlsplit(address_of(server)).path.rstrip("/") if path is None else path
        self.client = server.app.test_client()

    def ask(self, path, method="GET", **fields):
        data = {
            name: (io.BytesIO(v.read_bytes()), v.name) if hasattr(v, "stem") else v
            for name, v in fields.items()
        }
        options = {"base_url": self.origin, "headers": {"Origin": self.origin}, "buffered": True}
        return self.client.open(self.path + path, method=method, data=data, **options)

    def job(self, path, **fields):
        name = self.ask(path, "POST", **fields).json["id"]
        while not (job := self.ask(f"/jobs/{name}").json)["result"]:
            time.sleep(0.02)
        return job["result"] | {"id": name, "files": job["files"]}


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    folder = tmp_path_factory.mktemp("issued")
    assert issue(folder, BOOK, ["s1", "s2"]).ok
    return folder


@pytest.fixture
def sets(issued, tmp_path):
    """Holds `set`, as the command line made it."""
    return shutil.copytree(issued, tmp_path / "sets")


@pytest.fixture
def server(sets):
    with running(sets=sets) as server:
        yield server


@pytest.fixture
def page(server):
    return Client(server)


def test_no_route_of_the_sets_answers_without_the_secret(server, page, sets):
    rules = [rule for rule in server.app.url_map.iter_rules() if rule.rule.startswith("/sets")]
    assert len(rules) > 10
    job = page.job("/sets/set/returns")["id"]
    before = snapshot(sets)
    for stranger in (Client(server, ""), Client(server, "/" + "0" * 32)):
        for rule in rules:
            method = "POST" if "POST" in rule.methods else "GET"
            assert stranger.ask(re.sub(r"<\w+>", "set", rule.rule), method).status_code == 403
        assert stranger.ask(f"/jobs/{job}").status_code == 403
        front = stranger.ask("/")
        assert front.status_code == 200 and page.path[1:] not in front.text
    assert snapshot(sets) == before
    assert [each["name"] for each in page.ask("/sets").json["sets"]] == ["set"]


def test_the_address_that_starts_the_browser_works_once(server, page):
    opener = Client(server, urlsplit(address_of(server, once=True)).path.rstrip("/"))
    assert opener.ask("/").location == f"{page.path}/"
    assert (opener.ask("/").location, opener.ask("/sets").status_code) == (None, 403)


@pytest.mark.parametrize("file", ["key.json", "marking.json", "..", "..%5Ckey.json"])
def test_only_the_listed_files_are_given(page, file):
    assert page.ask(f"/sets/set/files/{file}").status_code == 404


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_a_new_folder_is_its_owners_alone_and_one_that_was_there_is_left_alone(tmp_path, issued):
    (old := tmp_path / "old").mkdir()
    old.chmod(0o755)
    for folder in (old, tmp_path / "new"):
        with running(sets=folder) as server:
            Client(server).ask("/sets/imported", "POST", set=issued / "set/private/key.json")
        assert [made.stat().st_mode & 0o777 for made in folder.iterdir()] == [0o700]
    assert [folder.stat().st_mode & 0o777 for folder in (old, tmp_path / "new")] == [0o755, 0o700]


def test_the_routes_for_programs_need_no_secret_and_store_nothing(server, sets, tmp_path):
    program, before = Client(server, ""), snapshot(sets)
    book = program.ask("/books", "POST", files=sets / "book.xlsx").json["id"]
    made = program.job("/class-sets", book=book, source="count", count="1")
    assert (made["count"], made["files"]) == (1, ["book-class-set.zip"])
    (archive := tmp_path / "week.zip").write_bytes(program.ask(f"/jobs/{made['id']}/book-class-set.zip").data)
    shutil.unpack_archive(archive, tmp_path / "set")
    sheet = fill(
        tmp_path / "set/handout/1.xlsx", tmp_path / "1.xlsx", {"G": 10 * numbers(tmp_path)["1"]["m"]}
    )
    for key in ({"made": made["id"]}, {"set": archive}):
        marked = program.job("/marks", returned=sheet, **key)
        assert marked["students"] == [{"id": "1", "name": "", "points": 1, "maximum": 1}]
        assert marked["files"] == ["marks.xlsx", "marks.csv", "feedback.zip"]
    assert snapshot(sets) == before


def test_a_zipped_set_is_taken_in_but_never_over_another(page, sets, tmp_path):
    (archive := tmp_path / "copy.zip").write_bytes(page.ask("/sets/set/files/class-set.zip").data)
    with zipfile.ZipFile(archive, "a") as extended:
        extended.writestr("../stray.txt", "")
    assert page.ask("/sets/imported", "POST", set=archive).json == {"name": "copy"}
    assert (sets / "copy/handout/s2.pdf").read_bytes() == (sets / "set/handout/s2.pdf").read_bytes()
    assert not list(tmp_path.rglob("stray.txt"))
    assert "named copy already" in page.ask("/sets/imported", "POST", set=archive).json["message"]
    assert "not one class set" in page.ask("/sets/imported", "POST", set=sets / "book.xlsx").json["message"]


def test_the_workbook_is_asked_for_when_the_command_line_has_issued_from_another(page, sets):
    def is_asked_for():
        return "no copy of the workbook" in page.ask("/sets/set/check", "POST").json.get("message", "")

    assert is_asked_for()
    assert page.job("/sets/set/workbook", files=sets / "book.xlsx")["isUnchanged"]
    assert [student["id"] for student in page.job("/sets/set/students", id="s3")["affected"]] == ["s3"]
    sheet = fill(sets / "set/handout/s3.xlsx", sets / "s3.xlsx", {"G": 7 * numbers(sets)["s3"]["m"]})
    page.job("/sets/set/returns", returned=sheet)
    assert issue(sets, BOOK.replace("10*m", "7*m"), ["s1", "s2"], reissue=True).ok
    assert is_asked_for()
    assert "s3,,1,1" in page.ask("/sets/set/files/marks.csv").text


def test_a_roster_is_used_once_it_is_confirmed(page, sets):
    page.job("/sets/set/workbook", files=sets / "book.xlsx")
    (roster := sets / "roster.csv").write_text("ID,Name\ns1,Student s1\ns2,Student s2\ns9,Student s9\n")
    proposal = page.job("/sets/set/roster", roster=roster)
    assert [student["id"] for student in proposal["affected"]] == ["s9"]
    assert list(numbers(sets)) == ["s1", "s2"]
    assert page.job("/sets/confirmed", job=proposal["id"])["ok"]
    assert list(numbers(sets)) == ["s1", "s2", "s9"]


def test_messages_are_in_the_pages_language_and_handouts_in_the_workbooks(tmp_path):
    shutil.copy(ROOT / "inputs/band-brake.svg", tmp_path / "pás.svg")
    rows = "Language | sk\n" + BOOK.replace("20..60", "20") + "\nFigure | pás.svg"
    with running(write_book(tmp_path / "own.xlsx", rows), tmp_path / "sets") as server:
        page = Client(server)
        made = page.job("/sets?language=en", book="followed", source="count", count="2")
        assert "all students share the same numbers" in made["notices"][0]["message"]
        (tmp_path / "pás.svg").unlink()
        assert page.job("/sets/own/students", id="3")["ok"]
    assert "Príklad" in pdf_text(tmp_path / "sets/own/handout/3.pdf")


def test_a_total_can_be_set_and_taken_back(page, sets):
    def points():
        return api.marks(sets / "set").students[0].points

    page.job("/sets/set/returns", returned=sets / "set/handout/s1.xlsx")
    assert "no number" in page.ask("/sets/set/decision", "POST", item="s1", points="half").json["message"]
    page.job("/sets/set/decision", item="s1", points="0,5")
    assert points() == 0.5
    page.job("/sets/set/decision", item="s1", points="")
    assert points() == 0
