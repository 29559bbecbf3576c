//! The state of a context under a target profile, and its answers to queries.

pub mod arithmetic;
pub mod blank;
pub mod host_limits;
mod link_limits;
pub mod links;
pub mod locations;
pub mod shaders;
mod textures;

use crate::gl;
use crate::host::connection::Connection;
use crate::host::dispatch;
use crate::host::driver::Driver;
use crate::host::once::PerProcess;
use crate::host::{environment, function};
use crate::profile::api::Requirement;
use crate::profile::capabilities::Capabilities;
use crate::profile::feature::Feature;
use crate::profile::format::Format;
use crate::profile::group::Group;
use crate::profile::limit::Limit;
use crate::profile::model::Answer;
use crate::profile::value::{self, Numbers};
use crate::profile::{Outcome, Profile, webgl};
use crate::report::recorder::Recorder;
use crate::reporting::process;
use crate::rules::arguments::values::is_version_probe;
use crate::rules::read::fixed_pair;
use crate::state::waits::Waits;
use rustc_hash::FxHashSet;
use std::cell::Cell;
use std::collections::BTreeSet;
use std::ffi::{CStr, CString};
use std::sync::{Arc, Mutex, PoisonError};

/// Extensions that only give other names to what ES 3.0 has, so any ES 3.0 host can provide them.
const CORE_IN_ES3: [&str; 5] = [
    "GL_ANGLE_instanced_arrays",
    "GL_EXT_instanced_arrays",
    "GL_MESA_sampler_objects",
    "GL_NV_generate_mipmap_sRGB",
    "GL_OES_required_internalformat",
];

/// How many of the extensions that the host lacks are named in the warning.
const MOST_NAMED: usize = 3;

/// Every host leaves a viewport's origin as it is up to this distance from zero.
const UNCLAMPED_ORIGIN: u32 = 4095;

const MAX_CLIENT_WAIT_TIMEOUT_WEBGL: u32 = 0x9247;

/// A target's answer to `glGet*v`.
pub enum Value {
    Is(i32),
    Numbers(Numbers),
    /// `INVALID_ENUM`, and no finding: this is how programs tell ES 2.0 from later versions.
    NotInEs2,
}

pub struct Target {
    pub caps: Arc<Capabilities>,
    pub profile: &'static Profile,
    /// The functions that have been called, and that the target promises and the host does not.
    missing_on_host: FxHashSet<usize>,
    pub largest_viewport: [i32; 2],
    /// Whether the 2D and the cube texture 0 have a size that is not a power of two.
    texture_zero_is_npot: [bool; 2],
    /// Waits until the program reads the extensions. One that uses them unasked gets `host-limit`.
    host_gaps: Cell<Option<String>>,
    /// The extensions that were added to a WebGL profile by name, and that the host lacks.
    pub unlisted: Vec<String>,
    /// Only on WebGL.
    pub waits: Option<Box<Waits>>,
    version: &'static CStr,
    shading_language: &'static CStr,
    all_extensions: &'static CStr,
    extensions: Vec<&'static CStr>,
    /// Those that the host's compiler is left with.
    shader_extensions: Vec<String>,
}

/// Programs keep GL's strings past the end of the context, so each text is stored once and never
/// freed.
fn interned(text: &str) -> &'static CStr {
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

/// The extension as the host spells it, if the host has it or can provide it.
fn offered(profile: &Profile, extension: &String, driver: &Driver) -> Option<String> {
    let own = driver.extensions.iter().find(|own| own.eq_ignore_ascii_case(extension));
    let is_webgls = profile.webgl || extension.starts_with("GL_WEBGL_");
    let stands_in = driver.has(Feature::Es3) && CORE_IN_ES3.contains(&extension.as_str())
        || is_webgls && webgl::needed_of_host(extension).iter().any(|&it| driver.api.meets(it));
    own.or(stands_in.then_some(extension)).cloned()
}

/// A warning on what the profile has and the host lacks.
fn host_gaps(profile: &Profile, driver: &Driver) -> Option<String> {
    let is_missed =
        |name: &&String| offered(profile, name, driver).is_none() && !name.contains("_debug");
    let version = (profile.es > driver.api.version).then(|| format!("ES {}", profile.es));
    let lacking: Vec<_> =
        version.into_iter().chain(profile.extensions.iter().filter(is_missed).cloned()).collect();
    let named = match lacking.split_at_checked(MOST_NAMED) {
        Some((first, rest @ [_, _, ..])) => format!("{} and {} more", first.join(", "), rest.len()),
        _ => lacking.join(", "),
    };
    let name = &profile.name;
    (!lacking.is_empty() && !environment::settings().quiet).then(|| {
        format!(
            "this machine's driver lacks part of profile {name}; the program will not see: {named}"
        )
    })
}

