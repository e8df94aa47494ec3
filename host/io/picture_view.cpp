// Draws the mesh with a depth buffer, in parallel projection. The samples set how fine the mesh is, and the
// picture has one size.
#include <algorithm>
#include <cmath>

#include "io/colours.hpp"
#include "io/mesh.hpp"
#include "io/picture.hpp"
#include "io/png_encoder.hpp"

namespace taut::io {
namespace {

constexpr std::size_t picture_width = 1200;
constexpr std::size_t picture_height = 900;
constexpr std::size_t fineness = 2;  // Dots along a pixel's side, which are averaged to smooth the outline.

/// Both sides of a surface are lit alike.
Colour lit(Colour paint, Vector normal) {
  static const Vector lamp = unit({-0.45, 0.6, 0.66});
  static const Vector halfway = unit(lamp + Vector{0, 0, 1});
  const Vector n = dot(normal, normal) > 0 ? unit(normal.z < 0 ? -1 * normal : normal) : Vector{0, 0, 1};
  const double diffuse = 0.3 + 0.2 * n.z + 0.58 * std::max(dot(n, lamp), 0.0);
  const double gloss = 70 * std::pow(std::max(dot(n, halfway), 0.0), 48);
  return diffuse * paint + Colour{gloss, gloss, gloss};
}

class Canvas {
 public:
  /// `bounds` are those of all that will be drawn, in view.
  explicit Canvas(const Box& bounds)
      : centre_(bounds.centre()),
        scale_(0.9 * std::min(width / bounds.size().x, height / bounds.size().y)),
        dots_(width * height) {}

  /// `paint` gives the colour for a value between those of the corners.
  template <class Paint>
  void draw(const Vertex& a, const Vertex& b, const Vertex& c, Paint paint) {
    const Vector p = place(a);
    const Vector q = place(b);
    const Vector r = place(c);
    const double area = cross(q - p, r - p).z;
    if (!std::isnormal(area)) {
      return;
    }
    const auto first = [](double low) { return static_cast<std::size_t>(std::ceil(low)); };
    for (std::size_t j = first(std::min({p.y, q.y, r.y})); j <= std::max({p.y, q.y, r.y}); ++j) {
      for (std::size_t i = first(std::min({p.x, q.x, r.x})); i <= std::max({p.x, q.x, r.x}); ++i) {
        const Vector at{static_cast<double>(i), static_cast<double>(j)};
        const double u = cross(q - at, r - at).z / area;
        const double v = cross(r - at, p - at).z / area;
        const double w = 1 - u - v;
        const auto depth = static_cast<float>(u * p.z + v * q.z + w * r.z);
        Dot& dot = dots_.at(j * width + i);
        // The slack closes the cracks that rounding leaves between patches.
        if (std::min({u, v, w}) >= -1e-3 && depth > dot.depth) {
          dot.depth = depth;
          const Vector normal = in_view(u * a.normal + v * b.normal + w * c.normal);
          store(lit(paint(u * a.attribute + v * b.attribute + w * c.attribute), normal), dot.colour.data());
        }
      }
    }
  }

  void write(PngEncoder& encoder) const {
    std::vector<std::uint8_t> row(picture_width * 3);
    for (std::size_t j = 0; j < picture_height; ++j) {
      for (std::size_t k = 0; k < row.size(); ++k) {
        std::size_t sum = 0;
        for (std::size_t d = 0; d < fineness * fineness; ++d) {
          sum += dots_[(j * fineness + d / fineness) * width + k / 3 * fineness + d % fineness].colour[k % 3];
        }
        row[k] = static_cast<std::uint8_t>(sum / (fineness * fineness));
      }
      encoder.write_rows(row);
    }
  }

 private:
  static constexpr std::size_t width = picture_width * fineness;
  static constexpr std::size_t height = picture_height * fineness;

  struct Dot {
    float depth = -HUGE_VALF;
    std::array<std::uint8_t, 3> colour = {255, 255, 255};
  };

  [[nodiscard]] Vector place(const Vertex& vertex) const {
    const Vector offset = scale_ * (in_view(vertex.position) - centre_);
    return {width / 2.0 + offset.x, height / 2.0 - offset.y, offset.z};
  }

  Vector centre_;
  double scale_;
  std::vector<Dot> dots_;
};

}  // namespace

void write_view(OutputFile& file, Job& job, Field field) {
  job.expect_passes(2);
  Box bounds;
  walk_mesh(job, {.vertex = [&](const Vertex& vertex, auto&&...) { bounds.add(in_view(vertex.position)); }});

  MeshWalk walk{.normals = true};
  std::optional<ColourMap> colours;
  if (field != Field::value) {
    walk.attributes = {field};
    colours = ColourMap::for_field(colour_range(job, field));
  }
  const auto paint = [&](double value) {
    constexpr Colour clay = {226, 148, 96};
    constexpr Colour unknown = {160, 160, 160};
    return !colours ? clay : std::isfinite(value) ? (*colours)(value) : unknown;
  };
  Canvas canvas(bounds);
  walk.triangle = [&](const Vertex& a, const Vertex& b, const Vertex& c) { canvas.draw(a, b, c, paint); };
  walk_mesh(job, walk);

  PngEncoder encoder(file, picture_width, picture_height, 3);
  canvas.write(encoder);
}

}  // namespace taut::io
