"""An equation that is yet to be solved, as the steps that write it out in components."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reportgen.faults import say
from reportgen.maths.algebra import add, product
from reportgen.maths.boxes import Box, Styled
from reportgen.maths.functions import has_compounds
from reportgen.maths.printers.compound_layout import determinant
from reportgen.maths.printers.layout import Layout, symbol_box
from reportgen.maths.tree import ONE, ZERO, Add, Call, Expr, Relation, Sym, call, names, walk
from reportgen.maths.tree import replace as swapped
from reportgen.model.problem import Condition, Equation
from reportgen.model.rewriting import Piece, as_typed
from reportgen.model.step import Mention, Step
from reportgen.solve.components.ledger import ComponentLedger
from reportgen.solve.components.rearrange import solved_for
from reportgen.solve.components.split import Splitter

BASIS_ROW: tuple[Box, ...] = tuple(Styled("arrow", symbol_box(axis)) for axis in "ijk")


def written_out(
    equation: Equation,
    label: str,
    sides: Sequence[Expr],
    put_in: Sequence[Mention],
    ledger: ComponentLedger,
    *,
    is_open: bool,
) -> list[Piece]:
    """The steps and the real equations into which a typed equation is split.

    `sides` are the typed ones, with the equations that were `put_in`. It `is_open` unless all its vectors and
    complex numbers are known.
    """
    if not has_compounds(*sides) and ledger.wholes.keys().isdisjoint(names(*sides)) and not put_in:
        return [equation]
    typed = as_typed(equation, label)
    apart = None if put_in else _unknowns_apart(sides[0], sides[1], ledger)
    left, right = (
        ledger.with_helpers(side, is_open=is_open)
        for side in ((apart[0], ledger.value_of(apart[1])) if apart else sides)
    )
    if not put_in and _is_plain(left, right, ledger):
        first, second = Splitter(ledger.wholes).sides(left, right)
        found = replace(equation, left=first.parts[0], right=second.parts[0])
        return [equation if found == equation else replace(found, shown=typed)]
    pieces: list[Piece] = [typed]
    if put_in:
        pieces.append(Step(say("move.substitute", these=tuple(put_in), into=Mention(label)), (tuple(sides),)))
    if apart and set(apart) != set(sides):
        pieces.append(Step(say("move.rearrange_cited", source=Mention(label)), (apart,)))
    pieces += _unit_vectors(sides, ledger)
    splitter = ledger.without_zeros()
    pieces += _cross_products(left, right, splitter, ledger)
    if turned := _by_angle(left, right, splitter, ledger):
        step = Step(say("complex.same_angle", source=Mention(label)), (turned,))
        return [*pieces, Equation(equation.where, *turned, shown=step)]
    first, second = splitter.sides(left, right)
    keys = {"real": ["vector.written_out"], "complex": ["complex.real_parts", "complex.imaginary_parts"]}
    for at, (one, other) in enumerate(zip(first.parts, second.parts, strict=True)):
        key = keys[first.kind][at] if first.kind in keys else "vector.along"
        if one != other:
            step = Step(say(key, source=Mention(label), axis=Sym("xyz"[at])), ((one, other),))
            pieces.append(Equation(equation.where, one, other, shown=step))
    return pieces


def _unknowns_apart(left: Expr, right: Expr, ledger: ComponentLedger) -> tuple[Expr, Expr] | None:
    """The sides rearranged as R + jX = U/I for U = (R + jX)*I, or None if they cannot be."""
    unknowns, place = set(ledger.unknowns(left, right)), Sym("#")
    holders = [node for node in walk(left, right) if unknowns and unknowns <= set(names(node))]
    for node in reversed([node for node in holders if ledger.kind(node) == "complex"]):
        sides = [swapped(side, {node: place}) for side in (left, right)]
        formula = solved_for(place.name, *sides)
        if formula and not ledger.unknowns(formula) and isinstance(node, Add):
            return node, formula
    return None


def _by_angle(
    left: Expr, right: Expr, splitter: Splitter, ledger: ComponentLedger
) -> tuple[Expr, Expr] | None:
    """The sides b cos φ = a sin φ for arg(a + jb) = φ, or None. A condition rules out φ + 180°."""
    for side, angle in ((left, right), (right, left)):
        if isinstance(side, Call) and side.name == "arg" and not ledger.unknowns(angle):
            a, b = splitter.split(side.arguments[0]).pair
            cos, sin = splitter.split(call("polar", ONE, angle)).pair
            forward = Relation((add([product([a, cos]), product([b, sin])]), ZERO), (">",))
            complaint = say("complex.opposite", part=side.arguments[0])
            ledger.conditions.append(Condition(ledger.where, forward, complaint))
            return product([b, cos]), product([a, sin])
    return None


def _is_plain(left: Expr, right: Expr, ledger: ComponentLedger) -> bool:
    """Whether it is a real equation as it stands, so that nothing needs to be written out."""
    parts: dict[Expr, Expr] = {
        call(function, Sym(name)): ZERO
        for name in names(left, right)
        if name in ledger.wholes and not ledger.wholes[name].is_polar
        for function in ("real", "imag")
    }
    rest = [swapped(side, parts) for side in (left, right)]
    return not any(ledger.kind(node) != "real" for node in walk(*rest))


def _unit_vectors(sides: Sequence[Expr], ledger: ComponentLedger) -> Iterator[Step]:
    units = [node for node in dict.fromkeys(walk(*sides)) if isinstance(node, Call) and node.name == "unit"]
    if chains := tuple((ledger.helpers[node], node) for node in units if node in ledger.helpers):
        yield Step(say("vector.naming_many" if len(chains) > 1 else "vector.naming"), chains)


def _inner_first(expr: Expr) -> Iterator[Expr]:
    for child in expr.children:
        yield from _inner_first(child)
    yield expr


def _cross_products(left: Expr, right: Expr, splitter: Splitter, ledger: ComponentLedger) -> Iterator[Step]:
    """A step for each cross product, as a determinant and in components, the inner ones first."""
    layout = Layout(ledger.layout.style, faces=ledger.faces)
    for node in dict.fromkeys([*_inner_first(left), *_inner_first(right)]):
        if isinstance(node, Call) and node.name == "cross":
            rows = [tuple(map(layout.box, splitter.split(factor).parts)) for factor in node.arguments]
            parts = splitter.split(node).parts
            grid = determinant([BASIS_ROW, *rows] if len(parts) > 1 else rows)
            yield Step(
                say("vector.work_cross"), ((node, grid, call("vector", *parts) if parts[1:] else parts[0]),)
            )
