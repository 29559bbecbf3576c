//! Programs: their text is read when they are linked, and their interface when they are first used.

use super::{Session, Step};
use crate::call::Draw;
use crate::gl;
use crate::state::program::Sources;
use crate::state::view::View;

#[inline]
fn has_interfaces(view: View<'_>) -> bool {
    let is_ready =
        |name| name == 0 || view.program(name).is_some_and(|program| program.interface.is_some());
    view.context.drawing_programs().iter().copied().all(is_ready)
}

impl Session {
    pub fn program_created(&mut self, name: u32, source: Option<&dyn Fn() -> String>) {
        if name != 0 {
            let sources = source.map(|source| Sources::read(&[source()]));
            self.change(|scope| {
                scope.shared.programs.remove(&name);
                scope.link_program(name, sources);
            });
        }
    }

    pub fn program_linked(&mut self, name: u32, from_shaders: bool) {
        if self.driver.is_program(name) {
            let sources = from_shaders.then(|| Sources::read(&self.driver.shader_sources(name)));
            self.change(|scope| scope.link_program(name, sources));
        }
    }

    pub fn use_program(&mut self, name: u32) -> Step<()> {
        let is_usable = self.change(|scope| {
            let interface =
                scope.shared.programs.get(&name).and_then(|program| program.interface.as_ref());
            let is_usable = !scope.context.transform_feedback_active
                && (name == 0 || interface.is_some_and(|i| i.linked));
            is_usable.then(|| scope.use_program(name)).is_some()
        });
        if is_usable { Step::Pass } else { self.follow() }
    }

    /// The driver keeps the old program if it refuses the new one.
    pub fn program_used(&mut self) {
        let name = self.driver.name(gl::CURRENT_PROGRAM);
        self.change(|scope| scope.use_program(name));
        self.learn_interfaces();
    }

    #[cold]
    pub(super) fn learn_interfaces(&mut self) {
        for stage in 0..self.context.drawing_programs().len() {
            let name @ 1.. = self.context.drawing_programs()[stage] else { continue };
            let lacks_one = |view: View<'_>| match view.program(name) {
                Some(program) => program.interface.is_none().then(|| program.sources.clone()),
                None => Some(None),
            };
            if let Some(sources) = self.look(lacks_one) {
                let interface =
                    self.quietly(|session| session.driver.interface(name, sources.as_ref()));
                self.change(|scope| {
                    scope.shared.programs.entry(name).or_default().interface = Some(interface)
                });
            }
        }
    }

    /// Shared by every draw function, and so not inlined.
    #[inline(never)]
    pub fn draw(&mut self, call: &Draw) -> Step<()> {
        // Any higher count afterwards is of another thread's change.
        let changes = self.group.changes() + 1;
        let occurrences = self.repeats.occurrences;
        let Some(step) = self.check_when(call, has_interfaces) else {
            self.learn_interfaces();
            return self.examine(call);
        };
        if !call.is_empty && self.repeats.occurrences == occurrences {
            self.remember_draw(changes);
        }
        step
    }
}
