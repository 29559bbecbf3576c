/* The calls that both WebGL specifications treat otherwise than ES does. */
#include "uses.h"

static const GLushort INDICES[] = {0, 1, 2, 0};

USE(triangle, BOTH | FULL) { solid_program(), draws(GREEN); }

/* What every browser has. */
USE(sizes_of_4096, BOTH) {
    blank_texture(4096, 1), renderbuffer(GL_RGBA4, 1, 4096);
    GLint viewport[2];
    GLfloat points[2];
    glGetIntegerv(GL_MAX_VIEWPORT_DIMS, viewport), glGetFloatv(GL_ALIASED_POINT_SIZE_RANGE, points);
    EXPECT(viewport[1] >= 4096 && points[1] >= 100 && integer(GL_MAX_CUBE_MAP_TEXTURE_SIZE) >= 4096, true);
}
USE(extension_with_prefix, BOTH) { lists("GL_OES_vertex_array_object"); }
USE(extension_without_prefix, BOTH) { lists("OES_element_index_uint"); }
USE(version_names_webgl, BOTH) {
    EXPECT(strncmp((const char *)glGetString(GL_VERSION), webgl == 1 ? "OpenGL ES 2.0 (WebGL 1.0" : "OpenGL ES 3.0 (WebGL 2.0", 24), 0);
}
USE(language_names_webgl, BOTH) { EXPECT(strstr((const char *)glGetString(GL_SHADING_LANGUAGE_VERSION), " (WebGL GLSL ES ") != NULL, true); }
USE(vertex_array_by_core_name, BOTH) {
    GLuint array;
    glGenVertexArrays(1, &array), glBindVertexArray(array);
    solid_program(), draws(GREEN);
    EXPECT(glIsVertexArray(array) && integer(GL_VERTEX_ARRAY_BINDING) == (GLint)array, true);
    glDeleteVertexArrays(1, &array);
}
USE(vertex_array_by_oes_name, BOTH) {
    GLuint array;
    LINKED(glGenVertexArraysOES)(1, &array), LINKED(glBindVertexArrayOES)(array), LINKED(glDeleteVertexArraysOES)(1, &array);
}
#define INSTANCED(suffix)                                                                                     \
    USE(instances_##suffix, BOTH) {                                                                           \
        solid_program(), bind_triangle(), buffer(GL_ELEMENT_ARRAY_BUFFER, sizeof INDICES, INDICES);           \
        LINKED(glVertexAttribDivisor##suffix)(1, 1), LINKED(glDrawArraysInstanced##suffix)(GL_POINTS, 0, 1, 2); \
        LINKED(glDrawElementsInstanced##suffix)(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, 0, 2);                    \
        EXPECT(pixel(), GREEN);                                                                               \
    }
INSTANCED() INSTANCED(ANGLE) INSTANCED(EXT) INSTANCED(NV)
USE(divisor_is_queried, BOTH) { glGetVertexAttribiv(0, GL_VERTEX_ATTRIB_ARRAY_DIVISOR, (GLint[1]){0}); }
USE(every_array_has_a_divisor, BOTH) {
    solid_program(), bind_triangle(), glVertexAttribDivisor(0, 1), glDrawArraysInstanced(GL_POINTS, 0, 1, 2);
}
USE(every_array_has_a_divisor_in_plain_draw, BOTH) { solid_program(), glVertexAttribDivisor(0, 1), draw(); }
USE(only_an_unread_array_has_no_divisor, BOTH) {
    solid_program(), bind_triangle(), glVertexAttribPointer(3, 2, GL_FLOAT, 0, 0, 0), glEnableVertexAttribArray(3);
    glVertexAttribDivisor(0, 1), glDrawArraysInstanced(GL_POINTS, 0, 1, 2);
}
USE(instances_of_a_constant_attribute, BOTH) { solid_program(), glDrawArraysInstanced(GL_TRIANGLES, 0, 3, 2); }
USE(wide_indices, BOTH) {
    solid_program(), bind_triangle(), buffer(GL_ELEMENT_ARRAY_BUFFER, 12, (GLuint[]){0, 1, 2});
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_INT, 0);
    EXPECT(pixel(), GREEN);
}
USE(blend_minimum, BOTH) { glBlendEquationSeparate(GL_MIN, GL_MAX); }
USE(derivative_hint, BOTH) { glHint(GL_FRAGMENT_SHADER_DERIVATIVE_HINT, GL_NICEST); }
USE(draw_buffers_by_ext_name, BOTH) { LINKED(glDrawBuffersEXT)(1, (GLenum[]){GL_BACK}); }

/* Client memory and mapping. */
static void client_vertices(void) { solid_program(), glVertexAttribPointer(0, 2, GL_FLOAT, 0, 0, CORNERS), glEnableVertexAttribArray(0); }
static void is_green(void) { EXPECT(pixel(), GREEN); }
#define CLIENT(name, profiles) USE(name, profiles | FULL)
CLIENT(client_vertices, BOTH) { client_vertices(), glDrawArrays(GL_TRIANGLES, 0, 3), is_green(); }
CLIENT(client_indices, BOTH) { solid_program(), bind_triangle(), glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, INDICES), is_green(); }
CLIENT(client_range, W2) { client_vertices(), glDrawRangeElements(GL_TRIANGLES, 0, 2, 3, GL_UNSIGNED_SHORT, INDICES), is_green(); }
CLIENT(client_vertices_by_buffered_indices, BOTH) {
    client_vertices(), buffer(GL_ELEMENT_ARRAY_BUFFER, sizeof INDICES, INDICES);
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, 0), is_green();
}
CLIENT(client_vertices_instanced, BOTH) { client_vertices(), glDrawArraysInstanced(GL_TRIANGLES, 0, 3, 1); }
CLIENT(client_indices_instanced, BOTH) { solid_program(), bind_triangle(), glDrawElementsInstanced(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, INDICES, 1); }
CLIENT(client_vertices_in_array_object, BOTH) {
    GLuint array;
    glGenVertexArrays(1, &array), glBindVertexArray(array);
    client_vertices(), glDrawArrays(GL_TRIANGLES, 0, 3), is_green();
}
CLIENT(client_vertices_unread, BOTH) { glVertexAttribPointer(1, 2, GL_FLOAT, 0, 0, CORNERS), glEnableVertexAttribArray(1), solid_program(), draws(GREEN); }
CLIENT(client_vertices_misaligned, BOTH) {
    static float memory[8];
    client_vertices(), memcpy((char *)memory + 1, CORNERS, sizeof CORNERS);
    glVertexAttribPointer(0, 2, GL_FLOAT, 0, 0, (char *)memory + 1), glDrawArrays(GL_TRIANGLES, 0, 3), is_green();
}
CLIENT(client_integers, W2) {
    vertex(V300 "in ivec2 p; void main() { gl_Position = vec4(p, 0, 1); }");
    glVertexAttribIPointer(0, 2, GL_INT, 0, (GLint[]){-1, -1, 3, -1, -1, 3}), glEnableVertexAttribArray(0);
    glDrawArrays(GL_TRIANGLES, 0, 3), is_green();
}
CLIENT(array_never_set, BOTH) { glEnableVertexAttribArray(1), solid_program(), draw(); }
CLIENT(pointer_reset_to_null, BOTH) { glVertexAttribPointer(1, 4, GL_FLOAT, 0, 0, NULL); }
static void map(GLbitfield access) {
    solid_program(), bind_triangle();
    void *memory = glMapBufferRange(GL_ARRAY_BUFFER, 0, sizeof CORNERS, access);
    EXPECT(memory != NULL, true);
    if (access & GL_MAP_WRITE_BIT) memcpy(memory, CORNERS, sizeof CORNERS);
    if (access & GL_MAP_FLUSH_EXPLICIT_BIT) glFlushMappedBufferRange(GL_ARRAY_BUFFER, 0, sizeof CORNERS);
    glUnmapBuffer(GL_ARRAY_BUFFER), glDrawArrays(GL_TRIANGLES, 0, 3), is_green();
}
CLIENT(map_to_replace, BOTH) { map(GL_MAP_WRITE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT); }
CLIENT(map_and_flush, W2) { map(GL_MAP_WRITE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT | GL_MAP_FLUSH_EXPLICIT_BIT); }
CLIENT(map_to_write, W2) { map(GL_MAP_WRITE_BIT); }
CLIENT(map_to_read, W2) { map(GL_MAP_READ_BIT); }
CLIENT(map_unsynchronised, W2) { map(GL_MAP_WRITE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT | GL_MAP_UNSYNCHRONIZED_BIT); }
CLIENT(buffer_is_mapped, W2) { bind_triangle(), glGetBufferParameteriv(GL_ARRAY_BUFFER, GL_BUFFER_MAPPED, (GLint[1]){0}); }

