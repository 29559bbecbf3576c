//! Where drivers depart from the specification, which the self-check then lets pass.
//! `docs/testing.md` explains each.

use super::Session;
use crate::call::Which;
use crate::gl;
use crate::rules::Rule;
use crate::state::framebuffer::{Attachment, Framebuffer};
use crate::state::object::Kind;
use crate::state::texture_type::TextureType;
use crate::state::view::View;

/// A word of the driver's version string, and a rule that it lets a program break.
const DEPARTURES: &[(&str, &str)] = &[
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
    let is_unsized_float =
        |at| view.format(at).is_some_and(|f| !f.is_sized() && f.upload.1 == gl::FLOAT);
    attachments.iter().any(|at| at.level > 0 || is_unsized_float(at))
}

fn angle_may_misjudge(view: View<'_>, attachments: &[Attachment]) -> bool {
    [Kind::Renderbuffer, Kind::Texture(Some(TextureType::Multisample))].iter().all(|&kind| {
        attachments.iter().any(|at| {
            view.object(at.object).is_some_and(|object| object.kind == kind)
                && view.image(at).is_some_and(|image| image.samples > 0)
        })
    })
}

impl Session {
    pub(super) fn is_known_departure(&self, rule: &Rule) -> bool {
        DEPARTURES.iter().any(|(driver, id)| *id == rule.id && self.driver.version.contains(driver))
    }

    pub(super) fn has_doubtful_status(&self, which: Which) -> bool {
        let is_driver = |word| self.driver.version.contains(word);
        self.look(|view| {
            let attachments = view.framebuffer(which).map_or(&[][..], Framebuffer::attachments);
            is_driver("Mesa") && mesa_may_misjudge(view, attachments)
                || is_driver("ANGLE") && angle_may_misjudge(view, attachments)
        })
    }
}
