"""The sign conventions that a student needs for the answers that are asked for."""

from collections.abc import Mapping

from reportgen.describe.planar.naming import Meaning
from reportgen.faults import Message, say
from reportgen.model.problem import Problem

# What a negative value of a symbol says, and the convention behind that.
_CONVENTIONS = {
    "planar.points_left": "sign.axes",
    "planar.points_down": "sign.axes",
    "planar.clockwise": "sign.anticlockwise",
    "planar.compressed": "sign.tension",
    "planar.backwards": "sign.along_guide",
}
_ALONG_A_BEAM = {"N": "sign.tension", "M": "sign.sagging", "V": "sign.shear", "w": "sign.deflection"}


def conventions(problem: Problem, meanings: Mapping[str, Meaning], *, has_beam: bool) -> list[Message]:
    keys = []
    for find in problem.finds:
        function, bracket, _ = find.symbol.partition("(")
        if bracket and has_beam:
            keys.append(_ALONG_A_BEAM.get(function))
        elif find.symbol in meanings:
            keys.append(_CONVENTIONS.get(meanings[find.symbol].if_negative))
    return [say(key) for key in dict.fromkeys(keys) if key]