impl Target {
    /// The profile, less what the host lacks. `None` for desktop GL.
    pub fn new(profile: &'static Profile, driver: &Driver, recorder: &Recorder) -> Option<Self> {
        let name = &profile.name;
        if driver.api.is_desktop() {
            return None;
        }
        let mut host_gaps = host_gaps(profile, driver);
        host_gaps.take_if(|_| profile.es > driver.api.version).inspect(|line| recorder.warn(line));
        let mut extensions: Vec<_> =
            profile.extensions.iter().filter_map(|name| offered(profile, name, driver)).collect();
        let mut in_shaders = webgl::with_equivalents(&extensions);
        in_shaders.retain(|name| shaders::name_on_host(profile, driver, name).is_some());
        let is_added = |name: &&String| profile.webgl && profile.name.contains(&format!("+{name}"));
        let unlisted = profile.extensions.iter().filter(is_added);
        let unlisted = unlisted.filter(|name| !extensions.contains(name)).cloned().collect();
        // raylib misses the last name, which in a browser is not one that it needs.
        extensions.sort_by_key(|name| profile.webgl && name.contains("_debug"));
        // Emscripten lists each under WebGL's name too.
        let bare = extensions.iter().filter(|_| profile.webgl).map(|name| name[3..].to_owned());
        extensions.splice(..0, bare.collect::<Vec<_>>());
        // The rules follow the whole profile: a program that uses what its target has is not at
        // fault.
        let caps = Capabilities::of_target(profile, driver.api.version, &driver.limits);
        let version = caps.api.version;
        let language = if version.0 == 2 { "1.00".into() } else { format!("{version}0") };
        let largest =
            |axis| caps.limit_of(gl::MAX_VIEWPORT_DIMS, axis).map_or(i32::MAX, |most| most as i32);
        Some(Self {
            // The name keeps a program from reusing shader binaries that it cached under another
            // target.
            version: interned(&match profile.webgl {
                true => format!("OpenGL ES {version} (WebGL {}.0 glesguard {name})", version.0 - 1),
                false => format!("OpenGL ES {version} glesguard {name}"),
            }),
            unlisted,
            waits: profile.webgl.then(Box::default),
            shading_language: interned(&match profile.webgl {
                true => format!("OpenGL ES GLSL ES {language} (WebGL GLSL ES {language})"),
                false => format!("OpenGL ES GLSL ES {language}"),
            }),
            all_extensions: interned(
                &extensions.iter().map(|name| format!("{name} ")).collect::<String>(),
            ),
            extensions: extensions.iter().map(|name| interned(name)).collect(),
            shader_extensions: in_shaders,
            missing_on_host: FxHashSet::default(),
            host_gaps: Cell::new(host_gaps),
            largest_viewport: [0, 1].map(largest),
            texture_zero_is_npot: [false; 2],
            caps: Arc::new(caps),
            profile,
        })
    }

    /// At a function's first call. The host may have it under another name.
    pub fn find_on_host(&mut self, number: usize, host: &Driver) {
        let (root, is_promised) =
            (function::alias_of(number), function::is_in(&self.caps.api, number));
        let is_there =
            is_promised || self.caps.unpromised_functions.contains(function::name(number));
        if !is_there || function::is_in(&host.api, number) {
            return;
        }
        let aliases = (0..function::COUNT).filter(|&other| function::alias_of(other) == root);
        let mut names = [root].into_iter().chain(aliases.filter(|_| self.profile.webgl));
        match names.find(|&other| host.api.meets(function::requirement(other))) {
            Some(other) => dispatch::redirect(number, other),
            None => self.missing_on_host.extend(is_promised.then_some(number)),
        }
    }

