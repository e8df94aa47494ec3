// Assertions state what the code itself guarantees. Bad input is never one: that is an Error, which names the
// place and the cause.
#pragma once

#include <cassert>
#include <stdexcept>
#include <string>

/// For host code outside its innermost loops. It is on in every build, and throws std::logic_error.
#define TAUT_ASSERT(condition) \
  (__builtin_expect(!(condition), 0) ? ::taut::fail_assertion(#condition, __FILE__, __LINE__) : void())

/// For kernels, on either device. It is on wherever NDEBUG is not defined, as in the sanitized tests and on
/// the stand-in GPU.
#define TAUT_KERNEL_ASSERT(condition) assert(condition)

namespace taut {

[[noreturn, gnu::cold, gnu::noinline]] inline void fail_assertion(const char* condition, const char* file,
                                                                  int line) {
  throw std::logic_error(std::string("a fault in taut itself: ") + file + ", line " + std::to_string(line) +
                         ", expects " + condition);
}

}  // namespace taut
