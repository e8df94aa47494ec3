// Arrays, scenes, the schemes' descriptions, and errors.
#include <memory>
#include <type_traits>

#include "support.hpp"
#include "taut/array.hpp"
#include "taut/error.hpp"
#include "taut/scene.hpp"
#include "taut/schemes.hpp"

namespace taut::released {

static_assert(count_from_zero(Precision::f32, Precision::f64));
static_assert(size_of(Precision::f32) == 4 && size_of(Precision::f64) == 8);
static_assert(std::is_same_v<Array::Shape, std::vector<std::size_t>>);
static_assert(std::is_same_v<Array::Strides, std::vector<std::ptrdiff_t>>);
static_assert(std::is_same_v<Scene::Entry, std::pair<std::string, Value>>);
static_assert(std::is_nothrow_move_constructible_v<Scene> && std::is_nothrow_move_assignable_v<Scene>);
static_assert(std::is_same_v<Notify, std::function<void(const std::string&)>>);
static_assert(std::is_convertible_v<Error*, std::runtime_error*>);
static_assert(std::is_convertible_v<FileError*, Error*> && std::is_convertible_v<DeviceError*, Error*>);
static_assert(count_from_zero(Parameter::Kind::data, Parameter::Kind::number, Parameter::Kind::integer,
                              Parameter::Kind::choice, Parameter::Kind::flag, Parameter::Kind::local,
                              Parameter::Kind::text, Parameter::Kind::list));

TEST(Errors, CarryTheirMessages) {
  EXPECT_STREQ(Error("a").what(), "a");
  EXPECT_STREQ(FileError(std::string("b")).what(), "b");
  EXPECT_STREQ(DeviceError("c").what(), "c");
}

TEST(Arrays, OwnNumbers) {
  EXPECT_THAT(Array().shape(), ElementsAre(0));
  EXPECT_EQ(Array(2.5).rank(), 0U);
  EXPECT_EQ(Array(2.5)(), 2.5);
  EXPECT_THAT(Array(Numbers{1, 2}).shape(), ElementsAre(2));
  EXPECT_EQ(Array(std::vector<float>{1, 2}).precision(), Precision::f32);
  EXPECT_EQ(Array(std::vector<float>{1, 2}, {2, 1})(1, 0), 2);

  const Array grid(Numbers{1, 2, 3, 4, 5, 6}, {2, 3});
  EXPECT_THAT(grid.strides(), ElementsAre(3, 1));
  EXPECT_EQ(grid.size(), 6U);
  EXPECT_EQ(grid.precision(), Precision::f64);
  EXPECT_EQ(grid(1, 2), 6);
  EXPECT_EQ(Array(grid).data(), grid.data());
  EXPECT_THAT(grid.flipped(1).to_vector(), ElementsAre(3, 2, 1, 6, 5, 4));
  EXPECT_THAT(grid.transposed(0, 1).to_vector(), ElementsAre(1, 4, 2, 5, 3, 6));
  EXPECT_THAT(grid.repeated(1, 4).shape(), ElementsAre(2, 4, 3));
}

TEST(Arrays, ViewTheCallersNumbers) {
  const auto owner = std::make_shared<std::vector<float>>(std::vector<float>{1, 2, 3, 4});
  EXPECT_EQ(Array::view(owner->data(), Precision::f32, {2, 2})(1, 0), 3);
  const Array view = Array::view(owner->data(), Precision::f32, {2, 2}, {1, 2}, owner);
  EXPECT_EQ(view(1, 0), 2);
  EXPECT_EQ(view.data(), owner->data());
  EXPECT_GT(owner.use_count(), 1);
}

TEST(Scenes, HoldEachKindOfValue) {
  const Scene scene{{"flag", true},
                    {"word", "a"},
                    {"text", std::string("b")},
                    {"int", 4},
                    {"float", 0.5F},
                    {"list", Numbers{1, 2}},
                    {"array", Array(3.0)},
                    {"scenes", std::vector<Scene>(2)}};
  EXPECT_TRUE(*scene.find("flag")->flag());
  EXPECT_EQ(*scene.find("word")->text() + *scene.find("text")->text(), "ab");
  EXPECT_EQ((*scene.find("int")->numbers())(), 4);
  EXPECT_THAT(numbers_of(scene, "float"), ElementsAre(0.5));
  EXPECT_THAT(numbers_of(scene, "list"), ElementsAre(1, 2));
  EXPECT_THAT(numbers_of(scene, "array"), ElementsAre(3));
  EXPECT_EQ(scene.find("scenes")->scenes()->size(), 2U);
  EXPECT_EQ(Value(1).flag(), nullptr);
  EXPECT_EQ(Value(1).text(), nullptr);
  EXPECT_EQ(Value(1).scenes(), nullptr);
  EXPECT_EQ(Value(true).numbers(), nullptr);
}

TEST(Scenes, KeepKeysInTheOrderOfFirstSetting) {
  Scene scene;
  scene.set("b", 1).set("a", 2).set("b", 3);
  EXPECT_THAT(scene.entries(), ElementsAre(testing::Key("b"), testing::Key("a")));
  Scene copy;
  copy = scene;
  EXPECT_TRUE(scene.erase("b"));
  EXPECT_FALSE(scene.erase("b"));
  EXPECT_FALSE(scene.contains("b"));
  EXPECT_EQ(scene.find("b"), nullptr);
  EXPECT_THAT(numbers_of(copy, "b"), ElementsAre(3));
}

TEST(Schemes, AreDescribed) {
  EXPECT_EQ(schemes().front().name, "tensor");
  for (const char* name : {"tensor", "coons", "coons-bicubic", "network", "quintic", "blend", "three-point",
                           "nurbs", "cubic-curve", "quintic-curve", "conic"}) {
    EXPECT_EQ(scheme_named(name).name, name);
  }
  EXPECT_THROW(scheme_named("tensr"), Error);
  EXPECT_TRUE(scheme_named("conic").curve);
  EXPECT_EQ(scheme_named("conic").find("tension"), nullptr);
  const Parameter& tension = *scheme_named("coons").find("tension");
  EXPECT_EQ(tension.kind, Parameter::Kind::number);
  EXPECT_EQ(tension.initial, 1);
  EXPECT_THAT(tension.choices, Contains("auto"));
}

TEST(Schemes, OverrideKeys) {
  Scene scene = plane().set("tension_x", Numbers{2, 3});
  override_key(scene, "tension", 4);
  EXPECT_FALSE(scene.contains("tension_x"));
  EXPECT_THAT(numbers_of(scene, "tension"), ElementsAre(4));
  std::vector<std::string> notes;
  override_key(scene, "scheme", "blend", collect_in(notes));
  EXPECT_FALSE(scene.contains("tension"));
  EXPECT_THAT(notes, ElementsAre(HasSubstr("tension")));
}

TEST(Schemes, SayHowLocalTheyAre) {
  EXPECT_EQ(locality_of({}).halo, 3U);
  EXPECT_EQ(locality_of({}).why_not_local, "");
  const Locality monotone = locality_of({{"slopes", "monotone"}});
  EXPECT_FALSE(monotone.halo);
  EXPECT_THAT(monotone.why_not_local, HasSubstr("monotone"));
}

}  // namespace taut::released
