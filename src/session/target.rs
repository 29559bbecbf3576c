//! Makes a context read as the target profile's, and follows what the program has asked about it.

use super::{Session, Step};
use crate::call::{LimitQuery, READ};
use crate::gl;
use crate::host::driver::Driver;
use crate::host::function;
use crate::profile::Profile;
use crate::profile::api::{Api, ApiKind, Requirement, Version};
use crate::profile::capabilities::Capabilities;
use crate::profile::feature::Feature;
use crate::profile::format::Format;
use crate::profile::limit::Limit;
use crate::report::recorder::Recorder;
use std::collections::BTreeSet;
use std::ffi::{CStr, CString};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

/// Capabilities, with the checked functions that they lack.
pub(super) struct Standard {
    pub caps: Arc<Capabilities>,
    lacking: [u64; function::COUNT.div_ceil(64)],
}

impl Standard {
    pub fn new(caps: Arc<Capabilities>) -> Self {
        Self::with_functions_of(&caps.api.clone(), caps)
    }

    fn with_functions_of(api: &Api, caps: Arc<Capabilities>) -> Self {
        let mut lacking = [0; function::COUNT.div_ceil(64)];
        // A desktop driver has any function that it is asked for, or the program would crash.
        for &(number, need) in function::REQUIREMENTS.iter().filter(|_| !caps.is_desktop()) {
            lacking[number / 64] |= u64::from(!api.meets(Requirement(need))) << (number % 64);
        }
        Self { caps, lacking }
    }

    #[inline]
    pub fn lacks(&self, number: usize) -> Option<Requirement> {
        let is_lacking = self.lacking.get(number / 64)? & 1 << (number % 64) != 0;
        is_lacking.then(|| need_of(number))
    }
}

#[cold]
fn need_of(number: usize) -> Requirement {
    Requirement(
        function::REQUIREMENTS
            .iter()
            .find(|(known, _)| *known == number)
            .map_or("", |(_, need)| need),
    )
}

pub(super) struct Target {
    pub caps: Arc<Capabilities>,
    version: &'static CStr,
    shading_language: &'static CStr,
    all_extensions: &'static CStr,
    extensions: Vec<&'static CStr>,
}

/// Programs keep GL's strings past the end of the context, so each text is stored once for good.
fn lasting(text: &str) -> &'static CStr {
    static TEXTS: Mutex<BTreeSet<&'static CStr>> = Mutex::new(BTreeSet::new());
    let text = CString::new(text.replace('\0', " ")).unwrap_or_default();
    let mut texts = TEXTS.lock().unwrap_or_else(PoisonError::into_inner);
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
            recorder.warn(&format!(
                "profile {name} is for OpenGL ES; a desktop GL context is checked as host"
            ));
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
}

/// A program may ask in one context and rely on the answer in another.
static VERSION_ASKED: AtomicBool = AtomicBool::new(false);
static EXTENSIONS_ASKED: AtomicBool = AtomicBool::new(false);

/// All that a program may count on, until it asks which version it was given.
pub(super) struct Promise {
    pub standard: Standard,
    has_extensions: bool,
}

impl Promise {
    pub fn new(version: Version, driver: &Driver) -> Option<Self> {
        (version < driver.api.version && !VERSION_ASKED.load(Relaxed)).then(|| {
            let has_extensions = EXTENSIONS_ASKED.load(Relaxed);
            let api = Api::new(
                ApiKind::Es,
                version,
                if has_extensions { &driver.extensions } else { &[] },
            );
            let caps = Capabilities::new(format!("ES {version}"), api, &driver.limits);
            // Looking up an extension's function is a way of asking for it.
            let functions = Api::new(ApiKind::Es, version, &driver.extensions);
            Self {
                standard: Standard::with_functions_of(&functions, Arc::new(caps)),
                has_extensions,
            }
        })
    }
}

impl Session {
    pub(super) fn renew_promise(&mut self) {
        let Some(promise) = &self.promise else { return };
        if VERSION_ASKED.load(Relaxed) || promise.has_extensions != EXTENSIONS_ASKED.load(Relaxed) {
            self.promise = Promise::new(promise.standard.caps.api.version, &self.driver);
        }
    }

    fn note_asked(&mut self, asked: &AtomicBool) {
        if !asked.load(Relaxed) {
            asked.store(true, Relaxed);
        }
        self.renew_promise();
    }

