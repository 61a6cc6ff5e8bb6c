"""What Moodle and Canvas would make of a file of marks or a zip of feedback, by their importers' rules."""

import csv
import re
import zipfile


def _rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file))
    assert len({len(row) for row in rows}) == 1
    return rows


def moodle_grades(path, users):
    """By the user's place in `users`. The first column is mapped to the field that heads it."""
    (field, *_), *rows = _rows(path)
    grades, user = {}, None
    for sign, *_, grade in rows:
        if sign not in ("", "0"):  # else the user of the row above stays
            (user,) = (at for at, known in enumerate(users) if known.get(field) == sign)
        assert user is not None
        grades[user] = None if grade in ("", "-") else float(grade)
    return grades


def canvas_grades(path, users):
    """The assignment's title and points, and the grades by the user's place in `users`."""
    head, possible, *rows = _rows(path)
    assert head[:5] == ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"]
    assert "Points Possible" in possible[0]
    (title,) = (text for text in head[5:] if not re.search("(Current|Final) (Score|Points|Grade)", text))
    assert not re.search(r"\(\d+\)$", title), "it would be taken for the id of an assignment"
    grades = {}
    for row in rows:
        tried = [(head[column], row[column]) for column in (1, 2, 3, 0) if row[column]]
        user = next(at for field, sign in tried for at, known in enumerate(users) if known.get(field) == sign)
        grades[user] = float(row[5]) if row[5] else None
    return title, float(possible[5]), grades


def moodle_feedback(path):
    """For each participant's number, the files that they get."""
    given = {}
    with zipfile.ZipFile(path) as archive:
        for member in archive.namelist():
            _, number, *plugin, name = member.split("_", 4)
            assert plugin == ["assignsubmission", "file"] and member.rpartition("/")[2][0] not in ".~"
            given.setdefault(int(number), {})[name] = archive.read(member)
    return given
