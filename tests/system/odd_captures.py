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


def section(order, version=1):
    return block(order, 0x0A0D0D0A, pack(order + "IHHq", 0x1A2B3C4D, version, 0, -1))


def interface(order, link, resolution=None, offset=None):
    options = option(order, 2, b"link0")
    options += option(order, 9, bytes([resolution])) if resolution else b""
    options += option(order, 14, pack(order + "q", offset)) if offset else b""
    return block(order, 1, pack(order + "HHI", link, 0, 0) + options + option(order, 0, b""))


def packet(order, number, stamp, size, old=False, options=b""):
    source = pack(order + "HH", number, 0) if old else pack(order + "I", number)
    body = source + pack(order + "IIII", stamp >> 32, stamp % 2 ** 32, 21, size) + bytes(24) + options
    return block(order, 2 if old else 6, body)


def mixed_section(order, second):
    """Its interfaces count microseconds, nanoseconds, and 256ths of a second from an offset."""
    interfaces = [interface(order, 1), interface(order, 101, 9, -5), interface(order, 228, 0x88, START)]
    stamps = [(START + second) * 10 ** 6 + 250001, (START + second + 5) * 10 ** 9 + 123456789, second * 256 + 201]
    turn = list(range(3))[::1 if order == "<" else -1]
    return (section(order) + b"".join(interfaces[i] for i in turn) + block(order, 0x7654, bytes(200001)) +
            b"".join(packet(order, n, stamps[i], 100 * second + 60 + i, old=i == 0) for n, i in enumerate(turn)))


def statistics(number, by_card, by_system):
    counts = option("<", 5, pack("<Q", by_card)) + option("<", 7, pack("<Q", by_system))
    return block("<", 5, pack("<III", number, 0, 0) + counts + option("<", 0, b""))


def pcap(link, frames, kept=None):
    """A frame in each millisecond."""
    return pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 2 ** 18, link) + b"".join(
        pack("<IIII", START, 1000 * i, len(frame[:kept]), len(frame)) + frame[:kept] for i, frame in enumerate(frames))


def ip(size):
    """TCP with 12 bytes of options, so that the headers have 52."""
    return (pack(">BBHIBBH8x", 0x45, 0, size, 0, 64, 6, 0) + pack(">HHIIBB18x", 1, 2, 0, 0, 0x80, 0x10)).ljust(size, b"\0")


def ethernet(size):
    return bytes(12) + b"\x08\0" + ip(size)


def wifi(size):
    return b"\x08\0" + bytes(22) + b"\xaa\xaa\3\0\0\0\x08\0" + ip(size)


def nflog(size):
    return b"\2\0\0\0" + padded(pack("<HH", 9, 10) + b"rule\0") + padded(pack("<HH", 4 + size, 9) + ip(size))


# The name of each says how many bytes stand before the IP header on the wire.
WRAPPED = {
    "32-radiotap": (127, lambda size: pack("<BBH", 0, 0, 8 + size % 32).ljust(8 + size % 32, b"\0") + wifi(size)),
    "32-ppi": (192, lambda size: pack("<BBHI", 0, 0, 8, 105) + wifi(size)),
    "32-avs": (163, lambda size: pack(">II56x", 0x80211001, 64) + wifi(size)),
    "32-prism": (119, lambda size: pack("<II136x", 0x44, 144) + wifi(size)),
    "14-pktap": (258, lambda size: pack("<III96x", 108, 1, 1) + ethernet(size)),
    "14-any": (113, lambda size: pack(">HHH8xH", 0, 1, 6, 0x800) + ip(size)),
    "14-any2": (276, lambda size: pack(">HHIHBB8x", 0x800, 0, 2, 1, 0, 6) + ip(size)),
    "0-tunnel": (113, lambda size: pack(">HHH8xH", 0, 0xFFFE, 0, 0x800) + ip(size)),
    "0-nflog": (239, nflog),
    "14-erf": (197, lambda size: pack("<II", 0, START) + pack(">BBHHH2x", 2, 0, size + 36, 0, size + 18) +
               ethernet(size) + bytes(4)),
}
# The link, and the bytes that stand before and after the IP packet in a frame that is not too large.
TAGGED = {
    "22-qinq": (1, bytes(12) + pack(">5H", 0x88A8, 1, 0x8100, 2, 0x800), b""),
    "22-mpls": (1, bytes(12) + pack(">HII", 0x8847, 0x10040, 0x20140), b""),
    "18-any": (113, pack(">HHH8x3H", 0, 1, 6, 0x8100, 1, 0x800), b""),
    "18-checksum": (1 | 1 << 26 | 2 << 28, bytes(12) + b"\x08\0", bytes(4)),
}
records = (pack(">IIII", START + i // 3, i % 3 * 333333, 14, 60 + i) + bytes(14) for i in range(9))
for name, content in {
    "big-endian.pcap": pack(">IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 14, 1) + b"".join(records),
    "sections.pcapng": mixed_section("<", 1) + mixed_section(">", 2),
    "no-interface.pcapng": mixed_section("<", 1) + section("<") + packet("<", 0, 0, 60),
    "simple.pcapng": section("<") + interface("<", 1) + block("<", 3, pack("<I", 4) + bytes(4)),
    "version-2.pcapng": section("<", 2) + interface("<", 1) + packet("<", 0, 0, 60),
    "drops.pcapng": (section("<") + interface("<", 1) + interface("<", 1) + statistics(0, 1, 1) +
                     packet("<", 0, 0, 60, options=option("<", 4, pack("<Q", 3))) +
                     packet("<", 1, 0, 60, options=option("<", 4, pack("<Q", 100))) + statistics(0, 3, 20)),
    "short-radiotap.pcap": pcap(127, [WRAPPED["32-radiotap"][1](100)], kept=2),
    "native.erf": b"".join(WRAPPED["14-erf"][1](size) for size in (52, 580, 1500)),
    "pktap-2.pcap": pcap(258, [pack("<6BH28xI", 44, 0, 0, 40, 0, 0, 1, 0x80001) + b"en0\0" + ethernet(100)]),
    "usb.pcap": pcap(220, [bytes(100)]),
    "jumbo.pcap": pcap(1, [ethernet(9000)]),
    "offload.pcap": pcap(1, [ethernet(52 + 1448 * 20 + 100), ethernet(52)] * 400, kept=96),
    **{name + ".tagged": pcap(link, [head + ip(size) + tail for size in (1500, 52 + 2 * 1448)])
       for name, (link, head, tail) in TAGGED.items()},
    "18-checksum-ng.tagged": (section("<") + block("<", 1, pack("<HHI", 1, 0, 0) + option("<", 13, b"\4") + option("<", 0, b"")) +
                              b"".join(block("<", 6, pack("<5I", 0, 0, 999 * size, 66, size + 18) + ethernet(size)[:66])
                                       for size in (1500, 52 + 2 * 1448))),
    **{name + ".wrapped": pcap(link, map(wrap, (52, 577, 1499))) for name, (link, wrap) in WRAPPED.items()},
}.items():
    with open(name, "wb") as file:
        file.write(content)
