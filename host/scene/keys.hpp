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

/// The Parameter::shape of a key that takes one number for both axes, or one for each.
constexpr std::string_view kAxisPair = "T or [Tx, Ty]";

/// One entry of `local`.
struct LocalTension {
  std::string name;        ///< For messages: "local"[2].
  std::string_view place;  ///< The kind of place: "patch", "row", ...
  std::vector<std::size_t> index;
  double tension_x = 1;
  double tension_y = 1;

  /// Throws unless there is an index for each count, and each is below its count.
  void check_index(const std::vector<std::size_t>& counts) const;
};

/// A scene, read through its scheme's description. The constructor checks the keys' names, kinds, ranges and
/// choices. Shapes are checked as keys are read.
class Keys {
 public:
  /// `all_schemes` lets the error for an unknown key name the schemes that do take it.
  Keys(const Scene& scene, const Scheme& scheme, std::span<const Scheme> all_schemes = {},
       std::shared_ptr<BuildCache> cache = {});

  [[nodiscard]] const Scheme& scheme() const { return scheme_; }
  [[nodiscard]] bool has(std::string_view key) const { return scene_.contains(key); }
  [[nodiscard]] bool has_numbers(std::string_view key) const {
    return has(key) && scene_.find(key)->numbers() != nullptr;
  }

  /// The text that the key holds; empty if it holds none.
  [[nodiscard]] std::string_view word(std::string_view key) const;
  /// The key's text, or its default choice if it is absent.
  [[nodiscard]] std::string_view choice(std::string_view key) const;
  [[nodiscard]] bool flag(std::string_view key) const;
  /// One number, or the default.
  [[nodiscard]] double number(std::string_view key) const { return numbers(key, {})(); }
  /// Numbers of any shape, which must be there.
  [[nodiscard]] const Array& required(std::string_view key) const;
  /// An array of this shape. A single number is broadcast, as is the default if the key is absent.
  [[nodiscard]] Array numbers(std::string_view key, const Array::Shape& shape) const;
  /// The objects that the key holds, or none.
  [[nodiscard]] std::span<const Scene> list(std::string_view key) const;
  [[nodiscard]] std::vector<LocalTension> local_tensions() const;

  /// Memoizes results that depend on these keys and no others.
  [[nodiscard]] Memoizer memoizer(const std::vector<std::string_view>& keys) const;

 private:
  [[nodiscard]] const Parameter& parameter(std::string_view key) const;

  const Scene& scene_;
  const Scheme& scheme_;
  std::shared_ptr<BuildCache> cache_;
};

/// Throws an Error that names the schemes that take the key, or else the nearest known key.
[[noreturn]] void refuse_key(std::string_view key, const Scheme& scheme, std::span<const Scheme> all_schemes);

/// A view of this shape in which every element is `number`, an array of rank 0.
Array broadcast(Array number, const Array::Shape& shape);

/// The name of the element at a row-major index, for messages: "weights"[2][0].
std::string element_name(std::string_view key, const Array::Shape& shape, std::size_t flat);

/// Throws if any of the numbers is missing or infinite.
void require_finite(const Array& numbers, std::string_view key);

/// Positive numbers of this shape.
Array read_weights(const Keys& keys, std::string_view key, const Array::Shape& shape);

}  // namespace taut::scheme
