"""The fragment tests, the blender, the store and clears."""
from kelvin import COMPARISONS, FACTORS, OFFSCREEN, SCREEN, WHOLE, ZETA, capture, corners
from sampler import red_ramp
from texels import Texture, checker, quartered


def show_offscreen(c, format, size, rect, *, shape="linear", opaque=False):
    """Draws what is in the offscreen surface on the screen."""
    c.surface()
    c.textured(Texture("offscreen", format, size, shape=shape), at=OFFSCREEN, opaque=opaque)
    c.rect(*rect, tex0=corners(0, 0, *size) if shape == "linear" else WHOLE)


def untextured(c):
    c.stages()
    c.show("v0")


@capture
def alpha_test(c):
    """The alpha test compares bytes. The green band runs from 0.495 to 0.505."""
    c.blend()
    for comparison, name in [("less", "LessThan"), ("equal", "Equal"), ("greater or equal", "GreaterThanOrEqual")]:
        c.set(f"Alpha test: {comparison} 127.", {0x300: 1, 0x33C: [0x200 + COMPARISONS.index(comparison), 127]})
        c.clear(0xFF222322)
        for top, colour, left, right in (213.3125, (0, 0, 1), 1, 0), (277.3125, (0, 1, 0), 0.495, 0.505):
            c.rect(64, top, 512, 64, diffuse=[(*colour, alpha) for alpha in (left, right, right, left)])
        c.expect(f"Alpha_func/AlphaFunc{name}_Enabled", (64, 214, 512, 127))


@capture
def depth_test(c):
    """Each comparison, with a farther, an equal and a nearer quad over a grey one."""
    c.surface(zeta=16)
    c.clear(0xFF000000, 0xFFFF)
    for n, comparison in enumerate(COMPARISONS[:7]):
        c.depth_test("always")
        c.rect(76.5 + 40 * n, 64.5, 28, 96, 56455.13, diffuse=(0.6666667,) * 3)
        c.depth_test(comparison)
        for top, height, z, colour in [(68.5, 20, 57631.28, (1, 0.2, 0.2)), (100.5, 24, 56455.13, (0.2, 0.2, 1)),
                                       (132.5, 24, 54886.926, (0.2, 1, 0.2))]:
            c.rect(72.5 + 40 * n, top, 24, height, z, diffuse=colour)
    c.expect("Depth_function/DepthFunc", (70, 64, 278, 98))
    c.expect("Depth_function/DepthFunc_ZB", (70, 64, 278, 98), at=ZETA, format="r5g6b5")


@capture
def depth_range(c):
    """A depth outside the range is dropped or clamped, pixel by pixel. The near and far cull rejects a primitive
    that lies wholly outside, even when clamping."""
    quads = [(110, 60, 3.6585367, 6.402439, 0.2682927, 0.2820122),
             (130, 60, 7.3170733, 10.060976, 0.28658536, 0.3003049),
             (130, 160, 98.780495, 101.5244, 0.74390244, 0.757622),
             (150, 160, 102.43903, 105.18294, 0.76219517, 0.77591467)]
    for name, clamp, cull in ("ZCULL", False, False), ("ZCLAMP", True, False), ("NEARFAR_ZCLAMP", True, True):
        c.depth_range(10, 100, clamp=clamp, cull=cull)
        c.clear(0xFF222228)
        for x, y, near, far, dark, light in quads:
            c.draw("quads", [(*at, z) for at, z in zip(corners(x, y, x + 16, y + 16), (near, far, far, near))],
                   diffuse=[(grey,) * 3 for grey in (dark, light, light, dark)])
        c.expect(f"ZMinMaxControl/Ctrl_{name}", (110, 60, 36, 16), (130, 160, 36, 16))