/* Buffers and attributes. */
#define POINTER(name, profiles, ...) USE(name, profiles) { bind_triangle(), glVertexAttribPointer(1, __VA_ARGS__); }
POINTER(stride_255, BOTH, 1, BYTES, 0, 255, 0)
POINTER(stride_256, BOTH, 1, BYTES, 0, 256, 0)
POINTER(offset_misaligned, BOTH, 1, GL_SHORT, 0, 0, (void *)1)
POINTER(packed_offset_misaligned, W2, 4, GL_INT_2_10_10_10_REV, 0, 0, (void *)2)
POINTER(half_float_attribute, BOTH, 2, GL_HALF_FLOAT, 0, 0, 0)
POINTER(int_attribute, BOTH, 2, GL_INT, 0, 0, 0)
POINTER(fixed_attribute, BOTH, 2, GL_FIXED, 0, 0, 0)
USE(vertices_as_indices, BOTH) { glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffer(GL_ARRAY_BUFFER, 4, ZEROS)); }
USE(indices_as_uniforms, W2) { glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer(GL_ELEMENT_ARRAY_BUFFER, 4, ZEROS)); }
USE(copy_buffer_as_indices, W2) { glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffer(GL_COPY_READ_BUFFER, 4, ZEROS)); }
USE(vertices_as_uniforms, W2) { glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer(GL_ARRAY_BUFFER, 4, ZEROS)); }
USE(indices_copied_to_texels, W2) {
    buffer(GL_ELEMENT_ARRAY_BUFFER, 4, ZEROS), buffer(GL_PIXEL_UNPACK_BUFFER, 4, ZEROS), glCopyBufferSubData(GL_ELEMENT_ARRAY_BUFFER, GL_PIXEL_UNPACK_BUFFER, 0, 0, 4);
}
USE(indices_overrun, BOTH) {
    solid_program(), bind_triangle(), buffer(GL_ELEMENT_ARRAY_BUFFER, 4, INDICES), glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, 0);
}
USE(index_outside_its_range, W2) {
    solid_program(), bind_triangle(), buffer(GL_ELEMENT_ARRAY_BUFFER, sizeof INDICES, INDICES);
    glDrawRangeElements(GL_TRIANGLES, 0, 1, 3, GL_UNSIGNED_SHORT, 0), is_green();
}
USE(negative_first_vertex, BOTH) { solid_program(), bind_triangle(), glDrawArrays(GL_TRIANGLES, -1, 3); }
USE(restart_turned_on, W2) { glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX); }
USE(restart_is_asked, W2) { glIsEnabled(GL_PRIMITIVE_RESTART_FIXED_INDEX), glFlush(); }
USE(restart_unasked, W2) {
    solid_program(), bind_triangle(), buffer(GL_ELEMENT_ARRAY_BUFFER, 5, (GLubyte[]){0, 255, 0, 1, 2});
    glDrawElements(GL_TRIANGLE_STRIP, 5, BYTES, 0), is_green();
}
USE(buffer_not_generated, BOTH) { glBindBuffer(GL_ARRAY_BUFFER, 77), glBufferData(GL_ARRAY_BUFFER, 4, ZEROS, GL_STATIC_DRAW); }
USE(renderbuffer_not_generated, BOTH) { glBindRenderbuffer(GL_RENDERBUFFER, 77), glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA4, 1, 1); }
USE(framebuffer_not_generated, BOTH) { glBindFramebuffer(FB, 77), attach_texture(COLOR0, filled_texture(), 0); }
USE(texture_not_generated, BOTH) { glBindTexture(TEX, 77), glTexParameteri(TEX, GL_TEXTURE_MIN_FILTER, GL_LINEAR); }
USE(texture_not_yet_bound, BOTH) {
    GLuint name;
    glGenTextures(1, &name), target(name);
}
USE(uniform_block_without_buffer, W2) { fragment(F300 "uniform U { vec4 v; }; void main() { color = v; }"), draw(); }
static GLuint recording(GLenum mode) {
    GLuint name = unlinked(V300 "in vec4 p; out float a, b; void main() { gl_Position = p; a = b = 1.0; }", GREEN_300);
    glTransformFeedbackVaryings(name, 2, (const char *[]){"a", "b"}, mode), link_and_use(name);
    name = buffer(GL_TRANSFORM_FEEDBACK_BUFFER, 256, NULL);
    glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, name, 0, 128);
    return name;
}
USE(feedback, W2) { recording(GL_INTERLEAVED_ATTRIBS), glBeginTransformFeedback(GL_TRIANGLES), draws(GREEN), glEndTransformFeedback(); }
USE(feedback_into_one_buffer_twice, W2) {
    glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 1, recording(GL_SEPARATE_ATTRIBS), 128, 128), glBeginTransformFeedback(GL_TRIANGLES);
}
USE(feedback_buffer_is_filled, W2) { recording(GL_INTERLEAVED_ATTRIBS), glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, 256, NULL, GL_STREAM_READ); }
USE(feedback_buffer_is_filled_as_vertices, W2) { glBindBuffer(GL_ARRAY_BUFFER, recording(GL_INTERLEAVED_ATTRIBS)), glBufferSubData(GL_ARRAY_BUFFER, 0, 4, ZEROS); }
USE(feedback_buffer_is_filled_beside_vertices, W2) {
    glBindBuffer(GL_ARRAY_BUFFER, recording(GL_INTERLEAVED_ATTRIBS)), glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, 256, NULL, GL_STREAM_READ);
}
USE(feedback_buffer_as_texels, W2) { glBindBuffer(GL_PIXEL_UNPACK_BUFFER, recording(GL_INTERLEAVED_ATTRIBS)), blank_texture(1, 1); }
USE(feedback_buffer_is_read_into, W2) { glBindBuffer(GL_PIXEL_PACK_BUFFER, recording(GL_INTERLEAVED_ATTRIBS)), glReadPixels(0, 0, 1, 1, GL_RGBA, BYTES, 0); }
USE(feedback_buffer_is_also_for_packing, W2) { glBindBuffer(GL_PIXEL_PACK_BUFFER, recording(GL_INTERLEAVED_ATTRIBS)), glBeginTransformFeedback(GL_TRIANGLES), draw(); }
USE(feedback_buffer_in_a_disabled_array, W2) {
    glBindBuffer(GL_ARRAY_BUFFER, recording(GL_INTERLEAVED_ATTRIBS)), glVertexAttribPointer(3, 1, GL_FLOAT, 0, 0, 0);
    glBeginTransformFeedback(GL_TRIANGLES), draw();
}
USE(feedback_buffer_in_another_vertex_array, W2) {
    GLuint array;
    glBindBuffer(GL_ARRAY_BUFFER, recording(GL_INTERLEAVED_ATTRIBS)), glVertexAttribPointer(3, 1, GL_FLOAT, 0, 0, 0);
    glGenVertexArrays(1, &array), glBindVertexArray(array), glBeginTransformFeedback(GL_TRIANGLES), draws(GREEN);
}
USE(feedback_buffer_bound_twice, W2) {
    GLuint name = recording(GL_INTERLEAVED_ATTRIBS);
    glBindBuffer(GL_COPY_READ_BUFFER, name), glBeginTransformFeedback(GL_TRIANGLES), draw();
}

