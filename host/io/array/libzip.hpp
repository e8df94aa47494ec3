// libzip's functions, loaded when an archive is first read. Linking libzip would load OpenSSL, which it uses
// for encrypted archives, at every start of a program, and that takes about 2 ms.
#pragma once

#include <zip.h>

#include <string_view>

namespace taut::io {

struct Libzip {
  decltype(&zip_open) open;
  decltype(&zip_discard) discard;
  decltype(&zip_get_num_entries) get_num_entries;
  decltype(&zip_stat_index) stat_index;
  decltype(&zip_fopen_index) fopen_index;
  decltype(&zip_fread) fread;
  decltype(&zip_fclose) fclose;
};

/// Throws a FileError that names `file` and says what to install, if the library is missing.
const Libzip& load_libzip(std::string_view file);

}  // namespace taut::io
