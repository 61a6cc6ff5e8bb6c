"""Which figures the page has, where they stand, and their captions."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from reportgen.describe.kit.sections import Sections
from reportgen.describe.kit.statements import Statement, StatementGroup
from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.figures.free_body import draw_free_body, inertia_terms
from reportgen.describe.planar.figures.motion import draw_motion
from reportgen.describe.planar.figures.position import draw_position, named_lines
from reportgen.describe.planar.figures.rates import MotionValues, moving_points
from reportgen.describe.planar.figures.subject import FigureSubject
from reportgen.describe.planar.figures.whole import draw_whole
from reportgen.describe.planar.geometry.lines import GEOMETRY
from reportgen.describe.planar.kinematics.chains import Kinematics
from reportgen.describe.planar.statics.actions import FreeBody
from reportgen.describe.planar.statics.balance import Balance
from reportgen.faults import Message, say
from reportgen.maths.tree import ZERO
from reportgen.model.extras import Sketch


def sketches_of(
    subject: FigureSubject,
    sections: Mapping[StatementGroup, range],
    statements: Sequence[Statement],
    page: Sections,
) -> Iterator[Sketch]:
    """The figure of the statement, and one for each section that has something to show."""
    yield Sketch(partial(draw_whole, subject), page.prose(*_caption(subject)))
    for section, equations in sections.items():
        if isinstance(body := section.subject, FreeBody):
            balances = [row.subject for row in statements if row.section is section]
            pivots = [row.axis for row in balances if isinstance(row, Balance) and row.is_moment]
            draw, caption = partial(draw_free_body, subject, body, pivots), _free_body_caption(subject, body)
        elif section is GEOMETRY and named_lines(subject):
            draw, caption = partial(draw_position, subject), [say("sketch.position")]
        elif isinstance(motion := section.subject, Kinematics) and _has_motion_to_show(subject, motion):
            draw, caption = partial(draw_motion, subject, motion), _motion_caption(subject, motion)
        else:
            continue
        title = page.prose(section.title) if section.title else ()
        yield Sketch(draw, page.prose(*caption), equations.start, title)


def _free_body_caption(subject: FigureSubject, body: FreeBody) -> list[Message]:
    members = [subject.structure.members[name] for name in body.members]
    has_inertia = any(any(inertia_terms(subject, member, subject.analysis.values)) for member in members)
    return [say("sketch.free_body"), say("sketch.inertia")] if has_inertia else [say("sketch.free_body")]


def _motion_caption(subject: FigureSubject, motion: Kinematics) -> list[Message]:
    """The sentences under the figure of the velocities or of the accelerations."""
    in_letters = any(row.value is None for row in subject.analysis.problem.givens)
    if motion is not subject.analysis.velocities:
        return [say("sketch.acceleration_sample" if in_letters else "sketch.acceleration")]
    caption = say("sketch.velocity_sample" if in_letters else "sketch.velocity")
    return (
        [caption, say("sketch.poles")]
        if any(moving_points(motion, link) for link in motion.links)
        else [caption]
    )


def _has_motion_to_show(subject: FigureSubject, motion: Kinematics) -> bool:
    """Whether a figure would say anything. Of masses on ropes, the free bodies show the accelerations."""
    if motion is subject.analysis.accelerations and not (subject.analysis.velocities or motion.has_arms):
        return False
    rates = MotionValues(subject, motion, subject.analysis.values)
    return subject.analysis.is_solved and any([*rates.points.values(), *rates.turning.values()])


def _caption(subject: FigureSubject) -> Iterator[Message]:
    """The sentences under the statement's figure."""
    yield say("sketch.unscaled" if subject.hides_shape else "sketch.layout")
    rubbing = [row for row in subject.structure.rows if isinstance(row, typed.Support | typed.Slips)]
    if any(row.friction not in (None, ZERO) for row in rubbing):
        yield say("sketch.slip")
