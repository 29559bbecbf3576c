<?xml version="1.0" encoding="UTF-8"?>
<!-- Commands that change images or framebuffers and are newer than the khronos_api crate. -->
<registry>
  <enums>
    <enum value="0x8FBE" name="GL_SRG8_EXT"/>
    <enum value="0x8BBB" name="GL_FRAMEBUFFER_FLIP_Y_MESA"/>
  </enums>
  <commands>
    <command><proto>void <name>glFramebufferParameteriMESA</name></proto>
      <param>GLenum <name>target</name></param><param>GLenum <name>pname</name></param>
      <param>GLint <name>param</name></param></command>
    <command><proto>void <name>glGetFramebufferParameterivMESA</name></proto>
      <param>GLenum <name>target</name></param><param>GLenum <name>pname</name></param>
      <param>GLint *<name>params</name></param></command>
    <command><proto>void <name>glTexStorageAttribs2DEXT</name></proto>
      <param>GLenum <name>target</name></param><param>GLsizei <name>levels</name></param>
      <param>GLenum <name>internalformat</name></param><param>GLsizei <name>width</name></param>
      <param>GLsizei <name>height</name></param><param>GLint *<name>attribs</name></param></command>
    <command><proto>void <name>glTexStorageAttribs3DEXT</name></proto>
      <param>GLenum <name>target</name></param><param>GLsizei <name>levels</name></param>
      <param>GLenum <name>internalformat</name></param><param>GLsizei <name>width</name></param>
      <param>GLsizei <name>height</name></param><param>GLsizei <name>depth</name></param>
      <param>GLint *<name>attribs</name></param></command>
    <command><proto>void <name>glNamedFramebufferTextureMultiviewOVR</name></proto>
      <param>GLuint <name>framebuffer</name></param><param>GLenum <name>attachment</name></param>
      <param>GLuint <name>texture</name></param><param>GLint <name>level</name></param>
      <param>GLint <name>base</name></param><param>GLsizei <name>views</name></param></command>
    <command><proto>void <name>glBlitFramebufferLayersEXT</name></proto>
      <param>GLint <name>x0</name></param><param>GLint <name>y0</name></param>
      <param>GLint <name>x1</name></param><param>GLint <name>y1</name></param>
      <param>GLint <name>x2</name></param><param>GLint <name>y2</name></param>
      <param>GLint <name>x3</name></param><param>GLint <name>y3</name></param>
      <param>GLbitfield <name>mask</name></param><param>GLenum <name>filter</name></param></command>
    <command><proto>void <name>glBlitFramebufferLayerEXT</name></proto>
      <param>GLint <name>x0</name></param><param>GLint <name>y0</name></param>
      <param>GLint <name>x1</name></param><param>GLint <name>y1</name></param>
      <param>GLint <name>from</name></param>
      <param>GLint <name>x2</name></param><param>GLint <name>y2</name></param>
      <param>GLint <name>x3</name></param><param>GLint <name>y3</name></param>
      <param>GLint <name>to</name></param>
      <param>GLbitfield <name>mask</name></param><param>GLenum <name>filter</name></param></command>
  </commands>
  <extensions>
    <extension name="GL_MESA_framebuffer_flip_y" supported="gles2">
      <require>
        <command name="glFramebufferParameteriMESA"/>
        <command name="glGetFramebufferParameterivMESA"/>
      </require>
    </extension>
    <extension name="GL_EXT_texture_storage_compression" supported="gles2">
      <require>
        <command name="glTexStorageAttribs2DEXT"/>
        <command name="glTexStorageAttribs3DEXT"/>
      </require>
    </extension>
    <extension name="GL_EXT_texture_sRGB_RG8" supported="gles2"/>
    <extension name="GL_QCOM_render_sRGB_R8_RG8" supported="gles2"/>
  </extensions>
</registry>
