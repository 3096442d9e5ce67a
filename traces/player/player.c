/*
 * Draws dx8pipe's Direct3D 8 call lists on a real card.
 *
 *     player A.d3d8...
 *
 * writes the frame to A.tga, and what drew it to A.txt. docs/player.md gives the list's format.
 * Exit status: 0 if every list was drawn, 1 if the card lacks something, 2 if a file could not be used.
 *
 *     i686-w64-mingw32-gcc   -O2 -s -o player.exe   player.c
 *     x86_64-w64-mingw32-gcc -O2 -s -o player64.exe player.c
 */

#define COBJMACROS
#include <windows.h>

#include <d3d8.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAGIC "D3D8LIST"
#define LIST_VERSION 1
#define MAX_LIST_BYTES (1L << 30)
#define MAX_SIDE 4096
#define MAX_VOLUME_SIDE 512
#define MAX_VERTICES 65535
#define STAGES 8

enum status { DRAWN, UNSUPPORTED, BAD_FILE };

enum call {
    CALL_END,
    CALL_TARGET,
    CALL_CLEAR,
    CALL_RENDER_STATE,
    CALL_STAGE_STATE,
    CALL_CREATE_TEXTURE,
    CALL_SET_TEXTURE,
    CALL_CREATE_SHADER,
    CALL_SET_SHADER,
    CALL_CONSTANT,
    CALL_PROJECTION,
    CALL_DRAW,
    CALLS
};

/* What stays the same from list to list. */
static struct {
    IDirect3D8 *d3d;
    HWND window;
    D3DDISPLAYMODE desktop;
    D3DADAPTER_IDENTIFIER8 adapter;
    D3DCAPS8 caps;
    char runtime[MAX_PATH];
    char standing[200];
} host;

/* One list, while it plays. Textures and shaders are numbered from 1, in the order of their creation. */
struct player {
    IDirect3DDevice8 *device;
    IDirect3DSurface8 *colour, *depth;
    DWORD width, height, format;
    IDirect3DBaseTexture8 **textures;
    DWORD *shaders;
    DWORD texture_count, shader_count, shader;
    enum status status;
    char why[300];
};

/* Records why the list cannot be drawn, and returns false. */
static BOOL fail(struct player *p, enum status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(p->why, sizeof p->why - 1, format, arguments);
    va_end(arguments);
    p->status = status;
    return FALSE;
}

static BOOL damaged(struct player *p, const char *what)
{
    return fail(p, BAD_FILE, "the list is damaged (%s): export it again", what);
}

static BOOL succeeded(struct player *p, HRESULT result, const char *call)
{
    return SUCCEEDED(result) || fail(p, UNSUPPORTED, "the driver refused %s (0x%08lx)", call, (DWORD)result);
}

/* Formats */

static const struct format {
    DWORD code;
    const char *name;
    DWORD bytes, side; /* of a texel, or of a square block of them */
} formats[] = {
#define FORMAT(name, bytes, side) {D3DFMT_##name, #name, bytes, side}
    FORMAT(A8R8G8B8, 4, 1), FORMAT(X8R8G8B8, 4, 1), FORMAT(R5G6B5, 2, 1),   FORMAT(X1R5G5B5, 2, 1),
    FORMAT(A1R5G5B5, 2, 1), FORMAT(A4R4G4B4, 2, 1), FORMAT(A8, 1, 1),       FORMAT(L8, 1, 1),
    FORMAT(A8L8, 2, 1),     FORMAT(V8U8, 2, 1),     FORMAT(L6V5U5, 2, 1),   FORMAT(X8L8V8U8, 4, 1),
    FORMAT(Q8W8V8U8, 4, 1), FORMAT(V16U16, 4, 1),   FORMAT(DXT1, 8, 4),     FORMAT(DXT2, 16, 4),
    FORMAT(DXT3, 16, 4),    FORMAT(DXT4, 16, 4),    FORMAT(DXT5, 16, 4),    FORMAT(D24S8, 4, 1),
    FORMAT(D16, 2, 1),
};

