"""What the labels of a scheme say."""

from collections.abc import Mapping
from functools import lru_cache

from reportgen.describe.gears.mechanism import FRAME
from reportgen.describe.gears.scheme.levels import PlacedTrack, SchemeLayout
from reportgen.describe.gears.scheme.pieces import whole_planets
from reportgen.describe.gears.topology import Topology
from reportgen.drawing.canvas import COLOURS
from reportgen.maths.boxes import Box, Glyphs, Script, Styled, row
from reportgen.maths.letters import Likely, suggests
from reportgen.maths.printers.layout import SLASH, symbol_box
from reportgen.maths.tree import Expr, Num, Sym
from reportgen.model.drawing import BLACK

_EQUALS = Glyphs("relation", "=")
symbol = lru_cache(maxsize=512)(symbol_box)


class Texts:
    def __init__(
        self,
        topology: Topology,
        layout: SchemeLayout,
        speeds: Mapping[str, str],
        shifts: Mapping[frozenset[str], str],
    ) -> None:
        self.shifts = {pair: Glyphs("text", name) for pair, name in shifts.items()}
        self.topology = topology
        self.bodies = layout.train.bodies
        self.speeds = {body: symbol(name) for body, name in speeds.items()}
        self.colours = _colours(topology)

    def body(self, item: PlacedTrack) -> str:
        assert item.seat
        return item.seat.gear.body if item.seat.gear else self.bodies[item.seat.member]

    def name(self, body: str) -> Box:
        return Styled("bold", _upright(body))

    def is_length(self, item: PlacedTrack) -> bool:
        """Whether the size can stand on a dimension line. A bare tooth count cannot."""
        return bool(item.seat and item.seat.gear and isinstance(item.seat.gear.size, Sym))

    def size(self, item: PlacedTrack, as_radius: bool) -> Box:
        assert item.seat and item.seat.gear
        return _size(item.seat.gear.size, as_radius)

    def tie(self, body: str, other: str) -> Box:
        """The equation that says that a planet turns with another body."""
        speeds = [Script(Glyphs("variable", "ω"), _upright(name)) for name in (body, other)]
        return row(speeds[0], _EQUALS, Glyphs("number", "0") if other == FRAME else speeds[1])


def _colours(topology: Topology) -> dict[str, str]:
    """A colour for each body. Where there are too few, bodies that touch still differ."""
    touching = [{mesh.first.body, mesh.second.body, mesh.carrier} for mesh in topology.meshes]
    touching += [{lock.first, lock.second} for lock in topology.mechanism.locks]
    colours = {FRAME: BLACK}
    for body in sorted(topology.bodies, key=lambda body: (len(body.rstrip("'")), body)):
        near = {colours.get(other) for group in touching if body in group for other in group}
        used = list(colours.values())
        colours[body] = min(COLOURS, key=lambda colour: (colour in near, used.count(colour)))
    for body, first in whole_planets(topology).items():
        colours[body] = colours[first]
    return colours


def _upright(body: str) -> Box:
    bare = body.rstrip("'")
    primes = "′" * (len(body) - len(bare))
    return Script(Glyphs("text", bare), above=Glyphs("text", primes)) if primes else Glyphs("text", bare)


@lru_cache(maxsize=512)
def _size(size: Expr, as_radius: bool) -> Box:
    if isinstance(size, Num):
        return row(Glyphs("variable", "z"), Glyphs("text", "="), Glyphs("number", size.text))
    assert isinstance(size, Sym)
    if as_radius and suggests(size.name, Likely.DIAMETER):
        return row(symbol(size.name), SLASH, Glyphs("number", "2"))
    return symbol(size.name)
