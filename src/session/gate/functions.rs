//! Which functions a target and its host have, and what the target asks of each.

use super::demand::{self, Demand};
use super::shortcut::Shortcut;
use crate::host::{dispatch, function};
use crate::profile::api::{Api, Requirement};
use crate::profile::capabilities::Capabilities;
use std::cell::OnceCell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    /// The target and the host have it.
    Both,
    /// The target lacks it, and the gate refuses it.
    Lacking,
    /// The target lacks it, and the rules refuse it.
    LeftToRules,
    /// The target's version or extensions have it, and the host's do not.
    OnlyTarget,
    /// The captured device had it without listing a version or extension for it. Nor does the host
    /// list one.
    Unpromised,
}

pub struct Function {
    pub presence: Presence,
    pub demands: Vec<Demand>,
    /// `None` if each call must be checked in full.
    pub(super) shortcuts: Option<Vec<Shortcut>>,
}

/// By function number. An entry is filled at the function's first call.
pub struct Functions {
    needs: Vec<&'static str>,
    known: Vec<OnceCell<Function>>,
}

impl Default for Functions {
    fn default() -> Self {
        let needs: Vec<_> = function::providers().collect();
        Self { known: needs.iter().map(|_| OnceCell::new()).collect(), needs }
    }
}

impl Functions {
    pub fn need(&self, number: usize) -> Requirement {
        Requirement(self.needs[number])
    }

    #[inline]
    pub fn known(&self, number: usize) -> Option<&Function> {
        self.known.get(number)?.get()
    }

    pub fn get(&self, number: usize, target: &Capabilities, host: &Api) -> &Function {
        self.known[number].get_or_init(|| {
            let presence = self.presence(number, target, host);
            let demands = demand::of_function(number, target);
            let each = demands.iter().map(|&demand| Shortcut::of(demand, target));
            let shortcuts = each.collect::<Option<Vec<_>>>().filter(|_| presence == Presence::Both);
            let shortcuts = shortcuts.map(|each| each.into_iter().flatten().collect());
            Function { presence, demands, shortcuts }
        })
    }

    fn presence(&self, number: usize, target: &Capabilities, host: &Api) -> Presence {
        let need = self.need(number);
        // Drivers answer to the names of `KHR_debug` with and without the suffix.
        let with_suffix = function::find(format!("{}KHR", function::name(number)).as_bytes());
        let is_promised = |api: &Api| {
            api.meets(need) || with_suffix.is_some_and(|other| api.meets(self.need(other)))
        };
        let target_has_it = is_promised(&target.api);
        if !target_has_it && !target.unpromised_functions.contains(function::name(number)) {
            return if demand::is_left_to_rules(number) {
                Presence::LeftToRules
            } else {
                Presence::Lacking
            };
        }
        let root = function::alias_of(number);
        match () {
            _ if is_promised(host) => Presence::Both,
            _ if host.meets(self.need(root)) => {
                dispatch::redirect(number, root);
                Presence::Both
            }
            _ if target_has_it => Presence::OnlyTarget,
            _ => Presence::Unpromised,
        }
    }
}
