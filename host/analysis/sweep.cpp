#include "taut/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/reducer.hpp"
#include "analysis/reference.hpp"
#include "base/parallel.hpp"
#include "base/threads.hpp"
#include "engine/plan_spec.hpp"
#include "engine/surface_builder.hpp"

namespace taut {
namespace analysis {
namespace {

using namespace kernels;

/// With every setting, and nothing measured.
Sweep blank_sweep(std::vector<Variation> variations, const SweepOptions& options) {
  constexpr std::size_t kMostSettings = 10'000'000;
  std::size_t count = 1;
  for (const Variation& variation : variations) {
    if (std::ranges::count(variations, variation.key, &Variation::key) > 1) {
      throw Error(fmt::format("{} is varied twice", variation.key));
    }
    if (variation.values.empty() || variation.values.size() > kMostSettings / count) {
      throw Error(fmt::format("a sweep takes from 1 to {} settings in all", kMostSettings));
    }
    count *= variation.values.size();
  }
  Sweep sweep{std::move(variations), {}, std::vector<Setting>(count)};
  for (std::size_t index = 0; index < count; ++index) {
    std::size_t run = count;
    for (const Variation& variation : sweep.variations) {
      run /= variation.values.size();
      sweep.settings[index].values.push_back(variation.values[index / run % variation.values.size()]);
    }
    sweep.settings[index].measures.fill(Measures::none);
  }

  for (const Measure measure : options.measures) {
    if (measure >= Measure::rms_error && !options.against) {
      throw Error(fmt::format("{} needs a reference to measure against (--against)", name_of(measure)));
    }
    if (std::ranges::count(sweep.measures, measure) == 0) {
      sweep.measures.push_back(measure);
    }
  }
  for (int k = 0; options.measures.empty() &&
                  k <= static_cast<int>(options.against ? Measure::max_error : Measure::energy);
       ++k) {
    sweep.measures.push_back(static_cast<Measure>(k));
  }
  return sweep;
}

unsigned groups_for(const std::vector<Measure>& measures) {
  constexpr unsigned kNeeds[] = {kHeights, kHeights, kHeights | kOvershoots, kShapes, kShapes, kShapes, 0, 0};
  unsigned groups = 0;
  for (const Measure measure : measures) {
    groups |= kNeeds[static_cast<int>(measure)];
  }
  return groups;
}

template <class T>
class Sweeper {
 public:
  Sweeper(const Scene& scene, Sweep& sweep, Sites sites, const SweepOptions& options)
      : scene_(scene),
        sweep_(sweep),
        options_(options),
        builder_(scheme::split(scene).size()),
        reducer_(options.run),
        shapes_(std::move(sites), options.run.outside, groups_for(sweep.measures)) {}

  void run() {
    const std::size_t count = sweep_.settings.size();
    std::size_t next = 0;
    while (next < count && !start(next)) {
      ++next;
    }
    while (next < count) {
      std::vector<SettingMeasurements> batch(std::min(batch_size_, count - next));
      with_threads(options_.run.threads,
                   [&] { parallel_for(batch.size(), [&](std::size_t k) { batch[k] = prepare(next + k); }); });
      measure(batch, next);
      next += batch.size();
      if (options_.progress) {
        options_.progress(static_cast<double>(next) / static_cast<double>(count));
      }
    }
  }

 private:
  /// A setting's measurements: of the shape of each surface, and then of the errors. None if it was refused.
  using SettingMeasurements = std::vector<Measurement<T>>;

  /// False, with the reason in the setting, if `work(surface)` or the surface itself is refused.
  template <class Work>
  bool attempt(std::size_t setting, Work work) {
    const Scene scene = sweep_.scene_at(scene_, setting);
    try {
      work(builder_.build(scene));
      return true;
    } catch (const Error& error) {
      sweep_.settings[setting].refusal = error.what();
      return false;
    }
  }

