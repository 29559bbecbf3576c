//! Lets a function's usual calls through the gate in a few instructions.

use super::arguments::limit;
use super::demand::{Demand, UNCLAMPED_ORIGIN};
use super::words::Words;
use crate::gl;
use crate::profile::capabilities::Capabilities;
use crate::state::context::Context;
use crate::state::texture_type::TextureType;
use rustc_hash::FxBuildHasher;
use std::cell::Cell;
use std::hash::BuildHasher;

const SLOTS: usize = 16;

/// If each shortcut of a function holds, so does each demand. Each `u8` is an argument's position.
pub enum Shortcut {
    /// The argument is an enum that has passed before. Its low bits pick its slot.
    Seen(u8, [Cell<u32>; SLOTS]),
    /// The argument is at most this value.
    AtMost(u8, u32),
    /// The same texture has been updated from the same format and type, which start at this
    /// position.
    Updated(u8, Box<[Cell<u64>; SLOTS]>),
    /// The call sets another parameter than a wrap mode.
    NoWrapMode,
    /// Transform feedback is not active.
    NoFeedback,
}

/// What the verdict on an update depends on. Inlined, it would slow the other shortcuts.
#[inline(never)]
fn update_key(words: &Words, position: u8, context: &Context, images_made: u64) -> Option<u64> {
    let (texture_type, face) = TextureType::of_image_target(words.unsigned(0))?;
    let texture = context.active_texture(texture_type)?;
    let pixels = [position, position + 1].map(|position| words.unsigned(position));
    Some(FxBuildHasher.hash_one((texture, face, words.unsigned(1), pixels, images_made)))
}

impl Shortcut {
    #[inline(always)]
    pub fn holds(&self, words: &Words, context: &Context, images_made: u64) -> bool {
        match self {
            Self::Updated(position, seen) => update_key(words, *position, context, images_made)
                .is_some_and(|key| seen[key as usize % SLOTS].get() == key),
            Self::Seen(position, seen) => {
                let value = words.unsigned(*position);
                seen[value as usize % SLOTS].get() == value
            }
            Self::AtMost(position, most) => words.unsigned(*position) <= *most,
            Self::NoWrapMode => !super::arguments::is_wrap(words.unsigned(1)),
            Self::NoFeedback => !*context.transform_feedback_active(),
        }
    }

    /// Remembers a call that has met all its demands.
    pub fn learn(&self, words: &Words, context: &Context, images_made: u64) {
        if let Self::Updated(position, seen) = self
            && let Some(key) = update_key(words, *position, context, images_made)
        {
            seen[key as usize % SLOTS].set(key);
        }
        if let Self::Seen(position, seen) = self {
            let value = words.unsigned(*position);
            seen[value as usize % SLOTS].set(value);
        }
    }

    /// `None` if the demand must be checked in full at each call.
    pub fn of(demand: Demand, caps: &Capabilities) -> Option<Vec<Self>> {
        // Each slot starts with a value that belongs in another, and so matches nothing.
        let seen =
            |position| Self::Seen(position, std::array::from_fn(|slot| Cell::new(slot as u32 + 1)));
        let within = |position, pname, index: u8, less| {
            let most = limit(caps, pname, index.into()).map_or(i64::MAX, |most| most - less);
            Some(Self::AtMost(position, u32::try_from(most.min(u32::MAX.into())).ok()?))
        };
        Some(match demand {
            Demand::Enum(_, position) | Demand::Promised(position) => vec![seen(position)],
            Demand::TextureUnit | Demand::AttachTarget => vec![seen(0)],
            Demand::Level => vec![seen(0), Self::AtMost(1, 0)],
            Demand::Below(position, pname) => vec![within(position, pname, 0, 1)?],
            Demand::AtMost(position, pname, index) => vec![within(position, pname, index, 0)?],
            Demand::Stride(position) => vec![within(position, gl::MAX_VERTEX_ATTRIB_STRIDE, 0, 0)?],
            Demand::SamplerUnits(position, false) => {
                vec![within(position + 1, gl::MAX_COMBINED_TEXTURE_IMAGE_UNITS, 0, 1)?]
            }
            Demand::Viewport => vec![
                Self::AtMost(0, UNCLAMPED_ORIGIN),
                Self::AtMost(1, UNCLAMPED_ORIGIN),
                within(2, gl::MAX_VIEWPORT_DIMS, 0, 0)?,
                within(3, gl::MAX_VIEWPORT_DIMS, 1, 0)?,
            ],
            Demand::Transpose(position) => vec![Self::AtMost(position, 0)],
            Demand::SubImage(position) => vec![Self::Updated(position, Box::default())],
            Demand::Wrap(_) => vec![Self::NoWrapMode],
            Demand::Feedback(_) => vec![Self::NoFeedback],
            _ => return None,
        })
    }
}
