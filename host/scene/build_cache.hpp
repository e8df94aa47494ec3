// The settings of a sweep are scenes that differ in a few keys. What is made from the other keys is made
// once, and kept on a shelf for the rest.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <typeindex>

#include "taut/scene.hpp"

namespace taut::scheme {

/// It has one place for each kind of thing. Any number of threads may use it at once.
class BuildCache {
 public:
  using Thing = std::shared_ptr<const void>;

  /// What is in that place, if it was made from the same inputs. Otherwise `make()` replaces it.
  Thing fetch(std::type_index place, const Scene& inputs, const std::function<Thing()>& make);

 private:
  struct Place {
    Scene inputs;
    std::mutex mutex;
    Thing thing;
  };

  std::mutex mutex_;
  std::map<std::type_index, std::shared_ptr<Place>> places_;
};

/// Makes things that depend on these keys alone.
struct Reuse {
  std::shared_ptr<BuildCache> shelf;  ///< Null outside a sweep.
  Scene inputs;

  /// Returns `make()`, now or from before. The lambda's own type names its place on the shelf.
  template <class Make>
  auto operator()(Make make) const {
    using Made = const decltype(make());
    const auto fresh = [&] { return std::make_shared<Made>(make()); };
    return shelf ? std::static_pointer_cast<Made>(shelf->fetch(typeid(Make), inputs, fresh)) : fresh();
  }
};

}  // namespace taut::scheme
