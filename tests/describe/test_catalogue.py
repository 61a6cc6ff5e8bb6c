import pickle
import random
import re

import pytest
import typer
from typer.testing import CliRunner

import reportgen
from reportgen.app.cli.types import commands
from reportgen.describe.describer import Services
from reportgen.describe.merge import merged
from reportgen.describe.registry import read_as_typed
from reportgen.describe.types import stored
from reportgen.describe.types.lookup import describe, type_names
from reportgen.describe.types.rows import TYPES
from reportgen.faults import Findings
from reportgen.maths.arithmetic import Arithmetic
from reportgen.maths.calculus import calls
from reportgen.maths.conditions import holds
from reportgen.maths.printers.unicode_text import plain
from reportgen.maths.syntax.parser import parse_expression
from reportgen.model.problem import DescribedProblem
from reportgen.pipeline import read_workbook
from reportgen.read.cells.values import constant, read_options
from reportgen.wording.lookup import LANGUAGES
from tests.support import mechanisms, structures
from tests.support.books import ROOT, compose_page, page_lines, pdf_text, solve, values, write_book
from tests.support.drawings import overlaps

every_type = pytest.mark.parametrize("name", type_names())
MECHANISMS = [name for name in type_names() if name not in structures.FORMULAS]
every_mechanism = pytest.mark.parametrize("name", MECHANISMS)
DRAWN = [name for name in MECHANISMS if not describe(name).is_train]


def rows(name, givens="", finds="", more=""):
    """From `r_2 40 mm, z_3 20` and `v m/s, p_23`. A given with no value is a letter."""
    lines = [f"Type | {name}"]
    lines += ["Given | " + " | ".join(given.split()) for given in givens.split(",") if given]
    lines += ["Find | " + " | | ".join(find.split()) for find in finds.split(",") if find]
    return "\n".join([*lines, more])


def numbers(info, generator=None):
    """The sample values, or a draw from the ranges."""
    found = {}
    for row in sorted(info.givens, key=lambda row: not row.range):
        options = read_options(row.range, (), False)[0] if row.range and generator else None
        value = generator.choice(options) if options else parse_expression(row.value)
        found[row.symbol] = float(Arithmetic().value(value, found))
    return found


def typed(info, givens, finds=()):
    units = {row.symbol: row.unit for row in info.symbols}
    listed = ",".join(f"{symbol} {value!r} {units[symbol]}" for symbol, value in givens.items())
    return rows(info.name, listed, ",".join(f"{symbol} {units[symbol]}" for symbol in finds))


def contributed(tmp_path, text):
    (problem,) = read_workbook(write_book(tmp_path / "book.xlsx", text), None).problems
    services = Services(None, read_as_typed)
    return problem, TYPES.contribute(TYPES.rows_in(problem), problem, services, "en", Findings())


def expanded(tmp_path, text):
    problem, contribution = contributed(tmp_path, text)
    return merged(problem.at_stage(DescribedProblem), contribution)


def test_there_are_nineteen_mechanisms_and_twelve_descriptions():
    assert (len(MECHANISMS), len(type_names())) == (19, 31)


@pytest.mark.slow
@every_mechanism
def test_a_type_finds_its_usual_unknowns_over_its_ranges(name):
    info = describe(name)
    for givens in (numbers(info), numbers(info, random.Random(name))):
        problem = solve(typed(info, givens))
        assert values(problem) == pytest.approx(mechanisms.answers(name, givens))
        assert not problem.warnings


@pytest.mark.slow
@every_mechanism
def test_each_given_can_be_found_from_an_answer(name):
    info = describe(name)
    givens = numbers(info)
    known = mechanisms.answers(name, givens)
    for symbol, value in givens.items():
        nudged = mechanisms.answers(name, givens | {symbol: 1.01 * value})
        answer = next(other for other in known if nudged[other] != pytest.approx(known[other]))
        others = {other: amount for other, amount in givens.items() if other != symbol}
        problem = solve(typed(info, others | {answer: known[answer]}, [symbol]))
        assert values(problem) == pytest.approx({symbol: value}), f"{symbol} from {answer}"


