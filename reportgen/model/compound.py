"""Vectors and complex numbers. The page prints them whole, and all else sees their components."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from reportgen.faults import Message, Where
from reportgen.maths.boxes import Box
from reportgen.maths.symbols import GREEK
from reportgen.maths.tree import Expr, Sym, names
from reportgen.model.step import Step

J = Sym("j")
# Rounding the whole spoils a small component, so its tolerance is at least that of this share of the whole.
SMALL_COMPONENT = 0.1
# `basis` is a vector that was typed as 3i + 4j, and so does not say whether it has a third component.
Form = Literal["vector", "basis", "complex", "polar"]
# The wording keys of the refusal of each kind where a real number is needed.
NOT_A_NUMBER = {"vector": "vector.not_a_number", "complex": "complex.not_a_number"}
_ENDINGS = {"complex": ("re", "im"), "polar": ("abs", "arg")}


def component_names(name: str, form: Form, length: int = 3) -> tuple[str, ...]:
    """The names of the components: F_x of F, F_1x of F_1, and Z_re of Z."""
    bare = name.rstrip("'′")
    primes, subscript = name[len(bare) :], bare.partition("_")[2].rpartition("_")[2]
    if form in _ENDINGS:
        return tuple(f"{bare}_{ending}{primes}" for ending in _ENDINGS[form])
    runs_on = subscript and subscript not in (*GREEK, "dot", "ddot", "inf")
    return tuple(f"{bare}{'' if runs_on else '_'}{axis}{primes}" for axis in "xyz"[:length])


@dataclass(frozen=True)
class CompoundValue:
    """The typed value that a given is a component of."""

    symbol: str
    form: Form
    is_fixed: bool  # the component is the same for every student


@dataclass(frozen=True)
class ComplexRow:
    where: Where
    symbols: tuple[str, ...]


@dataclass(frozen=True)
class Compound:
    """A symbol that stands for a vector or a complex number."""

    is_complex: bool
    parts: tuple[Expr, ...]  # x, y and z, or the real and the imaginary part
    is_polar: bool = False  # its symbols are a magnitude and an angle
    typed: Expr | None = None  # the value of a given that is more than its components

    @property
    def symbols(self) -> list[str]:
        return names(*self.parts)


@dataclass(frozen=True)
class Calculated:
    """A vector or complex `symbol = formula`, which the page works out in place of its components."""

    symbol: str
    formula: Expr
    text: Message
    results: tuple[str, ...]  # the real symbols that it gives
    helpers: tuple[str, ...] = ()  # those that it needs on the way, which the page does not name
    is_named: bool = True  # false if the symbol prints as the formula
    lead: tuple[Step, ...] = ()
    matrix: tuple[tuple[Expr, ...], ...] = ()  # whose determinant the formula is


@dataclass(frozen=True)
class TypedEquation:
    label: str
    left: Expr
    right: Expr
    is_simultaneous: bool  # so it can check the result


@dataclass(frozen=True)
class Compounds:
    """What is left of a problem's vectors and complex numbers once its rows are in components."""

    wholes: Mapping[str, Compound] = field(default_factory=dict)
    faces: Mapping[str, Box] = field(default_factory=dict)
    calculated: tuple[Calculated, ...] = ()  # each after those that it rests on
    typed: tuple[TypedEquation, ...] = ()
    zeros: tuple[str, ...] = ()  # components that the equations leave out, since they are zero

    def symbols_of(self, symbols: Iterable[str]) -> list[str]:
        """The real symbols behind these."""
        found = (self.wholes[name].symbols if name in self.wholes else [name] for name in symbols)
        return list(dict.fromkeys(name for group in found for name in group))

    def whole_of(self, component: str, among: Iterable[str]) -> str | None:
        """The vector or complex number that it belongs to, if all its components are `among` these."""
        present = set(among)
        for name, whole in self.wholes.items():
            if component in whole.symbols and present.issuperset(whole.symbols):
                return name
        return None
