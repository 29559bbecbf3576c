//! The debug callback that the library gives the driver. It receives every GL error, and passes
//! on what the program's own callback would have been given.

use super::boundary;
use super::current::current;
use crate::host::debug::DebugMessage;
use crate::host::pointer::Ptr;
use crate::session::driver_errors;
use crate::state::site::Site;

pub unsafe extern "C-unwind" fn on_message(
    source: u32,
    kind: u32,
    id: u32,
    severity: u32,
    length: i32,
    text: Ptr<u8>,
    context: usize,
) {
    let whole = || text.text().map_or(&[][..], |text| text.to_bytes());
    let bytes = if length < 0 { whole() } else { text.slice(length) };
    let message = DebugMessage { source, kind, id, severity, length, text: bytes.into() };
    // The program's callback may call GL, or never return.
    let is_in_call = current().is_in_driver.replace(false);
    // While the session is borrowed, the message is about a query of the library's own.
    let listener = boundary::visit(Site::default(), |session| {
        (session.id() as usize == context)
            .then(|| driver_errors::receive(session, &message, is_in_call))?
    });
    if let Some(listener) = listener.flatten() {
        listener.call(&message, text);
    }
    current().is_in_driver.set(is_in_call);
}
