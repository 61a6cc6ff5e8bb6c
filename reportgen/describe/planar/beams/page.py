"""The beams' sections of the page."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial

from reportgen.describe.kit.naming import subscripted
from reportgen.describe.kit.sections import Sections
from reportgen.describe.kit.statements import Statement, StatementGroup
from reportgen.describe.planar.analysis import Analysis
from reportgen.describe.planar.beams.beam import BeamFunctions
from reportgen.describe.planar.beams.diagrams import draw_diagrams, draw_signs
from reportgen.describe.planar.beams.equations import AT_POINTS, CONDITIONS, DEFLECTIONS, EXTREMES
from reportgen.describe.planar.beams.samples import letters_of, samples
from reportgen.describe.planar.beams.shortcuts import Shortcuts
from reportgen.describe.planar.beams.terms import derivative, in_brackets
from reportgen.describe.planar.beams.units import diagram_unit
from reportgen.describe.planar.description.structure import point_name
from reportgen.describe.planar.figures.subject import FigureSubject
from reportgen.faults import Findings, Message, refuse, say
from reportgen.maths.algebra import product
from reportgen.maths.calculus import at, free_names, parts_of
from reportgen.maths.numerics.floats import value
from reportgen.maths.poly import symbol
from reportgen.maths.tree import ZERO, Relation, Sym, equality, names
from reportgen.maths.units.unit import Unit
from reportgen.model.extras import Sketch
from reportgen.model.problem import Condition, Equation, Heading
from reportgen.model.step import Step

_EXTREMES = {"V": "beam.extremes_V", "M": "beam.extremes_M"}
_LETTERS = {name: Sym(name) for name in "NVM"}


class BeamPage:
    """Writes the fields, the extremes and the elastic line, and offers their figures."""

    def __init__(self, analysis: Analysis, findings: Findings) -> None:
        self.analysis, self.beams, self.findings = analysis, analysis.beams, findings
        naming = analysis.forces.naming
        self.samples = list(samples(analysis)) if self.beams.all else []
        self.undetermined = analysis.resting_on(set(analysis.free_unknowns).intersection(naming.meanings))
        self.variable = Sym(next(name for name in ("x", "xi", "s", "zeta") if name not in naming.in_cells))
        self.whole = list(dict.fromkeys(q.function for q in self.beams.questions if not q.is_placed))
        self.functions = [list(self._functions(beam)) for beam in self.beams.all]
        self.sketches: list[Sketch] = []
        for question in self.beams.questions:
            if self.undetermined.intersection(self._symbols(self.beams.all[0], question.function)):
                count = max(analysis.freedom.redundant, 1)
                raise refuse("planar.indeterminate", question.where, name=question.node, count=count)

    @property
    def wanted(self) -> set[str]:
        """The symbols that the fields and the diagrams rest on."""
        pairs = zip(self.beams.all, self.functions, strict=True)
        found = {name for beam, shown_ in pairs for each in shown_ for name in self._symbols(beam, each)}
        found.update(name for extreme in self.beams.extremes for name in names(extreme.magnitude.left))
        return found.intersection(self.analysis.unknowns)

    def _symbols(self, beam: BeamFunctions, function: str) -> list[str]:
        """The symbols that one function of the beam rests on."""
        terms = [term for field in beam.fields for term in beam.terms(function, field)]
        stiffness = [beam.line.stiffness] if beam.line and function == "w" else []
        places = (station.x.expr for station in beam.axis.stations)
        return names(
            *(part for term in terms for part in (term.magnitude, term.factor.expr)), *places, *stiffness
        )

    def _functions(self, beam: BeamFunctions) -> Iterator[str]:
        """The functions to be shown: those that are determined, and N only if there is one."""
        if self.undetermined.intersection(self._symbols(beam, "M")):
            return
        is_asked = any(question.function == "N" for question in self.beams.questions)
        if is_asked or (self.undetermined.isdisjoint(self._symbols(beam, "N")) and self._has_normal(beam)):
            yield "N"
        yield from "VMw" if self.beams.asks_deflection else "VM"

    def _has_normal(self, beam: BeamFunctions) -> bool:
        """Whether the normal force is other than zero for any sample."""
        normal, shear = (
            [
                beam.formula(function, field, end.x)
                for field in beam.fields
                for end in (field.start, field.end)
            ]
            for function in "NV"
        )
        return any(
            max(abs(value(part, values)) for part in normal)
            > 1e-9 * max(abs(value(part, values)) for part in shear)
            for values in self.samples
        )

    def write(self, statements: Sequence[Statement], page: Sections) -> None:
        """Writes the beams' sections. `statements` are those that the answers need."""
        changes = Shortcuts(self.analysis, self.samples, self.variable, self.findings).replacements()
        rows = [
            new
            for row in self.beams.equations.statements
            if row in statements
            for new in changes.get(row, [row])
        ]
        for beam, functions in zip(self.beams.all, self.functions, strict=True):
            if functions:
                self._fields(beam, functions, page)
            else:
                self.findings.warn(beam.where, "beam.undetermined")
        self._definitions([function for function in self.whole if function != "w"], page)
        for section in (AT_POINTS, EXTREMES):
            if any(row.section is section for row in rows):
                page.section(section.title, *self._about(section))
                _write_equations(rows, section, page)
        if self.beams.asks_deflection or any(row.section is CONDITIONS for row in rows):
            self._elastic_line(self.beams.all[0], page)
            _write_equations(rows, CONDITIONS, page)
        self._definitions([function for function in self.whole if function == "w"], page)
        _write_equations(rows, DEFLECTIONS, page)

    def _about(self, section: StatementGroup) -> list[Message]:
        """The sentences that open a section of extremes."""
        found = [extreme.function for extreme in self.beams.extremes if section is EXTREMES]
        return [say(_EXTREMES[function]) for function in found if function in _EXTREMES]

    def _fields(self, beam: BeamFunctions, functions: Sequence[str], page: Sections) -> None:
        """Writes the section of one beam's internal forces, field by field."""
        axis, x, is_first = beam.axis, self.variable, beam is self.beams.all[0]
        ends = {"start": point_name(axis.stations[0].name), "end": point_name(axis.stations[-1].name)}
        text = [say("beam.method", x=x, **ends), *([say("beam.signs", **_LETTERS)] if is_first else [])]
        text += [say("beam.round_corners", x=x)] if len(axis.legs) > 1 else []
        text += [
            say("beam.carried", point=point_name(a), joint=point_name(b)) for a, b in axis.carried.items()
        ]
        if "N" not in functions and self.undetermined.isdisjoint(self._symbols(beam, "N")):
            text.append(say("beam.no_normal"))
        page.section(say("beam.title" if len(self.beams.all) == 1 else "beam.title_of", **ends), *text)
        if is_first:
            self.sketches.append(
                Sketch(
                    partial(draw_signs, x.name), page.prose(say("beam.signs_caption")), len(page.equations)
                )
            )
        for field in beam.fields:
            bounds = Relation((field.start.x.expr, x, field.end.x.expr), ("<", "<"))
            points = {"start": point_name(field.start.name), "end": point_name(field.end.name)}
            is_alone = len(beam.fields) == 1
            lead = say(
                "beam.only_field" if is_alone else "beam.field",
                numeral=field.numeral,
                bounds=bounds,
                **points,
            )
            chains = tuple(
                (
                    at(name if is_alone else subscripted(name, field.numeral), 0, x),
                    beam.formula(name, field, symbol(x.name)),
                )
                for name in functions
                if name != "w"
            )
            _show(Step(lead, chains), page)
        for member in (self.analysis.forces.structure.members[name] for name in axis.members):
            if any(a.kind == "weight" and a.member == member.name for s in axis.stations for a in s.actions):
                self.findings.warn(member.where.at(4), "beam.weight", body=member.title, point=member.centre)

    def _elastic_line(self, beam: BeamFunctions, page: Sections) -> None:
        """Writes the differential equation of the elastic line, and its two integrations."""
        assert beam.line
        line, x = beam.line, self.variable
        text = [
            say(
                "beam.line",
                w=Sym("w"),
                equation=equality(product([line.stiffness, at("w", 2, x)]), at("M", 0, x)),
            )
        ]
        text += [say("beam.brackets")] if any(term.station for term in line.terms) else []
        text += [say("beam.runs_on")] if any(span.end < len(beam.fields) for span in beam.axis.spans) else []
        text += [say("beam.kink", point=point_name(point), name=name) for name, point in line.kinks]
        text += [say("beam.rigid_links")] if line.has_links else []
        text += [say("beam.redundant")] if self.analysis.freedom.redundant else []
        page.section("beam.line_title", *text)
        forms = [line.general, derivative(line.general), derivative(derivative(line.general))]
        chains = [
            (product([line.stiffness, at("w", order, x)]), in_brackets(terms, symbol(x.name)))
            for order, terms in enumerate(forms)
        ]
        _show(Step(say("beam.integrate"), tuple(reversed(chains))), page)
        for name, reason in line.vanishing:
            _show(Step(reason, ((name, ZERO),)), page)

    def _definitions(self, functions: Sequence[str], page: Sections) -> None:
        """Writes whole functions as equations, for a plot, an integral or an unknown point."""
        problem = self.analysis.problem
        declared = {row.symbol for row in problem.declarations} | self.analysis.forces.naming.in_cells
        x = symbol(next(name for name in ("x", "xi", "s", "zeta") if name not in declared))
        for function in functions:
            beam = self.beams.all[0]
            is_plain = len(beam.fields) == 1 and not problem.plots
            formula = beam.formula(function, beam.fields[0], x) if is_plain else beam.piecewise(function, x)
            label = page.prose(say("beam.whole"))
            page.equations.append(Equation(beam.where, at(function, 0, x.expr), formula, label))

    def plotted_units(self) -> dict[str, Unit]:
        """The unit of each plotted function, which is that of its diagram."""
        plotted = {plot.quantity for plot in self.analysis.problem.plots}
        return {
            question.symbol.name: diagram_unit(
                question.function, self.analysis, self._rough_magnitude(question.function)
            )
            for question in self.beams.questions
            if question.node in plotted and not question.is_placed and not parts_of(question.node)[1]
        }

    def _rough_magnitude(self, function: str) -> float:
        """The function's largest magnitude at the ends and the middles of the fields."""
        beam = self.beams.all[0]
        return max(
            abs(value(beam.formula(function, field, x), self.analysis.values))
            for field in beam.fields
            for x in (field.start.x, (field.start.x + field.end.x) * Fraction(1, 2), field.end.x)
        )

    def conditions(self) -> Iterator[Condition]:
        """What the beams' equations take for granted. It is complete only after `write`."""
        yield from (Condition(row.where, row.relation, row.message) for row in self.beams.equations.guards)
        asked = {row.symbol for row in self.analysis.problem.finds}
        for question in self.beams.questions:
            point = parts_of(question.node)[2]
            if not question.is_placed and asked.intersection(free_names(point)):
                length = self.beams.all[0].axis.length.expr
                message = say("beam.off_beam", value=question.node, length=length)
                yield Condition(question.where, Relation((ZERO, point, length), ("<=", "<=")), message)

    def figures(self, subject: FigureSubject, page: Sections) -> Iterator[Sketch]:
        """The figure of the sign convention, and each beam's diagrams."""
        yield from self.sketches
        letters = letters_of(self.analysis)
        for beam, functions in zip(self.beams.all, self.functions, strict=True):
            in_letters = [name for name in functions if letters.intersection(self._symbols(beam, name))]
            caption = [say("beam.diagrams_w" if "w" in functions else "beam.diagrams")]
            caption += [say("beam.unrolled")] if len(beam.axis.legs) > 1 else []
            caption += [say("beam.sample_values")] if in_letters else []
            if functions and self.analysis.is_solved:
                draw = partial(draw_diagrams, subject, beam, functions, in_letters, self.variable.name)
                yield Sketch(draw, page.prose(*caption), 0, is_result=True)


def _show(step: Step, page: Sections) -> None:
    """Adds a step that is only printed."""
    page.headings.append(Heading(page.where, len(page.equations), (), (), step=step))


def _write_equations(rows: Sequence[Statement], section: StatementGroup, page: Sections) -> None:
    for row in (row for row in rows if row.section is section):
        label = page.prose(row.label) if row.label else ()
        complaint = say("planar.overdetermined")
        page.equations.append(Equation(row.where, row.left, row.right, label, complaint, shown=row.shown))
