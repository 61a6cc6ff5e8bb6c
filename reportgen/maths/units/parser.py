"""Units as engineers write them: `kN*m`, `kNm`, `N/mm2`, `m.s-2`, `J/(kg·K)`, `ot/min`."""

import re
from collections import Counter
from fractions import Fraction
from functools import lru_cache

from reportgen.faults import InputError, did_you_mean, refuse
from reportgen.maths.syntax.typography import normalise
from reportgen.maths.units.registry import COMMON, UNRESERVED, look_up
from reportgen.maths.units.stated import with_stated_reading
from reportgen.maths.units.unit import NUMBER, PURE, Unit
from reportgen.message_kinds import MessageKind

Parts = list[tuple[str, Fraction]]

_MAX_LENGTH = 60
_MAX_POWER = 12
_TOKEN = re.compile(
    r"\s*(?:(?P<name>°\s?[CFRK]\b|[°%‰¢]|[kM]?[$€£]|[^\W\d_]+H2O|[^\W\d_]+(?:_[^\W\d_]+)*|[^\W\d_]+)"
    r"|(?P<power>\^\s*\(\s*[-+]?\d+(?:\.\d+|/[1-9]\d*)?\s*\)|\^\s*[-+]?\d+(?:\.\d+)?|-?\d+)"
    r"|(?P<sign>[*./()-]))"
)
_RUN_TOGETHER = re.compile(
    r"([mkMG]?N|[mk]?Pa|k[gpJ]|lbf?|kgf|ft|in|kip|mol|m(?=K)|k?W|Ω|J(?=kg)|(?:rad|[mck]m)(?=s))"
    r"(m|mm|cm|s|K|ft|in|lbf?|h|kg)(s|K)?"
)
_PHRASES = {
    r"(?:°|\b(?i:deg(?:rees?)?)\.?) ?(?:(?i:c|celsius)\b)": "°C",
    r"(?:°|\b(?i:deg(?:rees?)?)\.?) ?(?:(?i:f|fahrenheit)\b)": "°F",
    r"\b(?i:deg(?:rees?)?)\.? ?([KR])\b": r"°\1",
    r"\b(ot|min|hod|sec|sek|in|ft|lbs?|hr|rev|deg)\.(?=$| ?[/*)^])": r"\1",
    r"\b(?:r|U)(?=/(?:min|s)\b)": "rev",
    r"^rps$": "rev/s",
    r"^r\.p\.m\.?$": "rpm",
    r"(?:^| )per ": "/",
    r"\b(?:sq\.?|square) (\w+)": r"\1^2",
    r"\b(?:cu\.?|cubic) (\w+)": r"\1^3",
    r"\b(mm|in) Hg\b": r"\1Hg",
    r"\b(?:pounds?|lbs?)[- ]force\b": "lbf",
    r"\b([mc]?m|in|ft)\.? ?(?:H_?2 ?O|(?i:w\.?[cg])\b\.?|v\. ?s\.)": r"\1H2O",
    r"\bUS\$": "$",
    r"\btis\.? ?(?=Kč|CZK|€|EUR)": "k",
    r"\bmil\.? ?(?=Kč|CZK|€|EUR)": "M",
    r"(?:√|sqrt) ?\(([^()]+)\)|√ ?([^\W\d_]+)": r" (\1\2)^(1/2)",
    r"\^(-?[13])/2\b|(?<=[^\W\d])\(([13])/2\)": r"^(\1\2/2)",
    r"^1 ?/": "/",
}
# Each is a unit, but alone it is far more often a slip of the Shift key.
_DOUBTFUL = {"mPa": "MPa"}


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """The unit that the text names. Refuses one that is unknown or has two readings."""
    if len(text) > _MAX_LENGTH:
        raise _unreadable(text[:_MAX_LENGTH] + "…")
    if stated := with_stated_reading(text.strip(), parse_unit):
        return stated
    source = normalise(text)
    if source.startswith("(") and source.endswith(")") and source.count("(") == 1:
        source = source[1:-1].strip()
    if source in ("", "-", "1"):
        return PURE
    if source in _DOUBTFUL:
        raise refuse("unit.doubtful", name=source, usual=_DOUBTFUL[source])
    for phrase, spelling in _PHRASES.items():
        source = re.sub(phrase, spelling, source)
    return _product_of(_Reader(source, text).read(), text)