  /// The first sound setting shows where the reference lies, and how many settings make a batch.
  bool start(std::size_t setting) {
    std::optional<Surface> first;
    with_threads(options_.run.threads,
                 [&] { attempt(setting, [&](const Surface& surface) { first = surface; }); });
    if (!first) {
      return false;
    }
    if (std::holds_alternative<Points>(shapes_.sites)) {
      engine::require_single(first->parts());
    }
    if (options_.against) {
      const HeldOutGrid reference = place_reference(*options_.against, *first, options_.run);
      errors_.emplace(reference.grid, options_.run.outside == Outside::clamp ? Outside::clamp : Outside::nan,
                      kErrors, reference.values);
    }
    const SettingMeasurements of_setting =
        with_threads(options_.run.threads, [&] { return prepare(setting); });
    std::size_t bytes = 1;
    for (const Measurement<T>& measurement : of_setting) {
      bytes += measurement.bytes();
      samples_each_ += measurement.whole().samples();
    }
    // Enough to fill a GPU, and few enough for progress to show.
    constexpr std::size_t kMostSamples = std::size_t{1} << 30U;
    batch_size_ = std::clamp<std::size_t>(
        std::min(options_.run.memory_budget / bytes, kMostSamples / (samples_each_ + 1)), 1, 1024);
    return sweep_.settings[setting].refusal.empty();
  }

  SettingMeasurements prepare(std::size_t setting) {
    SettingMeasurements of_setting;
    const bool sound = attempt(setting, [&](const Surface& surface) {
      for (std::size_t k = 0; shapes_.groups != 0 && k < surface.count(); ++k) {
        of_setting.emplace_back(surface.parts()[k], shapes_);
      }
      if (errors_) {
        of_setting.emplace_back(surface.parts()[0], *errors_);
      }
    });
    return sound ? std::move(of_setting) : SettingMeasurements();
  }

  void measure(std::span<const SettingMeasurements> batch, std::size_t first) {
    std::vector<const Measurement<T>*> measurements;
    for (const SettingMeasurements& of_setting : batch) {
      for (const Measurement<T>& measurement : of_setting) {
        measurements.push_back(&measurement);
      }
    }
    const double planned = static_cast<double>(samples_each_) * static_cast<double>(sweep_.settings.size());
    const std::vector<Stats<double>> all_stats = reducer_.reduce<T>(measurements, planned);
    sweep_.device = reducer_.device();
    for (auto next = all_stats.begin(); const SettingMeasurements& of_setting : batch) {
      std::array<Stats<double>, 2> sums;  // Of shapes, and of errors.
      for (const Measurement<T>& measurement : of_setting) {
        merge(sums[errors_ && &measurement == &of_setting.back() ? 1 : 0], *next++);
      }
      record(first++, of_setting.empty() ? Measures() : of_setting[0].measures(sums[0]), sums[1]);
    }
  }

  void record(std::size_t index, const Measures& found, const Stats<double>& errors) {
    const bool compared = errors.of[kCompared] > 0;
    const double rms = compared ? std::sqrt(errors.of[kSquaredError] / errors.of[kCompared]) : Measures::none;
    const std::array all{found.min,
                         found.max,
                         found.overshoot,
                         found.convex_share,
                         found.area,
                         found.energy,
                         rms,
                         compared ? errors.of[kWorstError] : Measures::none};
    Setting& setting = sweep_.settings[index];
    for (const Measure measure : sweep_.measures) {
      setting.measures[static_cast<int>(measure)] = all[static_cast<int>(measure)];
    }
    sweep_.samples += setting.refusal.empty() ? samples_each_ : 0;
    if (rms < least_error_) {
      least_error_ = rms;
      sweep_.best = index;
    }
  }

  const Scene& scene_;
  Sweep& sweep_;
  const SweepOptions& options_;
  engine::SurfaceBuilder builder_;
  Reducer reducer_;
  MeasurementSpec<T> shapes_;
  std::optional<MeasurementSpec<T>> errors_;
  std::size_t samples_each_ = 0;
  std::size_t batch_size_ = 1;
  double least_error_ = INFINITY;
};

Sweep sweep_at(const Scene& scene, std::vector<Variation> variations, Sites sites,
               const SweepOptions& options) {
  Sweep sweep = blank_sweep(std::move(variations), options);
  if (options.precision == Precision::f32) {
    Sweeper<float>(scene, sweep, std::move(sites), options).run();
  } else {
    Sweeper<double>(scene, sweep, std::move(sites), options).run();
  }
  return sweep;
}

}  // namespace
}  // namespace analysis

Sweep sweep(const Scene& scene, std::vector<Variation> variations, const Grid& grid,
            const SweepOptions& options) {
  return analysis::sweep_at(scene, std::move(variations), grid, options);
}

Sweep sweep(const Scene& scene, std::vector<Variation> variations, const Points& points,
            const SweepOptions& options) {
  return analysis::sweep_at(scene, std::move(variations), points, options);
}

}  // namespace taut
