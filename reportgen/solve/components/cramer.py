"""Linear equations in complex unknowns, as of meshes and nodes: by substitution, and then Cramer's rule."""

from collections.abc import Sequence

from reportgen.faults import say
from reportgen.maths.algebra import expanded_determinant
from reportgen.maths.boxes import Fence, Glyphs, Grid, Script, row
from reportgen.maths.printers.layout import Layout
from reportgen.maths.tree import ONE, ZERO, Div, Expr, Neg, Sym
from reportgen.model.rewriting import as_typed
from reportgen.model.step import Step
from reportgen.solve.components.formulas import Split
from reportgen.solve.components.ledger import ComponentLedger, marked
from reportgen.solve.components.rearrange import coefficients, solved_for
from reportgen.solve.components.rows import CompoundEquation

_LARGEST_DETERMINANT = 3


def solve_linear(rows: Sequence[CompoundEquation], unknowns: list[str], ledger: ComponentLedger) -> bool:
    """Solves the rows into the ledger, and returns True; or False if they are not linear or too many."""
    if not all(coefficients(each.left, each.right, unknowns) for each in rows):
        return False
    rest = [CompoundEquation(each.equation, each.label, each.kind, each.left, each.right) for each in rows]
    later: list[tuple[CompoundEquation, str, Expr]] = []
    while len(rest) > 1 and (pivot := _pivot(rest, unknowns)):
        source, name, formula = pivot
        rest.remove(source)
        unknowns.remove(name)
        later.insert(0, pivot)
        for each in rest:
            each.take(source, name, formula)
    matrix = [coefficients(each.left, each.right, unknowns) or [] for each in rest]
    if len(rest) > _LARGEST_DETERMINANT or expanded_determinant([line[:-1] for line in matrix]) == ZERO:
        return False
    for each in rows:
        each.pieces, each.is_simultaneous = [as_typed(each.equation, each.label)], True
    ledger.turn_to(rest[0])
    _cramer(ledger, rest, unknowns, matrix, [step for each in rest for step in _substitution(each)])
    for source, name, formula in later:
        ledger.turn_to(source)
        cited = (source.mention, *source.put_in)
        ledger.define(name, formula, say("move.from", source=cited))
    return True


def _cramer(
    ledger: ComponentLedger,
    rows: Sequence[CompoundEquation],
    unknowns: Sequence[str],
    matrix: list[list[Expr]],
    lead: list[Step],
) -> None:
    """Shows the linear system and solves it by Cramer's rule, or directly if it has one row."""
    if len(rows) == 1:
        formula = solved_for(unknowns[0], rows[0].left, rows[0].right)
        assert formula
        ledger.define(unknowns[0], formula, say("move.solve", name=Sym(unknowns[0])), lead)
        return
    layout = Layout(ledger.layout.style, faces=ledger.faces)

    def grid(lines: Sequence[Sequence[Expr]]) -> Fence:
        return Fence(Grid(tuple(tuple(map(layout.box, line)) for line in lines)), "[", "]")

    square, constants = [line[:-1] for line in matrix], [line[-1:] for line in matrix]
    sides = row(grid(square), grid([[Sym(name)] for name in unknowns])), grid(constants)
    lead.append(Step(say("step.matrix", equations=tuple(each.mention for each in rows)), (sides,)))
    divisor = _determinant(ledger, square, "", lead)
    for at, name in enumerate(unknowns):
        changed = [[*line[:at], line[-1], *line[at + 1 : -1]] for line in matrix]
        formula = Div(_determinant(ledger, changed, name, []), divisor)
        ledger.define(name, formula, say("complex.cramer"))


def _determinant(ledger: ComponentLedger, matrix: list[list[Expr]], unknown: str, lead: list[Step]) -> Sym:
    """Defines a symbol for the system's determinant, or for an unknown's numerator, and returns it."""
    face = marked(Glyphs("text", "Δ"), is_complex=True)
    name = ledger.fresh("det_" + (unknown.replace("'", "") or "0"))
    shown = Script(face, below=ledger.faces[unknown]) if unknown else face
    symbol = ledger.new_symbol(name, Split("complex", (ZERO, ZERO)), shown)
    text = say("complex.numerator", name=Sym(unknown)) if unknown else say("complex.determinant")
    ledger.define(name, expanded_determinant(matrix), text, lead, matrix)
    if not unknown:
        ledger.require_nonzero(symbol, say("complex.singular"))
    return symbol


def _pivot(
    rows: Sequence[CompoundEquation], unknowns: Sequence[str]
) -> tuple[CompoundEquation, str, Expr] | None:
    """A row, an unknown and its formula, to be substituted into the other rows; or None."""
    for each in rows:
        for name in unknowns:
            formula = each.defines(name)
            if formula and not each.put_in:
                return each, name, formula
    for each in rows if len(rows) > _LARGEST_DETERMINANT else ():
        line = coefficients(each.left, each.right, unknowns) or []
        for name, entry in zip(unknowns, line, strict=False):
            if entry in (ONE, Neg(ONE)) and (formula := solved_for(name, each.left, each.right)):
                return each, name, formula
    return None


def _substitution(each: CompoundEquation) -> list[Step]:
    text = say("move.substitute", these=tuple(each.put_in), into=each.mention)
    return [Step(text, ((each.left, each.right),))] if each.put_in else []
