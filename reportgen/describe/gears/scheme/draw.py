"""The kinematic scheme of a train, at a size that suits the page."""

from collections.abc import Mapping
from functools import lru_cache

from reportgen.describe.gears.scheme.heights import LEAST_RADIUS, Heights
from reportgen.describe.gears.scheme.lettering import Lettering
from reportgen.describe.gears.scheme.levels import SchemeLayout, layout_of
from reportgen.describe.gears.scheme.members import MemberPainter
from reportgen.describe.gears.scheme.pieces import Train, train_of
from reportgen.describe.gears.scheme.planes import with_stars
from reportgen.describe.gears.scheme.search import arrange
from reportgen.describe.gears.scheme.spacing import ColumnStyle, Spacing
from reportgen.describe.gears.scheme.texts import Texts
from reportgen.describe.gears.topology import Topology
from reportgen.drawing.canvas import Canvas, scaled
from reportgen.maths.tree import Expr
from reportgen.model.drawing import Drawing

NARROW, WIDE, HIGH = 80.0, 165.0, 110.0
_MESHES_IN_A_PLANE = 6
_ROOMY = ColumnStyle(has_dimensions=True, air=1.6, lane=3.4)
_SNUG = ColumnStyle(has_dimensions=True, air=0, lane=2.4)
_PLAIN = ColumnStyle(has_dimensions=False, air=1.0, lane=3.0)
_TIGHT = ColumnStyle(has_dimensions=False, air=0, lane=2.2)


def draw_scheme(
    topology: Topology,
    radii: Mapping[Expr, float],
    speeds: Mapping[str, str],
    shifts: Mapping[frozenset[str], str] | None = None,
) -> Drawing:
    """The train's scheme, at a size that suits the page.

    `radii` has the size of every gear, in any one unit.

    `speeds` has the symbol to write at each body that has an outside shaft. The first prefers the left.
    `shifts` has the names of brakes and clutches, by the two bodies that each joins.
    """
    topology, stars = with_stars(topology, radii)
    layout = _layout(train_of(topology, list(speeds), stars, _MESHES_IN_A_PLANE))
    layout = layout or _layout(train_of(topology, list(speeds), stars, 1))
    assert layout, "planes of two gears fit any order of the axes"
    spacing = Spacing(layout, _heights(layout, radii), Texts(topology, layout, speeds, shifts or {}))
    choices = [(_PLAIN, WIDE), (_TIGHT, WIDE), (_TIGHT._replace(is_nested=True), WIDE)]
    if len(topology.meshes) <= 6:
        choices = [(_ROOMY, NARROW), (_SNUG, NARROW), (_ROOMY, WIDE), (_SNUG, WIDE), *choices]
    for style, width in choices:
        if spacing.spread(style) <= width - 1.5:
            break
    canvas = Canvas()
    Lettering(canvas, spacing, MemberPainter(canvas, spacing).draw()).draw()
    drawing = canvas.finish()
    shrink = min(WIDE / drawing.width, HIGH / drawing.height)
    return drawing if shrink >= 1 else scaled(drawing, shrink)


@lru_cache(maxsize=128)
def _layout(train: Train) -> SchemeLayout | None:
    columns = arrange(train)
    return layout_of(train, columns) if columns else None


def _heights(layout: SchemeLayout, radii: Mapping[Expr, float]) -> Heights:
    """The heights at a modest scale, or a larger one if the smallest gear needs it."""
    seats = [seat for column in layout.columns for seat in column.piece.seats]
    sizes = [(seat.role, radii[seat.gear.size]) for seat in seats if seat.gear]
    largest = max(size for _, size in sizes)
    modest = min((34.0 if role == "ring" else 17.0) / size for role, size in sizes)
    legible = max(LEAST_RADIUS[role] / size for role, size in sizes)
    scale = min(max(modest, legible), 2 * modest, 52.0 / largest)
    limit = min(HIGH - 6, 52.0 + 9 * len(layout.last))
    heights = Heights(layout, radii, scale)
    for _ in range(3):
        if (span := heights.span()) <= limit:
            break
        scale *= (limit / span) ** 1.5
        heights = Heights(layout, radii, scale)
    return heights
