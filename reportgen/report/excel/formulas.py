"""The live formulas of one problem's sheet."""

from collections.abc import Mapping

from reportgen.maths.algebra import terms
from reportgen.maths.conditions import Clause, Whole, clauses
from reportgen.maths.printers.linear_text import excel, excel_from_si, excel_to_si
from reportgen.maths.tree import Add, Expr, Mul, Neg, Relation, Sym, call, map_children, names, replace
from reportgen.model.document import Calculation

LONGEST_FORMULA = 8000  # Excel refuses more than 8192 characters


class Formulas:
    """`cells` says where each symbol stands. A cell holds its value in the unit that is shown."""

    def __init__(self, calculation: Calculation, cells: Mapping[str, str]) -> None:
        self.calculation = calculation
        self.cells = cells
        self.in_si = {
            name: cells[name] if value.unit.is_si else f"({excel_to_si(cells[name], value.unit)})"
            for name, value in calculation.values.items()
        }

    def of(self, expr: Expr) -> str:
        return excel(expr, self.in_si)

    def shown(self, name: str, in_si: str, inputs: list[str]) -> str:
        value = self.calculation.values[name]
        if value.zero_decade is not None:
            in_si = f"ROUND({in_si},{11 - value.zero_decade})"
        return "=" + self._once_filled(
            in_si if value.unit.is_si else excel_from_si(f"({in_si})", value.unit), inputs
        )

    def _once_filled(self, formula: str, inputs: list[str]) -> str:
        """A letter's cell is empty until the user types a number into it."""
        empty = [self.cells[name] for name in inputs if self.calculation.values[name].amount is None]
        return f'IF(COUNT({",".join(empty)})={len(empty)},{formula},"")' if empty else formula

    def validity(self) -> list[str]:
        """Tests that are all true while the sheet's formulas are still the solution."""
        calculation = self.calculation
        tests = [self._equation(relation, share) for relation, share in calculation.equations]
        tests += [self._clause(clause) for row in calculation.conditions for clause in clauses(row)]
        for name, rival in calculation.rivals:
            mine, other = self.in_si[name], self.of(rival)
            wins = [f"{other}>0", f"OR({mine}<=0,{other}<{mine})"]
            for row in calculation.conditions:
                if name in names(*row.sides):
                    met = Relation(tuple(replace(side, {Sym(name): rival}) for side in row.sides), row.signs)
                    wins += map(self._clause, clauses(met))
            tests.append(f"NOT(AND({','.join(wins)}))")
        return [f"=IFERROR({test},FALSE)" for test in tests if len(test) < LONGEST_FORMULA]

    def _equation(self, relation: Relation, share: float) -> str:
        left, right = relation.sides
        parts = terms(left) + terms(right)
        sizes = [call("abs", part) if share > 1e-3 and len(parts) > 1 else _unsigned(part) for part in parts]
        largest = f"MAX({','.join(map(self.of, sizes))})" if sizes else "0"
        gap = self.of(Add((left, Neg(right))))
        if any(self.calculation.values[name].zero_decade is not None for name in names(left, right)):
            largest = (
                f"({largest}+1E-3)"  # the rounding that made a zero exact leaves nothing to compare with
            )
        return f"ABS({gap})<={share:g}*{largest}"

    def _clause(self, clause: Clause) -> str:
        if isinstance(clause, Whole):
            return f"{self.of(call('integer', clause.number))}<1E-9"
        return f"{self.of(clause.left)}{clause.sign.replace('!=', '<>')}{self.of(clause.right)}"


def _unsigned(expr: Expr) -> Expr:
    """The size that an expression would have if nothing in it cancelled."""
    if isinstance(expr, Neg):
        return _unsigned(expr.operand)
    return map_children(expr, _unsigned) if isinstance(expr, Add | Mul) else call("abs", expr)
