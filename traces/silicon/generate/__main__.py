"""Writes the captures and their textures. It needs Pillow."""
import argparse
import gzip
import importlib
from pathlib import Path

from kelvin import RECIPES, Capture

UNITS = ["bump", "address", "sampler", "raster", "interpolate", "combine", "output"]

parser = argparse.ArgumentParser(prog="python3 traces/silicon/generate", description=__doc__)
parser.add_argument("frames", type=Path, help="the folder that holds the console's frames, as SUITE/NAME.png")
parser.add_argument("--out", type=Path, default=Path(__file__).resolve().parent.parent, help="where to write")
arguments = parser.parse_args()

for unit in UNITS:
    importlib.import_module(unit)

captures, textures = {}, {}
for name, recipe in RECIPES.items():
    captures[name] = Capture(name, recipe.__doc__, arguments.frames)
    try:
        recipe(captures[name])
    except FileNotFoundError as error:
        parser.error(f"{name} needs {error.filename}")
    for file, data in captures[name].files.items():
        assert textures.setdefault(file, data) == data, f"two textures are called {file}"

for folder in UNITS + ["textures"]:
    (arguments.out / folder).mkdir(parents=True, exist_ok=True)
for name, capture in captures.items():
    (arguments.out / f"{name}.jsonl").write_bytes("".join(f"{line}\n" for line in capture.lines).encode())
for name, data in textures.items():
    path = arguments.out / "textures" / f"{name}.gz"
    # Another zlib may compress differently, which is no reason to change the file.
    if not path.exists() or gzip.decompress(path.read_bytes()) != data:
        path.write_bytes(gzip.compress(data, mtime=0))
