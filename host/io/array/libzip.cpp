#include "io/array/libzip.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <type_traits>

#include "taut/error.hpp"

namespace taut::io {
namespace {

Libzip open_libzip(std::string_view file) {
  const auto require = [file](void* found) {
    if (found == nullptr) {
      throw FileError(
          fmt::format("{}: reading it needs libzip: {}. Install it:\n  sudo apt-get install libzip-dev", file,
                      dlerror()));
    }
    return found;
  };
  void* library = require(dlopen(TAUT_LIBZIP_SONAME, RTLD_LAZY | RTLD_LOCAL));
  const auto bind = [&](auto& function, const char* name) {
    function = reinterpret_cast<std::remove_reference_t<decltype(function)>>(require(dlsym(library, name)));
  };
  Libzip zip{};
  bind(zip.open, "zip_open");
  bind(zip.discard, "zip_discard");
  bind(zip.get_num_entries, "zip_get_num_entries");
  bind(zip.stat_index, "zip_stat_index");
  bind(zip.fopen_index, "zip_fopen_index");
  bind(zip.fread, "zip_fread");
  bind(zip.fclose, "zip_fclose");
  return zip;
}

}  // namespace

const Libzip& load_libzip(std::string_view file) {
  static const Libzip zip = open_libzip(file);
  return zip;
}

}  // namespace taut::io
