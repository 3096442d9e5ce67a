/* Calls every function of the header, mostly wrongly. It is compiled as C and as C++. */
#include <assert.h>
#include <string.h>

#include "dx8pipe.h"

#define FAILS(call, status, phrase) assert((call) == (status) && strstr(dx8pipe_last_error(), phrase))

int main(void) {
    assert(strcmp(dx8pipe_version(), VERSION) == 0 && *dx8pipe_last_error() == 0);
    FAILS(dx8pipe_create("voodoo"), NULL, "nv2a");
    dx8pipe_destroy(NULL);

    dx8pipe_gpu *gpu = dx8pipe_create(NULL);
    uint32_t words[16] = {0x11223344};
    FAILS(dx8pipe_write(NULL, 0x200, words, 1), DX8PIPE_BAD_ARGUMENT, "`gpu` is NULL");
    FAILS(dx8pipe_write(gpu, 0x200, NULL, 1), DX8PIPE_BAD_ARGUMENT, "`words` is NULL");
    FAILS(dx8pipe_write(gpu, 0x200, words, SIZE_MAX), DX8PIPE_BAD_ARGUMENT, "cannot have");
    FAILS(dx8pipe_set_threads(gpu, 0), DX8PIPE_BAD_ARGUMENT, "from 1");
    FAILS(dx8pipe_load(gpu, 0x3ffffff, words, 4), DX8PIPE_BAD_ARGUMENT, "do not fit");
    FAILS(dx8pipe_read_memory(gpu, 0, words, SIZE_MAX), DX8PIPE_BAD_ARGUMENT, "do not fit");
    FAILS(dx8pipe_read_surface(gpu, 0, 8, 2, 2, DX8PIPE_R5G6B5, words, 15), DX8PIPE_BUFFER_TOO_SMALL, "16 are needed");
    FAILS(dx8pipe_read_surface(gpu, 0, 8, 2, 2, 2, words, 16), DX8PIPE_BAD_ARGUMENT, "no format 2");

    /* The library's vertex has the header's layout, and writes nothing past it. */
    dx8pipe_vertex vertices[2];
    memset(vertices, 0, sizeof vertices);
    assert(dx8pipe_vertex_init(vertices) == DX8PIPE_OK);
    assert(vertices[0].tex[3][3] == 1 && vertices[0].point_size == 0 && vertices[0].edge == 1);
    assert(vertices[1].position[0] == 0 && vertices[1].position[3] == 0);
    FAILS(dx8pipe_vertex_init(NULL), DX8PIPE_BAD_ARGUMENT, "`vertex` is NULL");
    FAILS(dx8pipe_draw(gpu, 0, vertices, 1), DX8PIPE_BAD_ARGUMENT, "no primitive 0");
    FAILS(dx8pipe_draw(gpu, DX8PIPE_POLYGON + 1, vertices, 1), DX8PIPE_BAD_ARGUMENT, "no primitive 11");
    FAILS(dx8pipe_draw(gpu, DX8PIPE_POINTS, vertices, 1 << 21), DX8PIPE_BAD_ARGUMENT, "split it");

    /* None of that harmed the GPU. */
    assert(dx8pipe_write(gpu, 0x200, NULL, 0) == DX8PIPE_OK && dx8pipe_set_threads(gpu, 2) == DX8PIPE_OK);
    assert(dx8pipe_load(gpu, 0x3fffffc, words, 4) == DX8PIPE_OK);
    assert(dx8pipe_read_memory(gpu, 0x3fffffc, &words[1], 4) == DX8PIPE_OK && words[1] == words[0]);
    assert(dx8pipe_next_warning(gpu) == NULL && dx8pipe_write(gpu, 0xfffffffc, words, 2) == DX8PIPE_OK);
    assert(strstr(dx8pipe_next_warning(gpu), "no method"));
    dx8pipe_destroy(gpu);

    const char good[] = "ps.1.1\n mov r0, v0", bad[] = "ps.1.1\n mov r0, r1";
    const char *json = NULL;
    size_t count = 0;
    FAILS(dx8pipe_assemble(good, sizeof good, NULL, 0, &count), DX8PIPE_BUFFER_TOO_SMALL, "5 are needed");
    assert(count == 5 && dx8pipe_assemble(good, sizeof good, words, count, &count) == DX8PIPE_OK);
    assert(dx8pipe_check(words, 4 * count, &json) == DX8PIPE_OK && strstr(json, "\"valid\":true"));
    FAILS(dx8pipe_assemble(good, sizeof good, words, 16, NULL), DX8PIPE_BAD_ARGUMENT, "`count` is NULL");
    FAILS(dx8pipe_assemble(bad, sizeof bad, words, 16, &count), DX8PIPE_INVALID_SHADER, "r1");
    assert(dx8pipe_check(bad, sizeof bad, &json) == DX8PIPE_INVALID_SHADER && strstr(json, "\"valid\":false"));
    assert(dx8pipe_check(NULL, 0, NULL) == DX8PIPE_INVALID_SHADER);
    return 0;
}
