// Runs surveys on the CPU, or shares them among GPUs, from which only their tallies return.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "analysis/measurement.hpp"

namespace taut::engine {

/// What it has put on a GPU stays there for as long as each batch of surveys still uses it.
class Tallier {
 public:
  explicit Tallier(Run run);
  ~Tallier();

  /// One for each survey. `planned` is the samples of this batch and all those to come.
  template <class T>
  std::vector<kernels::Tally<double>> tally(std::span<const Survey<T>* const> surveys, double planned);

  /// That of the last batch.
  [[nodiscard]] Device device() const { return used_; }

 private:
  class Berth;
  template <class T>
  struct Piece;

  template <class T>
  void on_gpus(std::span<const int> gpus, std::span<Piece<T>> pieces);

  void poll() const;

  Run run_;
  Device used_ = Device::cpu();
  std::vector<std::unique_ptr<Berth>> berths_;
  std::size_t most_pieces_ = SIZE_MAX;  ///< In one launch. It falls when a GPU runs short of memory.
};

}  // namespace taut::engine
