// A curve as a drawing: a scalar field as a graph against x, and points to scale.
#include <algorithm>

#include "base/format_number.hpp"
#include "base/geometry.hpp"
#include "base/output_file.hpp"
#include "mesh/polyline.hpp"
#include "render/camera.hpp"
#include "render/picture.hpp"
#include "render/svg.hpp"
#include "taut/error.hpp"

namespace taut::render {
namespace {

constexpr double kMargin = 70;

/// Maps the curve's bounds onto the page.
class PageTransform {
 public:
  PageTransform(const BoundingBox& bounds, bool to_scale) : centre_(bounds.centre()) {
    const auto fit = [](double room, double size) {
      return size > 0 ? (room - 2 * kMargin) / size : BoundingBox::kFar;
    };
    const double x = fit(kSvgWidth, bounds.size().x);
    const double y = fit(kSvgHeight, bounds.size().y);
    const auto or_one = [](double scale) { return std::isfinite(scale) ? scale : 1; };
    scale_ = {or_one(to_scale ? std::min(x, y) : x), or_one(to_scale ? std::min(x, y) : y)};
  }

  Vec3 operator()(Vec3 point) const {
    return {kSvgWidth / 2 + (point.x - centre_.x) * scale_.x,
            kSvgHeight / 2 - (point.y - centre_.y) * scale_.y};
  }

 private:
  Vec3 centre_;
  Vec3 scale_{};
};

void draw_axes(OutputFile& file, const PageTransform& page, const BoundingBox& bounds) {
  const Vec3 low = page(bounds.low);
  const Vec3 high = page(bounds.high);
  for (const double x : round_ticks(bounds.low.x, bounds.high.x)) {
    const double at = page({x, 0}).x;
    draw_grid_line(file, {at, low.y}, {at, high.y});
    draw_text(file, {at, low.y + 22}, "middle", format_tick(x));
  }
  for (const double y : round_ticks(bounds.low.y, bounds.high.y)) {
    const double at = page({0, y}).y;
    draw_grid_line(file, {low.x, at}, {high.x, at});
    draw_text(file, {low.x - 10, at + 4}, "end", format_tick(y));
  }
}

/// Marks where the curves pass their nodes, unless the marks would hide them.
template <class Place>
void draw_nodes(OutputFile& file, const engine::BandSampler& sampler, Field field, Place place) {
  constexpr std::size_t kMostNodes = 100;
  for (std::size_t s = 0; s < sampler.surface().count(); ++s) {
    const Surface curve = sampler.surface()[s];
    const double first = sampler.coordinates({.surface = s, .columns = 1}, Axis::x)[0];
    const double last =
        sampler.coordinates({.surface = s, .column = sampler.width() - 1, .columns = 1}, Axis::x)[0];
    std::vector<double> nodes = curve.nodes(Axis::x);
    std::erase_if(nodes, [=](double x) { return x < std::min(first, last) || x > std::max(first, last); });
    if (nodes.empty() || nodes.size() > kMostNodes) {
      continue;
    }
    const Sites sites = Grid{Positions::listed(std::move(nodes))};
    const WriteOptions options{.fields = {field}, .run = sampler.run()};
    engine::BandSampler at_nodes(curve, sites, options, Precision::f64);
    mesh::for_each_polyline_point(at_nodes, field, [&](Vec3 point, bool /*joined*/) {
      const Vec3 at = place(point);
      file.print("<circle cx=\"{:.3f}\" cy=\"{:.3f}\" r=\"3.5\" fill=\"#d9480f\"/>\n", at.x, at.y);
    });
  }
}

}  // namespace

void write_svg(OutputFile& file, engine::BandSampler& sampler) {
  if (!sampler.surface().is_curve()) {
    throw Error("an .svg draws a curve; write a surface's picture as .png");
  }
  const Field field = sampler.only_field("an .svg");
  const std::size_t components = sampler.surface().components(field);
  const auto flat = [components](Vec3 point) { return components == 3 ? to_view(point) : point; };
  file.require_room(static_cast<double>(sampler.size()) * 16);
  sampler.expect_passes(2);

  BoundingBox bounds;
  mesh::for_each_polyline_point(sampler, field,
                                [&](Vec3 point, bool /*joined*/) { bounds.add(flat(point)); });
  if (!is_finite(bounds.size())) {
    throw Error("every sample is missing, so there is nothing to draw");
  }
  const PageTransform page(bounds, components > 1);

  begin_svg(file);
  if (components < 3) {
    draw_axes(file, page, bounds);
  }
  file.write(R"(<path fill="none" stroke="#1864ab" stroke-width="2" stroke-linejoin="round" d=")");
  mesh::for_each_polyline_point(sampler, field, [&](Vec3 point, bool joined) {
    const Vec3 at = page(flat(point));
    file.print("\n{}{:.3f},{:.3f}", joined ? 'L' : 'M', at.x, at.y);
  });
  file.write("\"/>\n");
  draw_nodes(file, sampler, field, [&](Vec3 point) { return page(flat(point)); });
  file.write("</svg>\n");
}

}  // namespace taut::render
