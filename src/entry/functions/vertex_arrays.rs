//! Vertex arrays: their attributes and bindings, and primitive restart.

use crate::call::AttributePointer;
use crate::entry::arguments::Arguments;
use crate::entry::tracked::{Entry, Immediate};
use crate::gl;
use crate::host::pointer::Ptr;
use crate::session::Session;
use crate::session::sync;
use crate::state::buffer::BufferId;
use crate::state::context::Context;
use crate::state::site::Site;
use crate::state::vertex_array::{AttributeFormat, Slot, VertexArray, VertexBuffer};

/// Changes the context if the driver accepts the call. `has_room` says that this needs no allocation.
#[inline(always)]
fn change(
    entry: Entry<Immediate, impl Arguments>,
    has_room: impl FnOnce(&Context) -> bool,
    change: impl Fn(&mut Context) + Copy,
) {
    let find = |session: &Session| has_room(&session.state.context).then_some(());
    if !entry.try_in_context(find, move |context, ()| change(context)) {
        change_slowly(entry.rare(), change);
    }
}

#[inline(never)]
fn change_slowly(entry: Entry<Immediate, impl Arguments>, change: impl FnOnce(&mut Context)) {
    entry.track_if_accepted(|session, _| change(&mut session.state.context));
}

/// `name` is the vertex array's, or `None` for the bound one.
#[inline(always)]
fn array(context: &mut Context, name: Option<u32>) -> &mut VertexArray {
    match name {
        Some(name) => context.vertex_arrays_mut().named_mut(name),
        None => context.vertex_arrays_mut().bound_mut(),
    }
}

#[inline(always)]
fn change_slot(
    entry: Entry<Immediate, impl Arguments>,
    name: Option<u32>,
    index: u32,
    set: impl Fn(&mut Slot) + Copy,
) {
    let has_room =
        |context: &Context| name.is_none() && context.vertex_arrays().bound().has_slot(index);
    change(entry, has_room, move |context| array(context, name).change_slot(index, set));
}

#[doc(alias("glBindVertexArrayAPPLE"))]
pub fn glBindVertexArray(entry: Entry<Immediate, impl Arguments>, name: u32) {
    change(
        entry,
        |context| context.vertex_arrays().has(name),
        move |context| context.vertex_arrays_mut().bind(name),
    );
}

pub fn glDeleteVertexArrays(entry: Entry<Immediate, impl Arguments>, count: i32, names: Ptr<u32>) {
    change_slowly(entry, |context| {
        names.list(count).iter().for_each(|name| context.vertex_arrays_mut().delete(name))
    });
}

#[inline(always)]
fn enable(entry: Entry<Immediate, impl Arguments>, name: Option<u32>, index: u32, on: bool) {
    change(entry, |_| name.is_none(), move |context| array(context, name).enable(index, on));
}

pub fn glEnableVertexAttribArray(entry: Entry<Immediate, impl Arguments>, index: u32) {
    enable(entry, None, index, true);
}

pub fn glDisableVertexAttribArray(entry: Entry<Immediate, impl Arguments>, index: u32) {
    enable(entry, None, index, false);
}

#[doc(alias("glEnableVertexArrayAttribEXT"))]
pub fn glEnableVertexArrayAttrib(entry: Entry<Immediate, impl Arguments>, name: u32, index: u32) {
    enable(entry, Some(name), index, true);
}

#[doc(alias("glDisableVertexArrayAttribEXT"))]
pub fn glDisableVertexArrayAttrib(entry: Entry<Immediate, impl Arguments>, name: u32, index: u32) {
    enable(entry, Some(name), index, false);
}

/// For the `I` functions, which give integers, and their `L` aliases, which give doubles.
#[inline(always)]
fn unconverted_format(size: i32, kind: u32, offset: u32) -> AttributeFormat {
    AttributeFormat::new(size, kind, kind != gl::DOUBLE, offset)
}

#[inline(always)]
fn set_pointer(array: &mut VertexArray, index: u32, format: AttributeFormat, source: VertexBuffer) {
    array.change_slot(index, |slot| {
        (slot.format, slot.binding, slot.source) = (format, index as u8, source);
    });
}

#[inline(always)]
fn point(
    entry: Entry<Immediate, impl Arguments>,
    index: u32,
    format: AttributeFormat,
    stride: i32,
    pointer: Ptr<u8>,
) {
    let (address, bound_at) = (pointer.address(), entry.site);
    let set = move |context: &mut Context, ()| {
        let buffer = context.bound_buffer(gl::ARRAY_BUFFER);
        let source = VertexBuffer {
            buffer,
            offset: address as u64,
            stride: format.stride(stride),
            bound_at,
        };
        set_pointer(array(context, None), index, format, source);
    };
    let is_plain = |Session { state, rules, .. }: &Session| {
        let array = state.context.vertex_arrays().bound();
        let may_be_offset =
            state.context.bound_buffer(gl::ARRAY_BUFFER).is_some() && address as isize >= 0;
        let may_be_pointer = array.name == 0 && !rules.caps().is_webgl();
        (array.has_slot(index) && (may_be_offset || may_be_pointer)).then_some(())
    };
    if !entry.try_in_context(is_plain, set) {
        point_slowly(entry.rare(), index, address, set);
    }
}

