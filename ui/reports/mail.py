"""Delivery by SMTP. The server and its credentials come from the environment, and are never stored or logged."""

import contextlib
import os
import re
import smtplib
import socket
import ssl
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from email.headerregistry import Address
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import format_datetime

from qcore import InputError
from qcore.words import listed, quoted
from ui.reports.formats import MEDIA_TYPES

MOST_RECIPIENTS = 100
PORTS = {"starttls": 587, "tls": 465, "none": 25}
THIS_COMPUTER = ("localhost", "127.0.0.1", "::1")

_ATOM = r"[\w!#$%&'*+/=?^`{|}~-]+"
_ADDRESS = re.compile(rf"(?!.*=\?){_ATOM}(\.{_ATOM})*@[a-z0-9-]+(\.[a-z0-9-]+)*", re.ASCII | re.IGNORECASE)


@dataclass(frozen=True)
class MailServer:
    host: str
    port: int
    sender: str
    security: str = "starttls"
    user: str = field(default="", repr=False)
    password: str = field(default="", repr=False)
    ca_file: str = ""
    timeout: float = 30.0


@dataclass(frozen=True)
class Letter:
    """`token` becomes the Message-ID, so that a letter sent twice can be known for the same one."""

    token: str
    subject: str
    text: str
    date: datetime
    recipients: Sequence[str]
    attachments: Mapping[str, bytes]


def parse_recipients(entries: Iterable[str]) -> list[str]:
    """Addresses, each once, from entries such as 'a@plant.example; Ann Lee <b@plant.example>'."""
    found: dict[str, str] = {}
    for entry in entries:
        for part in filter(str.strip, re.split(r"[,;\r\n]", re.sub(r'"[^"]*"\s*<', "<", entry))):
            named = re.fullmatch(r"[^<>@]*<([^<>]*)>\s*", part)
            for word in [named[1]] if named else part.split():
                address = _address("`to_email`", word)
                found.setdefault(address.casefold(), address)
    if len(found) > MOST_RECIPIENTS:
        raise InputError(
            f"A report goes to at most {MOST_RECIPIENTS} addresses; got {len(found):,}. Use a mailing list."
        )
    return list(found.values())


def mail_server() -> MailServer:
    host, security = _setting("HOST"), _setting("SECURITY").lower() or "starttls"
    if not host or not _setting("FROM"):
        raise InputError("Mail is not set up. Set GAUGEWISE_SMTP_HOST and GAUGEWISE_SMTP_FROM where reports are run.")
    if security not in PORTS:
        raise InputError(f"GAUGEWISE_SMTP_SECURITY must be {listed(PORTS, 'or')}; got {quoted(security)}.")
    if security == "none" and host.lower() not in THIS_COMPUTER:
        raise InputError(
            "GAUGEWISE_SMTP_SECURITY can be none only for a mail server on localhost. Use starttls or tls."
        )
    return MailServer(
        host=host,
        port=_whole_setting("PORT", PORTS[security], most=65535),
        sender=_address("GAUGEWISE_SMTP_FROM", _setting("FROM")),
        security=security,
        user=_setting("USER"),
        password=os.environ.get("GAUGEWISE_SMTP_PASSWORD", ""),
        ca_file=_setting("CA_FILE"),
        timeout=_whole_setting("TIMEOUT", 30, most=600),
    )


def mail_problem() -> str:
    """Why mail cannot be sent from this process, as far as its settings tell; empty if they are in order."""
    try:
        mail_server()
    except InputError as error:
        return str(error)
    return ""


def send(server: MailServer, letter: Letter, to: Sequence[str]) -> dict[str, str]:
    """Send a letter to these of its recipients. Gives those that the server refused, each with its answer."""
    message = _message(server, letter)
    try:
        with contextlib.closing(_connect(server)) as connection:
            if server.security == "starttls":
                connection.starttls(context=_verifying_context(server))
            if server.user:
                connection.login(server.user, server.password)
            refused = connection.send_message(message, server.sender, list(to))
            # The letter is accepted by now. A failed goodbye must not have it sent again.
            with contextlib.suppress(OSError):
                connection.quit()
    except smtplib.SMTPRecipientsRefused as error:
        # Nothing was sent, even to addresses accepted before the server hung up.
        refused = {address: error.recipients.get(address, (421, b"The server hung up.")) for address in to}
    except (OSError, UnicodeError) as error:
        raise InputError(f"The mail was not sent: {server.host}:{server.port} {_trouble(server, error)}") from None
    return {address: _answer(server, *answer) for address, answer in refused.items()}


