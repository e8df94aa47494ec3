// Each scheme against its paper's formula: every field, alone and together, dense and scattered.
#include <map>

#include "kernels/paper_formulas.hpp"
#include "support/each_device.hpp"

namespace taut::test {
namespace {

/// Heights, or points near the graph of such heights, whose tangents are never close to parallel.
Array data(Random& random, const Numbers& x, const Numbers& y, int dimension, int order_x, int order_y) {
  if (dimension == 1) {
    return random.array({y.size(), x.size()}, -1, 1);
  }
  Numbers points;
  for (const double down : y) {
    for (const double across : x) {
      const auto flat = [&](double position, int own, int other) {
        return other > 0 ? 0 : own > 0 ? 1 : position;
      };
      points.insert(points.end(),
                    {flat(across, order_x, order_y) + random.number(-0.05, 0.05),
                     flat(down, order_y, order_x) + random.number(-0.05, 0.05), random.number(-1, 1)});
    }
  }
  return Array(points, {y.size(), x.size(), 3});
}

Scene hermite_scene(const std::string& scheme, int dimension) {
  Random random(dimension);
  const Numbers x = random.axis(6);
  const Numbers y = random.axis(4);
  const bool strips = scheme == "tensor";
  Scene scene{{"scheme", scheme},
              {"x", x},
              {"y", y},
              {"values", data(random, x, y, dimension, 0, 0)},
              {"dx", data(random, x, y, dimension, 1, 0)},
              {"dy", data(random, x, y, dimension, 0, 1)},
              {"dxy", data(random, x, y, dimension, 1, 1)},
              {"tension_x", random.array(strips ? Array::Shape{5} : Array::Shape{4, 5}, 0.5, 5)},
              {"tension_y", random.array(strips ? Array::Shape{3} : Array::Shape{3, 6}, 0.5, 5)}};
  return scheme == "coons-bicubic" ? scene.set("blend_tension", Numbers{2.5, 0.8}) : scene;
}

Scene nurbs_scene(const Numbers& knots_x, std::size_t px, const Numbers& knots_y, std::size_t py,
                  int dimension, bool rational) {
  Random random(px + py);
  const Numbers x = counting(knots_x.size() - px - 1);
  const Numbers y = counting(knots_y.size() - py - 1);
  return {{"scheme", "nurbs"},
          {"degree", Numbers{static_cast<double>(px), static_cast<double>(py)}},
          {"knots_x", knots_x},
          {"knots_y", knots_y},
          {"points", data(random, x, y, dimension, 0, 0)},
          {"weights", random.array({y.size(), x.size()}, rational ? 0.7 : 1, rational ? 1.4 : 1)}};
}

Numbers clamped(std::size_t degree, Numbers inner) {
  inner.insert(inner.begin(), degree, inner.front());
  inner.insert(inner.end(), degree, inner.back());
  return inner;
}

std::vector<std::pair<std::string, Scene>> scenes() {
  std::vector<std::pair<std::string, Scene>> all;
  for (const int dimension : {1, 3}) {
    const auto add = [&](const std::string& name, const Scene& scene) {
      all.emplace_back(name + (dimension == 1 ? " heights" : " points"), scene);
    };
    for (const char* scheme : {"tensor", "coons", "coons-bicubic"}) {
      add(scheme, hermite_scene(scheme, dimension));
    }
    const Numbers repeated = clamped(3, {0, 1, 1, 2.5, 2.5, 2.5, 4});
    const Numbers unclamped{-2, -1.5, 0, 1, 1.7, 3, 4.5, 5};
    add("bicubic nurbs", nurbs_scene(repeated, 3, clamped(3, {1, 2, 4}), 3, dimension, true));
    add("unclamped b-spline", nurbs_scene(repeated, 3, unclamped, 2, dimension, false));
    add("bilinear nurbs", nurbs_scene(clamped(1, {0, 1, 3}), 1, clamped(1, {0, 2}), 1, dimension, true));
    add("quintic nurbs", nurbs_scene(unclamped, 2, clamped(5, {0, 2, 3, 6}), 5, dimension, true));
  }
  all.emplace_back("degree 25", nurbs_scene(clamped(25, {0, 10, 25}), 25, clamped(4, {0, 4}), 4, 3, true));
  return all;
}

/// Every node, and places between them, in no order but with runs that rise and fall.
Numbers positions(const Numbers& nodes, std::size_t between, Random& random) {
  Numbers all = random.numbers(between, nodes.front(), nodes.back());
  all.insert(all.begin(), nodes.begin(), nodes.end());
  std::sort(all.begin(), all.begin() + all.size() / 2);
  std::sort(all.begin() + all.size() * 3 / 4, all.end(), std::greater());
  return all;
}

TEST_P(OnEachDevice, MatchesThePapersFormulas) {
  using enum Field;
  const std::vector<Field> every{value, dx, dy, dxx, dxy, dyy, normal, gaussian, mean};
  std::vector<std::vector<Field>> requests{{value, normal}, every};
  for (const Field field : every) {
    requests.push_back({field});
  }
  static std::map<std::string, std::vector<Numbers>> references;
  for (const auto& [name, scene] : scenes()) {
    const Surface surface(scene);
    Random random(7);
    const Numbers x = positions(surface.nodes(Axis::x), 41, random);
    const Numbers y = positions(surface.nodes(Axis::y), 5, random);
    if (!references.contains(name)) {
      references[name] = reference_fields(formula_of(scene), static_cast<int>(surface.dimension()), x, y);
    }
    for (const Precision precision : {Precision::f32, Precision::f64}) {
      for (const std::vector<Field>& fields : requests) {
        const auto dense = sample_fields(surface, listed(x, y), fields, precision);
        const auto scattered = fields.size() > 1 || fields[0] == value
                                   ? scatter_fields(surface, x, y, fields, precision)
                                   : dense;
        for (std::size_t k = 0; k < fields.size(); ++k) {
          SCOPED_TRACE(name + ", " + std::string(name_of(fields[k])) + " among " +
                       std::to_string(fields.size()));
          const Numbers& expected = references[name][static_cast<int>(fields[k])];
          const double tolerance = precision == Precision::f64 ? 1e-12 : fields[k] == value ? 2e-6 : 5e-5;
          ASSERT_TRUE(near(dense[k], expected, tolerance));
          ASSERT_TRUE(near(scattered[k], expected, tolerance));
        }
      }
    }
  }
}

TEST_P(OnEachDevice, MakesAnExactSphere) {
  const Surface surface(sphere());
  for (const auto& [precision, tolerance] : {std::pair(Precision::f64, 1e-14), {Precision::f32, 4e-6}}) {
    // The first and the last row are poles.
    const auto fields = sample_fields(surface, Grid::even(45, 23),
                                      {Field::value, Field::normal, Field::gaussian, Field::mean}, precision);
    Numbers radii;
    for (std::size_t k = 0; k < fields[0].size(); k += 3) {
      radii.push_back(std::hypot(fields[0][k], fields[0][k + 1], fields[0][k + 2]));
    }
    EXPECT_TRUE(near(radii, Numbers(radii.size(), 1), tolerance));
    EXPECT_TRUE(near(fields[1], fields[0], tolerance));
    EXPECT_TRUE(near(fields[2], Numbers(radii.size(), 1), std::sqrt(tolerance)));
    EXPECT_TRUE(near(fields[3], Numbers(radii.size(), -1), std::sqrt(tolerance)));
  }
}

TEST_P(OnEachDevice, AppliesLocalTensionsInOrder) {
  Scene scene = hermite_scene("coons", 1);
  Numbers along_x = scene.find("tension_x")->numbers()->to_vector();
  Numbers along_y = scene.find("tension_y")->numbers()->to_vector();
  std::fill_n(&along_x[1 * 5], 5, 3);
  along_y[0 * 6 + 4] = along_y[1 * 6 + 4] = along_y[2 * 6 + 4] = 2;
  along_x[1 * 5 + 3] = along_x[2 * 5 + 3] = 4;
  along_y[1 * 6 + 3] = along_y[1 * 6 + 4] = 6;
  along_x[3 * 5 + 0] = 9;
  along_y[2 * 6 + 1] = 7;
  const Surface spelled_out(
      Scene(scene).set("tension_x", Array(along_x, {4, 5})).set("tension_y", Array(along_y, {3, 6})));
  scene.set("local", std::vector<Scene>{{{"row", 1}, {"tension", 3}},
                                        {{"column", 4}, {"tension", 2}},
                                        {{"patch", Numbers{3, 1}}, {"tension", Numbers{4, 6}}},
                                        {{"edge_x", Numbers{0, 3}}, {"tension", 9}},
                                        {{"edge_y", Numbers{1, 2}}, {"tension", 7}}});
  EXPECT_TRUE(near(sample(Surface(scene), Grid::even(31, 17)), sample(spelled_out, Grid::even(31, 17)), 0));
}

}  // namespace
}  // namespace taut::test
