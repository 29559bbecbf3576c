//! What ES 3.0 and 3.1 forbid during transform feedback, and a host with geometry shaders allows.

use super::arguments::Checked;
use super::restrictions::refuse;
use crate::gl;
use crate::host::driver::Driver;
use crate::profile::capabilities::Capabilities;
use rustc_hash::FxHashMap;
use std::cell::RefCell;

struct Recording {
    mode: u32,
    /// How many more vertices its buffers hold, if that is known.
    room: Option<i64>,
}

/// What each transform feedback object last began to record, by its name.
#[derive(Default)]
pub struct TransformFeedback(RefCell<FxHashMap<u32, Recording>>);

impl TransformFeedback {
    pub fn begin(&self, driver: &Driver, mode: u32) {
        if driver.integer(gl::TRANSFORM_FEEDBACK_ACTIVE) == 0 {
            let recording = Recording { mode, room: driver.room_for_vertices() };
            self.0.borrow_mut().insert(driver.name(gl::TRANSFORM_FEEDBACK_BINDING), recording);
        }
    }

    /// `draw` is the mode, the vertices and the instances of the draw. `None` for a function
    /// that is never allowed during transform feedback.
    #[cold]
    pub fn draw(
        &self,
        caps: &Capabilities,
        driver: &Driver,
        draw: Option<(u32, i32, i32)>,
    ) -> Checked {
        let refuse = |what: &str, help| refuse(caps, gl::INVALID_OPERATION, what, help);
        let is_recording = driver.integer(gl::TRANSFORM_FEEDBACK_ACTIVE) != 0
            && driver.integer(gl::TRANSFORM_FEEDBACK_PAUSED) == 0;
        let mut all = self.0.borrow_mut();
        let bound = all.get_mut(&driver.name(gl::TRANSFORM_FEEDBACK_BINDING));
        let Some(recording) = bound.filter(|_| is_recording) else { return Ok(()) };
        let Some((mode, count, instances)) = draw else {
            return refuse(
                "during transform feedback",
                "draw with glDrawArrays, or call glPauseTransformFeedback first",
            );
        };
        if mode != recording.mode {
            return refuse(
                "with a primitive mode that differs from transform feedback's",
                "draw with exactly the mode that was passed to glBeginTransformFeedback",
            );
        }
        let per_primitive = match mode {
            gl::TRIANGLES => 3,
            gl::LINES => 2,
            _ => 1,
        };
        let vertices =
            i64::from(count.max(0) / per_primitive * per_primitive) * i64::from(instances.max(0));
        if let Some(room) = recording.room.filter(|&room| vertices > room) {
            let what = format!(
                "writes {vertices} vertices to transform feedback buffers with room for {room}"
            );
            return refuse(&what, "bind larger buffers for transform feedback");
        }
        recording.room = recording.room.map(|room| room - vertices);
        Ok(())
    }
}
