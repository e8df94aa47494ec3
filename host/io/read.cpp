// Chooses a reader by a file's extension, and gathers the files that a scene names.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "base/words.hpp"
#include "io/array/formats.hpp"
#include "io/json/formats.hpp"
#include "io/raster/formats.hpp"
#include "io/spline/formats.hpp"
#include "io/table/formats.hpp"
#include "taut/georeference.hpp"
#include "taut/schemes.hpp"
#include "taut/trim.hpp"

namespace taut {
namespace {

namespace fs = std::filesystem;

struct InputFormat {
  std::string_view extension;
  /// `options.notify` is never empty. Null for a format that GDAL reads.
  Scene (*read)(const fs::path& path, const ReadOptions& options);
  bool is_grid;  ///< A scene's `data` may name it.
};

Scene read_any_json(const fs::path& path, const ReadOptions& options) {
  return (io::is_geomdl(path) ? io::read_geomdl : io::read_json)(path, options);
}

Scene read_any_text(const fs::path& path, const ReadOptions& options) {
  if (options.layout == Layout::automatic && io::is_asc(path)) {
    return io::read_asc(path, options);
  }
  const bool patches = options.layout == Layout::automatic && io::is_newell(path);
  return (patches ? io::read_newell : io::read_csv)(path, options);
}

constexpr InputFormat kInputFormats[] = {
    {".json", read_any_json, false},
    {".csv", read_any_text, true},
    {".tsv", io::read_csv, true},
    {".txt", read_any_text, true},
    {".dat", read_any_text, true},
    {".xyz", io::read_georeferenced_xyz, true},
    {".npy", io::read_npy, true},
    {".npz", io::read_npz, true},
    {".asc", io::read_asc, true},
    {".bpt", io::read_bpt, false},
    {".obj", io::read_free_form_obj, false},
    {".step", io::read_step, false},
    {".stp", io::read_step, false},
    {".iges", io::read_iges, false},
    {".igs", io::read_iges, false},
    {".tif", nullptr, true},
    {".tiff", nullptr, true},
    {".vrt", nullptr, true},
    {".nc", nullptr, true},
    {".grd", nullptr, true},
    {".hgt", nullptr, true},
    {".dt0", nullptr, true},
    {".dt1", nullptr, true},
    {".dt2", nullptr, true},
    {".img", nullptr, true},
};

/// Null if the extension is not in the table.
const InputFormat* input_format_of(const fs::path& path) {
  // Pipes, such as /dev/stdin, have no extension and carry tables.
  const std::string extension = path.has_extension() ? extension_of(path) : ".csv";
  const auto* format = std::ranges::find(kInputFormats, extension, &InputFormat::extension);
  return format != std::end(kInputFormats) ? format : nullptr;
}

/// GDAL is also offered any file whose extension is unknown.
bool is_for_gdal(const fs::path& path) {
  const InputFormat* format = input_format_of(path);
  return format == nullptr || format->read == nullptr || io::has_raster_header(path);
}

io::GdalInput gdal_input(const fs::path& path, bool confined) {
  io::GdalInput input{path, confined};
  if (input_format_of(path) == nullptr) {
    input.unknown_format = fmt::format("taut does not read {} files itself; it reads {}", extension_of(path),
                                       fmt::join(input_extensions(), ", "));
  }
  return input;
}

/// Adds the file, and any that it is made of, to `files`. A file that a scene names is `confined`.
Scene read_file(const fs::path& path, const ReadOptions& options, std::vector<fs::path>& files,
                bool confined) {
  files.push_back(path);
  return is_for_gdal(path) ? io::read_with_gdal(gdal_input(path, confined), options, files)
                           : input_format_of(path)->read(path, options);
}

Notify or_silence(const Notify& notify) {
  return notify ? notify : [](const std::string& /*message*/) {};
}

bool makes_curves(const Scene& scene) {
  const Value* name = scene.find("scheme");
  return name != nullptr && name->text() != nullptr &&
         std::ranges::any_of(schemes(), [name](const Scheme& scheme) {
           return scheme.curve && scheme.name == *name->text();
         });
}

/// Replaces each `data` key with the grid that it names.
class DataLoader {
 public:
  DataLoader(Input& input, const ReadOptions& options)
      : scene_file_(input.files.front()), files_(input.files), options_(options) {}

  void load(Scene& scene) {
    if (const Value* list = scene.find("surfaces"); list != nullptr && list->scenes() != nullptr) {
      std::vector<Scene> surfaces = *list->scenes();
      std::ranges::for_each(surfaces, [this](Scene& surface) { load(surface); });
      scene.set("surfaces", std::move(surfaces));
    }
    const Value* data = scene.find("data");
    if (data == nullptr) {
      return;
    }
    if (scene.contains("values")) {
      fail(R"(give either "values" or "data", not both)");
    }
    const fs::path path = locate(*data);
    ReadOptions options = options_;
    options.curve = options.curve || makes_curves(scene);
    scene.erase("data");
    if (options.excerpt) {
      Scene shape = scene;
      for (const auto& [key, value] : options.excerpt->shape.entries()) {
        shape.set(key, value);
      }
      options.excerpt->shape = shape;
    }
    Scene grid = read_file(path, options, files_, true);
    if (scene.contains("x") || scene.contains("y")) {
      // The file's place on the Earth is that of its own axes.
      std::ranges::for_each(std::array{"crs", "degrees", "transform"}, [&](auto key) { grid.erase(key); });
    }
    for (const auto& [key, value] : grid.entries()) {
      if (!scene.contains(key)) {
        scene.set(key, value);
      }
    }
  }

