"""A server's answer, in either protocol."""

from dataclasses import dataclass

Options = list[tuple[int, bytes]]


def pack_options(options: Options, width: int) -> bytes:
    """`width` is the size of the code and of the length: 1 in DHCPv4, 2 in DHCPv6."""
    return b"".join(
        code.to_bytes(width, "big") + len(value).to_bytes(width, "big") + value
        for code, value in options
    )


def unpack_options(data: bytes, width: int) -> Options:
    options = []
    while data and data[:width] != b"\xff":
        length = int.from_bytes(data[width : 2 * width], "big")
        options.append((int.from_bytes(data[:width], "big"), data[2 * width :][:length]))
        data = data[2 * width + length :]
    return options


@dataclass
class Reply:
    version: int
    type: int
    address: str | None
    options: Options
    size: int
    mac: bytes

    def all(self, code: int) -> list[bytes]:
        return [value for found, value in self.options if found == code]

    def hex(self, code: int) -> str | None:
        """Joins the parts, so an option that was sent twice equals no expected value."""
        return b"".join(self.all(code)).hex().upper() if self.all(code) else None

    @property
    def location(self) -> str | None:
        return self.hex(123 if self.version == 4 else 63)

    @property
    def civic(self) -> str | None:
        return self.hex(99 if self.version == 4 else 36)
