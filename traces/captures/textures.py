#!/usr/bin/env python3
"""Writes the three textures of ripples.jsonl: swizzled A8R8G8B8, gzipped."""
import gzip
import math
from pathlib import Path


def save(name, side, texel):
    """`texel(s, t)` gives R, G, B and A at a texel's centre."""
    spread = [sum((n >> bit & 1) << 2 * bit for bit in range(8)) for n in range(side)]
    data = bytearray(4 * side * side)
    for y in range(side):
        for x in range(side):
            r, g, b, a = (round(c) & 255 for c in texel((x + 0.5) / side, (y + 0.5) / side))
            at = 4 * (spread[x] | spread[y] << 1)
            data[at:at + 4] = b, g, r, a
    Path(__file__).with_name(name).write_bytes(gzip.compress(data, mtime=0))


def ripples(s, t):
    """Rings from two drops: signed du in blue, signed dv in green, luminance in red, height in alpha."""
    du = dv = height = 0
    for x, y, strength in (0.35, 0.4, 0.7), (0.78, 0.75, 0.3):
        distance = math.hypot(s - x, t - y)
        swell = strength * math.exp(-2 * distance) * min(1, 12 * distance)
        du += swell * math.cos(42 * distance) * (s - x) / distance
        dv += swell * math.cos(42 * distance) * (t - y) / distance
        height += swell * math.sin(42 * distance)
    return 128 - 88 * (du + dv), 127 * dv, 127 * du, 128 + 127 * height


def tiles(s, t):
    """The floor of a pool."""
    if min(4 * s % 1, 4 * t % 1) < 0.125:
        return 225, 240, 240, 255
    shade = (int(4 * s) * 3 + int(4 * t) * 5) % 4
    return 20 + 10 * shade, 120 + 18 * shade, 190 + 12 * shade, 255


def sunset(s, t):
    """A colour for each height (s) and luminance (t)."""
    return 255 * min(1, 1.7 * t), 255 * t * (0.3 + 0.7 * s), 200 * (1 - t) * (0.5 + 0.5 * s) + 30, 255


save("ripples.bin.gz", 64, ripples)
save("tiles.bin.gz", 64, tiles)
save("sunset.bin.gz", 16, sunset)
