"""One name for each symbol, however it was typed, and the parts that it is printed from."""

import re
import unicodedata
from dataclasses import dataclass

_SMALL = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma tau upsilon phi chi psi omega"
)
_CAPITAL = "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
GREEK = dict(zip(f"{_SMALL} {_CAPITAL}".split(), "αβγδεζηθικλμνξοπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", strict=True))
_GREEK_NAMES = {letter: name for name, letter in GREEK.items()} | {"varphi": "phi", "varepsilon": "epsilon"}

# Greek and Cyrillic letters that print just like Latin ones, and Latin letters that stand in for Greek ones.
_LOOK_ALIKES = str.maketrans(
    "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧοАВЕКМНОРСТХаеорсухіɑßɣɛɸɷƞ∆′’‘´`ʼʹ",
    "ABEZHIKMNOPTYXoABEKMHOPCTXaeopcyxiαβγεφωηΔ'''''''",
    "\xad\u200b\u200c\u200d\u2060\ufeff",
) | {ord("″"): "''"}
_SUBSCRIPT_RUN = re.compile(r"_?([₀-₉ₐ-ₜᵢ-ᵪⱼ]+)")
SUPERSCRIPTS = re.compile("[⁰¹²³⁴-⁻⁽⁾ⁱⁿʰʲʳʷʸˡˢˣᵃ-ᵡᶜᶠᶻᴬ-ᵂ]+")
_LONGEST = 60
_NAME = re.compile(r"([^\W\d_]+)('*)_?((?:[^\W_](?:[\w']|(?<=\d)\.(?=\d))*)?)")
_COMMA_IN_SUBSCRIPT = re.compile(r"[^\W\d_]+'*[_\d][\w']*(?:[.,][^\W_]+'*)+")
_CHANGED_QUANTITY = re.compile(r"([TtpPxyzhHlLsSUuVvEWQm])(?:_?(\d[\w']*)|_([\w']+))?")


def plain_spelling(text: str) -> str:
    """Replace look-alike primes and letters, and turn subscript characters into `_…`."""
    text = _SUBSCRIPT_RUN.sub(r"_\1", text.translate(_LOOK_ALIKES))
    text = re.sub(r"_\{((?:[\w', ]|(?<=\d)\.(?=\d))+)\}(?=(\w?))", _unbrace, text)
    return unicodedata.normalize("NFKC", text).translate(_LOOK_ALIKES)


def _unbrace(match: re.Match[str]) -> str:
    return "_" + re.sub("[, ]+", "_", match[1]) + (" " if match[2] else "")


def canonical(text: str) -> str | None:
    """The symbol's one name, or None: `ω₂₁`, `omega21` and `omega_21` all give `omega_21`.

    `sigma_b,max` gives `sigma_b_max`, while `R_p0.2` keeps its point.
    """
    if len(text) > _LONGEST:
        return None
    spelling = plain_spelling(text.strip())
    if _COMMA_IN_SUBSCRIPT.fullmatch(spelling):
        spelling = spelling.replace(",", "_")
    match = _NAME.fullmatch(spelling)
    if not match or SUPERSCRIPTS.search(text):
        return None
    base, primes, subscript = match.groups()
    if base.startswith("Δ"):
        base = "Delta" + _GREEK_NAMES.get(base[1:], base[1:])
    base = _GREEK_NAMES.get(base, base)
    subscript = "_".join(_GREEK_NAMES.get(part, part) for part in subscript.split("_") if part)
    return f"{base}_{subscript}{primes}" if subscript else base + primes


def stem(name: str) -> str:
    """The name without its subscript and primes, and without the point in a name such as `x(t_1)`."""
    return name.partition("(")[0].partition("_")[0].rstrip("'")


@dataclass(frozen=True)
class Shape:
    letters: str
    subscript: str = ""
    primes: int = 0
    delta: bool = False
    dots: int = 0


def shape(name: str) -> Shape:
    """The symbol's name split into its Δ, letters, dots, subscript and primes."""
    # In omega_5'6' the primes belong to the members, not to the letter.
    bare = name if "'" in name.rstrip("'") else name.rstrip("'")
    base, _, subscript = bare.partition("_")
    delta = False
    if base == "Delta" and (changed := _CHANGED_QUANTITY.fullmatch(subscript)):
        base, subscript, delta = changed[1], changed[2] or changed[3] or "", True
    elif base.startswith("Delta") and base != "Delta":
        base, delta = base.removeprefix("Delta"), True
    parts = [part for part in subscript.split("_") if part]
    dots = 0
    for mark, number in (("ddot", 2), ("dot", 1)):
        bare_base = base.removesuffix(mark)
        if mark in parts:
            parts.remove(mark)
            dots = number
        elif bare_base != base and (len(bare_base) == 1 or bare_base in GREEK):
            base, dots = bare_base, number
    subscript = ",".join(GREEK.get(part, "∞" if part == "inf" else part) for part in parts)
    return Shape(GREEK.get(base, base), subscript.replace("'", "′"), len(name) - len(bare), delta, dots)
