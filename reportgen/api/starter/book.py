"""Which sheets a starter workbook has, and how it gets to disk."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from reportgen.api.starter.problems import (
    equations_example,
    settings_sheet,
    train_example,
    type_sheet,
    with_samples,
)
from reportgen.api.starter.writer import workbook_bytes
from reportgen.describe.types.lookup import TypeInfo
from reportgen.faults import refuse
from reportgen.wording.lookup import Wording


def starter_book(types: Sequence[TypeInfo], words: Wording, for_class: bool) -> bytes:
    """The bytes of a workbook with a sheet for each type, or else with the two examples."""
    drafts = [] if types else [equations_example(words, for_class), train_example(words, for_class)]
    uses: Counter[str] = Counter()
    for info in types:
        uses[info.name] += 1
        name = info.name if uses[info.name] == 1 else f"{info.name}-{uses[info.name]}"
        drafts.append(type_sheet(name, info, with_samples(info.givens, words, for_class), info.finds, words))
    return workbook_bytes([*drafts, settings_sheet(words, for_class)], words, roster=for_class)


def save_new(path: Path, content: bytes) -> None:
    """Write a new file. The system refuses a name that is taken, so not even a race overwrites one."""
    is_ours = False
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("xb") as file:
            is_ours = True
            file.write(content)
    except OSError as error:
        if is_ours:
            path.unlink(missing_ok=True)
        elif path.is_symlink() or (isinstance(error, FileExistsError | PermissionError) and path.exists()):
            raise refuse("starter.exists", path=str(path)) from None
        raise refuse("starter.unwritable", path=str(path), reason=error.strerror or "") from None
