#include "engine/band_sampler.hpp"

#include <fmt/format.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <exception>
#include <string>
#include <utility>

#include "base/memory.hpp"
#include "base/threads.hpp"
#include "core/buffer.hpp"
#include "engine/blocks.hpp"
#include "engine/relay.hpp"

namespace taut::engine {
namespace {

/// Larger bands gain nothing: they leave the cache before they are written, and make progress coarse.
constexpr std::size_t kLargestBand = std::size_t{8} << 20U;

/// Calls `here` on this thread, and `aside` on another if one is free. Neither is cancelled when the other
/// throws, for the engine keeps what its parallel loops have made.
void side_by_side(const std::function<void()>& here, const std::function<void()>& aside) {
  tbb::task_group group;
  group.run(aside);
  std::exception_ptr failure;
  try {
    here();
  } catch (...) {
    failure = std::current_exception();
  }
  group.wait();
  if (failure) {
    std::rethrow_exception(failure);
  }
}

}  // namespace

/// The memory of one band, and what came of sampling into it.
struct BandSampler::Slot {
  Slot(const BandSampler& sampler, const std::vector<Field>& fields, std::size_t samples) {
    for (const Field field : fields) {
      const std::size_t components = sampler.surface().components(field);
      const std::size_t count = samples * components;
      void* data = buffers.emplace_back(count * size_of(sampler.precision())).data();
      outputs.push_back(sampler.precision() == Precision::f32
                            ? Output(field, std::span(static_cast<float*>(data), count))
                            : Output(field, std::span(static_cast<double*>(data), count)));
      band.fields.push_back({data, sampler.precision(), 0, components});
    }
  }

  void aim_at(std::size_t surface, const engine::Block& block) {
    band = {surface, block.row, block.rows, block.column, block.columns, std::move(band.fields)};
    std::ranges::for_each(band.fields, [this](Samples& samples) { samples.count = band.size(); });
  }

  Band band;
  std::vector<kernels::Buffer<std::byte>> buffers;
  std::vector<Output> outputs;

  Device device;
  double seconds = 0;
  std::vector<std::string> notes;
};

BandSampler::BandSampler(const Surface& surface, const Sites& sites, const WriteOptions& options,
                         Precision usual_precision)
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
  check();
  if (precision() == Precision::f32 && run_.notify && surface.needs_f64()) {
    run_.notify(
        "warning: f32 loses the detail of these data, which is small beside their size; use --precision f64");
  }
}

void BandSampler::check() const {
  const Run run{.device = Device::cpu(),
                .threads = run_.threads,
                .outside = grid() != nullptr ? run_.outside : Outside::nan};
  Slot slot(*this, fields(), 1);
  if (points() != nullptr) {
    surface_.sample(Points{points()->x, points()->y, 1}, slot.outputs, run);
    if (run_.outside == Outside::error) {
      check_points_inside();
    }
    return;
  }
  for (std::size_t s = 0; s < surface_.count(); ++s) {
    for (const engine::Block& corner : {engine::Block{}, {.row = height_ - 1, .column = width_ - 1}}) {
      slot.aim_at(s, corner);
      fill(slot, run);
    }
  }
}

void BandSampler::check_points_inside() const {
  // Only the engine knows how much rounding it forgives, so it is asked of each point that goes further out.
  const Slot slot(*this, {Field::value}, 1);
  Interval x_reach = surface_.domain(Axis::x);
  Interval y_reach = surface_.domain(Axis::y);
  for (std::size_t k = 0; k < width_; ++k) {
    const double x = points()->x[k * points()->stride];
    const double y = surface_.is_curve() ? y_reach.from : points()->y[k * points()->stride];
    if (x < x_reach.from || x > x_reach.to || y < y_reach.from || y > y_reach.to) {
      try {
        surface_.sample(Grid{Positions::listed({x}), Positions::listed({y})}, slot.outputs,
                        {.device = Device::cpu(), .threads = run_.threads});
      } catch (const Error& error) {
        throw Error(fmt::format("point {} of {}: {}", k + 1, width_, error.what()));
      }
      x_reach = {std::fmin(x_reach.from, x), std::fmax(x_reach.to, x)};
      y_reach = {std::fmin(y_reach.from, y), std::fmax(y_reach.to, y)};
    }
  }
}

