"""Writes all that follows from the rows of a structure or a mechanism."""

from collections.abc import Mapping, Sequence

from reportgen.describe.describer import Contribution
from reportgen.describe.kit.naming import Meaning
from reportgen.describe.kit.sections import Sections
from reportgen.describe.kit.statements import Statement, StatementGroup
from reportgen.describe.numeric_view import ViewMaker
from reportgen.describe.planar import topics
from reportgen.describe.planar.analysis import Analysis, analysis_of
from reportgen.describe.planar.beams.page import BeamPage
from reportgen.describe.planar.beams.questions import symbols_for
from reportgen.describe.planar.cautions import cautions_of, friction_conditions
from reportgen.describe.planar.conclusions import crosscheck, remarks_on_signs, table_of_bars
from reportgen.describe.planar.conventions import conventions
from reportgen.describe.planar.description.cells import meanings_of_cells
from reportgen.describe.planar.description.faults import check_joints, check_names
from reportgen.describe.planar.description.structure import structure_of
from reportgen.describe.planar.figures.sketches import sketches_of
from reportgen.describe.planar.figures.subject import FigureSubject
from reportgen.describe.planar.mechanism import PlanarRow, with_frame_named
from reportgen.describe.planar.selection import Selection, selection_of
from reportgen.describe.planar.statics.freedom import Regime
from reportgen.faults import Findings, Message, say
from reportgen.maths.units.parser import parse_unit
from reportgen.model.extras import PageExtras, SolverHints
from reportgen.model.problem import Condition, Equation, Problem
from reportgen.wording.lookup import wording

_METHODS = {"statics": "planar.method_statics", "dynamics": "planar.method_dynamics"}
# What it means if the equations of a topic contradict each other.
_COMPLAINTS = {
    topics.GEOMETRY: "planar.no_assembly",
    topics.VELOCITY: "planar.cannot_move",
    topics.ACCELERATION: "planar.cannot_move",
}


def expand(
    rows: Sequence[PlanarRow], problem: Problem, view_of: ViewMaker, language: str, findings: Findings
) -> Contribution:
    """The equations, figures and remarks for the rows.

    A structure that cannot be built, or that does not give the answers, is an error in `findings`.
    """
    rows = with_frame_named(rows)
    check_names(rows, findings)
    if not findings.errors:
        check_joints(structure := structure_of(rows), findings)
    if not findings.errors:
        with findings.at(rows[0].where):
            analysis = analysis_of(structure, problem, view_of)
            beams = BeamPage(analysis, findings)
            page = Sections(wording(language), rows[0].where)
            return _Writer(analysis, selection_of(analysis, beams.wanted), beams, page).contribution(findings)
    return Contribution()


