// The three cards under the picture: readings, the cross-section and the sweep.
#pragma once

#include <string>

#include "state/probe.hpp"
#include "state/session.hpp"
#include "ui/widgets.hpp"

namespace taut::viewer {

class Dock {
 public:
  explicit Dock(Session& session) : session_(session) {}

  void draw(const Box& box);
  /// Starts the sweep that is set up, or stops the one that is playing.
  void toggle_sweep();

 private:
  void inspect();
  void cross_section();
  void sweep_controls();
  void sweep_plot(const Sweep& sweep) const;
  /// The scheme's knobs and the selection's.
  [[nodiscard]] std::vector<Knob> sweepable() const;
  /// The knob that is set up; if the scheme no longer has it, the first.
  std::optional<Knob> chosen_knob();

  Session& session_;
  Axis along_ = Axis::x;
  Memo<std::vector<Reading>, std::uint64_t, Site> readings_;
  Memo<Section, std::uint64_t, Site, Axis> section_;

  std::string knob_label_;
  const Parameter* knob_parameter_ = nullptr;
  Interval range_;
  std::size_t measure_ = 0;
};

}  // namespace taut::viewer
