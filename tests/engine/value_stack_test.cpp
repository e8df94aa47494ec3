// Many sets of values through one plan.
#include "support/each_device.hpp"
#include "taut/plan.hpp"

namespace taut::test {
namespace {

constexpr std::size_t kSets = 5;
constexpr std::size_t kNodes = 6 * 7;
constexpr std::size_t kSamples = 23 * 17;

TEST_P(OnEachDevice, AStackGivesEachSetsOwnSurface) {
  Random random(8);
  Numbers stack = random.numbers(kSets * kNodes, -3, 3);
  stack[2 * kNodes + 10] = kNaN;
  std::fill_n(&stack[3 * kNodes], kNodes, 250);  // Far outside the range of the plan's own surface.
  const Grid grid = Grid::even(23, 17);
  for (Scene scene : {Scene{{"y", Numbers{9, 7, 6, 3, 1, 0}}}, Scene{{"slopes", "spline"}},
                      Scene{{"scheme", "coons"}, {"tension", 3}}}) {
    const Plan plan(Surface(scene.set("values", random.array({6, 7}, 0, 1))), grid, {Field::value, Field::dy},
                    Precision::f64, options);
    Numbers values(kSets * kSamples);
    Numbers slopes(kSets * kSamples);
    plan.sample_stack(kSets, stack, {{Field::value, values}, {Field::dy, slopes}});
    for (std::size_t set = 0; set < kSets; ++set) {
      const auto part = [set](const Numbers& all, std::size_t each) {
        return Numbers(all.data() + set * each, all.data() + (set + 1) * each);
      };
      const auto alone = sample_fields(Surface(scene.set("values", Array(part(stack, kNodes), {6, 7}))), grid,
                                       {Field::value, Field::dy}, Precision::f64);
      EXPECT_TRUE(near(part(values, kSamples), alone[0], 0)) << set;
      EXPECT_TRUE(near(part(slopes, kSamples), alone[1], 0)) << set;
    }
  }
}

TEST(ValueStack, NamesWhatIsWrong) {
  const Plan plan(Surface(Random(1).array({6, 7}, 0, 1)), Grid::even(23, 17));
  std::vector<float> stack(kSets * kNodes);
  std::vector<float> out(kSets * kSamples);
  EXPECT_TRUE(refuses([&] { plan.sample_stack(4, stack, {{Field::value, out}}); }, {"4 times 42", "210"}));
  EXPECT_TRUE(refuses(
      [&] {
        plan.sample_stack(kSets, stack, {{Field::value, std::span(out).first(kSamples)}});
      },
      {"value"}));
  stack[3 * kNodes + 8] = std::numeric_limits<float>::infinity();
  EXPECT_TRUE(refuses(
      [&] {
        plan.sample_stack(kSets, stack, {{Field::value, out}});
      },
      {"set 3 of the values"}));
}

}  // namespace
}  // namespace taut::test
