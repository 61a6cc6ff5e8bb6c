"""The live formulas of one problem's sheet."""

from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate

from reportgen.maths.algebra import terms, uncancelled
from reportgen.maths.arithmetic import real
from reportgen.maths.conditions import Clause, IntegerTest, clauses
from reportgen.maths.constructs.cases import comparison
from reportgen.maths.constructs.columns import by_row, rows_of, uses_table, with_columns
from reportgen.maths.fluids.properties import is_fluid
from reportgen.maths.functions import TABLE
from reportgen.maths.printers.linear_text import excel, excel_from_si, excel_to_si
from reportgen.maths.tree import (
    ONE,
    ZERO,
    Add,
    Expr,
    Measure,
    Mul,
    Neg,
    Pow,
    Relation,
    Sym,
    Tagged,
    call,
    children,
    equality,
    map_children,
    names,
    replace,
    walk,
)
from reportgen.model.document import Calculation
from reportgen.report.excel.floats import amount_of, arguments_on_domain_edge, si_values

LONGEST_FORMULA = 8000  # Excel refuses more than 8192 characters
_LONGEST_PART = 2500  # a cell's formula may join three of them
_DEEPEST_PART = 50  # Excel nests 64 functions
_MOST_ARGUMENTS = 250  # and passes 255 arguments

TablePlace = tuple[str, int, Expr]  # a column's name, a row, and the number that was typed there
Part = tuple[str, float | None]  # a formula and its amount


