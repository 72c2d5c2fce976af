"""A PostgreSQL server that is set up otherwise than ours, or that the network cuts off."""

import select
import socket
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

import pytest
import sqlalchemy as sa

import evsi
from tests.commands import refusal, run
from tests.made_up import deaths, population, regions


@pytest.mark.parametrize("encoding", ["LATIN1", "SQL_ASCII"])
def test_only_utf8_is_accepted(new_postgres, encoding):
    url = new_postgres(f"ENCODING '{encoding}' LOCALE 'C' TEMPLATE template0")
    for command in (["init"], ["status"], ["sql", "SELECT 1"]):
        assert f"is in {encoding}" in refusal(*command, db=url)


def test_the_servers_defaults_change_nothing(new_postgres, monkeypatch):
    registry = evsi.open(url := new_postgres(), create=True)
    monkeypatch.setenv("PGCLIENTENCODING", "LATIN1")
    defaults = r"default_transaction_isolation=repeatable\ read", "statement_timeout=1500"
    defaults += ("idle_in_transaction_session_timeout=1000",)
    monkeypatch.setenv("PGOPTIONS", " ".join(f"-c {each}" for each in defaults))
    with ThreadPoolExecutor() as pool, registry.database.writing():
        rivals = [
            pool.submit(evsi.open(url).load, "regions", regions(**{code: "Île"})) for code in "AB"
        ]
        time.sleep(2.5)
    assert {rival.result().loads[0].load_id for rival in rivals} == {1, 2}
    assert set(registry.sql("SELECT name FROM regions").name) == {"A", "B", "Île"}


@contextmanager
def cut_at_commit(url, *, forward, come_back):
    """The URL of a relay on loopback, which hangs up on the first COMMIT."""
    url, listener = sa.make_url(url), socket.create_server(("127.0.0.1", 0))
    cut = threading.Event()

    def relay(client):
        with client, socket.create_connection((url.host, url.port)) as server, suppress(OSError):
            while data := (source := select.select([client, server], [], [])[0][0]).recv(65536):
                if source is client and b"COMMIT\0" in data and not cut.is_set():
                    cut.set()
                    if forward:
                        server.sendall(data)
                        server.recv(65536)
                    return
                (server if source is client else client).sendall(data)

    def accept():
        with suppress(OSError):
            while client := listener.accept()[0]:
                if cut.is_set() and not come_back:
                    client.close()
                else:
                    threading.Thread(target=relay, args=[client], daemon=True).start()

    threading.Thread(target=accept, daemon=True).start()
    with listener:
        through = url.set(port=listener.getsockname()[1], query={"sslmode": "disable"})
        yield through.set(host="127.0.0.1").render_as_string(hide_password=False)
        listener.shutdown(socket.SHUT_RDWR)
    assert cut.is_set()


def test_a_connection_lost_during_commit(new_postgres, monkeypatch):
    registry = evsi.open(url := new_postgres(), create=True)
    population().to_csv("population.csv", index=False)
    deaths().to_csv("deaths.csv", index=False)
    with cut_at_commit(url, forward=False, come_back=True) as relay:
        assert "Nothing was changed" in refusal("load", "population", "population.csv", db=relay)
    assert len(registry.loads()) == 0
    with cut_at_commit(url, forward=True, come_back=True) as relay:
        assert "Load 1:" in run("load", "population", "population.csv", db=relay)
    monkeypatch.setenv("EVSI_WAIT", "1")
    with cut_at_commit(url, forward=True, come_back=False) as relay:
        said = refusal("load", "deaths", "deaths.csv", db=relay)
    assert "unknown whether" in said and "Nothing was changed" not in said
    assert len(registry.loads()) == 2
