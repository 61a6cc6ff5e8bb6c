"""How cases, rounding, tables and fluids are typed, with Excel's spellings of them and of its kin."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

from lark import Token, Tree

from reportgen.faults import refuse
from reportgen.maths.algebra import rational
from reportgen.maths.constructs.cases import JOINTS, comparison
from reportgen.maths.constructs.columns import column
from reportgen.maths.constructs.rounding import ROUNDINGS, step_of_digits
from reportgen.maths.fluids.properties import BY_SYMBOL, PROPERTIES
from reportgen.maths.tree import ONE, ZERO, Add, Call, Div, Expr, Mul, Neg, Num, Relation, Tagged, call

Node = Tree[Token]

# Each name with its other spellings, and the fewest and the most arguments.
_FORMS: dict[str, tuple[str, int, int]] = {
    "if": ("ifs když kdyz", 2, 41),
    "and": ("", 2, 20),
    "or": ("nebo", 2, 20),
    "not": ("", 1, 1),
    "ceil": ("ceiling", 1, 2),
    "floor": ("", 1, 2),
    "round": ("mround zaokrouhlit", 1, 2),
    "roundup": ("", 1, 2),
    "rounddown": ("trunc", 1, 2),
    "int": ("", 1, 1),
    "mod": ("", 2, 2),
    "power": ("", 2, 2),
    "log": ("", 2, 2),
    "average": ("průměr", 2, 20),
    "radians": ("", 1, 1),
    "degrees": ("", 1, 1),
    "interp": ("interpolate", 3, 3),
    "lookup": ("", 3, 3),
    "sum": ("suma", 1, 20),
    "sign": ("", 1, 1),
    "sumproduct": ("", 2, 20),
    "column": ("", 1, 10_000),  # only in a stored formula
    **{name: (" ".join(entry.spellings), 3, 3) for name, entry in PROPERTIES.items()},
}
_NAMES = {word: name for name, (others, *_) in _FORMS.items() for word in (name, *others.split())}
# Before a bracket with one argument these are symbols, as in IF(R_1 + R_2).
_ONLY_WITH_SEVERAL = ("if", "or", "log")
_JOINING_WORDS = {"and": "AND", "or": "OR", "nebo": "OR", "alebo": "OR"}
_MOST_DECIMALS = 15
_USAGE = {  # the wording key that says how each is typed
    "if": "form.if",
    "fluid": "form.fluid",
    "rounding": "form.rounding",
    "interp": "form.interp",
    "lookup": "form.lookup",
    "sum": "form.sum",
}

NAMES = tuple(name for name in _FORMS if name != "column")
OPENING = re.compile(rf"(?i)(?<![^\W\d])(?<!_)({'|'.join(_NAMES)}) ?\(")


def arity_before(text: str, inside: int) -> tuple[int, int] | None:
    """The fewest and the most arguments, if the bracket that opens just before `inside` is one of these."""
    openings = OPENING.finditer(text, max(0, inside - 16), inside)
    if not (opening := next((match for match in openings if match.end() == inside), None)):
        return None
    spelling, name = opening[1], _NAMES[opening[1].lower()]
    may_be_product = " " in opening[0] or spelling.lower() in ("if", "or")
    if may_be_product and not re.search("[;<>=]", _up_to_closing(text[inside:])):
        return None  # in `power (1,5 + a)` the comma has always been a decimal mark
    if name == "sum":
        return 1, 1  # and so it is in sum(0,5*b)
    # Whoever types ROUND in capitals means its two arguments.
    takes_digits = spelling == "ROUND" or (name in ROUNDINGS and ROUNDINGS[name].counts_digits)
    return (2, 2) if takes_digits else _FORMS[name][1:]


def _up_to_closing(text: str) -> str:
    depths = accumulate((character == "(") - (character == ")") for character in text)
    return text[: next((at for at, depth in enumerate(depths) if depth < 0), None)]


def retyped(tokens: Sequence[Token]) -> Iterator[Token]:
    """Marks the names that are these functions, and the words that join conditions inside them."""
    inside = [False]
    for at, token in enumerate(tokens):
        if token.type == "NAME":
            follows_value = at > 0 and tokens[at - 1].type in ("NAME", "NUMBER", "DEGREES", "RPAR")
            if inside[-1] and follows_value and token.lower() in _JOINING_WORDS:
                token.type = _JOINING_WORDS[token.lower()]
            elif _is_function(token, tokens[at + 1 :]):
                token.type = "CONSTRUCT"
        elif token == "(":
            inside.append(inside[-1] or (at > 0 and tokens[at - 1].type == "CONSTRUCT"))
        elif token == ")":
            inside.pop()
        yield token


def _is_function(token: Token, rest: Sequence[Token]) -> bool:
    """Whether the name and the bracket after it are a construct's call, and not a product."""
    if token.lower() not in _NAMES or not rest or rest[0] != "(":
        return False
    depth = 0
    for later in rest:
        depth += (later == "(") - (later == ")")
        if not depth:
            break
        if depth == 1 and (later == ";" or later.type == "COMPARE"):
            return True
    return token.end_pos == rest[0].start_pos and token.lower() not in _ONLY_WITH_SEVERAL


def _alone(node: Node) -> Node:
    """The node without the rules and brackets that only wrap it."""
    while node.data in ("sum", "term", "implied", "bracket") and len(node.children) == 1:
        (node,) = _subtrees(node)
    return node


def _subtrees(node: Node) -> list[Node]:
    return [child for child in node.children if isinstance(child, Tree)]


