#include "cpu/dense/tile_net.hpp"

#include <algorithm>

namespace taut::kernels::cpu {

template <class T>
void TileNet<T>::start(const LocalSlopes<T>& slopes, NodeValues values, bool holes,
                       std::span<const SpanRun> runs, int rows_kept) {
  anchors_.resize(runs.size());
  std::ranges::transform(runs, anchors_.begin(), &SpanRun::span);
  if (!std::ranges::is_sorted(anchors_)) {
    std::ranges::sort(anchors_);
  }
  window_.clear();
  for (const int span : anchors_) {
    window_.add(span, span + 1);
  }
  std::ranges::transform(runs, anchors_.begin(),
                         [this](const SpanRun& run) { return window_.packed_index(run.stencil.anchor / 2); });
  estimator_.start(slopes, source_.emplace(slopes, values, holes), window_, rows_kept);
  node_row_ = -1;
}

template <class T>
TileNet<T>& tile_net() {
  thread_local TileNet<T> net;
  return net;
}

template class TileNet<float>;
template class TileNet<double>;
template TileNet<float>& tile_net();
template TileNet<double>& tile_net();

}  // namespace taut::kernels::cpu
