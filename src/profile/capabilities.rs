//! What one context may do: the form in which rules read a driver or a profile.

use super::api::{Api, ApiKind, Requirement, Version};
use super::feature::Feature;
use super::format::{FORMATS, Format};
use super::limit::{Limit, Limits};
use super::{Outcome, Profile};
use crate::gl;
use std::collections::BTreeMap;

/// What can be done with one format.
#[derive(Clone, Copy, Debug)]
pub struct Support {
    pub tex_image: bool,
    pub tex_storage: bool,
    /// What attaching a texture of it comes to.
    pub texture: Outcome,
    pub renderbuffer: Outcome,
}

#[derive(Debug)]
pub struct Capabilities {
    /// What messages call it: `es2`, or `this ES 3.2 driver`.
    pub name: String,
    pub api: Api,
    /// Whether these are a real driver's own, and not what a profile promises.
    pub is_driver: bool,
    /// Whether it may filter depth and sized float textures that the specification calls
    /// incomplete. Mesa does; of the real drivers, only ANGLE is known not to.
    pub filters_anyway: bool,
    features: u64,
    limits: [i32; Limit::ALL.len()],
    formats: Vec<Support>,
    depth_stencil: BTreeMap<(usize, usize), Outcome>,
}

impl Capabilities {
    pub fn new(name: String, api: Api, limits: &Limits) -> Self {
        let met = Feature::ALL.iter().filter(|feature| api.meets(feature.requirement()));
        let features = met.fold(0, |bits, &feature| bits | 1 << feature as u32);
        let formats = FORMATS.iter().map(|format| support(&api, format)).collect();
        let mut capabilities = Self {
            name,
            api,
            is_driver: false,
            filters_anyway: false,
            features,
            limits: Default::default(),
            formats,
            depth_stencil: BTreeMap::new(),
        };
        for &limit in Limit::ALL {
            capabilities.limits[limit as usize] = match limit {
                _ if capabilities.has(limit.feature()) => {
                    limits[limit as usize].unwrap_or(i32::MAX)
                }
                Limit::ColorAttachments | Limit::DrawBuffers => 1,
                _ => i32::MAX,
            };
        }
        capabilities
    }

    pub fn of_driver(api: Api, limits: &Limits, version: &str) -> Self {
        let kind = if api.is_desktop() { "GL" } else { "ES" };
        let name = format!("this {kind} {} driver", api.version);
        Self {
            is_driver: true,
            filters_anyway: !version.contains("ANGLE"),
            ..Self::new(name, api, limits)
        }
    }

    /// A profile, cut down to the version and limits that the host has.
    pub fn of_target(profile: &Profile, host_version: Version, host_limits: &Limits) -> Self {
        let kind = if profile.webgl { ApiKind::WebGl } else { ApiKind::Es };
        let api = Api::new(kind, profile.es.min(host_version), &profile.extensions);
        let mut limits = *host_limits;
        for (&limit, &value) in &profile.limits {
            limits[limit as usize] = Some(value.min(limits[limit as usize].unwrap_or(value)));
        }
        let mut capabilities = Self::new(profile.name.clone(), api, &limits);
        for (&format, &outcome) in &profile.textures {
            let support = &mut capabilities.formats[format];
            support.tex_image = outcome != Outcome::Refused;
            if support.tex_image {
                support.texture = outcome;
                support.tex_storage = FORMATS[format].is_sized();
            }
        }
        for (&format, &outcome) in &profile.renderbuffers {
            capabilities.formats[format].renderbuffer = outcome;
        }
        capabilities.depth_stencil = profile.depth_stencil.clone();
        capabilities
    }

    #[inline]
    pub fn has(&self, feature: Feature) -> bool {
        self.features & 1 << feature as u32 != 0
    }

    /// `i32::MAX` where the limit does not apply.
    #[inline]
    pub fn limit(&self, limit: Limit) -> i32 {
        self.limits[limit as usize]
    }

    #[inline]
    pub fn is_desktop(&self) -> bool {
        self.has(Feature::Desktop)
    }

    #[inline]
    pub fn is_webgl(&self) -> bool {
        self.api.kind == ApiKind::WebGl
    }

    pub fn is_webgl1(&self) -> bool {
        self.is_webgl() && !self.has(Feature::Es3)
    }

    pub fn is_es2(&self) -> bool {
        !self.is_desktop() && !self.has(Feature::Es3)
    }

    pub fn support(&self, format: &'static Format) -> Support {
        self.formats[format.index()]
    }

    /// The sample limit that applies to a renderbuffer or a texture of this format.
    pub fn most_samples(&self, format: &Format, is_texture: bool) -> i32 {
        let limit = match () {
            _ if format.is_integer_color() && self.has(Feature::MultisampleTexture) => {
                Limit::IntegerSamples
            }
            _ if format.is_integer_color() && !self.is_desktop() => return 0,
            _ if !is_texture => Limit::Samples,
            _ if format.is_color() => Limit::ColorTextureSamples,
            _ => Limit::DepthTextureSamples,
        };
        self.limit(limit)
    }

    /// What a captured profile measured for this pair.
    pub fn measured_pair(
        &self,
        depth: &'static Format,
        stencil: &'static Format,
    ) -> Option<Outcome> {
        self.depth_stencil.get(&(depth.index(), stencil.index())).copied()
    }
}

fn support(api: &Api, format: &Format) -> Support {
    let desktop = api.is_desktop();
    // Desktop GL makes every format renderable but one, and lets the driver refuse any.
    let renders = if desktop { format.internal != gl::RGB9_E5 } else { api.meets(format.render) };
    let texture = desktop || api.meets(format.texture);
    let renderbuffer = renders && (desktop || format.is_sized())
        || format.internal == gl::DEPTH_STENCIL && api.kind == ApiKind::WebGl
        || format.internal == gl::BGRA_EXT && renders;
    // These extensions let ES 2.0 take their sized formats in `glTexImage2D`.
    let sized_image = Requirement(match format.internal {
        gl::BGRA8_EXT => "EXT_texture_format_BGRA8888",
        gl::RGBA32F => "CHROMIUM_color_buffer_float_rgba",
        gl::RGB32F => "CHROMIUM_color_buffer_float_rgb",
        _ => "",
    });
    Support {
        tex_image: texture
            && (!format.is_sized()
                || api.meets(Feature::SizedTexImage.requirement())
                || api.meets(sized_image)),
        tex_storage: texture && (format.is_sized() || format.internal == gl::BGRA_EXT),
        texture: if renders { Outcome::Complete } else { Outcome::IncompleteAttachment },
        renderbuffer: if renderbuffer { Outcome::Complete } else { Outcome::Refused },
    }
}
