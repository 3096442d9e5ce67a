"""Writes a capture: Kelvin methods under a note that says what they do, draws, and digests of public frames."""
import hashlib
import json
import math
import struct

from PIL import Image

from texels import FORMATS

SCREEN, ZETA, OFFSCREEN, TEXTURES = 0x00100000, 0x00300000, 0x00500000, 0x01000000

SURFACES = {"Z1R5G5B5": 1, "O1R5G5B5": 2, "R5G6B5": 3, "Z8R8G8B8": 4, "O8R8G8B8": 5, "Z1A7R8G8B8": 6,
            "O1A7R8G8B8": 7, "A8R8G8B8": 8, "B8": 9, "G8B8": 10}
SAMPLES = {1: 0, 2: 1, 4: 2}
MODES = ["NONE", "2D_PROJECTIVE", "3D_PROJECTIVE", "CUBE_MAP", "PASS_THROUGH", "CLIP_PLANE", "BUMPENVMAP",
         "BUMPENVMAP_LUMINANCE", "BRDF", "DOT_ST", "DOT_ZW", "DOT_REFLECT_DIFFUSE", "DOT_REFLECT_SPECULAR",
         "DOT_STR_3D", "DOT_STR_CUBE", "DEPENDENT_AR", "DEPENDENT_GB", "DOT_PRODUCT", "DOT_REFLECT_SPECULAR_CONST"]
MAPPINGS = {"ZERO_TO_ONE": 0, "MINUS1_TO_1_D3D": 1, "MINUS1_TO_1_GL": 2, "MINUS1_TO_1": 3, "HILO_1": 4,
            "HILO_HEMISPHERE": 7}
ADDRESSING = {"repeat": 1, "mirror": 2, "clamp": 3, "border": 4, "GL_CLAMP": 5}
FILTERS = {"nearest": 0x0101, "bilinear": 0x0202, "trilinear minification": 0x0106}
COMPARISONS = ["never", "less", "equal", "less or equal", "greater", "not equal", "greater or equal", "always"]
STENCIL_OPS = {"keep": 0x1E00, "zero": 0, "replace": 0x1E01, "increment": 0x1E02, "decrement": 0x1E03,
               "invert": 0x150A, "increment and wrap": 0x8507, "decrement and wrap": 0x8508}
FACTORS = {"0": 0, "1": 1, "srcRGB": 0x300, "1-srcRGB": 0x301, "srcA": 0x302, "1-srcA": 0x303, "dstA": 0x304,
           "1-dstA": 0x305, "dstRGB": 0x306, "1-dstRGB": 0x307, "srcAsat": 0x308, "cRGB": 0x8001,
           "1-cRGB": 0x8002, "cA": 0x8003, "1-cA": 0x8004}
EQUATIONS = {"ADD": 0x8006, "SUB": 0x800A, "REVSUB": 0x800B, "MIN": 0x8007, "MAX": 0x8008, "SREVSUB": 0xF005,
             "SADD": 0xF006}
FOG_MODES = {"linear": 0x2601, "exp": 0x800, "exp2": 0x801, "exp_abs": 0x802, "exp2_abs": 0x803, "linear_abs": 0x804}
REGISTERS = {"0": 0, "c0": 1, "c1": 2, "fog": 3, "v0": 4, "v1": 5, "t0": 8, "t1": 9, "t2": 10, "t3": 11, "r0": 12,
             "r1": 13, "sum": 14, "ef": 15}
SCALINGS = {"": 0, "bias": 1, "x2": 2, "bias x2": 3, "x4": 4, "half": 6}

# Every capture's recipe, by its path without the extension.
RECIPES = {}


def capture(recipe):
    """Makes `unit.rule_name` the recipe of `unit/rule-name.jsonl`. Its docstring is the first note."""
    RECIPES[f"{recipe.__module__}/{recipe.__name__.replace('_', '-')}"] = recipe
    return recipe


def bits(number):
    return struct.unpack("<I", struct.pack("<f", number))[0]


def single(number):
    """`number`, rounded to single precision."""
    return struct.unpack("<f", struct.pack("<f", number))[0]


def shortest(number):
    """The shortest JSON for the same single-precision number."""
    if isinstance(number, (bool, str)):
        return number
    if isinstance(number, (tuple, list)):
        return [shortest(part) for part in number]
    if math.isinf(number):
        return str(number)
    if number == int(number) and abs(number) < 1 << 25:
        return int(number)
    return next(near for near in (float(f"{number:.{n}g}") for n in range(1, 10)) if bits(near) == bits(number))


