"""Texel formats, memory layouts, and the patterns that the console's tests fill their textures with.

A pattern is a function from (x, y) to a texel's raw word.
"""
import math
from dataclasses import dataclass
from typing import Callable, Optional

# Name: swizzled code, linear code, bytes a texel.
FORMATS = {
    "Y8": (0x00, 0x13, 1), "AY8": (0x01, 0x1B, 1), "A8": (0x19, 0x1F, 1), "A8Y8": (0x1A, 0x20, 2),
    "A1R5G5B5": (0x02, 0x10, 2), "X1R5G5B5": (0x03, 0x1C, 2), "A4R4G4B4": (0x04, 0x1D, 2),
    "R5G6B5": (0x05, 0x11, 2), "R6G5B5": (0x27, 0x37, 2), "G8B8": (0x28, 0x17, 2), "R8B8": (0x29, 0x16, 2),
    "A8R8G8B8": (0x06, 0x12, 4), "X8R8G8B8": (0x07, 0x1E, 4), "A8B8G8R8": (0x3A, 0x3F, 4),
    "B8G8R8A8": (0x3B, 0x40, 4), "R8G8B8A8": (0x3C, 0x41, 4), "I8": (0x0B, None, 1),
    "Y16": (0x32, 0x35, 2), "R16B16": (0x33, 0x36, 4), "YUY2": (None, 0x24, 2), "UYVY": (None, 0x25, 2),
    "D24": (0x2A, 0x2E, 4), "D16": (0x2C, 0x30, 2), "D16F": (0x2D, 0x31, 2),
    "DXT1": (0x0C, None, None), "DXT3": (0x0E, None, None), "DXT5": (0x0F, None, None),
}


def swizzle(*size):
    """For each axis, what each coordinate adds to a swizzled texel's index."""
    places, next_place = [[] for _ in size], 0
    for bit in range(max(size).bit_length()):
        for axis, side in enumerate(size):
            if 2 << bit <= side:
                places[axis].append(next_place)
                next_place += 1
    return [[sum((n >> bit & 1) << place for bit, place in enumerate(bits)) for n in range(side)]
            for side, bits in zip(size, places)]


@dataclass
class Texture:
    """A texture. `name` is that of its file."""

    name: str
    format: str
    size: tuple
    # One pattern, or one for each slice, face or level. A DXT texture has its bytes instead.
    texels: object = None
    # "flat", "linear", "volume", "cube" or "mips".
    shape: str = "flat"
    levels: int = 1
    # Whether the image holds its own border texels.
    bordered: bool = False
    # Which texels to generate. The rest are zero, which keeps the file small.
    only: Optional[Callable] = None
    pitch: Optional[int] = None

    @property
    def width_in_bytes(self):
        return self.pitch or self.size[0] * FORMATS[self.format][2]

    def bytes(self):
        if isinstance(self.texels, bytes):
            return self.texels
        layers = self.texels if isinstance(self.texels, list) else [self.texels]
        size = [max(16, 2 * side) for side in self.size] if self.bordered else self.size
        if self.shape == "volume":
            return self._image(layers, *size)
        shifts = range(self.levels) if self.shape == "mips" else [0] * len(layers)
        return b"".join(self._image([layer], size[0] >> n, size[1] >> n, 1) for layer, n in zip(layers, shifts))

    def _image(self, slices, width, height, depth):
        step = FORMATS[self.format][2]
        if self.shape == "linear":
            columns, rows, layers = range(width), range(0, width * height, width), [0]
        else:
            columns, rows, layers = swizzle(width, height, depth)
        data = bytearray(step * width * height * depth)
        for layer, pattern in zip(layers, slices):
            for y, row in enumerate(rows):
                for x, column in enumerate(columns):
                    if self.only is None or self.only(x, y):
                        at = step * (layer + row + column)
                        data[at:at + step] = pattern(x, y).to_bytes(step, "little")
        return bytes(data)


def pack(*fields):
    """A word from (byte, bits) pairs, the top field first. Each byte keeps its top bits."""
    word = 0
    for byte, bits in fields:
        word = word << bits | byte >> 8 - bits
    return word


def little(*four):
    """A word from its bytes in memory order."""
    return int.from_bytes(bytes(four), "little")


def ramp(n, side):
    return n * 255 // side


def checker(side, first, second):
    return lambda x, y: second if (x // side + y // side) % 2 else first


def diagonals(side, colours):
    return lambda x, y: colours[(x // side + y // side) % len(colours)]


def inset(pattern, width, height):
    """`pattern` within the grey chequers that the tests use as stored border texels."""
    border = checker(2, 0xFFCCCCCC, 0xFF444444)
    return lambda x, y: pattern(x - 4, y - 4) if 4 <= x < 4 + width and 4 <= y < 4 + height else border(x, y)


def gradient(x, y):
    """R, G, B and A of the 256x256 picture that is converted to every format."""
    across, down = ramp(x, 256), ramp(y, 256)
    return down, across, 255 - down, (across + down) % 256


def quartered(side):
    """Four gradients, under an alpha that falls off from the centre."""
    half = side // 2

    def texel(x, y):
        across, down = ramp(x % half, half), ramp(y % half, half)
        alpha = 255 * (2 * half * half - (x - half) ** 2 - (y - half) ** 2) // (2 * half * half)
        return little(down, across, 255 - down, alpha)
    return texel


def from_centre(x, y, side):
    """0 at the centre and 1 at the corners."""
    middle = (side - 1) / 2
    return math.hypot(x - middle, y - middle) / math.hypot(middle, middle)


def quoted(table):
    """A pattern with only the texels of `table`, whose words are `X,Y=RRGGBB,RRGGBB...`, running right."""
    texels = {}
    for run in table.split():
        place, words = run.split("=")
        x, y = map(int, place.split(","))
        texels.update({(x + n, y): 0xFF000000 | int(word, 16) for n, word in enumerate(words.split(","))})
    return lambda x, y: texels.get((x, y), 0)
