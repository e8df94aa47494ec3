// The plugins. Each wraps a library that is slow to load and may be absent, so it is a shared object
// of its own, opened only for a file that needs it.
//
// A plugin implements an abstract class, in standard types, which names the plugin:
//
//   struct Rasters {
//     static constexpr ModuleInfo kModuleInfo = {"gdal", 1, "GDAL", "libgdal-dev"};
//     virtual ...
//   };
//
// and defines the entry point that is declared below:
//
//   void* taut_module(int version) { return offer_module<Rasters, GdalRasters>(version); }
//
// It may throw what taut/error.hpp declares.
#pragma once

#include <string_view>

/// A plugin's interface, or null if it was built for another version of that.
extern "C" [[gnu::visibility("default")]] void* taut_module(int version);

namespace taut::io {

struct ModuleInfo {
  std::string_view name;      ///< The plugin is lib/taut/NAME.so.
  int version;                ///< Of the interface. Raise it with any change to that.
  std::string_view library;   ///< What it wraps, for messages.
  std::string_view packages;  ///< What Debian needs to build it.
};

/// Looks in the folders of $TAUT_MODULE_PATH if that is set. Otherwise looks in ../lib/taut from the program,
/// and then from the shared object that holds this code. A plugin stays loaded until the process ends.
/// Throws a FileError that begins with `need`, such as "dem.tif: reading it", and says what to install.
void* open_module(const ModuleInfo& info, std::string_view need);

template <class Interface>
Interface& load_module(std::string_view need) {
  return *static_cast<Interface*>(open_module(Interface::kModuleInfo, need));
}

/// The body of a plugin's entry point.
template <class Interface, class Implementation>
void* offer_module(int version) {
  if (version != Interface::kModuleInfo.version) {
    return nullptr;
  }
  static Implementation implementation;
  return static_cast<Interface*>(&implementation);
}

}  // namespace taut::io