/* Types in a draw. */
#define ATTRIBUTE(name, type, setting) \
    USE(name, W2) { vertex(V300 "in vec4 p; layout(location = 1) in " type " a; void main() { gl_Position = p + float(a); }"), bind_triangle(), setting, draw(); }
#define INTEGERS(type) (glVertexAttribIPointer(1, 1, type, 0, 0), glEnableVertexAttribArray(1))
ATTRIBUTE(int_from_int, "int", INTEGERS(GL_SHORT))
ATTRIBUTE(int_from_uint, "int", INTEGERS(BYTES))
ATTRIBUTE(float_from_int, "float", INTEGERS(GL_INT))
ATTRIBUTE(uint_from_set_value, "uint", glVertexAttribI4ui(1, 0, 0, 0, 0))
ATTRIBUTE(uint_from_signed_value, "uint", glVertexAttribI4i(1, 0, 0, 0, 0))
static void sample(const char *type) {
    char text[256];
    snprintf(text, sizeof text, F300 "uniform mediump %s s; void main() { color = vec4(texelFetch(s, ivec2(0), 0)); }", type);
    fragment(text), draw();
}
USE(usampler_on_unsigned, W2) { image(GL_R8UI, GL_RED_INTEGER, BYTES, ZEROS), sample("usampler2D"); }
USE(isampler_on_unsigned, W2) { image(GL_R8UI, GL_RED_INTEGER, BYTES, ZEROS), sample("isampler2D"); }
USE(usampler_on_colour, W2) { filled_texture(), sample("usampler2D"); }
USE(usampler_on_nothing, W2) { sample("usampler2D"); }
USE(sampler_on_nothing, BOTH) { sampling_program(), draws(BLACK); }
USE(sampler_on_depth, W2) { stored_texture(GL_DEPTH_COMPONENT16, 1), sample("sampler2D"); }
USE(sampler_on_compared_depth, W2) {
    stored_texture(GL_DEPTH_COMPONENT16, 1), glTexParameteri(TEX, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE), sample("sampler2D");
}
#define SHADOW F300 "uniform mediump sampler2DShadow s; void main() { color = vec4(texture(s, vec3(0))); }"
USE(shadow_sampler_on_colour, W2) { filled_texture(), fragment(SHADOW), draw(); }
USE(shadow_sampler_on_nothing, W2) { fragment(SHADOW), draw(); }
USE(two_sampler_types_on_one_unit, BOTH) {
    fragment("uniform sampler2D a; uniform samplerCube b; void main() { gl_FragColor = texture2D(a, vec2(0)) + textureCube(b, vec3(1)); }"), draw();
}
USE(integer_output_to_colour, W2) { fragment(V300 "out ivec4 color; void main() { color = ivec4(1); }"), draw(); }
USE(no_output, BOTH) { fragment("void main() {}"), draw(); }
USE(no_output_300, W2) { fragment(V300 "void main() {}"), draw(); }
USE(no_output_with_colour_masked, BOTH) { fragment("void main() {}"), glColorMask(0, 0, 0, 0), draw(); }
USE(no_output_while_discarding, W2) { fragment("void main() {}"), glEnable(GL_RASTERIZER_DISCARD), draw(); }
USE(output_never_written, W2) { fragment(F300 "void main() {}"), draw(); }
USE(colour_cleared_with_integers, W2) { glClearBufferiv(GL_COLOR, 0, (GLint[4]){0}); }

