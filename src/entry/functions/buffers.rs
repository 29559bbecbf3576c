//! Buffers: their names, bindings, storage and mappings.

use crate::call::Which::{self, Bound, Named};
use crate::call::{BindBuffer, BufferRange, WriteBuffer};
use crate::entry::arguments::Arguments;
use crate::entry::boundary;
use crate::entry::tracked::{Entry, Immediate, Returned, State};
use crate::gl;
use crate::host::pointer::Ptr;
use crate::session::Session;
use crate::session::{buffers, builds};
use crate::state::buffer::{BufferId, Mapping};
use crate::state::caches::IdleCall;
use crate::state::scope::Scope;

#[doc(alias("glCreateBuffers"))]
pub fn glGenBuffers(entry: Entry<Immediate, impl Arguments>, count: i32, names: Ptr<u32>) {
    entry.track_after(|session, _| {
        session.state.change(|scope| scope.generate_buffers(names.list(count)))
    });
}

pub fn glDeleteBuffers(entry: Entry<Immediate, impl Arguments>, count: i32, names: Ptr<u32>) {
    entry.track(|scope| names.list(count).iter().for_each(|name| scope.delete_buffer(name)));
}

#[inline(always)]
fn bind(entry: Entry<Immediate, impl Arguments>, call: BindBuffer) {
    let find = |Session { state, .. }: &Session| {
        state.cached_buffer(call.target, call.name).filter(|_| state.context.has_room_for(&call))
    };
    let site = entry.site;
    if !entry.try_in_context(find, move |context, id| context.bind_buffer(&call, id, site)) {
        bind_uncached(entry.rare(), call);
    }
}

#[inline(never)]
fn bind_uncached(entry: Entry<Immediate, impl Arguments>, call: BindBuffer) {
    entry.check_on_webgl(call, |Session { state, .. }| {
        let id = state.buffer_for(call.target, call.name);
        state.context.bind_buffer(&call, id, entry.site);
    });
}

pub fn glBindBuffer(entry: Entry<Immediate, impl Arguments>, target: u32, name: u32) {
    bind(entry, BindBuffer { target, name, range: None });
}

#[doc(alias("glBindBufferOffset*"))]
pub fn glBindBufferBase(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    index: u32,
    name: u32,
) {
    bind(
        entry,
        BindBuffer { target, name, range: Some(BufferRange { index, offset: 0, size: None }) },
    );
}

pub fn glBindBufferRange(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    index: u32,
    name: u32,
    offset: isize,
    size: isize,
) {
    let range = Some(BufferRange { index, offset: offset as u64, size: Some(size as u64) });
    bind(entry, BindBuffer { target, name, range });
}

pub fn glBindBuffersBase(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    first: u32,
    count: i32,
    names: Ptr<u32>,
) {
    glBindBuffersRange(entry, target, first, count, names, Ptr::default(), Ptr::default());
}

pub fn glBindBuffersRange(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    first: u32,
    count: i32,
    names: Ptr<u32>,
    offsets: Ptr<isize>,
    sizes: Ptr<isize>,
) {
    entry.track_if_accepted(|session, _| {
        session.state.change(|scope| {
            for (index, at) in (first..=u32::MAX).zip(0..count.max(0) as usize) {
                let id = scope.buffer_for(target, names.at(at).unwrap_or(0));
                let value =
                    |list: Ptr<isize>| id.and_then(|_| list.at(at)).map(|value| value as u64);
                let range =
                    BufferRange { index, offset: value(offsets).unwrap_or(0), size: value(sizes) };
                scope.context.bind_range(target, range, id, scope.site);
            }
        })
    });
}

pub fn glUniformBlockBinding(
    entry: Entry<State, impl Arguments>,
    program: u32,
    block: u32,
    binding: u32,
) {
    entry.track_after(|session, _| match session.error_of_call() {
        None => session.state.change(|scope| scope.bind_block(program, block, binding)),
        Some(_) => drop(builds::explain_error(session, program)),
    });
}

pub fn glBindTransformFeedback(entry: Entry<State, impl Arguments>, _: u32, name: u32) {
    entry.track_if_accepted(|session, _| session.state.context.feedback_buffers_mut().bound = name);
}

pub fn glDeleteTransformFeedbacks(
    entry: Entry<Immediate, impl Arguments>,
    count: i32,
    names: Ptr<u32>,
) {
    entry.track_if_accepted(|session, _| {
        let feedback = session.state.context.feedback_buffers_mut();
        for name in names.list(count).iter().filter(|&name| name != 0) {
            feedback.objects.remove(&name);
            feedback.bound = if feedback.bound == name { 0 } else { feedback.bound };
        }
    });
}

