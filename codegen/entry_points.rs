//! Writes the exported entry points, and the table that look-ups answer from.

use crate::functions::{declared, passed};
use crate::table::{Entry, Function, Table};

/// No system library exports an extension of ES or EGL, so libraries give their pointer variables
/// those names. An export here would take such a variable's place.
fn export(function: &Function<'_>) -> &'static str {
    let is_linkable =
        function.command.is_core || function.command.is_desktop || function.name.starts_with("glX");
    if is_linkable { "#[cfg_attr(feature = \"exports\", unsafe(no_mangle))]" } else { "" }
}

pub fn generate(table: &Table<'_>) -> String {
    let counters = table.counters();
    let (mut code, mut addresses) = (String::new(), String::new());
    for (number, function) in table.functions.iter().enumerate() {
        let (name, is_tracked) = (function.name, function.entry.is_some());
        addresses +=
            &format!("EntryPoint {{ address: {name} as *const (), is_tracked: {is_tracked} }},\n");
        let Some(entry) = function.entry.map(|entry| &table.entries[entry]) else {
            code += &untracked(number, function);
            continue;
        };
        // A shortcut is for the function itself, not its aliases.
        let has_shortcut = function.root == name && entry.field("shortcut").is_some();
        code += &trampoline(number, function, if has_shortcut { "shortcut" } else { "tracked" });
        if function.root == name {
            let counter = counters.binary_search(&table.counted_as(function)).unwrap_or(0);
            code += &tracked(number, counter, function, entry);
        }
    }
    code + &format!("pub static ENTRY_POINTS: [EntryPoint; function::COUNT] = [{addresses}];\n")
}

/// The call site rides in the first float register that the arguments leave free. Where they
/// leave none, the site is only the function.
fn trampoline(number: usize, function: &Function<'_>, way: &str) -> String {
    let (name, root, command) = (function.name, function.root, function.command);
    let (parameters, export) = (command.named(&[]), export(function));
    match command.parameters.iter().filter(|rust_type| rust_type.starts_with('f')).count() {
        floats @ 0..8 => format!(
            "{export} #[unsafe(naked)] pub unsafe extern \"C\" fn {name}() {{\n\
             with_call_site!({number}, {floats}, {way}_{root}) }}\n"
        ),
        _ => format!(
            "{export} pub unsafe extern \"C-unwind\" fn {name}({}) -> {} {{\n\
             unsafe {{ {way}_{root}({}f64::from_bits(Site::of_function({number}).0)) }} }}\n",
            declared(&parameters, ""),
            command.returns,
            passed(&parameters)
        ),
    }
}

/// One load and one jump, once the first call has been noted.
fn untracked(number: usize, function: &Function<'_>) -> String {
    let (name, command) = (function.name, function.command);
    let (parameters, export) = (command.named(&[]), export(function));
    let (declared, passed) = (declared(&parameters, ""), passed(&parameters));
    let (returns, pointer) = (&command.returns, command.pointer_type());
    format!(
        "{export} pub unsafe extern \"C-unwind\" fn {name}({declared}) -> {returns} {{\n\
         #[cold] #[inline(never)] unsafe extern \"C-unwind\" fn first({declared}) -> {returns} {{\n\
         boundary::first_untracked_call({number}); unsafe {{ dispatch::raw::{name}({passed}) }} }}\n\
         match unsafe {{ dispatch::in_use::<{pointer}>({number}) }} {{\n\
         Some(real) => unsafe {{ real({passed}) }}, None => unsafe {{ first({passed}) }} }} }}\n"
    )
}

fn tracked(number: usize, counter: usize, function: &Function<'_>, entry: &Entry) -> String {
    let (name, command) = (function.name, function.command);
    let parameters = command.named(&entry.arguments);
    let (returns, pointer, passed) =
        (&command.returns, command.pointer_type(), passed(&parameters));
    let head = |prefix: &str| {
        format!(
            "unsafe extern \"C-unwind\" fn {prefix}_{name}({}raw_site: f64) -> {returns} {{\n\
             let site = Site(raw_site.to_bits());\n",
            declared(&parameters, "mut ")
        )
    };
    let slot = format!("unsafe {{ dispatch::slot::<{pointer}>(site.function()) }}");
    let arms = format!("Some(real) => unsafe {{ real({passed}) }}, None => Default::default()");
    if entry.section == "window" {
        let body = entry.field("do").expect("a window entry is one expression");
        return format!(
            "{}let forward_with = |{}| match {slot} {{ {arms} }};\n\
             let forward = || forward_with({passed});\n{body} }}\n",
            head("tracked"),
            declared(&parameters, "")
        );
    }

    let call = entry.field("call").map_or(String::new(), |call| format!("let mut call = {call};"));
    let (usual_before, usual_after) = match (entry.field("do"), entry.field("accepted")) {
        (Some(statement), _) => (format!("{statement}; Step::Pass"), String::new()),
        (_, Some(statement)) => {
            ("s.watch()".into(), format!("if s.accepted(watch) {{ {statement}; }}"))
        }
        _ if call.is_empty() => ("s.follow()".into(), String::new()),
        _ => ("s.check(&call)".into(), "s.conclude(&call, watch)".into()),
    };
    let before = entry.field("before").unwrap_or(&usual_before);
    let after = entry.field("after").unwrap_or(&usual_after);
    let through_glow = entry.field("glow").map_or(String::new(), |method| {
        format!("Some(_) if site.function() == {number} && !glow.is_null() => unsafe {{ (*glow).{method} }},")
    });
    let mut section = entry.section.clone();
    section[..1].make_ascii_uppercase();
    // A shortcut ends in a jump, and so needs no stack frame of the full path's.
    let head = entry.field("shortcut").map_or(head("tracked"), |shortcut| {
        let real = entry
            .field("glow")
            .map_or(format!("real({passed})"), |method| format!("(*glow).{method}"));
        format!(
            "{}if let Some(glow) = boundary::shortcut({counter}, |s| {shortcut})\n\
             && let Some(real) = unsafe {{ dispatch::bound_slot::<{pointer}>({number}) }}\n\
             {{ return unsafe {{ {real} }}; }}\n\
             unsafe {{ tracked_{name}({passed}f64::from_bits(site.0)) }} }}\n\
             #[inline(never)] {}",
            head("shortcut"),
            head("tracked")
        )
    });
    format!(
        "{head}{call}\n\
         let (step, glow) = boundary::enter::<{returns}>(site, {counter}, Section::{section}, |s| {{ {before} }});\n\
         let forward = || match {slot} {{ {through_glow} {arms} }};\n\
         match step {{\n\
         Step::Answer(result) => result,\n\
         Step::Pass => forward(),\n\
         Step::Follow(watch) => {{\n\
         let mut result = forward();\n\
         boundary::resume(site, watch, &mut |s| {{ {after}; }});\n\
         result }} }} }}\n"
    )
}
