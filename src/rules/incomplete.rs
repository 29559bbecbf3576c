//! Says why a framebuffer is incomplete: an `error` when it is used, a `note` when it is asked.

use super::advice::Use;
use super::completeness::{self, Completeness, Reason};
use super::message::{Message, MessageBuilder, message};
use super::rule::Rule;
use super::target::HOST_LIMIT;
use super::validator::{Check, FRAMEBUFFER_OPERATION, Prediction, Validator};
use crate::call::{CheckStatus, Which};
use crate::gl::Name;
use crate::state::caches::{CachedCall, CallKey};
use crate::state::framebuffer::{Attachment, Framebuffer, Point};
use crate::state::refusal::{Refusal, Refused};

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
            Self::Measured(..) => &ON_DEVICE,
            Self::EmptyBuffer(..) => &BUFFER,
        }
    }

    /// What is wrong, how to mend it, and the attachment most at fault.
    fn words(&self, m: &MessageBuilder<'_>) -> (String, String, Option<&Attachment>) {
        fn one<'a>(
            m: &MessageBuilder<'_>,
            at: &'a Attachment,
            fault: &str,
            help: &str,
        ) -> (String, String, Option<&'a Attachment>) {
            (format!("{} {fault}", m.attached(at)), help.into(), Some(at))
        }
        fn two<'a>(
            m: &MessageBuilder<'_>,
            pair: [&'a Attachment; 2],
            fault: &str,
            help: &str,
        ) -> (String, String, Option<&'a Attachment>) {
            (
                format!("{} and {} {fault}", m.image(pair[0]), m.image(pair[1])),
                help.into(),
                Some(pair[1]),
            )
        }
        let none = |fault: &str, help: &str| (fault.to_owned(), help.to_owned(), None);
        match *self {
            Self::NoSurface => none(
                "the context has no surface",
                "bind a framebuffer object, or make the context current with a surface",
            ),
            Self::NothingAttached => none(
                "nothing is attached",
                "attach an image; deleting one detaches it from the bound framebuffer",
            ),
            Self::Empty(at) => one(
                m,
                at,
                "has no pixels",
                "give it a width and height of at least 1, or skip the pass",
            ),
            Self::NotRenderable(at) => {
                let is_texture =
                    m.view.object(at.object).is_some_and(|o| o.texture_type().is_some());
                let purpose = if is_texture { Use::TextureToRenderTo } else { Use::Renderbuffer };
                let help = m
                    .view
                    .format(at)
                    .map_or("render to a format that is not compressed".into(), |format| {
                        m.without_format(format, purpose, format.render)
                    });
                one(m, at, &format!("is {}, which is not renderable", m.format(at)), &help)
            }
            Self::WrongPoint(at) => one(
                m,
                at,
                &format!("is {}, which does not suit that point", m.format(at)),
                "attach each format at the point for its components",
            ),
            Self::LayerOutside(at) => {
                one(m, at, "lies past the last layer", "attach a layer that the texture has")
            }
            Self::TooLarge(at, limit) => one(
                m,
                at,
                &format!("is past GL_{} of {}", limit.name(), m.caps.limit(limit)),
                "stay within that limit",
            ),
            Self::LevelOutside(at, base, top) => one(
                m,
                at,
                &format!("is outside the texture's levels {base} to {top}"),
                "make the texture with glTexStorage, or widen GL_TEXTURE_BASE_LEVEL and GL_TEXTURE_MAX_LEVEL",
            ),
            Self::MipmapsIncomplete(at) => one(
                m,
                at,
                "is of a texture that is not mipmap complete",
                "define every level up to GL_TEXTURE_MAX_LEVEL, or make the texture with glTexStorage",
            ),
            Self::CubeIncomplete(at) => one(
                m,
                at,
                "is of a cube map that is not cube complete",
                "give all six faces the same size and format first",
            ),
            Self::Sizes(a, b) => {
                let api = if m.caps.is_webgl() { "WebGL" } else { "ES 2.0" };
                two(
                    m,
                    [a, b],
                    "differ in size",
                    &format!("{api} needs attachments of one size; resize them together"),
                )
            }
            Self::Samples(a, b) => two(
                m,
                [a, b],
                "differ in samples",
                "give every attachment the same number of samples",
            ),
            Self::SampleLocations(a, b) => two(
                m,
                [a, b],
                "differ in fixed sample locations",
                "pass GL_TRUE for fixedsamplelocations",
            ),
            Self::Layering(a, b) => two(
                m,
                [a, b],
                "are not layered alike",
                "attach all with glFramebufferTexture, with colour textures of one type, or none",
            ),
            Self::Views(a, b) => {
                two(m, [a, b], "differ in views", "attach all with the same number of views")
            }
            Self::ColorBits(a, b) => {
                two(m, [a, b], "differ in bits per pixel", "use colour formats of one size")
            }
            Self::Duplicate(a, b) => {
                two(m, [a, b], "are one image at two colour points", "attach each image once")
            }
            Self::SeparateDepthStencil => none(
                "depth and stencil are attached apart",
                &format!(
                    "attach one packed image, such as {}, at GL_DEPTH_STENCIL_ATTACHMENT",
                    m.packed_format()
                ),
            ),
            Self::Measured(at, _) => one(
                m,
                at,
                &format!("is {}, which the device refused here", m.format(at)),
                "use a format that the profile lists as complete",
            ),
            Self::EmptyBuffer(point, _) => none(
                &format!("{point} is a draw or read buffer, and is empty"),
                "pass GL_NONE to glDrawBuffer and glReadBuffer",
            ),
        }
    }

    pub fn message(&self, m: &MessageBuilder<'_>, framebuffer: &Framebuffer) -> Message {
        let (fault, help, culprit) = self.words(m);
        let text =
            format!("on {}, incomplete on {}: {fault}", m.framebuffer(framebuffer), m.target());
        let refused_storage = |at: &Attachment| {
            let of_this = [Refused::Levels, Refused::Image(at.level, at.face)];
            m.view.object(at.object)?.refusal.filter(|refusal| of_this.contains(&refusal.of))
        };
        let refusal = match self {
            Self::NothingAttached | Self::EmptyBuffer(..) => framebuffer.refusal,
            Self::Empty(at) | Self::LayerOutside(at) => refused_storage(at),
            Self::Sizes(a, b) | Self::Samples(a, b) => {
                refused_storage(a).or(refused_storage(b)).or(framebuffer.refusal)
            }
            Self::LevelOutside(at, ..) | Self::MipmapsIncomplete(at) | Self::CubeIncomplete(at) => {
                m.view.object(at.object).and_then(|o| o.refusal).filter(Refusal::is_of_storage)
            }
            _ => None,
        };
        let message =
            Message { rows: m.rows(framebuffer), ..message(text, help) }.following(refusal);
        let apart =
            matches!(self, Self::SeparateDepthStencil).then(|| framebuffer.at(Point::STENCIL));
        match culprit.or(apart.flatten()) {
            Some(at) => message.cause(format!("{} attached", m.image(at)), at.attached_at),
            None => message,
        }
    }
}

