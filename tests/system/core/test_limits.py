"""Past a limit the refusal is clear, within a cap on memory and on processor time."""

import resource
import subprocess

import pytest
from lab.paths import TOOL
from lab.soak import soak

V1 = "version: 1\n"
SWITCH = V1 + "places: {a: {}}\nswitches:\n  s:\n    remote-id: s\n    ports:\n"
BOMB = (
    V1
    + "places:\n  a0: &a0 [x]\n"
    + "".join(f"  a{i + 1}: &a{i + 1} [{f'*a{i}, ' * 9}]\n" for i in range(12))
)
CHECK, IMPORT, ENCODE, ROUTE = ["check"], ["import"], ["encode"], ["route", "--boundaries"]
HOLES = ",".join(["[[0,0],[0,1],[1,1],[0,0]]"] * 1002)
CASES = {
    "range": (CHECK, lambda: SWITCH + "      Gi[1-999999999]: a", "100000 ports for one range"),
    "ranges": (
        CHECK,
        lambda: SWITCH + "".join(f"      {i}/[1-100000]: a\n" for i in range(9999)),
        "limit of 4000000",
    ),
    "alias-bomb": (CHECK, lambda: BOMB, "aliases expand past"),
    "flow-nesting": (CHECK, lambda: V1 + "places: " + "[" * 10**7, "nested past"),
    "block-nesting": (CHECK, lambda: V1 + "places:\n" + "- " * 10**6, "past the limit"),
    "long-list": (CHECK, lambda: V1 + "include: [" + "a," * 10**7 + "]", "past the limit"),
    "long-name": (CHECK, lambda: V1 + "include: " + "a" * 10**7, "1024 bytes"),
    "vertices": (
        CHECK,
        lambda: V1 + "places:\n a:\n  polygon:\n" + "  - [1, 2]\n  - [2, 1]\n" * 60_000,
        "limit of 100000",
    ),
    "place-chain": (
        CHECK,
        lambda: V1 + "places:\n" + "".join(f" p{i}: {{in: p{i + 1}}}\n" for i in range(50_000)),
        "nested past",
    ),
    "csv-cells": (IMPORT, lambda: "switch,port\n" + "," * 10**7, "16384 cells"),
    "csv-quote": (IMPORT, lambda: 'switch,port\n"' + "a\n" * 10**7, "never closes"),
    "json-nesting": (IMPORT, lambda: '{"a":' + "[" * 10**7, "32 levels"),
    "json-members": (
        IMPORT,
        lambda: "{" + "".join(f'"{i}":1,' for i in range(10**6)),
        "1000 members",
    ),
    "xml-nesting": (ENCODE, lambda: "<a>" * 10**6 + "</a>" * 10**6, "64 levels"),
    "xml-entities": (
        ENCODE,
        lambda: '<!DOCTYPE a [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><a>&b;</a>',
        "DOCTYPE",
    ),
    "holes": (
        ROUTE,
        lambda: '{"type":"Feature","properties":{"uri":"u"},"geometry":'
        + f'{{"type":"Polygon","coordinates":[{HOLES}]}}}}',
        "1000 holes",
    ),
}


def refusal(*arguments):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (512 << 20, 512 << 20))
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))

    done = subprocess.run([TOOL, *arguments], preexec_fn=cap, capture_output=True, text=True)
    assert done.returncode == 1
    return done.stderr


@pytest.mark.parametrize("case", CASES)
def test_a_limit_is_named(tmp_path, case):
    command, text, message = CASES[case]
    (tmp_path / "input").write_text(text())
    assert message in refusal(*command, tmp_path / "input")


@pytest.mark.parametrize("command", [CHECK, IMPORT, ENCODE, ROUTE], ids=lambda words: words[0])
def test_a_huge_file_is_not_read(tmp_path, command):
    with open(tmp_path / "input", "wb") as sparse:
        sparse.truncate(1 << 32)
    assert "256 MiB" in refusal(*command, tmp_path / "input")


def test_includes_have_a_depth(tmp_path):
    for level in range(40):
        (tmp_path / str(level)).write_text(f"{V1}include: '{level + 1}'")
    assert "16 levels" in refusal("check", tmp_path / "0")


def test_a_short_soak_gets_every_answer_right(kea):
    counts, memory = soak(kea, 40_000)
    assert counts["malformed"] > 0 and counts["renew"] > 0 and len(memory) >= 7