@capture
def stencil(c):
    """Every stencil operation and the write mask, as the buffer shows them, and then a test of what they left."""
    squares = [(125, 44, ["zero"]), (206, 44, ["replace", "decrement and wrap"]), (287, 44, ["replace"]),
               (368, 44, ["replace", "increment and wrap"]), (449, 44, ["zero", "invert"]),
               (125, 286, ["zero", "decrement and wrap"]), (206, 286, ["zero", "decrement"]),
               (287, 286, ["zero", "invert", "increment and wrap"]), (368, 286, ["zero", "invert", "increment"])]
    c.clear(0xFF0000FF, 0x00FFFF00)
    c.set("No colour is written.", {0x358: 0})
    for x, y, operations in squares:
        for operation in operations:
            c.stencil("always", operation)
            c.rect(x, y, 80, 80)
    c.expect("Stencil_func/Less_ZB", (120, 40, 416, 332), at=ZETA)
    c.set("Red, green and blue are written.", {0x358: 0x00010101})
    for comparison, name in ("less", "Less"), ("greater or equal", "GreaterThanOrEqual"), ("equal", "Equal"):
        c.clear(0xFF0000FF)
        c.stencil(comparison, "keep")
        c.rect(120, 40, 416, 332, diffuse=(0, 0.75, 0))
        for x in 160, 240, 320, 400:
            c.expect(f"Stencil_func/{name}", (x, 100, 4, 4))


def blend_cells(c, cases):
    """A Blend_tests frame has one source factor and equation, and a cell for each destination factor. The cells here
    come from different frames."""
    target = Texture("blend-target", "A8R8G8B8", (512, 512), checker(8, 0x33333333, 0xFF000000))
    c.textured(Texture("backdrop-16", "A8B8G8R8", (256, 256), checker(16, 0xFF202020, 0xFF000000)), opaque=True)
    c.rect(0, 0, 640, 480, tex0=WHOLE)
    c.load(target.name, target.bytes(), OFFSCREEN)
    c.surface(size=(512, 512), at=OFFSCREEN, pitch=2048, swizzled=True)
    untextured(c)
    c.set("The blend constant.", {0x34C: 0x55555555})
    cells = [divmod(list(FACTORS).index(destination), 5) for _, destination, _ in cases]
    cells = [(24 + 103 * column, 136 * row) for row, column in cells]
    bright = 0.8666667
    for (x, y), case in zip(cells, cases):
        c.blend(*case)
        c.draw("quads", corners(x, y, x + 24, y + 24) + corners(x, y + 24, x + 24, y + 48),
               diffuse=[(1, 1, 1, bright)] * 4 + [(bright, 0, 0, bright)] * 4)
    c.blend()
    show_offscreen(c, "A8B8G8R8", (512, 512), (64, 64, 512, 512), shape="flat")
    for (x, y), (source, _, equation) in zip(cells, cases):
        c.expect(f"Blend_tests/#spot_{source}_{equation}", (64 + x, 64 + y, 24, 48))


@capture
def blend_factors(c):
    """Every factor, for the source and for the destination, on a swizzled surface. The sum is rounded once."""
    names = list(FACTORS)
    blend_cells(c, [(source, destination, "SUB" if source == "1-cA" else "ADD")
                    for source, destination in zip(names, names[4:] + names[:4])])


@capture
def blend_equations(c):
    """MIN and MAX ignore the factors. So do the signed equations, which read the source as two's complement."""
    blend_cells(c, [("srcA", "dstA", "SUB"), ("dstRGB", "1", "REVSUB"), ("0", "srcA", "MIN"), ("0", "1-srcA", "MAX"),
                    ("srcA", "cA", "SADD"), ("srcA", "cRGB", "SREVSUB")])
    red_ramp(c, "SADD")


def blend_on(c, surface, name, view):
    c.no_blend()
    c.surface(surface, (128, 128), at=OFFSCREEN, pitch=512 if view == "A8R8G8B8" else 256, zeta=16)
    untextured(c)
    c.rect(0.5, 0.5, 128, 128, diffuse=(0.1, 0.1, 0.1, 0.7))
    c.textured(Texture("quartered-64", "A8B8G8R8", (64, 64), quartered(64)))
    c.blend()
    for corner in 12.5, 24.5, 36.5, 48.5:
        c.rect(corner, corner, 64, 64, tex0=WHOLE)
    show_offscreen(c, view, (128, 128), (32.5, 92.5, 128, 128), opaque=True)
    c.expect(f"Blend_surface/{name}_Add_SrcA_1-SrcA", (42, 102, 108, 108))


@capture
def blend_rounding(c):
    """Four translucent gradients, one over another: the blender gives (S Fs + D Fd + 127) / 255."""
    blend_on(c, "A8R8G8B8", "ARGB8", "A8R8G8B8")


@capture
def blend_16_bit(c):
    """On a 16-bit surface the source is cut to 5 or 6 bits first, both sides enter with zero low bits, and the
    store truncates."""
    blend_on(c, "R5G6B5", "R5G6B5", "R5G6B5")
    blend_on(c, "O1R5G5B5", "X_O1RGB5", "A1R5G5B5")


