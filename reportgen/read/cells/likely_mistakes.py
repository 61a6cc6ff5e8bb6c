"""Cells that can be read, but that were most likely meant otherwise."""

import re
from collections import Counter
from collections.abc import Collection
from contextlib import suppress

from reportgen.faults import Findings, InputError, Where, refuse
from reportgen.maths.calculus import free_names
from reportgen.maths.functions import FUNCTIONS, INVERSE_TRIGONOMETRIC
from reportgen.maths.symbols import GREEK, canonical, stem
from reportgen.maths.tree import PI, Call, Expr, Measure, Sym, children, names, walk
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.unit import Unit
from reportgen.model.problem import Problem
from reportgen.read.grid import Cell

_TEMPERATURE = re.compile(r"(d|Delta_?)?(T|t|theta|Theta)(_.*|'*)")
_LONGEST_PRODUCT = 20


def refuse_bare_degree(symbol: str, unit: Unit | None, where: Where) -> None:
    """Raises InputError for a temperature in C or F, which are the coulomb and the farad."""
    if unit and len(unit.parts) == 1 and unit.has("C", "F") and _TEMPERATURE.fullmatch(symbol):
        raise refuse("unit.bare_degree", where, letter=unit.parts[0][0])


def refuse_unit_as_description(cell: Cell) -> None:
    unit = None
    if isinstance(cell.content, str) and not re.search(r"[^\W\d]{5}", cell.content):
        with suppress(InputError):
            unit = parse_unit(cell.content)
    if unit and unit.parts:
        raise refuse("row.unit_misplaced", cell.where, text=cell.content)


def check_angle(value: Expr, unit: Unit | None, where: Where, findings: Findings) -> None:
    """Reports a value such as `atan(3/4)` or `pi/6`, which is in radians, with degrees as its unit."""
    if not unit or not unit.has("°") or names(value):
        return
    has_pi = PI in walk(value)
    if _is_angle(value) and not has_pi:
        raise refuse("value.already_angle", where)
    if has_pi and not any(getattr(node, "text", "") in ("180", "360") for node in walk(value)):
        findings.warn(where, "value.pi_degrees")


def _is_angle(expr: Expr) -> bool:
    if isinstance(expr, Call):
        return expr.name in INVERSE_TRIGONOMETRIC
    return isinstance(expr, Measure) or any(map(_is_angle, children(expr)))


def warn_of_point(text: str, where: Where, findings: Findings) -> None:
    """Warns of a number such as 1.500, whose point may group thousands."""
    if match := re.search(r"(?<![\w.,])([1-9]\d{0,2})\.(\d{3})(?![\d,]|\.\d)", text):
        findings.warn(where, "value.point", whole=match[1], rest=match[2])


def warn_of_run_together(problem: Problem, findings: Findings) -> None:
    """Warns of a symbol such as `mg` that is used once and splits into known ones."""
    declared = {row.symbol for row in problem.declarations}
    declared |= {column.name for table in problem.tables for column in table.columns}
    declared.update(row.whole.symbol for row in problem.givens if row.whole)
    uses = Counter(name for equation in problem.equations for name in equation.symbols)
    for equation in problem.equations:
        for name in free_names(equation.left, equation.right):
            is_known = name in declared or uses[name] > 1 or equation.left == Sym(name)
            if is_known or stem(name) in GREEK or len(name) > _LONGEST_PRODUCT:
                continue
            if meant := _meant(name, (declared | uses.keys() | {"pi"}) - {name}):
                findings.warn(equation.where, "row.run_together", name=name, meant=meant)


def _meant(name: str, known: Collection[str]) -> str | None:
    """What an unknown name may stand for, such as sin(alpha) for `sinalpha` or m*g for `mg`."""
    for function in sorted(FUNCTIONS - {"min", "max"}, key=len, reverse=True):
        argument = name.removeprefix(function).lstrip("_")
        if name.startswith(function) and (argument.isdigit() or canonical(argument) in known):
            return f"{function}({argument})"
    products: dict[int, list[str]] = {0: []}
    for end in range(1, len(name) + 1):
        for start in list(products):
            if (factor := canonical(name[start:end])) and factor in known and name[end - 1] != "_":
                products.setdefault(end, [*products[start], factor])
    return "*".join(products.get(len(name), ())) or None
