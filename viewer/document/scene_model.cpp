#include "document/scene_model.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "core/assert.hpp"
#include "taut/georeference.hpp"
#include "taut/trim.hpp"

namespace taut::viewer {
namespace {

// Beyond this many nodes, a second set of coefficients in f64 takes too much time and memory.
constexpr double kMostNodesInF64 = 1 << 20;

std::optional<EditableData> data_of(const Scene& scene, const Surface& surface) {
  for (const std::string_view key : {"values", "points"}) {
    const Value* value = scene.find(key);
    if (value == nullptr || value->numbers() == nullptr) {
      continue;
    }
    Array numbers = surface.is_curve() ? value->numbers()->repeated(0, 1) : *value->numbers();
    if (numbers.rank() == 2) {
      numbers = numbers.repeated(2, 1);
    }
    if (numbers.rank() == 3) {
      return EditableData{key, numbers};
    }
  }
  return std::nullopt;
}

template <class Number>
std::vector<Number> sampled(const Surface& surface, const Grid& grid, Field field, const Run& run) {
  std::vector<Number> numbers(grid.x.size() * grid.y.size() * surface.components(field));
  surface.sample(grid, {Output(field, std::span(numbers))}, run);
  return numbers;
}

/// The nodes on either side of an index coordinate, or the one node twice.
std::array<int, 2> nodes_around(double coord) {
  return {static_cast<int>(std::floor(coord)), static_cast<int>(std::ceil(coord))};
}

}  // namespace

std::vector<double> node_aligned_coords(int last, std::size_t count) {
  TAUT_ASSERT(last >= 0 && count > 0);
  std::vector<double> coords = linspace(0, last, count);
  const auto spans = static_cast<std::size_t>(last);
  if (spans >= count) {
    std::ranges::transform(coords, coords.begin(), [](double coord) { return std::round(coord); });
    return coords;
  }
  for (std::size_t span = 0; span < spans; ++span) {
    const std::size_t first = span * (count - 1) / spans;
    const std::size_t end = (span + 1) * (count - 1) / spans;
    for (std::size_t k = first; k < end; ++k) {
      coords[k] =
          static_cast<double>(span) + static_cast<double>(k - first) / static_cast<double>(end - first);
    }
  }
  return coords;
}

ModelPart::ModelPart(Surface surface, const Scene& scene, Run run)
    : surface_(std::move(surface)), scene_(scene), run_(std::move(run)), data_(data_of(scene_, surface_)) {
  const glm::dvec2 nodes = last_node() + 1;
  if (nodes.x * nodes.y > kMostNodesInF64 && !surface_.needs_f64()) {
    precision_ = Precision::f32;
  }
  // These samples are few and are needed on the host, so a GPU would only add a round trip.
  run_.device = Device::cpu();
  surface_.prepare(precision_, run_.threads);
}

glm::ivec2 ModelPart::last_node() const {
  return {surface_.nodes(Axis::x).size() - 1, surface_.nodes(Axis::y).size() - 1};
}

double ModelPart::position(Axis axis, double coord) const {
  const std::vector<double>& nodes = surface_.nodes(axis);
  coord = std::clamp(coord, 0.0, static_cast<double>(nodes.size() - 1));
  const auto [before, after] = nodes_around(coord);
  return std::lerp(nodes[before], nodes[after], coord - before);
}

double ModelPart::domain_fraction(Axis axis, double position) const {
  const auto [from, to] = surface_.domain(axis);
  return to > from ? (position - from) / (to - from) : 0;
}

Grid ModelPart::grid(IndexCoords us, IndexCoords vs) const {
  const auto along = [this](Axis axis, IndexCoords coords) {
    std::vector<double> positions(coords.size());
    std::ranges::transform(coords, positions.begin(), [&](double coord) { return position(axis, coord); });
    return Positions::listed(std::move(positions));
  };
  return surface_.is_curve() ? Grid{along(Axis::x, us)} : Grid{along(Axis::x, us), along(Axis::y, vs)};
}

std::vector<double> ModelPart::sample(IndexCoords us, IndexCoords vs, Field field) const {
  if (precision_ == Precision::f64) {
    return sampled<double>(surface_, grid(us, vs), field, run_);
  }
  const std::vector<float> numbers = sampled<float>(surface_, grid(us, vs), field, run_);
  return {numbers.begin(), numbers.end()};
}

std::vector<glm::dvec3> ModelPart::points(IndexCoords us, IndexCoords vs) const {
  const std::vector<double> values = sample(us, vs, Field::value);
  const std::size_t dimension = surface_.dimension();
  std::vector<glm::dvec3> result;
  result.reserve(us.size() * vs.size());
  for (const double v : vs) {
    for (const double u : us) {
      result.push_back(to_point({u, v}, &values[result.size() * dimension]));
    }
  }
  return result;
}

std::vector<glm::dvec3> ModelPart::isoline(int axis, IndexCoords along, double across) const {
  TAUT_ASSERT(axis == 0 || axis == 1);
  return axis == 0 ? points(along, {&across, 1}) : points({&across, 1}, along);
}

std::vector<double> ModelPart::overshoot(IndexCoords us, IndexCoords vs) const {
  std::vector<double> heights = sample(us, vs, Field::value);
  if (!data_) {
    return std::vector<double>(heights.size());
  }
  const Array& corners = data_->numbers;
  auto height = heights.begin();
  for (const double v : vs) {
    const auto [j0, j1] = nodes_around(v);
    for (const double u : us) {
      const auto [i0, i1] = nodes_around(u);
      const auto [low, high] =
          std::minmax({corners(j0, i0, 0), corners(j0, i1, 0), corners(j1, i0, 0), corners(j1, i1, 0)});
      *height -= std::min(std::max(*height, low), high);
      ++height;
    }
  }
  return heights;
}

glm::dvec3 ModelPart::point(glm::dvec2 uv) const { return points({&uv.x, 1}, {&uv.y, 1}).front(); }

glm::dvec3 ModelPart::data_point(glm::ivec2 index) const {
  if (!data_) {
    return point(index);
  }
  std::array<double, 3> value{};
  for (std::size_t k = 0; k < data_->numbers.shape()[2]; ++k) {
    value.at(k) = data_->numbers(index.y, index.x, k);
  }
  return to_point(index, value.data());
}

glm::dvec3 ModelPart::to_point(glm::dvec2 uv, const double* value) const {
  switch (surface_.dimension()) {
    case 1:
      return {position(Axis::x, uv.x), position(Axis::y, uv.y), value[0]};
    case 2:
      return {value[0], 0, value[1]};
    default:
      return {value[0], value[1], value[2]};
  }
}

std::vector<double> ModelPart::value_at(glm::dvec3 point) const {
  switch (surface_.dimension()) {
    case 1:
      return {point.z};
    case 2:
      return {point.x, point.z};
    default:
      return {point.x, point.y, point.z};
  }
}

SceneModel::SceneModel(Scene scene, const Run& run)
    : scene_(std::move(scene)), run_(run), surface_(scene_, run.threads) {
  for (std::size_t part = 0; part < surface_.count(); ++part) {
    parts_.emplace_back(surface_[part], part_scene(scene_, part), run);
  }
}

std::size_t SceneModel::data_count() const {
  std::size_t count = 0;
  for (const ModelPart& part : parts_) {
    count += static_cast<std::size_t>(part.data_size().x) * static_cast<std::size_t>(part.data_size().y);
  }
  return count;
}

const Handles* SceneModel::handles() const {
  if (!handles_ && parts_.size() == 1 && surface_.scheme() == "blend") {
    handles_.emplace(parts_.front().scene());
  }
  return handles_ ? &*handles_ : nullptr;
}

const SceneModel& SceneModel::without_trims() const {
  if (!untrimmed_ && is_trimmed(surface_)) {
    untrimmed_ = std::make_shared<const SceneModel>(untrimmed(scene_), run_);
  }
  return untrimmed_ ? *untrimmed_ : *this;
}

glm::dmat2 SceneModel::ground_jacobian() const {
  const Georeference georef(surface_);
  if (georef.is_plain()) {
    return glm::dmat2(1);
  }
  const Interval x = surface_.domain(Axis::x);
  const Interval y = surface_.domain(Axis::y);
  const auto on_ground = [&](double across, double along) {
    const auto [east, north] =
        georef.to_ground(std::lerp(x.from, x.to, across), std::lerp(y.from, y.to, along));
    return glm::dvec2(east, north);
  };
  constexpr double kDelta = 1e-3;
  return {(on_ground(0.5 + kDelta, 0.5) - on_ground(0.5 - kDelta, 0.5)) / (2 * kDelta * (x.to - x.from)),
          (on_ground(0.5, 0.5 + kDelta) - on_ground(0.5, 0.5 - kDelta)) / (2 * kDelta * (y.to - y.from))};
}

glm::ivec2 SceneModel::samples_per_part(std::size_t side) const {
  const auto parts = static_cast<double>(parts_.size());
  if (is_curve()) {
    return {std::max(16.0, 8 * static_cast<double>(side) / parts), 1};
  }
  // However many faces a model has, each needs enough to look round.
  const int least = std::clamp(static_cast<int>(side / 128), 1, 4);
  // A multiple of four keeps every row of every part on the kernels' aligned path.
  return glm::ivec2(4 * std::max(least, static_cast<int>(static_cast<double>(side) / std::sqrt(parts) / 4)));
}

const Scene& part_scene(const Scene& scene, std::size_t part) {
  const Value* surfaces = scene.find("surfaces");
  return surfaces != nullptr && surfaces->scenes() != nullptr ? surfaces->scenes()->at(part) : scene;
}

}  // namespace taut::viewer
