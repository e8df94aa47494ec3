// A scene says what a surface is: data, a scheme and its parameters. docs/scenes.md lists the keys.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "taut/array.hpp"

namespace taut {

class Value;

/// Values by key, in the order in which they were first set. Keys are checked when a Surface is built.
class Scene {
 public:
  using Entry = std::pair<std::string, Value>;

  Scene();
  Scene(std::initializer_list<Entry> entries);
  Scene(const Scene& other);
  Scene(Scene&& other) noexcept;
  Scene& operator=(const Scene& other);
  Scene& operator=(Scene&& other) noexcept;
  ~Scene();

  /// Null if the key is absent.
  [[nodiscard]] const Value* find(std::string_view key) const;
  [[nodiscard]] bool contains(std::string_view key) const { return find(key) != nullptr; }
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }

  Scene& set(std::string_view key, Value value);
  /// Whether the key was there.
  bool erase(std::string_view key);

 private:
  std::vector<Entry> entries_;
};

/// What a key holds: a flag, text, numbers (one, or a rectangular array), or a list of scenes, which serves
/// `surfaces` and `local`.
class Value {
 public:
  // NOLINTBEGIN(google-explicit-constructor): scenes are written as {{"tension", 4}, {"scheme", "coons"}}.
  Value(bool flag) : held_(flag) {}
  Value(const char* text) : held_(std::string(text)) {}
  Value(std::string text) : held_(std::move(text)) {}
  template <class Number>
  requires std::is_arithmetic_v<Number> Value(Number number) : held_(Array(static_cast<double>(number))) {}
  Value(std::vector<double> numbers) : held_(Array(std::move(numbers))) {}
  Value(Array numbers) : held_(std::move(numbers)) {}
  Value(std::vector<Scene> scenes) : held_(std::move(scenes)) {}
  // NOLINTEND(google-explicit-constructor)

  // Each is null unless the value is of that kind.
  [[nodiscard]] const bool* flag() const { return std::get_if<bool>(&held_); }
  [[nodiscard]] const std::string* text() const { return std::get_if<std::string>(&held_); }
  [[nodiscard]] const Array* numbers() const { return std::get_if<Array>(&held_); }
  [[nodiscard]] const std::vector<Scene>* scenes() const { return std::get_if<std::vector<Scene>>(&held_); }

 private:
  std::variant<bool, std::string, Array, std::vector<Scene>> held_;
};

}  // namespace taut
