"""The topics of a planar solution, and the senses in which its quantities count as positive."""

from reportgen.describe.kit.naming import PositiveSense
from reportgen.describe.kit.statements import Topic

GEOMETRY = Topic("geometry", urgency=0)
VELOCITY = Topic("velocity", urgency=1)
ACCELERATION = Topic("acceleration", urgency=2)
LOADS = Topic("loads", urgency=0)
FORCES = Topic("forces", urgency=3, has_figures=True)
BEAM = Topic("beam", urgency=3)
RESULTS = Topic("results", urgency=0)
PAGE_ORDER = (GEOMETRY, VELOCITY, ACCELERATION, LOADS, FORCES, BEAM, RESULTS)

ALONG_AXIS = {
    "x": PositiveSense("sign.axes", "right", "planar.points_left"),
    "y": PositiveSense("sign.axes", "up", "planar.points_down"),
}
ANTICLOCKWISE = PositiveSense("sign.anticlockwise", "anticlockwise", "planar.clockwise")
TENSION = PositiveSense("sign.tension", "tension", "planar.compressed", "planar.stretched")
ALONG_GUIDE = PositiveSense("sign.along_guide", None, "planar.backwards")
