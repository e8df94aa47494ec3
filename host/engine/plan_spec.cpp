#include "engine/plan_spec.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace taut::engine {

static_assert(static_cast<int>(Field::curvature) == kernels::kCurvature &&
              static_cast<int>(Field::normal) == kernels::kNormal);

void require_single(const SurfaceList& surfaces) {
  if (surfaces.size() != 1) {
    throw Error(fmt::format("scattered points need a single surface, and the scene has {}; pick one",
                            surfaces.size()));
  }
}

Block whole_block(const SurfaceList& surfaces, const Sites& sites) {
  const bool curve = surfaces.front()->info().is_curve();
  if (const Grid* grid = std::get_if<Grid>(&sites)) {
    if (curve && grid->y.size() != 1) {
      throw Error(fmt::format("a curve has one row of samples, and {} were asked for", grid->y.size()));
    }
    return {.surfaces = surfaces.size(), .rows = grid->y.size(), .columns = grid->x.size()};
  }
  const auto& points = std::get<Points>(sites);
  require_single(surfaces);
  if (points.count > 0 && (positions_along(points, Axis::x).first == nullptr ||
                           (positions_along(points, Axis::y).first == nullptr && !curve))) {
    throw Error("scattered points need x, and y unless they lie on a curve");
  }
  return {.columns = points.count};
}

FieldSet field_set(const Surface& surface, std::span<const Field> fields) {
  if (fields.empty()) {
    throw Error("sampling needs at least one output");
  }
  FieldSet set = 0;
  for (const Field field : fields) {
    static_cast<void>(surface.components(field));
    if (kernels::has_field(set, static_cast<int>(field))) {
      throw Error(fmt::format("the field {} is asked for twice", name_of(field)));
    }
    set |= 1U << static_cast<unsigned>(field);
  }
  return set;
}

FieldSet field_set(const Surface& surface, std::span<const Output> outputs) {
  std::vector<Field> fields(outputs.size());
  std::ranges::transform(outputs, fields.begin(), &Output::field);
  return field_set(surface, fields);
}

template <class T>
kernels::Targets<T> targets_of(std::span<const Output> outputs, const Block& block, int dimension) {
  kernels::Targets<T> targets;
  for (const Output& output : outputs) {
    const std::string_view name = name_of(output.field);
    const auto field = static_cast<int>(output.field);
    if (size_of(output.precision) != sizeof(T)) {
      throw Error("the outputs of one call must have the same precision");
    }
    // Long doubles hold these counts exactly, and cannot overflow.
    const long double row =
        static_cast<long double>(block.columns) * kernels::components_of(field, dimension);
    const long double rows = static_cast<long double>(block.surfaces) * block.rows;
    if (output.row_pitch != 0 && output.row_pitch < row) {
      throw Error(fmt::format("the output for {} has a row pitch of {}, but a row takes {:.0f} numbers", name,
                              output.row_pitch, row));
    }
    const long double pitch = output.row_pitch != 0 ? output.row_pitch : row;
    const long double needed = rows * row > 0 ? (rows - 1) * pitch + row : 0;
    if (const std::size_t room = output.data != nullptr ? output.size : 0; room < needed) {
      throw Error(
          fmt::format("the output for {} has room for {} numbers, and needs {:.0f}", name, room, needed));
    }
    targets.data[field] = static_cast<T*>(output.data);
    targets.pitch[field] = static_cast<std::size_t>(pitch);
  }
  return targets;
}

template kernels::Targets<float> targets_of(std::span<const Output>, const Block&, int);
template kernels::Targets<double> targets_of(std::span<const Output>, const Block&, int);

}  // namespace taut::engine
