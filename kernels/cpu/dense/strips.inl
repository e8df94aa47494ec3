// Heights of a Hermite tensor form, a row of patches at a time. Include it inside a Highway target's
// namespace.
//
// Row by row, the memory stands idle while the next row of patches is contracted. Here a strip, one cache
// line wide, is contracted into registers and then walked down, so that its stores drain during the next
// one's sums.

template <class T>
bool suits_strips(const Tile<T>& tile) {
  const FormView<T>& form = tile.form;
  return tile.request.order == 0 && form.dimension == 1 && !form.rational && !form.is_blend() &&
         form.base.is_bicubic() && form.base.x.stride == 2;
}

/// The rows of a tile that lie in one row of patches.
template <class T>
struct PatchRow {
  const SpanRun& run;
  int first;
  int count;
  const T* weights;  ///< Of the first.
  std::ptrdiff_t weights_step;
};

/// Calls `take(patches, strip_at)` for each row of patches. `strip_at(x)` gives the strip from that column of
/// the tile on, and must be asked for the same columns each time.
template <class T, class Take>
HWY_INLINE void walk_strips(const Tile<T>& tile, Buffer<T>& scratch, Take take) {
  using V = Pack<T>;
  const BasisTable<T>& y = *tile.tables[0].y;
  RowCache<T> cache(tile, tile.form.base, 1, tile.tables[0], scratch);
  for (int row = tile.row_begin; row < tile.row_end;) {
    const SpanRun& run = y.runs[y.run_of[row]];
    const int end = std::min(run.end, tile.row_end);
    const auto lazy = cache.enter_lazily(row);
    const auto strip_at = [&](std::ptrdiff_t x) HWY_ATTR TAUT_INLINED {
      Strip<T> strip;
      HWY_UNROLL(2)
      for (int v = 0; v < Strip<T>::kVectors; ++v) {
        lazy.contract(x + v * V::kLanes, strip.rows[v]);
      }
      return strip;
    };
    take(PatchRow<T>{run, row, end - row, y.at(y.record.weight(tile.request.shift_y, 0), row),
                     y.record.size()},
         strip_at);
    row = end;
  }
}

/// Every row of the output starts at the same place in a cache line.
template <class T>
void write_strips(const Tile<T>& tile, const TileOutput<T>& output, Buffer<T>& scratch) {
  using V = Pack<T>;
  constexpr int kLine = kCacheLine<T>;
  const std::ptrdiff_t pitch = output.targets.pitch[kValue];
  T* const data = output.targets.data[kValue];
  const int width = output.columns_left;
  const int begin = std::min(samples_before_line(data, 1), width);
  const int end = std::min(tile.columns() + begin, width);
  const V low(tile.request.low);
  const V high(tile.request.high);

  walk_strips(tile, scratch, [&](const PatchRow<T> patches, const auto& strip_at) HWY_ATTR TAUT_INLINED {
    // A row's ragged ends are strips too.
    for (int x = output.leftmost ? 0 : begin; x < end;) {
      const int count = x < begin ? begin : std::min(kLine, end - x);
      write_strip(strip_at(x),
                  {data + (patches.first - tile.row_begin) * pitch + x, pitch, patches.weights,
                   patches.weights_step, patches.count},
                  count, true, low, high);
      x += count;
    }
  });
}
