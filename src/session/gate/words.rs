//! A call's arguments as untyped words, so that one table can check any function.

use crate::host::pointer::Ptr;

/// No function with a demand has more arguments.
const MAX_ARGUMENTS: usize = 12;

/// An integer is widened, a float is its bits and a pointer its address. Positions count from 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct Words(pub [u64; MAX_ARGUMENTS]);

impl Words {
    #[inline]
    pub fn unsigned(&self, position: u8) -> u32 {
        self.0[usize::from(position)] as u32
    }

    #[inline]
    pub fn signed(&self, position: u8) -> i32 {
        self.unsigned(position) as i32
    }

    pub fn pointer<T: Copy>(&self, position: u8) -> Ptr<T> {
        Ptr::from_address(self.0[usize::from(position)] as usize)
    }
}
