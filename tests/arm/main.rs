//! The ARM builds, on Mesa's drivers for five devices under emulation. `make test-arm` builds what
//! these tests need, and runs them with `--ignored`.

#[path = "../support/case_list.rs"]
mod case_list;
#[path = "../support/layouts.rs"]
mod layouts;
#[path = "../support/probes.rs"]
mod probes;
#[path = "../support/mod.rs"]
mod support;

/// One test for each of these rigs, named after it.
macro_rules! test_on {
    ($check:ident: $($rig:ident),*) => {
        mod $check {
            $(#[test]
            #[ignore = "run by `make test-arm`"]
            fn $rig() {
                super::$check(crate::rig::Rig::named(stringify!($rig)));
            })*
        }
    };
}

macro_rules! test_on_each_driver {
    ($check:ident) => {
        test_on!($check: pi3_32, pi4, mali450_32, mali_g52, adreno630);
    };
}

/// This driver has ES 3.2, and so a function with eight floats.
macro_rules! test_on_each_target {
    ($check:ident) => {
        test_on!($check: adreno630, adreno630_32);
    };
}

mod cases;
mod command;
mod loading;
mod rig;
mod self_check;
