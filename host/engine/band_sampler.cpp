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
#include "core/memory/buffer.hpp"
#include "cpu/cpu.hpp"
#include "engine/axis_samples.hpp"
#include "engine/scattered_points.hpp"
#include "engine/typed_plan.hpp"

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

/// Two bands of one plan: the writer takes one while the next is sampled.
template <class T>
class BandSampler::Pipeline {
 public:
  Pipeline(BandSampler& owner, const BandPass& pass, const Blocks& bands, std::size_t budget)
      : owner_(owner),
        fields_(pass.fields),
        bands_(bands),
        plan_(owner.surface_.parts(), {owner.sites_, field_set(owner.surface_, pass.fields),
                                       with_budget(owner.run_, budget), PlanSpec::Use::repeatedly}),
        layout_{plan_.spec().fields, plan_.dimension()} {}

  void run(const std::function<void(const Band&)>& take) {
    const std::size_t count = bands_.count() * owner_.surface_.count();
    BandBuffer ready{kernels::Buffer<std::byte>(layout_.bytes(bands_[0]))};
    BandBuffer next{kernels::Buffer<std::byte>(count > 1 ? layout_.bytes(bands_[0]) : 0)};
    sample(0, ready);
    for (std::size_t index = 1; index <= count; ++index, std::swap(ready, next)) {
      report(ready);
      if (index < count) {
        side_by_side([&] { take(ready.band); }, [&] { sample(index, next); });
      } else {
        take(ready.band);
      }
      owner_.done_ += static_cast<double>(ready.band.size());
      if (owner_.options_.progress) {
        owner_.options_.progress(owner_.done_ / static_cast<double>(owner_.size() * owner_.passes_));
      }
    }
  }

 private:
  /// The memory of one band, and what came of sampling into it.
  struct BandBuffer {
    kernels::Buffer<std::byte> memory;
    Band band;
    Device device;
    double seconds = 0;
    std::vector<std::string> notes;
  };

  static Run with_budget(Run run, std::size_t budget) {
    run.memory_budget = budget;
    return run;
  }

  /// Changes nothing but the buffer, so any thread may call it.
  void sample(std::size_t index, BandBuffer& buffer) const {
    const auto start = std::chrono::steady_clock::now();
    const Block block = bands_[index % bands_.count()].on_surface(index / bands_.count());
    const kernels::Targets<T> targets = layout_.targets(buffer.memory.data(), block);
    buffer.band = {block.surface, block.row, block.rows, block.column, block.columns};
    for (const Field field : fields_) {
      buffer.band.fields.push_back({targets.data[static_cast<int>(field)], owner_.precision(),
                                    block.samples(), owner_.surface_.components(field)});
    }
    buffer.device =
        plan_.sample(block, targets, [&buffer](const std::string& note) { buffer.notes.push_back(note); });
    buffer.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

  /// On the calling thread.
  void report(BandBuffer& buffer) {
    owner_.report_.device = buffer.device;
    owner_.report_.sampling_seconds += buffer.seconds;
    for (const std::string& note : std::exchange(buffer.notes, {})) {
      if (owner_.run_.notify) {
        owner_.run_.notify(note);
      }
    }
  }

  BandSampler& owner_;
  const std::vector<Field>& fields_;
  const Blocks& bands_;
  TypedPlan<T> plan_;
  PackedLayout<T> layout_;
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
  static_cast<void>(whole_block(surface.parts(), sites));
  static_cast<void>(field_set(surface, fields()));
  with_threads(run_.threads, [&] { in_precision(precision(), [this]<class T>(T) { check_sites<T>(); }); });
  if (precision() == Precision::f32 && run_.notify && surface.needs_f64()) {
    run_.notify(
        "warning: f32 loses the detail of these data, which is small beside their size; use --precision f64");
  }
}

template <class T>
void BandSampler::check_sites() const {
  surface_.prepare(precision());  // This also keeps building out of the rate of sampling.
  if (run_.outside != Outside::error) {
    return;
  }
  if (points() != nullptr) {
    const SurfaceData& surface = *surface_.parts().front();
    if (const auto stray =
            find_stray_point<T>(surface, *points(), {.columns = width_}, kernels::cpu::backend())) {
      refuse_outside(surface, stray->axis, stray->position,
                     fmt::format("point {} of {}: ", stray->index + 1, width_));
    }
    return;
  }
  // Even positions lie between their ends. A listed one that strays is found with its band.
  for (const auto& surface : surface_.parts()) {
    for (const bool last : {false, true}) {
      offsets_along(*surface, Axis::x, surface->knots<T>(Axis::x), grid()->x.slice(last ? width_ - 1 : 0, 1),
                    Outside::error);
      if (!surface_.is_curve()) {
        offsets_along(*surface, Axis::y, surface->knots<T>(Axis::y),
                      grid()->y.slice(last ? height_ - 1 : 0, 1), Outside::error);
      }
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
    coordinates[k] = positions_along(*points(), axis)[band.column + k];
  }
  return coordinates;
}

void BandSampler::for_each_band(const BandPass& pass, const std::function<void(const Band&)>& take) {
  // Half of the budget holds two bands and what the writer makes of one, and half is for the plan.
  const std::size_t half = run_.memory_budget / 2;
  const std::size_t band_bytes = std::min(half / (1 + pass.expansion), kLargestBand / pass.expansion);
  const std::size_t room = std::max(band_bytes / sample_bytes(pass.fields), pass.whole_rows ? width_ : 1);
  const Blocks blocks({.rows = height_, .columns = width_}, room);
  require_memory(static_cast<double>(blocks[0].samples()) *
                     static_cast<double>(sample_bytes(pass.fields) * (1 + pass.expansion)),
                 fmt::format("rows of {} samples", width_));

  with_threads(run_.threads, [&] {
    in_precision(precision(), [&]<class T>(T) { Pipeline<T>(*this, pass, blocks, half).run(take); });
  });
}

}  // namespace taut::engine
