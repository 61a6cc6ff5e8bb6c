"""The words for the moves that lead to a line."""

from reportgen.faults import Message, say
from reportgen.maths.tree import Expr, Sym, size
from reportgen.model.derivation import Cite, Line

_LONGEST_IN_A_SENTENCE = 9
# Other wordings of a move: one that names its equation itself, and one that leaves out a long expression.
_CITING = {"move.solve": "move.solve_cited", "move.numbers": "move.numbers_cited"}
_BRIEF = {
    "move.divide": "move.divide_long",
    "move.solve": "move.rearrange",
    "move.solve_cited": "move.rearrange_cited",
    "move.multiply": "move.multiply_long",
    "move.factor_is_zero": "move.factor_long",
}
_BRIEF_FOR_A_SYMBOL = _BRIEF | {"move.divide": "move.solve"}  # where the line reads `symbol = …`


def worded(line: Line, above: Cite | None) -> tuple[Message, ...]:
    """The line's sentences. They do not cite the line just `above`, nor spell out what is long."""
    first, *rest = line.moves
    if line.source and (citing := _CITING.get(first.key)):
        first = _brief(say(citing, source=line.source, **first.values), line)
    elif line.source and line.source != (above,):
        first = say("move.cited", source=line.source, move=_brief(first, line))
    else:
        first = _brief(first, line)
    moves = (first, *(_brief(move, line) for move in rest))
    return (*moves, say("move.simplify")) if line.is_simplified else moves


def _brief(move: Message, line: Line) -> Message:
    if all(
        size(value) <= _LONGEST_IN_A_SENTENCE for value in move.values.values() if isinstance(value, Expr)
    ):
        return move
    wordings = _BRIEF_FOR_A_SYMBOL if isinstance(line.sides[0], Sym) else _BRIEF
    return Message(wordings.get(move.key, move.key), {"name": line.sides[0], **move.values})