static const struct format *find_format(DWORD code)
{
    size_t i;
    for (i = 0; i < ARRAYSIZE(formats); i++)
        if (formats[i].code == code) return &formats[i];
    return NULL;
}

static BOOL card_has(struct player *p, DWORD code, DWORD usage, D3DRESOURCETYPE type, const char *kind)
{
    const struct format *format = find_format(code);
    if (!format) return damaged(p, "an unknown format");
    return SUCCEEDED(IDirect3D8_CheckDeviceFormat(host.d3d, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL,
                                                  host.desktop.Format, usage, type, code))
           || fail(p, UNSUPPORTED, "this card has no %s %s", format->name, kind);
}

/* Calls. Each is handed at least as many words as the table below asks for. */

/* How many words a call has. The count stands just before them. */
static DWORD length_of(const DWORD *word)
{
    return word[-1];
}

static BOOL call_target(struct player *p, const DWORD *word)
{
    D3DPRESENT_PARAMETERS present = {0};
    DWORD depth_format = word[3];
    p->width = word[0], p->height = word[1], p->format = word[2];
    if (p->width - 1 >= MAX_SIDE || p->height - 1 >= MAX_SIDE) return damaged(p, "the target's size");
    if (p->format != D3DFMT_A8R8G8B8 && p->format != D3DFMT_X8R8G8B8 && p->format != D3DFMT_R5G6B5)
        return damaged(p, "the target's format");
    if (!card_has(p, p->format, D3DUSAGE_RENDERTARGET, D3DRTYPE_SURFACE, "render targets")) return FALSE;
    if (depth_format && !card_has(p, depth_format, D3DUSAGE_DEPTHSTENCIL, D3DRTYPE_SURFACE, "depth buffers"))
        return FALSE;

    present.BackBufferWidth = present.BackBufferHeight = 16;
    present.BackBufferFormat = host.desktop.Format;
    present.SwapEffect = D3DSWAPEFFECT_DISCARD;
    present.Windowed = TRUE;
    return succeeded(p,
                     IDirect3D8_CreateDevice(host.d3d, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, host.window,
                                             D3DCREATE_SOFTWARE_VERTEXPROCESSING, &present, &p->device),
                     "CreateDevice")
           && succeeded(p,
                        IDirect3DDevice8_CreateRenderTarget(p->device, p->width, p->height, p->format,
                                                            D3DMULTISAMPLE_NONE, FALSE, &p->colour),
                        "CreateRenderTarget")
           && (!depth_format
               || succeeded(p,
                            IDirect3DDevice8_CreateDepthStencilSurface(p->device, p->width, p->height, depth_format,
                                                                       D3DMULTISAMPLE_NONE, &p->depth),
                            "CreateDepthStencilSurface"))
           && succeeded(p, IDirect3DDevice8_SetRenderTarget(p->device, p->colour, p->depth), "SetRenderTarget")
           && succeeded(p, IDirect3DDevice8_BeginScene(p->device), "BeginScene");
}

static BOOL call_clear(struct player *p, const DWORD *word)
{
    float z;
    memcpy(&z, &word[2], sizeof z);
    return succeeded(p, IDirect3DDevice8_Clear(p->device, 0, NULL, word[0], word[1], z, word[3]), "Clear");
}

static BOOL call_render_state(struct player *p, const DWORD *word)
{
    if (word[0] > D3DRS_NORMALORDER) return damaged(p, "an unknown render state");
    return succeeded(p, IDirect3DDevice8_SetRenderState(p->device, word[0], word[1]), "SetRenderState");
}

