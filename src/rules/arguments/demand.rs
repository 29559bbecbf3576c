//! What each function's arguments must meet.

use crate::call::Namespace;
use crate::gl;
use crate::host::function;
use crate::profile::capabilities::Capabilities;
use crate::profile::feature::Feature;
use crate::profile::group::Group;
use crate::profile::model::Answer;

/// One check of a call. The first `u8` is the position of an argument, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demand {
    /// A count of names, and then an array that is not null. It alone holds without a target.
    Names(u8),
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
    Wrap,
    /// A target and an index, and with `true` an offset as the fourth argument.
    BufferBinding(bool),
    /// The offset of `glTexBufferRange`.
    TextureBufferOffset,
    /// The texels of a buffer texture, which with `true` is a range.
    TextureBufferSize(bool),
    /// The count of `glTransformFeedbackVaryings`, with `GL_SEPARATE_ATTRIBS`.
    SeparateVaryings,
    /// The third argument is false, as ES 2.0 requires.
    Transpose,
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
    /// This and the rest are WebGL's own restrictions.
    TextureIsBound,
    /// The second argument was generated, and not deleted.
    LiveName(Namespace),
    LiveShader(u8),
    LiveProgram,
    /// The argument is a uniform's location, which `target::locations` numbers for the driver.
    Location(u8),
    /// The count of `glUniform*v` is not 0. Only for WebGL 2 does Emscripten leave such a call out.
    HasValues,
    /// A source and a destination factor.
    ConstantFactors(u8),
    DepthRange,
    LineWidth,
    MappingAccess,
    NoTimeout,
    FeedbackBuffersDiffer,
    MipmapSource,
    /// The size of a compressed image, which with `true` has a level.
    WholeBlocks(bool),
    /// The positions of an upload's width and of its pointer.
    Pixels(u8, u8),
    /// The pointer of `glCompressedTexImage2D`, where it cannot be an offset.
    Blocks,
    /// The format of `glCompressedTexSubImage2D`.
    Updatable,
    BlitRange,
    UnsizedSamples,
    /// The position is that of the stride, which the offset follows.
    AttributeLayout(u8),
}

impl Demand {
    pub fn changes_image(self) -> bool {
        matches!(self, Image(_) | SubImage(_) | Compressed | Storage | Copy | Mipmap)
    }
}

use Demand::*;
use Group as G;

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
    ("Hint", &[Enum(G::Hint, 0)]),
    ("PixelStorei", &[Enum(G::PixelStore, 0)]),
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
    ("TexBufferRange", &[TextureBufferOffset, TextureBufferSize(true)]),
    ("TexBuffer", &[TextureBufferSize(false)]),
    ("TexParameter*", &[Enum(G::TextureParameter, 1)]),
    ("SamplerParameter* GetSamplerParameter*", &[Enum(G::SamplerParameter, 1)]),
    ("TexParameteri TexParameterf TexParameteriv TexParameterfv TexParameterIiv TexParameterIuiv SamplerParameteri \
      SamplerParameterf SamplerParameteriv SamplerParameterfv SamplerParameterIiv SamplerParameterIuiv", &[Wrap]),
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
    ("CopyTexImage2D", &[Copy, MipmapSize(5)]),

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
    ("DispatchCompute", &[AtMost(0, GROUPS, 0), AtMost(1, GROUPS, 1), AtMost(2, GROUPS, 2)]),
    ("PatchParameteri", &[AtMost(1, gl::MAX_PATCH_VERTICES, 0)]),
    ("BeginQuery EndQuery GetQueryiv", &[Enum(G::QueryTarget, 0)]),
    ("GetQueryiv GetQueryObject* GetProgramPipelineiv", &[Promised(1)]),
    ("UseProgramStages", &[Stages]),

    ("CreateShader CreateShaderProgramv", &[Enum(G::ShaderType, 0)]),
    ("GetShaderiv", &[Enum(G::GetShader, 1)]),
    ("GetProgramiv", &[Enum(G::GetProgram, 1)]),
    ("ProgramParameteri", &[Enum(G::ProgramParameter, 1)]),
    ("GetProgramInterfaceiv", &[Enum(G::ProgramInterface, 1)]),
    ("TransformFeedbackVaryings", &[SeparateVaryings]),
    ("UniformMatrix*", &[Transpose]),
];