class _Writer:
    """Puts the selected statements on the page, with all that stands beside them."""

    def __init__(self, analysis: Analysis, selection: Selection, beams: BeamPage, page: Sections) -> None:
        self.analysis, self.selection, self.beams, self.page = analysis, selection, beams, page
        self.has_forces = any(row.section.topic == topics.FORCES for row in selection.statements)
        self.regime: Regime = (
            "kinematics" if not self.has_forces else "dynamics" if analysis.accelerations else "statics"
        )

    def contribution(self, findings: Findings) -> Contribution:
        """All that the description adds to the problem: sections, conditions, figures and remarks."""
        analysis, page, problem = self.analysis, self.page, self.analysis.problem
        page.section("planar.freedom_title", *analysis.freedom.sentences(self.regime))
        places = self._write_sections()
        self.beams.write(self.selection.statements, page)
        if problem.equations and not any(row.title and not row.before for row in problem.headings[:1]):
            page.section("train.further_title")
        written = {name for row in (*page.equations, *problem.equations) for name in row.symbols}
        units, meanings = self._units_and_meanings()
        torques = tuple(sorted(name for name, unit in units.items() if unit == "N*m"))
        return Contribution(
            equations=page.equations,
            headings=page.headings,
            conditions=self._conditions(),
            cautions=cautions_of(analysis, written, self.has_forces, findings),
            replacements=symbols_for(analysis.beams.questions),
            known_units={name: parse_unit(unit) for name, unit in units.items()} | self.beams.plotted_units(),
            meanings={name: page.prose(meaning.text) for name, meaning in meanings.items() if meaning.text},
            extras=self._extras(places, written),
            hints=SolverHints(torques=torques, avoid_expanding_formulas=True),
        )

    def _units_and_meanings(self) -> tuple[dict[str, str], dict[str, Meaning]]:
        """The unit of every symbol, and the meanings of those that the page explains."""
        named, in_cells = (
            self.analysis.forces.naming.meanings,
            meanings_of_cells(self.analysis.forces.structure),
        )
        asked = {
            row.symbol: in_cells[row.symbol] for row in self.analysis.problem.finds if row.symbol in in_cells
        }
        return {name: meaning.unit for name, meaning in (in_cells | named).items()}, asked | named

    def _conditions(self) -> list[Condition]:
        """What the equations take for granted."""
        assumed = self.analysis.geometry.assumptions.values()
        return [
            *(Condition(row.where, row.relation, row.message) for row in assumed),
            *self.beams.conditions(),
            *(friction_conditions(self.analysis) if self.has_forces else ()),
        ]

    def _extras(self, places: Mapping[StatementGroup, range], written: set[str]) -> PageExtras:
        """`places` has the indices of each section's equations, and `written` the symbols in them all."""
        analysis, page, statements = self.analysis, self.page, self.selection.statements
        tables, signs = table_of_bars(analysis, written, page), conventions(analysis)
        subject = FigureSubject(analysis, page.layout, {name for row in statements for name in row.symbols})
        return PageExtras(
            sketches=(*sketches_of(subject, places, statements, page), *self.beams.figures(subject, page)),
            remarks=tuple(
                remarks_on_signs(analysis, [name for table in tables for name in table.symbols], page)
            ),
            crosschecks=tuple(crosscheck(row, analysis, page) for row in self.selection.checks),
            sign_tables=tuple(tables),
            conventions=tuple(map(page.prose, dict.fromkeys(sign.sentence for sign in signs.values()))),
            directions={name: sign.direction for name, sign in signs.items() if sign.direction},
        )

    def _write_sections(self) -> dict[StatementGroup, range]:
        """Writes all but the beams, and returns the indices of each section's equations."""
        page, method, places = self.page, self._method(), {}
        for section in self._sections():
            start, text = len(page.equations), list(section.text)
            if section.topic == topics.FORCES:
                text, method = [*method, *text], []
            if section.title or text:
                page.section(section.title, *text, lines=section.lines)
            complaint = say(_COMPLAINTS.get(section.topic, "planar.overdetermined"))
            for row in (row for row in self.selection.statements if row.section is section):
                label = page.prose(row.label) if row.label else ()
                page.equations.append(Equation(row.where, row.left, row.right, label, complaint))
            places[section] = range(start, len(page.equations))
        return places

    def _sections(self) -> list[StatementGroup]:
        """The sections topic by topic, and within a topic where each is first needed."""
        statements = (row for row in self.selection.statements if row.section.topic != topics.BEAM)
        ordered = sorted(statements, key=_is_friction_law)  # such a law does not place its free body
        found = [section for row in ordered for section in (row.section.under, row.section) if section]
        motion = self.analysis.accelerations
        if self.regime == "dynamics" and motion and motion.has_arms:
            found += [motion.opening, motion.of_mass_centres()]
        return sorted(dict.fromkeys(found), key=lambda section: topics.PAGE_ORDER.index(section.topic))

    def _method(self) -> list[Message]:
        """The sentence that stands before the first free body, if there is one."""
        if self.regime == "statics" and self.analysis.forces.structure.is_truss:
            return [say("planar.method_truss")]
        return [say(_METHODS[self.regime])] if self.has_forces else []


def _is_friction_law(row: Statement) -> bool:
    return row.is_law and row.section.topic == topics.FORCES
