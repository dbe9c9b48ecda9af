"""Kamailio with etc/kamailio.cfg, and SIPp on both sides of it."""

import email
import email.message
import os
import signal
import subprocess
from contextlib import ExitStack
from pathlib import Path
from xml.etree import ElementTree

from .network import wait_until
from .paths import ETC, program

PROXY = """#!KAMAILIO
children=1
disable_tcp=yes
dns=no
auto_aliases=no
listen=udp:{address}:5060
{defines}
loadmodule "pv.so"
loadmodule "textops.so"
loadmodule "xlog.so"
include_file "{part}"
{modules}
request_route {{
    {route}
    forward("127.0.0.1", 5070);
}}
"""
HEAD = """sip:{number}@[remote_ip] SIP/2.0
Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
From: <sip:1001@[local_ip]>;tag=[pid]
To: <sip:{number}@[remote_ip]>
Call-ID: [call_id]
Max-Forwards: 70"""
CALLER = """<?xml version="1.0"?><scenario name="caller"><send retrans="3000"><![CDATA[
INVITE {head}
CSeq: 1 INVITE{headers}
Content-Type: application/sdp
Content-Length: [len]

v=0
o=- 1 1 IN IP4 [local_ip]
s=-
c=IN IP4 [local_ip]
t=0 0
m=audio 6000 RTP/AVP 0
]]></send><recv response="200"/></scenario>"""
ANSWERER = """<?xml version="1.0"?><scenario name="answerer"><recv request="INVITE"/><send><![CDATA[
SIP/2.0 200 OK
[last_Via:]
[last_From:]
[last_To:];tag=[pid]
[last_Call-ID:]
[last_CSeq:]
Content-Length: 0
]]></send></scenario>"""


class Call:
    """An INVITE as the answering side got it."""

    def __init__(self, invite: bytes) -> None:
        self.message = email.message_from_bytes(invite.split(b"\r\n", 1)[1])

    def part(self, kind: str) -> email.message.Message:
        (found,) = [part for part in self.message.walk() if part.get_content_type() == kind]
        return found

    def civic(self) -> dict[str, str]:
        """Of the PIDF-LO that the Geolocation header points at; empty if there is none."""
        values = [one for one in self.message.get_all("Geolocation", []) if "<cid:" in one]
        if not values:
            return {}
        pidf = self.part("application/pidf+xml")
        if [pidf["Content-ID"].replace("<", "<cid:")] != values:
            raise ValueError(f"the header points at {values}, not at the body")
        fields = ElementTree.fromstring(pidf.get_payload(decode=True)).findall(
            ".//{*}civicAddress/*"
        )
        return {field.tag.split("}")[1]: field.text or "" for field in fields}


class Exchange:
    """`prefix` runs a command on the server's machine."""

    def __init__(self, folder: Path, address: str, prefix: list[str], processes: ExitStack) -> None:
        self.folder = folder
        self.address = address
        self.prefix = prefix
        self.processes = processes

    def _wait_for_port(self, port: int) -> None:
        command = [*self.prefix, "ss", "-uln"]
        wait_until(lambda: f":{port} ".encode() in subprocess.check_output(command), f"port {port}")

    def start(
        self, defines: dict[str, str], modules: str = "", route: str = "route(GEOCONF);"
    ) -> "Exchange":
        lines = "\n".join(f'#!define {name} "{value}"' for name, value in defines.items())
        text = PROXY.format(
            address=self.address,
            defines=lines,
            part=ETC / "kamailio.cfg",
            modules=modules,
            route=route,
        )
        (self.folder / "kamailio.cfg").write_text(text)
        flags = ["-DD", "-E", "-f", str(self.folder / "kamailio.cfg"), "-Y", str(self.folder)]
        with (self.folder / "kamailio.log").open("wb") as log:
            proxy = subprocess.Popen(
                [*self.prefix, program("kamailio"), *flags],
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        self.processes.callback(proxy.wait)
        self.processes.callback(os.killpg, proxy.pid, signal.SIGKILL)
        self._wait_for_port(5060)
        return self

    def dial(self, number: str, source: str, prefix: list[str], header: str = "") -> Call:
        head = HEAD.format(number=number)
        (self.folder / "caller.xml").write_text(
            CALLER.format(head=head, headers=header and "\n" + header)
        )
        (self.folder / "answerer.xml").write_text(ANSWERER)
        sipp = [str(program("sipp")), "-m", "1", "-nostdin", "-timeout", "30", "-timeout_error"]
        answer = ["-sf", "answerer.xml", "-i", "127.0.0.1", "-p", "5070"]
        answer += ["-trace_msg", "-message_file", "answered"]
        call = ["-sf", "caller.xml", "-i", source, "-p", "5062", self.address]
        with subprocess.Popen(
            [*self.prefix, *sipp, *answer], cwd=self.folder, stdout=subprocess.DEVNULL
        ):
            self._wait_for_port(5070)
            subprocess.run(
                [*prefix, *sipp, *call], cwd=self.folder, check=True, capture_output=True
            )
        trace = (self.folder / "answered").read_bytes()
        return Call(trace[trace.index(b"INVITE sip:") :].split(b"\n" + b"-" * 40)[0])
