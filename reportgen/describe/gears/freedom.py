"""Degrees of freedom: whether the train can move, and whether its inputs fix what is asked."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from random import Random

from reportgen.describe.gears.mechanism import FRAME, Mesh
from reportgen.describe.gears.motions import Motion
from reportgen.describe.gears.topology import Topology

Form = dict[str, Fraction]  # a linear combination of the bodies' speeds


def combined(*parts: tuple[Fraction | int, Mapping[str, Fraction | int]]) -> Form:
    total: Form = {}
    for factor, form in parts:
        for body, share in form.items():
            total[body] = total.get(body, Fraction(0)) + factor * share
    return {body: share for body, share in total.items() if share and body != FRAME}


def relative(body: str, base: str) -> Form:
    return combined((1, {body: 1}), (-1, {base: 1}))


def arbitrary(key: object) -> Fraction:
    """Sizes in no special proportion, so that only the train's structure counts."""
    return Fraction(Random(repr(key)).randrange(10**5, 10**6))


class Constraints:
    """Linear forms that are known, kept in echelon form."""

    def __init__(self, forms: Iterable[Form] = ()) -> None:
        self.rows: list[tuple[str, Form]] = []
        for form in forms:
            self.add(form)

    def rest(self, form: Form) -> Form:
        """What the constraints leave open of it: nothing, if they fix it."""
        for body, row in self.rows:
            if body in form:
                form = combined((1, form), (-form[body] / row[body], row))
        return form

    def add(self, form: Form) -> None:
        if rest := self.rest(form):
            self.rows.append((next(iter(rest)), rest))

    def plus(self, forms: Iterable[Form]) -> "Constraints":
        return Constraints([*(row for _, row in self.rows), *forms])

    def fixes_ratio(self, ratio: Motion) -> bool:
        """Whether both bodies can move in one way only."""
        forms = [relative(body, FRAME) for body in (ratio.body, ratio.base)]
        return len(self.plus(forms).rows) - len(self.rows) <= 1


def mesh_form(mesh: Mesh) -> Form:
    sign = -1 if mesh.is_internal else 1
    return combined(
        (arbitrary(mesh.first.size), relative(mesh.first.body, mesh.carrier)),
        (sign * arbitrary(mesh.second.size), relative(mesh.second.body, mesh.carrier)),
    )


def constraints_of(topology: Topology) -> Constraints:
    locks = (relative(link.first, link.second) for link in topology.mechanism.locks)
    return Constraints([*map(mesh_form, topology.meshes), *locks])
