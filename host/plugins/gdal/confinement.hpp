// A scene may come from anyone, so the raster that its `data` names must lead to plain local files alone.
#pragma once

#include <string>

namespace taut::gdal {

/// The drivers whose files name no other dataset, and VRT. Ends with null.
const char* const* confined_drivers();

/// Follows all that the file and its side files refer to, before GDAL does. Throws an Error at the first
/// that is a URL, a virtual path, a connection string, or a file of another driver.
void check_confined(const std::string& path);

}  // namespace taut::gdal
