//! The one way in which the library changes the driver's state for its own ends. Each change is
//! saved first, and undone when the guard is dropped.

use super::dispatch::raw;
use super::driver::Driver;
use super::pointer::Ptr;
use super::queries::written;
use crate::gl;
use crate::profile::api::Version;
use crate::profile::feature::Feature;
use crate::state::texture_type::TextureType;

enum Undo {
    ActiveUnit(u32),
    BindTexture(u32, u32),
    BindBuffer(u32, u32),
    BindFramebuffer(u32, u32),
    PixelStore(u32, i32),
    ShaderSource(u32, Vec<u8>),
    Attach {
        program: u32,
        shader: u32,
    },
    DeleteTexture(u32),
    DeleteFramebuffer(u32),
    DeleteProgram(u32),
    DeleteRenderbuffer(u32),
    BindRenderbuffer(u32),
    ReadBuffer(u32),
    /// For all draw buffers, or for one.
    Enable(u32, Option<u32>),
    UseProgram(u32),
    DrawBuffer(u32),
    /// For all draw buffers, or for one.
    ColorMask([u8; 4], Option<u32>),
    DepthMask(u8),
    FrontStencilMask(u32),
    ClearValues([f32; 4], f32, i32),
}

/// Changes that last while the driver has one of the program's calls. `Driver::undo` ends them.
#[derive(Default)]
#[must_use]
pub struct Changes(Vec<Undo>);

pub struct StateGuard<'a> {
    driver: &'a Driver,
    undo: Vec<Undo>,
}

impl Driver {
    pub fn guard(&self) -> StateGuard<'_> {
        StateGuard { driver: self, undo: Vec::new() }
    }

    /// The target that a draw framebuffer is bound to.
    pub fn draw_target(&self) -> u32 {
        if self.has(Feature::ReadDrawTargets) { gl::DRAW_FRAMEBUFFER } else { gl::FRAMEBUFFER }
    }

    pub fn undo(&self, Changes(undo): Changes) {
        drop(StateGuard { driver: self, undo });
    }
}

