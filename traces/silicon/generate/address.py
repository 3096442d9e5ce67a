"""The other modes of the texture address units."""
import math

from bump import BETWEEN_THE_LABELS, CHEQUERS, QUADS
from kelvin import WHOLE, ZETA, bits, capture, corners
from photographs import NORMALS, WATER
from texels import Texture, checker, from_centre, little

# The two cubes of Texture_cubemap: where each corner lands on the screen, and its w. Only visible faces are listed.
LEFT = {(1, -1, -1): (200.8125, 216.6875, 7.292893), (-1, -1, -1): (116.375, 289.375, 8.292892),
        (-1, 1, -1): (146, 197.75, 9.707107), (1, 1, -1): (220.125, 126.375, 8.707107),
        (1, -1, 1): (314, 289.375, 8.292892), (1, 1, 1): (314.875, 197.75, 9.707107),
        (-1, -1, 1): (226.4375, 346.4375, 9.292892)}
RIGHT = {(-1, -1, 1): (419.8125, 126.375, 8.707107), (1, -1, 1): (493.9375, 197.75, 9.707107),
         (1, 1, 1): (523.5625, 289.375, 8.292892), (-1, 1, 1): (439.125, 216.6875, 7.292893),
         (-1, -1, -1): (325.0625, 197.75, 9.707107), (-1, 1, -1): (325.9375, 289.375, 8.292892),
         (1, 1, -1): (413.5, 346.4375, 9.292892)}
LEFT_FACES = [(1, -1, -1), (-1, -1, -1), (-1, 1, -1), (1, 1, -1), (1, -1, 1), (1, -1, -1), (1, 1, -1), (1, 1, 1),
              (-1, -1, -1), (1, -1, -1), (1, -1, 1), (-1, -1, 1)]
RIGHT_FACES = [(-1, -1, 1), (1, -1, 1), (1, 1, 1), (-1, 1, 1), (-1, -1, -1), (-1, -1, 1), (-1, 1, 1), (-1, 1, -1),
               (-1, 1, 1), (1, 1, 1), (1, 1, -1), (-1, 1, -1)]
# Where each cube's faces are in the normal map, and the rows of its dot products.
LEFT_UNWRAPPED = corners(0.75, 0.375, 1, 0.625) + corners(0.5, 0.375, 0.75, 0.625) + corners(0.25, 0.125, 0.5, 0.375)
RIGHT_UNWRAPPED = corners(0.25, 0.375, 0.5, 0.625) + corners(0, 0.375, 0.25, 0.625) + corners(0.25, 0.625, 0.5, 0.875)
LEFT_ROWS = [(0.0012203886, 0, 0.0012203886), (-0.0008629453, -0.0012203885, 0.00086294516),
             (-8.442602e-05, 9.662232e-05, 5.221858e-05)]
RIGHT_ROWS = [(0.0012203886, 0, 0.0012203886), (0.0008629448, 0.0012203887, -0.00086294493),
              (8.4426e-05, -9.6622294e-05, -5.221857e-05)]
# `photographs` has the normals of these pixels, and of the single ones that are named below.
ACROSS_THE_CUBE = (170, 225, 64, 1)

CHEQUERED = Texture("chequered-cube", "A8B8G8R8", (64, 64), [
    checker(4, colour, 0xFFDDDDDD if face % 2 else 0xFF222222) for face, colour in
    enumerate([0xFF7777FF, 0xFF553366, 0xFF55FF55, 0xFF33AAAA, 0xFFFF5555, 0xFFAAAA33])], "cube")


def glow(channels):
    """Brighter away from the centre, and again towards the right and bottom edges."""
    def texel(x, y):
        distance = from_centre(x, y, 64)
        level = (distance / 2 + min(distance, 0.25)) * max(1, x / 48, y / 48)
        return 0xFF000000 | int(255 * level) * channels
    return texel


def primaries(key):
    """Every texel differs from all its neighbours."""
    def texel(x, y):
        code = key ^ (x & 1 | (y & 1) << 1 | ((x ^ y) & 2) << 1)
        return little(*(255 * (code >> bit & 1) for bit in range(3)), 255)
    return texel


GLOWING = Texture("glowing-cube", "A8B8G8R8", (64, 64),
                  [glow(mask) for mask in (0x000001, 0x010001, 0x000100, 0x000101, 0x010000, 0x010100)], "cube")
FLAT = Texture("flat-as-cube", "A8B8G8R8", (64, 64), checker(2, 0xFF44FFFF, 0xFFAA9933))
SPECKLED = Texture("speckled-cube", "A8B8G8R8", (64, 64), [primaries(key) for key in (4, 5, 2, 6, 1, 3)], "cube")


