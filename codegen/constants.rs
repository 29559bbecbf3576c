//! Writes the GL constants, and the table that turns a value back into a name.

use crate::availability;
use crate::registry::{Registry, is_plain_enum};
use std::collections::BTreeMap;

/// Smaller values are bits, counts and primitive modes, each with many names.
const FIRST_NAMED: u32 = 0x200;

pub fn generate(registry: &Registry) -> String {
    let mut code = String::new();
    let mut best: BTreeMap<u32, (u8, usize, &str)> = BTreeMap::new();
    for (name, &value) in &registry.enums {
        if !name.starts_with(|c: char| c.is_ascii_digit()) {
            code += &format!("pub const {name}: u32 = {value:#x};\n");
        }
        let is_named = value >= FIRST_NAMED && is_plain_enum(name, value);
        if let Some(&rank) = registry.enum_rank.get(name).filter(|_| is_named) {
            let candidate = (rank, name.len(), name.as_str());
            best.entry(value).and_modify(|old| *old = candidate.min(*old)).or_insert(candidate);
        }
    }
    // One string with offsets needs no relocations, which keeps loading quick.
    let mut names = String::new();
    let mut rows = String::new();
    for (value, (_, length, name)) in best {
        rows += &format!("({value:#x}, {length}, {}),", names.len());
        names += name;
    }
    code += &format!("static NAMES: &str = {names:?};\n");
    code += &format!("static NAME_SPANS: &[(u16, u16, u32)] = &[{rows}];\n");
    code += &availability::of_enums(registry);
    code + &format!("pub static EXTENSION_NAMES: &str = {:?};\n", registry.extensions.join(" "))
}
