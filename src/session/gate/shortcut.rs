//! Lets a function's usual calls through the gate in a few instructions.

use super::arguments::limit;
use super::demand::{Demand, NEAR};
use super::words::Words;
use crate::gl;
use crate::profile::capabilities::Capabilities;
use crate::state::context::Context;
use crate::state::texture_type::TextureType;
use rustc_hash::FxBuildHasher;
use std::cell::Cell;
use std::hash::BuildHasher;

const SLOTS: usize = 16;

/// If each shortcut of a function holds, so does each demand. Each `u8` is an argument's place.
pub enum Shortcut {
    /// The argument is an enum that has passed before. Its low bits pick its slot.
    Seen(u8, [Cell<u32>; SLOTS]),
    AtMost(u8, u32),
    /// The same texture has been updated from the same format and type, which start at this place.
    Updated(u8, Box<[Cell<u64>; SLOTS]>),
    NoWrapMode,
    NoFeedback,
}

/// What the verdict on an update depends on.
fn update_key(words: &Words, place: u8, context: &Context, images_made: u64) -> Option<u64> {
    let (texture_type, face) = TextureType::of_image_target(words.unsigned(0))?;
    let texture = context.units().texture(*context.active_unit(), texture_type)?;
    let pixels = [place, place + 1].map(|place| words.unsigned(place));
    Some(FxBuildHasher.hash_one((texture, face, words.unsigned(1), pixels, images_made)))
}

impl Shortcut {
    #[inline(always)]
    pub fn holds(&self, words: &Words, context: &Context, images_made: u64) -> bool {
        match self {
            Self::Updated(place, seen) => update_key(words, *place, context, images_made)
                .is_some_and(|key| seen[key as usize % SLOTS].get() == key),
            Self::Seen(place, seen) => {
                let value = words.unsigned(*place);
                seen[value as usize % SLOTS].get() == value
            }
            Self::AtMost(place, most) => words.unsigned(*place) <= *most,
            Self::NoWrapMode => !super::arguments::is_wrap(words.unsigned(1)),
            Self::NoFeedback => !*context.transform_feedback_active(),
        }
    }

    /// The call has met all demands.
    pub fn learn(&self, words: &Words, context: &Context, images_made: u64) {
        if let Self::Updated(place, seen) = self
            && let Some(key) = update_key(words, *place, context, images_made)
        {
            seen[key as usize % SLOTS].set(key);
        }
        if let Self::Seen(place, seen) = self {
            let value = words.unsigned(*place);
            seen[value as usize % SLOTS].set(value);
        }
    }

    /// `None` if the demand has to be looked at each time.
    pub fn of(demand: Demand, caps: &Capabilities) -> Option<Vec<Self>> {
        // No slot starts with a value that would pick it.
        let seen =
            |place| Self::Seen(place, std::array::from_fn(|slot| Cell::new(slot as u32 + 1)));
        let within = |place, pname, index: u8, less| {
            let most = limit(caps, pname, index.into()).map_or(i64::MAX, |most| most - less);
            Some(Self::AtMost(place, u32::try_from(most.min(u32::MAX.into())).ok()?))
        };
        Some(match demand {
            Demand::Enum(_, place) | Demand::Promised(place) => vec![seen(place)],
            Demand::TextureUnit | Demand::AttachTarget => vec![seen(0)],
            Demand::Level => vec![seen(0), Self::AtMost(1, 0)],
            Demand::Below(place, pname) => vec![within(place, pname, 0, 1)?],
            Demand::AtMost(place, pname, index) => vec![within(place, pname, index, 0)?],
            Demand::Stride(place) => vec![within(place, gl::MAX_VERTEX_ATTRIB_STRIDE, 0, 0)?],
            Demand::SamplerUnits(place, false) => {
                vec![within(place + 1, gl::MAX_COMBINED_TEXTURE_IMAGE_UNITS, 0, 1)?]
            }
            Demand::Viewport => vec![
                Self::AtMost(0, NEAR),
                Self::AtMost(1, NEAR),
                within(2, gl::MAX_VIEWPORT_DIMS, 0, 0)?,
                within(3, gl::MAX_VIEWPORT_DIMS, 1, 0)?,
            ],
            Demand::Transpose(place) => vec![Self::AtMost(place, 0)],
            Demand::SubImage(place) => vec![Self::Updated(place, Box::default())],
            Demand::Wrap(_) => vec![Self::NoWrapMode],
            Demand::Feedback(_) => vec![Self::NoFeedback],
            _ => return None,
        })
    }
}