    /// `None` leaves the answer to the driver.
    pub fn string(&self, name: u32) -> Option<&'static CStr> {
        match name {
            gl::VERSION => Some(self.version),
            gl::SHADING_LANGUAGE_VERSION => Some(self.shading_language),
            gl::EXTENSIONS => {
                self.warn_of_host_gaps();
                Some(self.all_extensions)
            }
            _ => None,
        }
    }

    pub fn extension(&self, index: u32) -> Option<&'static CStr> {
        self.warn_of_host_gaps();
        self.extensions.get(index as usize).copied()
    }

    fn warn_of_host_gaps(&self) {
        self.host_gaps.take().inspect(|line| process::recorder().warn(line));
    }

    /// `None` leaves the answer to the driver.
    pub fn value(&self, pname: u32, host: &mut Connection) -> Option<Value> {
        let caps = &self.caps;
        Some(match (pname, Limit::of_pname(pname)) {
            _ if is_version_probe(caps, pname) => Value::NotInEs2,
            (gl::MAJOR_VERSION, _) => Value::Is(caps.api.version.0.into()),
            (gl::MINOR_VERSION, _) => Value::Is(caps.api.version.1.into()),
            (gl::NUM_EXTENSIONS, _) => Value::Is(self.extensions.len() as i32),
            (gl::NUM_PROGRAM_BINARY_FORMATS | gl::NUM_SHADER_BINARY_FORMATS, _)
                if caps.is_webgl() =>
            {
                Value::Is(0)
            }
            (MAX_CLIENT_WAIT_TIMEOUT_WEBGL, _) if caps.is_webgl() && !caps.is_es2() => Value::Is(0),
            (gl::NUM_COMPRESSED_TEXTURE_FORMATS, _) => {
                Value::Is(self.compressed_formats(&host.driver).len() as i32)
            }
            (gl::COMPRESSED_TEXTURE_FORMATS, _) => {
                Value::Numbers(self.compressed_formats(&host.driver))
            }
            (_, Some(limit)) if !caps.has(limit.feature()) => {
                Value::Is(*self.profile.limits.get(&limit)?)
            }
            (_, Some(limit)) if caps.limit(limit) < i32::MAX => Value::Is(caps.limit(limit)),
            (gl::MAX_COMPUTE_WORK_GROUP_COUNT | gl::MAX_COMPUTE_WORK_GROUP_SIZE, _) => return None,
            _ => {
                let own = self.profile.values.get(&pname)?;
                let mut hosts = Vec::new();
                let error = host
                    .quietly(|driver| driver.error_of(|| hosts = driver.numbers(pname, own.len())));
                Value::Numbers(if error == gl::NO_ERROR {
                    self.common(pname, &hosts)?
                } else {
                    own.clone()
                })
            }
        })
    }

    /// A host with viewport arrays clamps the origin, and a target without them does not.
    pub fn far_viewport(&self, origin: [i32; 2], driver: &Driver) -> Option<Numbers> {
        let clamps = self.caps.api.meets(Requirement("OES_viewport_array NV_viewport_array"));
        let is_far = origin.iter().any(|at| at.unsigned_abs() > UNCLAMPED_ORIGIN);
        let [x, y] = (is_far && !clamps).then_some(origin)?;
        let hosts = driver.numbers(gl::VIEWPORT, 4);
        let is_far = hosts[..2].iter().any(|at| at.abs() > UNCLAMPED_ORIGIN.into());
        is_far.then(|| vec![x.into(), y.into(), hosts[2], hosts[3]])
    }

    /// The stricter of the target's and the host's value of a limit.
    pub fn common(&self, pname: u32, hosts: &[f64]) -> Option<Numbers> {
        Some(value::common(value::shape(pname)?.0, self.profile.values.get(&pname)?, hosts))
    }

    pub fn precision(&self, key: (u32, u32)) -> Option<[i32; 3]> {
        self.profile.precisions.get(&key).copied()
    }

    fn compressed_formats(&self, driver: &Driver) -> Numbers {
        let is_on_target = |&format: &i32| {
            !matches!(
                self.caps.judge(Group::Compressed, &[gl::TEXTURE_2D, format as u32]),
                Answer::Refused(_)
            )
        };
        driver.compressed_formats().into_iter().filter(is_on_target).map(f64::from).collect()
    }

    /// `GL_IMPLEMENTATION_COLOR_READ_FORMAT` and `_TYPE`: the host's if the target accepts them,
    /// and otherwise the pair that every driver has. For a surface, `format` is only the nearest
    /// one.
    pub fn read_pair(&self, hosts: (u32, u32), format: &Format, is_surface: bool) -> (u32, u32) {
        let source = if is_surface { 0 } else { format.internal };
        match self.caps.judge(Group::Read, &[source, format.upload.1, hosts.0, hosts.1]) {
            Answer::Refused(_) => fixed_pair(format),
            _ => hosts,
        }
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
