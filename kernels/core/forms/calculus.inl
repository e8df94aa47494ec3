// Exact derivatives, and the geometry that follows from them, for any number type V: a float or a double
// on the GPU, a vector of them on the CPU.
//
// A SIMD function must be defined where its instruction set is switched on, so this file has no guard and no
// namespace. It is included once by calculus.hpp, and once for each SIMD target of each CPU kernel.

/// A function of one variable, with its first N derivatives.
template <class V, int N>
struct Series {
  V d[N + 1];
};

/// The function that has this value and this slope, and does not bend.
template <int N, class V>
TAUT_HOST_DEVICE Series<V, N> line(V value, V slope = V(0)) {
  Series<V, N> f;
  for (int n = 0; n <= N; ++n) {
    f.d[n] = n == 0 ? value : n == 1 ? slope : V(0);
  }
  return f;
}

template <class V, int N>
TAUT_HOST_DEVICE Series<V, N> operator+(Series<V, N> f, const Series<V, N>& g) {
  for (int n = 0; n <= N; ++n) {
    f.d[n] = f.d[n] + g.d[n];
  }
  return f;
}

template <class V, int N>
TAUT_HOST_DEVICE Series<V, N> operator-(Series<V, N> f, const Series<V, N>& g) {
  for (int n = 0; n <= N; ++n) {
    f.d[n] = f.d[n] - g.d[n];
  }
  return f;
}

template <class V, int N>
TAUT_HOST_DEVICE Series<V, N> operator*(V factor, Series<V, N> f) {
  for (int n = 0; n <= N; ++n) {
    f.d[n] = factor * f.d[n];
  }
  return f;
}

/// Leibniz's rule.
template <class V, int N>
TAUT_HOST_DEVICE Series<V, N> operator*(const Series<V, N>& f, const Series<V, N>& g) {
  Series<V, N> p;
  for (int n = 0; n <= N; ++n) {
    p.d[n] = f.d[n] * g.d[0];
    for (int k = 1; k <= n; ++k) {
      p.d[n] = p.d[n] + V(binomial<N>(n, k)) * f.d[n - k] * g.d[k];
    }
  }
  return p;
}

/// The same rule, solved for one factor.
template <class V, int N>
TAUT_HOST_DEVICE Series<V, N> operator/(Series<V, N> f, const Series<V, N>& g) {
  const V inverse = reciprocal(g.d[0]);
  for (int n = 0; n <= N; ++n) {
    for (int k = 1; k <= n; ++k) {
      f.d[n] = f.d[n] - V(binomial<N>(n, k)) * f.d[n - k] * g.d[k];
    }
    f.d[n] = f.d[n] * inverse;
  }
  return f;
}

/// A position in a span: t runs from 0 to 1, and u = 1 - t. Each is rounded from double, so both ends are
/// sharp.
template <class V, int N>
struct LocalParameter {
  Series<V, N> t;
  Series<V, N> u;
};

/// `rate` is dt/dx, so that derivatives come out in the axis's own units.
template <int N, class V>
TAUT_HOST_DEVICE LocalParameter<V, N> local_parameter(V t, V u, V rate) {
  return {line<N>(t, rate), line<N>(u, -rate)};
}

/// One step of Horner's rule in u. `power` is the power of t that the coefficient weighs.
template <class V, int N>
TAUT_HOST_DEVICE void add_bernstein_term(const LocalParameter<V, N>& at, V coefficient, Series<V, N>& power,
                                         Series<V, N>& sum) {
  sum = sum * at.u + coefficient * power;
  power = power * at.t;
}

/// Σ c(k) tᵏ uⁿ⁻ᵏ over `count` = n + 1 terms: a polynomial in Bernstein form, its binomials absorbed in c.
/// `Unrolled` is the count, if the compiler knows it.
template <int Unrolled = 1, class V, int N, class Coefficient>
TAUT_HOST_DEVICE Series<V, N> bernstein(const LocalParameter<V, N>& at, int count, Coefficient c) {
  Series<V, N> sum = line<N>(c(0));
  Series<V, N> power = at.t;
  if constexpr (Unrolled > 1) {
    TAUT_UNROLL_SHORT
    for (int k = 1; k < Unrolled; ++k) {
      add_bernstein_term(at, c(k), power, sum);
    }
  } else {
    TAUT_UNROLL(1)
    for (int k = 1; k < count; ++k) {
      add_bernstein_term(at, c(k), power, sum);
    }
  }
  return sum;
}

