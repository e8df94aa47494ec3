// Any scene as NURBS in a file, with the unit that its numbers are in.
#include <fmt/format.h>

#include "base/text.hpp"
#include "io/spline/cad.hpp"
#include "taut/files.hpp"
#include "taut/georeference.hpp"

namespace taut {
namespace {

/// What the key `unit` calls that of a map; empty if it has no name there.
std::string unit_of_map(const Georeference& place) {
  const std::string name = lower_case(place.map_unit());
  return name.starts_with("met") ? "m" : name == "foot" ? "ft" : "";
}

}  // namespace

void export_nurbs(const std::filesystem::path& path, const Scene& scene, const NurbsOptions& options,
                  const std::string& unit) {
  const Georeference place{Surface(scene)};
  const std::string given = unit.empty() ? unit_of_map(place) : unit;
  std::vector<Scene> pieces = *to_nurbs(scene, options).find("surfaces")->scenes();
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
  if (options.notify && io::cad_format_of(path) && !pieces.front().contains("unit")) {
    options.notify("the input states no unit, so it is taken to be in mm; --unit names another");
  }
  write_nurbs(path, {{"surfaces", std::move(pieces)}});
}

}  // namespace taut
