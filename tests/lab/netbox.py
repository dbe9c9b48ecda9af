"""A server that pages through lists as NetBox's API does, and the lists of an invented campus."""

import json
import ssl
import threading
from collections.abc import Callable
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

Json = dict[str, Any]
Lists = dict[str, list[Json]]
Reply = tuple[int, dict[str, str], bytes]
NAMES = "sites locations devices interfaces front-ports rear-ports cables".split()


def read_lists(folder: Path) -> Lists:
    return {name: json.loads((folder / f"{name}.json").read_text())["results"] for name in NAMES}


def write_lists(lists: Lists, folder: Path) -> Path:
    folder.mkdir(exist_ok=True)
    for name, results in lists.items():
        page = {"count": len(results), "next": None, "results": results}
        (folder / f"{name}.json").write_text(json.dumps(page))
    return folder


class Server:
    def __init__(self, lists: Lists, address: str = "127.0.0.1", tls: Path | None = None) -> None:
        self.lists = lists
        self.authorization = "Token 0123abcd"
        self.page_size = 7
        self.requests: list[str] = []
        # Gets the list's name, the offset and the page. It may change the page, or reply itself.
        self.meddle: Callable[[str, int, Json], Reply | None] = lambda *_: None
        server = self

        class Handler(BaseHTTPRequestHandler):
            protocol_version = "HTTP/1.1"
            wbufsize = -1

            def do_GET(self) -> None:
                status, headers, body = server.reply(self.path, self.headers["Authorization"])
                self.send_response(status)
                for name, value in ({"Content-Length": str(len(body))} | headers).items():
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write(body)

            def log_message(self, *_: object) -> None:
                pass

        self.http = ThreadingHTTPServer((address, 0), Handler)
        if tls:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(tls / "held.crt", tls / "held.key")
            self.http.socket = context.wrap_socket(self.http.socket, server_side=True)
        self.url = f"http{'s' if tls else ''}://{address}:{self.http.server_port}"
        self.url_in_links = self.url

    def reply(self, target: str, authorization: str | None) -> Reply:
        self.requests.append(target)
        if authorization != self.authorization:
            detail = f"Invalid token {authorization}" if authorization else "No credentials."
            return 403, {}, json.dumps({"detail": detail}).encode()
        url = urlsplit(target)
        name, query = url.path.removeprefix("/api/dcim/").rstrip("/"), dict(parse_qsl(url.query))
        if name not in self.lists:
            return 404, {}, b"<html>"
        objects = self.lists[name]
        if query.get("ordering") == "-last_updated":
            objects = sorted(objects, key=lambda each: each.get("last_updated", ""), reverse=True)
        offset, limit = int(query.get("offset", 0)), min(int(query["limit"]), self.page_size)
        link = f"{self.url_in_links}{url.path}?{urlencode(query | {'offset': str(offset + limit)})}"
        page = {
            "count": len(objects),
            "next": link if offset + limit < len(objects) else None,
            "results": objects[offset : offset + limit],
        }
        return self.meddle(name, offset, page) or (200, {}, json.dumps(page).encode())

    def __enter__(self) -> "Server":
        threading.Thread(target=self.http.serve_forever, args=(0.01,)).start()
        return self

    def __exit__(self, *_: object) -> None:
        self.http.shutdown()
        self.http.server_close()


class Campus:
    """Builds lists in the form of NetBox 4.6. Each method returns the new object."""

    def __init__(self) -> None:
        self.lists: Lists = {name: [] for name in NAMES}

    def add(self, kind: str, /, **fields: Any) -> Json:
        self.lists[kind].append({"id": len(self.lists[kind]) + 1, **fields})
        return self.lists[kind][-1]

    def site(self, name: str, address: str = "1 Elm Street, Example City, IL 60601") -> Json:
        return self.add("sites", name=name, physical_address=address)

    def location(self, outer: Json, *names: str) -> Json:
        """Nested, within a site or a location."""
        for name in names:
            parent = {"id": outer["id"]} if "site" in outer else None
            site = outer.get("site", {"id": outer["id"]})
            outer = self.add("locations", name=name, site=site, parent=parent)
        return outer

    def device(self, name: str, role: str, location: Json, remote_id: str = "") -> Json:
        where = {"site": location["site"], "location": {"id": location["id"]}}
        custom = {"remote_id": remote_id or None}
        return self.add("devices", name=name, role={"slug": role}, custom_fields=custom, **where)

    def interface(self, device: Json, name: str) -> Json:
        owner = {"id": device["id"]}
        return self.add("interfaces", name=name, device=owner, kind="dcim.interface")

    def through(self, device: Json, name: str) -> tuple[Json, Json]:
        """A front port, and the rear port behind it."""
        both = {"name": name, "device": {"id": device["id"]}}
        rear = self.add("rear-ports", kind="dcim.rearport", **both)
        wires = [{"position": 1, "rear_port": rear["id"], "rear_port_position": 1}]
        return self.add("front-ports", kind="dcim.frontport", rear_ports=wires, **both), rear

    def cable(self, near: Json, *far: Json) -> Json:
        a, b = (
            [{"object_type": port["kind"], "object_id": port["id"]} for port in side]
            for side in ([near], far)
        )
        status = {"value": "connected"}
        cable = self.add("cables", a_terminations=a, b_terminations=b, status=status)
        for port in (near, *far):
            port["cable"] = {"id": cable["id"]}
        return cable

    def jack(self, switch: Json, port: str, room: Json) -> Json:
        plate = self.device(f"WP{len(self.lists['devices'])}", "wall-plate", room)
        self.cable(self.interface(switch, port), self.through(plate, "A")[1])
        return plate


def large_campus(ports: int) -> Lists:
    """Each port goes through a panel to a plate with two jacks. Port N is in room N // 4."""
    campus = Campus()
    site = campus.site("Campus")
    for number in range(ports):
        if number % 2000 == 0:
            building = campus.location(site, f"Hall {number // 2000}")
        if number % 200 == 0:
            floor = campus.location(building, f"Floor {number % 2000 // 200}")
            closet = campus.location(floor, "Closet")
        if number % 40 == 0:
            name = f"sw{number // 40}"
            switch = campus.device(name, "access-switch", closet, name)
            panel = campus.device(f"pp{number}", "patch-panel", closet)
        if number % 4 == 0:
            room = campus.location(floor, str(number // 4))
        if number % 2 == 0:
            plate = campus.device(f"WP{number}", "wall-plate", room)
        front, rear = campus.through(panel, str(number % 40 + 1))
        campus.cable(campus.interface(switch, f"Gi1/0/{number % 40 + 1}"), front)
        campus.cable(rear, campus.through(plate, "AB"[number % 2])[1])
    return campus.lists
