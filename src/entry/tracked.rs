//! A call of a tracked function, and the steps that the function can take with it.
//!
//! Each function takes exactly one step that counts the call: `validate`, `check*`, `track*` or
//! `answer`.

use super::arguments::{Arguments, Rare};
use super::boundary;
use super::current::current;
use crate::call::Draw;
use crate::host::{dispatch, function};
use crate::rules::validator::Check;
use crate::session::Session;
use crate::session::legacy::CallKind;
use crate::session::pipeline::Call;
use crate::session::plan::Plan;
use crate::state::caches::IdleCall;
use crate::state::context::Context;
use crate::state::scope::Scope;
use crate::state::site::Site;
use std::marker::PhantomData;

/// A `CallKind` as a type.
pub trait Kind: Copy {
    const KIND: CallKind;
}

macro_rules! kinds {
    ($($name:ident)*) => {$(
        #[derive(Clone, Copy)]
        pub struct $name;

        impl Kind for $name {
            const KIND: CallKind = CallKind::$name;
        }
    )*};
}

kinds!(Immediate Query Draws State Images);

/// An EGL or GLX call. It needs no context, and is not counted.
#[derive(Clone, Copy)]
pub struct Window;

/// One call: `K` is its kind, `A` its C arguments and `R` its result.
#[derive(Clone, Copy)]
pub struct Entry<K, A, R = ()> {
    pub site: Site,
    arguments: A,
    types: PhantomData<(K, R)>,
}

/// A call that may go to the driver.
#[derive(Clone, Copy, Default)]
pub struct Validated {
    /// Zero if it is not checked.
    context: u32,
    plan: Plan,
}

pub trait Returned: Copy + Default {}
impl<R: Copy + Default> Returned for R {}

impl<K: Copy, A: Arguments, R: Returned> Entry<K, A, R> {
    /// # Safety
    /// The site's function takes `A` and returns `R`, and the arguments are the program's.
    #[inline(always)]
    pub(super) unsafe fn new(site: Site, arguments: A) -> Self {
        Self { site, arguments, types: PhantomData }
    }

    #[inline(always)]
    pub fn with_arguments(self, arguments: A) -> Self {
        Self { arguments, ..self }
    }

    #[inline(always)]
    pub fn rare(self) -> Entry<K, Rare<A>, R> {
        Entry { site: self.site, arguments: Rare(self.arguments), types: PhantomData }
    }

    /// Calls the driver, with nothing borrowed or locked. A function that it lacks does nothing.
    #[inline(always)]
    fn call_driver(self) -> R {
        match dispatch::address(self.site.function()) {
            function if function.is_null() => R::default(),
            // SAFETY: the promise of `new`.
            function => unsafe { self.arguments.pass_to(function) },
        }
    }
}

impl<A: Arguments, R: Returned> Entry<Window, A, R> {
    pub fn forward(self) -> R {
        self.call_driver()
    }
}

impl<K: Kind, A: Arguments, R: Returned> Entry<K, A, R> {
    /// Calls the driver. A `record*` step must follow, which deals with its error.
    #[inline(always)]
    pub fn forward(self) -> R {
        current().in_driver(|| self.call_driver())
    }

    /// As `forward`, through glow. An alias goes to the driver's function of its own name.
    #[inline(always)]
    pub fn forward_through(self, call: impl FnOnce(&glow::Context) -> R) -> R {
        let number = self.site.function();
        let is_loaded =
            function::has_own_code(number) && !dispatch::bound_address(number).is_null();
        match boundary::peek(|session| is_loaded.then(|| session.host.driver.glow())) {
            // SAFETY: the session lives while its context is current, and this only reads it.
            Some(glow) => current().in_driver(|| call(unsafe { &*glow })),
            None => self.forward(),
        }
    }

    /// Calls the driver and reports its error, for a call that has nothing more to record.
    #[inline(always)]
    pub fn forward_and_end(self) -> R {
        let (result, current) = (self.forward(), current());
        if current.needs_ending.get() {
            end(self.site);
        }
        result
    }

    /// Counts the call if `work` deals with it. `work` must neither lock nor allocate.
    #[inline(always)]
    pub fn try_quickly<T>(self, work: impl FnOnce(&mut Session) -> Option<T>) -> Option<T> {
        let function = self.site.function();
        boundary::peek(move |session| {
            let result = (!session.legacy.is_active()).then(|| work(session))??;
            session.reporter.count_call(function);
            Some(result)
        })
    }

    /// Counts the call and gives the context's id, if a clean verdict on it is cached.
    #[inline(always)]
    pub fn cached_verdict(self, call: &impl Check) -> Option<u32> {
        let function = self.site.function();
        let (kind, key) = call.cache_key(function)?;
        self.try_quickly(move |session| {
            let is_clean = session.has_clean_verdict(kind, key)
                && call.as_draw().is_none_or(|draw| session.complete_draw_verdict(draw, function));
            is_clean.then(|| session.id())
        })
    }

