//! Leads a call through the parts of a context's session: `validate` before the driver has it,
//! and `record` after.

use super::accepted_formats::AcceptedFormats;
use super::connection::Connection;
use super::legacy::Legacy;
use super::plan::Plan;
use super::policy::{Decision, Mode, Occasion, decide};
use super::reporter::{self, Occurrence, Origin, Reporter};
use super::request::Request;
use super::rule_sets::RuleSets;
use super::self_check::{self, SelfCheck};
use super::surfaces::CurrentSurface;
use super::target::Target;
use super::verdict::Verdict;
use super::{buffers, origin, pictures, process, programs, sync, target_textures};
use crate::call::{Draw, Namespace};
use crate::gl;
use crate::host::debug::DebugChannel;
use crate::host::driver::Driver;
use crate::host::{callers, environment, function, unwind};
use crate::profile::api::Version;
use crate::report::class::Class;
use crate::report::document::Unchecked;
use crate::rules::fetch;
use crate::rules::general::{NULL_POINTER, SELF_CHECK};
use crate::rules::incomplete::DriverRefusal;
use crate::rules::message::{Message, message};
use crate::rules::rule::{IfAccepted, Rule};
use crate::rules::validator::{Check, Missing, Prediction, Violation};
use crate::state::caches::{CachedCall, CallKey};
use crate::state::context::Context;
use crate::state::group::Group;
use crate::state::scope::Record;
use crate::state::tracker::Tracker;
use std::sync::Arc;

pub trait Call: Check + Record {}
impl<C: Check + Record> Call for C {}

pub struct Session {
    pub state: Tracker,
    pub host: Connection,
    pub rules: RuleSets,
    pub target: Option<Target>,
    pub reporter: Reporter,
    pub legacy: Legacy,
    pub surface: CurrentSurface,
    accepted_formats: AcceptedFormats,
    /// The error that the rules predict for the call that the driver has, and whether it has been
    /// reported.
    pub predicted: Option<(Violation, bool)>,
    /// `callers::key` of the call that `examine` has in hand.
    stack: Option<u64>,
    /// A desktop context under a target. That is said once it does more than ask, since toolkits
    /// make such contexts only to probe.
    lacks_target: bool,
    /// The draw that the driver has is reported for its buffers, which explains a refusal.
    may_refuse_draw: bool,
    pub self_checks: bool,
    /// Where findings go besides the report.
    pub debug_channel: Option<DebugChannel>,
}

impl Session {
    /// For the context that has just become current. `None` if its API is not checked.
    pub(super) fn start(id: u32, group: Arc<Group>, request: Request) -> Option<Box<Self>> {
        let (recorder, settings) = (process::recorder(), environment::settings());
        let Some(driver) = Driver::of_current_context() else {
            recorder.note_unchecked(Unchecked::PassedThroughContext);
            return None;
        };
        recorder.count_context(format!("{}, {}", driver.renderer, driver.version));
        let mut host = Connection::new(driver, id, request);
        if host.skips_errors {
            recorder.note_unchecked(Unchecked::NoErrorContext);
        }
        if request.shares_display_textures {
            recorder.warn("textures and renderbuffers are not tracked in a context that shares its textures across the display");
        }
        let target =
            process::profile().and_then(|profile| Target::new(profile, &mut host.driver, recorder));
        let driver = &host.driver;
        let units = driver.integer(gl::MAX_COMBINED_TEXTURE_IMAGE_UNITS).clamp(1, 1024);
        let mut context = Context::new(id, units as usize, settings.reports_performance());
        buffers::start(&mut context, driver, target.as_ref().map(|target| &*target.caps));
        // These two need to see every call.
        let uses_caches = !settings.self_check && !settings.reports_performance();
        let has_channel = settings.debug_callback || target.is_some();
        Some(Box::new(Self {
            state: Tracker::new(context, group, host.caps.clone(), uses_caches),
            rules: rule_sets(&host, target.as_ref(), request.es_version),
            reporter: Reporter::new(recorder),
            legacy: Legacy::default(),
            surface: CurrentSurface::default(),
            accepted_formats: AcceptedFormats::default(),
            predicted: None,
            stack: None,
            lacks_target: host.caps.is_desktop() && process::profile().is_some(),
            may_refuse_draw: false,
            self_checks: settings.self_check,
            debug_channel: driver.debug_channel().filter(|_| has_channel),
            target,
            host,
        }))
    }

