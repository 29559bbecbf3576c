//! The labels and debug groups that findings show.

use crate::entry::arguments::Arguments;
use crate::entry::tracked::{Entry, Query};
use crate::host::pointer::Ptr;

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
    entry.track_before(|session| session.state.context.debug_groups_mut().push(text.label(length)));
}

pub fn glPushGroupMarkerEXT(entry: Entry<Query, impl Arguments>, length: i32, text: Ptr<u8>) {
    entry
        .track_before(|session| session.state.context.debug_groups_mut().push(text.marker(length)));
}

#[doc(alias("glPopGroupMarkerEXT"))]
pub fn glPopDebugGroup(entry: Entry<Query, impl Arguments>) {
    entry.track_context(move |context| context.debug_groups_mut().pop());
}
