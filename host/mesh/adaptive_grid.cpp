// A triangle whose corners lie on a surface, within a cell of h by k, strays from it by at most
//
//     (h² |dxx| + 2 h k |dxy| + k² |dyy|) / 8         (Filip, Magedson and Markot)
//
// with each derivative at its greatest in the cell. As 2 h k ≤ r h² + k² / r for any r, that is a sum of one
// term for each axis, and so each interval between nodes can be divided by itself. The greatest derivatives
// are found by probing.
#include "mesh/adaptive_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "base/memory.hpp"
#include "engine/band_sampler.hpp"
#include "mesh/trim_cutting.hpp"
#include "taut/georeference.hpp"

namespace taut::mesh {
namespace {

/// The share of the tolerance reserved for peaks between the probes and for the rounding of stored positions.
constexpr double kToleranceMargin = 0.15;
constexpr double kShareForTrim = 0.25;
constexpr double kFewestProbes = 6;
constexpr double kMostProbes = 64;

/// An interval between two nodes, with the largest first, second and mixed derivatives in its strip of the
/// surface.
struct ProbedSpan {
  Interval ends;
  double probes = 1;
  double speed = 0;
  double bend = 0;
  double twist = 0;
  double steps = 1;

  [[nodiscard]] double length() const { return ends.to - ends.from; }

  /// NaN arguments are ignored.
  void record(double first, double second, double mixed) {
    speed = std::max(speed, first);
    bend = std::max(bend, second);
    twist = std::max(twist, mixed);
  }
};

class FittedAxis {
 public:
  FittedAxis(const Surface& surface, Axis axis, const Positions& within) {
    const double first = within.at(0, surface.extent(axis));
    const double last = within.at(within.size() - 1, surface.extent(axis));
    descends_ = first > last;
    length_ = std::abs(last - first);
    // A node that differs from an end only by rounding would make a sliver.
    const double slack = 1e-9 * length_;
    std::vector<double> breaks = {first, last};
    std::ranges::copy_if(surface.nodes(axis), std::back_inserter(breaks), [&](double node) {
      return node > std::min(first, last) + slack && node < std::max(first, last) - slack;
    });
    std::ranges::sort(breaks);
    const double probes = std::max(kFewestProbes, std::ceil(kMostProbes / (std::ssize(breaks) - 1.0)));
    for (std::size_t k = 1; k < breaks.size(); ++k) {
      spans_.push_back({{breaks[k - 1], breaks[k]}, first != last ? probes : 1});
    }
  }

  /// Chebyshev's points, which crowd toward the nodes as a tight surface's bends do. They stay just inside,
  /// for derivatives may jump at a node.
  [[nodiscard]] std::vector<double> probes() const {
    std::vector<double> positions;
    for (const ProbedSpan& span : spans_) {
      for (int k = 0; k < span.probes; ++k) {
        const double share = (1 - std::cos(std::numbers::pi * k / std::max(span.probes - 1, 1.0))) / 2;
        positions.push_back(std::lerp(span.ends.from, span.ends.to, std::clamp(share, 1e-6, 1 - 1e-6)));
      }
    }
    return positions;
  }

  /// The span that holds each position.
  std::vector<ProbedSpan*> spans_at(const std::vector<double>& positions) {
    std::vector<ProbedSpan*> found(positions.size());
    std::ranges::transform(positions, found.begin(), [&](double at) {
      return &*std::partition_point(spans_.begin(), spans_.end() - 1,
                                    [&](const ProbedSpan& span) { return span.ends.to <= at; });
    });
    return found;
  }

  /// Probes more densely each span that has more steps than probes. Returns whether there was any.
  bool add_probes() {
    bool added = false;
    for (ProbedSpan& span : spans_) {
      const double wanted = std::min(2 * span.steps, kMostProbes);
      added = added || (span.steps > span.probes && wanted > span.probes);
      span.probes = std::max(span.probes, wanted);
    }
    return added;
  }

  /// Takes the fewest steps that keep this axis's term within `allowed`, and returns that term.
  double divide(double ratio, double allowed) {
    double worst = 0;
    for (ProbedSpan& span : spans_) {
      const double whole = span.length() * span.length() * (span.bend + ratio * span.twist) / 8;
      span.steps = std::max(std::ceil(std::sqrt(whole / allowed)), 1.0);
      worst = std::max(worst, whole / (span.steps * span.steps));
    }
    return worst;
  }

  [[nodiscard]] double steps() const {
    return std::accumulate(spans_.begin(), spans_.end(), 0.0,
                           [](double sum, const ProbedSpan& span) { return sum + span.steps; });
  }
  [[nodiscard]] double mean_step() const { return length_ > 0 ? length_ / steps() : 1; }
  [[nodiscard]] double speed() const { return std::ranges::max(spans_, {}, &ProbedSpan::speed).speed; }

  [[nodiscard]] Positions positions() const {
    std::vector<double> all = {spans_.front().ends.from};
    for (const ProbedSpan& span : spans_) {
      for (int k = 1; k <= span.steps && length_ > 0; ++k) {
        all.push_back(std::lerp(span.ends.from, span.ends.to, k / span.steps));
      }
    }
    const Positions ascending = Positions::listed(std::move(all));
    return descends_ ? ascending.reversed() : ascending;
  }

