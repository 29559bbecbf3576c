//! `glBlitFramebuffer` and its ANGLE and NV forms.

use super::clear::BUFFER_BITS;
use super::message::{message, rectangle, wrong_enum};
use super::validator::{Check, ENUM, FRAMEBUFFER_OPERATION, OPERATION, Prediction, Validator};
use crate::call::{Blit, Which};
use crate::gl;
use crate::profile::feature::Feature;
use crate::state::framebuffer::{Attachment, Framebuffer, Point};
use crate::state::object::Object;
use crate::state::texture_type::TextureType;

pub use glesguard_findings::rules::blit::*;

impl Validator<'_> {
    pub(super) fn check_single_view(&mut self, framebuffer: &Framebuffer) {
        if framebuffer.views() > 1 {
            self.refuse(&MULTIVIEW_TRANSFER, FRAMEBUFFER_OPERATION, |m| {
                let help =
                    "use a framebuffer with one layer attached, by glFramebufferTextureLayer";
                m.on(framebuffer, format!("it has {} views", framebuffer.views()), help)
            });
        }
    }
}

fn extent([x0, y0, x1, y1]: [i32; 4]) -> [i64; 2] {
    [i64::from(x1) - i64::from(x0), i64::from(y1) - i64::from(y0)]
}

impl Blit {
    /// Each destination attachment in the mask, with the source attachment that feeds it.
    pub(super) fn pairs<'f>(
        &self,
        [source, destination]: [&'f Framebuffer; 2],
    ) -> impl Iterator<Item = (Option<&'f Attachment>, &'f Attachment)> + use<'f> {
        let mask = self.mask;
        let colors = destination.drawn_colors().map(|(_, to)| (source.read_attachment(), to));
        let others = [Point::DEPTH, Point::STENCIL].into_iter();
        let others = others.filter_map(|point| Some((source.at(point), destination.at(point)?)));
        colors.chain(others).filter(move |(_, to)| mask & to.point.buffer_bit() != 0)
    }

    fn check_filter(&self, validator: &mut Validator<'_>) {
        match self.filter {
            gl::NEAREST => {}
            gl::LINEAR if self.is_angle => {
                validator.refuse(&ANGLE, ENUM, |_| wrong_enum("filter", self.filter, "GL_NEAREST"));
            }
            gl::LINEAR if self.mask & (gl::DEPTH_BUFFER_BIT | gl::STENCIL_BUFFER_BIT) == 0 => {}
            gl::LINEAR => validator.refuse(&FILTER, OPERATION, |_| {
                let help = "blit depth and stencil in a separate call, with GL_NEAREST";
                message("with GL_LINEAR for depth or stencil", help)
            }),
            _ => validator.refuse(&FILTER, ENUM, |_| {
                wrong_enum("filter", self.filter, "GL_NEAREST or GL_LINEAR")
            }),
        }
    }

    fn check_samples(&self, validator: &mut Validator<'_>, both: [&Framebuffer; 2]) {
        let [from, to] = both.map(|framebuffer| validator.view.samples(framebuffer).unwrap_or(0));
        let is_desktop = validator.caps.is_desktop();
        if to > 0 && (!is_desktop || from > 0 && from != to) {
            validator.refuse(&INTO_SAMPLES, OPERATION, |m| {
                let text = format!("the destination has {to} samples");
                m.between(both, text, "draw a textured quad into it instead")
            });
        }
        let moves = match is_desktop {
            true => extent(self.from).map(i64::abs) != extent(self.to).map(i64::abs),
            false => self.from != self.to,
        };
        if (from > 0 || to > 0) && moves && matches!(self.filter, gl::NEAREST | gl::LINEAR) {
            validator.refuse(&RESOLVE, OPERATION, |m| {
                let [from, to] = [self.from, self.to].map(rectangle);
                let text = format!("a multisampled blit cannot move or scale {from} to {to}");
                m.between(
                    both,
                    text,
                    "resolve with equal rectangles, then move or scale with a second blit",
                )
            });
        }
    }

    fn check_pair(
        &self,
        validator: &mut Validator<'_>,
        both: [&Framebuffer; 2],
        from: &Attachment,
        to: &Attachment,
    ) {
        let (view, is_desktop) = (validator.view, validator.caps.is_desktop());
        if from.is_same_image(to) && !is_desktop && validator.caps.has(Feature::Es3) {
            validator.refuse(&SAME_IMAGE, OPERATION, |m| {
                let text = format!("{} is both the source and the destination", m.image(to));
                m.between(both, text, "blit to a temporary image, and from there back")
            });
        }
        let (Some(source), Some(destination)) = (view.image(from), view.image(to)) else {
            return validator.limit_prediction(Prediction::Partial);
        };
        let (Some(read), Some(drawn)) = (source.format, destination.format) else {
            return validator.limit_prediction(Prediction::Partial);
        };
        let is_exact = !source.approximate && !destination.approximate;
        // A surface's bits are known, but not its encoding.
        let has_surface = both.iter().any(|framebuffer| framebuffer.is_default());
        let differ = is_exact
            && if has_surface { read.bits != drawn.bits } else { !read.is_stored_as(drawn) };
        let converts = || format!("{} to {}", read.name, drawn.name);
        if !is_exact || has_surface || read.upload.0 != drawn.upload.0 {
            validator.limit_prediction(Prediction::Partial);
        }
        if to.point >= Point::DEPTH {
            // Indices into `Format::bits`.
            let aspect = if to.point == Point::DEPTH { 4 } else { 5 };
            if differ && (!is_desktop || read.bits[aspect] != drawn.bits[aspect]) {
                validator.refuse(&DEPTH_STENCIL, OPERATION, |m| {
                    m.between(
                        both,
                        format!("a blit cannot convert {}", converts()),
                        "give both the same depth and stencil format",
                    )
                });
            }
        } else if read.number() != drawn.number() {
            validator.refuse(&TYPE, OPERATION, |m| {
                m.between(
                    both,
                    format!("a blit cannot convert {}", converts()),
                    "draw a textured quad instead, and convert in the shader",
                )
            });
        } else if differ && !is_desktop && view.samples(both[0]) > Some(0) {
            validator.refuse(&RESOLVE, OPERATION, |m| {
                m.between(
                    both,
                    format!("a multisample resolve cannot convert {}", converts()),
                    format!("resolve into {}, then convert with a second blit", read.name),
                )
            });
        }
        if self.is_angle {
            let is_whole = |[x0, y0, x1, y1]: [i32; 4], size: [i32; 3]| {
                [x0, y0, x1, y1] == [0, 0, size[0], size[1]]
            };
            // A window may have been resized since it was measured.
            let is_partial = !(has_surface
                || is_whole(self.from, source.size) && is_whole(self.to, destination.size));
            let is_plain = |at: &Attachment| {
                let texture_type = view.object(at.object).and_then(Object::texture_type);
                texture_type.is_none_or(|texture_type| texture_type == TextureType::D2)
            };
            let fault = match () {
                _ if !is_plain(from) || !is_plain(to) => {
                    "takes only 2D textures, renderbuffers and surfaces"
                }
                _ if differ => "cannot convert formats",
                _ if to.point >= Point::DEPTH && source.samples > 0 => {
                    "cannot resolve depth or stencil"
                }
                _ if is_partial && (to.point >= Point::DEPTH || source.samples > 0) => {
                    "can blit depth, stencil and multisampled images only whole"
                }
                _ => return,
            };
            validator.refuse(&ANGLE, OPERATION, |m| {
                m.between(both, format!("ANGLE's blit {fault}"), "draw a textured quad instead")
            });
        }
    }
}

