"""A canvas that knows the problem: its values, and how it spells the type's symbols."""

from collections.abc import Collection, Iterable, Mapping
from importlib import import_module

from reportgen.drawing.canvas import Canvas
from reportgen.drawing.labels import Spot
from reportgen.maths.boxes import Box, Glyphs, row
from reportgen.maths.printers.layout import symbol_box
from reportgen.model.drawing import BLACK, Drawing


class Scene(Canvas):
    def __init__(
        self, values: Mapping[str, float], spelling: Mapping[str, str], named: Collection[str]
    ) -> None:
        super().__init__()
        self.values = values
        self.spelling = spelling
        self.named = named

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
        top, bottom = (self.values.get(self.spelled(symbol), 0.0) for symbol in (size, to))
        if top <= 0 or bottom <= 0 or (size in self.spelling) != (to in self.spelling):
            return usual
        return min(max(top / bottom, least), most)


def drawn(figure: str, scene: Scene) -> Drawing:
    module, _, function = figure.partition(".")
    getattr(import_module(f"reportgen.describe.types.figures.{module}"), function)(scene)
    return scene.finish()
