"""Writes all that follows from the rows of a structure or a mechanism."""

from collections.abc import Sequence
from typing import get_args

from reportgen.describe.describer import Contribution
from reportgen.describe.planar.attachments import Worked, with_attachments
from reportgen.describe.planar.beams.page import BeamPage
from reportgen.describe.planar.beams.questions import symbols_for
from reportgen.describe.planar.cautions import cautions_of, pressing
from reportgen.describe.planar.cells import meanings_of_cells
from reportgen.describe.planar.closing import crosscheck, remarks_on_signs, table_of_bars
from reportgen.describe.planar.conventions import conventions
from reportgen.describe.planar.faults import check_joints, check_names
from reportgen.describe.planar.mechanism import PlanarRow
from reportgen.describe.planar.selection import Selection, selection_of
from reportgen.describe.planar.statements import Section, Statement, Topic
from reportgen.describe.planar.structure import structure_of
from reportgen.describe.planar.study import Study, study_of
from reportgen.describe.sections import Sections
from reportgen.faults import Findings, Message, say
from reportgen.maths.units.parser import parse_unit
from reportgen.model.problem import Condition, Equation, Problem
from reportgen.wording.lookup import wording


def expand(rows: Sequence[PlanarRow], problem: Problem, language: str, findings: Findings) -> Contribution:
    """A structure that cannot be built, or that does not give the answers, is an error in `findings`."""
    check_names(rows, findings)
    if not findings.errors:
        check_joints(structure := structure_of(rows), findings)
    if not findings.errors:
        with findings.at(rows[0].where):
            study = study_of(structure, problem)
            beams = BeamPage(study, findings)
            return _contribution(study, selection_of(study, beams.wanted), beams, language, findings)
    return Contribution()


def _contribution(
    study: Study, selection: Selection, beams: BeamPage, language: str, findings: Findings
) -> Contribution:
    problem, meanings = study.problem, study.forces.naming.meanings
    page = Sections(wording(language), study.forces.structure.rows[0].where)
    has_forces = any(row.section.topic == "forces" for row in selection.statements)
    analysis = "kinematics" if not has_forces else "dynamics" if study.accelerations else "statics"
    page.section("planar.freedom_title", *study.freedom.sentences(analysis))
    sections = _write(
        [row for row in selection.statements if row.section.topic != "beam"], page, analysis, study
    )
    beams.write(selection.statements, page)
    if problem.equations and not any(row.title and not row.before for row in problem.headings[:1]):
        page.section("train.further_title")
    written = {name for row in (*page.equations, *problem.equations) for name in row.symbols}
    tables = table_of_bars(study, written, page)
    cells = meanings_of_cells(study.forces.structure)
    units = {name: meaning.unit for name, meaning in (cells | meanings).items()}
    explained = {row.symbol: cells[row.symbol] for row in problem.finds if row.symbol in cells} | meanings
    signs = conventions(study)
    contribution = Contribution(
        equations=page.equations,
        headings=page.headings,
        conditions=[
            *(Condition(row.where, row.relation, row.message) for row in study.geometry.assumptions.values()),
            *beams.conditions(),
            *(pressing(study) if has_forces else ()),
        ],
        cautions=cautions_of(study, written, has_forces, findings),
        remarks=list(remarks_on_signs(study, [name for table in tables for name in table.symbols], page)),
        crosschecks=[crosscheck(row, study, page) for row in selection.checks],
        sign_tables=tables,
        is_in_components=True,
        replacements=symbols_for(study.beams.questions),
        conventions=[page.prose(sentence) for sentence in dict.fromkeys(s.sentence for s in signs.values())],
        directions={name: sign.direction for name, sign in signs.items() if sign.direction},
        known_units={name: parse_unit(unit) for name, unit in units.items()} | beams.plotted_units(),
        meanings={name: page.prose(meaning.text) for name, meaning in explained.items() if meaning.text},
        torques=sorted(name for name, unit in units.items() if unit == "N*m"),
    )
    return with_attachments(contribution, Worked(study, sections, page.words, selection.statements, beams))


def _write(
    statements: Sequence[Statement], page: Sections, analysis: str, study: Study
) -> dict[Section, range]:
    """Topic by topic, and each section where it is first needed."""
    order = sorted(statements, key=_is_aside)
    found = [s for row in order for s in (row.section.under, row.section) if s]
    if analysis == "dynamics" and study.accelerations and study.accelerations.has_arms:
        found += [study.accelerations.opening, study.accelerations.of_mass_centres()]
    sections = sorted(dict.fromkeys(found), key=lambda section: get_args(Topic).index(section.topic))
    method = "truss" if study.forces.structure.is_truss and analysis == "statics" else analysis
    opening: list[Message] = [say(f"planar.method_{method}")] if analysis != "kinematics" else []
    places = {}
    for section in sections:
        start, text = len(page.equations), list(section.text)
        if section.topic == "forces":
            text, opening = [*opening, *text], []
        if section.title or text:
            page.section(section.title, *text, lines=section.lines)
        for row in (row for row in statements if row.section is section):
            label = page.prose(row.label) if row.label else ()
            page.equations.append(Equation(row.where, row.left, row.right, label, _complaint(row)))
        places[section] = range(start, len(page.equations))
    return places


def _is_aside(row: Statement) -> bool:
    """A law of friction does not decide where its free body stands."""
    return row.is_law and row.section.topic == "forces"


def _complaint(row: Statement) -> Message:
    keys = {"geometry": "no_assembly", "velocity": "cannot_move", "acceleration": "cannot_move"}
    return say(f"planar.{keys.get(row.section.topic, 'overdetermined')}")