static BOOL call_stage_state(struct player *p, const DWORD *word)
{
    DWORD stage = word[0], state = word[1], value = word[2];
    if (stage >= STAGES || state > D3DTSS_RESULTARG) return damaged(p, "an unknown stage state");
    if (state == D3DTSS_COLOROP || state == D3DTSS_ALPHAOP) {
        if (value - 1 >= D3DTOP_LERP) return damaged(p, "an unknown stage operation");
        /* The capability bits are in the order of the operations. */
        if (!(host.caps.TextureOpCaps >> (value - 1) & 1))
            return fail(p, UNSUPPORTED, "this card has no stage operation %lu (see D3DTEXTUREOP)", value);
    }
    return succeeded(p, IDirect3DDevice8_SetTextureStageState(p->device, stage, state, value),
                     "SetTextureStageState");
}

/* The words that start CALL_CREATE_TEXTURE. */
struct texture_header {
    DWORD type, format, width, height, depth, levels;
};

/* One level of one face, as the list holds it. */
struct image {
    DWORD row_bytes, rows, slices;
};

static struct image image_of(const struct texture_header *texture, DWORD level)
{
    const struct format *format = find_format(texture->format);
    struct image image;
    image.row_bytes = (max(texture->width >> level, 1) + format->side - 1) / format->side * format->bytes;
    image.rows = (max(texture->height >> level, 1) + format->side - 1) / format->side;
    image.slices = max(texture->depth >> level, 1);
    return image;
}

static const BYTE *copy_image(const BYTE *from, struct image image, BYTE *to, int row_pitch, int slice_pitch)
{
    DWORD slice, row;
    for (slice = 0; slice < image.slices; slice++)
        for (row = 0; row < image.rows; row++, from += image.row_bytes)
            memcpy(to + slice * slice_pitch + row * row_pitch, from, image.row_bytes);
    return from;
}

/* Copies one image in and returns the texels after it, or NULL if the texture cannot be locked. */
static const BYTE *fill(void *texture, DWORD type, DWORD face, DWORD level, struct image image, const BYTE *texels)
{
    D3DLOCKED_RECT rect;
    D3DLOCKED_BOX box;
    if (type == D3DRTYPE_TEXTURE) {
        IDirect3DTexture8 *flat = texture;
        if (FAILED(IDirect3DTexture8_LockRect(flat, level, &rect, NULL, 0))) return NULL;
        texels = copy_image(texels, image, rect.pBits, rect.Pitch, 0);
        IDirect3DTexture8_UnlockRect(flat, level);
    } else if (type == D3DRTYPE_CUBETEXTURE) {
        IDirect3DCubeTexture8 *cube = texture;
        if (FAILED(IDirect3DCubeTexture8_LockRect(cube, face, level, &rect, NULL, 0))) return NULL;
        texels = copy_image(texels, image, rect.pBits, rect.Pitch, 0);
        IDirect3DCubeTexture8_UnlockRect(cube, face, level);
    } else {
        IDirect3DVolumeTexture8 *volume = texture;
        if (FAILED(IDirect3DVolumeTexture8_LockBox(volume, level, &box, NULL, 0))) return NULL;
        texels = copy_image(texels, image, box.pBits, box.RowPitch, box.SlicePitch);
        IDirect3DVolumeTexture8_UnlockBox(volume, level);
    }
    return texels;
}

static BOOL check_texture(struct player *p, const struct texture_header *t, DWORD faces, DWORD texel_words)
{
    BOOL volume = t->type == D3DRTYPE_VOLUMETEXTURE;
    DWORD longest = volume ? MAX_VOLUME_SIDE : MAX_SIDE, bytes = 0, level;
    if (t->type != D3DRTYPE_TEXTURE && t->type != D3DRTYPE_CUBETEXTURE && !volume)
        return damaged(p, "an unknown kind of texture");
    if (!find_format(t->format)) return damaged(p, "an unknown format");
    if (t->width - 1 >= longest || t->height - 1 >= longest || t->depth - 1 >= (volume ? longest : 1)
        || (faces > 1 && t->width != t->height) || t->levels - 1 >= 13
        || max(max(t->width, t->height), t->depth) >> (t->levels - 1) == 0)
        return damaged(p, "a texture's size");
    /* Within those limits the sum stays below 2^30. */
    for (level = 0; level < t->levels; level++) {
        struct image image = image_of(t, level);
        bytes += faces * image.slices * image.rows * image.row_bytes;
    }
    if ((bytes + 3) / 4 != texel_words) return damaged(p, "a texture's length");
    return card_has(p, t->format, 0, t->type, volume ? "volume textures" : faces > 1 ? "cube maps" : "textures");
}