/// Changes a buffer, if the driver accepts the call.
#[inline(always)]
fn change<R: Returned>(
    entry: Entry<Immediate, impl Arguments, R>,
    buffer: Which,
    change: impl FnOnce(&mut Scope<'_>, BufferId, R),
) -> R {
    entry.track_if_accepted(|session, &mut result| {
        let buffer = buffers::named(&session.host.driver, buffer);
        session.state.change(|scope| scope.buffer_of(buffer).map(|id| change(scope, id, result)));
    })
}

/// As `change`, for an upload.
#[inline(always)]
fn fill(
    entry: Entry<Immediate, impl Arguments>,
    buffer: Which,
    fill: impl FnOnce(&mut Scope<'_>, BufferId),
) {
    entry.check_on_webgl(WriteBuffer([target(buffer); 2]), |session| {
        let buffer = buffers::named(&session.host.driver, buffer);
        session.state.change(|scope| scope.buffer_of(buffer).map(|id| fill(scope, id)));
    });
}

fn target(buffer: Which) -> u32 {
    if let Bound(target) = buffer { target } else { gl::NONE }
}

/// The driver refuses a negative offset or size, unless it raises no errors.
fn unsigned(value: isize) -> usize {
    value.max(0) as usize
}

fn store(entry: Entry<Immediate, impl Arguments>, buffer: Which, size: isize, data: Ptr<u8>) {
    fill(entry, buffer, |scope, id| {
        scope.store_buffer(id, unsigned(size), data.bytes(unsigned(size)))
    });
}

pub fn glBufferData(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    size: isize,
    data: Ptr<u8>,
) {
    store(entry, Bound(target), size, data);
}

pub fn glBufferStorage(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    size: isize,
    data: Ptr<u8>,
    flags: u32,
) {
    fill(entry, Bound(target), |scope, id| {
        scope.store_buffer(id, unsigned(size), data.bytes(unsigned(size)));
        if flags & gl::MAP_READ_BIT == 0 && !scope.host.is_desktop() {
            scope.seal_buffer(id);
        }
    });
}

#[doc(alias("glNamedBufferDataEXT", "glNamedBufferStorage"))]
pub fn glNamedBufferData(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    size: isize,
    data: Ptr<u8>,
) {
    store(entry, Named(name), size, data);
}

#[inline(always)]
fn write(
    entry: Entry<Immediate, impl Arguments>,
    buffer: Which,
    offset: isize,
    size: isize,
    data: Ptr<u8>,
) {
    let [offset, size] = [offset, size].map(unsigned);
    fill(entry, buffer, |scope, id| scope.write_buffer(id, offset, size, data.bytes(size)));
}

pub fn glBufferSubData(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    offset: isize,
    size: isize,
    data: Ptr<u8>,
) {
    let is_plain = |session: &mut Session| {
        let context = &session.state.context;
        context.bound_buffer(target).filter(|_| !session.rules.caps().is_webgl())
    };
    let Some(id) = boundary::peek(is_plain) else {
        return write(entry.rare(), Bound(target), offset, size, data);
    };
    let [offset, size] = [offset, size].map(unsigned);
    // A write changes nothing only if the buffer holds no indices, and then no write does.
    let key = move |_: &_| Some(BufferId::number(Some(id)));
    entry.track_unless_idle(IdleCall::BufferWrite, key, move |scope| {
        scope.write_buffer(id, offset, size, data.bytes(size))
    });
}

pub fn glNamedBufferSubData(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    offset: isize,
    size: isize,
    data: Ptr<u8>,
) {
    write(entry, Named(name), offset, size, data);
}

#[doc(alias("glClearBufferSubData"))]
pub fn glClearBufferData(entry: Entry<Immediate, impl Arguments>, target: u32) {
    write(entry, Bound(target), 0, isize::MAX, Ptr::default());
}

#[doc(alias("glClearNamedBuffer*Data*"))]
pub fn glInvalidateBufferData(entry: Entry<Immediate, impl Arguments>, name: u32) {
    write(entry, Named(name), 0, isize::MAX, Ptr::default());
}

fn copy(
    entry: Entry<Immediate, impl Arguments>,
    buffers: [Which; 2],
    offsets: [isize; 2],
    size: isize,
) {
    entry.check_on_webgl(WriteBuffer(buffers.map(target)), |session| {
        let buffers = buffers.map(|buffer| buffers::named(&session.host.driver, buffer));
        session.state.change(|scope| {
            if let [Some(from), Some(to)] = buffers.map(|buffer| scope.buffer_of(buffer)) {
                scope.copy_buffer([from, to], offsets.map(unsigned), unsigned(size));
            }
        });
    });
}

pub fn glCopyBufferSubData(
    entry: Entry<Immediate, impl Arguments>,
    source: u32,
    destination: u32,
    from: isize,
    to: isize,
    size: isize,
) {
    copy(entry, [source, destination].map(Bound), [from, to], size);
}

#[doc(alias("glNamedCopyBufferSubDataEXT"))]
pub fn glCopyNamedBufferSubData(
    entry: Entry<Immediate, impl Arguments>,
    source: u32,
    destination: u32,
    from: isize,
    to: isize,
    size: isize,
) {
    copy(entry, [source, destination].map(Named), [from, to], size);
}

/// Its memory is shared with something else.
fn import(entry: Entry<Immediate, impl Arguments>, buffer: Which) {
    change(entry, buffer, |scope, id, ()| {
        scope.forget_buffer(id);
        scope.expose_buffer(id);
    });
}

#[doc(alias("glBufferStorageExternalEXT", "glBufferAttachMemoryNV"))]
pub fn glBufferStorageMemEXT(entry: Entry<Immediate, impl Arguments>, target: u32) {
    import(entry, Bound(target));
}

#[doc(alias("glNamedBufferStorageExternalEXT", "glNamedBufferAttachMemoryNV"))]
pub fn glNamedBufferStorageMemEXT(entry: Entry<Immediate, impl Arguments>, name: u32) {
    import(entry, Named(name));
}

/// The third argument is a buffer that a shader may then write.
#[doc(alias("glTexBuffer", "glTexBufferRange", "glTextureBuffer", "glTextureBufferRange"))]
#[doc(alias("glTransformFeedbackBuffer*"))]
pub fn expose_buffer(entry: Entry<Immediate, impl Arguments>, _: u32, _: u32, name: u32) {
    change(entry, Named(name), |scope, id, ()| scope.expose_buffer(id));
}

/// `range` is an offset and a length, or `None` for the whole buffer.
fn map(
    entry: Entry<Immediate, impl Arguments, Ptr<u8>>,
    buffer: Which,
    range: Option<[isize; 2]>,
    access: u32,
) -> Ptr<u8> {
    change(entry, buffer, |scope, id, memory| {
        let size = scope.view().known_buffer(id).map_or(0, |(_, size)| size as usize);
        let [offset, length] = range.map_or([0, size], |range| range.map(unsigned));
        if !memory.is_null() {
            scope.map_buffer(
                id,
                Mapping { offset, length, access, address: memory.address(), at: scope.site },
            );
        }
    })
}

fn access_bits(access: u32) -> u32 {
    if access == gl::READ_ONLY { gl::MAP_READ_BIT } else { gl::MAP_WRITE_BIT }
}

pub fn glMapBuffer(
    entry: Entry<Immediate, impl Arguments, Ptr<u8>>,
    target: u32,
    access: u32,
) -> Ptr<u8> {
    map(entry, Bound(target), None, access_bits(access))
}

#[doc(alias("glMapNamedBufferEXT"))]
pub fn glMapNamedBuffer(
    entry: Entry<Immediate, impl Arguments, Ptr<u8>>,
    name: u32,
    access: u32,
) -> Ptr<u8> {
    map(entry, Named(name), None, access_bits(access))
}

pub fn glMapBufferRange(
    entry: Entry<Immediate, impl Arguments, Ptr<u8>>,
    target: u32,
    offset: isize,
    length: isize,
    access: u32,
) -> Ptr<u8> {
    map(entry, Bound(target), Some([offset, length]), access)
}

#[doc(alias("glMapNamedBufferRangeEXT"))]
pub fn glMapNamedBufferRange(
    entry: Entry<Immediate, impl Arguments, Ptr<u8>>,
    name: u32,
    offset: isize,
    length: isize,
    access: u32,
) -> Ptr<u8> {
    map(entry, Named(name), Some([offset, length]), access)
}

pub fn glFlushMappedBufferRange(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    offset: isize,
    length: isize,
) {
    entry.track_if_accepted(|Session { state, host, .. }, _| {
        buffers::read_mapped(state, &host.driver, target, Some([offset, length].map(unsigned)));
    });
}

#[doc(alias("glFlushMappedNamedBufferRangeEXT"))]
pub fn glFlushMappedNamedBufferRange(entry: Entry<Immediate, impl Arguments>, name: u32) {
    write(entry, Named(name), 0, isize::MAX, Ptr::default());
}

pub fn glUnmapBuffer(entry: Entry<Immediate, impl Arguments, u8>, target: u32) -> u8 {
    entry.prepare(|Session { state, host, .. }| {
        buffers::read_mapped(state, &host.driver, target, None)
    });
    change(entry, Bound(target), |scope, id, _| scope.unmap_buffer(id))
}

#[doc(alias("glUnmapNamedBufferEXT"))]
pub fn glUnmapNamedBuffer(entry: Entry<Immediate, impl Arguments, u8>, name: u32) -> u8 {
    change(entry, Named(name), |scope, id, _| scope.unmap_buffer(id))
}
