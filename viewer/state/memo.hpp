#pragma once

#include <optional>
#include <tuple>
#include <utility>

namespace taut::viewer {

/// Keeps a result for as long as what it was made from stays the same.
template <class Result, class... Keys>
class Memo {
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