impl StateGuard<'_> {
    /// `None` if nothing was changed.
    pub fn keep(mut self) -> Option<Changes> {
        (!self.undo.is_empty()).then(|| Changes(std::mem::take(&mut self.undo)))
    }

    pub fn activate_unit(&mut self, unit: u32) {
        self.undo.push(Undo::ActiveUnit(self.driver.name(gl::ACTIVE_TEXTURE)));
        // SAFETY: it takes no pointer.
        unsafe { raw::glActiveTexture(gl::TEXTURE0 + unit) };
    }

    fn bound_texture(&self, target: u32) -> u32 {
        self.driver.name(TextureType::of_target(target).unwrap_or(TextureType::D2).binding_pname())
    }

    pub fn bind_texture(&mut self, target: u32, name: u32) {
        self.undo.push(Undo::BindTexture(target, self.bound_texture(target)));
        // SAFETY: it takes no pointer.
        unsafe { raw::glBindTexture(target, name) };
    }

    /// On an empty unit if there is one: a texture that a sharing context has deleted could not be
    /// bound again.
    pub fn bind_new_texture(&mut self, target: u32) -> u32 {
        let mut units = (0..self.driver.name(gl::MAX_COMBINED_TEXTURE_IMAGE_UNITS)).rev();
        while let Some(unit) = units.next().filter(|_| self.bound_texture(target) != 0) {
            self.activate_unit(unit);
        }
        // SAFETY: there is room for one name.
        let name = written(|name| unsafe { raw::glGenTextures(1, name) });
        self.undo.push(Undo::DeleteTexture(name));
        self.bind_texture(target, name);
        name
    }

    /// `binding` is the `pname` of the target's binding.
    pub fn bind_buffer(&mut self, target: u32, binding: u32, name: u32) {
        self.undo.push(Undo::BindBuffer(target, self.driver.name(binding)));
        // SAFETY: it takes no pointer.
        unsafe { raw::glBindBuffer(target, name) };
    }

    /// A mapped or short pixel buffer would fail the library's own transfers.
    pub fn unbind_pixel_buffers(&mut self) {
        if self.driver.has(Feature::PixelBuffers) {
            self.bind_buffer(gl::PIXEL_PACK_BUFFER, gl::PIXEL_PACK_BUFFER_BINDING, 0);
            self.bind_buffer(gl::PIXEL_UNPACK_BUFFER, gl::PIXEL_UNPACK_BUFFER_BINDING, 0);
        }
    }

    /// Binds a new framebuffer, or else the default one, for reading. Gives the target.
    pub fn bind_read_framebuffer(&mut self, is_new: bool) -> u32 {
        let (target, binding) = match self.driver.has(Feature::ReadDrawTargets) {
            true => (gl::READ_FRAMEBUFFER, gl::READ_FRAMEBUFFER_BINDING),
            false => (gl::FRAMEBUFFER, gl::FRAMEBUFFER_BINDING),
        };
        // SAFETY: there is room for one name.
        let name = is_new.then(|| written(|name| unsafe { raw::glGenFramebuffers(1, name) }));
        self.undo.extend(name.map(Undo::DeleteFramebuffer));
        self.undo.push(Undo::BindFramebuffer(target, self.driver.name(binding)));
        // SAFETY: it takes no pointer.
        unsafe { raw::glBindFramebuffer(target, name.unwrap_or(0)) };
        target
    }

    pub fn set_pixel_store(&mut self, pname: u32, value: i32) {
        self.undo.push(Undo::PixelStore(pname, self.driver.integer(pname)));
        // SAFETY: it takes no pointer.
        unsafe { raw::glPixelStorei(pname, value) };
    }

    /// For the library's own `glReadPixels`.
    pub fn pack_tightly(&mut self) {
        self.unbind_pixel_buffers();
        self.set_pixel_store(gl::PACK_ALIGNMENT, 1);
        if self.driver.has(Feature::PackSubimage) {
            let settings = [gl::PACK_ROW_LENGTH, gl::PACK_SKIP_PIXELS, gl::PACK_SKIP_ROWS];
            settings.into_iter().for_each(|pname| self.set_pixel_store(pname, 0));
        }
    }

    /// For the library's own uploads, whose rows may have any padding.
    pub fn unpack_plainly(&mut self) {
        self.unbind_pixel_buffers();
        if self.driver.has(Feature::Es3) {
            let lengths = [gl::UNPACK_ROW_LENGTH, gl::UNPACK_IMAGE_HEIGHT];
            let skips = [gl::UNPACK_SKIP_PIXELS, gl::UNPACK_SKIP_ROWS, gl::UNPACK_SKIP_IMAGES];
            lengths.into_iter().chain(skips).for_each(|pname| self.set_pixel_store(pname, 0));
        }
    }

    /// For the default framebuffer, which is bound.
    pub fn draw_to_back(&mut self) {
        if self.driver.has(Feature::Es3) && self.driver.name(gl::DRAW_BUFFER0) == gl::NONE {
            self.undo.push(Undo::DrawBuffer(gl::NONE));
            // SAFETY: there is one buffer.
            unsafe { raw::glDrawBuffers(1, Ptr::to(&mut [gl::BACK])) };
        }
    }

    /// A clear then reaches all of the first draw buffer, the depth and the stencil.
    pub fn let_clears_through(&mut self) {
        self.disable(gl::SCISSOR_TEST);
        if self.driver.discards() {
            self.disable(gl::RASTERIZER_DISCARD);
        }
        let (mut channels, buffer) =
            ([0; 4], (self.driver.api.version >= Version(3, 2)).then_some(0));
        // SAFETY: the mask has four values.
        unsafe { raw::glGetBooleanv(gl::COLOR_WRITEMASK, Ptr::to(&mut channels)) };
        if channels.contains(&0) {
            self.exchange(Undo::ColorMask(channels, buffer), Undo::ColorMask([1; 4], buffer));
        }
        if self.driver.integer(gl::DEPTH_WRITEMASK) == 0 {
            self.exchange(Undo::DepthMask(0), Undo::DepthMask(1));
        }
        let stencil = self.driver.name(gl::STENCIL_WRITEMASK);
        if stencil as u8 != u8::MAX {
            self.exchange(Undo::FrontStencilMask(stencil), Undo::FrontStencilMask(!0));
        }
    }

    pub fn reset_clear_values(&mut self) {
        let mut color = [0.0; 4];
        // SAFETY: a colour has four values, and the depth one.
        let depth = unsafe {
            raw::glGetFloatv(gl::COLOR_CLEAR_VALUE, Ptr::to(&mut color));
            written(|depth| raw::glGetFloatv(gl::DEPTH_CLEAR_VALUE, depth))
        };
        let old = Undo::ClearValues(color, depth, self.driver.integer(gl::STENCIL_CLEAR_VALUE));
        self.exchange(old, Undo::ClearValues([0.0; 4], 1.0, 0));
    }

    /// Sets `new` now, in the way that `old` is set in the end.
    fn exchange(&mut self, old: Undo, new: Undo) {
        self.undo.push(old);
        self.driver.undo(Changes(vec![new]));
    }

    /// `target` is the read or the draw target.
    pub fn bind_framebuffer(&mut self, target: u32, name: u32) {
        let is_read = target == gl::READ_FRAMEBUFFER;
        let binding =
            if is_read { gl::READ_FRAMEBUFFER_BINDING } else { gl::DRAW_FRAMEBUFFER_BINDING };
        self.undo.push(Undo::BindFramebuffer(target, self.driver.name(binding)));
        // SAFETY: it takes no pointer.
        unsafe { raw::glBindFramebuffer(target, name) };
    }

    pub fn bind_new_draw_framebuffer(&mut self) -> u32 {
        // SAFETY: there is room for one name.
        let name = written(|name| unsafe { raw::glGenFramebuffers(1, name) });
        self.undo.push(Undo::DeleteFramebuffer(name));
        self.bind_framebuffer(self.driver.draw_target(), name);
        name
    }

    /// To the draw framebuffer, which is the library's own.
    pub fn attach_new_renderbuffer(&mut self, point: u32, format: u32, [width, height]: [i32; 2]) {
        // SAFETY: there is room for one name, and the others take no pointer.
        unsafe {
            let name = written(|name| raw::glGenRenderbuffers(1, name));
            let old = self.driver.name(gl::RENDERBUFFER_BINDING);
            self.undo.extend([Undo::DeleteRenderbuffer(name), Undo::BindRenderbuffer(old)]);
            raw::glBindRenderbuffer(gl::RENDERBUFFER, name);
            raw::glRenderbufferStorage(gl::RENDERBUFFER, format, width, height);
            raw::glFramebufferRenderbuffer(gl::DRAW_FRAMEBUFFER, point, gl::RENDERBUFFER, name);
        }
    }

    pub fn read_from(&mut self, framebuffer: u32, buffer: u32) {
        self.bind_framebuffer(gl::READ_FRAMEBUFFER, framebuffer);
        let old = self.driver.name(gl::READ_BUFFER);
        if old != buffer {
            self.undo.push(Undo::ReadBuffer(old));
            // SAFETY: it takes no pointer.
            unsafe { raw::glReadBuffer(buffer) };
        }
    }

    pub fn disable(&mut self, capability: u32) {
        if self.driver.is_enabled(capability) {
            self.undo.push(Undo::Enable(capability, None));
            // SAFETY: it takes no pointer.
            unsafe { raw::glDisable(capability) };
        }
    }

    /// For the first draw buffer. The others may have settings of their own.
    pub fn stop_blending(&mut self) {
        if self.driver.api.version < Version(3, 2) {
            self.disable(gl::BLEND);
        } else if self.driver.is_enabled(gl::BLEND) {
            self.undo.push(Undo::Enable(gl::BLEND, Some(0)));
            // SAFETY: it takes no pointer.
            unsafe { raw::glDisablei(gl::BLEND, 0) };
        }
    }

    pub fn use_program(&mut self, program: u32) {
        self.undo.push(Undo::UseProgram(self.driver.name(gl::CURRENT_PROGRAM)));
        // SAFETY: it takes no pointer.
        unsafe { raw::glUseProgram(program) };
    }

    pub fn set_shader_source(&mut self, shader: u32, text: &str) {
        self.undo.push(Undo::ShaderSource(shader, self.driver.shader_bytes(shader)));
        self.driver.set_shader_source(shader, text.as_bytes());
    }

    /// A program that is not linked yet, with the shaders of another.
    pub fn copy_program(&mut self, program: u32) -> u32 {
        // SAFETY: neither takes a pointer.
        unsafe {
            let copy = raw::glCreateProgram();
            self.undo.push(Undo::DeleteProgram(copy));
            let shaders = self.driver.attached_shaders(program);
            shaders.into_iter().for_each(|shader| raw::glAttachShader(copy, shader));
            copy
        }
    }

    /// A link then fails. A copy holds the shaders meanwhile, since detaching a deleted shader
    /// would free it.
    pub fn detach_shaders(&mut self, program: u32) {
        self.copy_program(program);
        let shaders = self.driver.attached_shaders(program);
        for shader in shaders.into_iter().rev() {
            self.undo.push(Undo::Attach { program, shader });
            // SAFETY: it takes no pointer.
            unsafe { raw::glDetachShader(program, shader) };
        }
    }
}