    pub fn get_string(&mut self, name: u32) -> Step<&'static CStr> {
        match name {
            gl::VERSION => self.note_asked(&VERSION_ASKED),
            gl::EXTENSIONS => self.note_asked(&EXTENSIONS_ASKED),
            _ => {}
        }
        match (&self.target, name) {
            (Some(target), gl::VERSION) => Step::Answer(target.version),
            (Some(target), gl::SHADING_LANGUAGE_VERSION) => Step::Answer(target.shading_language),
            (Some(target), gl::EXTENSIONS) => Step::Answer(target.all_extensions),
            _ => Step::Pass,
        }
    }

    /// The answer is `None` for a null pointer.
    pub fn get_indexed_string(&mut self, name: u32, index: u32) -> Step<Option<&'static CStr>> {
        self.note_asked(&EXTENSIONS_ASKED);
        let Some(target) = self.target.as_ref().filter(|_| name == gl::EXTENSIONS) else {
            return Step::Pass;
        };
        let found = target.extensions.get(index as usize).copied();
        if found.is_none() {
            self.raise_error(gl::INVALID_VALUE);
        }
        Step::Answer(found)
    }

    /// `glGet*v`.
    #[inline]
    pub fn get(&mut self, pname: u32, answer: impl FnOnce(i32)) -> Step<()> {
        match pname {
            gl::MAJOR_VERSION | gl::MINOR_VERSION => self.note_asked(&VERSION_ASKED),
            gl::IMPLEMENTATION_COLOR_READ_FORMAT | gl::IMPLEMENTATION_COLOR_READ_TYPE => {
                self.note_read_format_asked()
            }
            _ => {}
        }
        match self.target.is_some().then(|| self.target_value(pname)) {
            Some(Step::Answer(Some(value))) => {
                answer(value);
                Step::Answer(())
            }
            Some(Step::Answer(None)) => Step::Answer(()),
            _ => Step::Pass,
        }
    }

    fn note_read_format_asked(&mut self) {
        let format = self.look(|view| view.format(view.framebuffer(READ)?.read_attachment()?));
        // Asked where the format is not known, it may stand for any.
        self.context.read_formats_asked |= format.map_or(!0, |format| 1 << format.index());
    }

    /// The answer is `None` if the target has no such value.
    fn target_value(&mut self, pname: u32) -> Step<Option<i32>> {
        let caps = &self.standard.caps;
        let value = match (pname, Limit::of_pname(pname)) {
            // This is how programs tell ES 2.0 from later versions, so it is no finding.
            (gl::MAJOR_VERSION | gl::MINOR_VERSION | gl::NUM_EXTENSIONS, _) if caps.is_es2() => {
                self.raise_error(gl::INVALID_ENUM);
                return Step::Answer(None);
            }
            (gl::MAJOR_VERSION, _) => caps.api.version.0.into(),
            (gl::MINOR_VERSION, _) => caps.api.version.1.into(),
            (gl::NUM_EXTENSIONS, _) => {
                self.target.as_ref().map_or(0, |target| target.extensions.len() as i32)
            }
            (_, Some(limit)) if caps.has(limit.feature()) && caps.limit(limit) < i32::MAX => {
                caps.limit(limit)
            }
            (_, Some(limit)) if !caps.has(limit.feature()) => {
                return self.examine(&LimitQuery { pname }).map(|()| None);
            }
            _ => return Step::Pass,
        };
        Step::Answer(Some(value))
    }

    /// `glGetInternalformativ`, without the sample counts that the target lacks.
    pub fn get_format_samples(
        &mut self,
        target: u32,
        internal: u32,
        pname: u32,
        room: i32,
        answer: impl FnOnce(&[i32]),
    ) -> Step<()> {
        let is_texture = target != gl::RENDERBUFFER;
        let is_valid = room >= 0
            && matches!(pname, gl::SAMPLES | gl::NUM_SAMPLE_COUNTS)
            && (!is_texture
                || target == gl::TEXTURE_2D_MULTISAMPLE
                    && self.host.has(Feature::MultisampleTexture));
        let format = Format::sized(internal).filter(|_| self.target.is_some() && is_valid);
        let Some((format, mut counts)) =
            format.and_then(|f| Some((f, self.sample_counts(target, f)?)))
        else {
            return Step::Pass;
        };
        if self.standard.caps.support(format).renderbuffer == crate::profile::Outcome::Refused {
            self.raise_error(gl::INVALID_ENUM);
            return Step::Answer(());
        }
        counts.retain(|&count| count <= self.standard.caps.most_samples(format, is_texture));
        answer(&if pname == gl::SAMPLES { counts } else { vec![counts.len() as i32] });
        Step::Answer(())
    }
}
