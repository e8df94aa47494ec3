// NURBS in the free-form part of Wavefront OBJ. A vertex's weight follows its position, which is not
// multiplied by it, and u runs fastest.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "base/output_file.hpp"
#include "io/spline/formats.hpp"
#include "schemes/splines/knot_vector.hpp"
#include "taut/schemes.hpp"
#include "taut/trim.hpp"

namespace taut::io {
namespace {

bool surrounds(const TrimLoop& loop, std::array<double, 2> point) {
  bool inside = false;
  for (std::size_t k = 0; k < loop.size(); ++k) {
    const auto [x0, y0] = loop[k];
    const auto [x1, y1] = loop[(k + 1) % loop.size()];
    if ((y0 > point[1]) != (y1 > point[1]) && std::lerp(x0, x1, (point[1] - y0) / (y1 - y0)) < point[0]) {
      inside = !inside;
    }
  }
  return inside;
}

/// Loops may touch, so several points of the inner one are tested, and the majority decides.
bool encloses(const TrimLoop& outer, const TrimLoop& inner) {
  constexpr std::size_t kVoters = 7;
  std::size_t votes = 0;
  for (std::size_t k = 0; k < kVoters; ++k) {
    const std::size_t corner = k * inner.size() / kVoters;
    const auto [x0, y0] = inner[corner];
    const auto [x1, y1] = inner[(corner + 1) % inner.size()];
    votes += surrounds(outer, {(x0 + x1) / 2, (y0 + y1) / 2}) ? 1 : 0;
  }
  return 2 * votes > kVoters;
}

struct NestedLoop {
  std::size_t index;
  bool is_hole;
};

/// OBJ wants each outer loop, and then its holes.
std::vector<NestedLoop> nested(const std::vector<TrimLoop>& loops) {
  std::vector<std::vector<std::size_t>> around(loops.size());
  for (std::size_t k = 0; k < loops.size(); ++k) {
    for (std::size_t other = 0; other < loops.size(); ++other) {
      if (other != k && encloses(loops[other], loops[k])) {
        around[k].push_back(other);
      }
    }
  }
  const auto depth = [&](std::size_t k) { return around[k].size(); };
  std::vector<NestedLoop> order;
  for (std::size_t k = 0; k < loops.size(); ++k) {
    order.push_back({k, depth(k) % 2 == 1});
  }
  std::ranges::stable_sort(order, {}, [&](NestedLoop loop) {
    return std::pair(loop.is_hole ? std::ranges::max(around[loop.index], {}, depth) : loop.index,
                     loop.is_hole);
  });
  return order;
}

/// The curves of an entry of the key `trim`.
std::vector<Scene> curves_in(const Scene& loop) {
  if (const Value* curves = loop.find("curves")) {
    return *curves->scenes();
  }
  std::vector<double> corners = loop.find("polygon")->numbers()->to_vector();
  corners.insert(corners.end(), {corners[0], corners[1]});
  const std::size_t count = corners.size() / 2;
  return {Scene{{"degree", 1}, {"points", Array(std::move(corners), {count, 2})}}};
}

class FreeFormWriter {
 public:
  explicit FreeFormWriter(OutputFile& file) : file_(file) {}

  void write(const Surface& nurbs) {
    if (nurbs.scheme() != "nurbs") {
      throw Error(fmt::format("free-form OBJ holds NURBS, not the scheme \"{}\"", nurbs.scheme()));
    }
    if (nurbs.dimension() == 1) {
      throw Error("free-form OBJ holds points, not heights; to_nurbs lifts them");
    }
    if (const Value* unit = nurbs.scene().find("unit")) {
      file_.print("# unit: {}\n", *unit->text());
    }
    std::string trims;
    for (const auto [index, is_hole] : nested(trim_loops(nurbs, 1e-4))) {
      trims += is_hole ? "hole" : "trim";
      for (const Scene& curve : curves_in((*nurbs.scene().find("trim")->scenes())[index])) {
        const Interval range = write_element(curve, true);
        file_.write("end\n");
        trims += fmt::format(" {} {} {}", range.from, range.to, ++plane_curves_);
      }
      trims += "\n";
    }
    write_element(nurbs.scene(), false);
    file_.print("{}end\n", trims);
  }

 private:
  void write_vertices(const Scene& scene, bool in_plane) {
    const Array& net = *scene.find("points")->numbers();
    const std::vector<double> points = net.to_vector();
    const std::size_t dimension = net.shape().back();
    const Value* given = scene.find("weights");
    const std::vector<double> weights =
        given != nullptr ? given->numbers()->to_vector() : std::vector<double>();
    for (std::size_t k = 0; k < points.size() / dimension; ++k) {
      file_.print("{} {}{}", in_plane ? "vp" : "v",
                  fmt::join(std::span(points).subspan(k * dimension, dimension), " "),
                  dimension == 2 && !in_plane ? " 0" : "");
      // A single weight stands for all.
      if (!weights.empty()) {
        file_.print(" {}", weights[k % weights.size()]);
      }
      file_.write("\n");
      ++(in_plane ? plane_vertices_ : vertices_);
    }
  }

  /// Writes an element without its `end`, and returns its range along u.
  Interval write_element(const Scene& scene, bool in_plane) {
    const std::size_t& last = in_plane ? plane_vertices_ : vertices_;
    const std::size_t first = last + 1;
    write_vertices(scene, in_plane);

    const Array::Shape& shape = scene.find("points")->numbers()->shape();
    const std::size_t axes = shape.size() - 1;
    const scheme::Keys keys(scene, scheme_named("nurbs"));
    std::vector<int> degrees;
    std::vector<double> ranges;
    std::string parameters;
    for (std::size_t axis = 0; axis < axes; ++axis) {
      const std::size_t count = shape[axes - 1 - axis];
      const scheme::KnotVector row = scheme::read_knots(keys, axis == 0, axes == 1, static_cast<int>(count));
      degrees.push_back(row.degree);
      ranges.insert(ranges.end(), {row.knots[row.degree], row.knots[count]});
      parameters += fmt::format("parm {} {}\n", "uv"[axis], fmt::join(row.knots, " "));
    }
    file_.print("cstype {}bspline\ndeg {}\n", scene.contains("weights") ? "rat " : "",
                fmt::join(degrees, " "));
    if (in_plane) {
      file_.write("curv2");
    } else {
      file_.print("{} {}", axes == 1 ? "curv" : "surf", fmt::join(ranges, " "));
    }
    for (std::size_t k = first; k <= last; ++k) {
      file_.print(" {}", k);
    }
    file_.print("\n{}", parameters);
    return {ranges[0], ranges[1]};
  }

  OutputFile& file_;
  // How many have been written:
  std::size_t vertices_ = 0;
  std::size_t plane_vertices_ = 0;
  std::size_t plane_curves_ = 0;
};

}  // namespace

void write_free_form_obj(OutputFile& file, const Scene& nurbs) {
  const Surface all(nurbs);
  FreeFormWriter writer(file);
  for (std::size_t k = 0; k < all.count(); ++k) {
    writer.write(all[k]);
  }
}

}  // namespace taut::io