impl<'a> Validator<'a> {
    /// The framebuffer, if it is known and nothing makes it incomplete.
    #[inline]
    pub(super) fn complete(&mut self, which: Which) -> Option<&'a Framebuffer> {
        let (view, id) = (self.view, self.implied_framebuffer(which)?);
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
                let text = format!("{target} allows it, but this machine's driver says {status}, and draws nothing");
                let [depth, stencil] = [Point::DEPTH, Point::STENCIL].map(|point| framebuffer.at(point));
                let help = match depth.zip(stencil).is_some_and(|(a, b)| a.object != b.object) {
                    true => "this driver has depth with stencil only in one image; use a profile that has GL_OES_packed_depth_stencil, such as pi3",
                    false => "the program is not at fault; to run this part, use another driver (see --host-egl)",
                };
                m.on(framebuffer, text, help)
            });
        }
        validator.raise(&DRIVER_REFUSED, |m| {
            let (target, status) = (m.target(), Name(self.status));
            let text = format!("the rules of {target} allow it, but the driver says {status}");
            let help =
                "check the status and fall back to other formats, such as a packed depth-stencil";
            m.on(framebuffer, text, help)
        });
    }
}

impl Check for CheckStatus {
    fn errors(&self, validator: &mut Validator<'_>) {
        if let Which::Named(_) = self.framebuffer {
            validator.framebuffer_target(self.target);
        }
        validator.framebuffer_id(self.framebuffer);
    }
}

/// A status query that the driver has answered with complete. While the rules agree, the next
/// answer needs no second look.
#[derive(Clone, Copy)]
pub struct CompleteStatus(pub CheckStatus);

impl Check for CompleteStatus {
    fn errors(&self, validator: &mut Validator<'_>) {
        self.0.errors(validator);
        validator.complete(self.0.framebuffer);
    }

    #[inline(always)]
    fn cache_key(&self, function: usize) -> Option<(CachedCall, CallKey)> {
        let Which::Bound(target) = self.0.framebuffer else { return None };
        Some((CachedCall::CompleteStatus, CallKey::new(function, [target, 0, 0], [0; 2])?))
    }
}