impl Check for Blit {
    fn errors(&self, validator: &mut Validator<'_>) {
        self.check_filter(validator);
        validator.check_buffer_mask(self.mask, BUFFER_BITS);
        if self.is_angle
            && (extent(self.from) != extent(self.to) || extent(self.from).iter().any(|&l| l < 0))
        {
            validator.refuse(&ANGLE, OPERATION, |_| {
                let [from, to] = [self.from, self.to].map(rectangle);
                message(
                    format!("cannot scale or flip {from} to {to}"),
                    "draw a textured quad instead",
                )
            });
        }
        let (Some(source), Some(destination)) = (
            validator.complete_framebuffer(self.source),
            validator.complete_framebuffer(self.destination),
        ) else {
            return validator.limit_prediction(Prediction::Partial);
        };
        // ANGLE refuses one framebuffer on both sides, whatever its images.
        if std::ptr::eq(source, destination) {
            validator.limit_prediction(Prediction::Partial);
        }
        let both = [source, destination];
        both.into_iter().for_each(|framebuffer| validator.check_single_view(framebuffer));
        self.check_samples(validator, both);
        let read = source.read_attachment().filter(|_| self.mask & gl::COLOR_BUFFER_BIT != 0);
        if self.filter == gl::LINEAR
            && read.and_then(|a| validator.view.format(a)).is_some_and(|f| f.is_integer_color())
        {
            validator.refuse(&FILTER, OPERATION, |m| {
                m.between(both, "GL_LINEAR cannot filter an integer buffer", "pass GL_NEAREST")
            });
        }
        for (from, to) in self.pairs(both) {
            match from {
                Some(from) => self.check_pair(validator, both, from, to),
                None if validator.caps.is_webgl() => validator.refuse(&NO_SOURCE, OPERATION, |m| {
                    let text = format!("the source has no buffer to copy to {}", m.attached(to));
                    m.between(both, text, "leave that buffer out of the mask")
                }),
                None => {}
            }
        }
        if std::ptr::eq(source, destination) && validator.caps.is_webgl() && validator.is_clean() {
            let help = "attach the two images to two framebuffers";
            validator.forbid(OPERATION, "with one framebuffer on both sides", help);
        }
    }

    fn hazards(&self, validator: &mut Validator<'_>) {
        let view = validator.view;
        let is_empty = extent(self.from).contains(&0) || extent(self.to).contains(&0);
        let (Some(source), false) = (view.known_framebuffer(self.source), is_empty) else { return };
        let Some(destination) = view.known_framebuffer(self.destination) else {
            let read = source.read_attachment().filter(|_| self.mask & gl::COLOR_BUFFER_BIT != 0);
            return read.into_iter().for_each(|from| validator.check_read_contents(source, from));
        };
        let both = [source, destination];
        let copied = || self.pairs(both).filter_map(|(from, to)| Some((from?, to)));
        // Undefined depth or stencil that is carried along with defined values harms nothing.
        let has_defined = copied().any(|(from, _)| view.attachment_loss(from).is_none());
        for (from, to) in copied() {
            validator.check_blit_feedback(self, both, from, to);
            if from.point < Point::DEPTH || !has_defined {
                validator.check_read_contents(source, from);
            }
        }
        validator.check_written_attachments(destination, |attachment| {
            copied().any(|(_, to)| to.point == attachment.point)
        });
    }

    fn uses(&self) -> [Option<Which>; 2] {
        [Some(self.source), Some(self.destination)]
    }
}
