"""Derives the parts of a problem in their order, and lets each use the answers of those before it.

A part that cannot do without an earlier answer takes over the rows that gave it. So each part stays a
whole problem, which can be plotted, recalculated and marked like any other.
"""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import permutations

from reportgen.faults import Fault, Findings, say
from reportgen.maths import tree
from reportgen.maths.symbols import canonical
from reportgen.maths.tree import Expr, Sym, names
from reportgen.model.derivation import stages_for
from reportgen.model.problem import Condition, Equation, Given, TypedProblem
from reportgen.model.rewriting import with_replaced
from reportgen.model.solution import Solution
from reportgen.model.task import Task
from reportgen.solve.process.deriver import Attempt
from reportgen.solve.sharing import common_givens

_MOST_TRIED_ALONE = 4


@dataclass(frozen=True)
class Derived:
    """A part as typed, with its task and its derivation as far as they could be made."""

    typed: TypedProblem
    findings: Findings
    task: Task | None = None
    attempt: Attempt | None = None

    @property
    def is_incomplete(self) -> bool:
        """Whether the part failed, or quotes a value that its own rows do not give."""
        if not self.task or not self.attempt or self.attempt.error:
            return True
        if not (derivation := self.attempt.derivation):
            return False
        behind = stages_for(derivation.stages, self.task.quoted)
        needed = set(self.task.quoted).union(*(stage.inputs() for stage in behind))
        return not needed.isdisjoint(derivation.free)


def derived_parts(problem: TypedProblem, derive: Callable[[TypedProblem], Derived]) -> list[Derived]:
    """Each part derived, with the rows that it had to take over from earlier ones."""
    if not problem.parts:
        return [derive(problem)]
    done: list[Derived] = []
    for part in problem.parts:
        alone = derive(part)
        done.append(_completed(alone, done, derive) if alone.is_incomplete else alone)
    return done


def _completed(
    alone: Derived, earlier: Sequence[Derived], derive: Callable[[TypedProblem], Derived]
) -> Derived:
    """The first complete derivation with usable earlier answers added, or else `alone`."""
    part = alone.typed
    assert part.part
    declared = {row.symbol for row in part.declarations}
    sources = _parts_by_answer(earlier)
    wanted = [name for name in part.symbols() if name in sources and name not in declared]
    answers = [_EarlierAnswer(name, sources[name]) for name in wanted]
    usable = [answer for answer in answers if not answer.changed_in(part)]
    for extended in _with_earlier_answers(part, usable):
        if not (found := derive(extended)).is_incomplete:
            return found
    if not alone.task or (alone.attempt and alone.attempt.error):
        for answer in [answer for answer in answers if answer not in usable][:1]:
            values = {"name": answer.name, "label": answer.label, "givens": answer.changed_in(part)}
            alone.findings.error(part.part.where, "part.other_givens", **values)
        _tell_of_given_elsewhere(alone, earlier)
    return alone


def _parts_by_answer(parts: Sequence[Derived]) -> dict[str, Derived]:
    """For each symbol that is asked for, the last solved part that asks for it."""
    return {
        name: part
        for part in parts
        if part.task and part.attempt and part.attempt.derivation
        for find in part.task.problem.finds
        for name in (find.symbol, canonical(find.whole) or find.symbol)
    }


def _with_earlier_answers(part: TypedProblem, answers: Sequence["_EarlierAnswer"]) -> Iterator[TypedProblem]:
    """The part with each earlier answer alone, and then with them all.

    Answers that its own rows use together, and that rest on different values of one symbol, come first.
    """
    assert part.part
    rows: list[Equation | Condition] = [*part.equations, *part.conditions]
    own = [row for row in rows if not part.part.is_common(row.where)]
    defined = [row.left for row in own if isinstance(row, Equation)]
    used = [
        answer
        for answer in answers
        if any(answer.name in row.symbols for row in own) and Sym(answer.name) not in defined
    ]
    if any(second.clashes_with(first.added_to(part)) for first, second in permutations(used, 2)):
        places = {where for answer in used for where in answer.places}
        apart = replace(part, equations=tuple(row for row in part.equations if row.where not in places))
        in_order = sorted(used, key=lambda answer: answer.label)
        yield reduce(lambda extended, answer: answer.added_with_own_symbols(extended), in_order, apart)
        return
    yield from (answer.added_to(part) for answer in answers[:_MOST_TRIED_ALONE])
    if answers[1:]:
        yield reduce(
            lambda extended, answer: extended if answer.changed_in(extended) else answer.added_to(extended),
            answers,
            part,
        )


