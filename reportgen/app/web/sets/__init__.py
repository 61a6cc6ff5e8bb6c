"""The class sets that are kept in a folder. Every route here needs the secret."""

from flask import Blueprint

from reportgen.app.web.replies import require_secret
from reportgen.app.web.sets import changing, files, making, marking, overview

routes = Blueprint("sets", __name__, url_prefix="/sets")
routes.before_request(require_secret)
for module in (overview, making, changing, marking, files):
    routes.register_blueprint(module.routes)
