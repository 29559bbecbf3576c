//! A framebuffer's attachments, buffers and parameters change.

use crate::call::{Attach, AttachKind, DrawBuffers, Parameter, ReadBuffer};
use crate::gl;
use crate::state::context::Context;
use crate::state::framebuffer::{Attachment, DRAW_BUFFERS, Framebuffer, Layers, Point};
use crate::state::framebuffers::FramebufferId;
use crate::state::objects::ObjectId;
use crate::state::refusal::Refused;
use crate::state::scope::{Record, Scope};
use crate::state::texture_type::TextureType;

impl Scope<'_> {
    /// Fills or empties a point.
    #[inline(always)]
    pub(super) fn attach(&mut self, id: FramebufferId, point: Point, new: Option<Attachment>) {
        let old = self.context.attach(id, point, new);
        self.shared.replace_attached(old, new.map(|new| new.object));
    }
}

impl Attach {
    #[inline(always)]
    fn attachment(&self, scope: &Scope<'_>, point: Point, object: ObjectId) -> Attachment {
        let texture_type = || scope.shared.objects().get(object).and_then(|o| o.texture_type());
        let (face, layers) = match self.kind {
            AttachKind::Renderbuffer { .. } => (0, Layers::One(0)),
            AttachKind::Image { textarget, layer, .. } => {
                (TextureType::face_of(textarget), Layers::One(layer))
            }
            AttachKind::Layer(face) if texture_type() == Some(TextureType::Cube) => {
                (face as u8, Layers::One(0))
            }
            AttachKind::Layer(layer) => (0, Layers::One(layer)),
            AttachKind::Whole
                if texture_type().is_some_and(|t| t.has_layers() || t.faces() > 1) =>
            {
                (0, Layers::All)
            }
            AttachKind::Whole => (0, Layers::One(0)),
            AttachKind::Views { base, count } => (0, Layers::Views { base, count }),
        };
        Attachment {
            level: self.level,
            face,
            layers,
            implicit_samples: self.samples.map_or(0, |samples| samples.clamp(0, 255) as u8),
            combined: self.point == gl::DEPTH_STENCIL_ATTACHMENT,
            ..Attachment::new(point, object, scope.site)
        }
    }
}

impl Record for Attach {
    fn record_refusal(&self, scope: &mut Scope<'_>, code: u32) {
        let refusal = scope.refusal(code, Refused::Attachment(self.point));
        let framebuffer = scope.context.framebuffer_mut(self.framebuffer);
        framebuffer.filter(|f| !f.is_default()).into_iter().for_each(|f| f.refusal = Some(refusal));
    }

    #[inline(always)]
    fn is_light(&self, context: &Context) -> bool {
        let framebuffer =
            context.framebuffer(self.framebuffer).filter(|_| context.pass().is_none());
        framebuffer.is_some_and(Framebuffer::has_room)
    }

    #[inline(always)]
    fn record(&self, scope: &mut Scope<'_>) {
        let Some(id) = scope.context.find_framebuffer(self.framebuffer) else { return };
        if id == scope.context.bound().draw {
            scope.end_pass();
        }
        let object = (self.name != 0).then(|| scope.adopt(self.namespace(), self.name));
        let is_combined = self.point == gl::DEPTH_STENCIL_ATTACHMENT;
        let Some(point) = Point::of(if is_combined { gl::DEPTH_ATTACHMENT } else { self.point })
        else {
            return;
        };
        let attachment = object.map(|object| self.attachment(scope, point, object));
        scope.attach(id, point, attachment);
        if is_combined {
            scope.attach(
                id,
                Point::STENCIL,
                attachment.map(|depth| Attachment { point: Point::STENCIL, ..depth }),
            );
        }
        if matches!(self.kind, AttachKind::Layer(_)) && !scope.host.is_desktop() {
            // ES drivers differ on whether a cube map's face is a layer, and may ignore the call.
            let is_cube =
                object.and_then(|id| scope.shared.objects().get(id)).is_some_and(|o| o.faces() > 1);
            if is_cube {
                scope.context.framebuffers_mut()[id].forget();
            }
        }
        scope.context.note_attached(id, self.point, object.is_some());
    }
}

fn color_point(framebuffer: &Framebuffer, buffer: u32) -> Option<Point> {
    match buffer {
        gl::NONE => None,
        _ if framebuffer.is_default() => Some(Point::COLOR0),
        _ => Point::of_color(buffer),
    }
}

impl Record for DrawBuffers<'_> {
    fn record(&self, scope: &mut Scope<'_>) {
        let Some(framebuffer) = scope.context.framebuffer_mut(self.framebuffer) else {
            return;
        };
        let mut buffers = self.buffers.iter();
        framebuffer.draw_buffers =
            std::array::from_fn(|_| color_point(framebuffer, buffers.next()?));
        if self.buffers.iter().skip(DRAW_BUFFERS).any(|buffer| buffer != gl::NONE) {
            framebuffer.forget();
        }
    }
}

impl Record for ReadBuffer {
    fn record(&self, scope: &mut Scope<'_>) {
        if let Some(framebuffer) = scope.context.framebuffer_mut(self.framebuffer) {
            framebuffer.read_buffer = color_point(framebuffer, self.buffer);
        }
    }
}

impl Record for Parameter {
    fn record(&self, scope: &mut Scope<'_>) {
        let Some(framebuffer) = scope.context.framebuffer_mut(self.framebuffer) else {
            return;
        };
        match (self.pname, self.value) {
            (gl::FRAMEBUFFER_DEFAULT_WIDTH, Some(width)) => framebuffer.default_size[0] = width,
            (gl::FRAMEBUFFER_DEFAULT_HEIGHT, Some(height)) => framebuffer.default_size[1] = height,
            _ => {}
        }
    }
}
