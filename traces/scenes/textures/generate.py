#!/usr/bin/env python3
"""Draws the example scenes' textures into this folder. It needs only Python's standard library."""

import functools
import random
import struct
import zlib
from math import atan2, cos, exp, floor, hypot, sin, sqrt, tau
from pathlib import Path

FOLDER = Path(__file__).parent


# Arithmetic


def clamp(x):
    return min(max(x, 0.0), 1.0)


def smoothstep(low, high, x):
    t = clamp((x - low) / (high - low))
    return t * t * (3 - 2 * t)


def mix(a, b, t):
    return [x + (y - x) * t for x, y in zip(a, b)]


def rgb(word):
    return [(word >> shift & 255) / 255 for shift in (16, 8, 0)]


def ramp(stops, x):
    """The colour at x, between stops of (position, 0xRRGGBB)."""
    for (low, a), (high, b) in zip(stops, stops[1:]):
        if x <= high:
            return mix(rgb(a), rgb(b), clamp((x - low) / (high - low)))
    return rgb(stops[-1][1])


def unit(vector):
    length = hypot(*vector)
    return [x / length for x in vector]


def biased(signed):
    """Signed data as a picture holds it, with 128 for zero."""
    return (128 + 127 * min(max(signed, -1), 1)) / 255


def slope(height, u, v, step=1e-3):
    return [(height(u + step, v) - height(u - step, v)) / (2 * step),
            (height(u, v + step) - height(u, v - step)) / (2 * step)]


@functools.cache
def chance(*key):
    return random.Random(repr(key)).random()


def noise(x, y, seed, period):
    """Gradient noise, from about -1 to 1."""
    def corner(i, j):
        angle = tau * chance(seed, i % period, j % period)
        return cos(angle) * (x - i) + sin(angle) * (y - j)

    i, j = floor(x), floor(y)
    s, t = (f**3 * (f * (6 * f - 15) + 10) for f in (x - i, y - j))
    top, bottom = (corner(i, row) * (1 - s) + corner(i + 1, row) * s for row in (j, j + 1))
    return 1.5 * (top + (bottom - top) * t)


def fractal(x, y, seed, octaves, period=64, gain=0.5):
    return sum(gain**n * noise(x * 2**n, y * 2**n, seed + 100 * n, period * 2**n) for n in range(octaves))


# Files


def rows(width, height, texel):
    """Rows of bytes, from a function of each texel's centre."""
    return [bytes(round(255 * clamp(value)) for x in range(width)
                  for value in texel((x + 0.5) / width, (y + 0.5) / height)) for y in range(height)]


def write_png(name, width, height, texel):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    image = rows(width, height, texel)
    channels = len(image[0]) // width
    # Filter 1 stores each byte less the one to its left.
    data = b"".join(b"\1" + bytes((a - b) & 255 for a, b in zip(row, bytes(channels) + row)) for row in image)
    header = struct.pack(">IIBBBBB", width, height, 8, 6 if channels == 4 else 2, 0, 0, 0)
    chunks = chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(data, 9)) + chunk(b"IEND", b"")
    (FOLDER / name).write_bytes(b"\x89PNG\r\n\x1a\n" + chunks)


def write_v8u8(name, side, offsets):
    image = rows(side, side, lambda u, v: map(biased, offsets(u, v)))
    header = struct.pack("<7I44x", 124, 0x100F, side, side, 2 * side, 0, 0)
    pixel_format = struct.pack("<8I", 32, 0x80000, 0, 16, 0xFF, 0xFF00, 0, 0)
    texels = bytes(byte ^ 0x80 for row in image for byte in row)
    (FOLDER / name).write_bytes(b"DDS " + header + pixel_format + struct.pack("<I16x", 0x1000) + texels)


# A sunset behind mountains. x is across and y is up, both in picture heights.

SKY = [(0, 0xFFC46B), (0.18, 0xFB9A5B), (0.38, 0xDB6A6E), (0.62, 0x84528C), (0.85, 0x3D3B78), (1.3, 0x161D4A)]
SUN = (0.33, 0.27)
# From far to near: height, roughness, the width of the pass that the sun sets in, and colour.
RANGES = [(0.40, 1.3, 0.55, 0xA5587A), (0.29, 1.7, 0.70, 0x693D6B), (0.19, 2.2, 0.95, 0x38284F)]


def sky(x, y):
    from_sun = hypot(x - SUN[0], y - SUN[1])
    colour = ramp(SKY, y + 0.09 * abs(x - SUN[0]))
    colour = mix(colour, rgb(0xFFE0A0), 0.9 * exp(-5.5 * from_sun))
    far = 1 / (y + 0.25)
    density = fractal(1.1 * x * far + 9, 5 * far, 1, 5, gain=0.55)
    cloud = smoothstep(0.08, 0.6, density) * smoothstep(0.3, 0.55, y)
    lit = mix(rgb(0xC8628A), rgb(0xFFCB8E), exp(-0.9 * from_sun**2))
    colour = mix(colour, mix(lit, rgb(0x58386C), 0.8 * smoothstep(0.35, 0.95, density)), 0.85 * cloud)
    return mix(colour, rgb(0xFFFCE8), smoothstep(0.072, 0.06, from_sun))


