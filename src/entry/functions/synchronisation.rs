//! Fences, and the calls that wait for a context's work.

use crate::entry::arguments::Arguments;
use crate::entry::tracked::{Entry, Immediate, Returned};

#[doc(alias("glFinishFence*", "glSetFence*", "glFinishObjectAPPLE", "glSignalSemaphoreEXT"))]
#[doc(alias("glSignalVk*NV", "glGetTexImage", "glGetnTexImage*", "glGetTextureImage"))]
#[doc(alias("glGetTextureSubImage"))]
pub fn glFinish(entry: Entry<Immediate, impl Arguments>) {
    entry.track(|scope| scope.finish());
}

pub fn glFenceSync(entry: Entry<Immediate, impl Arguments, usize>) -> usize {
    entry.track_after(|session, &mut fence| session.state.change(|scope| scope.set_fence(fence)))
}

#[doc(alias("glClientWaitSync", "glGetSynciv"))]
pub fn glWaitSync<R: Returned>(entry: Entry<Immediate, impl Arguments, R>, fence: usize) -> R {
    entry.track(|scope| scope.wait_for_fence(fence))
}

pub fn glDeleteSync(entry: Entry<Immediate, impl Arguments>, fence: usize) {
    entry.track(|scope| {
        scope.shared.fences_mut().remove(&fence);
    });
}
