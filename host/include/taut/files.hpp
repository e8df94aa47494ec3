// Scenes from files, and samples to files. An extension picks the format; docs/formats.md describes each.
// Every writer replaces its target only when the new file is whole, and leaves nothing behind if it throws.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "taut/nurbs.hpp"
#include "taut/rasters.hpp"
#include "taut/surface.hpp"

namespace taut {

/// How the numbers of a text table are arranged.
enum class Layout : std::uint8_t {
  automatic,  ///< Told from the content, with a note where it could be read another way.
  matrix,     ///< Values alone.
  table,      ///< x along the first row, and y down the first column.
  xyz,        ///< A row for each node, in any order.
};

/// Throws an Error that suggests the nearest name, if there is no such layout.
Layout layout_named(std::string_view name);

struct ReadOptions {
  Layout layout = Layout::automatic;
  std::optional<double> nodata;  ///< A value that means "missing", besides any that the file names.
  bool curve = false;            ///< A table holds the nodes of a curve, a row for each.
  Notify notify;
  std::string variable;  ///< Picks an entry, band or subdataset of a file that holds several.
  bool fill = true;  ///< Four curves of an OBJ or a geomdl file that close a loop become their Coons patch.
  bool untrimmed = false;          ///< Leave out every `trim`, and so take whole surfaces.
  std::optional<Excerpt> excerpt;  ///< Lets a large raster be read in part.
};

struct Input {
  Scene scene;  ///< It stands alone: a `data` key has been replaced by what that file holds.
  std::vector<std::filesystem::path> files;  ///< Every file that was read, the one asked for first.
  bool is_scene = false;                     ///< That one is a scene of taut's own, and no other format.
};

/// Reads a scene, a grid or a set of patches. Keys are checked later, when a Surface is built.
Input read_input(const std::filesystem::path& path, const ReadOptions& options = {});

/// The same, with these keys set over the file's in turn, as by `override_keys`. They also tell the reader
/// whether a table holds a curve, and how much of a raster an excerpt needs.
Input read_input(const std::filesystem::path& path, ReadOptions options, std::span<const Scene::Entry> keys);

/// `Surface(input.scene, threads)`, with the file's name at the start of any error.
Surface build_surface(const Input& input, unsigned threads = 0);

inline Scene read_scene(const std::filesystem::path& path, const ReadOptions& options = {}) {
  return read_input(path, options).scene;
}

/// The extensions that `read_input` knows, in lower case and with their dots. GDAL is offered any other.
std::vector<std::string_view> input_extensions();

/// Positions to sample at, as packed doubles [N][columns], from a text table or a .npy: x and y, or x alone
/// for a curve.
Array read_positions(const std::filesystem::path& path, std::size_t columns, const Notify& notify = {});

/// The value of a key, from JSON. A bare word, such as `auto`, is taken as text.
Value parse_value(std::string_view json);

/// Throws a FileError if `output` is one of `inputs`, such as `Input::files`, under any name or link.
void check_not_an_input(const std::filesystem::path& output, std::span<const std::filesystem::path> inputs);

/// Writes JSON that `read_scene` reads back to the last bit.
void write_scene(const std::filesystem::path& path, const Scene& scene);

/// Writes `nurbs` surfaces or curves, or a scene whose `surfaces` are such, as .json, as free-form .obj, or
/// as .step or .iges, where their `unit` is mm unless they state one.
void write_nurbs(const std::filesystem::path& path, const Scene& scene);

/// Writes any scene in that way, through `to_nurbs`. `unit` is for surfaces that state none and lie on no map
/// that does; it converts nothing.
void export_nurbs(const std::filesystem::path& path, const Scene& scene, const NurbsOptions& options = {},
                  const std::string& unit = {});

/// The same, for a surface that is already built.
void export_surface(const std::filesystem::path& path, const Surface& surface,
                    const NurbsOptions& options = {}, const std::string& unit = {});

struct WriteOptions {
  std::vector<Field> fields = {Field::value};
  std::optional<Precision> precision;  ///< If unset, f64 for text and f32 otherwise.
  Run run;                             ///< Samples are made and written in bands within its budget.
  /// Told the share that is done, from 0 to 1, on the calling thread. It may throw, to cancel.
  std::function<void(double share)> progress;
  /// For a mesh or polylines: the furthest that they may stray from the true shape. Each surface then takes
  /// the samples that it needs for that, between the grid's first and last.
  std::optional<double> tolerance;
  /// For a picture: the values that its colours span, so that several can share one scale and one light.
  std::optional<Interval> colour_range;
  /// For a GeoTIFF of `grid_like`'s samples: the frame's own numbers, which centres give only to rounding.
  std::optional<std::array<double, 6>> geotransform;
  /// For a picture of 3-D points with no tolerance: take one that suits its pixels.
  bool fit_view = false;
};

struct WriteReport {
  Device device;
  Precision precision = Precision::f32;
  std::size_t samples = 0;
  double sampling_seconds = 0;  ///< Without the time spent on encoding and writing.
};

/// Samples into a .npy, .npz, .csv, .tif, .asc, .xyz, .png or a mesh (.ply, .obj, .stl, .glb, .vtk); a curve
/// also into .obj or .svg.
WriteReport write_samples(const std::filesystem::path& path, const Surface& surface, const Sites& sites,
                          const WriteOptions& options = {});

/// The same as CSV, to a stream that is already open.
WriteReport write_csv(std::FILE* stream, const Surface& surface, const Sites& sites,
                      const WriteOptions& options = {});

/// Pixels of 8 bits a channel, in packed rows from the top down.
struct Image {
  std::span<const std::uint8_t> pixels;
  std::size_t width = 0;
  std::size_t height = 0;
  std::size_t channels = 4;  ///< 3 for RGB, or 4 for RGBA.
};

void write_png(const std::filesystem::path& path, const Image& image);

}  // namespace taut
