"""Uses an Excel report as a person would: types into the yellow cells, and reads the answers."""

import atexit
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import openpyxl

from tests.support.books import need


@dataclass
class Results:
    answers: list
    is_valid: bool


def input_cells(sheet):
    return [cell for cell in sheet["B"] if cell.fill.fgColor.rgb == "FFFFF6D5"]


def change_inputs(path, factors):
    """Multiply each sheet's inputs, in order. An empty input takes the number itself."""
    book = openpyxl.load_workbook(path)
    for name, numbers in factors.items():
        for cell, factor in zip(input_cells(book[name]), numbers, strict=True):
            cell.value = (1 if cell.value is None else cell.value) * factor
    book.save(changed := path.with_name("changed.xlsx"))
    return changed


@cache
def shared_profile():
    """One LibreOffice profile for each test process. Making it takes longer than most conversions."""
    folder = Path(tempfile.mkdtemp(prefix="libreoffice-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def convert(path, kind):
    need("soffice")
    folder = path.parent / "converted"
    profile = f"-env:UserInstallation={shared_profile().as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", folder, path]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return folder / f"{path.stem}.{kind}"


def recalculate(path):
    """openpyxl has dropped the stored values, so LibreOffice must compute them all."""
    return convert(path, "xlsx")


def results_of(path):
    results = {}
    for sheet in openpyxl.load_workbook(path, data_only=True).worksheets[1:]:
        texts = [str(cell.value) for cell in sheet["A"]]
        answers = [
            cell.value
            for cell in sheet["B"][texts.index("Answers") :]
            if cell.font.b and cell.value is not None
        ]
        results[sheet.title] = Results(answers, any(text.startswith("Check: these") for text in texts))
    return results
