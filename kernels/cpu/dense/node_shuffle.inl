// Include it inside a Highway target's namespace.

/// Gives each lane of a vector of columns the two nodes of its span, from one load of a row of nodes.
template <class T>
class NodeShuffle {
  using V = Pack<T>;
  using Tag = typename V::Tag;
  // A permutation across the halves of an AVX2 register takes AMD's processors up to four cycles, so there
  // each half is loaded and shuffled alone.
  static constexpr int kGroups = HWY_TARGET == HWY_AVX2 ? 2 : 1;
  static constexpr int kGroupLanes = V::kLanes / kGroups;

 public:
  /// Fewer lanes could not hold the nodes of two spans.
  static constexpr bool kServes = kGroupLanes >= 4;

  /// From where each lane's nodes lie in the row. False if one load cannot reach them all.
  HWY_INLINE bool aim(const int* near, const int* far) {
    for (int group = 0; group < kGroups; ++group) {
      const int begin = group * kGroupLanes;
      int least = near[begin];
      int most = least;
      for (int lane = begin; lane < begin + kGroupLanes; ++lane) {
        least = std::min({least, near[lane], far[lane]});
        most = std::max({most, near[lane], far[lane]});
      }
      if (most - least >= kGroupLanes) {
        return false;
      }
      first_[group] = least;
      for (int lane = begin; lane < begin + kGroupLanes; ++lane) {
        indices_[0][lane] = index_of(near[lane] - least);
        indices_[1][lane] = index_of(far[lane] - least);
      }
    }
    return true;
  }

#if HWY_TARGET == HWY_AVX2
  /// The near nodes, and the far ones.
  HWY_INLINE std::array<V, 2> operator()(const T* row) const {
    const hn::Half<Tag> half;
    const auto nodes = hn::Combine(Tag(), hn::LoadU(half, row + first_[1]), hn::LoadU(half, row + first_[0]));
    const auto pick = [&](const Index* bytes) HWY_ATTR TAUT_INLINED {
      const typename V::IndexTag tag;
      return V(hn::BitCast(Tag(), hn::TableLookupBytes(hn::BitCast(tag, nodes), hn::Load(tag, bytes))));
    };
    return {pick(indices_[0]), pick(indices_[1])};
  }
#else
  HWY_INLINE std::array<V, 2> operator()(const T* row) const {
    const auto nodes = hn::LoadU(Tag(), row + first_[0]);
    return {V(hn::TableLookupLanes(nodes, hn::SetTableIndices(Tag(), indices_[0]))),
            V(hn::TableLookupLanes(nodes, hn::SetTableIndices(Tag(), indices_[1])))};
  }
#endif

 private:
  using Index = typename BasisTable<T>::Index;

  /// Where halves are shuffled, the numbers of the lane's bytes.
  static Index index_of(int lane) {
    return kGroups == 1 ? lane
                        : static_cast<Index>(0x0706050403020100 + 0x0101010101010101 * sizeof(T) * lane);
  }

  alignas(sizeof(V)) Index indices_[2][V::kLanes];
  int first_[kGroups];
};
