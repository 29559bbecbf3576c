//! Where drivers depart from the specification, which the self-check then lets pass.
//! `docs/testing.md` explains each.

use super::connection::Connection;
use crate::call::Which;
use crate::gl;
use crate::host::driver::Driver;
use crate::host::function;
use crate::profile::feature::Feature;
use crate::rules::rule::Rule;
use crate::state::framebuffer::{Attachment, Framebuffer};
use crate::state::object::Kind;
use crate::state::site::Site;
use crate::state::texture_type::TextureType;
use crate::state::view::View;

/// A word of the driver's version string, and a rule that it lets a program break.
const LENIENT: &[(&str, &str)] = &[
    ("Mesa", "incomplete-level"),
    ("Mesa", "incomplete-color-bits"),
    ("Mesa", "name-not-generated"),
    ("Mesa", "unavailable-argument"),
    ("Mesa", "renderbuffer-format"),
    ("Mesa", "read-format"),
    ("Mesa", "copy-format"),
    ("Mesa", "texture-type"),
    ("Mesa", "blit-same-image"),
    ("ANGLE", "texture-type"),
    ("ANGLE", "blit-same-image"),
    ("ANGLE", "blit-resolve-mismatch"),
];

fn mesa_may_misjudge(view: View<'_>, attachments: &[Attachment]) -> bool {
    let is_float =
        |upload| matches!(upload, (_, gl::FLOAT) | (gl::RED | gl::RG, gl::HALF_FLOAT_OES));
    let is_unsized_float =
        |at| view.format(at).is_some_and(|f| !f.is_sized() && is_float(f.upload));
    let is_rgb16 =
        |at| view.format(at).is_some_and(|f| matches!(f.internal, gl::RGB16 | gl::RGB16_SNORM));
    attachments.iter().any(|at| at.level > 0 || is_unsized_float(at) || is_rgb16(at))
}

fn angle_may_misjudge(view: View<'_>, attachments: &[Attachment]) -> bool {
    [Kind::Renderbuffer, Kind::Texture(Some(TextureType::Multisample))].iter().all(|&kind| {
        attachments.iter().any(|at| {
            view.object(at.object).is_some_and(|object| object.kind == kind)
                && view.image(at).is_some_and(|image| image.samples > 0)
        })
    })
}

pub fn may_break(driver: &Driver, rule: &Rule) -> bool {
    LENIENT.iter().any(|(word, id)| *id == rule.id && driver.version.contains(word))
}

/// Mesa knows `GL_RENDERBUFFER_SAMPLES` only from ES 3.0 on, whatever extensions it lists.
pub fn may_refuse_enum(host: &Connection, site: Site) -> bool {
    host.driver.version.starts_with("OpenGL ES 2.0 Mesa")
        && host.caps.has(Feature::RenderToTexture)
        && function::name(site.function()) == "glGetRenderbufferParameteriv"
}

pub fn has_doubtful_status(driver: &Driver, view: View<'_>, which: Which) -> bool {
    let attachments = view.framebuffer(which).map_or(&[][..], Framebuffer::attachments);
    driver.version.contains("Mesa") && mesa_may_misjudge(view, attachments)
        || driver.version.contains("ANGLE") && angle_may_misjudge(view, attachments)
}
