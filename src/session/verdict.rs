//! What the rules say of one call.

use crate::rules::validator::{Missing, Prediction, Violation};

#[derive(Debug, Default)]
pub struct Verdict {
    /// Of the active rules.
    pub violations: Vec<Violation>,
    /// The errors that the call would have in the version that the program asked for.
    pub in_requested_version: Vec<Violation>,
    pub prediction: Prediction,
    pub missing: Option<Missing>,
}

impl Verdict {
    #[inline(always)]
    pub fn is_clean(&self) -> bool {
        self.violations.is_empty() && self.in_requested_version.is_empty() && self.missing.is_none()
    }

    /// The first violation of each rule.
    pub fn distinct(&self) -> impl Iterator<Item = Violation> {
        let all = &self.violations;
        let is_first = |&index: &usize| all[..index].iter().all(|v| v.rule != all[index].rule);
        (0..all.len()).filter(is_first).map(|index| all[index])
    }
}
