"""Which figures the page has, where they stand, and their captions."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.actions import FreeBody
from reportgen.describe.planar.balance import Balance
from reportgen.describe.planar.figures.free_body import draw_free_body, inertia_terms
from reportgen.describe.planar.figures.motion import draw_motion
from reportgen.describe.planar.figures.position import draw_position, named_lines
from reportgen.describe.planar.figures.rates import Rates, floating
from reportgen.describe.planar.figures.subject import Subject
from reportgen.describe.planar.figures.whole import draw_whole
from reportgen.describe.planar.geometry import GEOMETRY
from reportgen.describe.planar.kinematics import Kinematics
from reportgen.describe.planar.statements import Section, Statement
from reportgen.describe.sections import Sections
from reportgen.faults import Message, say
from reportgen.maths.tree import ZERO
from reportgen.model.problem import Sketch


def sketches_of(
    subject: Subject, sections: Mapping[Section, range], statements: Sequence[Statement], page: Sections
) -> Iterator[Sketch]:
    yield Sketch(partial(draw_whole, subject), page.prose(*_caption(subject)))
    for section, equations in sections.items():
        title = page.prose(section.title) if section.title else ()
        if isinstance(body := section.subject, FreeBody):
            members = [subject.structure.members[name] for name in body.members]
            has_inertia = any(any(inertia_terms(subject, member, subject.study.values)) for member in members)
            caption = page.prose(say("sketch.free_body"), *[say("sketch.inertia")] * has_inertia)
            balances = [row.subject for row in statements if row.section is section]
            pivots = [row.axis for row in balances if isinstance(row, Balance) and row.is_moment]
            draw = partial(draw_free_body, subject, body, pivots)
            yield Sketch(draw, caption, equations.start, title)
        elif section is GEOMETRY and named_lines(subject):
            yield Sketch(
                partial(draw_position, subject), page.prose(say("sketch.position")), equations.start, title
            )
        elif isinstance(motion := section.subject, Kinematics) and _moves(subject, motion):
            in_letters = any(row.value is None for row in subject.study.problem.givens)
            has_poles = motion is subject.study.velocities and any(
                floating(motion, link) for link in motion.links
            )
            caption = page.prose(
                say(f"sketch.{motion.rates.topic}{'_sample' * in_letters}"),
                *[say("sketch.poles")] * has_poles,
            )
            yield Sketch(partial(draw_motion, subject, motion), caption, equations.start, title)


def _moves(subject: Subject, motion: Kinematics) -> bool:
    """Whether a figure would say anything. Of masses on ropes, the free bodies show the accelerations."""
    if motion is subject.study.accelerations and not (subject.study.velocities or motion.has_arms):
        return False
    rates = Rates(subject, motion, subject.study.values)
    return subject.study.is_solved and any([*rates.points.values(), *rates.turning.values()])


def _caption(subject: Subject) -> Iterator[Message]:
    yield say("sketch.unscaled" if subject.hides_shape else "sketch.layout")
    rubbing = [row for row in subject.structure.rows if isinstance(row, typed.Support | typed.Slips)]
    if any(row.friction not in (None, ZERO) for row in rubbing):
        yield say("sketch.slip")
