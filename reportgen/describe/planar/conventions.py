"""The sign conventions that a student needs for the answers that are asked for."""

from typing import NamedTuple

from reportgen.describe.planar.analysis import Analysis
from reportgen.describe.planar.description.structure import point_name
from reportgen.faults import Message, say
from reportgen.maths.function_values import value_name
from reportgen.maths.tree import Sym
from reportgen.model.extras import Direction

_LEVEL = 0.7  # the cosine down to which a beam has a plain top and underside
_TO_THE_LEFT_OF: dict[Direction, Direction] = {"right": "up", "up": "left", "left": "down", "down": "right"}


class Convention(NamedTuple):
    sentence: Message
    direction: Direction | None = None  # of a positive value, if a student has a word for it


def conventions(analysis: Analysis) -> dict[str, Convention]:
    """The convention of each signed answer, also where an equation only renames it, as `f = w_C` does."""
    renamed = {
        one.name: value_name(other)
        for row in analysis.problem.equations
        for one, other in ((row.left, row.right), (row.right, row.left))
        if isinstance(one, Sym)
    }
    found = {
        find.symbol: _convention(find.symbol, analysis) or _convention(renamed.get(find.symbol, ""), analysis)
        for find in analysis.problem.finds
    }
    return {name: convention for name, convention in found.items() if convention}


def _convention(name: str, analysis: Analysis) -> Convention | None:
    """The convention of one symbol, or None for a magnitude."""
    meaning = analysis.forces.naming.meanings.get(name)
    function = meaning.function if meaning else ""
    if not function and "(" in name:
        function = name.partition("(")[0]
    if function and analysis.beams.all:
        return _along_a_beam(function, analysis)
    sense = meaning and meaning.sense
    return Convention(say(sense.convention), sense.direction) if sense else None


def _along_a_beam(function: str, analysis: Analysis) -> Convention | None:
    """The convention of N, V, M, w or w′, which depends on the way that the beam runs."""
    axis = analysis.beams.all[0].axis
    ends = {"start": point_name(axis.stations[0].name), "end": point_name(axis.stations[-1].name)}
    legs = [leg.direction for beam in analysis.beams.all for leg in beam.axis.legs]
    headings = {
        _heading(analysis.geometry.number(direction.x), analysis.geometry.number(direction.y))
        for direction in legs
    }
    heading = headings.pop() if len(headings) == 1 else None
    level = {
        "N": Convention(say("sign.tension"), "tension"),
        "V": Convention(say("sign.shear")),
        "M": Convention(say("sign.sagging"), "sagging"),
        "w": Convention(say("sign.deflection"), "up"),
        "w'": Convention(say("sign.slope"), "anticlockwise"),
    }
    turned = {
        "M": Convention(say("sign.moment_along", **ends), "hogging" if heading == "left" else None),
        "w": Convention(say("sign.deflection_along", **ends), heading and _TO_THE_LEFT_OF[heading]),
    }
    if heading == "left":
        turned["w"] = Convention(say("sign.deflection_down"), "down")
    return (level if heading == "right" else level | turned).get(function)


def _heading(x: float, y: float) -> Direction:
    """The nearest of the four directions to a unit vector."""
    if abs(x) > _LEVEL:
        return "right" if x > 0 else "left"
    return "up" if y > 0 else "down"
