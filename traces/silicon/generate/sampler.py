"""Texel formats, addressing and filters."""
from address import LEFT as CUBE
from kelvin import COMPARISONS, OFFSCREEN, SCREEN, WHOLE, ZETA, capture, corners
from photographs import DXT_BLOCKS
from texels import Texture, checker, diagonals, from_centre, gradient, inset, little, pack


def luma(r, g, b):
    return int(0.299 * r + 0.587 * g + 0.114 * b)


# How Texture_format stores a colour in each format.
ENCODERS = {
    "A8R8G8B8": lambda r, g, b, a: little(b, g, r, a),
    "X8R8G8B8": lambda r, g, b, a: little(b, g, r, a),
    "A8B8G8R8": lambda r, g, b, a: little(r, g, b, a),
    "B8G8R8A8": lambda r, g, b, a: little(a, r, g, b),
    "R8G8B8A8": lambda r, g, b, a: little(a, b, g, r),
    "R5G6B5": lambda r, g, b, a: pack((r, 5), (g, 6), (b, 5)),
    "A1R5G5B5": lambda r, g, b, a: pack((a, 1), (r, 5), (g, 5), (b, 5)),
    "X1R5G5B5": lambda r, g, b, a: pack((a, 1), (r, 5), (g, 5), (b, 5)),
    "A4R4G4B4": lambda r, g, b, a: pack((a, 4), (r, 4), (g, 4), (b, 4)),
    "G8B8": lambda r, g, b, a: g << 8 | b,
    "R8B8": lambda r, g, b, a: r << 8 | b,
    "A8Y8": lambda r, g, b, a: a << 8 | luma(r, g, b),
    "AY8": lambda r, g, b, a: luma(r, g, b),
    "Y16": lambda r, g, b, a: 257 * luma(r, g, b),
    "R16B16": lambda r, g, b, a: 257 * r << 16 | 257 * b,
}
# One column of Texture_format's quad, and the texels that it reads.
COLUMN = (280, 55, 1, 370)


def in_column(x, _):
    return x in (100, 101)


def format_quad(c, texture, frame, region=COLUMN, **options):
    c.textured(texture, **options)
    c.blend()
    c.clear(0xFE202020)
    c.rect(135.0625, 55.0625, 369.8125, 369.8125, tex0=corners(0, 0, 256, 256) if texture.shape == "linear" else WHOLE)
    c.expect(frame, region)


def formats(c, *names):
    """A name that ends in _L is that of the linear layout."""
    for name in names:
        format, shape = name.removesuffix("_L"), "linear" if name.endswith("_L") else "flat"
        encode = ENCODERS[format]
        texture = Texture(f"column-{name.lower()}", format, (256, 256), lambda x, y: encode(*gradient(x, y)), shape,
                          only=in_column)
        format_quad(c, texture, f"Texture_format/TexFmt_{name}")


@capture
def byte_orders(c):
    """The 32-bit formats, swizzled and linear. A linear texture is addressed in texels."""
    formats(c, "A8R8G8B8", "A8R8G8B8_L", "X8R8G8B8", "A8B8G8R8", "B8G8R8A8", "R8G8B8A8")


@capture
def narrow_fields(c):
    """A field of fewer than 8 bits is widened by repeating its top bits."""
    formats(c, "R5G6B5", "A1R5G5B5", "X1R5G5B5", "A4R4G4B4")


@capture
def channel_routing(c):
    """Formats with one or two fields fill all four channels, each in its own way."""
    formats(c, "G8B8", "R8B8", "A8Y8", "AY8_L", "Y16", "R16B16")


@capture
def render_to_texture(c):
    """A Y8 texture is drawn on a swizzled surface, which is then read as a swizzled texture."""
    c.surface(size=(256, 256), at=OFFSCREEN, pitch=1024, swizzled=True)
    c.textured(Texture("column-y8", "Y8", (256, 256), lambda x, y: luma(*gradient(x, y)[:3]), only=in_column),
               opaque=True)
    c.rect(0, 0, 256, 256, tex0=WHOLE)
    c.surface()
    c.textured(Texture("drawn", "A8R8G8B8", (256, 256)), at=OFFSCREEN, opaque=True)
    c.rect(177.6875, 97.6875, 285.625, 285.625, tex0=WHOLE)
    c.expect("Texture_render_target/TexFmt_Y8", (289, 98, 1, 285))


