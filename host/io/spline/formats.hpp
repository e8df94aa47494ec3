// Other programs' splines.
#pragma once

#include <filesystem>
#include <string>

#include "base/output_file.hpp"
#include "taut/files.hpp"

namespace taut::io {

Scene read_bpt(const std::filesystem::path& path, const ReadOptions& options);
Scene read_free_form_obj(const std::filesystem::path& path, const ReadOptions& options);
Scene read_geomdl(const std::filesystem::path& path, const ReadOptions& options);
Scene read_iges(const std::filesystem::path& path, const ReadOptions& options);
Scene read_newell(const std::filesystem::path& path, const ReadOptions& options);
Scene read_step(const std::filesystem::path& path, const ReadOptions& options);

// These formats share an extension with another, and are recognised by content. Both functions return false
// for a pipe, which cannot be read twice.
bool is_geomdl(const std::filesystem::path& path);
bool is_newell(const std::filesystem::path& path);

void write_free_form_obj(OutputFile& file, const Scene& nurbs);
void write_iges(OutputFile& file, const Scene& nurbs);
void write_step(OutputFile& file, const Scene& nurbs);

/// `to_nurbs` of the surface, with `unit` or its map's unit on each piece that has none. `assumes_mm` says
/// that the format takes a piece with no unit to be in mm, which calls for a note.
Scene nurbs_for_export(const Surface& surface, const NurbsOptions& options, const std::string& unit,
                       bool assumes_mm);

}  // namespace taut::io
