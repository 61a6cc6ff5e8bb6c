"""Degrees of freedom: whether the train can move, and whether its inputs fix what is asked."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from random import Random

from reportgen.describe.gears.mechanism import FRAME, Mesh
from reportgen.describe.gears.motions import Motion
from reportgen.describe.gears.topology import Topology
from reportgen.maths.numerics.elimination import RowSpace

Form = dict[str, Fraction]  # a linear combination of the bodies' speeds


def combined(*parts: tuple[Fraction | int, Mapping[str, Fraction | int]]) -> Form:
    total: Form = {}
    for factor, form in parts:
        for body, coefficient in form.items():
            total[body] = total.get(body, Fraction(0)) + factor * coefficient
    return {body: coefficient for body, coefficient in total.items() if coefficient and body != FRAME}


def relative(body: str, base: str) -> Form:
    return combined((1, {body: 1}), (-1, {base: 1}))


def arbitrary(key: object) -> Fraction:
    """A repeatable size in no special proportion to others, so that only the structure counts."""
    return Fraction(Random(repr(key)).randrange(10**5, 10**6))


class Constraints:
    """The linear combinations of speeds that are known."""

    def __init__(self, forms: Iterable[Form] = ()) -> None:
        self.forms = list(forms)
        self._span: RowSpace[str, Fraction] = RowSpace()
        self.rank = sum(self._span.add(form) for form in self.forms)

    def fixes(self, form: Form) -> bool:
        """Whether the constraints determine this combination of speeds."""
        return not self._span.reduced(form)

    def plus(self, forms: Iterable[Form]) -> "Constraints":
        return Constraints([*self.forms, *forms])

    def fixes_ratio(self, ratio: Motion) -> bool:
        """Whether the two bodies together have at most one degree of freedom."""
        forms = [relative(body, FRAME) for body in (ratio.body, ratio.base)]
        return self.plus(forms).rank - self.rank <= 1


def mesh_form(mesh: Mesh) -> Form:
    """The combination of speeds that rolling at the mesh makes zero."""
    sign = -1 if mesh.is_internal else 1
    return combined(
        (arbitrary(mesh.first.size), relative(mesh.first.body, mesh.carrier)),
        (sign * arbitrary(mesh.second.size), relative(mesh.second.body, mesh.carrier)),
    )


def constraints_of(topology: Topology) -> Constraints:
    locks = (relative(link.first, link.second) for link in topology.mechanism.locks)
    return Constraints([*map(mesh_form, topology.meshes), *locks])
