//! Counts the float registers that each function's arguments take on 32-bit ARM. The call site is
//! passed in the next one.

use crate::table::{Function, Table};

/// A float takes half a register, and fills any half that an earlier one left.
fn registers(function: &Function<'_>) -> usize {
    let count = |wanted| function.command.parameters.iter().filter(|p| **p == wanted).count();
    count("f64") + count("f32").div_ceil(2)
}

pub fn generate(table: &Table<'_>) -> String {
    let counts: Vec<_> = table.functions.iter().map(registers).collect();
    format!(
        "/// How many double registers each function's arguments take.\n\
         pub const VFP_REGISTERS: &[u8] = &{counts:?};\n"
    )
}
