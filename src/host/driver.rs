//! One context's connection to the driver.

use super::dispatch::{self, raw};
use super::function;
use crate::gl;
use crate::profile::api::{Api, ApiKind, Requirement, Version};
use crate::profile::feature::Feature;
use crate::profile::limit::{Limit, Limits};
use glow::HasContext;

/// Only for the thread on which its context is current. That is what makes the calls sound.
pub struct Driver {
    pub(super) gl: glow::Context,
    pub api: Api,
    pub limits: Limits,
    /// With their `GL_`, sorted.
    pub extensions: Vec<String>,
    pub version: String,
    pub renderer: String,
}

fn string(name: u32) -> Option<String> {
    // SAFETY: without a context it gives null.
    unsafe { raw::glGetString(name) }.text().map(|text| text.to_string_lossy().into())
}

pub fn has_current_context() -> bool {
    string(gl::VERSION).is_some()
}

pub fn is_es1() -> bool {
    string(gl::VERSION).is_some_and(|version| version.starts_with("OpenGL ES-C"))
}

impl Driver {
    /// `None` for ES 1, and for desktop GL without framebuffer objects.
    pub fn of_current_context() -> Option<Self> {
        let version_text = string(gl::VERSION)?;
        let es = version_text.strip_prefix("OpenGL ES ");
        let version =
            Version::parse(es.unwrap_or(&version_text)).filter(|version| version.0 >= 2)?;
        let loader = |name: &std::ffi::CStr| {
            function::find(name.to_bytes())
                .map_or(std::ptr::null_mut(), dispatch::bound_address)
                .cast_const()
        };
        // SAFETY: a context is current, and each address is the driver's function of that name.
        let gl = unsafe { glow::Context::from_loader_function_cstr(loader) };
        let mut extensions: Vec<_> =
            gl.supported_extensions().iter().filter(|e| !e.is_empty()).cloned().collect();
        extensions.sort();
        let api = Api::new(
            if es.is_some() { ApiKind::Es } else { ApiKind::Compatibility },
            version,
            &extensions,
        );
        let renderer = string(gl::RENDERER).unwrap_or_default();
        let mut driver = Self {
            gl,
            api,
            limits: Limits::default(),
            extensions,
            version: version_text,
            renderer,
        };
        let is_core = match driver.api.meets(Requirement("gl3.2")) {
            true => {
                driver.integer(gl::CONTEXT_PROFILE_MASK) as u32 & gl::CONTEXT_CORE_PROFILE_BIT != 0
            }
            false => {
                driver.api.meets(Requirement("gl3.1"))
                    && !driver.api.meets(Requirement("ARB_compatibility"))
            }
        };
        if is_core {
            driver.api.kind = ApiKind::Core;
        }
        for &limit in Limit::ALL {
            driver.limits[limit as usize] =
                driver.has(limit.feature()).then(|| driver.limit(limit));
        }
        driver.has(Feature::Framebuffers).then_some(driver)
    }

    fn limit(&self, limit: Limit) -> i32 {
        // That extension has its own name for the same limit.
        let only_img = !self.api.meets(Requirement("3.0 gl EXT_multisampled_render_to_texture"))
            && self.api.meets(Requirement("IMG_multisampled_render_to_texture"));
        self.integer(if limit == Limit::Samples && only_img {
            gl::MAX_SAMPLES_IMG
        } else {
            limit.pname()
        })
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.api.meets(feature.requirement())
    }

    /// For forwarding, which happens once the session is no longer borrowed.
    #[inline]
    pub fn glow(&self) -> *const glow::Context {
        &self.gl
    }

    pub fn integer(&self, pname: u32) -> i32 {
        // SAFETY: every name that the library asks for has one value.
        unsafe { self.gl.get_parameter_i32(pname) }
    }

    pub fn take_error(&self) -> u32 {
        // SAFETY: the context is current.
        unsafe { self.gl.get_error() }
    }

    pub fn skips_errors(&self) -> bool {
        self.has(Feature::ContextFlags)
            && self.integer(gl::CONTEXT_FLAGS) as u32 & gl::CONTEXT_FLAG_NO_ERROR_BIT != 0
    }
}
