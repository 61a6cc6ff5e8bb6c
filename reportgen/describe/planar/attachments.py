"""What is added once the equations are settled."""

from collections.abc import Mapping
from dataclasses import dataclass

from reportgen.describe.describer import Contribution
from reportgen.describe.planar.statements import Section
from reportgen.describe.planar.study import Study
from reportgen.wording.lookup import Wording


@dataclass(frozen=True)
class Worked:
    study: Study
    sections: Mapping[Section, range]  # in the order of the page, with the indices of their equations
    words: Wording


def with_attachments(contribution: Contribution, worked: Worked) -> Contribution:
    """The figures, and whatever else stands beside the equations."""
    return contribution
