// One reader for each format. read.cpp chooses among them. `options.notify` is never empty here.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <variant>

#include "io/table/table.hpp"
#include "taut/files.hpp"

namespace taut::io {

Scene read_asc(const std::filesystem::path& path, const ReadOptions& options);
Scene read_bpt(const std::filesystem::path& path, const ReadOptions& options);
Scene read_csv(const std::filesystem::path& path, const ReadOptions& options);
Scene read_iges(const std::filesystem::path& path, const ReadOptions& options);
Scene read_step(const std::filesystem::path& path, const ReadOptions& options);
Scene read_xyz(const std::filesystem::path& path, const ReadOptions& options);
/// Leaves any `data` key as it is.
Scene read_json(const std::filesystem::path& path, const ReadOptions& options);
Scene read_npy(const std::filesystem::path& path, const ReadOptions& options);
Scene read_npz(const std::filesystem::path& path, const ReadOptions& options);

/// Floats where they hold the file's type exactly, and doubles otherwise.
Array read_npy_array(const std::filesystem::path& path, std::optional<double> nodata = {});

/// What a table means, in the layout that the options name or that fits it.
Scene scene_from(const Table& table, const ReadOptions& options);

/// The grid of a table that has a row for each node, or why its points form none.
std::variant<Scene, std::string> grid_from_rows(const Table& table, const ReadOptions& options);

}  // namespace taut::io