    /// As `check`, for a draw.
    #[inline(always)]
    pub fn check_draw(self, draw: Draw) {
        let function = self.site.function();
        let is_repeated = move |session: &mut Session| {
            session.state.is_repeated_draw(&draw, function).then(|| session.id())
        };
        let Some(context) = self.try_quickly(is_repeated) else {
            return self.rare().check_new_draw(draw);
        };
        self.forward();
        if current().needs_ending.get() {
            record_fully(self.site, draw, Validated { context, plan: Plan::Record });
        }
    }

    #[inline(never)]
    fn check_new_draw(self, draw: Draw) {
        let Some(validated) = self.validate(&draw) else { return };
        self.forward();
        self.record(&draw, validated);
    }

    /// Runs the rules. `None` if the call must not be forwarded.
    #[inline(always)]
    pub fn validate(self, call: &(impl Call + Copy)) -> Option<Validated> {
        match self.cached_verdict(call) {
            Some(context) => Some(Validated { context, plan: Plan::Record }),
            None => validate(self.site, K::KIND, *call),
        }
    }

    /// Updates the tracked state, if the driver accepted the call.
    #[inline(always)]
    pub fn record(self, call: &(impl Call + Copy), validated: Validated) {
        if !try_record(self.site, call, validated, self) {
            record_fully(self.site, *call, validated);
        }
    }

    /// Validates, forwards and records.
    #[inline(always)]
    pub fn check(self, call: impl Call + Copy) -> R {
        let Some(validated) = self.validate(&call) else { return R::default() };
        let result = self.forward();
        record(self.site, call, validated);
        result
    }

    /// As `check`, through glow.
    #[inline(always)]
    pub fn check_through(
        self,
        call: impl Call + Copy,
        forward: impl FnOnce(&glow::Context) -> R,
    ) -> R {
        let Some(validated) = self.validate(&call) else { return R::default() };
        let result = self.forward_through(forward);
        record(self.site, call, validated);
        result
    }

    /// As `record`, with more to do if the driver accepted the call.
    pub fn record_and<T>(
        self,
        call: &(impl Call + Copy),
        validated: Validated,
        work: impl FnOnce(&mut Session) -> T,
    ) -> Option<T> {
        boundary::end_call(self.site, Some(validated.context), |session| {
            session.record(call, validated.plan).then(|| work(session))
        })?
    }

    /// As `check`, with more to do if the driver accepted the call.
    pub fn check_and(self, call: impl Call + Copy, work: impl FnOnce(&mut Session)) -> R {
        let Some(validated) = self.validate(&call) else { return R::default() };
        let result = self.forward();
        self.record_and(&call, validated, work);
        result
    }

    /// As `check_and`, for a call that only WebGL has rules for.
    pub fn check_on_webgl(self, call: impl Call + Copy, work: impl FnOnce(&mut Session)) -> R {
        match boundary::peek(|session| session.rules.caps().is_webgl().then_some(())) {
            Some(()) => self.check_and(call, work),
            None => self.track_if_accepted(|session, _| work(session)),
        }
    }

    /// As `record`, for a call that is recorded later or not at all.
    pub fn end_with(self, validated: Validated, work: impl FnOnce(&mut Session, Plan)) {
        boundary::end_call(self.site, Some(validated.context), |s| work(s, validated.plan));
    }

    /// Learns what is needed to validate the call. It does not count the call.
    #[inline(always)]
    pub fn prepare<T>(self, work: impl FnOnce(&mut Session) -> T) -> Option<T> {
        boundary::visit(self.site, |session| {
            (!session.legacy.skips(K::KIND, &mut session.state)).then(|| work(session))
        })?
    }

    /// Forwards the call, unless `answer` has its result.
    #[inline(always)]
    pub fn answer(self, answer: impl FnOnce(&mut Session) -> Option<R>) -> R {
        boundary::enter(self.site, K::KIND, answer)
            .flatten()
            .unwrap_or_else(|| self.forward_and_end())
    }

    /// Works on the session, and then forwards the call.
    #[inline(never)]
    pub fn track_before(self, work: impl FnOnce(&mut Session)) -> R {
        boundary::enter(self.site, K::KIND, work);
        self.forward_and_end()
    }

