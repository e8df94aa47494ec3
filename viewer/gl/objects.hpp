// GL objects that are deleted with their owners.
#pragma once

#include <epoxy/gl.h>

#include <cstddef>
#include <cstdint>
#include <glm/mat4x4.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <string_view>
#include <vector>

namespace taut::viewer {

/// Owns one GL object, which the given pair of functions create and delete.
template <auto& generate, auto& destroy>
class GlObject {
 public:
  GlObject() { generate(1, &name_); }
  GlObject(const GlObject&) = delete;
  GlObject& operator=(const GlObject&) = delete;
  ~GlObject() { destroy(1, &name_); }

  [[nodiscard]] GLuint name() const { return name_; }

 private:
  GLuint name_ = 0;
};

using GlBuffer = GlObject<glGenBuffers, glDeleteBuffers>;
using GlTexture = GlObject<glGenTextures, glDeleteTextures>;
using GlVertexArray = GlObject<glGenVertexArrays, glDeleteVertexArrays>;

template <class Item>
void upload(GLenum target, const GlBuffer& buffer, const std::vector<Item>& items) {
  glBindBuffer(target, buffer.name());
  glBufferData(target, static_cast<GLsizeiptr>(items.size() * sizeof(Item)), items.data(), GL_DYNAMIC_DRAW);
}

/// Feeds a shader's input with floats from the bound array buffer. `stride` and `offset` are in bytes.
void attribute(GLuint location, std::size_t components, std::size_t stride, std::size_t offset);

class ShaderProgram {
 public:
  /// From gl/shaders/NAME.vert and NAME.frag, each after the given definitions.
  explicit ShaderProgram(std::string_view name, std::string_view definitions = {});
  ShaderProgram(const ShaderProgram&) = delete;
  ShaderProgram& operator=(const ShaderProgram&) = delete;
  ~ShaderProgram() { glDeleteProgram(name_); }

  void use() const { glUseProgram(name_); }
  // These need the program to be in use.
  void set(const char* uniform, int value) const { glUniform1i(at(uniform), value); }
  void set(const char* uniform, double value) const { glUniform1f(at(uniform), static_cast<float>(value)); }
  void set(const char* uniform, glm::vec2 value) const { glUniform2fv(at(uniform), 1, &value.x); }
  void set(const char* uniform, glm::vec3 value) const { glUniform3fv(at(uniform), 1, &value.x); }
  void set(const char* uniform, glm::vec4 value) const { glUniform4fv(at(uniform), 1, &value.x); }
  void set(const char* uniform, const glm::mat4& value) const {
    glUniformMatrix4fv(at(uniform), 1, GL_FALSE, &value[0].x);
  }

 private:
  [[nodiscard]] GLint at(const char* uniform) const { return glGetUniformLocation(name_, uniform); }

  GLuint name_;
};

/// A framebuffer with colour and depth. With one sample a pixel, the colour is a texture.
class RenderTarget {
 public:
  explicit RenderTarget(int samples = 1) : samples_(samples) {}

  /// Directs drawing here, at this size.
  void bind(glm::ivec2 size);
  void resolve_into(RenderTarget& other) const;
  [[nodiscard]] GLuint texture() const { return texture_.name(); }
  /// RGB, from the top row down.
  [[nodiscard]] std::vector<std::uint8_t> pixels() const;

 private:
  using GlRenderbuffer = GlObject<glGenRenderbuffers, glDeleteRenderbuffers>;

  int samples_;
  glm::ivec2 size_{};
  GlObject<glGenFramebuffers, glDeleteFramebuffers> framebuffer_;
  GlTexture texture_;
  GlRenderbuffer colour_;
  GlRenderbuffer depth_;
};

}  // namespace taut::viewer
