//! Giving a texture's images their storage and contents.

use crate::call::Which::{Bound, Named};
use crate::call::{ImportImage, Namespace, Shape, TextureStorage, Which};
use crate::entry::arguments::Arguments;
use crate::entry::tracked::{Entry, Images, Immediate};
use crate::gl;
use crate::host::pointer::Ptr;
use crate::profile::feature::Feature;
use crate::session::Session;
use crate::state::caches::IdleCall;
use crate::state::context::Context;
use crate::state::objects::ObjectId;
use crate::state::parts::hash;
use crate::state::refusal::Refused;
use crate::state::texture_type::TextureType;

type Image2d = (u32, i32, i32, i32, i32, i32, u32, u32, Ptr<u8>);

pub fn glTexImage2D(
    entry: Entry<Images, Image2d>,
    target: u32,
    level: i32,
    format: i32,
    width: i32,
    height: i32,
    border: i32,
    layout: u32,
    pixel_type: u32,
    pixels: Ptr<u8>,
) {
    // WebGL 1 renders to an unsized float format. Drivers need the sized one, as browsers pass it.
    let needs_size = |Session { rules, host, .. }: &mut Session| {
        rules.caps().is_webgl1() && host.caps.has(Feature::Es3)
    };
    let is_float = [format as u32, layout, pixel_type] == [gl::RGBA, gl::RGBA, gl::FLOAT];
    let sized = if is_float && entry.prepare(needs_size) == Some(true) {
        gl::RGBA32F as i32
    } else {
        format
    };
    let entry = entry
        .with_arguments((target, level, sized, width, height, border, layout, pixel_type, pixels));
    store_level(entry, target, level, format, [width, height, 1], border, pixel_type, pixels);
}

pub fn glTexImage1D(
    entry: Entry<Images, impl Arguments>,
    target: u32,
    level: i32,
    format: i32,
    width: i32,
    border: i32,
    _: u32,
    pixel_type: u32,
    pixels: Ptr<u8>,
) {
    store_level(entry, target, level, format, [width, 1, 1], border, pixel_type, pixels);
}

pub fn glTexImage3D(
    entry: Entry<Images, impl Arguments>,
    target: u32,
    level: i32,
    format: i32,
    width: i32,
    height: i32,
    depth: i32,
    border: i32,
    _: u32,
    pixel_type: u32,
    pixels: Ptr<u8>,
) {
    store_level(entry, target, level, format, [width, height, depth], border, pixel_type, pixels);
}

pub fn glTexImage3DOES(
    entry: Entry<Images, impl Arguments>,
    target: u32,
    level: i32,
    format: u32,
    width: i32,
    height: i32,
    depth: i32,
    border: i32,
    _: u32,
    pixel_type: u32,
    pixels: Ptr<u8>,
) {
    store_level(
        entry,
        target,
        level,
        format as i32,
        [width, height, depth],
        border,
        pixel_type,
        pixels,
    );
}

fn store_level(
    entry: Entry<Images, impl Arguments>,
    target: u32,
    level: i32,
    format: i32,
    size: [i32; 3],
    border: i32,
    pixel_type: u32,
    pixels: Ptr<u8>,
) {
    let texture = Bound(target);
    // A border is not modelled.
    if border != 0 && entry.prepare(|session| session.host.caps.is_desktop()) == Some(true) {
        return entry.track(|scope| scope.forget_texture(texture));
    }
    // With an unpack buffer, a null pointer is an offset.
    let has_buffer = |Session { host, .. }: &mut Session| {
        host.caps.has(Feature::PixelBuffers)
            && host.driver.name(gl::PIXEL_UNPACK_BUFFER_BINDING) != 0
    };
    let has_pixels = !pixels.is_null() || entry.prepare(has_buffer) == Some(true);
    let shape = Shape::Level { level, pixel_type, has_pixels };
    entry.check(TextureStorage { texture, internal: format as u32, size, shape });
}

pub fn glCompressedTexImage1D(
    entry: Entry<Images, impl Arguments>,
    target: u32,
    level: i32,
    internal: u32,
    width: i32,
) {
    let (size, shape) = ([width, 1, 1], Shape::Compressed { level });
    entry.check(TextureStorage { texture: Bound(target), internal, size, shape });
}

