"""Reads printed lines back as a student with a calculator would, without the product's arithmetic."""

import math
import re
import zlib
from itertools import pairwise

import mpmath

from reportgen.maths.boxes import BoxRow, Fence, Glyphs, Grid, Radical, Script, Space, Stack, Styled
from tests.support.printed_code import assert_code_says_the_same

CIRCULAR = [
    prefix + name + suffix for prefix in ("", "a") for name in ("sin", "cos", "tan") for suffix in ("", "h")
]
FUNCTIONS = {name: getattr(mpmath, name) for name in (*CIRCULAR, "atan2", "ln", "log10", "exp", "sqrt", "pi")}
FUNCTIONS |= {"log": mpmath.log10, "min": min, "max": max, "abs": abs, "number": mpmath.mpf}
TAKE_DEGREES = ("sin", "cos", "tan", "cot", "sec", "csc")
CLOSING = {"(": ")", "[": "]", "|": "|"}
SIGNS = {"+": 1, "−": -1, "±": 1}


def formula_value(formula, givens):
    """The value of a formula from `solve --json`, by Python's own rules of precedence."""
    return float(eval(formula.replace("^", "**"), {"__builtins__": {}}, FUNCTIONS | givens))


def flat(box):
    """What stands side by side. Neither grouping nor bold type shows a reader where a term ends."""
    match box:
        case BoxRow(items):
            return [part for item in items for part in flat(item)]
        case Styled("bold", body):
            return flat(body)
    return [box]


def head(box):
    """The glyphs that carry the box's scripts, or blank ones if it is something else."""
    base = box.base if isinstance(box, Script) else box
    return base if isinstance(base, Glyphs) else Glyphs("", "")


def is_unit_name(box):
    return head(box).role == "text" and head(box).text not in (*"()[]|/·", "e", "Δ")


class Reader:
    """Evaluates one side of an equation. Units are passed over, but degrees in a sine count as degrees.

    A letter gets an arbitrary value that depends on its shape alone.
    """

    def __init__(self, boxes, in_degrees=False):
        self.items, self.in_sine, self.in_degrees = [], False, in_degrees
        self.numbers, self.has_letters = [], False
        with mpmath.workdps(40):
            self.value = self.whole(BoxRow(tuple(boxes)))

    def whole(self, box, in_sine=None, separated=False):
        outer = self.items, self.in_sine
        self.items = flat(box)
        self.in_sine = self.in_sine if in_sine is None else in_sine
        value = self.sums() if separated else self.sum()
        assert not self.items, f"cannot be read from {self.items[0]} on"
        self.items, self.in_sine = outer
        return value

    def peek(self, at=0):
        return self.items[at] if at < len(self.items) else None

    def take(self, *texts):
        if isinstance(self.peek(), Glyphs) and self.peek().text in texts:
            return self.items.pop(0).text
        return None

    def sums(self):
        values = [self.sum()]
        while self.take(",", ";"):
            values.append(self.sum())
        return values

    def sum(self):
        value = SIGNS[self.take(*SIGNS) or "+"] * self.product()
        while sign := self.take(*SIGNS):
            value += SIGNS[sign] * self.product()
        return value

    def product(self):
        value = self.factor()
        while True:
            while isinstance(self.peek(), Space):
                self.items.pop(0)
            if not self.items or head(self.peek()).text in (*SIGNS, ",", ";"):
                return value
            value = value / self.factor() if self.take("⋅", "×", "/") == "/" else value * self.factor()

    def factor(self):
        while isinstance(self.peek(), Space):
            self.items.pop(0)
        assert self.items, "a factor is missing"
        value = self.atom(self.items.pop(0))
        if self.take("°"):
            return value * mpmath.pi / 180 if self.in_sine else value
        if isinstance(self.peek(), Space) and is_unit_name(self.peek(1)):
            self.pass_unit()
        return value

    def pass_unit(self):
        del self.items[:2]
        while head(self.peek()).text in ("·", "/") and is_unit_name(self.peek(1)):
            del self.items[:2]
        if [head(item).text for item in self.items[:2]] == ["/", "("] and is_unit_name(self.peek(2)):
            del self.items[: self.items.index(Glyphs("text", ")")) + 1]

    def atom(self, box):
        if head(box).role == "function":
            return self.function(box)
        match box:
            case Glyphs("number", text):
                return self.number(text)
            case Glyphs("variable", "π"):
                return +mpmath.pi
            case Glyphs("text", "Δ"):
                return self.letter(box)
            case Glyphs("text", opening) if opening in CLOSING:
                body, power = self.up_to(CLOSING[opening])
                is_root = power is not None and flat(power)[0] == Glyphs("text", "1/")
                value = self.atom(Radical(body, flat(power)[1]) if is_root else Fence(body, opening))
                return value if power is None or is_root else value ** self.whole(power)
            case Glyphs("variable") | Styled() | Script(_, _, None | Glyphs("text")):
                return self.letter(box)
            case Script(Glyphs("text", "e"), None, above):
                return mpmath.exp(self.whole(above, in_sine=False))
            case Script(base, below, above):
                return self.whole(Script(base, below) if below else base) ** self.whole(above)
            case Stack(top, bottom):
                return self.whole(top) / self.whole(bottom)
            case Radical(body, index):
                return self.whole(body, in_sine=False) ** (1 / mpmath.mpf(index.text if index else 2))
            case Fence(body, "|"):
                return abs(self.whole(body, in_sine=False))
            case Fence(body):
                return self.whole(body)
        raise AssertionError(f"cannot be read: {box}")

    def up_to(self, closing):
        """The inside of a bracket that a line break has opened, and the power on its closing half."""
        awaited = [closing]
        for at, item in enumerate(self.items):
            if head(item).text == awaited[-1]:
                awaited.pop()
            elif head(item).text in CLOSING:
                awaited.append(CLOSING[head(item).text])
            if not awaited:
                body, self.items = self.items[:at], self.items[at + 1 :]
                return BoxRow(tuple(body)), item.above if isinstance(item, Script) else None
        raise AssertionError(f"{closing} is missing")

    def number(self, text):
        value = mpmath.mpf(text.replace("\u202f", "").replace(",", ".").replace("−", "-"))
        if has_power_of_ten(self.items):
            value *= mpmath.mpf(10) ** int(self.items[1].above.text.replace("−", "-"))
            del self.items[:2]
        self.numbers.append(float(value))
        return value

    def letter(self, box):
        self.has_letters = True
        return 0.5 + mpmath.mpf(zlib.crc32(repr(box).encode())) / 2**32

    def function(self, box):
        name = (
            re.sub("^ar(c(?!o))?", "a", head(box).text.replace("arcco", "aco"))
            .replace("cotg", "cot")
            .replace("tg", "tan")
        )
        argument = self.items.pop(0)
        if isinstance(argument, Fence):
            argument = argument.body
        elif argument == Glyphs("text", "("):
            argument, _ = self.up_to(")")
        elif argument == Glyphs("text", "Δ") or self.peek() == Glyphs("text", "°"):
            argument = BoxRow((argument, self.items.pop(0)))
        function = FUNCTIONS.get(name) or getattr(mpmath, name)
        value = function(*self.whole(argument, name in TAKE_DEGREES, separated=True))
        if self.in_degrees and not self.in_sine and name in ("asin", "acos", "atan", "atan2", "acot"):
            value = mpmath.degrees(value)
        return value ** self.whole(box.above) if isinstance(box, Script) and box.above else value


