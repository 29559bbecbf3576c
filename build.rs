//! Generates code from the Khronos registry.

#[path = "codegen/constants.rs"]
mod constants;
#[path = "codegen/embed.rs"]
mod embed;
#[path = "codegen/registry.rs"]
#[allow(dead_code)]
mod registry;

use std::path::PathBuf;

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=codegen");
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    embed::write(&out)?;
    let registry = registry::Registry::read();
    std::fs::write(out.join("constants.rs"), constants::generate(&registry))
}
