// Which stores fill memory faster depends on the machine. Streaming ones move half the bytes, which wins
// where the bus is the limit. But one core of a large server keeps so few of them in flight that ordinary
// stores, into lines that it has prefetched, can be half as fast again. Strips overlap more of the sums with
// the stores, but scatter them over more pages. All write the same bits, so a large output tries each as it
// goes.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>

#include "cpu/dense/tile.hpp"

namespace taut::kernels::cpu {

class StoreTuner {
 public:
  /// Calls `write(stores)`, which writes this many samples. Any number of threads may call at once.
  template <class Write>
  void run(double samples, Write write) {
    const unsigned turn = turn_++;
    const auto leader = std::ranges::min_element(pace_, std::less<double>()) - pace_.begin();
    const std::size_t chosen = turn < kWays.size()  ? turn
                               : turn % kRound == 0 ? turn / kRound % kWays.size()
                                                    : leader;
    const auto start = std::chrono::steady_clock::now();
    write(kWays[chosen]);
    const double pace =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() / samples;
    // A page fault or a lost time slice makes a tile slow, but nothing makes one fast by accident.
    std::atomic<double>& known = pace_[chosen];
    known = std::min(pace, 1.1 * known);
  }

 private:
  static constexpr std::array kWays{Stores::strips, Stores::prefetched, Stores::streaming};
  /// One turn in this many goes to each way in rotation, whether it leads or not.
  static constexpr unsigned kRound = 24;

  std::array<std::atomic<double>, kWays.size()> pace_{1, 1, 1};  ///< Seconds a sample; 1 until tried.
  std::atomic<unsigned> turn_ = 0;
};

}  // namespace taut::kernels::cpu