static BOOL call_create_texture(struct player *p, const DWORD *word)
{
    const struct texture_header *t = (const struct texture_header *)word;
    const BYTE *texels = (const BYTE *)(t + 1);
    void *texture = &p->textures[p->texture_count + 1];
    DWORD faces = t->type == D3DRTYPE_CUBETEXTURE ? 6 : 1, face, level;
    HRESULT result;
    if (!check_texture(p, t, faces, length_of(word) - sizeof *t / 4)) return FALSE;

    if (t->type == D3DRTYPE_TEXTURE)
        result = IDirect3DDevice8_CreateTexture(p->device, t->width, t->height, t->levels, 0, t->format,
                                                D3DPOOL_MANAGED, texture);
    else if (t->type == D3DRTYPE_CUBETEXTURE)
        result = IDirect3DDevice8_CreateCubeTexture(p->device, t->width, t->levels, 0, t->format, D3DPOOL_MANAGED,
                                                    texture);
    else
        result = IDirect3DDevice8_CreateVolumeTexture(p->device, t->width, t->height, t->depth, t->levels, 0,
                                                      t->format, D3DPOOL_MANAGED, texture);
    if (FAILED(result))
        return fail(p, UNSUPPORTED, "this card cannot make a %lux%lux%lu %s texture of %lu levels", t->width,
                    t->height, t->depth, find_format(t->format)->name, t->levels);
    p->texture_count++;

    for (face = 0; face < faces; face++)
        for (level = 0; level < t->levels; level++) {
            texels = fill(p->textures[p->texture_count], t->type, face, level, image_of(t, level), texels);
            if (!texels) return fail(p, UNSUPPORTED, "the driver refused to lock a texture");
        }
    return TRUE;
}

static BOOL call_set_texture(struct player *p, const DWORD *word)
{
    DWORD stage = word[0], texture = word[1];
    if (stage >= STAGES || texture > p->texture_count) return damaged(p, "a texture that was never made");
    if (texture && stage >= host.caps.MaxSimultaneousTextures)
        return fail(p, UNSUPPORTED, "this card has only %lu textures at once", host.caps.MaxSimultaneousTextures);
    return succeeded(p, IDirect3DDevice8_SetTexture(p->device, stage, p->textures[texture]), "SetTexture");
}

/* Whether a runtime that walks the tokens stops at the last one, and not beyond it. */
static BOOL ends_in_place(const DWORD *token, DWORD tokens)
{
    DWORD at = 1;
    while (at < tokens && token[at] != D3DPS_END()) {
        DWORD opcode = token[at] & 0x8000ffff;
        at += opcode == D3DSIO_DEF ? 6 : opcode == D3DSIO_COMMENT ? 1 + (token[at] >> 16) : 1;
    }
    return at == tokens - 1;
}

static BOOL call_create_shader(struct player *p, const DWORD *token)
{
    DWORD has = host.caps.PixelShaderVersion;
    if (token[0] - D3DPS_VERSION(1, 0) > 4 || !ends_in_place(token, length_of(token)))
        return damaged(p, "a shader's tokens");
    if (LOWORD(token[0]) > LOWORD(has))
        return fail(p, UNSUPPORTED, "this card has no ps.1.%u (its pixel shader version is %u.%u)", LOBYTE(token[0]),
                    HIBYTE(LOWORD(has)), LOBYTE(has));
    if (!succeeded(p, IDirect3DDevice8_CreatePixelShader(p->device, token, &p->shaders[p->shader_count + 1]),
                   "CreatePixelShader"))
        return FALSE;
    p->shader_count++;
    return TRUE;
}

