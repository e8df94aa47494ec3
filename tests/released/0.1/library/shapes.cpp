// Exact NURBS, trims, and the handles of a `blend` surface.
#include "support.hpp"
#include "taut/handles.hpp"
#include "taut/nurbs.hpp"
#include "taut/trim.hpp"

namespace taut::released {

static_assert(widest_trim_gap == 1e-3);
static_assert(std::is_same_v<TrimLoop, std::vector<std::array<double, 2>>>);
static_assert(std::is_same_v<Handles::Point, std::array<double, 3>>);

TEST(Nurbs, KnowUnits) {
  const std::vector<Unit> released{{"mm", 1e-3},     {"cm", 1e-2},    {"m", 1},       {"km", 1e3},
                                   {"um", 1e-6},     {"in", 0.0254},  {"ft", 0.3048}, {"mi", 1609.344},
                                   {"mil", 2.54e-5}, {"uin", 2.54e-8}};
  const std::span<const Unit> known = units();
  for (const Unit& unit : released) {
    EXPECT_DOUBLE_EQ(metres_in(unit.name), unit.metres);
    EXPECT_THAT(std::vector(known.begin(), known.end()), Contains(testing::Field(&Unit::name, unit.name)));
  }
  EXPECT_THROW(metres_in("cubit"), Error);
}

TEST(Nurbs, AreExactOrFitted) {
  const Scene exact = to_nurbs(bowl());
  EXPECT_TRUE(exact.contains("surfaces"));
  EXPECT_EQ(Surface(exact).scheme(), "nurbs");
  EXPECT_THAT(sampled(Surface(exact), one_sample(0.5, 1.5)), near({0.5, 1.5, 5.5}));

  const Scene round{{"scheme", "blend"}, {"base", "c-bspline"}, {"values", *bowl().find("values")}};
  std::vector<std::string> notes;
  const Surface fitted(to_nurbs(round, {1e-3, collect_in(notes)}));
  EXPECT_NEAR(sampled(fitted, one_sample(0.3, 1.6))[2], sampled(Surface(round), one_sample(0.3, 1.6))[0],
              1e-3);
  EXPECT_FALSE(notes.empty());
  EXPECT_THROW(to_nurbs(round, {.tolerance = 0}), Error);
}

TEST(Trims, CutASurface) {
  const Surface surface(triangle());
  EXPECT_TRUE(is_trimmed(surface));
  EXPECT_THAT(sampled(surface, one_sample(0.75, 0.75)), near({NAN, NAN, NAN}));
  EXPECT_THAT(trim_loops(surface, 1e-3),
              ElementsAre(testing::UnorderedElementsAreArray(TrimLoop{{0, 0}, {1, 0}, {0, 1}})));
  EXPECT_FALSE(is_trimmed(untrimmed(surface)));
  EXPECT_THAT(sampled(untrimmed(surface), one_sample(0.75, 0.75)), near({0.75, 0.75, 0}));
  EXPECT_FALSE(untrimmed(triangle()).contains("trim"));
}

TEST(Handles, AreDragged) {
  Numbers points;
  for (const double y : {0, 1, 2}) {
    for (const double x : {0, 1, 2, 3}) {
      points.insert(points.end(), {x, y, x * x + y * y});
    }
  }
  const Handles handles(Scene{{"scheme", "blend"}, {"values", Array(points, {3, 4, 3})}});
  EXPECT_EQ(handles.columns(), 4U);
  EXPECT_EQ(handles.rows(), 3U);
  EXPECT_THAT(handles.node(2, 1), near({2, 1, 5}));
  EXPECT_THROW(static_cast<void>(handles.node(4, 0)), Error);
  EXPECT_THROW(Handles{plane()}, Error);

  const Handles::Reach reach = handles.reach(2, 1);
  EXPECT_EQ(reach.apex, handles.node(2, 1));
  EXPECT_EQ(reach.sheet.size(), 13U * 13U);
  EXPECT_EQ(handles.reach(2, 0, 4).columns, 5U);
  EXPECT_EQ(handles.reach(2, 0, 4).rows, 1U);

  Handles::Point halfway = handles.position(2, 1);
  for (std::size_t k = 0; k < halfway.size(); ++k) {
    halfway[k] = (halfway[k] + reach.apex[k]) / 2;
  }
  EXPECT_THAT(Handles(handles.drag(2, 1, halfway)).position(2, 1),
              near({halfway.begin(), halfway.end()}, 1e-6));
}

}  // namespace taut::released
