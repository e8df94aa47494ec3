#include "io/raster/prj.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "geo/crs.hpp"
#include "io/raster/formats.hpp"
#include "io/raster/raster_library.hpp"
#include "io/raster/raster_scene.hpp"
#include "io/table/formats.hpp"
#include "io/text_file.hpp"

namespace taut::io {
namespace {

/// Empty if there is none. `extensions` are tried in turn.
std::filesystem::path file_beside(const std::filesystem::path& grid,
                                  std::initializer_list<const char*> extensions) {
  for (const char* extension : extensions) {
    std::filesystem::path path = std::filesystem::path(grid).replace_extension(extension);
    if (std::error_code ignored; path != grid && std::filesystem::is_regular_file(path, ignored)) {
      return path;
    }
  }
  return {};
}

std::filesystem::path prj_beside(const std::filesystem::path& grid) {
  return file_beside(grid, {".prj", ".PRJ"});
}

}  // namespace

std::string read_prj(const std::filesystem::path& grid) {
  const std::filesystem::path path = prj_beside(grid);
  if (path.empty()) {
    return {};
  }
  TextFile file(path);
  if (constexpr std::size_t kLargest = 1U << 20U; file.size() > kLargest) {
    file.fail("it is too large to be a coordinate system");
  }
  std::string text;
  while (const auto line = file.next_line()) {
    const std::string_view words = trimmed(*line);
    text += text.empty() || words.empty() ? "" : "\n";
    text += words;
  }
  return text;
}

Scene read_georeferenced_xyz(const std::filesystem::path& path, const ReadOptions& options) {
  Scene scene = read_xyz(path, options);
  if (!options.curve) {
    if (std::string crs = read_prj(path); !crs.empty()) {
      scene.set("crs", std::move(crs));
    }
    guess_degrees(scene, path, options.notify);
  }
  return scene;
}

PrjOutput::PrjOutput(const std::filesystem::path& grid, const std::string& crs, const Notify& notify) {
  const auto warn = [&](const std::string& text) {
    if (notify) {
      notify("warning: " + text);
    }
  };
  std::string text = crs;
  if (!crs.empty() && !suits_prj(crs)) {
    text =
        load_module<RasterLibrary>(fmt::format("{}: putting its coordinate system in a .prj", grid.string()))
            .prj_text(crs);
    if (text.empty()) {
      warn("a .prj file cannot hold this coordinate system; a .tif can");
    }
  }
  const std::filesystem::path old = prj_beside(grid);
  if (!old.empty() && read_prj(grid) == text) {
    return;
  }
  const std::filesystem::path owner =
      file_beside(grid, {".asc", ".ASC", ".xyz", ".XYZ", ".shp", ".SHP", ".bil", ".BIL", ".bsq", ".bip",
                         ".flt", ".sdat", ".grd", ".txt"});
  if (!old.empty() && !owner.empty()) {
    warn(fmt::format("{} is left as it is for {}, and may be wrong for {}", old.string(), owner.string(),
                     grid.string()));
  } else if (text.empty()) {
    stale_ = old;
  } else {
    file_.emplace(old.empty() ? std::filesystem::path(grid).replace_extension(".prj") : old);
    file_->write(text);
  }
}

void PrjOutput::commit() {
  if (file_) {
    file_->commit();
  } else if (std::error_code ignored; !stale_.empty()) {
    std::filesystem::remove(stale_, ignored);
  }
}

}  // namespace taut::io
