//! Writes which versions and extensions of ES provide each enum and function, for target profiles.

use crate::registry::Registry;
use crate::table::{Function, Table};
use std::collections::{BTreeMap, BTreeSet};

/// One line for each enum value: the value in hexadecimal, and the terms of its `Requirement`.
pub fn of_enums(registry: &Registry) -> String {
    let mut providers: BTreeMap<u32, BTreeSet<&str>> = BTreeMap::new();
    for (name, terms) in &registry.enum_providers {
        let value = registry.enums.get(name).filter(|&&value| value <= u16::MAX.into());
        if let Some(&value) = value.filter(|_| !name.contains("_BIT") || name.ends_with("_BITS")) {
            providers.entry(value).or_default().extend(terms.iter().map(String::as_str));
        }
    }
    let line = |(value, terms): (u32, BTreeSet<&str>)| {
        format!("{value:04x} {}\n", Vec::from_iter(terms).join(" "))
    };
    format!("static PROVIDERS: &str = {:?};\n", providers.into_iter().map(line).collect::<String>())
}

/// A desktop name stands for any of its ES aliases.
pub fn need(table: &Table<'_>, registry: &Registry, function: &Function<'_>) -> String {
    let own = &function.command.es_providers;
    let root = &registry.commands[table.counted_as(function)].es_providers;
    if own.is_empty() { root } else { own }.join(" ")
}

pub fn of_functions(table: &Table<'_>, registry: &Registry) -> String {
    let line = |function: &Function<'_>| match function.is_gl() {
        true => need(table, registry, function) + "\n",
        false => "2.0\n".into(),
    };
    let needs: String = table.functions.iter().map(line).collect();
    let root = |(own, function): (usize, &Function<'_>)| {
        let root = function.command.alias_of.clone().unwrap_or_default();
        table.functions.iter().position(|other| other.name == root).unwrap_or(own)
    };
    let roots: Vec<_> = table.functions.iter().enumerate().map(root).collect();
    format!(
        "/// A line for each function, with the terms of its `Requirement`.\n\
         static PROVIDERS: &str = {needs:?};\n\
         static ALIAS_OF: [u16; COUNT] = {roots:?};\n"
    )
}

/// A call of any GL function with arguments that no driver takes.
pub fn junk_calls(table: &Table<'_>) -> String {
    let mut arms = String::new();
    for (number, function) in table.functions.iter().enumerate().filter(|(_, f)| f.is_gl()) {
        let argument = |rust_type: &String| match rust_type.as_str() {
            pointer if pointer.starts_with("Ptr") => "Ptr::from_address(zeros), ",
            "usize" | "f32" | "f64" => "Default::default(), ",
            _ => "!0, ",
        };
        let arguments: String = function.command.parameters.iter().map(argument).collect();
        arms += &format!("{number} => {{ {}({arguments}); }}\n", function.name);
    }
    format!(
        "/// Each number is -1, and each pointer `zeros`.\n\
         pub unsafe fn call_with_junk(number: usize, zeros: usize) {{\n\
         unsafe {{ match number {{ {arms} _ => {{}} }} }} }}\n"
    )
}
