//! The C arguments of a call, kept together so that it can be forwarded as it came.

use crate::host::pointer::Ptr;
use crate::session::gate::words::Words;
use std::ffi::c_void;

pub trait Arguments: Copy {
    /// # Safety
    /// `function` takes these arguments and returns an `R`.
    unsafe fn pass_to<R>(self, function: *mut c_void) -> R;

    /// Leaves the words past the last argument as they are.
    fn write_to(self, words: &mut Words);
}

pub trait Argument: Copy {
    fn word(self) -> u64;
}

macro_rules! for_numbers {
    ($($integer:ty)*; $($float:ty)*) => {
        $(impl Argument for $integer { fn word(self) -> u64 { self as u64 } })*
        $(impl Argument for $float { fn word(self) -> u64 { self.to_bits().into() } })*
    };
}

for_numbers!(u8 i8 u16 i16 u32 i32 u64 i64 usize isize; f32 f64);

impl<T: Copy> Argument for Ptr<T> {
    fn word(self) -> u64 {
        self.address() as u64
    }
}

macro_rules! for_tuples {
    () => { for_tuples!(@one); };
    ($first:ident $($rest:ident)*) => {
        for_tuples!(@one $first $($rest)*);
        for_tuples!($($rest)*);
    };
    (@one $($each:ident)*) => {
        impl<$($each: Argument),*> Arguments for ($($each,)*) {
            #[inline(always)]
            #[allow(non_snake_case)]
            unsafe fn pass_to<R>(self, function: *mut c_void) -> R {
                let ($($each,)*) = self;
                // SAFETY: the caller's promise.
                unsafe {
                    let function: unsafe extern "C-unwind" fn($($each),*) -> R =
                        std::mem::transmute(function);
                    function($($each),*)
                }
            }

            #[inline(always)]
            #[allow(non_snake_case)]
            fn write_to(self, words: &mut Words) {
                let ($($each,)*) = self;
                let all: &[u64] = &[$($each.word()),*];
                words.0.iter_mut().zip(all).for_each(|(word, &value)| *word = value);
            }
        }
    };
}

for_tuples!(A B C D E F G H I J K L M N O P Q S);

/// The same arguments as another type. A rare path that takes these has its own copy of generic
/// code, so the frequent path's copy has one caller and is inlined.
#[derive(Clone, Copy)]
pub struct Rare<A>(pub A);

impl<A: Arguments> Arguments for Rare<A> {
    #[inline(always)]
    unsafe fn pass_to<R>(self, function: *mut c_void) -> R {
        // SAFETY: the caller's promise.
        unsafe { self.0.pass_to(function) }
    }

    #[inline(always)]
    fn write_to(self, words: &mut Words) {
        self.0.write_to(words);
    }
}
