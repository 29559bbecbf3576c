//! The command line: the one source of `--help`, the man pages and the shell completions.

use clap::{Arg, ArgAction, Command, ValueHint, value_parser};
use glesguard::config::settings::{CONFIG_VARIABLE, OPTIONS, variable_of};
use std::ffi::OsString;
use std::path::PathBuf;

const PROFILE_SCOPE: &str =
    "A profile models framebuffer rules. It does not model shaders or driver bugs.";

const RUN_STATUSES: &str = "\
A flag overrules its GLESGUARD_* variable, which overrules the options file. A switch is turned \
off as in --dlsym=off.

Exit status: the program's own if it failed (128+N for signal N); else 3 for findings of a failing \
class; else 4 if nothing was checked; else 0. 125 if glesguard itself failed, 126 if the program \
could not be started, 127 if it was not found.";

const REPORT_STATUSES: &str = "\
Exit status: 3 for findings of a failing class; else 4 if nothing was checked; else 0. 125 if \
a file could not be read or written.";

/// The options that act on findings once they are recorded.
const REPORT_OPTIONS: [&str; 8] =
    ["report", "fail-on", "quiet", "baseline", "junit", "sarif", "html", "max-report-size"];

pub fn command() -> Command {
    Command::new("glesguard")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Check a program's use of OpenGL ES framebuffers")
        .after_help("Example: glesguard run --profile es2 -- ./app")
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
        .about("Run a program, and every process it starts, with the checks on")
        .after_help(RUN_STATUSES)
        .args(OPTIONS.into_iter().filter(|&name| name != "max-report-size").map(option))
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
        .arg(Arg::new("rule").value_name("ID").help("The id in a finding's brackets"))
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
        .about("Probe this machine's driver, and write it down as a profile")
        .after_help(PROFILE_SCOPE)
        .arg(path("output").long("output").short('o').help("Write to a file instead of stdout"))
        .arg(Arg::new("name").long("name").value_name("NAME").help("The name that findings use"))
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
    let help = "Accept the findings, and write them to a file for --baseline";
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
            "The target: host (the default), a built-in name or a file, then any number of \
             +GL_extension. It models framebuffer rules, not shaders or driver bugs",
        ),
        "report" => (file(), "Write the JSON report; %p is the program's process id"),
        "host-egl" => (file(), "Use the driver of this libEGL"),
        "fail-on" => (
            flag.clone().value_name("CLASSES"),
            "The classes that fail, from error, undefined, lifetime, portability, note and \
             performance; or all, or none. The default is error,undefined",
        ),
        "performance" => (switch(), "Also report what is costly on tiled GPUs"),
        "self-check" => (switch(), "Compare the tracked state with the driver's after each call"),
        "break" => (switch(), "Raise SIGTRAP at a call with a failing finding, for a debugger"),
        "backtrace" => (switch(), "Record the whole stack of each finding"),
        "stack-depth" => (
            flag.clone().value_name("FRAMES"),
            "How many of the program's nearest frames a finding shows, and is told from others \
             by. The default is 4",
        ),
        "debug-callback" => (switch(), "Send findings to the program's KHR_debug callback"),
        "snapshots" => (switch(), "Keep pictures of each finding's colour attachments"),
        "dlsym" => (switch(), "Follow GL functions that are looked up by dlsym; on by default"),
        "quiet" => (switch(), "Keep findings and the summary off stderr"),
        "baseline" => (file(), "Mute the findings that this file lists"),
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
