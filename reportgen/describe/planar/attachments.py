"""What is added once the equations are settled."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from reportgen.describe.describer import Contribution
from reportgen.describe.planar.beams.page import BeamPage
from reportgen.describe.planar.figures.sketches import sketches_of
from reportgen.describe.planar.figures.subject import Subject
from reportgen.describe.planar.statements import Section, Statement
from reportgen.describe.planar.study import Study
from reportgen.describe.sections import Sections
from reportgen.wording.lookup import Wording


@dataclass(frozen=True)
class Worked:
    study: Study
    sections: Mapping[Section, range]  # in the order of the page, with the indices of their equations
    words: Wording
    statements: Sequence[Statement]  # those that the page has
    beams: BeamPage


def with_attachments(contribution: Contribution, worked: Worked) -> Contribution:
    """The figures, and whatever else stands beside the equations."""
    study = worked.study
    page = Sections(worked.words, study.forces.structure.rows[0].where)
    subject = Subject(study, page.layout, {name for row in worked.statements for name in row.symbols})
    sketches = sketches_of(subject, worked.sections, worked.statements, page)
    return replace(
        contribution, sketches=[*contribution.sketches, *sketches, *worked.beams.figures(subject, page)]
    )
