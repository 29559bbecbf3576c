//! A call fails, and is remembered on the images that it would have changed.

use crate::call::Which;
use crate::state::framebuffer::Framebuffer;
use crate::state::refusal::{Refusal, Refused};
use crate::state::scope::Scope;

impl Scope<'_> {
    pub(super) fn refusal(&self, code: u32, of: Refused) -> Refusal {
        Refusal { at: self.site, code, of }
    }

    /// `of` is given the cube face that the call names.
    pub fn refuse_texture(&mut self, texture: Which, code: u32, of: impl FnOnce(u8) -> Refused) {
        if let Some((id, face)) = self.view().texture(texture) {
            self.shared.note_refusal(id, self.refusal(code, of(face)));
        }
    }

    pub(super) fn refuse_rendering(&mut self, which: Which, code: u32) {
        let refusal = self.refusal(code, Refused::Write);
        for attachment in self.context.framebuffer(which).map_or(&[][..], Framebuffer::attachments)
        {
            self.shared.note_refusal(attachment.object, refusal);
        }
    }
}
