//! How to get from a frame to its caller's, as `.eh_frame` tells it.

use crate::host::mapping::Mapping;
use gimli::{
    BaseAddresses, CfaRule, EhFrame, EhFrameHdr, EndianSlice, NativeEndian, Operation, Register,
    RegisterRule, UnwindContext, UnwindContextStorage, UnwindExpression, UnwindSection,
    UnwindTableRow,
};

#[cfg(target_arch = "x86_64")]
const REGISTERS: [Register; 2] = [gimli::X86_64::RSP, gimli::X86_64::RBP];
#[cfg(target_arch = "aarch64")]
const REGISTERS: [Register; 2] = [gimli::AArch64::SP, gimli::AArch64::X29];
const STACK_POINTER: Register = REGISTERS[0];
const FRAME_POINTER: Register = REGISTERS[1];

/// What the caller's stack pointer, the canonical frame address, is computed from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Base {
    #[default]
    NoTable,
    /// The table has a rule that is not followed, as for a signal handler's return.
    Unsupported,
    /// The entry point of the process or thread.
    Outermost,
    StackPointer,
    FramePointer,
    /// GCC has realigned the stack. The address is stored near the frame pointer, and the
    /// caller's frame pointer right at it.
    Realigned,
}

impl Base {
    pub const ALL: [Self; 6] = [
        Self::NoTable,
        Self::Unsupported,
        Self::Outermost,
        Self::StackPointer,
        Self::FramePointer,
        Self::Realigned,
    ];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Step {
    pub base: Base,
    pub offset: i32,
    /// From the frame address, as is the next.
    pub return_address_at: i32,
    /// Zero if the register is unchanged.
    pub frame_pointer_at: i32,
    /// How far the call lies from its function's start.
    pub into_function: u32,
}

/// gimli's own storage would take several times the stack.
struct Storage;

impl UnwindContextStorage<usize> for Storage {
    type Rules = [(Register, RegisterRule<usize>); 24];
    type Stack = [UnwindTableRow<usize, Self>; 3];
}

type Section<'a> = EhFrame<EndianSlice<'a, NativeEndian>>;

#[cold]
#[inline(never)]
pub fn at(mapping: &Mapping, call: usize) -> Step {
    read(mapping, call).unwrap_or_default()
}

fn read(mapping: &Mapping, call: usize) -> Option<Step> {
    // The tables do not state their lengths, and an executable's mapping may end before them.
    let from = |start: usize| {
        let end = Mapping::containing(start).filter(|m| m.bias == mapping.bias)?.range.end;
        // SAFETY: it lies in the module, and a table ends before its segment does.
        Some(unsafe { std::slice::from_raw_parts(start as *const u8, end.checked_sub(start)?) })
    };
    let bases = BaseAddresses::default().set_eh_frame_hdr(mapping.unwind_index as u64);
    let index = EhFrameHdr::new(from(mapping.unwind_index)?, NativeEndian);
    let index = index.parse(&bases, size_of::<usize>() as u8).ok()?;
    let start = index.eh_frame_ptr().direct().ok()?;
    let (mut section, bases) =
        (EhFrame::new(from(start as usize)?, NativeEndian), bases.set_eh_frame(start));
    if cfg!(target_arch = "aarch64") {
        section.set_vendor(gimli::Vendor::AArch64);
    }
    let function =
        index.table()?.fde_for_address(&section, &bases, call as u64, EhFrame::cie_from_offset);
    let function = function.ok()?;
    let mut context = new_context();
    let row = function.unwind_info_for_address(&section, &bases, &mut context, call as u64).ok();
    let step = row.and_then(|row| of_row(row, function.cie(), &section));
    Some(Step {
        into_function: (call as u64 - function.initial_address()) as u32,
        ..step.unwrap_or(Step { base: Base::Unsupported, ..Step::default() })
    })
}

/// Apart, so that its copies on the stack are gone before the table is read.
#[inline(never)]
fn new_context() -> Box<UnwindContext<usize, Storage>> {
    Box::new(UnwindContext::new_in())
}

fn of_row(
    row: &UnwindTableRow<usize, Storage>,
    common: &gimli::CommonInformationEntry<EndianSlice<'_, NativeEndian>>,
    section: &Section<'_>,
) -> Option<Step> {
    let return_address_at = match row.register(common.return_address_register())? {
        RegisterRule::Offset(offset) => offset.try_into().ok()?,
        RegisterRule::Undefined => return Some(Step { base: Base::Outermost, ..Step::default() }),
        _ => return None,
    };
    let (base, offset) = match *row.cfa() {
        CfaRule::RegisterAndOffset { register: STACK_POINTER, offset } => {
            (Base::StackPointer, offset)
        }
        CfaRule::RegisterAndOffset { register: FRAME_POINTER, offset } => {
            (Base::FramePointer, offset)
        }
        CfaRule::RegisterAndOffset { .. } => return None,
        CfaRule::Expression(expression) => {
            (Base::Realigned, load_near_frame_pointer(expression, common.encoding(), section)?)
        }
    };
    let frame_pointer_at = match row.register(FRAME_POINTER) {
        Some(RegisterRule::Offset(offset)) => offset.try_into().ok()?,
        _ => 0,
    };
    let offset = offset.try_into().ok()?;
    Some(Step { base, offset, return_address_at, frame_pointer_at, into_function: 0 })
}

/// The offset, if the expression loads a word at an offset from the frame pointer.
fn load_near_frame_pointer(
    expression: UnwindExpression<usize>,
    encoding: gimli::Encoding,
    section: &Section<'_>,
) -> Option<i64> {
    let mut operations = expression.get(section).ok()?.operations(encoding);
    match (operations.next().ok()??, operations.next().ok()??, operations.next().ok()?) {
        (
            Operation::RegisterOffset { register: FRAME_POINTER, offset, .. },
            Operation::Deref { .. },
            None,
        ) => Some(offset),
        _ => None,
    }
}
