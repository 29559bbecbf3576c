//! Giving a texture's images their storage and contents.

use crate::call::Which::{self, Bound};
use crate::call::{GenerateMipmap, ImportImage, Namespace, Shape, TextureStorage, WriteTexture};
use crate::entry::arguments::Arguments;
use crate::entry::changes::{Plain, change, change_context};
use crate::entry::tracked::{Entry, Images, Immediate};
use crate::gl;
use crate::host::function;
use crate::host::pointer::Ptr;
use crate::profile::feature::Feature;
use crate::session::Session;
use crate::session::pipeline::Call;
use crate::target::blank;

#[doc(alias("glTexImage1D", "glTexImage3D", "glTexImage3DOES"))]
#[doc(alias("glCompressedTexImage*D", "glCompressedTexImage3DOES"))]
pub fn glTexImage2D(
    entry: Entry<Images, impl Arguments>,
    target: u32,
    level: i32,
    internal_format: u32,
    size: [i32; 3],
    border: i32,
    format: Option<u32>,
    kind: Option<u32>,
    pixels: Ptr<u8>,
) {
    let upload = format.zip(kind).filter(|_| entry.is_on_webgl());
    let for_host =
        upload.map(|(format, kind)| formats_for_host(entry, [internal_format, format, kind]));
    // Only glTexImage2D has formats that differ.
    let entry = match for_host.filter(|&[internal, _]| internal != internal_format) {
        Some([internal, format]) => entry.with_argument(2, internal).with_argument(6, format),
        None => entry,
    };
    // With an unpack buffer, a null pointer is an offset.
    let has_buffer = |Session { host, .. }: &mut Session| {
        Some(
            host.caps.has(Feature::PixelBuffers)
                && host.driver.name(gl::PIXEL_UNPACK_BUFFER_BINDING) != 0,
        )
    };
    let shape = kind.map_or(Shape::Compressed { level }, |pixel_type| {
        let has_pixels = !pixels.is_null() || entry.with_session(has_buffer) == Some(true);
        Shape::Level { level, pixel_type, has_pixels }
    });
    let call = TextureStorage { texture: Bound(target), internal: internal_format, size, shape };
    store_level(entry, call, (target, level), [size[0], size[1]], border, &|session| {
        if let (Some([_, format]), Shape::Level { pixel_type, has_pixels: false, .. }) =
            (for_host, shape)
        {
            session.host.quietly(|it| it.blank_image(target, level, size, (format, pixel_type)));
        }
    });
}

#[cold]
fn formats_for_host(entry: Entry<Images, impl Arguments>, upload: [u32; 3]) -> [u32; 2] {
    let own = |s: &mut Session| Some(s.target.as_ref()?.formats_for_host(&s.host.driver, upload));
    entry.with_session(own).unwrap_or([upload[0], upload[1]])
}

/// For a call that gives one level of the bound texture a size. `then` runs if it has.
pub(super) fn store_level(
    entry: Entry<Images, impl Arguments>,
    call: impl Call + Copy,
    (target, level): (u32, i32),
    size: [i32; 2],
    border: i32,
    then: &dyn Fn(&mut Session),
) {
    // A border is not modelled.
    if border != 0 && entry.with_session(|s| Some(s.host.caps.is_desktop())) == Some(true) {
        return entry.check(change(&|scope| scope.forget_texture(Bound(target))));
    }
    entry.check_and(call, |session, ()| {
        then(session);
        let Session { target: profile, state, host, .. } = session;
        if let Some(profile) = profile.as_mut().filter(|_| level == 0) {
            profile.follow_texture_zero(state, &host.driver, target, Some(size));
        }
    });
}

#[doc(alias("glTexStorage1D", "glTexStorage3D", "glTexStorageAttribs*", "glTextureStorage*D"))]
pub fn glTexStorage2D(
    entry: Entry<Immediate, impl Arguments>,
    texture: Which,
    levels: i32,
    internal_format: u32,
    size: [i32; 3],
) {
    let shape = Shape::Immutable { levels };
    let call = TextureStorage { texture, internal: internal_format, size, shape };
    entry.check_and(call, |session, ()| blank::levels(session, call));
}