def _tell_of_given_elsewhere(failed: Derived, earlier: Sequence[Derived]) -> None:
    """Warns if a failed part uses a symbol that only another part gives."""
    part = failed.typed
    lacking = set(part.symbols()) - {row.symbol for row in part.declarations}
    own = [
        name
        for row in part.equations
        if part.part and not part.part.is_common(row.where)
        for name in row.symbols
    ]
    rows = [row for each in earlier for row in each.typed.givens if row.symbol in lacking.intersection(own)]
    for row in rows[:1]:
        failed.findings.warn(row.where, "part.given_elsewhere", name=row.spelling, label=row.part)


class _EarlierAnswer:
    """An earlier part's answer, with the rows that it rests on."""

    def __init__(self, name: str, source: Derived) -> None:
        assert source.task and source.attempt and source.attempt.derivation and source.typed.part
        self.name, self.source, self.label = name, source.typed, source.typed.part.label
        self.formula = source.attempt.derivation.closed.get(name)
        compounds = source.task.problem.compounds
        stages = stages_for(source.attempt.derivation.stages, compounds.symbols_of([name]))
        used = [source.task.problem.equations[at] for stage in stages for at in stage.equations]
        self.places = {row.where for row in used}
        self.is_described = bool(self.places - {row.where for row in self.source.equations})
        self.symbols = {symbol for row in used for symbol in row.symbols}
        if compounds.wholes:  # the rows speak of them whole, whichever components were used
            typed = [
                symbol for row in self.source.equations if row.where in self.places for symbol in row.symbols
            ]
            self.symbols.update(typed, compounds.symbols_of(typed))
        while more := set(names(*(row.value for row in self.givens if row.value))) - self.symbols:
            self.symbols |= more

    @property
    def givens(self) -> list[Given]:
        return [row for row in self.source.givens if row.symbol in self.symbols]

    def changed_in(self, part: TypedProblem) -> tuple[str, ...]:
        """The symbols behind the answer that mean something else in this part."""
        theirs = {row.symbol: row for row in self.givens}
        changed = [row.symbol for row in part.finds if row.symbol in theirs]
        for row in part.givens:
            if row.symbol in self.symbols and not _is_same(row, theirs.get(row.symbol)):
                changed.append(row.symbol)
        return tuple(changed)

    @property
    def equations(self) -> list[Equation]:
        return [row for row in self.source.equations if row.where in self.places]

    @property
    def conditions(self) -> list[Condition]:
        return [row for row in self.source.requirements if self.symbols.issuperset(row.symbols)]

    def added_to(self, part: TypedProblem) -> TypedProblem:
        """The part with the rows behind this answer added."""
        assert part.part
        source, given = self.source, {row.symbol for row in part.givens}
        equations, conditions = self.equations, self.conditions
        # Another mechanism's rows must not be mixed with the part's own.
        takes_rows = self.is_described and self.has_same_mechanism(part)
        return replace(
            part,
            givens=(*part.givens, *(row for row in self.givens if row.symbol not in given)),
            equations=(*part.equations, *(row for row in equations if row not in part.equations)),
            conditions=(*part.conditions, *(row for row in conditions if row not in part.conditions)),
            complex=tuple(dict.fromkeys((*part.complex, *source.complex))),
            descriptions=source.descriptions if takes_rows else part.descriptions,
            part=replace(part.part, borrowed=(*part.part.borrowed, (self.name, self.label))),
        )

    def clashes_with(self, part: TypedProblem) -> bool:
        """Whether the part has other givens or another mechanism than the answer rests on."""
        return bool(self.changed_in(part)) or not self.has_same_mechanism(part)

    def has_same_mechanism(self, part: TypedProblem) -> bool:
        """Whether the description behind the answer, if any, has all of this part's rows."""
        return not self.is_described or all(row in self.source.descriptions for row in part.descriptions)

    def added_with_own_symbols(self, part: TypedProblem) -> TypedProblem:
        """The part with the rows behind the answer added in renamed symbols: u_a for the u of part a."""
        assert part.part
        source, givens = self.source, self.givens
        equations, conditions = self.equations, self.conditions
        if self.is_described:  # a description's symbols cannot be renamed
            if not self.formula or not {row.symbol for row in givens}.issuperset(names(self.formula)):
                return part
            where = next(row.where for row in source.finds if row.symbol == self.name)
            equations, conditions = [Equation(where, Sym(self.name), self.formula)], []
            part = replace(part, descriptions=())
        assert part.part
        common = common_givens(source)
        taken = {*part.symbols(), *source.symbols()}
        renamed = {
            name: _labelled(name, self.label, taken)
            for name in sorted(self.symbols - {self.name})
            if name not in common and name in source.symbols()
        }
        symbols: dict[Expr, Expr] = {Sym(old): Sym(new) for old, new in renamed.items()}
        rows = with_replaced(
            replace(source, equations=tuple(equations), conditions=tuple(conditions)), symbols
        )
        own = [
            replace(
                row,
                symbol=renamed[row.symbol],
                spelling=renamed[row.symbol],
                value=row.value and tree.replace(row.value, symbols),
                renames=row.renames or row.symbol,
            )
            for row in givens
            if row.symbol in renamed
        ]
        return replace(
            part,
            givens=(*part.givens, *own),
            equations=(*part.equations, *rows.equations),
            conditions=(*part.conditions, *rows.conditions),
            part=replace(part.part, borrowed=(*part.part.borrowed, (self.name, self.label))),
        )


