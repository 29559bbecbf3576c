//! The calls that need more than a check and a record: facts from the driver, or clean arguments.

use super::checking::Call;
use super::{Session, Step, Watch};
use crate::call::{
    Attach, AttachKind, Generate, List, Namespace, READ, ReadPixels, RenderbufferStorage, Shape,
    TextureStorage, Which,
};
use crate::gl;
use crate::profile::Outcome;
use crate::profile::feature::Feature;
use crate::profile::format::Format;
use crate::state::object::{Filter, Kind};
use crate::state::record::Scope;
use crate::state::texture_type::TextureType;

impl Session {
    /// `created_for` is the target, if the call makes objects and not only names.
    pub fn generated(
        &mut self,
        call: &Generate,
        watch: Watch,
        names: List<'_>,
        created_for: Option<u32>,
    ) {
        let texture_type =
            created_for.and_then(TextureType::of_target).filter(|t| self.host.has(t.feature()));
        let is_refused =
            call.namespace == Namespace::Texture && created_for.is_some() && texture_type.is_none();
        if !self.conclude(call, watch) || is_refused {
            return;
        }
        self.change(|scope| {
            for name in names.iter().filter(|&name| name != 0) {
                scope.generate(call.namespace, name);
                match call.namespace {
                    _ if created_for.is_none() => {}
                    Namespace::Framebuffer => drop(scope.context.framebuffers.create(name)),
                    Namespace::Renderbuffer => drop(scope.create(Kind::Renderbuffer, name)),
                    Namespace::Texture => drop(scope.create(Kind::Texture(texture_type), name)),
                }
            }
        });
    }

    pub fn samplers_generated(&mut self, names: List<'_>) {
        self.change(|scope| {
            scope.shared.samplers.extend(names.iter().map(|name| (name, Filter::default())))
        });
    }

    /// A target ignores the other arguments when it detaches, and the host may not.
    pub fn attach_renderbuffer(
        &mut self,
        call: &mut Attach,
        target: u32,
        its_target: &mut u32,
    ) -> Step<()> {
        if call.name == 0 && self.target.is_some() && self.standard.caps.is_es2() {
            *its_target = gl::RENDERBUFFER;
            call.kind = AttachKind::Renderbuffer { target: *its_target };
        }
        self.check_attach(call, [target, call.point, *its_target, call.name])
    }

    pub fn attach_texture(
        &mut self,
        call: &mut Attach,
        target: u32,
        textarget: &mut u32,
        level: &mut i32,
    ) -> Step<()> {
        if call.name == 0 && self.target.is_some() {
            (*textarget, *level, call.level) = (gl::TEXTURE_2D, 0, 0);
        }
        self.check_attach(call, [target, call.point, *textarget, call.name])
    }

    pub fn attach_with_samples(&mut self, call: &mut Attach) -> Step<()> {
        let format = self.look(|view| {
            view.known_object(view.shared.textures.object(call.name)?)?.image(call.level, 0)?.format
        });
        let sized = format.and_then(|format| {
            Format::with_bits(format.bits).filter(|sized| sized.is_stored_as(format))
        });
        call.format_samples = sized.and_then(|format| self.most_samples(format));
        self.check(call)
    }

    /// The driver's sample counts for a format, if it can be asked.
    pub(super) fn sample_counts(
        &mut self,
        target: u32,
        format: &'static Format,
    ) -> Option<Vec<i32>> {
        let is_renderable =
            format.is_sized() && self.host.support(format).renderbuffer == Outcome::Complete;
        (is_renderable && self.host.has(Feature::FormatQuery))
            .then(|| self.quietly(|session| session.driver.sample_counts(target, format.internal)))
    }

    fn most_samples(&mut self, format: &'static Format) -> Option<i32> {
        if let Some(&most) = self.format_samples.get(&format.index()) {
            return most;
        }
        let most = self
            .sample_counts(gl::RENDERBUFFER, format)
            .map(|counts| counts.first().copied().unwrap_or(0));
        *self.format_samples.entry(format.index()).or_insert(most)
    }

    pub fn store_renderbuffer(
        &mut self,
        call: &mut RenderbufferStorage,
        internal: &mut u32,
    ) -> Step<()> {
        if call.samples > 0 {
            call.format_samples =
                Format::sized(call.internal).and_then(|format| self.most_samples(format));
        }
        // The one unsized format that WebGL takes, and no driver does.
        if call.internal == gl::DEPTH_STENCIL && self.standard.caps.is_webgl() {
            *internal = gl::DEPTH24_STENCIL8;
        }
        self.check(call)
    }

