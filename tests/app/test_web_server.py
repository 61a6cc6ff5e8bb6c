"""Whom the server answers, and what it refuses."""

import io
import json
import re
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from http.client import HTTPConnection

import pytest
from typer.testing import CliRunner

from reportgen.activity import working_on
from reportgen.app.cli import app
from reportgen.app.web.scratch import scratch_folder
from reportgen.app.web.uploads import MOST_MEGABYTES, safe_name
from reportgen.wording.lookup import wording
from tests.support.books import ROOT, write_book
from tests.support.browser import running


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with running(
        write_book(tmp_path_factory.mktemp("own") / "own.xlsx", "Find | x\nEquation | x = 1")
    ) as server:
        yield server


def ask(server, path, method="GET", **headers):
    with closing(HTTPConnection("127.0.0.1", server.port, timeout=60)) as connection:
        named = {name.replace("_", "-"): value.format(port=server.port) for name, value in headers.items()}
        connection.request(method, path, headers=named)
        response = connection.getresponse()
        return response.status, response.read().decode("utf-8")


def secret(server):
    return "/" + server.app.extensions["secret"].text


def post(server, path, **fields):
    origin = f"http://127.0.0.1:{server.port}"
    client = server.app.test_client()
    return client.post(path, base_url=origin, headers={"Origin": origin}, data=fields, buffered=True)


def test_it_listens_on_loopback_only(server):
    assert server.socket.getsockname()[0] == "127.0.0.1"


@pytest.mark.parametrize(
    ("method", "path", "headers", "status"),
    [
        ("GET", "/", {}, 200),
        ("GET", "/", {"Host": "localhost:{port}"}, 200),
        ("GET", "/", {"Sec_Fetch_Site": "cross-site"}, 200),
        ("GET", "/", {"Host": "other.invalid:{port}"}, 403),
        ("GET", "/", {"Host": "localhost.other.invalid:{port}"}, 403),
        ("GET", "/follow", {"Origin": "http://other.invalid"}, 403),
        ("GET", "/follow", {"Sec_Fetch_Site": "same-site"}, 403),
        ("POST", "/books", {}, 403),
        ("POST", "/books", {"Origin": "null"}, 403),
        ("POST", "/books", {"Origin": "http://127.0.0.1:1"}, 403),
        ("POST", "/books", {"Origin": "http://127.0.0.1:{port}"}, 400),
    ],
)
def test_host_and_origin_are_checked(server, method, path, headers, status):
    assert ask(server, path, method, **headers)[0] == status


@pytest.mark.parametrize(
    "path",
    [
        "/static/../app.py",
        "/static/..%2Fapp.py",
        "/static/..%5Capp.py",
        "/page.html",
        "/own.xlsx",
        "/books/followed/workbook",
        "/books/../workbook",
        "/types/../figure.svg",
        "/jobs/none/key.json",
    ],
)
def test_it_serves_no_file_but_its_own(server, path):
    assert ask(server, path)[0] == 404


def test_an_upload_over_the_limit_is_refused_unread(server):
    status, text = ask(
        server,
        "/books",
        "POST",
        Origin="http://127.0.0.1:{port}",
        Content_Type="multipart/form-data; boundary=x",
        Content_Length=str((MOST_MEGABYTES << 20) + 1),
    )
    assert (status, f"{MOST_MEGABYTES} MB" in text) == (413, True)


@pytest.mark.parametrize(
    ("sent", "kept"),
    [
        ("../../up.xlsx", "up.xlsx"),
        ("C:\\Users\\úloha 1.xlsx", "úloha 1.xlsx"),
        ("..", "_"),
        ("NUL.xlsx", "_NUL.xlsx"),
        ("a:b.xlsx ", "a_b.xlsx"),
        ("ž" * 300 + ".xlsx", "ž" * 75 + ".xlsx"),
    ],
)
def test_an_upload_stays_in_its_folder(sent, kept):
    assert safe_name(sent) == kept


def test_an_uploaded_workbook_sees_no_other_file_and_no_message_shows_our_folder(server):
    rows = b"Problem,p\nFigure,../other.png\nFind,x\nEquation,x = 1\n"
    (notice,) = post(server, "/books", files=(io.BytesIO(rows), "book.csv")).json["notices"]
    assert notice["message"] == wording("en")["figure.outside"].format(name="../other.png")
    reply = post(server, "/books", files=(io.BytesIO(b"PK\3\4"), "broken.xlsx"))
    assert reply.json["notices"]
    assert server.app.extensions["state"].scratch.name not in reply.text


@pytest.mark.parametrize(
    ("path", "fields", "complaint"),
    [
        ("/class-sets", {"book": "gone"}, "Drop it again"),
        ("/class-sets", {"book": "followed", "source": "count", "count": "x"}, "from 1 to"),
        ("/class-sets", {"book": "followed", "source": "file"}, "Choose a roster"),
        ("/marks", {}, "Choose the class set"),
        ("/marks", {"set": (io.BytesIO(b"no zip"), "set.zip")}, "key.json"),
        ("/types/gear-pair", {}, "Nothing is asked"),
    ],
)
def test_an_incomplete_form_is_explained(server, path, fields, complaint):
    assert complaint in post(server, secret(server) + path, **fields).json["message"]


