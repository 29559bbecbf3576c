//! The library's own use of the driver, which the program must not notice.
//!
//! GL errors that the library takes from the driver, or raises for a target, are kept here until
//! the program asks for them.

use crate::call::{READ, Which};
use crate::gl;
use crate::host::driver::Driver;
use crate::profile::Outcome;
use crate::profile::capabilities::Capabilities;
use crate::profile::feature::Feature;
use crate::profile::format::Format;
use crate::state::context::Context;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// GL has eight error codes, and a lost context may give one for ever.
const CODES: usize = 8;

/// Lasts while the driver has a call whose error is wanted. The driver may call the program,
/// which may call GL, so watches nest.
#[derive(Clone, Copy, Debug)]
pub struct ErrorWatch {
    /// What the enclosing call had raised.
    outer_error: u32,
}

pub struct Connection {
    pub driver: Driver,
    pub caps: Arc<Capabilities>,
    /// A `KHR_no_error` context.
    pub skips_errors: bool,
    pending: Vec<u32>,
    /// Mesa keeps only the first error. Others keep one of each code.
    keeps_one_error: bool,
    /// The first error that was taken during the innermost watch.
    raised: u32,
    watches: u32,
    /// An error that one of the library's own queries raised.
    pub own_error: Option<u32>,
    /// The driver's largest sample count, by format index.
    most_samples: FxHashMap<usize, Option<i32>>,
}

impl Connection {
    pub fn new(driver: Driver, asked_for_no_errors: bool) -> Self {
        Self {
            caps: Arc::new(Capabilities::of_driver(driver.api.clone(), &driver.limits)),
            skips_errors: asked_for_no_errors || driver.skips_errors(),
            pending: Vec::with_capacity(CODES),
            keeps_one_error: driver.version.contains("Mesa"),
            raised: gl::NO_ERROR,
            watches: 0,
            own_error: None,
            most_samples: FxHashMap::default(),
            driver,
        }
    }

    fn keep(&mut self, code: u32) {
        if self.pending.is_empty() || !self.keeps_one_error && !self.pending.contains(&code) {
            self.pending.push(code);
        }
    }

    fn collect_errors(&mut self) {
        for _ in 0..if self.keeps_one_error { 1 } else { CODES } {
            let code @ 1.. = self.driver.take_error() else { break };
            if self.raised == gl::NO_ERROR {
                self.raised = code;
            }
            self.keep(code);
        }
    }

    /// The answer to `glGetError`. `None` if the driver can give it.
    #[inline]
    pub fn next_error(&mut self) -> Option<u32> {
        if self.pending.is_empty() && self.watches == 0 {
            return None;
        }
        self.collect_errors();
        Some(if self.pending.is_empty() { gl::NO_ERROR } else { self.pending.remove(0) })
    }

    /// Sets an error as the target's driver would.
    pub fn raise_error(&mut self, code: u32) {
        if !self.skips_errors {
            self.collect_errors();
            self.keep(code);
        }
    }

    pub fn start_watch(&mut self) -> ErrorWatch {
        self.collect_errors();
        self.watches += 1;
        ErrorWatch { outer_error: std::mem::take(&mut self.raised) }
    }

    /// The error that the driver raised since the watch began.
    pub fn end_watch(&mut self, watch: ErrorWatch) -> u32 {
        self.collect_errors();
        self.watches = self.watches.saturating_sub(1);
        std::mem::replace(&mut self.raised, watch.outer_error)
    }

    /// Runs the library's own queries. Should one fail after all, the program does not hear of it.
    pub fn quietly<T>(&mut self, ask: impl FnOnce(&Driver) -> T) -> T {
        self.collect_errors();
        let answer = ask(&self.driver);
        for _ in 0..CODES {
            match self.driver.take_error() {
                gl::NO_ERROR => break,
                code @ (gl::CONTEXT_LOST | gl::OUT_OF_MEMORY) => self.keep(code),
                code => self.own_error = Some(code),
            }
        }
        answer
    }

    /// The driver's own status for a framebuffer, if it can be asked.
    pub fn status(&self, context: &Context, which: Which) -> Option<u32> {
        let target = match which {
            Which::Bound(target) if self.caps.has(Feature::ReadDrawTargets) => target,
            _ => gl::FRAMEBUFFER,
        };
        is_askable(context, &self.caps, which).then(|| self.driver.status(which, target))
    }

    /// The first of the framebuffers that the driver calls incomplete, and its status.
    pub fn first_incomplete(
        &self,
        context: &Context,
        used: [Option<Which>; 2],
    ) -> Option<(Which, u32)> {
        used.into_iter().flatten().find_map(|which| {
            let status = self.status(context, which)?;
            (status != gl::FRAMEBUFFER_COMPLETE && status != 0).then_some((which, status))
        })
    }

    /// The driver's sample counts for a format, if it can be asked.
    pub fn sample_counts(&mut self, target: u32, format: &'static Format) -> Option<Vec<i32>> {
        let is_renderable =
            format.is_sized() && self.caps.support(format).renderbuffer == Outcome::Complete;
        (is_renderable && self.caps.has(Feature::FormatQuery))
            .then(|| self.quietly(|driver| driver.sample_counts(target, format.internal)))
    }

    pub fn most_samples(&mut self, format: &'static Format) -> Option<i32> {
        if let Some(&most) = self.most_samples.get(&format.index()) {
            return most;
        }
        let counts = self.sample_counts(gl::RENDERBUFFER, format);
        let most = counts.map(|counts| counts.first().copied().unwrap_or(0));
        *self.most_samples.entry(format.index()).or_insert(most)
    }
}

/// Whether the driver can be asked about a framebuffer. On ES 2.0, Mesa binds to the read target
/// and has no query for it.
pub fn is_askable(context: &Context, host: &Capabilities, which: Which) -> bool {
    which != READ
        || host.has(Feature::ReadDrawTargets)
        || context.bound().draw == context.bound().read
}