pub fn glCompressedTexImage2D(
    entry: Entry<Images, impl Arguments>,
    target: u32,
    level: i32,
    internal: u32,
    width: i32,
    height: i32,
) {
    let (size, shape) = ([width, height, 1], Shape::Compressed { level });
    entry.check(TextureStorage { texture: Bound(target), internal, size, shape });
}

#[doc(alias("glCompressedTexImage3DOES"))]
pub fn glCompressedTexImage3D(
    entry: Entry<Images, impl Arguments>,
    target: u32,
    level: i32,
    internal: u32,
    width: i32,
    height: i32,
    depth: i32,
) {
    let (size, shape) = ([width, height, depth], Shape::Compressed { level });
    entry.check(TextureStorage { texture: Bound(target), internal, size, shape });
}

pub fn glTexStorage1D(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    levels: i32,
    internal: u32,
    width: i32,
) {
    let (size, shape) = ([width, 1, 1], Shape::Immutable { levels });
    entry.check(TextureStorage { texture: Bound(target), internal, size, shape });
}

#[doc(alias("glTexStorageAttribs2DEXT"))]
pub fn glTexStorage2D(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    levels: i32,
    internal: u32,
    width: i32,
    height: i32,
) {
    let (size, shape) = ([width, height, 1], Shape::Immutable { levels });
    entry.check(TextureStorage { texture: Bound(target), internal, size, shape });
}

#[doc(alias("glTexStorageAttribs3DEXT"))]
pub fn glTexStorage3D(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    levels: i32,
    internal: u32,
    width: i32,
    height: i32,
    depth: i32,
) {
    let (size, shape) = ([width, height, depth], Shape::Immutable { levels });
    entry.check(TextureStorage { texture: Bound(target), internal, size, shape });
}

pub fn glTextureStorage1D(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    levels: i32,
    internal: u32,
    width: i32,
) {
    let (size, shape) = ([width, 1, 1], Shape::Immutable { levels });
    entry.check(TextureStorage { texture: Named(name), internal, size, shape });
}

pub fn glTextureStorage2D(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    levels: i32,
    internal: u32,
    width: i32,
    height: i32,
) {
    let (size, shape) = ([width, height, 1], Shape::Immutable { levels });
    entry.check(TextureStorage { texture: Named(name), internal, size, shape });
}

pub fn glTextureStorage3D(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    levels: i32,
    internal: u32,
    width: i32,
    height: i32,
    depth: i32,
) {
    let (size, shape) = ([width, height, depth], Shape::Immutable { levels });
    entry.check(TextureStorage { texture: Named(name), internal, size, shape });
}

pub fn glTexImage2DMultisample(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    samples: i32,
    internal: u32,
    width: i32,
    height: i32,
    fixed: u8,
) {
    let shape = Shape::Multisample { samples, fixed_locations: fixed != 0, immutable: false };
    store_samples(
        entry,
        TextureStorage { texture: Bound(target), internal, size: [width, height, 1], shape },
    );
}

pub fn glTexImage3DMultisample(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    samples: i32,
    internal: u32,
    width: i32,
    height: i32,
    depth: i32,
    fixed: u8,
) {
    let shape = Shape::Multisample { samples, fixed_locations: fixed != 0, immutable: false };
    store_samples(
        entry,
        TextureStorage { texture: Bound(target), internal, size: [width, height, depth], shape },
    );
}

#[doc(alias("glTexStorage2DMultisampleANGLE"))]
pub fn glTexStorage2DMultisample(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    samples: i32,
    internal: u32,
    width: i32,
    height: i32,
    fixed: u8,
) {
    let shape = Shape::Multisample { samples, fixed_locations: fixed != 0, immutable: true };
    store_samples(
        entry,
        TextureStorage { texture: Bound(target), internal, size: [width, height, 1], shape },
    );
}

pub fn glTexStorage3DMultisample(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    samples: i32,
    internal: u32,
    width: i32,
    height: i32,
    depth: i32,
    fixed: u8,
) {
    let shape = Shape::Multisample { samples, fixed_locations: fixed != 0, immutable: true };
    store_samples(
        entry,
        TextureStorage { texture: Bound(target), internal, size: [width, height, depth], shape },
    );
}

