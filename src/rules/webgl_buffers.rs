//! How WebGL restricts the binding of buffers, so that a browser can check each draw's indices.

use super::binding::NAME_NOT_GENERATED;
use super::message::message;
use super::validator::{Check, FollowUp, OPERATION, Prediction, VALUE, Validator};
use crate::call::{AttributePointer, BindBuffer, Draw, WriteBuffer};
use crate::gl::{self, Name};
use crate::host::function;
use crate::profile::capabilities::Capabilities;
use crate::state::buffer::{Buffer, BufferId, FOLLOWED_TARGETS};
use crate::state::context::Context;

pub use glesguard_findings::rules::webgl_buffers::*;

const HELP: &str =
    "keep indices in a buffer of their own, and bind it to GL_ELEMENT_ARRAY_BUFFER first";

fn kind(buffer: &Buffer) -> &'static str {
    if buffer.began_with_indices { "indices" } else { "non-index data" }
}

fn bound_for_other_uses(context: &Context) -> impl Iterator<Item = BufferId> {
    let targets = FOLLOWED_TARGETS.into_iter().filter(|&it| it != gl::TRANSFORM_FEEDBACK_BUFFER);
    let bound = targets.filter_map(|target| context.bound_buffer(target));
    bound
        .chain(context.uniform_buffers().buffers())
        .chain(context.vertex_arrays().bound().buffers())
}

impl Validator<'_> {
    /// For a draw of instances or of many parts.
    pub(super) fn check_arrays_of_batch(&mut self, draw: &Draw) {
        let name = function::name(self.site.function());
        let (is_instanced, is_full) = (name.contains("Instanced"), self.caps.api.is_full);
        let array = || self.view.context.vertex_arrays().bound();
        let input = |location| array().input(location);
        let is_in_client = || {
            array().enabled_attributes().any(|location| input(location).source.buffer.is_none())
                || draw.index_type() != 0 && array().elements.is_none()
        };
        let mut attributes = self.view.interfaces().flat_map(|interface| &interface.attributes);
        let mut has_vertices = || attributes.any(|it| input(it.location).divisor == 0);
        if is_full && (is_instanced || name.contains("Multi")) && is_in_client() {
            self.refuse(&CLIENT_ARRAY, OPERATION, |_| {
                let help = "use buffers; Emscripten copies client memory only in plain draws";
                message("with an array that is in no buffer", help)
            });
        } else if is_instanced && self.caps.is_webgl1() && !draw.is_empty() && !has_vertices() {
            let help = "have the shader read an attribute whose divisor is 0";
            self.forbid(OPERATION, "with no attribute that advances for each vertex", help);
        }
    }

    /// For a draw that transform feedback records.
    pub(super) fn check_recorded_buffers(&mut self) {
        for id in bound_for_other_uses(self.view.context) {
            self.check_not_bound_for_feedback(id);
        }
    }

    /// For a call that uses the buffer at this target.
    pub(super) fn check_target_not_bound_for_feedback(&mut self, target: u32) {
        let context = self.view.context;
        // Most programs have none, and the verdict then outlasts a change of the target.
        let has_any = context.feedback_buffers().current().is_some();
        let is_shared = |id: &BufferId| {
            target != gl::TRANSFORM_FEEDBACK_BUFFER
                || bound_for_other_uses(context).any(|other| other == *id)
        };
        let id = has_any.then(|| context.bound_buffer(target)).flatten();
        id.filter(is_shared).into_iter().for_each(|id| self.check_not_bound_for_feedback(id));
    }

    pub(super) fn check_not_bound_for_feedback(&mut self, id: BufferId) {
        let bound = self.caps.is_webgl().then(|| self.view.context.feedback_buffers().current());
        let range = bound.flatten().and_then(|bound| bound.find(id));
        if let Some((range, (buffer, _))) = range.zip(self.view.known_buffer(id)) {
            self.refuse(&FEEDBACK_BUFFER, OPERATION, |m| {
                let text =
                    format!("uses {}, which is bound for transform feedback", m.buffer(buffer));
                let help = "unbind it from GL_TRANSFORM_FEEDBACK_BUFFER with glBindBufferBase, or \
                            from its other targets while transform feedback is active";
                message(text, help).cause("bound", range.bound_at)
            });
        }
    }
}

