#include "display/surface_vertices.hpp"

#include <algorithm>
#include <optional>

#include "core/assert.hpp"

namespace taut::viewer {

SurfaceVertices::SurfaceVertices(const SceneModel& model, const WorldTransform& transform,
                                 Colouring colouring, std::size_t side)
    : model_(model.without_trims()),
      origin_(transform.origin),
      recentred_(transform.needs_recentring(model)),
      colouring_(colouring),
      size_(model.samples_per_part(side)) {}

bool SurfaceVertices::has_scalars() const {
  return colouring_info(colouring_).field || colouring_ == Colouring::overshoot;
}

std::vector<double> SurfaceVertices::coords(const ModelPart& part, int axis) const {
  return node_aligned_coords(part.last_node()[axis], size_[axis]);
}

std::vector<glm::vec4> SurfaceVertices::axes() const {
  std::vector<glm::vec4> table;
  for (const ModelPart& part : model_.parts()) {
    for (const int axis : {0, 1}) {
      for (const double coord : coords(part, axis)) {
        const double position = part.position(static_cast<Axis>(axis), coord);
        table.emplace_back(position - origin_[axis], coord,
                           part.domain_fraction(static_cast<Axis>(axis), position), 0);
      }
    }
  }
  return table;
}

Device SurfaceVertices::fill(std::span<float> buffer, const Run& run) const {
  TAUT_ASSERT(buffer.size() >= float_count());
  const std::size_t per_part = static_cast<std::size_t>(size_.x) * size_.y;
  Device device = Device::cpu();
  for (std::size_t index = 0; index < model_.parts().size(); ++index) {
    const ModelPart& part = model_.parts()[index];
    const std::span values = buffer.subspan(index * per_part * dimension(), per_part * dimension());
    const std::span normals = buffer.subspan(normals_offset() + index * per_part * 3, per_part * 3);
    const std::span scalars =
        has_scalars() ? buffer.subspan(scalars_offset() + index * per_part, per_part) : std::span<float>();
    if (!is_direct()) {
      fill_on_host(part, values, normals, scalars);
      continue;
    }
    std::vector<Output> outputs = {{Field::value, values}, {Field::normal, normals}};
    if (const std::optional<Field> field = colouring_info(colouring_).field) {
      outputs.emplace_back(*field, scalars);
    }
    device = part.surface().sample(part.grid(coords(part, 0), coords(part, 1)), outputs, run);
  }
  return device;
}

void SurfaceVertices::fill_on_host(const ModelPart& part, std::span<float> values, std::span<float> normals,
                                   std::span<float> scalars) const {
  constexpr std::size_t kBandRows = 64;  // rows, so that the doubles stay in cache
  const std::vector<double> us = coords(part, 0);
  const std::vector<double> all_vs = coords(part, 1);
  const std::vector<double> shift = part.value_at(origin_ - residual_origin());
  for (std::size_t row = 0; row < all_vs.size(); row += kBandRows) {
    const IndexCoords vs = IndexCoords(all_vs).subspan(row, std::min(kBandRows, all_vs.size() - row));
    const std::size_t first = row * us.size();
    const std::vector<double> exact = part.sample(us, vs, Field::value);
    float* out = &values[first * shift.size()];
    for (auto number = exact.begin(); number != exact.end();) {
      for (const double offset : shift) {
        *out++ = static_cast<float>(*number++ - offset);
      }
    }
    std::ranges::copy(part.sample(us, vs, Field::normal), &normals[first * 3]);
    if (!scalars.empty()) {
      std::ranges::copy(colour_values(colouring_, part, us, vs), &scalars[first]);
    }
  }
}

}  // namespace taut::viewer
