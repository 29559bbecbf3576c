//! The most frequent calls, where they only repeat what the rules have already passed.
//!
//! Each returns whether it has dealt with the call. If not, it has changed nothing, and the call
//! takes the usual way. None makes a system call, so `errno` needs no care.

use super::{Session, Step};
use crate::call::{Attach, DRAW, Which};
use crate::gl;
use crate::profile::feature::Feature;
use crate::rules::validator::Outlook;
use crate::rules::{self, Validator};
use crate::state::framebuffer::{Attachment, Point};
use crate::state::site::Site;
use crate::state::units::Binding;
use crate::state::view::View;
use std::sync::atomic::Ordering::Relaxed;

const RECENT_ATTACHES: usize = 64;

/// The target, point, image target and name of an attach call for level 0.
pub type AttachArguments = [u32; 4];

#[derive(Clone, Copy)]
struct PassedAttach {
    arguments: AttachArguments,
    function: usize,
    deletions: u32,
    attachment: Attachment,
}

#[derive(Clone, Copy, Default)]
struct PassedDraw {
    function: usize,
    /// The group's count of changes after it, which is never zero.
    changes: u64,
}

pub(super) struct Passed {
    attaches: Box<[Option<PassedAttach>; RECENT_ATTACHES]>,
    /// The last draw, until something that it depended on changes.
    draw: PassedDraw,
    /// The last texture bound since, unless all are known to be safe.
    new_texture: Option<Binding>,
}

impl Passed {
    pub fn new() -> Self {
        Self {
            attaches: Box::new([None; RECENT_ATTACHES]),
            draw: PassedDraw::default(),
            new_texture: None,
        }
    }

    #[inline]
    pub fn forget_draw(&mut self) {
        self.draw.changes = 0;
    }
}

#[inline]
fn place_of([_, point, _, name]: AttachArguments) -> usize {
    (name.wrapping_mul(2) + u32::from(point >= gl::DEPTH_ATTACHMENT)) as usize % RECENT_ATTACHES
}

impl Session {
    /// The self-check, display lists and `performance` findings need to see every call.
    pub(super) fn allow_shortcuts(&mut self) {
        self.takes_shortcuts =
            !self.self_checks && !self.pause.is_on() && self.context.pass.is_none();
    }

    /// Counts the call if `shortcut` has dealt with it.
    #[inline(always)]
    pub fn try_shortcut(
        &mut self,
        counter: usize,
        shortcut: impl FnOnce(&mut Self) -> bool,
    ) -> bool {
        let Some(count) = self.calls.get(counter) else { return false };
        let is_taken = self.takes_shortcuts && shortcut(self);
        if is_taken {
            count.store(count.load(Relaxed) + 1, Relaxed);
        }
        is_taken
    }

    #[inline(always)]
    fn takes_target(&self, target: u32) -> bool {
        let has_both = |standard: &super::Standard| standard.caps.has(Feature::ReadDrawTargets);
        target == gl::FRAMEBUFFER
            || matches!(target, gl::READ_FRAMEBUFFER | gl::DRAW_FRAMEBUFFER)
                && has_both(&self.standard)
                && self.promise.as_ref().is_none_or(|promise| has_both(&promise.standard))
    }

    #[inline(always)]
    pub fn rebind_framebuffer(&mut self, target: u32, name: u32) -> bool {
        let found = self.context.framebuffers.find(Which::Named(name));
        let Some(id) = found.filter(|_| self.takes_target(target)) else { return false };
        self.context.framebuffers.bind(target, id);
        self.passed.forget_draw();
        true
    }

    #[inline(always)]
    pub fn recheck_status(&self, target: u32) -> bool {
        let framebuffers = &self.context.framebuffers;
        let id = match target {
            gl::FRAMEBUFFER => framebuffers.draw,
            _ if !self.takes_target(target) => return false,
            gl::READ_FRAMEBUFFER => framebuffers.read,
            _ => framebuffers.draw,
        };
        framebuffers[id].memos.was_called_complete.holds(self.group.shape_epoch())
    }

