"""Writes the rows that a problem's `Type` stands for."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from functools import partial

from reportgen.describe.describer import Contribution, Services
from reportgen.describe.types.asking import named_symbols, swapped_sizes, usual_rows
from reportgen.describe.types.quantities import Words, twin
from reportgen.describe.types.stored import StoredEquation, StoredFigure, StoredType, TypeStep, stored_type
from reportgen.faults import Findings, Where, say
from reportgen.maths.calculus import with_variables_apart
from reportgen.maths.symbols import stem
from reportgen.maths.syntax.latex import latex_box
from reportgen.maths.syntax.parser import parse_expression, parse_relation
from reportgen.maths.tree import Relation, names
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.unit import PURE
from reportgen.model.drawing import Drawing
from reportgen.model.extras import PageExtras, Remark, Sketch
from reportgen.model.plot import Plot
from reportgen.model.problem import Caution, Condition, Equation, Heading, Paragraph, TypedProblem
from reportgen.model.text import Prose
from reportgen.read.cells.prose import read_prose
from reportgen.wording.lookup import wording

_SUBSCRIPTED = re.compile(r"\b[A-Za-z]+_[\w']+")
# A member keeps its number on its line, and a word of one letter the word after it.
_NO_BREAK = re.compile(r"(?<=[^\W\d]) (?=\d)|(?<=\b[^\W\d]) ")


def expand(
    name: str, where: Where, problem: TypedProblem, services: Services, language: str, findings: Findings
) -> Contribution:
    """The rows that the type stands for, placed at the `Type` cell. An unknown type is an error."""
    with findings.at(where):
        stored = stored_type(name)
        swapped = swapped_sizes(stored, problem, findings)
        givens, finds = usual_rows(problem, stored, swapped, where)
        problem = replace(problem, givens=(*problem.givens, *givens), finds=(*problem.finds, *finds))
        written = _Writer(problem, stored, swapped, language, where).contribution(services)
        return replace(written, givens=givens, finds=finds)
    return Contribution()


def _draw(
    figure: str,
    spelling: Mapping[str, str],
    named: Collection[str],
    visible: Collection[str] | None,
    values: Mapping[str, float],
) -> Drawing:
    from reportgen.describe.types.figures.scene import Scene, drawings_of  # `solve` draws nothing

    shown = {name: value for name, value in values.items() if visible is None or name in visible}
    drawings = drawings_of(figure, frozenset(spelling.items()), frozenset(named))
    return drawings.drawn(figure, Scene(shown, spelling, named))


class _Writer:
    def __init__(
        self,
        problem: TypedProblem,
        stored: StoredType,
        swapped: Mapping[str, str],
        language: str,
        where: Where,
    ) -> None:
        self.problem = problem
        self.stored = stored
        self.swapped = swapped
        self.language = language
        self.where = where
        self.meanings = stored.meanings
        self.named = named_symbols(problem)
        self.headings: list[Heading] = []
        self.equations: list[Equation] = []
        self.sketches: list[Sketch] = []

    def contribution(self, services: Services) -> Contribution:
        """All that the type adds to the problem, in the user's spelling of its symbols."""
        problem, stored, where = self.problem, self.stored, self.where
        if stored.figure and not problem.figures:
            self.add_sketch(stored.figure, None)
        for step in stored.steps:
            self.add_step(step)
        if not stored.rows:  # else their describer derives these itself
            self.add_further_relations()
        lines = [list(map(self.respelled, line)) for line in stored.rows]
        handed = services.read_rows(lines, where, {given.symbol for given in problem.givens})
        used = self.named.union(*(row.symbols for row in self.equations), *(row.symbols for row in handed))
        return Contribution(
            title=self.prose(stored.title),
            statement=[Paragraph(where, self.prose(stored.statement))],
            meanings={
                row.symbol: (self.meanings[row.symbol].description(self.language),)
                for row in problem.declarations
                if row.symbol in self.meanings
            },
            headings=self.headings,
            equations=self.equations,
            conditions=list(self.conditions(used)),
            cautions=list(self.cautions(used)),
            notes=[Paragraph(where, self.prose(note)) for note in stored.notes],
            extras=self._extras(),
            descriptions=handed,
            plots=list(self.plots()),
            known_units={
                symbol: parse_unit(meaning.unit) if meaning.unit else PURE
                for symbol, meaning in self.meanings.items()
                if symbol in used
            },
        )

    def _extras(self) -> PageExtras:
        """The type's figures, remarks and sign conventions for the answers that are asked."""
        stored, asked = self.stored, [find.symbol for find in self.problem.finds]
        with_twins = {*asked, *map(twin, asked)}
        return PageExtras(
            sketches=tuple(self.sketches),
            remarks=tuple(
                Remark(self.prose(text), tuple(map(self.relation, when))) for when, text in stored.remarks
            ),
            conventions=tuple(
                (wording(self.language)[key],)
                for key, symbols in stored.signs.items()
                if not symbols or with_twins.intersection(symbols)
            ),
            spelled_out=tuple(symbol for symbol in asked if symbol in stored.spelled_out),
        )

    def respelled(self, text: str) -> str:
        return _SUBSCRIPTED.sub(lambda match: self.swapped.get(match[0], match[0]), text)

    def prose(self, words: Words) -> Prose:
        parts = read_prose(self.respelled(words[self.language]))
        return tuple(_NO_BREAK.sub("\u00a0", part) if isinstance(part, str) else part for part in parts)

    def relation(self, text: str) -> Relation:
        return parse_relation(self.respelled(text))

    def names_any(self, symbols: tuple[str, ...]) -> bool:
        twins = [twin(symbol) for symbol in symbols if twin(symbol) in self.meanings]
        return not self.named.isdisjoint([*symbols, *twins])

    def is_wanted(self, equation: StoredEquation) -> bool:
        is_called_for = not equation.only_for or self.names_any(equation.only_for)
        return is_called_for and not self.names_any(equation.unless)

    def add_step(self, step: TypeStep) -> None:
        """Adds the step's heading, figure and equations, unless the problem needs none of them."""
        if not (equations := list(filter(self.is_wanted, step.equations))):
            return
        title, text = self.prose(step.title), self.prose(step.text)
        if title or text:
            lines = tuple(tuple(map(latex_box, self.respelled(line).split(" = "))) for line in step.lines)
            self.headings.append(Heading(self.where, len(self.equations), title, text, lines))
        if step.figure:
            self.add_sketch(step.figure, len(self.equations))
        for row in equations:
            sides = (parse_relation if row.true_sizes else self.relation)(row.text).sides
            left, right = (with_variables_apart(side, self.problem.symbols()) for side in sides)
            self.equations.append(Equation(self.where, left, right, self.prose(row.statement)))

    def add_sketch(self, figure: StoredFigure, before: int | None) -> None:
        """Adds a figure. A statement's goes on handouts, so it is to scale in the givens only."""
        spelling, visible = dict(self.swapped), None
        if before is None:
            visible = frozenset(given.symbol for given in self.problem.givens)
            spelling |= {twin(s): s for s in self.named if stem(s) == "n" and twin(s) not in self.named}
        draw = partial(_draw, figure.draw, spelling, frozenset(self.named), visible)
        self.sketches.append(Sketch(draw, self.prose(figure.caption), before))

    def add_further_relations(self) -> None:
        """Adds the equations that bring in `n` and `i`, under one heading with the user's own."""
        words, start = wording(self.language), len(self.equations)
        for kind, key, pattern in (
            ("n", "catalogue.revolution", "{stored} = 2*pi*{named}"),
            ("i", "catalogue.inverse", "{named} = 1/{stored}"),
        ):
            statement: Prose = (words[key],)
            for symbol in self.stored.symbols:
                if stem(named := twin(symbol)) == kind and named in self.named:
                    left, right = parse_relation(pattern.format(stored=symbol, named=named)).sides
                    self.equations.append(Equation(self.where, left, right, statement))
                    statement = ()
        has_own_heading = any(row.title and not row.before for row in self.problem.headings)
        if len(self.equations) > start or (self.problem.equations and not has_own_heading):
            self.headings.append(Heading(self.where, start, (words["catalogue.further"],), ()))

    def blamed(self, relation: Relation) -> Where:
        """The cell to mend if the relation fails: the value of the first given in it."""
        cells = {given.symbol: given.where.at(3) for given in self.problem.givens if given.value}
        return next((cells[name] for name in names(*relation.sides) if name in cells), self.where)

    def sizes(self, used: set[str]) -> list[str]:
        """The sizes to check. None for a train, which checks those of its gears itself."""
        sizes = [symbol for symbol, meaning in self.meanings.items() if meaning.is_size and symbol in used]
        return [] if self.stored.is_train else sizes

    def conditions(self, used: set[str]) -> Iterator[Condition]:
        positive = [parse_relation(f"{size} > 0") for size in self.sizes(used)]
        for limit in (*positive, *map(self.relation, self.stored.limits)):
            yield Condition(self.blamed(limit), limit, say("catalogue.not_as_drawn", condition=limit))
        for relation in map(self.relation, self.stored.conditions):
            yield Condition(self.blamed(relation), relation)

    def cautions(self, used: set[str]) -> Iterator[Caution]:
        for relation in map(self.relation, self.stored.cautions):
            yield Caution(self.blamed(relation), relation, say("catalogue.not_as_drawn", condition=relation))
        for size in self.sizes(used):
            if self.meanings[size].kind == "teeth":
                whole = parse_relation(f"integer({size})")
                yield Caution(self.blamed(whole), whole, say("catalogue.not_whole", name=size))

    def plots(self) -> Iterator[Plot]:
        """The type's plot, if the problem is asked forwards and in numbers."""
        plot, givens = self.stored.plot, self.problem.givens
        if not plot or any(given.value is None for given in givens):
            return
        quantity, family = parse_expression(plot.of), parse_expression(plot.family)
        given, asked = {row.symbol for row in givens}, {find.symbol for find in self.problem.finds}
        free = {row.symbol for row in givens if not row.is_defined}
        if (
            given.issuperset(self.stored.givens)
            and free.issuperset([plot.against, *names(family)])
            and set(names(quantity)) - given <= asked
            and not asked.isdisjoint(names(quantity))
        ):
            values = tuple(map(parse_expression, plot.values))
            yield Plot(self.where, quantity, plot.against, plot.span, family=family, family_values=values)