static BOOL call_set_shader(struct player *p, const DWORD *word)
{
    if (word[0] > p->shader_count) return damaged(p, "a shader that was never made");
    p->shader = word[0];
    return succeeded(p, IDirect3DDevice8_SetPixelShader(p->device, p->shaders[p->shader]), "SetPixelShader");
}

static BOOL call_constant(struct player *p, const DWORD *word)
{
    if (word[0] >= 8) return damaged(p, "an unknown constant");
    return succeeded(p, IDirect3DDevice8_SetPixelShaderConstant(p->device, word[0], &word[1], 1),
                     "SetPixelShaderConstant");
}

static BOOL call_projection(struct player *p, const DWORD *word)
{
    return succeeded(p, IDirect3DDevice8_SetTransform(p->device, D3DTS_PROJECTION, (const D3DMATRIX *)word),
                     "SetTransform");
}

static BOOL call_draw(struct player *p, const DWORD *word)
{
    /* By D3DPRIMITIVETYPE: the vertices of the first primitive, and of each one after it. */
    static const DWORD first[] = {0, 1, 2, 2, 3, 3, 3}, each[] = {0, 1, 2, 1, 3, 1, 1};
    DWORD type = word[0], primitives = word[1], sets = word[2], vertex_words = 6 + 4 * sets, passes, set;
    DWORD fvf = D3DFVF_XYZRHW | D3DFVF_DIFFUSE | D3DFVF_SPECULAR | sets << D3DFVF_TEXCOUNT_SHIFT;
    if (type - 1 >= D3DPT_TRIANGLEFAN || primitives - 1 >= MAX_VERTICES || sets > STAGES
        || (first[type] + each[type] * (primitives - 1)) * vertex_words != length_of(word) - 3)
        return damaged(p, "a draw's length");
    for (set = 0; set < sets; set++) fvf |= D3DFVF_TEXCOORDSIZE4(set);
    if (!succeeded(p, IDirect3DDevice8_SetVertexShader(p->device, fvf), "SetVertexShader")) return FALSE;
    /* A driver draws rubbish, and says nothing, for stages that it cannot combine. */
    if (!p->shader && FAILED(IDirect3DDevice8_ValidateDevice(p->device, &passes)))
        return fail(p, UNSUPPORTED, "this card cannot combine these stage states (ValidateDevice)");
    return succeeded(p, IDirect3DDevice8_DrawPrimitiveUP(p->device, type, primitives, &word[3], 4 * vertex_words),
                     "DrawPrimitiveUP");
}

static const struct {
    BOOL (*run)(struct player *, const DWORD *word);
    DWORD least_words;
} calls[CALLS] = {
    [CALL_TARGET] = {call_target, 4},
    [CALL_CLEAR] = {call_clear, 4},
    [CALL_RENDER_STATE] = {call_render_state, 2},
    [CALL_STAGE_STATE] = {call_stage_state, 3},
    [CALL_CREATE_TEXTURE] = {call_create_texture, 6},
    [CALL_SET_TEXTURE] = {call_set_texture, 2},
    [CALL_CREATE_SHADER] = {call_create_shader, 2},
    [CALL_SET_SHADER] = {call_set_shader, 1},
    [CALL_CONSTANT] = {call_constant, 5},
    [CALL_PROJECTION] = {call_projection, 16},
    [CALL_DRAW] = {call_draw, 3},
};

/* Lists */

#define HEADER_WORDS 3

