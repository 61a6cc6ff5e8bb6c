"""Keeps other sites, open in the same browser, away from the page and the solutions."""

from flask import Response, abort, request

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def refuse_strangers() -> None:
    """Refuses a request that names another host, or that comes from another site's page."""
    port, host = request.environ["SERVER_PORT"], request.headers.get("Host", "").lower()
    # Another site can make its own name resolve to this computer, but it cannot change Host.
    suffixes = (f":{port}", "") if port == "80" else (f":{port}",)
    if host not in [name + suffix for name in ("127.0.0.1", "localhost") for suffix in suffixes]:
        abort(403)
    own = f"http://{host}"
    origin = request.headers.get("Origin", own if request.method in ("GET", "HEAD") else "")
    if origin not in (own, own + request.script_root):  # a program may send the address that was printed
        abort(403)
    # A picture or a link on another site sends no Origin. It may lead to the front page alone.
    if request.headers.get("Sec-Fetch-Site", "none") not in ("same-origin", "none") and request.path != "/":
        abort(403)


def harden(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response
