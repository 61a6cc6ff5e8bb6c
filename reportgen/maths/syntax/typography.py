"""Reduces typographic signs, superscripts and fractions to what a keyboard has."""

import re
import unicodedata

from reportgen.maths.symbols import SUPERSCRIPTS, plain_spelling

_SIGNS = str.maketrans(
    dict.fromkeys("·⋅∙×•∗", "*")
    | dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("÷⁄∕", "/")
    | dict.fromkeys("º˚∘", "°")
    | dict.fromkeys("∡∢⦟", "∠")
    | {"≤": "<=", "≥": ">=", "⩽": "<=", "⩾": ">=", "≠": "!=", "[": "(", "]": ")"}
)
_VULGAR_FRACTION = re.compile(r"(?:(?<![\w.,^])(\d{1,9}) ?)?([¼-¾⅐-⅞])")


def normalise(text: str) -> str:
    """Reduce typographic signs to the ones on a keyboard."""
    text = _VULGAR_FRACTION.sub(_fraction, text.translate(_SIGNS))
    text = plain_spelling(SUPERSCRIPTS.sub(_raised, text)).translate(_SIGNS)
    text = re.sub(r"\^\{([^{}]*)\}", r"^(\1)", text).replace("**", "^").replace("==", "=")
    return " ".join(text.split())


def _fraction(match: re.Match[str]) -> str:
    """A vulgar fraction in plain characters: 1½ is (3/2), and no product."""
    top, bottom = map(int, unicodedata.normalize("NFKC", match[2]).split("⁄"))
    return f"({int(match[1] or 0) * bottom + top}/{bottom})"


def _raised(run: re.Match[str]) -> str:
    if run[0] in ("⁰", "ᵒ") and run.string[: run.start()].rstrip()[-1:] in "0123456789":
        return "^0 " if run.string[: run.start()].endswith("*10") else "°"  # a stand-in for the degree sign
    return f"^{run[0]} " if re.fullmatch("[⁻⁺]?[⁰¹²³⁴-⁹]+", run[0]) else f"^({run[0]}) "