/* Checks that the calls fill the list from the target to the end, and counts them. Returns 0 if they do not. */
static DWORD check_list(struct player *p, const DWORD *word, DWORD words)
{
    DWORD at, count = 0;
    if (words < HEADER_WORDS || memcmp(word, MAGIC, 8))
        return fail(p, BAD_FILE, "this is no call list: make one with `dx8pipe export SCENE --out A.d3d8`");
    if (word[2] != LIST_VERSION)
        return fail(p, BAD_FILE, "the list is version %lu, and this player reads version %d: use a newer player",
                    word[2], LIST_VERSION);
    for (at = HEADER_WORDS; words - at >= 2; at += 2 + word[at + 1], count++) {
        DWORD call = word[at], length = word[at + 1];
        if (call >= CALLS) return damaged(p, "an unknown call");
        if (length > words - at - 2 || length < calls[call].least_words) return damaged(p, "a call's length");
        if ((call == CALL_TARGET) != (count == 0)) return damaged(p, "the target must come first, and once");
        if (call == CALL_END) return count;
    }
    return damaged(p, "it is cut short");
}

static BOOL play(struct player *p, const DWORD *word, DWORD words)
{
    DWORD at, count = check_list(p, word, words);
    if (!count) return FALSE;
    p->textures = calloc(count + 1, sizeof *p->textures);
    p->shaders = calloc(count + 1, sizeof *p->shaders);
    if (!p->textures || !p->shaders) return fail(p, BAD_FILE, "the list does not fit in memory");
    for (at = HEADER_WORDS; word[at] != CALL_END; at += 2 + word[at + 1])
        if (!calls[word[at]].run(p, &word[at + 2])) return FALSE;
    return succeeded(p, IDirect3DDevice8_EndScene(p->device), "EndScene");
}

static void release(struct player *p)
{
    DWORD i;
    for (i = 1; i <= p->texture_count; i++) IDirect3DBaseTexture8_Release(p->textures[i]);
    if (p->depth) IDirect3DSurface8_Release(p->depth);
    if (p->colour) IDirect3DSurface8_Release(p->colour);
    if (p->device) IDirect3DDevice8_Release(p->device);
    free(p->textures);
    free(p->shaders);
}

/* Files */

static DWORD *read_words(struct player *p, const char *path, DWORD *words)
{
    FILE *file = fopen(path, "rb");
    long bytes = file && !fseek(file, 0, SEEK_END) ? ftell(file) : -1;
    DWORD *word = bytes >= 0 && bytes <= MAX_LIST_BYTES ? malloc(bytes + 4) : NULL;
    *words = bytes / 4;
    if (!word || fseek(file, 0, SEEK_SET) || fread(word, 4, *words, file) != *words) {
        fail(p, BAD_FILE, "cannot read the file");
        free(word);
        word = NULL;
    }
    if (file) fclose(file);
    return word;
}

/* Closes a file that was written, and leaves none behind if any of it was lost. */
static BOOL finish_file(struct player *p, FILE *file, const char *path)
{
    BOOL lost = !file || ferror(file);
    if (file && fclose(file)) lost = TRUE;
    if (lost) remove(path);
    return !lost || fail(p, BAD_FILE, "cannot write %.200s", path);
}

/* A pixel of the target as A8R8G8B8. Narrow fields repeat their top bits. */
static DWORD widened(const BYTE *row, DWORD x, DWORD format)
{
    DWORD pixel;
    if (format == D3DFMT_A8R8G8B8) return ((const DWORD *)row)[x];
    if (format == D3DFMT_X8R8G8B8) return ((const DWORD *)row)[x] | 0xff000000;
    pixel = ((const WORD *)row)[x];
    pixel = (pixel & 0xf800) << 8 | (pixel & 0x07e0) << 5 | (pixel & 0x001f) << 3;
    return 0xff000000 | pixel | (pixel >> 5 & 0x070007) | (pixel >> 6 & 0x000300);
}

