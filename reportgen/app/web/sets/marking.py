"""Routes that take returns, and the lecturer's decisions."""

import re
import shutil
from typing import Any

from flask import Blueprint, request

from reportgen import api
from reportgen.api.marking import withdraw
from reportgen.app.web.jobs import new_job, start
from reportgen.app.web.replies import stop, words
from reportgen.app.web.sets.results import outcome
from reportgen.app.web.sets.stored import folder_named
from reportgen.app.web.state import Job, ServerState
from reportgen.app.web.uploads import keep, uploads

routes = Blueprint("marking", __name__)


@routes.post("/<name>/returns")
def mark(name: str) -> dict[str, str]:
    """Mark the uploaded sheets. With no files, all that the set holds are marked again."""
    folder, job, spoken = folder_named(name), new_job(), words()
    # Two students may well send files of one name.
    returned = [keep(file, job.folder / str(number)) for number, file in enumerate(uploads("returned"))]

    def work(held: ServerState, job: Job) -> dict[str, Any]:
        marked = api.mark(folder, returned, progress=held.progress_of(job))
        shutil.rmtree(job.folder, ignore_errors=True)  # the set has its own copies
        return outcome(held, spoken, marked)

    return start(job, work)


@routes.post("/<name>/decision")
def settle(name: str) -> dict[str, str]:
    """Decide one item. A field left out stays as it is; empty points go back to reportgen's."""
    folder, spoken = folder_named(name), words()
    item, comment = request.form.get("item", ""), request.form.get("comment")
    typed = request.form.get("points", type=str.strip)
    if typed and not re.fullmatch(r"-?(\d{1,9}([.,]\d*)?|[.,]\d+)", typed):
        stop("web.not_points", text=typed[:40])

    def work(held: ServerState, job: Job) -> dict[str, Any]:
        if typed == "":
            return outcome(held, spoken, withdraw(folder, item, comment))
        points = float(typed.replace(",", ".")) if typed else None
        return outcome(held, spoken, api.settle(folder, item, points=points, comment=comment))

    return start(new_job(), work)
