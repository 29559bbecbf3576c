//! Shader and program objects: their status, text and logs, and changing how they are built.

use super::dispatch::raw;
use super::driver::Driver;
use super::pointer::Ptr;
use super::queries::{text, written};
use crate::gl;

impl Driver {
    pub fn is_program(&self, name: u32) -> bool {
        // SAFETY: any name may be asked about.
        unsafe { raw::glIsProgram(name) != 0 }
    }

    pub fn is_shader(&self, name: u32) -> bool {
        // SAFETY: any name may be asked about.
        unsafe { raw::glIsShader(name) != 0 }
    }

    pub fn is_linked(&self, name: u32) -> bool {
        self.is_program(name) && self.program_parameter(name, gl::LINK_STATUS) != 0
    }

    pub(super) fn program_parameter(&self, program: u32, pname: u32) -> i32 {
        // SAFETY: the library asks only for parameters with one value.
        written(|value| unsafe { raw::glGetProgramiv(program, pname, value) })
    }

    pub fn attached_shaders(&self, program: u32) -> Vec<u32> {
        let mut shaders = [0; 32];
        // SAFETY: the call is told the length of its buffer.
        let count = written(|count| unsafe {
            raw::glGetAttachedShaders(program, shaders.len() as i32, count, Ptr::to(&mut shaders))
        });
        shaders.into_iter().take(count.max(0) as usize).collect()
    }

    pub fn shader_parameter(&self, shader: u32, pname: u32) -> i32 {
        // SAFETY: each shader parameter has one value.
        written(|value| unsafe { raw::glGetShaderiv(shader, pname, value) })
    }

    pub fn shader_source(&self, shader: u32) -> String {
        // SAFETY: the call is told the length of its buffer.
        text(
            self.shader_parameter(shader, gl::SHADER_SOURCE_LENGTH),
            |capacity, length, bytes| unsafe {
                raw::glGetShaderSource(shader, capacity, length, bytes)
            },
        )
    }

    pub fn shader_log(&self, shader: u32) -> String {
        // SAFETY: as above.
        text(self.shader_parameter(shader, gl::INFO_LOG_LENGTH), |capacity, length, bytes| unsafe {
            raw::glGetShaderInfoLog(shader, capacity, length, bytes)
        })
    }

    pub fn program_log(&self, program: u32) -> String {
        // SAFETY: as above.
        text(
            self.program_parameter(program, gl::INFO_LOG_LENGTH),
            |capacity, length, bytes| unsafe {
                raw::glGetProgramInfoLog(program, capacity, length, bytes)
            },
        )
    }

    pub fn set_shader_source(&self, shader: u32, text: &str) {
        let (mut strings, mut lengths) = ([text.as_ptr().expose_provenance()], [text.len() as i32]);
        // SAFETY: there is one string, of that length.
        unsafe { raw::glShaderSource(shader, 1, Ptr::to(&mut strings), Ptr::to(&mut lengths)) };
    }

    /// Whether a vertex and a fragment shader make a program.
    pub fn links(&self, vertex: &str, fragment: &str) -> bool {
        // SAFETY: none takes a pointer.
        unsafe {
            let program = raw::glCreateProgram();
            for (stage, text) in [(gl::VERTEX_SHADER, vertex), (gl::FRAGMENT_SHADER, fragment)] {
                let shader = raw::glCreateShader(stage);
                self.set_shader_source(shader, text);
                raw::glCompileShader(shader);
                raw::glAttachShader(program, shader);
                raw::glDeleteShader(shader);
            }
            raw::glLinkProgram(program);
            let is_linked = self.is_linked(program);
            raw::glDeleteProgram(program);
            is_linked
        }
    }

    /// Makes a program's link status false, by linking it with no shaders. They are attached to a
    /// spare program meanwhile, since detaching a deleted shader would free it.
    pub fn fail_link(&self, program: u32) {
        let shaders = self.attached_shaders(program);
        // SAFETY: none takes a pointer.
        unsafe {
            let keeper = raw::glCreateProgram();
            for &shader in &shaders {
                raw::glAttachShader(keeper, shader);
                raw::glDetachShader(program, shader);
            }
            raw::glLinkProgram(program);
            shaders.iter().for_each(|&shader| raw::glAttachShader(program, shader));
            raw::glDeleteProgram(keeper);
        }
    }
}
