//! Keeps a recurring job to a tenth of the time, so that the processor is left to the program.

use std::time::{Duration, Instant};

pub struct Budget {
    /// When the work so far is paid for.
    paid_at: Instant,
    /// How far the job may run ahead of its share.
    advance: Duration,
}

impl Budget {
    pub fn with_advance(advance: Duration) -> Self {
        Self { paid_at: Instant::now(), advance }
    }

    /// Gives `None` if the job has to wait.
    pub fn spend<T>(&mut self, job: impl FnOnce() -> T) -> Option<T> {
        let started = Instant::now();
        if self.paid_at > started + self.advance {
            return None;
        }
        let result = job();
        self.paid_at = self.paid_at.max(started) + started.elapsed() * 10;
        Some(result)
    }
}