@functools.cache
def skylines(x):
    heights = []
    for seed, (height, roughness, gap, _) in enumerate(RANGES):
        crags = sum(0.5**n * (0.4 - abs(noise(roughness * x * 2**n + 7.3, 0.37, 20 + seed + 9 * n, 999)))
                    for n in range(6))
        valley = 1 - (0.6 + 0.17 * seed) * exp(-(((x - SUN[0]) / gap) ** 2))
        heights.append(height * valley * (1 + 0.6 * crags))
    bank = smoothstep(0.55, 1.7, abs(x - 0.15))
    pines = (bank**0.5 * (0.06 + 0.11 * chance("pine", tree)) - 5 * abs(x - (tree + chance("at", tree)) / 45)
             for tree in range(floor(45 * x) - 2, floor(45 * x) + 3))
    return heights, 0.05 * bank + max(0, *pines)


def sunset(x, y, texel):
    colour = sky(x, y)
    heights, shore = skylines(x)
    glare = exp(-2.6 * hypot(x - SUN[0], y - SUN[1]))
    for height, (*_, rock) in zip(heights, RANGES):
        mist = 0.3 * smoothstep(0, 0.25, height - y)
        rock = mix(mix(rgb(rock), rgb(0xE58A7C), mist), rgb(0xFF9F5A), 0.6 * glare)
        colour = mix(colour, rock, smoothstep(-texel, texel, height - y))
    return mix(colour, rgb(0x141428), smoothstep(-texel, texel, shore - y - 0.004))


def dusk(u, v):
    return sunset(3.3 * (u - 0.5), 1 - v, 1 / 256)


def face_of_dusk(face):
    """The same sunset all round, over a tiled floor."""
    def texel(u, v):
        s, t = 2 * u - 1, 2 * v - 1
        x, y, z = unit([(1, -t, -s), (-1, -t, s), (s, 1, t), (s, -1, -t), (s, -t, 1), (-s, -t, -1)][face])
        # Front and back are mirror images, so that there is no seam.
        across = 1.9 * atan2(x, abs(z)) * hypot(x, z)
        above = sunset(across, 2.4 * abs(y), 1 / 90)
        if y >= 0:
            return above
        wave = sin(3 * x / y) * sin(3 * z / y)
        blur = 0.02 + 0.03 / y**2
        tiles = mix(rgb(0x17142B), rgb(0xC79A92), smoothstep(-blur, blur, wave))
        return mix(tiles, above, 0.12 + 0.75 * exp(5 * y))

    return texel


# Water and stone. Both tile.


def waves(u, v):
    swell = lambda u, v: fractal(4 * u, 8 * v, 30, 4, period=4, gain=0.42)
    du, dv = slope(swell, u, v)
    return du / 16, dv / 28


@functools.cache
def cobble(u, v):
    """The distance to the nearest joint, in stones, and a number that is the same all over one stone."""
    count = 9
    x, y = count * u, count * v
    centres = ((i + 0.15 + 0.7 * chance("x", i % count, j % count),
                j + 0.15 + 0.7 * chance("y", i % count, j % count), chance("tone", i % count, j % count))
               for i in range(floor(x) - 2, floor(x) + 3) for j in range(floor(y) - 2, floor(y) + 3))
    first, second, *_ = sorted((hypot(x - i, y - j), tone) for i, j, tone in centres)
    return second[0] - first[0], first[1]


def stone_height(u, v):
    return 1 - exp(-6 * cobble(u, v)[0])


def wetness(u, v):
    return smoothstep(-0.04, 0.04, fractal(3 * u, 3 * v, 41, 2, period=3) + 0.33 - 0.3 * stone_height(u, v))


def cobbles(u, v):
    colour = mix(rgb(0x4E4458), rgb(0x8C7276), cobble(u, v)[1])
    light = stone_height(u, v) * (1 + 0.02 * slope(stone_height, u, v, 0.004)[1])
    return [channel * (0.15 + 0.85 * light) * (1 - 0.85 * wetness(u, v)) for channel in colour]