#[doc(alias("glTexImage*DMultisample", "glTexStorage2DMultisample", "glTexStorage3DMultisample"))]
#[doc(alias("glTexStorage2DMultisampleANGLE", "glTextureStorage*DMultisample"))]
pub fn store_samples(
    entry: Entry<Immediate, impl Arguments>,
    texture: Which,
    samples: i32,
    internal_format: u32,
    size: [i32; 3],
    fixed_sample_locations: u8,
) {
    let immutable = function::name(entry.site.function()).contains("Storage");
    let shape =
        Shape::Multisample { samples, fixed_locations: fixed_sample_locations != 0, immutable };
    let call = TextureStorage { texture, internal: internal_format, size, shape };
    // The driver may choose more samples than were asked for.
    entry.check_and(call, |Session { host, state, .. }, ()| {
        if let Some((id, _)) = state.read(|view| view.texture(texture)) {
            let samples =
                host.quietly(|driver| driver.level_parameter(texture, 0, gl::TEXTURE_SAMPLES));
            state.change(|scope| scope.set_samples(id, samples));
        }
    });
}

#[doc(alias("glTexSubImage*D", "glTexSubImage3DOES", "glCompressedTexSubImage*"))]
#[doc(alias("glTextureSubImage*D", "glCompressedTextureSubImage*D", "glClearTex*Image"))]
pub fn write_texture(entry: Entry<Images, impl Arguments>, texture: Which, level: i32) {
    entry.check(WriteTexture { texture, level });
}

#[inline(always)]
pub fn glTexSubImage2D(
    entry: Entry<Images, impl Arguments>,
    texture: Which,
    level: i32,
    format: u32,
) {
    let entry = match format {
        gl::SRGB | gl::SRGB_ALPHA => {
            entry.with_argument(6, formats_for_host(entry, [format, format, gl::UNSIGNED_BYTE])[1])
        }
        _ => entry,
    };
    entry.check(WriteTexture { texture, level });
}

pub fn glPixelStorei(entry: Entry<Immediate, impl Arguments>, pname: u32, value: i32) {
    /// `UNPACK_FLIP_Y_WEBGL`, `UNPACK_PREMULTIPLY_ALPHA_WEBGL` and `UNPACK_COLORSPACE_CONVERSION_WEBGL`.
    const OF_BROWSERS: [u32; 3] = [0x9240, 0x9241, 0x9243];
    let is_followed = entry.is_on_webgl();
    if is_followed && OF_BROWSERS.contains(&pname) {
        return entry.answer(Plain, |_| Some(()));
    }
    entry.check(change_context(move |context| match pname {
        _ if !is_followed => {}
        gl::UNPACK_ROW_LENGTH => context.unpack_mut().strides[0] = value,
        gl::UNPACK_IMAGE_HEIGHT => context.unpack_mut().strides[1] = value,
        gl::UNPACK_SKIP_PIXELS => context.unpack_mut().skipped[0] = value,
        gl::UNPACK_SKIP_ROWS => context.unpack_mut().skipped[1] = value,
        _ => {}
    }));
}

#[doc(alias("glGenerateTextureMipmap"))]
pub fn glGenerateMipmap(entry: Entry<Immediate, impl Arguments>, texture: Which) {
    entry.check(GenerateMipmap(texture));
}

pub fn glInvalidateTexImage(entry: Entry<Immediate, impl Arguments>, texture: u32, level: i32) {
    entry.check(change(&|scope| scope.invalidate_texture(texture, level)));
}

#[doc(alias("glEGLImageTargetTexStorageEXT", "glEGLImageTargetTextureStorageEXT"))]
pub fn glEGLImageTargetTexture2DOES(
    entry: Entry<Immediate, impl Arguments>,
    texture: Which,
    image: usize,
) {
    entry.check(ImportImage {
        namespace: Namespace::Texture,
        object: texture,
        is_null: image == 0,
    });
}