def _product_of(parts: Parts, text: str) -> Unit:
    """The unit that is the product of these named units with their powers, as typed in `text`."""
    powers: Counter[str] = Counter()
    scale, pi_power, angle_power, dimension = Fraction(1), 0, 0, NUMBER
    for name, power in parts:
        atom = look_up(name)
        assert atom is not None
        if abs(power) > _MAX_POWER or (atom.angle_power and power.denominator != 1):
            raise _unreadable(text)
        powers[atom.parts[0][0]] += power  # type: ignore[assignment]
        scale *= Fraction(atom.scale**power)
        pi_power += int(atom.pi_power * power)
        angle_power += int(atom.angle_power * power)
        dimension = tuple(a + power * b for a, b in zip(dimension, atom.dimension, strict=True))
    if not 1e-100 < scale < 1e100:
        raise _unreadable(text)
    # °C is a point on a scale only where it stands alone.
    offset = atom.offset if len(parts) == 1 and power == 1 and atom else Fraction(0)
    # Where everything cancels the parts stay, since mm/mm still says something.
    labels = [(label, Fraction(power)) for label, power in powers.items() if power] or parts
    return Unit(text.strip(), tuple(labels), dimension, scale, pi_power, offset, angle_power)


def is_unreserved(unit: Unit) -> bool:
    """Whether its text, where that is also an expression of givens, stays that expression."""
    return unit.has(*UNRESERVED) or bool(re.search(r"√|sqrt|\([13]/2\)", normalise(unit.text)))


def _unreadable(text: str) -> InputError:
    return refuse("unit.unreadable", None, MessageKind.UNREADABLE_UNIT, text=text)


class _Reader:
    def __init__(self, source: str, text: str) -> None:
        self.text = text
        self.tokens: list[tuple[str, str]] = []
        position = 0
        while position < len(source):
            match = _TOKEN.match(source, position)
            if not match:
                raise _unreadable(text)
            kind = str(match.lastgroup)
            # A power without ^ hugs its unit: `5 ft 3 in` and `90°-5°` have none.
            is_bare_power = kind == "power" and "^" not in match[0]
            if is_bare_power and (match[0][0] == " " or source[position - 1] in "°%‰"):
                raise _unreadable(text)
            self.tokens.append((match[kind] if kind == "sign" else kind, match[kind]))
            position = match.end()

    def read(self) -> Parts:
        parts = self.product()
        if self.tokens or not parts:
            raise _unreadable(self.text)
        return parts

    def take(self, *kinds: str) -> str | None:
        return self.tokens.pop(0)[1] if self.tokens and self.tokens[0][0] in kinds else None

    def product(self) -> Parts:
        """The parts of a product. Everything after a slash is below the bar, as in `J/kg·K`."""
        parts: Parts = []
        side = 1
        while self.tokens and self.tokens[0][0] != ")":
            if self.take("/"):
                side = -1
            elif self.take("*", ".", "-") and not self.tokens:
                break
            parts += [(name, power * side) for name, power in self.factor()]
        return parts

    def factor(self) -> Parts:
        """Reads one name or bracket with its exponent, and returns its units with their powers."""
        if bracket := self.take("("):
            parts = self.product()
            if not self.take(")") or not parts:
                raise _unreadable(self.text)
        elif name := self.take("name"):
            parts = [(atom, Fraction(1)) for atom in self.atoms(name.replace(" ", ""))]
        else:
            raise _unreadable(self.text)
        if power := self.take("power"):
            if "^" not in power and self.is_followed_by_its_like(parts[-1][0]):
                raise _unreadable(self.text)
            exponent = Fraction(re.sub(r"[\^() ]", "", power))
            first = 0 if bracket else len(parts) - 1
            parts[first:] = [(name, old * exponent) for name, old in parts[first:]]
            # `ms-1` is usually metres per second, and by the book it is per millisecond.
            if not bracket and parts[0][0] == "ms" and exponent < 0:
                raise refuse("unit.two_readings", text=self.text, power=str(exponent))
        return parts

    def is_followed_by_its_like(self, name: str) -> bool:
        """Whether the next unit has this one's dimension, as in `5ft3in` or `5m-2m`."""
        first, second = look_up(name), look_up(self.tokens[0][1]) if self.tokens else None
        return bool(first and second and first.dimension == second.dimension)

    def atoms(self, name: str) -> list[str]:
        is_one_unit = "/" not in self.text if name == "mK" else look_up(name)  # W/mK has metres in it
        if is_one_unit:
            return [name]
        if pair := _RUN_TOGETHER.fullmatch(name):
            return [atom for atom in pair.groups() if atom]
        raise refuse("unit.unknown", name=name, hint=did_you_mean(name, COMMON, cutoff=0.6))