def corners(left, top, right, bottom, *rest):
    """Clockwise from the top left."""
    return [(x, y, *rest) for x, y in ((left, top), (right, top), (right, bottom), (left, bottom))]


def operand(text):
    """A combiner's input byte, from such as `t0`, `t0.a`, `1-v0` or `1`."""
    inverted, text = text.startswith("1"), "0" if text == "1" else text.removeprefix("1-")
    return inverted << 5 | text.endswith(".a") << 4 | REGISTERS[text.removesuffix(".a")]


def operands(*texts):
    return int.from_bytes(bytes(map(operand, texts)), "big")


class Half:
    """Half of a general combiner. `ab`, `cd`, `total` and `mux` name where each result goes."""

    def __init__(self, a="0", b="0", c="0", d="0", *, ab="0", cd="0", total="0", mux="0", scale="", blue_to_alpha=""):
        self.inputs = operands(a, b, c, d)
        self.outputs = (REGISTERS[cd] | REGISTERS[ab] << 4 | (REGISTERS[total] | REGISTERS[mux]) << 8
                        | (mux != "0") << 14 | SCALINGS[scale] << 15
                        | ("cd" in blue_to_alpha) << 18 | ("ab" in blue_to_alpha) << 19)
        results = {f"{a} * {b}": ab, f"{c} * {d}": cd, f"{a} * {b} + {c} * {d}": total, f"mux({a}, {c})": mux}
        remarks = [scale] * bool(scale) + ["blue to alpha"] * bool(blue_to_alpha)
        self.text = ", ".join([f"{to} = {result}" for result, to in results.items() if to != "0"] + remarks) or "idle"


