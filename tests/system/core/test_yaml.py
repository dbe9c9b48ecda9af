"""The wiremap's YAML, judged by a second reader: PyYAML's, which is written in Python."""

import json
import random
import re
import subprocess

import pytest
import yaml
from lab.paths import TOOL

BLOCK = """\
version: 1
places:
  mill: &site
    point: [47.37, 8.54]
    radius: 60
    civic:
      country: CH
      city: "Zürich"
      name: 'Miller''s Yard'
  loft:
    <<: *site
    radius: 9
switches:
  north:
    remote-id:
      - "north-1"
      - 'north-2'
    ports:
      Gi1/0/1:
        place: loft
        jack: "N-01"
      'Gi1/0/2': mill
      Gi1/0/3:
        place: mill
        jack: 'N-03'
"""
FLOW = """\
version: 1
places:
  mill: &site {point: [47.37, 8.54], radius: 60, civic: {country: CH, city: "Zürich"}}
  loft: {<<: *site, radius: 9,
         civic: {country: 'CH', room: "4"}}
switches:
  north: {remote-id: ["north-1", 'north-2'],
          ports: {Gi1/0/1: {place: loft, jack: "N-01"}, 'Gi1/0/2': mill}}
circuits:
  c1: {place: mill, jack: 'C-01'}
  c2: {place: loft, jack: "C-02"}
"""
LARGE = BLOCK.replace("switches:", "# spare\n" * 33_000 + "switches:")
START = "version: 1\nplaces:\n  a: {point: [1, 2], radius: 3}\n"


class TextLoader(yaml.SafeLoader):
    """Keeps scalars as they were typed, as a wiremap does."""

    yaml_implicit_resolvers = {
        first: [(tag, form) for tag, form in resolvers if tag.endswith((":merge", ":null"))]
        for first, resolvers in yaml.SafeLoader.yaml_implicit_resolvers.items()
    }


@pytest.fixture
def read(tmp_path):
    """The wiremap as the tool writes it again, or None if it is refused."""

    def export(text):
        (tmp_path / "w.yaml").write_text(text)
        command = [TOOL, "export", "w.yaml", "--as", "yaml"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode in (0, 1), done.stderr
        return yaml.load(done.stdout, TextLoader) if done.returncode == 0 else None

    return export


def slip(text, chance):
    """Loses or adds a quote, a bracket, a colon or an indent, outside the comments."""
    mark = chance.choice(['"', "'", '"', "'", "[", "]", "{", "}", ":", " ", "  "])
    is_lost = chance.random() < 0.5
    if mark.isspace():
        pattern = f"(?m)^(?={mark})" if is_lost else "(?m)^(?!#)"
    else:
        pattern = re.escape(mark) if is_lost else r"(?<!spare)(?<!# )(?<!#)(?:\b|$)"
    places = [found.start() for found in re.finditer(pattern, text)]
    if not places:
        return text
    at = chance.choice(places)
    return text[:at] + text[at + len(mark) :] if is_lost else text[:at] + mark + text[at:]


@pytest.mark.parametrize(
    "good, rounds", [(BLOCK, 200), (FLOW, 200), (LARGE, 15)], ids=["block", "flow", "large"]
)
def test_a_typists_slips_are_refused_or_read_as_pyyaml_reads_them(read, good, rounds):
    chance = random.Random(6225)
    refused = compared = 0
    for _ in range(rounds):
        text = good
        for _ in range(chance.choice([1, 1, 2])):
            text = slip(text, chance)
        ours = read(text)
        try:
            theirs = yaml.load(text, TextLoader)
        except yaml.YAMLError:
            assert ours is None, text.replace("# spare\n", "")
            refused += 1
            continue
        if ours is not None:
            assert ours == read(json.dumps(theirs)), text.replace("# spare\n", "")
            compared += 1
    assert refused > 0 and compared > 0


@pytest.mark.parametrize(
    "rest, message",
    [
        ('  c:\n    place: a\n    jack: "J1\n  d: a\n', "7:11: error: not valid YAML: this quote"),
        ("  c: {place: a, jack: 'J1}\n  d: {place: a, jack: J2'}\n", "5:23: error: not valid"),
        ('  c: {jack: "J1, place: "a"}\n', "5:13: error: not valid YAML: this quote"),
        ("  c: {place: a\n  d: a\n", "5:6: error: not valid YAML: this { is not closed"),
        ("  c: a\n  d a\n  e: a\n", "6:3: error: not valid YAML: this key needs a colon"),
        ("  c: a\n---\ncircuits: {d: a}\n", "7:1: error: a second YAML document"),
        ("  c: {place: a, jack: null}\n", "put null in quotes"),
        ("  c:\n    place: a\n    jack: J1\n      d a\n", "7:11: warning: this value takes in"),
        ("  c: {place: a, jack: !7 left}\n", "warning: the YAML tag"),
    ],
)
def test_a_slip_is_shown_at_its_cause(tool, tmp_path, rest, message):
    (tmp_path / "w.yaml").write_text(START + "circuits:\n" + rest)
    done = tool("check", "w.yaml", "--strict", status=1)
    assert message in done.stdout + done.stderr


@pytest.mark.parametrize(
    "written, jack",
    [
        (r'"A\_1 \xE9"', "A\xa01 é"),
        (r'"\ud83d\ude00 \/ "', "\U0001f600 / "),
        ("Null", "Null"),
        ("NULL", "NULL"),
        ("::1", "::1"),
        ("2001:db8::/32", "2001:db8::/32"),
        ("\t&büro.1 J1\n\t# a tab\x7f\u2028, place: b\n    ", "J1"),
        ("a\u2028b", "a\u2028b"),
        ("'a''\u2029b'", "a'\u2029b"),
    ],
)
def test_a_value_is_read_as_it_was_meant(read, written, jack):
    wiremap = read(START + f"circuits:\n  c: {{place: a, jack: {written}}}\n")
    assert wiremap["circuits"]["c"]["jack"] == jack


@pytest.mark.parametrize("style", [None, '"', "'"])
@pytest.mark.parametrize("flow", [False, True])
def test_long_values_that_a_program_wrapped_are_read_without_a_warning(tool, tmp_path, style, flow):
    wiremap = yaml.safe_load(START)
    jack = "behind the 'old' &co desk " * 7 + "J1"
    wiremap["circuits"] = {"c": {"place": "a", "jack": jack}}
    text = yaml.dump(wiremap, default_style=style, default_flow_style=flow)
    (tmp_path / "w.yaml").write_text(text)
    tool("check", "w.yaml", "--strict")
    assert yaml.safe_load(tool("export", "w.yaml", "--as", "yaml").stdout)["circuits"] == {
        "c": {"place": "a", "jack": jack}
    }
