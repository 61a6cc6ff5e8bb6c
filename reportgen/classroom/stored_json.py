"""Reads the JSON files of a class set into their records, and checks the type of every field."""

import json
from collections.abc import Hashable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

from reportgen.faults import InputError, Where, refuse, say
from reportgen.message_kinds import MessageKind

FORMAT = 1  # of key.json and marking.json
Record = TypeVar("Record")


def load(path: Path, record_type: type[Record], damaged: str, newer: str = "") -> Record | None:
    """The file's record, or None if there is no such file.

    `damaged` is the message key for a file that does not fit the record. A file that starts with its
    `format` also has `newer`, the key for a format that this version does not know.
    """
    from pydantic import ValidationError  # slow to import, and only class sets need it

    try:
        data = json.loads(path.read_text(encoding="utf-8-sig"))
        if newer and data.pop("format") != FORMAT:
            raise refuse(newer, Where(path.name), path=str(path))
        # Only from JSON text does strict validation take a list for a tuple, and an object for a record.
        text = json.dumps([data], ensure_ascii=False, allow_nan=False).encode("utf-8", "replace")
        record: Record = _adapter(cast(Hashable, record_type)).validate_json(text, strict=True)[0]
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise refuse(
            "file.unreadable",
            Where(path.name),
            MessageKind.UNREADABLE_FILE,
            path=str(path),
            reason=error.strerror or "",
        ) from None
    except ValidationError as error:
        field = "/".join(map(str, error.errors()[0]["loc"][1:]))
        raise damaged_file(path, damaged, field) from None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise damaged_file(path, damaged) from None
    return record


def damaged_file(path: Path, message_key: str, field: str = "") -> InputError:
    """The error for a file that does not fit its record, with the first field that is wrong, if known."""
    detail = say("key.wrong_field", field=field) if field else ""
    return refuse(message_key, Where(path.name), path=str(path), detail=detail)


@cache
def _adapter(record_type: Any) -> Any:
    """A validator for a list of one record: pydantic takes its settings only for a container."""
    from pydantic import ConfigDict, TypeAdapter

    return TypeAdapter(list[record_type], config=ConfigDict(extra="forbid"))
