"""texbem, texbeml and the dependent reads."""
from kelvin import WHOLE, bits, capture, corners
from photographs import STRIPES, WATER
from texels import Texture, checker, little, quartered, ramp

CHEQUERS = Texture("red-chequers", "A8R8G8B8", (256, 256), checker(8, 0xFFFE0000, 0x7F222120))
GLASS = Texture("red-glass", "A8R8G8B8", (256, 256), checker(8, 0x7FFE0000, 0x7F222120))
# The four quads of a Bump_map or Bump_env_lum frame. Each magnifies texels 1 to 3 of the bump map.
QUADS = [(146, 66), (326, 66), (146, 246), (326, 246)]
BETWEEN_THE_LABELS = [(146, 66, 348, 84), (146, 166, 348, 159), (146, 341, 348, 73)]


def step(name, format, first, second, *, down=False, shape="flat"):
    """A bump map that changes between texels 1 and 2, across or down."""
    return Texture(name, format, (256, 256), lambda x, y: second if (y if down else x) >= 2 else first, shape,
                   only=lambda x, y: x < 4 and y < 4)


def matrix(c, m00, m01, m10, m11):
    c.set(f"Bump matrix: M00 {m00}, M01 {m01}, M10 {m10}, M11 {m11}. M11 is written before M10.",
          {0x1B68: [bits(m00), bits(m01), bits(m11), bits(m10)]})


def luminance(c, scale, offset):
    c.set(f"Luminance scale {scale} and offset {offset}.", {0x1B78: [bits(scale), bits(offset)]})


def four_quads(c, frame, bumps, signs=("", "B", "G", "GB")):
    """The same quad with each choice of signed channels."""
    c.clear(0xFE202020)
    for (x, y), signed in zip(QUADS, signs):
        c.bind(0, bumps, "bilinear", signed=signed)
        scale = 1 if bumps.shape == "linear" else 1 / 256
        c.rect(x, y, 168, 168, tex0=corners(scale, scale, 3 * scale, 3 * scale), tex1=WHOLE)
    c.expect(frame, *BETWEEN_THE_LABELS)


def perturb(c, mode, target):
    c.bind(1, target)
    c.set("Stage 0 is enabled.", {0x1B0C: 0x4003FFC0})
    c.stages("2D_PROJECTIVE", mode)
    c.show("t1")
    c.blend()


@capture
def texbem(c):
    """texbem takes du from blue and dv from green, as two's complement over 128, whatever the sign flags say.
    The flags change only the filter: signed, green sweeps from 0x7f through zero to 0x80."""
    perturb(c, "BUMPENVMAP", CHEQUERS)
    matrix(c, 0.3, 0, 0.5, 0)
    four_quads(c, "Bump_map/BumpMap_A8R8G8B8", step("step-a8r8g8b8", "A8R8G8B8", 0x7F45, 0x8045))


@capture
def texbem_matrix(c):
    """The matrix's other two terms, with du sweeping through zero, from a V8U8 (G8B8) bump map."""
    perturb(c, "BUMPENVMAP", CHEQUERS)
    matrix(c, 0, -0.1, 0, 0.3)
    four_quads(c, "Bump_map/BumpMap_G8B8_B_R90", step("step-g8b8", "G8B8", 0x457F, 0x4580, down=True))


@capture
def texbem_formats(c):
    """texbem reads a texel after it is widened and filtered. Y16 is filtered as one field, whose low byte is du."""
    perturb(c, "BUMPENVMAP", CHEQUERS)
    matrix(c, 0.3, 0, 0.5, 0)
    four_quads(c, "Bump_map/BumpMap_R5G6B5_L", step("step-r5g6b5", "R5G6B5", 0x03E8, 0x0408, shape="linear"))
    four_quads(c, "Bump_map/BumpMap_Y16", step("step-y16", "Y16", 0x5252, 0x5353))


def water_over_stripes(c, mode):
    c.bind(0, Texture("water", "A8R8G8B8", (128, 128), WATER, "linear"))
    c.bind(1, Texture("stripes", "A8R8G8B8", (128, 128), STRIPES, "linear"))
    c.stages("2D_PROJECTIVE", mode)
    c.show("t1")
    return {"tex0": corners(0, 0, 128, 128), "tex1": corners(0, 0, 128, 128)}


