import random

import pytest
from docx.opc.oxml import serialize_part_xml

from reportgen.maths.boxes import BoxRow, Fence, Glyphs, Grid, Radical, Script, Space, Stack, Styled, row
from reportgen.maths.printers.layout import Layout, symbol_box
from reportgen.maths.syntax.latex import latex_box
from reportgen.maths.tree import Measure
from reportgen.maths.units.parser import parse_unit
from reportgen.report.word.omml import Printer
from reportgen.wording.lookup import wording
from tests.support.office_xml import maths_shape, parsed, schema_faults, text_in
from tests.support.printed_code import shape

X, EQUALS = Glyphs("variable", "x"), Glyphs("relation", "=")
LEAVES = [X, EQUALS, Space(0.17), Space(1.6), Glyphs("variable", "size"), Glyphs("number", "12\u202f345,6")]
LEAVES += [Glyphs("function", "tg"), Glyphs("operator", "−"), Glyphs("operator", "⋅"), Glyphs("sign", "−")]
LEAVES += [Glyphs("punctuation", ";"), *(Glyphs("text", text) for text in ("kg", "∫", "∑", "°", "<a&b>"))]


def written(box):
    return parsed(serialize_part_xml(Printer().equation(box)))


def random_box(chance, depth):
    if not depth:
        return chance.choice(LEAVES)
    a, b, c, d = (random_box(chance, chance.randrange(depth)) for _ in range(4))
    style = chance.choice(["dot", "ddot", "hat", "tilde", "arrow", "overline", "underline"])
    return chance.choice(
        [
            BoxRow((a, b, c, d)),
            BoxRow((a, b)),
            Stack(a, b),
            Script(a, *chance.choice([(b, c), (b, None), (None, c)])),
            Radical(a, chance.choice([None, X])),
            Fence(a, *chance.choice(["()", "[]", "||", "⌈⌉", ("{", "")])),
            Styled(style, a),
            Grid(((a, b), (c, d))),
        ]
    )


def test_any_box_is_valid_and_says_the_same():
    chance = random.Random(1)
    for _ in range(150):
        box = random_box(chance, 4)
        equation = written(box)
        assert not list(schema_faults(equation))
        assert maths_shape(equation) == shape(box)


def upright(equation):
    return [text_in(run).strip() for run in equation.iter("m:r") if any(n.tag == "m:nor" for n in run.iter())]


def test_a_unit_is_upright_and_a_decimal_comma_stays_in_its_number():
    value = Layout(wording("cs").style).box(Measure("2.5", parse_unit("km/h")))
    equation = written(row(X, EQUALS, value))
    assert [text_in(run).strip() for run in equation] == ["x", "=", "2,5", "km/h"]
    assert upright(equation) == ["km/h"]


def test_a_comma_between_two_numbers_is_no_decimal_comma():
    assert upright(written(latex_box("f(1, 2)"))) == ["(", ",", ")"]


def test_an_integral_holds_its_integrand_and_a_function_its_argument():
    equation = written(latex_box(r"\int_0^1 x \cdot y + \sin 30^\circ = z"))
    integral, function = (next(equation.iter(tag)) for tag in ("m:nary", "m:func"))
    assert [text_in(part) for part in integral[1:]] == ["0", "1", "x⋅y"]
    assert [text_in(part) for part in function[1:]] == ["sin", "30°"]


def test_a_prime_stays_with_its_letter():
    assert maths_shape(written(symbol_box("z_2'"))) == [("script", ["z", "′"], ["2"], [])]


def test_bold_reaches_numbers_and_letters_and_ends_with_its_box():
    equation = written(row(Styled("bold", row(Glyphs("number", "2"), X)), X))
    assert [[n.get("m:val") for n in run.iter("m:sty")] for run in equation] == [["b"], ["bi"], []]


@pytest.mark.parametrize(
    "box", [BoxRow(), Grid(()), Grid(((X,), (X, X), ())), Fence(X, "<<", "."), Script(BoxRow(), X)]
)
def test_odd_latex_is_still_valid(box):
    equation = written(box)
    assert not list(schema_faults(equation))
    assert len({len(line) for line in equation.iter("m:mr")}) <= 1


def test_the_rules_catch_a_wrong_order_a_missing_child_and_a_missing_attribute():
    def faults_after(change):
        equation = written(Radical(X))
        change(equation[0])
        return list(schema_faults(equation))

    assert not faults_after(lambda root: None)
    assert faults_after(lambda root: root.__setitem__(slice(None), root[::-1]))
    assert faults_after(lambda root: root.remove(root[1]))
    assert faults_after(lambda root: root[0][0].attrib.clear())
