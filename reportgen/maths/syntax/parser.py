"""Calculator syntax to a tree. Text with two readings is refused, and nothing is ever run."""

import re
from collections.abc import Collection
from functools import cache
from itertools import pairwise

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken

from reportgen.faults import did_you_mean, refuse
from reportgen.maths import calculus
from reportgen.maths.arithmetic import Arithmetic, Undefined
from reportgen.maths.functions import FUNCTIONS, TABLE, Function, has_compounds
from reportgen.maths.symbols import GREEK, canonical
from reportgen.maths.syntax import construct_syntax
from reportgen.maths.syntax.typography import normalise
from reportgen.maths.tree import (
    ONE,
    PI,
    Add,
    Call,
    Div,
    Expr,
    Measure,
    Mul,
    Neg,
    Num,
    Pow,
    Relation,
    Sym,
    children,
    names,
)
from reportgen.maths.units.unit import DEGREE
from reportgen.message_kinds import MessageKind

MAX_LENGTH = 2000
MAX_NESTING = 20
MAX_DECADES = 300
MAX_EXPONENT = 1000

_GRAMMAR = r"""
relation: sum (COMPARE sum)*
sum: term (SIGN term)*
term: signed (TIMES signed)*
?signed: SIGN signed -> sign | implied
implied: power+
?power: atom | atom "^" exponent | atom "∠" exponent -> polar
?exponent: SIGN exponent -> sign | power
?atom: NUMBER -> number | NUMBER DEGREES -> degrees | NAME -> name
     | FUNCTION ["^" NUMBER] "(" sum (";" sum)* ")" -> call | "(" either ")" -> bracket
     | CONSTRUCT "(" either (";" either)* ")" -> construct
     | "(" sum (";" sum)+ ")" -> vector
?either: both (OR both)*
?both: comparison (AND comparison)*
?comparison: sum (COMPARE sum)*
%%declare CONSTRUCT AND OR
COMPARE: "<=" | ">=" | "!=" | "<" | ">" | "="
SIGN: "+" | "-"
TIMES: "*" | "/"
NUMBER: /(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?/
DEGREES.2: /°|deg(?![\w'])/
FUNCTION.2: /(?i:%s)(?=\s*(\^\s*\d+\s*)?\()/
NAME: /[^\W\d_](?:[\w']|(?<=\d)\.(?=\d))*/
%%ignore " "
"""
_ROOT_OF_ONE = re.compile(r"√ ?(\d+(?:[.,]\d+)?|[^\W\d_](?:[\w']|[.,](?=\w))*+)(?= ?(?:$|[-+*/)=<>;]))")
_BEFORE_SUBSCRIPT_COMMA = re.compile(r"[^\W\d_]'*[_\d][\w']*(?:[.,][^\W_]+)*$")
_AFTER_SUBSCRIPT_COMMA = re.compile(r"([^\W_]++)(?!_)( ?[(^])?")
_INVERSE = re.compile(r"(?<![^\W\d])(sinh?|cosh?|tanh?|cot) ?\^ ?(?:-1|\(-1\)) ?\(")
_ENDLESS = ("inf", "Inf", "infinity", "oo")
# Functions that a key stores and no user types, each with the fewest arguments that it has.
ONLY_STORED = {"numerical": 7, "polymax": 2}


def parse_relation(text: str, functions: Collection[str] = (), longest: int = MAX_LENGTH) -> Relation:
    """The tree of an expression or a chain of comparisons. `functions` are the problem's own."""
    if len(text) > longest:
        raise refuse("syntax.too_long", None, MessageKind.SYNTAX, limit=longest)
    source = _ROOT_OF_ONE.sub(r"√(\1)", re.sub(r"π(?![\d_])", " pi ", normalise(text)).replace("  ", " "))
    source = source.replace("√", " sqrt ").replace("<>", "!=").replace("=<", "<=")
    source = _INVERSE.sub(r" a\1(", source)
    source = re.sub(r"(?<!\w)∞", "inf", source) if "∞" in source and "ntegr" in source.lower() else source
    if construct_syntax.OPENING.search(source):
        source = re.sub(r"""(?<=\() ?(['"])([\w ()-]+)\1""", r"\2", source)  # a fluid's name in quotes
        source = re.sub("&&?", " and ", source)
    source = _settle_commas(re.sub(r"(?i)\bpi\(\)", "pi", source).strip())
    try:
        tree = _parsed(source, functions)
    except UnexpectedCharacters as error:
        raise refuse(
            "syntax.character",
            None,
            MessageKind.SYNTAX_OR_UNIT,
            character=source[error.column - 1],
            text=text,
        ) from None
    except UnexpectedToken as error:
        if error.token.type == "$END":
            raise refuse("syntax.unfinished", None, MessageKind.SYNTAX, text=text) from None
        sign = "," if error.token == ";" and ";" not in text else str(error.token)
        raise refuse("syntax.misplaced", None, MessageKind.SYNTAX, character=sign, text=text) from None
    if _depth(tree) > 6 * MAX_NESTING:
        raise refuse("syntax.too_deep", None, MessageKind.SYNTAX, limit=MAX_NESTING)
    builder = _Builder(source, functions)
    return Relation(tuple(map(builder.build, tree.children[::2])), tuple(map(str, tree.children[1::2])))


