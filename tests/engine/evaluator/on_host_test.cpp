#include <optional>
#include <type_traits>

#include "engine/evaluator/agreement.hpp"

namespace taut::test {
namespace {

static_assert(std::is_trivially_copyable_v<Evaluator<float>> &&
              std::is_trivially_copyable_v<Evaluator<double>>);

template <class T>
void evaluate_on_host(const Surface& surface, std::vector<Evaluation<T>>& evaluations) {
  const Evaluator<T> e = surface.evaluator<T>(Device::cpu());
  for (Evaluation<T>& one : evaluations) {
    one.take(e);
  }
}

Numbers coordinates(const Vector3<double>& v) { return {v.x, v.y, v.z}; }

TEST(Evaluator, GivesTheSamplesOfEveryScheme) {
  expect_samples_of_every_scheme<double>(evaluate_on_host<double>);
  expect_samples_of_every_scheme<float>(evaluate_on_host<float>);
}

TEST(Evaluator, GivesABicubicPolynomialAsItsGraph) {
  const auto f = [](double x, double y) { return x * x * x * y - 2 * x * y * y; };
  const Surface surface(grid("tensor", {{"values", table(xs(), ys(), f)}, {"slopes", "spline"}}));
  const double x = 1.7;
  const double y = 4.1;
  const PointJet<double> jet = surface.evaluator<double>().jet(x, y);
  EXPECT_LT(gap(coordinates(jet.value), {x, y, f(x, y)}), 1e-11);
  EXPECT_LT(gap(coordinates(jet.dx), {1, 0, 3 * x * x * y - 2 * y * y}), 1e-11);
  EXPECT_LT(gap(coordinates(jet.dy), {0, 1, x * x * x - 4 * x * y}), 1e-11);
  EXPECT_LT(gap(coordinates(jet.dxx), {0, 0, 6 * x * y}), 1e-11);
  EXPECT_LT(gap(coordinates(jet.dxy), {0, 0, 3 * x * x - 4 * y}), 1e-11);
  EXPECT_LT(gap(coordinates(jet.dyy), {0, 0, -4 * x}), 1e-11);
}

TEST(Evaluator, FollowsACircleAndIgnoresY) {
  const Surface circle(Scene{{"scheme", "conic"}, {"a", 2}, {"b", 2}});
  const Evaluator<double> e = circle.evaluator<double>();
  for (const double t : random({20}, 1, 0, 1).to_vector()) {
    const PointJet<double> jet = e.jet(t);
    EXPECT_NEAR(std::hypot(jet.value.x, jet.value.y), 2, 1e-14);
    EXPECT_NEAR(dot(jet.value, jet.dx), 0, 1e-12);
    EXPECT_EQ(e.height(t), 0);
    EXPECT_EQ(coordinates(e.point(t, NAN)), coordinates(e.point(t)));
  }
}

TEST(Evaluator, ClampsToTheBorderAndIsMissingThroughoutAHole) {
  const Surface surface(Array(Numbers{1, 2, NAN, 3, 4, 5}, {2, 3}), {10, 20, 30}, {1, 0});
  const Evaluator<double> e = surface.evaluator<double>();
  EXPECT_EQ(coordinates(e.point(-5, 9)), (Numbers{10, 1, 1}));
  EXPECT_EQ(gap(coordinates(e.point(25, 0.5)), {NAN, NAN, NAN}), 0);
  EXPECT_TRUE(e.contains(25, 0.5) && e.contains(10, 1) && e.contains(std::nextafter(30, 31), 0));
  EXPECT_FALSE(e.contains(9.99, 0.5) || e.contains(15, 1.01) || e.contains(NAN, 0.5));
}

TEST(Evaluator, LastsAsLongAsAnyCopyOfItsSurface) {
  std::optional<Surface> first(Surface(Array(Numbers{1, 2, 3, 4}, {2, 2})));
  const Evaluator<float> e = first->evaluator<float>();
  const Surface copy = *first;
  first.reset();
  EXPECT_EQ(e.height(0.5, 0.5), 2.5F);
}

TEST(Evaluator, NeedsOneSurfaceAndOneDevice) {
  const Surface both(Scene{{"surfaces", std::vector{grid("tensor"), grid("coons")}}});
  EXPECT_EQ(unless_refused([&] { static_cast<void>(both.evaluator<float>()); }, "has 2; pick one"), "");
  EXPECT_EQ(unless_refused([&] { static_cast<void>(both[1].evaluator<float>(Device::cuda(Device::all))); },
                           "one GPU"),
            "");
  EXPECT_THROW(static_cast<void>(both[1].evaluator<float>(Device::cuda(99))), DeviceError);
  EXPECT_NEAR(both[1].evaluator<double>(Device()).height(2, 4), at(both[1], 2, 4), 1e-14);
}

}  // namespace
}  // namespace taut::test
