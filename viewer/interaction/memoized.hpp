#pragma once

#include <optional>
#include <tuple>
#include <utility>

namespace taut::viewer {

/// Caches one result, and makes it again when the keys change.
template <class Result, class... Keys>
class Memoized {
 public:
  template <class Make>
  const Result& get(const Keys&... keys, Make make) const {
    if (keys_ != std::tuple(keys...)) {
      result_ = make();
      keys_.emplace(keys...);
    }
    return result_;
  }

 private:
  mutable std::optional<std::tuple<Keys...>> keys_;
  mutable Result result_;
};

}  // namespace taut::viewer
