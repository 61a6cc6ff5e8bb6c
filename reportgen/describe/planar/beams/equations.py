"""Collects the statements of a problem's beams, and names their symbols."""

from collections.abc import Iterable
from itertools import count

from reportgen.describe.kit.naming import Meaning, primed, subscripted
from reportgen.describe.kit.statements import Premise, Statement, StatementGroup
from reportgen.describe.planar import topics
from reportgen.describe.planar.geometry.placement import Trials
from reportgen.describe.planar.statics.forces import Forces
from reportgen.faults import Message, Where, say
from reportgen.maths.numerics.floats import value
from reportgen.maths.tree import Expr, Relation, Sym, names

AT_POINTS, EXTREMES = (
    StatementGroup(topics.BEAM, say("beam.points_title")),
    StatementGroup(topics.BEAM, say("beam.extremes_title")),
)
CONDITIONS, DEFLECTIONS = StatementGroup(topics.BEAM), StatementGroup(topics.BEAM)
# The keys of the words for each symbol that the manual gives, by its stem and its subscript.
_MEANINGS = {
    ("V", "max"): "beam.meaning_V_max",
    ("M", "max"): "beam.meaning_M_max",
    ("w", "max"): "beam.meaning_w_max",
    ("x", "M"): "beam.meaning_x_M",
    ("x", "w"): "beam.meaning_x_w",
}
UNITS = {"N": "N", "V": "N", "M": "N*m", "w": "m", "x": "m"}


class BeamEquations:
    def __init__(self, forces: Forces, trials: Trials) -> None:
        self.geometry, self.naming, self.trials = forces.geometry, forces.naming, trials
        self.statements: list[Statement] = []
        self.guards: list[Premise] = []

    def number(self, expr: Expr) -> float:
        """The expression's value for the workbook's own givens, with trial values for all else."""
        return value(expr, {**self.trials.values(names(expr)), **self.geometry.values})

    def helper_symbol(self, options: Iterable[str], unit: str, text: Message | None = None) -> Sym:
        """The first of the options that is free."""
        return Sym(self.naming.helper(options, Meaning("derived", unit, text)))

    def subscripted_symbol(self, stem: str, subscript: str) -> Sym:
        """A free symbol such as M_BC, with primes if need be."""
        return self.helper_symbol(primed(subscripted(stem, subscript)), UNITS[stem])

    def numbered_symbol(self, stem: str, unit: str) -> Sym:
        """The first free symbol such as C_1, C_2 and so on."""
        return self.helper_symbol((f"{stem}_{number}" for number in count(1)), unit)

    def documented_symbol(self, stem: str, subscript: str) -> Sym:
        """The manual's symbol for an extreme or its place, such as M_max."""
        meaning = Meaning("derived", UNITS[stem], say(_MEANINGS[stem, subscript]))
        return Sym(self.naming.documented(stem, subscript, meaning))

    def define(
        self, where: Where, section: StatementGroup, left: Expr, right: Expr, label: Message
    ) -> Statement:
        """Adds a defining statement, and returns it."""
        self.statements.append(Statement(where, section, left, right, label, is_law=True))
        return self.statements[-1]

    def assume(self, where: Where, relation: Relation, key: str = "planar.other_shape") -> None:
        """Records a relation that the statements rest on, with the key of the message for breaking it."""
        if names(*relation.sides):
            self.guards.append(Premise(where, relation, say(key, condition=relation)))
