//! Every kind of draw.

use crate::call::{Draw, IndexRange, Indices, Vertices};
use crate::entry::arguments::Arguments;
use crate::entry::boundary;
use crate::entry::tracked::{Draws, Entry};
use crate::gl;
use crate::host::pointer::Ptr;
use crate::session::Session;
use crate::session::buffers;

#[inline(always)]
fn elements(count: i32, index_type: u32, indices: Ptr<u8>, promised: IndexRange) -> Draw {
    let indices = Indices { index_type, address: indices.address(), promised, in_client: None };
    Draw { vertices: Vertices::Indexed(indices), ..Draw::arrays(0, count) }
}

#[inline(always)]
fn draw_indexed(entry: Entry<Draws, impl Arguments>, mode: u32, indices: Ptr<u8>, call: Draw) {
    let index_buffer =
        |session: &mut Session| session.state.context.bound_buffer(gl::ELEMENT_ARRAY_BUFFER);
    match boundary::peek(index_buffer) {
        Some(_) => entry.check_draw(call),
        None => draw_from_client(entry.rare(), mode, indices, call),
    }
}

#[inline(never)]
fn draw_from_client(entry: Entry<Draws, impl Arguments>, mode: u32, memory: Ptr<u8>, call: Draw) {
    entry.check_draw(
        entry.prepare(|session| with_client_indices(session, mode, memory, call)).unwrap_or(call),
    );
}

fn with_client_indices(session: &Session, mode: u32, memory: Ptr<u8>, mut call: Draw) -> Draw {
    if let Vertices::Indexed(indices) = &mut call.vertices {
        let (state, driver) = (&session.state, &session.host.driver);
        indices.in_client =
            buffers::client_indices(state, driver, (mode, call.count), *indices, memory);
    }
    call
}

pub fn glDrawArrays(entry: Entry<Draws, impl Arguments>, _: u32, first: i32, count: i32) {
    entry.check_draw(Draw::arrays(first, count));
}

pub fn glDrawArraysInstanced(
    entry: Entry<Draws, impl Arguments>,
    _: u32,
    first: i32,
    count: i32,
    instances: i32,
) {
    entry.check_draw(Draw { instances, ..Draw::arrays(first, count) });
}

#[doc(alias("glDrawArraysInstancedBaseInstanceANGLE"))]
pub fn glDrawArraysInstancedBaseInstance(
    entry: Entry<Draws, impl Arguments>,
    _: u32,
    first: i32,
    count: i32,
    instances: i32,
    base_instance: u32,
) {
    entry.check_draw(Draw { instances, base_instance, ..Draw::arrays(first, count) });
}

pub fn glDrawElements(
    entry: Entry<Draws, impl Arguments>,
    mode: u32,
    count: i32,
    kind: u32,
    indices: Ptr<u8>,
) {
    draw_indexed(entry, mode, indices, elements(count, kind, indices, IndexRange::ANY));
}

pub fn glDrawElementsBaseVertex(
    entry: Entry<Draws, impl Arguments>,
    mode: u32,
    count: i32,
    kind: u32,
    indices: Ptr<u8>,
    base_vertex: i32,
) {
    glDrawElementsInstancedBaseVertexBaseInstance(
        entry,
        mode,
        count,
        kind,
        indices,
        1,
        base_vertex,
        0,
    );
}

pub fn glDrawElementsInstanced(
    entry: Entry<Draws, impl Arguments>,
    mode: u32,
    count: i32,
    kind: u32,
    indices: Ptr<u8>,
    instances: i32,
) {
    glDrawElementsInstancedBaseVertexBaseInstance(
        entry, mode, count, kind, indices, instances, 0, 0,
    );
}

pub fn glDrawElementsInstancedBaseVertex(
    entry: Entry<Draws, impl Arguments>,
    mode: u32,
    count: i32,
    kind: u32,
    indices: Ptr<u8>,
    instances: i32,
    base_vertex: i32,
) {
    glDrawElementsInstancedBaseVertexBaseInstance(
        entry,
        mode,
        count,
        kind,
        indices,
        instances,
        base_vertex,
        0,
    );
}

