from dataclasses import replace
from datetime import UTC, datetime

import pytest

from qcore import InputError
from ui.reports.mail import Letter, mail_problem, mail_server, parse_recipients, send

ANN, BOB = "ann@plant.example", "bob@plant.example"
LETTER = Letter("abc", "Отчёт", "Всё в порядке.", datetime(2026, 3, 2, tzinfo=UTC), [ANN, BOB], {"отчёт.pdf": b"%PDF"})


def post(letter=LETTER):
    return send(mail_server(), letter, letter.recipients)


@pytest.mark.parametrize("security", ["starttls", "tls", "none"])
def test_a_letter_arrives_whole(start_mail_server, security):
    inbox = start_mail_server(security)
    assert post() == {}
    [letter] = inbox.letters
    [attachment] = letter.iter_attachments()
    assert (letter["Subject"], letter["Message-ID"]) == ("Отчёт", "<abc@plant.example>")
    assert letter.get_body().get_content().strip() == "Всё в порядке."
    assert (attachment.get_filename(), attachment.get_content()) == ("отчёт.pdf", b"%PDF")
    assert inbox.envelopes == [[ANN, BOB]]


@pytest.mark.parametrize("subject", ["A\r\nBcc: eve@plant.example", "=?utf-8?q?A=0D=0ABcc:_eve@plant.example?="])
def test_a_title_cannot_add_a_header(inbox, subject):
    post(replace(LETTER, subject=subject))
    assert inbox.letters[0]["Bcc"] is None
    assert "eve@plant.example" in inbox.letters[0]["Subject"]


@pytest.mark.parametrize("security", ["starttls", "tls"])
def test_an_unknown_certificate_gets_neither_letter_nor_password(start_mail_server, security, monkeypatch):
    inbox = start_mail_server(security)
    monkeypatch.setenv("GAUGEWISE_SMTP_USER", "robot")
    monkeypatch.delenv("GAUGEWISE_SMTP_CA_FILE")
    with pytest.raises(InputError, match="certificate that cannot be verified"):
        post()
    assert inbox.letters == inbox.logins == []


def test_a_certificate_for_another_name_is_refused(inbox, monkeypatch):
    monkeypatch.setenv("GAUGEWISE_SMTP_HOST", "localhost")
    with pytest.raises(InputError, match="mismatch"):
        post()


def test_there_is_no_falling_back_to_plain_text(start_mail_server, monkeypatch):
    inbox = start_mail_server("none")
    monkeypatch.delenv("GAUGEWISE_SMTP_SECURITY")
    with pytest.raises(InputError, match="does not offer STARTTLS"):
        post()
    assert inbox.letters == []


def test_a_wrong_password_is_reported_without_being_shown(inbox, monkeypatch):
    monkeypatch.setenv("GAUGEWISE_SMTP_PASSWORD", "wrong-word")
    with pytest.raises(InputError, match="refused the user or password") as refusal:
        post()
    assert "wrong-word" not in f"{refusal.value} {mail_server()}"


def test_a_refusal_quotes_the_server_but_no_secret(inbox):
    inbox.answer = "552 Too big for s3cret-word"
    with pytest.raises(InputError, match="refused it: 552 Too big for …"):
        post()


def test_refused_addresses_are_named_and_the_others_served(inbox):
    inbox.unknown = {BOB}
    assert post() == {BOB: "550 No such mailbox"}
    inbox.unknown = {ANN, BOB}
    assert set(post()) == {ANN, BOB}
    assert inbox.envelopes == [[ANN]]


def test_a_silent_server_times_out(inbox):
    inbox.stalls = True
    with pytest.raises(InputError, match=r"did not answer within 0\.5 s"):
        send(replace(mail_server(), timeout=0.5), LETTER, [ANN])


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("HOST", "", "not set up"),
        ("SECURITY", "none", "only for a mail server on localhost"),
        ("SECURITY", "ssl3", "starttls, tls or none"),
        ("PORT", "70000", "from 1 to 65535"),
        ("FROM", "nobody", "must be a mail address"),
    ],
)
def test_bad_settings_are_named_before_any_connection(monkeypatch, name, value, message):
    for setting, text in {"HOST": "mail.plant.example", "FROM": ANN, name: value}.items():
        monkeypatch.setenv(f"GAUGEWISE_SMTP_{setting}", text)
    assert message in mail_problem()


def test_recipients_are_read_as_people_paste_them():
    pasted = [f'"Lee, Ann" <{ANN}>; Bob <{BOB}>\n', f"ANN@plant.example {BOB}", "qa@bücher.example"]
    assert parse_recipients(pasted) == [ANN, BOB, "qa@xn--bcher-kva.example"]


@pytest.mark.parametrize("entry", ["ann", "ann@", "@plant.example", "a@b@c", "a@b..c", "ann@plant.example\nBcc: x"])
def test_a_bad_address_is_refused(entry):
    with pytest.raises(InputError, match="mail address"):
        parse_recipients([entry])
