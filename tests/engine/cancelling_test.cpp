// Calls that end early, and what they leave behind.
#include "support/each_device.hpp"
#include "taut/sweep.hpp"

namespace taut::test {
namespace {

struct Cancelled {};

TEST_P(OnEachDevice, APollCancelsAnyCall) {
  const Scene scene{{"values", Random(1).array({4, 5}, 0, 1)}};
  const Surface surface(scene);
  const Grid grid = Grid::even(9, 7);
  const Numbers expected = sample(surface, grid);
  options.poll = [] { throw Cancelled(); };
  EXPECT_THROW(static_cast<void>(sample(surface, grid)), Cancelled);
  EXPECT_THROW(static_cast<void>(scatter_fields(surface, {1}, {1}, {Field::value}, Precision::f32)),
               Cancelled);
  EXPECT_THROW(measure(surface, grid, options), Cancelled);
  EXPECT_THROW(sweep(scene, {{"tension", {1, 2}}}, grid, {.run = options}), Cancelled);
  options.poll = [] {};
  EXPECT_EQ(sample(surface, grid), expected);
}

TEST_P(OnEachDevice, OneSurfacesErrorLeavesAnothersCoefficientsWhole) {
  const Scene large{{"values", Random(2).array({300, 300}, 0, 1)}};
  const Scene elsewhere{{"values", Random(3).array({2, 2}, 0, 1)}, {"x", Numbers{1000, 1001}}};
  const Surface both(Scene{{"surfaces", std::vector{large, elsewhere}}});
  EXPECT_TRUE(refuses([&] { static_cast<void>(sample(both, listed({1}, {1}))); }, {"outside"}));
  EXPECT_EQ(sample(both[0], Grid::even(3, 300)), sample(Surface(large), Grid::even(3, 300)));
}

}  // namespace
}  // namespace taut::test