def _connect(server: MailServer) -> smtplib.SMTP:
    # Left to itself, smtplib asks DNS for this computer's name, which can take as long as a timeout.
    name = socket.gethostname().encode("ascii", "ignore").decode() or "localhost"
    if server.security == "tls":
        return smtplib.SMTP_SSL(
            server.host, server.port, name, timeout=server.timeout, context=_verifying_context(server)
        )
    return smtplib.SMTP(server.host, server.port, name, timeout=server.timeout)


def _verifying_context(server: MailServer) -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cafile=server.ca_file or None)
    except OSError:
        raise InputError("GAUGEWISE_SMTP_CA_FILE must name a readable file of PEM certificates.") from None


def _message(server: MailServer, letter: Letter) -> EmailMessage:
    message = EmailMessage(SMTP.clone(cte_type="7bit"))
    # The email package decodes "=?...?=" in a header, which could bring back the line breaks removed here.
    subject = "".join(c if c.isprintable() else " " for c in letter.subject).replace("=?", "= ?")
    message["Subject"] = " ".join(subject.split())
    message["From"] = Address("gaugewise", addr_spec=server.sender)
    message["To"] = ", ".join(letter.recipients)
    message["Date"] = format_datetime(letter.date)
    message["Message-ID"] = f"<{letter.token}@{server.sender.partition('@')[2]}>"
    message["Auto-Submitted"] = "auto-generated"
    message.set_content(letter.text)
    for name, content in letter.attachments.items():
        maintype, subtype = MEDIA_TYPES[name.rpartition(".")[2]].split("/")
        charset = {"charset": "utf-8"} if maintype == "text" else {}
        message.add_attachment(content, maintype=maintype, subtype=subtype, filename=name, params=charset)
    return message


def _trouble(server: MailServer, error: Exception) -> str:
    if isinstance(error, TimeoutError) or isinstance(error.__context__, TimeoutError):
        return f"did not answer within {server.timeout:g} s."
    if isinstance(error, ssl.SSLCertVerificationError):
        return (
            f"has a certificate that cannot be verified ({error.verify_message.rstrip('.')}). "
            "If your own authority issued it, name that authority's certificate in GAUGEWISE_SMTP_CA_FILE."
        )
    if isinstance(error, smtplib.SMTPAuthenticationError):
        return f"refused the user or password ({error.smtp_code}). Check GAUGEWISE_SMTP_USER and _PASSWORD."
    if isinstance(error, smtplib.SMTPNotSupportedError):
        return "does not offer STARTTLS." if "STARTTLS" in str(error) else "does not offer signing in."
    if isinstance(error, smtplib.SMTPResponseException):
        return f"refused it: {_answer(server, error.smtp_code, error.smtp_error)}"
    if isinstance(error, UnicodeError):
        return "cannot be used: its name, the user and the password must be plain ASCII."
    return f"could not be reached ({_answer(server, None, getattr(error, 'strerror', None) or str(error))})."


def _answer(server: MailServer, code: int | None, words: bytes | str) -> str:
    text = words.decode(errors="replace") if isinstance(words, bytes) else words
    for secret in filter(None, (server.password, server.user)):
        text = text.replace(secret, "…")
    return " ".join("".join(c if c.isprintable() else " " for c in f"{code or ''} {text}").split())[:300]


def _address(what: str, text: str) -> str:
    local, _, domain = text.strip().rpartition("@")
    with contextlib.suppress(UnicodeError):
        address = f"{local}@{domain.encode('idna').decode()}"
        if len(address) <= 254 and _ADDRESS.fullmatch(address):
            return address
    raise InputError(f"{what} must be a mail address such as quality@plant.example; got {quoted(text)}.")


def _setting(name: str) -> str:
    return os.environ.get(f"GAUGEWISE_SMTP_{name}", "").strip()


def _whole_setting(name: str, default: int, *, most: int) -> int:
    text = _setting(name) or str(default)
    if not (text.isdecimal() and len(text) < 9 and 1 <= int(text) <= most):
        raise InputError(f"GAUGEWISE_SMTP_{name} must be a whole number from 1 to {most}; got {quoted(text)}.")
    return int(text)
