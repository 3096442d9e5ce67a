"""The register combiners. Nearly every frame of them uses constants, so each swatch is one case."""
from kelvin import Half, capture
from raster import sprites
from texels import Texture, checker

IDLE = Half()


def swatch(c, frame, x, y):
    c.rect(x, y, 16, 16, diffuse=(1, 1, 1))
    c.expect(f"Combiner/{frame}", (x, y, 16, 16))


@capture
def products(c):
    """A product is rounded to nearest, with 255 as 1.0."""
    sprites(c, Texture("grey-chequers", "A8R8G8B8", (32, 32), checker(2, 0xFFFFFFFF, 0xFF333333)))
    c.set("Each vertex gives its point's size.", {0x318: 1})
    c.final("t3", "v0")
    c.clear(0xFF222324)
    c.draw("points", [(20 + 48 * n, 148) for n in range(10)], diffuse=[(0.2, 0.65, 0.1 * (n + 1)) for n in range(10)],
           point_size=16)
    c.expect("Point_params/Detailed_VS", (10, 138, 460, 20))


@capture
def bias_and_scale(c):
    """The bias is 128 and comes before the scale, and halving rounds a half up."""
    c.constants(0, 0x7F193FFF)
    c.show("r0", opaque=True)
    for scale, x, y in [("", 200, 74), ("bias", 200, 146), ("x2", 200, 218), ("bias x2", 200, 290), ("x4", 200, 362),
                        ("half", 500, 74)]:
        c.combiners((Half("c0", "1", ab="r0", scale=scale), IDLE))
        swatch(c, "CombinerOps", x, y)


@capture
def mux(c):
    """The mux gives CD if the chosen bit of r0's alpha is set, and AB if not."""
    c.constants(1, 0xFFFF0000, 0xFF0000FF)
    c.show("v0", opaque=True)
    for alpha, top_bit, x, y in [(0x82, False, 130, 130), (0x82, True, 230, 130), (0x81, False, 330, 130),
                                 (0x00, True, 230, 270)]:
        c.constants(0, alpha << 24)
        c.combiners((IDLE, Half("c0.a", "1", ab="r0")), (Half("c0", "1", "c1", "1", mux="v0"), IDLE),
                    mux_on_top_bit=top_bit)
        swatch(c, "Mux", x, y)


@capture
def read_before_write(c):
    """A combiner reads all its inputs, in both halves, before it writes any result."""
    c.constants(0, 0xFF00FF00)
    c.constants(1, 0xFFFF0000)
    c.combiners((Half("c0", "1", ab="r0"), IDLE), (Half("c0", "1", "r0", "1", ab="r0", cd="r1"), IDLE))
    c.show("r1", opaque=True)
    swatch(c, "Independence", 130, 130)
    c.constants(0, 0)
    c.constants(1, 0xFF0000FF)
    c.combiners((Half("c0", "1", ab="r0"), IDLE), (Half("c0", "1", ab="r0"), Half("r0", "1", ab="r1")))
    c.clear(0xFF19FF19)
    c.final(d="r0", g="r1.a")
    c.blend()
    swatch(c, "ColorAlphaIndependence", 300, 240)


@capture
def blue_to_alpha(c):
    """Either product's blue can go to its destination's alpha as well."""
    c.constants(0, 0x003F7FBF)
    c.final(d="r0", g="r0.a")
    c.blend()
    for half, y, backdrop in [(Half("c0", "v0", ab="r0", blue_to_alpha="ab"), 200, 0xFF444444),
                              (Half(c="c0", d="v0", cd="r0", blue_to_alpha="cd"), 280, 0xFF333333)]:
        c.combiners((half, IDLE))
        c.clear(backdrop)
        c.rect(240, y, 2, 2, diffuse=(1, 1, 1, 0))
        c.expect("Combiner/AlphaFromBlue", (240, y, 2, 2))


@capture
def final_sum(c):
    """v1 + r0 reaches the final combiner whole, up to 510, unless it is clamped. Either term can be inverted."""
    c.constants("final", 0x7F7F7F7F)
    c.combiners((Half("1", "1", "1", "1", ab="v1", cd="r0"), IDLE))
    for clamp, x in (False, 130), (True, 230):
        c.final("c0", "sum", clamp=clamp)
        swatch(c, "Flags", x, 130)
    c.constants(0, 0x003F7FBF, 0x7FB27F26)
    c.combiners((Half("c0", "1", "c1", "1", ab="r0", cd="v1"), IDLE))
    for invert, x, y in ("", 210, 180), ("r0", 510, 180), ("v1", 210, 250):
        c.final(d="sum", invert=invert)
        swatch(c, "SpecialInputs", x, y)


@capture
def final_product(c):
    """The final combiner has a product of its own, E * F, and its own constants."""
    c.constants("final", 0xFFFFBF7F, 0x7F7F7F7F)
    c.final(d="ef", e="c0", f="c1")
    swatch(c, "SpecialInputs", 210, 80)
