//! Turns a module and an offset into function, file and line.

use super::{debug_file, modified, source_path};
use crate::console;
use addr2line::Loader;
use glesguard::report::document::{Finding, Place};
use glesguard::report::text;
use std::collections::HashMap;
use std::path::Path;
use std::time::SystemTime;

#[derive(Default)]
pub struct Symbols {
    /// By path and time of change: one run may build and start several programs of one name.
    modules: HashMap<(String, SystemTime), Module>,
}

struct Module {
    loader: Option<Loader>,
    said_rebuilt: bool,
}

impl Symbols {
    /// Names each place of a finding that was recorded no later than `recorded`.
    pub fn complete(&mut self, finding: &mut Finding, recorded: Option<SystemTime>) {
        let mut named = false;
        for place in finding.places_mut().filter(|place| place.file.is_none()) {
            if let Some(loader) = self.loader(&place.module, recorded) {
                name(loader, place);
                named = true;
            }
        }
        if named {
            finding.message = text::message(finding);
        }
    }

    fn loader(&mut self, path: &str, recorded: Option<SystemTime>) -> Option<&Loader> {
        let built = modified(Path::new(path))?;
        let module = self.modules.entry((path.into(), built)).or_insert_with(|| {
            let files = debug_file::find(Path::new(path));
            let loader = files.and_then(|f| Loader::new_with_sup(f.main, f.supplement).ok());
            Module { loader, said_rebuilt: false }
        });
        // No line is better than a wrong one. A time in the future is only a wrong clock.
        if recorded.is_some_and(|recorded| recorded < built) && built <= SystemTime::now() {
            if !std::mem::replace(&mut module.said_rebuilt, true) {
                console::say(&format!(
                    "{path} is newer than its findings; their lines are unknown"
                ));
            }
            return None;
        }
        module.loader.as_ref()
    }
}

fn name(loader: &Loader, place: &mut Place) {
    let mut functions = Vec::new();
    if let Ok(mut frames) = loader.find_frames(place.offset) {
        while let Ok(Some(frame)) = frames.next() {
            if let Some(location) = frame.location.filter(|_| functions.is_empty()) {
                place.file = location.file.map(source_path::for_display);
                place.line = location.line;
            }
            let function = frame.function.as_ref().and_then(|name| name.demangle().ok());
            functions.extend(function.map(String::from));
        }
    }
    if functions.is_empty() {
        functions.extend(loader.find_symbol(place.offset).map(source_name));
    }
    if !functions.is_empty() {
        place.function = Some(functions.remove(0));
        place.inlined_into = functions;
    }
}

/// A symbol as its source has it, less the suffix of an optimiser's copy (`draw.isra.0`).
fn source_name(symbol: &str) -> String {
    let demangled = addr2line::demangle_auto(symbol.into(), None);
    let suffix = if demangled == symbol { "." } else { " [clone " };
    demangled.split(suffix).next().unwrap_or_default().into()
}

#[cfg(test)]
mod tests {
    use super::source_name;

    #[test]
    fn an_optimisers_copy_has_its_originals_name() {
        assert_eq!(source_name("draw.constprop.0.isra.0"), "draw");
        assert_eq!(source_name("_ZN4post4blurEi.part.0"), "post::blur(int)");
    }
}
