//! The assembly: stable Rust has no other way to read a return address or to jump for certain.

/// The body of a tracked entry point. It passes the `Site` as one more argument, in float
/// register `$register`, so that the other arguments stay where the caller put them.
#[cfg(target_arch = "x86_64")]
macro_rules! with_call_site {
    ($number:literal, $register:literal, $target:ident) => {
        core::arch::naked_asm!(
            ".cfi_startproc",
            "movabs rax, {function}",
            "or rax, [rsp]",
            concat!("movq xmm", $register, ", rax"),
            "jmp {target}",
            ".cfi_endproc",
            function = const ($number as u64) << Site::FUNCTION_SHIFT,
            target = sym $target,
        )
    };
}

#[cfg(target_arch = "aarch64")]
macro_rules! with_call_site {
    ($number:literal, $register:literal, $target:ident) => {
        core::arch::naked_asm!(
            ".cfi_startproc",
            "mov x16, x30",
            "movk x16, #{function}, lsl #48",
            concat!("fmov d", $register, ", x16"),
            "b {target}",
            ".cfi_endproc",
            function = const $number,
            target = sym $target,
        )
    };
}

/// Two floats share a double register here, so `VFP_REGISTERS` says which one is free. Bit 0 of
/// a return address only says that the caller is Thumb code.
#[cfg(target_arch = "arm")]
macro_rules! with_call_site {
    ($number:literal, $register:literal, $target:ident) => {
        core::arch::naked_asm!(
            ".fpu vfpv2",
            "bic r12, lr, #1",
            "vmov s{low}, r12",
            "mov r12, #({function} & 0xff) << 16",
            "orr r12, r12, #({function} & 0xff00) << 16",
            "vmov s{high}, r12",
            "b {target}",
            function = const $number,
            low = const 2 * super::trampoline::VFP_REGISTERS[$number],
            high = const 2 * super::trampoline::VFP_REGISTERS[$number] + 1,
            target = sym $target,
        )
    };
}

#[cfg(target_arch = "arm")]
include!(concat!(env!("OUT_DIR"), "/vfp_registers.rs"));

/// The body of `dlsym`. It calls `$decide(handle, name, caller)`, and returns the first half of
/// the result or jumps to the second. glibc finds `RTLD_NEXT` from its return address, so only a
/// true jump keeps that working.
#[cfg(target_arch = "x86_64")]
macro_rules! answer_or_jump {
    ($decide:ident) => {
        core::arch::naked_asm!(
            ".cfi_startproc",
            "mov rdx, [rsp]",
            "sub rsp, 24",
            ".cfi_adjust_cfa_offset 24",
            "mov [rsp], rdi",
            "mov [rsp + 8], rsi",
            "call {decide}",
            "mov rdi, [rsp]",
            "mov rsi, [rsp + 8]",
            "add rsp, 24",
            ".cfi_adjust_cfa_offset -24",
            "test rdx, rdx",
            "jz 2f",
            "jmp rdx",
            "2: ret",
            ".cfi_endproc",
            decide = sym $decide,
        )
    };
}

#[cfg(target_arch = "aarch64")]
macro_rules! answer_or_jump {
    ($decide:ident) => {
        core::arch::naked_asm!(
            ".cfi_startproc",
            "stp x29, x30, [sp, #-32]!",
            ".cfi_def_cfa_offset 32",
            ".cfi_offset x29, -32",
            ".cfi_offset x30, -24",
            "mov x29, sp",
            "stp x0, x1, [sp, #16]",
            "mov x2, x30",
            "bl {decide}",
            "mov x16, x1",
            "cbz x16, 2f",
            "ldp x0, x1, [sp, #16]",
            "2: ldp x29, x30, [sp], #32",
            ".cfi_def_cfa_offset 0",
            "cbz x16, 3f",
            "br x16",
            "3: ret",
            ".cfi_endproc",
            decide = sym $decide,
        )
    };
}

/// The result comes back in memory here, at an address that goes before the arguments.
#[cfg(target_arch = "arm")]
macro_rules! answer_or_jump {
    ($decide:ident) => {
        core::arch::naked_asm!(
            "push {{r0, r1, r2, lr}}",
            "sub sp, sp, #8",
            "bic r3, lr, #1",
            "mov r2, r1",
            "mov r1, r0",
            "mov r0, sp",
            "bl {decide}",
            "pop {{r3, r12}}",
            "pop {{r0, r1, r2, lr}}",
            "cmp r12, #0",
            "beq 2f",
            "bx r12",
            "2: mov r0, r3",
            "bx lr",
            decide = sym $decide,
        )
    };
}

#[cfg(not(any(
    target_arch = "x86_64",
    target_arch = "aarch64",
    all(target_arch = "arm", target_abi = "eabihf")
)))]
compile_error!("glesguard has entry points for x86-64, aarch64 and hard-float ARM only");
