// Stores a tile. Include it inside a Highway target's namespace.

/// Writes a tile's rows. Streaming stores are fast only if they fill whole cache lines, so on each row the
/// borders between tiles move to the next line of the output, and the row's ragged ends go through a buffer.
template <class T>
class TileWriter {
 public:
  TileWriter(const Tile<T>& tile, const TileOutput<T>& output)
      : tile_(tile),
        output_(output),
        targets_(output.targets),
        kernel_(choose_row_kernel(tile)),
        wanted_(targets_.wanted()) {}

  void write_row(const RowCache<T>& base, const RowCache<T>& overlay, int row) const {
    const int width = output_.columns_left;
    const int leader = std::countr_zero(wanted_);
    const int shift = output_.stores == Stores::plain
                          ? 0
                          : samples_before_line(address(leader, row, 0), components(leader));
    const int begin = std::min(shift, width);
    const int end = std::min(tile_.columns() + shift, width);
    const int whole = (end - begin) / kLine * kLine;
    if (output_.leftmost && begin > 0) {
      write_ragged(base, overlay, row, 0, begin);
    }
    Destinations<T> to;
    for (unsigned rest = wanted_; rest != 0; rest &= rest - 1) {
      const int field = std::countr_zero(rest);
      T* first = address(field, row, begin);
      const std::ptrdiff_t ahead = std::min(kRowsAhead, tile_.row_end - 1 - row) * targets_.pitch[field];
      const bool streams = output_.stores >= Stores::streaming && starts_line(first);
      to[field] = {first, streams ? Destination<T>::kStream : ahead};
    }
    kernel_(tile_, base, overlay, begin, whole, to, wanted_);
    if (begin + whole < end) {
      write_ragged(base, overlay, row, begin + whole, end);
    }
  }

 private:
  static constexpr int kLine = kCacheLine<T>;
  static constexpr int kRowsAhead = 2;

  static bool starts_line(const T* address) { return reinterpret_cast<std::uintptr_t>(address) % 64 == 0; }

  [[nodiscard]] int components(int field) const { return components_of(field, tile_.form.dimension); }

  /// Columns count from the tile's first.
  [[nodiscard]] T* address(int field, int row, int column) const {
    return targets_.data[field] + (row - tile_.row_begin) * targets_.pitch[field] +
           column * components(field);
  }

  /// Less than a line of samples, by the same vector code as the rest.
  void write_ragged(const RowCache<T>& base, const RowCache<T>& overlay, int row, int begin, int end) const {
    T buffers[kFieldCount][3 * kLine];
    Destinations<T> to;
    for (int field = 0; field < kFieldCount; ++field) {
      to[field] = {buffers[field]};
    }
    kernel_(tile_, base, overlay, begin, end - begin, to, wanted_);
    for (unsigned rest = wanted_; rest != 0; rest &= rest - 1) {
      const int field = std::countr_zero(rest);
      std::copy_n(buffers[field], (end - begin) * components(field), address(field, row, begin));
    }
  }

  const Tile<T>& tile_;
  const TileOutput<T>& output_;
  const Targets<T>& targets_;
  RowKernel<T> kernel_;
  FieldSet wanted_;
};
