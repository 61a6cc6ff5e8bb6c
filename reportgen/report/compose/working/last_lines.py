"""The line that ends in a result: which earlier results go into it, and the words for that."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from reportgen.faults import Message, say
from reportgen.maths.calculus import has_numerical
from reportgen.maths.tree import Expr, Sym, names
from reportgen.model.derivation import Cite, Line, stages_for
from reportgen.report.compose.working.route import Route

_MOST_CITED = 4


class LastLines:
    """Words the last line of each stage.

    `result_keys` has the line of each result so far. Its owner keeps adding to it.
    """

    def __init__(self, route: Route, result_keys: Mapping[str, int]) -> None:
        self.route, self.solution, self.result_keys = route, route.solution, result_keys

    def worded(self, name: str, line: Line) -> Line:
        """The line with the earlier results that go into it, and with its final formula."""
        formula, in_letters = line.sides[-1], name in self.solution.letters
        if has_numerical(formula) and line.is_restated and line.source:
            return replace(line, moves=(say("calculus.evaluate", source=line.source),), source=())
        if name in self.route.general:
            return self._general(name, line)
        reduced = self.solution.reduced.get(name, formula)
        if reduced != formula:
            return self._reduced(line, reduced, in_letters)
        earlier = () if in_letters else self._cites(names(formula))
        takes_numbers = bool(names(formula)) and not in_letters
        if line.is_restated and line.source and (earlier or not takes_numbers):
            return _from_source(line, earlier)
        return line

    def _general(self, name: str, line: Line) -> Line:
        """The line continued to the formula in the givens."""
        general, earlier = self.route.general[name], self._cites(self.route.put_into_general(name))
        if not earlier:
            return replace(line, sides=(*line.sides[:-1], general))
        these = earlier if len(earlier) <= _MOST_CITED else say("move.earlier_results")
        if line.is_restated and line.source:
            line = _from_source(line, these)
        else:
            line = replace(line, moves=(*line.moves, say("move.put_in", these=these)))
        return replace(line, sides=(line.sides[0], line.sides[-1], general))

    def _reduced(self, line: Line, reduced: Expr, in_letters: bool) -> Line:
        """The line continued to `reduced`, with results in letters put in and cancelled."""
        solution, used, left = self.solution, names(line.sides[-1]), names(reduced)
        behind = stages_for(solution.derivation.stages, used)
        replaced = [name for stage in behind for name in stage.symbols if name not in left]
        earlier = self._cites(name for name in replaced if in_letters or name in solution.letters)
        inputs = {*used, *(name for stage in behind for name in stage.inputs())}
        gone = tuple(Sym(name) for name in solution.derivation.free if name in inputs and name not in left)
        if line.is_restated and line.source:
            line = _from_source(line, earlier)
        elif earlier:
            line = replace(line, moves=(*line.moves, say("move.put_in", these=earlier)))
        moves = (*line.moves, say("move.cancel", names=gone)) if gone else line.moves
        return replace(line, moves=moves, sides=(*line.sides[:2], reduced), is_simplified=not gone)

    def _cites(self, symbols: Iterable[str]) -> tuple[Cite, ...]:
        return tuple(Cite(self.result_keys[name]) for name in symbols if name in self.result_keys)


def _from_source(line: Line, earlier: tuple[Cite, ...] | Message) -> Line:
    """The restated line, worded as a substitution of the earlier results or as a plain citation."""
    move = (
        say("move.substitute", these=earlier, into=line.source)
        if earlier
        else say("move.from", source=line.source)
    )
    return replace(line, moves=(move,), source=())
