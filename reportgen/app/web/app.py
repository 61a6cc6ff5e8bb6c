"""The Flask application: the front page, its few static files, and the routes."""

from pathlib import Path

from flask import Flask, Response, abort, render_template
from werkzeug.exceptions import HTTPException

from reportgen import __version__, api
from reportgen.app.web import class_sets, guard, jobs, sets, solutions, types
from reportgen.app.web.replies import MEDIA_TYPES, refusal, words
from reportgen.app.web.secret import Secret, has_secret
from reportgen.app.web.state import ServerState, state
from reportgen.app.web.uploads import MOST_FILES, MOST_MEGABYTES
from reportgen.describe.types.lookup import describe, type_names
from reportgen.faults import InputError
from reportgen.model.problem import Settings
from reportgen.report.templating import Templates
from reportgen.wording.lookup import LANGUAGES, wording

_STATIC = {path.name: path for path in (Path(__file__).parent / "static").iterdir()}


def create_app(held: ServerState) -> Flask:
    """The Flask application, with its guards and all its routes."""
    app = Flask(__name__, static_folder=None, template_folder=".")
    app.extensions["state"] = held
    app.extensions["secret"] = secret = Secret()
    app.wsgi_app = secret.around(app.wsgi_app)  # type: ignore[method-assign, assignment]
    app.config.update(MAX_CONTENT_LENGTH=MOST_MEGABYTES << 20, MAX_FORM_PARTS=MOST_FILES + 10)
    app.before_request(guard.refuse_strangers)
    app.after_request(guard.harden)
    app.register_error_handler(Exception, _failure)
    app.add_url_rule("/", view_func=_front_page)
    app.add_url_rule("/static/<name>", view_func=_static)
    app.add_url_rule("/report.css", view_func=_report_style)
    for module in (solutions, types, jobs, class_sets, sets):
        app.register_blueprint(module.routes)
    return app


def _front_page() -> str:
    """The HTML of the one page, in the chosen language."""
    language, followed = words().language, state().followed if has_secret() else None
    with state().turn:
        infos = [describe(name, language) for name in type_names()]
    return render_template(
        "page.html",
        web=words().table("web"),
        language=language,
        languages={code: wording(code)["web.language_name"] for code in LANGUAGES},
        types=infos,
        followed=followed.name if followed else "",
        most_megabytes=MOST_MEGABYTES,
        most_students=api.MOST_STUDENTS,
        most_versions=api.MOST_VERSIONS,
        version=__version__,
    )


def _static(name: str) -> Response:
    path = _STATIC.get(name) or abort(404)
    return Response(path.read_bytes(), mimetype=MEDIA_TYPES.get(path.suffix))


def _report_style() -> Response:
    return Response(Templates().fill("solution.css.j2", {"settings": Settings()}), mimetype="text/css")


def _failure(error: Exception) -> Response:
    if isinstance(error, InputError):
        return refusal(422, state().without_scratch(words().plain(error.message)))
    if not isinstance(error, HTTPException):
        return refusal(500, words()["web.failed"].format(reason=repr(error)[:200]))
    key = {403: "web.forbidden", 413: "web.too_large"}.get(error.code or 0, "web.not_found")
    return refusal(error.code or 500, words()[key].format(limit=MOST_MEGABYTES))
