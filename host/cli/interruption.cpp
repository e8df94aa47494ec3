#include "cli/interruption.hpp"

#include <array>
#include <atomic>
#include <chrono>
#include <csignal>

#include "base/output_file.hpp"
#include "cli/console.hpp"

namespace taut::cli {
namespace {

constexpr std::array kSignals = {SIGINT, SIGTERM, SIGHUP};

std::atomic<int> caught = 0;

struct Interrupted {};

/// Notes the first of each signal, for as long as it lives. A second one ends the process at once.
class SignalGuard {
 public:
  SignalGuard() {
    struct sigaction action {};
    action.sa_handler = [](int signal) {
      caught = signal;
      OutputFile::abandon_all();
    };
    action.sa_flags = SA_RESETHAND | SA_RESTART;
    for (std::size_t k = 0; k < kSignals.size(); ++k) {
      sigaction(kSignals[k], nullptr, &before_[k]);
      // As under nohup.
      if (before_[k].sa_handler != SIG_IGN) {
        sigaction(kSignals[k], &action, nullptr);
      }
    }
  }
  SignalGuard(const SignalGuard&) = delete;
  SignalGuard& operator=(const SignalGuard&) = delete;
  ~SignalGuard() {
    for (std::size_t k = 0; k < kSignals.size(); ++k) {
      sigaction(kSignals[k], &before_[k], nullptr);
    }
  }

 private:
  std::array<struct sigaction, kSignals.size()> before_{};
};

}  // namespace

void run_interruptibly(const std::function<void()>& work) {
  try {
    const SignalGuard guard;
    work();
  } catch (...) {
    if (caught == 0) {
      throw;
    }
  }
  if (caught != 0) {
    clear_progress();
    std::raise(caught);
  }
}

void stop_if_interrupted() {
  if (caught != 0) {
    throw Interrupted();
  }
}

std::function<void(double)> interruptible_progress(bool with_bar) {
  using Clock = std::chrono::steady_clock;
  return [with_bar, from = Clock::now() + std::chrono::milliseconds(100)](double share) {
    stop_if_interrupted();
    if (with_bar && Clock::now() > from) {
      show_progress(share);
    }
  };
}

}  // namespace taut::cli
