"""What stands under the answers: the check by substitution, and the verdict on the user's own answers."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from reportgen.faults import Message, say
from reportgen.maths import tree
from reportgen.maths.arithmetic import Arithmetic, Undefined
from reportgen.maths.constructs.evaluation import needs_own_step
from reportgen.maths.numbers import rounded
from reportgen.maths.tree import Expr, Measure, Relation, Scaled, Sym, equality, names, size, walk
from reportgen.maths.units.unit import PURE, Unit
from reportgen.model.derivation import Check, Cite, stages_for
from reportgen.model.document import Passage
from reportgen.model.text import Prose
from reportgen.report.compose.numbers_in.printable import has_printable_unit
from reportgen.report.compose.numbers_in.substitution import Substitution, result_of, value_of
from reportgen.report.compose.spare_unknowns import Spares, spare_unknowns
from reportgen.report.compose.working.steps import Steps


def verdicts(steps: Steps) -> Iterator[Passage]:
    """A sentence for each answer that the user stated, saying whether it agrees."""
    for find in steps.problem.finds:
        if find.own_answer is None:
            continue
        verdict = steps.solution.verdicts[find.symbol]
        own: Expr = Measure(rounded(verdict.own_value, 6), steps.numbers.unit_of(find.symbol))
        if names(find.own_answer):
            own = find.own_answer
        message = say(
            "answer.agrees" if verdict.agrees else "answer.differs", own=equality(Sym(find.symbol), own)
        )
        yield steps.writer.passage(message, quotes_values=True)


def choose_check(steps: Steps) -> Check | None:
    """The check to print: a description's own, or the most telling that needs no further work."""
    if steps.whole_steps and steps.whole_steps.to_check(steps.route.valued):
        return None
    solution = steps.solution
    arithmetic = Arithmetic(solution.noise)

    known = steps.givens | steps.route.valued

    def rank(option: Check) -> tuple[bool, ...]:
        return (
            not steps.asked.intersection(option.symbols),
            bool(solution.letters.intersection(option.symbols)),
            not arithmetic.value(option.relation.sides[0], solution.values),  # 0 = 0 convinces nobody
        )

    own = [
        (len(spares.formulas), at, Check(-1, row.relation, row.label))
        for at, row in enumerate(steps.problem.extras.crosschecks)
        if solution.letters.isdisjoint(row.symbols) and _holds(steps, row.relation)
        if (spares := spare_unknowns(steps, row.relation, known))
        if _is_printable(steps, Check(-1, equality(*map(spares.put_into, row.relation.sides))))
    ]
    if own:
        return min(own)[-1]
    # To read a table again, or to round again, would check nothing.
    options = [option for option in solution.derivation.checks if not needs_own_step(*option.relation.sides)]
    options = [option for option in options if known | solution.letters >= set(option.symbols)]
    options = [option for option in options if _holds(steps, option.relation)]
    return next((option for option in sorted(options, key=rank) if _is_printable(steps, option)), None)


def equations_for(steps: Steps, chosen: Check | None) -> set[int]:
    """The indices of the equations that the page must have for the check."""
    if not chosen:
        return set()
    return {chosen.index, *_spares(steps, chosen).equations}


def _spares(steps: Steps, chosen: Check) -> Spares:
    """The unknowns that only the check has, with their formulas."""
    known = steps.givens | steps.route.valued
    for valued in (known | steps.numbers.results, known) if chosen.label else ():
        if spares := spare_unknowns(steps, chosen.relation, valued):
            return spares
    return Spares({}, (), ())


def _is_printable(steps: Steps, option: Check) -> bool:
    numbers, sides = steps.numbers, [side for side in option.relation.sides if names(side)]
    if steps.solution.letters.intersection(option.symbols):
        # Trial values go without units, which a formula between numbers cannot do without.
        return not any(isinstance(node, Scaled) for node in walk(*sides))
    has_unit = all(has_printable_unit(numbers, side) for side in sides)
    return bool(sides) and has_unit and all(value_of(numbers, side).is_faithful for side in sides)


def check(steps: Steps, chosen: Check | None) -> Iterator[Passage]:
    """The passages of the check: in numbers if possible, else in letters, else with trial values."""
    solution, proof = steps.solution, steps.solution.derivation.proof
    if steps.whole_steps and (typed := steps.whole_steps.to_check(steps.route.valued)):
        yield from steps.whole_steps.check(typed)
    elif chosen and not solution.letters.intersection(chosen.symbols):
        yield from _in_numbers(steps, chosen)
    elif proof and steps.asked & solution.letters and all(_holds(steps, chain) for chain in proof.chains):
        message = say("answer.check_sides", equation=Cite(proof.equation))
        yield _passage(steps, message, [chain.sides for chain in proof.chains])
    elif chosen:
        yield _by_trial(steps, chosen)


