"""Turns "time size" lines into a nanosecond pcap file of UDP frames that start at an epoch time."""
import struct
import sys

out = sys.stdout.buffer
out.write(struct.pack("<IHHiIII", 0xA1B23C4D, 2, 4, 0, 0, 42, 1))
for line in sys.stdin:
    time, size = line.split()
    seconds, nanoseconds = time.split(".")
    size = int(size)
    out.write(struct.pack("<IIII", 1700000000 + int(seconds), int(nanoseconds), 42, size))
    out.write(struct.pack(">12xH BBHIBBH4B4B HHHH", 0x800, 0x45, 0, size - 14, 0, 64, 17, 0,
                          192, 0, 2, 1, 192, 0, 2, 2, 40000, 40001, size - 34, 0))