@capture
def palette(c):
    """An index picks an ARGB word from a palette, here of 64 entries."""
    ramps = [(0xFF - 16 * (n % 16)) * (0x000001, 0x000100, 0x010000, 0x010101)[n // 16] for n in range(64)]
    at = c.load("palette", b"".join((0xFF000000 | word).to_bytes(4, "little") for word in ramps))
    c.set("The palette's address and length.", {0x1B20: at | 2 << 2})
    indices = Texture("indices", "I8", (256, 256), lambda x, y: x % 64, only=lambda x, y: y == 100)
    format_quad(c, indices, "Texture_format/TexFmt_SZ_Index8_p64", (135, 200, 370, 1))


@capture
def colour_space(c):
    """Y, Cb and Cr arrive as R, G and B, a pair of texels sharing their chroma, and CONTROL0 converts them."""
    def packed(luma_first):
        def texel(x, y):
            r, g, b, _ = gradient(x, y)
            brightness = int(0.257 * r + 0.504 * g + 0.098 * b + 16)
            r, g, b, _ = gradient(x | 1, y)
            chroma = int(128 + (0.439 * r - 0.368 * g - 0.071 * b if x % 2 else -0.148 * r - 0.291 * g + 0.439 * b))
            return chroma << 8 | brightness if luma_first else brightness << 8 | chroma
        return texel

    c.control("CRYCB_TO_RGB.", yuv=True)
    for format in "YUY2", "UYVY":
        texture = Texture(f"column-{format.lower()}", format, (256, 256), packed(format == "YUY2"), "linear",
                          only=in_column)
        format_quad(c, texture, f"Texture_format/TexFmt_{format}_L")


def plasma(c, format, frame, first_block=0):
    """The blocks are magnified eight times, so each covers 32x32 pixels."""
    data = bytes.fromhex(DXT_BLOCKS[frame, first_block])
    size = 8 if format == "DXT1" else 16
    c.textured(Texture(f"plasma-{format.lower()}-{first_block}", format, (32, 32), bytes(size * first_block) + data))
    c.blend()
    c.clear(0xFE101010)
    c.rect(192, 112, 256, 256, tex0=WHOLE)
    c.expect(f"Texture_DXT/{frame}",
             (192 + first_block % 8 * 32, 112 + first_block // 8 * 32, len(data) // size * 32, 32))


@capture
def dxt1(c):
    """DXT1 is dithered by the texel's place in its block. Thirds are (2a + b + 1) / 3. If the end points are in
    rising order, index 2 is their mean and index 3 is transparent."""
    def block(x, y):
        r, g, b, _ = gradient(4 * x, 4 * y)
        indices = 0x55555555 if max(gradient(4 * x + n, 4 * y)[3] for n in range(4)) >= 128 else 0xFFFFFFFF
        return (indices << 32 | pack((r, 5), (g, 6), (b, 5)) << 16).to_bytes(8, "little")

    plasma(c, "DXT1", "DXT1_plasma_dxt1")
    column = b"".join(block(x, y) if x == 25 else bytes(8) for y in range(64) for x in range(64))
    format_quad(c, Texture("column-dxt1", "DXT1", (256, 256), column), "Texture_format/TexFmt_DXT1", (280, 55, 5, 370))
    frame = "MIPDXT1_64x256_bands_dxt1"
    c.textured(Texture("band-dxt1", "DXT1", (64, 256), bytes(8 * 170) + bytes.fromhex(DXT_BLOCKS[frame, 170])))
    c.clear(0xFE101010)
    c.rect(5, 80, 256, 256, tex0=WHOLE)
    c.expect(f"Texture_DXT/{frame}", (165, 120, 16, 4))


@capture
def dxt_levels(c):
    """A level smaller than a block still takes a whole one. These are the 4x4, 2x2 and 1x1 levels of six."""
    blocks = bytes(8 * 84) + bytes.fromhex(DXT_BLOCKS["MIPDXT1_plasma_dxt1", 84])
    c.textured(Texture("levels-dxt1", "DXT1", (32, 32), blocks, "mips", 6), "trilinear minification")
    c.clear(0xFE101010)
    for x, side in (280, 4), (290, 2), (300, 1):
        c.rect(x, 220, side, side, tex0=WHOLE)
    c.expect("Texture_DXT/MIPDXT1_plasma_dxt1", (280, 220, 22, 4))


@capture
def dxt3_and_dxt5(c):
    """DXT3 and DXT5 are not dithered. DXT5's alpha adds 3 before it divides by 7, and 2 before it divides by 5."""
    plasma(c, "DXT3", "DXT3_plasma_alpha_dxt3")
    plasma(c, "DXT5", "DXT5_plasma_alpha_dxt5", 3)
    plasma(c, "DXT5", "DXT5_plasma_alpha_dxt5", 28)


STRIPED = [0xFFFF0000, 0x66FF0000, 0xFF00FF00, 0x6600FF00, 0xFF4444FF, 0x664444FF, 0xFFFFFFFF, 0x66FFFFFF]


def nine_tiles(c, columns, rows, reach):
    """The texture's square and the eight around it, which go `reach` beyond it."""
    stops = -reach, 0, 1, 1 + reach
    cells = [(x, y) for y in range(3) for x in range(3)]
    c.draw("quads", [at for x, y in cells for at in corners(columns[x], rows[y], columns[x + 1], rows[y + 1])],
           tex0=[at for x, y in cells for at in corners(stops[x], stops[y], stops[x + 1], stops[y + 1])])
    return int(columns[0]), int(rows[0]), 129, 124


LEFT, MIDDLE = (121.3125, 164, 206.625, 249.25), (256.5, 299.1875, 341.8125, 384.5)
RIGHT = (391.75, 434.375, 477, 519.6875)
UPPER, LOWER = (75.75, 116.75, 157.8125, 198.875), (255, 296, 337.0625, 378.125)


@capture
def wrap_modes(c):
    """The five address modes, from -1 to 2. The filter is nearest, so GL_CLAMP looks the same as clamp."""
    texture = Texture("diagonals", "A8R8G8B8", (32, 32), diagonals(2, STRIPED))
    c.set("The border colour.", {0x1B24: 0xF0FF00FF})
    c.blend()
    c.clear(0xFE202020)
    for mode, columns, rows in [("repeat", LEFT, UPPER), ("mirror", MIDDLE, UPPER), ("clamp", RIGHT, UPPER),
                                ("border", LEFT, LOWER), ("GL_CLAMP", RIGHT, LOWER)]:
        c.textured(texture, "trilinear minification", mode)
        c.expect("Texture_border/2D", nine_tiles(c, columns, rows, 1))


@capture
def border_colour(c):
    """The border colour is ARGB as given, and does not go through the format's routing, which makes A8 white."""
    c.textured(Texture("backdrop-8", "A8B8G8R8", (256, 256), checker(8, 0xFF000000, 0xFF444444)), opaque=True)
    c.rect(0.5, 0.5, 640, 480, tex0=WHOLE)
    c.set("The border colour.", {0x1B24: 0x33FF22CC})
    c.blend()
    c.textured(Texture("flat-a8", "A8", (8, 8), lambda x, y: 0x80), address="border")
    c.rect(64.5, 96.5, 64, 64, tex0=corners(-0.5, -0.5, 1.5, 1.5))
    c.expect("Texture_border_color/TextureBorderColor", (64, 96, 64, 64))


@capture
def stored_borders(c):
    """An image with its own borders is stored at twice its size, or 16, and starts at texel 4 on each axis."""
    swapped = [colour & 0xFF00FF00 | colour >> 16 & 0xFF | (colour & 0xFF) << 16 for colour in STRIPED]
    c.blend()
    c.clear(0xFE202020)
    flat = Texture("bordered-diagonals", "A8R8G8B8", (32, 32), inset(diagonals(2, swapped), 32, 32), bordered=True)
    c.textured(flat, "trilinear minification", "border")
    c.expect("Texture_border/2D", nine_tiles(c, MIDDLE, LOWER, 0.125))
    slices = [inset(checker(1, 0xFF000000 | 0xFF * mask, 0xFF000000 | 0x77 * mask), 4, 4)
              for mask in (0x010000, 0x000100, 0x000001, 0x010001)]
    c.textured(Texture("bordered-volume", "A8R8G8B8", (4, 4, 4), [inset(None, 0, 0)] * 4 + slices, "volume",
                       bordered=True), address="border")
    for x, r in (128, 0.125), (224, 0.25):
        c.rect(x, 80, 64, 64, tex0=corners(0, 0, 1, 1, r))
        c.expect("Texture_border/3D_BorderTex_SZ_4x4", (x, 80, 64, 64))


@capture
def cube_footprint(c):
    """A cube map with stored borders, on a cube whose directions reach 2, so that faces meet within a quad. Each pixel
    is unfolded into the first one's face before the derivatives choose between the nearest and the bilinear filter."""
    rows = {(1, -1, -1): 335.875, (-1, -1, -1): 394.1875, (-1, 1, -1): 287.3125, (1, 1, -1): 226.1875,
            (1, -1, 1): 394.1875, (1, 1, 1): 287.3125, (-1, -1, 1): 439.9375}
    visible = [(1, -1, -1), (1, 1, -1), (1, 1, 1), (1, -1, 1), (-1, -1, 1), (-1, -1, -1), (1, -1, -1), (1, -1, 1),
               (-1, -1, -1), (-1, 1, -1), (1, 1, -1), (1, -1, -1)]
    faces = [inset(checker(1, 0xFF000000 | 0xFF * mask, 0xFF000000 | 0x77 * mask), 4, 4)
             for mask in (0x010000, 0x000100, 0x000001, 0x010001, 0x010100, 0x000101)]
    c.bind(0, Texture("bordered-cube", "A8R8G8B8", (4, 4), faces, "cube", bordered=True), "trilinear minification",
           "border")
    c.stages("CUBE_MAP")
    c.show("t0")
    c.clear(0xFE121212)
    c.draw("quads", [(CUBE[corner][0], rows[corner], 0, CUBE[corner][2]) for corner in visible],
           tex0=[(2 if x > 0 else -1, 2 if y > 0 else -1, z) for x, y, z in visible])
    c.expect("Texture_border/Cube_BorderTex_SZ_4x4", (112, 256, 208, 186))


@capture
def volume(c):
    """A volume's index interleaves the bits of x, y and z until an axis runs out."""
    def masked(mask):
        return lambda x, y: ENCODERS["A8R8G8B8"](*gradient(x, y)) & mask

    slices = [masked(mask) for mask in (0xFFFFFFFF, 0xFF0000FF, 0xFFFF0000, 0xFF00FF00)]
    c.textured(Texture("volume", "A8R8G8B8", (256, 256, 4), slices, "volume", only=lambda x, y: 120 <= x < 124))
    c.blend()
    c.clear(0xFE202020)
    for top, bottom, r in [(95.625, 175.6875, 0.14285715), (183.9375, 263.9375, 0.42857146),
                           (272.25, 352.25, 0.71428573)]:
        c.draw("quads", corners(236.375, top, 371.5625, bottom), tex0=corners(0, 0, 1, 1, r))
    c.expect("Volume_texture/A8R8G8B8", (300, 95, 1, 258))


@capture
def mip_levels(c):
    """The level of detail is log2 of the footprint plus a signed 5.8 bias. Its 8-bit fraction blends two levels."""
    colours = 0xFF0000FF, 0xFF00FF00, 0xFFFF0000, 0xFFFFFFFF, 0xFF00FFFF, 0xFFFF00FF, 0xFFFFFF00, 0xFF808080
    chain = Texture("mip-chain", "A8R8G8B8", (512, 512), [checker(4, colour, 0xFF050505) for colour in colours],
                    "mips", 8)
    for x, y, bias in [(192, 200, -15), (384, 200, -2), (576, 200, 0), (576, 296, 15), (192, 392, -204 / 256),
                       (288, 392, 307 / 256), (384, 392, 460 / 256), (480, 392, 2.5)]:
        c.textured(chain, "trilinear minification", bias=bias, opaque=True)
        c.rect(x, y, 64, 64, tex0=WHOLE)
        c.expect("Texture_LOD_Bias/LODBias", (x, y, 64, 64))


@capture
def anisotropy(c):
    """Up to 2, 4 or 8 probes lie along the footprint's longer axis, in pairs from the centre out."""
    floor = Texture("floor", "A8R8G8B8", (128, 128), checker(4, 0xFFFFFF00, 0xFF663333))
    c.clear(0xFE202020)
    for most in 1, 2, 4, 8:
        c.textured(floor, address="repeat", anisotropy=most, opaque=True)
        c.draw("quads", [(309.3125, 244.6875, 0, 207), (331.6875, 244.6875, 0, 207), (651.5625, 364.6875, 0, 7),
                         (-10.5, 364.6875, 0, 7)], tex0=corners(0, 0, 1, 32))
        c.expect(f"Texture_anisotropy/Anisotropy-{most}", (0, 244, 640, 122))


@capture
def cylinder_wrap(c):
    """A vertex more than a half from the first moves by 1, but only on an axis that repeats: s does, t mirrors."""
    def texel(x, y):
        distance = from_centre(x, y, 256)
        return little(int(x * 255 / 256 * distance), int(y * 255 / 256 * distance), int(191.25 * distance), 255)

    texture = Texture("cone", "A8B8G8R8", (256, 256), texel, only=lambda x, y: x in (127, 128))
    c.textured(texture, address="repeat mirror clamp", cylinder=True, opaque=True)
    c.rect(416.5, 96.5, 128, 128, tex0=corners(0.5, 0.5, 1.5, 1.5))
    c.expect("TextureWrapMode/CylinderWrapping", (416, 96, 128, 128))


def red_ramp(c, equation):
    board = Texture("board", "A8R8G8B8", (640, 480), checker(12, 0xFFFFFFFF, 0xFF7F7F7F), "linear")
    c.load("board-row", board.bytes()[2560 * 100:2560 * 101], SCREEN + 2560 * 100)
    c.textured(Texture("red-ramp", "A8R8G8B8", (256, 256), lambda x, y: 0xFF000000 | x << 16,
                       only=lambda x, y: y == 172), signed="R")
    c.blend(equation=equation)
    c.rect(64, 60, 256, 60, tex0=WHOLE)
    c.expect(f"Texture_signed_component_tests/txt_A8R8G8B8_{equation}", (64, 100, 256, 1))


@capture
def signed_channels(c):
    """A flagged byte reaches the combiners doubled: 0x7f gives 254, and 0x80 and above are negative."""
    red_ramp(c, "ADD")


@capture
def shadow_compare(c):
    """A depth texture gives all ones or all zeroes, with the texel on the left of the comparison. The reference is
    r / q, quantised like a stored depth. In 2D_PROJECTIVE it is 0."""
    def depths(x, _):
        marks = {141: 0, 204: 1, 267: 0x7F, 330: 0x80, 393: 0x81, 456: 0xFF, 519: 0x100}
        return next((depth for left, depth in marks.items() if left <= x < left + 21), 0)

    texture = Texture("shadow-map", "D16", (640, 480), depths, "linear", only=lambda x, y: y == 240)
    c.bind(0, texture)
    c.final(d="t0", g="1")
    # The frames are named for the comparison with the reference on the left.
    for mode, comparison, name in [(3, "less", "GT"), (3, "equal", "EQ"), (3, "less or equal", "GE"),
                                   (3, "greater", "LT"), (3, "not equal", "NE"), (3, "greater or equal", "LE"),
                                   (2, "greater", "LT")]:
        c.stages(f"{mode}D_PROJECTIVE")
        c.set(f"The texel is {comparison}.", {0x1E6C: COMPARISONS.index(comparison)})
        c.rect(0, 100, 640, 280, tex0=corners(0, 0, 640, 480, 128))
        for x in (141, 204) if mode == 2 else (267, 330, 393):
            c.expect(f"Texture_shadow_comparator/{mode}R16_0-100_80_{name}", (x, 240, 21, 1))


@capture
def shadow_compare_float(c):
    """With a floating-point depth texture the reference is cut to the same 16-bit float."""
    c.surface(zeta=16)
    c.control("Floating-point depths.", float_depth=True)
    c.depth_test("always")
    marks = (267.5, 469.98065), (330.5, 470.02875), (393.5, 470.07675)
    for x, z in marks:
        c.rect(x, 230.5, 21, 64, z)
    c.depth_test(None)
    c.bind(0, Texture("depths", "D16F", (640, 480), shape="linear", pitch=2560), at=ZETA)
    c.stages("3D_PROJECTIVE")
    c.final(d="t0", g="1")
    c.set("The texel is equal.", {0x1E6C: COMPARISONS.index("equal")})
    c.draw("quads", corners(1.3125, 96.5, 639.6875, 384.5), tex0=corners(0, 0, 640, 480, 470.0288))
    for x, _ in marks:
        c.expect("Texture_shadow_comparator/3F16f_-6.00-193.00_4.5669_EQ", (int(x) + 2, 240, 16, 1))


@capture
def colour_key(c):
    """A texel that equals the key loses its alpha, loses all four channels, or drops the fragment. Alpha counts
    in the match, unless the format has an X in its place."""
    keyed = Texture("keyed", "A8R8G8B8", (64, 64), checker(8, 0xFDCCCCCC, 0xF00000FF), "linear",
                    only=lambda x, y: x < 32 and y < 32)
    c.set("The key.", {0xAE0: 0xF00000FF})
    c.blend()
    for mode, name in enumerate(["Alpha", "Color", "AlphaColor"], 1):
        c.clear(0xFF00CC00)
        c.textured(keyed, key_mode=mode)
        c.rect(46.5625, 76.75, 122.4375, 122.4375, tex0=corners(0, 0, 64, 64))
        c.expect(f"Color_key/ProgTex_{name}", (47, 77, 60, 60))
    c.set("The key.", {0xAE0: 0xCC00FF00})
    c.clear(0xFF999999)
    c.textured(Texture("keyed-x", "X8R8G8B8", (64, 64), checker(16, 0xCC00FF00, 0x0000FF00), "linear"), key_mode=3)
    c.rect(258.75, 178.75, 122.4375, 122.4375, tex0=corners(0, 0, 64, 64))
    c.expect("Color_key/XAlphaFormat", (259, 179, 122, 122))