pub fn glDrawElementsInstancedBaseInstance(
    entry: Entry<Draws, impl Arguments>,
    mode: u32,
    count: i32,
    kind: u32,
    indices: Ptr<u8>,
    instances: i32,
    base_instance: u32,
) {
    glDrawElementsInstancedBaseVertexBaseInstance(
        entry,
        mode,
        count,
        kind,
        indices,
        instances,
        0,
        base_instance,
    );
}

#[doc(alias("glDrawElementsInstancedBaseVertexBaseInstanceANGLE"))]
#[inline(always)]
pub fn glDrawElementsInstancedBaseVertexBaseInstance(
    entry: Entry<Draws, impl Arguments>,
    mode: u32,
    count: i32,
    kind: u32,
    indices: Ptr<u8>,
    instances: i32,
    base_vertex: i32,
    base_instance: u32,
) {
    let call = elements(count, kind, indices, IndexRange::ANY);
    draw_indexed(entry, mode, indices, Draw { instances, base_vertex, base_instance, ..call });
}

pub fn glDrawRangeElements(
    entry: Entry<Draws, impl Arguments>,
    mode: u32,
    min: u32,
    max: u32,
    count: i32,
    kind: u32,
    indices: Ptr<u8>,
) {
    glDrawRangeElementsBaseVertex(entry, mode, min, max, count, kind, indices, 0);
}

#[inline(always)]
pub fn glDrawRangeElementsBaseVertex(
    entry: Entry<Draws, impl Arguments>,
    mode: u32,
    min: u32,
    max: u32,
    count: i32,
    kind: u32,
    indices: Ptr<u8>,
    base_vertex: i32,
) {
    // The driver refuses a range that ends before it starts.
    let promised = if min <= max { IndexRange { min, max } } else { IndexRange::ANY };
    draw_indexed(
        entry,
        mode,
        indices,
        Draw { base_vertex, ..elements(count, kind, indices, promised) },
    );
}

/// Checks the first part that may break a rule on buffers, or else any part that draws.
fn draw_many(
    entry: Entry<Draws, impl Arguments>,
    parts: i32,
    part: impl Fn(&Session, usize) -> Option<Draw>,
) {
    let chosen = entry.prepare(|session| {
        let mut chosen = Draw::arrays(0, 0);
        for index in 0..parts.max(0) as usize {
            let Some(call) = part(session, index).filter(|call| !call.is_empty()) else { continue };
            chosen = call;
            if !session.fits_buffers(&call) {
                break;
            }
        }
        chosen
    });
    entry.rare().check_draw(chosen.unwrap_or(Draw::UNKNOWN));
}

pub fn glMultiDrawArrays(
    entry: Entry<Draws, impl Arguments>,
    _: u32,
    firsts: Ptr<i32>,
    counts: Ptr<i32>,
    parts: i32,
) {
    draw_many(entry, parts, |_, part| Some(Draw::arrays(firsts.at(part)?, counts.at(part)?)));
}

pub fn glMultiDrawElements(
    entry: Entry<Draws, impl Arguments>,
    mode: u32,
    counts: Ptr<i32>,
    kind: u32,
    lists: Ptr<usize>,
    parts: i32,
) {
    glMultiDrawElementsBaseVertex(entry, mode, counts, kind, lists, parts, Ptr::default());
}

pub fn glMultiDrawElementsBaseVertex(
    entry: Entry<Draws, impl Arguments>,
    mode: u32,
    counts: Ptr<i32>,
    kind: u32,
    lists: Ptr<usize>,
    parts: i32,
    base_vertices: Ptr<i32>,
) {
    draw_many(entry, parts, |session, part| {
        let (indices, base_vertex) = (lists.pointer_at(part)?, base_vertices.at(part).unwrap_or(0));
        let call =
            Draw { base_vertex, ..elements(counts.at(part)?, kind, indices, IndexRange::ANY) };
        Some(with_client_indices(session, mode, indices, call))
    });
}

#[doc(alias("glDraw*Indirect", "glMultiDraw*", "glMultiModeDraw*", "glDrawTransformFeedback*"))]
#[doc(alias("glDrawMeshTasks*", "glDraw*ElementArray*", "glRect*", "glEvalMesh*"))]
pub fn glDrawArraysIndirect(entry: Entry<Draws, impl Arguments>) {
    entry.rare().check(Draw::UNKNOWN);
}
