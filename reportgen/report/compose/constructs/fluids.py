"""A property of a fluid: its source, the state with its numbers, and what kind of state that is."""

from reportgen.faults import say
from reportgen.maths.fluids.properties import is_fluid
from reportgen.maths.tree import Expr, Measure, Num, Sym, Tagged, walk
from reportgen.maths.units.unit import Unit
from reportgen.model.document import Passage
from reportgen.report.compose.constructs.explanation import Explanation, amount_of
from reportgen.report.compose.numbers_in.numbers import Numbers
from reportgen.report.compose.numbers_in.stand_ins import natural_unit
from reportgen.report.compose.writer import Writer

_FROM_A_ZERO = ("enthalpy", "entropy", "energy")


class FluidSteps:
    def __init__(self, numbers: Numbers, writer: Writer) -> None:
        self.numbers = numbers
        self.writer = writer
        self.states: list[object] = []

    def property(self, node: Tagged) -> Explanation:
        """The step that looks up a fluid's property. The page's first one names the source."""
        from reportgen.maths.fluids.states import phase

        numbers, (fluid, *kinds) = self.numbers, node.tags
        lead = () if self.states else (self._source(),)
        state = (fluid, frozenset(node.arguments))
        move = say("fluid.same_state")
        if state not in self.states[-1:]:
            first, second = (float(numbers.value(value)) for value in node.arguments)
            move = say("fluid.look_up", phase=phase(node, first, second))
        self.states.append(state)
        values = tuple(
            value
            if isinstance(value, Num | Measure)
            else amount_of(numbers, value, self._unit(value, kind, node))
            for value, kind in zip(node.arguments, kinds, strict=True)
        )
        working = () if values == node.arguments else (Tagged(node.name, values, node.tags),)
        return Explanation(move, natural_unit(numbers, node), working, lead)

    def _unit(self, value: Expr, kind: str, node: Tagged) -> Unit:
        if isinstance(value, Sym):
            return self.numbers.unit_of(value.name)
        return natural_unit(self.numbers, Tagged(kind, node.arguments, node.tags))

    def _source(self) -> Passage:
        """The sentence that names the source, and warns of its zero for fluids other than water."""
        from reportgen.maths.fluids.states import version

        sides = (side for row in self.numbers.task.problem.equations for side in (row.left, row.right))
        nodes = [node for node in walk(*sides) if is_fluid(node) and node.tags[0] != "Water"]
        has_zero = any(kind in _FROM_A_ZERO for node in nodes for kind in (node.name, *node.tags[1:]))
        return self.writer.passage(
            say("fluid.source_with_zero" if has_zero else "fluid.source", version=version())
        )
