//! Starts programs through `scripts/on-device.sh`.

use crate::support::{Driver, built};
use std::path::{Path, PathBuf};
use std::process::Command;

/// A device's driver, on one of the two targets.
#[derive(Clone, Copy, Debug)]
pub struct Rig {
    pub device: &'static str,
    pub target: &'static str,
}

impl Rig {
    /// A device's name, and `_32` for the 32-bit build.
    pub fn named(name: &'static str) -> Self {
        let (device, target) = match name.strip_suffix("_32") {
            Some(device) => (device, "armv7-unknown-linux-gnueabihf"),
            None => (name, "aarch64-unknown-linux-gnu"),
        };
        Self { device: if device == "mali_g52" { "mali-g52" } else { device }, target }
    }

    pub fn is_32_bit(self) -> bool {
        self.target.starts_with("armv7")
    }

    pub fn file(self, path: &str) -> PathBuf {
        built(&format!("{}/{path}", self.target))
    }

    pub fn program(self, name: &str) -> PathBuf {
        self.file(&format!("ctests/{name}"))
    }

    pub fn library(self) -> PathBuf {
        self.file("lib/glesguard/libGLESv2.so.2")
    }

    /// The program's path is its next argument.
    pub fn preloading(self, libraries: &[PathBuf]) -> Command {
        let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("scripts/on-device.sh");
        // The script overrules the choice of a software driver.
        let mut command = Driver::Llvmpipe.bare(script);
        let list = std::env::join_paths(libraries).unwrap();
        command.args([self.target, self.device, &format!("LD_PRELOAD={}", list.display())]);
        command
    }

    pub fn bare(self, name: &str) -> Command {
        let mut command = self.preloading(&[]);
        command.arg(self.program(name));
        command
    }

    pub fn guarded(self, name: &str) -> Command {
        let mut command = self.preloading(&[self.library()]);
        command.arg(self.program(name));
        command
    }

    /// The target's own build of the command.
    pub fn command(self) -> Command {
        let mut command = self.preloading(&[self.program("exec_in_emulator.so")]);
        command.arg(self.file("bin/glesguard"));
        command
    }

    pub fn under_run(self, name: &str) -> Command {
        let mut command = self.command();
        command.args(["run", "--fail-on", "none", "--"]).arg(self.program(name));
        command
    }
}
