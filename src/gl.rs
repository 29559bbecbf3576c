//! The GL constants, without their `GL_`, and their names.

#![allow(non_upper_case_globals)]

use std::fmt;

include!(concat!(env!("OUT_DIR"), "/constants.rs"));

/// Shows an enum by its name, or in hexadecimal if it has none.
#[derive(Clone, Copy)]
pub struct Name(pub u32);

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match NAME_SPANS.binary_search_by_key(&self.0, |&(value, ..)| value.into()) {
            Ok(index) => {
                let (_, length, start) = NAME_SPANS[index];
                write!(f, "GL_{}", &NAMES[start as usize..][..length.into()])
            }
            Err(_) if self.0 == NONE => f.write_str("GL_NONE"),
            Err(_) => write!(f, "{:#06x}", self.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_enum_shows_by_its_core_name() {
        assert_eq!(Name(FRAMEBUFFER_OES).to_string(), "GL_FRAMEBUFFER");
        assert_eq!(Name(HALF_FLOAT_OES).to_string(), "GL_HALF_FLOAT_OES");
        assert_eq!(Name(0x1234).to_string(), "0x1234");
    }
}