    /// The driver's extensions have changed.
    pub fn follow_extensions(&mut self) {
        self.host.read_extensions_again();
        let new_target = |profile| Target::new(profile, &mut self.host.driver, process::recorder());
        self.target = process::profile().and_then(new_target);
        self.rules = rule_sets(&self.host, self.target.as_ref(), self.rules.requested_version());
        self.state.set_host(self.host.caps.clone());
    }

    #[inline(always)]
    pub fn id(&self) -> u32 {
        self.state.id
    }

    /// Whether the call in hand, or the next one, must end with `driver_errors::end_call`.
    #[inline(always)]
    pub fn needs_ending(&self) -> bool {
        self.host.needs_ending() | self.reporter.has_failed_query() | self.self_checks
    }

    /// Whether there is anything to tell the program, or to do when the call ends.
    #[inline(always)]
    pub fn has_news(&self) -> bool {
        self.needs_ending() | self.reporter.has_pending_findings() | self.host.has_ready_messages()
    }

    pub(super) fn expects_error(&self) -> bool {
        self.predicted.is_some()
    }

    /// The error that the driver raised for the call in hand.
    #[inline(always)]
    pub fn error_of_call(&mut self) -> Option<u32> {
        self.host.error_of_call(!self.legacy.is_in_begin())
    }

    pub(super) fn mode(&self) -> Mode {
        let (skips_errors, is_desktop) = (self.host.skips_errors, self.host.caps.is_desktop());
        Mode { has_target: self.target.is_some(), skips_errors, is_desktop }
    }

    /// Whether the rules found nothing in this very call, and all that they read is unchanged.
    #[inline(always)]
    pub fn has_clean_verdict(&self, kind: CachedCall, key: CallKey) -> bool {
        let key = key.in_state(kind, self.state.context.fingerprint());
        self.state.cached(|caches| &caches.calls[kind as usize], key).is_some()
    }

    /// Whether a draw fits the cached capacity of its buffers.
    #[inline(always)]
    pub fn fits_buffers(&self, draw: &Draw) -> bool {
        let Tracker { context, .. } = &self.state;
        let capacity = self.state.cached(|caches| &caches.capacities, context.inputs_fingerprint());
        capacity.is_some_and(|capacity| {
            draw.fits(capacity, |offset, width| {
                let key = context.indices_fingerprint(offset, draw.count, width);
                self.state.cached(|caches| &caches.index_ranges, key)
            })
        })
    }

    /// As `fits_buffers`, but it works out what is not cached.
    pub fn may_fit_buffers(&mut self, draw: &Draw) -> bool {
        self.fits_buffers(draw) || {
            programs::learn_interfaces(&mut self.state, &mut self.host);
            let rules = &self.rules;
            self.state.with_caches(|scope, caches| rules.fits_buffers(draw, scope.view(), caches))
        }
    }

    /// Checks a call, and reports what is certain. `None` if it must not be forwarded.
    #[inline(always)]
    pub fn validate<C: Call>(&mut self, call: &C) -> Option<Plan> {
        if self.lacks_target {
            self.say_lack_of_target();
        }
        match self.run_rules(call) {
            None if !self.self_checks => Some(self.plan_to_record(call)),
            verdict => self.examine(call, verdict),
        }
    }

    #[cold]
    fn say_lack_of_target(&mut self) {
        self.lacks_target = is_query(function::name(self.state.site.function()));
        if let Some(profile) = process::profile().filter(|_| !self.lacks_target) {
            process::recorder().warn(&format!(
                "profile {} is for OpenGL ES; a desktop GL context is checked as host",
                profile.name
            ));
        }
    }

