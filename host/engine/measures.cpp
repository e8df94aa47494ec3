#include "taut/measures.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/station.hpp"
#include "engine/blocks.hpp"
#include "engine/part.hpp"

namespace taut {
namespace engine {
namespace {

using namespace kernels;

/// What rounding may do to a value, as a share of the data's size, with room for a scheme's own arithmetic.
constexpr double kRounding = 1e-13;

/// Which ways something has been seen to go.
struct Directions {
  bool up = false;
  bool down = false;

  void see(double change, double noise) {
    up = up || change > noise;
    down = down || change < -noise;
  }
  [[nodiscard]] Trend trend() const {
    return up && down ? Trend::neither : up ? Trend::rising : down ? Trend::falling : Trend::constant;
  }
};

/// What the measures need to know of each position along an axis.
struct Tick {
  int span = 0;
  double width = 1;   ///< Of the span.
  double weight = 1;  ///< In the trapezoid rule.
};

Tick tick_at(const Knots& knots, double position) {
  const int span = locate(knots.view(), position - knots.origin(), true).span;
  return {span, knots.width(span)};
}

std::vector<Tick> ticks_of(const Knots& knots, const std::vector<double>& positions) {
  std::vector<Tick> ticks(positions.size());
  for (std::size_t i = 0; i < ticks.size(); ++i) {
    const double before = positions[i > 0 ? i - 1 : i];
    const double after = positions[std::min(i + 1, ticks.size() - 1)];
    ticks[i] = tick_at(knots, positions[i]);
    ticks[i].weight = (std::abs(positions[i] - before) + std::abs(after - positions[i])) / 2;
  }
  return ticks;
}

/// Sums over one surface after another.
class Survey {
 public:
  void add(const Surface& surface, const Grid& grid, const Run& run) {
    const Form<double>& form = start(surface, run);
    const std::vector<Tick> x = ticks_of(form.x, surface.positions(Axis::x, grid.x));
    const std::vector<Tick> y =
        curve_ ? std::vector<Tick>(grid.y.size()) : ticks_of(form.y, surface.positions(Axis::y, grid.y));
    const Blocks blocks({.rows = y.size(), .columns = x.size()}, kBlockSamples, SIZE_MAX);
    for (std::size_t index = 0; index < blocks.count(); ++index) {
      const Block block = blocks[index];
      const Grid part{grid.x.slice(block.column, block.columns), grid.y.slice(block.row, block.rows)};
      surface.sample(part, outputs(block.samples()), run);
      for (std::size_t k = 0; k < block.samples(); ++k) {
        take(k, x[block.column + k % block.columns], y[block.row + k / block.columns]);
      }
    }
  }

  void add(const Surface& surface, const Points& points, const Run& run) {
    const Form<double>& form = start(surface, run);
    for (std::size_t first = 0; first < points.count; first += kBlockSamples) {
      const std::size_t skipped = first * points.stride;
      const Points part{points.x + skipped, points.y != nullptr ? points.y + skipped : nullptr,
                        std::min(kBlockSamples, points.count - first), points.stride};
      surface.sample(part, outputs(part.count), run);
      for (std::size_t k = 0; k < part.count; ++k) {
        take(k, tick_at(form.x, part.x[k * part.stride]),
             curve_ ? Tick() : tick_at(form.y, part.y[k * part.stride]));
      }
    }
    area_ = energy_ = Measures::none;
  }

  [[nodiscard]] Measures result() const {
    Measures measures = measures_;
    if (dimension_ == 1) {
      measures.data_along_x = data_[0].trend();
      measures.surface_along_x = slopes_[0].trend();
      measures.data_along_y = curve_ ? Trend::neither : data_[1].trend();
      measures.surface_along_y = curve_ ? Trend::neither : slopes_[1].trend();
    }
    if (count_ > 0) {
      measures.energy = energy_;
      measures.area = curve_ ? Measures::none : area_;
      measures.convex_share =
          curve_ ? Measures::none : static_cast<double>(convex_) / static_cast<double>(count_);
    }
    return measures;
  }

 private:
  /// Their fields take about 10 MB.
  static constexpr std::size_t kBlockSamples = 1U << 16U;

  const Form<double>& start(const Surface& surface, const Run& run) {
    if (run.memory != Memory::host) {
      throw Error("measures are taken through host memory");
    }
    surface.prepare(Precision::f64, run.threads);
    curve_ = surface.is_curve();
    dimension_ = static_cast<int>(surface.dimension());
    noise_ = kRounding * surface.parts()[0]->outline().bounds.magnitude();
    if (dimension_ == 1) {
      read_nodes(surface, run);
    }
    return surface.parts()[0]->form<double>();
  }

