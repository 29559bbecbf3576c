/* What browsers accept of GLSL ES. */
#include "uses.h"

#define FRAGMENT(name, profiles, text) USE(name, profiles) { fragment(text), draws(GREEN); }
#define VERTEX(name, profiles, text) USE(name, profiles) { vertex(text), draws(GREEN); }
#define LINKS(name, profiles, vertex, fragment) USE(name, profiles) { program(vertex, fragment), draws(GREEN); }
#define PAINT(green) "gl_FragColor = vec4(0, " green ", 0, 1);"
#define MAIN(body, green) "void main() { " body " " PAINT(green) " }"
#define MAIN_300(body, green) "void main() { " body " color = vec4(0, " green ", 0, 1); }"
#define PLACES(declared, body) "attribute vec4 p; " declared " void main() { gl_Position = p; " body " }"
#define PLACES_300(declared, body) V300 "in vec4 p; " declared " void main() { gl_Position = p; " body " }"

/* Appendix A: loops. */
#define LOOP(name, declared, header) FRAGMENT(name, BOTH, V100 declared MAIN("float g = 0.0; " header " g = 1.0;", "g"))
LOOP(loop_plain, "", "for (int i = 0; i < 2; i++)")
LOOP(loop_down_by_float, "const float top = 2.0;", "for (float f = top * 2.0; f >= 0.5; f -= top)")
LOOP(loop_with_prefix_step, "", "for (int i = 2; i != 0; --i)")
LOOP(loop_to_built_in_constant, "", "for (int i = 0; i < int(max(2.0, 1.0)) + gl_MaxDrawBuffers; i += 1)")
LOOP(loop_to_uniform, "uniform int n;", "for (int i = 0; i <= n; i++)")
LOOP(loop_to_variable, "", "int n = 2; for (int i = 0; i < n; i++)")
LOOP(loop_from_uniform, "uniform int n;", "for (int i = n; i < 2; i++)")
LOOP(loop_by_uniform, "uniform int n;", "for (int i = 0; i < 2; i += n + 1)")
LOOP(loop_from_outer_index, "", "for (int j = 0; j < 2; j++) for (int i = j; i < 2; i++)")
LOOP(loop_to_outer_index, "", "for (int j = 0; j < 2; j++) for (int i = 0; i < j; i++)")
LOOP(loop_index_declared_before, "", "int i; for (i = 0; i < 2; i++)")
LOOP(loop_with_two_indices, "", "for (int i = 0, j = 0; i < 2; i++)")
LOOP(loop_with_vector_index, "", "for (ivec2 i = ivec2(0); i != ivec2(2); i++)")
LOOP(loop_bound_on_the_left, "", "for (int i = 0; 2 > i; i++)")
LOOP(loop_with_two_conditions, "", "for (int i = 0; i < 2 && g < 1.0; i++)")
LOOP(loop_in_brackets, "", "for (int i = 0; ((i) < (2)); (i)++)")
LOOP(loop_that_multiplies, "", "for (int i = 1; i < 4; i *= 2)")
LOOP(loop_that_assigns, "", "for (int i = 0; i < 2; i = i + 1)")
LOOP(loop_with_two_steps, "", "for (int i = 0; i < 2; i++, g++)")
LOOP(loop_with_no_step, "", "for (int i = 0; i < 2;) if (g > 0.0) break; else")
LOOP(loop_for_ever, "", "for (;;) if (g > 0.0) break; else")
LOOP(loop_with_while, "", "while (g < 1.0)")
LOOP(loop_with_do, "", "do {} while (false);")
LOOP(loop_that_breaks_at_uniform, "uniform int n;", "for (int i = 0; i < 9; i++) if (i > n) break; else")
LOOP(loop_index_written, "", "for (int i = 0; i < 2; i++) if ((i += 1) > 0)")
LOOP(loop_index_as_inout, "bool f(inout int i) { return true; }", "for (int i = 0; i < 2; i++) if (f(i))")
LOOP(loop_index_as_in, "bool f(int i) { return ++i > 0; }", "for (int i = 0; i < 2; i++) if (f(i))")
LOOP(loop_index_hidden, "", "for (int i = 0; i < 2; i++) { { int i = 0; i++; } }")
LOOP(loop_never_called, "void f() { while (false) {} }", "")
FRAGMENT(loop_with_while_300, W2, F300 "uniform int n;" MAIN_300("int i = n; while (i < 1) i++;", "i"))

