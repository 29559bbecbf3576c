//! Reading, blitting and copying pixels.

use crate::call::Which::{Bound, Named};
use crate::call::{Blit, CopyToTexture, DRAW, Pack, READ, ReadPixels};
use crate::entry::arguments::Arguments;
use crate::entry::tracked::{Draws, Entry, Images, Immediate};
use crate::host::pointer::Ptr;
use crate::session::Session;
use glow::HasContext;

pub fn glReadPixels(
    entry: Entry<Immediate, impl Arguments>,
    _: i32,
    _: i32,
    width: i32,
    height: i32,
    format: u32,
    pixel_type: u32,
    pixels: Ptr<u8>,
) {
    read_pixels(entry, [width, height], format, pixel_type, None, pixels);
}

pub fn glReadnPixels(
    entry: Entry<Immediate, impl Arguments>,
    _: i32,
    _: i32,
    width: i32,
    height: i32,
    format: u32,
    pixel_type: u32,
    size: i32,
    pixels: Ptr<u8>,
) {
    read_pixels(entry, [width, height], format, pixel_type, Some(size), pixels);
}

fn read_pixels(
    entry: Entry<Immediate, impl Arguments>,
    size: [i32; 2],
    format: u32,
    pixel_type: u32,
    buffer_size: Option<i32>,
    pixels: Ptr<u8>,
) {
    let (address, pack) = (pixels.address(), Pack::default());
    let call = ReadPixels { size, format, pixel_type, address, buffer_size, pack };
    let pack = entry.prepare(|Session { state, host, rules, .. }| {
        let own = state.read(|view| view.format(view.known_framebuffer(READ)?.read_attachment()?));
        let asks = own
            .is_some_and(|own| !host.caps.is_desktop() && !call.is_guaranteed(rules.caps(), own));
        let preferred = asks.then(|| host.read_pair(&state.context)).flatten();
        Pack { preferred, ..host.driver.pack(|feature| host.caps.has(feature)) }
    });
    entry.check(ReadPixels { pack: pack.unwrap_or_default(), ..call });
}

pub fn glBlitFramebuffer(
    entry: Entry<Draws, impl Arguments>,
    x0: i32,
    y0: i32,
    x1: i32,
    y1: i32,
    x2: i32,
    y2: i32,
    x3: i32,
    y3: i32,
    mask: u32,
    filter: u32,
) {
    let (from, to) = ([x0, y0, x1, y1], [x2, y2, x3, y3]);
    let call = Blit { source: READ, destination: DRAW, from, to, mask, filter, is_angle: false };
    // SAFETY: it takes no pointer.
    entry.check_through(call, |gl| unsafe {
        gl.blit_framebuffer(x0, y0, x1, y1, x2, y2, x3, y3, mask, filter)
    });
}

pub fn glBlitFramebufferANGLE(
    entry: Entry<Draws, impl Arguments>,
    x0: i32,
    y0: i32,
    x1: i32,
    y1: i32,
    x2: i32,
    y2: i32,
    x3: i32,
    y3: i32,
    mask: u32,
    filter: u32,
) {
    let (from, to) = ([x0, y0, x1, y1], [x2, y2, x3, y3]);
    let call = Blit { source: READ, destination: DRAW, from, to, mask, filter, is_angle: true };
    entry.check(call);
}

pub fn glBlitNamedFramebuffer(
    entry: Entry<Immediate, impl Arguments>,
    read: u32,
    draw: u32,
    x0: i32,
    y0: i32,
    x1: i32,
    y1: i32,
    x2: i32,
    y2: i32,
    x3: i32,
    y3: i32,
    mask: u32,
    filter: u32,
) {
    let (from, to) = ([x0, y0, x1, y1], [x2, y2, x3, y3]);
    let call = Blit {
        source: Named(read),
        destination: Named(draw),
        from,
        to,
        mask,
        filter,
        is_angle: false,
    };
    entry.check(call);
}

