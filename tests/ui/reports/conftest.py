import asyncio
import email
import email.policy
import html
import io
import os
import re
import socket
import ssl
import subprocess
import threading

import openpyxl
import pypdf
import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult


def _text_of(content, format):
    if format == "pdf":
        text = " ".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(content)).pages)
    elif format == "xlsx":
        book = openpyxl.load_workbook(io.BytesIO(content))
        text = " ".join(str(cell) for sheet in book for row in sheet.values for cell in row if cell is not None)
    else:
        text = html.unescape(re.sub(r"<[^>]+>", " ", content.decode()))
    return " ".join(text.split())


@pytest.fixture
def text_of():
    """The words in a report file, read by a library other than the one that wrote it."""
    return _text_of


class Inbox:
    """What a real SMTP server on loopback has received. Tests change how it answers."""

    def __init__(self):
        self.letters, self.envelopes, self.logins = [], [], []
        self.unknown = set()
        self.answer = "250 OK"
        self.stalls = False
        self.stalled = threading.Event()

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.unknown:
            return "550 No such mailbox"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        if self.answer.startswith("250"):
            self.letters.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
            self.envelopes.append(envelope.rcpt_tos)
        if self.stalls:
            self.stalled.set()
            await asyncio.Event().wait()
        return self.answer

    def authenticate(self, server, session, envelope, mechanism, login):
        self.logins.append(login)
        return AuthResult(success=login.password == b"s3cret-word", handled=False)


@pytest.fixture(scope="session")
def certificate(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tls")
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=test"
    files = "-addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out certificate.pem"
    subprocess.run(["openssl", *request.split(), *files.split()], cwd=folder, check=True, capture_output=True)
    return folder / "certificate.pem"


@pytest.fixture(autouse=True)
def no_delivery_settings(monkeypatch):
    for name in list(os.environ):
        if name.startswith(("GAUGEWISE_SMTP_", "GAUGEWISE_REPORT_")):
            monkeypatch.delenv(name)


@pytest.fixture
def start_mail_server(certificate, monkeypatch):
    """Starts a server with the given kind of security, and points the environment at it."""
    controllers = []

    def start(security):
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        context.load_cert_chain(certificate, certificate.with_name("key.pem"))
        tls = {"starttls": {"tls_context": context, "require_starttls": True}, "tls": {"ssl_context": context}}
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        inbox = Inbox()
        options = {"authenticator": inbox.authenticate, "server_hostname": "test", "ready_timeout": 60}
        controllers.append(Controller(inbox, "127.0.0.1", port, **options, **tls.get(security, {})))
        controllers[-1].start()
        settings = {"HOST": "127.0.0.1", "PORT": port, "FROM": "reports@plant.example", "CA_FILE": certificate}
        for name, value in {**settings, "SECURITY": security}.items():
            monkeypatch.setenv(f"GAUGEWISE_SMTP_{name}", str(value))
        return inbox

    yield start
    for controller in controllers:
        controller.stop()


@pytest.fixture
def inbox(start_mail_server, monkeypatch):
    monkeypatch.setenv("GAUGEWISE_SMTP_USER", "robot")
    monkeypatch.setenv("GAUGEWISE_SMTP_PASSWORD", "s3cret-word")
    return start_mail_server("starttls")
