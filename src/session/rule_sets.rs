//! The two rule sets of a context: the active one, and that of the version that was asked for.
//!
//! A driver may give a later version than the program asked for. Until the program asks which it
//! was given, all that it may count on is the earlier one.

use super::plan::Verdict;
use crate::call::Draw;
use crate::gl;
use crate::host::driver::Driver;
use crate::host::function;
use crate::profile::api::{Api, Version};
use crate::profile::capabilities::Capabilities;
use crate::rules::arguments::demand::Demand;
use crate::rules::arguments::words::Values;
use crate::rules::message::Message;
use crate::rules::rule::Rule;
use crate::rules::rule_set::RuleSet;
use crate::rules::validator::{Check, Validator};
use crate::state::caches::Caches;
use crate::state::site::Site;
use crate::state::tracker::Tracker;
use crate::state::view::View;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// A program may ask in one context and rely on the answer in another.
static VERSION_ASKED: AtomicBool = AtomicBool::new(false);
static EXTENSIONS_ASKED: AtomicBool = AtomicBool::new(false);

struct Requested {
    rules: RuleSet,
    has_extensions: bool,
}

impl Requested {
    fn new(version: Version, driver: &Driver) -> Option<Self> {
        (version < driver.api.version && !VERSION_ASKED.load(Relaxed)).then(|| {
            let has_extensions = EXTENSIONS_ASKED.load(Relaxed);
            let extensions = if has_extensions { &driver.extensions[..] } else { &[] };
            let api = Api::new(driver.api.kind, version, extensions);
            let caps = Capabilities::new(format!("ES {version}"), api, &driver.limits);
            // Looking up an extension's function is a way of asking for it.
            let functions = Api::new(driver.api.kind, version, &driver.extensions);
            Self { rules: RuleSet::new(Arc::new(caps), functions), has_extensions }
        })
    }
}

/// What is known of a function.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    /// It has not been called, or the target lacks it.
    Doubtful,
    HasDemands,
    /// No call can break a demand.
    Free,
}

pub struct RuleSets {
    /// The target's, or the driver's own.
    active: RuleSet,
    /// It only ever gets looser, so a clean verdict stays true when it is replaced.
    requested: Option<Requested>,
    standings: [Standing; Site::FUNCTIONS],
    /// The function and the arguments of the latest call that was not free.
    arguments: (usize, Values),
}

impl RuleSets {
    pub fn new(caps: &Arc<Capabilities>, requested: Option<Version>, driver: &Driver) -> Self {
        let requested = requested.and_then(|version| Requested::new(version, driver));
        let (active, arguments) =
            (RuleSet::new(caps.clone(), caps.api.clone()), Default::default());
        Self { active, requested, standings: [Standing::Doubtful; Site::FUNCTIONS], arguments }
    }

    #[inline(always)]
    pub fn is_free(&self, function: usize) -> bool {
        self.standings[function] == Standing::Free
    }

    #[inline(always)]
    pub fn is_available(&self, function: usize) -> bool {
        self.standings[function] != Standing::Doubtful
    }

    /// The function has `count` arguments.
    #[inline(always)]
    pub fn note_arguments(&mut self, function: usize, count: usize, values: Values) {
        let count = count.min(values.len());
        self.arguments.0 = function;
        self.arguments.1[..count].copy_from_slice(&values[..count]);
    }

    /// The rules are about to run for a call. Returns whether it is its function's first.
    pub fn start_call(&mut self, function: usize, values: Values) -> bool {
        self.arguments = (function, values);
        let is_first = self.active.if_known(function).is_none();
        let rules = self.active.of_function(function);
        self.standings[function] = match rules.demands.is_empty() {
            _ if rules.is_lacking && self.caps().is_target() => Standing::Doubtful,
            true => Standing::Free,
            false => Standing::HasDemands,
        };
        is_first
    }

    /// Those of the current call, if its function is not free.
    pub fn arguments(&self, function: usize) -> Option<&Values> {
        (self.arguments.0 == function && !self.is_free(function)).then_some(&self.arguments.1)
    }

    #[inline(always)]
    pub fn arguments_key(&self, function: usize, values: &Values) -> Option<u64> {
        Some(self.active.if_known(function)?.read.key(function, values))
    }

