//! Writes to stdout and stderr. A reader that has gone away is no failure.

use crate::status::{self, Outcome};
use glesguard::report::document::{Finding, Raiser};
use glesguard::report::text;
use std::io::{self, IsTerminal, Write};

/// One line of the command's own on stderr.
pub fn say(line: &str) {
    say_verbatim(&format!("glesguard: {}\n", text::printable(line)));
}

/// For text that is already printable. One write keeps it in one piece beside the program's.
pub fn say_verbatim(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn show_finding(finding: &Finding, names_process: bool) {
    let mut shown = text::render(finding, text::wants_color(io::stderr().is_terminal()));
    if names_process && !finding.raised_by.is_empty() {
        shown += &format!("  raised by {}\n", raisers(&finding.raised_by));
    }
    say_verbatim(&shown);
}

/// The first few of the processes that raised a finding, on one printable line.
pub fn raisers(raisers: &[Raiser]) -> String {
    const NAMED: usize = 5;
    const COMMAND_WIDTH: usize = 120;
    let name = |raiser: &Raiser| {
        let mut command = raiser.command.join(" ");
        if let Some((cut, _)) = command.char_indices().nth(COMMAND_WIDTH) {
            command.replace_range(cut.., "...");
        }
        format!("{} (pid {})", text::printable(&command), raiser.pid)
    };
    let named = raisers.iter().take(NAMED).map(name).collect::<Vec<_>>().join(", ");
    match raisers.len().saturating_sub(NAMED) {
        0 => named,
        more => format!("{named} and {more} more"),
    }
}

/// Prints what a subcommand was asked for.
pub fn answer(text: impl AsRef<[u8]>) -> Outcome {
    let mut stdout = io::stdout();
    match stdout.write_all(text.as_ref()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write to stdout: {error}"))
        }
        _ => Ok(status::CLEAN),
    }
}
