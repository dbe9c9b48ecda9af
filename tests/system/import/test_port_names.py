import json

import pytest

CATALYST = ["--circuit-id", "0x000400640105", "--remote-id", "sw", "--json"]
FORMAT = ["--set", "circuit-format=vlan-mod-port"]


@pytest.mark.parametrize(
    "sheet, flags, port",
    [
        ("Port\nGigabitEthernet1/0/3", ["--set", "port-name=GigabitEthernet{1}/0/{2-2}"], None),
        (
            "port-name\nGigabitEthernet1/0/3",
            ["--set", "port-name=Gi{1}/0/{2-2}", "--shorten"],
            "Gi",
        ),
        ("Port,port-name\nGi1/0/3,Te{1}/1/{2}|Gi{1}/0/{2-2}", [], "Gi"),
        ("Port,Names\nGi1/0/3,Gi{1}/0/{2-2}", ["--column", "Names=port-name"], "Gi"),
    ],
)
def test_a_port_name_comes_from_a_flag_or_a_column(tool, tmp_path, sheet, flags, port):
    heading, row = sheet.split("\n")
    text = f"Switch,Remote ID,Place,Lat,Lon,Radius,{heading}\nsw,sw,desk,1,2,5,{row}\n"
    (tmp_path / "a.csv").write_text(text)
    assert "warning" not in tool("import", "a.csv", *FORMAT, *flags, "-o", "w.yaml").stderr
    for form in ("yaml", "csv", "geojson"):
        tool("export", "w.yaml", "--as", form, "-o", f"out.{form}")
        tool("import", f"out.{form}", "-o", "again.yaml", "--force")
        found = json.loads(tool("lookup", "again.yaml", *CATALYST).stdout)
        assert found["port"] == (port or "GigabitEthernet") + "1/0/3"


def test_diff_sees_a_changed_port_name_or_prefix(tool, tmp_path):
    text = "version: 1\nswitches: {s: {remote-id-prefix: ap, port-name: 'p{1}'}}"
    (tmp_path / "a.yaml").write_text(text)
    for old, new in [("{1}", "{1+1}"), (": ap", ": aq")]:
        (tmp_path / "b.yaml").write_text(text.replace(old, new))
        assert "switch s" in tool("diff", "a.yaml", "b.yaml", status=1).stdout


def test_a_bar_in_a_template_does_not_split_it(tool):
    sheet = "switch,circuit-format,port,lat,lon\ns,{switch}|{port} | text,1,1,2\n"
    assert 'circuit-format: ["{switch}|{port}", text]' in tool("import", "-", stdin=sheet).stdout