    /// Whether such arguments are known to meet the function's demands.
    #[inline(always)]
    pub fn has_met_demands(&self, state: &Tracker, function: usize, values: &Values) -> bool {
        let is_clean = |key| state.has_clean_arguments(key, values[0]);
        self.is_free(function) || self.arguments_key(function, values).is_some_and(is_clean)
    }

    /// The current call's demands.
    pub fn demands(&self, function: usize) -> &[Demand] {
        self.arguments(function).and(self.active.if_known(function)).map_or(&[], |it| &it.demands)
    }

    /// The version that was asked for, while that is all that the program may count on.
    pub fn requested_version(&self) -> Option<Version> {
        self.requested.as_ref().map(|requested| requested.rules.caps.api.version)
    }

    /// The active capabilities.
    pub fn caps(&self) -> &Capabilities {
        &self.active.caps
    }

    /// The program has asked for a string or a value.
    pub fn note_query(&mut self, pname: u32, driver: &Driver) {
        let asked = match pname {
            gl::VERSION | gl::MAJOR_VERSION | gl::MINOR_VERSION => &VERSION_ASKED,
            gl::EXTENSIONS => &EXTENSIONS_ASKED,
            _ => return,
        };
        if !asked.load(Relaxed) {
            asked.store(true, Relaxed);
        }
        self.follow_queries(driver);
    }

    /// A program that calls an extension's function knows of extensions.
    pub fn note_call(&self, site: Site) {
        let name = function::name(site.function());
        if name.bytes().rev().take(2).all(|letter| letter.is_ascii_uppercase()) {
            EXTENSIONS_ASKED.store(true, Relaxed);
        }
    }

    /// Takes in what the program has asked in any context. Returns whether the rules changed.
    pub fn follow_queries(&mut self, driver: &Driver) -> bool {
        let is_stale = |old: &mut Requested| {
            VERSION_ASKED.load(Relaxed) || old.has_extensions != EXTENSIONS_ASKED.load(Relaxed)
        };
        let Some(old) = self.requested.take_if(is_stale) else { return false };
        self.requested = Requested::new(old.rules.caps.api.version, driver);
        true
    }

    /// Whether a draw is sure to break no rule on buffers.
    pub fn fits_buffers(&self, draw: &Draw, view: View<'_>, caches: Option<&Caches>) -> bool {
        Validator::new(view, &self.active.caps, Site::default()).fits_buffers(draw, caches)
    }

    /// Runs the rules. They make no text.
    pub fn verdict(&self, call: &dyn Check, site: Site, view: View<'_>) -> Verdict {
        self.cached_verdict(call, site, view, None, false)
    }

    /// As `verdict`. `fits` is whether a draw is known to fit its buffers.
    pub fn cached_verdict(
        &self,
        call: &dyn Check,
        site: Site,
        view: View<'_>,
        caches: Option<&Caches>,
        fits: bool,
    ) -> Verdict {
        let verdicts = |set: usize| caches.map(|caches| &caches.verdicts[set]);
        let mut active = Validator::new(view, &self.active.caps, site);
        (active.verdicts, active.fits) = (verdicts(0), fits);
        self.active.all(call, self.arguments(site.function()), &mut active);
        let requested = self.requested.as_ref().filter(|_| call.has_rules(self.caps()));
        let in_requested_version = requested.map_or_else(Vec::new, |requested| {
            let mut validator = Validator::new(view, &requested.rules.caps, site);
            (validator.verdicts, validator.fits) = (verdicts(1), true);
            requested.rules.errors(call, None, &mut validator);
            validator.violations
        });
        let Validator { violations, prediction, missing, .. } = active;
        Verdict { violations, in_requested_version, prediction, missing }
    }

    /// Runs the rules again, for the text of one that is broken.
    pub fn explain(
        &self,
        call: &dyn Check,
        site: Site,
        view: View<'_>,
        rule: &'static Rule,
        in_requested_version: bool,
    ) -> Option<Message> {
        let requested = self.requested.as_ref().filter(|_| in_requested_version);
        let rules = requested.map_or(&self.active, |requested| &requested.rules);
        let mut validator = Validator::new(view, &rules.caps, site);
        validator.explains = Some(rule);
        rules.all(call, self.arguments(site.function()), &mut validator);
        validator.message.map(|message| *message)
    }
}