@pytest.mark.slow
@every_mechanism
def test_a_type_alone_is_solved_in_letters(name):
    info = describe(name)
    problem = solve(f"Type | {name}")
    assert not problem.errors and not problem.warnings
    assert [answer.symbol for answer in problem.answers] == [row.symbol for row in info.finds]
    assert all(answer.value is None and answer.formula for answer in problem.answers)


@pytest.mark.slow
@every_mechanism
def test_the_ranges_hold_the_sample_and_give_real_geometry(name, tmp_path):
    info, generator = describe(name), random.Random(1)
    for row in info.givens:
        assert not row.range or float(row.value) in map(constant, read_options(row.range, (), False)[0])
    problem = expanded(tmp_path, typed(info, numbers(info)))
    for _ in range(40):
        givens = numbers(info, generator)
        known = givens | mechanisms.answers(name, givens)
        assert all(known.values())
        for row in (*problem.conditions, *problem.cautions):
            assert not known.keys() >= set(row.symbols) or holds(row.relation, known, Arithmetic())
        for ring, sun in {"planetary-fixed-sun": [("z_2", "z_1")], "wilson-first-gear": WILSON}.get(name, ()):
            planet = (givens[ring] - givens[sun]) / 2
            assert planet >= 17 and planet.is_integer()


WILSON = [("z_5", "z_2"), ("z_4", "z_5'")]
BRAKE = "r_1 0.2 m, r_2 0.5 m, b 1 m, c 0.8 m, l 2 m, f 0.2, G 200 N"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (rows("countershaft", "r_2 8 mm, R_3 60 mm, r_4 64 mm, p_24 1/60", "r_3 mm"), {"r_3": 8}),
        (rows("countershaft", "z_2 8, Z_3 60, z_4 64, p_24 1/60"), {"z_3": 8}),
        (rows("countershaft", "z_2 20, Z_3 40, r_3 1 cm, r_4 3 cm"), {"p_24": 1 / 6}),
        (
            rows(
                "countershaft", "r_2 3 cm, r_3 25 mm, r_4 75 mm, omega_21 7 rad/s", "omega_31", "Coaxial|2|4"
            ),
            {"omega_31": -3},
        ),
        (rows("gear-pair", "z_2 20, z_3 50"), {"p_23": -0.4}),
        (rows("planetary-fixed-sun", "r_1 28 mm, r_2 72 mm", "p_24"), {"p_24": 0.72}),
        *(
            (
                rows("planetary-fixed-sun", "z_1 28, z_2 72, n_21 240 rpm", "n_34 rpm", f"Method | {method}"),
                {"n_34": 2 * 28 * 72 * 240 / (72**2 - 28**2)},
            )
            for method in ("willis", "matrix")
        ),
        (
            rows("twin-planetary", "R_2 2 cm, R_3 5 cm, R_4 3 cm, R_6 5 cm, omega_21 10 rad/s", "omega_61"),
            {"omega_61": -1.2},
        ),
        (rows("Rack and Pinion", "r_2 50 mm, n_21 60 rpm"), {"v_3": 0.1 * mechanisms.pi}),
        (rows("rack-and-pinion", "r_2 50 mm, v_3 1 m/s"), {"omega_21": 20}),
        (rows("belt-drive", "z_2 20, z_3 50, n_21 100 rpm", "n_31 rpm, i_23"), {"n_31": 40, "i_23": 2.5}),
        (rows("belt-drive", "z_2 20, z_3 50, r_2 1 m, omega_31 2 rad/s", "v m/s"), {"v": 5}),
        (rows("bevel-pair", "r_2 1 cm, r_3 40 mm"), {"p_23": 0.25}),
        (rows("differential", "z_2 11, z_3 44, k 1"), {"p_25": 0.25, "p_26": 0.25}),
        (rows("differential", "z_2 11, z_3 44, z_5 16, k 1"), {"p_25": 0.25, "p_26": 0.25}),
        (rows("differential", "z_2 1, z_3 4, n_21 40 rpm, n_61 0 rpm", "n_51 rpm"), {"n_51": 20}),
        (
            rows(
                "geared-winch",
                "a_0 0.2*pi m/s^2, v_0 0.1*pi m/s, t 5 s, R 15 cm, z_2 20, z_3 40",
                "N_21, n_21",
            ),
            {"N_21": 20, "n_21": 2 * 1.1 / 0.3},
        ),
        (
            rows("sling-hoist", "d 0.6 m, r_2 1.5*d, R_2 2*d, omega_21 0.8 rad/s"),
            {"x": 1.8, "omega_31": 0.4, "v_T3": 0.84},
        ),
        (
            rows("rack-and-pinion", "r_2 5 cm, omega_21 4 rad/s, t 3 s", "s m", "Equation | s = v_3*t"),
            {"s": 0.6},
        ),
    ],
)
def test_a_type_takes_the_problem_as_it_is_put(text, expected):
    problem = solve(text)
    assert values(problem) == pytest.approx(expected)
    assert not problem.warnings


