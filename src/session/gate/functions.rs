//! Which functions a target and its host have, and what the target asks of each.

use super::demand::{self, Demand};
use super::shortcut::Shortcut;
use crate::host::{dispatch, function};
use crate::profile::api::{Api, Requirement};
use crate::profile::capabilities::Capabilities;
use std::cell::OnceCell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    Both,
    /// The target lacks it, and the gate says so.
    Lacking,
    /// The target lacks it, and the rules say so.
    LeftToRules,
    /// The target's version or extensions have it, and the host's do not.
    OnlyTarget,
    /// The device had it unpromised, and the host does not promise it either.
    Unpromised,
}

pub struct Function {
    pub presence: Presence,
    pub demands: Vec<Demand>,
    /// `None` if each call needs a full look.
    pub(super) shortcuts: Option<Vec<Shortcut>>,
}

/// Each is worked out when it is first called.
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
        let is_the_targets = is_promised(&target.api);
        if !is_the_targets && !target.unpromised_functions.contains(function::name(number)) {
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
            _ if is_the_targets => Presence::OnlyTarget,
            _ => Presence::Unpromised,
        }
    }
}
