"""A gearbox: one train, whose brakes and clutches are the `Fixed` and `Lock` rows of a problem's parts."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from reportgen.describe.gears.kinematics import TrainKinematics
from reportgen.describe.gears.mechanism import FRAME, Coaxial, Lock, Mechanism, TrainRow, mechanism_of
from reportgen.describe.gears.motions import shown
from reportgen.describe.kit.sections import Sections
from reportgen.faults import Message, say
from reportgen.model.problem import Part, Particulars
from reportgen.wording.lookup import Wording

Pair = frozenset[str]  # the two bodies that a brake or a clutch joins


class _Words(NamedTuple):
    """The wording keys of one kind of element."""

    letter: str
    name: str
    effect: str


_WORDS = {
    "brake": _Words("shift.brake_letter", "shift.brake", "shift.brake_does"),
    "clutch": _Words("shift.clutch_letter", "shift.clutch", "shift.clutch_does"),
}


@dataclass(frozen=True)
class Shifts:
    """A gearbox's brakes and clutches: `elements` has those of all parts, `engaged` this part's."""

    elements: tuple[Lock, ...] = ()
    engaged: tuple[Lock, ...] = ()

    def released(self, mechanism: Mechanism) -> Mechanism:
        """The mechanism with no element engaged. A clutch still puts its bodies on one axis."""
        clutches = (Coaxial(row.where, *row.bodies) for row in self.elements if FRAME not in row.bodies)
        locks = tuple(row for row in mechanism.locks if row not in self.engaged)
        released = replace(mechanism, locks=locks, coaxial=(*mechanism.coaxial, *clutches))
        # Willis' method leaves the planets out, so each gear has the fewest equations to solve.
        has_planets = any(mesh.carrier != FRAME for mesh in mechanism.meshes)
        return replace(
            released, method=mechanism.method or ("willis" if has_planets and self.elements else None)
        )

    def in_gear(self, mechanism: Mechanism) -> Mechanism:
        return replace(self.released(mechanism), locks=mechanism.locks)

    def as_drawn(self, mechanism: Mechanism) -> Mechanism:
        """The mechanism with all brakes and clutches, whatever the part."""
        return replace(mechanism, locks=(*self.released(mechanism).locks, *self.elements))

    def names(self, words: Wording) -> dict[Pair, str]:
        """B1, B2… for the brakes, and C1, C2… for the clutches."""
        names: dict[Pair, str] = {}
        for kind in ("brake", "clutch"):
            rows = [row for row in self.elements if _kind(row) == kind]
            letter = words[_WORDS[kind].letter]
            names |= {frozenset(row.bodies): f"{letter}{number}" for number, row in enumerate(rows, 1)}
        return names


def shifts_of(mechanism: Mechanism, part: Part | None) -> Shifts:
    """The brakes and clutches of a problem in parts. None unless all parts have the same meshes."""
    if not part:
        return Shifts()
    whole = mechanism_of([row for row in part.all_descriptions if isinstance(row, TrainRow)])
    if not all(part.is_common(row.where) for row in whole.meshes):
        return Shifts()
    elements: dict[Pair, Lock] = {}
    for row in whole.locks:
        if not part.is_common(row.where):
            elements.setdefault(frozenset(row.bodies), row)
    engaged = tuple(row for row in mechanism.locks if not part.is_common(row.where))
    return Shifts(tuple(elements.values()), engaged)


def _kind(link: Lock) -> str:
    return "brake" if FRAME in link.bodies else "clutch"


def _turning(link: Lock) -> list[str]:
    return [body for body in link.bodies if body != FRAME]


def legend(shifts: Shifts, names: Mapping[Pair, str]) -> Iterator[Message]:
    """What each brake holds, and what each clutch joins."""
    for row in sorted(shifts.elements, key=_kind):
        bodies = tuple(map(shown, _turning(row)))
        yield say(_WORDS[_kind(row)].effect, name=names[frozenset(row.bodies)], bodies=bodies)


def particulars(shifts: Shifts, sections: Sections) -> Particulars | None:
    """The text that says which clutches and brakes are engaged, or None if the train has none."""
    if not shifts.elements:
        return None
    engaged = {frozenset(row.bodies) for row in shifts.engaged}
    names = [name for pair, name in shifts.names(sections.words).items() if pair in engaged]
    sentence = say("shift.are_engaged", names=tuple(names)) if names else say("shift.none_engaged")
    return Particulars(
        sections.prose(sentence), sections.prose(say("shift.engaged")), (", ".join(names) or "–",)
    )


def write_engaged(shifts: Shifts, kinematics: TrainKinematics, sections: Sections) -> None:
    """An equation for each brake and clutch of this part, where the train's own leave their bodies free."""
    names = shifts.names(sections.words)
    for row in shifts.engaged:
        bodies = [*_turning(row), FRAME][:2]
        label = say(_WORDS[_kind(row)].name, name=names[frozenset(row.bodies)])
        sections.equation(row.where, kinematics.speed(bodies[0]), kinematics.speed(bodies[1]), label)
