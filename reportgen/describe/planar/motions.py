"""The symbols of velocities and accelerations, and the terms that these are sums of."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.forces import AGAINST, AXES
from reportgen.describe.planar.geometry import Geometry
from reportgen.describe.planar.naming import Meaning, Naming, spelled
from reportgen.describe.planar.polynomial import Vector, angles_in, unit_vector
from reportgen.describe.planar.resultants import size_of
from reportgen.describe.planar.statements import Section, Statement
from reportgen.describe.planar.structure import Structure, shown
from reportgen.describe.planar.sums import written
from reportgen.faults import Message, Where, say
from reportgen.maths.algebra import product
from reportgen.maths.tree import PI, TWO, ZERO, Expr, Mul, Pow, Sym, call

Order = Literal["velocity", "acceleration"]


@dataclass(frozen=True)
class Link:
    """A member or a bar."""

    where: Where
    name: str
    title: Message
    points: tuple[str, ...]
    spellings: tuple[str, ...]  # in subscripts; the first is the one that we write
    turns: bool
    is_bar: bool = False


@dataclass(frozen=True)
class Part:
    """A term of a velocity or an acceleration: its size times its vector, which may be an arm."""

    size: Expr
    vector: Vector
    kind: Literal["own", "tangential", "normal", "rolling", "sliding", "coriolis"] = "own"
    start: str = ""  # the ends of the arm
    end: str = ""


Motion = tuple[Part, ...]


def projected(motion: Sequence[Part], way: Vector, geometry: Geometry) -> Expr:
    return written(((part.size, part.vector.dot(way)) for part in motion), geometry)


def links_of(structure: Structure, naming: Naming) -> dict[str, Link]:
    links = []
    for member in structure.members.values():
        wheels = [wheel.name for wheel in structure.wheels.values() if wheel.body == member.name]
        spellings = tuple(dict.fromkeys([member.name, *wheels])) if member.kind != "joint" else ()
        points = tuple(dict.fromkeys([member.centre, *member.points]))
        links.append(Link(member.where, member.name, member.title, points, spellings, member.kind == "rigid"))
    for bar in structure.all(typed.Bar):
        ways = [bar.start + bar.end, bar.end + bar.start]
        ways.sort(key=lambda way: not any(naming.is_mentioned(stem, way) for stem in ("omega", "n", "alpha")))
        title, ends = say("planar.the_bar", name=shown(bar.start, bar.end)), (bar.start, bar.end)
        links.append(
            Link(bar.where, f"bar {bar.start} {bar.end}", title, ends, tuple(ways), True, is_bar=True)
        )
    return {link.name: link for link in links}


def is_spoken_of(order: Order, structure: Structure, naming: Naming) -> bool:
    linear, angular = ("v", ("omega", "n")) if order == "velocity" else ("a", ("alpha",))
    of_points = [point + ending for point in structure.points for ending in ("", "x", "y", "s")]
    of_links = [spelling for link in links_of(structure, naming).values() for spelling in link.spellings]
    return naming.is_mentioned(linear, *of_points) or any(naming.is_mentioned(s, *of_links) for s in angular)


class Rates:
    """Names the velocities, or the accelerations."""

    def __init__(self, topic: Order, geometry: Geometry) -> None:
        self.topic, self.geometry, self.naming = topic, geometry, geometry.naming
        is_first = topic == "velocity"
        self.linear, self.angular = ("v", "omega") if is_first else ("a", "alpha")
        self.per = "/s" if is_first else "/s^2"
        self.longest = 1 if is_first else 3  # terms; a longer sum gets symbols of its own

    def _of_point(self, point: str, ending: str, if_negative: str = "") -> Sym:
        text = say(f"planar.{self.topic}_{ending or 'size'}", point=shown(point))
        meaning = Meaning(self.topic, f"m{self.per}", text, if_negative)
        return Sym(self.naming.new(self.linear, point + ending, meaning))

    def component(self, point: str, axis: str) -> Sym:
        return self._of_point(point, axis, AGAINST[axis])

    def components(self, point: str) -> tuple[Part, ...]:
        return tuple(Part(self.component(point, axis), way) for axis, way in AXES.items())

    def sliding(self, point: str) -> Sym:
        return self._of_point(point, "s", "planar.backwards")

    def along(self, point: str, surface: Vector) -> tuple[tuple[Part, ...], Expr]:
        """The motion of a point on a fixed line, and that of its sliding."""
        for axis, way in AXES.items():
            if not way.cross(surface) and not self.naming.is_mentioned(self.linear, f"{point}s"):
                size = self.component(point, axis)
                return (Part(size, way),), written([(size, way.dot(surface))], self.geometry)
        size = self.sliding(point)
        return (Part(size, surface),), size

    def turning(self, link: Link, spelling: str = "") -> Sym:
        text = say(f"planar.{self.topic}_turning", body=link.title)
        meaning = Meaning(self.topic, f"rad{self.per}", text, "planar.clockwise")
        return Sym(self.naming.new(self.angular, spelling or link.spellings[0], meaning))

    def is_driven(self, link: Link) -> bool:
        names = {spelled(stem, spelling) for stem in ("omega", "n", "alpha") for spelling in link.spellings}
        return bool(names & self.naming.givens)

    def named_terms(self, parts: Sequence[Part]) -> Iterator[Message]:
        for part in dict.fromkeys(parts):
            if part.kind == "coriolis":
                yield say("planar.coriolis_term", term=part.size)
            elif part.kind == "normal":
                term = product([part.size, self._arm(part)])
                yield say("planar.normal_term", term=term, start=shown(part.end), end=shown(part.start))
            elif part.kind == "rolling":
                yield say("planar.rolling_term", point=shown(part.start), centre=shown(part.end))

    def _arm(self, part: Part) -> Expr:
        """Its length where that is at hand, and else a name for it that the sentence explains."""
        return self._plain_length(part.vector) or Sym(spelled("r", part.start + part.end))

    def _plain_length(self, vector: Vector) -> Expr | None:
        for angle in self.geometry.usual_angles(vector):
            way = unit_vector(angle)
            if not way.cross(vector) and not angles_in(along := way.dot(vector)):
                return (along * (-1 if self.geometry.number(along) < 0 else 1)).expr
        return None

    def definitions(
        self,
        links: Mapping[str, Link],
        turning: Mapping[str, Expr],
        points: Mapping[str, Sequence[Part]],
        sliding: Mapping[typed.Support, Expr],
        opening: Section,
    ) -> Iterator[Statement]:
        """The symbols that the problem speaks of, where the conditions have them in another form."""
        section, places = Section(self.topic, under=opening), self.geometry.structure.all(typed.Point)

        def is_due(stem: str, subscript: str) -> bool:
            return self.naming.is_mentioned(stem, subscript) and not self.naming.is_taken(stem, subscript)

        def defined(where: Where, name: Sym, formula: Expr, home: Section = section) -> Statement:
            return Statement(where, home, name, formula, self.naming.meanings[name.name].text, is_law=True)

        for link in links.values():
            guides = [row.on for row in sliding if row.holds_rotation and row.point in link.points]
            rate = turning[link.name] if link.turns or not guides else turning[guides[0]]
            for spelling in link.spellings:
                if is_due(self.angular, spelling):
                    yield defined(link.where, self.turning(link, spelling), rate)
                if self.topic == "velocity" and is_due("n", spelling):
                    meaning = Meaning(
                        "velocity", "1/s", say("planar.revolutions", body=link.title), "planar.clockwise"
                    )
                    speed = Sym(self.naming.new("n", spelling, meaning))
                    label = say("planar.velocity_turning", body=link.title)
                    yield Statement(link.where, opening, rate, Mul((TWO, PI, speed)), label, is_law=True)
        for row, rate in sliding.items():
            if is_due(self.linear, f"{row.point}s"):
                yield defined(row.where, self.sliding(row.point), rate)
        for place in (place for place in places if place.name in points):
            point, parts = place.name, points[place.name]
            sums = {axis: projected(parts, way, self.geometry) for axis, way in AXES.items()}
            whole = self._plain_size(parts) if is_due(self.linear, point) else ZERO
            sizes = []
            for axis, formula in sums.items():
                is_needed = whole is None and formula != ZERO and not isinstance(formula, Sym)
                if is_due(self.linear, point + axis) or (
                    is_needed and not self.naming.is_taken(self.linear, point + axis)
                ):
                    yield defined(place.where, name := self.component(point, axis), formula)
                    formula = ZERO if formula == ZERO else name
                sizes += [] if formula == ZERO else [formula]
            if is_due(self.linear, point):
                yield defined(place.where, self._of_point(point, ""), whole or size_of(sizes))

    def _plain_size(self, parts: Sequence[Part]) -> Expr | None:
        """|ω|·r, for a motion with one term."""
        merged: dict[Expr, Vector] = {}
        for part in parts:
            merged[part.size] = merged.get(part.size, Vector()) + part.vector
        left = [(size, vector) for size, vector in merged.items() if vector]
        if len(left) == 1 and (length := self._plain_length(left[0][1])):
            size = left[0][0]
            return product([size if isinstance(size, Pow) else call("abs", size), length])
        return None
