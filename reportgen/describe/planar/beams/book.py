"""Collects the statements of a problem's beams, and names their symbols."""

from collections.abc import Iterable
from itertools import count

from reportgen.describe.planar.forces import Forces
from reportgen.describe.planar.naming import Meaning, primed, spelled
from reportgen.describe.planar.numeric import value
from reportgen.describe.planar.placement import Trials
from reportgen.describe.planar.statements import Assumption, Section, Statement
from reportgen.faults import Message, Where, say
from reportgen.maths.tree import Expr, Relation, Sym, names

AT_POINTS, EXTREMES = Section("beam", say("beam.points_title")), Section("beam", say("beam.extremes_title"))
CONDITIONS, DEFLECTIONS = Section("beam"), Section("beam")
UNITS = {"N": "N", "V": "N", "M": "N*m", "w": "m", "x": "m"}


class Book:
    def __init__(self, forces: Forces, trials: Trials) -> None:
        self.geometry, self.naming, self.trials = forces.geometry, forces.naming, trials
        self.statements: list[Statement] = []
        self.guards: list[Assumption] = []

    def number(self, expr: Expr) -> float:
        """For the workbook's own givens, and trial values for all else."""
        return value(expr, {**self.trials.values(names(expr)), **self.geometry.values})

    def named(self, options: Iterable[str], unit: str, text: Message | None = None) -> Sym:
        return Sym(self.naming.helper(options, Meaning("derived", unit, text)))

    def subscripted(self, stem: str, subscript: str) -> Sym:
        return self.named(primed(spelled(stem, subscript)), UNITS[stem])

    def numbered(self, stem: str, unit: str) -> Sym:
        return self.named((f"{stem}_{number}" for number in count(1)), unit)

    def promised(self, stem: str, subscript: str) -> Sym:
        meaning = Meaning("derived", UNITS[stem], say(f"beam.meaning_{stem}_{subscript}"))
        return Sym(self.naming.new(stem, subscript, meaning))

    def define(self, where: Where, section: Section, left: Expr, right: Expr, label: Message) -> Statement:
        self.statements.append(Statement(where, section, left, right, label, is_law=True))
        return self.statements[-1]

    def assume(self, where: Where, relation: Relation, key: str = "planar.other_shape") -> None:
        if names(*relation.sides):
            self.guards.append(Assumption(where, relation, say(key, condition=relation)))
