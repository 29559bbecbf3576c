//! The kinds of texture, and the enums that stand for each.

use crate::gl;
use crate::profile::feature::Feature;
use crate::profile::limit::Limit;

/// Tells the compiler to test for the usual target first.
#[cold]
#[inline(always)]
fn is_rare() {}

macro_rules! texture_types {
    ($($name:ident = $target:ident, $binding:ident, $feature:ident, $($sampler:ident)*;)*) => {
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub enum TextureType { #[default] $($name),* }

        impl TextureType {
            pub const ALL: &[Self] = &[$(Self::$name),*];

            #[inline(always)]
            pub fn of_target(target: u32) -> Option<Self> {
                if target == gl::TEXTURE_2D {
                    return Some(Self::D2);
                }
                is_rare();
                match target { $(gl::$target => Some(Self::$name),)* _ => None }
            }

            pub fn of_sampler(uniform_type: u32) -> Option<Self> {
                match uniform_type { $($(gl::$sampler)|* => Some(Self::$name),)* _ => None }
            }

            pub fn target(self) -> u32 {
                match self { $(Self::$name => gl::$target),* }
            }

            pub fn binding_pname(self) -> u32 {
                match self { $(Self::$name => gl::$binding),* }
            }

            pub fn feature(self) -> Feature {
                match self { $(Self::$name => Feature::$feature),* }
            }
        }
    };
}

texture_types! {
    D2 = TEXTURE_2D, TEXTURE_BINDING_2D, Always,
        SAMPLER_2D SAMPLER_2D_SHADOW INT_SAMPLER_2D UNSIGNED_INT_SAMPLER_2D;
    Cube = TEXTURE_CUBE_MAP, TEXTURE_BINDING_CUBE_MAP, Always,
        SAMPLER_CUBE SAMPLER_CUBE_SHADOW INT_SAMPLER_CUBE UNSIGNED_INT_SAMPLER_CUBE;
    D3 = TEXTURE_3D, TEXTURE_BINDING_3D, Texture3d,
        SAMPLER_3D INT_SAMPLER_3D UNSIGNED_INT_SAMPLER_3D;
    Array2 = TEXTURE_2D_ARRAY, TEXTURE_BINDING_2D_ARRAY, TextureArray,
        SAMPLER_2D_ARRAY SAMPLER_2D_ARRAY_SHADOW INT_SAMPLER_2D_ARRAY UNSIGNED_INT_SAMPLER_2D_ARRAY;
    CubeArray = TEXTURE_CUBE_MAP_ARRAY, TEXTURE_BINDING_CUBE_MAP_ARRAY, CubeMapArray,
        SAMPLER_CUBE_MAP_ARRAY SAMPLER_CUBE_MAP_ARRAY_SHADOW INT_SAMPLER_CUBE_MAP_ARRAY
        UNSIGNED_INT_SAMPLER_CUBE_MAP_ARRAY;
    Multisample = TEXTURE_2D_MULTISAMPLE, TEXTURE_BINDING_2D_MULTISAMPLE, MultisampleTexture,
        SAMPLER_2D_MULTISAMPLE INT_SAMPLER_2D_MULTISAMPLE UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE;
    MultisampleArray = TEXTURE_2D_MULTISAMPLE_ARRAY, TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY,
        MultisampleArray, SAMPLER_2D_MULTISAMPLE_ARRAY INT_SAMPLER_2D_MULTISAMPLE_ARRAY
        UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE_ARRAY;
    Buffer = TEXTURE_BUFFER, TEXTURE_BINDING_BUFFER, BufferTexture,
        SAMPLER_BUFFER INT_SAMPLER_BUFFER UNSIGNED_INT_SAMPLER_BUFFER;
    External = TEXTURE_EXTERNAL_OES, TEXTURE_BINDING_EXTERNAL_OES, ExternalTexture,
        SAMPLER_EXTERNAL_OES;
    Rectangle = TEXTURE_RECTANGLE, TEXTURE_BINDING_RECTANGLE, RectangleTexture,
        SAMPLER_2D_RECT SAMPLER_2D_RECT_SHADOW INT_SAMPLER_2D_RECT UNSIGNED_INT_SAMPLER_2D_RECT;
    D1 = TEXTURE_1D, TEXTURE_BINDING_1D, Desktop,
        SAMPLER_1D SAMPLER_1D_SHADOW INT_SAMPLER_1D UNSIGNED_INT_SAMPLER_1D;
    Array1 = TEXTURE_1D_ARRAY, TEXTURE_BINDING_1D_ARRAY, Texture1dArray,
        SAMPLER_1D_ARRAY SAMPLER_1D_ARRAY_SHADOW INT_SAMPLER_1D_ARRAY UNSIGNED_INT_SAMPLER_1D_ARRAY;
}

impl TextureType {
    /// The cube face that a target stands for, or zero.
    #[inline(always)]
    pub fn face_of(target: u32) -> u8 {
        let face = target.wrapping_sub(gl::TEXTURE_CUBE_MAP_POSITIVE_X);
        if face < 6 { face as u8 } else { 0 }
    }

    /// The type and cube face that a target of one image stands for.
    #[inline(always)]
    pub fn of_image_target(target: u32) -> Option<(Self, u8)> {
        match target.wrapping_sub(gl::TEXTURE_CUBE_MAP_POSITIVE_X) {
            face @ 0..6 => Some((Self::Cube, face as u8)),
            _ => Some((Self::of_target(target)?, 0)),
        }
    }

    pub fn faces(self) -> u8 {
        if self == Self::Cube { 6 } else { 1 }
    }

    /// Whether one image holds several layers. A cube map's faces are images of their own.
    pub fn has_layers(self) -> bool {
        use TextureType::*;
        matches!(self, D3 | Array1 | Array2 | CubeArray | MultisampleArray)
    }

    /// Whether its images are its own, and so can be attached.
    pub fn has_images(self) -> bool {
        !matches!(self, Self::Buffer | Self::External)
    }

    pub fn has_mipmaps(self) -> bool {
        use TextureType::*;
        matches!(self, D1 | D2 | D3 | Cube | Array1 | Array2 | CubeArray)
    }

    pub fn size_limit(self) -> Limit {
        match self {
            Self::Cube | Self::CubeArray => Limit::CubeMapSize,
            Self::D3 => Limit::Texture3dSize,
            _ => Limit::TextureSize,
        }
    }

    pub fn layer_limit(self) -> Limit {
        if self == Self::D3 { Limit::Texture3dSize } else { Limit::ArrayLayers }
    }

    /// The size `steps` levels down the mipmap chain.
    pub fn minified(self, [width, height, depth]: [i32; 3], steps: i32) -> [i32; 3] {
        let halved = |length: i32| (length >> steps.clamp(0, 31)).max(1);
        [halved(width), halved(height), if self == Self::D3 { halved(depth) } else { depth }]
    }
}
