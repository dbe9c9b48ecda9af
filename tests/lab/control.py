"""What an operator does to a running Kea."""

import signal

from .kea import Json, Kea
from .network import wait_until


def status(kea: Kea) -> Json:
    arguments: Json = kea.command("geoconf-status")["arguments"]
    return arguments


def reconfigure(kea: Kea, how: str = "config-reload") -> None:
    """Gives the server `kea.config`, by config-reload, config-set or SIGHUP."""
    kea.write_configuration()
    if how == "SIGHUP":
        assert kea.process is not None
        loads = kea.log().count("CONFIG_COMPLETE")
        kea.process.send_signal(signal.SIGHUP)
        wait_until(lambda: kea.log().count("CONFIG_COMPLETE") > loads, "the reconfiguration")
    else:
        given = {f"Dhcp{kea.version}": kea.config} if how == "config-set" else None
        answer = kea.command(how, given)
        assert answer["result"] == 0, answer
    kea.wait_until_ready()
