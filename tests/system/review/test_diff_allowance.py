import pytest

WIREMAP = """version: 1
places: {a: {point: [1, 2]}, b: {point: [3, 4], elin: "3125550100"}}
switches: {s: {remote-id: one, ports: {"p[1-3]": a, "q[1-2]": b}}}
"""


@pytest.mark.parametrize(
    "old, new, count",
    [("[1, 2]", "[1, 5]", 3), ("0100", "0199", 2), ("p[1-3]", "p1", 2), ("one", "two", 5)],
)
def test_diff_fails_only_past_its_allowance(tool, tmp_path, old, new, count):
    (tmp_path / "old.yaml").write_text(WIREMAP)
    (tmp_path / "new.yaml").write_text(WIREMAP.replace(old, new))
    tool("diff", "old.yaml", "new.yaml", "--allow", count)
    said = tool("diff", "old.yaml", "new.yaml", "--allow", count - 1, status=1).stderr
    assert f"{count} entries would change" in said