/* Appendix A: indices. */
#define ARRAY "uniform float a[4]; uniform int n;"
FRAGMENT(index_by_loop, BOTH, V100 ARRAY MAIN("float g = 1.0; for (int i = 0; i < 2; i++) g += a[i * 2 + 1];", "g"))
FRAGMENT(index_by_float_loop, BOTH, V100 ARRAY MAIN("float g = 1.0; for (float f = 0.0; f < 2.0; f++) g += a[int(abs(f))];", "g"))
FRAGMENT(index_by_uniform, BOTH, V100 ARRAY MAIN("", "1.0 + a[n]"))
FRAGMENT(index_by_local, BOTH, V100 ARRAY MAIN("int at = 1;", "1.0 + a[at]"))
FRAGMENT(index_by_const_parameter, BOTH, V100 ARRAY "float f(const int at) { return a[at]; }" MAIN("", "1.0 + f(1)"))
FRAGMENT(index_by_call, BOTH, V100 ARRAY "int f() { return 1; }" MAIN("", "1.0 + a[f()]"))
FRAGMENT(index_by_call_of_loop, BOTH, V100 ARRAY "int f(int i) { return i; }" MAIN("float g = 1.0; for (int i = 0; i < 2; i++) g += a[f(i)];", "g"))
FRAGMENT(index_of_vector, BOTH, V100 ARRAY MAIN("vec2 v = vec2(1);", "v[n]"))
FRAGMENT(index_of_matrix, BOTH, V100 ARRAY MAIN("mat2 m = mat2(1);", "m[n].x"))
FRAGMENT(index_by_uniform_300, W2, F300 ARRAY MAIN_300("", "1.0 + a[n]"))
FRAGMENT(index_of_samplers, BOTH, V100 "uniform sampler2D s[2]; uniform int n;" MAIN("", "texture2D(s[n], vec2(0)).a"))
VERTEX(index_of_vertex_uniform, BOTH, PLACES(ARRAY, "gl_Position.z = a[n];"))
VERTEX(index_of_vertex_uniform_vector, BOTH, PLACES("uniform vec4 v; uniform int n;", "gl_Position.z = v[n];"))
VERTEX(index_of_vertex_uniform_twice, BOTH, PLACES("uniform mat4 m[2]; uniform int n;", "gl_Position.z = m[n][n].x;"))
VERTEX(index_of_vertex_uniform_member, BOTH, PLACES("struct S { float a[2]; }; uniform S s; uniform int n;", "gl_Position.z = s.a[n];"))
VERTEX(index_of_vertex_uniform_structs, BOTH, PLACES("struct S { float a; }; uniform S s[2]; uniform int n;", "gl_Position.z = s[n].a;"))
VERTEX(index_of_vertex_local, BOTH, PLACES("uniform int n;", "vec2 v = vec2(0); gl_Position.z = v[n];"))
VERTEX(index_of_attribute, BOTH, PLACES("uniform int n;", "gl_Position.x = p[n];"))
VERTEX(index_of_varying, BOTH, PLACES("uniform int n; varying vec4 v[2];", "v[n] = p;"))
VERTEX(index_of_vertex_samplers, BOTH, PLACES("uniform sampler2D s[2]; uniform int n;", "gl_Position.z = texture2D(s[n], vec2(0)).x;"))
USE(index_of_samplers_by_loop, BOTH) {
    filled_texture();
    fragment(V100 "uniform sampler2D s[2];" MAIN("float g; for (int i = 0; i < 2; i++) g = texture2D(s[i], vec2(0)).g;", "g"));
    draws(GREEN);
}

