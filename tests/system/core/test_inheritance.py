"""What the tool makes of inherited datums, altitudes and outlines."""

import json

import pytest

SURVEYED = """version: 1
places:
  site: {point: [45, -93], radius: 90, datum: nad83-navd88}
  desk: {in: site, point: "geo:45.0001,-93,250;u=2"}
circuits: {s: site, d: desk}
"""


def test_a_geo_uri_keeps_its_datum_in_a_yaml_export(tool, tmp_path):
    (tmp_path / "w.yaml").write_text(SURVEYED)
    tool("export", "w.yaml", "--as", "yaml", "-o", "again.yaml")
    assert tool("diff", "w.yaml", "again.yaml").stdout == ""
    answer = json.loads(tool("lookup", "again.yaml", "--circuit-id", "d", "--json").stdout)
    assert answer["options"]["123"].endswith("01")


def test_no_cell_is_sent_for_an_altitude_that_spans_zero(tool, tmp_path):
    (tmp_path / "w.yaml").write_text(SURVEYED.replace("90,", "90, altitude: [-3, 40],"))
    lookup = tool("lookup", "w.yaml", "--circuit-id", "s", "--format", "rfc6225", "--json")
    options = json.loads(lookup.stdout)["options"]
    assert options["123"][20:30] == "0000000000"
    assert options["144"][20] == "1"
    assert "no altitude is sent" in tool("check", "w.yaml", "--format", "rfc6225").stderr


@pytest.mark.parametrize("form", ["csv", "geojson"])
def test_an_export_names_each_port_that_it_loses_among_many(tool, tmp_path, form):
    (tmp_path / "w.yaml").write_text(
        SURVEYED + "switches: {sw: {remote-id: sw, ports: {'p[1-99]': site, ' q[1-3]': site}}}"
    )
    assert tool("export", "w.yaml", "--as", form).stderr.count("cannot hold") == 6