/* Per-fragment state. */
USE(constant_alpha_with_colour, BOTH) { glBlendFunc(GL_ONE_MINUS_CONSTANT_ALPHA, GL_CONSTANT_COLOR); }
USE(constant_colour_twice, BOTH) { glBlendFunc(GL_CONSTANT_COLOR, GL_ONE_MINUS_CONSTANT_COLOR); }
USE(separate_constants_in_colour, BOTH) { glBlendFuncSeparate(GL_CONSTANT_COLOR, GL_CONSTANT_ALPHA, GL_ONE, GL_ONE); }
USE(separate_constants_in_alpha, BOTH) { glBlendFuncSeparate(GL_CONSTANT_COLOR, GL_ONE, GL_CONSTANT_COLOR, GL_CONSTANT_ALPHA); }
USE(saturate_as_destination, BOTH) { glBlendFunc(GL_ONE, GL_SRC_ALPHA_SATURATE); }
USE(depth_range_reversed, BOTH) { glDepthRangef(0.75f, 0.5f); }
USE(depth_range_reversed_beyond_one, BOTH) { glDepthRangef(3, 2); }
USE(depth_range_flat, BOTH) { glDepthRangef(0.f, -0.f), glDepthRangef(-2, -1), glDepthRangef(1, 1); }
USE(line_width_nan, BOTH) { glLineWidth(__builtin_nanf("")); }
USE(line_width_wide, BOTH) { glLineWidth(5); }
USE(stencil_masks_differ, BOTH) { glEnable(GL_STENCIL_TEST), glStencilMaskSeparate(GL_BACK, 1), solid_program(), draw(); }
USE(stencil_masks_differ_untested, BOTH) { glStencilMaskSeparate(GL_BACK, 1), solid_program(), draw(); }
USE(stencil_references_differ, BOTH) { glEnable(GL_STENCIL_TEST), glStencilFuncSeparate(GL_BACK, GL_ALWAYS, 1, ~0u), solid_program(), draw(); }
USE(stencil_high_bits_differ, BOTH) { glEnable(GL_STENCIL_TEST), glStencilMaskSeparate(GL_BACK, 255), solid_program(), draw(); }

