"""Vectors in the plane whose components are exact polynomials in the user's symbols."""

from dataclasses import dataclass
from fractions import Fraction

from reportgen.maths.poly import POLY_ONE, POLY_ZERO, Poly, contracted, cos, sin


@dataclass(frozen=True)
class Vector:
    x: Poly = POLY_ZERO
    y: Poly = POLY_ZERO

    def __add__(self, other: "Vector") -> "Vector":
        return Vector(self.x + other.x, self.y + other.y)

    def __sub__(self, other: "Vector") -> "Vector":
        return Vector(self.x - other.x, self.y - other.y)

    def __mul__(self, scale: Poly | Fraction | int) -> "Vector":
        return Vector(self.x * scale, self.y * scale)

    def __bool__(self) -> bool:
        return bool(self.x or self.y)

    @property
    def is_slanted(self) -> bool:
        """Whether it lies along neither axis."""
        return bool(self.x and self.y)

    @property
    def turned(self) -> "Vector":
        """The vector turned by a quarter turn anticlockwise."""
        return Vector(-self.y, self.x)

    def dot(self, other: "Vector") -> Poly:
        return contracted(self.x * other.x + self.y * other.y)

    def cross(self, other: "Vector") -> Poly:
        """The z component of the cross product."""
        return contracted(self.x * other.y - self.y * other.x)


def unit_vector(angle: Poly) -> Vector:
    """The unit vector at this angle, anticlockwise from x."""
    return Vector(cos(angle), sin(angle))


ZERO_VECTOR, RIGHT, UP = Vector(), Vector(POLY_ONE, POLY_ZERO), Vector(POLY_ZERO, POLY_ONE)
