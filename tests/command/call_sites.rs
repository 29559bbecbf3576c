//! Function, file and line, from whatever a program was built with.

use crate::workspace::Workspace;

fn first_fault(here: &Workspace) -> String {
    format!("at bind_badly ({})", here.line("steps.c", "the first fault"))
}

#[test]
fn an_inlined_call_has_its_own_line_in_any_build() {
    let here = Workspace::new();
    for flags in ["-g", "-g -O2", "-gdwarf-4 -no-pie", "-g -gz", "-g -gsplit-dwarf"] {
        here.compile(&format!("{flags} steps.c -o steps"));
        here.sh("glesguard run --report r.json ./steps first").exits(3).says(&first_fault(&here));
        let finding = &here.findings("r.json")[0];
        assert_eq!(finding["at"]["inlined_into"][0], "first_pass", "{flags}");
        assert!(finding["message"].as_str().unwrap().contains(&first_fault(&here)));
    }
}

#[test]
fn cpp_names_are_demangled() {
    let here = Workspace::new();
    here.compile("-g -x c++ steps.c -o steps");
    here.sh("glesguard run ./steps second").exits(3).says("at second_pass() (steps.c:");
}

#[test]
fn a_separate_debug_file_is_followed() {
    let here = Workspace::with_steps();
    here.sh("mkdir .debug; objcopy --only-keep-debug steps .debug/steps.dbg").exits(0);
    here.sh("objcopy --strip-all --add-gnu-debuglink=.debug/steps.dbg steps").exits(0);
    here.sh("glesguard run ./steps first").exits(3).says(&first_fault(&here));

    here.compile("-g -O1 steps.c -o .debug/steps.dbg");
    here.sh("glesguard run ./steps first").exits(3).says("at steps+0x");
}

#[test]
fn without_debug_information_the_symbol_table_or_the_offset_is_used() {
    let here = Workspace::new();
    here.compile("steps.c -o steps");
    here.sh("glesguard run ./steps first").exits(3).says("at first_pass (steps+0x");
    here.sh("strip steps; glesguard run ./steps first").exits(3).says("at steps+0x");
}

#[test]
fn a_backtrace_names_each_caller() {
    let here = Workspace::with_steps();
    let caller = format!("called from main ({})", here.line("steps.c", "\"second\""));
    here.sh("glesguard run --backtrace ./steps second").exits(3).says(&caller);
}

#[test]
fn the_librarys_own_report_gets_its_lines_until_the_program_is_rebuilt() {
    let here = Workspace::with_steps();
    here.sh("GLESGUARD_REPORT=r.json LD_PRELOAD=$LIBRARY ./steps first").exits(0);
    here.sh("glesguard report r.json").exits(3).says(&first_fault(&here));
    let stale = here.sh("touch -d 2001-01-01 r.json; glesguard report r.json").exits(3);
    stale.says("newer than its findings").says("at steps+0x");
    here.sh("rm steps; glesguard report r.json").exits(3).says("at steps+0x");
}

#[test]
fn a_feedback_loop_names_the_last_bind_of_its_framebuffer() {
    let here = Workspace::new();
    let source = here.read("blur.c");
    // Repeated binds take a shorter way than the first, and a read binding is not the one at fault.
    let binds = "for (int i = 0; i < 3; i++) glBindFramebuffer(GL_FRAMEBUFFER, 0), \
                 glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);\n\
                 glBindFramebuffer(GL_FRAMEBUFFER, framebuffer); /* the last bind */\n\
                 glBindFramebuffer(0x8CA8, 0);\n\
                 blur_pass(SOURCE);";
    here.write("again.c", source.replace("blur_pass(SOURCE);", binds));
    for (file, mark) in [("blur.c", "glBindFramebuffer"), ("again.c", "the last bind")] {
        here.compile(&format!("-g {file} -o app"));
        let bound = format!("framebuffer 1 bound at main ({})", here.line(file, mark));
        here.sh("glesguard run ./app").exits(3).says(&bound);
    }
}
