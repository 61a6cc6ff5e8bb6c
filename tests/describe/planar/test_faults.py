"""What is wrong with a description is said in its own terms, at its cell."""

import pytest

from reportgen.classroom.variants.fingerprint import fingerprint
from reportgen.wording.lookup import LANGUAGES, wording
from tests.describe.planar.support import expanded, read, rows_of
from tests.support.books import solve, values

BEAM = """
Given  | F | 1 | kN
Find   | R_Cy | | kN
Point  | A | 0 | 0
       | B | 1 m | 0
       | C | 4 m | 0
Body   | beam | A B C
Pin    | A
Roller | C
Force  | F | B | -60°
"""


def beam(old, new):
    assert old in BEAM
    return BEAM.replace(old, new)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rows", "cell", "words"),
    [
        (beam("1 m", "1"), "C5", "needs its unit"),
        (beam("1 m", "1 kg"), "C5", "wrong kind of unit"),
        (beam("-60°", "60"), "D10", "60 °"),
        (beam("| -60°", ""), "D10", "needs a direction"),
        (beam("-60°", "A X"), "D10", "No Point row has the name X"),
        (beam("A B C", "A B c"), "C7", "Did you mean C"),
        (beam("A B C", "A C"), "C10", "No body or bar has the point B"),
        (beam("| B | 1 m | 0", "| B | 1 m | 0 | B"), "E5", "measured from itself"),
        (BEAM + "Point | B | 0 | 1 m", "B11", "already described at Sheet1!B5"),
        (BEAM + "Couple | F | beam | left", "D11", "cw"),
        (BEAM + "Rope | S | B", "D11", "two stops"),
        (BEAM + "Distance | A | C | 5 m", "D11", "another distance"),
        (beam("R_Cy", "R_Dy"), "B3", "has no R_Dy"),
        (beam("Pin    |", "Roller |"), "B7", "Nothing stops the beam from sliding in x"),
        (beam("Roller | C", "Roller | C | up").replace("R_Cy", "R_Ay"), "B7", "the beam from turning"),
        (beam("Pin    |", "Clamp  |"), "B3", "statically indeterminate, to the degree 1"),
        (beam("Find ", "| R_Ay | 5 | kN\nFind "), "B8", "contradict equilibrium"),
        (rows_of("slider-crank", "l | 200", "l | 20"), "B14", "cannot be put together"),
        (rows_of("slider-crank", "         | alpha_2 | 0 | rad/s^2\n", ""), "B7", "Give alpha_2 (0 for"),
        (rows_of("collar-on-a-rod", "Pin      | A", "Clamp | A"), "B13", "cannot move as given"),
        (rows_of("two-drum-hoist", "         | omega_3 | -4 | rad/s\n", ""), "B6", "Give omega_3"),
        (rows_of("four-bar", "Pin      | A\n         | D", ""), "B9", "degrees of freedom is 5"),
        (rows_of("heavy-pulley", "| S_1 |", "| S |"), "B19", "Use S_1 and S_2"),
        (rows_of("heavy-pulley", "pulley cw", "pulley"), "D19", "pulley cw or pulley ccw"),
        (rows_of("band-brake", "b | 1 | m", "b | 0.3 | m"), "D26", "closer than the radii allow"),
        (rows_of("cylinder-down-a-ramp", "r*cos(beta)", "r"), "D13", "not on the rim"),
    ],
    ids=lambda value: value if len(value) < 45 else "",
)
def test_error(tmp_path, rows, cell, words):
    fault = expanded(tmp_path, rows)[1].errors[0]
    assert words in wording("en").plain(fault.message)
    assert str(fault.where) == f"Sheet1!{cell}"
    assert all(wording(language).plain(fault.message) for language in LANGUAGES)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (BEAM + "Point | X | 0 | 1 m", "X is in no other row"),
        (beam("A B C", "A B C | 5 kg"), "g is not given"),
        (rows_of("lamp-on-two-ropes", "beta | 50", "beta | 100"), "a rope cannot push"),
        (rows_of("ladder-least-friction", "A | left", "A | right"), "Reverse the direction"),
        (rows_of("block-and-hanging-mass", "m_2 | 6", "m_2 | 2"), "friction keeps it at rest"),
        (rows_of("cylinder-down-a-ramp", " | m*r^2/2", ""), "moment of inertia"),
        (rows_of("four-bar", "Require  | y_C > 0\n", ""), "two ways"),
        (rows_of("slider-crank", "Require  | x_C > 0\n", ""), "two ways"),
    ],
    ids=lambda value: value if len(value) < 45 else "",
)
def test_warning(rows, words):
    (warning,) = solve(rows).warnings
    assert words in warning.message


def test_a_beam_on_rollers_carries_upright_loads():
    problem = solve(beam("Pin    |", "Roller |").replace("-60°", "down"))
    assert values(problem) == pytest.approx({"R_Cy": 0.25})
    assert not problem.warnings


CZECH = """
Dáno    | F | 1 | kN
Určete  | R_Cy | | kN
Bod     | A | 0 | 0
        | B | 1 m | 0
        | C | 4 m | 0
Těleso  | beam | A, B, C
Kloub   | A
Podpera | C | doprava
Síla    | F | B | -60°
"""


def test_the_fingerprint_follows_the_meaning_and_not_the_spelling(tmp_path):
    texts = BEAM, CZECH, beam("1 m", "2 m"), beam("Roller | C", "Guide | C"), beam("-60°", "A B")
    first, respelled, *edited = (fingerprint(read(tmp_path, rows)) for rows in texts)
    assert first == respelled
    assert len({first, *edited}) == 4