 private:
  std::vector<ProbedSpan> spans_;
  bool descends_ = false;
  double length_ = 0;
};

double length_at(const engine::Band& band, std::size_t field, std::size_t k) {
  double sum = 0;
  for (std::size_t c = 0; field < band.fields.size() && c < band.fields[field].components; ++c) {
    sum += band.fields[field](k, c) * band.fields[field](k, c);
  }
  return std::sqrt(sum);
}

void probe_derivatives(const Surface& surface, const Sites& sites, bool speeds, FittedAxis& x, FittedAxis& y,
                       const WriteOptions& outer) {
  WriteOptions options{.fields = {Field::dxx, Field::dyy, Field::dxy, Field::dx, Field::dy},
                       .run = outer.run};
  options.fields.resize(surface.is_curve() ? 1 : speeds ? 5 : 3);
  // On the CPU, so that the counts are the same everywhere.
  options.run.device = Device::cpu();
  if (outer.progress) {
    options.progress = [&](double /*share*/) { outer.progress(0); };
  }
  engine::BandSampler sampler(surface, sites, options, Precision::f64);
  sampler.for_each_band({options.fields}, [&](const engine::Band& band) {
    const std::vector<ProbedSpan*> columns = x.spans_at(sampler.coordinates(band, Axis::x));
    const std::vector<ProbedSpan*> rows = y.spans_at(sampler.coordinates(band, Axis::y));
    for (std::size_t j = 0, k = 0; j < band.rows; ++j) {
      for (std::size_t i = 0; i < band.columns; ++i, ++k) {
        const double twist = length_at(band, 2, k);
        columns[i]->record(length_at(band, 3, k), length_at(band, 0, k), twist);
        rows[sampler.grid() != nullptr ? j : i]->record(length_at(band, 4, k), length_at(band, 1, k), twist);
      }
    }
  });
}

/// Only the part inside the trim is probed, since a CAD face may have huge derivatives outside it. That part
/// may be narrower than the spacing of the probes, so the loops are probed too, where they cross the rows and
/// columns of probes.
void probe_surface(const Surface& surface, FittedAxis& x, FittedAxis& y, const WriteOptions& options) {
  const std::vector<double> columns = x.probes();
  const std::vector<double> rows = y.probes();
  const bool trimmed = is_trimmed(surface) && columns.size() > 1 && rows.size() > 1;
  probe_derivatives(surface, Grid{Positions::listed(columns), Positions::listed(rows)}, trimmed, x, y,
                    options);
  if (trimmed) {
    if (const CutGrid cut = cut_grid(columns, rows, trim_loops(surface, 1e-4)); !cut.x.empty()) {
      probe_derivatives(untrimmed(surface), cut.points(), true, x, y, options);
    }
  }
}

/// The bound is tight where r is k / h, so r follows the steps. An axis that needs less than its half, such
/// as a cylinder's, leaves the rest to the other.
void divide_both(FittedAxis& x, FittedAxis& y, double allowed) {
  x.divide(0, allowed / 2);
  y.divide(0, allowed / 2);
  const double ratio = y.mean_step() / x.mean_step();
  const double left_by_x = allowed - x.divide(ratio, allowed / 2);
  x.divide(ratio, allowed - y.divide(1 / ratio, std::min(left_by_x, 0.99 * allowed)));
}

/// The surface without its georeferencing, so that derivatives are along its own axes and not on the ground.
Surface without_georeference(const Surface& surface, unsigned threads) {
  if (Georeference(surface).is_plain()) {
    return surface;
  }
  Scene scene = surface.scene();
  scene.erase("transform");
  return Surface(scene.set("degrees", false), threads);
}

}  // namespace

FittedGrid fit_grid(const Surface& surface, const Grid& within, double tolerance,
                    const WriteOptions& options) {
  if (!(tolerance > 0 && std::isfinite(tolerance))) {
    throw Error(fmt::format("the tolerance is {}; it must be positive", tolerance));
  }
  const Surface plain = without_georeference(surface, options.run.threads);
  FittedAxis x(surface, Axis::x, within.x);
  FittedAxis y(surface, Axis::y, within.y);
  for (bool closer = true; closer;) {
    probe_surface(plain, x, y, options);
    divide_both(x, y, tolerance * (1 - kToleranceMargin) * (is_trimmed(surface) ? 1 - kShareForTrim : 1));
    const double samples = (x.steps() + 1) * (surface.is_curve() ? 1 : y.steps() + 1);
    if (!(samples <= static_cast<double>(kMostMeshSamples))) {
      throw Error(fmt::format("a tolerance of {} would take {:.3g} samples, which is too many; allow more",
                              tolerance, samples));
    }
    require_memory((x.steps() + y.steps()) * 3 * sizeof(double), fmt::format("a tolerance of {}", tolerance));
    closer = x.add_probes();
    closer = y.add_probes() || closer;
  }
  const auto side = [&](Axis axis) { return surface.domain(axis).to - surface.domain(axis).from; };
  const double speed = std::hypot(x.speed() * side(Axis::x), y.speed() * side(Axis::y));
  // Loops finer than the integer grid that they are snapped to would gain nothing.
  return {{x.positions(), y.positions()},
          std::clamp(tolerance * (1 - kToleranceMargin) * kShareForTrim / speed, 5e-8, 1e-2)};
}

}  // namespace taut::mesh
