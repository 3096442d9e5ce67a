"""Colours, coordinates, depths and fog across a primitive."""
import math

from kelvin import ZETA, bits, capture, corners, single
from texels import Texture, checker

KITE = [(-162.31139, -242.31139, 0, 2.1), (465.384, 95.67845, 0, 7), (368.81546, 288.81546, 0, 21),
        (175.67844, 385.384, 0, 7)]
BELOW_THE_TEXT = (0, 100, 640, 380)


@capture
def colours(c):
    """Colours are interpolated between bytes, with 8-bit perspective weights, and stay between the corners' values."""
    c.clear(0xFE251135)
    c.draw("triangles", [KITE[0], KITE[1], KITE[3], (803.3125, 723.3125, 0, 2.1), KITE[3], KITE[1]],
           diffuse=[(1, 0, 0), (0, 1, 0), (1, 1, 1), (0, 0, 1), (1, 1, 1), (0, 1, 0)])
    c.expect("Texture_perspective/tex_diff_pers_y_bitri", BELOW_THE_TEXT)


@capture
def vertex_colours(c):
    """A vertex's colour is clamped to 0..1 before it is interpolated, and a NaN goes by its sign."""
    for name, top, bottom in ("-1_1", -1, 1), ("0_8", 0, 8), ("-INF_INF", "-inf", "inf"), ("-NaNq_NaNq", "-nan", "nan"):
        c.rect(128, 144, 51.1875, 288, diffuse=[(top,) * 3] * 2 + [(bottom,) * 3] * 2)
        c.expect(f"Attrib_float/{name}", (128, 144, 51, 288))


@capture
def specular_off(c):
    """With SPECULAR_ENABLE clear, v1 is (0, 0, 0, 1) whatever the vertices hold."""
    c.show("v1")
    c.rect(384, 128, 128, 64, specular=(0, "nan", "nan", "nan"))
    c.expect("Attrib_float/Colors", (400, 170, 16, 16))


@capture
def flat_shading(c):
    """A flat triangle takes its first or its last vertex's colour. A quad takes its fourth's and a polygon its
    first's, whatever the setting."""
    palette = [(0, 0, 1), (0, 1, 0), (1, 0, 0), (0.8, 0.8, 0.8), (0.8, 0.2, 1), (0.2, 0.8, 1), (0.2, 1, 0.8),
               (0.8, 1, 0.2)]
    strip = [(95.5625, 239.9375), (136.375, 97.125), (156.75, 382.8125), (213.875, 109.375), (319.9375, 362.375),
             (352.625, 158.375), (434.25, 288.9375), (544.375, 97.125)]
    fan = [(319.9375, 301.1875), (136.375, 382.8125), (156.75, 97.125), (271, 186.9375), (319.9375, 117.5625),
           (352.625, 158.375), (515.8125, 191), (544.375, 382.8125)]
    pentagon = [(95.5625, 382.8125), (205.6875, 150.1875), (295.5, 97.125), (483.1875, 215.5), (544.375, 362.375)]
    quads = corners(95.5625, 97.125, 287.3125, 382.8125) + [(332.1875, 97.125), (544.375, 97.125), (544.375, 382.8125),
                                                            (319.9375, 382.8125)]
    for name, primitive, positions in [("Prog_TriStrip_Flat_Last", "triangle_strip", strip),
                                       ("Prog_Quad_Flat_First", "quads", quads),
                                       ("Prog_Poly_Flat_Last", "polygon", pentagon),
                                       ("ProgLM_TriFan_Flat_First", "triangle_fan", fan)]:
        if "LM" in name:
            c.set("Both faces are drawn as lines.", {0x38C: [0x1B01, 0x1B01]})
        c.set(f"Flat, by the {name.split('_')[-1].lower()} vertex.", {0x37C: 0x1D00, 0x9FC: name.endswith("First")})
        c.clear(0xFF2C302E)
        c.draw(primitive, positions, diffuse=palette)
        c.expect(f"Shade_model/{name}", (92, 94, 456, 292))


@capture
def coordinates(c):
    """Coordinates come from barycentric weights and the dot-product unit. The negative corner snaps toward zero."""
    c.textured(Texture("cyan-chequers-linear", "A8R8G8B8", (256, 256), checker(8, 0xFF00FFFF, 0xFF000000), "linear"))
    for name, perspective in ("y", True), ("n", False):
        c.control("Perspective off.", perspective=perspective)
        c.clear(0xFE251135)
        c.draw("quads", KITE, tex0=corners(0, 0, 256, 256))
        c.expect(f"Texture_perspective/tex_tex_pers_{name}_quad", BELOW_THE_TEXT)


