//! Changes how the driver builds a shader or a program, and asks what a program takes up.

use super::dispatch::raw;
use super::driver::Driver;
use super::pointer::Ptr;
use super::queries::written;
use crate::gl;
use crate::state::texture_type::TextureType;

/// An active uniform outside any block, or an active block.
pub struct Resource {
    pub kind: ResourceKind,
    /// Components of a plain uniform, bytes of a block, and otherwise elements.
    pub amount: i64,
    /// For each of `REFERENCES`.
    pub is_used_by: [bool; 3],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ResourceKind {
    Plain,
    Sampler,
    Image,
    AtomicCounter,
    UniformBlock,
    StorageBlock,
}

const REFERENCES: [u32; 3] = [
    gl::REFERENCED_BY_VERTEX_SHADER,
    gl::REFERENCED_BY_FRAGMENT_SHADER,
    gl::REFERENCED_BY_COMPUTE_SHADER,
];

/// The columns and rows of a type of numbers.
fn shape(kind: u32) -> Option<(i64, i64)> {
    let after = |first: u32| i64::from(kind - first);
    Some(match kind {
        gl::FLOAT | gl::INT | gl::UNSIGNED_INT | gl::BOOL => (1, 1),
        gl::FLOAT_VEC2..=gl::INT_VEC4 => (1, 2 + after(gl::FLOAT_VEC2) % 3),
        gl::BOOL_VEC2..=gl::BOOL_VEC4 => (1, 2 + after(gl::BOOL_VEC2)),
        gl::UNSIGNED_INT_VEC2..=gl::UNSIGNED_INT_VEC4 => (1, 2 + after(gl::UNSIGNED_INT_VEC2)),
        gl::FLOAT_MAT2..=gl::FLOAT_MAT4 => (2 + after(gl::FLOAT_MAT2), 2 + after(gl::FLOAT_MAT2)),
        gl::FLOAT_MAT2x3..=gl::FLOAT_MAT4x3 => {
            [(2, 3), (2, 4), (3, 2), (3, 4), (4, 2), (4, 3)][after(gl::FLOAT_MAT2x3) as usize]
        }
        _ => return None,
    })
}

impl Driver {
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

    /// Makes a program's link status false, by linking it with no shaders. Another program keeps
    /// those alive meanwhile.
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

    /// One more than the last location that a linked program's attributes take.
    pub fn attribute_locations(&self, program: u32) -> i64 {
        let end = |index| {
            let (mut name, mut kind) = ([0; 1025], [0]);
            // SAFETY: the index is in range, and the driver ends the name within its buffer.
            let (count, location) = unsafe {
                let (room, name) = (name.len() as i32, Ptr::to(&mut name));
                let count = written(|count| {
                    raw::glGetActiveAttrib(
                        program,
                        index as u32,
                        room,
                        Ptr::default(),
                        count,
                        Ptr::to(&mut kind),
                        name,
                    );
                });
                (count, raw::glGetAttribLocation(program, name))
            };
            let columns = shape(kind[0]).map_or(1, |(columns, _)| columns);
            if location < 0 { 0 } else { i64::from(location) + columns * i64::from(count) }
        };
        (0..self.program_parameter(program, gl::ACTIVE_ATTRIBUTES)).map(end).max().unwrap_or(0)
    }

    /// How many vertices of the program in use the buffers bound for transform feedback can hold.
    pub fn room_for_vertices(&self) -> Option<i64> {
        let program = Some(self.name(gl::CURRENT_PROGRAM))
            .filter(|&name| name != 0 && self.is_linked(name))?;
        let bytes = |index| {
            let (mut kind, none) = ([0], Ptr::default());
            // SAFETY: the index is in range, and there is no room for the name.
            let count = written(|count| unsafe {
                raw::glGetTransformFeedbackVarying(
                    program,
                    index,
                    0,
                    none,
                    count,
                    Ptr::to(&mut kind),
                    Ptr::default(),
                );
            });
            shape(kind[0]).map(|(columns, rows)| 4 * columns * rows * i64::from(count))
        };
        let count = self.program_parameter(program, gl::TRANSFORM_FEEDBACK_VARYINGS) as u32;
        let mut strides = (0..count).map(bytes).collect::<Option<Vec<_>>>()?;
        if self.program_parameter(program, gl::TRANSFORM_FEEDBACK_BUFFER_MODE)
            == gl::INTERLEAVED_ATTRIBS as i32
        {
            strides = vec![strides.iter().sum()];
        }
        let room = |(index, stride)| self.feedback_bytes(index)?.checked_div(stride);
        (0..).zip(strides).map(room).min()?
    }

