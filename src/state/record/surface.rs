//! The default framebuffer gets a surface, and swaps it.

use crate::call::Which;
use crate::profile::format::Format;
use crate::state::context::{Drawable, Surface};
use crate::state::framebuffer::{Attachment, Point};
use crate::state::framebuffers::FramebufferId;
use crate::state::image::{Image, LossReason};
use crate::state::object::{Kind, Object};
use crate::state::objects::ObjectId;
use crate::state::scope::Scope;

const POINTS: [Point; 3] = [Point::COLOR0, Point::DEPTH, Point::STENCIL];

impl Scope<'_> {
    /// A surface starts out as written: another context or the window system may have drawn it.
    pub fn set_drawable(&mut self, drawable: Drawable) {
        let mut buffers = [None; POINTS.len()];
        if let Drawable::Surface(surface) = drawable {
            let [red, green, blue, alpha, depth, stencil] = surface.bits;
            // Wider components may be floats, which the bits alone do not tell.
            let color = Format::with_bits([red, green, blue, alpha, 0, 0]).filter(|_| red <= 10);
            buffers[0] = Some(self.surface_buffer(surface, color));
            if depth > 0 || stencil > 0 {
                let format =
                    Format::with_bits([0, 0, 0, 0, depth, stencil]).filter(|_| depth <= 24);
                let both = self.surface_buffer(surface, format);
                buffers[1] = (depth > 0).then_some(both);
                buffers[2] = (stencil > 0).then_some(both);
            }
        }
        self.drop_surface_buffers();
        let framebuffer = &mut self.context.framebuffers_mut()[FramebufferId::DEFAULT];
        framebuffer.known = drawable != Drawable::Unknown;
        for (point, buffer) in POINTS.into_iter().zip(buffers) {
            framebuffer.attach(point, buffer.map(|id| Attachment::new(point, id, self.site)));
        }
    }

    /// They have no names, so they live just as long as they are attached.
    pub(super) fn drop_surface_buffers(&mut self) {
        for attachment in self.context.framebuffers()[FramebufferId::DEFAULT].attachments() {
            self.shared.objects_mut().remove(attachment.object);
        }
    }

    fn surface_buffer(&mut self, surface: Surface, format: Option<&'static Format>) -> ObjectId {
        let [width, height] = surface.size;
        let mut image = Image::new([width.max(1), height.max(1), 1], format, self.site);
        image.samples = surface.samples;
        let mut object = Object::new(Kind::Surface, 0);
        object.set_image(0, 0, image);
        self.shared.objects_mut().insert(object)
    }

    /// Swapping a window loses its depth and stencil, and its colour unless that is preserved.
    pub fn swap(&mut self, loses_color: bool, loses_ancillary: bool) {
        self.shared.live_objects_mut().frame += 1;
        if self.context.bound().draw == FramebufferId::DEFAULT {
            self.end_pass();
        }
        for (point, is_lost) in
            POINTS.into_iter().zip([loses_color, loses_ancillary, loses_ancillary])
        {
            if is_lost {
                self.lose(Which::Named(0), point, None, LossReason::Swapped);
            }
        }
    }
}
