//! A scratch folder with the fixtures in it, and ways to run things there.

use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use tempfile::TempDir;

pub const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");
pub const COMMAND: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/build/bin/glesguard");
pub const LIBRARY: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/build/lib/glesguard/libGLESv2.so.2");
pub const CC: &str = "cc -Wall -Wextra -Werror";

pub struct Workspace(TempDir);

#[derive(Debug)]
pub struct Ran {
    status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Workspace {
    pub fn new() -> Self {
        assert!(Path::new(COMMAND).is_file(), "{COMMAND} is missing; run `make` first");
        let workspace = Self(tempfile::tempdir().unwrap());
        workspace.sh(r#"cp "$CHECKOUT"/tests/command/fixtures/* ."#).exits(0);
        workspace
    }

    /// With `./steps` built from steps.c.
    pub fn with_steps() -> Self {
        let workspace = Self::new();
        workspace.compile("-g steps.c -o steps");
        workspace
    }

    pub fn compile(&self, arguments: &str) {
        self.sh(&format!("{CC} {arguments} -lGLESv2 -lEGL")).exits(0);
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().canonicalize().unwrap().join(name)
    }

    /// A shell script, with the built `glesguard` first on its path and no option inherited.
    pub fn script(&self, script: &str) -> Command {
        let mut shell = Command::new("sh");
        shell.args(["-ec", script]).current_dir(self.path("")).stdin(Stdio::null());
        for (name, _) in std::env::vars_os() {
            let is_inherited = |start| name.to_string_lossy().starts_with(start);
            if ["GLESGUARD_", "LD_", "MAKE", "GIT_", "NO_COLOR"].into_iter().any(is_inherited) {
                shell.env_remove(name);
            }
        }
        let path = format!("{CHECKOUT}/build/bin:{}", std::env::var("PATH").unwrap());
        shell.env("PATH", path).env("CHECKOUT", CHECKOUT).env("LIBRARY", LIBRARY);
        shell
    }

    pub fn sh(&self, script: &str) -> Ran {
        let output = self.script(script).output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Ran {
            status: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    #[track_caller]
    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// The `findings` of a JSON report.
    #[track_caller]
    pub fn findings(&self, name: &str) -> Vec<Value> {
        self.json(name)["findings"].as_array().unwrap().clone()
    }

    /// `file:line` of the line that holds `mark`.
    pub fn line(&self, file: &str, mark: &str) -> String {
        let index = self.read(file).lines().position(|line| line.contains(mark)).unwrap();
        format!("{file}:{}", index + 1)
    }
}

impl Ran {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "\n{}\n{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "`{text}` is not on stderr:\n{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn never_says(self, text: &str) -> Self {
        assert!(!self.stderr.contains(text), "`{text}` is on stderr:\n{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(self.stdout.contains(text), "`{text}` is not on stdout:\n{}", self.stdout);
        self
    }

    /// The command gave up with one line that holds `cause`, and nothing else happened.
    #[track_caller]
    pub fn refuses(self, cause: &str) {
        let ran = self.exits(125).says(cause);
        assert_eq!((ran.stderr.lines().count(), &*ran.stdout), (1, ""), "{}", ran.stderr);
    }
}
