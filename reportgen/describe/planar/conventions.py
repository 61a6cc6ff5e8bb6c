"""The sign conventions that a student needs for the answers that are asked for."""

from typing import NamedTuple

from reportgen.describe.planar.structure import shown
from reportgen.describe.planar.study import Study
from reportgen.faults import Message, say
from reportgen.maths.function_values import value_name
from reportgen.maths.tree import Sym
from reportgen.model.problem import Direction

_LEVEL = 0.7  # the cosine down to which a beam has a plain top and underside
_TO_THE_LEFT_OF: dict[Direction, Direction] = {"right": "up", "up": "left", "left": "down", "down": "right"}


class Convention(NamedTuple):
    sentence: Message
    direction: Direction | None = None  # of a positive value, if a student has a word for it


# By what a negative value of a symbol says.
_OF_A_BODY = {
    "planar.points_left": Convention(say("sign.axes"), "right"),
    "planar.points_down": Convention(say("sign.axes"), "up"),
    "planar.clockwise": Convention(say("sign.anticlockwise"), "anticlockwise"),
    "planar.compressed": Convention(say("sign.tension"), "tension"),
    "planar.backwards": Convention(say("sign.along_guide")),
}


def conventions(study: Study) -> dict[str, Convention]:
    """For each signed answer, also where an equation only gives it another name, as `f = w_C` does."""
    renamed = {
        one.name: value_name(other)
        for row in study.problem.equations
        for one, other in ((row.left, row.right), (row.right, row.left))
        if isinstance(one, Sym)
    }
    found = {
        find.symbol: _convention(find.symbol, study) or _convention(renamed.get(find.symbol, ""), study)
        for find in study.problem.finds
    }
    return {name: convention for name, convention in found.items() if convention}


def _convention(name: str, study: Study) -> Convention | None:
    meaning = study.forces.naming.meanings.get(name)
    function = meaning.function if meaning else ""
    if not function and "(" in name:
        function = name.partition("(")[0]
    if function and study.beams.all:
        return _along_a_beam(function, study)
    return _OF_A_BODY.get(meaning.if_negative) if meaning else None


def _along_a_beam(function: str, study: Study) -> Convention | None:
    axis = study.beams.all[0].axis
    ends = {"start": shown(axis.stations[0].name), "end": shown(axis.stations[-1].name)}
    legs = [leg.way for beam in study.beams.all for leg in beam.axis.legs]
    headings = {_heading(study.geometry.number(way.x), study.geometry.number(way.y)) for way in legs}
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
