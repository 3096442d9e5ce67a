"""Setup and coverage: which pixels a primitive lights."""
from kelvin import OFFSCREEN, capture, corners
from texels import Texture, checker, quartered

# The colours and figures that the suites on lines, stipple and smoothing share.
RAINBOW = [(0.2, 0.2, 1), (0.2, 1, 0.2), (1, 0.2, 0.2), (0.2, 1, 1), (1, 1, 0.2), (1, 0.2, 1), (0.5019608,) * 3,
           (1, 1, 1)]
TANGLE = [(356, 95), (354, 67), (342, 145), (266.125, 128), (287, 142.5625), (293.5625, 61.75), (365, 110),
          (275.5, 64), (282, 51), (277.0625, 135.6875), (361, 76.625), (306.0625, 58), (365.3125, 136), (285, 155),
          (350.8125, 83.5), (323, 153.9375)]
AROUND_THE_TANGLE = (266, 48, 104, 112)
STRIP = [(160, 287), (160, 168), (212.5, 273.375), (214.75, 223.5), (265, 287), (265, 168)]
FAN = [(318.5, 253), (275.5, 287), (280.3125, 168), (307, 205.375), (318.5, 176.5), (326.125, 193.5),
       (364.3125, 207.0625), (369.75, 287)]
PENTAGON = [(378, 280), (397.75, 190.0625), (418.75, 168), (462.625, 217.25), (477, 278.5)]
# 3D_primitive's lines and points.
WIRE = [(121.3125, 113.75, 0, 8), (519.6875, 113.75, 0, 8), (175.625, 168.0625, 0, 8), (417.0625, 240.5, 0, 12),
        (392.9375, 216.375, 0, 12), (248.0625, 204.3125, 0, 12), (519.6875, 222.375, 0, 8), (447.25, 149.9375, 0, 8),
        (121.3125, 168.0625, 0, 8), (121.3125, 312.9375, 0, 8), (187.6875, 325, 0, 12), (453.3125, 325, 0, 12)]
WIRE_COLOURS = [(0.75,) * 3, (1, 1, 1), (1, 0, 0), (1, 0, 0), (0, 1, 0), (0, 1, 0), (1, 1, 1), (0.15,) * 3,
                (0.25, 0.25, 1), (0.65, 0.65, 1), (0, 1, 1), (0.5, 0.5, 1)]
MIDDLE = (116, 110, 410, 262)


def moved(positions, dx, dy):
    return [(x + dx, y + dy) for x, y in positions]


def multisample_off(c):
    c.set("Multisample off.", {0x1D7C: 0xFFFF0000})


def outlines(c):
    c.set("Both faces are drawn as lines.", {0x38C: [0x1B01, 0x1B01]})


def line_width(c, eighths):
    c.set(f"Lines are {eighths}/8 pixels wide.", {0x380: eighths})


def point_size(c, eighths):
    c.set(f"Points are {eighths}/8 pixels wide.", {0x43C: eighths})


def sprites(c, texture):
    c.set("Point sprites.", {0x31C: 1})
    c.bind(3, texture)
    c.stages("NONE", "NONE", "NONE", "2D_PROJECTIVE")


@capture
def snapping(c):
    """Positions keep 4 fraction bits, cut and not rounded. A pixel's centre on a top or left edge is inside, so an
    edge leaves pixel n only at n + 9/16."""
    for fraction in 0.5, 0.5624, 0.5625:
        c.clear(0xFE404040)
        c.rect(200, 120, 240, 240, diffuse=(1, 0, 1))
        c.draw("quads", corners(200 + fraction, 120 + fraction, 440, 360), diffuse=(0, 0.6, 0))
        c.expect(f"Vertex_shader_rounding_tests/Geometry_{fraction:.4f}", (196, 116, 8, 8))


@capture
def fill_rule(c):
    """Of two quads that meet on pixel centres, the one to the right or below takes the pixel."""
    c.rect(120, 140, 400, 200, diffuse=(0.8784314,) * 3)
    c.rect(120.5, 140.5, 100, 100, diffuse=(0, 0.6, 0))
    c.expect("Vertex_shader_rounding_tests/AdjacentGeometry_0.5000", (120, 140, 100, 100))


