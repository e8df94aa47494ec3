// Plays a knob between two values, and takes the measures at each.
#pragma once

#include <optional>
#include <vector>

#include "state/document.hpp"
#include "taut/measures.hpp"

namespace taut::viewer {

class Sweep {
 public:
  struct Stop {
    double value = 0;
    std::optional<Measures>
        measures;  ///< Unset until it is reached; all NaN if the scheme refuses the value.
  };

  Sweep(Knob knob, Interval range);

  [[nodiscard]] const Knob& knob() const { return knob_; }
  [[nodiscard]] const std::vector<Stop>& stops() const { return stops_; }
  [[nodiscard]] const Stop& current() const { return stops_[index_]; }
  [[nodiscard]] bool is_logarithmic() const { return logarithmic_; }
  /// How long each stop should be shown.
  [[nodiscard]] double seconds_a_stop() const { return 2.5 / static_cast<double>(stops_.size()); }

  /// Previews the next stop, turning round at each end.
  void advance(Document& document);

 private:
  Knob knob_;
  bool logarithmic_;
  std::vector<Stop> stops_;
  std::size_t index_ = 0;
  std::size_t played_ = 0;
};

}  // namespace taut::viewer
