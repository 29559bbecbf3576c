//! What a target asks of each function's arguments.

use crate::call::Namespace;
use crate::gl;
use crate::host::function;
use crate::profile::capabilities::Capabilities;
use crate::profile::feature::Feature;
use crate::profile::group::Group;
use crate::profile::model::Answer;

/// How a call passes the value of a texture's or a sampler's parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueForm {
    Integer,
    Float,
    Integers,
    Floats,
}

/// A check of a call, or something that the target does for it. The first `u8` is the position of
/// an argument, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demand {
    /// The argument is an enum that the target accepts in this group.
    Enum(Group, u8),
    /// The argument is an enum of the target's version or extensions. For where a capture tries
    /// none.
    Promised(u8),
    /// A framebuffer's target, in a call that does not bind it.
    AttachTarget,
    /// The stages of `glUseProgramStages`.
    Stages,
    /// The argument is an index below the limit with this `pname`.
    Below(u8, u32),
    /// The argument is at most the limit with this `pname`. The last field picks x, y or z.
    AtMost(u8, u32, u8),
    /// The stride is within its limit. Mesa does not check that, so captured profiles do not
    /// either.
    Stride(u8),
    /// A capability and an index, which is a draw buffer's if the capability is blending.
    BlendIndex,
    /// The `GL_TEXTUREi` of `glActiveTexture`.
    TextureUnit,
    /// The third argument is a wrap mode of the target's, if the second is a `GL_TEXTURE_WRAP_*`.
    Wrap(ValueForm),
    /// A target and an index, and with `true` an offset as the fourth argument.
    BufferBinding(bool),
    /// A sampler uniform is set to a unit that exists. The position is the location's, and `true`
    /// means that a count and an array follow it.
    SamplerUnits(u8, bool),
    /// The count of `glTransformFeedbackVaryings`, with `GL_SEPARATE_ATTRIBS`.
    SeparateVaryings,
    /// The argument is false, as ES 2.0 requires.
    Transpose(u8),
    /// A target and a level.
    Level,
    /// The formats of an upload. The position is that of `format`, which `type` follows.
    Image(u8),
    SubImage(u8),
    /// The target and the internal format, in this and the next.
    Compressed,
    Storage,
    /// The size and the format of the texture in `glGenerateMipmap`.
    Mipmap,
    /// On WebGL 1, a level above 0 needs a size that is a power of two. ES 2.0 says the same, but
    /// its conformance tests need the call to succeed. The position is the width's.
    MipmapSize(u8),
    /// This and the next check nothing. `host_limits` uses them to explain the host's errors.
    Read,
    Copy,
    /// Notes the mode, and the room in the buffers.
    BeginFeedback,
    /// A draw during transform feedback. With `false` the function is never allowed then.
    Feedback(bool),
    /// This and the next four are WebGL's own restrictions.
    TextureIsBound,
    NotDeleted(Namespace),
    BlitRange,
    UnsizedSamples,
    /// The position is that of the stride, which the offset follows.
    AttributeLayout(u8),
    /// This and the next are for `default_textures`. The position is the width's.
    DefaultImage(u8),
    DefaultSampling(ValueForm),
    /// This and the rest are carried out by `replies`, instead of the driver.
    Viewport,
    Precision,
    IndexedLimit,
    LogLength,
    Log,
}

impl Demand {
    pub fn makes_image(self) -> bool {
        matches!(self, Image(_) | Compressed | Storage | Copy)
    }
}

use Demand::*;
use Group as G;

/// Every host leaves a viewport's origin as it is up to this distance from zero.
pub const UNCLAMPED_ORIGIN: u32 = 4095;

const ATTRIBUTE: u32 = gl::MAX_VERTEX_ATTRIBS;
const BINDING: u32 = gl::MAX_VERTEX_ATTRIB_BINDINGS;
const GROUPS: u32 = gl::MAX_COMPUTE_WORK_GROUP_COUNT;

