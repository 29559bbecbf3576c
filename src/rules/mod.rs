//! Pure functions from capabilities, state and a call to the rules that the call breaks.

#[macro_use]
mod rule;
pub mod library;

pub use rule::{Firmness, Rule};

/// Every rule, by topic.
pub static TOPICS: &[(&str, &[&Rule])] = &[("The call and the library", library::RULES)];

pub fn all() -> impl Iterator<Item = &'static Rule> {
    TOPICS.iter().flat_map(|(_, rules)| rules.iter().copied())
}

pub fn find(id: &str) -> Option<&'static Rule> {
    all().find(|rule| rule.id == id)
}
