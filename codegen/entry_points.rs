//! Writes the exported entry points, and the table that look-ups answer from.

use crate::functions::{declared, passed};
use crate::table::{Function, Table};
use crate::tracked::Tracked;

/// No system library exports an extension of ES or EGL, so libraries give their pointer variables
/// those names. An export here would take such a variable's place.
fn export(function: &Function<'_>) -> &'static str {
    let is_linkable =
        function.command.is_core || function.command.is_desktop || function.name.starts_with("glX");
    if is_linkable { "#[cfg_attr(feature = \"exports\", unsafe(no_mangle))]" } else { "" }
}

pub fn generate(table: &Table<'_>) -> String {
    let (mut code, mut addresses) = (String::new(), String::new());
    for (number, function) in table.functions.iter().enumerate() {
        let (name, is_tracked) = (function.name, function.entry.is_some());
        addresses +=
            &format!("EntryPoint {{ address: {name} as *const (), is_tracked: {is_tracked} }},\n");
        let Some(entry) = function.entry.map(|entry| &table.entries[entry]) else {
            code += &untracked(number, function);
            continue;
        };
        code += &trampoline(number, function);
        if function.root == name {
            code += &tracked(function, entry);
        }
    }
    code + &format!("pub static ENTRY_POINTS: [EntryPoint; function::COUNT] = [{addresses}];\n")
}

/// The call site rides in the first float register that the arguments leave free. Where they
/// leave none, the site is only the function.
fn trampoline(number: usize, function: &Function<'_>) -> String {
    let (name, root, command) = (function.name, function.root, function.command);
    let (parameters, export) = (command.named(), export(function));
    match command.parameters.iter().filter(|rust_type| rust_type.starts_with('f')).count() {
        floats @ 0..8 => format!(
            "{export} #[unsafe(naked)] pub unsafe extern \"C\" fn {name}() {{\n\
             with_call_site!({number}, {floats}, tracked_{root}) }}\n"
        ),
        _ => format!(
            "{export} pub unsafe extern \"C-unwind\" fn {name}({}) -> {} {{\n\
             unsafe {{ tracked_{root}({}f64::from_bits(Site::of_function({number}).0)) }} }}\n",
            declared(&parameters),
            command.returns,
            passed(&parameters)
        ),
    }
}

/// One load and one jump, once the first call has been noted.
fn untracked(number: usize, function: &Function<'_>) -> String {
    let (name, command) = (function.name, function.command);
    let (parameters, export) = (command.named(), export(function));
    let (declared, passed) = (declared(&parameters), passed(&parameters));
    let (returns, pointer) = (&command.returns, command.pointer_type());
    format!(
        "{export} pub unsafe extern \"C-unwind\" fn {name}({declared}) -> {returns} {{\n\
         #[cold] #[inline(never)] unsafe extern \"C-unwind\" fn first({declared}) -> {returns} {{\n\
         boundary::first_untracked_call({number}); unsafe {{ dispatch::raw::{name}({passed}) }} }}\n\
         match unsafe {{ dispatch::in_use::<{pointer}>({number}) }} {{\n\
         Some(real) => unsafe {{ real({passed}) }}, None => unsafe {{ first({passed}) }} }} }}\n"
    )
}

/// Hands the call to its Rust function.
fn tracked(function: &Function<'_>, tracked: &Tracked) -> String {
    let (name, parameters) = (function.name, function.command.named());
    assert!(tracked.arguments <= parameters.len(), "{} takes more than {name} has", tracked.path);
    format!(
        "unsafe extern \"C-unwind\" fn tracked_{name}({}site: f64) -> {} {{\n\
         let entry = unsafe {{ Entry::new(Site(site.to_bits()), ({})) }};\n\
         functions::{}(entry, {}) }}\n",
        declared(&parameters),
        function.command.returns,
        passed(&parameters),
        tracked.path,
        passed(&parameters[..tracked.arguments]),
    )
}
