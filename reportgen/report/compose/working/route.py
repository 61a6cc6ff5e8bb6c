"""Which stages a page works through, in what order, and which equations that takes."""

from collections.abc import Iterable, Sequence

from reportgen.maths.arithmetic import Arithmetic, Undefined
from reportgen.maths.tree import Expr, Sym, names
from reportgen.maths.units.unit import NUMBER
from reportgen.model.derivation import Cite, Explicit, Line, Numeric, Stage, stages_for
from reportgen.model.solution import Choice, Solution


def _with_matrices(pairs: Sequence[tuple[Stage, Choice]]) -> list[tuple[Stage, Choice]]:
    """The stages, with one matrix in place of those of a block that reads better so."""
    kept: list[tuple[Stage, Choice]] = []
    solved: set[str] = set()
    for stage, choice in pairs:
        if isinstance(stage, Explicit) and stage.matrix:
            kept.append((stage.matrix, Choice()))
            solved.update(stage.matrix.symbols)
        elif solved.isdisjoint(stage.symbols):
            kept.append((stage, choice))
    return kept


class Route:
    """The stages that a page works through: the answers in the order asked, each after its inputs."""

    def __init__(
        self, solution: Solution, wanted: Sequence[str], fixed: Sequence[Stage] | None = None
    ) -> None:
        """`fixed` are stages that must be worked just as they are, in this order."""
        self.solution = solution
        pairs = list(zip(solution.derivation.stages, solution.choices, strict=True))
        pairs = _with_matrices(pairs) if fixed is None else pairs
        self.all_stages = stages = [stage for stage, _ in pairs]
        self.stage_of = {name: stage for stage in stages for name in stage.symbols}
        self.choices = {stage.symbols[0]: choice for stage, choice in pairs}
        self.general: dict[str, Expr] = {}
        self.shortcuts: dict[str, Line] = {}
        if fixed is None:
            forms = solution.derivation.general
            self.general = {
                name: form
                for name, form in forms.items()
                if isinstance(self.stage_of[name], Explicit) and self._gives(name, form)
            }
            for stage in stages:
                line = stage.shortcut if isinstance(stage, Explicit) else None
                if line and self._gives(stage.symbols[0], line.sides[-1]):
                    self.shortcuts[stage.symbols[0]] = line
                    self.general.pop(stage.symbols[0], None)
        self.stages = self._in_order(wanted) if fixed is None else list(fixed)
        self.valued = self._valued(wanted, may_skip=fixed is None and not solution.task.problem.part)

    def _gives(self, name: str, formula: Expr) -> bool:
        """Whether the formula gives the symbol's value. A variant may have taken another root."""
        solution = self.solution
        if (
            name in solution.letters
            or name in solution.reduced
            or not solution.letters.isdisjoint(names(formula))
        ):
            return False
        try:
            return Arithmetic(solution.noise).agree(Sym(name), formula, solution.values)
        except Undefined:
            return False

    def lines(self, stage: Stage) -> tuple[Line, ...]:
        """The lines of a stage that has formulas, down to the root that was taken."""
        name = stage.symbols[0]
        root = self.choices[name].root
        return (
            (self.shortcuts[name],) if name in self.shortcuts else stage.lines + (root.lines if root else ())
        )

    def restated(self, stage: Stage) -> Cite | None:
        """The line that already gives the stage's unknown, if there is no more to do than put in numbers."""
        first, *more = self.lines(stage) if isinstance(stage, Explicit) else (None,)
        return first.source[0] if first and not more and first.is_restated and first.source else None

    def _inputs(self, stage: Stage) -> list[str]:
        """The symbols that the stage's formulas use, givens included; or those of its shortcut."""
        shortcut = self.shortcuts.get(stage.symbols[0])
        return names(shortcut.sides[-1]) if shortcut else stage.inputs()

    def _in_order(self, wanted: Iterable[str]) -> list[Stage]:
        """The stages that the wanted symbols need, each after those that it rests on."""
        stages = self.all_stages
        place = {name: at for at, stage in enumerate(stages) for name in stage.symbols}
        order: dict[int, None] = {}

        def visit(at: int) -> None:
            stage = stages[at]
            before = {place[name] for name in self._inputs(stage) if name in place}
            if stage.symbols[0] not in self.shortcuts:  # the first stage of a block holds the elimination
                before |= {i for i in range(at) if stages[i].equations == stage.equations and stages[i].lines}
            for other in sorted(before):
                if other < at and other not in order:
                    visit(other)
            order[at] = None

        for name in wanted:
            if name in place and place[name] not in order:
                visit(place[name])
        return [stages[at] for at in order]

    def _valued(self, wanted: Iterable[str], *, may_skip: bool) -> set[str]:
        """The unknowns that get a line. A formula that only goes into general formulas is merely cited."""
        needed = set(wanted)
        valued: set[str] = set()
        for stage in reversed(self.stages):
            name = stage.symbols[0]
            if may_skip and name not in needed and self.restated(stage):
                continue
            valued.update(stage.symbols, stage.companions if isinstance(stage, Numeric) else ())
            needed.update(names(self.general[name]) if name in self.general else self._inputs(stage))
        return valued

    def put_into_general(self, name: str) -> list[str]:
        """The unknowns whose formulas turn this one's into its general formula."""
        quantities, found = self.solution.task.quantities, [name]
        kept = {*names(self.general[name])}
        for each in found:
            if each == name or not (each in self.general or each in self.solution.reduced):
                inputs = self._inputs(self.stage_of[each])
                found += [n for n in inputs if n in self.stage_of and n not in kept and n not in found]
            # An angle further back stays a letter, and may then cancel.
            kept.update(n for n, kind in quantities.items() if kind.is_angular and kind.dimension == NUMBER)
        return found[1:]

    def equations(self) -> set[int]:
        """The typed equations that the page works with, tests, or cites against another root."""
        derivation, problem = self.solution.derivation, self.solution.task.problem
        tested = [name for at in derivation.surplus for name in problem.equations[at].symbols]
        tested += [name for row in problem.conditions if not row.message for name in row.symbols]
        stages = [*self.stages, *stages_for(derivation.stages, tested)]
        used = {*derivation.surplus, *(at for stage in stages for at in stage.equations)}
        for matrix in derivation.shown:
            used.update(matrix.equations)
        others = (other for stage in self.stages for other in self.choices[stage.symbols[0]].others)
        return used | {other.about.key for other in others if isinstance(other.about, Cite)}
