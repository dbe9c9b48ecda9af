"""Machines, each a network namespace of its own, joined by virtual cables."""

import os
import subprocess
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from .network import ip, wait_until
from .paths import program


class Host:
    def __init__(self, processes: ExitStack) -> None:
        self.processes = processes
        self.prefix: list[str] = []
        self.pid = self.spawn("unshare", "--net", "sleep", "600").pid
        ours = os.readlink("/proc/self/ns/net")
        wait_until(lambda: os.readlink(f"/proc/{self.pid}/ns/net") != ours, "a namespace")
        self.prefix = ["nsenter", f"--net=/proc/{self.pid}/ns/net"]
        self.run("sh", "-c", "echo 0 > /proc/sys/net/ipv6/conf/default/accept_dad")

    def run(self, *command: str | Path) -> str:
        return subprocess.check_output([*self.prefix, *command], text=True, timeout=60)

    def spawn(self, *command: str | Path, **keywords: Any) -> "subprocess.Popen[bytes]":
        process = subprocess.Popen([*self.prefix, *command], **keywords)
        self.processes.callback(process.wait)
        self.processes.callback(process.terminate)
        return process

    def ip(self, *commands: str) -> str:
        return "".join(self.run(program("ip"), *command.split()) for command in commands)

    def wait_for_link(self, name: str) -> None:
        wait_until(lambda: "fe80" in self.ip(f"-6 address show {name} -tentative"), name)


def plug(phone: Host, relay: Host, port: str) -> None:
    ip(f"link add eth0 netns {phone.pid} type veth peer {port} netns {relay.pid}")
    phone.ip("link set eth0 address 02:00:00:00:09:11 up")
    relay.ip(
        f"link set {port} up",
        f"address add 192.0.2.1/24 dev {port}",
        f"address add 2001:db8:1::1/64 dev {port}",
    )
    phone.wait_for_link("eth0")
    relay.wait_for_link(port)


def phone_relay_and_server(processes: ExitStack) -> tuple[Host, Host, Host]:
    """The phone is plugged into the relay's port1."""
    phone, relay, server = (Host(processes) for _ in range(3))
    ip(f"link add uplink netns {relay.pid} type veth peer eth0 netns {server.pid}")
    relay.ip(
        "link set uplink up",
        "address add 198.51.100.1/24 dev uplink",
        "address add 2001:db8:2::1/64 dev uplink",
    )
    server.ip(
        "link set eth0 up",
        "address add 198.51.100.2/24 dev eth0",
        "address add 2001:db8:2::2/64 dev eth0",
        "route add default via 198.51.100.1",
    )
    plug(phone, relay, "port1")
    relay.wait_for_link("uplink")
    server.wait_for_link("eth0")
    return phone, relay, server