def puddles(u, v):
    """du, dv and luminance: raindrops' rings on still water, and a dull sheen on the stones between."""
    rings = [0, 0]
    for drop in range(14):
        dx, dy = ((along - chance(axis, drop) + 0.5) % 1 - 0.5 for axis, along in (("u", u), ("v", v)))
        distance, radius = hypot(dx, dy) + 1e-6, 0.025 + 0.06 * chance("radius", drop)
        wave = 0.3 * sin(270 * distance) * exp(-(((distance - radius) / 0.025) ** 2)) / distance
        rings = [rings[0] + wave * dx, rings[1] + wave * dy]
    stone = [along / 45 for along in slope(stone_height, u, v, 0.004)]
    du, dv, luminance = mix([*stone, 0.2 * stone_height(u, v)], [*rings, 1], wetness(u, v))
    return biased(du), biased(dv), luminance


# An island: its data, and two tables that colour it.


def island_height(u, v):
    x, y = u + 0.07 * noise(3 * u, 3 * v, 52, 64), v + 0.07 * noise(3 * u, 3 * v, 53, 64)
    land = exp(-((hypot(x - 0.5, y - 0.5) / 0.38) ** 3))
    ridges = sum(0.48**n * (0.45 - abs(noise(4 * x * 2**n, 4 * y * 2**n, 54 + n, 999))) for n in range(5))
    return 0.14 + 0.43 * land + 0.14 * fractal(3.5 * x, 3.5 * y, 50, 5) + 0.42 * land**2 * ridges


def island(u, v):
    """Moisture in red, light in blue, and height in alpha."""
    height = island_height(u, v)
    du, dv = slope(island_height, u, v, 0.002)
    light = 0.5 + 0.045 * (du + dv) * (0.1 + 0.9 * smoothstep(0.38, 0.5, height))
    return 0.5 + 0.6 * fractal(4 * u, 4 * v, 60, 4), 0, max(light, 0.22), height


def table(sea, dry, wet):
    """Height across and moisture down."""
    def texel(height, moisture):
        land = mix(ramp(dry, height), ramp(wet, height), smoothstep(0.3, 0.7, moisture))
        return ramp(sea, height) if height < 0.4 else land

    return texel


SUMMER = table([(0, 0x081F45), (0.22, 0x0F4878), (0.34, 0x1E93AE), (0.385, 0x6FD8CE), (0.4, 0xE8FAF0)],
               [(0.4, 0xF0DFAA), (0.43, 0xE0CB8C), (0.46, 0xA9B55E), (0.62, 0xA08A55), (0.76, 0x7D6A5C),
                (0.82, 0xF4F4F4)],
               [(0.4, 0xF0DFAA), (0.42, 0xD8CE8E), (0.44, 0x4F9A48), (0.6, 0x24603A), (0.74, 0x6E6A5E),
                (0.8, 0xF4F4F4)])
VOLCANIC = table([(0, 0x14030A), (0.2, 0x4A0A10), (0.31, 0xC22F0C), (0.375, 0xFF9A1F), (0.4, 0xFFF2A8)],
                 [(0.4, 0x6A2410), (0.43, 0x2A1E20), (0.6, 0x5A4C4C), (0.78, 0x8A7C78), (0.84, 0xFF7A1A)],
                 [(0.4, 0x6A2410), (0.43, 0x1A1418), (0.6, 0x342C34), (0.76, 0x54464A), (0.82, 0xFFB030)])


def orb(u, v):
    """A ball's normals, with y up and z toward the eye, and its outline in alpha."""
    x, y = (2 * u - 1) / 0.98, (1 - 2 * v) / 0.98
    radius = hypot(x, y)
    return [*map(biased, unit([x, y, sqrt(max(1 - radius**2, 0.004))])), smoothstep(1.0, 0.985, radius)]


def fluted_orb(u, v):
    """The same with spiral flutes."""
    x, y = 2 * u - 1, 1 - 2 * v

    def flutes(x, y):
        z = sqrt(max(1 - x * x - y * y, 0.02))
        up, out = 0.85 * y + 0.53 * z, 0.85 * z - 0.53 * y
        return 0.016 * z * (1 - up * up) * sin(12 * atan2(x, out) + 9 * up)

    *normal, alpha = orb(u, v)
    tilt = [*slope(flutes, x, y), 0]
    return [*map(biased, unit([2 * along - 1 - lean for along, lean in zip(normal, tilt)])), alpha]


if __name__ == "__main__":
    write_png("dusk.png", 1024, 256, dusk)
    write_v8u8("waves.dds", 256, waves)
    write_png("cobbles.png", 256, 256, cobbles)
    write_png("puddles.png", 256, 256, puddles)
    write_png("island.png", 256, 256, island)
    write_png("summer.png", 256, 8, SUMMER)
    write_png("volcanic.png", 256, 8, VOLCANIC)
    write_png("orb.png", 256, 256, orb)
    write_png("fluted.png", 256, 256, fluted_orb)
    for index, name in enumerate(["px", "nx", "py", "ny", "pz", "nz"]):
        write_png(f"dusk-{name}.png", 256, 256, face_of_dusk(index))
