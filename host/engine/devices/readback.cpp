#include "engine/devices/readback.hpp"

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <utility>

#include "core/assert.hpp"

namespace taut::engine {

using namespace kernels;

// Rows are padded to whole 32-byte sectors, so that kernels store 16 bytes at a time at any width.
template <class T>
Readback<T>::Readback(FieldSet fields, int dimension) : layout_{fields, dimension, 32} {}

template <class T>
Blocks Readback<T>::reserve(Backends backends, const Block& region, std::size_t budget) {
  constexpr std::size_t kLeastBlock = 1 << 19;
  const std::size_t slots = 2 * backends.size();
  // Enough blocks for every GPU, and for its slots to overlap, unless they would be too small to fill one.
  const std::size_t share = region.samples() / backends.size();
  const std::size_t wanted =
      std::min((share >= 2 * kLeastBlock ? share / 2 : share) + region.columns, most_samples_);
  std::size_t samples = wanted;
  const Blocks blocks =
      fit_blocks(region, samples, SIZE_MAX, layout_, budget / slots / 2, [&](const Blocks& cut) {
        if (layout_.bytes(cut[0]) > slot_bytes_ || slots_.empty()) {
          slots_.clear();
          slot_bytes_ = layout_.bytes(cut[0]);
        }
        // Gathered apart, so that a failure leaves none that is too large for the next try.
        std::vector<StagingSlot> grown = std::exchange(slots_, {});
        while (grown.size() < std::min(slots, cut.count())) {
          Backend& backend = *backends[grown.size() % backends.size()];
          grown.push_back({backend.borrow(slot_bytes_), backend.allocate_pinned(slot_bytes_)});
        }
        slots_ = std::move(grown);
      });
  most_samples_ = samples < wanted ? samples : most_samples_;
  return blocks;
}

template <class T>
void Readback<T>::fill(Backends backends, std::span<const Sampler<T>* const> samplers, const Block& region,
                       const Targets<T>& targets, std::size_t budget, const std::function<void()>& poll) {
  TAUT_ASSERT(samplers.size() == backends.size());
  const Blocks blocks = reserve(backends, region, budget);
  try {
    for (std::size_t index = 0; index < blocks.count() + slots_.size(); ++index) {
      const std::size_t number = index % slots_.size();
      StagingSlot& slot = slots_[number];
      empty_into(slot, region, targets);
      if (index < blocks.count()) {
        if (poll) {
          poll();
        }
        slot.block = blocks[index];
        samplers[number % backends.size()]->sample(slot.block,
                                                   layout_.targets(slot.device.get(), slot.block));
        slot.download = backends[number % backends.size()]->download(slot.pinned.get(), slot.device.get(),
                                                                     layout_.bytes(slot.block));
      }
    }
  } catch (...) {
    abandon_downloads();
    throw;
  }
}

template <class T>
void Readback<T>::empty_into(StagingSlot& slot, const Block& region, const Targets<T>& targets) const {
  if (!slot.download) {
    return;
  }
  std::exchange(slot.download, nullptr)();
  const Block& block = slot.block;
  const Targets<T> from = layout_.targets(slot.pinned.get(), block);
  const Targets<T> to = targets_within(targets, region, block, layout_.dimension);
  tbb::parallel_for(tbb::blocked_range<std::size_t>(0, block.surfaces * block.rows), [&](const auto& rows) {
    for (int field = 0; field < kFieldCount; ++field) {
      for (std::size_t row = rows.begin(); to.data[field] != nullptr && row < rows.end(); ++row) {
        std::copy_n(from.data[field] + row * from.pitch[field],
                    block.columns * components_of(field, layout_.dimension),
                    to.data[field] + row * to.pitch[field]);
      }
    }
  });
}

template <class T>
void Readback<T>::abandon_downloads() noexcept {
  for (StagingSlot& slot : slots_) {
    try {
      if (slot.download) {
        std::exchange(slot.download, nullptr)();
      }
    } catch (const DeviceFailure&) {
      // The first failure is the one that is reported.
    }
  }
}

template class Readback<float>;
template class Readback<double>;

}  // namespace taut::engine
