#include "analysis/measurement.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/basis_table.hpp"
#include "engine/dispatch.hpp"
#include "schemes/grid/rows.hpp"

namespace taut::engine {
namespace {

using namespace kernels;

template <class T>
Buffer<T> packed_heights(const Array& numbers) {
  if (numbers.rank() != 3 || numbers.shape()[2] != 1) {
    return {};
  }
  Buffer<T> packed(numbers.size() + Table<T>::kPadding);
  for (std::size_t row = 0; row < numbers.shape()[0]; ++row) {
    scheme::load_row(numbers, row, 0, 1.0, &packed[row * numbers.shape()[1]]);
  }
  std::fill_n(&packed[numbers.size()], Table<T>::kPadding, T(0));
  return packed;
}

}  // namespace

template <class T>
Brief<T>::Brief(std::variant<Grid, Points> its_sites, Outside its_outside, unsigned its_gathered,
                Array its_reference)
    : sites(std::move(its_sites)),
      outside(its_outside),
      gathered(its_gathered),
      reference(std::move(its_reference)),
      reference_heights(packed_heights<T>(reference)) {}

template <class T>
std::shared_ptr<const Chart<T>> Brief<T>::chart(const SurfaceData& part, const MapMetric& ground) const {
  const Grid* grid = std::get_if<Grid>(&sites);
  if (grid == nullptr) {
    return nullptr;
  }
  static_cast<void>(part.form<T>());  // Outside the lock, as it takes long.
  const std::scoped_lock lock(mutex_);
  if (!last_ || !last_->serves(part, ground)) {
    last_ = std::make_shared<const Chart<T>>(part, ground, *grid, outside);
  }
  return last_;
}

/// Tallies samples one by one, from a buffer.
template <class T>
class Survey<T>::Gleaner {
 public:
  Gleaner(const Survey& survey, const Run& run)
      : survey_(survey),
        run_(run),
        dimension_(survey.part().info().dimension),
        noise_(survey.noise()),
        corners_(wants(kOvershoots) ? survey.corners(kInHostMemory) : Corners<T>()) {
    run_.outside = survey.brief_.outside;
  }

  void take(const Grid& grid) {
    const Blocks blocks(survey_.whole(), kMostSamples, SIZE_MAX);
    for (std::size_t index = 0; index < blocks.count(); ++index) {
      const Block block = blocks[index];
      sample(Grid{grid.x.slice(block.column, block.columns), grid.y.slice(block.row, block.rows)});
      for (std::size_t k = 0; k < block.samples(); ++k) {
        take_charted(k, block.column + k % block.columns, block.row + k / block.columns);
      }
    }
  }

  void take(const Points& points) {
    const Form<T>& form = survey_.part().template form<T>();
    const bool curve = survey_.part().info().is_curve();
    in_parts(points, [&](std::size_t k, std::size_t index) {
      take(k, mark_at(form.x, points.x[index * points.stride]),
           curve ? Mark() : mark_at(form.y, points.y[index * points.stride]));
    });
  }

  void take_rims() {
    const Chart<T>& chart = *survey_.chart_;
    std::vector<Spot> spots;
    find_samples_on(survey_.part().template rims<T>(), chart.x.places, chart.y.places, spots);
    std::vector<double> positions;
    for (const Spot spot : spots) {
      positions.insert(positions.end(), {chart.columns[spot.column].position, chart.rows[spot.row].position});
    }
    run_.outside = Outside::clamp;
    if (!spots.empty()) {
      in_parts({&positions[0], &positions[1], spots.size(), 2}, [&](std::size_t k, std::size_t index) {
        take_charted(k, spots[index].column, spots[index].row);
      });
    }
  }

  Tally<double> tally;

 private:
  static constexpr std::size_t kMostSamples = 1U << 15U;

  [[nodiscard]] bool wants(Gathered what) const { return (survey_.gathered_ & what) != 0; }

  /// Along the surface's own axes.
  template <class Sites>
  void sample(const Sites& sites) {
    const Task<T> task = make_task<T>({&survey_.part_, 1}, sites, run_);
    Targets<T> targets;
    for (int term = 0; term < term_count(order_gathered(survey_.gathered_)); ++term) {
      terms_[term].resize(task.whole.samples() * dimension_);
      if (y_order(term) == 0 || !survey_.part().info().is_curve()) {
        targets.data[term] = terms_[term].data();
        targets.pitch[term] = task.whole.columns * dimension_;
      }
    }
    fill_targets(task, targets, run_);
  }

  /// Calls `take(k, index)` for each point, when it is sample k of the buffer.
  template <class Take>
  void in_parts(const Points& points, Take take) {
    for (std::size_t first = 0; first < points.count; first += kMostSamples) {
      const auto from = [&](const double* all) {
        return all != nullptr ? all + first * points.stride : nullptr;
      };
      const Points part{from(points.x), from(points.y), std::min(kMostSamples, points.count - first),
                        points.stride};
      sample(part);
      for (std::size_t k = 0; k < part.count; ++k) {
        take(k, first + k);
      }
    }
  }