#[inline(never)]
fn point_slowly(
    entry: Entry<Immediate, impl Arguments>,
    index: u32,
    address: usize,
    set: impl Fn(&mut Context, ()),
) {
    let call = AttributePointer { address };
    let Some(validated) = entry.validate(&call) else { return };
    entry.forward();
    entry.end_with(validated, |session, plan| match session.record(&call, plan) {
        true => set(&mut session.state.context, ()),
        false => sync::follow_attribute(&mut session.state, &mut session.host, index),
    });
}

pub fn glVertexAttribPointer(
    entry: Entry<Immediate, impl Arguments>,
    index: u32,
    size: i32,
    kind: u32,
    _: u8,
    stride: i32,
    pointer: Ptr<u8>,
) {
    point(entry, index, AttributeFormat::new(size, kind, false, 0), stride, pointer);
}

#[doc(alias("glVertexAttribLPointer"))]
pub fn glVertexAttribIPointer(
    entry: Entry<Immediate, impl Arguments>,
    index: u32,
    size: i32,
    kind: u32,
    stride: i32,
    pointer: Ptr<u8>,
) {
    point(entry, index, unconverted_format(size, kind, 0), stride, pointer);
}

/// `names` are those of the vertex array and the buffer.
fn point_named(
    entry: Entry<Immediate, impl Arguments>,
    [name, buffer]: [u32; 2],
    index: u32,
    format: AttributeFormat,
    stride: i32,
    offset: isize,
) {
    entry.track_if_accepted(|Session { state, .. }, _| {
        let buffer = state.buffer_for(gl::ARRAY_BUFFER, buffer);
        let source = source(buffer, offset, format.stride(stride) as i32, entry.site);
        set_pointer(array(&mut state.context, Some(name)), index, format, source);
    });
}

pub fn glVertexArrayVertexAttribOffsetEXT(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    buffer: u32,
    index: u32,
    size: i32,
    kind: u32,
    _: u8,
    stride: i32,
    offset: isize,
) {
    let format = AttributeFormat::new(size, kind, false, 0);
    point_named(entry, [name, buffer], index, format, stride, offset);
}

#[doc(alias("glVertexArrayVertexAttribLOffsetEXT"))]
pub fn glVertexArrayVertexAttribIOffsetEXT(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    buffer: u32,
    index: u32,
    size: i32,
    kind: u32,
    stride: i32,
    offset: isize,
) {
    let format = unconverted_format(size, kind, 0);
    point_named(entry, [name, buffer], index, format, stride, offset);
}

#[inline(always)]
fn divide(entry: Entry<Immediate, impl Arguments>, name: Option<u32>, index: u32, divisor: u32) {
    change_slot(entry, name, index, move |slot| {
        (slot.binding, slot.divisor) = (index as u8, divisor)
    });
}

pub fn glVertexAttribDivisor(entry: Entry<Immediate, impl Arguments>, index: u32, divisor: u32) {
    divide(entry, None, index, divisor);
}

pub fn glVertexArrayVertexAttribDivisorEXT(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    index: u32,
    divisor: u32,
) {
    divide(entry, Some(name), index, divisor);
}

pub fn glVertexAttribFormat(
    entry: Entry<Immediate, impl Arguments>,
    index: u32,
    size: i32,
    kind: u32,
    _: u8,
    offset: u32,
) {
    change_slot(entry, None, index, move |slot| {
        slot.format = AttributeFormat::new(size, kind, false, offset)
    });
}

#[doc(alias("glVertexAttribLFormat"))]
pub fn glVertexAttribIFormat(
    entry: Entry<Immediate, impl Arguments>,
    index: u32,
    size: i32,
    kind: u32,
    offset: u32,
) {
    let format = unconverted_format(size, kind, offset);
    change_slot(entry, None, index, move |slot| slot.format = format);
}

#[doc(alias("glVertexArrayVertexAttribFormatEXT"))]
pub fn glVertexArrayAttribFormat(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    index: u32,
    size: i32,
    kind: u32,
    _: u8,
    offset: u32,
) {
    change_slot(entry, Some(name), index, move |slot| {
        slot.format = AttributeFormat::new(size, kind, false, offset)
    });
}

#[doc(alias("glVertexArrayAttribLFormat", "glVertexArrayVertexAttribIFormatEXT"))]
#[doc(alias("glVertexArrayVertexAttribLFormatEXT"))]
pub fn glVertexArrayAttribIFormat(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    index: u32,
    size: i32,
    kind: u32,
    offset: u32,
) {
    let format = unconverted_format(size, kind, offset);
    change_slot(entry, Some(name), index, move |slot| slot.format = format);
}