@dataclass(frozen=True)
class ConstructBuilder:
    """Builds the trees of constructs, with the parser's own ways to build, quote and raise a node."""

    build: Callable[[Node], Expr]
    typed: Callable[[Node], str]
    power: Callable[[Node, Expr, Expr], Expr]

    def construct(self, node: Node) -> Expr:
        """The tree of a call of `if`, of a rounding, or of a table's or a fluid's function."""
        name, parts = self._checked(node)
        if name in JOINTS:
            raise refuse("cases.misplaced", text=self.typed(node))
        if name == "if":
            return self._choice(parts)
        if name in PROPERTIES:
            return self._fluid(name, parts)
        arguments = tuple(map(self.build, parts))
        if name in ROUNDINGS:
            return _rounding(str(node.children[0]), name, arguments)
        if name == "power":
            return self.power(node, *arguments)
        return _in_own_words(name, arguments)

    def _checked(self, node: Node) -> tuple[str, list[Node]]:
        """The construct's name and arguments. Refuses too few or too many."""
        spelling, parts = str(node.children[0]), _subtrees(node)
        name = _NAMES[spelling.lower()]
        _, fewest, most = _FORMS[name]
        if not fewest <= len(parts) <= most:
            kind = "fluid" if name in PROPERTIES else "rounding" if name in ROUNDINGS else name
            if kind in _USAGE:
                raise refuse(_USAGE[kind], name=spelling)
            raise refuse("syntax.one_argument" if most == 1 else "syntax.two_arguments", name=spelling)
        return name, parts

    def _choice(self, parts: Sequence[Node]) -> Expr:
        """The tree of an `if`, with nested ones flattened into one list of cases."""
        arguments = [
            self._condition(part) if at % 2 == 0 and at < len(parts) - 1 else self.build(part)
            for at, part in enumerate(parts)
            if not (at == len(parts) - 2 > 0 and self.typed(part).upper() in ("TRUE", "PRAVDA"))  # as in IFS
        ]
        # Excel's users nest one IF in the last argument of another.
        if len(arguments) % 2 and isinstance(last := arguments[-1], Call) and last.name == "if":
            arguments[-1:] = last.arguments
        return Call("if", tuple(arguments))

    def _condition(self, whole: Node) -> Expr:
        """The tree of a comparison, or of several that are joined. Refuses anything else."""
        node = _alone(whole)
        if node.data == "comparison":
            signs = tuple(map(str, node.children[1::2]))
            return comparison(Relation(tuple(map(self.build, _subtrees(node))), signs))
        if node.data in ("both", "either"):
            return Call("and" if node.data == "both" else "or", tuple(map(self._condition, _subtrees(node))))
        if node.data == "construct" and (found := self._checked(node))[0] in JOINTS:
            return Call(found[0], tuple(map(self._condition, found[1])))
        if node.data == "call" and str(node.children[0]).lower() == "integer" and len(_subtrees(node)) == 1:
            return call("integer", self.build(_subtrees(node)[0]))
        raise refuse("cases.not_a_condition", text=self.typed(whole))

    def _fluid(self, name: str, parts: Sequence[Node]) -> Expr:
        """The tree of a fluid's property, with the kinds of state value that were named."""
        kinds, arguments = [], []
        for part in parts[1:]:
            kind = ""
            if part.data == "comparison" and part.children[1::2] == ["="]:
                letter, part = _subtrees(part)
                if not (kind := BY_SYMBOL.get(self.typed(letter), "")):
                    raise refuse("fluid.letter", name=self.typed(letter), letters=tuple(BY_SYMBOL)[:-2])
            kinds.append(kind)
            arguments.append(self.build(part))
        return Tagged(name, tuple(arguments), (self.typed(parts[0]), *kinds))


def _rounding(spelling: str, name: str, arguments: tuple[Expr, ...]) -> Expr:
    """The tree of a rounding. Excel's ROUND, in capitals, counts decimals, and `round` takes a step."""
    x, *rest = arguments
    count = rational(rest[0]) if rest else None
    is_whole = count is not None and count.denominator == 1 and abs(count) <= _MOST_DECIMALS
    if ROUNDINGS[name].counts_digits and rest and not is_whole:
        raise refuse("rounding.digits", name=spelling)
    if count is not None and is_whole and (spelling == "ROUND" or spelling.lower() == "zaokrouhlit"):
        return call(name, x, step_of_digits(int(count)))
    if count is not None and count <= 0 and not ROUNDINGS[name].counts_digits:
        raise refuse("rounding.step", name=spelling)
    return call(name, x) if rest == [ZERO] else Call(name, arguments)


def _in_own_words(name: str, arguments: tuple[Expr, ...]) -> Expr:
    """The tree of an Excel function, in terms of our own functions."""
    match name, arguments:
        case "int", _:
            return Call("floor", arguments)
        case "mod", (x, divisor):
            return Add((x, Neg(call("floor", x, divisor))))
        case "log", (x, base):
            return call("log10", x) if base == Num("10") else Div(call("ln", x), call("ln", base))
        case "average", _:
            return Div(Add(arguments), Num(str(len(arguments))))
        case "sum", (_, _, *_):
            return Add(arguments)
        case "sign", (x,):
            above, below = (comparison(Relation((x, ZERO), (sign,))) for sign in "><")
            return call("if", above, ONE, below, Neg(ONE), ZERO)
        case "sumproduct", _:
            return call("sum", Mul(arguments))
        case "column", _:
            return column("", arguments)
    return Call(name, arguments)
