//! Incomplete framebuffers: an `error` when one is used, a `note` when its status is queried.

use super::completeness::{self, Completeness, Reason};

use super::rule::Rule;
use super::target::{HOST_LIMIT, HOST_LIMIT_HELP};
use super::validator::{Check, FRAMEBUFFER_OPERATION, Prediction, Validator};
use crate::call::{CheckStatus, Which};
use crate::gl::Name;
use crate::state::caches::{CachedCall, CallKey};
use crate::state::framebuffer::{Framebuffer, Point};

rules! {
    /// The default framebuffer is used in a context that was made current with no surface.
    NO_SURFACE = "incomplete-no-surface", Error, Error, "ES 3.2 §9.4.2, OES_surfaceless_context";

    /// The framebuffer has no attachments, and no default size from `glFramebufferParameteri`.
    NOTHING_ATTACHED = "incomplete-missing-attachment", Error, Error, "ES 3.2 §9.4.2";

    /// An attached image has no storage, or a width or height of zero. A common cause is resizing
    /// it to a minimised window.
    EMPTY = "incomplete-empty-image", Error, Error, "ES 3.2 §9.4.1";

    /// An attached image's format is not renderable. Float formats need an extension before ES 3.2.
    /// Luminance, alpha and compressed formats are never renderable.
    FORMAT = "incomplete-format", Error, Portability, "ES 3.2 §9.4, §9.4.1";

    /// An image's format does not match its attachment point, such as a depth format at
    /// `GL_COLOR_ATTACHMENT0`. WebGL 1 takes a packed depth-stencil image only at
    /// `GL_DEPTH_STENCIL_ATTACHMENT`.
    POINT = "incomplete-wrong-point", Error, Error, "ES 3.2 §9.4.1, WebGL 1.0 §6";

    /// An attached layer, or range of views, lies past the texture's last layer.
    LAYER = "incomplete-layer", Error, Portability, "ES 3.2 §9.4.1, OVR_multiview";

    /// An attached image's width, height, samples or layers exceed a `GL_MAX_FRAMEBUFFER_*` limit.
    TOO_LARGE = "incomplete-too-large", Error, Portability, "ES 3.2 §9.4.1";

    /// The attached mipmap level is outside the texture's range of `GL_TEXTURE_BASE_LEVEL` to
    /// `GL_TEXTURE_MAX_LEVEL`. This does not apply to textures from `glTexStorage*`.
    LEVEL = "incomplete-level", Error, Portability, "ES 3.2 §9.4.1";

    /// A level other than the base level is attached, and the texture is not mipmap complete. For
    /// example, level 1 is attached before level 2 has an image. This does not apply to textures
    /// from `glTexStorage*`.
    MIPMAPS = "incomplete-mipmaps", Error, Portability, "ES 3.2 §9.4.1";

    /// An attached cube map's six faces do not all have the same size and format. WebGL requires
    /// that even when one face is attached; ES only when all are, with `glFramebufferTexture`.
    CUBE = "incomplete-cube-map", Error, Portability, "ES 3.2 §9.4.1, WebGL 1.0 §6";

    /// The attachments differ in size. ES 3.0 allows that; ES 2.0, WebGL 1 and WebGL 2 do not.
    DIMENSIONS = "incomplete-dimensions", Error, Portability, "ES 2.0 §4.4.5";

    /// The attachments differ in their number of samples, or in whether sample locations are fixed.
    SAMPLES = "incomplete-samples", Error, Error, "ES 3.2 §9.4.2";

    /// Layered and non-layered attachments are mixed, or layered colour attachments are textures of
    /// different types. An attachment is layered if `glFramebufferTexture` attached a whole array,
    /// cube map or 3D texture.
    LAYERING = "incomplete-layering", Error, Portability, "ES 3.2 §9.4.2";

    /// The attachments differ in their number of views (`GL_OVR_multiview`).
    VIEWS = "incomplete-views", Error, Error, "OVR_multiview";

    /// On ES 2.0, colour attachments differ in their bits per pixel.
    COLOR_BITS = "incomplete-color-bits", Error, Portability, "EXT_draw_buffers";

    /// On WebGL, the same image is attached as two colour attachments.
    DUPLICATE = "incomplete-duplicate-image", Error, Portability, "WebGL 2.0 §5, WEBGL_draw_buffers";

    /// The depth and stencil attachments are separate images. ES 3.0 and WebGL need one packed
    /// image for both, such as `GL_DEPTH24_STENCIL8`, unless the context has
    /// `GL_EXT_separate_depth_stencil`.
    DEPTH_STENCIL = "incomplete-depth-stencil", Error, Error, "ES 3.2 §9.4.2, WebGL 1.0 §6";

    /// The target device does not render to this format, or to this pair of depth and stencil
    /// formats. Its driver reported such a framebuffer as incomplete when the profile was captured.
    ON_DEVICE = "incomplete-on-device", Error, Portability, "ES 3.2 §9.4.2";

    /// Before desktop GL 4.1, a draw buffer or the read buffer selects an attachment point with
    /// nothing attached. A depth-only framebuffer needs `glDrawBuffer(GL_NONE)` and
    /// `glReadBuffer(GL_NONE)`.
    BUFFER = "incomplete-buffer", Error, Portability, "GL 3.3 §4.4.4";

    /// The driver reports a framebuffer as incomplete although the specification allows it. Any
    /// driver may refuse a combination of formats, so a program should call
    /// `glCheckFramebufferStatus` and have a fallback.
    DRIVER_REFUSED = "driver-refused", Error, Error, "ES 3.2 §9.4.2";
}