@capture
def extreme_w(c):
    """The magnitude of w is held to 2^-64..2^64, so that 0 and infinity interpolate."""
    c.textured(Texture("cyan-chequers", "A8B8G8R8", (256, 256), checker(8, 0xFF00FFFF, 0xFF000000)))
    c.clear(0xFE323232)
    far, near = (384, 96, 0, math.inf), (512, 192, 0, 0.980578)
    c.draw("triangles", [far, near, (384, 192, 0, 0), far, (512, 96, 0, 1), near],
           tex0=[(0, 0), (1, 1), (0, 1), (0, 0), (1, 0), (1, 1)])
    c.expect("Texture_perspective_enable/TexPerspective_Textured", (384, 96, 128, 96))


NEAR, FAR = (16572698, 58.379993), (16809768, 325.8058)
SHAPES = {
    "WallQuad_V1": [(637.3125, -26.8125, *FAR), (637.3125, 506.75, *FAR), (150, 1728.6875, *NEAR),
                    (150, -1248.6875, *NEAR)],
    "RoofQuad_V1": [(-1168.6875, 0, *NEAR), (1808.6875, 0, *NEAR), (586.75, 487.3125, *FAR), (53.1875, 487.3125, *FAR)],
    "FloorQuad_V1": [(53.1875, -34.3125, *FAR), (586.75, -34.3125, *FAR), (1808.6875, 453, *NEAR),
                     (-1168.6875, 453, *NEAR)],
    "FloorQuad_V0": [(5.625, -6.625, 16860908, 27600.479), (635.375, -6.625, 16860908, 27600.479),
                     (513420.88, 1853, 15866068, 16.93853), (-512779.8, 1853, 15866068, 16.93853)],
    "LargeZ_V1": [(x, y, z, z) for (x, y), z in zip(corners(0, 0, 640, 480), [16777046] * 2 + [16777047] * 2)],
    "TriV_V1": [(160.5, 0.5, 325, 325), (360, 0.5, 58, 58), (160.5, 10.5, 325, 325)],
    "TriH_V1": [(160.5, 0.5, 325, 325), (170.5, 0.5, 325, 325), (160.5, 200, 58, 58)],
    "LineStrip_V1": [(321, 0.5, 16777210, NEAR[1]), (159.5, 0.5, 16777210, FAR[1]), (159.5, 448.5, *NEAR),
                     (321, 448.5, NEAR[0], FAR[1])],
}
REGIONS = {"TriV_V1": (160, 0, 200, 11), "TriH_V1": (160, 0, 11, 200)}


def depth_buffer(c, kind, shape, bias=0, slope=0):
    """`kind` is W or Z, then 16 or 24, then D for fixed point or F for floating."""
    narrow = "16" in kind
    c.surface(zeta=16 if narrow else 24)
    c.control(f"A {kind[0]}-buffer in {'floating' if 'F' in kind else 'fixed'} point.", w_buffer="W" in kind,
              float_depth="F" in kind)
    c.set("The window starts at x = 150.", {0x2C0: 640 << 16 | 150})
    c.depth_range(0, 268435440, clamp=True)
    c.depth_test("less or equal")
    c.set(f"Polygon offset: {slope} times the slope, plus {bias}.",
          {0x338: bool(bias or slope), 0x384: [bits(slope), bits(bias)]})
    c.clear(zeta=0xFFFF if narrow else 0xFFFFFF00)
    c.draw("line_strip" if "Line" in shape else "polygon", SHAPES[shape])
    frame = f"W_buffering/{kind[0]}Buf{kind[1:]}_{shape}_ZB{bias > 0:d}_ZS{slope > 0:d}_ZB"
    c.expect(frame, REGIONS.get(shape, (150, 0, 490, 480)), at=ZETA, format="r5g6b5" if narrow else "a8r8g8b8")


@capture
def z_buffer(c):
    """Z has weights of its own, from a 29-bit reciprocal, and is measured from the nearest corner."""
    for shape in "RoofQuad_V1", "FloorQuad_V1", "LargeZ_V1":
        depth_buffer(c, "Z24D", shape)
    depth_buffer(c, "Z24F", "LineStrip_V1")


