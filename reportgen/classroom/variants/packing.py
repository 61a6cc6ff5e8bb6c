"""A solved variant as bytes, so that it is solved once, whichever processes print it."""

import io
import pickle
from collections.abc import Iterator
from dataclasses import fields
from typing import Any

from reportgen.classroom.variants.members import FamilyPart, Solved
from reportgen.maths.arithmetic import mp
from reportgen.model.derivation import Explicit


class Packer:
    """Turns solutions into bytes and back, for the processes of one run.

    Every process has the problem and its derivation, so the bytes only point to their pieces. They are never
    stored, or read from a file.
    """

    def __init__(self, members: tuple[FamilyPart, ...]) -> None:
        self.pieces = [piece for member in members for piece in _pieces(member)]
        self.places = {id(piece): at for at, piece in enumerate(self.pieces)}

    def packed(self, solved: Solved) -> bytes:
        output = io.BytesIO()
        _Pickler(output, self.places).dump(solved)
        return output.getvalue()

    def unpacked(self, packed: bytes) -> Solved:
        solved: Solved = _Unpickler(io.BytesIO(packed), self.pieces).load()
        return solved


def _pieces(member: FamilyPart) -> Iterator[object]:
    """What all variants have in common, in an order that is the same in every process."""
    problem = member.task.problem
    yield member.task.quantities
    for record in (problem, problem.extras, problem.hints, *problem.givens):
        yield from _fields(record)
    for derivation in (member.derivation, *member.derivation.alternatives):
        yield from (derivation, *_fields(derivation))
        yield from (*derivation.reduced.values(), *derivation.closed.values())
        for stage in derivation.stages:
            yield from stage.roots if isinstance(stage, Explicit) else ()


def _fields(record: Any) -> list[object]:
    return [getattr(record, field.name) for field in fields(record)]


class _Pickler(pickle.Pickler):
    def __init__(self, output: io.BytesIO, places: dict[int, int]) -> None:
        super().__init__(output)
        self.places = places

    def persistent_id(self, obj: object) -> int | None:
        return self.places.get(id(obj))

    def reducer_override(self, obj: Any) -> Any:
        """The numbers of our own mpmath context have classes that pickle cannot find by name."""
        if isinstance(obj, mp.mpf):
            return _real, (obj._mpf_,)
        return (_complex, (obj._mpc_,)) if isinstance(obj, mp.mpc) else NotImplemented


class _Unpickler(pickle.Unpickler):
    def __init__(self, source: io.BytesIO, pieces: list[object]) -> None:
        super().__init__(source)
        self.pieces = pieces

    def persistent_load(self, pid: int) -> object:
        return self.pieces[pid]


def _real(bits: object) -> Any:
    return mp.make_mpf(bits)


def _complex(bits: object) -> Any:
    return mp.make_mpc(bits)
