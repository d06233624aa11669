"""The gate before every request: pages, their socket, uploads and downloads."""

import ipaddress
from urllib.parse import quote, urlsplit

from starlette.concurrency import run_in_threadpool
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

from qcore.store import DatabaseUnusable, Store, accounts, sessions
from ui.app.session import COOKIE


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


class Guard:
    def __init__(self, app: ASGIApp, store: Store) -> None:
        self.app = app
        self.store = store
        self.has_accounts = accounts.any_exist(store)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        refusal = None
        if scope["type"] in ("http", "websocket"):
            refusal = await self._refusal(HTTPConnection(scope))
        if refusal is None:
            await self.app(scope, receive, send)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close", "code": 1008})
        else:
            await refusal(scope, receive, send)

    async def _refusal(self, request: HTTPConnection) -> Response | None:
        # This also keeps Streamlit from asking an outside service for the machine's address, as it does on
        # meeting an origin that it does not know.
        origin = request.headers.get("origin")
        if origin is not None and origin.partition("://")[2] != request.headers.get("host"):
            return PlainTextResponse("Refused: another site sent this, or a proxy changed the Host header.", 403)
        path = request.scope["path"]
        if request.scope["type"] == "http" and (path == "/_stcore/health" or path.startswith("/static/")):
            return None
        try:
            return await run_in_threadpool(self._check_visitor, request)
        except DatabaseUnusable:
            return PlainTextResponse("The database cannot be reached. Try again shortly.", 503)

    def _check_visitor(self, request: HTTPConnection) -> Response | None:
        self.has_accounts = self.has_accounts or accounts.any_exist(self.store)
        path = request.scope["path"]
        if not self.has_accounts:
            if _is_from_this_machine(request):
                return None
            return PlainTextResponse("Gaugewise serves other machines only once it has an account.", 403)
        if path == "/signin" or sessions.actor_for(self.store, request.cookies.get(COOKIE)):
            return None
        if request.scope.get("method") == "GET" and "text/html" in request.headers.get("accept", ""):
            return RedirectResponse(f"/signin?next={quote(path)}", 303)
        return PlainTextResponse("Sign in first.", 401)


def _is_from_this_machine(request: HTTPConnection) -> bool:
    """The Host header is checked too, so that neither a proxy nor a rebound domain name opens the app."""
    try:
        host = urlsplit(f"//{request.headers.get('host', '')}").hostname or ""
    except ValueError:
        return False
    is_forwarded = "x-forwarded-for" in request.headers or "forwarded" in request.headers
    return is_loopback(host) and not is_forwarded and request.client is not None and is_loopback(request.client.host)