    pub fn renderbuffer_stored(&mut self, call: &RenderbufferStorage, watch: Watch) {
        if self.conclude(call, watch) && call.samples > 0 {
            let samples = self.quietly(|s| {
                s.driver.renderbuffer_parameter(call.renderbuffer, gl::RENDERBUFFER_SAMPLES)
            });
            let samples = if samples > 0 || !call.is_extension { samples } else { call.samples };
            self.change(|scope| {
                scope
                    .view()
                    .renderbuffer(call.renderbuffer)
                    .map(|id| scope.set_samples(id, samples))
            });
        }
    }

    pub fn multisample_texture_stored(&mut self, call: &TextureStorage, watch: Watch) {
        if self.conclude(call, watch)
            && let Some((id, _)) = self.look(|view| view.texture(call.texture))
        {
            let samples = self.quietly(|session| {
                session.driver.level_parameter(call.texture, 0, gl::TEXTURE_SAMPLES)
            });
            self.change(|scope| scope.set_samples(id, samples));
        }
    }

    pub fn store_level(&mut self, call: &mut TextureStorage, border: i32) -> Step<()> {
        // With an unpack buffer, a null pointer is an offset.
        if let Shape::Level { has_pixels: has_pixels @ false, .. } = &mut call.shape {
            *has_pixels = self.host.has(Feature::PixelBuffers)
                && self.driver.name(gl::PIXEL_UNPACK_BUFFER_BINDING) != 0;
        }
        self.check_with_border(call, call.texture, border)
    }

    /// A border is not modelled.
    pub fn check_with_border(&mut self, call: &impl Call, texture: Which, border: i32) -> Step<()> {
        if border != 0 && self.host.is_desktop() {
            self.change(|scope| scope.forget_texture(texture));
            return Step::Pass;
        }
        self.check(call)
    }

    pub fn read_pixels(&mut self, call: &mut ReadPixels) -> Step<()> {
        call.pack = self.driver.pack(|feature| self.host.has(feature));
        let format =
            self.look(|view| view.format(view.known_framebuffer(READ)?.read_attachment()?));
        if format.is_some_and(|format| {
            !self.host.is_desktop() && !call.is_guaranteed(&self.standard.caps, format)
        }) && self.driver_status(READ) == Some(gl::FRAMEBUFFER_COMPLETE)
        {
            let names = [gl::IMPLEMENTATION_COLOR_READ_FORMAT, gl::IMPLEMENTATION_COLOR_READ_TYPE];
            call.pack.preferred =
                Some(self.quietly(|session| names.map(|pname| session.driver.name(pname))).into());
        }
        self.check(call)
    }

    pub fn bind_texture(&mut self, target: u32, name: u32) {
        self.bind_texture_to(self.context.units.active(), target, name);
    }

    pub fn bind_texture_to(&mut self, unit: u32, target: u32, name: u32) {
        if let Some(texture_type) = TextureType::of_target(target) {
            self.change(|scope| scope.bind_texture(unit, texture_type, name));
        }
    }

    /// A null list binds zero to each unit.
    pub fn for_units(
        &mut self,
        first: u32,
        names: List<'_>,
        bind: impl Fn(&mut Scope<'_>, u32, u32),
    ) {
        let end = u64::from(first) + names.count.max(0) as u64;
        if end <= self.context.units.count() as u64 {
            let names = names.iter().chain(std::iter::repeat(0));
            self.change(|scope| {
                (first..end as u32).zip(names).for_each(|(unit, name)| bind(scope, unit, name))
            });
        }
    }

    /// `value` is read only for a parameter that matters.
    #[inline]
    pub fn texture_parameter(
        &mut self,
        texture: Which,
        pname: u32,
        value: impl FnOnce() -> Option<i32>,
    ) {
        let is_face =
            matches!(texture, Which::Bound(target) if TextureType::of_target(target).is_none());
        let is_usual =
            matches!(pname, gl::TEXTURE_MAG_FILTER | gl::TEXTURE_WRAP_S | gl::TEXTURE_WRAP_T);
        if let Some(value) = (!is_usual && !is_face).then(value).flatten() {
            self.change(|scope| scope.set_texture_parameter(texture, pname, value));
        }
    }

    pub fn sampler_parameter(
        &mut self,
        name: u32,
        pname: u32,
        value: impl FnOnce() -> Option<i32>,
    ) {
        if let Some(value) = (pname == gl::TEXTURE_MIN_FILTER).then(value).flatten() {
            self.change(|scope| scope.set_sampler_filter(name, value));
        }
    }

    pub fn forget_bound_framebuffer(&mut self, target: u32) {
        let found = self.context.framebuffers.get_mut(Which::Bound(target));
        found.into_iter().for_each(|framebuffer| framebuffer.forget());
    }
}
