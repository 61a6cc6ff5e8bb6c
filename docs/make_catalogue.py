"""Remakes inputs/catalogue.xlsx, the pictures in docs/gallery/, and the gallery of docs/catalogue.md.

python docs/make_catalogue.py
"""

import re
from pathlib import Path

import xlsxwriter

from reportgen import api, pipeline
from reportgen.describe.types.lookup import describe, type_names
from reportgen.report.compose.document import compose
from reportgen.report.snippets import pictures_of
from reportgen.report.templating import Templates

DOCS = Path(__file__).parent
BOOK = DOCS.parent / "inputs" / "catalogue.xlsx"
GALLERY = "## Gallery\n"


def write_book(types):
    """Only symbols and numbers, so that --language translates the whole report."""
    with xlsxwriter.Workbook(BOOK) as book:
        bold, left = book.add_format({"bold": True}), book.add_format({"align": "left"})
        for number, info in enumerate(types, 1):
            sheet = book.add_worksheet(info.name)
            sheet.set_column("A:A", 11, bold)
            sheet.set_column("B:B", 28)
            sheet.set_column("C:D", 16, left)
            rows = [("Problem", str(number)), ("Type", info.name)]
            for keyword, symbols in (("Given", info.givens), ("Find", info.finds)):
                for at, row in enumerate(symbols):
                    value = float(row.value) if re.fullmatch(r"[\d.]+", row.value) else row.value
                    rows.append(("" if at else keyword, row.symbol, value, row.unit))
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
            sheet.ignore_errors({"number_stored_as_text": "B1"})


def write_pictures(types):
    """The file names of each type's figures."""
    document, _ = compose(*pipeline.solve_workbook(BOOK, "en", api.started_deriver(), 60))
    drawings, files = {}, {}
    for info, page in zip(types, document.pages, strict=True):
        if page.errors:
            raise SystemExit(f"{info.name}: {page.errors[0]}")
        steps = [passage.figure for section in page.sections for passage in section.passages]
        figures = [*page.figures, *filter(None, steps)]
        if info.rows[0][0] == "Point":  # a free body for every joint would fill the gallery
            figures = [figures[0], figures[-1]]
        files[info.name] = [f"{info.name}{f'-{at + 1}' if at else ''}.svg" for at in range(len(figures))]
        drawings |= {name: figure.picture for name, figure in zip(files[info.name], figures, strict=True)}
    pictures = pictures_of(drawings.values(), Templates(), "svg")
    (DOCS / "gallery").mkdir(exist_ok=True)
    for name, drawing in drawings.items():
        (DOCS / "gallery" / name).write_text(_compact(pictures[drawing].decode()), "utf-8", newline="\n")
    return files


def _compact(svg):
    """With fewer digits, and on white, since a dark page would hide the black lines."""
    svg = re.sub(r"(\.\d{3})\d+", r"\1", re.sub(r">\s+<", "><", svg))
    return svg.replace(">", '><rect width="100%" height="100%" fill="#fff"/>', 1)


def write_gallery(types, files):
    page = DOCS / "catalogue.md"
    lines = [page.read_text("utf-8").partition(GALLERY)[0] + GALLERY]
    lines.append("Each type with its sample values. A second figure belongs to the solution.\n")
    for info in types:
        given, found = (", ".join(f"`{row.symbol}`" for row in rows) for rows in (info.givens, info.finds))
        lines.append(f"### `{info.name}`\n\n{info.title}. Usually {given} → {found}.\n")
        lines.append("\n".join(f"![{info.title}](gallery/{name})" for name in files[info.name]) + "\n")
    page.write_text("\n".join(lines), "utf-8", newline="\n")


if __name__ == "__main__":
    every_type = sorted(map(describe, type_names()), key=lambda info: not info.is_train)
    write_book(every_type)
    write_gallery(every_type, write_pictures(every_type))