@capture
def texbem_linear(c):
    """On a linear texture the offset is in whole texels. All four terms of the matrix differ."""
    coordinates = water_over_stripes(c, "BUMPENVMAP")
    matrix(c, 0.3, 0.5, 1, 0.7)
    c.rect(296.5, 208.5, 128, 128, **coordinates)
    c.expect("Pixel_shader/BumpEnvMap", (312, 224, 16, 1))


@capture
def texbeml(c):
    """texbeml scales R, G and B by scale * L + offset. L is red over 255, unsigned whatever its flag, and alpha
    is left alone. The product goes through the 12-bit converter."""
    perturb(c, "BUMPENVMAP_LUMINANCE", GLASS)
    luminance(c, 0.7, 0.3)
    signs = "", "RB", "G", "RGB"
    matrix(c, 0.3, 0, 5, 0)
    four_quads(c, "Bump_env_lum/BumpEnvLum_X8R8G8B8", step("step-x8l8v8u8", "X8R8G8B8", 0x7F0145, 0x800345), signs)
    matrix(c, 0, -0.1, 0, 0.3)
    sweep = step("sweep-x8l8v8u8", "X8R8G8B8", 0x00017F, 0xFF0380, down=True)
    four_quads(c, "Bump_env_lum/BumpEnvLum_X8R8G8B8_B_R90", sweep, signs)


@capture
def texbeml_l6v5u5(c):
    """L6V5U5 (R6G5B5) is widened to bytes before it is filtered, and then read like any other texel."""
    perturb(c, "BUMPENVMAP_LUMINANCE", GLASS)
    luminance(c, 0.7, 0.3)
    matrix(c, 0.3, 0, 5, 0)
    bumps = step("step-l6v5u5", "R6G5B5", 0x000F, 0xFC10, down=True)
    four_quads(c, "Bump_env_lum/BumpEnvLum_R6G5B5_B", bumps, ("", "RB", "G", "RGB"))


@capture
def texbeml_saturation(c):
    """The luminance factor is not limited to 1: here it is about 1.75, and only the product saturates."""
    coordinates = water_over_stripes(c, "BUMPENVMAP_LUMINANCE")
    luminance(c, 2, 0.75)
    c.rect(248.5, 256.5, 64, 64, **coordinates)
    c.expect("Pixel_shader/BumpEnvMapLuminance", (256, 264, 8, 1))


def dependent(c, mode, frame):
    def table(x, y):
        across, down = ramp(x, 256), ramp(y, 256)
        return little(down, across, 255 - down, (across + down) % 256)

    source = quartered(256)
    column = [source(x, y).to_bytes(4, "little") for x in (49, 50) for y in range(256)]
    read = {(a, r) if mode == "DEPENDENT_AR" else (g, b) for r, g, b, a in column}
    near = {(x + dx, y + dy) for x, y in read for dx in (-1, 0, 1) for dy in (-1, 0, 1)}
    c.bind(0, Texture("quartered-256", "A8B8G8R8", (256, 256), source, only=lambda x, y: x in (49, 50)))
    c.bind(1, Texture(f"table-{mode[-2:].lower()}", "A8B8G8R8", (256, 256), table, only=lambda *at: at in near))
    c.stages("2D_PROJECTIVE", mode)
    c.show("t1")
    c.blend()
    c.clear(0xFF282828)
    c.rect(192.5, 112.5, 256, 256, tex0=WHOLE)
    c.expect(frame, (242, 112, 1, 256))


@capture
def texreg2ar(c):
    """texreg2ar looks up (alpha, red). A 256-texel table cannot show whether the divisor is 255 or 256."""
    dependent(c, "DEPENDENT_AR", "Pixel_shader/StageDependentAlphaRed")


@capture
def texreg2gb(c):
    """texreg2gb looks up (green, blue)."""
    dependent(c, "DEPENDENT_GB", "Pixel_shader/StageDependentGreenBlue")