/// Functions, without their `gl` and a vendor's suffix. A name may end in `*`.
#[rustfmt::skip]
const DEMANDS: &[(&str, &[Demand])] = &[
    ("Enable Disable", &[Enum(G::Enable, 0)]),
    ("IsEnabled", &[Enum(G::IsEnabled, 0)]),
    ("GetIntegerv GetInteger64v GetFloatv GetBooleanv", &[Enum(G::Get, 0)]),
    ("GetIntegeri_v GetInteger64i_v GetBooleani_v", &[Enum(G::GetIndexed, 0), BufferBinding(false)]),
    ("GetIntegeri_v", &[IndexedLimit]),
    ("Hint", &[Enum(G::Hint, 0)]),
    ("PixelStorei", &[Enum(G::PixelStore, 0)]),
    ("Viewport", &[Viewport]),
    ("SampleMaski", &[Below(0, gl::MAX_SAMPLE_MASK_WORDS)]),

    ("BlendEquation", &[Enum(G::BlendEquation, 0)]),
    ("BlendEquationi", &[Enum(G::BlendEquation, 1)]),
    ("BlendEquationSeparate", &[Enum(G::BlendEquationSeparate, 0), Enum(G::BlendEquationSeparate, 1)]),
    ("BlendFunc BlendFuncSeparate", &[Enum(G::BlendSource, 0), Enum(G::BlendDestination, 1)]),
    ("BlendFuncSeparate", &[Enum(G::BlendSource, 2), Enum(G::BlendDestination, 3)]),
    ("BlendFunci BlendFuncSeparatei", &[Enum(G::BlendSource, 1), Enum(G::BlendDestination, 2)]),
    ("BlendFuncSeparatei", &[Enum(G::BlendSource, 3), Enum(G::BlendDestination, 4)]),
    ("BlendFunci BlendFuncSeparatei BlendEquationi BlendEquationSeparatei ColorMaski", &[Below(0, gl::MAX_DRAW_BUFFERS)]),
    ("Enablei Disablei IsEnabledi", &[Promised(0), BlendIndex]),

    ("BindBuffer BufferData BufferSubData BufferStorage MapBuffer MapBufferRange UnmapBuffer \
      FlushMappedBufferRange GetBufferP* CopyBufferSubData", &[Enum(G::BufferTarget, 0)]),
    ("CopyBufferSubData", &[Enum(G::BufferTarget, 1)]),
    ("BufferData", &[Enum(G::BufferUsage, 3)]),
    ("GetBufferParameter*", &[Enum(G::GetBuffer, 1)]),
    ("BindBufferBase", &[Enum(G::IndexedBufferTarget, 0), BufferBinding(false)]),
    ("BindBufferRange", &[Enum(G::IndexedBufferTarget, 0), BufferBinding(true)]),
    ("UniformBlockBinding", &[Below(2, gl::MAX_UNIFORM_BUFFER_BINDINGS)]),

    ("CheckFramebufferStatus FramebufferTexture2D* FramebufferRenderbuffer \
      GetFramebufferAttachmentParameteriv DiscardFramebuffer", &[AttachTarget]),

    ("ActiveTexture", &[TextureUnit]),
    ("BindSampler", &[Below(0, gl::MAX_COMBINED_TEXTURE_IMAGE_UNITS)]),
    ("BindImageTexture", &[Below(0, gl::MAX_IMAGE_UNITS), Enum(G::ImageUnitFormat, 6)]),
    ("BindTexture TexParameter* GetTexParameter* GenerateMipmap TexBuffer TexBufferRange", &[Enum(G::TextureTarget, 0)]),
    ("TexBuffer TexBufferRange", &[Enum(G::BufferTextureFormat, 1)]),
    ("TexParameter*", &[Enum(G::TextureParameter, 1)]),
    ("SamplerParameter* GetSamplerParameter*", &[Enum(G::SamplerParameter, 1)]),
    ("TexParameteri SamplerParameteri", &[Wrap(ValueForm::Integer)]),
    ("TexParameterf SamplerParameterf", &[Wrap(ValueForm::Float)]),
    ("TexParameteriv TexParameterIiv TexParameterIuiv SamplerParameteriv SamplerParameterIiv \
      SamplerParameterIuiv", &[Wrap(ValueForm::Integers)]),
    ("TexParameterfv SamplerParameterfv", &[Wrap(ValueForm::Floats)]),
    ("GetTexParameter*", &[Enum(G::GetTexture, 1)]),
    ("GetTexLevelParameter*", &[Level, Enum(G::GetLevel, 2)]),
    ("TexImage2D", &[Image(6), MipmapSize(3)]),
    ("TexImage3D", &[Image(7)]),
    ("TexSubImage2D TexSubImage3D CopyTexSubImage* CompressedTexSubImage*", &[Level]),
    ("TexSubImage2D", &[SubImage(6)]),
    ("TexSubImage3D", &[SubImage(8)]),
    ("CompressedTexImage2D", &[Compressed, MipmapSize(3)]),
    ("CompressedTexImage3D", &[Compressed]),
    ("CompressedTexSubImage2D", &[Promised(6)]),
    ("CompressedTexSubImage3D", &[Promised(8)]),
    ("TexStorage2D TexStorage3D", &[Storage]),
    ("TexStorage2DMultisample TexStorage3DMultisample", &[Enum(G::MultisampleFormat, 2)]),
    ("GenerateMipmap", &[Mipmap]),
    ("ReadPixels ReadnPixels", &[Read]),
    ("CopyTexImage2D", &[Copy, MipmapSize(5), DefaultImage(5)]),
    ("TexImage2D CompressedTexImage2D", &[DefaultImage(3)]),
    ("TexParameteri", &[DefaultSampling(ValueForm::Integer)]),
    ("TexParameterf", &[DefaultSampling(ValueForm::Float)]),
    ("TexParameteriv", &[DefaultSampling(ValueForm::Integers)]),
    ("TexParameterfv", &[DefaultSampling(ValueForm::Floats)]),

    ("VertexAttrib* EnableVertexAttribArray DisableVertexAttribArray GetVertexAttrib*", &[Below(0, ATTRIBUTE)]),
    ("BindAttribLocation", &[Below(1, ATTRIBUTE)]),
    ("VertexAttribPointer VertexAttribFormat", &[Enum(G::AttributeType, 2)]),
    ("VertexAttribPointer", &[Stride(4)]),
    ("VertexAttribIPointer", &[Stride(3)]),
    ("BindVertexBuffer", &[AtMost(3, gl::MAX_VERTEX_ATTRIB_STRIDE, 0)]),
    ("VertexAttribFormat", &[AtMost(4, gl::MAX_VERTEX_ATTRIB_RELATIVE_OFFSET, 0)]),
    ("VertexAttribIFormat", &[AtMost(3, gl::MAX_VERTEX_ATTRIB_RELATIVE_OFFSET, 0)]),
    ("BindVertexBuffer VertexBindingDivisor", &[Below(0, BINDING)]),
    ("VertexAttribBinding", &[Below(1, BINDING)]),
    ("GetVertexAttribf* GetVertexAttribi* GetVertexAttribI*", &[Enum(G::GetAttribute, 1)]),

    ("DrawArrays* DrawElements* DrawRangeElements* MultiDrawArrays* MultiDrawElements*", &[Enum(G::Primitive, 0)]),
    ("DrawElements DrawElementsInstanced* DrawElementsBaseVertex MultiDrawElements MultiDrawElementsBaseVertex",
        &[Enum(G::IndexType, 2)]),
    ("DrawRangeElements*", &[Enum(G::IndexType, 4)]),
    ("BeginTransformFeedback", &[BeginFeedback]),
    ("DrawArrays DrawArraysInstanced", &[Feedback(true)]),
    ("DrawElements* DrawRangeElements* DrawArraysIndirect", &[Feedback(false)]),
    ("DispatchCompute", &[AtMost(0, GROUPS, 0), AtMost(1, GROUPS, 1), AtMost(2, GROUPS, 2)]),
    ("PatchParameteri", &[AtMost(1, gl::MAX_PATCH_VERTICES, 0)]),
    ("BeginQuery EndQuery GetQueryiv", &[Enum(G::QueryTarget, 0)]),
    ("GetQueryiv GetQueryObject* GetProgramPipelineiv", &[Promised(1)]),
    ("UseProgramStages", &[Stages]),

    ("CreateShader CreateShaderProgramv", &[Enum(G::ShaderType, 0)]),
    ("GetShaderiv", &[Enum(G::GetShader, 1)]),
    ("GetProgramiv", &[Enum(G::GetProgram, 1), LogLength]),
    ("GetProgramInfoLog", &[Log]),
    ("ProgramParameteri", &[Enum(G::ProgramParameter, 1)]),
    ("GetProgramInterfaceiv", &[Enum(G::ProgramInterface, 1)]),
    ("GetShaderPrecisionFormat", &[Precision]),
    ("TransformFeedbackVaryings", &[SeparateVaryings]),
    ("UniformMatrix*", &[Transpose(2)]),
    ("Uniform1i", &[SamplerUnits(0, false)]),
    ("Uniform1iv", &[SamplerUnits(0, true)]),
    ("ProgramUniform1i", &[SamplerUnits(1, false)]),
    ("ProgramUniform1iv", &[SamplerUnits(1, true)]),
];

