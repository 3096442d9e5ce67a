#!/usr/bin/env python3
"""Checks a shader, then draws a triangle and prints its coverage. Usage: triangle.py PATH/TO/libdx8pipe.so"""
import ctypes
import json
import sys
from ctypes import POINTER, byref, c_char_p, c_float, c_size_t, c_uint16, c_uint32, c_void_p

SIDE, PITCH, TRIANGLES, A8R8G8B8 = 6, 64, 5, 0


class Vertex(ctypes.Structure):
    _fields_ = [
        *((name, c_float * 4) for name in ("position", "diffuse", "specular", "back_diffuse", "back_specular")),
        ("tex", c_float * 4 * 4), ("fog", c_float), ("point_size", c_float), ("edge", c_uint32),
    ]


library = ctypes.CDLL(sys.argv[1])
library.dx8pipe_last_error.restype = c_char_p


def raise_on_failure(status, *_):
    if status != 0:
        raise RuntimeError(library.dx8pipe_last_error().decode())


def declare(name, *argtypes, restype=None):
    """Without a `restype`, the function gives a status, and failure raises an exception."""
    function = library["dx8pipe_" + name]
    function.argtypes = argtypes
    if restype:
        function.restype = restype
    else:
        function.errcheck = raise_on_failure
    return function


check = declare("check", c_char_p, c_size_t, POINTER(c_char_p), restype=ctypes.c_int32)
create = declare("create", c_char_p, restype=c_void_p)
destroy = declare("destroy", c_void_p, restype=lambda _: None)
write = declare("write", c_void_p, c_uint32, POINTER(c_uint32), c_size_t)
vertex_init = declare("vertex_init", POINTER(Vertex))
draw = declare("draw", c_void_p, c_uint32, POINTER(Vertex), c_size_t)
read_surface = declare("read_surface", c_void_p, c_uint32, c_uint32, c_uint16, c_uint16, c_uint32, c_void_p, c_size_t)

source = b"ps.1.1\n tex t0\n texbem t1, t0\n add r0, t1, t0\n"
report = c_char_p()
check(source, len(source), byref(report))
for diagnostic in json.loads(report.value)["diagnostics"]:
    print(f"line {diagnostic['line']}: {diagnostic['rule']}")

gpu = create(b"nv2a")
for method, *words in [
    (0x0200, SIDE << 16, SIDE << 16, 0x128, PITCH << 16 | PITCH, 0, 0x100000),  # an A8R8G8B8 surface at 0
    (0x02C0, SIDE << 16), (0x02E0, SIDE << 16),                                 # the window clip
    (0x0358, 0x01010101), (0x1D7C, 0xFFFF0000),                                 # every channel and sample
    (0x038C, 0x1B02, 0x1B02, 0, 0x4B7FFFFF),                                    # filled; the depth range
    (0x1E60, 1), (0x0288, 0x04, 0x1400),                                        # the final combiner gives v0
]:
    write(gpu, method, (c_uint32 * len(words))(*words), len(words))

vertices = (Vertex * 3)()
for vertex, (x, y) in zip(vertices, [(0, 0), (6.25, 0), (0, 6.25)]):
    vertex_init(vertex)
    vertex.position[:2] = x, y
    vertex.diffuse[:] = 1, 1, 1, 1
draw(gpu, TRIANGLES, vertices, len(vertices))

rgba = (ctypes.c_uint8 * 4 * SIDE * SIDE)()
read_surface(gpu, 0, PITCH, SIDE, SIDE, A8R8G8B8, rgba, ctypes.sizeof(rgba))
destroy(gpu)
for row in rgba:
    print("".join("#" if red else "." for red, *_ in row))