    /// `None` if the call needs only to be forwarded and recorded. That is then cached.
    #[inline(always)]
    pub(super) fn run_rules<C: Check + ?Sized>(&mut self, call: &C) -> Option<Verdict> {
        let (rules, accepted, site) = (&self.rules, &self.accepted_formats, self.state.site);
        self.state.with_caches(|scope, caches| {
            let (view, mut found) = (scope.view(), None);
            let fits = call
                .as_draw()
                .is_none_or(|draw| caches.is_some() && rules.fits_buffers(draw, view, caches));
            let (place, state) = (call.cache_key(site.function()), view.context.fingerprint());
            let cache = caches.zip(place).map(|(caches, (kind, _))| &caches.calls[kind as usize]);
            let key = place.map(|(kind, key)| key.in_state(kind, state)).unwrap_or_default();
            view.cached(cache.filter(|_| fits), key, || {
                let mut verdict = rules.cached_verdict(call, site, view, caches, fits);
                let [first, second] = call.uses();
                if !accepted.covers(first, view, caches) || !accepted.covers(second, view, caches) {
                    verdict.prediction = Prediction::AskDriver;
                }
                if verdict.is_clean() && verdict.prediction != Prediction::AskDriver {
                    return Some(());
                }
                found = Some(verdict);
                None
            });
            found
        })
    }

    #[inline(always)]
    fn plan_to_record<C: Record + ?Sized>(&mut self, call: &C) -> Plan {
        if call.frees_names() {
            self.state.record(call);
            return Plan::Nothing;
        }
        Plan::Record
    }

    #[cold]
    #[inline(never)]
    fn examine(&mut self, call: &dyn Call, verdict: Option<Verdict>) -> Option<Plan> {
        let is_broken = verdict.as_ref().is_some_and(|verdict| !verdict.violations.is_empty());
        self.stack = is_broken.then(|| callers::key(self.state.site));
        let plan = self.act_on(call, verdict);
        self.stack = None;
        plan
    }

    fn origin(&mut self, call: &dyn Check, rule: &'static Rule, is_requested: bool) -> Origin {
        origin::of_violation(&mut self.state, &self.rules, self.stack, call, rule, is_requested)
    }

    #[inline(always)]
    fn act_on(&mut self, call: &dyn Call, verdict: Option<Verdict>) -> Option<Plan> {
        let (verdict, mode) = (self.confirm(call, verdict).unwrap_or_default(), self.mode());
        if self.host.is_lost {
            return Some(Plan::Nothing);
        }
        let null = verdict.violations.iter().find(|v| *v.rule == NULL_POINTER).copied();
        if let Some(violation) = null.or_else(|| mode.main_error(&verdict.violations)) {
            let is_incomplete = mode.needs_status(violation)
                && self.host.first_incomplete(&self.state.context, call.uses()).is_some();
            let decision = self.settle(call, violation, Occasion::BeforeDriver { is_incomplete });
            if decision.forwards {
                self.predicted = Some((violation, decision.class.is_some()));
                self.reporter.note_forwarded();
                return Some(Plan::AskDriver);
            }
            if let Some(error) = violation.error {
                self.host.raise_error(error.code);
                self.state.change(|scope| call.record_refusal(scope, error.code));
            }
            return None;
        }
        for violation in verdict.distinct() {
            self.settle(call, violation, Occasion::BeforeDriver { is_incomplete: false });
        }
        if let Some(violation) = mode.main_error(&verdict.in_requested_version) {
            self.settle(call, violation, Occasion::RequestedVersion);
        }
        let (target, state) = (self.target.as_mut().filter(|_| call.is_draw()), &self.state);
        let blanks = target.is_some_and(|target| target_textures::blank(target, state, &self.host));
        // ANGLE refuses some of these, though GL does not ask it to.
        self.may_refuse_draw = verdict.violations.iter().any(|v| fetch::has(v.rule))
            && environment::settings().fail_on.contains(Class::Undefined);
        let asks = self.self_checks || blanks || self.may_refuse_draw;
        Some(match asks || verdict.prediction == Prediction::AskDriver {
            true => Plan::AskDriver,
            false => self.plan_to_record(call),
        })
    }