@capture
def w_buffer(c):
    """W is interpolated with perspective weights, which show every bit of the reciprocal unit."""
    depth_buffer(c, "W24F", "RoofQuad_V1")
    depth_buffer(c, "W24D", "FloorQuad_V0", bias=16)


@capture
def depth_formats(c):
    """Each format truncates and saturates. The 16-bit float has 4 exponent bits, and the 24-bit one has 8."""
    for kind in "W16D", "W16F", "Z16D", "Z24F":
        depth_buffer(c, kind, "RoofQuad_V1")


@capture
def polygon_offset(c):
    """The offset is one constant a triangle: a bias, plus a factor times the slope at its first 2x2 quad."""
    depth_buffer(c, "Z24D", "TriV_V1", bias=16)
    depth_buffer(c, "Z16F", "TriH_V1", slope=16)
    depth_buffer(c, "W24F", "WallQuad_V1", bias=16, slope=65536)
    depth_buffer(c, "Z24F", "RoofQuad_V1", bias=16, slope=16)


def fogged(c, colour):
    c.set("The fog colour, with red in the low byte.", {0x2A8: colour})
    c.final("fog.a", "v0", "fog", g="v0.a")


@capture
def fog_modes(c):
    """The fog function is applied to each pixel. The exponential modes interpolate in a table."""
    corners_at = [(196.3125, 364.6875, 7), (113.5625, 190.8125, 7), (279.125, 190.8125, 7), (320.5, 312.9375, 12),
                  (286.4375, 214.9375, 17), (363.4375, 224.375, 27), (398.8125, 271.8125, 37), (357.5, 215.875, 47),
                  (410.8125, 225.4375, 77), (523.8125, 342.125, 57), (373.1875, 196.625, 132), (544.4375, 212.5, 207)]
    fogged(c, 0xFF7F2030)
    c.clear(0xFF303030)
    for mode, bias, slope in [("linear", 2.0050251, -0.0050251256), ("linear_abs", 2.0050251, -0.0050251256),
                              ("exp", 1.5, -0.002254202), ("exp_abs", 1.5, -0.002254202),
                              ("exp2", 1.5, -0.005308307), ("exp2_abs", 1.5, -0.005308307)]:
        c.fog(mode, bias, slope)
        c.draw("triangles", [(x, y, 0, w) for x, y, w in corners_at], diffuse=(1, 1, 1),
               fog=[w for _, _, w in corners_at])
        c.expect(f"Fog/AFF-{mode}-planar", (110, 188, 424, 180))


def fog_swatches(c, frame, *swatches):
    """Swatch n of a Fog_param frame is at the distance -1.4 + n / 100, summed in single precision."""
    distances = [single(-1.4)]
    while len(distances) < 320:
        distances.append(single(distances[-1] + single(0.01)))
    for n in swatches:
        x, y = 60 + n % 20 * 25, 70 + n // 20 * 25
        c.rect(x + 0.5, y + 0.5, 24, 24, diffuse=(0, 0, 1), fog=distances[n])
        c.expect(f"Fog_param/{frame}", (x, y, 24, 24))


@capture
def fog_precision(c):
    """A vertex's fog distance is rounded to a 14-bit float, and the exponential modes do their sum in those floats."""
    fogged(c, 0xFF0000FF)
    c.fog("linear", 2, -0.5)
    fog_swatches(c, "FogParam-0.50-lin", 200, 311)
    c.fog("exp2", 1.5, 0.25)
    fog_swatches(c, "FogParam0.25-exp2", 60, 200)


@capture
def fog_exceptions(c):
    """An infinite or NaN distance gives no fog in the linear modes and EXP, and full fog in the others."""
    fogged(c, 0xDD0000FF)
    for name, mode in ("NaN", "linear"), ("INF", "exp"), ("INF", "exp_abs"), ("INF", "exp2"):
        c.fog(mode, 1, -0.0050251256)
        square = corners(47.9375, 171.9375, 111.9375, 235.9375)
        c.draw("quads", [(x, y, 0, w) for (x, y), w in zip(square, (7, 9, 9, 7))],
               diffuse=[(0.25, 0.5, 0.5), (0.25, 0.25, 0.75), (0.25, 0, 1), (0.25, 0.75, 0.25)], fog=name.lower())
        c.expect(f"Fog_exceptional_value/{name}-FogExc-{mode}-fog_x", (48, 172, 64, 64))
