"""A solved problem as the key records it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from reportgen.classroom.key import Amount, Cover, KeyStep, PartKey, ProblemKey, Question, Variant
from reportgen.classroom.variants.fingerprint import fingerprint, handout_fingerprint
from reportgen.classroom.variants.judge import Family
from reportgen.classroom.variants.members import FamilyPart, Solved, asked_in, listed_givens
from reportgen.classroom.variants.space import DrawSpace, Picks, drawn_name, lottery
from reportgen.maths.arithmetic import from_si
from reportgen.maths.printers.linear_text import calculator
from reportgen.maths.tree import Add, Expr, Mul, Neg, Sym
from reportgen.maths.units.systems import base_text
from reportgen.maths.units.unit import Unit
from reportgen.model.derivation import Explicit, Matrix, Numeric, Stage, turns_of
from reportgen.model.document import Page
from reportgen.model.problem import Find, Given, Settings, Tolerance, Verification
from reportgen.model.shown import reported_unit
from reportgen.model.solution import Solution
from reportgen.model.text import in_part, text_of
from reportgen.report.compose.statement import compose_statement
from reportgen.solve.analyse.rows import in_order_of_definition
from reportgen.solve.derive.fallback import numeric_derivation
from reportgen.solve.verifying import decided, verdict_name
from reportgen.wording.lookup import wording

_CODE_LETTERS = "BCDFGHJKLMNPQRSTVWXZ"  # no vowels, so no words; no digits, so Excel leaves it alone


def variant_of(family: Family, picks: Picks, solved: Solved) -> Variant:
    """The key's record of one solved draw: its givens, its answers, and all values in SI units."""
    givens = [_amount(row, solved[at], label) for at, row, label in listed_givens(family.members)]
    answers = [
        _amount(row, solution, solution.task.problem.label)
        for solution in solved
        for row in asked_in(solution.task.problem)
    ]
    si: dict[str, float] = {}
    for member, solution in zip(family.members, solved, strict=True):
        si |= {member.name(symbol): value for symbol, value in _in_si(solution).items()}
    return Variant(family.id, tuple(givens), tuple(answers), family.space.texts(picks), si)


def _amount(row: Given | Find | Verification, solution: Solution, part: str) -> Amount:
    if isinstance(row, Verification):
        return Amount(row.spelling, float(bool(decided(row, solution))), "", part)
    unit = reported_unit(solution.task, row.symbol)
    value = None if row.symbol in solution.letters else from_si(solution.values[row.symbol], unit)
    return Amount(row.spelling, value, unit.text, part)


def _in_si(solution: Solution) -> dict[str, float]:
    turns = {
        turns_of(stage.symbols[0]).name: float(choice.half_turns)
        for stage, choice in zip(solution.derivation.stages, solution.choices, strict=True)
        if isinstance(stage, Explicit) and stage.families
    }
    return {name: float(value) for name, value in solution.values.items()} | turns