  void take_charted(std::size_t k, std::size_t column, std::size_t row) {
    take(k, survey_.chart_->columns[column], survey_.chart_->rows[row]);
    if (wants(kErrors)) {
      std::array<double, 3> error{};
      for (int c = 0; c < dimension_; ++c) {
        error[c] = terms_[kValue][k * dimension_ + c] - survey_.brief_.reference(row, column, c);
      }
      tally.take_error(dimension_ == 1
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

  void take(std::size_t k, const Mark& x, const Mark& y) {
    if (wants(kHeights)) {
      tally.take_height(terms_[kValue][k]);
    }
    if (wants(kOvershoots)) {
      T low = 0;
      T high = 0;
      corners_.find(x.span, y.span, low, high);
      if (low <= high) {  // A trim may leave a cell no corner.
        tally.take_overshoot(terms_[kValue][k], low, high);
      }
    }
    if (wants(kShapes)) {
      take_shape(k, x, y);
    }
  }

  void take_shape(std::size_t k, const Mark& x, const Mark& y) {
    Footprint<double> at{x.width, y.width, 1, 1, x.weight * y.weight, noise_};
    if (dimension_ > 1) {
      tally.take_shape(SurfaceJet<double, 2, 3>{{jet(k, 0), jet(k, 1), jet(k, 2)}}, at);
      return;
    }
    Jet<double, 2> height = jet(k, 0);
    if (wants(kSlopes)) {
      tally.take_slopes(height, at);
    }
    if (const Georeference& where = survey_.where_; !where.is_plain()) {
      height = toward_east_and_north(height, where.metric().rates<double>(x.position, y.position));
      const Georeference::Point lengths = where.ground_lengths(x.position, y.position);
      // Turned to east and north, the longer side's noise is the less.
      at.width_x = at.width_y = std::min(x.width * lengths.x, y.width * lengths.y);
      at.weight *= where.ground_area(x.position, y.position);
    }
    tally.take_shape(SurfaceJet<double, 2, 1>{{height}}, at);
  }

  const Survey& survey_;
  Run run_;
  int dimension_;
  double noise_;
  Corners<T> corners_;
  std::array<std::vector<T>, term_count(2)> terms_;
};

template <class T>
Survey<T>::Survey(std::shared_ptr<const SurfaceData> part, const Brief<T>& brief)
    : part_(std::move(part)),
      brief_(brief),
      where_(part_->georeference()),
      gathered_(brief.gathered & (part_->info().dimension == 1 ? ~0U : kShapes | kErrors)),
      chart_(brief.chart(*part_, where_.metric())) {
  const bool shapes = (gathered_ & kShapes) != 0;
  dense_ = chart_ && !part_->info().is_curve() && part_->trim() == nullptr &&
           (shapes ? !where_.is_rotated() : part_->info().dimension == 1);
  const FormView<T> form = part_->form<T>().view();
  const bool interpolates = form.base.is_coons() || (form.base.x.stride == 2 && form.base.y.stride == 2);
  if ((gathered_ & kOvershoots) != 0 && (!interpolates || form.rational || form.is_blend())) {
    sample_nodes();
  }
}

template <class T>
void Survey<T>::sample_nodes() {
  const auto ascending = [this](Axis axis) {
    std::vector<double> nodes = part_->nodes(axis);
    std::ranges::sort(nodes);
    return Positions::listed(std::move(nodes));
  };
  const Grid grid{ascending(Axis::x), ascending(Axis::y)};
  const Run run{.device = Device::cpu()};
  nodes_ = Buffer<T>(grid.x.size() * grid.y.size());
  fill_targets(make_task<T>({&part_, 1}, grid, run), {{nodes_.data()}, {grid.x.size()}}, run);
}

template <class T>
Block Survey<T>::whole() const {
  return chart_ ? Block{.rows = chart_->rows.size(), .columns = chart_->columns.size()}
                : Block{.columns = std::get<Points>(brief_.sites).count};
}

template <class T>
Blocks Survey<T>::dense_blocks() const {
  return {dense_ ? whole() : Block{.columns = 0}, 1U << 24U, 1U << 14U};
}

template <class T>
Tally<double> Survey<T>::rest(const Run& run) const {
  Gleaner gleaner(*this, run);
  if (dense_) {
    gleaner.take_rims();
  } else if (gathered_ != 0) {
    std::visit([&](const auto& sites) { gleaner.take(sites); }, brief_.sites);
  }
  return gleaner.tally;
}

template <class T>
double Survey<T>::noise() const {
  // As a share of the data's size, with room for a scheme's own arithmetic.
  return (sizeof(T) == sizeof(double) ? 1.6e-12 : 2e-6) * part_->info().bounds.magnitude();
}

template <class T>
std::size_t Survey<T>::bytes() const {
  std::size_t bytes = nodes_.size() * sizeof(T);
  part_->form<T>().view([&bytes](const auto& array) {
    bytes += array.size() * sizeof(*array.data());
    return array.data();
  });
  return bytes;
}

template <class T>
Measures Survey<T>::measures(const Tally<double>& tally) const {
  Measures measures;
  if (tally.of[kHighest] > nothing_tallied(kHighest)) {
    measures.min = -tally.of[kDeepest];
    measures.max = tally.of[kHighest];
    measures.overshoot = std::max(0.0, tally.of[kOvershoot]);
  }
  if (const bool curve = part_->info().is_curve(); tally.of[kShaped] > 0) {
    measures.convex_share = curve ? Measures::none : tally.of[kConvex] / tally.of[kShaped];
    measures.area = curve || !chart_ ? Measures::none : tally.of[kArea];
    measures.energy = chart_ ? tally.of[kEnergy] : Measures::none;
  }
  return measures;
}

template class Brief<float>;
template class Brief<double>;
template class Survey<float>;
template class Survey<double>;

}  // namespace taut::engine
