// The measures of a surface's shape, gathered a sample at a time, for any number type V. Like calculus.inl,
// this is included once for scalars and once for each SIMD target.

/// What the measures need to know of a sample besides its derivatives.
template <class V>
struct Footprint {
  V width_x;  ///< Of its spans.
  V width_y;
  V per_x;  ///< Units of each axis in a length on the ground.
  V per_y;
  V weight;  ///< The area on the ground that it stands for.
  V noise;   ///< What rounding may do to a second derivative, in the span's own parameters.
};

/// A missing sample is NaN, and changes nothing.
template <class V>
struct Stats {
  V of[kStatisticCount];

  TAUT_HOST_DEVICE Stats() {
    TAUT_UNROLL_ALL
    for (int k = 0; k < kStatisticCount; ++k) {
      of[k] = V(identity_of(k));
    }
  }

  /// Of samples that run from `least` to `most`.
  TAUT_HOST_DEVICE void take_heights(V least, V most) {
    raise(kHighest, most);
    raise(kNegatedLowest, -least);
  }
  /// The same, given the range of their cell's corners.
  TAUT_HOST_DEVICE void take_overshoots(V least, V most, V low, V high) {
    raise(kOvershoot, greater(low - least, most - high));
  }

  TAUT_HOST_DEVICE void take_height(V height) { take_heights(height, height); }
  TAUT_HOST_DEVICE void take_overshoot(V height, V low, V high) {
    take_overshoots(height, height, low, high);
  }

  TAUT_HOST_DEVICE void take_error(V error) {
    const V size = magnitude(error);
    raise(kWorstError, size);
    add(kCompared, size, V(1));
    add(kSquaredError, size, size * size);
  }

  TAUT_HOST_DEVICE void take_slopes(const Jet<V, 2>& jet, const Footprint<V>& at) {
    raise(kRiseX, jet.d[kDx] * at.width_x);
    raise(kFallX, -jet.d[kDx] * at.width_x);
    raise(kRiseY, jet.d[kDy] * at.width_y);
    raise(kFallY, -jet.d[kDy] * at.width_y);
  }

  template <int Dim>
  TAUT_HOST_DEVICE void take_shape(const SurfaceJet<V, 2, Dim>& surface, const Footprint<V>& at) {
    const SurfaceJet<V, 2, Dim> ground = scaled(surface, at.per_x, at.per_y);
    V bending(0);
    for (const Jet<V, 2>& f : ground.of) {
      bending = bending + f.d[kDxx] * f.d[kDxx] + V(2) * f.d[kDxy] * f.d[kDxy] + f.d[kDyy] * f.d[kDyy];
    }
    add(kShaped, bending, V(1));
    add(kEnergy, bending, at.weight * bending);
    add(kArea, bending, at.weight * length(ground.area()));
    add(kConvex, convexity(scaled(surface, at.width_x, at.width_y), at.noise), V(1));
  }

 private:
  TAUT_HOST_DEVICE void raise(int peak, V number) { of[peak] = greater(number, of[peak]); }
  /// Unless `sign` is negative or NaN.
  TAUT_HOST_DEVICE void add(int total, V sign, V number) {
    of[total] = of[total] + unless_negative(sign, number);
  }

  static TAUT_HOST_DEVICE V length(const Vector<V>& a) { return root(dot(a, a)); }

  /// The derivatives along axes whose units are `x` and `y` of the jet's own.
  template <int Dim>
  static TAUT_HOST_DEVICE SurfaceJet<V, 2, Dim> scaled(SurfaceJet<V, 2, Dim> surface, V x, V y) {
    for (Jet<V, 2>& f : surface.of) {
      f = {
          {f.d[kValue], x * f.d[kDx], y * f.d[kDy], x * x * f.d[kDxx], x * y * f.d[kDxy], y * y * f.d[kDyy]}};
    }
    return surface;
  }

  /// Has the sign of the Gaussian curvature, but is not negative by rounding alone. The jet is in the span's
  /// own parameters, where each term of the second fundamental form has the same noise.
  template <int Dim>
  static TAUT_HOST_DEVICE V convexity(const SurfaceJet<V, 2, Dim>& surface, V noise) {
    V l = surface.of[0].d[kDxx];
    V m = surface.of[0].d[kDxy];
    V n = surface.of[0].d[kDyy];
    if constexpr (Dim == 3) {
      // Toward a pole the normal is lost in the noise too, and takes the twist's share of m with it.
      const V blur = noise * (length(surface.derivative(kDx)) + length(surface.derivative(kDy)));
      const V inverse_area = reciprocal(length(surface.area()) + blur + V(1e-30));
      const Vector<V> normal = inverse_area * surface.area();
      l = dot(surface.derivative(kDxx), normal);
      m = dot(surface.derivative(kDxy), normal);
      n = dot(surface.derivative(kDyy), normal);
      noise = noise + blur * inverse_area * length(surface.derivative(kDxy));
    }
    return l * n - m * m + noise * (magnitude(l) + V(2) * magnitude(m) + magnitude(n));
  }
};