#[rustfmt::skip]
const WEBGL_DEMANDS: &[(&str, &[Demand])] = &[
    ("TexImage* TexSubImage* TexStorage* CompressedTex* CopyTexImage2D CopyTexSubImage* TexParameter* \
      GetTexParameter* GenerateMipmap", &[TextureIsBound]),
    ("BindFramebuffer", &[LiveName(Namespace::Framebuffer)]),
    ("BindRenderbuffer", &[LiveName(Namespace::Renderbuffer)]),
    ("BindTexture", &[LiveName(Namespace::Texture)]),
    ("AttachShader DetachShader", &[LiveShader(1)]),
    ("CompileShader DeleteShader GetShaderiv GetShaderInfoLog GetShaderSource ShaderSource", &[LiveShader(0)]),
    ("AttachShader DetachShader BindAttribLocation LinkProgram ValidateProgram UseProgram DeleteProgram \
      GetProgramiv GetProgramInfoLog GetActive* GetAttachedShaders GetAttribLocation GetFragDataLocation \
      GetUniform* UniformBlockBinding TransformFeedbackVaryings GetTransformFeedbackVarying", &[LiveProgram]),
    ("Uniform1* Uniform2* Uniform3* Uniform4* UniformMatrix*", &[Location(0)]),
    ("Uniform1fv Uniform2fv Uniform3fv Uniform4fv Uniform1iv Uniform2iv Uniform3iv Uniform4iv UniformMatrix*",
        &[HasValues]),
    ("GetUniformfv GetUniformiv GetUniformuiv", &[Location(1)]),
    ("BlendFunc BlendFuncSeparate", &[ConstantFactors(0)]),
    ("BlendFunci BlendFuncSeparatei", &[ConstantFactors(1)]),
    ("DepthRangef", &[DepthRange]),
    ("LineWidth", &[LineWidth]),
    ("MapBufferRange", &[MappingAccess]),
    ("ClientWaitSync", &[NoTimeout]),
    ("BeginTransformFeedback", &[FeedbackBuffersDiffer]),
    ("GetInternalformativ", &[Promised(2)]),
    ("GetActiveUniformsiv", &[Promised(3)]),
    ("GenerateMipmap", &[MipmapSource]),
    ("CompressedTexImage2D CompressedTexImage3D", &[WholeBlocks(true)]),
    ("CompressedTexImage2D", &[Blocks]),
    ("CompressedTexSubImage2D", &[Updatable]),
    ("TexStorage2D TexStorage3D", &[WholeBlocks(false)]),
    ("TexImage2D", &[Pixels(3, 8)]),
    ("TexImage3D", &[Pixels(3, 9)]),
    ("TexSubImage2D", &[Pixels(4, 8)]),
    ("TexSubImage3D", &[Pixels(5, 10)]),
    ("BlitFramebuffer", &[BlitRange]),
    ("RenderbufferStorageMultisample", &[UnsizedSamples]),
    ("VertexAttribPointer", &[AttributeLayout(4)]),
    ("VertexAttribIPointer", &[AttributeLayout(3)]),
];

/// What `glGen*`, `glCreate*` and `glDelete*` take arrays of names of.
const NAMED_OBJECTS: &str = "Buffers Fences Framebuffers MemoryObjects ProgramPipelines Queries \
    Renderbuffers Samplers Semaphores Textures TransformFeedbacks VertexArrays";

fn short_name(number: usize) -> &'static str {
    function::bare_name(number).strip_prefix("gl").unwrap_or_default()
}

/// Whether a row's `names` include the function.
fn lists(names: &str, own: &str) -> bool {
    let fits =
        |name: &str| name.strip_suffix('*').map_or(own == name, |start| own.starts_with(start));
    names.split_ascii_whitespace().any(fits)
}

/// The function's demand under every profile, if it has one.
pub fn without_target(number: usize) -> Option<Demand> {
    let own = short_name(number);
    let objects = ["Gen", "Create", "Delete"].iter().find_map(|verb| own.strip_prefix(verb))?;
    let follows_target = matches!(own, "CreateTextures" | "CreateQueries");
    lists(NAMED_OBJECTS, objects).then_some(Names(follows_target.into()))
}

pub fn of_function(number: usize, caps: &Capabilities) -> Vec<Demand> {
    let (own, webgl) = (short_name(number), WEBGL_DEMANDS.iter().filter(|_| caps.is_webgl()));
    let rows = DEMANDS.iter().chain(webgl).filter(|_| caps.is_target());
    let all = rows.filter(|(names, _)| lists(names, own)).flat_map(|(_, demands)| *demands);
    let applies = |demand: &Demand| match demand {
        Transpose => caps.is_es2(),
        MipmapSize(_) | Blocks | HasValues => caps.is_webgl1(),
        Stride(_) => !caps.is_captured(),
        AttachTarget => {
            matches!(caps.judge(G::AttachTarget, &[gl::READ_FRAMEBUFFER]), Answer::Refused(_))
                && caps.has(Feature::ReadDrawTargets)
        }
        _ => true,
    };
    without_target(number).into_iter().chain(all.copied().filter(applies)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_name_is_of_a_function() {
        let rows = DEMANDS.iter().chain(WEBGL_DEMANDS).map(|(names, _)| *names);
        for name in rows.flat_map(str::split_ascii_whitespace) {
            assert!((0..function::COUNT).any(|number| lists(name, short_name(number))), "{name}");
        }
    }
}
