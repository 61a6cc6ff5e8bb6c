"""What Moodle and Canvas put into the names of submissions, and want to find in those of feedback."""

import re
from itertools import chain, count

from reportgen.classroom.file_names import cleaned_name, folded_name
from reportgen.read.keywords import folded

_MOODLE = re.compile(r"(?P<name>.+?)(?P<ids>_\d+_assignsubmission_file(?:_|\Z))(?P<own>.*)", re.DOTALL)
_CANVAS = re.compile(r"(?P<name>[^_]+?)(?P<ids>(?:_(?i:late))?_\d+_\d+_)(?P<own>.+)", re.DOTALL)
_LONGEST_PART = 80  # bytes, of the sender's name and of the file's own, so that the ids fit between


def name_letters(name: str) -> str:
    """The name's letters, sorted: the same for "Jana Nová", "Nová, Jana" and Canvas's "novajana"."""
    return "".join(sorted(letter for letter in folded(name) if letter.isalnum()))


def _submission(trail: tuple[str, ...]) -> re.Match[str] | None:
    """The part of the trail that the LMS has named.

    Moodle's form is unmistakable. Canvas's also fits a course such as MECH_101_2026_ZS, so a folder or a
    zip counts only in Canvas's small letters, and the outermost, which is mostly the download, comes last.
    """
    for_canvas = [part for part in (*trail[1:], trail[0]) if part == trail[-1] or not part[:1].isupper()]
    matches = (*map(_MOODLE.fullmatch, trail), *map(_CANVAS.fullmatch, for_canvas))
    return next(filter(None, matches), None)


def submitter(trail: tuple[str, ...]) -> str:
    """The letters of the name of whoever handed the file in, if the LMS tells."""
    return name_letters(match["name"]) if (match := _submission(trail)) else ""


def feedback_name(trail: tuple[str, ...], student_file: str, taken: set[str]) -> str:
    """The path in the zip at which the LMS finds a marked copy. It joins `taken`."""
    prefix, own = "", trail[-1]
    if match := _submission(trail):
        prefix = cleaned_name(match["name"], _LONGEST_PART) + match["ids"]
        if match["own"]:
            own = match["own"]
        else:
            prefix += "/"
    stem = cleaned_name(re.sub(r"\.[A-Za-z]{1,5}$", "", own).lstrip("~"), _LONGEST_PART)  # Moodle skips ~
    stems = chain([stem, f"{student_file}-{stem}"], (f"{stem}-{copy}" for copy in count(2)))
    paths = (f"{prefix}{option}.xlsx" for option in stems)
    path = next(path for path in paths if folded_name(path) not in taken)
    taken.add(folded_name(path))
    return path
