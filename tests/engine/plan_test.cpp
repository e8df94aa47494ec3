// A plan against Surface::sample on a surface that was built afresh.
#include <atomic>
#include <thread>

#include "engine/plan_scenes.hpp"
#include "engine/typed_plan.hpp"
#include "taut/device_stream.hpp"
#include "taut/schemes.hpp"

namespace taut::test {
namespace {

Grid grid_for(const Surface& surface) { return Grid::even(37, surface.is_curve() ? 1 : 11); }

std::vector<Field> fields_for(const Surface& surface) {
  return {Field::value, surface.is_curve() ? Field::curvature : Field::normal};
}

/// The scene with each of its values moved at random, and those values end to end.
std::pair<Scene, Numbers> with_other_values(const Surface& surface, Random& random) {
  std::vector<Scene> scenes;
  Numbers all;
  for (std::size_t index = 0; index < surface.count(); ++index) {
    Scene& scene = scenes.emplace_back(surface[index].scene());
    const char* key = scene.contains("values") ? "values" : "points";
    const Array& old = *scene.find(key)->numbers();
    Numbers numbers = random.numbers(old.size(), -3, 5);
    // Holes come where there were none, and go where there were some.
    if (surface.scheme() == "tensor" && !surface.has_holes()) {
      numbers[9] = kNaN;
    }
    all.insert(all.end(), numbers.begin(), numbers.end());
    scene.set(key, Array(std::move(numbers), old.shape()));
  }
  return {Scene{{"surfaces", scenes}}, all};
}

TEST_P(OnEachDevice, APlanGivesTheSamplesOfASingleCall) {
  for (const Scene& scene : scenes_to_plan()) {
    const Surface surface(scene);
    const Grid grid = grid_for(surface);
    const std::vector<Field> fields = fields_for(surface);
    const Plan plan(surface, grid, fields, Precision::f32, options);
    const Numbers expected = end_to_end(sample_fields(Surface(scene), grid, fields, Precision::f32));
    for (int call = 0; call < 2; ++call) {
      FieldBuffers<float> found(surface, grid.x.size() * grid.y.size(), fields);
      EXPECT_TRUE(plan.sample(found.outputs) == options.device);
      EXPECT_TRUE(near(found.all(), expected, 0));
    }
  }
}

TEST_P(OnEachDevice, AnyBlockOfAPlanHasTheSamplesOfTheWhole) {
  Random random(3);
  for (const Scene& scene : scenes_to_plan()) {
    const Surface surface(scene);
    const Grid grid = grid_for(surface);
    const Field field = fields_for(surface).back();
    const std::size_t components = surface.components(field);
    const Numbers whole = sample(surface, grid, field);
    const engine::TypedPlan<double> plan(surface.parts(), {grid, 1U << static_cast<int>(field), options});
    for (int trial = 0; trial < 4; ++trial) {
      kernels::Block block{random.count(0, surface.count() - 1), random.count(0, grid.y.size() - 1),
                           random.count(0, 36)};
      block.rows = random.count(1, grid.y.size() - block.row);
      block.columns = random.count(1, 37 - block.column);
      Numbers expected;
      for (std::size_t row = block.row; row < block.row + block.rows; ++row) {
        const double* first =
            &whole[((block.surface * grid.y.size() + row) * 37 + block.column) * components];
        expected.insert(expected.end(), first, first + block.columns * components);
      }
      Numbers found(expected.size());
      kernels::Targets<double> targets;
      targets.data[static_cast<int>(field)] = found.data();
      targets.pitch[static_cast<int>(field)] = block.columns * components;
      plan.sample(block, targets, {});
      EXPECT_TRUE(near(found, expected, 0));
    }
  }
}

TEST_P(OnEachDevice, APlanSamplesOtherValuesAndKeepsItsOwn) {
  Random random(4);
  for (const Scene& scene : scenes_to_plan()) {
    const Surface surface(scene);
    const Grid grid = grid_for(surface);
    const std::vector<Field> fields = fields_for(surface);
    const Plan plan(surface, grid, fields, Precision::f64, options);
    const auto [other, values] = with_other_values(surface, random);
    FieldBuffers<double> found(surface, grid.x.size() * grid.y.size(), fields);
    plan.sample(values, found.outputs);
    EXPECT_TRUE(
        near(found.all(), end_to_end(sample_fields(Surface(other), grid, fields, Precision::f64)), 0));
    plan.sample(found.outputs);
    EXPECT_TRUE(near(found.all(), end_to_end(sample_fields(surface, grid, fields, Precision::f64)), 0));
  }
}

TEST_P(OnEachDevice, APlanTakesFloatValuesInEitherPrecision) {
  const Surface surface(tabulated(counting(4), counting(3), std::multiplies()));
  const Plan plan(surface, listed({0.5, 2.25}, {1.5}), {Field::value}, Precision::f64, options);
  const std::vector<float> plane{0, 1, 2, 3, 10, 11, 12, 13, 20, 21, 22, 23};
  Numbers found(2);
  plan.sample(plane, {{Field::value, found}});
  EXPECT_TRUE(near(found, {15.5, 17.25}, 1e-15));
}

TEST_P(OnEachDevice, APlanGoesOverToAnotherSurface) {
  Random random(5);
  for (const Scene& scene : scenes_to_plan()) {
    const Surface surface(scene);
    const Grid grid = grid_for(surface);
    const std::vector<Field> fields = fields_for(surface);
    Plan plan(surface, grid, fields, Precision::f32, options);
    const Scene other = with_other_values(surface, random).first;
    plan.update(Surface(other));
    FieldBuffers<float> found(surface, grid.x.size() * grid.y.size(), fields);
    plan.sample(found.outputs);
    EXPECT_TRUE(
        near(found.all(), end_to_end(sample_fields(Surface(other), grid, fields, Precision::f32)), 0));
  }
}

TEST_P(OnEachDevice, APlanFollowsItsKeys) {
  Numbers heights = Random(6).numbers(42, 0, 1);
  const Array view = Array::view(heights.data(), Precision::f64, {6, 7});
  const Grid grid = Grid::even(19, 8);
  for (const char* scheme : {"tensor", "coons", "coons-bicubic", "quintic"}) {
    Scene scene{{"scheme", scheme}, {"values", Random(7).array({6, 7}, 0, 1)}};
    Plan plan(Surface(scene), grid, {Field::dx}, Precision::f64, options);
    for (const Scene::Entry& entry : std::vector<Scene::Entry>{{"tension", 3},
                                                               {"tension", 5},
                                                               {"slopes", "spline"},
                                                               {"tension", 2},
                                                               {"values", view},
                                                               {"values", view},
                                                               {"degrees", true}}) {
      heights[10] += 1;  // In place, so the view is the same array with other numbers.
      plan.update(Scene{entry});
      override_key(scene, entry.first,
                   entry.first == "values" ? Value(Array(heights, {6, 7})) : entry.second);
      Numbers found(19 * 8);
      plan.sample({{Field::dx, found}});
      EXPECT_TRUE(near(found, sample(Surface(scene), grid, Field::dx), 0)) << scheme << " " << entry.first;
    }
  }
}

TEST_P(OnEachDevice, APlanReadsItsPointsAtEachCall) {
  const Surface surface(tabulated(counting(4), counting(3), std::plus()));
  Numbers pairs{0.5, 1, 2, 0.25};
  const Plan plan(surface, Points{&pairs[0], &pairs[1], 2, 2}, {Field::value}, Precision::f64, options);
  Numbers found(2);
  plan.sample({{Field::value, found}});
  EXPECT_TRUE(near(found, {1.5, 2.25}, 1e-15));
  pairs[2] = 3;
  plan.sample(tabulated(counting(4), counting(3), std::minus()).to_vector(), {{Field::value, found}});
  EXPECT_TRUE(near(found, {-0.5, 2.75}, 1e-15));
  pairs[3] = 7;
  EXPECT_TRUE(refuses([&] { plan.sample({{Field::value, found}}); }, {"point 1", "y = 7"}));
}

TEST_P(OnEachDevice, APlanRefusesWhatItWasNotMadeForAndStaysAsItWas) {
  const Scene scene{{"values", Random(8).array({3, 4}, 0, 1)}};
  const Grid grid = Grid::even(5, 2);
  Plan plan(Surface(scene), grid, {Field::value, Field::dx}, Precision::f64, options);
  Numbers a(10);
  Numbers b(10);
  std::vector<float> floats(10);
  const std::vector<Output> both{{Field::dx, b}, {Field::value, a}};
  EXPECT_TRUE(refuses([&] { plan.sample({{Field::value, a}}); }, {"dx", "no output"}));
  EXPECT_TRUE(refuses([&] { plan.sample({both[0], both[1], {Field::dy, a}}); }, {"does not make", "dy"}));
  EXPECT_TRUE(refuses([&] { plan.sample({both[0], {Field::value, floats}}); }, {"f64"}));
  EXPECT_TRUE(refuses([&] { plan.sample({both[0], {Field::value, std::span(a).first(9)}}); }, {"9", "10"}));
  EXPECT_TRUE(refuses([&] { plan.sample(Numbers(11), both); }, {"12 values", "11"}));
  EXPECT_TRUE(refuses([&] { plan.sample(Numbers(12, INFINITY), both); }, {"infinite"}));
  EXPECT_TRUE(
      refuses([&] { plan.update(Surface(Scene(scene).set("scheme", "coons"))); }, {"tensor", "coons"}));
  EXPECT_TRUE(refuses([&] { plan.update(Scene{{"x", Numbers{0, 1, 2, 4}}}); }, {"nodes along x"}));
  EXPECT_TRUE(refuses([&] { plan.update(Surface(Random(9).array({3, 4, 3}, 0, 1))); }, {"dimension"}));
  EXPECT_TRUE(refuses([&] { plan.update(Scene{{"tension", -1}}); }, {"tension"}));
  EXPECT_FALSE(plan.suits(Surface(Scene{{"surfaces", std::vector{scene, scene}}})));
  plan.sample(both);
  EXPECT_EQ(a, sample_fields(Surface(scene), grid, {Field::value, Field::dx}, Precision::f64)[0]);

  EXPECT_TRUE(refuses(
      [&] { Plan(Surface(scene), listed({9}, {0}), {Field::value}, Precision::f32, options); }, {"outside"}));
  const Plan conic(Surface(Scene{{"scheme", "conic"}, {"kind", "ellipse"}}), Grid::even(5), {Field::value},
                   Precision::f64, options);
  EXPECT_TRUE(refuses([&] { conic.sample(a, {{Field::value, a}}); }, {"conic", "values"}));
}

TEST_P(OnEachDevice, APlanOfNoSamplesDoesNothing) {
  const Surface surface(Random(1).array({3, 4}, 0, 1));
  Plan plan(surface, Grid::even(0, 4), {Field::value}, Precision::f64, options);
  plan.update(Scene{{"tension", 2}});
  EXPECT_TRUE(plan.sample(Numbers(12), {{Field::value, std::span<double>()}}) == options.device);
}

TEST_P(OnEachDevice, ThreadsShareAPlanWhileItIsUpdated) {
  const Scene scene{{"values", with_holes(Random(10).array({6, 7}, 0, 1), 17)}};
  const Grid grid = Grid::even(31, 16);
  const std::array<Surface, 2> versions{Surface(scene), Surface(Scene(scene).set("tension", 4))};
  const Numbers values = Random(11).numbers(42, 0, 1);
  std::array<std::array<Numbers, 2>, 2> expected;  // Of its own values or the others, for each version.
  for (int k = 0; k < 2; ++k) {
    expected[0][k] = sample(versions[k], grid);
    expected[1][k] = sample(Surface(Scene(versions[k].scene()).set("values", Array(values, {6, 7}))), grid);
  }
  Plan plan(versions[0], grid, {Field::value}, Precision::f64, options);
  const int calls = options.device == Device::cpu() ? 200 : 6;
  std::atomic<int> wrong = 0;
  const auto work = [&](int role) {
    Numbers found(31 * 16);
    for (int call = 0; call < calls; ++call) {
      if (role == 2) {
        plan.update(versions[call % 2]);
        continue;
      }
      if (role == 0) {
        plan.sample({{Field::value, found}});
      } else {
        plan.sample(values, {{Field::value, found}});
      }
      wrong += near(found, expected[role][0], 0) || near(found, expected[role][1], 0) ? 0 : 1;
    }
  };
  {
    const std::array threads{std::jthread(work, 0), std::jthread(work, 0), std::jthread(work, 1),
                             std::jthread(work, 2)};
  }
  EXPECT_EQ(wrong, 0);
}

TEST_P(OnEachDevice, APlanWorksInDeviceMemory) {
  const Surface surface(Random(12).array({5, 6}, 0, 1));
  const Grid grid = Grid::even(21, 9);
  if (options.device == Device::cpu()) {
    options.memory = Memory::device;
    EXPECT_TRUE(refuses([&] { Plan(surface, grid, {Field::value}, Precision::f64, options); }, {"memory"}));
    return;
  }
  const Numbers values = Random(13).numbers(30, 0, 1);
  const Numbers expected = sample(Surface(Array(values, {5, 6})), grid);
  const DeviceStream stream(options.device);
  const std::shared_ptr<void> in = stream.allocate(values.size() * sizeof(double));
  const std::shared_ptr<void> out = stream.allocate(expected.size() * sizeof(double));
  stream.copy(in.get(), values.data(), values.size() * sizeof(double));
  const Output output(Field::value, std::span(static_cast<double*>(out.get()), expected.size()));
  const Plan plan(surface, grid, {Field::value}, Precision::f64,
                  {.device = options.device, .memory = Memory::device, .stream = stream.handle()});
  plan.sample(std::span(static_cast<const double*>(in.get()), values.size()), {output});
  Numbers found(expected.size());
  stream.copy(found.data(), out.get(), found.size() * sizeof(double));
  stream.wait();
  EXPECT_EQ(found, expected);
  EXPECT_TRUE(refuses([&] { plan.sample(values, {output}); }, {"values", "memory"}));
  EXPECT_TRUE(refuses([&] { plan.sample({{Field::value, found}}); }, {"output", "memory"}));
}

TEST(Plan, OfAnAxisTooLongForOneTableKeepsWhatItsBudgetAllows) {
  const Surface surface(tabulated(counting(9), counting(3), std::plus()));
  constexpr std::size_t kWidth = 300'001;
  for (const std::size_t budget : {std::size_t{1}, std::size_t{1} << 28U}) {
    Plan plan(surface, Grid::even(kWidth, 2), {Field::value}, Precision::f64, {.memory_budget = budget});
    plan.update(Surface(tabulated(counting(9), counting(3), std::minus())));
    Numbers found(2 * kWidth);
    plan.sample({{Field::value, found}});
    const Numbers xs = surface.positions(Axis::x, Positions::even(kWidth));
    EXPECT_TRUE(near(found, tabulated(xs, {0, 2}, std::minus()).to_vector(), 1e-14));
  }
}

}  // namespace
}  // namespace taut::test