@pytest.mark.parametrize(
    ("text", "cell", "words"),
    [
        (rows("band-break", BRAKE), "B2", "Did you mean band-brake?"),
        (rows("winch"), "B2", "Did you mean geared-winch?"),
        (rows("Pásová brzda"), "B2", "Did you mean band-brake?"),
        (rows("bevel-pair", "z_2 15, r_3 45 mm"), "B4", "Use z_3 in place of r_3"),
        (rows("rack-and-pinion", "r_2 50, omega_21 1 rad/s"), "D3", "mm|m"),
        (rows("rack-and-pinion", "r_2 -50 mm, omega_21 1 rad/s"), "C3", "r_2 > 0"),
        (rows("band-brake", BRAKE.replace("b 1 m", "b 0.4 m")), "C4", "r_2 < b"),
        (rows("belt-drive", "z_2 20, z_3 50, n_21 100 rpm", "v"), "B6", "r_2"),
    ],
)
def test_a_fault_names_its_cell_and_its_mend(text, cell, words):
    (error,) = solve(text).errors
    assert error.where == f"Sheet1!{cell}"
    assert re.search(words, error.message)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (rows("rolling-plank", "r_2 1 m, r_4 3 m, R_4 2 m, v_S 1 m/s"), "r_4 <= R_4"),
        (rows("bevel-pair", "z_2 15, p_23 0.4", "z_3"), "whole number"),
    ],
)
def test_values_that_do_not_fit_the_figure_get_a_warning(text, words):
    (warning,) = solve(text).warnings
    assert words in warning.message


def test_the_users_own_words_win(tmp_path):
    text = "Problem | p | Lift\nText | Mine.\nType | rack-and-pinion\nGiven | r_2 | 1 | m | my radius"
    problem = expanded(tmp_path, text)
    assert (problem.title, problem.statement[0].text) == (("Lift",), ("Mine.",))
    assert problem.givens[0].description == ("my radius",)


def test_the_brake_says_which_way_its_reactions_point():
    page = compose_page(rows("band-brake", BRAKE))
    said = re.findall(r" points ([^.]*\.)", " ".join(page_lines(page)))
    assert said == ["to the left.", "up, as drawn.", "to the right, as drawn.", "down."]
    assert len(page.plots) == 1


@pytest.mark.parametrize(
    "text",
    [
        rows("band-brake"),
        rows("band-brake", BRAKE.replace("G 200", "F 70"), "G"),
        rows("band-brake", BRAKE, "S_1"),
    ],
)
def test_the_brake_is_plotted_only_where_its_force_is_found_in_numbers(text):
    assert not compose_page(text).plots


@pytest.mark.slow
@pytest.mark.parametrize("name", DRAWN)
def test_figures_fit_the_page_and_no_label_overlaps(name, tmp_path):
    info, generator = describe(name), random.Random(name)
    sketches = pickle.loads(pickle.dumps(expanded(tmp_path, typed(info, numbers(info))).extras.sketches))
    assert sketches[0].before is None
    wild = [{row.symbol: 10 ** generator.uniform(-1, 1) for row in info.symbols} for _ in range(12)]
    for point in ({}, numbers(info), *wild):
        for sketch in sketches:
            drawing = sketch.draw(point)
            assert not overlaps(drawing)
            assert drawing.width <= (80 if sketch.before is None else 165)


