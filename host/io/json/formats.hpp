// taut's own scene files.
#pragma once

#include <filesystem>

#include "base/output_file.hpp"
#include "taut/files.hpp"

namespace taut::io {

/// Leaves any `data` key as it is.
Scene read_json(const std::filesystem::path& path, const ReadOptions& options);

void write_json(OutputFile& file, const Scene& scene);

}  // namespace taut::io