class Capture:
    """A capture in the making. It starts with a 640x480 screen, on which polygons show their diffuse colour."""

    def __init__(self, name, about, frames):
        self.lines, self.files, self.frames = [], {}, frames
        self.words, self.addresses, self.free = {}, {}, TEXTURES
        self.record(capture={"version": 1, "gpu": "nv2a", "name": name})
        self.note(" ".join(about.split()))
        self.surface()
        self.set("Defaults: no window clip, every channel written, smooth filled polygons, depths of 0 to 65535, "
                 "perspective and multisample on, one idle combiner, and v0 as the output.",
                 {0x288: [4, 0x1400, 0x00100001], 0x2C0: 0x0FFF0000, 0x2E0: 0x0FFF0000, 0x358: 0x01010101,
                  0x37C: [0x1D01, 8, 0, 0, 0x1B02, 0x1B02, 0, bits(65535), 0x405, 0x900], 0x1D7C: 0xFFFF0001,
                  0x1E60: 0x00011001})

    def record(self, **record):
        self.lines.append(json.dumps(record, separators=(",", ":")))

    def note(self, text):
        self.record(note=text)

    def set(self, note, methods):
        """Writes the runs of words in `methods` that change something."""
        runs = {method: run if isinstance(run, list) else [run] for method, run in methods.items()}
        runs = {method: run for method, run in runs.items()
                if any(self.words.get(method + 4 * n, 0) != word for n, word in enumerate(run))}
        if runs and note:
            self.note(note)
        for method, run in runs.items():
            self.write(method, run)

    def write(self, method, run):
        self.words.update({method + 4 * n: int(word) for n, word in enumerate(run)})
        self.record(write={"method": f"0x{method:04x}", "data": [f"0x{word:08x}" for word in run]})

    # Surfaces.

    def surface(self, format="A8R8G8B8", size=(640, 480), *, at=SCREEN, pitch=2560, origin=(0, 0), samples=1,
                swizzled=False, zeta=24):
        layout = 2 << 8 | log2(size[0]) << 16 | log2(size[1]) << 24 if swizzled else 1 << 8
        word = SURFACES[format] | (2 if zeta == 24 else 1) << 4 | layout | SAMPLES[samples] << 12
        self.set(f"Surface: {size[0]}x{size[1]} {'swizzled ' * swizzled}{format}"
                 + f" from {origin}" * any(origin) + f", {samples} samples a pixel" * (samples > 1) + f", Z{zeta}.",
                 {0x200: [size[0] << 16 | origin[0], size[1] << 16 | origin[1], word, 2560 << 16 | pitch, at, ZETA]})

    def clear(self, colour=None, zeta=None, area=(0, 0, 640, 480)):
        left, top, right, bottom = area
        self.note("Clear.")
        self.set("", {0x1D98: [right - 1 << 16 | left, bottom - 1 << 16 | top]})
        self.write(0x1D8C, [zeta or 0, colour or 0, (colour is not None) * 0xF0 | (zeta is not None) * 3])

    def control(self, note, *, perspective=True, w_buffer=False, float_depth=False, yuv=False):
        self.set(note, {0x290: 1 | float_depth << 12 | w_buffer << 16 | perspective << 20 | yuv << 28})

    # Textures.

    def load(self, name, data, at=None):
        """Puts `data` in memory, by default where nothing else has been, and returns its address."""
        if name not in self.addresses or at:
            self.addresses[name] = at or self.free
            self.free += 0 if at else -len(data) % 0x10000 + len(data)
            self.files[name] = data.rstrip(b"\0") if at is None else data
            self.record(load={"address": f"0x{self.addresses[name]:08x}", "file": f"../textures/{name}.gz"})
        return self.addresses[name]

    def bind(self, stage, texture, filter="nearest", address="clamp", *, at=None, signed="", bias=0, anisotropy=1,
             key_mode=0, cylinder=False):
        """`address` is one mode, or one for each of s, t and r. `at` is for texels that are in memory already."""
        swizzled_code, linear_code, _ = FORMATS[texture.format]
        linear, modes = texture.shape == "linear", (address.split() * 3)[:3]
        sides = sum(log2(side) << 20 + 4 * axis for axis, side in enumerate(texture.size)) * (not linear)
        format = (1 | (texture.shape == "cube") << 2 | (not texture.bordered) << 3 | len(texture.size) << 4
                  | (linear_code if linear else swizzled_code) << 8 | texture.levels << 16 | sides)
        wrapping = sum(ADDRESSING[mode] << 8 * axis for axis, mode in enumerate(modes)) | cylinder * 0x1010
        control = 0x4003FFC0 | log2(anisotropy) << 4 | key_mode
        signs = sum(1 << 28 + "ARGB".index(channel) for channel in signed)
        filtering = signs | FILTERS[filter] << 16 | 0x2000 | round(256 * bias) % 0x2000
        words = [at or self.load(texture.name, texture.bytes()), format, wrapping, control,
                 texture.width_in_bytes << 16 if linear else 0, filtering]
        remarks = [f"{signed} signed"] * bool(signed) + [f"LOD bias {bias:g}"] * bool(bias) + (
            [f"anisotropy {anisotropy}"] * (anisotropy > 1) + ["cylinder wrap"] * cylinder
            + ["stored borders"] * texture.bordered + [f"colour key mode {key_mode}"] * bool(key_mode))
        first = 0x1B00 + 0x40 * stage
        before = [self.words.get(first + 4 * n, 0) for n in range(6)]
        changed = [n for n in range(6) if before[n] != words[n]] or [0]
        methods = {first + 4 * changed[0]: words[changed[0]:changed[-1] + 1]}
        if linear:
            methods[first + 0x1C] = texture.size[0] << 16 | texture.size[1]
        self.set(f"Stage {stage}: " + ", ".join([f"{'x'.join(map(str, texture.size))} {texture.shape} {texture.format}",
                                                 filter, address] + remarks) + ".", methods)

    def stages(self, *modes):
        """Sets the stages' modes. A stage that works without a texture still has to be enabled."""
        bare = {0x1B0C + 0x40 * stage: 0x40000000 for stage, mode in enumerate(modes)
                if mode != "NONE" and not self.words.get(0x1B0C + 0x40 * stage)}
        program = sum(MODES.index(mode) << 5 * stage for stage, mode in enumerate(modes))
        self.set(f"Stage modes: {', '.join(modes) or 'none'}.", {**bare, 0x1E70: program})

    def textured(self, texture, *how, opaque=False, **options):
        """Shows a plain lookup on stage 0."""
        self.bind(0, texture, *how, **options)
        self.stages("3D_PROJECTIVE" if texture.shape == "volume" else "2D_PROJECTIVE")
        self.show("t0", opaque)

    def mapping(self, name):
        self.set(f"Dot mapping {name}.", {0x1E74: MAPPINGS[name] * 0x111})

    # Combiners and fog.

    def combiners(self, *stages, mux_on_top_bit=False):
        """Each stage is its colour half and its alpha half."""
        for n, (colour, alpha) in enumerate(stages):
            self.set(f"Combiner {n}. Colour: {colour.text}. Alpha: {alpha.text}.",
                     {0xAC0 + 4 * n: colour.inputs, 0x1E40 + 4 * n: colour.outputs,
                      0x260 + 4 * n: alpha.inputs, 0xAA0 + 4 * n: alpha.outputs})
        self.set(f"Combiners in use: {len(stages)}. A mux tests r0.a's {'top' if mux_on_top_bit else 'low'} bit.",
                 {0x1E60: 0x11000 | mux_on_top_bit << 8 | len(stages)})

    def constants(self, stage, c0, c1=0):
        methods = {0x1E20: [c0, c1]} if stage == "final" else {0xA60 + 4 * stage: c0, 0xA80 + 4 * stage: c1}
        self.set(f"Constants of combiner {stage}.", methods)

    def final(self, a="0", b="0", c="0", d="0", e="0", f="0", g="1", *, clamp=False, invert=""):
        terms = [f"lerp({a}: {b}, {c})"] * (a != "0") + [d] * (d != "0")
        remarks = [f"ef = {e} * {f}"] * (e != "0") + ["sum clamped"] * clamp + [f"{invert} inverted"] * bool(invert)
        flags = clamp << 7 | (invert == "v1") << 6 | (invert == "r0") << 5
        self.set(f"Output: {', '.join([' + '.join(terms), f'alpha {g}'] + remarks)}.",
                 {0x288: [operands(a, b, c, d), operands(e, f, g, "0") | flags]})

    def show(self, register, opaque=False):
        self.final(d=register, g="1" if opaque else f"{register}.a")

    def fog(self, mode, bias, slope):
        self.set(f"Fog: {mode}, bias {bias:.8g}, slope {slope:.8g}.",
                 {0x29C: FOG_MODES[mode], 0x2A4: 1, 0x9C0: [bits(bias), bits(slope)]})

    # Tests and blending.

    def depth_test(self, comparison):
        self.set(f"Depth test: {comparison or 'off'}.",
                 {0x30C: 1, 0x354: 0x200 + COMPARISONS.index(comparison), 0x35C: 1} if comparison else {0x30C: 0})

    def depth_range(self, near, far, *, clamp=False, cull=False):
        self.set(f"Depths beyond {near} to {far} are {'clamped' if clamp else 'dropped'}."
                 + " The near and far cull is on." * cull, {0x394: [bits(near), bits(far)], 0x1D78: clamp << 4 | cull})

    def stencil(self, comparison, on_pass, reference=0x7F, mask=0xFF):
        keep = STENCIL_OPS["keep"]
        self.set(f"Stencil: {reference} {comparison}, then {on_pass} under mask {mask:#x}.", {0x32C: 1, 0x360: [
            mask, 0x200 + COMPARISONS.index(comparison), reference, 0xFF, keep, keep, STENCIL_OPS[on_pass]]})

    def blend(self, source="srcA", destination="1-srcA", equation="ADD"):
        self.set(f"Blend: {equation} of source * {source} and destination * {destination}.",
                 {0x304: 1, 0x344: [FACTORS[source], FACTORS[destination]], 0x350: EQUATIONS[equation]})

    def no_blend(self):
        self.set("No blending.", {0x304: 0})

    # Draws and digests.

    def draw(self, primitive, positions, **attributes):
        """An attribute is a list with a value for each vertex, or else one value for all. Short vectors are padded."""
        vertices = []
        for n, position in enumerate(positions):
            values = {name: value[n % len(value)] if isinstance(value, list) else value
                      for name, value in {"position": position, **attributes}.items()}
            vertices.append({name: shortest(value + (0, 0, 0, 1)[len(value):] if isinstance(value, tuple) else value)
                             for name, value in values.items()})
        self.record(draw={"primitive": primitive, "vertices": vertices})

    def rect(self, left, top, width, height, z=0, **attributes):
        self.draw("quads", corners(left, top, left + width, top + height, z), **attributes)

    def expect(self, frame, *regions, at=SCREEN, format="a8r8g8b8"):
        """The digest is that of the console's frame. Nothing here runs the model."""
        picture = Image.open(self.frames / f"{frame}.png").convert("RGBA")
        if format == "r5g6b5":
            picture = picture.point([byte & mask for mask in (0xF8, 0xFC, 0xF8, 0) for byte in range(256)])
        for x, y, width, height in regions:
            digest = hashlib.sha256(picture.crop((x, y, x + width, y + height)).tobytes()).hexdigest()
            self.record(expect={"address": f"0x{at:08x}", "pitch": 2560, "width": 640, "height": 480, "format": format,
                                "frame": f"{frame}.png", "region": (x, y, width, height), "sha256": digest})


def log2(side):
    return side.bit_length() - 1


# Texture coordinates that cover a swizzled texture once.
WHOLE = corners(0, 0, 1, 1)
