"""What stands under the answers: the check by substitution, and the verdict on the user's own answers."""

from collections.abc import Iterator

from reportgen.compose.linebreaks import LINE_WIDTH
from reportgen.compose.steps import Steps, printed_stages
from reportgen.faults import say
from reportgen.model.derivation import Cite
from reportgen.model.document import Maths, Passage
from reportgen.notation.arithmetic import Arithmetic, Undefined
from reportgen.notation.numbers import rounded
from reportgen.notation.tree import Expr, Measure, Relation, Sym, equality, names
from reportgen.notation.unit import Unit


def verdicts(steps: Steps) -> Iterator[Passage]:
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
        yield Passage(steps.voice.sentence(message), quotes_values=True)


def check(steps: Steps) -> Iterator[Passage]:
    solution = steps.solution
    printed = printed_stages(solution)
    known = {given.symbol for given in steps.problem.givens} | {
        name for stage in printed for name in stage.symbols
    }
    usable = [
        (index, relation)
        for index, relation in solution.derivation.checks
        if (known - solution.letters).issuperset(names(*relation.sides))
        and names(*relation.sides)
        and _holds(steps, relation)
    ]
    answers = steps.asked - solution.letters
    usable = [pair for pair in usable if answers.intersection(names(*pair[1].sides))]
    if not usable:
        used = tuple(map(Cite, sorted({index for stage in printed for index in stage.equations})))
        yield Passage(steps.voice.sentence(say("answer.check_trial", equations=used)))
        return
    arithmetic = Arithmetic(solution.noise)
    # 0 = 0 convinces nobody.
    index, relation = min(usable, key=lambda pair: not arithmetic.value(pair[1].sides[0], solution.values))
    left, right = sorted(relation.sides, key=lambda side: not isinstance(side, Sym))
    if isinstance(left, Sym):
        key, chains = "answer.check_back", [[left, *_chain(steps, right, left)]]
        yield from steps.conversions(steps.numbers.result_of(left.name, right))
    else:
        unit = steps.numbers.value_of(left if names(left) else right).unit
        key, chains = "answer.check_sides", [_chain(steps, side, unit) for side in (left, right)]
        for side in (left, right):
            yield from steps.conversions(steps.numbers.value_of(side, unit))
    lines = [
        line
        for chain in chains
        if len(chain) > 1
        for line in steps.voice.maths(chain, limit=LINE_WIDTH - 1).lines
    ]
    text = steps.voice.sentence(say(key, equation=Cite(index), name=left), ":")
    yield Passage(text, Maths(tuple(lines)), chain=tuple(chains[-1]), quotes_values=True)


def _holds(steps: Steps, relation: Relation) -> bool:
    try:
        return Arithmetic(steps.solution.noise).agree(
            relation.sides[0], relation.sides[1], steps.solution.values
        )
    except Undefined:
        return False


def _chain(steps: Steps, side: Expr, target: Sym | Unit) -> list[Expr]:
    """side = numbers = value"""
    numbers = steps.numbers
    if not names(side):
        return [side]
    found = (
        numbers.result_of(target.name, side) if isinstance(target, Sym) else numbers.value_of(side, target)
    )
    unit = numbers.unit_of(target.name) if isinstance(target, Sym) else target
    value = Arithmetic(steps.solution.noise).value(side, steps.solution.values)
    units = [unit] if found.unit.converts_like(unit) else [found.unit, unit]
    return [
        side,
        *[found.numbers] * (not isinstance(side, Sym)),
        *(numbers.amount(value, each) for each in units),
    ]
