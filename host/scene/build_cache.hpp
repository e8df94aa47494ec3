// The settings of a sweep are scenes that differ in a few keys. Whatever depends only on the other keys is
// built once and cached.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <typeindex>

#include "taut/scene.hpp"

namespace taut::scheme {

/// Holds the most recent object for each slot. Any number of threads may use it at once.
class BuildCache {
 public:
  using CachedObject = std::shared_ptr<const void>;

  /// The object in that slot, if it was built from the same inputs. Otherwise `make()` replaces it.
  CachedObject fetch(std::type_index slot, const Scene& inputs, const std::function<CachedObject()>& make);

 private:
  struct CacheSlot {
    Scene inputs;
    std::mutex mutex;
    CachedObject object;
  };

  std::mutex mutex_;
  std::map<std::type_index, std::shared_ptr<CacheSlot>> slots_;
};

/// Memoizes computations that depend on `inputs` alone.
struct Memoizer {
  std::shared_ptr<BuildCache> cache;  ///< If null, nothing is cached.
  Scene inputs;

  /// Returns a shared pointer to the result of `make()`. The lambda's type selects the cache slot.
  template <class Make>
  auto operator()(Make make) const {
    const auto fresh = [&] { return std::make_shared<const decltype(make())>(make()); };
    return cache ? std::static_pointer_cast<const decltype(make())>(cache->fetch(typeid(Make), inputs, fresh))
                 : fresh();
  }
};

}  // namespace taut::scheme