def cube(c, corners_at, faces, **attributes):
    c.draw("quads", [(*corners_at[corner][:2], 0, corners_at[corner][2]) for corner in faces], **attributes)


def bumpy_cube(c, mode, texture, shown="t3", middle="DOT_PRODUCT"):
    """Sets up three dot products with the normal map, and returns a function that draws one cube."""
    c.bind(0, Texture("normals", "A8B8G8R8", (256, 256), NORMALS))
    c.bind(3, texture)
    c.stages("2D_PROJECTIVE", "DOT_PRODUCT", middle, mode)
    c.show(shown)

    def draw(mapping, frame, eye=(1, 1, 1), pixel=None):
        left, right = (LEFT, LEFT_FACES, LEFT_UNWRAPPED, LEFT_ROWS), (RIGHT, RIGHT_FACES, RIGHT_UNWRAPPED, RIGHT_ROWS)
        corners_at, faces, unwrapped, rows = right if pixel and pixel[0] > 320 else left
        c.mapping(mapping)
        cube(c, corners_at, faces, tex0=unwrapped, **{f"tex{n + 1}": (*rows[n], eye[n]) for n in range(3)})
        c.expect(frame, (*pixel, 1, 1) if pixel else ACROSS_THE_CUBE)
    return draw


@capture
def pass_through(c):
    """texcoord turns s, t, r and q into R, G, B and A through the 12-bit converter."""
    c.stages("PASS_THROUGH")
    c.show("t0")
    c.blend()
    c.clear(0xFF222222)
    c.rect(192.5, 112.5, 256, 256, tex0=[(0, 0, 1, 0.25), (0, 1, 0, 0.5), (1, 0, 0, 0.75), (1, 1, 0.4, 0.33)])
    c.expect("Pixel_shader/Passthru", (192, 112, 256, 256))


@capture
def clip_plane(c):
    """texkill tests all four coordinates, each for being negative or, by its mode bit, for not being so."""
    layers = [((0.8666667, 0.26666668, 0.49803922), [(0, 0.1, -0.02, -0.25), (1, -0.3, 1, 0), (-1, -0.1, -0.1, 0.5),
                                                     (-0.1, 2, 3, 0.25)]),
              ((0.26666668, 0.8666667, 0.43137255), [(-0.1, -0.1, 0.02, 0.25), (0.1, 0.3, -0.2, -0.01),
                                                     (1, 0.1, 0.1, -0.25), (0.1, -0.6, 1.1, -0.35)]),
              ((0.33333334, 0.4, 0.93333334), [(-0.1, -0.1, -0.1, 0.1), (0.1, -0.1, -0.1, -0.1),
                                               (-0.1, 0.1, -0.1, -0.1), (-0.1, -0.1, 0.1, -0.1)])]
    c.clear(0xFF333333)
    for x, y, tests in (32, 208, 0x000), (112, 208, 0x888), (192, 208, 0x444), (112, 400, 0xFFF):
        c.set("A set bit kills where its coordinate is not negative.", {0x17F8: tests})
        for stage, (colour, coordinates) in enumerate(layers):
            c.stages(*["NONE"] * stage, "CLIP_PLANE")
            c.rect(x + 0.5, y + 0.5, 64, 64, diffuse=colour, **{f"tex{stage}": coordinates})
        c.expect("Pixel_shader/ClipPlane", (x, y, 64, 64))


@capture
def idle_stage(c):
    """A stage in mode NONE gives the combiners (0, 0, 0, 1)."""
    c.clear(0xFF6A6A6A)
    for x, source in (252, "t0"), (324, "t0.a"):
        c.final(d=source)
        c.rect(x + 0.5, 96.5, 64, 64)
    c.expect("Combiner/UnboundTexSampler", (252, 96, 136, 64))


@capture
def cube_map(c):
    """The largest component picks the face, and q is ignored: here it is 0. All six faces show."""
    c.bind(3, CHEQUERED)
    c.stages("NONE", "NONE", "NONE", "CUBE_MAP")
    c.show("t3")
    c.clear(0xFE121212)
    for corners_at, faces in (LEFT, LEFT_FACES), (RIGHT, RIGHT_FACES):
        cube(c, corners_at, faces, tex3=[(*corner, 0) for corner in faces])
    c.expect("Texture_cubemap/Cubemap_q0.0", (112, 124, 416, 226))