 private:
  [[nodiscard]] fs::path locate(const Value& data) const {
    const std::string* name = data.text();
    if (name == nullptr || name->find('\0') != std::string::npos) {
      fail(R"("data" must be the path of a grid file)");
    }
    if (name->find("://") != std::string::npos || name->starts_with("/vsi")) {
      fail(fmt::format(R"("data" must name a local file, not {})", quote(*name)));
    }
    fs::path path = scene_file_.parent_path() / *name;
    if (std::error_code ignored; !fs::is_regular_file(path, ignored)) {
      throw FileError(fmt::format(R"({}: "data" names {}, and there is no such file)", scene_file_.string(),
                                  path.string()));
    }
    if (!is_for_gdal(path) && !input_format_of(path)->is_grid) {
      fail(fmt::format(R"("data" must name a grid file, not {})", quote(*name)));
    }
    return path;
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw Error(fmt::format("{}: {}", scene_file_.string(), cause));
  }

  fs::path scene_file_;
  std::vector<fs::path>& files_;
  const ReadOptions& options_;
};

}  // namespace

Layout layout_named(std::string_view name) {
  constexpr std::array<std::string_view, 4> kNames = {"auto", "matrix", "table", "xyz"};
  const auto* found = std::ranges::find(kNames, name);
  if (found == kNames.end()) {
    throw Error(fmt::format("there is no layout {}; {}", quote(name), suggestion(name, kNames)));
  }
  return static_cast<Layout>(found - kNames.begin());
}

std::vector<std::string_view> input_extensions() {
  std::vector<std::string_view> extensions(std::size(kInputFormats));
  std::ranges::transform(kInputFormats, extensions.begin(), &InputFormat::extension);

  return extensions;
}

Input read_input(const fs::path& path, const ReadOptions& options) {
  ReadOptions notifying = options;
  notifying.notify = or_silence(options.notify);
  Input input;
  input.scene = read_file(path, notifying, input.files, false);
  input.is_scene = extension_of(path) == ".json" && !io::is_geomdl(path);
  DataLoader(input, notifying).load(input.scene);
  if (options.untrimmed) {
    input.scene = untrimmed(std::move(input.scene));
  }
  return input;
}

Input read_input(const fs::path& path, ReadOptions options, std::span<const Scene::Entry> keys) {
  for (const auto& [key, value] : keys) {
    if (key == "scheme" && value.text() != nullptr) {
      options.curve = scheme_named(*value.text()).curve;
    }
  }
  if (options.excerpt) {
    override_keys(options.excerpt->shape, keys);
  }
  Input input = read_input(path, options);
  override_keys(input.scene, keys, options.notify);
  return input;
}

Surface build_surface(const Input& input, unsigned threads) {
  try {
    return Surface(input.scene, threads);
  } catch (const Error& error) {
    if (input.files.empty()) {
      throw;
    }
    throw Error(fmt::format("{}: {}", input.files.front().string(), error.what()));
  }
}

RasterFrame read_frame(const std::filesystem::path& path, const Notify& notify) {
  if (is_for_gdal(path)) {
    return io::read_gdal_frame(gdal_input(path, false));
  }
  if (extension_of(path) == ".asc") {
    return io::read_asc_frame(path);
  }
  const Input input = read_input(path, {.notify = notify});
  const Surface surface(input.scene);
  if (surface.is_curve() || surface.count() > 1) {
    throw Error(fmt::format("{}: it holds no single grid", path.string()));
  }
  RasterFrame frame{
      surface.nodes(Axis::x), surface.nodes(Axis::y), {}, Georeference(surface).crs(), input.files};
  if (const Value* transform = surface.scene().find("transform")) {
    std::ranges::copy(transform->numbers()->to_vector(), frame.transform.emplace().begin());
  }
  return frame;
}

Array read_positions(const fs::path& path, std::size_t columns, const Notify& notify) {
  if (extension_of(path) != ".npy") {
    return io::read_csv_positions(path, columns, or_silence(notify));
  }
  const Array array = io::read_npy_array(path);
  if (array.rank() == 2 ? array.shape()[1] != columns : array.rank() != 1 || columns != 1) {
    throw Error(fmt::format("{}: positions must be an array of [N][{}], not {}", path.string(), columns,
                            shape_text(array.shape())));
  }
  return Array(array.to_vector(), {array.shape()[0], columns});
}

}  // namespace taut