def sheet_code(student: str, variants: Sequence[Variant]) -> str:
    """The code on an answer sheet: a hash of what the student sees, which tells nothing more."""
    shown = [
        [v.id, [[g.label, g.value, g.unit] for g in v.given], [[a.label, a.unit] for a in v.answers]]
        + ([v.revision] if v.revision else [])
        for v in variants
    ]
    number = lottery(student, shown)
    letters = [_CODE_LETTERS[number // len(_CODE_LETTERS) ** at % len(_CODE_LETTERS)] for at in range(8)]
    return "".join([*letters[:4], "-", *letters[4:]])


def cover_of(settings: Settings) -> Cover:
    """The settings as the key stores them."""
    return Cover(
        settings.title,
        settings.course,
        settings.language,
        wording(settings.language).style.decimal_mark == ",",
        settings.digits,
        settings.paper,
        fingerprint(settings),
        settings.due,
        settings.instructions,
    )


def with_texts(problem_key: ProblemKey, statement: Page, language: str) -> ProblemKey:
    """The problem's key with the statement and the questions as that page words them."""
    common, *pieces = statement.pieces or [statement]
    figure = [wording(language)["sheet.see_figure"]] if statement.figures else []
    texts = (" ".join(map(text_of, piece.statement)).removeprefix(text_of(piece.heading)) for piece in pieces)
    parts = (
        replace(part, question=text.lstrip(": ")) for part, text in zip(problem_key.parts, texts, strict=True)
    )
    return replace(problem_key, statement=(*map(text_of, common.statement), *figure), parts=tuple(parts))


def problem_key_of(family: Family, position: int) -> ProblemKey:
    """What the key holds of a problem. Its texts have symbols in place of the values."""
    members, words, example = family.members, wording(family.settings.language), family.example

    def stated(solved: Solved) -> Page:
        return compose_statement(solved, position, 1, family.settings.digits, words, generic=True)

    whole = stated(example)
    pages = [stated((_alone(solution),)) for solution in example] if whole.pieces else [whole]
    meanings = [{item.symbol: text_of(item.description) for item in page.givens} for page in pages]
    questions = [
        question_of(family, member, row, text_of(item.description))
        for member, page in zip(members, pages, strict=True)
        for row, item in zip(asked_in(member.task.problem), page.finds, strict=True)
    ]
    definitions = [step for member in members for step in _definitions(member, family.space)]
    problem_key = ProblemKey(
        family.id,
        text_of(whole.heading),
        fingerprint(family.typed),
        tuple(meanings[at][row.symbol] for at, row, _ in listed_givens(members)),
        tuple(member.name(symbol) for member in members for symbol in _letters(member)),
        tuple(questions),
        len(definitions),
        (*definitions, *(step for member in members for step in _steps(member))),
        tuple(dict.fromkeys(zero for member in members for zero in _zeros(member))),
        tuple(
            PartKey(piece.id, "", member.names)
            for member, piece in zip(members, whole.pieces[1:], strict=False)
        ),
        handout_fingerprint=handout_fingerprint(family.typed),
    )
    return with_texts(problem_key, whole, family.settings.language)


def _alone(solution: Solution) -> Solution:
    """A part as if it were a whole problem."""
    problem = replace(solution.task.problem, part=None)
    return replace(solution, task=replace(solution.task, problem=problem))


def _letters(member: FamilyPart) -> list[str]:
    givens = member.task.problem.givens
    return [*(given.symbol for given in givens if given.value is None), *member.derivation.free]


def _zeros(member: FamilyPart) -> list[str]:
    rows = member.task.problem.equations
    return [calculator(Add((row.left, Neg(row.right))), member.names) for row in rows]


def _definitions(member: FamilyPart, space: DrawSpace) -> Iterator[KeyStep]:
    for given in in_order_of_definition(member.task.problem.givens):
        is_new = given.symbol not in member.inherited and drawn_name(given) not in space.symbols
        if given.value and given.is_defined and is_new:
            yield KeyStep((member.name(given.symbol),), (calculator(given.value, member.names),), ())


def _steps(member: FamilyPart) -> Iterator[KeyStep]:
    """The steps for what no earlier part has worked out."""
    # The steps of an assumed case would not suit a student who has another.
    general = numeric_derivation(member.task) if member.derivation.alternatives else None
    for stage in (general or member.derivation).stages:
        if member.inherited.union(member.repeated).issuperset(stage.symbols):
            for symbol in (symbol for symbol in stage.symbols if symbol in member.repeated):
                yield KeyStep((member.name(symbol),), (member.repeated[symbol],), ())
        else:
            yield _step(stage, member)


def question_of(
    family: Family, member: FamilyPart, row: Find | Verification, description: str = ""
) -> Question:
    """The key's record of a `Find` or `Verify` row."""
    if isinstance(row, Find):
        return _number_question(family, member, row, description)
    problem = member.task.problem
    name = in_part(problem.label, verdict_name(problem.verifications.index(row)))
    conditions = tuple(calculator(relation, member.names) for relation in row.relations)
    return Question(
        row.spelling,
        name,
        description,
        unit="",
        scale=1,
        offset=0,
        dimension="1",
        is_angular=False,
        points=row.points,
        tolerance=0,
        is_relative=False,
        part=problem.label,
        kind="verdict",
        conditions=conditions,
    )


def _number_question(family: Family, member: FamilyPart, find: Find, description: str) -> Question:
    """The key's record of a `Find` row, with its tolerance in the answer's unit."""
    unit = reported_unit(member.task, find.symbol)
    tolerance = find.tolerance or family.settings.tolerance
    if tolerance.unit and not _fits(tolerance.unit, unit):
        tolerance = Tolerance()
    amount = tolerance.amount
    if tolerance.unit:
        amount = float(f"{amount * tolerance.unit.factor / unit.factor:.14g}")
    return Question(
        find.spelling,
        member.name(find.symbol),
        description,
        unit.text,
        unit.factor,
        float(unit.offset),
        base_text(unit.dimension),
        member.task.quantities[find.symbol].is_angular,
        find.points,
        amount,
        tolerance.unit is None,
        member.task.problem.label,
        whole=find.whole,
        positive=member.task.problem.extras.directions.get(find.symbol),
    )


def _fits(tolerance: Unit, answer: Unit) -> bool:
    """Whether a tolerance in this unit suits the answer. One in degrees does not suit a ratio."""
    return tolerance.dimension == answer.dimension and (
        any(answer.dimension) or bool(tolerance.angle_power) == bool(answer.angle_power)
    )


def _step(stage: Stage, member: FamilyPart) -> KeyStep:
    """A stage of the derivation as the key stores it: its formulas, or else its equations."""

    def texts(formulas: Iterable[Expr]) -> tuple[str, ...]:
        return tuple(calculator(formula, member.names) for formula in formulas)

    symbols = tuple(map(member.name, stage.symbols))
    if isinstance(stage, Explicit):
        return KeyStep(symbols, texts(root.formula for root in (*stage.roots, *stage.families)), ())
    if isinstance(stage, Numeric):
        return KeyStep(symbols, (), texts(stage.zeros))
    assert isinstance(stage, Matrix)
    zeros = []
    for row, constant in zip(stage.coefficients, stage.constants, strict=True):
        terms = (Mul((entry, Sym(name))) for entry, name in zip(row, stage.symbols, strict=True))
        zeros.append(Add((*terms, Neg(constant))))
    return KeyStep(symbols, (), texts(zeros))
