// Measures, and sweeps of them.
#include "support.hpp"
#include "taut/measures.hpp"
#include "taut/sweep.hpp"

namespace taut::released {

static_assert(count_from_zero(Trend::neither, Trend::rising, Trend::falling, Trend::constant));
static_assert(count_from_zero(Measure::min, Measure::max, Measure::overshoot, Measure::convex_share,
                              Measure::area, Measure::energy, Measure::rms_error, Measure::max_error));
static_assert(infinitely_smooth == 99);

TEST(Measures, HaveNames) {
  EXPECT_THAT((std::vector{name_of(Trend::neither), name_of(Trend::rising), name_of(Trend::falling),
                           name_of(Trend::constant)}),
              ElementsAre("neither", "rising", "falling", "constant"));
  int next = 0;
  for (const char* name :
       {"min", "max", "overshoot", "convex_share", "area", "energy", "rms_error", "max_error"}) {
    EXPECT_EQ(measure_named(name), static_cast<Measure>(next++));
    EXPECT_EQ(name_of(measure_named(name)), name);
  }
  EXPECT_THROW(measure_named("aera"), Error);
}

TEST(Measures, AreTakenOnAGridOrAtPoints) {
  const Surface surface(plane().set("y", Numbers{1, 0}));
  const Measures all = measure(surface, Grid::even(5, 5));
  EXPECT_THAT((Numbers{all.min, all.max, all.overshoot, all.convex_share, all.area, all.energy}),
              near({0, 21, 0, 1, 2 * std::sqrt(102), 0}));
  EXPECT_THAT((std::vector{all.data_along_x, all.data_along_y, all.surface_along_x, all.surface_along_y}),
              ElementsAre(Trend::rising, Trend::falling, Trend::rising, Trend::falling));
  EXPECT_NEAR(measure(Surface(bowl()), Grid::even(5, 5), {.threads = 1}).energy, 4 * (4 + 2 + 16), 1e-10);

  const double half = 0.5;
  EXPECT_NEAR(measure(surface, Points{&half, &half, 1}).max, 5.5, rounding);
  EXPECT_TRUE(std::isnan(measure(surface, Points{&half, &half, 1}, {.threads = 1}).area));
}

TEST(Measures, FindTheContinuity) {
  EXPECT_EQ(continuity(Surface(plane())), infinitely_smooth);
  EXPECT_EQ(continuity(Surface(Array(Numbers{0, 1, 5, 6, 0, 2, 3, 9}, {2, 4})), 1), 1);
}

TEST(Sweeps, VaryKeys) {
  EXPECT_THAT(Variation::even("a", 1, 4, 3).values, near({1, 2.5, 4}));
  EXPECT_THAT(Variation::logarithmic("a", 1, 4, 3).values, near({1, 2, 4}));

  const Sweep found = sweep(plane(), {{"values.1.2", {30, 40}}, {"tension", {2, -1}}}, Grid::even(3, 2));
  ASSERT_EQ(found.settings.size(), 4U);
  EXPECT_EQ(found.variations.at(1).key, "tension");
  EXPECT_EQ(found.measures.size(), 6U);
  EXPECT_FALSE(found.best);
  EXPECT_THAT(found.settings[2].values, ElementsAre(40, 2));
  EXPECT_NEAR(found.settings[2][Measure::max], 40, rounding);
  EXPECT_EQ(found.settings[2].refusal, "");
  EXPECT_THAT(found.settings[3].refusal, HasSubstr("tension"));
  EXPECT_EQ(found.describe(2), "values.1.2 = 40, tension = 2");
  EXPECT_THAT(numbers_of(found.scene_at(plane(), 2), "values"), ElementsAre(0, 10, 20, 1, 11, 40));
  EXPECT_THROW(sweep(plane(), {{"tensoin", {1}}}, Grid::even(3, 2)), Error);
}

TEST(Sweeps, FindTheBestSetting) {
  const std::vector<Variation> corner{{"values.1.2", {30, 21, 10}}};
  double done = 0;
  const SweepOptions options{.measures = {Measure::rms_error, Measure::max_error},
                             .against = plane(),
                             .run = {.device = Device::cpu()},
                             .progress = [&](double share) { done = share; }};
  const Sweep found = sweep(plane(), corner, Grid::even(3, 2), options);
  EXPECT_EQ(found.best, 1U);
  EXPECT_NEAR(found.settings[0][Measure::max_error], 9, rounding);
  EXPECT_EQ(found.device, Device::cpu());
  EXPECT_EQ(done, 1);

  const Numbers place{2, 1};
  const Points point{place.data(), place.data() + 1, 1};
  EXPECT_NEAR(sweep(plane(), corner, point).settings.at(2)[Measure::max], 10, rounding);
  EXPECT_EQ(sweep(plane(), corner, point).samples, 3U);
  EXPECT_EQ(sweep(plane(), corner, point, options).best, 1U);
}

TEST(Sweeps, AreWrittenAndPlotted) {
  const Folder folder;
  const Sweep found = sweep(plane(), {{"tension", {2}}, {"values.0.0", {-1, -2}}}, Grid::even(1),
                            {.measures = {Measure::min}});
  const std::string table = "tension,values.0.0,min\n2,-1,-1\n2,-2,-2\n";
  write_sweep(folder / "a.csv", found);
  EXPECT_EQ(folder.read("a.csv"), table);
  EXPECT_EQ(folder.printed([&](std::FILE* to) { write_sweep(to, found); }), table);
  EXPECT_THAT(plotted_keys(folder / "a.svg", found.variations), ElementsAre(1));
  plot_sweep(folder / "a.svg", found, Measure::min);
  EXPECT_THAT(folder.read("a.svg"), HasSubstr("<svg"));
}

}  // namespace taut::released
