// Draws the mesh with a depth buffer, in parallel projection. The picture has one size.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/memory.hpp"
#include "mesh/mesh.hpp"
#include "render/colours.hpp"
#include "render/picture.hpp"
#include "render/png_encoder.hpp"

namespace taut::io {
namespace {

constexpr std::size_t kPictureWidth = 1200;
constexpr std::size_t kPictureHeight = 900;
constexpr std::size_t kFineness = 2;  // Dots along a pixel's side, which are averaged to smooth the outline.

/// Both sides of a surface are lit alike, so this is the unit normal of the side in view.
Vector facing_eye(Vector normal) {
  return dot(normal, normal) > 0 ? unit(normal.z < 0 ? -1 * normal : normal) : Vector{0, 0, 1};
}

Colour lit(Colour paint, Vector normal) {
  static const Vector lamp = unit({-0.45, 0.6, 0.66});
  static const Vector halfway = unit(lamp + Vector{0, 0, 1});
  const double diffuse = 0.3 + 0.2 * normal.z + 0.58 * std::max(dot(normal, lamp), 0.0);
  // Most dots lie too far from the highlight for it to show.
  const double aim = dot(normal, halfway);
  const double gloss = aim > 0.88 ? 70 * std::pow(aim, 48) : 0;
  return diffuse * paint + Colour{gloss, gloss, gloss};
}

/// Where the row at `y` meets a triangle, or passes within `slack` of it.
Interval row_across(const std::array<Vector, 3>& corners, double y, double kSlack) {
  Interval across{HUGE_VAL, -HUGE_VAL};
  for (std::size_t k = 0; k < 3; ++k) {
    const Vector a = corners[k];
    const Vector b = corners[(k + 1) % 3];
    if (a.y != b.y && y >= std::min(a.y, b.y) - kSlack && y <= std::max(a.y, b.y) + kSlack) {
      const double x = a.x + (b.x - a.x) * std::clamp((y - a.y) / (b.y - a.y), 0.0, 1.0);
      across = {std::min(across.from, x - kSlack), std::max(across.to, x + kSlack)};
    }
  }
  return across;
}

/// Each corner's share in the triangle's point that lies nearest to `at` on the screen.
std::array<double, 3> nearest_shares(const std::array<Vector, 3>& corners, double area, Vector at) {
  const auto& [p, q, r] = corners;
  std::array shares = {cross(q - at, r - at).z / area, cross(r - at, p - at).z / area,
                       cross(p - at, q - at).z / area};
  if (std::ranges::min(shares) >= 0) {
    return shares;
  }
  double least = HUGE_VAL;
  for (std::size_t k = 0, next = 1; k < 3; ++k, next = (next + 1) % 3) {
    const Vector edge{corners[next].x - corners[k].x, corners[next].y - corners[k].y};
    const Vector offset{at.x - corners[k].x, at.y - corners[k].y};
    const double along = std::clamp(dot(offset, edge) / dot(edge, edge), 0.0, 1.0);
    if (const Vector miss = offset - along * edge; dot(miss, miss) < least) {
      least = dot(miss, miss);
      shares = {};
      shares[k] = 1 - along;
      shares[next] = along;
    }
  }
  return shares;
}

class Canvas {
 public:
  /// `bounds` are those of all that will be drawn, in view.
  explicit Canvas(const Box& bounds)
      : centre_(bounds.centre()),
        scale_(0.9 * std::min(kWidth / bounds.size().x, kHeight / bounds.size().y)) {
    make_room(dots_, kWidth * kHeight, "a picture");
    dots_.resize(kWidth * kHeight);
  }

  /// `paint` gives the colour for a value between those of the corners.
  template <class Paint>
  void draw(const Vertex& a, const Vertex& b, const Vertex& c, Paint paint) {
    const std::array corners = {place(a), place(b), place(c)};
    const auto& [p, q, r] = corners;
    const double area = cross(q - p, r - p).z;
    if (!std::isnormal(area)) {
      return;
    }
    const auto first = [](double low) { return static_cast<std::size_t>(std::ceil(low)); };
    const auto [top, bottom] = std::minmax({p.y, q.y, r.y});
    for (std::size_t j = first(top - kSlack); j <= bottom + kSlack; ++j) {
      const Interval across = row_across(corners, static_cast<double>(j), kSlack);
      for (std::size_t i = first(std::min<double>(across.from, kWidth)); i <= across.to; ++i) {
        const auto [u, v, w] =
            nearest_shares(corners, area, {static_cast<double>(i), static_cast<double>(j)});
        const auto depth = static_cast<float>(u * p.z + v * q.z + w * r.z);
        if (Dot& dot = dots_.at(j * kWidth + i); depth > dot.depth) {
          const Vector normal = facing_eye(in_view(u * a.normal + v * b.normal + w * c.normal));
          const double value =
              a.attributes.empty() ? 0 : u * a.attributes[0] + v * b.attributes[0] + w * c.attributes[0];
          dot.cover(depth, a.surface, normal);
          store(lit(paint(value), normal), dot.colour.data());
        }
      }
    }
  }

