//! What must be asked of the driver, or read from the program's memory, to follow buffers.

use super::Session;
use crate::call::{IndexRange, Indices, Which};
use crate::gl;
use crate::host::connection::Connection;
use crate::host::driver::Driver;
use crate::host::pointer::Ptr;
use crate::profile::api::ApiKind;
use crate::report::document::Unchecked;
use crate::reporting::process;
use crate::state::buffer::{BufferId, untracked_binding};
use crate::state::indices;
use crate::state::scope::Scope;
use crate::state::tracker::Tracker;
use crate::state::vertex_array::FIRST_ADDRESS;

/// Mapped memory may be slow to read, so the indices of a larger mapped write are unknown.
const LARGEST_MAPPED_COPY: usize = 256 << 10;

/// Names the buffer of a call that the driver has accepted, if its target is not tracked.
pub fn named(driver: &Driver, which: Which) -> Which {
    match which {
        Which::Bound(target) => {
            untracked_binding(target).map_or(which, |pname| Which::Named(driver.name(pname)))
        }
        Which::Named(_) => which,
    }
}

/// Changes the buffer of a call that the driver has accepted.
pub fn change(session: &mut Session, which: Which, work: &dyn Fn(&mut Scope<'_>, BufferId)) {
    let buffer = named(&session.host.driver, which);
    session.state.change(|scope| scope.buffer_of(buffer).map(|id| work(scope, id)));
}

/// Reads an index buffer that was filled before it was known to be one.
#[cold]
pub fn learn_indices(state: &mut Tracker, host: &mut Connection) {
    let Some(id) = state.context.bound_buffer(gl::ELEMENT_ARRAY_BUFFER) else { return };
    let size = state.read(|view| view.readable_size(id));
    state.change(|scope| scope.make_room_for_indices(id, size.unwrap_or(0)));
    let fitting = size.filter(|&size| indices::has_room(size));
    if fitting != size {
        process::recorder().note_unchecked(Unchecked::UncopiedIndices);
    }
    let contents = fitting.and_then(|size| host.quietly(|driver| driver.read_index_buffer(size)));
    state.change(|scope| scope.adopt_indices(id, contents.as_deref()));
}

/// Takes in what the program has written through a mapping. `flushed` is an offset and a length
/// within it, or `None` when it is unmapped.
pub fn read_mapped(state: &mut Tracker, driver: &Driver, target: u32, flushed: Option<[usize; 2]>) {
    let Some(id) = state.context.bound_buffer(target) else { return };
    state.change(|scope| {
        let buffer = scope.shared.buffers().get(id).filter(|buffer| buffer.holds_indices);
        let Some(mapping) = buffer.and_then(|buffer| buffer.exclusive_mapping()) else { return };
        let has = |bit| mapping.access & bit != 0;
        let [start, length] = flushed.unwrap_or([0, mapping.length]);
        if has(gl::MAP_WRITE_BIT)
            && has(gl::MAP_FLUSH_EXPLICIT_BIT) == flushed.is_some()
            && start.saturating_add(length) <= mapping.length
        {
            if length > LARGEST_MAPPED_COPY {
                process::recorder().note_unchecked(Unchecked::LargeMappedIndices);
            }
            let memory = driver.mapped_memory(target);
            let is_readable = memory.address() == mapping.address && length <= LARGEST_MAPPED_COPY;
            let data = memory.skip(start).bytes(length).filter(|_| is_readable);
            scope.write_buffer(id, mapping.offset + start, length, data);
        }
    });
}

/// The range of indices in the program's memory, if a rule needs it and it is safe to read.
pub fn client_indices(
    Session { state, host, legacy, .. }: &Session,
    (mode, count): (u32, i32),
    indices: Indices,
    memory: Ptr<u8>,
) -> Option<IndexRange> {
    let driver = &host.driver;
    let (array, width) = (state.context.vertex_arrays().bound(), indices.width()?);
    let has_buffer = |index| array.input(index).source.buffer.is_some();
    let is_needed =
        indices.promised != IndexRange::ANY || array.enabled_attributes().any(has_buffer);
    // A driver that refuses the draw reads nothing, and an unseen buffer makes the pointer an offset.
    let is_read = is_needed
        && !legacy.is_active()
        && array.elements.is_none()
        && mode <= gl::PATCHES
        && indices.address >= FIRST_ADDRESS
        && matches!(driver.api.kind, ApiKind::Es | ApiKind::Compatibility)
        && !state.context.drawing_programs().is_empty()
        && driver.name(gl::ELEMENT_ARRAY_BUFFER_BINDING) == 0;
    let length = usize::try_from(count).ok().filter(|_| is_read)?.checked_mul(width.into())?;
    Some(indices::scan(memory.bytes(length)?, width, state.context.restart().index(width)))
}