/* Textures. */
#define UPLOAD(name, profiles, ...) USE(name, profiles) { image(__VA_ARGS__); }
UPLOAD(sized_upload, BOTH, GL_RGBA8, GL_RGBA, BYTES, ZEROS)
UPLOAD(red_upload, BOTH, GL_RED, GL_RED, BYTES, ZEROS)
UPLOAD(luminance_upload, BOTH, GL_LUMINANCE, GL_LUMINANCE, BYTES, ZEROS)
UPLOAD(bgra_upload, BOTH, GL_BGRA_EXT, GL_BGRA_EXT, BYTES, ZEROS)
UPLOAD(unsized_float_upload, BOTH, GL_RGBA, GL_RGBA, GL_FLOAT, ZEROS)
UPLOAD(unsized_depth_upload, BOTH, GL_DEPTH_COMPONENT, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, NULL)
UPLOAD(unsized_packed_upload, BOTH, GL_DEPTH_STENCIL, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, NULL)
UPLOAD(float_depth_stencil_upload, W2, GL_DEPTH32F_STENCIL8, GL_DEPTH_STENCIL, GL_FLOAT_32_UNSIGNED_INT_24_8_REV, ZEROS)
UPLOAD(float_depth_stencil_without_data, W2, GL_DEPTH32F_STENCIL8, GL_DEPTH_STENCIL, GL_FLOAT_32_UNSIGNED_INT_24_8_REV, NULL)
USE(float_depth_stencil_update, W2) {
    stored_texture(GL_DEPTH32F_STENCIL8, 1), glTexSubImage2D(TEX, 0, 0, 0, 1, 1, GL_DEPTH_STENCIL, GL_FLOAT_32_UNSIGNED_INT_24_8_REV, ZEROS);
}
USE(update_of_another_type, W1) { image(GL_RGB, GL_RGB, BYTES, ZEROS), glTexSubImage2D(TEX, 0, 0, 0, 1, 1, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, ZEROS); }
USE(update_of_narrow_type, BOTH) { image(GL_RGB, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, ZEROS), glTexSubImage2D(TEX, 0, 0, 0, 1, 1, GL_RGB, BYTES, ZEROS); }
USE(update_of_sized_by_another_type, W2) { stored_texture(GL_RGB565, 1), glTexSubImage2D(TEX, 0, 0, 0, 1, 1, GL_RGB, BYTES, ZEROS); }
USE(update_after_copy, BOTH) { texture(TEX), glCopyTexImage2D(TEX, 0, GL_RGB, 0, 0, 4, 4, 0), glTexSubImage2D(TEX, 0, 0, 0, 1, 1, GL_RGB, BYTES, ZEROS); }
USE(update_from_null, W1) { filled_texture(), glTexSubImage2D(TEX, 0, 0, 0, 1, 1, GL_RGBA, BYTES, NULL); }
USE(unpack_settings_of_browsers, BOTH) { glPixelStorei(0x9240, 0), glPixelStorei(0x9241, 0), glPixelStorei(0x9243, 0); }
USE(row_length, BOTH) { glPixelStorei(GL_UNPACK_ROW_LENGTH, 2 * SIZE), glPixelStorei(GL_UNPACK_SKIP_PIXELS, SIZE), image(GL_RGBA, GL_RGBA, BYTES, ZEROS); }
USE(rows_overlap, W2) { glPixelStorei(GL_UNPACK_ROW_LENGTH, 4), image(GL_RGBA, GL_RGBA, BYTES, ZEROS); }
USE(pixels_skipped_without_row_length, W2) { filled_texture(), glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1), glTexSubImage2D(TEX, 0, 0, 0, 2, 2, GL_RGBA, BYTES, ZEROS); }
USE(pixels_skipped_without_data, W2) { glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1), blank_texture(2, 2); }
USE(pixels_skipped_in_a_buffer, W2) { buffer(GL_PIXEL_UNPACK_BUFFER, 64, ZEROS), glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1), blank_texture(2, 2); }
USE(rows_skipped, W2) { glPixelStorei(GL_UNPACK_SKIP_ROWS, 1), image(GL_RGBA, GL_RGBA, BYTES, ZEROS); }
USE(rows_skipped_without_image_height, W2) {
    array_texture(2), glPixelStorei(GL_UNPACK_SKIP_ROWS, 1), glTexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, 0, 0, 0, 2, 2, 2, GL_RGBA, BYTES, ZEROS);
}
USE(read_pixels_skipped, W2) { glPixelStorei(GL_PACK_SKIP_PIXELS, 1), glReadPixels(0, 0, 1, 1, GL_RGBA, BYTES, (GLubyte[16]){0}); }
USE(swizzle, W2) { filled_texture(), glTexParameteriv(TEX, GL_TEXTURE_SWIZZLE_R, (GLint[]){GL_ONE}); }
USE(swizzle_is_queried, W2) { filled_texture(), glGetTexParameteriv(TEX, GL_TEXTURE_SWIZZLE_G, (GLint[1]){0}), glFlush(); }
USE(mipmaps_of_texture_zero, BOTH) { glGenerateMipmap(TEX); }
USE(mipmaps_of_empty_image, BOTH) { blank_texture(0, 0), glGenerateMipmap(TEX); }
USE(mipmaps_of_no_image, BOTH) { texture(TEX), glGenerateMipmap(TEX); }
USE(mipmaps_of_odd_size, BOTH) { blank_texture(3, 5), glGenerateMipmap(TEX); }
USE(odd_size_repeats, BOTH) {
    texture(TEX), glTexImage2D(TEX, 0, GL_RGBA, 3, 1, 0, GL_RGBA, BYTES, ZEROS), sampling_program(), draws(0);
}
USE(float_texture_filtered, W2) {
    image(GL_RGBA32F, GL_RGBA, GL_FLOAT, ZEROS), glTexParameteri(TEX, GL_TEXTURE_MAG_FILTER, GL_LINEAR), sampling_program(), draws(0);
}
USE(no_compressed_formats, BOTH) { EXPECT(integer(GL_NUM_COMPRESSED_TEXTURE_FORMATS), 0); }

