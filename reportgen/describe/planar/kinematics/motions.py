"""The symbols of velocities and accelerations, and the terms that these are sums of."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from reportgen.describe.kit.naming import Meaning, Naming, PositiveSense, subscripted
from reportgen.describe.kit.statements import Statement, StatementGroup, Topic
from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar import topics
from reportgen.describe.planar.description.structure import Structure, point_name
from reportgen.describe.planar.geometry.lines import Geometry
from reportgen.describe.planar.geometry.sums import linear_combination
from reportgen.describe.planar.geometry.vector import Vector, unit_vector
from reportgen.describe.planar.statics.forces import AXES
from reportgen.describe.planar.statics.resultants import magnitude_of
from reportgen.faults import Message, Where, say
from reportgen.maths.algebra import product
from reportgen.maths.poly import angles_in
from reportgen.maths.tree import PI, TWO, ZERO, Expr, Mul, Pow, Sym, call


@dataclass(frozen=True)
class MotionOrder:
    """What sets velocities apart from accelerations: letters, unit, and the keys of their words."""

    topic: Topic
    linear: str
    angular: str
    per_time: str
    most_terms: int  # a longer sum gets symbols of its own
    title: str
    introduction: str
    rolling: str
    sliding: str
    meanings: Mapping[str, str]  # of a point's symbol by its ending, and of a link's "turning"


VELOCITIES = MotionOrder(
    topics.VELOCITY,
    linear="v",
    angular="omega",
    per_time="/s",
    most_terms=1,
    title="planar.velocity_title",
    introduction="planar.velocity_text",
    rolling="planar.rolls_velocity",
    sliding="planar.slides_velocity",
    meanings={
        "": "planar.velocity_size",
        "x": "planar.velocity_x",
        "y": "planar.velocity_y",
        "s": "planar.velocity_s",
        "turning": "planar.velocity_turning",
    },
)
ACCELERATIONS = MotionOrder(
    topics.ACCELERATION,
    linear="a",
    angular="alpha",
    per_time="/s^2",
    most_terms=3,
    title="planar.acceleration_title",
    introduction="planar.acceleration_text",
    rolling="planar.rolls_acceleration",
    sliding="planar.slides_acceleration",
    meanings={
        "": "planar.acceleration_size",
        "x": "planar.acceleration_x",
        "y": "planar.acceleration_y",
        "s": "planar.acceleration_s",
        "turning": "planar.acceleration_turning",
    },
)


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
class MotionTerm:
    """A term of a velocity or an acceleration: its magnitude times its vector, which may be an arm."""

    magnitude: Expr
    vector: Vector
    kind: Literal["own", "tangential", "normal", "rolling", "sliding", "coriolis"] = "own"
    start: str = ""  # the ends of the arm
    end: str = ""


Motion = tuple[MotionTerm, ...]


def projected(motion: Sequence[MotionTerm], direction: Vector, geometry: Geometry) -> Expr:
    """The motion's component along a direction."""
    return linear_combination(((part.magnitude, part.vector.dot(direction)) for part in motion), geometry)


def links_of(structure: Structure, naming: Naming) -> dict[str, Link]:
    """The members and the bars as links, by name."""
    links = []
    for member in structure.members.values():
        wheels = [wheel.name for wheel in structure.wheels.values() if wheel.body == member.name]
        spellings = tuple(dict.fromkeys([member.name, *wheels])) if member.kind != "joint" else ()
        points = tuple(dict.fromkeys([member.centre, *member.points]))
        links.append(Link(member.where, member.name, member.title, points, spellings, member.kind == "rigid"))
    for bar in structure.all(typed.Bar):
        orders = [bar.start + bar.end, bar.end + bar.start]
        orders.sort(
            key=lambda order: not any(naming.is_mentioned(stem, order) for stem in ("omega", "n", "alpha"))
        )
        title, ends = say("planar.the_bar", name=point_name(bar.start, bar.end)), (bar.start, bar.end)
        links.append(
            Link(bar.where, f"bar {bar.start} {bar.end}", title, ends, tuple(orders), True, is_bar=True)
        )
    return {link.name: link for link in links}


