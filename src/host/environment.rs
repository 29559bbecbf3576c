//! The options that the process was started with.

use super::system;
use crate::config::settings::{CONFIG_VARIABLE, JOURNAL_VARIABLE, Settings};
use std::path::PathBuf;
use std::sync::OnceLock;

/// A setuid process has none: its caller could otherwise write files and load code with them.
pub(super) fn variable(name: &str) -> Option<String> {
    let value =
        std::env::var_os(name).filter(|value| !value.is_empty() && !system::is_privileged());
    value.map(|value| value.to_string_lossy().into())
}

/// A mistake gets one line, and the option keeps its default: the program must still run.
pub fn settings() -> &'static Settings {
    static SETTINGS: OnceLock<Settings> = OnceLock::new();
    let read = || {
        let from_file = variable(CONFIG_VARIABLE).and_then(|path| {
            Settings::from_file(path.as_ref())
                .inspect_err(|mistake| system::warn(&mistake.to_string()))
                .ok()
        });
        let mut settings = from_file.unwrap_or_default();
        settings.apply_variables(variable).iter().for_each(|mistake| system::warn(mistake));
        settings
    };
    SETTINGS.get_or_init(|| system::uncancellable(read))
}

pub fn journal_folder() -> Option<PathBuf> {
    variable(JOURNAL_VARIABLE).map(PathBuf::from)
}