def _labelled(name: str, label: str, taken: Collection[str]) -> str:
    """The symbol with the first word of a part's label in its subscript."""
    words = re.findall(r"\d+|[^\W\d_]+", label)
    found = canonical("_".join([name.rstrip("'"), *words[:1]])) or name
    while found in taken:
        found += "'"
    return found


def _is_same(mine: Given, theirs: Given | None) -> bool:
    if theirs is None or mine.options or theirs.options:
        return mine == theirs
    return (mine.value, mine.unit) == (theirs.value, theirs.unit)


def check_borrowed(solutions: Sequence[Solution], findings: Findings) -> None:
    """Reports an answer that the last part took over, if it came out with another value there."""
    *earlier, solution = solutions
    if not (part := solution.task.problem.part):
        return
    sources = {each.task.problem.label: each for each in earlier}
    for name, label in part.borrowed:
        if label in sources and name in solution.values and name not in solution.letters:
            then = sources[label].values[name]
            if abs(solution.values[name] - then) > 1e-9 * abs(then):
                findings.error(part.where, "part.other_value", name=name, label=label)


def gather(parts: Sequence[Derived], findings: Findings) -> None:
    """Adds the parts' faults to the problem's."""
    findings.errors += _gathered(parts, [part.findings.errors for part in parts])
    findings.warnings += _gathered(parts, [part.findings.warnings for part in parts])


def _gathered(parts: Sequence[Derived], faults: Sequence[list[Fault]]) -> Iterator[Fault]:
    """The faults of the parts: once if all parts have it, and else with the label of its part."""
    yield from (fault for fault in faults[0] if all(fault in others for others in faults))
    for part, own in zip(parts, faults, strict=True):
        for fault in own:
            if (head := part.typed.part) and not all(fault in others for others in faults):
                where = head.where if fault.where == part.typed.where else fault.where
                yield Fault(where, say("part.fault", label=head.label, fault=fault.message))
