// What the library throws, and how it warns. It never prints and never ends the process.
#pragma once

#include <functional>
#include <stdexcept>
#include <string>

namespace taut {

/// A value that taut cannot use. The message names the place and the cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A file that cannot be opened, read or written.
class FileError : public Error {
 public:
  using Error::Error;
};

/// A GPU that is absent or has failed.
class DeviceError : public Error {
 public:
  using Error::Error;
};

/// Receives warnings and notes, a sentence at a time, on the calling thread. May be empty.
using Notify = std::function<void(const std::string& message)>;

}  // namespace taut