    /// Asks the driver for what the rules lacked, and about the state behind a new finding. The
    /// rules run again only if that changed anything.
    fn confirm(&mut self, call: &dyn Call, mut verdict: Option<Verdict>) -> Option<Verdict> {
        // A call names at most two objects.
        for _ in 0..2 {
            if !verdict.as_ref()?.missing.is_some_and(|missing| self.learn(missing)) {
                break;
            }
            verdict = self.run_rules(call);
        }
        let Verdict { violations, in_requested_version, .. } = verdict.as_ref()?;
        if !in_requested_version.is_empty() {
            self.rules.note_call(self.state.site);
        }
        let error = self.mode().main_error(violations);
        let mut candidates = error.as_ref().map_or(&violations[..], std::slice::from_ref).iter();
        let has_news = candidates.any(|&Violation { rule, .. }| {
            rule.if_accepted != IfAccepted::Nothing && {
                let origin = self.origin(call, rule, false);
                self.reporter.is_new(rule, origin)
            }
        });
        let has_changed = has_news && self.sync_with_driver();
        if has_changed | self.rules.follow_queries(&self.host.driver) {
            return self.run_rules(call);
        }
        verdict
    }

    /// Returns whether the driver knew more.
    fn learn(&mut self, missing: Missing) -> bool {
        match missing {
            Missing::Interface => programs::learn_interfaces(&mut self.state, &mut self.host),
            Missing::Indices => buffers::learn_indices(&mut self.state, &mut self.host),
            Missing::Object(namespace, name) if self.host.driver.exists(namespace, name) => {
                self.state.change(|scope| match namespace {
                    Namespace::Framebuffer => drop(scope.forget_framebuffer(name)),
                    _ => drop(scope.adopt(namespace, name)),
                })
            }
            Missing::Object(..) => return false,
        }
        true
    }

    /// Calls may have gone round the library. Returns whether the tracked state had to change.
    pub(super) fn sync_with_driver(&mut self) -> bool {
        sync::note_other_writers(&mut self.state)
            | !self.differences(sync::Units::Occupied).is_empty()
    }

    /// Makes the tracked state the driver's, and says where it was not.
    pub fn differences(&mut self, units: sync::Units) -> Vec<String> {
        // A query is an error inside `glBegin`, and a list would store the change of unit.
        if self.legacy.is_active() {
            return Vec::new();
        }
        sync::follow_driver(&mut self.state, &mut self.host, units)
    }

    /// Reports what the policy decides, and gives its decision.
    pub(super) fn settle(
        &mut self,
        call: &dyn Check,
        violation: Violation,
        occasion: Occasion,
    ) -> Decision {
        let decision = decide(violation, self.mode(), occasion);
        let Some(class) = decision.class else { return decision };
        let is_requested = matches!(occasion, Occasion::RequestedVersion);
        let origin = self.origin(call, violation.rule, is_requested);
        self.report_as(violation, class, None, Some(origin), |Self { state, rules, .. }| {
            let mut message = state
                .read(|view| rules.explain(call, state.site, view, violation.rule, is_requested))?;
            if is_requested {
                message.text += "; the program asked for that version and never checked for more";
            } else if class == Class::Portability && violation.error.is_some() {
                message.text += "; the driver accepts it all the same";
            }
            Some(message)
        });
        decision
    }

    /// Settles whatever a check raises about the state. Returns whether it raised anything.
    pub(super) fn settle_all(&mut self, check: &dyn Check, occasion: Occasion) -> bool {
        let (rules, site) = (&self.rules, self.state.site);
        let verdict = self.state.read(|view| rules.verdict(check, site, view));
        for violation in verdict.distinct() {
            self.settle(check, violation, occasion);
        }
        !verdict.violations.is_empty()
    }

    /// Counts an occurrence, and calls `explain` only if it is the first. `call` is the function's
    /// name if the site does not give it. With no `origin` the message must name no labelled object.
    pub(super) fn report_as(
        &mut self,
        violation: Violation,
        class: Class,
        call: Option<&str>,
        origin: Option<Origin>,
        explain: impl FnOnce(&Self) -> Option<Message>,
    ) {
        let site = self.state.site;
        let origin = origin.unwrap_or_else(|| origin::of_call(&self.state, self.stack, 0));
        let occurrence = Occurrence { violation, class, site, origin };
        let is_failed_query = class == Class::Error
            && violation.error.is_some()
            && is_query(call.unwrap_or(function::name(site.function())));
        if self.host.is_lost || !is_failed_query && self.reporter.count_repeat(occurrence) {
            return;
        }
        let Some(message) = explain(self) else { return };
        let Self { state, host, legacy, reporter, .. } = self;
        let held = reporter::describe(occurrence, &message, state.context.debug_groups().open());
        if is_failed_query {
            return reporter.hold_failed_query(occurrence, held);
        }
        reporter.record_first(occurrence, held, |row| {
            (!legacy.is_active()).then(|| pictures::take(state, host, &message.rows[row]))?
        });
    }