@capture
def destination_alpha(c):
    """A surface without alpha reads as opaque. One with seven bits stores A >> 1 and repeats the top bit."""
    for surface, name in ("O1A7R8G8B8", "XA_O1A7RGB8"), ("Z8R8G8B8", "X_ZRGB8"):
        c.surface(surface, (128, 128), at=OFFSCREEN, pitch=512)
        untextured(c)
        c.no_blend()
        c.rect(0.5, 0.5, 128, 128, diffuse=(0, 0, 0, 0.2509804))
        c.blend("dstA", "0")
        c.rect(0.5, 0.5, 128, 128, diffuse=(1, 1, 1, 0.13333334))
        c.no_blend()
        show_offscreen(c, "A8R8G8B8", (128, 128), (176.5, 156.5, 128, 64), opaque=True)
        c.expect(f"Blend_surface/DstAlpha_{name}", (200, 180, 16, 16))


@capture
def surface_formats(c):
    """What each format stores of an opaque gradient, pad bits included. Its memory is then shown as A8R8G8B8."""
    picture = Texture("quartered-128", "A8R8G8B8", (128, 128), quartered(128), "linear", only=lambda x, y: 80 <= y < 84)
    board = Texture("dark-board", "A8R8G8B8", (640, 480), checker(8, 0xFF202020, 0xFF000000), "linear").bytes()
    for surface, name, size in [("B8", "B8", 1), ("G8B8", "G8B8", 2), ("R5G6B5", "R5G6B5", 2),
                                ("O1R5G5B5", "X1R5G5B5_O1R5G5B5", 2), ("Z8R8G8B8", "X8R8G8B8_Z8R8G8B8", 4),
                                ("O8R8G8B8", "X8R8G8B8_O8R8G8B8", 4), ("Z1A7R8G8B8", "X1A7R8G8B8_Z1A7R8G8B8", 4),
                                ("O1A7R8G8B8", "X1A7R8G8B8_O1A7R8G8B8", 4)]:
        row = 176 * size // 4
        c.no_blend()
        c.surface(surface, at=OFFSCREEN, pitch=640 * size, zeta=16)
        c.textured(picture, opaque=True)
        c.rect(184, 96, 128, 128, tex0=corners(0, 0, 128, 128))
        c.load(f"dark-board-{row}", board[2560 * row:2560 * (row + 1)], SCREEN + 2560 * row)
        c.blend()
        show_offscreen(c, "A8R8G8B8", (640, 240), (0, 0, 640, 240))
        c.expect(f"Surface_format/Fmt_{name}", (46 * size, row, 32 * size, 1))
        c.textured(Texture("offscreen", "A8R8G8B8", (640, 240), shape="linear"), at=OFFSCREEN, opaque=True)
        c.rect(0, 240, 640, 240, tex0=corners(0, 0, 640, 240))
        c.expect(f"Surface_format/Fmt_{name}", (46 * size, 240 + row, 32 * size, 1))


@capture
def colour_mask(c):
    """A masked channel keeps its old value, and blending still reads it."""
    c.clear(0x30222222)
    c.blend()
    c.rect(20, 120, 300, 240, diffuse=(1, 1, 1, 0.8))
    c.blend("dstA", "0")
    c.set("Alpha is not written.", {0x358: 0x00010101})
    c.rect(71, 180, 71, 120, diffuse=[(1, 0, 0, 0.5), (0.5, 0.5, 0.5, 1), (0, 0, 1, 0.9), (0, 1, 0, 0.75)])
    c.expect("Color_mask_blend/C00010101_O32774_S772_D0", (60, 170, 100, 140))


@capture
def clears(c):
    """A clear ignores the colour mask, and forces the pad bit without shifting alpha."""
    c.set("Only green is written.", {0x358: 0x00000100})
    c.clear(0x7F7F7F7F)
    c.expect("Clear/C00000100_Depth_y", (60, 170, 100, 140))
    c.set("Every channel is written.", {0x358: 0x01010101})
    for surface in "O1A7R8G8B8", "Z1A7R8G8B8":
        c.surface(surface, (128, 128), at=OFFSCREEN, pitch=512)
        c.clear(0x011B2B3B)
        show_offscreen(c, "A8B8G8R8", (128, 128), (192, 128, 128, 128))
        c.expect(f"Clear/SCF_X1A7R8G8B8_{surface}", (200, 140, 16, 16))
