//! `glesguard profile`: lists, shows and captures target profiles.

use crate::console;
use crate::formats::destination;
use crate::options::{checked_host_egl, path_variable};
use crate::spelling;
use crate::status::{self, Outcome};
use clap::ArgMatches;
use glesguard::config::settings::variable_of;
use glesguard::profile::{BUILT_IN, HOST, Profile};
use glesguard::report::file_kind::FileKind;
use std::path::PathBuf;

/// A capture has only the driver's own name for a device.
const DEVICES: [(&str, &str); 5] = [
    ("pi3", "Raspberry Pi 3"),
    ("pi4", "Raspberry Pi 4"),
    ("mali450", "Arm Mali-450"),
    ("mali-g52", "Arm Mali-G52"),
    ("adreno630", "Qualcomm Adreno 630"),
];

pub fn main(arguments: &ArgMatches) -> Outcome {
    match arguments.subcommand().expect("a subcommand is required") {
        ("list", _) => console::print(list()),
        ("show", arguments) => show(arguments.get_one::<String>("profile").expect("required")),
        ("capture", arguments) => capture(arguments),
        (other, _) => unreachable!("`{other}` is declared and not dispatched"),
    }
}

fn list() -> String {
    let line = |name: &str, description: &str| format!("{name:11}{description}\n");
    let built_in = BUILT_IN.iter().filter_map(|(name, _)| Profile::built_in(name));
    let described =
        |Profile { name, description, .. }| match DEVICES.iter().find(|(it, _)| *it == name) {
            Some((_, device)) => line(&name, &format!("{device}: {description}")),
            None => line(&name, &description),
        };
    line(HOST, "No target: check against this machine's own GL driver (the default)")
        + &built_in.map(described).collect::<String>()
}

fn show(name: &str) -> Outcome {
    console::print(match spelling::load_profile(name)? {
        Some(profile) => profile.to_toml(),
        None => "# host is this machine's own GL driver. To see it as a profile, run \
                 `glesguard profile capture`.\n"
            .into(),
    })
}

fn capture(arguments: &ArgMatches) -> Outcome {
    let flag = arguments.get_one::<String>("host-egl").map(PathBuf::from);
    let host_egl = flag.or_else(|| path_variable(&variable_of("host-egl")));
    let host_egl = host_egl.as_deref().map(checked_host_egl).transpose()?;
    let mut profile = glesguard::capture::profile(host_egl.as_deref())?;

    let output = arguments.get_one::<PathBuf>("output");
    let file = output.filter(|path| !destination::is_stream(path));
    let file_name = file.and_then(|path| Some(path.file_stem()?.display().to_string()));
    if let Some(name) = arguments.get_one::<String>("name").cloned().or(file_name) {
        profile.name = name;
    }
    let Some(path) = output else { return console::print(profile.to_toml()) };
    destination::check(&[(FileKind::Profile, path.clone())], &[])?;
    destination::write(path, FileKind::Profile, profile.to_toml().as_bytes())?;
    Ok(status::CLEAN)
}
