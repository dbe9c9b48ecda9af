"""Reading NetBox's lists: whole or not at all, and from the named host only."""

import csv
import json
import time
from pathlib import Path

import pytest
from lab.held import make_certificate
from lab.netbox import Server, read_lists, write_lists
from support import ports_of

RECORDED = Path(__file__).with_name("recorded")
TOKEN = "0123abcd"


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("NETBOX_TOKEN", TOKEN)
    with Server(read_lists(RECORDED / "4.6.8")) as running:
        yield running


@pytest.fixture
def refused(tool, tmp_path):
    def run(source, *flags):
        done = tool("import", "--netbox", source, *flags, "-o", "w.yaml", status=1)
        assert not (tmp_path / "w.yaml").exists()
        assert TOKEN not in done.stdout + done.stderr
        return done.stderr

    return run


@pytest.mark.parametrize("release", ["3.7.8", "4.6.8"])
@pytest.mark.parametrize("way", ["folder", "server"])
def test_every_port_agrees_with_netboxs_own_trace(tool, server, release, way):
    server.lists = read_lists(RECORDED / release)
    source = RECORDED / release if way == "folder" else server.url
    said = tool("import", "--netbox", source, "-o", "w.yaml").stderr
    ports = ports_of(tool)
    expected = list(csv.DictReader((RECORDED / release / "expected.csv").open()))
    assert len(expected) > 25
    for row in expected:
        port = ports.pop(f"{row['switch']} {row['interface']}", None)
        if row["far_device"] == "none":
            assert port is None
            assert row["reason"] == "uncabled" or row["interface"] in said
        else:
            path = " > ".join(port[field] for field in ("building", "floor", "room"))
            assert (port["landmark"], path) == (row["site"], row["location_path"])
    unlisted = {name: (row["building"], "floor" in row) for name, row in ports.items()}
    assert unlisted == {
        "core1 *": ("Science Hall", False),
        "sci-sw1 *": ("Science Hall", False),
        "lib-stack *": ("Library", False),
        "field-sw1 *": ("Hut", False),
    }


def test_a_token_of_version_2_is_a_bearers(tool, server, monkeypatch):
    monkeypatch.setenv("NETBOX_TOKEN", "nbt_key.secret\n")
    server.authorization = "Bearer nbt_key.secret"
    assert "sci-sw1" in tool("import", "--netbox", server.url + "/api/").stdout


def test_a_bad_token_is_not_printed_even_if_the_server_echoes_it(server, refused):
    server.authorization = "Token other"
    assert "NetBox answers 403" in refused(server.url)
    assert "check NETBOX_TOKEN" in refused(server.url)


def test_a_missing_token_is_named(server, refused, monkeypatch):
    monkeypatch.delenv("NETBOX_TOKEN")
    assert "put a token into NETBOX_TOKEN" in refused(server.url)


def test_no_request_goes_to_another_host(tool, server, refused):
    with Server(server.lists, "127.0.0.3") as other:
        server.url_in_links = other.url
        assert "GigabitEthernet1/0/18" in tool("import", "--netbox", server.url).stdout
        server.meddle = lambda *_: (302, {"Location": other.url + "/api/dcim/sites/"}, b"")
        assert "a redirect is not followed" in refused(server.url)
        assert other.requests == []


def test_a_busy_server_is_asked_again_a_few_times(tool, server, refused):
    failures = [(429, {"Retry-After": "0"}, b""), (502, {}, b"<html>")]
    server.meddle = lambda name, at, _: failures.pop() if failures and at > 0 else None
    assert "GigabitEthernet1/0/18" in tool("import", "--netbox", server.url).stdout
    assert failures == []
    server.requests.clear()
    server.meddle = lambda *_: (503, {}, b"")
    assert "NetBox answers 503" in refused(server.url)
    assert len(server.requests) == 4


def cut_short(server, page):
    page["next"] = None


def one_deleted(server, page):
    del server.lists["cables"][0]


def one_twice(server, page):
    page["results"][0] = server.lists["cables"][0]


def one_edited(server, page):
    server.lists["interfaces"][3]["last_updated"] = "2030-01-01T00:00:00Z"


def half_a_body(server, page):
    return 200, {}, json.dumps(page).encode()[:500]


def a_login_page(server, page):
    return 200, {}, b"<html>" + TOKEN.encode()


@pytest.mark.parametrize(
    "fault, message",
    [
        (cut_short, "cables: error: the list is cut short: it has 14 of 54"),
        (one_deleted, "cables: error: the list changed while it was read"),
        (one_twice, "comes twice"),
        (one_edited, "interfaces: error: the list changed while it was read"),
        (half_a_body, "not JSON, or is cut short"),
        (a_login_page, "not JSON"),
    ],
)
def test_nothing_is_written_from_a_list_that_is_not_whole(server, refused, fault, message):
    server.meddle = (
        lambda name, at, page: fault(server, page) if (name, at) == ("cables", 7) else None
    )
    assert message in refused(server.url)


def test_a_silent_server_meets_the_time_limit(server, refused):
    server.meddle = lambda *_: time.sleep(1)
    assert "time" in refused(server.url, "--netbox-timeout", "0.1").lower()


def test_certificates_are_checked(tool, server, refused, tmp_path):
    make_certificate(tmp_path)
    with Server(server.lists, tls=tmp_path) as secure:
        assert "certificate" in refused(secure.url)
        assert secure.requests == []
        assert "sci-sw1" in tool("import", "--netbox", secure.url, "--netbox-ca", "held.crt").stdout


def test_a_saved_list_must_be_there_and_whole(refused, tmp_path):
    lists = read_lists(RECORDED / "4.6.8")
    cables = write_lists(lists, tmp_path / "saved") / "cables.json"
    cables.write_text(json.dumps({"count": 54, "next": "x", "results": lists["cables"][:50]}))
    assert "cables.json: error: the list is cut short: it has 50 of 54" in refused("saved")
    cables.unlink()
    assert "saved/cables.json: error:" in refused("saved")
