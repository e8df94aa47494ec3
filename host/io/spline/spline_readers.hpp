// Readers of other programs' splines. Two share an extension with another format, and are told by content.
#pragma once

#include <filesystem>

#include "taut/files.hpp"

namespace taut::io {

Scene read_free_form_obj(const std::filesystem::path& path, const ReadOptions& options);
Scene read_geomdl(const std::filesystem::path& path, const ReadOptions& options);
Scene read_newell(const std::filesystem::path& path, const ReadOptions& options);

// Each is false for a pipe, which cannot be read twice.
bool is_geomdl(const std::filesystem::path& path);
bool is_newell(const std::filesystem::path& path);

}  // namespace taut::io
