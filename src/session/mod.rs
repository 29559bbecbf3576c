//! Takes each tracked call of one context through rules, driver, state and report.

mod audit;
mod calls;
mod checking;
pub mod contexts;
mod departures;
mod errors;
mod findings;
mod legacy;
pub mod process;
mod programs;
mod self_check;
mod shortcuts;
mod status;
pub mod surfaces;
mod target;

use crate::host::driver::{DebugChannel, Driver};
use crate::host::environment;
use crate::profile::capabilities::Capabilities;
use crate::report::document::Finding;
use crate::report::recorder::Recorder;
use crate::state::context::Context;
use crate::state::group::Group;
use crate::state::record::Scope;
use crate::state::site::Site;
use crate::state::view::View;
use errors::Errors;
use findings::Repeats;
use legacy::Pause;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use target::{Promise, Standard, Target};

/// What becomes of a call after the first look at it.
pub enum Step<R> {
    /// It does not reach the driver.
    Answer(R),
    Pass,
    /// It goes to the driver, and then comes back to the session.
    Follow(Watch),
}

impl<R> Step<R> {
    pub fn map<T>(self, convert: impl FnOnce(R) -> T) -> Step<T> {
        match self {
            Self::Answer(result) => Step::Answer(convert(result)),
            Self::Pass => Step::Pass,
            Self::Follow(watch) => Step::Follow(watch),
        }
    }
}

/// Carries a call across the driver, which may call the program, which may call GL.
#[derive(Clone, Copy, Debug)]
pub struct Watch {
    pub context: u32,
    /// Only the self-check has anything left to do.
    pub is_done: bool,
    /// If the driver's error is watched: what an enclosing call had seen of its own.
    outer_error: Option<u32>,
}

/// The kinds of call. See `src/entry/tracked/README.md`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Immediate,
    Queries,
    Draws,
    State,
    Images,
}

pub struct Session {
    context: Context,
    group: Arc<Group>,
    driver: Driver,
    host: Arc<Capabilities>,
    /// The rules in force: the target's, or the driver's own.
    standard: Standard,
    target: Option<Target>,
    promise: Option<Promise>,
    skips_errors: bool,
    self_checks: bool,
    /// The call in hand.
    site: Site,
    recorder: &'static Recorder,
    calls: &'static [AtomicU64],
    errors: Errors,
    repeats: Repeats,
    /// Hashes of the sets of formats that the driver has rendered to.
    agreed: FxHashSet<u64>,
    /// The driver's largest sample count, by format index.
    format_samples: FxHashMap<usize, Option<i32>>,
    pause: Pause,
    passed: shortcuts::Passed,
    takes_shortcuts: bool,
    surface: Option<Arc<surfaces::Known>>,
    /// Findings that the program has yet to hear of.
    outbox: Vec<Finding>,
    debug_channel: Option<DebugChannel>,
}

impl Session {
    /// For the context that has just become current. `None` if its API is not checked.
    fn start(id: u32, group: Arc<Group>, request: contexts::Request) -> Option<Box<Self>> {
        let recorder = process::recorder();
        let Some(driver) = Driver::of_current_context() else {
            recorder.count_context("an API that is not checked".into());
            return None;
        };
        recorder.count_context(format!("{}, {}", driver.renderer, driver.version));
        let settings = environment::settings();
        let host = Arc::new(Capabilities::of_driver(driver.api.clone(), &driver.limits));
        let target = process::profile().and_then(|profile| Target::new(profile, &driver, recorder));
        let units = driver.integer(crate::gl::MAX_COMBINED_TEXTURE_IMAGE_UNITS).clamp(1, 1024);
        let has_channel = settings.debug_callback || target.is_some();
        let mut session = Box::new(Self {
            context: Context::new(id, units as usize, settings.reports_performance()),
            group,
            standard: Standard::new(target.as_ref().map_or(&host, |target| &target.caps).clone()),
            promise: request
                .es_version
                .filter(|_| target.is_none())
                .and_then(|v| Promise::new(v, &driver)),
            skips_errors: request.skips_errors || driver.skips_errors(),
            self_checks: settings.self_check,
            site: Site::default(),
            recorder,
            calls: recorder.lend_call_counters(),
            errors: Errors::new(&driver),
            repeats: Repeats::default(),
            agreed: FxHashSet::default(),
            format_samples: FxHashMap::default(),
            pause: Pause::default(),
            passed: shortcuts::Passed::new(),
            takes_shortcuts: false,
            surface: None,
            outbox: Vec::new(),
            debug_channel: driver.debug_channel().filter(|_| has_channel),
            host,
            target,
            driver,
        });
        session.change(|scope| scope.join_group());
        session.allow_shortcuts();
        Some(session)
    }

