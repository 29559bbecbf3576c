//! Buffers: their names, bindings, storage and mappings.

use crate::call::Which::{self, Bound};
use crate::call::{BindBuffer, BufferRange, List, WriteBuffer};
use crate::entry::arguments::Arguments;
use crate::entry::changes::{Plain, change, change_program, free};
use crate::entry::tracked::{Entry, Immediate, Returned, State, apart};
use crate::gl;
use crate::host::pointer::Ptr;
use crate::session::pipeline::Call;
use crate::session::{Session, buffers};
use crate::state::buffer::{BufferId, Mapping, TRACKED_TARGETS};
use crate::state::scope::Scope;

#[doc(alias("glCreateBuffers"))]
pub fn glGenBuffers(entry: Entry<Immediate, impl Arguments>, count: i32, names: Ptr<u32>) {
    entry.check(change(&|scope| scope.generate_buffers(names.list(count))));
}

pub fn glDeleteBuffers(entry: Entry<Immediate, impl Arguments>, names: List) {
    entry.check(free(&|scope| names.iter().for_each(|name| scope.delete_buffer(name))));
}

#[doc(alias("glBindBufferBase", "glBindBufferRange", "glBindBufferOffset*"))]
#[inline(always)]
pub fn glBindBuffer(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    index: Option<u32>,
    buffer: u32,
    offset: Option<isize>,
    size: Option<isize>,
) {
    let (offset, size) = (offset.unwrap_or(0) as u64, size.map(|size| size as u64));
    let range = index.map(|index| BufferRange { index, offset, size });
    entry.repeat_or_check(BindBuffer { target, name: buffer, range });
}

#[doc(alias("glBindBuffersRange"))]
pub fn glBindBuffersBase(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    first: u32,
    count: i32,
    buffers: Ptr<u32>,
    offsets: Option<Ptr<isize>>,
    sizes: Option<Ptr<isize>>,
) {
    entry.check(change(&|scope| {
        for (index, at) in (first..=u32::MAX).zip(0..count.max(0) as usize) {
            let id = scope.buffer_for(target, buffers.at(at).unwrap_or(0));
            let value = |list: Option<Ptr<isize>>| Some(id.and(list)?.at(at)? as u64);
            let range =
                BufferRange { index, offset: value(offsets).unwrap_or(0), size: value(sizes) };
            scope.context.bind_range(target, range, id, scope.site);
        }
    }));
}

pub fn glUniformBlockBinding(
    entry: Entry<State, impl Arguments>,
    program: u32,
    uniform_block_index: u32,
    uniform_block_binding: u32,
) {
    let (block, binding) = (uniform_block_index, uniform_block_binding);
    entry.check(change_program(program, &|scope| scope.bind_block(program, block, binding)));
}

/// Changes a buffer, if the driver accepts the call.
fn change_buffer<R: Returned>(
    entry: Entry<Immediate, impl Arguments, R>,
    call: impl Call + Copy,
    buffer: Which,
    work: &dyn Fn(&mut Scope<'_>, BufferId, R),
) -> R {
    entry.check_and(call, |session, &mut result| {
        buffers::change(session, buffer, &|scope, id| work(scope, id, result))
    })
}

fn writing(buffers: [Which; 2]) -> WriteBuffer<'static> {
    let target = |buffer| if let Bound(target) = buffer { target } else { gl::NONE };
    WriteBuffer { targets: buffers.map(target), part: None, replaces: false }
}

/// Whether the buffer is known without asking the driver.
#[inline(always)]
fn is_tracked(buffer: Which) -> bool {
    let is_listed = |target| TRACKED_TARGETS.iter().any(|&(known, _)| known == target);
    matches!(buffer, Bound(target) if target == gl::ELEMENT_ARRAY_BUFFER || is_listed(target))
}

/// The driver refuses a negative offset or size, unless it raises no errors.
fn unsigned(value: isize) -> usize {
    value.max(0) as usize
}

#[doc(alias("glNamedBufferData", "glNamedBufferDataEXT", "glBufferStorage"))]
#[doc(alias("glNamedBufferStorage"))]
pub fn glBufferData(
    entry: Entry<Immediate, impl Arguments>,
    buffer: Which,
    size: isize,
    data: Ptr<u8>,
    flags: Option<u32>,
) {
    let (call, size) = (writing([buffer; 2]), unsigned(size));
    let starts_at_zero = data.is_null() && entry.is_on_webgl();
    if is_tracked(buffer) && flags.is_none() && !starts_at_zero {
        let part = Some((0, size, data.bytes(size)));
        return entry.check(WriteBuffer { part, replaces: true, ..call });
    }
    entry.check_and(call, |session, ()| {
        buffers::change(session, buffer, &|scope, id| {
            scope.store_buffer(id, size, data.bytes(size));
            if flags.is_some_and(|it| it & gl::MAP_READ_BIT == 0) && !scope.host.is_desktop() {
                scope.seal_buffer(id);
            }
        });
        if let (Bound(target), true) = (buffer, starts_at_zero) {
            session.host.quietly(|driver| driver.blank_buffer(target, size));
        }
    });
}

