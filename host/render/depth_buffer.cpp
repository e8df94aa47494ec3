#include "render/depth_buffer.hpp"

#include <algorithm>
#include <cstddef>
#include <numeric>

#include "base/geometry.hpp"
#include "base/memory.hpp"
#include "render/camera.hpp"
#include "render/png_encoder.hpp"

namespace taut::render {
namespace {

/// Triangles grow by this many subpixels, which closes the cracks between patches that are sampled
/// separately.
constexpr double kSlack = 0.5;

/// Both sides of a surface are lit alike, so this is the unit normal of the side in view.
Vec3 facing_eye(Vec3 normal) {
  return dot(normal, normal) > 0 ? normalised(normal.z < 0 ? -1.0 * normal : normal) : Vec3{0, 0, 1};
}

Colour blinn_phong(Colour paint, Vec3 normal) {
  static const Vec3 lamp = normalised({-0.45, 0.6, 0.66});
  static const Vec3 halfway = normalised(lamp + Vec3{0, 0, 1});
  const double diffuse = 0.3 + 0.2 * normal.z + 0.58 * std::max(dot(normal, lamp), 0.0);
  // Most subpixels lie too far from the highlight for it to show.
  const double aim = dot(normal, halfway);
  const double gloss = aim > 0.88 ? 70 * std::pow(aim, 48) : 0;
  return diffuse * paint + Colour{gloss, gloss, gloss};
}

/// Where the row at `y` meets a triangle, or passes within `kSlack` of it.
Interval scanline_span(const std::array<Vec3, 3>& corners, double y) {
  Interval across{HUGE_VAL, -HUGE_VAL};
  for (std::size_t k = 0; k < 3; ++k) {
    const Vec3 a = corners[k];
    const Vec3 b = corners[(k + 1) % 3];
    if (a.y != b.y && y >= std::min(a.y, b.y) - kSlack && y <= std::max(a.y, b.y) + kSlack) {
      const double x = a.x + (b.x - a.x) * std::clamp((y - a.y) / (b.y - a.y), 0.0, 1.0);
      across = {std::min(across.from, x - kSlack), std::max(across.to, x + kSlack)};
    }
  }
  return across;
}

/// The barycentric coordinates of the triangle's point nearest to `at` on the screen.
std::array<double, 3> nearest_barycentrics(const std::array<Vec3, 3>& corners, double area, Vec3 at) {
  const auto& [p, q, r] = corners;
  std::array weights = {cross(q - at, r - at).z / area, cross(r - at, p - at).z / area,
                        cross(p - at, q - at).z / area};
  if (std::ranges::min(weights) >= 0) {
    return weights;
  }
  double least = HUGE_VAL;
  for (std::size_t k = 0, next = 1; k < 3; ++k, next = (next + 1) % 3) {
    const Vec3 edge{corners[next].x - corners[k].x, corners[next].y - corners[k].y};
    const Vec3 offset{at.x - corners[k].x, at.y - corners[k].y};
    const double along = std::clamp(dot(offset, edge) / dot(edge, edge), 0.0, 1.0);
    if (const Vec3 miss = offset - along * edge; dot(miss, miss) < least) {
      least = dot(miss, miss);
      weights = {};
      weights[k] = 1 - along;
      weights[next] = along;
    }
  }
  return weights;
}

}  // namespace

inline void DepthBuffer::Subpixel::cover(float nearer, std::size_t index, Vec3 facing) {
  depth = nearer;
  surface = static_cast<std::uint16_t>(index);
  const auto packed = [](double part) { return static_cast<std::int8_t>(127 * part); };
  normal = {packed(facing.x), packed(facing.y), packed(facing.z)};
}

inline bool DepthBuffer::Subpixel::has_edge_with(const Subpixel& other) const {
  if (surface == other.surface || std::isinf(depth) || std::isinf(other.depth)) {
    return false;
  }
  constexpr double kCrease = 0.9 * 127 * 127;  // About 25 degrees.
  // A surface that slopes away from the eye falls by this much from one subpixel to the next.
  const double fall = 127.0 / std::max<int>(std::min(normal[2], other.normal[2]), 1);
  return std::inner_product(normal.begin(), normal.end(), other.normal.begin(), 0) < kCrease ||
         std::abs(depth - other.depth) > 3 * fall;
}

DepthBuffer::DepthBuffer(const BoundingBox& bounds, const ColourMap* colours)
    : centre_(bounds.centre()),
      scale_(0.9 * std::min(kWidth / bounds.size().x, kHeight / bounds.size().y)),
      colours_(colours) {
  make_room(subpixels_, kWidth * kHeight, "a picture");
  subpixels_.resize(kWidth * kHeight);
}

inline Vec3 DepthBuffer::to_screen(const mesh::Vertex& vertex) const {
  const Vec3 offset = scale_ * (to_view(vertex.position) - centre_);
  return {kWidth / 2.0 + offset.x, kHeight / 2.0 - offset.y, offset.z};
}

inline Colour DepthBuffer::base_colour(double value) const {
  constexpr Colour kClay = {226, 148, 96};
  constexpr Colour kUnknown = {160, 160, 160};
  return colours_ == nullptr ? kClay : std::isfinite(value) ? (*colours_)(value) : kUnknown;
}

void DepthBuffer::draw(const mesh::Vertex& a, const mesh::Vertex& b, const mesh::Vertex& c) {
  const std::array corners = {to_screen(a), to_screen(b), to_screen(c)};
  const auto& [p, q, r] = corners;
  const double area = cross(q - p, r - p).z;
  if (!std::isnormal(area)) {
    return;
  }
  const auto first = [](double low) { return static_cast<std::size_t>(std::ceil(low)); };
  const auto [top, bottom] = std::minmax({p.y, q.y, r.y});
  for (std::size_t j = first(top - kSlack); j <= bottom + kSlack; ++j) {
    const Interval across = scanline_span(corners, static_cast<double>(j));
    for (std::size_t i = first(std::min<double>(across.from, kWidth)); i <= across.to; ++i) {
      const auto [u, v, w] =
          nearest_barycentrics(corners, area, {static_cast<double>(i), static_cast<double>(j)});
      const auto depth = static_cast<float>(u * p.z + v * q.z + w * r.z);
      if (Subpixel& subpixel = subpixels_.at(j * kWidth + i); depth > subpixel.depth) {
        const Vec3 normal = facing_eye(to_view(u * a.normal + v * b.normal + w * c.normal));
        const double value =
            a.attributes.empty() ? 0 : u * a.attributes[0] + v * b.attributes[0] + w * c.attributes[0];
        subpixel.cover(depth, a.surface, normal);
        store(blinn_phong(base_colour(value), normal), subpixel.colour.data());
      }
    }
  }
}

void DepthBuffer::outline() {
  for (std::size_t k = 0; k + kWidth < subpixels_.size(); ++k) {
    for (const std::size_t next : {k + 1, k + kWidth}) {
      if (subpixels_[k].has_edge_with(subpixels_[next])) {
        subpixels_[k].colour = subpixels_[next].colour = {74, 48, 34};
      }
    }
  }
}

void DepthBuffer::write_png(OutputFile& file) const {
  constexpr std::size_t kSide = kSupersampling;
  PngEncoder encoder(file, kImageWidth, kImageHeight, 3);
  std::vector<std::uint8_t> row(kImageWidth * 3);
  for (std::size_t j = 0; j < kImageHeight; ++j) {
    for (std::size_t k = 0; k < row.size(); ++k) {
      std::size_t sum = 0;
      for (std::size_t d = 0; d < kSide * kSide; ++d) {
        sum += subpixels_[(j * kSide + d / kSide) * kWidth + k / 3 * kSide + d % kSide].colour[k % 3];
      }
      row[k] = static_cast<std::uint8_t>(sum / (kSide * kSide));
    }
    encoder.write_rows(row);
  }
}

}  // namespace taut::render