pub fn glVertexAttribBinding(entry: Entry<Immediate, impl Arguments>, index: u32, binding: u32) {
    change_slot(entry, None, index, move |slot| slot.binding = binding as u8);
}

#[doc(alias("glVertexArrayVertexAttribBindingEXT"))]
pub fn glVertexArrayAttribBinding(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    index: u32,
    binding: u32,
) {
    change_slot(entry, Some(name), index, move |slot| slot.binding = binding as u8);
}

pub fn glVertexBindingDivisor(entry: Entry<Immediate, impl Arguments>, binding: u32, divisor: u32) {
    change_slot(entry, None, binding, move |slot| slot.divisor = divisor);
}

#[doc(alias("glVertexArrayVertexBindingDivisorEXT"))]
pub fn glVertexArrayBindingDivisor(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    binding: u32,
    divisor: u32,
) {
    change_slot(entry, Some(name), binding, move |slot| slot.divisor = divisor);
}

#[inline(always)]
fn source(buffer: Option<BufferId>, offset: isize, stride: i32, bound_at: Site) -> VertexBuffer {
    VertexBuffer { buffer, offset: offset as u64, stride: stride as u32, bound_at }
}

/// `nth` gives a buffer's name, its offset and its stride.
#[inline(never)]
fn bind_buffers(
    entry: Entry<Immediate, impl Arguments>,
    name: Option<u32>,
    first: u32,
    count: i32,
    nth: impl Fn(usize) -> (u32, isize, i32),
) {
    entry.track_if_accepted(|Session { state, .. }, _| {
        for (binding, at) in (first..=u32::MAX).zip(0..count.max(0) as usize) {
            let (buffer, offset, stride) = nth(at);
            let new =
                source(state.buffer_for(gl::ARRAY_BUFFER, buffer), offset, stride, entry.site);
            array(&mut state.context, name).change_slot(binding, |slot| slot.source = new);
        }
    });
}

pub fn glBindVertexBuffer(
    entry: Entry<Immediate, impl Arguments>,
    binding: u32,
    buffer: u32,
    offset: isize,
    stride: i32,
) {
    let find = |Session { state, .. }: &Session| {
        let has_room = state.context.vertex_arrays().bound().has_slot(binding);
        state.cached_buffer(gl::ARRAY_BUFFER, buffer).filter(|_| has_room)
    };
    let site = entry.site;
    let set = move |context: &mut Context, id| {
        array(context, None)
            .change_slot(binding, |slot| slot.source = source(id, offset, stride, site));
    };
    if !entry.try_in_context(find, set) {
        bind_buffers(entry, None, binding, 1, |_| (buffer, offset, stride));
    }
}

#[doc(alias("glVertexArrayBindVertexBufferEXT"))]
pub fn glVertexArrayVertexBuffer(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    binding: u32,
    buffer: u32,
    offset: isize,
    stride: i32,
) {
    bind_buffers(entry, Some(name), binding, 1, |_| (buffer, offset, stride));
}

/// A null list of names resets each binding, and the other lists are then not read.
fn listed(
    buffers: Ptr<u32>,
    offsets: Ptr<isize>,
    strides: Ptr<i32>,
) -> impl Fn(usize) -> (u32, isize, i32) {
    move |at| {
        buffers
            .at(at)
            .and_then(|name| Some((name, offsets.at(at)?, strides.at(at)?)))
            .unwrap_or((0, 0, 16))
    }
}

pub fn glBindVertexBuffers(
    entry: Entry<Immediate, impl Arguments>,
    first: u32,
    count: i32,
    buffers: Ptr<u32>,
    offsets: Ptr<isize>,
    strides: Ptr<i32>,
) {
    bind_buffers(entry, None, first, count, listed(buffers, offsets, strides));
}

pub fn glVertexArrayVertexBuffers(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    first: u32,
    count: i32,
    buffers: Ptr<u32>,
    offsets: Ptr<isize>,
    strides: Ptr<i32>,
) {
    bind_buffers(entry, Some(name), first, count, listed(buffers, offsets, strides));
}

pub fn glVertexArrayElementBuffer(entry: Entry<Immediate, impl Arguments>, name: u32, buffer: u32) {
    entry.track_if_accepted(|Session { state, .. }, _| {
        let id = state.buffer_for(gl::ELEMENT_ARRAY_BUFFER, buffer);
        let array = array(&mut state.context, Some(name));
        (array.elements, array.elements_bound_at) = (id, entry.site);
    });
}

#[doc(alias("glPrimitiveRestartIndexNV"))]
pub fn glPrimitiveRestartIndex(entry: Entry<Immediate, impl Arguments>, index: u32) {
    entry.track_context(move |context| {
        if context.restart().chosen != Some(index) {
            context.restart_mut().chosen = Some(index);
        }
    });
}
