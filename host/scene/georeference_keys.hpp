#pragma once

#include <array>
#include <string_view>

namespace taut {

/// The keys that any scheme takes, to say where its surface lies and how its file stored it.
constexpr std::array<std::string_view, 6> kGeoreferenceKeys = {"crs",         "degrees", "transform",
                                                               "height_unit", "nodata",  "packing"};

}  // namespace taut