def _parsed(source: str, functions: Collection[str]) -> Tree[Token]:
    """The parse tree. A problem's own function is one only directly before a bracket."""
    if not functions and not construct_syntax.OPENING.search(source):
        return _parser().parse(source)
    tokens = list(_parser().lex(source))
    for token in tokens:
        touches = source.startswith("(", token.end_pos)
        if token.type == "NAME" and touches and (canonical(token) or "").rstrip("'") in functions:
            token.type = "FUNCTION"
    parser = _parser().parse_interactive(source)
    for token in construct_syntax.retyped(tokens):
        parser.feed_token(token)
    tree: Tree[Token] = parser.feed_eof(token)  # type: ignore[no-untyped-call]
    return tree


def parse_expression(text: str, functions: Collection[str] = (), longest: int = MAX_LENGTH) -> Expr:
    relation = parse_relation(text, functions, longest)
    if relation.signs:
        raise refuse("syntax.misplaced", None, MessageKind.SYNTAX, character=relation.signs[0], text=text)
    if isinstance(side := relation.sides[0], Call) and side.name == "integer":
        raise refuse("row.integer_misplaced")
    return side


def parse_symbol(text: str) -> str:
    name = canonical(text)
    if name is None:
        raise refuse("syntax.not_a_symbol", None, MessageKind.SYNTAX, text=text)
    if name in ("pi", "PI") or name in FUNCTIONS:
        raise refuse("syntax.reserved", None, MessageKind.SYNTAX, name=name)
    return name


def is_built_in(name: str) -> bool:
    return name.lower() in _spellings() or name in ("pi", "PI", "π", "log")


@cache
def _spellings() -> dict[str, Function]:
    typed = [function for function in TABLE.values() if function.is_typed]
    return {text: function for function in typed for text in (function.name, *function.spellings)}


def _known_names() -> set[str]:
    return {function.name for function in _spellings().values()}.union(construct_syntax.NAMES) - {"integer"}


def _must_touch(function: Function) -> bool:
    """Whether the name is a function only with no space before its bracket, as later ones are."""
    return not function.reserved and function.name != "integer"


@cache
def _parser() -> Lark:
    """The Lark parser of the calculator syntax, with every function's spellings."""
    patterns = [
        text + (r"(?=\()" if _must_touch(function) else "") for text, function in _spellings().items()
    ]
    functions = "|".join(sorted(patterns, key=len, reverse=True))
    return Lark(
        _GRAMMAR % functions, start="relation", parser="lalr", lexer="basic", propagate_positions=True
    )


def _depth(tree: Tree[Token]) -> int:
    depths: dict[int, int] = {}
    for node in tree.iter_subtrees():
        depths[id(node)] = 1 + max((depths.get(id(child), 0) for child in node.children), default=0)
    return depths[id(tree)]


def _settle_commas(source: str) -> str:
    """Make each comma a decimal point, a `;` between arguments or part of a symbol; check the brackets."""
    characters = list(source)
    between_digits = {match.end() for match in re.finditer(r"(?<![\w.'])\d+(?=,\d)", source)}
    opened: list[tuple[bool, tuple[int, int] | None, list[int]]] = [(False, None, [])]

    def settle(takes_several: bool, arity: tuple[int, int] | None, marks: list[int]) -> None:
        takes_several = takes_several or bool(arity and arity[1] > 1)
        for at in [at for at in marks if _is_in_subscript(source, at, takes_several)]:
            characters[at] = "_"
            marks.remove(at)
        commas = [at for at in marks if source[at] == ","]
        separate = takes_several and len(commas) == len(marks)
        # In (3,-4,5) one comma parts components, so the other may as well.
        may_separate = separate or not between_digits.issuperset(commas)
        for at in commas:
            in_number = at in between_digits
            if in_number and may_separate and _may_be_decimal(len(commas), arity if separate else None):
                raise refuse("syntax.comma", None, MessageKind.SYNTAX, text=source)
            if in_number and not separate and re.search(r"(?<!\d)[1-9]\d{0,2}$", source[max(0, at - 4) : at]):
                _refuse_thousands(source, at)
            characters[at] = "." if in_number and not separate else ";"

    for at, character in enumerate(source):
        if character == "(":
            arity = construct_syntax.arity_before(source, at + 1)
            opened.append((_ends_in_function_of_several(source[:at]), arity, []))
            if len(opened) > MAX_NESTING + 1:
                raise refuse("syntax.too_deep", None, MessageKind.SYNTAX, limit=MAX_NESTING)
        elif character == ")":
            if len(opened) == 1:
                raise refuse("syntax.brackets", None, MessageKind.SYNTAX, text=source)
            settle(*opened.pop())
        elif character in ",;":
            opened[-1][2].append(at)
    if len(opened) > 1:
        raise refuse("syntax.brackets", None, MessageKind.SYNTAX, text=source)
    settle(*opened[0])
    return "".join(characters)


