// A software rasteriser: shaded triangles in a supersampled image of one fixed size.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "base/geometry.hpp"
#include "base/output_file.hpp"
#include "mesh/triangle_stream.hpp"
#include "render/colours.hpp"

namespace taut::render {

class DepthBuffer {
 public:
  static constexpr std::size_t kImageWidth = 1200;
  static constexpr std::size_t kImageHeight = 900;
  /// Subpixels along a pixel's side. They are averaged, for antialiasing.
  static constexpr std::size_t kSupersampling = 2;

  /// `bounds` holds all that will be drawn, in view coordinates. `colours` maps a vertex's first attribute,
  /// and must outlive this object; if it is null, the surfaces have one colour.
  DepthBuffer(const BoundingBox& bounds, const ColourMap* colours);

  void draw(const mesh::Vertex& a, const mesh::Vertex& b, const mesh::Vertex& c);
  /// Draws a line wherever two surfaces meet at an angle, or one hides another. Without it, the parallel
  /// faces of a machine part would run together.
  void outline();
  void write_png(OutputFile& file) const;

 private:
  static constexpr std::size_t kWidth = kImageWidth * kSupersampling;
  static constexpr std::size_t kHeight = kImageHeight * kSupersampling;

  struct Subpixel {
    float depth = -HUGE_VALF;
    std::uint16_t surface = 0;  // It only tells neighbours apart, so it may wrap.
    std::array<std::int8_t, 3> normal{};
    std::array<std::uint8_t, 3> colour = {255, 255, 255};

    void cover(float nearer, std::size_t index, Vec3 facing);
    /// Whether a crease or a silhouette of two surfaces lies between this subpixel and a neighbour.
    [[nodiscard]] bool has_edge_with(const Subpixel& other) const;
  };

  [[nodiscard]] Vec3 to_screen(const mesh::Vertex& vertex) const;
  [[nodiscard]] Colour base_colour(double value) const;

  Vec3 centre_;
  double scale_;
  const ColourMap* colours_;
  std::vector<Subpixel> subpixels_;
};

}  // namespace taut::render
