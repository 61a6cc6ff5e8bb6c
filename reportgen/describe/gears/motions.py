"""The symbols of a train: `omega_31`, `n_planet_arm`, `p_24`, `M_sun`."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from reportgen.describe.gears.mechanism import FRAME
from reportgen.maths.boxes import Box, Glyphs
from reportgen.maths.symbols import canonical
from reportgen.maths.tree import Sym

SPEEDS = ("omega", "n")
RATES = (*SPEEDS, "alpha", "phi")
RATIOS = ("p", "i")
_ONE_CHARACTER = re.compile(r"[^\W_]'*")


@dataclass(frozen=True)
class Motion:
    """A speed, acceleration or angle of `body` against `base`; a ratio from `body` to `base`; or a torque."""

    kind: str
    body: str
    base: str = FRAME


class TrainNaming:
    """Reads the user's symbols, and names the others in the same manner."""

    def __init__(self, bodies: Iterable[str], mentioned: Iterable[str]) -> None:
        self.bodies = {self._subscript(body): body for body in (FRAME, *bodies)} | {"frame": FRAME}
        self.is_numbered = all(re.fullmatch(r"\d'*", body) for body in self.bodies.values())
        self.taken = set(mentioned := list(mentioned))
        self.mentioned = {name: motion for name in mentioned if (motion := self.read(name))}
        self.names = {motion: name for name, motion in reversed(self.mentioned.items())}

    @staticmethod
    def _subscript(body: str) -> str:
        return (canonical(f"x_{body}") or "").removeprefix("x_")

    def read(self, name: str) -> Motion | None:
        """The motion that the symbol names, or None."""
        kind, _, subscript = name.partition("_")
        if kind in (*RATES, "M") and subscript in self.bodies:
            return Motion(kind, self.bodies[subscript])
        pair = subscript.split("_") if "_" in subscript else _ONE_CHARACTER.findall(subscript)
        if kind in (*RATES, *RATIOS) and len(pair) == 2 and all(part in self.bodies for part in pair):
            return Motion(kind, self.bodies[pair[0]], self.bodies[pair[1]])
        return None

    def symbol(self, motion: Motion) -> Sym:
        """The user's symbol for the motion, or a new one in the same manner."""
        if motion not in self.names:
            body, base = self._subscript(motion.body), self._subscript(motion.base)
            forms = [body + base, f"{body}_{base}"]
            if motion.base == FRAME and not self.is_numbered:
                forms.insert(0, body)
            self.names[motion] = next(
                name for form in forms if self.read(name := f"{motion.kind}_{form}") == motion
            )
        return Sym(self.names[motion])

    def pair(self, body: str, base: str) -> str:
        """How a motion is written in the text and under a vector: 34, or planet,arm."""
        if self.is_numbered:
            return (body + base).replace("'", "′")
        return (body if base == FRAME else f"{body},{base}").replace("'", "′")

    def fresh(self, name: str) -> Sym:
        """A symbol that the user has not used."""
        name = canonical(name) or name
        while name in self.taken:
            name += "'"
        self.taken.add(name)
        return Sym(name)


def shown(body: str) -> str | Box:
    """A body's name as a sentence prints it: a word in italics, so that it reads as a name."""
    name = body.replace("'", "′")
    return name if name[0].isdigit() else Glyphs("variable", name)
