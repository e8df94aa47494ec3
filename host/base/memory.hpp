// Checks that memory is available, before an allocation whose size comes from a file or an option.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>

namespace taut {

/// Throws an Error that starts with `what`, if so many bytes are not available.
void require_memory(double bytes, std::string_view what);

/// The same for the nodes of a grid in `file`, together with the coefficients of a surface through them.
void require_grid_memory(std::string_view file, double nodes, std::size_t bytes_each);

/// Asks for huge pages, which take far fewer faults to fill.
void prefer_huge_pages(void* data, std::size_t bytes);

/// Reserves space for `count` more items in a vector or a string, or throws as `require_memory` does.
template <class Items>
void make_room(Items& items, std::size_t count, std::string_view what) {
  if (count <= items.capacity() - items.size()) {
    return;
  }
  const std::size_t capacity = items.size() + std::max(count, items.size());
  require_memory(static_cast<double>(capacity) * sizeof(items[0]), what);
  Items larger;
  larger.reserve(capacity);
  prefer_huge_pages(larger.data(), capacity * sizeof(items[0]));
  larger.assign(items.begin(), items.end());
  items.swap(larger);
}

}  // namespace taut
