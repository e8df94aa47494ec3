#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "scene/build_cache.hpp"
#include "taut/scene.hpp"
#include "taut/schemes.hpp"

namespace taut::scheme {

/// One entry of `local`.
struct Local {
  std::string name;        ///< For messages: "local"[2].
  std::string_view place;  ///< "patch", "row", ...
  std::vector<std::size_t> index;
  double tension_x = 1;
  double tension_y = 1;

  /// Throws unless there is an index for each count, and each is below its count.
  void check_index(const std::vector<std::size_t>& counts) const;
};

/// A scene, read through its scheme's description. Whatever that description can check is checked on
/// construction: the keys, their kinds, their ranges and their words. Shapes are checked as keys are read.
class Keys {
 public:
  Keys(const Scene& scene, const Scheme& scheme, std::shared_ptr<BuildCache> shelf = {});

  [[nodiscard]] const Scheme& scheme() const { return scheme_; }
  [[nodiscard]] bool has(std::string_view key) const { return scene_.contains(key); }
  [[nodiscard]] bool has_numbers(std::string_view key) const {
    return has(key) && scene_.find(key)->numbers() != nullptr;
  }

  /// The text that the key holds, or nothing.
  [[nodiscard]] std::string_view word(std::string_view key) const;
  /// The same, or the first choice.
  [[nodiscard]] std::string_view choice(std::string_view key) const;
  [[nodiscard]] bool flag(std::string_view key) const;
  /// One number, or the default.
  [[nodiscard]] double number(std::string_view key) const { return numbers(key, {})(); }
  /// Numbers of any shape, which must be there.
  [[nodiscard]] const Array& required(std::string_view key) const;
  /// Numbers of this shape. A single number stands for all of them, and the default for an absent key.
  [[nodiscard]] Array numbers(std::string_view key, const Array::Shape& shape) const;
  /// The objects that the key holds, or none.
  [[nodiscard]] std::span<const Scene> list(std::string_view key) const;
  [[nodiscard]] std::vector<Local> locals() const;

  /// For something that is made from these keys and no others.
  [[nodiscard]] Reuse reuse(const std::vector<std::string_view>& keys) const;

 private:
  const Scene& scene_;
  const Scheme& scheme_;
  std::shared_ptr<BuildCache> shelf_;
};

/// Says where the key belongs, or which is nearest.
[[noreturn]] void refuse_key(std::string_view key, const Scheme& scheme);

/// The number `flat` of an array, as a message names it: "weights"[2][0].
std::string element_name(std::string_view key, const Array::Shape& shape, std::size_t flat);

/// Throws if any of the numbers is missing or infinite.
void require_finite(const Array& numbers, std::string_view key);

/// Positive numbers of this shape.
Array read_weights(const Keys& keys, std::string_view key, const Array::Shape& shape);

}  // namespace taut::scheme
