"""Reads printed mathematics back as a student with a calculator would, without the product's arithmetic."""

import math
import re

import mpmath

from reportgen.maths.boxes import Fence, Glyphs, Radical, Row, Script, Space, Stack, Styled
from reportgen.maths.numbers import Style
from reportgen.maths.printers.layout import Layout
from reportgen.maths.tree import Measure, Sym, walk

CIRCULAR = [
    prefix + name + suffix for prefix in ("", "a") for name in ("sin", "cos", "tan") for suffix in ("", "h")
]
FUNCTIONS = {name: getattr(mpmath, name) for name in (*CIRCULAR, "atan2", "ln", "log10", "exp", "sqrt", "pi")}
FUNCTIONS |= {"log": mpmath.log10, "min": min, "max": max, "abs": abs, "number": mpmath.mpf}


def formula_value(formula, givens):
    """The value of a formula from `solve --json`, by Python's own rules of precedence."""
    return float(eval(formula.replace("^", "**"), {"__builtins__": {}}, FUNCTIONS | givens))


def keyed_in(box, in_sine=False):
    """Python source for the boxes: the numbers without their units, but degrees in a sine as degrees."""
    items, source = list(box.items) if isinstance(box, Row) else [box], ""
    while items:
        item = items.pop(0)
        head = item.base if isinstance(item, Script) else item
        if isinstance(head, Glyphs) and head.role == "function":
            argument = [items.pop(0)]
            if items and items[0] == Glyphs("text", "°"):
                argument.append(items.pop(0))
            body = argument[0].body if isinstance(argument[0], Fence) else Row(tuple(argument))
            text = f"{head.text}({keyed_in(body, head.text in ('sin', 'cos', 'tan'))})"
            if isinstance(item, Script) and item.above:
                text += f"**({keyed_in(item.above)})"
        else:
            text = piece(item, in_sine)
        if (
            text
            and source
            and (source[-1].isalnum() or source[-1] == ")")
            and (text[0].isalnum() or text[0] == "(")
        ):
            source += "*"
        source += text
    return re.sub(r"/+(?=$|[-+*)/])", "", source)


def piece(box, in_sine):
    match box:
        case Glyphs("number", text):
            return f"number('{text.replace(chr(0x202F), '').replace('−', '-')}')"
        case Glyphs("variable", "π"):
            return "pi"
        case Glyphs("operator" | "sign" | "punctuation", text):
            return {"−": "-", "⋅": "*", "×": "*"}.get(text, text)
        case Glyphs("text", "°") if in_sine:
            return "(pi/180)"
        case Glyphs("text", "/"):
            return "/"
        case Script(Glyphs("text", "e"), _, above):
            return f"exp({keyed_in(above)})"
        case Glyphs("text", _) | Script(Glyphs("text", _)) | Space():
            return ""
        case Row():
            return f"({keyed_in(box, in_sine)})" if box.items else ""
        case Stack(top, bottom):
            return f"(({keyed_in(top, in_sine)})/({keyed_in(bottom, in_sine)}))"
        case Script(base, None, above):
            return f"({keyed_in(base, in_sine)})**({keyed_in(above)})"
        case Radical(body, index):
            return f"({keyed_in(body)})**(1/number({index.text if index else 2}))"
        case Fence(body, opening, _):
            return f"{'abs' * (opening == '|')}({keyed_in(body, in_sine)})"
        case Styled(_, body):
            return piece(body, in_sine)
    raise AssertionError(f"not a number: {box}")


def read_back(expr):
    with mpmath.workdps(40):
        return float(eval(keyed_in(Layout(Style()).box(expr)), {"__builtins__": {}}, FUNCTIONS))


def assert_lines_hold(page, digits=4):
    """In each `… = numbers = result`, the numbers give the result to its last digit. Returns how many."""
    checked = 0
    for passage in (*page.sections[-1].passages, *page.conclusions):
        for numbers, result in zip(passage.chain, passage.chain[1:], strict=False):
            is_numbers = not isinstance(numbers, Measure) and not any(
                isinstance(n, Sym) for n in walk(numbers)
            )
            if is_numbers and isinstance(result, Measure):
                printed = float(result.text)
                sizes = [abs(float(node.text)) for node in walk(numbers) if isinstance(node, Measure)]
                place = 10 ** (math.floor(math.log10(abs(printed) or max(sizes))) + 1 - digits)
                assert abs(read_back(numbers) - printed) <= place * 1.001, passage.maths.text
                checked += 1
    return checked
