#include "analysis/measurement.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/jobs/basis_table.hpp"
#include "engine/typed_plan.hpp"
#include "schemes/grid/rows.hpp"

namespace taut::analysis {
namespace {

using namespace kernels;

template <class T>
Buffer<T> packed_heights(const Array& numbers) {
  if (numbers.rank() != 3 || numbers.shape()[2] != 1) {
    return {};
  }
  Buffer<T> packed(numbers.size() + BasisTable<T>::kPadding);
  for (std::size_t row = 0; row < numbers.shape()[0]; ++row) {
    scheme::load_row(numbers, row, 0, 1.0, &packed[row * numbers.shape()[1]]);
  }
  std::fill_n(&packed[numbers.size()], BasisTable<T>::kPadding, T(0));
  return packed;
}

}  // namespace

template <class T>
MeasurementSpec<T>::MeasurementSpec(Sites its_sites, Outside its_outside, unsigned its_gathered,
                                    Array its_reference)
    : sites(std::move(its_sites)),
      outside(its_outside),
      groups(its_gathered),
      reference(std::move(its_reference)),
      reference_heights(packed_heights<T>(reference)) {}

template <class T>
std::shared_ptr<const Quadrature<T>> MeasurementSpec<T>::quadrature(const SurfaceData& part,
                                                                    const MapMetric& metric) const {
  const Grid* grid = std::get_if<Grid>(&sites);
  if (grid == nullptr) {
    return nullptr;
  }
  static_cast<void>(part.form<T>());  // Outside the lock, as it takes long.
  const std::scoped_lock lock(mutex_);
  if (!last_ || !last_->serves(part, metric)) {
    last_ = std::make_shared<const Quadrature<T>>(part, metric, *grid, outside);
  }
  return last_;
}

/// Gathers the statistics of samples one by one, from a buffer.
template <class T>
class Measurement<T>::SampleAccumulator {
 public:
  SampleAccumulator(const Measurement& measurement, const Run& run)
      : measurement_(measurement),
        run_(run),
        dimension_(measurement.part().info().dimension),
        noise_(measurement.noise()),
        corners_(wants(kOvershoots) ? measurement.node_heights() : NodeHeights<T>()) {
    run_.outside = measurement.spec_.outside;
  }

  void take(const Grid& grid) {
    for_each_sample(
        grid, [this](std::size_t k, std::size_t column, std::size_t row) { take_on_grid(k, column, row); });
  }

  void take(const Points& points) {
    const Form<T>& form = measurement_.part().template form<T>();
    const bool curve = measurement_.part().info().is_curve();
    for_each_sample(points, [&](std::size_t k, std::size_t index, std::size_t /*row*/) {
      take(k, quadrature_point_at(form.x, engine::positions_along(points, Axis::x)[index]),
           curve ? QuadraturePoint()
                 : quadrature_point_at(form.y, engine::positions_along(points, Axis::y)[index]));
    });
  }

  void take_rims() {
    const Quadrature<T>& quadrature = *measurement_.quadrature_;
    if (measurement_.whole().samples() == 0) {
      return;
    }
    const FixupTable table(measurement_.part().template fixup_sites<T>(0), quadrature.x.coords,
                           quadrature.y.coords);
    const FixupView rims = table.view(kInHostMemory);
    std::vector<std::array<std::size_t, 2>> columns_and_rows;
    std::vector<double> positions;
    for (std::size_t site = 0; site < rims.count; ++site) {
      rims.for_each_sample(site, measurement_.whole(), 0, 1, [&](std::size_t row, std::size_t column) {
        columns_and_rows.push_back({column, row});
        positions.insert(positions.end(),
                         {quadrature.columns[column].position, quadrature.rows[row].position});
      });
    }
    run_.outside = Outside::clamp;
    if (!positions.empty()) {
      for_each_sample(Points{&positions[0], &positions[1], columns_and_rows.size(), 2},
                      [&](std::size_t k, std::size_t index, std::size_t /*row*/) {
                        take_on_grid(k, columns_and_rows[index][0], columns_and_rows[index][1]);
                      });
    }
  }

  Stats<double> stats;

 private:
  static constexpr std::size_t kMostSamples = 1U << 15U;

  [[nodiscard]] bool wants(StatsGroup what) const { return (measurement_.groups_ & what) != 0; }

