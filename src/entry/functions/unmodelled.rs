//! Functions whose effect is not modelled. What they touch becomes unknown, and raises no finding.

use crate::call::Which::{Bound, Named};
use crate::call::{DRAW, READ, Which};
use crate::entry::arguments::Arguments;
use crate::entry::tracked::{Draws, Entry, Images, Immediate, Returned};
use crate::gl;
use crate::state::group::Tracking;

#[doc(alias("glNamedFramebuffer*EXT", "glFramebufferDrawBuffer*EXT"))]
#[doc(alias("glFramebufferReadBufferEXT", "glFramebufferFoveationConfigQCOM"))]
pub fn change_named_framebuffer(entry: Entry<Immediate, impl Arguments>, name: u32) {
    entry.track_if_accepted(|session, _| {
        session.state.change(|scope| {
            scope.forget_framebuffer(name);
        })
    });
}

#[doc(alias("glFramebufferTextureFace*", "glFramebufferTexture*DownsampleIMG"))]
pub fn change_bound_framebuffer(entry: Entry<Immediate, impl Arguments>, target: u32) {
    forget_framebuffer(entry, Bound(target));
}

pub fn glDrawBuffersIndexedEXT(entry: Entry<Immediate, impl Arguments>) {
    forget_framebuffer(entry, DRAW);
}

pub fn glReadBufferIndexedEXT(entry: Entry<Immediate, impl Arguments>) {
    forget_framebuffer(entry, READ);
}

fn forget_framebuffer(entry: Entry<Immediate, impl Arguments>, which: Which) {
    entry.track_context(|context| {
        context.framebuffer_mut(which).into_iter().for_each(|f| f.forget())
    });
}

#[doc(alias("glNamedRenderbufferStorage*EXT", "glNamedRenderbufferStorage*AMD"))]
pub fn change_named_renderbuffer(entry: Entry<Immediate, impl Arguments>, name: u32) {
    entry.track_if_accepted(|session, _| {
        session.state.change(|scope| scope.forget_renderbuffer(Named(name)))
    });
}

#[doc(alias("glRenderbufferStorageMultisampleAdvancedAMD"))]
#[doc(alias("glRenderbufferStorageMultisampleCoverageNV"))]
pub fn change_bound_renderbuffer(entry: Entry<Immediate, impl Arguments>, target: u32) {
    entry.track(|scope| scope.forget_renderbuffer(Bound(target)));
}

#[doc(alias("glTex*Image*RobustANGLE", "glCompressedTexImage*RobustANGLE"))]
#[doc(alias("glTexParameter*RobustANGLE", "glTexStorageMem*", "glTexStorageSparseAMD"))]
#[doc(alias("glTexImage*CoverageNV", "glTexRenderbufferNV"))]
#[doc(alias("glTexImage2DExternalANGLE", "glInvalidateTextureANGLE"))]
pub fn store_bound_texture(entry: Entry<Immediate, impl Arguments>, target: u32) {
    entry.track(|scope| scope.forget_texture(Bound(target)));
}

#[doc(alias("glTextureStorage*EXT", "glTextureStorageSparseAMD", "glTextureImage*NV"))]
#[doc(alias("glTextureBuffer*EXT", "glTextureRenderbufferEXT", "glGenerateTextureMipmapEXT"))]
#[doc(alias("glCopyTextureLevelsAPPLE"))]
pub fn store_named_texture(entry: Entry<Immediate, impl Arguments>, name: u32) {
    entry.track_if_accepted(|session, _| {
        session.state.change(|scope| scope.forget_texture(Named(name)))
    });
}

#[doc(alias("glTextureImage*DEXT", "glTextureSubImage*DEXT", "glCopyTexture*DEXT"))]
#[doc(alias("glCompressedTexture*DEXT", "glTextureParameter*EXT"))]
pub fn change_named_texture(entry: Entry<Images, impl Arguments>, name: u32) {
    entry.track_if_accepted(|session, _| {
        session.state.change(|scope| scope.forget_texture(Named(name)))
    });
}

#[doc(alias("glMultiTexImage*", "glMultiTexSubImage*", "glMultiTexParameter*"))]
#[doc(alias("glCopyMultiTex*", "glCompressedMultiTex*", "glGenerateMultiTexMipmapEXT"))]
pub fn change_texture_on_unit(entry: Entry<Images, impl Arguments>, unit: u32, target: u32) {
    entry.track(|scope| scope.forget_texture_on(unit.wrapping_sub(gl::TEXTURE0), target));
}

#[doc(alias("glCopySubTextureCHROMIUM", "glCopy*Texture3DANGLE"))]
pub fn glCopyTextureCHROMIUM(
    entry: Entry<Images, impl Arguments>,
    _: u32,
    _: i32,
    _: u32,
    name: u32,
) {
    entry.track_if_accepted(|session, _| {
        session.state.change(|scope| scope.forget_texture(Named(name)))
    });
}

pub fn glCompressedCopyTextureCHROMIUM(entry: Entry<Images, impl Arguments>, _: u32, name: u32) {
    entry.track_if_accepted(|session, _| {
        session.state.change(|scope| scope.forget_texture(Named(name)))
    });
}

#[doc(alias("glGetImageHandle*", "glGetTextureHandle*", "glGetTextureSamplerHandle*"))]
pub fn get_bindless_handle(entry: Entry<Immediate, impl Arguments, u64>) -> u64 {
    entry.track(|scope| scope.shared.limit_tracking(Tracking::StorageOnly))
}

#[doc(alias("glVDPAURegister*", "glTextureAttachMemoryNV", "glTexAttachMemoryNV"))]
pub fn share_texture_memory<R: Returned>(entry: Entry<Immediate, impl Arguments, R>) -> R {
    entry.track_before(|session| session.state.stop_tracking_images())
}

#[doc(alias("glDrawPixels", "glCopyPixels", "glBitmap", "glAccum", "glDrawTextureNV"))]
#[doc(alias("glDrawVkImageNV", "glStencil*Path*NV", "glCover*Path*NV"))]
#[doc(alias("glResolveMultisampleFramebufferAPPLE", "glBlitFramebufferLayer*"))]
#[doc(alias("glClearPixelLocalStorageuiEXT"))]
pub fn write_draw_framebuffer(entry: Entry<Draws, impl Arguments>) {
    entry.track(|scope| scope.render(DRAW, |_, _, _| true));
}

#[doc(alias("glDrawCommands*NV", "glCallCommandListNV", "glMulticast*Framebuffer*NV"))]
#[doc(alias("glMulticastCopyImageSubDataNV", "glLGPUCopyImageSubDataNVX"))]
#[doc(alias("glBeginPixelLocalStorageANGLE", "glEndPixelLocalStorageANGLE"))]
pub fn write_any_image(entry: Entry<Draws, impl Arguments>) {
    entry.track(|scope| scope.shared.note_untracked_write());
}