class Formulas:
    """Writes Excel formulas. `cells` says where each symbol stands, in the unit that is shown.

    `set_aside` writes a part of a long formula, with its amount, into a cell of its own, and names that cell.
    `set_in_a_column` does so for the rows of a column, and names their range.
    """

    def __init__(
        self,
        calculation: Calculation,
        cells: Mapping[str, str],
        set_aside: Callable[[str, float | None], str],
        table_cells: Mapping[TablePlace, str],
        set_in_a_column: Callable[[Sequence[Part]], str],
    ) -> None:
        self.table_cells = table_cells
        self.set_in_a_column = set_in_a_column
        self.set_aside = set_aside
        self.amounts = dict(si_values(calculation.values))
        self.calculation = calculation
        self.cells = cells
        self.in_si = {
            name: cells[name] if value.unit.is_si else f"({excel_to_si(cells[name], value.unit)})"
            for name, value in calculation.values.items()
        }

    def of(self, expr: Expr) -> str:
        """The expression as an Excel formula, without its `=`, and within Excel's limits."""
        expr = self._with_zeroth_powers(self._looked_up(expr))
        edges = dict(arguments_on_domain_edge(expr, self.amounts))
        return excel(self._fitted(expr, edges), self.in_si)

    def in_row(self, expr: Expr, row: int) -> str:
        """The formula for one row of an expression of columns, which refers to the table's cells."""

        def cell(column: Tagged) -> Expr:
            typed = column.arguments[row]
            place = self.table_cells.get((column.tags[0], row, typed))
            if not place or not isinstance(typed, Measure):
                return typed
            return self._stand_in(f"({excel_to_si(place, typed.unit)})", typed)

        return self.of(with_columns(expr, cell))

    def _looked_up(self, expr: Expr) -> Expr:
        """The expression with tables read from ranges in SI units. Fluids become fixed numbers."""
        if is_fluid(expr):
            return self._stand_in(f"({amount_of(expr, self.amounts)!r})", expr)
        if not uses_table(expr):
            return map_children(expr, self._looked_up)
        arguments = [
            self.set_aside(self.of(x), amount_of(x, self.amounts))
            for x in expr.arguments[: -len(by_row(expr))]
        ]
        for part in by_row(expr):
            rows = enumerate(rows_of(part))
            arguments.append(
                self.set_in_a_column(
                    [(self.in_row(part, at), amount_of(row, self.amounts)) for at, row in rows]
                )
            )
        return self._stand_in(TABLE[expr.name].for_excel(arguments), expr)

    def _with_zeroth_powers(self, expr: Expr) -> Expr:
        """The expression with a case for each exponent that is 0 now: Excel refuses 0^0."""
        expr = map_children(expr, self._with_zeroth_powers)
        if isinstance(expr, Pow) and amount_of(expr.exponent, self.amounts) == 0:
            return call("if", comparison(equality(expr.exponent, ZERO)), ONE, expr)
        return expr

    def _fitted(self, expr: Expr, edges: Mapping[Expr, int]) -> Expr:
        """The expression with its arguments on domain `edges` rounded, and long parts set aside."""
        if not edges and self._fits(expr):
            return expr
        fitted = map_children(expr, lambda child: self._fitted(child, edges))
        if not self._fits(fitted):
            fitted = self._in_parts(fitted)
        if expr in edges:
            return self._stand_in(f"ROUND({excel(fitted, self.in_si)},{edges[expr]})", fitted)
        return fitted

    def _fits(self, expr: Expr) -> bool:
        text = excel(expr, self.in_si)
        depths = accumulate((character == "(") - (character == ")") for character in text)
        return len(text) <= _LONGEST_PART and max(depths) <= _DEEPEST_PART

    def _in_parts(self, expr: Expr) -> Expr:
        parts = children(expr)
        if isinstance(expr, Add | Mul) and len(parts) > 2:
            halves = (parts[: len(parts) // 2], parts[len(parts) // 2 :])
            expr = type(expr)(tuple(map(type(expr), halves)))
        return map_children(expr, self._in_own_cell)

    def _in_own_cell(self, part: Expr) -> Expr:
        if not names(part) or not children(part):
            return part
        text = excel(part if self._fits(part) else self._in_parts(part), self.in_si)
        formula = self._once_filled(text, [name for name in names(part) if name in self.cells])
        return self._stand_in(self.set_aside(formula, amount_of(part, self.amounts)), part)

    def _stand_in(self, text: str, part: Expr) -> Sym:
        name = f"#{len(self.in_si)}"
        self.in_si[name] = text
        if (amount := amount_of(part, self.amounts)) is not None:
            self.amounts[name] = real(amount)
        return Sym(name)

    def _largest(self, sizes: list[Expr]) -> Expr:
        """The maximum of the expressions, in groups where they are too many for one function."""
        if len(sizes) > _MOST_ARGUMENTS:
            sizes = [self._largest(sizes[: len(sizes) // 2]), self._largest(sizes[len(sizes) // 2 :])]
        return call("max", *sizes)

    def shown(self, name: str, in_si: str, inputs: list[str]) -> str:
        value = self.calculation.values[name]
        if value.zero_decade is not None:
            in_si = f"ROUND({in_si},{11 - value.zero_decade})"
        return "=" + self._once_filled(
            in_si if value.unit.is_si else excel_from_si(f"({in_si})", value.unit), inputs
        )

    def _once_filled(self, formula: str, inputs: list[str]) -> str:
        """The formula, showing nothing until the user has typed numbers into the `inputs`."""
        empty = [self.cells[name] for name in inputs if self.calculation.values[name].amount is None]
        return f'IF(COUNT({",".join(empty)})={len(empty)},{formula},"")' if empty else formula

    def validity(self) -> list[str]:
        """Tests that are all true while the sheet's formulas are still the solution."""
        calculation = self.calculation
        tests = [self._equation(relation, share) for relation, share in calculation.equations]
        tests += [self.test(clause) for row in calculation.conditions for clause in clauses(row)]
        sides = (side for relation, _ in calculation.equations for side in relation.sides)
        states = dict.fromkeys(
            x for node in walk(*sides) if is_fluid(node) for x in node.arguments if names(x)
        )
        for x in states:  # a fluid's property stays as it was, so its state must too
            amount = amount_of(x, self.amounts) or 0
            tests.append(f"ABS({self.of(x)}-({amount!r}))<={1e-9 * abs(amount)!r}")
        for name, rival in calculation.rivals:
            mine, other = self.in_si[name], self.of(rival)
            wins = [f"{other}>0", f"OR({mine}<=0,{other}<{mine})"]
            for row in calculation.conditions:
                if name in names(*row.sides):
                    met = Relation(tuple(replace(side, {Sym(name): rival}) for side in row.sides), row.signs)
                    wins += map(self.test, clauses(met))
            tests.append(f"NOT(AND({','.join(wins)}))")
        return [f"=IFERROR({test},FALSE)" for test in tests if len(test) < LONGEST_FORMULA]

    def _equation(self, relation: Relation, share: float) -> str:
        """A formula that is true while the sides agree to this share of their largest term."""
        left, right = relation.sides
        parts = terms(left) + terms(right)
        sizes = [
            call("abs", part) if share > 1e-3 and len(parts) > 1 else uncancelled(part) for part in parts
        ]
        largest = self.of(self._largest(sizes)) if sizes else "0"
        gap = self.of(Add((left, Neg(right))))
        if any(self.calculation.values[name].zero_decade is not None for name in names(left, right)):
            largest = (
                f"({largest}+1E-3)"  # the rounding that made a zero exact leaves nothing to compare with
            )
        return f"ABS({gap})<={share:g}*{largest}"

    def test(self, clause: Clause) -> str:
        """A formula that is true where the clause holds."""
        if isinstance(clause, IntegerTest):
            return f"{self.of(call('integer', clause.number))}<1E-9"
        return self.of(comparison(Relation((clause.left, clause.right), (clause.sign,))))