  /// Samples every term that is needed, along the surface's own axes. Calls `take(k, column, row)` for each
  /// sample, while it is number k of the buffer.
  template <class Take>
  void for_each_sample(const Sites& sites, Take take) {
    const int terms = term_count(order_needed(measurement_.groups_));
    FieldSet fields = 0;
    for (int term = 0; term < terms; ++term) {
      fields |= y_order(term) == 0 || !measurement_.part().info().is_curve() ? 1U << term : 0;
    }
    const engine::TypedPlan<T> plan({measurement_.part_},
                                    {.sites = sites, .fields = fields, .run = run_, .on_ground = false});
    const Blocks blocks(plan.whole(), kMostSamples);
    for (std::size_t index = 0; index < blocks.count(); ++index) {
      const Block block = blocks[index];
      Targets<T> targets;
      for (int term = 0; term < terms; ++term) {
        terms_[term].resize(block.samples() * dimension_);
        targets.data[term] = has_field(fields, term) ? terms_[term].data() : nullptr;
        targets.pitch[term] = block.columns * dimension_;
      }
      plan.sample(block, targets, run_.notify);
      for (std::size_t k = 0; k < block.samples(); ++k) {
        take(k, block.column + k % block.columns, block.row + k / block.columns);
      }
    }
  }

  void take_on_grid(std::size_t k, std::size_t column, std::size_t row) {
    take(k, measurement_.quadrature_->columns[column], measurement_.quadrature_->rows[row]);
    if (wants(kErrors)) {
      std::array<double, 3> error{};
      for (int c = 0; c < dimension_; ++c) {
        error[c] = terms_[kValue][k * dimension_ + c] - measurement_.spec_.reference(row, column, c);
      }
      stats.take_error(dimension_ == 1
                           ? error[0]
                           : std::sqrt(error[0] * error[0] + error[1] * error[1] + error[2] * error[2]));
    }
  }

  [[nodiscard]] Jet<double, 2> jet(std::size_t k, int c) const {
    Jet<double, 2> jet{};
    for (int term = 0; term < term_count(2) && c < dimension_; ++term) {
      jet.d[term] = terms_[term][k * dimension_ + c];
    }
    return jet;
  }

  void take(std::size_t k, const QuadraturePoint& x, const QuadraturePoint& y) {
    if (wants(kHeights)) {
      stats.take_height(terms_[kValue][k]);
    }
    if (wants(kOvershoots)) {
      T low = 0;
      T high = 0;
      corners_.find(x.span, y.span, low, high);
      if (low <= high) {  // A trim may leave a cell no corner.
        stats.take_overshoot(terms_[kValue][k], low, high);
      }
    }
    if (wants(kShapes)) {
      take_shape(k, x, y);
    }
  }

  void take_shape(std::size_t k, const QuadraturePoint& x, const QuadraturePoint& y) {
    Footprint<double> at{x.width, y.width, 1, 1, x.weight * y.weight, noise_};
    if (dimension_ > 1) {
      stats.take_shape(SurfaceJet<double, 2, 3>{{jet(k, 0), jet(k, 1), jet(k, 2)}}, at);
      return;
    }
    Jet<double, 2> height = jet(k, 0);
    if (wants(kSlopes)) {
      stats.take_slopes(height, at);
    }
    if (const Georeference& where = measurement_.part().georeference(); !where.is_plain()) {
      height = toward_east_and_north(height, where.metric().jacobian<double>(x.position, y.position));
      const Georeference::Point lengths = where.ground_lengths(x.position, y.position);
      // Turned to east and north, the longer side's noise is the less.
      at.width_x = at.width_y = std::min(x.width * lengths.x, y.width * lengths.y);
      at.weight *= where.ground_area(x.position, y.position);
    }
    stats.take_shape(SurfaceJet<double, 2, 1>{{height}}, at);
  }

