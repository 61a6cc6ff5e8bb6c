"""What Moodle and Canvas put into the names of submissions, and want to find in those of feedback."""

import posixpath
import re

from reportgen.classroom.file_names import folded_name, safe_name
from reportgen.read.keywords import folded

_MOODLE = re.compile(r"(.+?)_\d+_assignsubmission_file(_.*)?", re.DOTALL)
_CANVAS = re.compile(r"([^_]+?)(?:_(?i:late))?_\d+_\d+_.+", re.DOTALL)


def name_letters(name: str) -> str:
    """The same for "Jana Nová", "Nová, Jana" and Canvas's "novajana"."""
    return "".join(sorted(letter for letter in folded(name) if letter.isalnum()))


def submitter(trail: tuple[str, ...]) -> str:
    """The letters of the name of whoever handed the file in, if the LMS tells."""
    matches = (_MOODLE.fullmatch(part) or _CANVAS.fullmatch(part) for part in trail)
    return next((name_letters(match[1]) for match in matches if match), "")


def feedback_name(trail: tuple[str, ...], student_file: str, taken: set[str]) -> str:
    """The path in the zip at which the LMS finds a marked copy. It joins `taken`."""
    folder, name = "", trail[-1]
    for part in trail:
        moodle = _MOODLE.fullmatch(part)
        if moodle and len(moodle[2] or "") <= 1:
            folder = safe_name(part)
            break
        if moodle or _CANVAS.fullmatch(part):
            name = part
            break
    stem = re.sub(r"\.[A-Za-z]{1,5}$", "", name)
    while folded_name(path := posixpath.join(folder, f"{safe_name(stem)}.xlsx")) in taken:
        stem = f"{student_file}-{stem}"
    taken.add(folded_name(path))
    return path
