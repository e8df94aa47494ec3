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

/// Runs `work`, and returns the cause of its failure, or an empty string. In the child it also catches
/// signals such as SIGSEGV.
std::string failure_of(const std::function<void()>& work);

/// Limits the child's CPU time, or its further memory, for this object's lifetime. A damaged file can make
/// Open CASCADE loop forever, or allocate for a count that it does not check.
class ResourceLimit {
 public:
  static ResourceLimit of_seconds(std::size_t seconds);
  static ResourceLimit of_bytes(std::size_t bytes);

  ResourceLimit(const ResourceLimit&) = delete;
  ResourceLimit& operator=(const ResourceLimit&) = delete;
  ~ResourceLimit();

 private:
  ResourceLimit(int resource, rlim_t most);

  int resource_;
  rlimit before_{};
};

}  // namespace taut::occt
