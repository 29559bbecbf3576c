/* Shaders of each version, with extensions, and near the limits that devices have. */
#include "uses.h"
#include <stdarg.h>

struct text {
    char bytes[16384];
};

__attribute__((format(printf, 2, 3))) static void add(struct text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t length = strlen(text->bytes);
    vsnprintf(text->bytes + length, sizeof text->bytes - length, format, arguments);
    va_end(arguments);
}

/* One stage, in the making. */
struct stage {
    struct text directives, globals, body;
};

static struct stage vertex, fragment;
static int version;

static const char *const EXTENSIONS[] = {
#include "extensions.inc"
};

/* An extension, the version that it is for, a declaration and a statement that need it. */
static const struct {
    const char *name;
    int version;
    const char *global, *statement;
} FEATURES[] = {
    {"OES_standard_derivatives", 100, "", "sum.x += dFdx(gl_FragCoord.x);"},
    {"EXT_frag_depth", 100, "", "gl_FragDepthEXT = 0.5;"},
    {"EXT_draw_buffers", 100, "", "sum.x += float(gl_MaxDrawBuffers);"},
    {"EXT_shader_texture_lod", 100, "uniform sampler2D s;", "sum += texture2DLodEXT(s, sum.xy, 0.0);"},
    {"OES_texture_3D", 100, "uniform lowp sampler3D s;", "sum += texture3D(s, sum.xyz);"},
    {"OES_EGL_image_external", 100, "uniform samplerExternalOES s;", "sum += texture2D(s, sum.xy);"},
    {"EXT_shader_framebuffer_fetch", 100, "", "sum += gl_LastFragData[0];"},
    {"OES_sample_variables", 300, "", "sum.x += float(gl_SampleID);"},
    {"EXT_clip_cull_distance", 300, "", "sum.x += float(gl_MaxClipDistances);"},
    {"EXT_texture_buffer", 310, "uniform highp samplerBuffer s;", "sum += texelFetch(s, 0);"},
    {"EXT_gpu_shader5", 310, "", "sum = fma(sum, sum, sum);"},
    {"OES_texture_cube_map_array", 310, "uniform lowp samplerCubeArray s;", "sum += texture(s, sum);"},
};

static void use_extension(struct text *about) {
    const char *behaviour = ANY_TEXT("require", "enable");
    size_t index = below(COUNT(FEATURES));
    version = FEATURES[index].version;
    add(&fragment.directives, "#extension GL_%s : %s\n", FEATURES[index].name, behaviour);
    add(&fragment.globals, "%s\n", FEATURES[index].global);
    add(&fragment.body, "%s\n", FEATURES[index].statement);
    add(about, "%s %s and use it", behaviour, FEATURES[index].name);
}

static void name_extension(struct text *about) {
    const char *name = EXTENSIONS[below(COUNT(EXTENSIONS))];
    bool tests = below(2);
    add(&fragment.directives, tests ? "#ifndef %s\n#error absent\n#endif\n" : "#extension %s : require\n", name);
    add(about, "%s %s", tests ? "test for" : "require", name);
}

