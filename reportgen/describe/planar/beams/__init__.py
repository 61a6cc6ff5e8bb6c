"""Internal forces and deflections of the `Beam` rows."""

from reportgen.describe.planar.forces import Forces
from reportgen.describe.planar.statements import Statement
from reportgen.model.problem import Problem


def beam_statements(forces: Forces, problem: Problem) -> list[Statement]:
    """What the beams add to the equations of the free bodies. Their reactions follow from statics alone."""
    return []
