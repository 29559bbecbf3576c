//! `glesguard profile`: lists, shows and captures target profiles.

use crate::console;
use crate::status::Outcome;
use clap::ArgMatches;
use glesguard::profile::{BUILT_IN, HOST, Profile};

pub fn main(arguments: &ArgMatches) -> Outcome {
    match arguments.subcommand().expect("a subcommand is required") {
        ("list", _) => console::answer(list()),
        ("show", arguments) => show(arguments.get_one::<String>("profile").expect("required")),
        (other, _) => unreachable!("`{other}` is declared and not dispatched"),
    }
}

fn list() -> String {
    let line = |name: &str, description: &str| format!("{name:8}{description}\n");
    let built_in = BUILT_IN.iter().filter_map(|(name, _)| Profile::built_in(name));
    line(HOST, "The driver as it is: calls are checked and never held back (the default)")
        + &built_in.map(|profile| line(&profile.name, &profile.description)).collect::<String>()
}

fn show(name: &str) -> Outcome {
    console::answer(match Profile::load(name)? {
        Some(profile) => profile.to_toml(),
        None => "# host is the driver as it is. `glesguard profile capture` describes it.\n".into(),
    })
}