/// How far an edge curve has risen from the end that anchors it: along its chord, plus the bulge
/// t u P(t) / (1 + t u Q(t)).
template <class V, int N, class Numerator, class Denominator>
TAUT_HOST_DEVICE Series<V, N> edge_rise(const LocalParameter<V, N>& at, const Series<V, N>& from_anchor,
                                        V chord, EdgeShape shape, Numerator p, Denominator q) {
  const Series<V, N> inside = at.t * at.u;
  Series<V, N> bulge = inside * bernstein(at, shape.numerator, p);
  if (shape.denominator > 0) {
    Series<V, N> below = inside * bernstein(at, shape.denominator, q);
    below.d[0] = below.d[0] + V(1);
    bulge = bulge / below;
  }
  return chord * from_anchor + bulge;
}

/// A function of x and y, with its derivatives up to order N, indexed by FieldIndex.
template <class V, int N>
struct Jet {
  V d[term_count(N)];
};

template <class V, int N>
TAUT_HOST_DEVICE Jet<V, N> operator/(const Jet<V, N>& f, const Jet<V, N>& g) {
  const V inverse = reciprocal(g.d[kValue]);
  Jet<V, N> q;
  const V value = q.d[kValue] = f.d[kValue] * inverse;
  if constexpr (N >= 1) {
    q.d[kDx] = (f.d[kDx] - value * g.d[kDx]) * inverse;
    q.d[kDy] = (f.d[kDy] - value * g.d[kDy]) * inverse;
  }
  if constexpr (N >= 2) {
    q.d[kDxx] = (f.d[kDxx] - V(2) * q.d[kDx] * g.d[kDx] - value * g.d[kDxx]) * inverse;
    q.d[kDxy] = (f.d[kDxy] - q.d[kDx] * g.d[kDy] - q.d[kDy] * g.d[kDx] - value * g.d[kDxy]) * inverse;
    q.d[kDyy] = (f.d[kDyy] - V(2) * q.d[kDy] * g.d[kDy] - value * g.d[kDyy]) * inverse;
  }
  return q;
}

/// f + α (g - f).
template <class V, int N>
TAUT_HOST_DEVICE Jet<V, N> mix(Jet<V, N> f, Jet<V, N> g, const Jet<V, N>& alpha) {
  for (int term = 0; term < term_count(N); ++term) {
    g.d[term] = g.d[term] - f.d[term];
    f.d[term] = f.d[term] + alpha.d[kValue] * g.d[term];
  }
  for (int term = 1; term < term_count(N); ++term) {
    f.d[term] = f.d[term] + alpha.d[term] * g.d[kValue];
  }
  if constexpr (N >= 2) {
    f.d[kDxx] = f.d[kDxx] + V(2) * alpha.d[kDx] * g.d[kDx];
    f.d[kDxy] = f.d[kDxy] + alpha.d[kDx] * g.d[kDy] + alpha.d[kDy] * g.d[kDx];
    f.d[kDyy] = f.d[kDyy] + V(2) * alpha.d[kDy] * g.d[kDy];
  }
  return f;
}

template <class V>
struct Vector {
  V x;
  V y;
  V z;
};

template <class V>
TAUT_HOST_DEVICE Vector<V> operator+(const Vector<V>& a, const Vector<V>& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}

template <class V>
TAUT_HOST_DEVICE Vector<V> operator*(V factor, const Vector<V>& a) {
  return {factor * a.x, factor * a.y, factor * a.z};
}

template <class V>
TAUT_HOST_DEVICE V dot(const Vector<V>& a, const Vector<V>& b) {
  return multiply_add(a.x, b.x, multiply_add(a.y, b.y, a.z * b.z));
}

