"""Decides which equations are worked out whole, and in what order. The rest are written in components."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from reportgen.faults import refuse, say
from reportgen.maths.boxes import Fence, Glyphs, Grid, Script, row
from reportgen.maths.printers.layout import Layout
from reportgen.maths.tree import ONE, ZERO, Div, Expr, Neg, Sym, count, names, replace
from reportgen.model.problem import Equation
from reportgen.model.rewriting import Piece, as_typed
from reportgen.model.step import Mention, Step
from reportgen.solve.components.ledger import Ledger, marked
from reportgen.solve.components.rearrange import coefficients, expanded_determinant, solved_for
from reportgen.solve.components.split import Split, Splitter
from reportgen.solve.components.written_out import written_out
from reportgen.solve.derive.structure import smallest_block

_LARGEST_DETERMINANT = 3


@dataclass(eq=False)
class Row:
    """A typed equation. Its sides change where another equation is put into it."""

    equation: Equation
    label: str
    kind: str
    left: Expr
    right: Expr
    put_in: list[Mention] = field(default_factory=list)
    pieces: list[Piece] = field(default_factory=list)
    is_rearranged: bool = False

    @property
    def mention(self) -> Mention:
        return Mention(self.label)

    def defines(self, name: str) -> Expr | None:
        """The other side, if the symbol stands alone on one."""
        sides = (self.left, self.right)
        return (
            sides[sides.index(Sym(name)) - 1]
            if Sym(name) in sides and count(Sym(name), *sides) == 1
            else None
        )


class Planner:
    def __init__(self, rows: Sequence[Row], ledger: Ledger) -> None:
        self.open = list(rows)
        self.ledger = ledger

    def run(self) -> None:
        """First what follows from the givens, last what nothing else needs, and the rest in between."""
        while self._one_whole() or self._real_block() or self._complex_block():
            pass
        last: list[tuple[Row, str]] = []
        while found := self._loose_end() or self._substituted_end():
            self.open.remove(found[0])
            last.insert(0, found)
        for each in self.open:
            self._turn_to(each)
            self._write_out(each)
        for each in self.open:
            self._learn(self._unknowns(each))
        for each, name in last:
            self._learn(other for other in self._unknowns(each) if other != name)
            self._solve(each, name)
            each.is_rearranged &= not self.open  # those in components make a better check

    def _unknowns(self, each: Row) -> list[str]:
        return self.ledger.unknowns(each.left, each.right)

    def _learn(self, symbols: Iterable[str]) -> None:
        self.ledger.known.update(part for name in list(symbols) for part in self.ledger.symbols_of(name))

    def _turn_to(self, each: Row) -> None:
        self.ledger.where, self.ledger.label = each.equation.where, each.label

    def _write_out(self, each: Row) -> None:
        sides, is_open = (each.left, each.right), each in self.open
        each.pieces = written_out(each.equation, each.label, sides, each.put_in, self.ledger, is_open=is_open)

    def _is_open_whole(self, name: str, kind: str) -> bool:
        whole = self.ledger.wholes.get(name)
        fits = whole is not None and kind == ("complex" if whole.is_complex else "vector")
        return fits and self.ledger.known.isdisjoint(self.ledger.symbols_of(name))

    def _gives(self, each: Row, name: str) -> bool:
        """Whether the equation can be solved for this whole vector or complex number."""
        if not self._is_open_whole(name, each.kind):
            return False
        by_component = set(names(each.left, each.right)) & set(self.ledger.symbols_of(name))
        formula = None if by_component else solved_for(name, each.left, each.right)
        return formula is not None

    def _solve(self, each: Row, name: str) -> None:
        self._turn_to(each)
        formula = each.defines(name)
        if each.kind == "real" and not (formula and self.ledger.is_operation(formula) and not each.put_in):
            self._write_out(each)
            self._learn([name])
            return
        each.is_rearranged = formula is None
        text = say("move.numbers_cited", source=each.mention)
        if formula is None:
            formula = solved_for(name, each.left, each.right)
            text = say("move.solve_cited", source=each.mention, name=Sym(name))
        assert formula
        each.pieces = [as_typed(each.equation, each.label)]
        self.ledger.define(name, formula, text)

    def _one_whole(self) -> bool:
        for each in self.open:
            match self._unknowns(each):
                case [name] if self._gives(each, name):
                    self.open.remove(each)
                    self._solve(each, name)
                    return True
                case [name] if each.kind == "complex" and name not in self.ledger.wholes:
                    self._refuse_real(each, name)
        return False

    def _refuse_real(self, each: Row, name: str) -> None:
        """A symbol that is set equal to something complex is most likely missing from the `Complex` row."""
        formula = each.defines(name)
        if formula and Splitter(self.ledger.wholes).split(formula).pair[1] != ZERO:
            raise refuse("complex.undeclared", each.equation.where, name=name)

    def _block(self, kind: str) -> tuple[list[Row], list[str]]:
        def fits(name: str) -> bool:
            return self._is_open_whole(name, kind) if kind == "complex" else name not in self.ledger.wholes

        unknowns = {at: self._unknowns(each) for at, each in enumerate(self.open) if each.kind == kind}
        block = smallest_block(
            {at: found for at, found in unknowns.items() if found and all(map(fits, found))}
        )
        return ([self.open[at] for at in block.equations], list(block.unknowns)) if block else ([], [])

    def _real_block(self) -> bool:
        rows, unknowns = self._block("real")
        for each in rows:
            self.open.remove(each)
            if len(rows) == 1:
                self._solve(each, unknowns[0])
            else:
                self._turn_to(each)
                self._write_out(each)
        self._learn(unknowns)
        return bool(rows)

    def _complex_block(self) -> bool:
        """Linear equations, as those of meshes and nodes are: by substitution, and then Cramer's rule."""
        rows, unknowns = self._block("complex")
        if len(rows) < 2 or not all(coefficients(each.left, each.right, unknowns) for each in rows):
            return False
        rest = [Row(each.equation, each.label, each.kind, each.left, each.right) for each in rows]
        later: list[tuple[Row, str, Expr]] = []
        while len(rest) > 1 and (pivot := _pivot(rest, unknowns)):
            source, name, formula = pivot
            rest.remove(source)
            unknowns.remove(name)
            later.insert(0, pivot)
            for each in rest:
                _put_in(each, source, name, formula)
        matrix = [coefficients(each.left, each.right, unknowns) or [] for each in rest]
        if len(rest) > _LARGEST_DETERMINANT or expanded_determinant([line[:-1] for line in matrix]) == ZERO:
            return False
        for each in rows:
            self.open.remove(each)
            each.pieces, each.is_rearranged = [as_typed(each.equation, each.label)], True
        self._turn_to(rest[0])
        self._cramer(rest, unknowns, matrix, [step for each in rest for step in _substitution(each)])
        for source, name, formula in later:
            self._turn_to(source)
            cited = (source.mention, *source.put_in)
            self.ledger.define(name, formula, say("move.from", source=cited))
        return True

    def _cramer(
        self, rows: Sequence[Row], unknowns: Sequence[str], matrix: list[list[Expr]], lead: list[Step]
    ) -> None:
        ledger = self.ledger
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
        divisor = self._determinant(square, "", lead)
        for at, name in enumerate(unknowns):
            changed = [[*line[:at], line[-1], *line[at + 1 : -1]] for line in matrix]
            formula = Div(self._determinant(changed, name, []), divisor)
            ledger.define(name, formula, say("complex.cramer"))

    def _determinant(self, matrix: list[list[Expr]], unknown: str, lead: list[Step]) -> Sym:
        ledger = self.ledger
        face = marked(Glyphs("text", "Δ"), is_complex=True)
        name = ledger.fresh(f"det_{unknown.replace(chr(39), '')}" if unknown else "det_0")
        shown = Script(face, below=ledger.faces[unknown]) if unknown else face
        symbol = ledger.new_symbol(name, Split("complex", (ZERO, ZERO)), shown)
        text = say("complex.numerator", name=Sym(unknown)) if unknown else say("complex.determinant")
        ledger.define(name, expanded_determinant(matrix), text, lead, matrix)
        if not unknown:
            ledger.require_nonzero(symbol, say("complex.singular"))
        return symbol

    def _elsewhere(self, each: Row, name: str) -> list[Row]:
        """The other open equations that speak of the symbol, of a component of it, or of its whole."""
        own = set(self.ledger.symbols_of(name))
        return [
            other
            for other in self.open
            if other is not each
            and any(own.intersection(self.ledger.symbols_of(n)) for n in names(other.left, other.right))
        ]

    def _loose_end(self) -> tuple[Row, str] | None:
        """An equation with an unknown that stands in no other, and so is all that the equation gives."""
        for each in reversed(self.open):
            for name in self._unknowns(each):
                is_real = each.kind == "real" and name not in self.ledger.wholes
                if (is_real or self._gives(each, name)) and not self._elsewhere(each, name):
                    return each, name
        return None

    def _substituted_end(self) -> tuple[Row, str] | None:
        """Makes one: from U = Z*I and abs(I) = 2 A follows abs(U/Z) = 2 A, which needs no components of I."""
        for each in reversed(self.open):
            for name in self._unknowns(each) if each.kind == "complex" else ():
                others, parts = self._elsewhere(each, name), set(self.ledger.symbols_of(name))
                if any(
                    other.kind != "real" or parts & set(names(other.left, other.right)) for other in others
                ):
                    continue
                formula = solved_for(name, each.left, each.right) if self._gives(each, name) else None
                if formula:
                    for other in others:
                        _put_in(other, each, name, formula)
                    return each, name
        return None


def _pivot(rows: Sequence[Row], unknowns: Sequence[str]) -> tuple[Row, str, Expr] | None:
    """An equation that gives an unknown outright, or, while too many are left, without a division."""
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


def _put_in(target: Row, source: Row, name: str, formula: Expr) -> None:
    if count(Sym(name), target.left, target.right):
        target.left, target.right = (
            replace(side, {Sym(name): formula}) for side in (target.left, target.right)
        )
        target.put_in += [cited for cited in (source.mention, *source.put_in) if cited not in target.put_in]


def _substitution(each: Row) -> list[Step]:
    text = say("move.substitute", these=tuple(each.put_in), into=each.mention)
    return [Step(text, ((each.left, each.right),))] if each.put_in else []
