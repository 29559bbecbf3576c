//! Programs are linked, used and deleted.

use crate::state::program::{STAGES, Sources};
use crate::state::scope::Scope;

impl Scope<'_> {
    /// The program has a new executable. `sources` is `None` for a binary.
    pub fn link_program(&mut self, name: u32, sources: Option<Sources>) {
        let program = self.shared.programs_mut().entry(name).or_default();
        (program.interface, program.sources, program.linked_at) = (None, sources, self.site);
        program.refused_link = None;
    }

    pub fn use_program(&mut self, name: u32) {
        let old = *self.context.program();
        if old == name {
            return;
        }
        self.context.use_program(name);
        if self.shared.programs().get(&old).is_some_and(|program| program.deleted) {
            self.shared.programs_mut().remove(&old);
        }
    }

    pub fn delete_program(&mut self, name: u32) {
        let mut staged = self.context.pipelines().values().flat_map(|pipeline| pipeline.stages);
        let is_in_use = *self.context.program() == name || staged.any(|program| program == name);
        match self.shared.programs_mut().get_mut(&name) {
            Some(program) if is_in_use => program.deleted = true,
            _ => drop(self.shared.programs_mut().remove(&name)),
        }
    }

    pub fn use_program_stages(&mut self, pipeline: u32, bits: u32, program: u32) {
        let Some(pipeline) = self.context.pipelines_mut().get_mut(&pipeline) else { return };
        for (stage, (bit, _)) in pipeline.stages.iter_mut().zip(STAGES) {
            if bits & bit != 0 {
                *stage = program;
            }
        }
    }

    /// Follows `glProgramUniform1iv`, which may set samplers.
    pub fn set_integers(&mut self, program: u32, location: i32, values: &[i32]) {
        let units = self.view().apart(|| self.context.units().count());
        self.shared.set_sampler_units(program, location, values, units);
    }

    pub fn bind_block(&mut self, program: u32, index: u32, binding: u32) {
        let interface = self.view().program(program).and_then(|p| p.interface.as_ref());
        if interface
            .and_then(|i| i.blocks.get(index as usize))
            .is_some_and(|b| b.binding != binding)
        {
            let program = self.shared.programs_mut().get_mut(&program);
            let interface = program.and_then(|program| program.interface.as_mut());
            interface.into_iter().for_each(|i| i.blocks[index as usize].binding = binding);
        }
    }
}
