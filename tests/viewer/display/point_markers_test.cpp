#include "display/point_markers.hpp"

#include <gtest/gtest.h>

#include <vector>

#include "document/examples.hpp"

namespace taut::viewer::test {
namespace {

// A click selects a marker's element, and the edits require that it exists.
TEST(PointMarker, EveryMarkerOfEveryExampleCanBeSelected) {
  for (const SceneSource& example : examples()) {
    const SceneModel model(example.read({}).scene);
    const std::vector<PointMarker> markers = point_markers(model, {});
    EXPECT_FALSE(markers.empty()) << example.name;
    for (const PointMarker& marker : markers) {
      EXPECT_TRUE(marker.element.is_point() && marker.element.exists_in(model)) << example.name;
    }
  }
}

}  // namespace
}  // namespace taut::viewer::test
