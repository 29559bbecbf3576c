//! The rules as they hold for one set of capabilities.

use super::validator::{Check, Validator};
use crate::host::function;
use crate::profile::api::{Api, Requirement};
use crate::profile::capabilities::Capabilities;
use std::sync::Arc;

pub struct RuleSet {
    pub caps: Arc<Capabilities>,
    /// A bit for each checked function that is not available.
    lacking: [u64; function::COUNT.div_ceil(64)],
}

impl RuleSet {
    /// `functions` says which functions are available.
    pub fn new(caps: Arc<Capabilities>, functions: &Api) -> Self {
        let mut lacking = [0; function::COUNT.div_ceil(64)];
        // Desktop GL is not checked: a program that called a missing function would have crashed.
        for &(number, need) in function::REQUIREMENTS.iter().filter(|_| !caps.is_desktop()) {
            let is_there = functions.meets(Requirement(need))
                || caps.unpromised_functions.contains(function::name(number));
            lacking[number / 64] |= u64::from(!is_there) << (number % 64);
        }
        Self { caps, lacking }
    }

    /// Runs the rules that call for a GL error.
    #[inline(always)]
    pub fn errors<C: Check + ?Sized>(&self, call: &C, validator: &mut Validator<'_>) {
        let number = validator.site.function();
        if self.lacking.get(number / 64).is_some_and(|bits| bits & 1 << (number % 64) != 0) {
            validator.lacks_function(requirement(number));
        }
        call.errors(validator);
    }

    /// Runs every rule. A call that GL refuses has no other effect to check.
    #[inline(always)]
    pub fn all<C: Check + ?Sized>(&self, call: &C, validator: &mut Validator<'_>) {
        self.errors(call, validator);
        if validator.is_clean() {
            call.hazards(validator);
        }
    }
}

#[cold]
fn requirement(number: usize) -> Requirement {
    let found = function::REQUIREMENTS.iter().find(|(known, _)| *known == number);
    Requirement(found.map_or("", |(_, terms)| terms))
}