pub fn glTextureStorage2DMultisample(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    samples: i32,
    internal: u32,
    width: i32,
    height: i32,
    fixed: u8,
) {
    let shape = Shape::Multisample { samples, fixed_locations: fixed != 0, immutable: true };
    store_samples(
        entry,
        TextureStorage { texture: Named(name), internal, size: [width, height, 1], shape },
    );
}

pub fn glTextureStorage3DMultisample(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    samples: i32,
    internal: u32,
    width: i32,
    height: i32,
    depth: i32,
    fixed: u8,
) {
    let shape = Shape::Multisample { samples, fixed_locations: fixed != 0, immutable: true };
    store_samples(
        entry,
        TextureStorage { texture: Named(name), internal, size: [width, height, depth], shape },
    );
}

/// The driver may choose more samples than were asked for.
fn store_samples(entry: Entry<Immediate, impl Arguments>, call: TextureStorage) {
    entry.check_and(call, |Session { host, state, .. }| {
        if let Some((id, _)) = state.read(|view| view.texture(call.texture)) {
            let samples =
                host.quietly(|driver| driver.level_parameter(call.texture, 0, gl::TEXTURE_SAMPLES));
            state.change(|scope| scope.set_samples(id, samples));
        }
    });
}

#[doc(alias("glTexSubImage*D", "glTexSubImage3DOES", "glCompressedTexSubImage*"))]
pub fn glTexSubImage2D(entry: Entry<Images, impl Arguments>, target: u32, level: i32) {
    let key = move |context: &Context| {
        let id = context.active_texture(TextureType::of_image_target(target)?.0)?;
        Some(hash([
            ObjectId::number(Some(id)),
            u64::from(target) << 32 | u64::from(level as u32),
            entry.site.0,
        ]))
    };
    entry.track_outcome_unless_idle(
        IdleCall::TextureWrite,
        key,
        move |scope| scope.write_texture(Bound(target), level),
        move |scope, code| scope.refuse_texture(Bound(target), code, |_| Refused::Write),
    );
}

#[doc(alias("glTextureSubImage*D", "glCompressedTextureSubImage*D", "glClearTexImage"))]
#[doc(alias("glClearTexSubImage"))]
pub fn glTextureSubImage2D(entry: Entry<Images, impl Arguments>, name: u32, level: i32) {
    entry.track_outcome(|scope, error| match error {
        None => scope.write_texture(Named(name), level),
        Some(code) => scope.refuse_texture(Named(name), code, |_| Refused::Write),
    });
}

pub fn glGenerateMipmap(entry: Entry<Immediate, impl Arguments>, target: u32) {
    generate_mipmap(entry, Bound(target));
}

pub fn glGenerateTextureMipmap(entry: Entry<Immediate, impl Arguments>, name: u32) {
    generate_mipmap(entry, Named(name));
}

fn generate_mipmap(entry: Entry<Immediate, impl Arguments>, texture: Which) {
    entry.track_outcome(|scope, error| match error {
        None => scope.generate_mipmap(texture),
        Some(code) => scope.refuse_texture(texture, code, |_| Refused::Levels),
    });
}

pub fn glInvalidateTexImage(entry: Entry<Immediate, impl Arguments>, name: u32, level: i32) {
    entry.track(|scope| scope.invalidate_texture(name, level));
}

#[doc(alias("glEGLImageTargetTexStorageEXT"))]
pub fn glEGLImageTargetTexture2DOES(
    entry: Entry<Immediate, impl Arguments>,
    target: u32,
    image: usize,
) {
    entry.check(ImportImage {
        namespace: Namespace::Texture,
        object: Bound(target),
        is_null: image == 0,
    });
}

pub fn glEGLImageTargetTextureStorageEXT(
    entry: Entry<Immediate, impl Arguments>,
    name: u32,
    image: usize,
) {
    entry.check(ImportImage {
        namespace: Namespace::Texture,
        object: Named(name),
        is_null: image == 0,
    });
}
