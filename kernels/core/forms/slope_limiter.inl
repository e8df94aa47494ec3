// The arithmetic of local slopes at one node, for any number type V. Like calculus.inl, this file has no
// guard and no namespace. Its includer defines TAUT_LAMBDA, the attributes that let a lambda work with V.
//
// Throughout, NaN stands for a neighbour or a cell that is not there. `lesser` and `greater` pass over it
// when it comes first.

/// Σ weight(k) (neighbour(k) - middle), over the neighbours of kNeighbourSteps.
template <class V, class Weight, class Neighbour>
TAUT_HOST_DEVICE V smooth_slope(V middle, Weight weight, Neighbour neighbour) {
  const auto pair = [&](int k, int other) TAUT_LAMBDA {
    return multiply_add(weight(k), neighbour(k) - middle, weight(other) * (neighbour(other) - middle));
  };
  return pair(0, 3) + pair(2, 1);
}

template <class V>
struct NodeSlopes {
  V dx;
  V dy;
  V dxy;
};

/// From a node to its neighbours along one axis. Side 0 is before the node, and so has a negative step.
template <class V>
struct NeighbourSteps {
  V step[2];
  V inverse[2];
};

/// Zero unless it has the sign of the chords on both sides, and at most three times the smaller.
template <class V>
TAUT_HOST_DEVICE V limit_slope(V slope, V chord_before, V chord_after) {
  const V infinity(INFINITY);
  const V least = lesser(chord_before, lesser(chord_after, infinity));
  const V most = greater(chord_before, greater(chord_after, -infinity));
  return clamp_or_nan(slope, lesser(V(3) * most, V(0)), greater(V(3) * least, V(0)));
}

/// Limits a node's derivatives, so that no control value leaves the range of its cell's corners. `rise(i, j)`
/// is the value i columns and j rows away, less the node's own. T is the scalar type of V.
template <class T, bool Holes, class V, class Rise>
TAUT_HOST_DEVICE NodeSlopes<V> limit_slopes(const NodeSlopes<V>& smooth, const NeighbourSteps<V>& x,
                                            const NeighbourSteps<V>& y, Rise rise) {
  constexpr T kRounding = 16 * std::numeric_limits<T>::epsilon();
  const V rise_x[2] = {rise(-1, 0), rise(1, 0)};
  const V rise_y[2] = {rise(0, -1), rise(0, 1)};
  const V dx = limit_slope(smooth.dx, rise_x[0] * x.inverse[0], rise_x[1] * x.inverse[1]);
  const V dy = limit_slope(smooth.dy, rise_y[0] * y.inverse[0], rise_y[1] * y.inverse[1]);
  // Adding 0 keeps the compiler from fusing one of two products into their sum, so that x and y round alike.
  const V tangent_x[2] = {multiply_add(dx, x.step[0], V(0)), multiply_add(dx, x.step[1], V(0))};
  const V tangent_y[2] = {multiply_add(dy, y.step[0], V(0)), multiply_add(dy, y.step[1], V(0))};

  // Each cell's inner control value is z + tilt + twist · step_x · step_y / 9.
  V least_twist(-INFINITY);
  V most_twist(INFINITY);
  V widest(0);
  V tilts[4];
  V allowed[4];
  const auto take_cell = [&](int a, int b) TAUT_LAMBDA {
    const V across = rise(2 * a - 1, 2 * b - 1);
    const V missing = Holes ? V(0) * (rise_x[a] + rise_y[b] + across) : V(0);
    const V tilt = multiply_add(V(T(1) / 3), tangent_x[a] + tangent_y[b], missing);
    const V low = lesser(lesser(rise_x[a], rise_y[b]), lesser(across, V(0)));
    const V high = greater(greater(rise_x[a], rise_y[b]), greater(across, V(0)));
    const V per_rise = V(9) * x.inverse[a] * y.inverse[b];
    const V from = ((a == b ? low : high) - tilt) * per_rise;
    const V to = ((a == b ? high : low) - tilt) * per_rise;
    least_twist = greater(from, least_twist);
    most_twist = lesser(to, most_twist);
    widest = greater(to - from, widest);
    tilts[2 * b + a] = tilt;
    allowed[2 * b + a] = clamp_or_nan(tilt, low, high);
  };
  take_cell(0, 0);
  take_cell(1, 0);
  take_cell(0, 1);
  take_cell(1, 1);

  // The twist takes what room there is. With none it is 0, and the slopes give way. The room is often exactly
  // a point, which rounding must not be left to decide.
  const auto cramped = exceeds(least_twist, multiply_add(V(kRounding), widest, most_twist));
  const V twist = clamp_or_nan(smooth.dxy, least_twist, most_twist);
  if (!any_of(cramped)) {
    return {dx, dy, twist};
  }
  V scale(1);
  for (int cell = 0; cell < 4; ++cell) {
    scale = lesser(allowed[cell] / tilts[cell], scale);
  }
  scale = select(cramped, scale, V(1));
  return {scale * dx, scale * dy, select(cramped, V(0), twist)};
}

#undef TAUT_LAMBDA