    pub fn id(&self) -> u32 {
        self.context.id
    }

    #[inline]
    pub fn glow(&self) -> *const glow::Context {
        self.driver.glow()
    }

    #[inline]
    pub fn set_site(&mut self, site: Site) {
        self.site = site;
    }

    /// Counts a call, and gives it its first look.
    #[inline(always)]
    pub fn enter<R>(
        &mut self,
        counter: usize,
        section: Section,
        before: impl FnOnce(&mut Self) -> Step<R>,
    ) -> Step<R> {
        if let Some(count) = self.calls.get(counter) {
            count.store(count.load(Relaxed) + 1, Relaxed);
        }
        if section != Section::Queries {
            self.passed.forget_draw();
        }
        if section != Section::Queries && self.pause.is_on() && self.skips(section) {
            return Step::Pass;
        }
        match before(self) {
            Step::Pass if self.self_checks => {
                Step::Follow(Watch { is_done: true, ..self.plain_watch() })
            }
            step => step,
        }
    }

    #[inline]
    fn plain_watch(&self) -> Watch {
        Watch { context: self.context.id, is_done: false, outer_error: None }
    }

    /// Has the call come back after the driver.
    #[inline]
    pub fn follow<R>(&self) -> Step<R> {
        Step::Follow(self.plain_watch())
    }

    /// For a call that only the self-check has any use for.
    pub fn follow_for_self_check<R>(&self) -> Step<R> {
        if self.self_checks { self.follow() } else { Step::Pass }
    }

    /// Gives a call its second look.
    pub fn resume(&mut self, watch: Watch, after: &mut dyn FnMut(&mut Self)) {
        if !watch.is_done {
            after(self);
        }
        if self.self_checks {
            self.compare_state();
        }
    }

    #[inline]
    pub fn context(&mut self) -> &mut Context {
        &mut self.context
    }

    /// Changes the tracked state, with the share group locked.
    #[inline]
    pub fn change<T>(&mut self, change: impl FnOnce(&mut Scope<'_>) -> T) -> T {
        let (context, group) = (&mut self.context, &*self.group);
        change(&mut Scope {
            context,
            shared: &mut group.lock(),
            group,
            host: &self.host,
            site: self.site,
        })
    }

    /// Reads the tracked state, with the share group locked.
    #[inline]
    fn look<T>(&self, read: impl FnOnce(View<'_>) -> T) -> T {
        let shared = self.group.lock();
        read(View {
            context: &self.context,
            shared: &shared,
            shape_epoch: self.group.shape_epoch(),
        })
    }

    pub fn stop_tracking_images(&self) {
        self.group.stop_tracking_images();
    }

    #[inline]
    pub fn has_mail(&self) -> bool {
        !self.outbox.is_empty()
    }

    pub fn take_mail(&mut self) -> (Vec<Finding>, Option<DebugChannel>) {
        (
            std::mem::take(&mut self.outbox),
            self.debug_channel.filter(|_| !self.pause.is_in_primitives()),
        )
    }
}

/// Makes no GL call: the context is gone.
impl Drop for Session {
    fn drop(&mut self) {
        self.change(|scope| scope.leave_group());
        self.recorder.return_call_counters(self.calls);
    }
}
