"""Where the page shows a value in the further units in which it goes into formulas."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from reportgen.faults import say
from reportgen.maths.tree import Expr, Sym, equality
from reportgen.maths.units.unit import Unit
from reportgen.model.document import Passage
from reportgen.report.compose.numbers_in.numbers import Numbers
from reportgen.report.compose.writer import Writer


class Conversions:
    """Places each conversion: a given's in its list, a result's on its line, others in a sentence."""

    def __init__(self, numbers: Numbers, writer: Writer) -> None:
        self.numbers, self.writer = numbers, writer
        problem = numbers.task.problem
        self.givens = {given.symbol for given in problem.givens}
        # A part does not print the lines of earlier parts, and a whole has one line for several symbols.
        self.may_join = not problem.part and not problem.compounds.wholes
        self.joining: dict[str, list[Unit]] = {}

    def passages(self, used: Iterable[tuple[str, Unit]]) -> Iterator[Passage]:
        """The passage, if one is needed, for conversions that no other line of the page shows."""
        numbers, new = self.numbers, []
        for name, unit in numbers.show_conversions(used):
            if self.may_join and name in numbers.results:
                self.joining.setdefault(name, []).append(unit)
            elif name not in self.givens:
                # A stand-in has no name that could be printed.
                named: list[Expr] = [] if name in numbers.stands_for else [Sym(name)]
                new.append(equality(*named, numbers.measure(name), numbers.measure(name, unit)))
        if new:
            yield self.writer.passage(say("step.convert", conversions=tuple(new)), quotes_values=True)

    def joined(self, passage: Passage) -> Passage:
        """The passage with the conversions of its results. Call it once the whole page is worked."""
        if not passage.maths or self.joining.keys().isdisjoint(passage.results):
            return passage
        chains = tuple(
            (*chain, *self.writer.chain([self.numbers.measure(name, u) for u in self.joining.get(name, ())]))
            for name, chain in zip(passage.results, passage.maths.chains, strict=True)
        )
        return replace(passage, maths=replace(passage.maths, chains=chains))
