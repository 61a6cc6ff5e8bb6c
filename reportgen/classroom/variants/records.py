"""A solved problem as the key records it."""

from collections.abc import Sequence

from reportgen.classroom.key import Amount, Cover, ProblemKey, Question, Step, Variant
from reportgen.classroom.variants.fingerprint import fingerprint
from reportgen.classroom.variants.judge import Family
from reportgen.classroom.variants.space import Picks, lottery
from reportgen.maths.arithmetic import from_si
from reportgen.maths.printers.linear_text import calculator
from reportgen.maths.tree import Add, Mul, Neg, Sym
from reportgen.maths.units.systems import base_text
from reportgen.maths.units.unit import Unit
from reportgen.model.derivation import Explicit, Matrix, Numeric, Stage, turns_of
from reportgen.model.document import Page
from reportgen.model.problem import Find, Given, Settings, Tolerance
from reportgen.model.shown import reported_unit
from reportgen.model.solution import Solution
from reportgen.model.text import text_of
from reportgen.solve.analyse.rows import in_order_of_definition
from reportgen.wording.lookup import wording

_CODE_LETTERS = "BCDFGHJKLMNPQRSTVWXZ"  # no vowels, so no words; no digits, so Excel leaves it alone


def variant_of(family: Family, picks: Picks, solution: Solution) -> Variant:
    def amount(row: Given | Find) -> Amount:
        unit = reported_unit(solution.task, row.symbol)
        value = None if row.symbol in solution.letters else from_si(solution.values[row.symbol], unit)
        return Amount(row.spelling, value, unit.text)

    problem = solution.task.problem
    turns = {
        turns_of(stage.symbols[0]).name: float(choice.half_turns)
        for stage, choice in zip(solution.derivation.stages, solution.choices, strict=True)
        if isinstance(stage, Explicit) and stage.families
    }
    return Variant(
        family.id,
        tuple(map(amount, problem.givens)),
        tuple(map(amount, problem.finds)),
        family.space.texts(picks),
        {name: float(value) for name, value in solution.values.items()} | turns,
    )


def sheet_code(student: str, variants: Sequence[Variant]) -> str:
    """Made only of what the student sees, so it tells nothing of the seed or the answers."""
    shown = [
        [v.id, [[g.symbol, g.value, g.unit] for g in v.given], [[a.symbol, a.unit] for a in v.answers]]
        for v in variants
    ]
    number = lottery(student, shown)
    letters = [_CODE_LETTERS[number // len(_CODE_LETTERS) ** at % len(_CODE_LETTERS)] for at in range(8)]
    return "".join([*letters[:4], "-", *letters[4:]])


def cover_of(settings: Settings) -> Cover:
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


def statement_text(statement: Page, language: str) -> tuple[str, ...]:
    """The question, for an answer sheet, which has no figures."""
    figure = [wording(language)["sheet.see_figure"]] if statement.figures else []
    return (*map(text_of, statement.statement), *figure)


def problem_key_of(family: Family, statement: Page) -> ProblemKey:
    """`statement` must have symbols in place of the values, which differ among students."""
    problem = family.task.problem
    descriptions = [text_of(item.description) for item in statement.finds]
    definitions = [
        Step((given.symbol,), (calculator(given.value),), ())
        for given in in_order_of_definition(problem.givens)
        if given.value and given.is_defined and given.symbol not in family.space.symbols
    ]
    return ProblemKey(
        family.id,
        text_of(statement.heading),
        fingerprint(family.typed),
        tuple(text_of(item.description) for item in statement.givens),
        (*(given.symbol for given in problem.givens if given.value is None), *family.derivation.free),
        tuple(question_of(family, *pair) for pair in zip(problem.finds, descriptions, strict=True)),
        len(definitions),
        (*definitions, *map(_step, family.derivation.stages)),
        tuple(calculator(Add((row.left, Neg(row.right)))) for row in problem.equations),
        statement=statement_text(statement, family.settings.language),
    )


def question_of(family: Family, find: Find, description: str = "") -> Question:
    unit = reported_unit(family.task, find.symbol)
    tolerance = find.tolerance or family.settings.tolerance
    if tolerance.unit and not _fits(tolerance.unit, unit):
        tolerance = Tolerance()
    amount = tolerance.amount
    if tolerance.unit:
        amount = float(f"{amount * tolerance.unit.factor / unit.factor:.14g}")
    return Question(
        find.spelling,
        find.symbol,
        description,
        unit.text,
        unit.factor,
        float(unit.offset),
        base_text(unit.dimension),
        family.task.quantities[find.symbol].is_angular,
        find.points,
        amount,
        tolerance.unit is None,
    )


def _fits(tolerance: Unit, answer: Unit) -> bool:
    """A tolerance in degrees says nothing about a ratio, though neither has a dimension."""
    return tolerance.dimension == answer.dimension and (
        any(answer.dimension) or bool(tolerance.angle_power) == bool(answer.angle_power)
    )


def _step(stage: Stage) -> Step:
    if isinstance(stage, Explicit):
        return Step(
            stage.symbols, tuple(calculator(root.formula) for root in (*stage.roots, *stage.families)), ()
        )
    if isinstance(stage, Numeric):
        return Step(stage.symbols, (), tuple(map(calculator, stage.zeros)))
    assert isinstance(stage, Matrix)
    zeros = []
    for row, constant in zip(stage.coefficients, stage.constants, strict=True):
        terms = (Mul((entry, Sym(name))) for entry, name in zip(row, stage.symbols, strict=True))
        zeros.append(calculator(Add((*terms, Neg(constant)))))
    return Step(stage.symbols, (), tuple(zeros))