#[rustfmt::skip]
const WEBGL_DEMANDS: &[(&str, &[Demand])] = &[
    ("TexImage* TexSubImage* TexStorage* CompressedTex* CopyTexImage2D CopyTexSubImage* TexParameter* \
      GetTexParameter* GenerateMipmap", &[TextureIsBound]),
    ("BindFramebuffer", &[NotDeleted(Namespace::Framebuffer)]),
    ("BindRenderbuffer", &[NotDeleted(Namespace::Renderbuffer)]),
    ("BindTexture", &[NotDeleted(Namespace::Texture)]),
    ("BlitFramebuffer", &[BlitRange]),
    ("RenderbufferStorageMultisample", &[UnsizedSamples]),
    ("VertexAttribPointer", &[AttributeLayout(4)]),
    ("VertexAttribIPointer", &[AttributeLayout(3)]),
];

/// If the target lacks one of these, the rules refuse it instead of the gate. They also record the
/// refusal, so that later findings can name it as their cause.
const LEFT_TO_RULES: &str = "BlitFramebuffer ClearBuffer* DrawBuffers FramebufferTexture \
    FramebufferTexture3D FramebufferTextureLayer FramebufferTexture2DMultisample \
    RenderbufferStorageMultisample TexImage3D TexStorage2D TexStorage3D TexStorage2DMultisample \
    TexStorage3DMultisample";

