//! Short ways for `tracked/` to turn C arguments into calls, and names into glow's types.

use crate::call::{
    Blit, ClearBuffer, CopyToTexture, Generate, List, Namespace, Pack, ReadPixels, Shape,
    TextureStorage, Values, Which,
};
use crate::host::pointer::Ptr;
use std::num::NonZeroU32;

#[inline]
pub fn framebuffer(name: u32) -> Option<glow::NativeFramebuffer> {
    NonZeroU32::new(name).map(glow::NativeFramebuffer)
}

#[inline]
pub fn renderbuffer(name: u32) -> Option<glow::NativeRenderbuffer> {
    NonZeroU32::new(name).map(glow::NativeRenderbuffer)
}

#[inline]
pub fn texture(name: u32) -> Option<glow::NativeTexture> {
    NonZeroU32::new(name).map(glow::NativeTexture)
}

pub fn one(item: &u32) -> List<'_> {
    List { count: 1, items: Some(std::slice::from_ref(item)) }
}

pub fn generate(namespace: Namespace, count: i32, names: Ptr<u32>) -> Generate {
    Generate { count, is_null: names.is_null(), namespace }
}

pub fn level_of(
    target: u32,
    level: i32,
    internal: u32,
    size: [i32; 3],
    pixel_type: u32,
    pixels: Ptr<u8>,
) -> TextureStorage {
    let shape = Shape::Level { level, pixel_type, has_pixels: !pixels.is_null() };
    TextureStorage { texture: Which::Bound(target), internal, size, shape }
}

pub fn compressed(target: u32, level: i32, internal: u32, size: [i32; 3]) -> TextureStorage {
    TextureStorage {
        texture: Which::Bound(target),
        internal,
        size,
        shape: Shape::Compressed { level },
    }
}

pub fn immutable(texture: Which, levels: i32, internal: u32, size: [i32; 3]) -> TextureStorage {
    TextureStorage { texture, internal, size, shape: Shape::Immutable { levels } }
}

pub fn multisample(
    texture: Which,
    samples: i32,
    internal: u32,
    size: [i32; 3],
    fixed: u8,
    immutable: bool,
) -> TextureStorage {
    let shape = Shape::Multisample { samples, fixed_locations: fixed != 0, immutable };
    TextureStorage { texture, internal, size, shape }
}

pub fn copy(texture: Which, level: i32, layer: i32, size: [i32; 2]) -> CopyToTexture {
    CopyToTexture { texture, level, layer, size, defines: None }
}

pub fn clear_buffer(framebuffer: Which, buffer: u32, index: i32, values: Values) -> ClearBuffer {
    ClearBuffer { framebuffer, buffer, index, values }
}

pub fn blit(
    [source, destination]: [Which; 2],
    from: [i32; 4],
    to: [i32; 4],
    mask: u32,
    filter: u32,
) -> Blit {
    Blit { source, destination, from, to, mask, filter, is_angle: false }
}

pub fn read_pixels(
    size: [i32; 2],
    format: u32,
    pixel_type: u32,
    buffer_size: Option<i32>,
    pixels: Ptr<u8>,
) -> ReadPixels {
    ReadPixels {
        size,
        format,
        pixel_type,
        address: pixels.address(),
        buffer_size,
        pack: Pack::default(),
    }
}

/// A parameter's value as the integer that GL makes of it.
pub trait Whole {
    fn whole(self) -> i32;
}

impl Whole for i32 {
    fn whole(self) -> i32 {
        self
    }
}

impl Whole for u32 {
    fn whole(self) -> i32 {
        self as i32
    }
}

impl Whole for f32 {
    fn whole(self) -> i32 {
        (self + 0.5_f32.copysign(self)) as i32
    }
}
