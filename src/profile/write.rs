//! Writes a profile as TOML.

use super::format::FORMATS;
use super::{FORMAT_VERSION, Outcome, Profile};
use crate::config::toml::quoted;
use std::collections::BTreeMap;

impl Profile {
    pub fn to_toml(&self) -> String {
        let mut lines = vec![
            "# A profile models framebuffer rules. It does not model shaders or driver bugs."
                .into(),
            format!("version = {FORMAT_VERSION}"),
            format!("name = {}", quoted(&self.name)),
            format!("description = {}", quoted(&self.description)),
            format!("es = \"{}\"", self.es),
            format!("webgl = {}", self.webgl),
            "extensions = [".into(),
        ];
        lines.extend(self.extensions.iter().map(|name| format!("    {},", quoted(name))));
        lines.push("]\n\n[limits]".into());
        lines
            .extend(self.limits.iter().map(|(limit, value)| format!("{} = {value}", limit.name())));
        let name = |&format: &usize| FORMATS[format].name.to_owned();
        table(&mut lines, "textures", &self.textures, name);
        table(&mut lines, "renderbuffers", &self.renderbuffers, name);
        table(&mut lines, "depth_stencil", &self.depth_stencil, |(depth, stencil)| {
            format!("{}+{}", name(depth), name(stencil))
        });
        lines.join("\n") + "\n"
    }
}

fn table<Key>(
    lines: &mut Vec<String>,
    title: &str,
    outcomes: &BTreeMap<Key, Outcome>,
    name: impl Fn(&Key) -> String,
) {
    if !outcomes.is_empty() {
        lines.push(format!("\n[{title}]"));
    }
    for (key, outcome) in outcomes {
        lines.push(format!("\"{}\" = \"{}\"", name(key), outcome.name()));
    }
}
