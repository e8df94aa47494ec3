// A warp is 32 fibers, each of which runs alone until it ends or reaches __syncwarp. No GPU is less forgiving
// of a missing one.
#include <ucontext.h>

#include <vector>

#include "control.hpp"
#include "cuda_runtime.h"

#ifdef TAUT_SANITIZED
#include <sanitizer/common_interface_defs.h>
#endif

dim3 threadIdx;
dim3 blockIdx;

namespace {

struct Fiber {
  ucontext_t context{};
  const void* stack = nullptr;
  std::size_t stack_size = 0;
  bool busy = false;
};

Fiber scheduler;
std::array<Fiber, 32> lanes;
Fiber* running = nullptr;
const std::function<void()>* kernel = nullptr;

/// AddressSanitizer must be told of each change of stack.
void arrive([[maybe_unused]] void* fake_stack, [[maybe_unused]] Fiber& came_from) {
#ifdef TAUT_SANITIZED
  __sanitizer_finish_switch_fiber(fake_stack, &came_from.stack, &came_from.stack_size);
#endif
}

void pass(Fiber& from, Fiber& to) {
  void* fake_stack = nullptr;
#ifdef TAUT_SANITIZED
  __sanitizer_start_switch_fiber(&fake_stack, to.stack, to.stack_size);
#endif
  // Not swapcontext, for which AddressSanitizer wipes what it knows of the stack.
  volatile bool back = false;
  getcontext(&from.context);
  if (!back) {
    back = true;
    setcontext(&to.context);
  }
  arrive(fake_stack, to);
}

void serve() {
  arrive(nullptr, scheduler);
  for (;;) {
    (*kernel)();
    running->busy = false;
    pass(*running, scheduler);
  }
}

void create(Fiber& lane) {
  constexpr std::size_t kStack = 256 << 10;
  static std::vector<char> stacks(lanes.size() * kStack);
  char* stack = &stacks[(&lane - lanes.data()) * kStack];
  getcontext(&lane.context);
  lane.stack = lane.context.uc_stack.ss_sp = stack;
  lane.stack_size = lane.context.uc_stack.ss_size = kStack;
  makecontext(&lane.context, serve, 0);
}

}  // namespace

void __syncwarp() { pass(*running, scheduler); }  // NOLINT(bugprone-reserved-identifier)

void stand_in::run_warp(unsigned first_thread, unsigned count, const std::function<void()>& body) {
  kernel = &body;
  for (unsigned k = 0; k < count; ++k) {
    if (lanes[k].stack == nullptr) {
      create(lanes[k]);
    }
    lanes[k].busy = true;
  }
  while (std::ranges::any_of(lanes, &Fiber::busy)) {
    for (unsigned k = 0; k < count; ++k) {
      if (lanes[k].busy) {
        threadIdx.x = first_thread + k;
        running = &lanes[k];
        pass(scheduler, lanes[k]);
      }
    }
  }
}
