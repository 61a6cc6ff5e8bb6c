"""Any spreadsheet file as sheets of cells. Its content says what kind it is, not its name."""

import stat
from dataclasses import replace
from pathlib import Path, PurePath

from reportgen.faults import InputError, did_you_mean, refuse
from reportgen.message_kinds import MessageKind
from reportgen.read import limits
from reportgen.read.formats.collector import Collector
from reportgen.read.formats.delimited import read_delimited
from reportgen.read.formats.ods import OdsReader
from reportgen.read.formats.package import Package
from reportgen.read.formats.xlsx import XlsxReader, main_part
from reportgen.read.grid import Sheet
from reportgen.read.keywords import OWN_KEYWORDS, Keywords

_BINARY = (".xlsx", ".xlsm", ".ods", ".xls")
_TEXT = (".csv", ".tsv", ".txt")
SUFFIXES = _BINARY + _TEXT

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_OTHER_KINDS = {
    b"%PDF": "PDF",
    b"\x89PNG": "PNG",
    b"\xff\xd8\xff": "JPEG",
    b"{\\rtf": "RTF",
    b"<!doctype html": "HTML",
    b"<html": "HTML",
    b"<table": "HTML",
    b"<?xml": "XML",
    b"Rar!": "RAR",
    b"7z\xbc\xaf": "7z",
}
_OTHER_PACKAGES = {
    "word/document.xml": "Word",
    "ppt/presentation.xml": "PowerPoint",
    "xl/workbook.bin": "XLSB",
    "Index/Document.iwa": "Numbers",
}


def read_sheets(path: Path, keywords: Keywords = OWN_KEYWORDS) -> list[Sheet]:
    """The sheets of a spreadsheet file. `keywords` help to tell the delimiter of a CSV."""
    try:
        if not stat.S_ISREG(path.stat().st_mode):
            raise refuse("file.folder", path=str(path))
        with path.open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except FileNotFoundError:
        hint = did_you_mean(path.name, (entry.name for entry in path.parent.glob("*.*")), cutoff=0.8)
        raise refuse("file.missing", path=str(path), hint=hint) from None
    except OSError as error:
        raise refuse(
            "file.unreadable", None, MessageKind.UNREADABLE_FILE, path=str(path), reason=error.strerror or ""
        ) from None
    return read_bytes(path.name, data, keywords)


def read_bytes(name: str, data: bytes, keywords: Keywords = OWN_KEYWORDS) -> list[Sheet]:
    """The sheets of a file that is held in memory. `name` is for messages, and names a CSV's one sheet."""
    path, collector = PurePath(name), Collector()
    try:
        _read(path, data, collector, keywords)
    except InputError as error:
        named = replace(error.message, values={"path": path.name, **error.message.values})
        raise InputError(named, error.where) from None
    except Exception:  # a damaged file can fail anywhere in zip, XML or xlrd
        raise refuse("file.damaged", path=path.name) from None
    return collector.sheets


def _read(path: PurePath, data: bytes, collector: Collector, keywords: Keywords) -> None:
    """Reads the file into the collector, with the reader that its first bytes call for."""
    if len(data) > limits.FILE_BYTES:
        raise refuse("limit.file", limit=limits.FILE_BYTES // limits.MEGABYTE)
    if data.startswith(b"PK\x03\x04"):
        _read_package(Package(data), collector)
    elif data.startswith(_OLD_OFFICE):
        from reportgen.read.formats.xls import read_xls

        read_xls(data, collector)
    else:
        _refuse_other_kinds(path, data)
        read_delimited(data, path.stem, collector, keywords)


def _read_package(package: Package, collector: Collector) -> None:
    """Reads a zip as .ods or .xlsx, and refuses any other kind."""
    for member, kind in _OTHER_PACKAGES.items():
        if member in package:
            raise refuse("file.other_kind", None, MessageKind.OTHER_FILE_TYPE, kind=kind)
    if "encrypted-package" in package:
        raise refuse("file.password")
    if "content.xml" in package:
        OdsReader(package, collector).read()
    elif main_part(package):
        XlsxReader(package, collector).read()
    else:
        raise refuse("file.other_kind", None, MessageKind.OTHER_FILE_TYPE, kind="ZIP")
    if not collector.sheets:
        raise refuse("file.kind")


def _refuse_other_kinds(path: PurePath, data: bytes) -> None:
    """Refuses a file that is no spreadsheet and no delimited text, and says what it is."""
    suffix, start = path.suffix.lower(), data[:200].removeprefix(b"\xef\xbb\xbf").lstrip().lower()
    if path.name.startswith(("~$", ".~lock.")):
        raise refuse("file.lock")
    for mark, kind in _OTHER_KINDS.items():
        if start.startswith(mark.lower()):
            raise refuse("file.other_kind", None, MessageKind.OTHER_FILE_TYPE, kind=kind)
    if suffix not in SUFFIXES:
        raise refuse("file.kind")
    if not data:
        raise refuse("file.empty")
    if suffix in _BINARY:
        is_text = min(start, default=0) >= ord("\t") and any(mark in start for mark in b",;\t")
        raise refuse("file.is_text" if is_text else "file.damaged")
