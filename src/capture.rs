//! Measures the driver that this process runs on, as a profile.

use crate::host::driver::Driver;
use crate::host::{egl, loader};
use crate::profile::api::extension_name;
use crate::profile::format::{FORMATS, Format};
use crate::profile::limit::Limit;
use crate::profile::{Outcome, Profile};
use std::path::Path;

pub fn profile(host_egl: Option<&Path>) -> Result<Profile, String> {
    loader::choose_egl(|| host_egl.map(Path::to_owned));
    egl::open_own_context()?;
    let driver = Driver::of_current_context().ok_or("the driver has no OpenGL ES 2.0")?;
    let mut profile = Profile {
        name: "captured".into(),
        description: format!("{}, {}", driver.renderer, driver.version),
        es: driver.api.version,
        limits: Limit::ALL
            .iter()
            .filter_map(|&l| Some((l, driver.limits[l as usize]?.max(0))))
            .collect(),
        ..Profile::default()
    };
    for extension in driver.extensions.iter().filter_map(|name| extension_name(name).ok()) {
        profile.add_extension(extension);
    }
    for (index, format) in FORMATS.iter().enumerate() {
        profile.textures.insert(index, driver.probe_texture(format));
        // A renderbuffer has no type, so the first row of an unsized format stands for all.
        if Format::typical(format.internal) == Some(format) {
            profile.renderbuffers.insert(index, driver.probe_renderbuffer(format));
        }
    }
    let storable =
        profile.renderbuffers.iter().filter(|(_, outcome)| **outcome != Outcome::Refused);
    let storable: Vec<_> = storable.map(|(&index, _)| &FORMATS[index]).collect();
    for depth in storable.iter().filter(|format| format.has_depth()) {
        for stencil in storable.iter().filter(|format| format.has_stencil()) {
            profile
                .depth_stencil
                .insert((depth.index(), stencil.index()), driver.probe_pair(depth, stencil));
        }
    }
    Ok(profile)
}
