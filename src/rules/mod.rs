//! Pure functions from capabilities, state and a call to the rules that the call breaks.

#[macro_use]
pub mod rule;

pub mod advice;
mod attach;
mod binding;
mod blit;
mod buffer_selection;
mod capacity;
mod clear;
pub mod completeness;
mod contents;
mod copy;
mod draw;
mod feedback;
pub mod fetch;
pub mod general;
pub mod incomplete;
mod incomplete_messages;
pub mod lifetime;
pub mod message;
mod performance;
pub mod programs;
mod query;
pub mod read;
pub mod rule_set;
pub mod storage;
pub mod target;
mod texture_completeness;
pub mod textures;
pub mod validator;
mod webgl_buffers;

use rule::Rule;

/// Every rule, by topic.
pub static TOPICS: &[(&str, &[&Rule])] = &[
    ("Any call", general::RULES),
    ("Target devices", target::RULES),
    ("Names and bindings", binding::RULES),
    ("Attaching", attach::RULES),
    ("Storage", storage::RULES),
    ("Incomplete framebuffers", incomplete::RULES),
    ("Queries and parameters", query::RULES),
    ("Draw, read and invalidated buffers", buffer_selection::RULES),
    ("Clears", clear::RULES),
    ("Draws", draw::RULES),
    ("Buffers that a draw reads", fetch::RULES),
    ("Buffers on WebGL", webgl_buffers::RULES),
    ("Shaders", programs::RULES),
    ("Incomplete textures", textures::RULES),
    ("Blits", blit::RULES),
    ("Reading pixels", read::RULES),
    ("Copies to textures", copy::RULES),
    ("Feedback loops", feedback::RULES),
    ("Undefined contents", contents::RULES),
    ("Lifetimes", lifetime::RULES),
    ("Tiled GPUs", performance::RULES),
];

pub fn all() -> impl Iterator<Item = &'static Rule> {
    TOPICS.iter().flat_map(|(_, rules)| rules.iter().copied())
}

pub fn find(id: &str) -> Option<&'static Rule> {
    all().find(|rule| rule.id == id)
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_rule_has_an_id_of_its_own() {
        for rule in super::all() {
            assert!(std::ptr::eq(super::find(rule.id).unwrap(), rule), "{}", rule.id);
        }
    }
}
