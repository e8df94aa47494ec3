#include "io/module.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <sstream>
#include <string>
#include <vector>

#include "taut/error.hpp"

namespace taut::io {
namespace {

std::vector<std::filesystem::path> module_folders() {
  std::vector<std::filesystem::path> folders;
  if (const char* chosen = std::getenv("TAUT_MODULE_PATH")) {
    std::istringstream list(chosen);
    for (std::string folder; std::getline(list, folder, ':');) {
      if (!folder.empty()) {
        folders.emplace_back(folder);
      }
    }
    return folders;
  }
  const auto add_from = [&folders](const char* binary, const char* way) {
    std::error_code failure;
    const std::filesystem::path found = std::filesystem::canonical(binary, failure);
    if (!failure) {
      folders.push_back((found.parent_path() / way).lexically_normal());
    }
  };
  // Look beside the shared library. In a statically linked program dladdr gives argv[0], which may not be a
  // path.
  static const char here = 0;
  if (Dl_info holder{}; dladdr(&here, &holder) != 0 && std::strchr(holder.dli_fname, '/') != nullptr) {
    add_from(holder.dli_fname, "taut");
  }
  add_from("/proc/self/exe", "../lib/taut");
  return folders;
}

}  // namespace

void* open_module(const ModuleInfo& info, std::string_view need) {
  const std::string file = fmt::format("{}.so", info.name);
  std::string cause = fmt::format("{}/{} is missing",
                                  std::getenv("TAUT_MODULE_PATH") ? "$TAUT_MODULE_PATH" : "lib/taut", file);
  for (const std::filesystem::path& folder : module_folders()) {
    const std::filesystem::path path = folder / file;
    if (std::error_code ignored; !std::filesystem::exists(path, ignored)) {
      continue;
    }
    void* library = dlopen(path.c_str(), RTLD_LAZY | RTLD_LOCAL);
    if (library == nullptr) {
      cause = dlerror();
      continue;
    }
    const auto entry = reinterpret_cast<decltype(&taut_module)>(dlsym(library, "taut_module"));
    if (void* interface = entry != nullptr ? entry(info.version) : nullptr) {
      return interface;
    }
    cause = fmt::format("{} belongs to another version of taut", path.string());
  }
  throw FileError(
      fmt::format("{} needs taut's {} part, but {}. Install its libraries, and build or install taut again:\n"
                  "  sudo apt-get install {}",
                  need, info.library, cause, info.packages));
}

}  // namespace taut::io
