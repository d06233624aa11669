"""Fixtures for tests of stored data: `store` runs a test on SQLite and on a real PostgreSQL server."""

import itertools
import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest
import sqlalchemy as sa

from qcore.store import Actor, Store


class Server:
    """A PostgreSQL server that hands out databases."""

    def __init__(self, port):
        self.address = f"postgresql://postgres@127.0.0.1:{port}"
        self.admin = sa.create_engine(f"{self.address}/postgres", isolation_level="AUTOCOMMIT")
        self.numbers = itertools.count(1)

    def create(self, template="template0"):
        name = f"test_{next(self.numbers)}"
        self.run(f"CREATE DATABASE {name} TEMPLATE {template}")
        return f"{self.address}/{name}"

    def drop(self, url):
        self.run(f"DROP DATABASE {sa.make_url(url).database} WITH (FORCE)")

    def run(self, statement):
        with self.admin.connect() as connection:
            connection.exec_driver_sql(statement)


def postgresql_programs():
    """The folder of initdb and pg_ctl. Debian keeps them off the PATH."""
    found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    return Path(found).resolve().parent if found else None


@contextmanager
def running_postgresql(programs, *settings):
    """A server of our own, on a free loopback port and in a temporary folder."""
    # PostgreSQL refuses to run as root.
    user = "postgres" if hasattr(os, "geteuid") and os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory(prefix="gaugewise-postgresql-") as folder:
        if user:
            shutil.chown(folder, user)
        data, log = Path(folder, "data"), Path(folder, "log")

        def run(program, *arguments):
            command = [programs / program, "-D", data, *arguments]
            done = subprocess.run(command, user=user, cwd=folder, capture_output=True, text=True)
            assert done.returncode == 0, done.stderr + (log.read_text() if log.exists() else "")

        run("initdb", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync")
        port = free_port()
        lines = [f"port={port}", "listen_addresses='127.0.0.1'", "unix_socket_directories=''", *settings]
        (data / "postgresql.auto.conf").write_text("\n".join(lines))
        run("pg_ctl", "start", "-w", "-l", log)
        server = Server(port)
        try:
            yield server
        finally:
            server.admin.dispose()
            run("pg_ctl", "stop", "-w", "-m", "immediate")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@pytest.fixture(scope="session")
def postgresql():
    programs = postgresql_programs()
    if programs is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("PostgreSQL is not installed")
    with running_postgresql(programs, "fsync=off", "full_page_writes=off") as server:
        yield server


@pytest.fixture(scope="session")
def postgresql_template(postgresql):
    url = postgresql.create()
    Store(url).close()
    return sa.make_url(url).database


@pytest.fixture(scope="session")
def sqlite_template(tmp_path_factory):
    path = tmp_path_factory.mktemp("template") / "empty.db"
    Store(path).close()
    return path


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, tmp_path):
    """An empty database with the current schema, as a URL that other processes can open too."""
    if request.param == "sqlite":
        yield f"sqlite:///{shutil.copy(request.getfixturevalue('sqlite_template'), tmp_path / 'plant.db')}"
    else:
        server = request.getfixturevalue("postgresql")
        url = server.create(request.getfixturevalue("postgresql_template"))
        yield url
        server.drop(url)


@pytest.fixture
def store(database_url):
    with Store(database_url) as opened:
        yield opened


@pytest.fixture
def sqlite_store(sqlite_template, tmp_path):
    """For tests in which the kind of database plays no part."""
    with Store(shutil.copy(sqlite_template, tmp_path / "own.db")) as opened:
        yield opened


@pytest.fixture
def admin():
    return Actor("admin", "admin")


@pytest.fixture
def engineer():
    return Actor("engineer", "engineer")


@pytest.fixture
def operator():
    return Actor("operator", "operator")


@pytest.fixture
def viewer():
    return Actor("viewer", "viewer")