template <class V>
TAUT_HOST_DEVICE Vector<V> cross(const Vector<V>& a, const Vector<V>& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

template <class V>
TAUT_HOST_DEVICE Vector<V> normalised(const Vector<V>& a) {
  return inverse_root(dot(a, a)) * a;
}

/// A surface near one point: a jet for its height (Dim 1), or for each coordinate (Dim 3).
template <class V, int N, int Dim>
struct SurfaceJet {
  Jet<V, N> of[Dim];

  /// A height field is the surface (x, y, z).
  [[nodiscard]] TAUT_HOST_DEVICE Vector<V> derivative(int term) const {
    if constexpr (Dim == 1) {
      return {V(term == kDx ? 1 : 0), V(term == kDy ? 1 : 0), of[0].d[term]};
    } else {
      return {of[0].d[term], of[1].d[term], of[2].d[term]};
    }
  }

  /// dx × dy.
  [[nodiscard]] TAUT_HOST_DEVICE Vector<V> area() const {
    if constexpr (Dim == 1) {
      return {V(0) - of[0].d[kDx], V(0) - of[0].d[kDy], V(1)};  // Unlike negation, this gives no -0.
    } else {
      return cross(derivative(kDx), derivative(kDy));
    }
  }
};

/// Puts a form's channels together. `base(c)` and `overlay(c)` give a channel's jet; form.hpp has the rule.
template <int Dim, class V, int N, class T, class Base, class Overlay>
TAUT_HOST_DEVICE SurfaceJet<V, N, Dim> assemble(bool rational, bool blended, const T* origin, Base base,
                                                Overlay overlay) {
  SurfaceJet<V, N, Dim> surface;
  TAUT_UNROLL(Dim)
  for (int c = 0; c < Dim; ++c) {
    surface.of[c] = base(c);
  }
  if (rational) {
    const Jet<V, N> weight = base(Dim);
    for (int c = 0; c < Dim; ++c) {
      surface.of[c] = surface.of[c] / weight;
      surface.of[c].d[kValue] = surface.of[c].d[kValue] + V(origin[c]);
    }
  }
  if (blended) {
    const Jet<V, N> alpha = overlay(Dim);
    TAUT_UNROLL(Dim)
    for (int c = 0; c < Dim; ++c) {
      surface.of[c] = mix(surface.of[c], overlay(c), alpha);
    }
  }
  return surface;
}

/// Hands `put(field, number or Vector)` each wanted field among the value and its derivatives.
template <class V, int N, int Dim, class Put>
TAUT_HOST_DEVICE void put_derivatives(const SurfaceJet<V, N, Dim>& surface, FieldSet wanted, V low, V high,
                                      Put put) {
  TAUT_UNROLL(term_count(N))
  for (int term = 0; term < term_count(N); ++term) {
    if (N == 0 || has_field(wanted, term)) {
      if constexpr (Dim == 1) {
        put(term, term == kValue ? clamp_or_nan(surface.of[0].d[term], low, high) : surface.of[0].d[term]);
      } else {
        put(term, surface.derivative(term));
      }
    }
  }
}

/// The same for a curve's curvature. It is signed for a graph or a plane curve: positive where it turns left.
template <class V, int N, int Dim, class Put>
TAUT_HOST_DEVICE void put_curvature(const SurfaceJet<V, N, Dim>& surface, FieldSet wanted, int dimension,
                                    Put put) {
  if constexpr (N >= 2) {
    if (has_field(wanted, kCurvature)) {
      const Vector<V> velocity = surface.derivative(kDx);
      const V slowness = inverse_root(dot(velocity, velocity));
      const Vector<V> turn = cross(slowness * velocity, slowness * (slowness * surface.derivative(kDxx)));
      put(kCurvature, dimension == 1 ? -turn.y : dimension == 2 ? turn.z : root(dot(turn, turn)));
    }
  }
}

/// The same for the normal, and for the curvatures from the two fundamental forms.
template <class V, int N, int Dim, class Put>
TAUT_HOST_DEVICE void put_geometry(const SurfaceJet<V, N, Dim>& surface, FieldSet wanted, Put put) {
  if constexpr (N >= 1) {
    if ((wanted & kNormalFields) == 0) {
      return;
    }
    const Vector<V> area = surface.area();
    const V inverse_area = inverse_root(dot(area, area));
    const Vector<V> normal = inverse_area * area;
    if (has_field(wanted, kNormal)) {
      put(kNormal, normal);
    }
    if constexpr (N >= 2) {
      const V l = dot(surface.derivative(kDxx), normal) * inverse_area;
      const V m = dot(surface.derivative(kDxy), normal) * inverse_area;
      const V n = dot(surface.derivative(kDyy), normal) * inverse_area;
      if (has_field(wanted, kGaussian)) {
        put(kGaussian, l * n - m * m);
      }
      if (has_field(wanted, kMean)) {
        const Vector<V> dx = surface.derivative(kDx);
        const Vector<V> dy = surface.derivative(kDy);
        put(kMean, (V(0.5) * (dot(dx, dx) * n + dot(dy, dy) * l) - dot(dx, dy) * m) * inverse_area);
      }
    }
  }
}