    /// Changes the state, and then forwards the call. `change` ignores what the driver refuses.
    #[inline(always)]
    pub fn track(self, change: impl FnOnce(&mut Scope<'_>)) -> R {
        self.track_before(|session| session.state.change(change))
    }

    /// As `track`, for a change of the context alone that allocates nothing. It takes no lock.
    #[inline(always)]
    pub fn track_context(self, change: impl Fn(&mut Context)) -> R {
        match self.try_quickly(|session| {
            change(&mut session.state.context);
            Some(())
        }) {
            Some(()) => self.forward_and_end(),
            None => self.rare().track_before(move |session| change(&mut session.state.context)),
        }
    }

    /// Forwards the call and, if the driver accepts it, changes the context with no lock.
    /// Returns false, and does nothing, if `find` does not give what `change` needs. Neither may
    /// allocate.
    #[inline(always)]
    pub fn try_in_context<T: Copy>(
        self,
        find: impl FnOnce(&Session) -> Option<T>,
        change: impl Fn(&mut Context, T) + Copy,
    ) -> bool {
        let Some((id, found)) = self.try_quickly(|s| Some((s.id(), find(s)?))) else {
            return false;
        };
        self.forward();
        let at_once = |s: &mut Session| (s.id() == id).then(|| change(&mut s.state.context, found));
        if current().needs_ending.get() || boundary::peek(at_once).is_none() {
            change_if_accepted(self.site, id, move |context| change(context, found));
        }
        true
    }

    /// Forwards the call, and then works on the session. `work` may change the result.
    #[inline(always)]
    pub fn track_after(self, work: impl FnOnce(&mut Session, &mut R)) -> R {
        let id = |session: &mut Session| Some(session.id());
        let context = self.try_quickly(id).or_else(|| enter(self.site, K::KIND)).unwrap_or(0);
        let mut result = self.forward();
        boundary::end_call(self.site, Some(context), |session| work(session, &mut result));
        result
    }

    /// As `track_after`, if the driver raised no error.
    #[inline(always)]
    pub fn track_if_accepted(self, work: impl FnOnce(&mut Session, &mut R)) -> R {
        self.track_after(|session, result| {
            if session.error_of_call().is_none() {
                work(session, result);
            }
        })
    }

    /// For a call that is often repeated to no effect. It changes the state if the driver accepts
    /// it. `key` is a hash of its object and of all the arguments that `change` reads.
    #[inline(always)]
    pub fn track_unless_idle(
        self,
        kind: IdleCall,
        key: impl Fn(&Context) -> Option<u64> + Copy,
        change: impl FnOnce(&mut Scope<'_>),
    ) {
        self.track_outcome_unless_idle(kind, key, change, |_, _| ());
    }

    /// As `track_unless_idle`. `refuse` is given the error of a call that was not known to be idle.
    #[inline(always)]
    pub fn track_outcome_unless_idle(
        self,
        kind: IdleCall,
        key: impl Fn(&Context) -> Option<u64> + Copy,
        change: impl FnOnce(&mut Scope<'_>),
        refuse: impl FnOnce(&mut Scope<'_>, u32),
    ) {
        let find = |Session { state, .. }: &mut Session| {
            state.cached(|caches| &caches.idle[kind as usize], key(&state.context)?)
        };
        match self.try_quickly(find) {
            Some(()) => drop(self.forward_and_end()),
            None => self.rare().track_and_remember(kind, key, change, refuse),
        }
    }

    #[inline(never)]
    fn track_and_remember(
        self,
        kind: IdleCall,
        key: impl Fn(&Context) -> Option<u64>,
        change: impl FnOnce(&mut Scope<'_>),
        refuse: impl FnOnce(&mut Scope<'_>, u32),
    ) {
        self.track_after(|session, _| {
            let (error, state) = (session.error_of_call(), &mut session.state);
            match (error, key(&state.context)) {
                (Some(code), _) => state.change(|scope| refuse(scope, code)),
                (None, Some(key)) => {
                    state.change_and_remember(|caches| &caches.idle[kind as usize], key, change)
                }
                (None, None) => state.change(change),
            }
        });
    }

    /// Forwards the call, and then changes the state, given the driver's error if there is one.
    #[inline(always)]
    pub fn track_outcome(self, change: impl FnOnce(&mut Scope<'_>, Option<u32>)) -> R {
        self.track_after(|session, _| {
            let error = session.error_of_call();
            session.state.change(|scope| change(scope, error));
        })
    }
}

#[inline(never)]
fn enter(site: Site, kind: CallKind) -> Option<u32> {
    boundary::enter(site, kind, |session| session.id())
}

#[cold]
#[inline(never)]
fn end(site: Site) {
    boundary::end_call(site, None, |_| ());
}

#[cold]
#[inline(never)]
fn change_if_accepted(site: Site, context: u32, change: impl FnOnce(&mut Context)) {
    boundary::end_call(site, Some(context), |session| {
        session.error_of_call().is_none().then(|| change(&mut session.state.context))
    });
}

#[inline(never)]
fn validate(site: Site, kind: CallKind, call: impl Call) -> Option<Validated> {
    let check = |s: &mut Session| Some(Validated { context: s.id(), plan: s.validate(&call)? });
    boundary::enter(site, kind, check).unwrap_or(Some(Validated::default()))
}

#[inline(never)]
fn record(site: Site, call: impl Call, validated: Validated) {
    if !try_record(site, &call, validated, ()) {
        record_fully(site, call, validated);
    }
}

/// The last argument gives each caller a copy of its own, which is then inlined.
#[inline(always)]
fn try_record<Caller>(site: Site, call: &impl Call, validated: Validated, _: Caller) -> bool {
    let at_once = |session: &mut Session| {
        (session.id() == validated.context && session.state.try_record(call, site)).then_some(())
    };
    validated.plan == Plan::Record
        && !current().needs_ending.get()
        && boundary::peek(at_once).is_some()
}

#[inline(never)]
fn record_fully(site: Site, call: impl Call, validated: Validated) {
    boundary::end_call(site, Some(validated.context), |session| {
        session.record(&call, validated.plan)
    });
}