def _may_be_decimal(commas: int, arity: tuple[int, int] | None) -> bool:
    """Whether a comma between digits could be a decimal mark. It could in `ceil(x/2,5)`."""
    return arity[0] == 1 if arity else commas > 1


def _is_in_subscript(source: str, at: int, between_arguments: bool) -> bool:
    """Whether the comma at this place is part of a symbol, as in `sigma_b,max`."""
    after = _AFTER_SUBSCRIPT_COMMA.match(source, at + 1)
    if source[at] != "," or not after or not _BEFORE_SUBSCRIPT_COMMA.search(source[max(0, at - 60) : at]):
        return False
    return not between_arguments or (after[1] in FUNCTIONS and not after[2])


def _ends_in_function_of_several(text: str) -> bool:
    several = "|".join(
        spelling if _must_touch(function) else rf"{spelling}\s*"
        for spelling, function in _spellings().items()
        if function.arity[1] > 1
    )
    return bool(re.search(rf"(?i)(?<![^\W\d])({several})$", text))


def _refuse_thousands(source: str, comma: int) -> None:
    before = re.search(r"\d+$", source[max(0, comma - 3) : comma])
    after = re.match(r"\d{3}(?!\d)", source[comma + 1 :])
    if before and after:
        raise refuse("syntax.thousands", None, MessageKind.SYNTAX, whole=before[0], rest=after[0])


def _number_text(token: str) -> str:
    mantissa, _, exponent = token.lower().partition("e")
    if len(exponent) > 5 or abs(int(exponent or 0)) + len(mantissa) > MAX_DECADES:
        raise refuse("syntax.huge_number", None, MessageKind.SYNTAX, text=token)
    whole, _, decimals = mantissa.partition(".")
    text = str(int(whole or 0)) + (f".{decimals}" if decimals else "")
    return f"{text}e{int(exponent)}" if exponent else text


def _degree(expr: Expr) -> float:
    """The highest power that anything in it is raised to: 6 for (x^2 + 1)^3."""
    if isinstance(expr, Pow) and not names(expr.exponent) and not has_compounds(expr.exponent):
        return max(1.0, abs(float(Arithmetic().value(expr.exponent, {})))) * _degree(expr.base)
    return max(map(_degree, children(expr)), default=1.0)


def _ends_in_angle(node: Tree[Token] | Token) -> bool:
    """Whether the last thing in it, outside brackets, is the angle of a polar form."""
    if not isinstance(node, Tree):
        return False
    return node.data == "polar" or (node.data in ("sign", "implied") and _ends_in_angle(node.children[-1]))


def _product(factors: list[Expr]) -> Expr:
    if len(factors) == 1:
        return factors[0]
    if isinstance(first := factors[0], Neg):
        return Neg(Mul((first.operand, *factors[1:])))
    return Mul(tuple(factors))


def _operator(name: str, arguments: tuple[Expr, ...]) -> Expr:
    """The tree of `diff(expression; x; order)` or `integral(expression; x; from; to)`."""
    match name, arguments:
        case "diff", (_, Sym()) | (_, Sym(), Num("2" | "3" | "4")):
            return Call(name, arguments)
        case "diff", (_, Sym(), Num("1")):
            return Call(name, arguments[:2])
        case "integral", (body, Sym() as variable, low, high):
            endless: dict[Expr, Expr] = {Sym(word): calculus.INFINITY for word in _ENDLESS}
            endless |= {Neg(word): Neg(calculus.INFINITY) for word in endless}
            return Call(name, (body, variable, endless.get(low, low), endless.get(high, high)))
    raise refuse("calculus.diff_form" if name == "diff" else "calculus.integral_form")