/* Framebuffers. */
#define DEPTH_STENCIL GL_DEPTH_STENCIL_ATTACHMENT
#define BESIDE(name, profiles, point, format) \
    USE(name, profiles) { target(filled_texture()), attach_renderbuffer(point, renderbuffer(format, SIZE, SIZE)), is_complete(), clear(); }
BESIDE(unsized_depth_stencil, BOTH, DEPTH_STENCIL, GL_DEPTH_STENCIL)
BESIDE(sized_depth_stencil, BOTH, DEPTH_STENCIL, GL_DEPTH24_STENCIL8)
BESIDE(depth_stencil_as_depth, BOTH, DEPTH, GL_DEPTH_STENCIL)
BESIDE(depth_stencil_as_stencil, BOTH, STENCIL, GL_DEPTH_STENCIL)
BESIDE(stencil_alone, BOTH, STENCIL, GL_STENCIL_INDEX8)
BESIDE(stencil_as_depth_stencil, BOTH, DEPTH_STENCIL, GL_STENCIL_INDEX8)
BESIDE(depth_of_24_bits, BOTH, DEPTH, GL_DEPTH_COMPONENT24)
BESIDE(colour_of_8_bits, BOTH, COLOR0, GL_RGBA8)
BESIDE(second_colour, BOTH, COLOR1, GL_RGBA4)
USE(depth_as_depth_stencil_is_probed, BOTH) {
    target(filled_texture()), attach_renderbuffer(DEPTH_STENCIL, renderbuffer(GL_DEPTH_COMPONENT16, SIZE, SIZE));
    EXPECT(glCheckFramebufferStatus(FB) != GL_FRAMEBUFFER_COMPLETE, true);
}
USE(depth_stencil_is_given_its_format_late, BOTH) {
    target(filled_texture()), attach_renderbuffer(DEPTH_STENCIL, renderbuffer(GL_RGBA4, 1, 1));
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_STENCIL, SIZE, SIZE), is_complete(), clear();
}
USE(sizes_differ, BOTH) { target(filled_texture()), attach_renderbuffer(DEPTH, renderbuffer(GL_DEPTH_COMPONENT16, 8, 8)), is_complete(); }
USE(depth_alone, BOTH) { framebuffer(), attach_renderbuffer(DEPTH, renderbuffer(GL_DEPTH_COMPONENT16, 8, 8)), solid_program(), draw(); }
USE(depth_alone_is_read, BOTH) { framebuffer(), attach_renderbuffer(DEPTH, renderbuffer(GL_DEPTH_COMPONENT16, 8, 8)), pixel(); }
USE(depth_after_depth_stencil_left, BOTH) {
    target(filled_texture()), attach_renderbuffer(DEPTH, renderbuffer(GL_DEPTH_COMPONENT16, SIZE, SIZE));
    attach_renderbuffer(DEPTH_STENCIL, renderbuffer(GL_DEPTH_STENCIL, SIZE, SIZE)), attach_renderbuffer(DEPTH_STENCIL, 0);
    is_complete();
}
USE(rgb_target, BOTH) { target(image(GL_RGB, GL_RGB, BYTES, NULL)), is_complete(); }
USE(luminance_target, BOTH) { target(image(GL_LUMINANCE, GL_LUMINANCE, BYTES, NULL)), is_complete(); }
USE(one_image_at_two_points, W2) {
    GLuint both = filled_texture();
    target(both), attach_texture(COLOR1, both, 0), is_complete();
}
USE(second_buffer_has_no_image, W2) { target(filled_texture()), glDrawBuffers(2, (GLenum[]){COLOR0, COLOR1}), solid_program(), draws(GREEN); }
USE(lone_cube_face, BOTH) {
    GLuint cube = texture(GL_TEXTURE_CUBE_MAP);
    glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X, 0, GL_RGBA, 4, 4, 0, GL_RGBA, BYTES, NULL);
    framebuffer(), glFramebufferTexture2D(FB, COLOR0, GL_TEXTURE_CUBE_MAP_POSITIVE_X, cube, 0), is_complete();
}
USE(copy_into_own_image, BOTH) { target(filled_texture()), glCopyTexSubImage2D(TEX, 0, 0, 0, 8, 8, 2, 2); }
USE(own_image_is_bound_unsampled, BOTH) { target(filled_texture()), solid_program(), draws(GREEN); }
USE(own_image_is_sampled_in_branch, BOTH) {
    target(filled_texture()), fragment("uniform sampler2D s; uniform bool b; void main() { gl_FragColor = b ? texture2D(s, vec2(0)) : vec4(0); }"), draw();
}
USE(own_image_is_sampled_masked, BOTH) { target(filled_texture()), sampling_program(), glColorMask(0, 0, 0, 0), draw(); }
USE(own_depth_is_sampled_unwritten, W2) {
    target(filled_texture()), attach_texture(DEPTH, stored_texture(GL_DEPTH_COMPONENT16, 1), 0), sampling_program(), glDepthMask(0), draw();
}
USE(other_level_is_sampled, W2) {
    framebuffer(), attach_texture(COLOR0, stored_texture(GL_RGBA8, 2), 1), glTexParameteri(TEX, GL_TEXTURE_MAX_LEVEL, 0), sampling_program(), draw();
}
USE(other_level_in_range_is_sampled, W2) { framebuffer(), attach_texture(COLOR0, stored_texture(GL_RGBA8, 2), 1), sampling_program(), draw(); }
USE(blit_to_itself, W2) {
    GLuint both = target(filled_texture());
    blit(both, both, GL_COLOR_BUFFER_BIT);
}
USE(blit_within_one_framebuffer, W2) {
    GLuint both = target(filled_texture());
    attach_texture(COLOR1, filled_texture(), 0), glDrawBuffers(2, (GLenum[]){GL_NONE, COLOR1}), blit(both, both, GL_COLOR_BUFFER_BIT);
}
USE(blit_of_the_most_negative_width, W2) {
    target(filled_texture()), glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0), glBlitFramebuffer(0x7fffffff, 0, -1, 1, 0, 0, 1, 1, GL_COLOR_BUFFER_BIT, GL_NEAREST);
}
USE(resolve, W2) {
    GLuint to = target(stored_texture(GL_RGBA8, 1)), from = framebuffer();
    attach_renderbuffer(COLOR0, multisampled(GL_RGBA8)), blit(from, to, GL_COLOR_BUFFER_BIT);
}
USE(sample_counts, W2) { glGetInternalformativ(GL_RENDERBUFFER, GL_RGBA8, GL_NUM_SAMPLE_COUNTS, 1, (GLint[1]){0}), glFlush(); }
USE(read_as_rgb, BOTH) { glReadPixels(0, 0, 1, 1, GL_RGB, BYTES, (GLubyte[4]){0}); }

