#include <gmock/gmock.h>

#include <algorithm>
#include <functional>

#include "document/examples.hpp"
#include "document/parameter_bindings.hpp"
#include "viewer/scenes.hpp"

namespace taut::viewer::test {
namespace {

using Kind = GridElement::Kind;
using testing::ElementsAre;

void set_local_value(Document& document, const GridElement& element, double value) {
  const std::vector<ParameterBinding> bindings = local_bindings(document.model(), element);
  ASSERT_FALSE(bindings.empty());
  ASSERT_TRUE(document.apply(bindings.front().set(value))) << document.refusal();
}

TEST(ParameterBindings, ALocalTensionChangesTheSurfaceOnlyNearItsPatch) {
  Document document(bowl("coons"));
  const GridElement patch{Kind::patch, 0, {0, 0}};
  set_local_value(document, patch, 3);
  set_local_value(document, patch, 9);
  EXPECT_EQ(document.model().scene().find("local")->scenes()->size(), 1);
  EXPECT_EQ(local_bindings(document.model(), patch).front().value, 9);
  const ModelPart& part = document.model().parts().front();
  EXPECT_GT(part.point({0.5, 0.5}).z, 2.5 + 0.1);
  EXPECT_NEAR(part.point({2.5, 2.5}).z, 2.5, 1e-12);
}

TEST(ParameterBindings, ANodeOfACoonsSurfaceIsItsEdges) {
  Document document(bowl("coons"));
  set_local_value(document, {Kind::node, 0, {1, 1}}, 5);
  EXPECT_EQ(document.model().scene().find("local")->scenes()->size(), 4);
  set_local_value(document, {Kind::node, 0, {4, 3}}, 5);
  EXPECT_EQ(document.model().scene().find("local")->scenes()->size(), 6);
}

TEST(ParameterBindings, AnEdgeOfATensorSurfaceIsItsStrip) {
  Document document(bowl().set("tension", 2));
  set_local_value(document, {Kind::edge_x, 0, {1, 3}}, 7);
  EXPECT_THAT(numbers(document.model().scene(), "tension_x"), ElementsAre(2, 7, 2, 2));
  const std::vector<ParameterBinding> bindings = scheme_bindings(document.model());
  EXPECT_EQ(std::ranges::find(bindings, "tension_x", &ParameterBinding::label)->note, "varies");
  EXPECT_EQ(std::ranges::find(bindings, "tension_y", &ParameterBinding::label)->value, 2);
}

TEST(ParameterBindings, ANodeOfABlendHasItsOwnAlpha) {
  Document document(heights({0, 1, 2}, {0, 1}, std::multiplies()).set("scheme", "blend"));
  set_local_value(document, {Kind::node, 0, {2, 0}}, 0.25);
  EXPECT_THAT(numbers(document.model().scene(), "alpha"), ElementsAre(0.5, 0.5, 0.25, 0.5, 0.5, 0.5));
}

// This is what holds the viewer to the wording of the schemes' descriptions.
TEST(ParameterBindings, EveryBindingOfEveryExampleReadsBackWhatItSet) {
  for (const SceneSource& example : examples()) {
    Scene scene = example.read({}).scene;
    scene.erase("convex");  // It would choose the parameters itself.
    const SceneModel model(scene);
    for (const Kind kind : {Kind::patch, Kind::edge_x, Kind::edge_y, Kind::node, Kind::control_point}) {
      const GridElement element{kind, 0, {0, 0}};
      const std::size_t count = element.exists_in(model) ? local_bindings(model, element).size() : 0;
      for (std::size_t k = 0; k < count; ++k) {
        const ParameterBinding binding = local_bindings(model, element)[k];
        SCOPED_TRACE(example.name + ", " + element.name(model) + ", " + binding.label);
        Document document(model.scene());
        if (document.apply(binding.set(0.9))) {
          EXPECT_EQ(local_bindings(document.model(), element)[k].value, 0.9);
        } else {
          EXPECT_THAT(document.refusal(), testing::Not(testing::ContainsRegex("shape|unknown|takes")));
        }
      }
    }
  }
}

}  // namespace

}  // namespace taut::viewer::test
