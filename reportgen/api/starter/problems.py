"""The sheets that hold a problem or the settings."""

import re
from collections.abc import Iterator, Sequence

from reportgen.api.starter.draft import GAP, Draft, DraftRow, entry, header, remark
from reportgen.api.starter.figures import figure_of
from reportgen.describe.types.lookup import SymbolInfo, TypeInfo
from reportgen.wording.lookup import Wording


def sample(row: SymbolInfo, words: Wording, ranged: bool = False) -> str:
    """The usual value or range, as someone would type it in this language."""
    text = row.range if ranged and row.range else row.value
    text = re.sub(r"(?<=\d)\.(?=\d)", words.style.decimal_mark, text)
    return text.replace(" step ", f" {words['starter.step']} ")


def type_sheet(
    name: str, info: TypeInfo, givens: Sequence[SymbolInfo], finds: Sequence[SymbolInfo], words: Wording
) -> Draft:
    """The sheet for one type of the catalogue. Each given's `value` is written as it stands."""
    figure = figure_of(info.name, "png")
    used = {row.symbol for row in (*givens, *finds)}
    others = [row for row in info.symbols if row.symbol not in used]
    lines = [
        *_opening(name, info.title, words),
        entry("Type", info.name),
        entry("Text", info.statement),
        DraftRow(kind="figure") if figure else GAP,
        *_declarations(givens, finds, words),
    ]
    if others:
        lines += [GAP, remark(words["starter.others"])]
        lines += [DraftRow("Given", (row.symbol, "", row.unit, row.description), "spare") for row in others]
    return Draft(name, tuple(lines), figure)


def equations_example(words: Wording, ranged: bool) -> Draft:
    """The sheet of the example with typed equations: two masses on a pulley."""
    givens = [
        SymbolInfo("m_1", words["example.heavier"], "kg", "3", "3..6 step 0.5"),
        SymbolInfo("m_2", words["example.lighter"], "kg", "2", "1..2.5 step 0.1"),
        SymbolInfo("g", words["example.gravity"], "m/s^2", "9.81"),
    ]
    finds = [
        SymbolInfo("a", words["example.acceleration"], "m/s^2"),
        SymbolInfo("T", words["example.tension"], "N"),
    ]
    lines = (
        *_opening(words["example.hoist"], words["example.hoist_title"], words),
        entry("Text", words["example.hoist_text"].format(first="{m_1}", second="{m_2}")),
        GAP,
        *_declarations(with_samples(givens, words, ranged), finds, words),
        GAP,
        header(words["starter.equation_header"]),
        entry("Equation", "m_1*g - T = m_1*a", words["example.newton"].format(number=1)),
        entry("Equation", "T - m_2*g = m_2*a", words["example.newton"].format(number=2)),
        entry("Equation"),
    )
    return Draft(words["example.hoist"], lines)


def train_example(words: Wording, ranged: bool) -> Draft:
    """The sheet of the example with `Mesh` rows: a planetary reducer."""
    givens = [
        SymbolInfo("z_2", words["example.sun"], "", "24", "18..36 step 2"),
        SymbolInfo("z_3", words["example.planet"], "", "30", "20..40 step 2"),
        SymbolInfo("n_2", words["example.sun_speed"], "rpm", "1400", "900..1500 step 50"),
    ]
    finds = [
        SymbolInfo("i_24", words["example.ratio"], ""),
        SymbolInfo("n_4", words["example.carrier_speed"], "rpm"),
    ]
    lines = (
        *_opening(words["example.train"], words["example.train_title"], words),
        entry("Text", words["example.train_text"]),
        GAP,
        *_declarations(with_samples(givens, words, ranged), finds, words),
        GAP,
        remark(words["starter.frame"]),
        header(words["starter.mesh_header"]),
        entry("Mesh", "2", "z_2", "3", "z_3", words["starter.external"], "4"),
        entry("Mesh", "3", "z_3", "1", "z_1", words["starter.internal"], "4"),
        entry("Mesh"),
        GAP,
        entry("Method", "willis"),
    )
    return Draft(words["example.train"], lines)


def settings_sheet(words: Wording, ranged: bool) -> Draft:
    """The sheet of settings, each with its explanation. `ranged` adds those of a class set."""
    values = {"Title": "", "Course": "", "Author": "", "Date": "", "Language": words.language}
    values |= {"Digits": "4", "Paper": "A4"} | (
        {"Tolerance": "1%", "Due": "", "Instructions": ""} if ranged else {}
    )
    lines = [remark(words["starter.settings_hint"])]
    for name, value in values.items():
        lines += [GAP, entry(name, value), remark(words[f"guide.{name.lower()}"])]
    return Draft(words["starter.settings"], tuple(lines))


def with_samples(givens: Sequence[SymbolInfo], words: Wording, ranged: bool) -> list[SymbolInfo]:
    """Each given with its usual value, or with its range."""
    return [SymbolInfo(row.symbol, row.description, row.unit, sample(row, words, ranged)) for row in givens]


def _opening(name: str, title: str, words: Wording) -> tuple[DraftRow, ...]:
    return remark(words["starter.hint"].format(help=words["starter.help"])), entry("Problem", name, title)


def _declarations(
    givens: Sequence[SymbolInfo], finds: Sequence[SymbolInfo], words: Wording
) -> Iterator[DraftRow]:
    """The `Given` and `Find` rows under their headers, each kind with an empty row to fill in."""
    yield header(words["starter.given_header"])
    for row in givens:
        yield entry("Given", row.symbol, row.value, row.unit, row.description)
    yield entry("Given")
    yield GAP
    yield header(words["starter.find_header"])
    for row in finds:
        yield entry("Find", row.symbol, "", row.unit, row.description)
    yield entry("Find")
