// The three cards under the picture: readings, the cross-section and the sweep.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "display/probe.hpp"
#include "interaction/session.hpp"
#include "ui/widgets.hpp"

namespace taut::viewer {

class Dock {
 public:
  explicit Dock(Session& session) : session_(session) {}

  void draw(const ScreenRect& rect);
  /// Starts the sweep that is set up, or stops the one that is playing.
  void toggle_sweep();

 private:
  void readings_card();
  void section_card();
  void sweep_card();
  void sweep_plot(const SweepAnimation& sweep) const;
  /// The scheme's parameters and the selection's.
  [[nodiscard]] std::vector<ParameterBinding> sweepable() const;
  /// The parameter chosen for the sweep, or the first if the scheme no longer has that one.
  std::optional<ParameterBinding> chosen_binding();

  Session& session_;
  Axis along_ = Axis::x;
  Memoized<std::vector<ProbeReading>, std::uint64_t, SurfaceLocation> readings_;
  Memoized<CrossSection, std::uint64_t, SurfaceLocation, Axis> section_;

  std::string binding_label_;
  const Parameter* binding_parameter_ = nullptr;
  Interval range_;
  std::size_t measure_ = 0;
};

}  // namespace taut::viewer