void BandSampler::require_grid(std::string_view what) const {
  if (grid() == nullptr) {
    throw Error(
        fmt::format("{} needs a grid of samples; write scattered points as .csv, .npy or .npz", what));
  }
}

Field BandSampler::only_field(std::string_view what) const {
  if (fields().size() != 1) {
    throw Error(
        fmt::format("{} holds one field, not {}; write several as .npz or .csv", what, fields().size()));
  }
  return fields().front();
}

std::size_t BandSampler::sample_bytes(const std::vector<Field>& fields) const {
  std::size_t bytes = 0;
  for (const Field field : fields) {
    bytes += surface_.components(field) * size_of(precision());
  }
  return bytes;
}

double BandSampler::bytes() const {
  return static_cast<double>(size()) * static_cast<double>(sample_bytes(fields()));
}

std::vector<double> BandSampler::coordinates(const Band& band, Axis axis) const {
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

void BandSampler::fill(Slot& slot, Run run) const {
  const auto start = std::chrono::steady_clock::now();
  const Band& band = slot.band;
  run.notify = [&slot](const std::string& note) { slot.notes.push_back(note); };
  if (grid() != nullptr) {
    const Grid part{grid()->x.slice(band.column, band.columns), grid()->y.slice(band.row, band.rows)};
    slot.device = surface_[band.surface].sample(part, slot.outputs, run);
  } else {
    const Points& all = *points();
    const std::size_t first = band.column * all.stride;
    const Points part{all.x + first, all.y == nullptr ? nullptr : all.y + first, band.columns, all.stride};
    slot.device = surface_.sample(part, slot.outputs, run);
  }
  slot.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void BandSampler::account(Slot& slot) {
  report_.device = slot.device;
  report_.sampling_seconds += slot.seconds;
  // A GPU that has failed is not tried again, nor warned of again, for each band.
  if (slot.device.kind == Device::Kind::cpu) {
    run_.device = slot.device;
  }
  for (const std::string& note : std::exchange(slot.notes, {})) {
    if (run_.notify) {
      run_.notify(note);
    }
  }
}

void BandSampler::for_each_band(const Pass& pass, const std::function<void(const Band&)>& take) {
  // Half of the budget holds two bands and what the writer makes of one, and half is for the engine's
  // buffers.
  const std::size_t half = run_.memory_budget / 2;
  const std::size_t band_bytes = std::min(half / (1 + pass.expansion), kLargestBand / pass.expansion);
  const std::size_t room = std::max(band_bytes / sample_bytes(pass.fields), pass.whole_rows ? width_ : 1);
  const engine::Blocks blocks({.rows = height_, .columns = width_}, room, SIZE_MAX);
  const std::size_t count = blocks.count() * surface_.count();
  require_memory(static_cast<double>(blocks[0].samples()) *
                     static_cast<double>(sample_bytes(pass.fields) * (1 + pass.expansion)),
                 fmt::format("rows of {} samples", width_));

  const engine::KeptLanes lanes;
  Slot ready(*this, pass.fields, blocks[0].samples());
  Slot next(*this, pass.fields, count > 1 ? blocks[0].samples() : 0);
  const auto sample = [&](Slot& slot, std::size_t index) {
    Run run = run_;
    run.memory_budget = half;
    slot.aim_at(index / blocks.count(), blocks[index % blocks.count()]);
    fill(slot, run);
  };
  with_threads(run_.threads, [&] {
    // So that the rate is that of sampling alone.
    surface_.prepare(precision());
    sample(ready, 0);
    for (std::size_t index = 1; index <= count; ++index, std::swap(ready, next)) {
      account(ready);
      if (index < count) {
        side_by_side([&] { take(ready.band); }, [&] { sample(next, index); });
      } else {
        take(ready.band);
      }
      done_ += static_cast<double>(ready.band.size());
      if (options_.progress) {
        options_.progress(done_ / static_cast<double>(size() * passes_));
      }
    }
  });
}

}  // namespace taut::engine
