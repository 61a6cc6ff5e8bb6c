"""Which names a problem uses as functions. In any other problem `m(a + b)` and `k(2)` are products."""

import re
from collections.abc import Collection, Iterable, Iterator

from reportgen.faults import refuse
from reportgen.maths.function_values import value_name
from reportgen.maths.symbols import canonical
from reportgen.maths.syntax.construct_syntax import OPENING
from reportgen.maths.syntax.parser import MAX_LENGTH, is_built_in
from reportgen.maths.syntax.typography import normalise
from reportgen.maths.tree import Call, Relation
from reportgen.message_kinds import MessageKind

_OF_A_SYMBOL = re.compile(r"([^\W\d_][\w']*+)(?:\(([^\W\d_][\w']*+)\))?")
_OPERATOR = re.compile(r"(?i)(diff|deriv[aá]c(e|ia)|integr[aá]l)\(")


def functions_in(equations: Iterable[str], givens: Collection[str]) -> set[str]:
    """The names that the equations use as functions, as in `y(x) = …` and `y'(x)`.

    A name directly before a lone symbol in brackets was always refused, so no stored workbook has one.
    """
    certain, variables, possible = set(), set(), []
    for match, head, variable in _applications(equations):
        line, name = match.string, head.rstrip("'")
        is_defined = not match.start() and line[match.end() :].lstrip().startswith("=")
        if not is_defined and name == head and OPENING.match(line, match.start()):
            continue  # floor(x) is ours, unless the problem defines or differentiates a function so named
        is_inside = name not in givens and _OPERATOR.search(line, 0, match.start())
        if is_defined or name != head or is_inside:
            certain.add(name)
            variables.add(variable)
        elif name not in givens:
            possible.append((name, variable))
    return certain | {name for name, variable in possible if variable in variables}


def _applications(equations: Iterable[str]) -> Iterator[tuple[re.Match[str], str, str]]:
    """Each text like `y'(x)` whose name is not built in, with that name and the symbol in its brackets."""
    lines = [line for text in equations if "(" in text for line in text[:MAX_LENGTH].splitlines()]
    for match in (match for line in lines for match in _OF_A_SYMBOL.finditer(normalise(line))):
        head, variable = canonical(match[1]), canonical(match[2] or "")
        if head and variable and not is_built_in(match[1]):
            yield match, head, variable


def applies_any(text: str, functions: Collection[str]) -> bool:
    heads = re.findall(r"([^\W\d_][\w']*+)\(", normalise(text)) if functions else []
    return any((canonical(head) or "").rstrip("'") in functions for head in heads)


def refuse_given_as_function(text: str, both: Collection[str]) -> None:
    """Raises InputError for `w(l - a)` if w is `both` a given and a description's function."""
    for name in sorted(both):
        if applies_any(text, [name]):
            raise refuse("beam.given_as_function", name=name)


def first_point_in(text: str, functions: Collection[str]) -> int | None:
    """Which argument is the first point or limit, in the bracket that the text ends with."""
    head = re.search(r"[^\W\d_][\w']*\($", normalise(text[-60:]))
    if head and applies_any(head[0], functions):
        return 0
    return 2 if head and re.fullmatch(r"(?i)integr[aá]l\(", head[0]) else None


def asked_name(relation: Relation, spelling: str) -> str:
    """The symbol for what a `Find` row asks, such as `i(t)` or `w'(L/2)`."""
    if relation.signs or not isinstance(asked := relation.sides[0], Call) or asked.name != "at":
        raise refuse("syntax.not_a_symbol", None, MessageKind.SYNTAX, text=spelling)
    return value_name(asked)