static void use_many(struct text *about) {
    const char *in = version > 100 ? "in" : "attribute", *sample = version > 100 ? "texture" : "texture2D";
    bool is_vertex = below(2);
    struct stage *stage = is_vertex ? &vertex : &fragment;
    int kind = below(version > 300 ? 8 : version > 100 ? 6 : 5), count = ANY(1, 2, 4, 5, 8, 9, 12, 13, 16, 17, 24, 25, 31);
    const char *type = ANY_TEXT("vec4", "vec4", "vec3", "vec2");
    if (kind == 3) count = ANY(128, 250, 300, 1000, 1100, 2100, 4000);
    for (int i = 0; i < (kind == 3 || kind == 4 ? 1 : count); i++) {
        switch (kind) {
        case 0: add(&vertex.globals, "%s vec4 a%d;\n", in, i), add(&vertex.body, "sum += a%d;\n", i); break;
        case 1:
            add(&vertex.globals, "%s %s v%d;\n", version > 100 ? "out" : "varying", type, i);
            add(&vertex.body, "v%d = %s(sin(sum * %d.0));\n", i, type, i + 1);
            add(&fragment.globals, "%s %s v%d;\n", version > 100 ? "in" : "varying", type, i);
            add(&fragment.body, "sum.x += length(v%d);\n", i);
            break;
        case 2: add(&stage->globals, "uniform sampler2D s%d;\n", i), add(&stage->body, "sum += %s(s%d, vec2(0));\n", sample, i); break;
        case 3: add(&stage->globals, "uniform vec4 u[%d];\n", count), add(&stage->body, "sum += u[%d] + u[int(sum.x)];\n", count - 1); break;
        case 4:
            if (version > 100) add(&fragment.globals, "layout(location = %d) out vec4 more;\n", count % 8 + 1);
            else add(&fragment.directives, "#extension GL_EXT_draw_buffers : enable\n");
            add(&fragment.body, version > 100 ? "more = vec4(%d);\n" : "gl_FragData[%d] = sum;\n", count % 8);
            break;
        case 5: add(&stage->globals, "uniform B%d { vec4 b%d; };\n", i, i), add(&stage->body, "sum += b%d;\n", i); break;
        case 6: add(&stage->globals, "readonly buffer S%d { vec4 b%d; };\n", i, i), add(&stage->body, "sum += b%d;\n", i); break;
        case 7:
            add(&stage->globals, "layout(rgba8) readonly uniform lowp image2D i%d;\n", i);
            add(&stage->body, "sum += imageLoad(i%d, ivec2(0));\n", i);
        }
    }
    const char *nouns[] = {"attributes", "varyings", "samplers", "uniforms", "for an output", "uniform blocks", "storage blocks", "images"};
    add(about, "%d %s, %s, %s", count, nouns[kind], type, is_vertex ? "vertex" : "fragment");
}

static bool attach(GLuint name, GLenum type, const struct stage *stage, const char *globals, const char *start, const char *end) {
    static struct text text;
    *text.bytes = 0;
    add(&text, "#version %d%s\n%sprecision highp float;\n%s\n%s", version, version > 100 ? " es" : "", stage->directives.bytes, globals, stage->globals.bytes);
    add(&text, "void main() {\nvec4 sum = %s;\n%s%s\n}\n", start, stage->body.bytes, end);
    GLuint shader = glCreateShader(type);
    GLint is_compiled = 0;
    glShaderSource(shader, 1, (const char *[]){text.bytes}, NULL);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &is_compiled);
    glAttachShader(name, shader);
    glDeleteShader(shader);
    return is_compiled;
}

static bool attach_compute(GLuint name, struct text *about) {
    int x = ANY(1, 16, 64, 256, 512, 1024), y = ANY(1, 1, 2, 4), shared = ANY(1, 1024, 1500, 2048);
    version = 310;
    add(&vertex.globals, "layout(local_size_x = %d, local_size_y = %d) in;\nshared vec4 cache[%d];\n", x, y, shared);
    add(about, "compute %dx%d with %d shared", x, y, shared);
    return attach(name, GL_COMPUTE_SHADER, &vertex, "buffer B { vec4 b; int i; };", "cache[i]", "cache[i + 1] = b; b = sum;");
}

void try_shader(uint64_t seed) {
    state = seed;
    static struct text about;
    *about.bytes = 0;
    vertex = fragment = (struct stage){0};
    version = ANY(100, 100, 100, 300, 310, 320);
    GLuint name = glCreateProgram();
    int kind = below(10);
    GLint is_built;
    if (kind == 0) {
        is_built = attach_compute(name, &about);
    } else {
        (kind < 3 ? use_extension : kind < 6 ? name_extension : use_many)(&about);
        bool is_old = version == 100;
        is_built = attach(name, GL_VERTEX_SHADER, &vertex, is_old ? "attribute vec4 p;" : "in vec4 p;", "p", "gl_Position = sum;") &&
                   attach(name, GL_FRAGMENT_SHADER, &fragment, is_old ? "" : "layout(location = 0) out vec4 colour;", "gl_FragCoord",
                          is_old ? "gl_FragData[0] = sum;" : "colour = sum;");
    }
    if (is_built) glLinkProgram(name), glGetProgramiv(name, GL_LINK_STATUS, &is_built);
    print_use("shaders", is_built ? "ok" : "fails", "%d: %s", version, about.bytes);
    glDeleteProgram(name);
}
