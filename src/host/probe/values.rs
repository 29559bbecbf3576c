//! Asks for limits and precisions.

use crate::gl;
use crate::host::dispatch::raw;
use crate::host::driver::Driver;
use crate::host::pointer::Ptr;
use crate::profile::value::Numbers;

impl Driver {
    /// A limit of `length` numbers. The caller deals with the error if the context lacks it.
    pub fn numbers(&self, pname: u32, length: usize) -> Numbers {
        let (mut floats, mut integers) = ([0.0; 4], [0; 4]);
        // SAFETY: no limit has more than four numbers, and neither has the viewport.
        unsafe {
            if matches!(pname, gl::MAX_COMPUTE_WORK_GROUP_COUNT | gl::MAX_COMPUTE_WORK_GROUP_SIZE) {
                for index in 0..3 {
                    raw::glGetIntegeri_v(pname, index as u32, Ptr::to(&mut integers[index..]));
                }
                return integers[..3].iter().map(|&number| number.into()).collect();
            }
            raw::glGetFloatv(pname, Ptr::to(&mut floats));
            raw::glGetIntegerv(pname, Ptr::to(&mut integers));
        }
        // A float loses the low bits of a large integer, and an integer a fraction or the high
        // bits.
        let exact = |(float, integer): (f32, i32)| match float == integer as f32 {
            true => f64::from(integer),
            false => f64::from(float).min(u32::MAX.into()),
        };
        floats.into_iter().zip(integers).take(length).map(exact).collect()
    }

    pub fn precision(&self, (stage, kind): (u32, u32)) -> [i32; 3] {
        let (mut range, mut bits) = ([0; 2], [0]);
        // SAFETY: the range has two values, and the precision one.
        unsafe {
            raw::glGetShaderPrecisionFormat(stage, kind, Ptr::to(&mut range), Ptr::to(&mut bits))
        };
        [range[0], range[1], bits[0]]
    }

    pub fn compressed_formats(&self) -> Vec<i32> {
        let mut formats = vec![0; self.integer(gl::NUM_COMPRESSED_TEXTURE_FORMATS).max(0) as usize];
        if !formats.is_empty() {
            // SAFETY: the driver has just given the list's length.
            unsafe { raw::glGetIntegerv(gl::COMPRESSED_TEXTURE_FORMATS, Ptr::to(&mut formats)) };
        }
        formats
    }
}
