#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <utility>

namespace taut::kernels {

/// The copies that GPUs hold of host arrays which no longer change. It belongs to the arrays' owner, so a
/// copy lasts as long as its original, and crosses the bus once. Any number of threads may use it at once.
class DeviceCopies {
 public:
  /// `upload()` makes the copy if there is none.
  template <class Upload>
  const void* find(int gpu, const void* original, Upload upload) {
    const std::scoped_lock lock(mutex_);
    std::shared_ptr<void>& copy = copies_[{gpu, original}];
    if (!copy) {
      copy = upload();
    }
    return copy.get();
  }

 private:
  std::mutex mutex_;
  std::map<std::pair<int, const void*>, std::shared_ptr<void>> copies_;
};

}  // namespace taut::kernels
