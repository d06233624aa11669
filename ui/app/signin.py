"""The sign-in form. It is a plain page outside Streamlit, because only a response can set an HttpOnly cookie."""

import re
import secrets
from functools import partial
from pathlib import Path
from urllib.parse import parse_qsl

import jinja2
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response
from starlette.routing import Route

from qcore.store import NotAllowed, Store, accounts, sessions
from ui import palette
from ui.app.session import COOKIE

CSRF_COOKIE = "gaugewise_csrf"
LARGEST_FORM_BYTES = 20_000

_HERE = Path(__file__).parent
_PAGE = jinja2.Template((_HERE / "signin.html").read_text("utf-8"), autoescape=True)
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'",
}


def sign_in_route(store: Store) -> Route:
    return Route("/signin", partial(_answer, store), methods=["GET", "POST"])


async def _answer(store: Store, request: Request) -> Response:
    if not await run_in_threadpool(accounts.any_exist, store):
        return RedirectResponse("/", 303)
    if request.method != "POST":
        return _form(request, dict(request.query_params))
    fields = await _read_form(request)
    expected = request.cookies.get(CSRF_COOKIE, "")
    if not expected or not secrets.compare_digest(expected.encode(), fields.get("csrf", "").encode()):
        return _form(request, fields, "The form has expired. Please sign in again.", 403)
    name, password = fields.get("name", ""), fields.get("password", "")
    address = request.client.host if request.client else ""
    try:
        token = await run_in_threadpool(sessions.sign_in, store, name, password, address=address)
    except NotAllowed as refusal:
        return _form(request, fields, str(refusal), 429 if isinstance(refusal, sessions.Throttled) else 401)
    response = RedirectResponse(_own_page(fields.get("next", "")), 303)
    lifetime = int(sessions.LIFETIME.total_seconds())
    response.set_cookie(COOKIE, token, lifetime, httponly=True, samesite="lax", secure=_is_tls(request))
    return response


def _form(request: Request, fields: dict[str, str], message: str = "", status: int = 200) -> Response:
    csrf = request.cookies.get(CSRF_COOKIE, "")
    if not re.fullmatch(r"[0-9a-f]{64}", csrf):
        csrf = secrets.token_hex(32)
    page = _PAGE.render(
        palette=palette,
        logo=(_HERE / "logo.svg").read_text("utf-8"),
        message=message,
        csrf=csrf,
        name=fields.get("name", ""),
        next=_own_page(fields.get("next", "")),
    )
    response = HTMLResponse(page, status, _HEADERS)
    response.set_cookie(CSRF_COOKIE, csrf, path="/signin", httponly=True, samesite="strict", secure=_is_tls(request))
    return response


async def _read_form(request: Request) -> dict[str, str]:
    body = b""
    async for chunk in request.stream():
        body += chunk
        if len(body) > LARGEST_FORM_BYTES:
            return {}
    return dict(parse_qsl(body.decode(errors="replace")))


def _own_page(path: str) -> str:
    return path if re.fullmatch(r"/[a-z0-9_-]*", path) and path != "/signin" else "/"


def _is_tls(request: Request) -> bool:
    return "https" in (request.url.scheme, request.headers.get("x-forwarded-proto"))
