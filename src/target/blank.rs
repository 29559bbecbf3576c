//! Under a WebGL profile, storage that is given no data starts blank.

use crate::call::{READ, Shape, TextureStorage, Which};
use crate::gl;
use crate::host::driver::Driver;
use crate::profile::format::Format;
use crate::session::Session;
use crate::state::object::MAX_LEVELS;
use crate::state::texture_type::TextureType;
use crate::state::view::View;

fn on_webgl(session: &mut Session, work: &dyn Fn(&Driver)) {
    if session.rules.caps().api.is_emscripten {
        session.host.quietly(work);
    }
}

/// After `glRenderbufferStorage*`. One that a sharing context has deleted is left as it is, since
/// its name may be another's.
pub fn renderbuffer(session: &mut Session, internal: u32) {
    let is_live = |view: View<'_>| {
        let bound = view.renderbuffer(Which::Bound(gl::RENDERBUFFER));
        bound.and_then(|id| view.object(id)).is_some_and(|object| object.deleted_at.is_none())
    };
    if let Some(format) = Format::sized(internal)
        && session.rules.caps().api.is_emscripten
        && session.state.read(is_live)
    {
        session.host.quietly(|driver| driver.blank_renderbuffer(format));
    }
}

/// After `glTexStorage*`. A compressed texture is left as the driver makes it.
pub fn levels(session: &mut Session, call: TextureStorage) {
    let (Which::Bound(target), Shape::Immutable { levels }) = (call.texture, call.shape) else {
        return;
    };
    on_webgl(session, &|driver| {
        let Some((kind, format)) = TextureType::of_target(target).zip(Format::sized(call.internal))
        else {
            return;
        };
        let first =
            if kind == TextureType::Cube { gl::TEXTURE_CUBE_MAP_POSITIVE_X } else { target };
        for face in first..first + u32::from(kind.faces()) {
            for level in 0..levels.min(MAX_LEVELS) {
                driver.blank_image(face, level, kind.minified(call.size, level), format.upload);
            }
        }
    });
}

/// After `glCopyTexImage2D`, which leaves undefined what lies outside the read framebuffer.
pub fn outside_of_copy(session: &mut Session, (target, level): (u32, i32), region: [i32; 4]) {
    let [x, y, width, height] = region;
    let upload = session.state.read(|view| {
        let [right, top, _] = view.image(view.known_framebuffer(READ)?.read_attachment()?)?.size;
        let is_outside = x.min(y) < 0 || width > right - x || height > top - y;
        let (id, face) = view.texture(Which::Bound(target)).filter(|_| is_outside)?;
        Some(view.known_object(id)?.image(level, face)?.format?.upload)
    });
    let Some(upload) = upload else { return };
    on_webgl(session, &|driver| {
        driver.blank_image(target, level, [width, height, 1], upload);
        driver.copy_to_image(target, level, region);
    });
}