/* The image's ID field holds the standing, so that a frame that has lost its report still says what drew it. */
static BOOL write_tga(struct player *p, const D3DLOCKED_RECT *frame, const char *path)
{
    enum { TRUE_COLOUR = 2, TOP_ROW_FIRST = 0x20, ALPHA_BITS = 8 };
    BYTE header[18] = {[0] = (BYTE)strlen(host.standing), [2] = TRUE_COLOUR,
                       [12] = LOBYTE(p->width),           [13] = HIBYTE(p->width),
                       [14] = LOBYTE(p->height),          [15] = HIBYTE(p->height),
                       [16] = 32,                         [17] = TOP_ROW_FIRST | ALPHA_BITS};
    FILE *file = fopen(path, "wb");
    DWORD x, y, row[MAX_SIDE];
    if (file) {
        fwrite(header, 1, sizeof header, file);
        fputs(host.standing, file);
        for (y = 0; y < p->height; y++) {
            for (x = 0; x < p->width; x++) row[x] = widened((BYTE *)frame->pBits + y * frame->Pitch, x, p->format);
            fwrite(row, 4, p->width, file);
        }
    }
    return finish_file(p, file, path);
}

static void save_frame(struct player *p, const char *path)
{
    IDirect3DSurface8 *copy;
    D3DLOCKED_RECT frame;
    if (!succeeded(p, IDirect3DDevice8_CreateImageSurface(p->device, p->width, p->height, p->format, &copy),
                   "CreateImageSurface"))
        return;
    if (succeeded(p, IDirect3DDevice8_CopyRects(p->device, p->colour, NULL, 0, copy, NULL), "CopyRects")
        && succeeded(p, IDirect3DSurface8_LockRect(copy, &frame, NULL, D3DLOCK_READONLY), "LockRect")) {
        write_tga(p, &frame, path);
        IDirect3DSurface8_UnlockRect(copy);
    }
    IDirect3DSurface8_Release(copy);
}

static void save_report(struct player *p, const char *path)
{
    const D3DCAPS8 *caps = &host.caps;
    DWORD driver[2];
    FILE *file = fopen(path, "w");
    /* The headers name this field differently for 32 and 64 bits. It follows the description. */
    memcpy(driver, host.adapter.Description + sizeof host.adapter.Description, sizeof driver);
    if (file) {
        fprintf(file, "%s\nreport: 1\nruntime: %s\n", host.standing, host.runtime);
        fprintf(file, "adapter: %s\n", host.adapter.Description);
        fprintf(file, "pci: %04lx:%04lx revision %02lx\n", host.adapter.VendorId, host.adapter.DeviceId,
                host.adapter.Revision);
        fprintf(file, "driver: %s %u.%u.%u.%u\n", host.adapter.Driver, HIWORD(driver[1]), LOWORD(driver[1]),
                HIWORD(driver[0]), LOWORD(driver[0]));
        fprintf(file, "PixelShaderVersion: %u.%u\n", HIBYTE(LOWORD(caps->PixelShaderVersion)),
                LOBYTE(caps->PixelShaderVersion));
        fprintf(file, "MaxPixelShaderValue: %g\n", caps->MaxPixelShaderValue);
#define NUMBER(name) fprintf(file, #name ": %lu\n", caps->name)
#define FLAGS(name) fprintf(file, #name ": 0x%08lx\n", caps->name)
        NUMBER(MaxSimultaneousTextures), NUMBER(MaxTextureBlendStages), NUMBER(MaxTextureWidth);
        NUMBER(MaxTextureHeight), NUMBER(MaxVolumeExtent), NUMBER(MaxTextureRepeat), NUMBER(MaxAnisotropy);
        FLAGS(DevCaps), FLAGS(PrimitiveMiscCaps), FLAGS(RasterCaps), FLAGS(SrcBlendCaps), FLAGS(DestBlendCaps);
        FLAGS(StencilCaps), FLAGS(TextureCaps), FLAGS(TextureFilterCaps), FLAGS(TextureAddressCaps);
        FLAGS(TextureOpCaps);
        fprintf(file, "result: %s%s\n", p->status == DRAWN ? "drawn" : "failed: ", p->why);
    }
    finish_file(p, file, path);
}

/* Writes `list`, with its extension replaced, to `path`. */
static const char *beside(char *path, const char *list, const char *extension)
{
    size_t stem = strlen(list);
    if (stem >= 5 && !lstrcmpiA(list + stem - 5, ".d3d8")) stem -= 5;
    memcpy(path, list, stem);
    strcpy(path + stem, extension);
    return path;
}

