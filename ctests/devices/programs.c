/* Whole programs: what the language of one device has and another's has not, and each way to pass a
 * limit that `shaders.c` does not try. */
#include "uses.h"

/* Each text may have `N`, a count. A stage that is null is a plain one. */
static const struct {
    int version;
    const char *vertex, *fragment, *other;
    GLenum other_type;
} PROGRAMS[] = {
#define V100(globals, body) "attribute vec4 p;" globals "void main() { gl_Position = p;" body "}"
#define F100(globals, body) "precision mediump float;" globals "void main() { vec4 c = gl_FragCoord;" body "gl_FragColor = c; }"
#define V300(globals, body) "in vec4 p;" globals "void main() { gl_Position = p;" body "}"
#define F300(globals, body) "precision highp float; out vec4 c;" globals "void main() { c = gl_FragCoord;" body "}"
#define EACH(statement) "for (int i = 0; i < N; i++) " statement
#define BOTH(version, vertex, fragment) {version, vertex, fragment, NULL, 0}
#define COMPUTE(globals, body) \
    {310, NULL, NULL, "layout(local_size_x = 1) in; buffer O { highp vec4 c; };" globals "void main() {" body "}", GL_COMPUTE_SHADER}
    BOTH(100, V100("varying float v[N], w[N];", EACH("v[i] = sin(p.x * float(i + 1)), w[i] = cos(v[i]);")),
         F100("varying float v[N], w[N];", EACH("c += v[i] * w[i];"))),
    BOTH(100, V100("varying vec2 v[N];", EACH("v[i] = sin(p.xy * float(i + 1));")), F100("varying vec2 v[N];", EACH("c.xy += v[i];"))),
    BOTH(100, V100("varying mat2 v[N];", EACH("v[i] = mat2(sin(p * float(i + 1)));")), F100("varying mat2 v[N];", EACH("c.xy *= v[i];"))),
    BOTH(100, V100("varying vec4 v[N];", EACH("v[i] = p;")), F100("varying vec4 v[N];", "")),
    BOTH(100, V100("uniform mat4 u[N];", "gl_Position *= u[int(p.x)];"), NULL),
    BOTH(100, V100("uniform float u[N];", "gl_Position *= u[int(p.x)];"), NULL),
    BOTH(100, V100("struct S { vec4 a, b; }; uniform S u[N];", "gl_Position += u[int(p.x)].a * u[int(p.y)].b;"), NULL),
    BOTH(100, NULL, F100("uniform vec4 u[N];", "c += u[N - 1];")),
    BOTH(100, NULL, F100("uniform sampler2D s[N];", "c += texture2D(s[N - 1], c.xy);")),
    BOTH(100, V100("attribute mat4 a, b;", "gl_Position *= a * b;"), NULL),
    BOTH(100, V100("uniform sampler2D s;", "gl_Position += texture2DLod(s, p.xy, 0.0);"), NULL),
    BOTH(100, V100("uniform sampler2D s;", ""), NULL),
    BOTH(100, NULL, F100("uniform highp vec4 u;", "c += u;")),
    BOTH(100, NULL, "\n#ifndef GL_FRAGMENT_PRECISION_HIGH\n#error\n#endif\n" F100("", "")),
    BOTH(100, NULL, F100("float a[gl_MaxVaryingVectors - N];", "")),
    BOTH(100, NULL, F100("float a[gl_MaxDrawBuffers - N];", "")),
    BOTH(100, NULL, "\n#extension GL_NV_draw_buffers : require\nvoid main() { gl_FragData[N] = vec4(1); }"),
    BOTH(100, NULL, "void main() { gl_FragData[N] = vec4(1); }"),
    BOTH(100, NULL, "\n#extension all : warn\n" F100("", "c += dFdx(c);")),
    BOTH(100, NULL, "\n#extension GL_OES_standard_derivatives : warn\n" F100("", "c += fwidth(c);")),
    BOTH(100, NULL, "\n#extension GL_ARM_shader_framebuffer_fetch : enable\n" F100("", "c += gl_LastFragColorARM;")),
    BOTH(100, NULL, "\n#extension GL_EXT_blend_func_extended : enable\n" F100("", "gl_SecondaryFragColorEXT = c;")),
    BOTH(100, "\n#extension GL_EXT_draw_instanced : enable\n" V100("", "gl_Position.x += float(gl_InstanceIDEXT);"), NULL),
    BOTH(100, NULL, F100("uniform int n;", "for (int i = 0; i < n; i++) c *= c;")),
    BOTH(300, "layout(location = N) " V300("", ""), NULL),
    BOTH(300, V300("out S { vec4 v; } s;", "s.v = p;"), F300("in S { vec4 v; } s;", "c += s.v;")),
    BOTH(300, V300("struct S { vec4 a, b; }; out S v; out vec4 w[N];", "v = S(p, -p);" EACH("w[i] = p * float(i);")),
         F300("struct S { vec4 a, b; }; in S v; in vec4 w[N];", "c += v.a * v.b;" EACH("c += w[i];"))),
    BOTH(300, V300("flat out ivec4 v[N];", EACH("v[i] = ivec4(p) * i;")), F300("flat in ivec4 v[N];", EACH("c += vec4(v[i]);"))),
    BOTH(300, NULL, F300("uniform B { vec4 v[N]; };", "c += v[int(c.x)];")),
    BOTH(300, NULL, F300("uniform B { vec4 v; } b[N];", "c += b[0].v;")),
    BOTH(300, NULL, F300("uniform sampler2D s;", "c += textureOffset(s, c.xy, ivec2(N, -N));")),
    BOTH(300, NULL, "out lowp vec4 c[N]; void main() { c[0] = vec4(1); }"),
    BOTH(300, "\n#extension GL_NV_shader_noperspective_interpolation : enable\n" V300("noperspective out vec4 v;", "v = p;"), NULL),
    BOTH(300, "\n#extension GL_OVR_multiview : enable\nlayout(num_views = 2) in;" V300("", ""), NULL),
    BOTH(300, NULL, "\n#extension GL_KHR_blend_equation_advanced : enable\nlayout(blend_support_all_equations) out;" F300("", "")),
    BOTH(310, NULL, F300("layout(location = N) uniform vec4 u;", "c += u;")),
    BOTH(310, NULL, F300("layout(binding = N) uniform sampler2D s;", "c += texture(s, c.xy);")),
    BOTH(310, NULL, F300("layout(binding = N) uniform B { vec4 v; };", "c += v;")),
    BOTH(310, NULL, F300("uniform sampler2D s;", "c += textureGatherOffset(s, c.xy, ivec2(N, -N));")),
    BOTH(310, V300("layout(location = N) out vec4 v;", "v = p;"), F300("layout(location = N) in vec4 v;", "c += v;")),
    BOTH(310, V300("layout(binding = 0) uniform atomic_uint a;", "gl_Position.x += float(atomicCounter(a));"), NULL),
    BOTH(310, NULL, F300("layout(binding = 0) uniform atomic_uint a[N];", "c += float(atomicCounter(a[N - 1]));")),
    BOTH(310, NULL, F300("layout(binding = N) uniform atomic_uint a;", "c += float(atomicCounter(a));")),
    BOTH(310, NULL, F300("layout(rg16f) writeonly uniform highp image2D i;", "imageStore(i, ivec2(0), c);")),
    BOTH(310, NULL, F300("buffer B { vec4 v; } b[N];", "c += b[0].v;")),
    COMPUTE("shared highp float s[N * 8];", "s[int(c.x)] = c.y; c.z = s[int(c.w)];"),
    COMPUTE("struct S { highp vec4 a, b; }; shared S s[N];", "s[int(c.x)].a = c; c = s[int(c.w)].b + s[int(c.y)].a;"),
    COMPUTE("uniform highp vec4 u[N];", "c = u[int(c.x)];"),
    COMPUTE("layout(binding = N) buffer B { highp vec4 v; };", "c = v;"),
    COMPUTE("layout(binding = N, r32f) uniform highp image2D i;", "c = imageLoad(i, ivec2(0));"),
    {310, NULL, NULL, "\n#extension GL_EXT_geometry_shader : require\nlayout(points) in; layout(points, max_vertices = N) out;"
                      "void main() { gl_Position = gl_in[0].gl_Position; EmitVertex(); }", GL_GEOMETRY_SHADER},
    {320, NULL, NULL, "layout(points, invocations = N) in; layout(points, max_vertices = 1) out;"
                      "void main() { gl_Position = gl_in[0].gl_Position; EmitVertex(); }", GL_GEOMETRY_SHADER},
};

