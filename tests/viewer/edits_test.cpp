#include <gmock/gmock.h>

#include <algorithm>
#include <random>

#include "state/examples.hpp"
#include "viewer/scenes.hpp"

namespace taut::viewer::test {
namespace {

using Kind = Place::Kind;
using testing::ElementsAre;
using testing::HasSubstr;

void turn(Document& document, const Place& place, double value) {
  const std::vector<Knob> knobs = local_knobs(document.model(), place);
  ASSERT_FALSE(knobs.empty());
  ASSERT_TRUE(document.apply(knobs.front().set(value))) << document.refusal();
}

TEST(Document, ADragIsOneStepToUndo) {
  Document document(bowl());
  for (const double tension : {2, 3, 4}) {
    document.preview(set_key("tension", tension));
  }
  EXPECT_FALSE(document.is_modified());
  document.commit();
  EXPECT_TRUE(document.is_modified());
  document.undo();
  EXPECT_FALSE(document.model().scene().contains("tension"));
  EXPECT_FALSE(document.can_undo());
  EXPECT_FALSE(document.is_modified());
  document.redo();
  EXPECT_THAT(numbers(document.model().scene(), "tension"), ElementsAre(4));
}

TEST(Document, ARefusedValueKeepsTheLastGoodSurface) {
  Document document(bowl().set("slopes", "spline"));
  EXPECT_TRUE(document.preview(set_key("tension", 0.8)));
  EXPECT_FALSE(document.preview(set_key("tension", 0.5)));
  document.commit();
  EXPECT_THAT(document.refusal(), HasSubstr("tension"));
  EXPECT_THAT(numbers(document.model().scene(), "tension"), ElementsAre(0.8));
  EXPECT_TRUE(document.apply(set_key("tension", 2)));
  EXPECT_EQ(document.refusal(), "");
}

TEST(Document, HistoryMatchesAPlainList) {
  std::mt19937 random(5);
  Document document(bowl().set("tension", 1));
  Numbers history = {1};
  std::size_t at = 0;
  double saved = 1;
  for (int step = 2; step < 200; ++step) {
    if (const auto choice = random() % 7; choice < 2) {
      document.apply(set_key("tension", step));
      history.resize(++at);
      history.push_back(step);
    } else if (choice < 4) {
      document.undo();
      at -= at > 0 ? 1 : 0;
    } else if (choice == 4) {
      document.redo();
      at = std::min(at + 1, history.size() - 1);
    } else if (choice == 5) {
      document.apply(set_key("tension", -1));
    } else {
      document.mark_saved();
      saved = history[at];
    }
    ASSERT_THAT(numbers(document.model().scene(), "tension"), ElementsAre(history[at]));
    ASSERT_EQ(document.is_modified(), history[at] != saved);
  }
}

TEST(Place, AClickMeansTheNodeTheEdgeOrThePatch) {
  const Model model(bowl());
  EXPECT_EQ(Place::at(model, {0, {1.5, 2.5}}), (Place{Kind::patch, 0, {1, 2}}));
  EXPECT_EQ(Place::at(model, {0, {1.5, 1.95}}), (Place{Kind::edge_x, 0, {1, 2}}));
  EXPECT_EQ(Place::at(model, {0, {4, 2.5}}), (Place{Kind::edge_y, 0, {4, 2}}));
  EXPECT_EQ(Place::at(model, {0, {3.9, 3}}), (Place{Kind::node, 0, {4, 3}}));
  EXPECT_FALSE((Place{Kind::patch, 0, {4, 0}}).exists_in(model));
}

TEST(Knobs, ALocalTensionChangesTheSurfaceOnlyNearItsPatch) {
  Document document(bowl("coons"));
  const Place patch{Kind::patch, 0, {0, 0}};
  turn(document, patch, 3);
  turn(document, patch, 9);
  EXPECT_EQ(document.model().scene().find("local")->scenes()->size(), 1);
  EXPECT_EQ(local_knobs(document.model(), patch).front().value, 9);
  const Part& part = document.model().parts().front();
  EXPECT_GT(part.point({0.5, 0.5}).z, 2.5 + 0.1);
  EXPECT_NEAR(part.point({2.5, 2.5}).z, 2.5, 1e-12);
}

TEST(Knobs, ANodeOfACoonsSurfaceIsItsEdges) {
  Document document(bowl("coons"));
  turn(document, {Kind::node, 0, {1, 1}}, 5);
  EXPECT_EQ(document.model().scene().find("local")->scenes()->size(), 4);
  turn(document, {Kind::node, 0, {4, 3}}, 5);
  EXPECT_EQ(document.model().scene().find("local")->scenes()->size(), 6);
}

TEST(Knobs, AnEdgeOfATensorSurfaceIsItsStrip) {
  Document document(bowl().set("tension", 2));
  turn(document, {Kind::edge_x, 0, {1, 3}}, 7);
  EXPECT_THAT(numbers(document.model().scene(), "tension_x"), ElementsAre(2, 7, 2, 2));
  const std::vector<Knob> knobs = scheme_knobs(document.model());
  EXPECT_EQ(std::ranges::find(knobs, "tension_x", &Knob::label)->note, "varies");
  EXPECT_EQ(std::ranges::find(knobs, "tension_y", &Knob::label)->value, 2);
}

TEST(Knobs, ANodeOfABlendHasItsOwnAlpha) {
  Document document(heights({0, 1, 2}, {0, 1}, std::multiplies()).set("scheme", "blend"));
  turn(document, {Kind::node, 0, {2, 0}}, 0.25);
  EXPECT_THAT(numbers(document.model().scene(), "alpha"), ElementsAre(0.5, 0.5, 0.25, 0.5, 0.5, 0.5));
}

// This is what holds the viewer to the wording of the schemes' descriptions.
TEST(Knobs, EveryKnobOfEveryExampleReadsBackWhatItSet) {
  for (const Source& example : examples()) {
    Scene scene = example.read({}).scene;
    scene.erase("convex");  // It would choose the parameters itself.
    const Model model(scene);
    for (const Kind kind : {Kind::patch, Kind::edge_x, Kind::edge_y, Kind::node, Kind::control_point}) {
      const Place place{kind, 0, {0, 0}};
      const std::size_t count = place.exists_in(model) ? local_knobs(model, place).size() : 0;
      for (std::size_t k = 0; k < count; ++k) {
        const Knob knob = local_knobs(model, place)[k];
        SCOPED_TRACE(example.name + ", " + place.name(model) + ", " + knob.label);
        Document document(model.scene());
        if (document.apply(knob.set(0.9))) {
          EXPECT_EQ(local_knobs(document.model(), place)[k].value, 0.9);
        } else {
          EXPECT_THAT(document.refusal(), testing::Not(testing::ContainsRegex("shape|unknown|takes")));
        }
      }
    }
  }
}

TEST(SetScheme, ANurbsKeepsTheShape) {
  Document document(bowl());
  ASSERT_TRUE(document.apply(set_scheme(document.model(), "nurbs"))) << document.refusal();
  const Part& part = document.model().parts().front();
  EXPECT_TRUE(part.has_control_points());
  const glm::dvec3 point = part.point({0.3, 0.6});
  EXPECT_NEAR(point.z, point.x * point.x + point.y * point.y, 1e-12);
}

TEST(MovePoint, FollowsTheScenesOrderOnADescendingAxis) {
  Document document(heights({0, 1}, {30, 20, 10}, [](double, double) { return 0; }));
  document.apply(move_point(document.model(), {Kind::node, 0, {1, 0}}, {99, 99, 5}));
  EXPECT_THAT(numbers(document.model().scene(), "values"), ElementsAre(0, 5, 0, 0, 0, 0));
  EXPECT_EQ(document.model().parts().front().point({1, 0}), glm::dvec3(1, 30, 5));
}

TEST(MovePoint, KeepsASeamClosed) {
  Document document(heights({0, 1, 2, 3}, {0, 1}, [](double, double) { return 0; }).set("closed", "x"));
  EXPECT_TRUE(document.apply(move_point(document.model(), {Kind::node, 0, {0, 1}}, {0, 0, 5})));
  EXPECT_THAT(numbers(document.model().scene(), "values"), ElementsAre(0, 0, 0, 0, 5, 0, 0, 5));
}

TEST(MovePoint, KeepsNeighbouringPatchesJoined) {
  const auto square = [](double x) {
    return Scene{{"scheme", "nurbs"},
                 {"degree", Numbers{1, 1}},
                 {"points", Array(Numbers{x, 0, 0, x + 1, 0, 0, x, 1, 0, x + 1, 1, 0}, {2, 2, 3})}};
  };
  Document document({{"surfaces", std::vector{square(0), square(1)}}});
  document.apply(move_point(document.model(), {Kind::control_point, 0, {1, 0}}, {1, 0, 2}));
  EXPECT_EQ(document.model().parts()[0].point({1, 0}), glm::dvec3(1, 0, 2));
  EXPECT_EQ(document.model().parts()[1].point({0, 0}), glm::dvec3(1, 0, 2));
  EXPECT_EQ(document.model().parts()[1].point({1, 0}), glm::dvec3(2, 0, 0));
}

TEST(Sweep, MeasuresEachValueAndLeavesNoEdit) {
  Session session = shown(cliff());
  session.play(session.knobs().front(), {1, 50});
  const std::vector<Sweep::Stop> unplayed = session.sweep()->stops();
  EXPECT_FALSE(unplayed.back().measures);
  for (std::size_t k = 1; k < unplayed.size(); ++k) {
    session.advance_sweep();
  }
  EXPECT_THAT(numbers(session.model().scene(), "tension"), ElementsAre(50));
  double last = 100;
  for (const Sweep::Stop& stop : session.sweep()->stops()) {
    const double overshoot = stop.measures.value_or(Measures()).overshoot;
    EXPECT_LT(overshoot, last) << stop.value;
    last = overshoot;
  }
  session.stop_sweep(false);
  EXPECT_FALSE(session.model().scene().contains("tension"));
  EXPECT_FALSE(session.document().can_undo());
}

TEST(Sweep, LeavesAGapWhereTheSchemeRefusesAndCanBeKept) {
  Session session = shown(cliff().set("slopes", "spline"));
  session.play(session.knobs().front(), {0.6, 2});
  EXPECT_TRUE(std::isnan(session.sweep()->current().measures->energy));
  for (int k = 0; k < 20; ++k) {
    session.advance_sweep();
  }
  session.stop_sweep(true);
  EXPECT_THAT(numbers(session.document().committed().scene(), "tension"),
              ElementsAre(session.sweep()->current().value));
}

}  // namespace
}  // namespace taut::viewer::test