static enum status play_file(const char *list)
{
    struct player p = {0};
    char path[MAX_PATH + 4];
    DWORD words, *word = NULL;
    if (strlen(list) >= MAX_PATH) {
        fail(&p, BAD_FILE, "the path is too long");
    } else if ((word = read_words(&p, list, &words))) {
        /* An old frame must not sit beside a new report. */
        remove(beside(path, list, ".tga"));
        if (play(&p, word, words)) save_frame(&p, path);
        save_report(&p, beside(path, list, ".txt"));
    }
    release(&p);
    free(word);
    fprintf(p.status == DRAWN ? stdout : stderr, "%s: %s\n", list, p.status == DRAWN ? "drawn" : p.why);
    return p.status;
}

/* The machine */

/* Wine and the wrappers that stand in for d3d8.dll report an adapter that they have made up. */
static void judge_standing(HMODULE runtime)
{
    const char *(*wine_version)(void) = (void *)GetProcAddress(GetModuleHandleA("ntdll.dll"), "wine_get_version");
    char system[MAX_PATH];
    UINT length = GetSystemDirectoryA(system, sizeof system);
    GetModuleFileNameA(runtime, host.runtime, sizeof host.runtime - 1);
    if (wine_version)
        sprintf(host.standing, "standing: NOT SILICON: drawn by Wine %.40s, whose adapter is made up", wine_version());
    else if (_strnicmp(host.runtime, system, length))
        strcpy(host.standing, "standing: NOT SILICON: drawn through a d3d8.dll that is not the system's");
    else
        strcpy(host.standing, "standing: hardware");
}

/* Returns what is missing, or NULL. */
static const char *open_host(void)
{
    /* Loaded by hand, since the 64-bit toolchain has no import library for it. */
    HMODULE runtime = LoadLibraryA("d3d8.dll");
    IDirect3D8 *(WINAPI *create)(UINT) = runtime ? (void *)GetProcAddress(runtime, "Direct3DCreate8") : NULL;
    if (!create || !(host.d3d = create(D3D_SDK_VERSION)))
        return "Direct3D 8 is missing: install DirectX 8.1, and on 64-bit Windows use the 32-bit player";
    if (FAILED(IDirect3D8_GetAdapterDisplayMode(host.d3d, D3DADAPTER_DEFAULT, &host.desktop))
        || FAILED(IDirect3D8_GetAdapterIdentifier(host.d3d, D3DADAPTER_DEFAULT, D3DENUM_NO_WHQL_LEVEL, &host.adapter))
        || FAILED(IDirect3D8_GetDeviceCaps(host.d3d, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, &host.caps)))
        return "no card draws Direct3D 8: install its driver, and set the desktop to 32-bit colour";
    judge_standing(runtime);
    host.window = CreateWindowA("static", "dx8pipe player", WS_POPUP, 0, 0, 16, 16, NULL, NULL, NULL, NULL);
    return host.window ? NULL : "cannot make a window";
}

int main(int argc, char **argv)
{
    enum status worst = DRAWN;
    const char *missing;
    int i;
    if (argc < 2 || argv[1][0] == '-' || !strcmp(argv[1], "/?")) {
        fputs("usage: player A.d3d8...\n"
              "Draws each list from `dx8pipe export`, and writes A.tga and A.txt beside it.\n", stderr);
        return BAD_FILE;
    }
    if ((missing = open_host())) {
        fprintf(stderr, "player: %s\n", missing);
        return UNSUPPORTED;
    }
    printf("adapter: %s\n%s\n", host.adapter.Description, host.standing);
    for (i = 1; i < argc; i++) {
        enum status status = play_file(argv[i]);
        worst = max(worst, status);
    }
    IDirect3D8_Release(host.d3d);
    return worst;
}

/* Has mingw-w64's start-up code expand *.d3d8, which the command prompt does not. */
int _dowildcard = -1;
