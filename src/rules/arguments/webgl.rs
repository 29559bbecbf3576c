//! What WebGL, or Emscripten on top of it, forbids in a call's arguments and ES allows.

use super::images;
use super::words::{NOT_NULL, Words};
use crate::call::{Namespace, Which};
use crate::gl::{self, Name};
use crate::profile::api::Requirement;
use crate::profile::format::Format;
use crate::rules::message::message;
use crate::rules::target::IGNORED_UNIFORM;
use crate::rules::validator::{ENUM, OPERATION, VALUE, Validator};
use crate::state::context::Unpack;
use crate::state::program::{Locations, Program};
use crate::state::vertex_array::FIRST_ADDRESS;

const SIGN: u32 = 1 << 31;

/// Floats are compared by their bits, since the program may have floating-point traps on.
fn in_order(float: u32) -> Option<i32> {
    let magnitude = (float & !SIGN) as i32;
    let is_number = magnitude <= f32::INFINITY.to_bits() as i32;
    is_number.then_some(if float & SIGN == 0 { magnitude } else { -magnitude })
}

fn is_compressed(format: u32) -> bool {
    gl::name_of(format).is_some_and(|name| name.starts_with("COMPRESSED_"))
}

impl Validator<'_> {
    pub(super) fn check_texture_is_bound(&mut self, words: Words<'_>) {
        let target = images::texture_target(words);
        let exists = matches!(target, gl::TEXTURE_2D | gl::TEXTURE_CUBE_MAP)
            || matches!(target, gl::TEXTURE_3D | gl::TEXTURE_2D_ARRAY) && !self.caps.is_es2();
        if exists && self.view.texture(Which::Bound(target)).is_none() {
            let help = "bind a texture from glGenTextures; WebGL has no texture 0";
            self.forbid(OPERATION, format_args!("with no texture bound to {}", Name(target)), help);
        }
    }

    pub(super) fn check_live_name(&mut self, namespace: Namespace, name: u32) {
        match self.name_history(namespace, name) {
            (_, Some(_)) => {
                let help = "generate a new name, or delete this object later";
                self.forbid(OPERATION, format_args!("with the deleted name {name}"), help);
            }
            (false, None) if name != 0 => self.check_name_was_generated(namespace, name, false),
            _ => {}
        }
    }

    pub(super) fn check_live_shader(&mut self, name: u32) {
        if self.view.shared.shaders().get(&name).is_some_and(|shader| shader.is_deleted) {
            let help = "call glDeleteShader last; Emscripten forgets the name at once, and throws";
            self.forbid(VALUE, format_args!("with the deleted shader {name}"), help);
        }
    }

    /// A driver keeps a deleted program while it is in use.
    pub(super) fn check_live_program(&mut self, words: Words<'_>) {
        let name = words.unsigned(0);
        if self.view.program(name).is_some_and(|program| program.deleted) {
            let help = "call glDeleteProgram last; Emscripten forgets the name at once";
            self.forbid(VALUE, format_args!("with the deleted program {name}"), help);
        }
    }

    pub(super) fn check_location(&mut self, words: Words<'_>) {
        if words.signed(0) == 0 {
            return self.raise(&IGNORED_UNIFORM, |_| {
                let text = "with location 0, which Emscripten gives to no uniform, does nothing";
                message(text, "pass what glGetUniformLocation returns, and -1 for no uniform")
            });
        }
        let is_stale = |program: &Program| program.locations == Locations::Stale;
        // Nearly always none is, and the verdict then outlasts a change of program.
        if self.view.shared.programs().values().any(is_stale)
            && self.view.program(*self.view.context.program()).is_some_and(is_stale)
            && words.signed(0) >= 0
        {
            let help = "call glGetUniformLocation again after glLinkProgram";
            self.forbid(OPERATION, "with a location from before the program's last link", help);
        }
    }

    pub(super) fn check_blit_range(&mut self, words: Words<'_>) {
        let overflows = |from| words.signed(from + 2).abs_diff(words.signed(from)) >= SIGN;
        if [0, 1, 4, 5].into_iter().any(overflows) {
            let what = "with a rectangle whose width or height overflows a GLint";
            self.forbid(VALUE, what, "clip the rectangles to the images");
        }
    }

    pub(super) fn check_unsized_samples(&mut self, words: Words<'_>) {
        if words.signed(1) > 0 && words.unsigned(2) == gl::DEPTH_STENCIL {
            let what = "with multisampling and the unsized format GL_DEPTH_STENCIL";
            self.forbid(OPERATION, what, "use GL_DEPTH24_STENCIL8");
        }
    }

    pub(super) fn check_attribute_layout(&mut self, words: Words<'_>, stride: u8) {
        let size = match words.unsigned(2) {
            gl::FIXED => return self.forbid(ENUM, "with GL_FIXED", "use GL_FLOAT"),
            gl::SHORT | gl::UNSIGNED_SHORT | gl::HALF_FLOAT => 2,
            gl::BYTE | gl::UNSIGNED_BYTE => 1,
            _ => 4,
        };
        // Emscripten copies a client array to the start of a buffer.
        let is_aligned = || {
            words.is_multiple_of(stride + 1, size)
                || self.caps.api.is_full
                    && self.view.context.bound_buffer(gl::ARRAY_BUFFER).is_none()
        };
        match words.signed(stride) {
            256.. => {
                let help = "move some attributes to another buffer, so that the stride is smaller";
                self.forbid(VALUE, "with a stride above 255", help);
            }
            0.. if !words.is_multiple_of(stride, size) || !is_aligned() => {
                let what = "with a stride or an offset that is not a multiple of the type's size";
                self.forbid(OPERATION, what, "align the attribute within the vertex");
            }
            _ => {}
        }
    }

    pub(super) fn check_constant_factors(&mut self, factors: [u32; 2]) {
        let has = |kind: [u32; 2]| factors.iter().any(|factor| kind.contains(factor));
        if has([gl::CONSTANT_COLOR, gl::ONE_MINUS_CONSTANT_COLOR])
            && has([gl::CONSTANT_ALPHA, gl::ONE_MINUS_CONSTANT_ALPHA])
        {
            let [source, destination] = factors.map(Name);
            let help = "use one kind of constant, and apply the other factor in the shader";
            self.forbid(OPERATION, format_args!("with both {source} and {destination}"), help);
        }
    }

    pub(super) fn check_depth_range(&mut self, words: Words<'_>) {
        if let [Some(near), Some(far)] = [0, 1].map(|at| in_order(words.unsigned(at)))
            && near > far
        {
            let help = "keep the range in order, and reverse z in the projection instead";
            self.forbid(OPERATION, "with a near value above the far one", help);
        }
    }

    pub(super) fn check_line_width(&mut self, width: u32) {
        if in_order(width).is_none() {
            self.forbid(VALUE, "with a width of NaN", "look for a division of zero by zero");
        }
    }

    /// Emscripten maps fresh memory, and uploads it afterwards.
    pub(super) fn check_mapping_access(&mut self, access: u32) {
        let discards = access & (gl::MAP_INVALIDATE_BUFFER_BIT | gl::MAP_INVALIDATE_RANGE_BIT) != 0;
        let (what, help) = match () {
            _ if access & gl::MAP_READ_BIT != 0 => {
                ("with GL_MAP_READ_BIT", "on the web, read the buffer with glGetBufferSubData")
            }
            _ if access & gl::MAP_UNSYNCHRONIZED_BIT != 0 || !discards => (
                "with access that is unsynchronised or keeps the contents",
                "pass GL_MAP_WRITE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT, or use glBufferSubData",
            ),
            _ => return,
        };
        self.forbid(OPERATION, what, help);
    }

    pub(super) fn forbid_timeout(&mut self) {
        let help = "pass a timeout of 0, and ask again in a later frame";
        self.forbid(OPERATION, "with a timeout", help);
    }

    pub(super) fn check_feedback_buffers_differ(&mut self) {
        let bound = self.view.context.feedback_buffers().current();
        let buffers: Vec<_> = bound.iter().flat_map(|bound| bound.buffers()).collect();
        if (1..buffers.len()).any(|at| buffers[..at].contains(&buffers[at])) {
            let help = "give each output a buffer of its own, or interleave them";
            self.forbid(OPERATION, "with one buffer at two bindings", help);
        }
    }

    pub(super) fn check_mipmap_source(&mut self, words: Words<'_>) {
        let texture = self.view.texture(Which::Bound(words.unsigned(0)));
        let is_known = texture.is_some_and(|(id, _)| self.view.known_object(id).is_some());
        if is_known && images::image(self.view, words, None).is_none_or(|base| base.is_empty()) {
            self.forbid(OPERATION, "on a texture with no texels", "upload the base level first");
        }
    }

    /// `level` is `None` for a whole texture.
    pub(super) fn check_whole_blocks(&mut self, words: Words<'_>, level: Option<i32>) {
        let name = gl::name_of(words.unsigned(2)).unwrap_or_default();
        if !["_S3TC_", "_RGTC", "_BPTC_"].iter().any(|family| name.contains(family)) {
            return;
        }
        let (level, [width, height]) = (level.unwrap_or(0), [3, 4].map(|at| words.signed(at)));
        let is_whole = |side: i32| level > 1 || side % (4 >> level) == 0;
        if level >= 0 && !(is_whole(width) && is_whole(height)) {
            let what = format_args!("with {width}x{height} texels of GL_{name} at level {level}");
            self.forbid(OPERATION, what, "pad the texture, so that its sides are multiples of 4");
        }
    }

    /// `size` is the position of the width, and `pixels` that of the last argument.
    pub(super) fn check_pixels(&mut self, words: Words<'_>, [size, pixels]: [u8; 2]) {
        let (is_update, has_pixels) = (size > 3, words.bits(pixels, NOT_NULL) != 0);
        if !is_update && is_compressed(words.unsigned(2)) {
            let what = "with a compressed internal format";
            return self.forbid(OPERATION, what, "upload its blocks with glCompressedTexImage2D");
        }
        if self.caps.is_webgl1() {
            return self.check_webgl1_pixels(words, pixels, is_update);
        }
        self.check_target_not_bound_for_feedback(gl::PIXEL_UNPACK_BUFFER);
        let context = self.view.context;
        let has_source =
            || is_update || has_pixels || context.bound_buffer(gl::PIXEL_UNPACK_BUFFER).is_some();
        // A smaller one is an offset in a buffer.
        let is_pointer = || words.bits(pixels, !NOT_NULL) as usize >= FIRST_ADDRESS;
        if words.unsigned(pixels - 1) == gl::FLOAT_32_UNSIGNED_INT_24_8_REV && is_pointer() {
            let what = "with texels of GL_FLOAT_32_UNSIGNED_INT_24_8_REV";
            return self.forbid(OPERATION, what, "pass NULL, and draw the depth instead");
        }
        let Unpack { strides, skipped } = *context.unpack();
        let axes = [("ROW_LENGTH", "SKIP_PIXELS"), ("IMAGE_HEIGHT", "SKIP_ROWS")];
        let is_3d = pixels > 8;
        for (axis, (stride, skip)) in axes.into_iter().enumerate().take(1 + usize::from(is_3d)) {
            let needed = || i64::from(skipped[axis]) + i64::from(words.signed(size + axis as u8));
            let overlaps = match strides[axis] {
                0 => skipped[axis] > 0,
                length => needed() > length.into(),
            };
            if overlaps && has_source() {
                let what = format_args!("with GL_UNPACK_{stride} {}", strides[axis]);
                let help =
                    format!("set it to at least {}: the size plus GL_UNPACK_{skip}", needed());
                self.forbid(OPERATION, what, &help);
            }
        }
    }

    fn check_webgl1_pixels(&mut self, words: Words<'_>, pixels: u8, is_update: bool) {
        let has_pixels = words.bits(pixels, NOT_NULL) != 0;
        let is_depth = Format::typical(words.unsigned(pixels - 2)).is_some_and(Format::has_depth);
        let is_drawn_only = self.caps.api.meets(Requirement("WEBGL_depth_texture"));
        if is_depth && is_drawn_only && (has_pixels || is_update || words.signed(1) != 0) {
            let help = "make only level 0, pass NULL, and draw the depth instead";
            self.forbid(OPERATION, "with texels or mipmaps for a depth texture", help);
        } else if is_update && !has_pixels {
            self.forbid_null_pixels();
        }
    }

    pub(super) fn forbid_null_pixels(&mut self) {
        self.forbid(VALUE, "with a null pointer", "pass the texels");
    }
}
