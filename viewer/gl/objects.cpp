#include "gl/objects.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string>

#include "core/assert.hpp"
#include "embedded_shaders.hpp"
#include "taut/error.hpp"

namespace taut::viewer {
namespace {

void attach_shader(GLuint program, GLenum kind, const std::string& file, std::string_view definitions) {
  const auto found = std::ranges::find(embedded_shaders, file, [](const auto& entry) { return entry.first; });
  TAUT_ASSERT(found != embedded_shaders.end());
  const std::string source = fmt::format("#version 330 core\n{}\n{}", definitions, found->second);
  const GLuint shader = glCreateShader(kind);
  const char* text = source.c_str();
  glShaderSource(shader, 1, &text, nullptr);
  glCompileShader(shader);
  GLint compiled = 0;
  glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
  std::array<char, 2048> log{};
  glGetShaderInfoLog(shader, log.size(), nullptr, log.data());
  glAttachShader(program, shader);
  glDeleteShader(shader);
  if (compiled == 0) {
    throw Error(fmt::format("the graphics driver cannot compile {}: {}", file, log.data()));
  }
}

}  // namespace

void attribute(GLuint location, std::size_t components, std::size_t stride, std::size_t offset) {
  glEnableVertexAttribArray(location);
  // NOLINTNEXTLINE(performance-no-int-to-ptr): GL takes an offset into a buffer as a pointer.
  const auto* pointer = reinterpret_cast<const void*>(offset);
  glVertexAttribPointer(location, static_cast<GLint>(components), GL_FLOAT, GL_FALSE,
                        static_cast<GLsizei>(stride), pointer);
}

ShaderProgram::ShaderProgram(std::string_view name, std::string_view definitions) : name_(glCreateProgram()) {
  attach_shader(name_, GL_VERTEX_SHADER, fmt::format("{}.vert", name), definitions);
  attach_shader(name_, GL_FRAGMENT_SHADER, fmt::format("{}.frag", name), definitions);
  glLinkProgram(name_);
  GLint linked = 0;
  glGetProgramiv(name_, GL_LINK_STATUS, &linked);
  if (linked == 0) {
    std::array<char, 2048> log{};
    glGetProgramInfoLog(name_, log.size(), nullptr, log.data());
    throw Error(fmt::format("the graphics driver cannot link the {} shaders: {}", name, log.data()));
  }
}

void RenderTarget::bind(glm::ivec2 size) {
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_.name());
  glViewport(0, 0, size.x, size.y);
  if (size == size_) {
    return;
  }
  size_ = size;
  const auto attach = [&](const GlRenderbuffer& buffer, GLenum format, GLenum attachment) {
    glBindRenderbuffer(GL_RENDERBUFFER, buffer.name());
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples_ > 1 ? samples_ : 0, format, size.x, size.y);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer.name());
  };
  attach(depth_, GL_DEPTH_COMPONENT24, GL_DEPTH_ATTACHMENT);
  if (samples_ > 1) {
    attach(colour_, GL_RGB8, GL_COLOR_ATTACHMENT0);
  } else {
    glBindTexture(GL_TEXTURE_2D, texture_.name());
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, size.x, size.y, 0, GL_RGB, GL_UNSIGNED_BYTE, nullptr);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture_.name(), 0);
  }
  if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
    throw Error(fmt::format("the graphics driver cannot draw a picture of {} by {} pixels", size.x, size.y));
  }
}

void RenderTarget::resolve_into(RenderTarget& other) const {
  other.bind(size_);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer_.name());
  glBlitFramebuffer(0, 0, size_.x, size_.y, 0, 0, size_.x, size_.y, GL_COLOR_BUFFER_BIT, GL_NEAREST);
}

std::vector<std::uint8_t> RenderTarget::pixels() const {
  const std::ptrdiff_t row = 3 * size_.x;
  std::vector<std::uint8_t> rgb(row * size_.y);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer_.name());
  glPixelStorei(GL_PACK_ALIGNMENT, 1);
  glReadPixels(0, 0, size_.x, size_.y, GL_RGB, GL_UNSIGNED_BYTE, rgb.data());
  for (int y = 0; y < size_.y / 2; ++y) {
    std::swap_ranges(rgb.begin() + y * row, rgb.begin() + (y + 1) * row, rgb.end() - (y + 1) * row);
  }
  return rgb;
}

}  // namespace taut::viewer
