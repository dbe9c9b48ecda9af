"""A campus with repeated room names, written down as carelessly as people do."""

import json
import random
import unicodedata
from typing import NamedTuple

import pytest
from support import ports_of

NAMES = ["101", "102", "103", "7", "Kitchen", "Study hall", "Café", "Lab", "Print room"]
BUILDINGS = [("Elm Hall", "Elm"), ("Oak Hall", "Oak"), ("Süd", "Main")]


class Room(NamedTuple):
    building: int
    floor: int
    name: str

    def corner(self):
        """No two rooms share one, even on different floors."""
        north = 40 + self.building / 100 + self.floor / 10_000
        return round(north, 6), round(-89 + NAMES.index(self.name) / 10_000, 6)


def square(south, west, size, properties):
    ring = [
        [west + x * size, south + y * size] for x, y in [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]
    ]
    geometry = {"type": "Polygon", "coordinates": [ring]}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def outline_corner(building):
    return round(39.999 + building / 100, 6), -89.001


def respelt(text, chance):
    """The same name."""
    forms = [text.upper(), text.replace(" ", "\u00a0"), unicodedata.normalize("NFD", text)]
    forms += ["0" + text, text + ".0"] if text.isdigit() else []
    return chance.choice(forms) if chance.random() < 0.3 else text


def write_plans(folder, rooms, chance, sloppiness):
    """Returns the arguments that import them."""
    arguments = []
    for number, (building, street) in enumerate(BUILDINGS):
        own = [room for room in rooms if room.building == number]
        if not own or chance.random() < sloppiness:
            continue
        has_outline = chance.random() < 0.6
        for floor in sorted({room.floor for room in own}):
            name, features, said = f"{number}-{floor}.geojson", [], {}
            for field, value in (("building", building), ("floor", floor)):
                if field == "building" and has_outline:
                    continue
                if chance.random() < 0.5:
                    said[field] = value
                else:
                    arguments += ["--for", f"{name}:{field}={value}"]
            for room in own:
                if room.floor == floor and (not features or chance.random() >= sloppiness):
                    features.append(square(*room.corner(), 5e-5, said | {"name": room.name}))
            collection = {"type": "FeatureCollection", "features": features}
            (folder / name).write_text(json.dumps(collection))
            arguments.append(name)
        if has_outline:
            said = {"name": building, "building": building, "street": street, "house-number": "1"}
            outline = square(*outline_corner(number), 0.004, said)
            (folder / f"{number}.geojson").write_text(json.dumps(outline))
            arguments.append(f"{number}.geojson")
    return arguments


def write_list(folder, jacks, chance, sloppiness):
    lines = ["switch,remote-id,port,building,floor,room"]
    for port, room in enumerate(jacks):
        name = respelt(room.name, chance)
        if chance.random() < sloppiness / 2:
            name = chance.choice([f"Rm {name}", name[1:] + "x"])
        cells = [respelt(BUILDINGS[room.building][0], chance), respelt(str(room.floor), chance)]
        is_first = room[:2] not in [other[:2] for other in jacks[:port]]
        cells = [cell if is_first or chance.random() >= sloppiness else "" for cell in cells]
        lines.append(",".join([f"s{room.building}"] * 2 + [str(port), *cells, name]))
    (folder / "list.csv").write_text("\n".join(lines) + "\n")


def south_west(row):
    corners = [map(float, corner.split(",")) for corner in row["polygon"].split(";")]
    return min((round(north, 6), round(east, 6)) for north, east in corners)


@pytest.mark.parametrize("seed", range(60))
def test_no_jack_gets_another_room_and_every_loss_is_reported(tool, tmp_path, seed):
    chance = random.Random(seed)
    sloppiness = [0, 0.1, 0.3][seed % 3]
    rooms = [
        Room(building, floor, name)
        for building in range(chance.randint(1, 3))
        for floor in range(1, chance.randint(2, 4))
        for name in chance.sample(NAMES, chance.randint(2, 7))
    ]
    jacks = rooms + chance.choices(rooms, k=10)
    chance.shuffle(jacks)
    write_list(tmp_path, jacks, chance, sloppiness)
    plans = write_plans(tmp_path, rooms, chance, sloppiness)
    files = [word for word in plans if word.endswith(".geojson")]
    flags = [word for word in plans if word not in files] + ["--country", "US", "-o", "w.yaml"]
    said = tool("import", "list.csv", *files, *flags).stderr
    ports = ports_of(tool)
    for port, room in enumerate(jacks):
        row = ports[f"s{room.building} {port}"]
        assert row.get("street") in (None, BUILDINGS[room.building][1]), room
        corner = south_west(row) if "polygon" in row else None
        assert corner in (room.corner(), outline_corner(room.building), None), room
        if corner != room.corner() and files:
            assert sloppiness and f'"{row["place"]}"' in said, room
    before = (tmp_path / "w.yaml").read_text()
    tool("import", "w.yaml", "list.csv", *files, "--update", *flags)
    assert (tmp_path / "w.yaml").read_text() == before
