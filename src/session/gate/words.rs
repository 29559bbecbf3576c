//! A call's arguments with their types taken off, so that one table can check any function.

use crate::host::pointer::Ptr;

/// More than any function with a demand has.
pub const MOST: usize = 12;

/// An integer is widened, a float is its bits and a pointer its address.
#[derive(Clone, Copy, Debug, Default)]
pub struct Words(pub [u64; MOST]);

impl Words {
    #[inline]
    pub fn unsigned(&self, place: u8) -> u32 {
        self.0[usize::from(place)] as u32
    }

    #[inline]
    pub fn signed(&self, place: u8) -> i32 {
        self.unsigned(place) as i32
    }

    pub fn pointer<T: Copy>(&self, place: u8) -> Ptr<T> {
        Ptr::from_address(self.0[usize::from(place)] as usize)
    }
}