/* Names. */
FRAGMENT(names_that_mesa_reserves, BOTH, V100 "const float dmat3 = 1.0;" MAIN("float dmat2 = dmat3;", "dmat2"))
FRAGMENT(name_of_a_layout, W2, F300 "float same(float packed) { return packed; }" MAIN_300("float packed = 1.0;", "same(packed)"))
FRAGMENT(parameter_is_hidden, BOTH, "int f(int k) { int k = 1; return k; }" MAIN("", "1"))
FRAGMENT(parameter_is_hidden_in_a_block, BOTH, "int f(int k) { { int k = 1; return k; } }" MAIN("", "f(0)"))
FRAGMENT(prefix_of_local, BOTH, V100 MAIN("float webgl_g = 1.0;", "webgl_g"))
FRAGMENT(prefix_of_function, BOTH, V100 "float _webgl_f() { return 1.0; }" MAIN("", "_webgl_f()"))
FRAGMENT(prefix_of_member, BOTH, V100 "struct S { float webgl_g; };" MAIN("", "1"))
FRAGMENT(prefix_of_structure, BOTH, V100 "struct webgl_S { float g; };" MAIN("", "1"))
FRAGMENT(prefix_of_parameter, BOTH, V100 "float f(float webgl_g) { return 1.0; }" MAIN("", "f(0.0)"))
FRAGMENT(prefix_of_macro, BOTH, "#define webgl_ON 1\n" MAIN("", "webgl_ON"))
FRAGMENT(prefix_in_capitals, BOTH, V100 MAIN("float WEBGL_g = 1.0, webgl = 0.0;", "WEBGL_g"))
FRAGMENT(prefix_of_block, W2, F300 "uniform webgl_B { float g; };" MAIN_300("", "1"))
FRAGMENT(underscores_in_macro, BOTH, "#define __ON__ 1\n" MAIN("", "__ON__"))
FRAGMENT(macro_named_defined, BOTH, "#define defined 1\n" MAIN("", "1"))
FRAGMENT(macro_of_defined, BOTH, "#define HAS defined(GL_ES)\n#if HAS\n#endif\n" MAIN("", "1"))
#define NAMED(length) USE(name_of_##length, BOTH) { fragment(long_name(V100 MAIN("float %s = 1.0;", "%s"), length)), draws(GREEN); }
NAMED(256) NAMED(257) NAMED(1024) NAMED(1025)
USE(macro_name_of_257, BOTH) { fragment(long_name("#define %s 1\n" MAIN("", "%s"), 257)), draws(GREEN); }
USE(skipped_name_of_257, BOTH) { fragment(long_name("#if 0\n%s\n#endif\n" MAIN("", "1"), 257)), draws(GREEN); }
USE(comment_of_1025, BOTH) { fragment(long_name("// %s\n" MAIN("", "1"), 1025)), draws(GREEN); }
#define LOCATED(length) \
    USE(attribute_location_of_##length, BOTH) { glGetAttribLocation(solid_program(), long_name("%s", length)); } \
    USE(bound_location_of_##length, BOTH) { glBindAttribLocation(solid_program(), 1, long_name("%s", length)); } \
    USE(uniform_location_of_##length, BOTH) { glGetUniformLocation(solid_program(), long_name("%s", length)); }
LOCATED(256) LOCATED(257) LOCATED(1025)
USE(uniform_path_of_301, W2) {
    char text[1024];
    strcpy(text, long_name(V100 "struct S { float %s; }; uniform S %s;", 150));
    strcat(text, long_name(MAIN("", "1.0 + %s.%s"), 150));
    EXPECT(glGetUniformLocation(fragment(text), long_name("%s.%s", 150)) >= 0, true);
}
USE(attribute_location_with_dollar, BOTH) { glGetAttribLocation(solid_program(), "a$"); }
USE(attribute_location_with_space, BOTH) { glGetAttribLocation(solid_program(), "a b"); }
USE(uniform_location_with_dollar, BOTH) { glGetUniformLocation(solid_program(), "a$"); }
USE(bound_location_with_accent, BOTH) { glBindAttribLocation(solid_program(), 1, "\xc3\xa9"); }
USE(bound_location_with_prefix, BOTH) { glBindAttribLocation(solid_program(), 1, "_webgl_a"); }
USE(attribute_location_with_prefix, BOTH) { glGetAttribLocation(solid_program(), "webgl_a"); }
USE(block_index_with_dollar, W2) { glGetUniformBlockIndex(solid_program(), "a$"); }
USE(output_location_with_dollar, W2) { glGetFragDataLocation(solid_program(), "a$"); }

/* Characters and directives. */
FRAGMENT(line_in_a_file, BOTH, "#line 4 \"light.glsl\"\n" MAIN("", "1"))
FRAGMENT(line_in_a_string, BOTH, "#line 4 2\n" MAIN("", "1"))
FRAGMENT(pragma_with_unknown_value, BOTH, "#pragma optimize(most)\n" MAIN("", "1"))
FRAGMENT(pragmas_known_and_unknown, BOTH, "#pragma debug(on)\n#pragma once\n#pragma unroll(all)\n" MAIN("", "1"))
FRAGMENT(accent_in_comment, BOTH, "// \xc3\xa9 \"$@`'\n/* \xe4\xbd\xa0 */" MAIN("", "1"))
FRAGMENT(quote_in_skipped_text, BOTH, "#ifdef __cplusplus\n#include \"a.h\"\n#endif\n" MAIN("", "1"))
FRAGMENT(dollar_in_unused_macro, BOTH, "#define A $\n" MAIN("", "1"))
FRAGMENT(continued_line, BOTH, V100 MAIN("float g = 1.\\\n0;", "g"))
FRAGMENT(continued_comment, BOTH, V100 MAIN("float g = 1.0; // \\\n g = 0.0;\n", "g"))
FRAGMENT(byte_order_mark, BOTH, "\xef\xbb\xbf" MAIN("", "1"))
FRAGMENT(version_100_after_comment, BOTH, "// first\n\n#version 100\n" MAIN("", "1"))
FRAGMENT(version_300_after_newline, W2, "\n" F300 MAIN_300("", "1"))
FRAGMENT(version_300_after_space, W2, "  " F300 MAIN_300("", "1"))
FRAGMENT(version_300, BOTH, F300 MAIN_300("", "1"))
FRAGMENT(undefined_in_condition, BOTH, "#if NOTHING\n#endif\n" MAIN("", "1"))
FRAGMENT(pasted_tokens, BOTH, "#define JOIN(a, b) a##b\n" V100 MAIN("float on = 1.0;", "JOIN(o, n)"))
FRAGMENT(unknown_pragma, BOTH, "#pragma anything at all\n#pragma optimize(off)\n" MAIN("", "1"))
FRAGMENT(invariant_pragma, BOTH, "#pragma STDGL invariant(all)\n" MAIN("", "1"))
FRAGMENT(invariant_pragma_300, W2, V300 "#pragma STDGL invariant(all)\n" V100 "out vec4 color;" MAIN_300("", "1"))
FRAGMENT(float_suffix, BOTH, V100 MAIN("", "1.0f"))
FRAGMENT(lone_semicolon, BOTH, MAIN("", "1") ";")
FRAGMENT(lone_semicolon_300, W2, F300 MAIN_300("", "1") ";")
FRAGMENT(no_default_precision, BOTH, MAIN("float g = 1.0;", "g"))
FRAGMENT(high_precision, BOTH, "#ifdef GL_FRAGMENT_PRECISION_HIGH\nprecision highp float;\n#endif\n" MAIN("float g = 1.0;", "g"))
#define DERIVATIVES "#extension GL_OES_standard_derivatives : enable\n"
#define SLOPE "fwidth(gl_FragCoord.x)"
FRAGMENT(derivatives, BOTH, DERIVATIVES V100 MAIN("", SLOPE))
FRAGMENT(derivatives_not_enabled, BOTH, V100 MAIN("", SLOPE))
FRAGMENT(derivatives_macro, BOTH, MAIN("", "GL_OES_standard_derivatives"))
FRAGMENT(extension_after_precision, BOTH, V100 DERIVATIVES MAIN("", SLOPE))
FRAGMENT(extension_disabled_late, W1, V100 "#extension GL_OES_standard_derivatives : disable\n" MAIN("", "1"))
FRAGMENT(extension_late_for_all, BOTH, V100 "#extension all : warn\n" MAIN("", "1"))
FRAGMENT(extension_late_300, W2, F300 DERIVATIVES MAIN_300("", "1"))
FRAGMENT(extension_that_became_core, W2, V300 DERIVATIVES V100 "out vec4 color;" MAIN_300("", SLOPE))
FRAGMENT(extension_required_in_300, W2, V300 "#extension GL_OES_standard_derivatives : require\n" V100 "out vec4 color;" MAIN_300("", SLOPE))
FRAGMENT(extension_unknown, BOTH, "#extension GL_XYZ_none : enable\n" MAIN("", "1"))
FRAGMENT(extension_of_api_alone, W1, "#extension GL_OES_vertex_array_object : require\n" MAIN("", "1"))
FRAGMENT(extension_macro_of_api_alone, W1, "#ifdef GL_OES_element_index_uint\n#error\n#endif\n" MAIN("", "1"))
FRAGMENT(extension_of_api_hides_no_error, W1, "#extension GL_OES_element_index_uint : enable\n" V100 MAIN("", "1.0f"))

/* Initial values of globals. */
#define GLOBAL(name, declared) FRAGMENT(name, BOTH, V100 declared MAIN("", "g"))
GLOBAL(global_of_uniform, "uniform vec2 u; float g = cos(u.x) + length(vec3(u, 0));")
GLOBAL(global_of_global, "float a = 0.25, b = a + a; float g = b * 2.0;")
GLOBAL(global_of_structure, "struct S { float a; }; uniform float u; S s = S(u + 1.0); float g = s.a;")
GLOBAL(global_of_unset_global, "float zero; float g = zero + 1.0;")
GLOBAL(global_read_in_function, "uniform float u; float h = u + 1.0; float f() { return h; }\n#define g f()\n")
GLOBAL(global_of_function, "float f() { return 1.0; } float g = f();")
GLOBAL(global_of_look_up, "uniform sampler2D s; float g = texture2D(s, vec2(0)).a;")
GLOBAL(global_of_position, "float g = gl_FragCoord.w;")
GLOBAL(global_of_depth_range, "float g = gl_DepthRange.far;")
GLOBAL(global_of_assignment, "float a; float g = (a = 1.0);")
GLOBAL(global_of_increment, "float a = 0.0; float g = ++a;")
GLOBAL(constant_of_uniform, "uniform float u; const float g = u + 1.0;")
FRAGMENT(global_after_main, BOTH, V100 "uniform float u; float f();" MAIN("", "f()") "float g = u + 1.0; float f() { return g; }")
VERTEX(global_of_attribute, BOTH, PLACES("vec4 q = p;", ""))
VERTEX(global_in_vertex_shader, BOTH, PLACES("uniform float u; float w = u + 1.0;", "gl_Position.w = w;"))
FRAGMENT(global_of_global_300, W2, F300 "float a = 1.0; float g = a;" MAIN_300("", "g"))

/* Variables start at zero. */
#define UNSET(name, declared, body, green) FRAGMENT(name, BOTH, V100 "uniform float u;" declared MAIN(body, green))
UNSET(unset_local, "", "float g; g += 1.0;", "g")
UNSET(unset_in_branch, "", "float z; if (u > 0.0) z = 1.0;", "1.0 - z")
UNSET(unset_global, "vec2 z;", "if (u > 0.0) z.y = 1.0;", "1.0 - z.y")
UNSET(unset_in_each_turn, "", "float g; for (int i = 0; i < 3; i++) { float z; z += 1.0; g = 2.0 - z; }", "g")
UNSET(unset_array, "", "float z[200]; if (u > 0.0) z[7] = 1.0;", "1.0 - z[7]")
UNSET(unset_structure, "struct S { bool b; int i[2]; mat2 m; };", "S s; if (u > 0.0) s.b = true;", "s.b ? 0 : 1")
UNSET(unset_out_parameter, "void f(out float z) { if (u > 0.0) z = 1.0; }", "float z = 1.0; f(z);", "1.0 - z")
USE(unset_output, W2) { fill(RED), fragment(F300 "uniform bool b; void main() { if (b) color = vec4(1); }"), draws(0); }
USE(unset_fragment_colour, BOTH) { fill(RED), fragment("uniform bool b; void main() { if (b) gl_FragColor = vec4(1); }"), draws(0); }
USE(unset_alpha, BOTH) { fill(RED), fragment("void main() { gl_FragColor.rgb = vec3(0, 1, 0); }"), draws(0x00ff0000); }
USE(unset_position, BOTH) { fill(RED), vertex("attribute vec4 p; uniform bool b; void main() { if (b) gl_Position = p; }"), draws(RED); }
LINKS(unset_varying, BOTH, PLACES("uniform bool b; varying float z;", "if (b) z = 1.0;"), V100 "varying float z;" MAIN("", "1.0 - z"))
LINKS(unwritten_varying, BOTH, PLACES("varying float z;", ""), V100 "varying float z;" MAIN("", "1.0 - z"))

/* Types and operators. */
FRAGMENT(first_name_is_missing, BOTH, V100 MAIN("float, g = 1.0;", "g"))
FRAGMENT(structure_among_parameters, BOTH, "int f(struct S { int m; } s) { return s.m; }" MAIN("", "1"))
#define TIMES_10(text) text text text text text text text text text text
#define SUM(terms) V100 "uniform float u;" MAIN("", "1.0" TIMES_10(TIMES_10(terms)))
FRAGMENT(sum_of_200_terms, BOTH, SUM("+u+u"))
FRAGMENT(sum_of_300_terms, BOTH, SUM("+u+u+u"))
FRAGMENT(sum_of_300_constants, BOTH, SUM("+1.+1.+1."))
FRAGMENT(variable_below_64_kib, BOTH, V100 "void f() { vec4 a[4095]; }" MAIN("", "1"))
FRAGMENT(variable_of_64_kib, BOTH, V100 "void f() { vec4 a[4096]; }" MAIN("", "1"))
#define NESTED "struct A { float g; }; struct B { A a; }; struct C { B b[2]; }; struct D { C c; };"
FRAGMENT(structures_4_deep, BOTH, V100 NESTED MAIN("", "1"))
FRAGMENT(structures_5_deep, BOTH, V100 NESTED "struct E { D d; };" MAIN("", "1"))
FRAGMENT(structures_5_deep_300, W2, F300 NESTED "struct E { D d; };" MAIN_300("", "1"))
USE(structures_4_deep_in_block, W2) { fragment(F300 NESTED "uniform U { D d; };" MAIN_300("", "1")); }
FRAGMENT(structure_within_structure, BOTH, V100 "struct A { struct B { float g; } b; };" MAIN("", "1"))
#define OPERANDS "uniform bool b; struct S { float a; }; struct T { float a[1]; }; void f() {}"
#define OPERATOR(name, body) \
    FRAGMENT(name, BOTH, V100 OPERANDS MAIN("float a[1]; S s = S(0.0); T t; " body, "1")) \
    FRAGMENT(name##_300, W2, F300 OPERANDS MAIN_300("float a[1]; S s = S(0.0); T t; " body, "1"))
OPERATOR(choice_of_arrays, "b ? a : a;")
OPERATOR(choice_of_structures, "s = b ? s : s;")
OPERATOR(choice_of_structures_with_arrays, "b ? t : t;")
OPERATOR(choice_of_void, "b ? f() : f();")
OPERATOR(sequence_of_arrays, "a, 1;")
OPERATOR(sequence_of_structures, "s = (s, s);")
OPERATOR(sequence_of_structures_with_arrays, "1, t;")
OPERATOR(sequence_of_void, "f(), f();")
FRAGMENT(name_of_built_in_function_300, W2, F300 "uniform float step;" MAIN_300("", "1.0 + step"))
FRAGMENT(overloaded_built_in, BOTH, V100 "int max(int a, int b) { return a > b ? a : b; }" MAIN("", "max(0, 1)"))
FRAGMENT(replaced_built_in, BOTH, V100 "float sin(float a) { return 1.0; }" MAIN("", "sin(0.0)"))
FRAGMENT(later_built_in_defined, BOTH, V100 "float round(float a) { return 1.0; }" MAIN("", "round(0.0)"))
FRAGMENT(recursion, BOTH, V100 "float f(); float g() { return f(); } float f() { return g(); }" MAIN("", "1"))
FRAGMENT(prototype_never_defined, BOTH, V100 "float f(); float g() { return f(); }" MAIN("", "1"))
FRAGMENT(missing_return, BOTH, V100 "float f() {}" MAIN("", "1"))
FRAGMENT(first_fragment_data, BOTH, "void main() { gl_FragData[0] = vec4(0, 1, 0, 1); }")
FRAGMENT(second_fragment_data, BOTH, "void main() { gl_FragData[0] = gl_FragData[1] = vec4(0, 1, 0, 1); }")
FRAGMENT(fragment_data_by_loop, BOTH, "void main() { for (int i = 0; i < 1; i++) gl_FragData[i] = vec4(0, 1, 0, 1); }")
FRAGMENT(colour_and_data, BOTH, MAIN("gl_FragData[0] = vec4(0);", "1"))
#define OFFSET(by) F300 "uniform sampler2D s;" MAIN_300("", "textureOffset(s, vec2(0), ivec2(" by ")).a")
USE(texel_offset_7, W2) { filled_texture(), fragment(OFFSET("7")), draws(GREEN); }
USE(texel_offset_8, W2) { filled_texture(), fragment(OFFSET("8")), draws(GREEN); }

/* Uniform blocks. */
#define BLOCK(name, declared) USE(name, W2) { fragment(F300 declared MAIN_300("", "g")); }
BLOCK(block_std140, "layout(std140) uniform U { float g; };")
BLOCK(block_packed, "layout(packed) uniform U { float g; };")
BLOCK(block_shared_by_default, "layout(shared) uniform; layout(std140) uniform U { float g; };")
USE(block_is_std140_unasked, W2) {
    const float values[] = {0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0};
    fragment(F300 "uniform U { float a[2]; float g; };" MAIN_300("", "g"));
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer(GL_UNIFORM_BUFFER, sizeof values, values));
    draws(GREEN);
}
USE(block_std140_in_one_stage, W2) {
    program(PLACES_300("layout(std140) uniform U { mediump float g; };", "gl_Position.z = g;"), F300 "uniform U { float g; };" MAIN_300("", "g"));
}
USE(block_precisions_differ, W2) {
    program(PLACES_300("uniform U { float g; };", "gl_Position.z = g;"), F300 "uniform U { float g; };" MAIN_300("", "g"));
}
USE(block_orders_differ, W2) {
    program(PLACES_300("uniform U { layout(row_major) mediump float g; };", "gl_Position.z = g;"), F300 "uniform U { float g; };" MAIN_300("", "g"));
}

/* Links. */
LINKS(uniform_precisions_differ, BOTH, PLACES("uniform float u;", "gl_Position.z = u;"), V100 "uniform float u;" MAIN("", "1.0 + u"))
LINKS(unused_uniform_precisions_differ, BOTH, PLACES("uniform float u;", ""), V100 "uniform float u;" MAIN("", "1"))
LINKS(half_used_uniform_precisions_differ, BOTH, PLACES("uniform float u;", ""), V100 "uniform float u;" MAIN("", "1.0 + u"))
LINKS(unused_uniform_types_differ, BOTH, PLACES("uniform vec2 u;", ""), "uniform highp float u;" MAIN("", "1"))
LINKS(unused_uniform_precisions_differ_300, W2, PLACES_300("uniform float u;", ""), F300 "uniform float u;" MAIN_300("", "1"))
LINKS(uniform_named_as_attribute, BOTH, VERTEX_100, V100 "uniform float p;" MAIN("", "1.0 + p"))
LINKS(uniform_named_as_attribute_300, W2, VERTEX_300, F300 "uniform float p;" MAIN_300("", "1.0 + p"))
LINKS(unused_uniform_named_as_attribute, BOTH, VERTEX_100, V100 "uniform float p;" MAIN("", "1"))
LINKS(uniform_named_as_unused_attribute, BOTH, PLACES("attribute float u;", ""), V100 "uniform float u;" MAIN("", "1.0 + u"))
LINKS(unused_varying_of_one_stage, BOTH, VERTEX_100, V100 "varying float v;" MAIN("", "1"))
LINKS(used_varying_of_one_stage, BOTH, VERTEX_100, V100 "varying float v;" MAIN("", "1.0 + v"))
LINKS(invariant_in_one_stage, BOTH, PLACES("invariant varying float v;", "v = 1.0;"), V100 "varying float v;" MAIN("", "v"))
LINKS(versions_differ, W2, VERTEX_100, GREEN_300)
static void alias(const char *text, const char *name, GLuint location) {
    GLuint aliased = unlinked(text, strstr(text, V300) ? GREEN_300 : GREEN_100);
    glBindAttribLocation(aliased, 1, "m");
    glBindAttribLocation(aliased, location, name);
    link_and_use(aliased);
}
USE(aliased_attributes, BOTH) { alias(PLACES("attribute vec4 q;", "gl_Position += q;"), "q", 0); }
USE(aliased_attributes_300, W2) { alias(PLACES_300("in vec4 q;", "gl_Position += q;"), "q", 0); }
USE(aliased_unused_attribute, BOTH) { alias(PLACES("attribute vec4 q;", ""), "q", 0); }
USE(aliased_unused_attribute_300, W2) { alias(PLACES_300("in vec4 q;", ""), "q", 0); }
USE(aliased_absent_attribute, BOTH) { alias(VERTEX_100, "q", 0); }
USE(aliased_matrix_column, BOTH) { alias(PLACES("attribute mat2 m; attribute vec2 q;", "gl_Position.xy += m * q;"), "q", 2); }

/* What GLSL ES says, where WebGL might have said otherwise. */
FRAGMENT(reserved_word, BOTH, V100 MAIN("float input = 1.0;", "input"))
FRAGMENT(later_keyword_as_name, BOTH, V100 MAIN("float smooth = 1.0, layout = 1.0;", "smooth * layout"))
FRAGMENT(sample_as_name_300, W2, F300 MAIN_300("float sample = 1.0;", "sample"))
FRAGMENT(buffer_as_name_300, W2, F300 MAIN_300("float buffer = 1.0;", "buffer"))
FRAGMENT(prefix_of_gl, BOTH, V100 MAIN("float gl_a = 1.0;", "gl_a"))
FRAGMENT(macro_of_gl, BOTH, "#define GL_MINE 1\n" MAIN("", "1"))
FRAGMENT(macro_defined_twice, BOTH, "#define A 1\n#define A 2\n" MAIN("", "1"))
FRAGMENT(line_directive, BOTH, "#line 20 3\n" MAIN("", "__LINE__ - 19"))
FRAGMENT(array_with_initial_value, BOTH, V100 MAIN("float a[1] = float[1](1.0);", "a[0]"))
FRAGMENT(constant_index_too_large, BOTH, V100 "uniform float a[2];" MAIN("", "1.0 + a[2]"))
FRAGMENT(loop_index_too_large, BOTH, V100 "uniform float a[2];" MAIN("float g = 1.0; for (int i = 0; i < 3; i++) g += a[i];", "g"))
FRAGMENT(loop_to_expression_of_macro, BOTH, "#define N 2\n" V100 MAIN("float g = 0.0; for (int i = 0; i < N * 2; ++i) g += 0.25;", "g"))
FRAGMENT(loop_to_constant_call, BOTH, V100 MAIN("float g = 0.0; for (float i = 0.0; i < sqrt(16.0); i += 1.0) g += 0.25;", "g"))
FRAGMENT(loop_that_continues, BOTH, V100 MAIN("float g = 0.0; for (int i = 0; i != 2; i++) { if (i == 0) continue; g = 1.0; }", "g"))
FRAGMENT(index_by_two_loops, BOTH, V100 "uniform float a[4];" MAIN("float g = 1.0; for (int i = 0; i < 2; i++) for (int j = 0; j < 2; j++) g += a[2 * i + j];", "g"))
FRAGMENT(division_by_zero, BOTH, V100 MAIN("int a = 1 / 0;", "1"))
FRAGMENT(switch_that_ends_in_label_300, W2, F300 MAIN_300("switch (1) { case 1: }", "1"))
FRAGMENT(array_of_arrays_300, W2, F300 MAIN_300("float a[2][2];", "1"))
FRAGMENT(binding_300, W2, F300 "layout(binding = 0) uniform sampler2D s;" MAIN_300("", "1"))
FRAGMENT(length_of_call_300, W2, F300 "float[1] f() { return float[1](1.0); }" MAIN_300("", "f().length()"))
FRAGMENT(samplers_by_loop_300, W2, F300 "uniform sampler2D s[2];" MAIN_300("float g = 1.0; for (int i = 0; i < 2; i++) g += texture(s[i], vec2(0)).g;", "g"))
FRAGMENT(sequence_as_constant_300, W2, F300 "const float g = (0.0, 1.0);" MAIN_300("", "g"))
FRAGMENT(continued_line_300, W2, F300 MAIN_300("float g = \\\n1.0;", "g"))
FRAGMENT(row_major_block_300, W2, F300 "layout(row_major) uniform;" MAIN_300("", "1"))
FRAGMENT(version_310, W2, "#version 310 es\n" V100 "out vec4 color;" MAIN_300("", "1"))
FRAGMENT(precision_on_structure, BOTH, V100 "struct S { float a; }; mediump S s;" MAIN("", "1"))
FRAGMENT(invariant_facing, BOTH, "invariant gl_FrontFacing;" MAIN("", "1"))
FRAGMENT(empty_declaration, BOTH, V100 "float;" MAIN("", "1"))
FRAGMENT(large_array, BOTH, V100 MAIN("float a[500]; a[0] = 1.0;", "a[0] + a[499]"))
