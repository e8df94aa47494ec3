#include "base/memory.hpp"

#include <fmt/format.h>
#include <sys/mman.h>

#include <memory>

#include "base/format_number.hpp"
#include "core/memory/available_memory.hpp"
#include "taut/error.hpp"

namespace taut {

void require_memory(double bytes, std::string_view what) {
  if (!kernels::fits_in_memory(bytes)) {
    throw Error(fmt::format("{} would take {} of memory, and {} is available", what, format_bytes(bytes),
                            format_bytes(kernels::available_memory())));
  }
}

void require_grid_memory(std::string_view file, double nodes, std::size_t bytes_each) {
  // The smallest stored net, which all but dense jobs on local slopes need: a value and three derivatives.
  constexpr std::size_t kCoefficientBytes = 4 * sizeof(float);
  require_memory(nodes * static_cast<double>(bytes_each + kCoefficientBytes),
                 fmt::format("{}: a surface through its {:.0f} values", file, nodes));
}

void prefer_huge_pages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = std::size_t{2} << 20U;
  if (std::align(kHugePage, kHugePage, data, bytes) != nullptr) {
    madvise(data, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
  }
#endif
}

}  // namespace taut
