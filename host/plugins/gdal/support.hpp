// What every use of GDAL shares.
#pragma once

#include <gdal_priv.h>
#include <ogr_spatialref.h>

#include <functional>
#include <string>
#include <string_view>

namespace taut::gdal {

/// Runs `work` on a thread of its own, on which GDAL prints nothing and the kernel refuses every socket.
/// GDAL has too many ways from a file to a server to close them one by one. Its settings on that thread
/// also leave alone a program that uses GDAL itself.
void run_offline(const std::function<void()>& work);

/// Throws an Error that gives GDAL's last message, after `what`.
[[noreturn]] void fail_with_cause(std::string_view what);

/// Registers only the drivers that a TIFF and its side files need, which is far quicker than all of them.
void register_tiff();
void register_all();

/// Null if no driver takes it. `drivers` ends with null, or is null for any.
GDALDatasetUniquePtr open_raster(const std::string& name, const char* const* drivers);

/// Empty if its metadata have no such key.
std::string item_of(GDALMajorObject& object, const std::string& key, const char* domain = "");

/// From a scene's `crs`, which is never taken for the name of a file or a URL.
OGRSpatialReference parse_crs(const std::string& text);
/// Empty if that dialect cannot say it.
std::string wkt_of(const OGRSpatialReference& crs, const std::string& dialect);

}  // namespace taut::gdal
