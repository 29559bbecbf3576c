//! The text of a finding on an incomplete framebuffer.

use super::advice::Use;
use super::completeness::Reason;
use super::message::{Message, MessageBuilder, image_size, message};
use crate::gl;
use crate::profile::Outcome;
use crate::profile::format::Format;
use crate::state::framebuffer::{Attachment, Framebuffer, Point};
use crate::state::refusal::{Refusal, Refused};

impl<'a> Reason<'a> {
    pub fn message(&self, m: &MessageBuilder<'_>, framebuffer: &Framebuffer) -> Message {
        let (fault, help) = self.fault_and_help(m);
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
        match self.culprit(framebuffer) {
            Some(at) => message.cause(format!("{} attached", m.image(at)), at.attached_at),
            None => message,
        }
    }

    /// The attachment that is most at fault.
    fn culprit(&self, framebuffer: &'a Framebuffer) -> Option<&'a Attachment> {
        match *self {
            Self::NoSurface | Self::NothingAttached | Self::EmptyBuffer(..) => None,
            Self::SeparateDepthStencil => framebuffer.at(Point::STENCIL),
            Self::Empty(at)
            | Self::NotRenderable(at)
            | Self::WrongPoint(at)
            | Self::LayerOutside(at)
            | Self::TooLarge(at, _)
            | Self::LevelOutside(at, ..)
            | Self::MipmapsIncomplete(at)
            | Self::CubeIncomplete(at)
            | Self::FormatOnDevice(at)
            | Self::Sizes(_, at)
            | Self::Samples(_, at)
            | Self::SampleLocations(_, at)
            | Self::Layering(_, at)
            | Self::Views(_, at)
            | Self::ColorBits(_, at)
            | Self::Duplicate(_, at)
            | Self::PairOnDevice(_, at, _) => Some(at),
        }
    }

    fn fault_and_help(&self, m: &MessageBuilder<'_>) -> (String, String) {
        let plain = |fault: &str, help: &str| (fault.to_owned(), help.to_owned());
        let one = |at, fault: &str, help: &str| plain(&format!("{} {fault}", m.attached(at)), help);
        let two = |[a, b]: [&Attachment; 2], fault: &str, help: &str| {
            plain(&format!("{} and {} {fault}", m.image(a), m.image(b)), help)
        };
        match *self {
            Self::NoSurface => plain(
                "the context has no surface",
                "bind a framebuffer object, or make the context current with a surface",
            ),
            Self::NothingAttached => plain(
                "nothing is attached",
                "attach an image; deleting one detaches it from the bound framebuffer",
            ),
            Self::Empty(at) => match m.view.image(at) {
                Some(image) => one(
                    at,
                    &format!("has the size {}", image_size(image)),
                    "give it a width and height of at least 1, or skip the pass",
                ),
                None => {
                    let call =
                        if is_texture(m, at) { "glTexImage*" } else { "glRenderbufferStorage" };
                    one(at, "has no storage", &format!("give it storage with {call} first"))
                }
            },
            Self::NotRenderable(at) => {
                let help = match m.view.format(at) {
                    Some(format) => m.without_format(format, render_use(m, at), format.render),
                    None => "render to a format that is not compressed".into(),
                };
                one(at, &format!("is {}, which is not renderable", m.format(at)), &help)
            }
            Self::WrongPoint(at) => {
                let point = m.view.format(at).map_or("elsewhere", |format| m.point_for(format));
                let fault = format!("is {}, which cannot be attached there", m.format(at));
                one(at, &fault, &format!("attach it {point}, or change its format"))
            }
            Self::LayerOutside(at) => {
                one(at, "is past the texture's last layer", "attach a layer that the texture has")
            }
            Self::TooLarge(at, limit) => one(
                at,
                &format!("exceeds GL_{}, which is {}", limit.name(), m.caps.limit(limit)),
                "stay within that limit",
            ),
            Self::LevelOutside(at, base, top) => one(
                at,
                &format!("is outside the texture's levels {base} to {top}"),
                "create the texture with glTexStorage, or set GL_TEXTURE_BASE_LEVEL and \
                 GL_TEXTURE_MAX_LEVEL to include that level",
            ),
            Self::MipmapsIncomplete(at) => one(
                at,
                "belongs to a texture that is not mipmap complete",
                "define every level up to GL_TEXTURE_MAX_LEVEL, or create the texture with \
                 glTexStorage",
            ),
            Self::CubeIncomplete(at) => one(
                at,
                "belongs to a cube map whose faces are missing or differ",
                "give all six faces the same size and format first",
            ),
            Self::Sizes(a, b) => {
                let api = if m.caps.is_webgl() { "WebGL" } else { "ES 2.0" };
                let help = format!("{api} needs attachments of one size; resize them together");
                two([a, b], "differ in size", &help)
            }
            Self::Samples(a, b) => two(
                [a, b],
                "differ in their number of samples",
                "give every attachment the same number of samples",
            ),
            Self::SampleLocations(a, b) => two(
                [a, b],
                "differ in whether their sample locations are fixed",
                "pass GL_TRUE for fixedsamplelocations",
            ),
            Self::Layering(a, b) => two(
                [a, b],
                "are not layered in the same way",
                "make every attachment layered, with colour textures of one type, or make none",
            ),
            Self::Views(a, b) => two(
                [a, b],
                "differ in their number of views",
                "give every attachment the same number of views",
            ),
            Self::ColorBits(a, b) => two(
                [a, b],
                "differ in bits per pixel",
                "give every colour attachment the same format",
            ),
            Self::Duplicate(a, b) => plain(
                &format!("{} is also attached at {}", m.attached(a), b.point),
                "attach each image once",
            ),
            Self::SeparateDepthStencil => plain(
                "depth and stencil are attached separately",
                &format!(
                    "attach one packed image, such as {}, at GL_DEPTH_STENCIL_ATTACHMENT",
                    m.packed_format()
                ),
            ),
            Self::FormatOnDevice(at) => {
                let other = m.view.format(at).and_then(|f| m.closest_format(f, render_use(m, at)));
                let other =
                    other.as_deref().unwrap_or("a format that the profile lists as complete");
                let fault = format!("is {}, which the device does not render to", m.format(at));
                one(at, &fault, &format!("use {other}"))
            }
            Self::PairOnDevice(depth, stencil, _) => {
                let [depth, stencil] = [depth, stencil].map(|at| m.format(at));
                let fault =
                    format!("the device refuses {depth} for depth with {stencil} for stencil");
                plain(&fault, depth_stencil_help(m))
            }
            Self::EmptyBuffer(point, _) => plain(
                &format!("{point} is a draw or read buffer, but has nothing attached"),
                "attach an image there, or pass GL_NONE to glDrawBuffer and glReadBuffer",
            ),
        }
    }
}

fn is_texture(m: &MessageBuilder<'_>, at: &Attachment) -> bool {
    m.view.object(at.object).is_some_and(|object| object.texture_type().is_some())
}

fn render_use(m: &MessageBuilder<'_>, at: &Attachment) -> Use {
    if is_texture(m, at) { Use::TextureToRenderTo } else { Use::Renderbuffer }
}

fn depth_stencil_help(m: &MessageBuilder<'_>) -> &'static str {
    let packed = Format::sized(gl::DEPTH24_STENCIL8);
    match packed.and_then(|packed| m.caps.measured_pair(packed, packed)) {
        Some(Outcome::Complete) => "attach one GL_DEPTH24_STENCIL8 renderbuffer for both",
        _ => "use a pair that the profile's [depth_stencil] table lists as complete",
    }
}
