"""Gives each student a variant of one problem, and no two the same while the ranges allow it."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice

from reportgen.classroom.key import Variant
from reportgen.classroom.variants.family import SEARCHED
from reportgen.classroom.variants.judge import Family, Judge, Rejection
from reportgen.classroom.variants.packing import Packer
from reportgen.classroom.variants.records import variant_of
from reportgen.classroom.variants.space import Picks, lottery

Dealt = tuple[Picks, Variant]

_FIRST_DRAWS = 8  # draws for each student that are screened together with the other students'
_OWN_DRAWS = 2000  # then the student goes through the list of all variants


class Dealer:
    def __init__(self, family: Family, seed: str) -> None:
        self.family = family
        self.seed = seed
        self.judge = Judge(family)
        self.variants: dict[Picks, Variant] = {}
        self.packer = Packer(family.members)
        self.packed: dict[Picks, bytes] = {}  # the solutions of the variants
        self.is_exhausted = False

    def variant(self, picks: Picks) -> Variant | None:
        """The variant of this draw, or None if it is not fit to be issued."""
        if picks not in self.variants and not self.judge.known.get(picks):
            solved = self.judge.solve(picks)
            if not isinstance(solved, Rejection):
                self.variants[picks] = variant_of(self.family, picks, solved)
                self.packed[picks] = self.packer.packed(solved)
        return self.variants.get(picks)

    def first_choices(self, students: Sequence[str]) -> list[Dealt]:
        """What each student gets unless someone else has it."""
        first_draws = [list(islice(self._draws(student), _FIRST_DRAWS)) for student in students]
        self.judge.prescreen({picks for first in first_draws for picks in first})
        return [
            next(self._fit(self._candidates(student, first), ()))
            for student, first in zip(students, first_draws, strict=True)
        ]

    def next_choice(self, student: str, holders: Counter[Picks], own: Picks | None = None) -> Dealt:
        """A variant that nobody holds, or else one that the fewest do. If possible it is not `own`."""
        if not self.is_exhausted and (free := next(self._fit(self._candidates(student), holders), None)):
            return free
        self.is_exhausted = True
        in_turn = self._in_turn(student)
        return next(self._fit(sorted(in_turn, key=lambda picks: (picks == own, holders[picks])), ()))

    def _fit(self, candidates: Iterable[Picks], taken: Collection[Picks]) -> Iterator[Dealt]:
        for picks in candidates:
            if picks not in taken and (variant := self.variant(picks)):
                yield picks, variant

    def _draws(self, student: str) -> Iterator[Picks]:
        return self.family.space.draws(self.seed, student, self.family.id)

    def _candidates(self, student: str, first: Sequence[Picks] = ()) -> Iterator[Picks]:
        limit = max(_FIRST_DRAWS, min(_OWN_DRAWS, self.family.space.size))
        yield from self.judge.not_rejected(islice(self._draws(student), len(first), limit), first)
        yield from self._in_turn(student)

    def _in_turn(self, student: str) -> list[Picks]:
        start = lottery(self.seed, student, self.family.id) % min(self.family.space.size, 10 * SEARCHED)
        return [picks for _, picks in sorted(self._listed, key=lambda entry: entry[0] < start)]

    @cached_property
    def _listed(self) -> list[tuple[int, Picks]]:
        """The draws that may be fit, each with its place among all, which no screening can change."""
        places = {picks: at for at, picks in enumerate(islice(self.family.space.sample(), 10 * SEARCHED))}
        return [(places[picks], picks) for picks in self.judge.not_rejected(iter(places))]


def in_order(students: Collection[str]) -> list[str]:
    """Ids in their natural order: 9 before 10."""
    return sorted(students, key=lambda text: (0, len(text), text) if text.isdecimal() else (1, 0, text))


def settle(
    dealer: Dealer, choices: dict[str, Dealt], holders: Counter[Picks], own: dict[str, Picks]
) -> dict[str, Dealt]:
    """Each student's variant: their first choice if it is free, in the order of the ids, or a redraw."""
    dealt: dict[str, Dealt] = {}
    for student in in_order(choices):
        if choices[student][0] not in holders:
            dealt[student] = choices[student]
            holders[choices[student][0]] += 1
    for student in in_order(choices.keys() - dealt.keys()):
        dealt[student] = dealer.next_choice(student, holders, own.get(student))
        holders[dealt[student][0]] += 1
    return dealt
