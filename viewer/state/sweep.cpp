#include "state/sweep.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <utility>

namespace taut::viewer {
namespace {

constexpr std::size_t kStopCount = 61;

Measures measures_of(const Model& model) {
  const glm::ivec2 wanted = glm::max(model.parts().front().last_node() * 16 + 1, 65);
  const glm::ivec2 size = glm::min(wanted, model.share_of(320));
  return measure(model.surface(), Grid::even(size.x, size.y), model.run());
}

}  // namespace

Sweep::Sweep(Knob knob, Interval range)
    : knob_(std::move(knob)), logarithmic_(knob_.parameter->logarithmic && range.from > 0 && range.to > 0) {
  for (const double share : steps_between(0, 1, kStopCount)) {
    double value = logarithmic_ && share < 1 ? range.from * std::pow(range.to / range.from, share)
                                             : std::lerp(range.from, range.to, share);
    if (knob_.parameter->kind == Parameter::Kind::integer) {
      value = std::round(value);
    }
    if (stops_.empty() || stops_.back().value != value) {
      stops_.push_back({value});
    }
  }
}

void Sweep::advance(Document& document) {
  const std::size_t period = std::max<std::size_t>(2 * (stops_.size() - 1), 1);
  const std::size_t phase = played_++ % period;
  index_ = std::min(phase, period - phase);
  Stop& stop = stops_[index_];
  const bool accepted = document.preview(knob_.set(stop.value));
  if (!stop.measures) {
    stop.measures = accepted ? measures_of(document.model()) : Measures();
  }
}

}  // namespace taut::viewer
