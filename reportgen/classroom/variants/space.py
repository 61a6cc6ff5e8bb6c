"""The combinations of values that a problem's ranges and lists allow."""

import hashlib
import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal, InvalidOperation
from itertools import count, islice

from reportgen.maths.numbers import rounded
from reportgen.maths.printers.linear_text import calculator
from reportgen.maths.tree import Expr, Neg, Num
from reportgen.model.options import Options, Range
from reportgen.model.problem import AnyProblem, Given, TypedProblem

Picks = tuple[int, ...]  # for each ranged given, the position of its value

_PRINTED_IN_FULL = 12  # significant digits


def lottery(*parts: object) -> int:
    """A large number that depends on the parts alone. Issued class sets rely on it never changing."""
    return int.from_bytes(hashlib.sha256(json.dumps(parts).encode("ascii")).digest(), "big")


def as_printed(value: Expr, digits: int) -> Expr:
    """The value as a handout prints it: one that Excel computed, such as =1/3, is rounded."""
    if isinstance(value, Neg):
        return Neg(as_printed(value.operand, digits))
    if isinstance(value, Num) and len(Decimal(value.text).normalize().as_tuple().digits) > _PRINTED_IN_FULL:
        return Num(rounded(float(value.text), digits))
    return value


def drawn_name(given: Given) -> str:
    """The name under which a given is drawn. Two parts may each have a range for one symbol."""
    symbol = given.renames or given.symbol
    return f"{given.part}.{symbol}" if given.part else symbol


@dataclass(frozen=True)
class DrawSpace:
    symbols: tuple[str, ...]
    options: tuple[Options, ...]
    digits: int

    @classmethod
    def of(cls, problem: TypedProblem, digits: int) -> "DrawSpace":
        """The space of all combinations of the problem's ranges and lists."""
        givens = (given for part in problem.parts or [problem] for given in part.givens)
        ranged = list({drawn_name(given): given for given in givens if given.options}.values())
        options = [
            given.options
            if isinstance(given.options, Range)
            else tuple(dict.fromkeys(as_printed(option, digits) for option in given.options))
            for given in ranged
        ]
        return cls(tuple(map(drawn_name, ranged)), tuple(options), digits)

    @property
    def size(self) -> int:
        return math.prod(map(len, self.options))

    def values(self, picks: Picks) -> dict[str, Expr]:
        return {
            name: as_printed(options[at], self.digits)
            for name, options, at in zip(self.symbols, self.options, picks, strict=True)
        }

    def put(self, problem: AnyProblem, picks: Picks) -> AnyProblem:
        """The problem with the drawn values."""
        drawn = self.values(picks)
        givens = tuple(
            replace(row, value=drawn.get(drawn_name(row)) or as_printed(row.value, self.digits), options=())
            if row.value
            else row
            for row in problem.givens
        )
        if isinstance(problem, TypedProblem):
            return replace(
                problem, givens=givens, parts=tuple(self.put(part, picks) for part in problem.parts)
            )
        return replace(problem, givens=givens)

    def texts(self, picks: Picks) -> dict[str, str]:
        return {name: calculator(value, typed=True) for name, value in self.values(picks).items()}

    def find(self, texts: Mapping[str, str]) -> Picks | None:
        """The inverse of `texts`. None if the ranges no longer hold these values."""
        if set(texts) != set(self.symbols):
            return None
        found = [
            _position(texts[name], options) for name, options in zip(self.symbols, self.options, strict=True)
        ]
        picks = tuple(at for at in found if at is not None)
        return picks if len(picks) == len(found) and self.texts(picks) == texts else None

    def draws(self, *owner: str) -> Iterator[Picks]:
        """An endless run of draws, which depends on the owner's names and on nothing else."""
        for attempt in count():
            yield tuple(
                lottery(*owner, attempt, name) % len(options)
                for name, options in zip(self.symbols, self.options, strict=True)
            )

    def sample(self) -> Iterator[Picks]:
        """Every combination once, in a scrambled order whose every beginning is a fair sample."""
        # A permutation by rejection: a Feistel network over the next even power of two.
        half = max(1, ((self.size - 1).bit_length() + 1) // 2)
        mask, size = (1 << half) - 1, self.size
        for number in range(1 << 2 * half):
            left, right = number >> half, number & mask
            for turn in range(4):
                noise = hashlib.shake_128(b"%d %d" % (turn, right)).digest(half // 8 + 1)
                left, right = right, left ^ (int.from_bytes(noise, "big") & mask)
            if (index := left << half | right) < size:
                yield self._unranked(index)

    def _unranked(self, index: int) -> Picks:
        picks = []
        for options in self.options:
            index, at = divmod(index, len(options))
            picks.append(at)
        return tuple(picks)


def _position(text: str, options: Options) -> int | None:
    """The index of the option that has this text, or None."""
    if not isinstance(options, Range):
        return next((at for at, option in enumerate(options) if calculator(option, typed=True) == text), None)
    try:
        at = round((Decimal(text) - options.start) / options.step)
    except (InvalidOperation, ValueError, OverflowError):
        return None
    return at if 0 <= at < len(options) else None


def in_blocks(draws: Iterator[Picks], first: int, largest: int = 4096) -> Iterator[list[Picks]]:
    """The draws in growing blocks: most searches end in the first, and numpy is quick on the rest."""
    while block := list(islice(draws, first)):
        yield block
        first = min(4 * first, largest)
