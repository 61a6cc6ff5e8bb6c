"""Decides which equations are worked out whole, and in what order. The rest are written in components."""

from collections.abc import Iterable, Sequence

from reportgen.faults import refuse, say
from reportgen.maths.tree import ZERO, Sym, names
from reportgen.message_kinds import MessageKind
from reportgen.model.rewriting import as_typed
from reportgen.solve.components.cramer import solve_linear
from reportgen.solve.components.ledger import ComponentLedger, has_constructs
from reportgen.solve.components.rearrange import solved_for
from reportgen.solve.components.rows import CompoundEquation
from reportgen.solve.components.split import in_outline
from reportgen.solve.components.written_out import written_out
from reportgen.solve.derive.structure import smallest_block


class ComponentPlanner:
    def __init__(self, rows: Sequence[CompoundEquation], ledger: ComponentLedger) -> None:
        self.open = list(rows)
        self.ledger = ledger

    def run(self) -> None:
        """Plans all rows: first what follows from the givens, and last what nothing else needs."""
        while self._one_whole() or self._real_block() or self._complex_block():
            pass
        last: list[tuple[CompoundEquation, str]] = []
        while found := self._loose_end() or self._substituted_end():
            self.open.remove(found[0])
            last.insert(0, found)
        for each in self.open:
            self.ledger.turn_to(each)
            self._write_out(each)
        for each in self.open:
            self._learn(self._unknowns(each))
        for each, name in last:
            self._learn(other for other in self._unknowns(each) if other != name)
            self._solve(each, name)

    def _unknowns(self, each: CompoundEquation) -> list[str]:
        return self.ledger.unknowns(each.left, each.right)

    def _learn(self, symbols: Iterable[str]) -> None:
        self.ledger.known.update(part for name in list(symbols) for part in self.ledger.symbols_of(name))

    def _write_out(self, each: CompoundEquation) -> None:
        sides, is_open = (each.left, each.right), each in self.open
        each.pieces = written_out(each.equation, each.label, sides, each.put_in, self.ledger, is_open=is_open)

    def _is_open_whole(self, name: str, kind: str) -> bool:
        whole = self.ledger.wholes.get(name)
        fits = whole is not None and kind == ("complex" if whole.is_complex else "vector")
        return fits and self.ledger.known.isdisjoint(self.ledger.symbols_of(name))

    def _gives(self, each: CompoundEquation, name: str) -> bool:
        """Whether the equation can be solved for this whole vector or complex number."""
        if not self._is_open_whole(name, each.kind) or has_constructs(each.left, each.right):
            return False
        by_component = set(names(each.left, each.right)) & set(self.ledger.symbols_of(name))
        formula = None if by_component else solved_for(name, each.left, each.right)
        return formula is not None

    def _solve(self, each: CompoundEquation, name: str) -> None:
        """Solves the equation for this unknown as a whole, and records the step."""
        self.ledger.turn_to(each)
        formula = each.defines(name)
        if each.kind == "real" and not (formula and self.ledger.is_ready(formula) and not each.put_in):
            self._write_out(each)
            self._learn([name])
            return
        text = say("move.numbers_cited", MessageKind.NUMBERS_PUT_IN, source=each.mention)
        if formula is None:
            formula = solved_for(name, each.left, each.right)
            text = say("move.solve_cited", source=each.mention, name=Sym(name))
        assert formula
        each.pieces = [as_typed(each.equation, each.label)]
        self.ledger.define(name, formula, text)

    def _one_whole(self) -> bool:
        """Solves one row that has a single unknown vector or complex number. False if none has."""
        for each in self.open:
            match self._unknowns(each):
                case [name] if self._gives(each, name):
                    self.open.remove(each)
                    self._solve(each, name)
                    return True
                case [name] if each.kind == "complex" and name not in self.ledger.wholes:
                    self._refuse_real(each, name)
        return False

    def _refuse_real(self, each: CompoundEquation, name: str) -> None:
        """Raises InputError for a real symbol that is set equal to something complex."""
        formula = each.defines(name)
        if formula and in_outline(self.ledger.wholes).split(formula).pair[1] != ZERO:
            raise refuse("complex.undeclared", each.equation.where, name=name)

    def _block(self, kind: str) -> tuple[list[CompoundEquation], list[str]]:
        """The smallest set of open equations of this kind that can be solved together, and for what."""

        def fits(name: str) -> bool:
            return self._is_open_whole(name, kind) if kind == "complex" else name not in self.ledger.wholes

        unknowns = {at: self._unknowns(each) for at, each in enumerate(self.open) if each.kind == kind}
        block = smallest_block(
            {at: found for at, found in unknowns.items() if found and all(map(fits, found))}
        )
        return ([self.open[at] for at in block.equations], list(block.unknowns)) if block else ([], [])

    def _real_block(self) -> bool:
        """Takes the next block of real equations. False if there is none."""
        rows, unknowns = self._block("real")
        for each in rows:
            self.open.remove(each)
            if len(rows) == 1:
                self._solve(each, unknowns[0])
            else:
                self.ledger.turn_to(each)
                self._write_out(each)
        self._learn(unknowns)
        return bool(rows)

    def _complex_block(self) -> bool:
        """Solves the next linear block of complex equations. False if there is none."""
        rows, unknowns = self._block("complex")
        is_plain = not any(has_constructs(each.left, each.right) for each in rows)
        if is_solved := len(rows) > 1 and is_plain and solve_linear(rows, unknowns, self.ledger):
            self.open = [each for each in self.open if each not in rows]
        return is_solved

    def _elsewhere(self, each: CompoundEquation, name: str) -> list[CompoundEquation]:
        """The other open equations that speak of the symbol, of a component of it, or of its whole."""
        own = set(self.ledger.symbols_of(name))
        return [
            other
            for other in self.open
            if other is not each
            and any(own.intersection(self.ledger.symbols_of(n)) for n in names(other.left, other.right))
        ]

    def _loose_end(self) -> tuple[CompoundEquation, str] | None:
        """A row with an unknown that is in no other row, and that unknown; or None."""
        for each in reversed(self.open):
            for name in self._unknowns(each):
                is_real = each.kind == "real" and name not in self.ledger.wholes
                if (is_real or self._gives(each, name)) and not self._elsewhere(each, name):
                    return each, name
        return None

    def _substituted_end(self) -> tuple[CompoundEquation, str] | None:
        """Like `_loose_end`, after substituting the unknown into the real rows that hold it.

        From U = Z*I and abs(I) = 2 A follows abs(U/Z) = 2 A, which needs no components of I.
        """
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
                        other.take(each, name, formula)
                    return each, name
        return None