def test_a_statements_figure_follows_the_givens_and_no_answer(tmp_path):
    forwards = expanded(tmp_path, rows("belt-drive", "r_2 1 m, r_3 2 m")).extras.sketches[0]
    backwards = expanded(tmp_path, rows("belt-drive", "r_2 1 m, p_23 0.5", "r_3")).extras.sketches[0]
    one, other = {"r_2": 1, "r_3": 2}, {"r_2": 1, "r_3": 1.2}
    assert forwards.draw(one) != forwards.draw(other)
    assert backwards.draw(one) == backwards.draw(other)


def test_a_figure_is_labelled_with_the_problems_own_symbols(tmp_path):
    sketch = expanded(tmp_path, rows("bevel-pair", "r_2 1 m, r_3 2 m, n_21 5 rpm", "n_31")).extras.sketches[0]
    letters = {plain(label.box)[0] for label in sketch.draw({}).labels}
    assert {"r", "n"} <= letters and not {"z", "ω"} & letters


@every_type
def test_every_symbol_has_a_meaning_and_a_dimension(name, tmp_path):
    info = describe(name)
    everything = ",".join(row.symbol for row in info.symbols)
    problem = expanded(tmp_path, rows(name, everything, everything))
    typed, contribution = contributed(tmp_path, rows(name, everything, everything))
    sizes = {name for row in (*contribution.descriptions, *typed.descriptions) for name in row.symbols}
    bound = {node.arguments[1].name for row in problem.equations for node in calls("integral", row.right)}
    assert {*problem.symbols(), *sizes} - bound <= problem.known_units.keys()
    assert all(row.description for language in LANGUAGES for row in describe(name, language).symbols)


@pytest.mark.slow
@pytest.mark.parametrize("language", LANGUAGES)
def test_the_example_workbook_prints_every_type(language, tmp_path):
    result = reportgen.build(ROOT / "inputs/catalogue.xlsx", tmp_path, formats=["pdf"], language=language)
    assert result.ok and not any(problem.warnings for problem in result.problems)
    text = " ".join(pdf_text(result.files[0]).split())
    assert all(describe(name, language).title in text for name in type_names())
    assert "$" not in text


def test_the_manual_shows_every_type():
    page = (ROOT / "docs/catalogue.md").read_text("utf-8")
    pictures = re.findall(r"\(gallery/(.+?)\)", page)
    assert {f"{name}.svg" for name in type_names()} <= set(pictures)
    assert all((ROOT / "docs/gallery" / picture).is_file() for picture in pictures)


def test_the_manuals_example_is_a_working_type(tmp_path, monkeypatch):
    example = re.search(r"```toml\n(.+?)```", (ROOT / "docs/catalogue.md").read_text("utf-8"), re.S)[1]
    (tmp_path / "drum.toml").write_text(example, "utf-8")
    monkeypatch.setattr(stored, "_FOLDER", tmp_path)
    monkeypatch.setattr(stored, "LANGUAGES", ("en",))
    monkeypatch.setattr(stored, "type_names", lambda: ("drum",))
    assert values(solve(rows("drum", "r_2 0.2 m, omega_21 5 rad/s"))) == pytest.approx({"v_3": 1})


def run_types(*arguments):
    app = typer.Typer()
    app.add_typer(commands)
    return CliRunner().invoke(app, ["types", *arguments])


def test_the_command_lists_the_types():
    result = run_types("--language", "sk")
    assert result.exit_code == 0
    assert all(name in result.output for name in type_names()) and "Pásová brzda" in result.output


@every_type
def test_the_command_explains_a_type(name):
    result = run_types(name)
    assert result.exit_code == 0
    assert all(row.symbol in result.output for row in describe(name).symbols)
    assert describe(name).rows[0][0] in result.output


def test_the_command_offers_the_nearest_name():
    result = run_types("planetary-fixed-son")
    assert result.exit_code == 2 and "planetary-fixed-sun?" in result.output