def is_spoken_of(order: MotionOrder, structure: Structure, naming: Naming) -> bool:
    """Whether the problem has a symbol of this order for one of the points or links."""
    linear, angular = order.linear, ("omega", "n") if order == VELOCITIES else ("alpha",)
    of_points = [point + ending for point in structure.points for ending in ("", "x", "y", "s")]
    of_links = [spelling for link in links_of(structure, naming).values() for spelling in link.spellings]
    return naming.is_mentioned(linear, *of_points) or any(naming.is_mentioned(s, *of_links) for s in angular)


class MotionSymbols:
    """Names the velocities, or the accelerations."""

    def __init__(self, order: MotionOrder, geometry: Geometry) -> None:
        self.order, self.geometry, self.naming = order, geometry, geometry.naming
        self.topic, self.linear, self.angular = order.topic, order.linear, order.angular

    def _of_point(self, point: str, ending: str, sense: PositiveSense | None = None) -> Sym:
        """The symbol for a point's motion: a component, the sliding, or with no ending the magnitude."""
        text = say(self.order.meanings[ending], point=point_name(point))
        meaning = Meaning(self.topic.name, f"m{self.order.per_time}", text, sense)
        return Sym(self.naming.documented(self.linear, point + ending, meaning))

    def component(self, point: str, axis: str) -> Sym:
        return self._of_point(point, axis, topics.ALONG_AXIS[axis])

    def components(self, point: str) -> tuple[MotionTerm, ...]:
        """The point's motion as two new symbols, along x and y."""
        return tuple(MotionTerm(self.component(point, axis), direction) for axis, direction in AXES.items())

    def sliding(self, point: str) -> Sym:
        """The symbol for the point's sliding along its guide."""
        return self._of_point(point, "s", topics.ALONG_GUIDE)

    def along(self, point: str, surface: Vector) -> tuple[tuple[MotionTerm, ...], Expr]:
        """The motion of a point on a fixed line, and the formula for its sliding."""
        for axis, direction in AXES.items():
            if not direction.cross(surface) and not self.naming.is_mentioned(self.linear, f"{point}s"):
                magnitude = self.component(point, axis)
                return (MotionTerm(magnitude, direction),), linear_combination(
                    [(magnitude, direction.dot(surface))], self.geometry
                )
        magnitude = self.sliding(point)
        return (MotionTerm(magnitude, surface),), magnitude

    def turning(self, link: Link, spelling: str = "") -> Sym:
        """The symbol for the link's angular velocity or acceleration."""
        text = say(self.order.meanings["turning"], body=link.title)
        meaning = Meaning(self.topic.name, f"rad{self.order.per_time}", text, topics.ANTICLOCKWISE)
        return Sym(self.naming.documented(self.angular, spelling or link.spellings[0], meaning))

    def is_driven(self, link: Link) -> bool:
        """Whether the link's turning is prescribed."""
        names = {
            subscripted(stem, spelling) for stem in ("omega", "n", "alpha") for spelling in link.spellings
        }
        return bool(names & self.naming.prescribed)

    def named_terms(self, parts: Sequence[MotionTerm]) -> Iterator[Message]:
        """The sentences that name the normal, rolling and Coriolis terms among these."""
        for part in dict.fromkeys(parts):
            if part.kind == "coriolis":
                yield say("planar.coriolis_term", term=part.magnitude)
            elif part.kind == "normal":
                term = product([part.magnitude, self._arm(part)])
                yield say(
                    "planar.normal_term", term=term, start=point_name(part.end), end=point_name(part.start)
                )
            elif part.kind == "rolling":
                yield say("planar.rolling_term", point=point_name(part.start), centre=point_name(part.end))

    def _arm(self, part: MotionTerm) -> Expr:
        """The length of the term's arm where that is at hand, and else a name that the sentence explains."""
        return self._plain_length(part.vector) or Sym(subscripted("r", part.start + part.end))

    def _plain_length(self, vector: Vector) -> Expr | None:
        """The vector's length, if it can be written without a root or an angle."""
        for angle in self.geometry.usual_angles(vector):
            direction = unit_vector(angle)
            if not direction.cross(vector) and not angles_in(along := direction.dot(vector)):
                return (along * (-1 if self.geometry.number(along) < 0 else 1)).expr
        return None

    def definitions(
        self,
        links: Mapping[str, Link],
        turning: Mapping[str, Expr],
        points: Mapping[str, Sequence[MotionTerm]],
        sliding: Mapping[typed.Support, Expr],
        opening: StatementGroup,
    ) -> Iterator[Statement]:
        """Definitions of the symbols that the problem uses, and that the equations have in another form."""
        section = StatementGroup(self.topic, under=opening)
        for link in links.values():
            guides = [row.on for row in sliding if row.holds_rotation and row.point in link.points]
            rate = turning[link.name] if link.turns or not guides else turning[guides[0]]
            yield from self._link_definitions(link, rate, section, opening)
        for row, rate in sliding.items():
            if self._is_due(self.linear, f"{row.point}s"):
                yield self._definition(row.where, section, self.sliding(row.point), rate)
        for place in self.geometry.structure.all(typed.Point):
            if place.name in points:
                yield from self._point_definitions(place, points[place.name], section)

    def _is_due(self, stem: str, subscript: str) -> bool:
        """Whether the problem speaks of the symbol, and no equation has it yet."""
        return self.naming.is_mentioned(stem, subscript) and not self.naming.is_taken(stem, subscript)

    def _definition(self, where: Where, section: StatementGroup, name: Sym, formula: Expr) -> Statement:
        return Statement(where, section, name, formula, self.naming.meanings[name.name].text, is_law=True)

    def _link_definitions(
        self, link: Link, rate: Expr, section: StatementGroup, opening: StatementGroup
    ) -> Iterator[Statement]:
        """The link's angular rate under its other names, and its speed n in revolutions."""
        for spelling in link.spellings:
            if self._is_due(self.angular, spelling):
                yield self._definition(link.where, section, self.turning(link, spelling), rate)
            if self.order == VELOCITIES and self._is_due("n", spelling):
                text = say("planar.revolutions", body=link.title)
                speed = self.naming.documented(
                    "n", spelling, Meaning("velocity", "1/s", text, topics.ANTICLOCKWISE)
                )
                label = say("planar.velocity_turning", body=link.title)
                yield Statement(link.where, opening, rate, Mul((TWO, PI, Sym(speed))), label, is_law=True)

    def _point_definitions(
        self, place: typed.Point, parts: Sequence[MotionTerm], section: StatementGroup
    ) -> Iterator[Statement]:
        """The components of the point's motion and its magnitude, as far as they are due."""
        point, components = place.name, []
        magnitude = self._plain_magnitude(parts) if self._is_due(self.linear, point) else ZERO
        for axis, direction in AXES.items():
            formula = projected(parts, direction, self.geometry)
            is_needed = magnitude is None and formula != ZERO and not isinstance(formula, Sym)
            is_wanted = is_needed or self.naming.is_mentioned(self.linear, point + axis)
            name = formula
            if is_wanted and not self.naming.is_taken(self.linear, point + axis):
                yield self._definition(place.where, section, name := self.component(point, axis), formula)
            components += [] if formula == ZERO else [name]
        if self._is_due(self.linear, point):
            yield self._definition(
                place.where, section, self._of_point(point, ""), magnitude or magnitude_of(components)
            )

    def _plain_magnitude(self, parts: Sequence[MotionTerm]) -> Expr | None:
        """The magnitude of a motion with one term, such as |ω|·r. None for any other."""
        merged: dict[Expr, Vector] = {}
        for part in parts:
            merged[part.magnitude] = merged.get(part.magnitude, Vector()) + part.vector
        left = [(magnitude, vector) for magnitude, vector in merged.items() if vector]
        if len(left) == 1 and (length := self._plain_length(left[0][1])):
            magnitude = left[0][0]
            return product([magnitude if isinstance(magnitude, Pow) else call("abs", magnitude), length])
        return None
