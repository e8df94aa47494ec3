// Any surface as NURBS, with the unit that its numbers are in.
#include <fmt/format.h>

#include "base/text.hpp"
#include "io/spline/formats.hpp"
#include "taut/files.hpp"
#include "taut/georeference.hpp"

namespace taut::io {
namespace {

/// The map's unit as a value of the key `unit`, or empty if that key has no name for it.
std::string unit_of_map(const Georeference& place) {
  const std::string name = lower_case(place.map_unit());
  return name.starts_with("met") ? "m" : name == "foot" ? "ft" : "";
}

}  // namespace

Scene nurbs_for_export(const Surface& surface, const NurbsOptions& options, const std::string& unit,
                       bool assumes_mm) {
  const Georeference place(surface);
  const std::string given = unit.empty() ? unit_of_map(place) : unit;
  std::vector<Scene> pieces = *to_nurbs(whole_scene(surface), options).find("surfaces")->scenes();
  for (Scene& piece : pieces) {
    const Value* own = piece.find("unit");
    if (own == nullptr && !given.empty()) {
      piece.set("unit", given);
    } else if (own != nullptr && !unit.empty() && *own->text() != unit) {
      throw Error(fmt::format("the input is in {}; --unit names a unit, and converts none", *own->text()));
    }
  }
  if (options.notify && !place.is_plain()) {
    options.notify(fmt::format("x and y are {}, not lengths on the map",
                               place.in_degrees() ? "degrees" : "the rotated grid's own axes"));
  }
  if (options.notify && assumes_mm && !pieces.front().contains("unit")) {
    options.notify("the input states no unit, so it is taken to be in mm; --unit names another");
  }
  return {{"surfaces", std::move(pieces)}};
}

}  // namespace taut::io
