"""A canvas that knows the problem: its values, and how it spells the type's symbols."""

from collections.abc import Collection, Iterable, Mapping
from functools import lru_cache
from importlib import import_module

from reportgen.drawing.canvas import Canvas
from reportgen.drawing.labels import Spot
from reportgen.maths.boxes import Box, Glyphs, row
from reportgen.maths.printers.layout import symbol_box
from reportgen.model.drawing import BLACK, Drawing

Ratio = tuple[str, str, float, float, float]  # the arguments of `Scene.ratio`

_STEP = 0.05  # of a proportion; a finer difference is under half a millimetre in most figures
_MOST_KEPT = 128


class Scene(Canvas):
    def __init__(
        self, values: Mapping[str, float], spelling: Mapping[str, str], named: Collection[str]
    ) -> None:
        super().__init__()
        self._values = values
        self.ratios: dict[Ratio, float] = {}  # all that the figure has asked for
        self.is_by_ratios = True  # it has seen no value itself
        self.spelling = spelling
        self.named = named

    @property
    def values(self) -> Mapping[str, float]:
        self.is_by_ratios = False
        return self._values

    def spelled(self, symbol: str) -> str:
        return self.spelling.get(symbol, symbol)

    def label(
        self, text: Box | str, spots: Iterable[Spot] | Spot, colour: str = BLACK, points: float = 9.5
    ) -> None:
        super().label(self.spelled(text) if isinstance(text, str) else text, spots, colour, points)

    def rates(self, *symbols: str) -> Box:
        """One label for a velocity and its acceleration: those that the problem names, or else the first."""
        spelled = [self.spelled(symbol) for symbol in symbols]
        first, *others = [symbol_box(name) for name in spelled if name in self.named] or [
            symbol_box(spelled[0])
        ]
        return row(first, *(part for box in others for part in (Glyphs("punctuation", ","), box)))

    def ratio(self, size: str, to: str, usual: float, least: float, most: float) -> float:
        """In proportion, as far as that stays legible. Teeth and a length have no proportion."""
        found = self.ratios[size, to, usual, least, most] = self.proportion((size, to, usual, least, most))
        return found

    def proportion(self, ratio: Ratio) -> float:
        size, to, usual, least, most = ratio
        top, bottom = (self._values.get(self.spelled(symbol), 0.0) for symbol in (size, to))
        if top <= 0 or bottom <= 0 or (size in self.spelling) != (to in self.spelling):
            return usual
        return min(max(round(top / bottom / _STEP) * _STEP, least), most)


class Drawings:
    """Those of one figure. The variants of a class come in few proportions, and each is drawn once."""

    def __init__(self) -> None:
        self.asked: tuple[Ratio, ...] = ()
        self.kept: dict[object, Drawing] = {}

    def drawn(self, figure: str, scene: Scene) -> Drawing:
        """The figure of this name, drawn anew only if it has not been in these proportions."""
        if known := self.kept.get(tuple((ratio, scene.proportion(ratio)) for ratio in self.asked)):
            return known
        module, _, function = figure.partition(".")
        getattr(import_module(f"reportgen.describe.types.figures.{module}"), function)(scene)
        drawing = scene.finish()
        if scene.is_by_ratios and len(self.kept) < _MOST_KEPT:
            self.asked = tuple(scene.ratios)
            self.kept[tuple(scene.ratios.items())] = drawing
        return drawing


@lru_cache(maxsize=64)
def drawings_of(figure: str, spelling: frozenset[tuple[str, str]], named: frozenset[str]) -> Drawings:
    """The arguments are all that a drawing rests on, beside its ratios."""
    return Drawings()