/// Whether a row's `names` include the function.
fn lists(names: &str, number: usize) -> bool {
    let own = function::bare_name(number).strip_prefix("gl").unwrap_or_default();
    let fits =
        |name: &str| name.strip_suffix('*').map_or(own == name, |start| own.starts_with(start));
    names.split_ascii_whitespace().any(fits)
}

pub fn is_left_to_rules(number: usize) -> bool {
    lists(LEFT_TO_RULES, number)
}

pub fn of_function(number: usize, caps: &Capabilities) -> Vec<Demand> {
    let rows = DEMANDS.iter().chain(WEBGL_DEMANDS.iter().filter(|_| caps.is_webgl()));
    let all = rows.filter(|(names, _)| lists(names, number)).flat_map(|(_, demands)| *demands);
    let applies = |demand: &Demand| match demand {
        Transpose(_) => caps.is_es2(),
        MipmapSize(_) => caps.is_webgl1(),
        Stride(_) => !caps.is_captured(),
        AttachTarget => {
            matches!(caps.judge(G::AttachTarget, &[gl::READ_FRAMEBUFFER]), Answer::Refused(_))
                && caps.has(Feature::ReadDrawTargets)
        }
        DefaultImage(_) | DefaultSampling(_) => !caps.has(Feature::NpotWrap),
        BeginFeedback | Feedback(_) => !caps.is_es2() && !caps.has(Feature::Layered),
        _ => true,
    };
    all.copied().filter(applies).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_name_is_of_a_function() {
        let rows = DEMANDS.iter().chain(WEBGL_DEMANDS).map(|(names, _)| *names);
        for name in rows.chain([LEFT_TO_RULES]).flat_map(str::split_ascii_whitespace) {
            assert!((0..function::COUNT).any(|number| lists(name, number)), "{name}");
        }
    }

    /// A `*` also matches ANGLE's `Robust` functions, which have a size where others have a
    /// pointer.
    #[test]
    fn a_pointer_is_followed_only_in_functions_that_are_named_in_full() {
        let follows_pointer = |demand: &Demand| match *demand {
            Wrap(form) | DefaultSampling(form) => {
                matches!(form, ValueForm::Integers | ValueForm::Floats)
            }
            SamplerUnits(_, is_list) => is_list,
            Precision | IndexedLimit | LogLength | Log => true,
            _ => false,
        };
        for (names, demands) in DEMANDS.iter().chain(WEBGL_DEMANDS) {
            assert!(!names.contains('*') || !demands.iter().any(follows_pointer), "{names}");
        }
    }
}
