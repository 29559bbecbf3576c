/* Clears and draws. */
#include "cases.h"

static void two_targets(void) {
    target(filled_texture());
    attach_texture(COLOR1, filled_texture(), 0);
    glDrawBuffers(2, (GLenum[]){COLOR0, COLOR1});
}

PAIR(enum_as_a_clear_mask, ES2, "host", ALL, "error[buffer-mask]", "glClear") {
    glClear(faulty ? GL_COLOR : GL_COLOR_BUFFER_BIT);
}

PAIR(attachment_as_a_draw_buffer_number, ES3, "host", ES3_HOSTS, "error[clear-buffer]", "glClearBufferfv") {
    target(filled_texture());
    glClearBufferfv(GL_COLOR, faulty ? COLOR0 : 0, (float[4]){0});
}

PAIR(plain_clear_of_integers, ES3, "host", ES3_HOSTS, "undefined[clear-type-mismatch]", "glClear") {
    target(stored_texture(GL_RGBA8UI, 1));
    if (faulty) clear();
    else glClearBufferuiv(GL_COLOR, 0, (GLuint[4]){0});
}

PAIR(signed_clear_of_unsigned_on_webgl, ES3, "webgl2", ES3_HOSTS, "error[clear-type-mismatch]", "glClearBufferiv") {
    target(stored_texture(faulty ? GL_RGBA8UI : GL_RGBA8I, 1));
    RAISES(glClearBufferiv(GL_COLOR, 0, (GLint[4]){0}), faulty ? GL_INVALID_OPERATION : 0);
}

PAIR(float_output_into_integers, ES3, "host", ES3_HOSTS, "undefined[output-type-mismatch]", "glDrawArrays") {
    target(stored_texture(GL_RGBA8UI, 1));
    program_300(faulty ? "out vec4 c; void main() { c = vec4(1); }" : "out uvec4 c; void main() { c = uvec4(1); }");
    draw();
}

PAIR(built_in_output_into_integers, ES3, "host", ES3_HOSTS, "undefined[output-type-mismatch]", "glDrawArrays") {
    target(stored_texture(GL_RGBA8I, 1));
    solid_program();
    glColorMask(faulty, faulty, faulty, faulty);
    draw();
}

PAIR(draw_buffer_with_no_output, ES3, "host", ES3_HOSTS, "portability[missing-output]", "glDrawArrays") {
    two_targets();
    program_300(faulty ? "out vec4 c; void main() { c = vec4(1); }" : "out vec4 c[2]; void main() { c[0] = c[1] = vec4(1); }");
    draw();
}

PAIR(output_through_a_macro, ES2, "webgl1", ES3_HOSTS, "error[missing-output]", "glDrawArrays") {
    target(filled_texture());
    program(VERTEX_100, faulty ? "#if __VERSION__ > 100\n#define OUT gl_FragColor\n#else\n#define OUT lowp vec4 c\n#endif\n"
                                 "void main() { OUT = vec4(0, 1, 0, 1); }"
                               : "#define OUT gl_FragColor\nvoid main() { OUT = vec4(0, 1, 0, 1); }");
    RAISES(draw(), faulty ? GL_INVALID_OPERATION : 0);
    EXPECT(pixel(), faulty ? WHITE : GREEN);
}

PAIR(blending_full_floats, ES3, "es3+GL_EXT_color_buffer_float", ES3_HOSTS, "error[float-blend]", "glDrawArrays") {
    target(stored_texture(faulty ? GL_RGBA32F : GL_RGBA16F, 1));
    clear();
    solid_program();
    glEnable(GL_BLEND);
    draw();
}

PAIR(advanced_blend_into_two_buffers, ES32, "es32", LLVMPIPE, "error[blend-draw-buffers]", "glDrawArrays") {
    two_targets();
    if (!faulty) glDrawBuffers(1, (GLenum[]){COLOR0});
    program("#version 320 es\nin vec4 p; void main() { gl_Position = p; }",
            "#version 320 es\nlayout(blend_support_multiply) out; out lowp vec4 c; void main() { c = vec4(1); }");
    glEnable(GL_BLEND);
    glBlendEquation(GL_MULTIPLY);
    draw();
}

/* No test driver renders to the format, so the twin cannot clear. */
PAIR(partly_masked_shared_exponent, ES3, "es3+GL_QCOM_render_shared_exponent", ES3_HOSTS, "error[shared-exponent-mask]", "glClear") {
    target(stored_texture(faulty ? GL_RGB9_E5 : GL_RGB8, 1));
    glColorMask(1, 0, 1, 1);
    RAISES(clear(), faulty ? GL_INVALID_OPERATION : 0);
}

PAIR(stencil_faces_on_webgl, ES3, "webgl2", ES3_HOSTS, "error[stencil-faces-differ]", "glDrawArrays") {
    target(filled_texture());
    attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, renderbuffer(GL_DEPTH24_STENCIL8, SIZE, SIZE));
    solid_program();
    glEnable(GL_STENCIL_TEST);
    glStencilFuncSeparate(GL_BACK, GL_EQUAL, faulty, ~0u);
    draw();
}

PAIR(one_view_program_on_two_views, ES3, "host", ANGLE, "error[multiview-draw]", "glDrawArrays") {
    framebuffer();
    PROC(GLFRAMEBUFFERTEXTUREMULTIVIEWOVR, glFramebufferTextureMultiviewOVR)(FB, COLOR0, array_texture(2), 0, 0, 2);
    program(faulty ? VERTEX_300 : "#version 300 es\n#extension GL_OVR_multiview : require\nlayout(num_views = 2) in; in vec4 p; void main() { gl_Position = p; }",
            faulty ? "#version 300 es\nout lowp vec4 c; void main() { c = vec4(1); }"
                   : "#version 300 es\n#extension GL_OVR_multiview : require\nout lowp vec4 c; void main() { c = vec4(1); }");
    draw();
}

CLEAN(indices_in_client_memory, ES2, "host", ALL) {
    target(blank_texture(SIZE, SIZE));
    solid_program();
    bind_triangle();
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, (GLushort[]){0, 1, 2});
    EXPECT(pixel(), GREEN);
}