    fn feedback_bytes(&self, index: u32) -> Option<i64> {
        const TARGET: u32 = gl::COPY_READ_BUFFER;
        // SAFETY: each of these parameters has one value.
        let indexed = |pname| written(|value| unsafe { raw::glGetIntegeri_v(pname, index, value) });
        let buffer = indexed(gl::TRANSFORM_FEEDBACK_BUFFER_BINDING) as u32;
        let earlier = self.name(gl::COPY_READ_BUFFER_BINDING);
        // SAFETY: it takes no pointer.
        (unsafe { raw::glIsBuffer(buffer) } != 0).then_some(())?;
        // SAFETY: the size is one value. The buffer exists, so binding it makes none.
        let size = written(|size| unsafe {
            raw::glBindBuffer(TARGET, buffer);
            raw::glGetBufferParameteriv(TARGET, gl::BUFFER_SIZE, size);
            raw::glBindBuffer(TARGET, earlier);
        });
        let rest = size.saturating_sub(indexed(gl::TRANSFORM_FEEDBACK_BUFFER_START)).max(0);
        let range = indexed(gl::TRANSFORM_FEEDBACK_BUFFER_SIZE);
        Some(if range > 0 { rest.min(range) } else { rest }.into())
    }

    /// The driver must have `Feature::ProgramInterface`.
    pub fn resources(&self, program: u32) -> Vec<Resource> {
        let mut all = Vec::new();
        for interface in [gl::UNIFORM, gl::UNIFORM_BLOCK, gl::SHADER_STORAGE_BLOCK] {
            // SAFETY: it writes one value.
            let count = written(|count| unsafe {
                raw::glGetProgramInterfaceiv(program, interface, gl::ACTIVE_RESOURCES, count);
            });
            all.extend(
                (0..count.max(0) as u32)
                    .filter_map(|index| self.resource(program, interface, index)),
            );
        }
        all
    }

    fn resource(&self, program: u32, interface: u32, index: u32) -> Option<Resource> {
        let property = |name| {
            // SAFETY: the index is in range, and the call is told of one property and one value.
            written(|value| unsafe {
                raw::glGetProgramResourceiv(
                    program,
                    interface,
                    index,
                    1,
                    Ptr::to(&mut [name]),
                    1,
                    Ptr::default(),
                    value,
                );
            })
        };
        let (kind, amount) = match interface {
            gl::UNIFORM_BLOCK => {
                (ResourceKind::UniformBlock, property(gl::BUFFER_DATA_SIZE).into())
            }
            gl::SHADER_STORAGE_BLOCK => {
                (ResourceKind::StorageBlock, property(gl::BUFFER_DATA_SIZE).into())
            }
            _ if property(gl::BLOCK_INDEX) >= 0 => return None,
            _ => {
                let (kind, elements) =
                    (property(gl::TYPE) as u32, i64::from(property(gl::ARRAY_SIZE)));
                match (kind, shape(kind)) {
                    (_, Some((columns, rows))) => (ResourceKind::Plain, columns * rows * elements),
                    (gl::UNSIGNED_INT_ATOMIC_COUNTER, _) => (ResourceKind::AtomicCounter, elements),
                    (gl::IMAGE_1D..=gl::UNSIGNED_INT_IMAGE_2D_MULTISAMPLE_ARRAY, _) => {
                        (ResourceKind::Image, elements)
                    }
                    _ => {
                        TextureType::of_sampler(kind).map(|_| (ResourceKind::Sampler, elements))?
                    }
                }
            }
        };
        Some(Resource { kind, amount, is_used_by: REFERENCES.map(|stage| property(stage) != 0) })
    }
}
