#include "analysis/reducer.hpp"

#include <algorithm>
#include <map>

#include "base/parallel.hpp"
#include "base/threads.hpp"
#include "cpu/cpu.hpp"
#include "cuda/queue.hpp"
#include "engine/dispatch.hpp"

namespace taut::engine {

using kernels::Tally;

template <class T>
struct Tallier::Piece {
  const Survey<T>* survey;
  std::size_t owner;
  Block block;
  Tally<double> tally;
};

/// A GPU, and the buffers that it holds copies of. Settings that share a buffer share its copy.
class Tallier::Berth {
 public:
  explicit Berth(int gpu) : queue_(kernels::cuda::open_queue(gpu)) {}

  template <class T>
  kernels::cuda::Tallies launch(std::span<const Piece<T>> pieces) {
    stale_ = std::exchange(copies_, {});
    std::vector<kernels::TallyJob<T>> jobs;
    for (const Piece<T>& piece : pieces) {
      jobs.push_back(
          piece.survey->job(piece.block, [this](const auto& array) { return this->place(array); }));
    }
    stale_.clear();
    return queue_->tally(jobs);
  }

 private:
  struct Copy {
    std::shared_ptr<const void> original;  ///< Held, so that nothing else gets its address.
    kernels::cuda::Memory memory;
  };

  /// Knots and bases reach the kernels in their tables.
  template <class Number>
  static const Number* place(const std::vector<Number>& /*array*/) {
    return nullptr;
  }

  template <class Number>
  const Number* place(const kernels::Buffer<Number>& buffer) {
    if (buffer.data() == nullptr) {
      return nullptr;
    }
    copies_.insert(stale_.extract(buffer.data()));
    Copy& copy = copies_[buffer.data()];
    if (!copy.memory) {
      copy = {std::make_shared<kernels::Buffer<Number>>(buffer.shared()),
              queue_->stage(buffer.data(), std::max<std::size_t>(buffer.size() * sizeof(Number), 1))};
    }
    return static_cast<const Number*>(copy.memory.get());
  }

  std::unique_ptr<kernels::cuda::Queue> queue_;
  std::map<const void*, Copy> copies_;
  std::map<const void*, Copy> stale_;
};

Tallier::Tallier(Run run) : run_(std::move(run)) {
  if (run_.memory != Memory::host) {
    throw Error("measures are taken through host memory");
  }
}

Tallier::~Tallier() = default;

void Tallier::poll() const {
  if (run_.poll) {
    run_.poll();
  }
}

template <class T>
void Tallier::on_gpus(std::span<const int> gpus, std::span<Piece<T>> pieces) {
  while (!pieces.empty()) {
    poll();
    // A piece's tables, and the share that each of its warps leaves.
    const Block& block = pieces.front().block;
    const std::size_t bytes = 40 * sizeof(T) * (block.rows + block.columns) + block.samples() / 16;
    const std::size_t each = std::min({kernels::divide_up(pieces.size(), gpus.size()), most_pieces_,
                                       std::max<std::size_t>(run_.memory_budget / gpus.size() / bytes, 1)});
    const std::span round = pieces.first(std::min(each * gpus.size(), pieces.size()));
    try {
      std::vector<kernels::cuda::Tallies> pending;
      for (std::size_t first = 0; first < round.size(); first += each) {
        if (berths_.size() == pending.size()) {
          berths_.push_back(std::make_unique<Berth>(gpus[pending.size()]));
        }
        pending.push_back(berths_[pending.size()]->template launch<T>(
            round.subspan(first, std::min(each, round.size() - first))));
      }
      for (auto piece = round.begin(); const kernels::cuda::Tallies& results : pending) {
        for (const Tally<double>& tally : results()) {
          piece++->tally = tally;
        }
      }
      pieces = pieces.subspan(round.size());
    } catch (const kernels::cuda::OutOfMemory&) {
      berths_.clear();
      if (each == 1) {
        throw;
      }
      most_pieces_ = each / 2;
    }
  }
}

template <class T>
std::vector<Tally<double>> Tallier::tally(std::span<const Survey<T>* const> surveys, double planned) {
  std::vector<Piece<T>> pieces;
  for (std::size_t owner = 0; owner < surveys.size(); ++owner) {
    const Blocks blocks = surveys[owner]->dense_blocks();
    for (std::size_t index = 0; index < blocks.count(); ++index) {
      pieces.push_back({surveys[owner], owner, blocks[index]});
    }
  }
  const bool worth_a_gpu = !pieces.empty() && gpu_pays_to_reduce(planned, run_.threads);
  used_ = run_somewhere(
      run_, worth_a_gpu, [&](std::span<const int> gpus) { on_gpus<T>(gpus, pieces); },
      [&] {
        parallel_for(pieces.size(), [&](int k) {
          poll();
          pieces[k].tally = kernels::cpu::tally(pieces[k].survey->job(pieces[k].block, kInHostMemory));
        });
      });
  if (worth_a_gpu && used_ == Device::cpu()) {
    run_.device = used_;  // A GPU that has failed is not tried again.
    berths_.clear();
  }

  // The rest is tallied on the host, so a GPU samples it only for a caller who insists.
  const auto on_gpu = [this](const Survey<T>* survey) {
    return run_.device.kind == Device::Kind::cuda && !survey->is_dense();
  };
  std::vector<Tally<double>> tallies(surveys.size());
  with_threads(run_.threads, [&] {
    parallel_for(surveys.size(), [&](int k) {
      tallies[k] = on_gpu(surveys[k]) ? Tally<double>()
                                      : surveys[k]->rest({.device = Device::cpu(), .poll = run_.poll});
    });
  });
  for (std::size_t k = 0; k < surveys.size(); ++k) {
    tallies[k] = on_gpu(surveys[k]) ? surveys[k]->rest(run_) : tallies[k];
  }
  for (const Piece<T>& piece : pieces) {
    join(tallies[piece.owner], piece.tally);
  }
  return tallies;
}

template std::vector<Tally<double>> Tallier::tally(std::span<const Survey<float>* const>, double);
template std::vector<Tally<double>> Tallier::tally(std::span<const Survey<double>* const>, double);

}  // namespace taut::engine
