/* Assembles a shader, then draws a ramp through texbem and prints the row of pixels. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "dx8pipe.h"

enum { WIDTH = 8, SURFACE = 0x100000, BUMPS = 0x1000, RAMP = 0x2000, MINUS_ONE = 0x80 };

static void check(dx8pipe_status status) {
    if (status != DX8PIPE_OK) {
        fprintf(stderr, "%s\n", dx8pipe_last_error());
        exit(1);
    }
}

#define WRITE(method, ...)                                                   \
    do {                                                                     \
        const uint32_t words[] = {__VA_ARGS__};                              \
        check(dx8pipe_write(gpu, method, words, sizeof words / sizeof *words)); \
    } while (0)

int main(void) {
    const char *source = "ps.1.1\n tex t0\n texbem t1, t0\n mov r0, t1\n";
    uint32_t tokens[64];
    size_t count;
    check(dx8pipe_assemble(source, strlen(source), tokens, 64, &count));
    printf("%zu tokens, starting 0x%08x\n", count, (unsigned)tokens[0]);

    dx8pipe_gpu *gpu = dx8pipe_create("nv2a");
    if (!gpu) check(DX8PIPE_BAD_ARGUMENT);

    /* An 8x1 A8R8G8B8 surface, its window clip, every channel written, filled polygons, every sample. */
    WRITE(0x0200, WIDTH << 16, 1 << 16, 0x128, 0x00400040, SURFACE, 2 * SURFACE);
    WRITE(0x02c0, WIDTH << 16);
    WRITE(0x02e0, 1 << 16);
    WRITE(0x0358, 0x01010101);
    WRITE(0x038c, 0x1b02, 0x1b02, 0, 0x4b7fffff);
    WRITE(0x1d7c, 0xffff0000);

    /* Stage 0 is one texel with du = -1. Stage 1 is a ramp of red that repeats. */
    const uint8_t bump[4] = {MINUS_ONE, 0, 0, 0};
    uint8_t ramp[WIDTH][4] = {{0}};
    for (int x = 0; x < WIDTH; x++) ramp[x][2] = (uint8_t)(10 * x);
    check(dx8pipe_load(gpu, BUMPS, bump, sizeof bump));
    check(dx8pipe_load(gpu, RAMP, ramp, sizeof ramp));
    WRITE(0x1b00, BUMPS, 0x00010629, 0x010101, 0x4003ffc0, 0, 0xc1012000);
    WRITE(0x1b40, RAMP, 0x00310629, 0x010101, 0x4003ffc0, 0, 0x01012000);

    /* texbem with M00 = 0.25, which is two texels. The final combiner gives t1. */
    WRITE(0x1b68, 0x3e800000);
    WRITE(0x1e70, 1 | 6 << 5);
    WRITE(0x1e60, 1);
    WRITE(0x0288, 0x09, 0x1900);

    dx8pipe_vertex quad[4];
    for (int corner = 0; corner < 4; corner++) {
        check(dx8pipe_vertex_init(&quad[corner]));
        quad[corner].position[0] = (float)(corner % 2 * WIDTH);
        quad[corner].position[1] = (float)(corner / 2);
        quad[corner].tex[1][0] = (float)(corner % 2);
    }
    check(dx8pipe_draw(gpu, DX8PIPE_TRIANGLE_STRIP, quad, 4));

    uint8_t rgba[WIDTH][4];
    check(dx8pipe_read_surface(gpu, SURFACE, 0x40, WIDTH, 1, DX8PIPE_A8R8G8B8, rgba, sizeof rgba));
    printf("red:");
    for (int x = 0; x < WIDTH; x++) printf(" %d", rgba[x][0]);
    printf("\n");

    for (const char *warning; (warning = dx8pipe_next_warning(gpu));) fprintf(stderr, "warning: %s\n", warning);
    dx8pipe_destroy(gpu);
    return 0;
}
