/* dx8pipe: a bit-exact model of the DirectX 8 era pixel pipeline. MIT OR Apache-2.0.
 *
 * Build the library with:  cargo rustc --release --lib --crate-type cdylib   (or staticlib)
 *
 * A function that fails leaves its reason in dx8pipe_last_error(). None unwinds or keeps a pointer that it
 * is given. A pointer may be NULL where its count is 0. One thread at a time may use a dx8pipe_gpu, and
 * separate ones are independent.
 */
#ifndef DX8PIPE_H
#define DX8PIPE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef int32_t dx8pipe_status;
enum {
    DX8PIPE_OK = 0,
    DX8PIPE_INVALID_SHADER = 1,
    DX8PIPE_BAD_ARGUMENT = 2,
    DX8PIPE_BUFFER_TOO_SMALL = 3,
    /* A bug in dx8pipe. The GPU that met it refuses everything but dx8pipe_destroy. */
    DX8PIPE_INTERNAL_ERROR = 4
};

/* The values of NV097_SET_BEGIN_END. */
enum {
    DX8PIPE_POINTS = 1,
    DX8PIPE_LINES = 2,
    DX8PIPE_LINE_LOOP = 3,
    DX8PIPE_LINE_STRIP = 4,
    DX8PIPE_TRIANGLES = 5,
    DX8PIPE_TRIANGLE_STRIP = 6,
    DX8PIPE_TRIANGLE_FAN = 7,
    DX8PIPE_QUADS = 8,
    DX8PIPE_QUAD_STRIP = 9,
    DX8PIPE_POLYGON = 10
};

/* How dx8pipe_read_surface reads each pixel, whatever the surface's own format was. */
enum { DX8PIPE_A8R8G8B8 = 0, DX8PIPE_R5G6B5 = 1 };

/* A GPU and its 64 MiB of memory. */
typedef struct dx8pipe_gpu dx8pipe_gpu;

/* A vertex as it leaves the vertex unit. */
typedef struct dx8pipe_vertex {
    float position[4]; /* screen x and y, z in depth-buffer units, clip w */
    float diffuse[4];  /* R, G, B, A, not yet clamped */
    float specular[4];
    float back_diffuse[4];
    float back_specular[4];
    float tex[4][4]; /* s, t, r, q of each stage */
    float fog;       /* the distance, before FOG_PARAMS */
    float point_size;
    uint32_t edge; /* the edge flag: 0 or 1 */
} dx8pipe_vertex;

/* The library's release, such as "0.1.0". */
const char *dx8pipe_version(void);

/* Why this thread's last failing call failed, in UTF-8. It lasts until the thread's next failure. */
const char *dx8pipe_last_error(void);

/* Makes a GPU whose registers and memory hold zeroes, or gives NULL.
 * `profile` is "nv2a", "nv20", "nv25", "r200" or "reference"; NULL means "nv2a". */
dx8pipe_gpu *dx8pipe_create(const char *profile);

/* Frees a GPU. NULL is ignored. */
void dx8pipe_destroy(dx8pipe_gpu *gpu);

/* Sets how many threads draw, from 1 (the default) to 1024. The pixels are the same with any number. */
dx8pipe_status dx8pipe_set_threads(dx8pipe_gpu *gpu, uint32_t threads);

/* Writes Kelvin methods: one word each to `method`, `method + 4`, and so on. */
dx8pipe_status dx8pipe_write(dx8pipe_gpu *gpu, uint32_t method, const uint32_t *words, size_t count);

/* Writes memory, as the CPU would. */
dx8pipe_status dx8pipe_load(dx8pipe_gpu *gpu, uint32_t address, const void *bytes, size_t size);

/* Sets every vector to (0, 0, 0, 1), the fog and the point size to 0, and the edge flag. */
dx8pipe_status dx8pipe_vertex_init(dx8pipe_vertex *vertex);

/* Draws at most 1,048,576 vertices. */
dx8pipe_status dx8pipe_draw(dx8pipe_gpu *gpu, uint32_t primitive, const dx8pipe_vertex *vertices, size_t count);

/* Reads memory as rows of R, G, B, A bytes, top row first. `size` must be at least 4 * width * height. */
dx8pipe_status dx8pipe_read_surface(dx8pipe_gpu *gpu, uint32_t address, uint32_t pitch, uint16_t width,
                                    uint16_t height, uint32_t format, void *rgba, size_t size);

/* Reads memory as it is. */
dx8pipe_status dx8pipe_read_memory(dx8pipe_gpu *gpu, uint32_t address, void *bytes, size_t size);

/* Takes the next reason to doubt the picture, such as state that is not modelled, or gives NULL.
 * The text lasts until the next call of this function on this GPU, or until the GPU is destroyed. */
const char *dx8pipe_next_warning(dx8pipe_gpu *gpu);

/* Validates a shader: `size` bytes of assembly (without #include), bytecode or a D3DPIXELSHADERDEF.
 * If `json` is not NULL, it is pointed at {"valid": ..., "diagnostics": [...]}, for an invalid shader too.
 * That text lasts until the thread's next call of this function. */
dx8pipe_status dx8pipe_check(const void *shader, size_t size, const char **json);

/* Assembles a shader to bytecode, or an xps.1.1 one to a D3DPIXELSHADERDEF.
 * `*count` is set to the number of tokens, even when they are more than `capacity`. */
dx8pipe_status dx8pipe_assemble(const void *shader, size_t size, uint32_t *tokens, size_t capacity, size_t *count);

#ifdef __cplusplus
}
#endif

#endif
