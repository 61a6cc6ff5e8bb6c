"""Reads a problem with `Part` rows: each part as a whole problem, of the common rows and its own."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from string import ascii_lowercase

from reportgen.faults import Findings
from reportgen.maths.symbols import canonical
from reportgen.model.problem import Given, Part, TypedProblem
from reportgen.model.text import bare_label
from reportgen.read import limits
from reportgen.read.cells.prose import read_prose
from reportgen.read.grid import Row
from reportgen.read.keywords import folded

Rows = Sequence[tuple[str, Row]]
Read = Callable[[Rows, Findings], TypedProblem]

_DECLARING = ("Given", "Find")


def read_with_parts(rows: Rows, read: Read, findings: Findings) -> TypedProblem:
    """The problem with its parts. `read` makes a problem of any rows."""
    starts = [at for at, (name, _) in enumerate(rows) if name == "Part"]
    if not starts or len(rows) > limits.PROBLEM_ROWS:
        return read(rows, findings)
    if len(starts) > limits.PARTS:
        findings.error(rows[starts[limits.PARTS]][1].where, "limit.parts", limit=limits.PARTS)
        return read((), findings)
    # A pasted picture can be taken only once, so the common figures are read here alone.
    whole = read([entry for entry in rows[: starts[0]] if entry[0] in ("Text", "Figure")], findings)
    common = [entry for entry in rows[: starts[0]] if entry[0] != "Figure"]
    parts = []
    for head, start, end in zip(_heads(rows, starts, findings), starts, [*starts[1:], None], strict=True):
        part = read(_joined(common, rows[start + 1 : end]), Findings())
        findings.errors += part.errors
        findings.warnings += part.warnings
        givens = tuple(_as_own(given, head, common) for given in part.givens)
        figures = (*whole.figures, *part.figures)
        parts.append(replace(part, part=head, givens=givens, figures=figures, errors=(), warnings=()))
    errors, warnings = (
        tuple(fault for at, fault in enumerate(faults) if fault not in faults[:at])
        for faults in (sorted(findings.errors, key=lambda fault: fault.where), findings.warnings)
    )
    return replace(whole, parts=_with_all_descriptions(parts), errors=errors, warnings=warnings)


def _heads(rows: Rows, starts: Sequence[int], findings: Findings) -> list[Part]:
    """The label and the question of each `Part` row. A part without a label gets its letter."""
    heads: list[Part] = []
    for letter, start in zip(ascii_lowercase, starts, strict=False):
        row = rows[start][1]
        head = Part(row["B"].where, letter, (), common_until=rows[starts[0]][1].where)
        with findings.at(row["B"].where):
            head = replace(head, label=" ".join(row["B"].label().split()) or letter)
        with findings.at(row["C"].where):
            head = replace(head, question=read_prose(row["C"].words()))
        if len(head.label) > limits.PART_LABEL:
            findings.error(head.where, "part.long_label", limit=limits.PART_LABEL)
        elif twin := next((old for old in heads if _is_alike(old, head)), None):
            findings.error(head.where, "part.same_label", label=head.label, first=str(twin.where))
        heads.append(head)
    return heads


def _is_alike(one: Part, other: Part) -> bool:
    return folded(bare_label(one.label)) == folded(bare_label(other.label))


def _declared(name: str, row: Row) -> str | None:
    text = row["B"].content
    return canonical(text.rstrip("=: \xa0")) if name in _DECLARING and isinstance(text, str) else None


def _joined(common: Rows, own: Rows) -> Rows:
    """The common rows and the part's own, which replace those about the same symbol."""
    joined, rest = [], list(own)
    for entry in common:
        symbol = _declared(*entry)
        rival = next((other for other in rest if symbol and _declared(*other) == symbol), None)
        if rival:
            rest.remove(rival)
        joined.append(rival or entry)
    return [*joined, *rest]


def _as_own(given: Given, head: Part, common: Rows) -> Given:
    """The given with its part's label, and with the description of the common one that it replaces."""
    if head.is_common(given.where):
        return given
    given = replace(given, part=head.label)
    replaced = [row for name, row in common if _declared(name, row) == given.symbol]
    if replaced and not given.description:
        with Findings().at(given.where):
            return replace(given, description=read_prose(replaced[0]["E"].words()))
    return given


def _with_all_descriptions(parts: Sequence[TypedProblem]) -> tuple[TypedProblem, ...]:
    """The parts, each told what all describe, so that one figure can be drawn for them all."""
    rows = tuple({row.where: row for part in parts for row in part.descriptions}.values())
    named = [row.symbol for part in parts for row in part.declarations]
    named += [name for part in parts for row in part.equations for name in row.symbols]
    symbols = tuple(dict.fromkeys(named))
    return tuple(
        replace(each, part=replace(each.part, all_descriptions=rows, all_symbols=symbols))
        for each in parts
        if each.part
    )
