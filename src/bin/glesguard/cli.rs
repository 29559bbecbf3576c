//! The command line: the one source of `--help`, the man pages and the shell completions.

use clap::{Arg, ArgAction, Command, ValueHint, value_parser};
use glesguard::config::settings::{CONFIG_VARIABLE, OPTIONS, variable_of};
use std::ffi::OsString;
use std::path::PathBuf;

const ABOUT: &str = "Find a program's OpenGL ES bugs, also those that would show only on a device";

const OVERVIEW: &str = "\
The host is this machine's GL driver. A target is a device, or a version of the API, that your \
program must also run on, and a profile describes a target. A finding is a problem that glesguard \
reports. Each has a class, such as error or note, and the class decides whether the run fails.

To check a program on the host, as a Raspberry Pi 3 would run it, and on several targets:
  glesguard run -- ./app
  glesguard run --profile pi3 -- ./app
  glesguard run --matrix pi3,pi4,webgl2 -- ./app";

const PROFILE_SCOPE: &str = "\
A profile describes a target: the version, extensions, limits and formats that a device offers. It \
does not model driver bugs or speed.";

const RUN_STATUSES: &str = "\
Build the program with -g, so that findings name their source lines.

Most flags can also be set by the variable in brackets, or by a key of the options file. A flag \
overrides the variable, which overrides the file. To turn a switch off, write it as in --dlsym=off.

Exit status: the program's own if it failed (128+N for signal N); else 3 for findings of a failing \
class; else 4 if nothing was checked; else 0. 125 if glesguard itself failed, 126 if the program \
could not be started, 127 if it was not found. A matrix exits with the worst status of its runs.";

const REPORT_STATUSES: &str = "\
Reports from several profiles give the same table as `run --matrix`.

