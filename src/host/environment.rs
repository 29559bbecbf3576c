//! The options that the process was started with.

use super::system;
use crate::config::settings::{CONFIG_VARIABLE, JOURNAL_VARIABLE, Settings, variable_of};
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
        let folder = system::start_folder();
        let from_file = variable(CONFIG_VARIABLE).and_then(|path| {
            Settings::from_file(path.as_ref(), folder)
                .inspect_err(|mistake| system::warn(&mistake.to_string()))
                .ok()
        });
        let mut settings = from_file.unwrap_or_default();
        settings.apply_variables(variable, folder).iter().for_each(|mistake| system::warn(mistake));
        // A driver's bare name is for the loader to search.
        if let Some(name) = variable(&variable_of("host-egl")).filter(|name| !name.contains('/')) {
            settings.host_egl = Some(name.into());
        }
        settings
    };
    SETTINGS.get_or_init(|| system::uncancellable(read))
}

pub fn journal_folder() -> Option<PathBuf> {
    variable(JOURNAL_VARIABLE).map(PathBuf::from)
}