  /// Draws a line wherever two surfaces meet at an angle, or one hides another. Without it, the parallel
  /// faces of a machine part would run together.
  void outline() {
    for (std::size_t k = 0; k + kWidth < dots_.size(); ++k) {
      for (const std::size_t next : {k + 1, k + kWidth}) {
        if (dots_[k].breaks_from(dots_[next])) {
          dots_[k].colour = dots_[next].colour = {74, 48, 34};
        }
      }
    }
  }

  void write(PngEncoder& encoder) const {
    std::vector<std::uint8_t> row(kPictureWidth * 3);
    for (std::size_t j = 0; j < kPictureHeight; ++j) {
      for (std::size_t k = 0; k < row.size(); ++k) {
        std::size_t sum = 0;
        for (std::size_t d = 0; d < kFineness * kFineness; ++d) {
          sum += dots_[(j * kFineness + d / kFineness) * kWidth + k / 3 * kFineness + d % kFineness]
                     .colour[k % 3];
        }
        row[k] = static_cast<std::uint8_t>(sum / (kFineness * kFineness));
      }
      encoder.write_rows(row);
    }
  }

 private:
  static constexpr std::size_t kWidth = kPictureWidth * kFineness;
  static constexpr std::size_t kHeight = kPictureHeight * kFineness;
  /// In dots. It closes the cracks between patches that are sampled apart.
  static constexpr double kSlack = 0.5;

  struct Dot {
    float depth = -HUGE_VALF;
    std::uint16_t surface = 0;  // It only tells neighbours apart, so it may wrap.
    std::array<std::int8_t, 3> normal{};
    std::array<std::uint8_t, 3> colour = {255, 255, 255};

    void cover(float nearer, std::size_t index, Vector facing) {
      depth = nearer;
      surface = static_cast<std::uint16_t>(index);
      const auto packed = [](double part) { return static_cast<std::int8_t>(127 * part); };
      normal = {packed(facing.x), packed(facing.y), packed(facing.z)};
    }

    [[nodiscard]] bool breaks_from(const Dot& other) const {
      if (surface == other.surface || std::isinf(depth) || std::isinf(other.depth)) {
        return false;
      }
      constexpr double kCrease = 0.9 * 127 * 127;  // About 25 degrees.
      // A surface that slopes away from the eye falls by this much from one dot to the next.
      const double fall = 127.0 / std::max<int>(std::min(normal[2], other.normal[2]), 1);
      return std::inner_product(normal.begin(), normal.end(), other.normal.begin(), 0) < kCrease ||
             std::abs(depth - other.depth) > 3 * fall;
    }
  };

  [[nodiscard]] Vector place(const Vertex& vertex) const {
    const Vector offset = scale_ * (in_view(vertex.position) - centre_);
    return {kWidth / 2.0 + offset.x, kHeight / 2.0 - offset.y, offset.z};
  }

  Vector centre_;
  double scale_;
  std::vector<Dot> dots_;
};

/// About half a dot, if the picture is to choose its own samples. A field may vary where the shape does not.
std::optional<double> view_tolerance(const engine::BandSampler& sampler, Field field) {
  if (!sampler.options().fit_view || field != Field::value || sampler.surface().dimension() != 3) {
    return std::nullopt;
  }
  Box bounds;
  for (std::size_t s = 0; s < sampler.surface().count(); ++s) {
    bounds.add(MeshSheet(sampler.surface()[s], *sampler.grid(), std::nullopt, sampler.options()).bounds());
  }
  const double tolerance = length(bounds.size()) / (4 * kFineness * kPictureHeight);
  return std::isnormal(tolerance) ? std::optional(tolerance) : std::nullopt;
}

}  // namespace

void write_view(OutputFile& file, engine::BandSampler& sampler, Field field) {
  Mesh mesh(sampler, Reals::floats_or_doubles, 2, view_tolerance(sampler, field));
  Box bounds;
  mesh.walk({.vertex = [&](const Vertex& vertex) { bounds.add(in_view(vertex.position)); }});

  MeshWalk walk{.normals = true};
  std::optional<ColourMap> colours;
  if (field != Field::value) {
    walk.attributes = {field};
    colours = ColourMap::for_field(colour_range(sampler, field));
  }
  const auto paint = [&](double value) {
    constexpr Colour kClay = {226, 148, 96};
    constexpr Colour kUnknown = {160, 160, 160};
    return !colours ? kClay : std::isfinite(value) ? (*colours)(value) : kUnknown;
  };
  Canvas canvas(bounds);
  walk.triangle = [&](const Vertex& a, const Vertex& b, const Vertex& c) { canvas.draw(a, b, c, paint); };
  mesh.walk(walk);
  canvas.outline();

  PngEncoder encoder(file, kPictureWidth, kPictureHeight, 3);
  canvas.write(encoder);
}

}  // namespace taut::io