    #[inline(always)]
    pub fn activate_unit(&mut self, unit: u32) -> bool {
        self.context.units.activate(unit.wrapping_sub(gl::TEXTURE0));
        true
    }

    #[inline(always)]
    pub fn rebind_texture(&mut self, target: u32, name: u32) -> bool {
        let deletions = self.group.deletions();
        let Some((binding, safe_for)) = self.context.units.bind_recent(target, name, deletions)
        else {
            return false;
        };
        // A later bind may hide an earlier one, so only the last can be called safe by a draw.
        if self.passed.new_texture.is_some()
            || *safe_for != (self.passed.draw.changes, binding.unit)
        {
            self.passed.new_texture = Some(binding);
        }
        true
    }

    /// Checks an attach call, and remembers it if nothing but a deletion can change its verdict.
    pub(super) fn check_attach(&mut self, call: &Attach, arguments: AttachArguments) -> Step<()> {
        let deletions = self.group.deletions();
        let occurrences = self.repeats.occurrences;
        let Some(step) = self.check_when(call, |_| true) else { return self.examine(call) };
        let point = Point::all_of(call.point)
            .next()
            .filter(|_| call.level == 0 && call.point != gl::DEPTH_STENCIL_ATTACHMENT);
        let attachment =
            point.and_then(|point| self.context.framebuffers.get(call.framebuffer)?.at(point));
        if let Some(&attachment) = attachment.filter(|_| self.repeats.occurrences == occurrences) {
            let function = self.site.function();
            self.passed.attaches[place_of(arguments)] =
                Some(PassedAttach { arguments, function, deletions, attachment });
        }
        step
    }

    #[inline(always)]
    pub fn reattach(&mut self, site: Site, arguments: AttachArguments) -> bool {
        let Some(passed) = &self.passed.attaches[place_of(arguments)] else { return false };
        let is_same = (0..4).all(|index| passed.arguments[index] == arguments[index])
            && passed.function == site.function();
        let framebuffer = self.context.framebuffers.get_mut(Which::Bound(arguments[0]));
        let Some(framebuffer) = framebuffer.filter(|f| is_same && !f.is_default()) else {
            return false;
        };
        let Some(mut shared) =
            self.group.try_lock().filter(|_| passed.deletions == self.group.deletions())
        else {
            return false;
        };
        let attachment = Attachment { attached_at: site, ..passed.attachment };
        framebuffer.attach(&mut shared.objects, attachment.point, Some(attachment));
        framebuffer.note_webgl_point(arguments[1], true);
        self.passed.forget_draw();
        true
    }

    /// The draw that has just been passed and recorded can be repeated.
    pub(super) fn remember_draw(&mut self, changes: u64) {
        self.passed.draw = PassedDraw { function: self.site.function(), changes };
        self.passed.new_texture = None;
    }

    #[inline(always)]
    pub fn redraw(&mut self, site: Site) -> bool {
        let PassedDraw { function, changes } = self.passed.draw;
        function == site.function()
            && changes == self.group.changes()
            && (self.passed.new_texture.is_none() || self.samples_safely(site))
    }

    #[inline(never)]
    fn samples_safely(&mut self, site: Site) -> bool {
        let Some(shared) = self.group.try_lock() else { return false };
        let view =
            View { context: &self.context, shared: &shared, shape_epoch: self.group.shape_epoch() };
        let mut validator = Validator::new(view, &self.standard.caps, Outlook::InForce, site);
        rules::sampled_textures(&mut validator, view.known_framebuffer(DRAW));
        let is_safe = validator.is_clean();
        if let Some(binding) = self.passed.new_texture.take_if(|_| is_safe) {
            self.context.units.mark_safe(binding, self.passed.draw.changes);
        }
        is_safe
    }
}
