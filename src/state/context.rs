//! What belongs to one context.

use super::debug_groups::DebugGroups;
use super::framebuffers::Framebuffers;
use super::objects::ObjectId;
use super::program::Pipeline;
use super::raster::Raster;
use super::units::Units;
use rustc_hash::FxHashMap;

/// The surface behind the default framebuffer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Surface {
    pub size: [i32; 2],
    /// Of red, green, blue, alpha, depth and stencil.
    pub bits: [u8; 6],
    pub samples: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Drawable {
    Absent,
    Unknown,
    Surface(Surface),
}

/// The work on the draw framebuffer since it was bound, as sets of points.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pass {
    pub started: u64,
    pub written: u64,
}

#[derive(Debug)]
pub struct Context {
    /// Unique in the process, from 1.
    pub id: u32,
    pub framebuffers: Framebuffers,
    /// `None` if renderbuffer 0 is bound.
    pub renderbuffer: Option<ObjectId>,
    pub units: Units,
    pub raster: Raster,
    pub program: u32,
    pub pipeline: u32,
    pub pipelines: FxHashMap<u32, Pipeline>,
    /// Rises at each fence and finish.
    pub serial: u32,
    /// Followed only when `performance` findings are wanted.
    pub pass: Option<Pass>,
    pub debug_groups: DebugGroups,
    /// The formats, by index, whose second `glReadPixels` pair the program has asked for.
    pub read_formats_asked: u128,
    pub has_used_texture_barrier: bool,
    pub transform_feedback_active: bool,
    pub timer_query_active: bool,
}

impl Context {
    pub fn new(id: u32, texture_units: usize, follows_passes: bool) -> Self {
        Self {
            id,
            framebuffers: Framebuffers::default(),
            renderbuffer: None,
            units: Units::new(texture_units),
            raster: Raster::default(),
            program: 0,
            pipeline: 0,
            pipelines: FxHashMap::default(),
            serial: 1,
            pass: follows_passes.then(Pass::default),
            debug_groups: DebugGroups::default(),
            read_formats_asked: 0,
            has_used_texture_barrier: false,
            transform_feedback_active: false,
            timer_query_active: false,
        }
    }

    pub fn bind_pipeline(&mut self, name: u32) {
        if name == 0 || self.pipelines.contains_key(&name) {
            self.pipeline = name;
        }
    }

    pub fn delete_pipeline(&mut self, name: u32) {
        if self.pipelines.remove(&name).is_some() && self.pipeline == name {
            self.pipeline = 0;
        }
    }

    /// The programs that a draw runs, the fragment stage's first. Zero stands for none.
    #[inline]
    pub fn drawing_programs(&self) -> &[u32] {
        match self.program {
            0 => self.pipelines.get(&self.pipeline).map_or(&[], |pipeline| &pipeline.stages),
            _ => std::slice::from_ref(&self.program),
        }
    }

    /// The program that `glUniform*` sets.
    pub fn uniform_program(&self) -> u32 {
        match self.program {
            0 => self.pipelines.get(&self.pipeline).map_or(0, |pipeline| pipeline.active),
            program => program,
        }
    }
}