  const Measurement& measurement_;
  Run run_;
  int dimension_;
  double noise_;
  NodeHeights<T> corners_;
  std::array<std::vector<T>, term_count(2)> terms_;
};

template <class T>
Measurement<T>::Measurement(std::shared_ptr<const SurfaceData> part, const MeasurementSpec<T>& spec)
    : part_(std::move(part)),
      spec_(spec),
      groups_(spec.groups & (part_->info().dimension == 1 ? ~0U : kShapes | kErrors)),
      quadrature_(spec.quadrature(*part_, part_->georeference().metric())) {
  const bool shapes = (groups_ & kShapes) != 0;
  dense_ = quadrature_ && !part_->info().is_curve() && part_->trim() == nullptr &&
           (shapes ? !part_->georeference().is_rotated() : part_->info().dimension == 1);
  const FormView<T> form = part_->form<T>().view();
  const bool interpolates = form.base.is_coons() || (form.base.x.stride == 2 && form.base.y.stride == 2);
  if ((groups_ & kOvershoots) != 0 && (!interpolates || form.rational || form.is_blend())) {
    sample_nodes();
  }
}

template <class T>
void Measurement<T>::sample_nodes() {
  const auto ascending = [this](Axis axis) {
    std::vector<double> nodes = part_->nodes(axis);
    std::ranges::sort(nodes);
    return Positions::listed(std::move(nodes));
  };
  const Grid grid{ascending(Axis::x), ascending(Axis::y)};
  const engine::TypedPlan<T> plan({part_}, {grid, 1U << kValue, {.device = Device::cpu()}});
  nodes_ = Buffer<T>(plan.whole().samples());
  plan.sample(plan.whole(), {{nodes_.data()}, {grid.x.size()}}, {});
}

template <class T>
Block Measurement<T>::whole() const {
  return quadrature_ ? Block{.rows = quadrature_->rows.size(), .columns = quadrature_->columns.size()}
                     : Block{.columns = std::get<Points>(spec_.sites).count};
}

template <class T>
std::vector<StatsJob<T>> Measurement<T>::dense_jobs() const {
  std::vector<StatsJob<T>> jobs;
  const Blocks blocks(whole(), 1U << 24U, 1U << 14U);
  for (std::size_t index = 0; dense_ && index < blocks.count(); ++index) {
    const Block block = blocks[index];
    jobs.push_back(
        {.grid = {&part_->form<T>(), std::span(quadrature_->x.coords).subspan(block.column, block.columns),
                  std::span(quadrature_->y.coords).subspan(block.row, block.rows)},
         .block = block,
         .groups = groups_,
         .noise = static_cast<T>(noise()),
         .widths = &quadrature_->widths,
         .weights = &quadrature_->weights,
         .rows = &quadrature_->row_footprints,
         .node_heights = &nodes_,
         .reference = &spec_.reference_heights,
         .reference_pitch = quadrature_->columns.size()});
  }
  return jobs;
}

template <class T>
Stats<double> Measurement<T>::rest(const Run& run) const {
  SampleAccumulator accumulator(*this, run);
  if (dense_) {
    accumulator.take_rims();
  } else if (groups_ != 0) {
    std::visit([&](const auto& sites) { accumulator.take(sites); }, spec_.sites);
  }
  return accumulator.stats;
}

template <class T>
double Measurement<T>::noise() const {
  // As a share of the data's size, with room for a scheme's own arithmetic.
  return (sizeof(T) == sizeof(double) ? 1.6e-12 : 2e-6) * part_->info().bounds.magnitude();
}

template <class T>
std::size_t Measurement<T>::bytes() const {
  std::size_t bytes = nodes_.size() * sizeof(T);
  part_->form<T>().view([&bytes](const auto& array) {
    bytes += array.size() * sizeof(*array.data());
    return array.data();
  });
  return bytes;
}

template <class T>
Measures Measurement<T>::measures(const Stats<double>& stats) const {
  Measures measures;
  if (stats.of[kHighest] > identity_of(kHighest)) {
    measures.min = -stats.of[kNegatedLowest];
    measures.max = stats.of[kHighest];
    measures.overshoot = std::max(0.0, stats.of[kOvershoot]);
  }
  if (const bool curve = part_->info().is_curve(); stats.of[kShaped] > 0) {
    measures.convex_share = curve ? Measures::none : stats.of[kConvex] / stats.of[kShaped];
    measures.area = curve || !quadrature_ ? Measures::none : stats.of[kArea];
    measures.energy = quadrature_ ? stats.of[kEnergy] : Measures::none;
  }
  return measures;
}

template class MeasurementSpec<float>;
template class MeasurementSpec<double>;
template class Measurement<float>;
template class Measurement<double>;

}  // namespace taut::analysis
