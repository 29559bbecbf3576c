//! Keeps the GL errors that the library took from the driver, or raised for a target, until the
//! program asks for them.

use super::{Session, Step, Watch};
use crate::gl;
use crate::host::driver::Driver;

/// GL has eight error codes, and a lost context may give one for ever.
const CODES: usize = 8;

#[derive(Debug)]
pub(super) struct Errors {
    pending: Vec<u32>,
    /// Mesa keeps only the first error. Others keep one of each code.
    keeps_one: bool,
    /// The first error that was taken during the innermost watched call.
    seen: u32,
    watches: u32,
}

impl Errors {
    pub fn new(driver: &Driver) -> Self {
        let keeps_one = driver.version.contains("Mesa");
        Self { pending: Vec::with_capacity(CODES), keeps_one, seen: gl::NO_ERROR, watches: 0 }
    }

    fn keep(&mut self, code: u32) {
        if self.pending.is_empty() || !self.keeps_one && !self.pending.contains(&code) {
            self.pending.push(code);
        }
    }

    fn collect(&mut self, driver: &Driver) {
        let most = if self.keeps_one { 1 } else { CODES };
        for code in std::iter::repeat_with(|| driver.take_error())
            .take(most)
            .take_while(|&c| c != gl::NO_ERROR)
        {
            if self.seen == gl::NO_ERROR {
                self.seen = code;
            }
            self.keep(code);
        }
    }
}

impl Session {
    pub fn get_error(&mut self) -> Step<u32> {
        if self.errors.pending.is_empty() && self.errors.watches == 0
            || self.pause.is_in_primitives()
        {
            return Step::Pass;
        }
        self.errors.collect(&self.driver);
        let pending = &mut self.errors.pending;
        Step::Answer(if pending.is_empty() { gl::NO_ERROR } else { pending.remove(0) })
    }

    /// Sets an error as the target's driver would.
    pub(super) fn raise_error(&mut self, code: u32) {
        if !self.skips_errors {
            self.errors.collect(&self.driver);
            self.errors.keep(code);
        }
    }

    pub(super) fn start_watch(&mut self) -> Watch {
        self.errors.collect(&self.driver);
        self.errors.watches += 1;
        let outer_error = Some(std::mem::take(&mut self.errors.seen));
        Watch { outer_error, ..self.plain_watch() }
    }

    /// Has the call come back, with what the driver made of it.
    pub fn watch<R>(&mut self) -> Step<R> {
        Step::Follow(self.start_watch())
    }

    /// The error that the driver raised for a watched call.
    pub(super) fn end_watch(&mut self, watch: Watch) -> u32 {
        let Some(outer_error) = watch.outer_error else { return gl::NO_ERROR };
        self.errors.collect(&self.driver);
        self.errors.watches = self.errors.watches.saturating_sub(1);
        std::mem::replace(&mut self.errors.seen, outer_error)
    }

    pub fn accepted(&mut self, watch: Watch) -> bool {
        self.end_watch(watch) == gl::NO_ERROR
    }

    /// Runs the library's own queries. Should one fail after all, the program does not hear of it.
    pub(super) fn quietly<T>(&mut self, ask: impl FnOnce(&mut Self) -> T) -> T {
        self.errors.collect(&self.driver);
        let answer = ask(self);
        for _ in 0..CODES {
            match self.driver.take_error() {
                gl::NO_ERROR => break,
                code @ (gl::CONTEXT_LOST | gl::OUT_OF_MEMORY) => self.errors.keep(code),
                code if self.self_checks => {
                    self.disagree(format!("a query of glesguard's own raised {}", gl::Name(code)))
                }
                _ => {}
            }
        }
        answer
    }
}
