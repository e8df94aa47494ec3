#include "core/memory/buffer.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <mutex>
#include <new>

#include "core/memory/available_memory.hpp"
#include "core/portable.hpp"

namespace taut::kernels {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20U;

void* allocate(std::size_t bytes, std::size_t alignment) {
  void* data = nullptr;
  if (!fits_in_memory(static_cast<double>(bytes)) || posix_memalign(&data, alignment, bytes) != 0) {
    throw std::bad_alloc();
  }
  return data;
}

/// The system clears each page that it hands out, which takes about as long as filling it with coefficients.
/// A viewer, a sweep or a loop over tiles asks for the same sizes again and again, so their blocks are kept.
///
/// A new block takes the place of as many kept bytes, so keeping them raises no peak. The system may take
/// their pages back at any time.
class SpareBlocks {
 public:
  void* take(std::size_t bytes) {
    {
      const std::scoped_lock lock(mutex_);
      if (auto* same = std::find_if(begin(), end(), [=](Block block) { return block.bytes == bytes; });
          same != end()) {
        return remove(same);
      }
      shrink_to(held_ - std::min(held_, bytes), blocks_.size());
    }
    void* data = allocate(bytes, kHugePage);
    madvise(data, bytes, MADV_HUGEPAGE);  // Only advice: a refusal changes nothing but speed.
    return data;
  }

  void keep(void* data, std::size_t bytes) {
    if (bytes > kMostBytes || madvise(data, bytes, MADV_FREE) != 0) {
      std::free(data);
      return;
    }
    const std::scoped_lock lock(mutex_);
    shrink_to(kMostBytes - bytes, blocks_.size() - 1);
    blocks_[count_++] = {data, bytes};
    held_ += bytes;
  }

 private:
  static constexpr std::size_t kMostBytes = std::size_t{256} << 20U;

  struct Block {
    void* data;
    std::size_t bytes;
  };

  Block* begin() { return blocks_.data(); }
  Block* end() { return begin() + count_; }

  void* remove(Block* block) {
    const Block removed = *block;
    std::copy(block + 1, end(), block);
    --count_;
    held_ -= removed.bytes;
    return removed.data;
  }

  void shrink_to(std::size_t bytes, std::size_t count) {
    while (held_ > bytes || count_ > count) {
      std::free(remove(begin()));
    }
  }

  std::mutex mutex_;
  std::array<Block, 32> blocks_{};  ///< The oldest first. Keeping one allocates nothing, so it cannot throw.
  std::size_t count_ = 0;
  std::size_t held_ = 0;
};

/// It has nothing to destroy, so a buffer may outlive `main`.
constinit SpareBlocks spare_blocks;

}  // namespace

std::shared_ptr<void> allocate_aligned(std::size_t bytes) {
  if (constexpr std::size_t kLine = 64; bytes < 2 * kHugePage) {
    return {allocate(std::max(bytes, std::size_t{1}), kLine), std::free};
  }
  // Advice is given for whole pages, so the block must own its last.
  const std::size_t whole = std::max(round_up(bytes, kHugePage), bytes);
  return {spare_blocks.take(whole), [whole](void* data) { spare_blocks.keep(data, whole); }};
}

}  // namespace taut::kernels
