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
        let depth = finding.stack_depth;
        for place in finding.places_mut() {
            let earlier_callers = std::mem::take(&mut place.callers);
            let mut callers = self.name(place, recorded, &mut named);
            for mut caller in earlier_callers {
                let inliners = self.name(&mut caller, recorded, &mut named);
                callers.push(Place { inlined_into: Vec::new(), ..caller });
                callers.extend(inliners);
            }
            place.callers = callers;
            place.callers = place.shown_callers(depth).into_iter().cloned().collect();
        }
        finding.backtrace.iter_mut().for_each(|frame| frame.callers.clear());
        if named {
            finding.message = text::message(finding);
        }
    }

    /// Gives the frames that the place was inlined into, innermost first.
    fn name(
        &mut self,
        place: &mut Place,
        recorded: Option<SystemTime>,
        named: &mut bool,
    ) -> Vec<Place> {
        let loader = place.file.is_none().then(|| self.loader(&place.module, recorded)).flatten();
        *named |= loader.is_some();
        loader.map(|loader| name(loader, place)).unwrap_or_default()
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

fn name(loader: &Loader, place: &mut Place) -> Vec<Place> {
    let mut found = Vec::new();
    if let Ok(mut frames) = loader.find_frames(place.offset) {
        while let Ok(Some(frame)) = frames.next() {
            let function = frame.function.as_ref().and_then(|name| name.demangle().ok());
            let location = frame.location.as_ref();
            found.push(Place {
                function: function.map(String::from),
                file: location.and_then(|at| at.file).map(source_path::for_display),
                line: location.and_then(|at| at.line),
                ..place.clone()
            });
        }
    }
    if !found.is_empty() {
        *place = found.remove(0);
    }
    place.inlined_into = found.iter().filter_map(|frame| frame.function.clone()).collect();
    place.function =
        place.function.take().or_else(|| loader.find_symbol(place.offset).map(source_name));
    found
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
