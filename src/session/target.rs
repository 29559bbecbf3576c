//! Makes a context read as the target profile's.

use crate::gl;
use crate::host::driver::Driver;
use crate::host::once::PerProcess;
use crate::profile::capabilities::Capabilities;
use crate::profile::feature::Feature;
use crate::profile::format::Format;
use crate::profile::limit::Limit;
use crate::profile::{Outcome, Profile};
use crate::report::recorder::Recorder;
use std::collections::BTreeSet;
use std::ffi::{CStr, CString};
use std::sync::{Arc, Mutex, PoisonError};

/// A target's answer to `glGet*v`.
pub enum Value {
    Is(i32),
    /// `INVALID_ENUM`, and no finding: this is how programs tell ES 2.0 from later versions.
    NotInEs2,
    /// The limit belongs to something that the target lacks.
    Unavailable,
}

pub struct Target {
    pub caps: Arc<Capabilities>,
    version: &'static CStr,
    shading_language: &'static CStr,
    all_extensions: &'static CStr,
    extensions: Vec<&'static CStr>,
}

/// Programs keep GL's strings past the end of the context, so each text is stored once for good.
fn lasting(text: &str) -> &'static CStr {
    static TEXTS: PerProcess<Mutex<BTreeSet<&'static CStr>>> = PerProcess::new();
    let text = CString::new(text.replace('\0', " ")).unwrap_or_default();
    let mut texts =
        TEXTS.get_or_init(Mutex::default).lock().unwrap_or_else(PoisonError::into_inner);
    texts.get(text.as_c_str()).copied().unwrap_or_else(|| {
        let kept = &*Box::leak(text.into_boxed_c_str());
        texts.insert(kept);
        kept
    })
}

impl Target {
    /// The profile, less what the host lacks. `None` for desktop GL.
    pub fn new(profile: &Profile, driver: &Driver, recorder: &Recorder) -> Option<Self> {
        let name = &profile.name;
        if driver.api.is_desktop() {
            return None;
        }
        // WebGL's own extensions are core in ES 3.0.
        let has = |extension: &String| {
            driver.extensions.contains(extension)
                || extension.starts_with("GL_WEBGL_") && driver.has(Feature::Es3)
        };
        let (extensions, lacking): (Vec<_>, Vec<_>) =
            profile.extensions.iter().cloned().partition(has);
        let mut lacking: Vec<_> =
            lacking.into_iter().filter(|extension| !extension.contains("_debug")).collect();
        if profile.es > driver.api.version {
            lacking.insert(0, format!("ES {}", profile.es));
        }
        if !lacking.is_empty() {
            recorder.warn(&format!(
                "the driver lacks part of profile {name}, which is not offered: {}",
                lacking.join(", ")
            ));
        }
        // The rules stay the whole profile's: a program that uses what its target has is not at fault.
        let caps = Capabilities::of_target(profile, driver.api.version, &driver.limits);
        let version = caps.api.version;
        let language = if version.0 == 2 { "1.00".into() } else { format!("{version}0") };
        Some(Self {
            version: lasting(&format!("OpenGL ES {version} glesguard")),
            shading_language: lasting(&format!("OpenGL ES GLSL ES {language}")),
            all_extensions: lasting(
                &extensions.iter().map(|name| format!("{name} ")).collect::<String>(),
            ),
            extensions: extensions.iter().map(|name| lasting(name)).collect(),
            caps: Arc::new(caps),
        })
    }

    /// `None` leaves the answer to the driver.
    pub fn string(&self, name: u32) -> Option<&'static CStr> {
        match name {
            gl::VERSION => Some(self.version),
            gl::SHADING_LANGUAGE_VERSION => Some(self.shading_language),
            gl::EXTENSIONS => Some(self.all_extensions),
            _ => None,
        }
    }

    pub fn extension(&self, index: u32) -> Option<&'static CStr> {
        self.extensions.get(index as usize).copied()
    }

    /// `None` leaves the answer to the driver.
    pub fn value(&self, pname: u32) -> Option<Value> {
        let caps = &self.caps;
        Some(match (pname, Limit::of_pname(pname)) {
            (gl::MAJOR_VERSION | gl::MINOR_VERSION | gl::NUM_EXTENSIONS, _) if caps.is_es2() => {
                Value::NotInEs2
            }
            (gl::MAJOR_VERSION, _) => Value::Is(caps.api.version.0.into()),
            (gl::MINOR_VERSION, _) => Value::Is(caps.api.version.1.into()),
            (gl::NUM_EXTENSIONS, _) => Value::Is(self.extensions.len() as i32),
            (_, Some(limit)) if !caps.has(limit.feature()) => Value::Unavailable,
            (_, Some(limit)) if caps.limit(limit) < i32::MAX => Value::Is(caps.limit(limit)),
            _ => return None,
        })
    }

    /// Those of the host's sample counts that the target has. `None` if it lacks the format.
    pub fn sample_counts(
        &self,
        format: &'static Format,
        is_texture: bool,
        mut counts: Vec<i32>,
    ) -> Option<Vec<i32>> {
        counts.retain(|&count| count <= self.caps.most_samples(format, is_texture));
        (self.caps.support(format).renderbuffer != Outcome::Refused).then_some(counts)
    }
}
