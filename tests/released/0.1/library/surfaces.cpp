// Building a surface, saying where to sample it, and sampling.
#include <array>

#include "support.hpp"
#include "taut/lattice.hpp"
#include "taut/sampling.hpp"
#include "taut/surface.hpp"

namespace taut::released {

static_assert(count_from_zero(Field::value, Field::dx, Field::dy, Field::dxx, Field::dxy, Field::dyy,
                              Field::normal, Field::gaussian, Field::mean, Field::curvature));
static_assert(count_from_zero(Axis::x, Axis::y));
static_assert(count_from_zero(Outside::error, Outside::clamp, Outside::nan));
static_assert(count_from_zero(Memory::host, Memory::device));

TEST(Fields, HaveNames) {
  int next = 0;
  for (const char* name :
       {"value", "dx", "dy", "dxx", "dxy", "dyy", "normal", "gaussian", "mean", "curvature"}) {
    EXPECT_EQ(field_named(name), static_cast<Field>(next++));
    EXPECT_EQ(name_of(field_named(name)), name);
  }
  EXPECT_THROW(field_named("valeu"), Error);
}

TEST(Positions, AreEvenOrListed) {
  const Interval extent{10, 14};
  const Positions even = Positions::even(5);
  EXPECT_EQ(even.size(), 5U);
  EXPECT_EQ(even.at(1, extent), 11);
  EXPECT_EQ(even.at(1, extent, 10), 1);
  EXPECT_EQ(even.slice(2, 3).size(), 3U);
  EXPECT_EQ(even.slice(2, 3).at(0, extent), 12);
  EXPECT_EQ(even.reversed().at(0, extent), 14);
  EXPECT_EQ(Positions::even(3, {11, 12}).at(1, extent), 11.5);
  const Positions beyond = Positions::listed({12, 14.5}).reaching({9, 15});
  EXPECT_EQ(beyond.at(1, extent), 14);
  EXPECT_EQ(beyond.nominal(1, extent), 14.5);
  EXPECT_EQ(beyond.nominal(1, extent, 10), 4.5);
  EXPECT_EQ(Grid::even(4).y.size(), 1U);
}

TEST(Surfaces, DescribeThemselves) {
  const Array values(Numbers{0, 10, 20, 1, 11, 21}, {2, 3});
  EXPECT_THAT(Surface(values).nodes(Axis::x), ElementsAre(0, 1, 2));
  const Surface surface(values, {0, 1, 4}, {7, 5});
  EXPECT_EQ(surface.count(), 1U);
  EXPECT_EQ(surface.scheme(), "tensor");
  EXPECT_EQ(surface.dimension(), 1U);
  EXPECT_EQ(surface.components(Field::normal), 3U);
  EXPECT_THROW(static_cast<void>(surface.components(Field::curvature)), Error);
  EXPECT_FALSE(surface.is_curve() || surface.has_holes() || surface.needs_f64());
  EXPECT_TRUE(surface.has_one_domain());
  EXPECT_THAT(numbers_of(surface.scene(), "x"), ElementsAre(0, 1, 4));
  EXPECT_EQ(surface.extent(Axis::y), (Interval{7, 5}));
  EXPECT_EQ(surface.domain(Axis::y), (Interval{5, 7}));
  EXPECT_THAT(surface.positions(Axis::y, Positions::even(3)), ElementsAre(7, 6, 5));

  EXPECT_TRUE(Surface(parabola(), 1).is_curve());
  EXPECT_TRUE(Surface(Array(Numbers{0, 1, 2, NAN}, {2, 2})).has_holes());
  EXPECT_TRUE(Surface(Array(Numbers{1e9, 1e9 + 1, 1e9, 1e9}, {2, 2})).needs_f64());
  EXPECT_THROW(Surface(plane().set("tensoin", 2)), Error);
}

TEST(Surfaces, MayBeSeveral) {
  const Surface both(Scene{{"surfaces", std::vector{plane(), bowl()}}});
  EXPECT_EQ(both.count(), 2U);
  EXPECT_FALSE(both.has_one_domain());
  EXPECT_THAT(sampled(both, Grid::even(2, 2)), near({0, 20, 1, 21, 0, 4, 8, 16}));
  EXPECT_THAT(sampled(both[1], Grid::even(2, 2)), near({0, 4, 8, 16}));
}

TEST(Surfaces, GiveEveryField) {
  const Surface surface(bowl());
  surface.prepare(Precision::f32);
  surface.prepare(Precision::f64, 1);
  const auto field = [&](Field which) { return sampled(surface, one_sample(0.5, 1.5), which); };
  const double p = 2.5;
  const double q = 6.5;
  const double w = std::sqrt(1 + p * p + q * q);
  EXPECT_THAT(field(Field::value), near({5.5}));
  EXPECT_THAT(field(Field::dx), near({p}));
  EXPECT_THAT(field(Field::dy), near({q}));
  EXPECT_THAT(field(Field::dxx), near({2}));
  EXPECT_THAT(field(Field::dxy), near({1}));
  EXPECT_THAT(field(Field::dyy), near({4}));
  EXPECT_THAT(field(Field::normal), near({-p / w, -q / w, 1 / w}));
  EXPECT_THAT(field(Field::gaussian), near({7 / std::pow(w, 4)}));
  EXPECT_THAT(field(Field::mean), near({(2 * (1 + q * q) - 2 * p * q + 4 * (1 + p * p)) / (2 * w * w * w)}));
  EXPECT_THAT(sampled(Surface(parabola()), Grid{Positions::listed({0.5})}, Field::curvature),
              near({std::sqrt(0.5)}));
}

TEST(Surfaces, FillOutputsOnAGrid) {
  const Surface surface(plane());
  std::vector<float> heights(6, -1);
  std::vector<float> slopes(4);
  const std::array outputs = {Output(Field::value, heights, 3), Output(Field::dx, slopes)};
  EXPECT_EQ(outputs[0].field, Field::value);
  EXPECT_EQ(outputs[0].precision, Precision::f32);
  EXPECT_EQ(outputs[0].data, heights.data());
  EXPECT_EQ(outputs[0].size, 6U);
  EXPECT_EQ(outputs[0].row_pitch, 3U);
  EXPECT_EQ(outputs[1].row_pitch, 0U);
  surface.sample(Grid::even(2, 2), outputs);
  EXPECT_THAT(heights, near({0, 20, -1, 1, 21, -1}, 1e-5));
  EXPECT_THAT(slopes, near({10, 10, 10, 10}, 1e-5));
  EXPECT_EQ(surface.sample(Grid::even(2, 2), outputs, {.device = Device::cpu()}), Device::cpu());

  Numbers doubles(4, -1);
  EXPECT_EQ(Output(Field::value, doubles).precision, Precision::f64);
  surface.sample(Grid::even(1, 2), {{Field::value, doubles, 2}});
  EXPECT_THAT(doubles, near({0, -1, 1, -1}));
  EXPECT_THROW(surface.sample(Grid::even(3, 2), {{Field::value, doubles}}), Error);
}

TEST(Surfaces, FillOutputsAtPoints) {
  const Surface surface(plane());
  const Numbers pairs{0.5, 1, 1, 0.25};
  Numbers found(2);
  const std::array outputs = {Output(Field::value, found)};
  const Points packed{pairs.data(), pairs.data() + 1, 2, 2};
  const Points apart{pairs.data(), pairs.data() + 2, 2};
  surface.sample(packed, outputs);
  EXPECT_THAT(found, near({6, 10.25}));
  surface.sample(apart, {{Field::value, found}});
  EXPECT_THAT(found, near({6, 10.25}));
  EXPECT_EQ(surface.sample(packed, outputs, {.device = Device::cpu()}), Device::cpu());
  EXPECT_EQ(surface.sample(apart, {{Field::dy, found}}, {.device = Device::cpu()}), Device::cpu());
  EXPECT_THAT(found, near({1, 1}));
}

TEST(Surfaces, FollowTheRun) {
  const Surface surface(plane());
  const Grid outside = one_sample(3, 1);
  EXPECT_THROW(sampled(surface, outside), Error);
  EXPECT_THAT(sampled(surface, outside, Field::value, {.outside = Outside::clamp}), near({21}));
  EXPECT_THAT(sampled(surface, outside, Field::value, {.outside = Outside::nan}), near({NAN}));
  EXPECT_THROW(sampled(surface, Grid::even(512, 512), Field::value, {.poll = [] { throw Cancelled(); }}),
               Cancelled);
}

TEST(Surfaces, GiveTheirRange) {
  const Surface surface(plane());
  const Interval heights = surface.range(Grid::even(3, 3), Field::value, Precision::f64);
  const Interval slopes = surface.range(Grid::even(3, 3), Field::dx, Precision::f32, {.threads = 1});
  EXPECT_THAT((Numbers{heights.from, heights.to}), near({0, 21}));
  EXPECT_THAT((Numbers{slopes.from, slopes.to}), near({10, 10}, 1e-5));
}

TEST(Lattices, TakeASizeAStepOrAScale) {
  const Surface surface(plane());
  const auto xs = [&](const Lattice& lattice) { return surface.positions(Axis::x, lattice.on(surface).x); };
  EXPECT_EQ(xs({}).size(), 17U);
  EXPECT_THAT(xs({.size = {2, 5}}), near({0, 2}));
  EXPECT_THAT(xs({.step = {0.75}}), near({0, 0.75, 1.5}));
  EXPECT_THAT(xs({.scale = 2}), near({0, 0.5, 1, 1.5, 2}));
  EXPECT_THAT(xs({.size = {2}, .window = {{0.5, 1}}}), near({0.5, 1}));
  EXPECT_NEAR(Lattice().scale_to_measure(surface), std::sqrt(1e6 / 2), 1);
}

}  // namespace taut::released
