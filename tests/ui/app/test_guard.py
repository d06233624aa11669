"""The gate and the sign-in form, around a stand-in for the app."""

import asyncio
import re
from http.cookies import SimpleCookie
from urllib.parse import urlencode

import pytest
from starlette.applications import Starlette
from starlette.middleware import Middleware
from starlette.responses import PlainTextResponse
from starlette.routing import Route, WebSocketRoute

from qcore.store import Store, accounts, local_actor
from ui.app.guard import Guard
from ui.app.signin import sign_in_route

PASSWORD = "plum anchor violet"


class Client:
    def __init__(self, store):
        async def socket(websocket):
            await websocket.accept()

        inside = Route("/{path:path}", lambda request: PlainTextResponse("inside"), methods=["GET", "PUT"])
        routes = [sign_in_route(store), WebSocketRoute("/_stcore/stream", socket), inside]
        self.app = Starlette(routes=routes, middleware=[Middleware(Guard, store=store)])
        self.cookies = SimpleCookie()

    def exchange(self, kind, method, path, body, headers):
        cookie = "; ".join(f"{name}={morsel.value}" for name, morsel in self.cookies.items())
        headers = {"host": "localhost:8501", "cookie": cookie, **headers}
        raw = [(name.replace("_", "-").encode(), value.encode()) for name, value in headers.items()]
        scope = {"type": kind, "path": path, "query_string": b"", "headers": raw, "client": ("127.0.0.1", 1)}
        sent = []

        async def receive():
            return {"type": "http.request", "body": body} if kind == "http" else {"type": "websocket.connect"}

        async def send(message):
            sent.append(message)

        asyncio.run(self.app(scope | ({"method": method} if method else {}), receive, send))
        return sent

    def ask(self, path, method="GET", body=b"", **headers):
        start, content = self.exchange("http", method, path, body, headers)
        self.text = content["body"].decode()
        self.headers = {name.decode(): value.decode() for name, value in start["headers"]}
        self.cookies.load(self.headers.get("set-cookie", ""))
        return start["status"]

    def opens_socket(self, **headers):
        return self.exchange("websocket", None, "/_stcore/stream", b"", headers)[0]["type"] == "websocket.accept"

    def sign_in(self, headers=None, **fields):
        self.ask("/signin")
        csrf = re.search(r'name="csrf" value="(\w+)"', self.text)[1]
        form = {"csrf": csrf, "name": "Kim", "password": PASSWORD, **fields}
        return self.ask("/signin", "POST", urlencode(form).encode(), **headers or {})


@pytest.fixture
def database():
    with Store() as store:
        yield store


@pytest.fixture
def client(database):
    client = Client(database)
    assert client.ask("/") == 200
    accounts.add(database, local_actor(), "Kim", PASSWORD, "admin")
    return client


def test_without_accounts_only_this_machine_gets_in(database):
    client = Client(database)
    assert client.opens_socket(origin="http://localhost:8501")
    assert client.ask("/", host="plant.example") == client.ask("/", x_forwarded_for="192.0.2.1") == 403
    assert not client.opens_socket(origin="http://other.example")


def test_the_first_account_closes_pages_socket_uploads_and_downloads(client):
    assert (client.ask("/pareto", accept="text/html"), client.headers["location"]) == (303, "/signin?next=/pareto")
    assert client.ask("/media/report.pdf") == client.ask("/_stcore/upload_file/a/b", "PUT") == 401
    assert not client.opens_socket()


def test_signing_in_gives_a_guarded_cookie_that_can_be_revoked(client, database):
    assert client.sign_in({"x_forwarded_proto": "https"}, next="/pareto") == 303
    cookie = client.cookies["gaugewise_token"]
    assert (client.headers["location"], cookie["httponly"], cookie["secure"]) == ("/pareto", True, True)
    assert client.ask("/media/report.pdf") == 200
    assert client.opens_socket()
    accounts.sign_out_everywhere(database, local_actor(), "Kim")
    assert client.ask("/media/report.pdf") == 401


def test_a_form_from_elsewhere_is_refused_and_never_leads_elsewhere(client):
    assert client.sign_in(csrf="0" * 64) == client.sign_in({"origin": "http://other.example"}) == 403
    assert "gaugewise_token" not in client.cookies
    assert (client.sign_in(next="//other.example"), client.headers["location"]) == (303, "/")


def test_guessing_is_throttled_and_the_name_stays_text(client):
    assert client.sign_in(name='"><b>x</b>') == 401
    assert "<b>" not in client.text
    assert [client.sign_in(password="wrong") for _ in range(6)] == [401] * 5 + [429]
    assert client.sign_in() == 429


def test_serving_other_machines_needs_an_account(cli, monkeypatch):
    monkeypatch.setattr("ui.app.server._check_port", lambda host, port: pytest.fail("It went on to listen."))
    assert "gaugewise user add" in cli.refused("serve", "--host", "0.0.0.0")