/* Draws that draw nothing. */
static void feed_back_vertices(void) { solid_program(), bind_triangle(), glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, integer(GL_ARRAY_BUFFER_BINDING)); }
USE(feedback_buffer_as_vertices, W2) { feed_back_vertices(), glDrawArrays(GL_TRIANGLES, 0, 3); }
USE(feedback_buffer_for_no_vertices, W2) { feed_back_vertices(), glDrawArrays(GL_TRIANGLES, 0, 0); }
USE(feedback_buffer_for_no_indexed_instances, W2) {
    feed_back_vertices(), buffer(GL_ELEMENT_ARRAY_BUFFER, 64, ZEROS), glDrawElementsInstanced(GL_TRIANGLES, 6, BYTES, 0, 0);
}
USE(no_indices_without_buffer, BOTH) { solid_program(), bind_triangle(), glDrawElements(GL_TRIANGLES, 0, BYTES, 0); }
USE(no_vertices_without_buffer, BOTH) { solid_program(), glEnableVertexAttribArray(0), glDrawArrays(GL_TRIANGLES, 0, 0); }
USE(range_ends_before_its_start, W2) {
    solid_program(), bind_triangle(), buffer(GL_ELEMENT_ARRAY_BUFFER, 64, ZEROS), glDrawRangeElements(GL_TRIANGLES, 2, 1, 3, BYTES, 0);
}

