//! The rules that need only a function's plain arguments: mostly, a target's enums and limits.
//!
//! They apply to every function, tracked or not. `demand` lists them for each. What a target
//! accepts comes from `profile::model`.

pub mod demand;
pub mod images;
pub mod values;
mod webgl;
pub mod words;

use self::demand::Demand;
use self::words::{NOT_NULL, Words};
use super::validator::{ENUM, OPERATION, VALUE, Validator};
use crate::gl;
use crate::profile::group::Group;

impl Validator<'_> {
    pub(super) fn check_demand(&mut self, demand: Demand, words: Words<'_>) {
        let word = |position| words.unsigned(position);
        match demand {
            Demand::Names(position) if words.bits(position + 1, NOT_NULL) == 0 => {
                self.check_null_array(words.signed(position))
            }
            Demand::Enum(Group::Get, position) => self.check_queried(word(position)),
            Demand::Enum(group, position) => self.check_enum(group, word(position)),
            Demand::Promised(position) => self.check_promised(word(position)),
            Demand::AttachTarget
                if matches!(word(0), gl::READ_FRAMEBUFFER | gl::DRAW_FRAMEBUFFER) =>
            {
                self.check_enum(Group::AttachTarget, word(0))
            }
            Demand::Stages => self.check_stages(word(1)),
            Demand::Below(position, pname) => self.check_below(word(position), pname, VALUE),
            Demand::AtMost(position, pname, axis) => {
                self.check_at_most(word(position), pname, axis)
            }
            Demand::Stride(position) => {
                self.check_at_most(word(position), gl::MAX_VERTEX_ATTRIB_STRIDE, 0)
            }
            Demand::BlendIndex if word(0) == gl::BLEND => {
                self.check_below(word(1), gl::MAX_DRAW_BUFFERS, VALUE)
            }
            Demand::TextureUnit if word(0) >= gl::TEXTURE0 => {
                self.check_below(word(0) - gl::TEXTURE0, gl::MAX_COMBINED_TEXTURE_IMAGE_UNITS, ENUM)
            }
            Demand::Wrap if values::is_wrap(word(1)) => self.check_enum(Group::WrapMode, word(2)),
            Demand::BufferBinding(has_offset) => self.check_buffer_binding(words, has_offset),
            Demand::TextureBufferOffset => {
                self.check_offset(words, gl::TEXTURE_BUFFER_OFFSET_ALIGNMENT)
            }
            Demand::TextureBufferSize(is_range) => self.check_buffer_texels(words, is_range),
            Demand::SeparateVaryings if word(3) == gl::SEPARATE_ATTRIBS => {
                self.check_at_most(word(1), gl::MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS, 0)
            }
            Demand::Transpose if word(2) != 0 => {
                let help = "pass GL_FALSE, and store the matrix in column-major order";
                self.forbid(VALUE, "with transpose set to GL_TRUE", help)
            }
            Demand::Level => self.check_image_level(words),
            Demand::Image(position) => self.check_upload(words, position),
            Demand::SubImage(position) => self.check_update(words, position),
            Demand::Compressed => self.check_storage_format(words, Group::Compressed),
            Demand::Storage => self.check_storage_format(words, Group::TexStorage),
            Demand::Mipmap => self.check_mipmap_generation(words),
            Demand::MipmapSize(width) if words.signed(1) > 0 => {
                self.check_mipmap_size([width, width + 1].map(|side| words.signed(side)), VALUE)
            }
            Demand::TextureIsBound => self.check_texture_is_bound(words),
            Demand::LiveName(namespace) => self.check_live_name(namespace, word(1)),
            Demand::LiveShader(position) => self.check_live_shader(word(position)),
            Demand::LiveProgram => self.check_live_program(words),
            Demand::Location(0) => self.check_location(words),
            Demand::HasValues if words.signed(0) > 0 && word(1) == 0 => {
                self.forbid(VALUE, "with a count of 0", "leave the call out if there are no values")
            }
            Demand::ConstantFactors(at) => self.check_constant_factors([word(at), word(at + 1)]),
            Demand::DepthRange => self.check_depth_range(words),
            Demand::LineWidth => self.check_line_width(word(0)),
            Demand::MappingAccess => self.check_mapping_access(word(3)),
            Demand::NoTimeout if word(2) != 0 => self.forbid_timeout(),
            Demand::FeedbackBuffersDiffer => self.check_feedback_buffers_differ(),
            Demand::MipmapSource => self.check_mipmap_source(words),
            Demand::WholeBlocks(has_level) => {
                self.check_whole_blocks(words, has_level.then(|| words.signed(1)))
            }
            Demand::Pixels(size, pixels) => self.check_pixels(words, [size, pixels]),
            Demand::Blocks if words.bits(7, NOT_NULL) == 0 => self.forbid_null_pixels(),
            Demand::Updatable if word(6) == gl::ETC1_RGB8_OES => {
                let help = "replace the whole level with glCompressedTexImage2D";
                self.forbid(OPERATION, "with GL_ETC1_RGB8_OES", help)
            }
            Demand::BlitRange => self.check_blit_range(words),
            Demand::UnsizedSamples => self.check_unsized_samples(words),
            Demand::AttributeLayout(position) => self.check_attribute_layout(words, position),
            _ => {}
        }
    }
}