@capture
def mismatched_textures(c):
    """The stage picks a face, but it is the format's cube bit that maps -1..1 onto it, whatever the stage's mode."""
    def gradient(x, y):
        return little(y * 255 // 64, x * 255 // 64, 255 - y * 255 // 64, 255)

    c.bind(3, FLAT)
    c.stages("NONE", "NONE", "NONE", "CUBE_MAP")
    c.show("t3")
    c.clear(0xFE121212)
    cube(c, LEFT, LEFT_FACES, tex3=LEFT_FACES)
    c.expect("Texture_2D_as_cubemap/Cubemap_Bad2D", (112, 124, 208, 226))
    c.textured(Texture("cube-as-flat", "A8B8G8R8", (64, 64), gradient, "cube", only=lambda x, y: x == 40))
    c.rect(192.5, 112.5, 256, 256, tex0=WHOLE)
    c.expect("Texture_3D_as_2D/Cubemap_as_2D", (260, 112, 1, 256))


@capture
def dot_st(c):
    """texm3x2tex on HILO texels, which are filtered as two 16-bit fields. The A flag signs HI, and the G flag LO."""
    def hilo(x, y):
        return (0x0202 if y < 2 else 0) << 16 | (0x0303 if x < 2 else 0xFFFF)

    bumps = Texture("step-hilo", "R16B16", (256, 256), hilo, only=lambda x, y: x < 4 and y < 4)
    c.bind(2, CHEQUERS)
    c.bind(0, bumps, "bilinear")
    c.stages("2D_PROJECTIVE", "DOT_PRODUCT", "DOT_ST")
    c.mapping("HILO_1")
    c.show("t2")
    c.blend()
    c.clear(0xFE202020)
    for (x, y), signed in zip(QUADS, ("", "G", "A", "AG")):
        c.bind(0, bumps, "bilinear", signed=signed)
        c.rect(x, y, 168, 168, tex0=corners(1 / 256, 1 / 256, 3 / 256, 3 / 256),
               tex1=[(10, 0, s) for s, _ in WHOLE], tex2=[(0, 15, t) for _, t in WHOLE])
    c.expect("Bump_map/BumpMap_R16B16_B", *BETWEEN_THE_LABELS)


@capture
def dot_zw(c):
    """texm3x2depth multiplies one dot product by the reciprocal of the other. The Z16 buffer is then shown as
    an R5G6B5 texture."""
    c.surface(zeta=16)
    c.bind(0, Texture("water", "A8R8G8B8", (128, 128), WATER, "linear"))
    c.stages("2D_PROJECTIVE", "DOT_PRODUCT", "DOT_ZW")
    c.depth_range(0, 1 << 24)
    c.depth_test("always")
    c.rect(192.5, 112.5, 256, 256, tex0=corners(0, 0, 128, 128),
           tex1=[(1000, 1000, 1000), (100, 100, 40000), (10, 100, 1000), (100, 100, 100)],
           tex2=[(0.1, 0.1, 0.1), (1, 1, 0), (1, 0, 0), (0, 0, 1)])
    c.depth_test(None)
    c.textured(Texture("depths", "R5G6B5", (256, 256), shape="linear", pitch=2560), at=ZETA + 112 * 2560 + 2 * 192)
    c.rect(192.5, 112.5, 256, 256, tex0=corners(0, 0, 256, 256))
    c.expect("Pixel_shader/DotZW", (226, 145, 28, 1), (194, 114, 1, 1), (318, 113, 1, 1), (380, 115, 1, 1))


@capture
def dot_mappings(c):
    """Each way of reading a texel as a vector, through texm3x3tex on a cube map."""
    draw = bumpy_cube(c, "DOT_STR_CUBE", GLOWING)
    for mapping, name in [("ZERO_TO_ONE", "0to1"), ("MINUS1_TO_1_GL", "-1to1GL"), ("MINUS1_TO_1", "-1to1"),
                          ("HILO_1", "HiLo_1"), ("HILO_HEMISPHERE", "HiLoHemi")]:
        draw(mapping, f"Texture_cubemap/DotSTRCube_{name}")


@capture
def dot_precision(c):
    """Single pixels that lie on a texel's edge, and so show the last bit. The first has a signed byte over 127, not
    128. The second takes its hemisphere z from a table. The third divides its reflection by n . n."""
    bumpy_cube(c, "DOT_STR_CUBE", FLAT)("MINUS1_TO_1_D3D", "Texture_2D_as_cubemap/DotSTRCube_Bad2D", pixel=(497, 288))
    draw = bumpy_cube(c, "DOT_REFLECT_SPECULAR", GLOWING)
    draw("HILO_HEMISPHERE", "Texture_cubemap/DotReflectSpec_1_HiLoHemi", (0, 1, 0), (207, 167))
    draw("ZERO_TO_ONE", "Texture_cubemap/DotReflectSpec_0to1", pixel=(494, 216))


@capture
def zero_vector(c):
    """A black texel gives the zero vector, which reads the first texel of the +X face."""
    draw = bumpy_cube(c, "DOT_STR_CUBE", GLOWING)
    draw("ZERO_TO_ONE", "Texture_cubemap/DotSTRCube_0to1", pixel=(146, 197))
    draw = bumpy_cube(c, "DOT_REFLECT_SPECULAR", GLOWING)
    draw("ZERO_TO_ONE", "Texture_cubemap/DotReflectSpec_0to1", pixel=(146, 197))


@capture
def dot_str_3d(c):
    """DOT_STR_3D picks no face. With a cube map bound, s and t address face 0."""
    draw = bumpy_cube(c, "DOT_STR_3D", SPECKLED)
    draw("MINUS1_TO_1_D3D", "Texture_cubemap/DotSTR3D_-1to1D3D")
    draw("HILO_HEMISPHERE", "Texture_cubemap/DotSTR3D_HiLoHemi")


@capture
def reflect_specular(c):
    """texm3x3vspec reflects the eye vector, which is the three stages' q, about the normal."""
    draw = bumpy_cube(c, "DOT_REFLECT_SPECULAR", GLOWING)
    draw("MINUS1_TO_1", "Texture_cubemap/DotReflectSpec_-1to1")
    draw("MINUS1_TO_1_D3D", "Texture_cubemap/DotReflectSpec_0_-1to1D3D", (1, 0, 0))
    draw("HILO_HEMISPHERE", "Texture_cubemap/DotReflectSpec_1_HiLoHemi", (0, 1, 0))


@capture
def reflect_constant_eye(c):
    """texm3x3spec takes the eye vector from a register."""
    draw = bumpy_cube(c, "DOT_REFLECT_SPECULAR_CONST", GLOWING)
    c.set("The eye vector is (0, 0, -7).", {0x181C: [0, 0, bits(-7)]})
    draw("MINUS1_TO_1_D3D", "Texture_cubemap/DotReflectSpecConst_-1to1D3D")


@capture
def reflect_diffuse(c):
    """texm3x3diff looks up the normal itself on stage 2, borrowing stage 3's dot product."""
    c.bind(2, CHEQUERED)
    draw = bumpy_cube(c, "DOT_REFLECT_SPECULAR", GLOWING, "t2", "DOT_REFLECT_DIFFUSE")
    draw("MINUS1_TO_1_D3D", "Texture_cubemap/DotReflectDiffuse_-1to1D3D")


@capture
def brdf(c):
    """BRDF looks a volume up by two elevations and the difference of two azimuths, modulo a turn."""
    def angles(direction):
        def texel(x, y):
            a, b, height = direction((x + 0.5) / 32 - 1, (y + 0.5) / 32 - 1)
            elevation, azimuth = math.atan2(math.hypot(a, b), height) / math.pi, math.atan2(b, a) / math.tau % 1
            return round(65535 * elevation) << 16 | round(65535 * azimuth)
        return texel

    def table(z):
        return lambda x, y: little(z * 255 // 63, y * 255 // 63, x * 255 // 63, 255) if y == 61 else 0

    faces = [lambda x, y: 0] * 5 + [angles(lambda s, t: (-s, -t, -1))]
    directions = Texture("angles", "R16B16", (64, 64), faces, "cube", only=lambda x, y: y < 12 or (x, y) == (28, 30))
    c.bind(0, directions)
    c.bind(1, directions)
    c.bind(2, Texture("brdf-table", "A8R8G8B8", (64, 64, 64), [table(z) for z in range(64)], "volume"),
           address="clamp clamp repeat")
    c.stages("CUBE_MAP", "CUBE_MAP", "BRDF")
    c.show("t2")
    c.clear(0xFE121212)
    c.draw("quads", [(566.5625, 749.125, 0, 4.792893), (510.5, 501.1875, 0, 6.2071066),
                     (704.375, 440, 0, 5.2071066), (847.5, 730.4375, 0, 3.7928932)],
           tex0=[(-1, -1, -1), (-1, 1, -1), (1, 1, -1), (1, -1, -1)], tex1=(0.1, 0.05, -1))
    c.expect("Texture_BRDF/BRDF_e0_l1", (570, 456, 70, 24))
