// The words of a sweep.
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/words.hpp"
#include "schemes/overrides.hpp"
#include "taut/sweep.hpp"

namespace taut {
namespace {

constexpr auto kMeasureNames = std::to_array<std::string_view>(
    {"min", "max", "overshoot", "convex_share", "area", "energy", "rms_error", "max_error"});

/// `between(k, steps)` gives each value but the ends.
template <class Between>
Variation spaced(std::string key, double from, double to, std::size_t count, Between between) {
  if (constexpr std::size_t kMost = 10'000'000;
      count == 0 || count > kMost || !std::isfinite(from) || !std::isfinite(to)) {
    throw Error(fmt::format("{} needs finite ends, and from 1 to {} values", key, kMost));
  }
  std::vector<double> values(count, to);
  values[0] = from;
  for (std::size_t k = 1; k + 1 < count; ++k) {
    // The last two digits are rounding, and would make 0.30000000000000004 of 0.3.
    const std::string text =
        fmt::format("{:.15g}", between(static_cast<double>(k), static_cast<double>(count - 1)));
    std::from_chars(text.data(), text.data() + text.size(), values[k]);
  }
  return {std::move(key), std::move(values)};
}

}  // namespace

std::string_view name_of(Measure measure) { return kMeasureNames[static_cast<std::size_t>(measure)]; }

Measure measure_named(std::string_view name) {
  const auto* found = std::ranges::find(kMeasureNames, name);
  if (found == kMeasureNames.end()) {
    throw Error(fmt::format("unknown measure \"{}\"; {}", name, suggestion(name, kMeasureNames)));
  }
  return static_cast<Measure>(found - kMeasureNames.begin());
}

Variation Variation::even(std::string key, double from, double to, std::size_t count) {
  return spaced(std::move(key), from, to, count, [=](long double k, long double steps) {
    return static_cast<double>((from * (steps - k) + to * k) / steps);
  });
}

Variation Variation::logarithmic(std::string key, double from, double to, std::size_t count) {
  if (!(std::min(from, to) > 0 || std::max(from, to) < 0)) {
    throw Error(fmt::format("{} cannot go from {} to {} by equal factors; both ends need the same sign", key,
                            from, to));
  }
  return spaced(std::move(key), from, to, count, [=](long double k, long double steps) {
    return static_cast<double>(from * std::pow(static_cast<long double>(to) / from, k / steps));
  });
}

std::string Sweep::describe(std::size_t setting) const {
  std::string text;
  for (std::size_t k = 0; k < variations.size(); ++k) {
    text +=
        fmt::format("{}{} = {:.6g}", k > 0 ? ", " : "", variations[k].key, settings.at(setting).values[k]);
  }
  return text;
}

Scene Sweep::scene_at(Scene scene, std::size_t setting) const {
  // Whole keys go first, and `tension` before all, as each replaces what a narrower path has set.
  const auto breadth = [](std::string_view key) {
    return key == "tension"            ? 0
           : key.ends_with(".tension") ? 1 + std::ranges::count(key, '.')
                                       : 2 + std::ranges::count(key, '.');
  };
  std::vector<std::pair<std::ptrdiff_t, std::size_t>> order;
  for (const Variation& variation : variations) {
    order.emplace_back(breadth(variation.key), order.size());
  }
  std::ranges::sort(order);
  for (const auto& [rank, k] : order) {
    scheme::set_number(scene, variations[k].key, settings.at(setting).values[k]);
  }
  return scene;
}

}  // namespace taut