def test_the_workbook_of_the_command_and_its_key_need_the_secret(server):
    assert ask(server, secret(server) + "/follow")[0] == 200
    for path in ("/follow", "/books/followed/solution.pdf"):
        assert ask(server, path)[0] == 403
    assert "own.xlsx" in ask(server, secret(server) + "/")[1]
    assert "own.xlsx" not in ask(server, "/")[1]
    form = {"book": "followed", "source": "count", "count": "1"}
    assert post(server, "/class-sets", **form).status_code == 403
    name = post(server, secret(server) + "/class-sets", **form).json["id"]
    while not json.loads(ask(server, f"{secret(server)}/jobs/{name}")[1])["result"]:
        time.sleep(0.05)
    assert ask(server, f"/jobs/{name}")[0] == 403
    assert post(server, "/marks", made=name, returned=(io.BytesIO(b"x"), "x.xlsx")).status_code == 403


def test_the_page_is_told_the_problem_in_work_only_behind_the_secret(server):
    with working_on("shaft", "en"):
        assert json.loads(ask(server, secret(server) + "/activity")[1]) == {
            "text": "Working on problem shaft…"
        }
        assert json.loads(ask(server, "/activity")[1]) == {"text": ""}


def test_the_next_start_deletes_what_a_killed_server_left_and_no_running_servers_uploads(
    tmp_path, monkeypatch
):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    killed = (
        "import os, sys, tempfile; tempfile.tempdir = sys.argv[1]\n"
        "from reportgen.app.web.scratch import scratch_folder\n"
        "with scratch_folder() as folder: (folder / 'exam.xlsx').touch(); os._exit(0)"
    )
    with scratch_folder() as running_now:
        (running_now / "kept.xlsx").touch()
        subprocess.run([sys.executable, "-c", killed, tmp_path], check=True, cwd=ROOT)
        assert len(list(tmp_path.rglob("*.xlsx"))) == 2
        with scratch_folder():
            assert [path.name for path in tmp_path.rglob("*.xlsx")] == ["kept.xlsx"]


def test_the_language_is_the_browsers_unless_chosen(server):
    assert "Sady zadaní" in ask(server, "/", Accept_Language="de, sk-SK;q=0.8, en;q=0.5")[1]
    assert "Sady zadání" in ask(server, "/?language=cs", Accept_Language="sk")[1]
    assert json.loads(ask(server, secret(server) + "/follow")[1])["solved"] == 1


def test_every_word_that_the_page_names_exists():
    web = ROOT / "reportgen" / "app" / "web"
    source = "".join(path.read_text(encoding="utf-8") for path in (*web.glob("*.html"), *web.rglob("*.js")))
    named = set(re.findall(r"\bweb\.(\w+)", source))
    assert len(named) > 50
    assert named <= set(wording("en").table("web")) - set(dir(dict))


@pytest.mark.slow
def test_stopping_ends_a_running_job_and_deletes_the_uploads():
    rows = b"Problem,p\nGiven,a,1..9000\nFind,b\nEquation,b = 2*a\n"
    with running() as server:
        book = post(server, "/books", files=(io.BytesIO(rows), "book.csv")).json["id"]
        name = post(server, "/class-sets", book=book, source="count", count="500").json["id"]
        state = server.app.extensions["state"]
        job = state.jobs[name]
        while not (job.result or any(state.scratch.rglob("*.pdf"))):
            time.sleep(0.05)
    assert job.result is None
    assert not any(thread.is_alive() for thread in state._threads)
    assert not state.scratch.exists()


def test_the_command_explains_a_taken_port_and_a_missing_book(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        for extra, complaint in (([], f"Port {port}"), ([str(tmp_path / "none.xlsx")], "There is no file")):
            done = CliRunner().invoke(app, ["serve", "--no-browser", "--port", port, *extra])
            assert (done.exit_code, complaint in done.output) == (1, True)


def test_a_class_set_ends_with_the_doubts_of_its_reading(server):
    rows = b"Problem,p\nGiven,M,100..104,N*m\n,d,80,mm\nFind,F,,N\nEquation,F = 2000*M/d\nNote,a,b\n"
    book = post(server, "/books", files=(io.BytesIO(rows), "book.csv")).json["id"]
    name = post(server, "/class-sets", book=book, source="count", count="1").json["id"]
    job = server.app.extensions["state"].jobs[name]
    while not job.result:
        time.sleep(0.05)
    *others, heading, doubt = (notice["message"] for notice in job.result["notices"])
    assert others and heading.startswith("Before you hand this out") and "F = 2*M/d" in doubt
