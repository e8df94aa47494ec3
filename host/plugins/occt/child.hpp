#pragma once

#include <sys/resource.h>

#include <functional>
#include <string>

namespace taut::occt {

/// Gives what `work` returns in a child process, or throws an Error with the cause of its failure.
///
/// Open CASCADE prints, keeps its settings in globals, wants the signal handlers for itself, and can crash on
/// a damaged file. In a process of its own, none of that reaches the caller.
std::string in_child(const std::function<std::string()>& work);

/// Runs `work`, and gives the cause of its failure, or nothing. In the child that includes a fault.
std::string failure_of(const std::function<void()>& work);

/// Bounds the child's time, or its further memory, while it lives. A damaged file can send Open CASCADE round
/// in circles, or claim a count that it allocates unseen.
class Allowance {
 public:
  static Allowance of_seconds(std::size_t seconds);
  static Allowance of_bytes(std::size_t bytes);

  Allowance(const Allowance&) = delete;
  Allowance& operator=(const Allowance&) = delete;
  ~Allowance();

 private:
  Allowance(int resource, rlim_t most);

  int resource_;
  rlimit before_{};
};

}  // namespace taut::occt