impl Reason<'_> {
    pub fn rule(&self) -> &'static Rule {
        match self {
            Self::NoSurface => &NO_SURFACE,
            Self::NothingAttached => &NOTHING_ATTACHED,
            Self::Empty(_) => &EMPTY,
            Self::NotRenderable(_) => &FORMAT,
            Self::WrongPoint(_) => &POINT,
            Self::LayerOutside(_) => &LAYER,
            Self::TooLarge(..) => &TOO_LARGE,
            Self::LevelOutside(..) => &LEVEL,
            Self::MipmapsIncomplete(_) => &MIPMAPS,
            Self::CubeIncomplete(_) => &CUBE,
            Self::Sizes(..) => &DIMENSIONS,
            Self::Samples(..) | Self::SampleLocations(..) => &SAMPLES,
            Self::Layering(..) => &LAYERING,
            Self::Views(..) => &VIEWS,
            Self::ColorBits(..) => &COLOR_BITS,
            Self::Duplicate(..) => &DUPLICATE,
            Self::SeparateDepthStencil => &DEPTH_STENCIL,
            Self::FormatOnDevice(_) | Self::PairOnDevice(..) => &ON_DEVICE,
            Self::EmptyBuffer(..) => &BUFFER,
        }
    }
}

impl<'a> Validator<'a> {
    /// The framebuffer, if it is known and nothing makes it incomplete.
    #[inline]
    pub(super) fn complete_framebuffer(&mut self, which: Which) -> Option<&'a Framebuffer> {
        let (view, id) = (self.view, self.find_implied_framebuffer(which)?);
        let framebuffer = &view.context.framebuffers()[id];
        let mut is_usable = true;
        view.cached(self.verdicts.map(|verdicts| &verdicts.complete), id, || {
            // The entry depends on the attachments, and not on which framebuffer is bound.
            let completeness = self.check_completeness(&view.context.framebuffers()[id]);
            is_usable = match completeness {
                Completeness::Complete => return Some(()),
                Completeness::Unknown => view.knows(framebuffer),
                Completeness::Incomplete(_) => false,
            };
            None
        });
        is_usable.then_some(framebuffer)
    }

    #[inline(never)]
    fn check_completeness(&mut self, framebuffer: &'a Framebuffer) -> Completeness<'a> {
        let completeness = completeness::of(self.view, self.caps, framebuffer);
        match completeness {
            Completeness::Incomplete(reason) => {
                self.refuse(reason.rule(), FRAMEBUFFER_OPERATION, |m| {
                    reason.message(m, framebuffer)
                });
            }
            Completeness::Unknown => self.limit_prediction(Prediction::Partial),
            Completeness::Complete => {}
        }
        completeness
    }
}

pub fn is_completeness(rule: &Rule) -> bool {
    RULES.contains(&rule)
}

/// Why a framebuffer is incomplete, for a program that has asked for its status.
pub struct StatusNote(pub Which);

impl Check for StatusNote {
    fn errors(&self, validator: &mut Validator<'_>) {
        let Some(framebuffer) = validator.view.known_framebuffer(self.0) else { return };
        if let Completeness::Incomplete(reason) =
            completeness::of(validator.view, validator.caps, framebuffer)
        {
            validator.raise(reason.rule(), |m| reason.message(m, framebuffer));
        }
    }
}

/// The driver gives this status for a framebuffer that the rules allow.
pub struct DriverRefusal {
    pub which: Which,
    pub status: u32,
}

impl Check for DriverRefusal {
    fn errors(&self, validator: &mut Validator<'_>) {
        let Some(framebuffer) = validator.view.known_framebuffer(self.which) else { return };
        if validator.caps.model.is_some() {
            return validator.raise(&HOST_LIMIT, |m| {
                let (target, status) = (m.target(), Name(self.status));
                let text = format!(
                    "{target} allows it, but this machine's driver says {status}, and draws nothing"
                );
                let [depth, stencil] = [Point::DEPTH, Point::STENCIL].map(|p| framebuffer.at(p));
                let help = match depth.zip(stencil).is_some_and(|(a, b)| a.object != b.object) {
                    true => {
                        "this driver needs depth and stencil in one image; use a profile that has \
                         GL_OES_packed_depth_stencil, such as pi3"
                    }
                    false => HOST_LIMIT_HELP,
                };
                m.on(framebuffer, text, help)
            });
        }
        validator.raise(&DRIVER_REFUSED, |m| {
            let (target, status) = (m.target(), Name(self.status));
            let text = format!("the rules of {target} allow it, but the driver says {status}");
            let help = "call glCheckFramebufferStatus, and fall back to other formats, such as a \
                        packed depth-stencil format";
            m.on(framebuffer, text, help)
        });
    }
}

impl Check for CheckStatus {
    fn errors(&self, validator: &mut Validator<'_>) {
        if let Which::Named(_) = self.framebuffer {
            validator.check_framebuffer_target(self.target);
        }
        validator.find_framebuffer(self.framebuffer);
    }
}

/// A status query that the driver answered with complete. While the rules agree, a repeat of it
/// needs no further check.
#[derive(Clone, Copy)]
pub struct CompleteStatus(pub CheckStatus);

impl Check for CompleteStatus {
    fn errors(&self, validator: &mut Validator<'_>) {
        self.0.errors(validator);
        validator.complete_framebuffer(self.0.framebuffer);
    }

    #[inline(always)]
    fn cache_key(&self, function: usize) -> Option<(CachedCall, CallKey)> {
        let Which::Bound(target) = self.0.framebuffer else { return None };
        Some((CachedCall::CompleteStatus, CallKey::new(function, [target, 0, 0], [0; 2])?))
    }
}
