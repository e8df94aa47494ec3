// Animates a parameter between two values, and measures the surface at each keyframe.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "document/document.hpp"
#include "document/parameter_bindings.hpp"
#include "taut/measures.hpp"

namespace taut::viewer {

class SweepAnimation {
 public:
  struct Keyframe {
    double value = 0;
    /// Unset until the keyframe is reached; all NaN if the scheme refuses the value.
    std::optional<Measures> measures;
  };

  SweepAnimation(ParameterBinding binding, Interval range);

  [[nodiscard]] const ParameterBinding& binding() const { return binding_; }
  [[nodiscard]] const std::vector<Keyframe>& keyframes() const { return keyframes_; }
  [[nodiscard]] const Keyframe& current() const { return keyframes_[index_]; }
  [[nodiscard]] bool is_logarithmic() const { return logarithmic_; }
  /// How long each keyframe should be shown.
  [[nodiscard]] double seconds_per_keyframe() const { return 2.5 / static_cast<double>(keyframes_.size()); }

  /// Previews the next keyframe, reversing at each end.
  void advance(Document& document);

 private:
  ParameterBinding binding_;
  bool logarithmic_;
  std::vector<Keyframe> keyframes_;
  std::size_t index_ = 0;
  std::size_t played_ = 0;
};

}  // namespace taut::viewer
