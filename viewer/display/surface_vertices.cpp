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

Grid SurfaceVertices::grid(std::size_t part) const {
  return parts()[part].grid(coords(parts()[part], 0), coords(parts()[part], 1));
}

std::vector<Field> SurfaceVertices::fields() const {
  std::vector<Field> fields = {Field::value, Field::normal};
  if (const std::optional<Field> field = colouring_info(colouring_).field) {
    fields.push_back(*field);
  }
  return fields;
}

SurfaceVertices::PartFloats SurfaceVertices::floats_of(std::size_t part, std::span<float> buffer) const {
  const std::size_t count = static_cast<std::size_t>(size_.x) * size_.y;
  return {buffer.subspan(part * count * dimension(), count * dimension()),
          buffer.subspan(normals_offset() + part * count * 3, count * 3),
          has_scalars() ? buffer.subspan(scalars_offset() + part * count, count) : std::span<float>()};
}

std::vector<Output> SurfaceVertices::outputs(std::size_t part, std::span<float> buffer) const {
  TAUT_ASSERT(is_direct());
  const auto [values, normals, scalars] = floats_of(part, buffer);
  std::vector<Output> outputs = {{Field::value, values}, {Field::normal, normals}};
  if (has_scalars()) {
    outputs.emplace_back(fields().back(), scalars);
  }
  return outputs;
}

void SurfaceVertices::fill_on_host(std::span<float> buffer) const {
  for (std::size_t part = 0; part < parts().size(); ++part) {
    fill_part_on_host(parts()[part], floats_of(part, buffer));
  }
}

void SurfaceVertices::fill_part_on_host(const ModelPart& part, const PartFloats& floats) const {
  const auto [values, normals, scalars] = floats;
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