class _Builder:
    def __init__(self, source: str, functions: Collection[str]) -> None:
        self.source = source
        self.functions = functions

    def typed(self, node: Tree[Token]) -> str:
        return self.source[node.meta.start_pos : node.meta.end_pos]

    def build(self, node: Tree[Token] | Token) -> Expr:
        """The expression for a node of the parse tree."""
        assert isinstance(node, Tree)
        parts = node.children
        match node.data:
            case "number":
                return Num(_number_text(str(parts[0])))
            case "degrees":
                return Measure(_number_text(str(parts[0])), DEGREE)
            case "name":
                return self.name(str(parts[0]))
            case "bracket":
                return self.build(parts[0])
            case "sign":
                return self.signed(*parts)
            case "power":
                return self.typed_power(node)
            case "call":
                return self.call(node)
            case "construct":
                return construct_syntax.ConstructBuilder(self.build, self.typed, self.power).construct(node)
            case "comparison" | "both" | "either":
                raise refuse("cases.misplaced", text=self.typed(node))
            case "vector":
                if len(parts) > 3:
                    raise refuse("vector.too_long", text=self.typed(node))
                return Call("vector", tuple(map(self.build, parts)))
            case "polar":
                return self.polar(node)
            case "implied":
                return _product(self.implied(node))
            case "term":
                return self.term(node)
        terms = [self.build(parts[0]), *map(self.signed, parts[1::2], parts[2::2])]
        return Add(tuple(terms)) if len(terms) > 1 else terms[0]

    def signed(self, sign: Tree[Token] | Token, operand: Tree[Token] | Token) -> Expr:
        return Neg(self.build(operand)) if sign == "-" else self.build(operand)

    def typed_power(self, node: Tree[Token]) -> Expr:
        """The tree of `a^b`. Raises InputError for `a^b^c`, which has two readings."""
        base, exponent = node.children
        if isinstance(exponent, Tree) and (exponent.data == "power" or _ends_in_angle(exponent)):
            raise refuse("syntax.two_readings", None, MessageKind.SYNTAX_OR_UNIT, text=self.typed(node))
        return self.power(node, self.build(base), self.build(exponent))

    def name(self, text: str) -> Expr:
        if text == "log":
            raise refuse("syntax.log", None, MessageKind.SYNTAX)
        if text in FUNCTIONS:
            raise refuse("syntax.function_brackets", None, MessageKind.SYNTAX, name=text)
        return PI if text in ("pi", "PI") else Sym(parse_symbol(text))

    def call(self, node: Tree[Token]) -> Expr:
        """The expression for a call of a built-in function, or of one of the problem's own."""
        spelling, power, *rest = node.children
        function = _spellings().get(str(spelling).lower())
        arguments = tuple(map(self.build, rest))
        if (own := canonical(str(spelling)) or "").rstrip("'") in self.functions:
            if own in ONLY_STORED and len(arguments) >= ONLY_STORED[own]:
                return Call(own, arguments)
            if len(arguments) > 1:
                raise refuse("calculus.one_variable", name=str(spelling))
            return calculus.at(own.rstrip("'"), len(own) - len(own.rstrip("'")), arguments[0])
        if function and function.name in ("diff", "integral"):
            return _operator(function.name, arguments)
        if not function:
            raise refuse("syntax.unknown_function", None, MessageKind.SYNTAX, name=str(spelling), hint="")
        name, (fewest, most) = function.name, function.arity
        if name == "integer" and self.typed(node) != self.source:
            raise refuse("row.integer_misplaced")
        if not fewest <= len(arguments) <= most:
            raise refuse("syntax.one_argument" if most == 1 else "syntax.two_arguments", name=name)
        result = Call(name, arguments)
        return self.power(node, result, Num(_number_text(str(power)))) if power else result

    def polar(self, node: Tree[Token]) -> Expr:
        """The expression for a complex number typed as a magnitude and an angle."""
        magnitude, angle = map(self.build, node.children)
        if isinstance(angle, Call) and angle.name == "polar":
            raise refuse("syntax.two_readings", None, MessageKind.SYNTAX_OR_UNIT, text=self.typed(node))
        number = angle.operand if isinstance(angle, Neg) else angle
        if isinstance(number, Num) and number.value:
            raise refuse("complex.bare_angle", text=self.typed(node))
        # Only an angle in degrees or in brackets has a clear end: U∠pi/6 has none.
        runs_on = re.match(r" ?(?:[*/] ?(?:\d|pi\b)|[\w(])", self.source[node.meta.end_pos :])
        if runs_on and not isinstance(number, Measure) and not self.typed(node).endswith(")"):
            raise refuse(
                "syntax.two_readings",
                None,
                MessageKind.SYNTAX_OR_UNIT,
                text=self.source[node.meta.start_pos :],
            )
        return Call("polar", (magnitude, angle))

    def power(self, node: Tree[Token], base: Expr, exponent: Expr) -> Expr:
        """The power. Raises InputError for one such as 9^(9^9), on which exact arithmetic would not end."""
        result = Pow(base, exponent)
        try:
            if _degree(result) > MAX_EXPONENT:
                raise refuse("limit.exponent", text=self.typed(node), limit=MAX_EXPONENT)
            if not names(result) and not has_compounds(result):
                Arithmetic().value(result, {})
        except Undefined as error:
            if error.reason == "overflow":
                raise refuse("syntax.huge_number", None, MessageKind.SYNTAX, text=self.typed(node)) from None
        return result

    def implied(self, node: Tree[Token]) -> list[Expr]:
        """The factors of a product typed without `*`. Refuses one that could be a slip."""
        parts = [part for part in node.children if isinstance(part, Tree)]
        for before, after in pairwise(parts):
            left, right = self.typed(before), self.typed(after)
            touching = before.meta.end_pos == after.meta.start_pos
            if right[0] in "0123456789.":
                raise refuse(
                    "syntax.missing_operator", None, MessageKind.SYNTAX_OR_UNIT, left=left, right=right
                )
            is_times = right == "x" and after is not parts[-1] and self.source[after.meta.end_pos] == " "
            is_label = after.meta.end_pos == len(self.source) and re.fullmatch(r"\( ?\d+ ?\)", right)
            if not touching and (is_times or is_label):  # `a x b`, and an equation's number in `F = m a (2)`
                raise refuse("syntax.two_readings", None, MessageKind.SYNTAX_OR_UNIT, text=self.typed(node))
            if before.data == "power" and right[0] != "(" and not left.endswith(")"):
                # `r^2 h` has one reading; `e^2x` and `e^-a t` have two.
                if touching or not re.search(r"\^ ?\d[\d.]*$", left):
                    raise refuse(
                        "syntax.two_readings", None, MessageKind.SYNTAX_OR_UNIT, text=self.typed(node)
                    )
            elif before.data == "name" and right[0] == "(":
                self.refuse_function(left, right if touching else "")
        return [self.build(part) for part in parts]

    def refuse_function(self, name: str, argument: str) -> None:
        """Raises InputError for `sinn(x)` or `v(t)`, which were meant as functions. `m(a + b)` passes."""
        if name == "log":
            raise refuse("syntax.log", None, MessageKind.SYNTAX)
        is_word = len(name) > 2 and name.isalpha() and name not in GREEK and not name.startswith("Delta")
        if name != "pi" and argument and (is_word or canonical(argument[1:-1])):
            hint = did_you_mean(name.lower(), _known_names()) if is_word else ""
            raise refuse("syntax.unknown_function", None, MessageKind.SYNTAX, name=name, hint=hint)

    def term(self, node: Tree[Token]) -> Expr:
        """The expression for a run of `*` and `/`. Refuses one with two readings, such as a/b c."""
        done: list[Expr] = []
        run = self.factors(node.children[0])
        for sign, part in zip(node.children[1::2], node.children[2::2], strict=True):
            factors = self.factors(part)
            if sign == "*":
                run += factors
            elif _ends_in_angle(part) and not (run and getattr(run[-1], "name", "") == "polar"):
                raise refuse(
                    "syntax.two_readings", None, MessageKind.SYNTAX_OR_UNIT, text=self.typed(node)
                )  # U/sqrt(2)∠30°
            elif len(factors) > 1 or (
                run and getattr(run[-1], "exponent", None) in (ONE, Neg(ONE)) and isinstance(factors[0], Num)
            ):
                # Nobody writes x^1/2 for half of x.
                raise refuse("syntax.two_readings", None, MessageKind.SYNTAX_OR_UNIT, text=self.typed(node))
            else:
                # A bar spans the factors since the last bar, so a/b*c/d is two fractions.
                top = _product(run) if run else done.pop() if done else ONE
                bar = Div(top.operand if isinstance(top, Neg) else top, factors[0])
                done.append(Neg(bar) if isinstance(top, Neg) else bar)
                run = []
        return _product(done + run)

    def factors(self, node: Tree[Token] | Token) -> list[Expr]:
        assert isinstance(node, Tree)
        if node.data == "sign":
            first, *rest = self.factors(node.children[1])
            return [Neg(first) if node.children[0] == "-" else first, *rest]
        return self.implied(node)