def has_power_of_ten(items):
    match items:
        case [Glyphs("operator", "×" | "⋅"), Script(Glyphs("number", "10"), None, Glyphs("number")), *_]:
            return True
    return False


def is_one_number(side):
    """Perhaps with a sign, a power of ten and a unit."""
    first, *rest = side[1:] if side[0] == Glyphs("sign", "−") else side
    rest = rest[2:] if has_power_of_ten(rest) else rest
    is_unit = all(isinstance(item, Space) or head(item).role == "text" for item in rest)
    return (
        isinstance(first, Glyphs)
        and first.role == "number"
        and is_unit
        and "e" not in (head(i).text for i in rest)
    )


def printed_chains(maths):
    """The sides of each chain. A line that is indented or starts with = goes on from the last."""
    assert maths.lines, "the lines have not been broken"
    chains = []
    for line in maths.lines:
        items = flat(BoxRow(line))
        if isinstance(items[0], Space):
            items.pop(0)
        elif head(items[0]).role != "relation":
            chains.append([[]])
        for item in items:
            if item == Glyphs("relation", "="):
                chains[-1].append([])
            else:
                chains[-1][-1].append(item)
    return chains


def assert_breaking_keeps_the_value(maths):
    """Returns how many sides the line breaks have rewritten."""
    printed = [side for chain in printed_chains(maths) for side in chain]
    composed = [flat(side) for chain in maths.chains for side in chain]
    if len(maths.lines) == len(maths.chains):  # a side that comes from LaTeX may have an = of its own
        equals = Glyphs("relation", "=")
        printed, composed = (
            [[item for side in sides for item in side if item != equals]] for sides in (printed, composed)
        )
    rewritten = [pair for pair in zip(printed, composed, strict=True) if pair[0] != pair[1]]
    for after, before in rewritten:
        assert mpmath.almosteq(Reader(after).value, Reader(before).value, 1e-12, 1e-30), (
            f"breaking has changed {maths.text}"
        )
    return len(rewritten)


def assert_numbers_give_results(maths, digits):
    checked = 0
    for chain in printed_chains(maths):
        for numbers, result in pairwise(chain):
            is_matrix = any(isinstance(item, Fence) and isinstance(item.body, Grid) for item in numbers)
            if is_matrix or is_one_number(numbers) or not is_one_number(result):
                continue
            if (keyed := Reader(numbers, in_degrees=head(result[-1]).text == "°")).has_letters:
                continue
            printed = float(Reader(result).value)
            place = 10 ** (math.floor(math.log10(abs(printed) or max(keyed.numbers))) + 1 - digits)
            assert abs(keyed.value - printed) <= place * 1.001, f"the numbers do not give {maths.text}"
            checked += 1
    return checked


def all_maths(page):
    passages = [*(passage for section in page.sections for passage in section.passages), *page.conclusions]
    found = [entry.maths for entry in (*page.givens, *page.finds, *passages, *page.answers)]
    return [maths for maths in (*found, *(passage.in_letters for passage in passages)) if maths]


def assert_lines_hold(page, digits=4):
    """In each `… = numbers = result`, the numbers give the result to its last digit. Returns how many.

    Besides, no line break changes a value, and Typst and LaTeX are told what the lines say.
    """
    for maths in all_maths(page):
        assert_breaking_keeps_the_value(maths)
        assert_code_says_the_same(maths)
    in_place = [passage for section in page.sections[:-1] for passage in section.passages if passage.results]
    passages = (*in_place, *page.sections[-1].passages, *page.conclusions)
    worked = [passage.maths for passage in passages if passage.maths]
    return sum(assert_numbers_give_results(maths, digits) for maths in worked)