def _in_numbers(steps: Steps, chosen: Check) -> Iterator[Passage]:
    """The passages that work the check out with numbers."""
    left, right = sorted(chosen.relation.sides, key=lambda side: not isinstance(side, Sym))
    if isinstance(left, Sym) and not chosen.label:
        chain, found = _chain(steps, right, left)
        yield from steps.conversions(found.used)
        yield _passage(
            steps, say("answer.check_back", equation=Cite(chosen.index), name=left), [[left, *chain]]
        )
        return
    sides = [side for side in (chosen.relation.sides if chosen.label else (left, right)) if names(side)]
    spares = _spares(steps, chosen)
    filled = list(map(spares.put_into, sides))
    bare = next((side for side in filled if isinstance(side, Sym)), None)
    unit = steps.numbers.unit_of(bare.name) if bare else value_of(steps.numbers, max(filled, key=size)).unit
    worked = [_chain(steps, side, unit) for side in filled]
    chains = [
        chain if side == chain[0] else [side, *chain] for side, (chain, _) in zip(sides, worked, strict=True)
    ]
    yield from steps.conversions(pair for _, found in worked for pair in found.used)
    passage = _passage(steps, chosen.label or say("answer.check_sides", equation=Cite(chosen.index)), chains)
    if spares.formulas:
        sources = say(
            "spare.put_in", names=tuple(spares.formulas), source=spares.sources(steps.writer.numbers)
        )
        passage = replace(passage, text=(*passage.text[:-1], ", ", *steps.writer.say(sources), ":"))
    yield passage


def _by_trial(steps: Steps, chosen: Check) -> Passage:
    """The check with trial values for the letters, in numbers without units."""
    solution, numbers = steps.solution, steps.numbers
    behind = stages_for(solution.derivation.stages, chosen.symbols)
    involved = dict.fromkeys([*chosen.symbols, *(name for stage in behind for name in stage.inputs())])
    open_letters = {
        *solution.derivation.free,
        *(row.symbol for row in steps.problem.givens if row.value is None),
    }
    amounts: dict[Expr, Expr] = {
        Sym(name): numbers.amount(solution.values[name], PURE, extra=1) for name in involved
    }
    trial = tuple(equality(Sym(name), amounts[Sym(name)]) for name in involved if name in open_letters)
    giving = tuple(
        equality(Sym(n), amounts[Sym(n)]) for n in chosen.symbols if n in solution.letters - open_letters
    )
    chains: list[list[Expr]] = []
    for side in filter(names, chosen.relation.sides):
        value = numbers.amount(numbers.value(side), PURE)
        chains.append([side, value] if isinstance(side, Sym) else [side, tree.replace(side, amounts), value])
    key = "answer.check_trial_giving" if giving else "answer.check_trial"
    return _passage(steps, say(key, trial=trial, giving=giving, equation=Cite(chosen.index)), chains)


def _passage(steps: Steps, message: Message | Prose, chains: Sequence[Sequence[Expr]]) -> Passage:
    writer = steps.writer
    text = writer.sentence(message, ":") if isinstance(message, Message) else (*writer.prose(message), ":")
    maths = writer.maths(*chains, role="check")
    return Passage(text, maths, quotes_values=isinstance(chains[-1][-1], Measure))


def _holds(steps: Steps, relation: Relation) -> bool:
    """Whether all the relation's symbols have values, and its sides agree."""
    if not steps.solution.values.keys() >= set(names(*relation.sides)):
        return False
    arithmetic = Arithmetic(steps.solution.noise)
    try:
        return all(arithmetic.agree(*pair, steps.solution.values) for pair in pairwise(relation.sides))
    except Undefined:
        return False


def _chain(steps: Steps, side: Expr, target: Sym | Unit) -> tuple[list[Expr], Substitution]:
    """The sides `side = numbers = value`, and the substitution behind them."""
    numbers = steps.numbers
    found = (
        result_of(numbers, target.name, side) if isinstance(target, Sym) else value_of(numbers, side, target)
    )
    unit = numbers.unit_of(target.name) if isinstance(target, Sym) else target
    value = numbers.value(side).real
    units = [unit] if found.unit.converts_like(unit) else [found.unit, unit]
    amounts = [numbers.amount(value, each) for each in units]
    return [side, *amounts] if isinstance(side, Sym) else [side, found.numbers, *amounts], found
