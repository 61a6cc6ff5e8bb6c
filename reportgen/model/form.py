"""The plain form of typed things, which is hashed into issued keys. Never change a word of it."""

from typing import assert_never

from reportgen.maths import tree

Form = list[object]


def entry(kind: str, /, **parts: object) -> Form:
    """The form of one record. Parts that are None or empty are left out."""
    return [kind, {name: part for name, part in parts.items() if part not in (None, [])}]


def unless(value: object, usual: object) -> object:
    """None for the usual value, so that it is left out of an entry."""
    return None if value == usual else value


def maths(node: tree.Expr | tree.Relation | None) -> Form | None:
    """The form of an expression or a relation."""
    match node:
        case None:
            return None
        case tree.Relation(sides, signs):
            return entry("Relation", sides=list(map(maths, sides)), signs=list(signs))
        case tree.Num(text):
            return entry("Num", text=text)
        case tree.Measure(text, unit):
            return entry("Measure", text=text, unit=unit.text)
        case tree.Sym(name):
            return entry("Sym", name=name)
        case tree.Pi():
            return entry("Pi")
        case tree.Neg(operand):
            return entry("Neg", operand=maths(operand))
        case tree.PlusMinus(operand):
            return entry("PlusMinus", operand=maths(operand))
        case tree.Add(terms):
            return entry("Add", terms=list(map(maths, terms)))
        case tree.Mul(factors):
            return entry("Mul", factors=list(map(maths, factors)))
        case tree.Div(top, bottom):
            return entry("Div", top=maths(top), bottom=maths(bottom))
        case tree.Pow(base, exponent):
            return entry("Pow", base=maths(base), exponent=maths(exponent))
        case tree.Tagged(name, arguments, tags):
            return entry("Tagged", name=name, arguments=list(map(maths, arguments)), tags=list(tags))
        case tree.Call(name, arguments):
            return entry("Call", name=name, arguments=list(map(maths, arguments)))
    assert_never(node)
