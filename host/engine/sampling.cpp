#include "taut/sampling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "base/words.hpp"

namespace taut {
namespace {

constexpr auto kFieldNames = std::to_array<std::string_view>(
    {"value", "dx", "dy", "dxx", "dxy", "dyy", "normal", "gaussian", "mean", "curvature"});

}  // namespace

std::string_view name_of(Field field) { return kFieldNames.at(static_cast<std::size_t>(field)); }

Field field_named(std::string_view name) {
  const auto* found = std::ranges::find(kFieldNames, name);
  if (found == kFieldNames.end()) {
    throw Error(fmt::format("unknown field \"{}\"; {}", name, suggestion(name, kFieldNames)));
  }
  return static_cast<Field>(found - kFieldNames.begin());
}

Positions Positions::even(std::size_t count) {
  Positions positions;
  positions.whole_ = count;
  positions.count_ = count;
  return positions;
}

Positions Positions::even(std::size_t count, Interval ends) {
  if (!std::isfinite(ends.to - ends.from)) {
    throw Error(fmt::format("samples cannot run from {} to {}", ends.from, ends.to));
  }
  Positions positions = even(count);
  positions.ends_ = ends;
  return positions;
}

Positions Positions::listed(std::vector<double> positions) {
  Positions listed = even(positions.size());
  listed.listed_ = Array(std::move(positions));
  return listed;
}

Positions Positions::slice(std::size_t first, std::size_t count) const {
  if (first > count_ || count > count_ - first) {
    throw Error(fmt::format("{} positions hold no slice of {} from number {} on", count_, count, first));
  }
  Positions part = *this;
  part.first_ += reversed_ ? count_ - first - count : first;
  part.count_ = count;
  return part;
}

Positions Positions::reaching(Interval reach) const {
  Positions same = *this;
  same.reach_ = {std::min(reach.from, reach.to), std::max(reach.from, reach.to)};
  return same;
}

Positions Positions::reversed() const {
  Positions same = *this;
  same.reversed_ = !reversed_;
  return same;
}

bool Positions::is_monotone() const {
  if (!listed_) {
    return true;
  }
  const std::span<const double> own(static_cast<const double*>(listed_->data()) + first_, count_);
  return std::ranges::is_sorted(own) || std::ranges::is_sorted(own, std::greater());
}

double Positions::at(std::size_t index, Interval extent, double origin) const {
  const double position = nominal(index, extent, origin);
  if (!reach_ || position < reach_->from - origin || position > reach_->to - origin) {
    return position;
  }
  return std::clamp(position, std::min(extent.from, extent.to) - origin,
                    std::max(extent.from, extent.to) - origin);
}

double Positions::nominal(std::size_t index, Interval extent, double origin) const {
  index = first_ + (reversed_ ? count_ - 1 - index : index);
  if (listed_) {
    return (*listed_)(index)-origin;
  }
  const Interval ends = ends_.value_or(extent);
  if (index == 0 || index + 1 == whole_) {
    return (index == 0 ? ends.from : ends.to) - origin;
  }
  // Multiplying first is exact wherever the result is a whole number.
  return ends.from - origin +
         (ends.to - ends.from) * static_cast<double>(index) / static_cast<double>(whole_ - 1);
}

}  // namespace taut