@capture
def polygons(c):
    """How strips, fans, quads and polygons become triangles. The order of each one's vertices shows in the low
    bits of its colours."""
    grey, white = (0.33,) * 3, (1, 1, 1)
    rest = [(0.25, 0, 0.8), (0.75, 0, 0.25), grey, (0.7,) * 3, (0.5, 0.5, 0.6)]
    for name, primitive, positions, colours in [
        ("TriStrip", "triangle_strip",
         [(121.3125, 240.5, 8), (157.5625, 113.75, 8), (175.625, 367.25, 8), (228.0625, 126.75, 8.15),
          (320.5, 345.1875, 8.299999), (347.125, 173.875, 8.7), (388.125, 269.5, 12), (453.3125, 156, 12)],
         [(1, 0, 0), (0, 1, 0), (0, 0, 1)] + rest),
        ("TriFan", "triangle_fan",
         [(320.5, 294.8125, 8), (157.5625, 367.25, 8), (175.625, 113.75, 8), (277.875, 194.3125, 8.15),
          (320.5, 135.8125, 8.299999), (347.125, 173.875, 8.7), (436.375, 211.5, 12), (453.3125, 325, 12)],
         [white, (0, 0, 1), (0, 1, 0)] + rest),
        ("QuadStrip", "quad_strip",
         [(121.3125, 367.25, 8), (121.3125, 113.75, 8), (320.5, 338.25, 8), (320.5, 168.0625, 8),
          (519.6875, 367.25, 8), (519.6875, 113.75, 8)],
         [grey, white, (0.7, 0.1, 0), (0, 0.9, 0.2), grey, (0, 0.7, 0.9)]),
        ("Polygon", "polygon",
         [(121.3125, 367.25, 8), (219.125, 160.8125, 8), (298.75, 113.75, 8), (465.375, 218.75, 8),
          (519.6875, 349.125, 8)],
         [grey, (0.7, 0.1, 0), (0.1, 0.7, 0.5), (0, 0.9, 0.2), (0.7,) * 3]),
    ]:
        c.clear(0xFF303030)
        c.draw(primitive, [(x, y, 0, w) for x, y, w in positions], diffuse=colours)
        c.expect(f"3D_primitive/{name}", MIDDLE)


@capture
def culling(c):
    """A positive area is clockwise, with y downward. Zero area counts as counter-clockwise, and still draws in
    line mode."""
    red, green, blue, grey = (1, 0, 0), (0, 1, 0), (0, 0, 1), (0.5,) * 3
    positions = [(330, 44), (502, 44), (502, 430), (330, 44), (502, 430), (330, 430), (507, 44), (507, 430), (507, 237)]
    for name, front, culled in [("FM_CW_CF_B", 0x900, 0x405), ("FM_CCW_CF_B", 0x901, 0x405),
                                ("FM_CW_CF_FaB", 0x900, 0x408),
                                ("LM_CW_CF_B", 0x900, 0x405), ("LM_CW_CF_F", 0x900, 0x404)]:
        if name.startswith("LM"):
            outlines(c)
        c.set(f"Culling, as in {name}.", {0x308: 1, 0x39C: [culled, front]})
        c.clear(0xFF000000)
        c.draw("triangles", positions, diffuse=[blue, green, red, blue, red, grey, blue, grey, red])
        c.expect(f"Front_face/FrontFace_{name}", (320, 244, 196, 192))


@capture
def negative_w(c):
    """A negative w turns the opposite edge round, so the triangle draws the region beyond that edge."""
    c.textured(Texture("teal-chequers", "A8R8G8B8", (256, 256), checker(8, 0xFF00C0C0, 0xFFC00000), "linear"))
    c.blend("1", "1")
    c.depth_range(0, 65535, clamp=True)
    c.clear(0xFE251135)
    c.draw("quads", [(480, 390, 0, -2 ** -63), (480, 70, 0, 1), (160, 70, 0, -2 ** 63), (160, 390, 0, 1)],
           tex0=corners(0, 0, 256, 256))
    c.expect("W_param/prog_w_zero_inf__quad_w-0.50", (160, 66, 480, 330))
    c.clear(0xFE251135)
    tiny, huge = 2 ** -64, 2 ** 64
    c.draw("triangles", [(480, 390, 0, -tiny), (480, 70, 0, tiny), (160, 390, 0, tiny), (160, 70, 0, -huge),
                         (160, 390, 0, huge), (480, 70, 0, huge)],
           tex0=[(0, 0), (256, 0), (0, 256), (256, 256), (0, 256), (256, 0)])
    c.expect("W_param/prog_w_zero_inf__bitri_w-1.00", (160, 66, 480, 330))


@capture
def line_mode(c):
    """In line mode a triangle's edges go bc, ca, ab. The diagonals of quads and polygons are not drawn."""
    outlines(c)
    line_width(c, 24)
    c.clear(0xFF202224)
    for primitive, positions in ("quad_strip", STRIP), ("triangle_fan", FAN), ("polygon", PENTAGON):
        c.draw(primitive, positions, diffuse=RAINBOW)
    c.expect("Line_width/Line_0003.0", (156, 164, 326, 128))


