"""What the symbols of a type mean, and which other symbols can say the same."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from reportgen.wording.lookup import wording

Words = Mapping[str, str]  # by language

_SI_UNITS = {
    **dict.fromkeys(("radius", "pitch_radius", "small_radius", "large_radius", "diameter"), "m"),
    **dict.fromkeys(("teeth", "turns", "ratio", "inverse_ratio"), ""),
    **dict.fromkeys(("omega", "omega_on_carrier"), "rad/s"),
    **dict.fromkeys(("speed", "speed_on_carrier"), "1/s"),
    **dict.fromkeys(("horizontal_reaction", "vertical_reaction"), "N"),
    "alpha": "rad/s^2",
    "velocity": "m/s",
    "acceleration": "m/s^2",
}
_TWIN_STEMS = {"r": "z", "z": "r", "R": "Z", "Z": "R", "omega": "n", "n": "omega", "p": "i", "i": "p"}
_TWIN_KINDS = {
    "radius": "teeth",
    "pitch_radius": "teeth",
    "teeth": "pitch_radius",
    "omega": "speed",
    "speed": "omega",
    "omega_on_carrier": "speed_on_carrier",
    "speed_on_carrier": "omega_on_carrier",
    "ratio": "inverse_ratio",
}


@dataclass(frozen=True)
class TypeQuantity:
    """Either worded in the type's own file, or a `kind` of quantity that belongs to some `parts`."""

    unit: str  # SI
    words: Words = field(default_factory=dict)
    kind: str = ""
    parts: tuple[str, ...] = ()

    def description(self, language: str) -> str:
        """What the symbol means, in this language."""
        if not self.kind:
            return self.words[language]
        words = wording(language)

        def worded(part: str) -> str:
            noun, _, number = part.partition(" ")
            return f"{words[f'part.{noun}']}\u00a0{number}".strip() if noun.islower() else part

        return words[f"quantity.{self.kind}"].format_map(
            dict(zip(("first", "second"), map(worded, self.parts), strict=False))
        )

    @property
    def is_size(self) -> bool:
        return self.kind == "teeth" or (self.unit == "m" and bool(self.kind))


def named_meaning(kind: str, *parts: str) -> TypeQuantity:
    return TypeQuantity(_SI_UNITS[kind], kind=kind, parts=parts)


def twin(symbol: str) -> str:
    """`z_2` for `r_2`, `n_21` for `omega_21`, `i_23` for `p_23`, and back. Any other symbol is its own."""
    stem, mark, rest = symbol.partition("_")
    return _TWIN_STEMS.get(stem, stem) + mark + rest if mark else symbol


def with_twins(symbols: Mapping[str, TypeQuantity], sizes: set[str]) -> dict[str, TypeQuantity]:
    """The symbols and their twins. Of the radii and tooth counts, only the `sizes` have one."""
    twins = {
        twin(symbol): named_meaning(_TWIN_KINDS[meaning.kind], *meaning.parts)
        for symbol, meaning in symbols.items()
        if meaning.kind in _TWIN_KINDS and (symbol in sizes or not meaning.is_size)
    }
    return twins | dict(symbols)
