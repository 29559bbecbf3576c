//! The per-fragment state that decides which attachments a draw reads and writes.

use super::framebuffer::DRAW_BUFFERS;
use crate::gl;
use std::ops::Index;

pub const ALL_CHANNELS: u8 = 0b1111;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Color {
    /// A bit each for red, green, blue and alpha.
    pub mask: u8,
    pub blends: bool,
    /// Source and destination for RGB, then for alpha.
    pub factors: [u32; 4],
    /// For RGB and for alpha.
    pub equations: [u32; 2],
}

impl Color {
    /// Whether the result depends on what the buffer held.
    #[inline]
    pub fn reads_destination(&self) -> bool {
        let part = |equation: u32, source: u32, destination: u32| {
            let by_destination = (gl::DST_ALPHA..=gl::SRC_ALPHA_SATURATE).contains(&source);
            let sums = [gl::FUNC_ADD, gl::FUNC_SUBTRACT, gl::FUNC_REVERSE_SUBTRACT];
            !sums.contains(&equation) || destination != gl::ZERO || by_destination
        };
        // Alpha alone does not count: a program may never use it, and the format may have none.
        let [source, destination, ..] = self.factors;
        self.blends && self.mask & 0b111 != 0 && part(self.equations[0], source, destination)
    }

    /// The usual blend for sprites, which an opaque source makes a plain write.
    pub fn is_source_over(&self) -> bool {
        self.factors[1] == gl::ONE_MINUS_SRC_ALPHA
    }

    pub fn uses_second_source(&self) -> bool {
        let second =
            [gl::SRC1_ALPHA, gl::SRC1_COLOR, gl::ONE_MINUS_SRC1_COLOR, gl::ONE_MINUS_SRC1_ALPHA];
        self.factors.iter().any(|factor| second.contains(factor))
    }

    pub fn is_advanced(&self) -> bool {
        (gl::MULTIPLY..=gl::HSL_LUMINOSITY).contains(&self.equations[0])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StencilFace {
    pub func: u32,
    pub reference: i32,
    /// The low eight bits, which are all that any format has.
    pub value_mask: u8,
    pub write_mask: u8,
}

/// For each draw buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Colors(pub [Color; DRAW_BUFFERS]);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Depth {
    pub test: bool,
    pub func: u32,
    pub mask: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stencil {
    pub test: bool,
    /// Front, then back.
    pub faces: [StencilFace; 2],
}

impl Default for Colors {
    fn default() -> Self {
        let (factors, equations) = ([gl::ONE, gl::ZERO, gl::ONE, gl::ZERO], [gl::FUNC_ADD; 2]);
        Self([Color { mask: ALL_CHANNELS, blends: false, factors, equations }; DRAW_BUFFERS])
    }
}

impl Default for Depth {
    fn default() -> Self {
        Self { test: false, func: gl::LESS, mask: true }
    }
}

impl Default for Stencil {
    fn default() -> Self {
        let face = StencilFace { func: gl::ALWAYS, reference: 0, value_mask: !0, write_mask: !0 };
        Self { test: false, faces: [face; 2] }
    }
}

fn is_comparison(func: u32) -> bool {
    (gl::NEVER..=gl::ALWAYS).contains(&func)
}

fn compares(func: u32) -> bool {
    func != gl::NEVER && func != gl::ALWAYS
}

pub fn channel_mask(channels: [u8; 4]) -> u8 {
    channels.iter().rev().fold(0, |mask, &on| mask << 1 | u8::from(on != 0))
}

impl Index<usize> for Colors {
    type Output = Color;

    #[inline]
    fn index(&self, buffer: usize) -> &Color {
        &self.0[buffer]
    }
}

/// Here and below, a setter ignores what the driver refuses. `buffer` is `None` for all.
impl Colors {
    #[inline]
    fn of(&mut self, buffer: Option<u32>) -> &mut [Color] {
        match buffer.map(|index| index as usize) {
            None => &mut self.0,
            Some(index) => self.0.get_mut(index..=index).unwrap_or_default(),
        }
    }

    #[inline]
    pub fn set_blending(&mut self, buffer: Option<u32>, on: bool) {
        self.of(buffer).iter_mut().for_each(|color| color.blends = on);
    }

    pub fn set_mask(&mut self, buffer: Option<u32>, channels: [u8; 4]) {
        self.of(buffer).iter_mut().for_each(|color| color.mask = channel_mask(channels));
    }

    pub fn set_blend_factors(&mut self, buffer: Option<u32>, factors: [u32; 4]) {
        let is_factor = |&factor: &u32| {
            matches!(factor, gl::ZERO | gl::ONE | gl::SRC_COLOR..=gl::SRC_ALPHA_SATURATE
                | gl::CONSTANT_COLOR..=gl::ONE_MINUS_CONSTANT_ALPHA
                | gl::SRC1_ALPHA | gl::SRC1_COLOR..=gl::ONE_MINUS_SRC1_ALPHA)
        };
        if factors.iter().all(is_factor) {
            self.of(buffer).iter_mut().for_each(|color| color.factors = factors);
        }
    }

    pub fn set_blend_equations(&mut self, buffer: Option<u32>, equations: [u32; 2]) {
        let is_equation = |&equation: &u32| {
            matches!(equation, gl::FUNC_ADD..=gl::MAX | gl::FUNC_SUBTRACT
                | gl::FUNC_REVERSE_SUBTRACT | gl::MULTIPLY..=gl::HSL_LUMINOSITY)
        };
        if equations.iter().all(is_equation) {
            self.of(buffer).iter_mut().for_each(|color| color.equations = equations);
        }
    }
}

impl Depth {
    #[inline]
    pub fn reads_buffer(&self) -> bool {
        self.test && compares(self.func)
    }

    pub fn set_func(&mut self, func: u32) {
        if is_comparison(func) {
            self.func = func;
        }
    }
}

impl Stencil {
    #[inline]
    pub fn reads_buffer(&self) -> bool {
        self.test && self.faces.iter().all(|face| compares(face.func) && face.value_mask != 0)
    }

    fn of(&mut self, face: u32) -> &mut [StencilFace] {
        match face {
            gl::FRONT => &mut self.faces[..1],
            gl::BACK => &mut self.faces[1..],
            gl::FRONT_AND_BACK => &mut self.faces,
            _ => &mut [],
        }
    }

    pub fn set_func(&mut self, face: u32, func: u32, reference: i32, mask: u32) {
        for face in self.of(face).iter_mut().filter(|_| is_comparison(func)) {
            *face = StencilFace { func, reference, value_mask: mask as u8, ..*face };
        }
    }

    pub fn set_mask(&mut self, face: u32, mask: u32) {
        self.of(face).iter_mut().for_each(|face| face.write_mask = mask as u8);
    }
}
