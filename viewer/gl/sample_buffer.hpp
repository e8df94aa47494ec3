// The GL buffer that holds a sheet's samples.
#pragma once

#include <optional>
#include <string>

#include "gl/interop.hpp"
#include "gl/objects.hpp"
#include "state/sheet.hpp"

namespace taut::viewer {

/// How the samples on show were made.
struct Evaluation {
  Device device = Device::cpu();
  bool shared = false;  ///< The kernels wrote straight into GL's buffer.
  std::size_t samples = 0;
  double seconds = 0;
};

class SampleBuffer {
 public:
  /// Has a GPU write in place if it can. If that ever fails, it says so once and maps the buffer from then
  /// on.
  Evaluation fill(const Sheet& sheet, const Run& run);

  [[nodiscard]] GLuint name() const { return buffer_.name(); }

 private:
  void reserve(std::size_t floats);
  std::optional<Device> fill_shared(const Sheet& sheet, const Run& run);
  Device fill_mapped(const Sheet& sheet, const Run& run);

  Buffer buffer_;
  std::size_t capacity_ = 0;
  std::optional<SharedBuffer> shared_;  // after the buffer, so that it is unregistered first
  bool may_share_ = true;
};

}  // namespace taut::viewer
