"""Two servers as a hot-standby pair of Kea's high-availability hook."""

from . import network
from .kea import Kea


def join_pair(server: Kea, name: str) -> Kea:
    """`name` is "first" for the primary and "second" for the standby. Both need lease_cmds."""
    peers = [
        {"name": "first", "url": "http://127.0.0.1:8001/", "role": "primary"},
        {"name": "second", "url": "http://127.0.0.1:8002/", "role": "standby"},
    ]
    threads = {"enable-multi-threading": True, "http-dedicated-listener": True}
    timing = {"heartbeat-delay": 1000, "max-response-delay": 2000, "max-unacked-clients": 0}
    relationship = {"this-server-name": name, "mode": "hot-standby", "peers": peers}
    server.use_threads(2)
    server.config["cache-threshold"] = 0.5
    server.add_hook(
        "ha", {"high-availability": [relationship | timing | {"multi-threading": threads}]}
    )
    return server


def state_of(server: Kea) -> str:
    return str(server.command("ha-heartbeat")["arguments"]["state"])


def wait_for(state: str, *servers: Kea) -> None:
    network.wait_until(lambda: all(state_of(server) == state for server in servers), state, 90)


def start_pair(first: Kea, second: Kea) -> None:
    join_pair(first, "first").start()
    join_pair(second, "second").start()
    wait_for("hot-standby", first, second)
