"""Pattern files, read and written as docs/patterns.md describes them."""
import struct
import zlib
from pathlib import Path

MAGIC = b"\x89SRP\r\n\x1a\n"
WORD = (1 << 64) - 1
PATTERNS_ONLY = "--random 0 --stuck-at 0 --observability 0"


def mix(x):
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9 & WORD
    x = (x ^ x >> 27) * 0x94D049BB133111EB & WORD
    return x ^ x >> 31


def background(seed, key, count):
    words = (
        mix(mix(seed) + ((word << 32 | key) + 1) * 0x9E3779B97F4A7C15 & WORD) << 64 * word
        for word in range((count + 63) // 64)
    )
    return sum(words) & (1 << count) - 1


def srp_bytes(inputs, count, body, version=1, flags=0):
    data = MAGIC + struct.pack("<4IQ", version, flags, inputs, count, 1) + body
    return data + struct.pack("<I", zlib.crc32(data))


class Srp:
    """`rows` has a number per input, whose bit i is its value in pattern i."""

    def __init__(self, path):
        data = Path(path).read_bytes()
        assert data[:8] == MAGIC and data[-4:] == struct.pack("<I", zlib.crc32(data[:-4]))
        version, flags, inputs, self.count, seed = struct.unpack_from("<4IQ", data, 8)
        assert version == 1
        at, keys, self.names = 32, range(inputs), []
        if flags & 1:
            at, keys = at + 4 * inputs, struct.unpack_from(f"<{inputs}I", data, at)
        name = b""
        for _ in range(inputs if flags & 2 else 0):
            end = data.index(0, at + 1)
            at, name = end + 1, name[: data[at]] + data[at + 1 : end]
            self.names.append(name.decode())
        self.bits = (byte >> i & 1 for byte in data[at:-4] for i in range(8))
        self.rows = [background(seed, key, self.count) ^ self.flips() for key in keys]

    def number(self, bits):
        return sum(next(self.bits) << i for i in range(bits))

    def unary(self):
        return next(zeros for zeros, bit in enumerate(self.bits) if bit)

    def flips(self):
        length = self.unary()
        flips, column, mask = (1 << length) + self.number(length) - 1, -1, 0
        for _ in range(flips):
            low = (self.count // flips).bit_length() - 1
            column += 1 + (self.unary() << low) + self.number(low)
            mask |= 1 << column
        return mask

    def columns(self):
        return [
            sum((row >> column & 1) << i for i, row in enumerate(self.rows))
            for column in range(self.count)
        ]