    /// Takes in a call that the driver has had. Returns whether it was accepted.
    #[inline(always)]
    pub fn record<C: Call>(&mut self, call: &C, plan: Plan) -> bool {
        if call.keeps_callers() && unwind::IS_FAST {
            self.state.site = callers::keep(self.state.site);
        }
        match (plan, self.error_of_call()) {
            (Plan::Nothing, error) => error.is_none(),
            (Plan::Record, None) => {
                self.state.record(call);
                true
            }
            (_, error) => self.conclude(call, error.unwrap_or(gl::NO_ERROR)),
        }
    }

    #[inline(never)]
    fn conclude(&mut self, call: &dyn Call, raised: u32) -> bool {
        self.target.iter_mut().for_each(|target| target_textures::restore(target, &self.host));
        let (predicted, may_refuse) =
            (self.predicted.take(), std::mem::take(&mut self.may_refuse_draw));
        // Mesa may draw to a framebuffer that it calls unsupported, and raise no error. After any
        // other error it has not judged the framebuffer, and a query would settle a status early.
        let asks = raised == gl::NO_ERROR
            || raised == gl::INVALID_FRAMEBUFFER_OPERATION && predicted.is_none();
        let incomplete =
            asks.then(|| self.host.first_incomplete(&self.state.context, call.uses())).flatten();
        let occasion = Occasion::AfterDriver { raised, is_incomplete: incomplete.is_some() };
        let is_explained = match (predicted, incomplete) {
            _ if raised == gl::CONTEXT_LOST => true,
            (Some((violation, is_reported)), _) => {
                self.settle(call, violation, occasion).class.is_some() || is_reported
            }
            (None, Some((which, status))) => {
                self.settle_all(&DriverRefusal { which, status }, occasion)
            }
            (None, None) => may_refuse && raised == gl::INVALID_OPERATION,
        };
        if is_explained {
            self.host.take_error();
        }
        self.self_check(|check| check.error(call, raised, incomplete.is_some()));
        if raised == gl::NO_ERROR {
            if incomplete.is_none() {
                self.state.read(|view| self.accepted_formats.add(call.uses(), view));
            }
            self.state.record(call);
        } else {
            self.state.change(|scope| call.record_refusal(scope, raised));
        }
        raised == gl::NO_ERROR
    }

    /// If the self-check is on, reports the disagreement that `compare` finds.
    pub fn self_check(&mut self, compare: impl FnOnce(&SelfCheck<'_>) -> Option<String>) {
        let (state, host, rules, mode) = (&self.state, &self.host, &self.rules, self.mode());
        let found = self.self_checks.then(|| compare(&SelfCheck { state, host, rules, mode }));
        if let Some(text) = found.flatten() {
            let help = "see the drivers' known quirks in the manual";
            let message = message(format!("and glesguard disagree: {text}"), help);
            self.report_as(Violation::new(&SELF_CHECK, None), SELF_CHECK.class, None, None, |_| {
                Some(message)
            });
        }
    }

    /// The self-check's last step after each call.
    #[cold]
    pub fn compare_state(&mut self) {
        let difference = self.differences(sync::Units::Occupied).into_iter().next();
        let own_error = self.host.own_error.take().map(self_check::own_query_failed);
        self.self_check(|_| own_error.or(difference));
    }
}

fn rule_sets(host: &Connection, target: Option<&Target>, requested: Option<Version>) -> RuleSets {
    match target {
        Some(target) => RuleSets::new(&target.caps, None, &host.driver),
        None => RuleSets::new(&host.caps, requested, &host.driver),
    }
}

/// `glGetError` itself cannot fail.
fn is_query(function: &str) -> bool {
    function != "glGetError" && ["glGet", "glIs"].iter().any(|start| function.starts_with(start))
}
