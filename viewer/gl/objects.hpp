// GL objects that are deleted with their owners.
#pragma once

#include <epoxy/gl.h>

#include <cstdint>
#include <glm/mat4x4.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <string_view>
#include <vector>

namespace taut::viewer {

/// The name of one object, given the pair of calls that make and delete its kind.
template <auto& generate, auto& destroy>
class Object {
 public:
  Object() { generate(1, &name_); }
  Object(const Object&) = delete;
  Object& operator=(const Object&) = delete;
  ~Object() { destroy(1, &name_); }

  [[nodiscard]] GLuint name() const { return name_; }

 private:
  GLuint name_ = 0;
};

using Buffer = Object<glGenBuffers, glDeleteBuffers>;
using Texture = Object<glGenTextures, glDeleteTextures>;
using VertexArray = Object<glGenVertexArrays, glDeleteVertexArrays>;

template <class Item>
void upload(GLenum target, const Buffer& buffer, const std::vector<Item>& items) {
  glBindBuffer(target, buffer.name());
  glBufferData(target, static_cast<GLsizeiptr>(items.size() * sizeof(Item)), items.data(), GL_DYNAMIC_DRAW);
}

/// Feeds a shader's input with floats from the bound array buffer. `stride` and `offset` are in bytes.
void attribute(GLuint location, std::size_t components, std::size_t stride, std::size_t offset);

class Program {
 public:
  /// From gl/shaders/NAME.vert and NAME.frag, each after the given definitions.
  explicit Program(std::string_view name, std::string_view definitions = {});
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;
  ~Program() { glDeleteProgram(name_); }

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

/// Colour and depth to draw into. With one sample a pixel, the colour is a texture.
class Canvas {
 public:
  explicit Canvas(int samples = 1) : samples_(samples) {}

  /// Directs drawing here, at this size.
  void bind(glm::ivec2 size);
  void resolve_into(Canvas& other) const;
  [[nodiscard]] GLuint texture() const { return texture_.name(); }
  /// RGB, from the top row down.
  [[nodiscard]] std::vector<std::uint8_t> pixels() const;

 private:
  using Renderbuffer = Object<glGenRenderbuffers, glDeleteRenderbuffers>;

  int samples_;
  glm::ivec2 size_{};
  Object<glGenFramebuffers, glDeleteFramebuffers> framebuffer_;
  Texture texture_;
  Renderbuffer colour_;
  Renderbuffer depth_;
};

}  // namespace taut::viewer