Exit status: 3 for findings of a failing class; else 4 if nothing was checked; else 0. 125 if \
a file could not be read or written. With several profiles it also fails if, under one of them, \
the program failed (with the program's status) or nothing was checked (with 4).";

/// The options that act on findings once they are recorded.
const REPORT_OPTIONS: [&str; 8] =
    ["report", "fail-on", "quiet", "baseline", "junit", "sarif", "html", "max-report-size"];

pub fn command() -> Command {
    Command::new("glesguard")
        .version(env!("CARGO_PKG_VERSION"))
        .about(ABOUT)
        .after_help(OVERVIEW)
        .max_term_width(100)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .args_override_self(true)
        .subcommands([run(), report(), explain(), profile()])
        .subcommand(Command::new("library").about("Print the library's path, for LD_PRELOAD"))
        .subcommand(
            Command::new("generate-manual")
                .about("Write the man pages and shell completions under a folder")
                .arg(path("folder").value_name("FOLDER").required(true)),
        )
}

fn run() -> Command {
    let linger = Arg::new("linger")
        .long("linger")
        .value_name("SECONDS")
        .value_parser(value_parser!(u32))
        .default_value("3")
        .help("How long to wait for processes that outlive the program");
    let program = Arg::new("program")
        .value_name("PROGRAM")
        .value_parser(value_parser!(OsString))
        .value_hint(ValueHint::CommandWithArguments)
        .num_args(1..)
        .required(true)
        .trailing_var_arg(true)
        .help("The program and its arguments");
    Command::new("run")
        .about("Run a program, and check its GL calls and those of every process it starts")
        .after_help(RUN_STATUSES)
        .args(OPTIONS.into_iter().filter(|&name| name != "max-report-size").map(option))
        .mut_arg("matrix", |flag| flag.conflicts_with("profile"))
        .args([config(), write_baseline(), linger, program])
}

fn report() -> Command {
    let inputs = path("inputs").value_name("REPORT").num_args(1..).required(true);
    Command::new("report")
        .about("Merge JSON reports, convert them to other formats, and give one verdict")
        .after_help(REPORT_STATUSES)
        .args(REPORT_OPTIONS.map(option))
        .mut_arg("report", |flag| flag.help("Write the merged JSON report"))
        .args([config(), write_baseline(), inputs.help("The JSON reports to read")])
}

fn explain() -> Command {
    let markdown = Arg::new("markdown").long("markdown").action(ArgAction::SetTrue);
    Command::new("explain")
        .about("Explain a rule, or list them all")
        .arg(Arg::new("rule").value_name("ID").help("The rule's id, such as feedback-loop"))
        .arg(markdown.conflicts_with("rule").help("Print every rule in full, as Markdown"))
}

fn profile() -> Command {
    let show = Command::new("show").about("Print a profile as TOML").arg(
        Arg::new("profile")
            .value_name("PROFILE")
            .required(true)
            .help("A built-in name or a file, then any number of +GL_extension"),
    );
    let capture = Command::new("capture")
        .about("Describe this machine's driver as a profile; run it on the device")
        .after_help(PROFILE_SCOPE)
        .arg(path("output").long("output").short('o').help("Write to a file instead of stdout"))
        .arg(
            Arg::new("name")
                .long("name")
                .value_name("NAME")
                .help("The profile's name in findings and reports"),
        )
        .arg(option("host-egl"));
    Command::new("profile")
        .about("List, show and capture target profiles")
        .after_help(PROFILE_SCOPE)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands([Command::new("list").about("List the built-in profiles"), show, capture])
}

fn path(name: &'static str) -> Arg {
    Arg::new(name).value_name("FILE").value_parser(value_parser!(PathBuf))
}

fn config() -> Arg {
    let help = format!("Read options and suppressions from a TOML file [{CONFIG_VARIABLE}]");
    path("config").long("config").help(help)
}

fn write_baseline() -> Arg {
    let help = "Write the findings to a file, so that runs with --baseline accept them";
    path("write-baseline").long("write-baseline").help(help)
}

/// The flag of one of `OPTIONS`.
fn option(name: &'static str) -> Arg {
    let flag = Arg::new(name).long(name);
    let file = || flag.clone().value_name("FILE").value_hint(ValueHint::FilePath);
    let switch = || {
        let flag = flag.clone().value_name("on|off").require_equals(true);
        flag.num_args(0..=1).default_missing_value("on")
    };
    let (flag, help) = match name {
        "profile" => (
            file().value_name("PROFILE"),
            "The target to check against: a name from `glesguard profile list` or a file, then any \
             number of +GL_extension. The default is host, this machine's own driver",
        ),
        "matrix" => (
            flag.clone().value_name("PROFILES"),
            "Run the program once under each of these profiles, such as pi3,pi4,webgl2, and give \
             one report",
        ),
        "report" => (file(), "Write the JSON report; %p is the program's process id"),
        "host-egl" => {
            (file(), "Use the driver behind this libEGL as the host, in place of the system's")
        }
        "fail-on" => (
            flag.clone().value_name("CLASSES"),
            "The classes of findings that fail the run, from error, undefined, lifetime, portability, note and \
             performance; or all, or none. The default is error,undefined",
        ),
        "performance" => (switch(), "Also report what is costly on tiled GPUs"),
        "self-check" => (
            switch(),
            "Test glesguard itself: compare its record of GL's state with the driver's after each call",
        ),
        "break" => (switch(), "Raise SIGTRAP at a call with a failing finding, for a debugger"),
        "backtrace" => (switch(), "Record the whole stack of each finding"),
        "stack-depth" => (
            flag.clone().value_name("FRAMES"),
            "How many stack frames a finding shows. Calls that differ in those frames are separate \
             findings. The default is 4",
        ),
        "debug-callback" => (switch(), "Send findings to the program's KHR_debug callback"),
        "snapshots" => (switch(), "Keep pictures of each finding's colour attachments"),
        "dlsym" => {
            (switch(), "Also check GL functions that the program loads with dlsym; on by default")
        }
        "quiet" => (switch(), "Do not print findings or the summary"),
        "baseline" => {
            (file(), "Accept the findings that this file lists, and fail only on new ones")
        }
        "junit" => (file(), "Write a JUnit XML report"),
        "sarif" => (file(), "Write a SARIF 2.1.0 report"),
        "html" => (file(), "Write a self-contained HTML report"),
        "max-report-size" => (
            flag.clone().value_name("SIZE"),
            "The largest JSON report to read, such as 512M or 2G. The default is 256M",
        ),
        _ => unreachable!("option `{name}` has no flag"),
    };
    flag.help(format!("{help} [{}]", variable_of(name)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_option_has_a_consistent_flag() {
        super::command().debug_assert();
    }
}
