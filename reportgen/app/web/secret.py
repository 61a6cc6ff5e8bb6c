"""Keeps other users of this computer away from the stored keys and marks.

The secret is the first part of the address's path, and every route answers behind it too. A cookie would not
do: a browser sends it to any port of this computer, so also to another user's server.
"""

import re
import secrets
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import request
from werkzeug.utils import redirect

_FIRST_PART = re.compile(r"/([0-9a-f]{32})/")
_IS_KNOWN = "reportgen.has_secret"


class Secret:
    """Wraps the application, and takes the secret off the path. One from an earlier run counts as none."""

    def __init__(self) -> None:
        self.text = secrets.token_hex(16)
        # For starting the browser, whose command line others may see. It leads to the secret, once.
        self.ticket = secrets.token_hex(16)
        self._is_ticket_used = False

    def around(self, app: WSGIApplication) -> WSGIApplication:
        """The application wrapped so that it takes the secret off each path, and notes if it is right."""

        def answer(environ: WSGIEnvironment, start: StartResponse) -> Iterable[bytes]:
            if match := _FIRST_PART.match(environ["PATH_INFO"]):
                if not self._is_ticket_used and secrets.compare_digest(match[1], self.ticket):
                    self._is_ticket_used = True
                    return redirect(f"/{self.text}/")(environ, start)
                environ["SCRIPT_NAME"] = f"/{match[1]}"
                environ["PATH_INFO"] = environ["PATH_INFO"][match.end(1) :]
                environ[_IS_KNOWN] = secrets.compare_digest(match[1], self.text)
            return app(environ, start)

        return answer


def has_secret() -> bool:
    return bool(request.environ.get(_IS_KNOWN))