#[doc(alias("glNamedBufferSubData"))]
#[inline(always)]
pub fn glBufferSubData(
    entry: Entry<Immediate, impl Arguments>,
    buffer: Which,
    offset: isize,
    size: isize,
    data: Ptr<u8>,
) {
    let (call, offset, size) = (writing([buffer; 2]), unsigned(offset), unsigned(size));
    let data = data.bytes(size);
    let tracked = WriteBuffer { part: Some((offset, size, data)), ..call };
    match is_tracked(buffer) {
        // New indices are never a repeat.
        true if buffer == Bound(gl::ELEMENT_ARRAY_BUFFER) => apart(move || entry.check(tracked)),
        true => entry.repeat_or_check(tracked),
        false => change_buffer(entry, call, buffer, &|scope, id, ()| {
            scope.write_buffer(id, offset, size, data)
        }),
    }
}

#[doc(alias("glClearBuffer*Data", "glClearNamedBuffer*Data*", "glInvalidateBufferData"))]
#[doc(alias("glFlushMappedNamedBufferRange*"))]
pub fn write_unknown_bytes(entry: Entry<Immediate, impl Arguments>, buffer: Which) {
    change_buffer(entry, writing([buffer; 2]), buffer, &|scope, id, ()| {
        scope.write_buffer(id, 0, isize::MAX as usize, None)
    });
}

#[doc(alias("glCopyNamedBufferSubData", "glNamedCopyBufferSubDataEXT"))]
pub fn glCopyBufferSubData(
    entry: Entry<Immediate, impl Arguments>,
    source: Which,
    destination: Which,
    read_offset: isize,
    write_offset: isize,
    size: isize,
) {
    entry.check_and(writing([source, destination]), |Session { state, host, .. }, ()| {
        let both = [source, destination].map(|buffer| buffers::named(&host.driver, buffer));
        state.change(|scope| {
            if let [Some(from), Some(to)] = both.map(|buffer| scope.buffer_of(buffer)) {
                scope.copy_buffer(
                    [from, to],
                    [read_offset, write_offset].map(unsigned),
                    unsigned(size),
                );
            }
        });
    });
}

/// Its memory is shared with something else.
#[doc(alias("gl*BufferStorageMemEXT", "gl*BufferStorageExternalEXT", "gl*BufferAttachMemoryNV"))]
pub fn import_buffer(entry: Entry<Immediate, impl Arguments>, buffer: Which) {
    change_buffer(entry, Plain, buffer, &|scope, id, ()| {
        scope.forget_buffer(id);
        scope.expose_buffer(id);
    });
}

/// A shader may then write the buffer.
#[doc(alias("glTexBuffer", "glTexBufferRange", "glTextureBuffer", "glTextureBufferRange"))]
#[doc(alias("glTransformFeedbackBuffer*"))]
pub fn expose_buffer(entry: Entry<Immediate, impl Arguments>, buffer: Which) {
    change_buffer(entry, Plain, buffer, &|scope, id, ()| scope.expose_buffer(id));
}

#[doc(alias("glMapBufferRange", "glMapNamedBuffer*"))]
pub fn glMapBuffer(
    entry: Entry<Immediate, impl Arguments, Ptr<u8>>,
    buffer: Which,
    offset: Option<isize>,
    length: Option<isize>,
    access: u32,
) -> Ptr<u8> {
    change_buffer(entry, Plain, buffer, &|scope, id, memory| {
        let size = scope.view().known_buffer(id).map_or(0, |(_, size)| size as usize);
        let access = match (offset, access) {
            (None, gl::READ_ONLY) => gl::MAP_READ_BIT,
            (None, _) => gl::MAP_WRITE_BIT,
            (_, bits) => bits,
        };
        let (offset, length) = (offset.map_or(0, unsigned), length.map_or(size, unsigned));
        if !memory.is_null() {
            let (address, at) = (memory.address(), scope.site);
            scope.map_buffer(id, Mapping { offset, length, access, address, at });
        }
    })
}

pub fn glFlushMappedBufferRange(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    offset: isize,
    length: isize,
) {
    entry.check_and(Plain, |Session { state, host, .. }, ()| {
        buffers::read_mapped(state, &host.driver, target, Some([offset, length].map(unsigned)));
    });
}

#[doc(alias("glUnmapNamedBuffer*"))]
pub fn glUnmapBuffer(
    entry: Entry<Immediate, impl Arguments, u8>,
    buffer: Which,
    target: Option<u32>,
) -> u8 {
    entry.with_session(|s| {
        target.map(|target| buffers::read_mapped(&mut s.state, &s.host.driver, target, None))
    });
    change_buffer(entry, Plain, buffer, &|scope, id, _| scope.unmap_buffer(id))
}
