// The one description of each scheme, from which option checks, help and sliders all come.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "taut/error.hpp"
#include "taut/scene.hpp"

namespace taut {

/// One key of a scene.
struct Parameter {
  enum class Kind : std::uint8_t {
    data,     ///< Numbers that define the surface, such as `values` or `knots_x`.
    number,   ///< A shape parameter: one number, or an array of `shape`.
    integer,  ///< A whole number.
    choice,   ///< One of `choices`.
    flag,     ///< True or false.
    local,    ///< A list of changes, each at a place whose key is one of `choices`.
    text,     ///< Any text.
    list,     ///< A list of objects, which `shape` describes.
  };

  std::string_view name;
  Kind kind = Kind::data;
  std::string_view shape;  ///< For people: "[ny][nx-1]".
  std::string_view help;
  double initial = 0;  ///< The default of a number or an integer.
  double low = 0;      ///< What is accepted, both ends included.
  double high = 0;
  double slider_low = 0;  ///< The part of that range in which the shape visibly changes.
  double slider_high = 0;
  bool logarithmic = false;
  /// For a choice; the default comes first. For a number, the words that it takes as well ("auto").
  std::vector<std::string_view> choices;
};

struct Scheme {
  std::string_view name;
  std::string_view help;
  bool curve = false;                 ///< It makes curves alone.
  std::vector<Parameter> parameters;  ///< Every key that it takes, besides `version` and `scheme`.

  /// Null if the scheme has no such key.
  [[nodiscard]] const Parameter* find(std::string_view key) const;
};

/// Every scheme, the default first.
const std::vector<Scheme>& schemes();

/// Throws an Error that suggests the nearest name, if there is no such scheme.
const Scheme& scheme_named(std::string_view name);

/// Sets a key of the scene, or of each of its `surfaces`, over what is there, as the command line does.
/// A change of `scheme` drops the old scheme's own keys, with a note; `tension` also replaces `tension_x`
/// and `tension_y`.
void override_key(Scene& scene, std::string_view key, const Value& value, const Notify& notify = {});

/// The same for several keys, in order.
void override_keys(Scene& scene, std::span<const Scene::Entry> keys, const Notify& notify = {});

/// How far the effect of one node's value reaches, which decides whether a grid can be done in pieces.
struct Locality {
  /// A piece with this many more nodes on each side gives the samples of the whole, to rounding. Unset if no
  /// number does.
  std::optional<std::size_t> halo;
  /// Empty if a value has no effect at all beyond the halo. A spline has a halo and a reason, since its
  /// effects only fade.
  std::string why_not_local;
};

/// Of a grid of heights with these keys, which leave out its `values`, `x` and `y`.
Locality locality_of(const Scene& keys);

}  // namespace taut
