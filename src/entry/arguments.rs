//! The C arguments of a call, kept together so that it can be forwarded as it came.

use std::ffi::c_void;

pub trait Arguments: Copy {
    /// # Safety
    /// `function` takes these arguments and returns an `R`.
    unsafe fn pass_to<R>(self, function: *mut c_void) -> R;
}

macro_rules! for_tuples {
    () => { for_tuples!(@one); };
    ($first:ident $($rest:ident)*) => {
        for_tuples!(@one $first $($rest)*);
        for_tuples!($($rest)*);
    };
    (@one $($each:ident)*) => {
        impl<$($each: Copy),*> Arguments for ($($each,)*) {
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
        }
    };
}

for_tuples!(A B C D E F G H I J K L M N O P Q S);
