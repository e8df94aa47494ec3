#include "state/sheet.hpp"

#include <algorithm>

namespace taut::viewer {

Sheet::Sheet(const Model& model, const Stage& stage, Colouring colouring, std::size_t side)
    : model_(model.whole()),
      origin_(stage.origin),
      remote_(stage.is_remote(model)),
      colouring_(colouring),
      size_(model.share_of(side)) {}

bool Sheet::has_shades() const { return info(colouring_).field || colouring_ == Colouring::overshoot; }

std::vector<double> Sheet::steps(const Part& part, int axis) const {
  return steps_over(part.last_node()[axis], size_[axis]);
}

std::vector<glm::vec4> Sheet::axes() const {
  std::vector<glm::vec4> table;
  for (const Part& part : model_.parts()) {
    for (const int axis : {0, 1}) {
      for (const double step : steps(part, axis)) {
        const double position = part.position(static_cast<Axis>(axis), step);
        table.emplace_back(position - origin_[axis], step, part.share(static_cast<Axis>(axis), position), 0);
      }
    }
  }
  return table;
}

Device Sheet::fill(std::span<float> buffer, const Run& run) const {
  const std::size_t each = static_cast<std::size_t>(size_.x) * size_.y;
  Device device = Device::cpu();
  for (std::size_t index = 0; index < model_.parts().size(); ++index) {
    const Part& part = model_.parts()[index];
    const std::span values = buffer.subspan(index * each * dimension(), each * dimension());
    const std::span normals = buffer.subspan(normals_at() + index * each * 3, each * 3);
    const std::span shades =
        has_shades() ? buffer.subspan(shades_at() + index * each, each) : std::span<float>();
    if (!is_direct()) {
      fill_on_host(part, values, normals, shades);
      continue;
    }
    std::vector<Output> outputs = {{Field::value, values}, {Field::normal, normals}};
    if (const std::optional<Field> field = info(colouring_).field) {
      outputs.emplace_back(*field, shades);
    }
    device = part.surface().sample(part.grid(steps(part, 0), steps(part, 1)), outputs, run);
  }
  return device;
}

void Sheet::fill_on_host(const Part& part, std::span<float> values, std::span<float> normals,
                         std::span<float> shades) const {
  constexpr std::size_t kBand = 64;  // rows, so that the doubles stay in cache
  const std::vector<double> us = steps(part, 0);
  const std::vector<double> all_vs = steps(part, 1);
  const std::vector<double> shift = part.value_at(origin_ - origin_left());
  for (std::size_t row = 0; row < all_vs.size(); row += kBand) {
    const Steps vs = Steps(all_vs).subspan(row, std::min(kBand, all_vs.size() - row));
    const std::size_t first = row * us.size();
    const std::vector<double> exact = part.sample(us, vs, Field::value);
    float* out = &values[first * shift.size()];
    for (auto number = exact.begin(); number != exact.end();) {
      for (const double offset : shift) {
        *out++ = static_cast<float>(*number++ - offset);
      }
    }
    std::ranges::copy(part.sample(us, vs, Field::normal), &normals[first * 3]);
    if (!shades.empty()) {
      std::ranges::copy(quantity(colouring_, part, us, vs), &shades[first]);
    }
  }
}

}  // namespace taut::viewer
