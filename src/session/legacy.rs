//! Desktop GL's display lists, `glBegin` and attribute stack.

use super::{Section, Session, Step, Watch};
use crate::call::{DRAW, Draw};
use crate::gl;
use crate::state::site::Site;

/// The times at which calls do not mean what they usually do.
#[derive(Debug, Default)]
pub(super) struct Pause {
    /// The mode of the list that is being compiled.
    list: Option<u32>,
    /// Between `glBegin` and `glEnd`, where any query is an error. It holds the watch on
    /// `glBegin`, if there is one.
    primitives: Option<Option<(Watch, Site)>>,
}

impl Pause {
    #[inline]
    pub fn is_on(&self) -> bool {
        self.list.is_some() || self.primitives.is_some()
    }

    #[inline]
    pub fn is_in_primitives(&self) -> bool {
        self.primitives.is_some()
    }
}

impl Session {
    /// Whether a call is only stored in a list, or is an error that changes nothing.
    #[cold]
    pub(super) fn skips(&mut self, section: Section) -> bool {
        if self.pause.is_in_primitives() {
            return true;
        }
        self.change(|scope| match section {
            Section::Draws => scope.shared.listed.draws = true,
            Section::State => scope.shared.listed.state = true,
            Section::Images => scope.shared.listed.images = true,
            Section::Immediate | Section::Queries => {}
        });
        section != Section::Immediate && self.pause.list == Some(gl::COMPILE)
    }

    pub fn begin_list(&mut self, mode: u32) {
        self.pause.list = Some(mode);
        self.allow_shortcuts();
    }

    pub fn end_list(&mut self) {
        self.pause.list = None;
        self.allow_shortcuts();
    }

    /// What one list holds is not followed, only what any list may.
    pub fn lists_called(&mut self) {
        let listed = self.look(|view| view.shared.listed);
        if self.pause.list == Some(gl::COMPILE) {
            return;
        }
        if listed.images {
            self.stop_tracking_images();
        }
        if listed.state {
            self.attributes_popped();
        }
        if listed.draws {
            self.change(|scope| scope.render(DRAW, |_, _, _| true));
        }
    }

    /// State has changed in ways that only the driver knows.
    pub fn attributes_popped(&mut self) {
        if self.pause.is_on() {
            self.stop_tracking_images();
        }
        self.differences(super::audit::Units::Used);
    }

    pub fn begin_primitives(&mut self) -> Step<()> {
        let watched = match self.draw(&Draw { is_empty: false }) {
            Step::Follow(watch) => Some((watch, self.site)),
            _ => None,
        };
        self.pause.primitives = Some(watched);
        self.allow_shortcuts();
        Step::Pass
    }

    pub fn end_primitives(&mut self) -> Step<()> {
        if self.pause.is_in_primitives() { self.follow() } else { Step::Pass }
    }

    pub fn primitives_ended(&mut self) {
        let watched = self.pause.primitives.take().flatten();
        self.allow_shortcuts();
        if let Some((watch, site)) = watched {
            let end = std::mem::replace(&mut self.site, site);
            self.conclude(&Draw { is_empty: false }, watch);
            self.site = end;
        }
    }
}
