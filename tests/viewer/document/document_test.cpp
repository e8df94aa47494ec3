#include <gmock/gmock.h>

#include <algorithm>
#include <random>

#include "document/document.hpp"
#include "viewer/scenes.hpp"

namespace taut::viewer::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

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

}  // namespace

}  // namespace taut::viewer::test
