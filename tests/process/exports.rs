//! The library's dynamic symbols, against those of the libraries that it stands in for.

use crate::programs::system_file;
use crate::support::library;
use object::{Object, ObjectSymbol};
use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

fn exports(path: &Path) -> BTreeSet<String> {
    let bytes = std::fs::read(path).unwrap();
    let file = object::File::parse(&*bytes).unwrap();
    let defined =
        file.dynamic_symbols().filter(|symbol| !symbol.is_undefined() && symbol.is_global());
    defined.map(|symbol| symbol.name().unwrap().into()).collect()
}

fn system_functions(name: &str) -> BTreeSet<String> {
    let mut names = exports(&system_file(name));
    names.retain(|name| name.starts_with("gl") || name.starts_with("egl"));
    names
}

#[test]
fn every_function_of_the_system_libraries_is_exported() {
    let (gles, egl) = (system_functions("libGLESv2.so.2"), system_functions("libEGL.so.1"));
    assert_eq!((gles.len(), egl.len()), (358, 44));
    assert_eq!(&(&gles | &egl) - &exports(&library()), BTreeSet::new());
}

#[test]
fn nothing_is_exported_but_the_c_api_dlsym_and_what_a_system_library_has() {
    let system = ["libGLESv2.so.2", "libEGL.so.1", "libGL.so.1"].map(system_functions);
    let mut others = exports(&library());
    others
        .retain(|name| !name.starts_with("glesguard_") && !system.iter().any(|s| s.contains(name)));
    assert_eq!(Vec::from_iter(others), ["dlsym"]);
}

#[test]
fn it_has_the_soname_is_never_unloaded_and_links_no_driver() {
    let output =
        Command::new("readelf").env("LC_ALL", "C").arg("-d").arg(library()).output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(text.contains("soname: [libGLESv2.so.2]") && text.contains("NODELETE"), "{text}");
    assert!(!text.lines().any(|line| line.contains("NEEDED") && line.contains("GL")), "{text}");
}
