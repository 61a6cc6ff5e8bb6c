"""Long work runs as a job, whose progress and result the page asks for."""

from typing import Any

from flask import Blueprint, Response, abort

from reportgen.activity import current_problem
from reportgen.api.results import notices
from reportgen.app.web.replies import download, listed, require_secret, stop, words
from reportgen.app.web.secret import has_secret
from reportgen.app.web.state import Job, Work, state
from reportgen.faults import Findings, Where, contained

routes = Blueprint("jobs", __name__)


def new_job() -> Job:
    return Job(state().new_folder(), is_private=has_secret())


def start(job: Job, work: Work) -> dict[str, str]:
    """Runs the work in the background, and returns the job's id. Its faults become its result."""
    held, language = state(), words().language

    def run() -> None:
        findings, result = Findings(), None
        with contained(Where(""), findings):
            result = work(held, job)
        job.result = result or {"notices": listed(held, error=notices(findings.errors, language))}

    held.start(job, run)
    return {"id": job.folder.name}


def job_named(name: str) -> Job:
    """The job with this id, or a 404. A private job needs the secret."""
    job = state().jobs.get(name) or stop("web.expired", 404)
    if job.is_private:
        require_secret()
    return job


@routes.get("/activity")
def activity() -> dict[str, str]:
    """What the page says while it waits. It may name another's problem, so it needs the secret."""
    problem = current_problem() if has_secret() else None
    return {"text": words()["terminal.working"].format(id=problem.id) if problem else ""}


@routes.get("/jobs/<name>")
def progress(name: str) -> dict[str, Any]:
    job = job_named(name)
    told = {"done": job.done, "total": job.total, "result": job.result, "files": list(job.files)}
    return told | {"news": job.news} if job.news else told


@routes.get("/jobs/<name>/<file>")
def fetch(name: str, file: str) -> Response:
    return download(job_named(name).files.get(file) or abort(404), file)
