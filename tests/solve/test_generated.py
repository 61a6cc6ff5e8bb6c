"""Seeded random systems, with answers from plain iteration."""

import math
import random

import pytest

import reportgen
from tests.support.books import compose_page, solve, values, write_book
from tests.support.readback import assert_lines_hold, formula_value
from tests.support.spreadsheet import change_inputs, recalculate, results_of

LENGTHS = {"m": 1, "mm": 1e-3, "cm": 1e-2, "in": 0.0254}
FORCES = {"N": 1, "kN": 1e3, "lbf": 4.4482216152605}
SEEDS = range(16)


class System:
    """Forces in equilibrium on levers, a friction coefficient in an exponent, and a length under a root."""

    def __init__(self, seed):
        self.random = generator = random.Random(seed)
        self.givens = {}  # name: (amount, unit, SI value of one unit)
        count = generator.randint(1, 4)
        self.forces = [f"F_{i}" for i in range(1, count + 1)]
        self.rows = []
        for row in range(count):
            # A heavy diagonal keeps the system far from singular.
            arms = {
                i: self.length(5 if i == row else 1)
                for i in range(count)
                if i == row or generator.random() < 0.7
            }
            terms = [(generator.choice("+-"), arm, self.forces[i], self.angle()) for i, arm in arms.items()]
            self.rows.append((terms, self.force(), self.length(1)))
        self.tight, self.slack = self.given("T", 900, FORCES), self.given("T", 200, FORCES)
        self.wrap, self.side = self.given("phi", 3, {"deg": math.pi / 180, "rad": 1}), self.length(1)
        self.units = {name: generator.choice(list(FORCES)) for name in self.forces}
        self.units |= {"mu": "", "x": generator.choice(list(LENGTHS))}

    def given(self, letter, size, units, sign=1):
        name, unit = f"{letter}_{len(self.givens) + 11}", self.random.choice(list(units))
        amount = float(f"{sign * size * self.random.uniform(1, 1.4) / units[unit]:.3g}")
        self.givens[name] = (amount, unit, units[unit])
        return name

    def length(self, size):
        return self.given("a", size / 10, LENGTHS)

    def force(self):
        return self.given("P", 500, FORCES, self.random.choice((1, -1)))

    def angle(self):
        return self.given("beta", 0.3, {"deg": math.pi / 180}) if self.random.random() < 0.3 else None

    def text(self, name="p", factors=None):
        lines = [f"Problem | {name}"]
        lines += [
            f"Given | {n} | {a * (factors or {}).get(n, 1)!r} | {u}" for n, (a, u, _) in self.givens.items()
        ]
        lines += [f"Find | {name} | | {unit}" for name, unit in self.units.items()]
        for terms, load, arm in self.rows:
            left = " ".join(f"{s} {a}*{f}" + (f"*cos({b})" if b else "") for s, a, f, b in terms)
            lines.append(f"Equation | 0 = {left} - {load}*{arm}")
        lines.append(f"Equation | {self.tight} = {self.slack}*exp(mu*{self.wrap})")
        lines.append(f"Equation | sqrt(x^2 - {self.side}^2)*{self.tight} = F_1^2*{self.side}/{self.slack}")
        return "\n".join([*lines, "Require | x > 0"])

    def si(self, factors=None):
        return {n: a * scale * (factors or {}).get(n, 1) for n, (a, _, scale) in self.givens.items()}

    def expected_si(self, factors=None):
        si = self.si(factors)
        found = dict.fromkeys(self.forces, 0.0)
        for _ in range(300):  # Gauss–Seidel
            for name, (terms, load, arm) in zip(self.forces, self.rows, strict=True):
                shares = {f: int(f"{s}1") * si[a] * (math.cos(si[b]) if b else 1) for s, a, f, b in terms}
                others = sum(share * found[f] for f, share in shares.items() if f != name)
                found[name] = (si[load] * si[arm] - others) / shares[name]
        found["mu"] = math.log(si[self.tight] / si[self.slack]) / si[self.wrap]
        found["x"] = si[self.side] * math.hypot(1, found["F_1"] ** 2 / si[self.tight] / si[self.slack])
        return found

    def expected(self, factors=None):
        scales = LENGTHS | FORCES | {"": 1}
        return {name: value / scales[self.units[name]] for name, value in self.expected_si(factors).items()}


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_values_formulas_and_printed_lines_agree(seed):
    system = System(seed)
    problem = solve(system.text(), time_limit=60)
    assert values(problem) == pytest.approx(system.expected(), rel=1e-9)
    for answer in problem.answers:
        if answer.formula:
            assert formula_value(answer.formula, system.si()) == pytest.approx(
                system.expected_si()[answer.symbol]
            )
    digits = 3 + seed % 3
    assert assert_lines_hold(compose_page(f"Digits | {digits}\n{system.text()}"), digits) >= 3


@pytest.mark.slow
def test_excel_follows_changed_givens(tmp_path):
    systems = {f"s{seed}": System(seed) for seed in SEEDS[:8]}
    book = write_book(
        tmp_path / "book.xlsx", "\n".join(system.text(name) for name, system in systems.items())
    )
    (report,) = reportgen.build(book, formats=["xlsx"], time_limit=60).files
    changes = {
        name: {given: system.random.choice((0.9, 1.1, 1.25)) for given in system.givens}
        for name, system in systems.items()
    }
    stored = results_of(report)
    changed = results_of(
        recalculate(change_inputs(report, {name: list(f.values()) for name, f in changes.items()}))
    )
    for name, system in systems.items():
        assert stored[name].answers == pytest.approx(list(system.expected().values()), rel=1e-9)
        solved = values(solve(system.text(name, changes[name]), time_limit=60))
        assert solved == pytest.approx(system.expected(changes[name]), rel=1e-9)
        assert changed[name].answers == pytest.approx(list(solved.values()), rel=1e-9)
        assert changed[name].is_valid
