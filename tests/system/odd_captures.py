"""Writes captures with the parts of pcap and pcapng that editcap does not produce."""
from struct import pack

START = 1700000000


def padded(data):
    return data + bytes(-len(data) % 4)


def block(order, kind, body):
    length = pack(order + "I", 12 + len(padded(body)))
    return pack(order + "I", kind) + length + padded(body) + length


def option(order, code, value):
    return pack(order + "HH", code, len(value)) + padded(value)


def section(order):
    return block(order, 0x0A0D0D0A, pack(order + "IHHq", 0x1A2B3C4D, 1, 0, -1))


def interface(order, link, resolution=None, offset=None):
    options = option(order, 2, b"link0")
    options += option(order, 9, bytes([resolution])) if resolution else b""
    options += option(order, 14, pack(order + "q", offset)) if offset else b""
    return block(order, 1, pack(order + "HHI", link, 0, 0) + options + option(order, 0, b""))


def packet(order, number, stamp, size, old=False):
    source = pack(order + "HH", number, 7) if old else pack(order + "I", number)
    body = source + pack(order + "IIII", stamp >> 32, stamp % 2 ** 32, 21, size) + bytes(21)
    return block(order, 2 if old else 6, body)


def mixed_section(order, second):
    """Its interfaces count microseconds, nanoseconds, and 256ths of a second from an offset."""
    interfaces = [interface(order, 1), interface(order, 101, 9, -5), interface(order, 113, 0x88, START)]
    stamps = [(START + second) * 10 ** 6 + 250001, (START + second + 5) * 10 ** 9 + 123456789, second * 256 + 201]
    turn = list(range(3))[::1 if order == "<" else -1]
    return (section(order) + b"".join(interfaces[i] for i in turn) + block(order, 0x7654, bytes(200001)) +
            b"".join(packet(order, n, stamps[i], 100 * second + 60 + i, old=i == 0) for n, i in enumerate(turn)))


records = (pack(">IIII", START + i // 3, i % 3 * 333333, 14, 60 + i) + bytes(14) for i in range(9))
for name, content in {
    "big-endian.pcap": pack(">IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 14, 1) + b"".join(records),
    "sections.pcapng": mixed_section("<", 1) + mixed_section(">", 2),
    "no-interface.pcapng": mixed_section("<", 1) + section("<") + packet("<", 0, 0, 60),
    "simple.pcapng": section("<") + interface("<", 1) + block("<", 3, pack("<I", 4) + bytes(4)),
}.items():
    with open(name, "wb") as file:
        file.write(content)