impl Drop for StateGuard<'_> {
    fn drop(&mut self) {
        for undo in self.undo.drain(..).rev() {
            // SAFETY: each array has the one name that its count says.
            unsafe {
                match undo {
                    Undo::ActiveUnit(unit) => raw::glActiveTexture(unit),
                    Undo::BindTexture(target, name) => raw::glBindTexture(target, name),
                    Undo::BindBuffer(target, name) => raw::glBindBuffer(target, name),
                    Undo::BindFramebuffer(target, name) => raw::glBindFramebuffer(target, name),
                    Undo::PixelStore(pname, value) => raw::glPixelStorei(pname, value),
                    Undo::ShaderSource(shader, text) => {
                        self.driver.set_shader_source(shader, &text)
                    }
                    Undo::Attach { program, shader } => raw::glAttachShader(program, shader),
                    Undo::DeleteTexture(name) => raw::glDeleteTextures(1, Ptr::to(&mut [name])),
                    Undo::DeleteFramebuffer(name) => {
                        raw::glDeleteFramebuffers(1, Ptr::to(&mut [name]))
                    }
                    Undo::DeleteProgram(name) => raw::glDeleteProgram(name),
                    Undo::DeleteRenderbuffer(name) => {
                        raw::glDeleteRenderbuffers(1, Ptr::to(&mut [name]))
                    }
                    Undo::BindRenderbuffer(name) => raw::glBindRenderbuffer(gl::RENDERBUFFER, name),
                    Undo::ReadBuffer(buffer) => raw::glReadBuffer(buffer),
                    Undo::Enable(capability, None) => raw::glEnable(capability),
                    Undo::Enable(capability, Some(buffer)) => raw::glEnablei(capability, buffer),
                    Undo::UseProgram(name) => raw::glUseProgram(name),
                    Undo::DrawBuffer(buffer) => raw::glDrawBuffers(1, Ptr::to(&mut [buffer])),
                    Undo::ColorMask([r, g, b, a], None) => raw::glColorMask(r, g, b, a),
                    Undo::ColorMask([r, g, b, a], Some(at)) => raw::glColorMaski(at, r, g, b, a),
                    Undo::DepthMask(flag) => raw::glDepthMask(flag),
                    Undo::FrontStencilMask(mask) => raw::glStencilMaskSeparate(gl::FRONT, mask),
                    Undo::ClearValues([r, g, b, a], depth, stencil) => {
                        raw::glClearColor(r, g, b, a);
                        raw::glClearDepthf(depth);
                        raw::glClearStencil(stencil);
                    }
                }
            }
        }
    }
}
