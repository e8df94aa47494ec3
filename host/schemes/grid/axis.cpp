#include "schemes/grid/axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/assert.hpp"
#include "scene/keys.hpp"

namespace taut::scheme {
namespace {

/// Keeps the number of a net's entries along an axis within an int.
constexpr std::size_t kMaxNodes = std::size_t{1} << 28U;

void check_order(const std::vector<double>& nodes, std::string_view key) {
  TAUT_ASSERT(!nodes.empty());
  if (nodes.size() > kMaxNodes) {
    throw Error(fmt::format("\"{}\" has {} nodes, and the limit is {}", key, nodes.size(), kMaxNodes));
  }
  require_finite(Array::view(nodes.data(), Precision::f64, {nodes.size()}), key);
  const double size = std::max(std::abs(nodes.front()), std::abs(nodes.back()));
  for (std::size_t i = 1; i < nodes.size(); ++i) {
    const double step = nodes[i] - nodes[i - 1];
    if (step == 0) {
      throw Error(
          fmt::format("\"{}\" repeats the value {}, at positions {} and {}", key, nodes[i], i - 1, i));
    }
    if ((step > 0) != (nodes[1] > nodes[0])) {
      throw Error(
          fmt::format("\"{}\" turns back from {} to {} at position {}; it must rise or fall throughout", key,
                      nodes[i - 1], nodes[i], i));
    }
    // Nearer than this, a position could be taken for either node.
    if (std::abs(step) < 32 * std::numeric_limits<double>::epsilon() * size) {
      throw Error(fmt::format("\"{}\" has {} and {} at positions {} and {}, which differ by rounding alone",
                              key, nodes[i - 1], nodes[i], i - 1, i));
    }
    if (std::abs(step) < 1e-150 || std::abs(step) > 1e150) {
      throw Error(fmt::format("\"{}\" steps by {:g} at position {}; steps must lie between 1e-150 and 1e150",
                              key, step, i));
    }
  }
}

}  // namespace

NodeAxis::NodeAxis(std::vector<double> nodes, std::string_view key, bool closed)
    : listed_(std::move(nodes)), closed_(closed) {
  check_order(listed_, key);
  if (closed && listed_.size() < 3) {
    throw Error(fmt::format("a closed {} axis needs at least 3 nodes, the last repeating the first", key));
  }
  std::vector<double> sorted = listed_.size() > 1 ? listed_ : std::vector<double>{0, 1};
  if (descends()) {
    std::ranges::reverse(sorted);
  }
  knots_ = kernels::Knots(sorted);
  unit_ = std::exp2(std::round(std::log2(knots_.offsets().back() / knots_.spans())));
}

std::vector<double> NodeAxis::widths() const {
  std::vector<double> all(spans());
  for (int span = 0; span < spans(); ++span) {
    all[span] = width(span);
  }
  return all;
}

kernels::Basis constant_basis() { return {.order = 1, .first = {0}, .coefficients = {1}}; }

}  // namespace taut::scheme