@capture
def edge_flags(c):
    """A clear edge flag hides the edge that starts at its vertex, in polygons and quads but not in strips."""
    outlines(c)
    c.clear(0xFF303234)
    c.draw("quad_strip", STRIP, diffuse=RAINBOW, edge=False)
    c.draw("triangle_fan", FAN, diffuse=RAINBOW, edge=False)
    c.draw("polygon", [(480, 280), (500, 190.0625), (521, 168), (565, 217.25), (579, 278.5)], diffuse=RAINBOW,
           edge=[True, False])
    c.draw("quads", [(260, 398), (320, 388), (318.5, 473.375), (272.75, 455.5)], diffuse=RAINBOW, edge=[True, False])
    c.expect("Edge_flag/Disabled", (156, 164, 428, 132), (256, 384, 70, 92))


@capture
def wide_lines(c):
    """A multisampled line is a rectangle whose width comes from an estimate of its length. Ties go to the top and
    right edges. Its corners are cut off by a box around its ends."""
    for eighths, region in (3, AROUND_THE_TANGLE), (24, AROUND_THE_TANGLE), (256, (290, 41, 80, 100)):
        line_width(c, eighths)
        c.clear(0xFF202224)
        c.draw("line_loop", TANGLE, diffuse=RAINBOW)
        c.expect(f"Line_width/Line_{eighths // 8:04}.{eighths % 8}", region)


@capture
def aliased_lines(c):
    """Without multisample a line is measured along its major axis, and starts half a pixel early."""
    multisample_off(c)
    c.clear(0xFF32343A)
    c.draw("line_loop", moved(TANGLE, -160, -48), diffuse=RAINBOW)
    c.expect("Smoothing_control/0xFFFF0000", (118, 0, 92, 112))
    c.clear(0xFF303030)
    c.draw("lines", WIRE, diffuse=WIRE_COLOURS)
    c.expect("3D_primitive/Lines", (116, 110, 410, 90))


@capture
def points(c):
    """A point lights the pixels whose sprite coordinates lie in 0..1. The reciprocal of its size falls short unless
    that is a power of two, and then all four edges take ties. Size 0 lights the pixel under the vertex."""
    for name, offset in ("FF", 0.5), ("VS", 0):
        c.clear(0xFF222322)
        for eighths in 0, 1, 8, 12, 16, 24, 32, 40:
            row, column = divmod(eighths, 16)
            x, y = 20 + 40 * column, 100 + 30 * row
            point_size(c, eighths)
            c.draw("points", [(x + offset, y + offset)], diffuse=(0.1 * (row + 1), 0.65, 0.1 * (column + 1)))
            c.expect(f"Point_size/PointSmoothOff_01_{name}", (x - 4, y - 4, 9, 9))


@capture
def aliased_points(c):
    """Without multisample a point's ties go to the top and right."""
    multisample_off(c)
    point_size(c, 8)
    c.clear(0xFF32343A)
    for n, x, y in (0, 19, 15), (2, 74, 77), (3, 45.6875, 101.3125), (4, 105, 11.9375):
        c.draw("points", [(x, y)], diffuse=RAINBOW[n])
        c.expect("Smoothing_control/0xFFFF0000", (int(x) - 2, int(y) - 2, 4, 4))


@capture
def point_sprites(c):
    """A sprite's coordinates go to stage 3."""
    sprites(c, Texture("quartered-64", "A8R8G8B8", (64, 64), quartered(64)))
    point_size(c, 511)
    c.show("t3")
    c.blend()
    c.clear(0xFF333333)
    c.draw("points", [(180.5, 96.5)])
    c.expect("Point_sprite/AlphaTest", (146, 62, 70, 70))


@capture
def stipple(c):
    """The pattern's last word is the top row, and each byte's top bit is its left pixel. Lines are not stippled."""
    rows = [word for word in (0xC0C0FFFF, 0x3030FFFF, 0x00008CEF, 0x0F000F0F) for _ in range(8)]
    c.set("Stipple on, and its pattern.", {0x147C: [1] + rows})
    c.clear(0xFF202224)
    c.draw("line_loop", TANGLE, diffuse=RAINBOW)
    c.draw("triangle_fan", FAN, diffuse=RAINBOW)
    c.expect("Stipple_tests/Asymmetric_On", (268, 48, 104, 242))


