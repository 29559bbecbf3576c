//! A call of a tracked function, and the steps that the function can take with it.
//!
//! Each function takes exactly one step that counts the call: `validate`, `check*`, `track*` or
//! `answer`.

use super::arguments::Arguments;
use super::boundary;
use crate::host::{dispatch, function};
use crate::rules::validator::Check;
use crate::session::legacy::CallKind;
use crate::session::pipeline::{Call, Session};
use crate::session::plan::Plan;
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
#[derive(Clone, Copy)]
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

    /// Calls the driver, with nothing borrowed or locked. A function that it lacks does nothing.
    #[inline(always)]
    pub fn forward(self) -> R {
        match dispatch::address(self.site.function()) {
            function if function.is_null() => R::default(),
            // SAFETY: the promise of `new`.
            function => unsafe { self.arguments.pass_to(function) },
        }
    }
}

impl<K: Kind, A: Arguments, R: Returned> Entry<K, A, R> {
    /// Calls the driver through glow. An alias goes to the driver's function of its own name.
    #[inline(always)]
    pub fn forward_through(self, call: impl FnOnce(&glow::Context) -> R) -> R {
        let number = self.site.function();
        let is_loaded =
            function::has_own_code(number) && !dispatch::bound_address(number).is_null();
        match boundary::peek(|session| is_loaded.then(|| session.host.driver.glow())) {
            // SAFETY: the session lives while its context is current, and this only reads it.
            Some(glow) => call(unsafe { &*glow }),
            None => self.forward(),
        }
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
        let (kind, key) = call.cache_key(self.site.function())?;
        self.try_quickly(move |session| session.has_clean_verdict(kind, key).then(|| session.id()))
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
        boundary::resume(self.site, validated.context, |session| {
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

    /// Learns what is needed to validate the call. It does not count the call.
    #[inline(always)]
    pub fn prepare<T>(self, work: impl FnOnce(&mut Session) -> T) -> Option<T> {
        boundary::visit(self.site, |session| {
            (!session.legacy.skips(K::KIND, &mut session.state)).then(|| work(session))
        })?
    }

    /// Lets `before` answer the call. If it does not, forwards it, and then runs `after`.
    #[inline(always)]
    fn around<T>(
        self,
        before: impl FnOnce(&mut Session) -> Result<T, R>,
        after: Option<impl FnOnce(&mut Session, T, R)>,
    ) -> R {
        let first = |session: &mut Session| (before(session), session.id(), session.self_checks);
        match boundary::enter(self.site, K::KIND, first) {
            Some((Err(answer), ..)) => answer,
            Some((Ok(kept), context, self_checks)) if self_checks || after.is_some() => {
                let result = self.forward();
                boundary::resume(self.site, context, |s| after.map(|after| after(s, kept, result)));
                result
            }
            _ => self.forward(),
        }
    }

    /// Forwards the call, unless `answer` has its result.
    #[inline(always)]
    pub fn answer(self, answer: impl FnOnce(&mut Session) -> Option<R>) -> R {
        self.around(|session| answer(session).map_or(Ok(()), Err), None::<fn(&mut Session, (), R)>)
    }

    /// Works on the session, and then forwards the call.
    #[inline(never)]
    pub fn track_before(self, work: impl FnOnce(&mut Session)) -> R {
        self.answer(|session| {
            work(session);
            None
        })
    }

    /// Changes the state, and then forwards the call. `change` ignores what the driver refuses.
    #[inline(always)]
    pub fn track(self, change: impl FnOnce(&mut Scope<'_>)) -> R {
        self.track_before(|session| session.state.change(change))
    }

    /// As `track`, for a change of the context alone that allocates nothing. It takes no lock.
    #[inline(always)]
    pub fn track_context(self, change: impl Fn(&mut Context)) -> R {
        match self.try_quickly(|s| (!s.self_checks).then(|| change(&mut s.state.context))) {
            Some(()) => self.forward(),
            None => self.track_before(move |session| change(&mut session.state.context)),
        }
    }

    /// Forwards the call, and then works on the session with its result.
    #[inline(always)]
    pub fn track_after(self, work: impl FnOnce(&mut Session, R)) -> R {
        self.around(|_| Ok(()), Some(|session: &mut Session, (), result| work(session, result)))
    }

    /// Forwards the call, and then works on the session if the driver raised no error.
    pub fn track_if_accepted(self, work: impl FnOnce(&mut Session)) -> R {
        let after = |session: &mut Session, watch, _| {
            if session.host.end_watch(watch) == crate::gl::NO_ERROR {
                work(session);
            }
        };
        self.around(|session| Ok(session.host.start_watch()), Some(after))
    }
}

#[inline(never)]
fn validate(site: Site, kind: CallKind, call: impl Call) -> Option<Validated> {
    let check = |s: &mut Session| Some(Validated { context: s.id(), plan: s.validate(&call)? });
    let unchecked = Validated { context: 0, plan: Plan::Nothing };
    boundary::enter(site, kind, check).unwrap_or(Some(unchecked))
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
    validated.plan == Plan::Record && boundary::peek(at_once).is_some()
}

#[inline(never)]
fn record_fully(site: Site, call: impl Call, validated: Validated) {
    boundary::resume(site, validated.context, |session| session.record(&call, validated.plan));
}
