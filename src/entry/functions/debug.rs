//! `KHR_debug`: labels and groups, which findings show, and the program's own debug output.

use crate::entry::arguments::Arguments;
use crate::entry::tracked::{Entry, Query, Returned};
use crate::gl;
use crate::host::debug::Listener;
use crate::host::pointer::Ptr;
use crate::session::Session;
use crate::session::debug_output::DebugOutput;

pub fn glObjectLabel(
    entry: Entry<Query, impl Arguments>,
    kind: u32,
    name: u32,
    length: i32,
    text: Ptr<u8>,
) {
    entry.track(|scope| scope.label(kind, name, text.label(length)));
}

pub fn glLabelObjectEXT(
    entry: Entry<Query, impl Arguments>,
    kind: u32,
    name: u32,
    length: i32,
    text: Ptr<u8>,
) {
    entry.track(|scope| scope.label(kind, name, text.marker(length)));
}

pub fn glPushDebugGroup(
    entry: Entry<Query, impl Arguments>,
    _: u32,
    _: u32,
    length: i32,
    text: Ptr<u8>,
) {
    entry.track_if_accepted(|Session { state, host, .. }, _| {
        state.context.debug_groups_mut().push(text.label(length));
        host.debug.iter_mut().for_each(DebugOutput::push_group);
    });
}

pub fn glPopDebugGroup(entry: Entry<Query, impl Arguments>) {
    entry.track_if_accepted(|Session { state, host, .. }, _| {
        state.context.debug_groups_mut().pop();
        host.debug.iter_mut().for_each(DebugOutput::pop_group);
    });
}

pub fn glPushGroupMarkerEXT(entry: Entry<Query, impl Arguments>, length: i32, text: Ptr<u8>) {
    entry
        .track_before(|session| session.state.context.debug_groups_mut().push(text.marker(length)));
}

pub fn glPopGroupMarkerEXT(entry: Entry<Query, impl Arguments>) {
    entry.track_context(move |context| context.debug_groups_mut().pop());
}

/// The driver checks each of these calls, and the program's side of it is then kept apart.
fn follow<R: Returned>(
    entry: Entry<Query, impl Arguments, R>,
    work: impl FnOnce(&mut DebugOutput, &mut R),
) -> R {
    entry.track_if_accepted(|session, result| {
        if let Some(debug) = &mut session.host.debug {
            work(debug, result);
        }
    })
}

pub fn glDebugMessageCallback(entry: Entry<Query, impl Arguments>, function: usize, user: Ptr<u8>) {
    follow(entry, |debug, _| debug.set_listener(Listener { function, user: user.address() }));
}

pub fn glDebugMessageControl(
    entry: Entry<Query, impl Arguments>,
    source: u32,
    kind: u32,
    severity: u32,
    count: i32,
    ids: Ptr<u32>,
    on: u8,
) {
    follow(entry, |debug, _| debug.control([source, kind, severity], ids.slice(count), on != 0));
}

pub fn glGetPointerv(entry: Entry<Query, impl Arguments>, pname: u32, value: Ptr<usize>) {
    follow(entry, |debug, _| match pname {
        gl::DEBUG_CALLBACK_FUNCTION => value.write(debug.listener.function),
        gl::DEBUG_CALLBACK_USER_PARAM => value.write(debug.listener.user),
        _ => {}
    });
}

pub fn glGetDebugMessageLog(
    entry: Entry<Query, impl Arguments, u32>,
    count: u32,
    size: i32,
    sources: Ptr<u32>,
    kinds: Ptr<u32>,
    ids: Ptr<u32>,
    severities: Ptr<u32>,
    lengths: Ptr<i32>,
    mut text: Ptr<u8>,
) -> u32 {
    follow(entry, |debug, fetched| {
        let mut room = if text.is_null() { usize::MAX } else { size.max(0) as usize };
        while *fetched < count
            && let Some(message) = debug.next_logged(room)
        {
            let (index, length) = (*fetched as usize, message.text.len() + 1);
            sources.skip(index).write(message.source);
            kinds.skip(index).write(message.kind);
            ids.skip(index).write(message.id);
            severities.skip(index).write(message.severity);
            lengths.skip(index).write(length as i32);
            text.write_all(length as i32, &[&message.text[..], &[0]].concat());
            (text, room) = (text.skip(length), room - length);
            *fetched += 1;
        }
    })
}
