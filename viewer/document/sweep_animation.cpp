#include "document/sweep_animation.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <utility>

namespace taut::viewer {
namespace {

constexpr std::size_t kKeyframeCount = 61;

Measures measures_of(const SceneModel& model) {
  const glm::ivec2 wanted = glm::max(model.parts().front().last_node() * 16 + 1, 65);
  const glm::ivec2 size = glm::min(wanted, model.samples_per_part(320));
  return measure(model.surface(), Grid::even(size.x, size.y), model.run());
}

}  // namespace

SweepAnimation::SweepAnimation(ParameterBinding binding, Interval range)
    : binding_(std::move(binding)),
      logarithmic_(binding_.parameter->logarithmic && range.from > 0 && range.to > 0) {
  for (const double fraction : linspace(0, 1, kKeyframeCount)) {
    double value = logarithmic_ && fraction < 1 ? range.from * std::pow(range.to / range.from, fraction)
                                                : std::lerp(range.from, range.to, fraction);
    if (binding_.parameter->kind == Parameter::Kind::integer) {
      value = std::round(value);
    }
    if (keyframes_.empty() || keyframes_.back().value != value) {
      keyframes_.push_back({value});
    }
  }
}

void SweepAnimation::advance(Document& document) {
  const std::size_t period = std::max<std::size_t>(2 * (keyframes_.size() - 1), 1);
  const std::size_t phase = played_++ % period;
  index_ = std::min(phase, period - phase);
  Keyframe& keyframe = keyframes_[index_];
  const bool accepted = document.preview(binding_.set(keyframe.value));
  if (!keyframe.measures) {
    keyframe.measures = accepted ? measures_of(document.model()) : Measures();
  }
}

}  // namespace taut::viewer
