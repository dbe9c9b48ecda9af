"""check, lookup, encode and decode, as a script sees them."""

import json
import re

import pytest
from support import OPERA, SAMPLE

POLYGON = (
    "-33.856625,151.215906 -33.856299,151.215343 -33.856326,151.214731 "
    "-33.857533,151.214495 -33.857720,151.214613 -33.857369,151.215375"
)


def test_every_command_has_help_with_examples(tool):
    commands = re.findall(r"(?m)^  ([a-z]+) ", tool("--help").stdout)
    assert "check" in commands
    for command in commands:
        assert f"Examples:\n  kea-wiremap {command}" in tool(command, "--help").stdout


@pytest.mark.parametrize(
    "arguments",
    [
        "",
        "chek",
        "check",
        "check a --bogus",
        "lookup a",
        "lookup a --relay x",
        "encode",
        "decode",
        "encode --lat 1",
        "encode --point 1,2 --format x",
    ],
)
def test_wrong_usage_is_status_2_with_nothing_on_standard_output(tool, arguments):
    done = tool(*arguments.split(), status=2)
    assert done.stdout == "" and done.stderr != ""


def test_the_sample_passes_a_strict_check(tool):
    assert "0 warnings" in tool("check", "--strict", SAMPLE).stdout


def test_check_fails_on_warnings_only_when_strict(tool, tmp_path):
    (tmp_path / "w.yaml").write_text("version: 1\nplaces: {a: {point: [1, 2]}}\ncircuits: {J: a}")
    assert "w.yaml:2:10: warning:" in tool("check", "w.yaml").stderr
    report = json.loads(tool("check", "w.yaml", "--strict", "--json", status=1).stdout)
    assert (report["ok"], report["errors"], report["warnings"][0]["line"]) == (False, [], 2)


def test_check_names_a_missing_file(tool):
    assert "gone.yaml: error: cannot open the file" in tool("check", "gone.yaml", status=1).stderr


def test_lookup_explains_its_answer(tool):
    found = tool("lookup", SAMPLE, "--circuit-id", "Gi1/0/1", "--remote-id", "sw1", "--json")
    answer = json.loads(found.stdout)
    assert (answer["place"], answer["rule"], answer["options"]["123"]) == (
        "opera",
        "port",
        OPERA[4],
    )
    assert "Gi1/0/1: opera" in SAMPLE.read_text().splitlines()[answer["line"] - 1]
    missed = tool("lookup", SAMPLE, "--circuit-id", "nowhere", "--json", status=1)
    assert json.loads(missed.stdout)["place"] is None


@pytest.mark.parametrize(
    "arguments, expected",
    [
        (["--polygon", POLYGON, "--altitude", "0,67.4"], OPERA[4]),
        (
            "--point 38.897647,-77.0366 --altitude 15 --resolution 18/17/17".split(),
            "484DCB98634765ED42C41440000F0001",
        ),
        (
            "--lat 51.5007 --lon -0.1246 --altitude -10.5 --uncertainty 18/18/15".split(),
            "4867005BC04BFFC0346E13FFFFF58001",
        ),
    ],
)
def test_encode_gives_the_published_values(tool, arguments, expected):
    assert json.loads(tool("encode", *arguments, "--json").stdout)["options"]["123"] == expected


@pytest.mark.parametrize(
    "pasted",
    [
        OPERA[4],
        "0x" + OPERA[4],
        "7B104BBC 49360D49 2E6E2EC3 13C00021 B301",
        "003f0010" + OPERA[6],
        "4b:bc:49:36:d:49:2e:6e:2e:c3:13:c0:0:21:b3:1",
    ],
)
def test_decode_shows_the_region_in_degrees_and_meters(tool, pasted):
    shown = tool("decode", *pasted.split()).stdout
    assert "-33.8579860628 to -33.8560329378 (216.6 m south to north)" in shown
    assert "151.2142239511 to 151.2161770761 (180.7 m west to east)" in shown


def test_a_civic_address_survives_encode_and_decode(tool):
    fields = ["--civic=country=CH", "--civic=city=Genf", "--civic=fr:city=Genève"]
    option = json.loads(tool("encode", *fields, "--json").stdout)["options"]["99"]
    assert json.loads(tool("decode", option, "--json").stdout)["civic"] == {
        "country": "CH",
        "city": "Genf",
        "translations": {"fr": {"city": "Genève"}},
    }


def test_decode_refuses_a_wrong_length(tool):
    assert "this one has 15" in tool("decode", OPERA[4][:-2], status=1).stderr