static bool attach(GLuint name, GLenum type, int version, int count, const char *text) {
    char start[64];
    snprintf(start, sizeof start, "#version %d%s\n#define N %d\n", version, version > 100 ? " es" : "", count);
    GLuint shader = glCreateShader(type);
    GLint is_compiled = 0;
    glShaderSource(shader, 2, (const char *[]){start, text}, NULL);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &is_compiled);
    glAttachShader(name, shader);
    glDeleteShader(shader);
    return is_compiled;
}

static bool builds(size_t index, int count) {
    __typeof__(*PROGRAMS) p = PROGRAMS[index];
    GLuint name = glCreateProgram();
    GLint is_built = !p.other || attach(name, p.other_type, p.version, count, p.other);
    if (p.other_type != GL_COMPUTE_SHADER) {
        const char *vertex = p.version > 100 ? V300("", "") : V100("", ""), *fragment = p.version > 100 ? F300("", "") : F100("", "");
        is_built = is_built && attach(name, GL_VERTEX_SHADER, p.version, count, p.vertex ? p.vertex : vertex) &&
                   attach(name, GL_FRAGMENT_SHADER, p.version, count, p.fragment ? p.fragment : fragment);
    }
    if (is_built) glLinkProgram(name), glGetProgramiv(name, GL_LINK_STATUS, &is_built);
    glDeleteProgram(name);
    return is_built;
}

void try_programs(void) {
    const int counts[] = {1, 3, 4, 8, 9, 14, 16, 17, 30, 33, 70, 300, 1100, 4090};
    fresh_context();
    for (size_t i = 0; i < COUNT(PROGRAMS); i++) {
        const char *texts[] = {PROGRAMS[i].vertex, PROGRAMS[i].fragment, PROGRAMS[i].other}, *shown = NULL;
        bool has_count = false, has_loop = false;
        for (size_t k = 0; k < COUNT(texts); k++) {
            if (!texts[k]) continue;
            shown = shown ? shown : texts[k];
            has_count |= strstr(texts[k], "N]") || strstr(texts[k], "N)") || strstr(texts[k], "N,") || strstr(texts[k], "N *");
            has_loop |= strstr(texts[k], "i < N") != NULL;
        }
        char line[200];
        snprintf(line, sizeof line, "%s", shown);
        for (char *end; (end = strchr(line, '\n'));) *end = ' ';
        /* Mesa may crash on more varyings than it has room for. */
        for (size_t k = 0; k < (has_count ? COUNT(counts) : 1) && (!has_loop || counts[k] < 20); k++)
            print_use("programs", builds(i, counts[k]) ? "ok" : "fails", "%d, N = %d: %s", PROGRAMS[i].version, counts[k], line);
    }
}