@capture
def smoothing(c):
    """A smoothed line or polygon scales its alpha by how many of eight samples it covers.
    Inner edges are smoothed too."""
    multisample_off(c)
    c.blend()
    c.clear(0xFF32343A)
    c.set("Line and polygon smoothing.", {0x320: [1, 1]})
    c.draw("line_loop", moved(TANGLE, 160, 192), diffuse=RAINBOW)
    c.draw("triangle_fan", moved(FAN, 160, 192), diffuse=RAINBOW)
    c.expect("Smoothing_control/0xFFFF0000", (428, 242, 104, 238))


DIAMOND = [(64, 240), (320, 64), (576, 240), (320, 416)]


@capture
def two_samples(c):
    """CENTER_CORNER_2 stores a pixel's corner and its centre side by side. The frame is the raw memory."""
    c.clear(0xFF050505)
    c.surface(pitch=5120, samples=2)
    c.draw("quads", DIAMOND, diffuse=(0.25, 0.95, 0.75))
    c.expect("Antialiasing_tests/FBSurfaceWithCenterCorner2", (0, 128, 640, 352))


@capture
def second_sample(c):
    """The second of a pixel's two samples is its centre. A texture lookup picks it out, so the first does not show."""
    triangles = [(519.6875, 113.75, 0, 8), (325.3125, 325, 0, 12), (338.625, 240.5, 0, 8)]
    for name, primitive, positions, colours, region in [
        ("Points", "points", WIRE, WIRE_COLOURS, MIDDLE),
        ("Triangles", "triangles", triangles, [(0.8, 0.25, 0.1), (0.1, 0.85, 0.1), (0.1, 0.25, 0.9)],
         (324, 110, 200, 220)),
    ]:
        c.surface(at=OFFSCREEN, pitch=5120, samples=2)
        c.clear(0)
        multisample_off(c)
        point_size(c, 8)
        c.stages()
        c.show("v0")
        c.draw(primitive, positions, diffuse=colours)
        c.surface()
        c.clear(0xFF303030)
        c.textured(Texture("samples", "A8R8G8B8", (1280, 480), shape="linear"), at=OFFSCREEN)
        c.blend()
        c.rect(0, 0, 640, 480, tex0=corners(0, 0, 1280, 480))
        c.expect(f"3D_primitive/{name}-inlinearrays-ls", region)


@capture
def four_samples(c):
    """SQUARE_OFFSET_4 stores a 2x2 block for each pixel. Its memory is then shown as a texture."""
    picture = Texture("blue-chequers", "A8R8G8B8", (128, 128), checker(8, 0xFF333333, 0xFFEEAA33), "linear")
    c.load(picture.name, picture.bytes(), OFFSCREEN)
    c.surface(size=(128, 128), at=OFFSCREEN, pitch=2048, samples=4)
    c.draw("triangles", [(5, 64), (123, 5), (123, 123)], diffuse=(0, 0.8, 0.8666667))
    c.surface()
    c.clear(0xFF050505)
    c.textured(picture, at=OFFSCREEN, opaque=True)
    c.draw("quads", DIAMOND, tex0=corners(0, 0, 128, 128))
    c.expect("Antialiasing_tests/GPUAAWriteAfterCPUWrite", (64, 128, 512, 290))


@capture
def window_clip(c):
    """A pixel passes if it is in any rectangle, or if excluding, in none. Bounds are inclusive, and writing a
    rectangle fills the later ones too."""
    for name, exclude, low, high in ("I_x96y96_w64h64", 0, 96, 160), ("E_x1y1_w253h253", 1, 1, 254):
        c.clear(0xFF337788)
        pair = [high << 16 | low, 24 << 16 | 16]
        c.set(f"{'Exclude' if exclude else 'Include'} two squares.", {0x2B4: exclude, 0x2C0: pair, 0x2E0: pair})
        c.rect(0, 0, 256, 256, diffuse=(1, 0.46666667, 0.2))
        c.expect(f"Window_clip/{name}-x16y16_w8h8", (0, 90, 256, 166), (0, 0, 28, 24))


@capture
def surface_clip(c):
    """Nothing is drawn or cleared outside the surface's clip rectangle."""
    c.clear(0xFC111155)
    c.surface(size=(640, 240), origin=(0, 240))
    c.clear(0x00FFFFFF, area=(20, 25, 26, 27))
    c.expect("Surface_clip/DebugTextShouldClip", (16, 20, 16, 16))
    c.surface(size=(512, 384), origin=(16, 8))
    c.draw("quads", corners(15, 7, 529, 393), diffuse=(0.1, 0.6, 0.1))
    c.draw("quads", corners(16, 388, 528, 392) + corners(524, 8, 528, 392), diffuse=(0, 1, 0))
    c.expect("Surface_clip/x16y8_w512h384_A8R8G8B8", (500, 370, 40, 40))
