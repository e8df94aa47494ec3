#include "render/colours.hpp"

namespace taut::io {
namespace {

Colour from_hex(std::uint32_t rgb) {
  const auto channel = [rgb](unsigned shift) { return static_cast<double>((rgb >> shift) & 0xFFU); };
  return {channel(16), channel(8), channel(0)};
}

}  // namespace

ColourMap::ColourMap(Interval range, std::initializer_list<std::uint32_t> stops)
    : middle_(range.from / 2 + range.to / 2), scale_(kSteps / (range.to - range.from)) {
  // A flat field takes the middle colour.
  if (!std::isfinite(scale_) || !std::isfinite(middle_)) {
    middle_ = 0;
    scale_ = 0;
  }
  for (std::size_t k = 0; k < kSteps; ++k) {
    const double place = (static_cast<double>(k) + 0.5) / kSteps * static_cast<double>(stops.size() - 1);
    const std::uint32_t* stop = stops.begin() + static_cast<std::size_t>(place);
    table_[k] = from_hex(stop[0]) + (place - std::floor(place)) * (from_hex(stop[1]) - from_hex(stop[0]));
  }
}

ColourMap ColourMap::relief(Interval range) {
  return {range, {0x3F7F68, 0x6BA072, 0xA3BD7E, 0xD8D496, 0xE3BF84, 0xCE9A6C, 0xBE8F78, 0xD5C3B8, 0xF8F6F2}};
}

ColourMap ColourMap::for_field(Interval range) {
  if (range.from < 0 && range.to > 0) {
    const double reach = std::max(-range.from, range.to);
    return {{-reach, reach}, {0x12386B, 0x3376B5, 0x92BEDD, 0xF6F5F2, 0xF0A884, 0xC9503C, 0x741022}};
  }
  return {range, {0x3A1358, 0x3E4A89, 0x2A788E, 0x22A486, 0x78CF52, 0xF8E530}};
}

}  // namespace taut::io
