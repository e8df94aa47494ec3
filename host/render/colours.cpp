#include "render/colours.hpp"

#include <cmath>

#include "core/assert.hpp"

namespace taut::render {
namespace {

constexpr std::array<std::uint32_t, 9> kReliefStops = {0x3F7F68, 0x6BA072, 0xA3BD7E, 0xD8D496, 0xE3BF84,
                                                       0xCE9A6C, 0xBE8F78, 0xD5C3B8, 0xF8F6F2};
constexpr std::array<std::uint32_t, 6> kSequentialStops = {0x3A1358, 0x3E4A89, 0x2A788E,
                                                           0x22A486, 0x78CF52, 0xF8E530};
constexpr std::array<std::uint32_t, 7> kDivergingStops = {0x12386B, 0x3376B5, 0x92BEDD, 0xF6F5F2,
                                                          0xF0A884, 0xC9503C, 0x741022};
constexpr std::array<std::uint32_t, 8> kBlueGreenYellowStops = {0x283680, 0x215A9F, 0x1783A6, 0x25AB9F,
                                                                0x74C88B, 0xCADB81, 0xFBE29C, 0xFFF6E3};
constexpr std::array<std::uint32_t, 7> kPurpleOrangeYellowStops = {0x2F2A66, 0x64308C, 0xA43A89, 0xDC5568,
                                                                   0xF68A4E, 0xFCC561, 0xFDF3B4};
constexpr std::array<std::uint32_t, 7> kBrightDivergingStops = {0x1F4AA8, 0x3F86D6, 0x9CC6EA, 0xEEECE6,
                                                                0xF8B98A, 0xE8683F, 0xB01C2E};

Colour from_hex(std::uint32_t rgb) {
  const auto channel = [rgb](unsigned shift) { return static_cast<double>((rgb >> shift) & 0xFFU); };
  return {channel(16), channel(8), channel(0)};
}

}  // namespace

namespace ramps {

constinit const ColourRamp kRelief(kReliefStops);
constinit const ColourRamp kSequential(kSequentialStops);
constinit const ColourRamp kDiverging(kDivergingStops);
constinit const ColourRamp kBlueGreenYellow(kBlueGreenYellowStops);
constinit const ColourRamp kPurpleOrangeYellow(kPurpleOrangeYellowStops);
constinit const ColourRamp kBrightDiverging(kBrightDivergingStops);

}  // namespace ramps

Colour ColourRamp::at(double fraction) const {
  TAUT_ASSERT(stops_.size() >= 2);
  const double position =
      (fraction > 0 ? std::min(fraction, 1.0) : 0) * static_cast<double>(stops_.size() - 1);
  const std::size_t stop = std::min(static_cast<std::size_t>(position), stops_.size() - 2);
  const Colour from = from_hex(stops_[stop]);
  return from + (position - static_cast<double>(stop)) * (from_hex(stops_[stop + 1]) - from);
}

ColourMap::ColourMap(Interval range, const ColourRamp& ramp)
    : middle_(range.from / 2 + range.to / 2), scale_(kSteps / (range.to - range.from)) {
  // A flat field takes the middle colour.
  if (!std::isfinite(scale_) || !std::isfinite(middle_)) {
    middle_ = 0;
    scale_ = 0;
  }
  for (std::size_t k = 0; k < kSteps; ++k) {
    table_[k] = ramp.at((static_cast<double>(k) + 0.5) / kSteps);
  }
}

ColourMap ColourMap::relief(Interval range) { return {range, ramps::kRelief}; }

ColourMap ColourMap::for_field(Interval range) {
  if (range.from < 0 && range.to > 0) {
    const double reach = std::max(-range.from, range.to);
    return {{-reach, reach}, ramps::kDiverging};
  }
  return {range, ramps::kSequential};
}

}  // namespace taut::render
