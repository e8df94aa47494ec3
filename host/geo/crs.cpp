#include "geo/crs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>
#include <sstream>
#include <vector>

#include "base/text.hpp"

namespace taut {
namespace {

using WktKeywords = std::initializer_list<std::string_view>;

/// KEYWORD[item, item, ...], or a bare word, number or quoted text.
struct WktNode {
  std::string word;
  std::vector<WktNode> items;

  [[nodiscard]] bool is(WktKeywords keywords) const {
    return !items.empty() && std::ranges::count(keywords, upper_case(word)) > 0;
  }
  [[nodiscard]] const WktNode* child(WktKeywords keywords) const {
    const auto found = std::ranges::find_if(items, [&](const WktNode& item) { return item.is(keywords); });
    return found == items.end() ? nullptr : &*found;
  }
  /// The first matching node at any depth, this one included.
  [[nodiscard]] const WktNode* descendant(WktKeywords keywords) const {
    const WktNode* found = is(keywords) ? this : nullptr;
    for (auto item = items.begin(); found == nullptr && item != items.end(); ++item) {
      found = item->descendant(keywords);
    }
    return found;
  }
  /// 0 unless that item is a positive number.
  [[nodiscard]] double number(std::size_t index) const {
    double value = 0;
    if (index < items.size()) {
      const std::string& text = items[index].word;
      std::from_chars(text.data(), text.data() + text.size(), value);
    }
    return std::isfinite(value) && value > 0 ? value : 0;
  }
};

bool take_mark(std::string_view& text, std::string_view marks) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  const bool found = !text.empty() && marks.find(text.front()) != std::string_view::npos;
  text.remove_prefix(found ? 1 : 0);
  return found;
}

std::optional<WktNode> take_wkt(std::string_view& text, int depth = 0) {
  constexpr int kMaxDepth = 16;
  WktNode node;
  const auto take_until = [&](std::string_view marks) {
    const std::size_t length = std::min(text.find_first_of(marks), text.size());
    node.word += text.substr(0, length);
    text.remove_prefix(length);
  };
  // A quote within quotes is doubled.
  while (take_mark(text, "\"")) {
    node.word += node.word.empty() ? "" : "\"";
    take_until("\"");
    take_mark(text, "\"");
  }
  take_until("[](), \t\r\n");
  if (!take_mark(text, "[(")) {
    return node;
  }
  do {
    std::optional<WktNode> item = depth < kMaxDepth ? take_wkt(text, depth + 1) : std::nullopt;
    if (!item) {
      return std::nullopt;
    }
    node.items.push_back(std::move(*item));
  } while (take_mark(text, ","));
  return take_mark(text, "])") ? std::optional(std::move(node)) : std::nullopt;
}

CrsInfo describe_wkt(const WktNode& root, const WktNode& system) {
  CrsInfo info{.name = (root.items[0].items.empty() ? root : system).items[0].word};
  if (const WktNode* code = root.child({"AUTHORITY", "ID"}); code != nullptr && code->items.size() >= 2) {
    info.name += fmt::format(" ({}:{})", code->items[0].word, code->items[1].word);
  }
  const WktNode* axes = system.child({"CS"});
  info.geographic = system.is({"GEOGCS", "GEOGCRS", "GEOGRAPHICCRS"}) ||
                    (axes != nullptr && upper_case(axes->items[0].word) == "ELLIPSOIDAL");
  const WktNode* axis = system.child({"AXIS"});
  for (const WktNode* holder : {&system, axis}) {
    const WktNode* unit = holder != nullptr ? holder->child({"UNIT", "ANGLEUNIT", "LENGTHUNIT"}) : nullptr;
    if (unit != nullptr) {
      info.unit = unit->items[0].word;
      info.radians = info.geographic && unit->number(1) > 0 ? unit->number(1) : info.radians;
    }
  }
  const WktNode* ellipsoid = system.descendant({"SPHEROID", "ELLIPSOID"});
  if (ellipsoid != nullptr && ellipsoid->number(1) > 0) {
    const WktNode* unit = ellipsoid->child({"LENGTHUNIT"});
    info.radius = ellipsoid->number(1) * (unit != nullptr && unit->number(1) > 0 ? unit->number(1) : 1);
    info.inverse_flattening = ellipsoid->number(2) > 1 ? ellipsoid->number(2) : 0;
  }
  return info;
}

/// ArcInfo's format has a line for each keyword: "Projection UTM", "Zone 11", "Units METERS".
std::optional<CrsInfo> describe_arcinfo(std::string_view text) {
  std::istringstream words{upper_case(text)};
  CrsInfo info;
  if (std::string first; !(words >> first >> info.name) || first != "PROJECTION") {
    return std::nullopt;
  }
  for (std::string word; words >> word;) {
    if (word == "UNITS") {
      words >> info.unit;
    }
  }
  info.geographic = info.name == "GEOGRAPHIC";
  info.radians /= info.unit == "DS" ? 3600 : 1;
  return info;
}

}  // namespace

CrsInfo describe_crs(std::string_view text) {
  std::string_view rest = text;
  if (const std::optional<WktNode> root = take_wkt(rest)) {
    // A compound or a bound system holds the horizontal one first.
    if (const WktNode* system =
            root->descendant({"PROJCS", "PROJCRS", "PROJECTEDCRS", "GEOGCS", "GEOGCRS", "GEOGRAPHICCRS",
                              "GEODCRS", "GEODETICCRS", "LOCAL_CS", "ENGCRS"})) {
      return describe_wkt(*root, *system);
    }
  }
  if (std::optional<CrsInfo> info = describe_arcinfo(text)) {
    return *info;
  }
  const bool wgs84 = upper_case(text) == "EPSG:4326" || upper_case(text) == "OGC:CRS84";
  return {.name = std::string(text), .unit = wgs84 ? "degree" : "", .geographic = wgs84};
}

bool suits_prj(std::string_view text) {
  std::string_view rest = text;
  const std::optional<WktNode> root = take_wkt(rest);
  return (root && root->is({"PROJCS", "GEOGCS", "LOCAL_CS", "COMPD_CS"})) || describe_arcinfo(text);
}

}  // namespace taut