  /// The heights at the nodes, on ascending axes.
  void read_nodes(const Surface& surface, const Run& run) {
    const auto ascending = [&](Axis axis) {
      std::vector<double> nodes = surface.nodes(axis);
      std::ranges::sort(nodes);
      return Positions::listed(std::move(nodes));
    };
    const Grid grid{ascending(Axis::x), ascending(Axis::y)};
    columns_ = grid.x.size();
    nodes_.resize(columns_ * grid.y.size());
    surface.sample(grid, {Output(taut::Field::value, nodes_)}, run);
    // Each is compared with the last before it that is not missing.
    std::vector<double> below(columns_, Measures::none);
    double left = Measures::none;
    for (std::size_t k = 0, i = 0; k < nodes_.size(); ++k, i = i + 1 == columns_ ? 0 : i + 1) {
      left = i == 0 ? Measures::none : left;
      if (!std::isnan(nodes_[k])) {
        data_[0].see(nodes_[k] - std::exchange(left, nodes_[k]), noise_);
        data_[1].see(nodes_[k] - std::exchange(below[i], nodes_[k]), noise_);
      }
    }
  }

  std::vector<Output> outputs(std::size_t samples) {
    std::vector<Output> all;
    for (int field = 0; field <= kNormal; ++field) {
      fields_[field].resize(samples * components_of(field, dimension_));
      if (!curve_ || (field <= kDyy && y_order(field) == 0)) {
        all.emplace_back(static_cast<taut::Field>(field), fields_[field]);
      }
    }
    return all;
  }

  /// A height field is the surface (x, y, z).
  [[nodiscard]] Vector<double> vector(int field, std::size_t k) const {
    const int components = components_of(field, dimension_);
    const double* at = &fields_[field][k * components];
    return components == 1 ? Vector<double>{field == kDx ? 1.0 : 0.0, field == kDy ? 1.0 : 0.0, at[0]}
                           : Vector<double>{at[0], at[1], components == 3 ? at[2] : 0};
  }

  void take(std::size_t k, const Tick& x, const Tick& y) {
    if (dimension_ == 1) {
      take_height(k, x, y);
    }
    const Vector<double> dxx = vector(kDxx, k);
    const Vector<double> dxy = vector(kDxy, k);
    const Vector<double> dyy = vector(kDyy, k);
    if (std::isnan(dxx.z)) {
      return;
    }
    ++count_;
    energy_ += x.weight * y.weight * (dot(dxx, dxx) + 2 * dot(dxy, dxy) + dot(dyy, dyy));
    const Vector<double> area = cross(vector(kDx, k), vector(kDy, k));
    area_ += x.weight * y.weight * std::sqrt(dot(area, area));
    // The second fundamental form, in the span's own parameters, where each term has the same noise.
    const Vector<double> normal = vector(kNormal, k);
    const double l = dot(dxx, normal) * x.width * x.width;
    const double m = dot(dxy, normal) * x.width * y.width;
    const double n = dot(dyy, normal) * y.width * y.width;
    const double noise = 16 * noise_ * (dimension_ == 1 ? normal.z : 1);
    convex_ += l * n - m * m >= -noise * (std::abs(l) + 2 * std::abs(m) + std::abs(n)) ? 1 : 0;
  }

  void take_height(std::size_t k, const Tick& x, const Tick& y) {
    const double height = fields_[kValue][k];
    double low = Measures::none;
    double high = Measures::none;
    for (int corner = 0; corner < (curve_ ? 2 : 4); ++corner) {
      const double node = nodes_[(y.span + corner / 2) * columns_ + x.span + corner % 2];
      low = std::fmin(low, node);
      high = std::fmax(high, node);
    }
    if (!std::isnan(height)) {
      measures_.min = std::fmin(measures_.min, height);
      measures_.max = std::fmax(measures_.max, height);
      measures_.overshoot = std::fmax(measures_.overshoot, std::max({0.0, low - height, height - high}));
      slopes_[0].see(fields_[kDx][k] * x.width, 16 * noise_);
      slopes_[1].see(fields_[kDy][k] * y.width, 16 * noise_);
    }
  }

  bool curve_ = false;
  int dimension_ = 1;
  double noise_ = 0;
  std::size_t columns_ = 0;
  std::vector<double> nodes_;
  std::array<std::vector<double>, kNormal + 1> fields_;

  Measures measures_;
  std::array<Directions, 2> data_;
  std::array<Directions, 2> slopes_;
  std::size_t count_ = 0;
  std::size_t convex_ = 0;
  double area_ = 0;
  double energy_ = 0;
};

}  // namespace
}  // namespace engine

Measures measure(const Surface& surface, const Grid& grid, const Run& run) {
  engine::Survey survey;
  for (std::size_t index = 0; index < surface.count(); ++index) {
    survey.add(surface[index], grid, run);
  }
  return survey.result();
}

Measures measure(const Surface& surface, const Points& points, const Run& run) {
  engine::Survey survey;
  survey.add(surface, points, run);
  return survey.result();
}

}  // namespace taut
