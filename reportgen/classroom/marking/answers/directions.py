"""Finds the directions that a student names after a number, in words of any language or by arrows."""

import re
import unicodedata
from functools import cache

from reportgen.model.extras import Direction
from reportgen.read.keywords import folded
from reportgen.wording.lookup import LANGUAGES, wording

_PAIRS: tuple[tuple[Direction, Direction], ...] = (
    ("right", "left"),
    ("up", "down"),
    ("anticlockwise", "clockwise"),
    ("tension", "compression"),
    ("sagging", "hogging"),
)
OPPOSITE = {one: other for pair in _PAIRS for one, other in (pair, pair[::-1])}
_OF_A_BAR = {"t": "tension", "c": "compression"}  # as in "20 kN (C)"
_WORD = re.compile(r"[^\W\d_]+")


def split_directions(remark: str, *, is_axial_force: bool = False) -> tuple[set[str], str]:
    """The directions that the remark names, and its other words."""
    words = _WORD.findall(folded(remark))
    if is_axial_force and len(words) == 1 and words[0] in _OF_A_BAR:
        return {_OF_A_BAR[words[0]]}, ""
    text, found = f" {' '.join(words)} ", set()
    for pattern, direction in _patterns():
        text, count = re.subn(f" {pattern} ", " ", text)
        if count:
            found.add(direction)
    return found, " ".join(word for word in text.split() if not (found and word in _fillers()))


def is_arrow(character: str) -> bool:
    return "ARROW" in unicodedata.name(character, "")


def with_arrows_as_words(text: str) -> str:
    """The text with a word for each arrow after its last digit that points one way."""

    def spelled(character: str) -> str:
        named = split_directions(unicodedata.name(character))[0] if is_arrow(character) else set()
        return f" {named.pop()}" if len(named) == 1 else character

    return re.sub(r"(?<=\d)\D+$", lambda tail: "".join(map(spelled, tail[0])), text)


@cache
def _patterns() -> list[tuple[str, str]]:
    """Each phrase with its direction. Long ones go first, as "anti clockwise" must.

    A phrase that ends in a hyphen is the start of a word.
    """
    patterns = {
        (
            re.escape(folded(phrase.strip()).removesuffix("-")) + (r"\w*" if phrase.endswith("-") else ""),
            direction,
        )
        for language in LANGUAGES
        for direction, listed in wording(language).table("direction").items()
        for phrase in listed.split(",")
    }
    return sorted(patterns, key=lambda entry: (-len(entry[0]), entry))


@cache
def _fillers() -> set[str]:
    """Words that go with a direction, and add nothing to it."""
    return {folded(word) for language in LANGUAGES for word in wording(language)["typed.fillers"].split()}