/* What ES says, where WebGL might have said otherwise. */
USE(uniform_of_another_type, BOTH) { glUniform1i(glGetUniformLocation(fragment(V100 "uniform float u; void main() { gl_FragColor = vec4(u); }"), "u"), 1); }
USE(sampler_beyond_the_units, BOTH) { glUniform1i(glGetUniformLocation(sampling_program(), "image"), 999); }
USE(uniform_at_minus_one, BOTH) { solid_program(), glUniform1f(-1, 1); }
USE(uniform_elements_by_adding, BOTH) {
    GLuint name = fragment(V100 "uniform float u[2]; void main() { gl_FragColor = vec4(u[0], u[1], 0, 1); }");
    glUniform1f(glGetUniformLocation(name, "u[1]"), 1), draws(GREEN);
}
USE(uniform_buffer_too_small, W2) {
    fragment(F300 "uniform U { vec4 v, unused; }; void main() { color = v; }");
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer(GL_UNIFORM_BUFFER, 16, ZEROS)), draw();
}
USE(two_vertex_shaders, BOTH) { glAttachShader(solid_program(), glCreateShader(GL_VERTEX_SHADER)); }
USE(shader_binary, BOTH) { glShaderBinary(0, NULL, 0, NULL, 0); }
USE(compiler_is_released, BOTH) { glReleaseShaderCompiler(), solid_program(), draws(GREEN); }
USE(texture_at_another_target, BOTH) { glBindTexture(GL_TEXTURE_CUBE_MAP, texture(TEX)); }
USE(border_colour, BOTH) { filled_texture(), glTexParameteri(TEX, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER); }
USE(highest_level, BOTH) { filled_texture(), glTexParameteri(TEX, GL_TEXTURE_MAX_LEVEL, 0); }
USE(odd_size_at_level_one, BOTH) { texture(TEX), glTexImage2D(TEX, 1, GL_RGBA, 3, 3, 0, GL_RGBA, BYTES, ZEROS); }
USE(read_target, BOTH) { glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer()); }
USE(depth_is_read, BOTH) { glReadPixels(0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, (char[8]){0}); }
USE(read_into_buffer, W2) { buffer(GL_PIXEL_PACK_BUFFER, 64, NULL), glReadPixels(0, 0, 2, 2, GL_RGBA, BYTES, 0); }
USE(read_rows_overlap, W2) { glPixelStorei(GL_PACK_ROW_LENGTH, 1), glReadPixels(0, 0, 2, 2, GL_RGBA, BYTES, (char[64]){0}); }
USE(attachment_is_invalidated, W2) { target(filled_texture()), glInvalidateFramebuffer(FB, 1, (GLenum[]){COLOR0}), clear(); }
USE(integer_samples, W2) { glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer(GL_RGBA8, 1, 1)), glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8UI, 4, 4); }
USE(second_buffer_without_output, W2) {
    target(filled_texture()), attach_texture(COLOR1, filled_texture(), 0), glDrawBuffers(2, (GLenum[]){COLOR0, COLOR1});
    fragment(GREEN_300), draw();
}
USE(depth_and_stencil_of_two_images, BOTH) {
    target(filled_texture()), attach_renderbuffer(GL_DEPTH_ATTACHMENT, renderbuffer(GL_DEPTH_STENCIL, SIZE, SIZE));
    attach_renderbuffer(GL_STENCIL_ATTACHMENT, renderbuffer(GL_DEPTH_STENCIL, SIZE, SIZE)), is_complete();
}
USE(alpha_target, BOTH) { target(image(GL_ALPHA, GL_ALPHA, BYTES, NULL)), is_complete(); }
USE(narrow_targets, BOTH) { framebuffer(), attach_renderbuffer(COLOR0, renderbuffer(GL_RGB565, SIZE, SIZE)), is_complete(); }
USE(unsized_depth_renderbuffer, BOTH) { renderbuffer(GL_DEPTH_COMPONENT, SIZE, SIZE); }
USE(renderbuffer_zero_is_sized, BOTH) { glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA4, 4, 4); }
USE(buffer_of_negative_size, BOTH) { buffer(GL_ARRAY_BUFFER, -1, NULL); }
USE(buffer_for_reading, BOTH) { buffer(GL_ARRAY_BUFFER, 4, NULL), glBufferData(GL_ARRAY_BUFFER, 4, NULL, GL_STREAM_READ); }
USE(stencil_value_masks_differ, BOTH) {
    glEnable(GL_STENCIL_TEST), glStencilFuncSeparate(GL_FRONT, GL_ALWAYS, 0, 1), solid_program(), draw();
}
USE(line_width_zero, BOTH) { glLineWidth(0); }
USE(precisions_are_asked, BOTH) {
    GLint range[2], bits;
    glGetShaderPrecisionFormat(GL_FRAGMENT_SHADER, GL_HIGH_FLOAT, range, &bits), EXPECT(bits, 23);
}
USE(version_as_numbers, BOTH) { integer(GL_MAJOR_VERSION); }
USE(extensions_are_counted, W2) { integer(GL_NUM_EXTENSIONS); }
USE(longest_client_wait_is_asked, W2) { EXPECT(integer(0x9247 /* MAX_CLIENT_WAIT_TIMEOUT_WEBGL */), 0); }
USE(server_timeout_is_asked, W2) { glGetInteger64v(GL_MAX_SERVER_WAIT_TIMEOUT, &(GLint64){0}); }
USE(server_wait_with_timeout, W2) { glWaitSync(glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0), 0, 5); }
USE(wait_that_flushes, W2) { glClientWaitSync(glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0), GL_SYNC_FLUSH_COMMANDS_BIT, 0); }
USE(half_floats_filtered_in_core, W2) { image(GL_RGBA16F, GL_RGBA, GL_HALF_FLOAT, ZEROS), glGenerateMipmap(TEX); }
USE(map_by_oes_name, BOTH | FULL) { buffer(GL_ARRAY_BUFFER, 4, NULL), LINKED(glMapBufferOES)(GL_ARRAY_BUFFER, GL_WRITE_ONLY_OES); }
USE(discard_by_ext_name, BOTH) { LINKED(glDiscardFramebufferEXT)(FB, 1, (GLenum[]){GL_DEPTH_EXT}); }
