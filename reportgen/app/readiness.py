"""What the terminal and the web page say once the handouts are written."""

from pathlib import Path

from reportgen.api.results import Report
from reportgen.wording.lookup import wording


def ready_text(so_far: Report, folder: Path) -> str:
    key = "ready.with_warnings" if so_far.warnings else "ready.handouts"
    return wording(so_far.language)[key].format(path=folder / "handout", warnings=len(so_far.warnings))
