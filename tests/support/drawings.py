"""Finds labels that lie on something, with shapely, and so without the placer's own test for collisions."""

import shapely

from reportgen.drawing.labels import label_rect
from reportgen.model.drawing import Circle


def _stroke(shape):
    """The line that the pen draws, or for a shape that is only filled, its edge."""
    if isinstance(shape, Circle):
        return shapely.Point(shape.centre).buffer(shape.radius, quad_segs=32).exterior
    points = [*shape.points, shape.points[0]] if shape.closed else shape.points
    return shapely.LineString(points) if len(points) > 1 else shapely.Point(points[0])


def overlaps(drawing):
    """A line of text for each label that lies on a line or on another label, or leaves the drawing."""
    boxes = [shapely.box(*label_rect(label)) for label in drawing.labels]
    things = [*drawing.shapes, *drawing.labels]
    tree = shapely.STRtree([*map(_stroke, drawing.shapes), *boxes])
    paper = shapely.box(0, 0, drawing.width, drawing.height).buffer(1e-6)
    found = []
    for number, (label, box) in enumerate(zip(drawing.labels, boxes, strict=True)):
        hits = [at for at in tree.query(box.buffer(-1e-3), "intersects") if at < len(drawing.shapes) + number]
        found += [f"{label} overlaps {things[at]}" for at in hits]
        found += [] if paper.contains(box) else [f"{label} leaves the drawing"]
    return found
