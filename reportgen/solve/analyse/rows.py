"""Checks that the rows of a problem agree about their symbols."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from reportgen.faults import Findings, Where, did_you_mean
from reportgen.maths.tree import Expr, Pow, Relation, Sym, call, count, map_children, names, walk
from reportgen.model.problem import AnyProblem, Given, Paragraph, ScalarProblem
from reportgen.model.text import ValueOf


def with_eulers_number(problem: AnyProblem) -> AnyProblem:
    """The problem with `e^(f*alpha)` read as the exponential, unless `e` is a symbol in it."""
    e = Sym("e")
    exprs = [side for equation in problem.equations for side in (equation.left, equation.right)]
    exprs += [side for condition in problem.conditions for side in condition.relation.sides]
    exprs += [given.value for given in problem.givens if given.value]
    as_base = sum(
        isinstance(node, Pow) and node.base == e and bool(names(node.exponent)) for node in walk(*exprs)
    )
    if count(e, *exprs) != as_base or any(row.symbol == "e" for row in problem.declarations):
        return problem

    def convert(expr: Expr) -> Expr:
        if isinstance(expr, Pow) and expr.base == e:
            return call("exp", convert(expr.exponent))
        return map_children(expr, convert)

    return replace(
        problem,
        givens=tuple(replace(row, value=row.value and convert(row.value)) for row in problem.givens),
        equations=tuple(
            replace(row, left=convert(row.left), right=convert(row.right)) for row in problem.equations
        ),
        conditions=tuple(
            replace(row, relation=Relation(tuple(map(convert, row.relation.sides)), row.relation.signs))
            for row in problem.conditions
        ),
    )


def check_symbols(problem: ScalarProblem, findings: Findings) -> tuple[str, ...]:
    """Reports symbols that are repeated or undefined. Returns the unknowns that the text quotes."""
    _check_repeats(problem, findings)
    _check_finds(problem, findings)
    givens = dict.fromkeys(given.symbol for given in problem.givens)
    known = givens | dict.fromkeys(name for equation in problem.equations for name in equation.symbols)
    mentions = [(condition.where, name) for condition in problem.conditions for name in condition.symbols]
    quotes = _quoted_symbols(problem, known)
    for where, name in mentions + quotes:
        if name not in known:
            findings.error(where, "symbol.unknown", name=name, hint=did_you_mean(name, known))
    check_definitions(problem, findings)
    return tuple(dict.fromkeys(name for _, name in quotes if name not in givens))


def _check_repeats(problem: ScalarProblem, findings: Findings) -> None:
    """Reports a symbol that is given twice, and a question that is asked twice."""
    first: dict[tuple[type, str], Where] = {}
    for row in problem.declarations:
        if (earlier := first.setdefault((type(row), row.symbol), row.where)) != row.where:
            key = "symbol.given_twice" if isinstance(row, Given) else "symbol.asked_twice"
            findings.error(row.where, key, name=row.spelling, first=str(earlier))
    for claim in problem.claims:
        spelling = "".join(claim.spelling.split())
        if (earlier := first.setdefault((type(claim), spelling), claim.where)) != claim.where:
            findings.error(claim.where, "symbol.asked_twice", name=claim.spelling, first=str(earlier))


def _check_finds(problem: ScalarProblem, findings: Findings) -> None:
    """Reports a problem that asks nothing, and an asked symbol that is given or is in no equation."""
    givens = {given.symbol: given for given in problem.givens}
    in_equations = dict.fromkeys(name for equation in problem.equations for name in equation.symbols)
    if not problem.finds and not problem.claims:
        findings.error(problem.where, "symbol.nothing_asked")
    for find in problem.finds:
        if find.symbol in givens:
            findings.error(
                find.where, "symbol.given_and_asked", name=find.spelling, first=str(givens[find.symbol].where)
            )
        elif find.symbol not in in_equations:
            hint = did_you_mean(
                find.symbol, [name for name in in_equations if name not in givens], cutoff=0.6
            )
            findings.error(find.where, "symbol.in_no_equation", name=find.spelling, hint=hint)


def _quoted_symbols(problem: ScalarProblem, known: Collection[str]) -> list[tuple[Where, str]]:
    """Each symbol whose value a text or a plot shows, with the cell that asks for it."""
    quotes = [
        (text.where, part.symbol)
        for text in problem.passages()
        for part in text.text
        if isinstance(part, ValueOf) and (part.symbol in known or not _is_for_others(part, text, problem))
    ]
    quotes += [(plot.where, name) for plot in problem.plots for name in names(plot.quantity)]
    return [(where, part) for where, name in quotes for part in problem.compounds.symbols_of([name])]


def check_definitions(problem: ScalarProblem, findings: Findings) -> None:
    """Reports a given that is made of anything but other givens, or of itself."""
    givens = {given.symbol: given for given in problem.givens}
    for given in problem.givens:
        for name in names(given.value) if given.value else ():
            if name not in givens:
                findings.error(
                    given.where.at(3), "symbol.not_given", name=name, hint=did_you_mean(name, givens)
                )
    if not findings.errors:
        try:
            in_order_of_definition(problem.givens)
        except CycleError as error:
            cycle = error.args[1]
            findings.error(givens[cycle[0]].where.at(3), "symbol.circular", names=tuple(cycle[1:]))


def _is_for_others(quote: ValueOf, text: Paragraph, problem: ScalarProblem) -> bool:
    """Whether a text that all parts share quotes a symbol that only other parts have."""
    part = problem.part
    return part is not None and part.is_common(text.where) and quote.symbol in part.all_symbols


def in_order_of_definition(givens: Sequence[Given]) -> list[Given]:
    """The givens sorted so that each comes after those that it is made of."""
    by_name = {given.symbol: given for given in givens}
    graph = {given.symbol: names(given.value) if given.value else [] for given in givens}
    return [by_name[name] for name in TopologicalSorter(graph).static_order()]