impl Check for BindBuffer {
    fn has_rules(&self, caps: &Capabilities) -> bool {
        caps.is_webgl()
    }

    fn errors(&self, validator: &mut Validator<'_>) {
        validator.limit_prediction(Prediction::Partial);
        let (view, name) = (validator.view, self.name);
        let names = view.shared.buffer_names();
        if let Some(site) = names.entry(name).is_none().then(|| names.deleted_at(name)).flatten() {
            validator.refuse(&DELETED_BUFFER, OPERATION, |_| {
                let help = "generate a new buffer, or delete this one later";
                message(format!("with the deleted buffer {name}"), help).cause("deleted", site)
            });
        }
        if name != 0
            && names.entry(name).is_none()
            && validator.is_clean()
            && validator.caps.is_target()
        {
            validator.refuse(&NAME_NOT_GENERATED, OPERATION, |_| {
                let help = "get a new name from glGenBuffers first; only ES accepts any other";
                message(format!("with buffer {name}, which was never generated"), help)
            });
        }
        let Some((buffer, _)) = names.object(name).and_then(|id| view.known_buffer(id)) else {
            return;
        };
        if !matches!(self.target, gl::COPY_READ_BUFFER | gl::COPY_WRITE_BUFFER)
            && buffer.began_with_indices != (self.target == gl::ELEMENT_ARRAY_BUFFER)
        {
            validator.refuse(&BUFFER_KIND, OPERATION, |m| {
                let (name, target) = (m.buffer(buffer), Name(self.target));
                message(format!("binds {name}, which holds {}, to {target}", kind(buffer)), HELP)
            });
        }
    }
}

impl Check for WriteBuffer<'_> {
    fn has_rules(&self, caps: &Capabilities) -> bool {
        caps.is_webgl()
    }

    fn errors(&self, validator: &mut Validator<'_>) {
        validator.limit_prediction(Prediction::Partial);
        let view = validator.view;
        self.targets.into_iter().for_each(|it| validator.check_target_not_bound_for_feedback(it));
        let buffers = self.targets.map(|it| view.known_buffer(view.context.bound_buffer(it)?));
        if let [Some((from, _)), Some((to, _))] = buffers
            && from.began_with_indices != to.began_with_indices
        {
            validator.refuse(&BUFFER_KIND, OPERATION, |m| {
                let [from, to] =
                    [from, to].map(|it| format!("{}, which holds {}", m.buffer(it), kind(it)));
                message(format!("from {from}, to {to}"), HELP)
            });
        }
    }
}

impl Check for AttributePointer {
    fn has_rules(&self, caps: &Capabilities) -> bool {
        caps.is_webgl() || self.lacks_buffer && caps.is_target()
    }

    fn if_refused(&self) -> Option<FollowUp> {
        Some(FollowUp::Attribute(self.index))
    }

    fn errors(&self, validator: &mut Validator<'_>) {
        validator.limit_prediction(Prediction::Partial);
        let (error, text) = match validator.view.context.bound_buffer(gl::ARRAY_BUFFER) {
            None if self.address != 0 && !validator.caps.api.is_full => {
                (OPERATION, "with a pointer, and no buffer bound to GL_ARRAY_BUFFER")
            }
            Some(_) if (self.address as isize) < 0 => (VALUE, "with a negative offset"),
            _ => return,
        };
        validator.refuse(&CLIENT_ARRAY, error, |m| {
            let help = "upload the vertices to a buffer, bind it, and pass an offset into it";
            message(text, m.or_full_es(help))
        });
    }
}
