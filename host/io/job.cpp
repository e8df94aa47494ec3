#include "io/job.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <tuple>

namespace taut::io {
namespace {

/// Larger bands gain nothing: they leave the cache before they are written, and make progress coarse.
constexpr std::size_t largest_band = std::size_t{16} << 20U;

}  // namespace

Job::Job(const Surface& surface, const Sites& sites, const WriteOptions& options, Precision usual_precision)
    : surface_(surface), sites_(sites), options_(options), run_(options.run) {
  run_.memory = Memory::host;
  report_.precision = options.precision.value_or(usual_precision);
  width_ = grid() != nullptr ? grid()->x.size() : points()->count;
  height_ = grid() != nullptr ? grid()->y.size() : 1;
  if (width_ == 0 || height_ == 0 || fields().empty()) {
    throw Error("there is nothing to write: no samples, or no field");
  }
  if (static_cast<double>(width_) * static_cast<double>(height_) * static_cast<double>(surface.count()) >
      0x1p56) {
    throw Error(fmt::format("no disk holds {} by {} samples; take fewer", width_, height_));
  }
  report_.samples = width_ * height_ * surface.count();
  if (points() != nullptr && surface.count() > 1) {
    throw Error(fmt::format("scattered points need a single surface, but there are {}", surface.count()));
  }
  if (points() != nullptr && (points()->x == nullptr || (points()->y == nullptr && !surface.is_curve()))) {
    throw Error("scattered points need x, and y unless they lie on a curve");
  }
  // Throws for a field that this kind of surface lacks.
  std::ignore = sample_bytes(fields());
  for (const Field field : fields()) {
    if (std::ranges::count(fields(), field) > 1) {
      throw Error(fmt::format("the field {} is asked for twice", name_of(field)));
    }
  }
  if (run_.outside == Outside::error) {
    check_inside();
  }
  if (precision() == Precision::f32 && run_.notify && surface.needs_f64()) {
    run_.notify(
        "warning: f32 loses the detail of these data, which is small beside their size; use --precision f64");
  }
}

void Job::probe(const Surface& surface, const Grid& single) const {
  const Run run{.device = Device::cpu(), .threads = run_.threads};
  std::array<float, 3> floats{};
  std::array<double, 3> doubles{};
  surface.sample(
      single, {precision() == Precision::f32 ? Output(Field::value, floats) : Output(Field::value, doubles)},
      run);
}

void Job::check_inside() const {
  for (std::size_t s = 0; grid() != nullptr && s < surface_.count(); ++s) {
    probe(surface_[s], {grid()->x.slice(0, 1), grid()->y.slice(0, 1)});
    probe(surface_[s], {grid()->x.slice(width_ - 1, 1), grid()->y.slice(height_ - 1, 1)});
  }
  // Only the engine knows how much rounding it forgives, so it is asked of each point that goes further out.
  Interval x_reach = surface_.domain(Axis::x);
  Interval y_reach = surface_.domain(Axis::y);
  for (std::size_t k = 0; points() != nullptr && k < width_; ++k) {
    const double x = points()->x[k * points()->stride];
    const double y = surface_.is_curve() ? y_reach.from : points()->y[k * points()->stride];
    if (x < x_reach.from || x > x_reach.to || y < y_reach.from || y > y_reach.to) {
      try {
        probe(surface_, {Positions::listed({x}), Positions::listed({y})});
      } catch (const Error& error) {
        throw Error(fmt::format("point {} of {}: {}", k + 1, width_, error.what()));
      }
      x_reach = {std::fmin(x_reach.from, x), std::fmax(x_reach.to, x)};
      y_reach = {std::fmin(y_reach.from, y), std::fmax(y_reach.to, y)};
    }
  }
}

void Job::require_grid(std::string_view what) const {
  if (grid() == nullptr) {
    throw Error(
        fmt::format("{} needs a grid of samples; write scattered points as .csv, .npy or .npz", what));
  }
}

Field Job::only_field(std::string_view what) const {
  if (fields().size() != 1) {
    throw Error(
        fmt::format("{} holds one field, not {}; write several as .npz or .csv", what, fields().size()));
  }
  return fields().front();
}

std::size_t Job::sample_bytes(const std::vector<Field>& fields) const {
  std::size_t bytes = 0;
  for (const Field field : fields) {
    bytes += surface_.components(field) * size_of(precision());
  }
  return bytes;
}

double Job::bytes() const {
  return static_cast<double>(size()) * static_cast<double>(sample_bytes(fields()));
}

std::vector<double> Job::coordinates(const Band& band, Axis axis) const {
  if (grid() != nullptr) {
    return surface_[band.surface].positions(axis, axis == Axis::x ? grid()->x.slice(band.column, band.columns)
                                                                  : grid()->y.slice(band.row, band.rows));
  }
  std::vector<double> coordinates(band.columns);
  for (std::size_t k = 0; k < band.columns; ++k) {
    coordinates[k] = (axis == Axis::x ? points()->x : points()->y)[(band.column + k) * points()->stride];
  }
  return coordinates;
}

void Job::sample(const Band& band, std::span<const Output> outputs) {
  const auto start = std::chrono::steady_clock::now();
  if (grid() != nullptr) {
    const Grid part{grid()->x.slice(band.column, band.columns), grid()->y.slice(band.row, band.rows)};
    report_.device = surface_[band.surface].sample(part, outputs, run_);
  } else {
    const Points& all = *points();
    const std::size_t first = band.column * all.stride;
    const Points part{all.x + first, all.y == nullptr ? nullptr : all.y + first, band.columns, all.stride};
    report_.device = surface_.sample(part, outputs, run_);
  }
  report_.sampling_seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  // A GPU that has failed is not tried again, nor warned of again, for each band.
  if (report_.device.kind == Device::Kind::cpu) {
    run_.device = report_.device;
  }
}

template <class Number>
void Job::walk(const Pass& pass, const std::function<void(const Band&)>& take) {
  const std::size_t budget = std::min(run_.memory_budget, largest_band) / pass.expansion;
  const std::size_t room = std::max<std::size_t>(budget / sample_bytes(pass.fields), 1);
  const std::size_t columns = pass.whole_rows ? width_ : std::min(width_, room);
  const std::size_t rows = std::clamp<std::size_t>(room / width_, 1, height_);

  Band band;
  std::vector<std::vector<Number>> buffers;
  std::vector<Output> outputs;
  for (const Field field : pass.fields) {
    std::vector<Number>& buffer = buffers.emplace_back(rows * columns * surface_.components(field));
    outputs.emplace_back(field, std::span(buffer));
    band.fields.push_back({buffer.data(), precision(), 0, surface_.components(field)});
  }

  for (band.surface = 0; band.surface < surface_.count(); ++band.surface) {
    for (band.row = 0; band.row < height_; band.row += rows) {
      for (band.column = 0; band.column < width_; band.column += columns) {
        band.rows = std::min(rows, height_ - band.row);
        band.columns = std::min(columns, width_ - band.column);
        std::ranges::for_each(band.fields, [&](Samples& samples) { samples.count = band.size(); });
        sample(band, outputs);
        take(band);
        done_ += static_cast<double>(band.size());
        if (options_.progress) {
          options_.progress(done_ / static_cast<double>(size() * passes_));
        }
      }
    }
  }
}

void Job::for_each_band(const Pass& pass, const std::function<void(const Band&)>& take) {
  // So that the rate is that of sampling alone.
  surface_.prepare(precision(), run_.threads);
  if (precision() == Precision::f32) {
    walk<float>(pass, take);
  } else {
    walk<double>(pass, take);
  }
}

}  // namespace taut::io
