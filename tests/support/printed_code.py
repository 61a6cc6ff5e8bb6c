"""Reads the Typst and LaTeX that the writers print, and compares them with the boxes.

All three become a shape: a list of characters but spaces, and of tuples such as ("frac", top, bottom).
"""

import html
import re
import unicodedata

from reportgen.classroom.lms.markup import maths_html
from reportgen.maths.boxes import BoxRow, Fence, Glyphs, Grid, Radical, Script, Space, Stack, Styled
from reportgen.report.typesetting import displayed

TYPST_TOKEN = re.compile(r'"(?:\\.|[^"\\])*"|/\*\*/|#h\([^)]*\)|[\w-]+:|#[\w.]+|[^\W\d][\w.]*\(?|\S')
TYPST_SIGNS = {"paren.l": "(", "paren.r": ")", "bracket.l": "[", "bracket.r": "]", "bar.v": "|", "\\": "\n"}
LATEX_TOKEN = re.compile(r"\\(?:begin|end|hspace)\{[^}]*\}|\\[A-Za-z]+|\\.|\S")
LATEX_SIGNS = {"cdot": "⋅", "times": "×", "pm": "±", "prime": "′", "%": "%", "\\": "\n", ",": "", " ": ""}
LATEX_SIGNS |= {"left": "", "right": "", "lambda": "λ", "Lambda": "Λ"}
STYLES = {"boldsymbol": "bold", "dot.double": "ddot", "vec": "arrow"}
STYLES |= {
    style: style for style in ("bold", "dot", "ddot", "hat", "tilde", "arrow", "overline", "underline")
}


def characters(text):
    return [character for character in text.replace("·", "⋅").replace("-", "−") if not character.isspace()]


def shape(box):
    match box:
        case None | Space():
            return []
        case Glyphs(_, text):
            return characters(text)
        case BoxRow(items):
            return [part for item in items for part in shape(item)]
        case Stack(top, bottom):
            return [("frac", shape(top), shape(bottom))]
        case Script(base, below, above):
            return [("script", shape(base), shape(below), shape(above))]
        case Radical(body, index):
            return [("root", shape(index), shape(body))]
        case Fence(body, opening, closing):
            return [opening, *shape(body), closing]
        case Styled(style, body):
            return [(style, shape(body))]
        case Grid(rows):
            return [("grid", [shape(cell) for line in rows for cell in line], len(rows))]


def typst_shape(tokens):
    """Takes tokens up to the end of an argument."""
    found = []
    while tokens and tokens[0] not in ",;)":
        token = tokens.pop(0)
        if token.startswith('"'):
            found += characters(re.sub(r"\\(.)", r"\1", token[1:-1]))
        elif token.startswith(("#h(", "/*", "&", "$")):
            continue
        elif token.endswith("("):
            found += typst_call(token[:-1], tokens)
        else:
            found.append(TYPST_SIGNS.get(token, token))
    return found


def typst_call(name, tokens):
    arguments, named, ends = [], {}, []
    while ")" not in ends:
        if tokens[0].endswith(":"):
            key = tokens.pop(0)
            named[key] = typst_shape(tokens)
        else:
            arguments.append(typst_shape(tokens))
        ends.append(tokens.pop(0))
    match name, arguments:
        case ("upright" | "italic" | "op" | "display" | "lr", [body]) | ("class", [_, body]):
            return body
        case "frac" | "root", [first, second]:
            return [(name, first, second)]
        case "sqrt", [body]:
            return [("root", [], body)]
        case "attach", [base]:
            return [("script", base, named.get("br:", []), named.get("tr:", []))]
        case "primes", [[count]]:
            return ["′"] * int(count[1:])
        case "mat", cells:
            return [("grid", cells, ends.count(";") + 1)]
    return [(STYLES[name], *arguments)]


def latex_shape(tokens, ends=("}",)):
    """Takes tokens up to one of `ends`, which it leaves."""
    found = []
    while tokens and tokens[0] not in ends:
        base, scripts = latex_atom(tokens), {}
        while tokens and tokens[0] in ("_", "^"):
            sign = tokens.pop(0)
            scripts[sign] = latex_atom(tokens)
        found += [("script", base, scripts.get("_", []), scripts.get("^", []))] if scripts else base
    return found


def latex_atom(tokens):
    token = tokens.pop(0)
    name = token[1:]
    if token in ("{", "\\begin{aligned}"):
        body = latex_shape(tokens, ("}", "\\end{aligned}"))
        tokens.pop(0)
        return body
    if token == "&" or name.startswith("hspace"):
        return []
    if not token.startswith("\\"):
        return characters(token)
    if name in ("frac", "dfrac"):
        return [("frac", latex_atom(tokens), latex_atom(tokens))]
    if name == "sqrt":
        index = []
        if tokens[0] == "[":
            _, index, _ = tokens.pop(0), latex_atom(tokens), tokens.pop(0)
        return [("root", index, latex_atom(tokens))]
    if name == "begin{matrix}":
        cells, ends = [], []
        while "\\end{matrix}" not in ends:
            cells.append(latex_atom(tokens))
            ends.append(tokens.pop(0))
        return [("grid", cells, ends.count("\\\\") + 1)]
    if name in ("mathrm", "mathit", "text", "operatorname"):
        return latex_atom(tokens)
    if name in STYLES:
        return [(STYLES[name], latex_atom(tokens))]
    if name in LATEX_SIGNS:
        return list(LATEX_SIGNS[name])
    name = name.removeprefix("var")
    return [unicodedata.lookup(f"GREEK {'CAPITAL' if name[0].isupper() else 'SMALL'} LETTER {name}")]


def assert_code_says_the_same(maths):
    wanted = [part for line in maths.lines for part in ("\n", *shape(BoxRow(line)))][1:]
    typst = TYPST_TOKEN.findall(displayed(maths))
    assert typst_shape(typst) == wanted, f"Typst is not told {maths.text}"
    assert not typst
    code = html.unescape(str(maths_html(maths, display=True)))[2:-2]
    latex = LATEX_TOKEN.findall(code.replace(r"{}^{\circ}", "°"))
    assert latex_shape(latex) == wanted, f"LaTeX is not told {maths.text}"
    assert not latex