pub fn glCopyTexImage1D(
    entry: Entry<Images, impl Arguments>,
    target: u32,
    level: i32,
    format: u32,
    _: i32,
    _: i32,
    width: i32,
    border: i32,
) {
    copy_to_new_image(entry, target, level, format, [width, 1], border);
}

pub fn glCopyTexImage2D(
    entry: Entry<Images, impl Arguments>,
    target: u32,
    level: i32,
    format: u32,
    _: i32,
    _: i32,
    width: i32,
    height: i32,
    border: i32,
) {
    copy_to_new_image(entry, target, level, format, [width, height], border);
}

fn copy_to_new_image(
    entry: Entry<Images, impl Arguments>,
    target: u32,
    level: i32,
    format: u32,
    size: [i32; 2],
    border: i32,
) {
    let texture = Bound(target);
    // A border is not modelled.
    if border != 0 && entry.prepare(|session| session.host.caps.is_desktop()) == Some(true) {
        return entry.track(|scope| scope.forget_texture(texture));
    }
    entry.check(CopyToTexture { texture, level, layer: 0, size, defines: Some(format) });
}

pub fn glCopyTexSubImage1D(
    entry: Entry<Images, impl Arguments>,
    target: u32,
    level: i32,
    _: i32,
    _: i32,
    _: i32,
    width: i32,
) {
    let (texture, size) = (Bound(target), [width, 1]);
    entry.check(CopyToTexture { texture, level, layer: 0, size, defines: None });
}

pub fn glCopyTexSubImage2D(
    entry: Entry<Images, impl Arguments>,
    target: u32,
    level: i32,
    _: i32,
    _: i32,
    _: i32,
    _: i32,
    width: i32,
    height: i32,
) {
    let (texture, size) = (Bound(target), [width, height]);
    entry.check(CopyToTexture { texture, level, layer: 0, size, defines: None });
}

#[doc(alias("glCopyTexSubImage3DOES"))]
pub fn glCopyTexSubImage3D(
    entry: Entry<Images, impl Arguments>,
    target: u32,
    level: i32,
    _: i32,
    _: i32,
    layer: i32,
    _: i32,
    _: i32,
    width: i32,
    height: i32,
) {
    let (texture, size) = (Bound(target), [width, height]);
    entry.check(CopyToTexture { texture, level, layer, size, defines: None });
}

pub fn glCopyTextureSubImage1D(
    entry: Entry<Images, impl Arguments>,
    name: u32,
    level: i32,
    _: i32,
    _: i32,
    _: i32,
    width: i32,
) {
    let (texture, size) = (Named(name), [width, 1]);
    entry.check(CopyToTexture { texture, level, layer: 0, size, defines: None });
}

pub fn glCopyTextureSubImage2D(
    entry: Entry<Images, impl Arguments>,
    name: u32,
    level: i32,
    _: i32,
    _: i32,
    _: i32,
    _: i32,
    width: i32,
    height: i32,
) {
    let (texture, size) = (Named(name), [width, height]);
    entry.check(CopyToTexture { texture, level, layer: 0, size, defines: None });
}

pub fn glCopyTextureSubImage3D(
    entry: Entry<Images, impl Arguments>,
    name: u32,
    level: i32,
    _: i32,
    _: i32,
    layer: i32,
    _: i32,
    _: i32,
    width: i32,
    height: i32,
) {
    let (texture, size) = (Named(name), [width, height]);
    entry.check(CopyToTexture { texture, level, layer, size, defines: None });
}

#[doc(alias("glCopyImageSubDataNV"))]
pub fn glCopyImageSubData(
    entry: Entry<Images, impl Arguments>,
    from: u32,
    from_target: u32,
    _: i32,
    _: i32,
    _: i32,
    _: i32,
    to: u32,
    to_target: u32,
    level: i32,
) {
    entry.track(|scope| scope.copy_image((from_target, from), (to_target, to), level));
}
