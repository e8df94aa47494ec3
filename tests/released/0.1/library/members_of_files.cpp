// The structs of scenes, files and shapes: their members' order, names and defaults.
#include "support.hpp"
#include "taut/files.hpp"
#include "taut/georeference.hpp"
#include "taut/handles.hpp"
#include "taut/schemes.hpp"

namespace taut::released {

constexpr std::array<double, 6> rising{1, 2, 3, 4, 5, 6};
constexpr std::array<double, 6> falling{6, 5, 4, 3, 2, 1};

TEST(Members, OfParameter) {
  const Parameter by_place{"a", Parameter::Kind::flag, "b", "c", 1, 2, 3, 4, 5, true, {"d"}};
  const Parameter by_name{.name = "a",
                          .kind = Parameter::Kind::flag,
                          .shape = "b",
                          .help = "c",
                          .initial = 1,
                          .low = 2,
                          .high = 3,
                          .slider_low = 4,
                          .slider_high = 5,
                          .logarithmic = true,
                          .choices = {"d"}};
  for (const Parameter& given : {by_place, by_name}) {
    EXPECT_EQ(given.name, "a");
    EXPECT_EQ(given.kind, Parameter::Kind::flag);
    EXPECT_EQ(given.shape, "b");
    EXPECT_EQ(given.help, "c");
    EXPECT_EQ(given.initial, 1);
    EXPECT_EQ(given.low, 2);
    EXPECT_EQ(given.high, 3);
    EXPECT_EQ(given.slider_low, 4);
    EXPECT_EQ(given.slider_high, 5);
    EXPECT_TRUE(given.logarithmic);
    EXPECT_THAT(given.choices, ElementsAre("d"));
  }
  const Parameter usual{};
  EXPECT_EQ(usual.name, "");
  EXPECT_EQ(usual.kind, Parameter::Kind::data);
  EXPECT_EQ(usual.shape, "");
  EXPECT_EQ(usual.help, "");
  EXPECT_EQ(usual.initial, 0);
  EXPECT_EQ(usual.low, 0);
  EXPECT_EQ(usual.high, 0);
  EXPECT_EQ(usual.slider_low, 0);
  EXPECT_EQ(usual.slider_high, 0);
  EXPECT_FALSE(usual.logarithmic);
  EXPECT_TRUE(usual.choices.empty());
}

TEST(Members, OfScheme) {
  const Scheme by_place{"a", "b", true, std::vector<Parameter>(2)};
  const Scheme by_name{.name = "a", .help = "b", .curve = true, .parameters = std::vector<Parameter>(2)};
  for (const Scheme& given : {by_place, by_name}) {
    EXPECT_EQ(given.name, "a");
    EXPECT_EQ(given.help, "b");
    EXPECT_TRUE(given.curve);
    EXPECT_EQ(given.parameters.size(), 2U);
  }
  const Scheme usual{};
  EXPECT_EQ(usual.name, "");
  EXPECT_EQ(usual.help, "");
  EXPECT_FALSE(usual.curve);
  EXPECT_TRUE(usual.parameters.empty());
}

TEST(Members, OfLocality) {
  const Locality by_place{1U, "a"};
  const Locality by_name{.halo = 1U, .why_not_local = "a"};
  for (const Locality& given : {by_place, by_name}) {
    EXPECT_EQ(given.halo, 1U);
    EXPECT_EQ(given.why_not_local, "a");
  }
  const Locality usual{};
  EXPECT_FALSE(usual.halo);
  EXPECT_EQ(usual.why_not_local, "");
}

TEST(Members, OfReadOptions) {
  const ReadOptions by_place{Layout::xyz, 1.0, true, ignore, "a", false, true, Excerpt()};
  const ReadOptions by_name{.layout = Layout::xyz,
                            .nodata = 1.0,
                            .curve = true,
                            .notify = ignore,
                            .variable = "a",
                            .fill = false,
                            .untrimmed = true,
                            .excerpt = Excerpt()};
  for (const ReadOptions& given : {by_place, by_name}) {
    EXPECT_EQ(given.layout, Layout::xyz);
    EXPECT_EQ(given.nodata, 1.0);
    EXPECT_TRUE(given.curve);
    EXPECT_TRUE(given.notify);
    EXPECT_EQ(given.variable, "a");
    EXPECT_FALSE(given.fill);
    EXPECT_TRUE(given.untrimmed);
    EXPECT_TRUE(given.excerpt);
  }
  const ReadOptions usual{};
  EXPECT_EQ(usual.layout, Layout::automatic);
  EXPECT_FALSE(usual.nodata);
  EXPECT_FALSE(usual.curve);
  EXPECT_FALSE(usual.notify);
  EXPECT_EQ(usual.variable, "");
  EXPECT_TRUE(usual.fill);
  EXPECT_FALSE(usual.untrimmed);
  EXPECT_FALSE(usual.excerpt);
}

TEST(Members, OfInput) {
  const Input by_place{plane(), {"a"}, true};
  const Input by_name{.scene = plane(), .files = {"a"}, .is_scene = true};
  for (const Input& given : {by_place, by_name}) {
    EXPECT_TRUE(given.scene.contains("values"));
    EXPECT_THAT(given.files, ElementsAre("a"));
    EXPECT_TRUE(given.is_scene);
  }
  const Input usual{};
  EXPECT_TRUE(usual.scene.entries().empty());
  EXPECT_TRUE(usual.files.empty());
  EXPECT_FALSE(usual.is_scene);
}

TEST(Members, OfWriteOptions) {
  const WriteOptions by_place{{Field::dx}, Precision::f64, {.threads = 1}, ignore,
                              1.0,         Interval{2, 3}, rising,         true};
  const WriteOptions by_name{.fields = {Field::dx},
                             .precision = Precision::f64,
                             .run = {.threads = 1},
                             .progress = ignore,
                             .tolerance = 1.0,
                             .colour_range = Interval{2, 3},
                             .geotransform = rising,
                             .fit_view = true};
  for (const WriteOptions& given : {by_place, by_name}) {
    EXPECT_THAT(given.fields, ElementsAre(Field::dx));
    EXPECT_EQ(given.precision, Precision::f64);
    EXPECT_EQ(given.run.threads, 1U);
    EXPECT_TRUE(given.progress);
    EXPECT_EQ(given.tolerance, 1.0);
    EXPECT_TRUE(given.colour_range);
    EXPECT_EQ(given.geotransform, rising);
    EXPECT_TRUE(given.fit_view);
  }
  const WriteOptions usual{};
  EXPECT_THAT(usual.fields, ElementsAre(Field::value));
  EXPECT_FALSE(usual.precision);
  EXPECT_EQ(usual.run.threads, 0U);
  EXPECT_FALSE(usual.progress);
  EXPECT_FALSE(usual.tolerance);
  EXPECT_FALSE(usual.colour_range);
  EXPECT_FALSE(usual.geotransform);
  EXPECT_FALSE(usual.fit_view);
}

TEST(Members, OfWriteReport) {
  const WriteReport by_place{Device::cpu(), Precision::f64, 1U, 2};
  const WriteReport by_name{
      .device = Device::cpu(), .precision = Precision::f64, .samples = 1U, .sampling_seconds = 2};
  for (const WriteReport& given : {by_place, by_name}) {
    EXPECT_EQ(given.device, Device::cpu());
    EXPECT_EQ(given.precision, Precision::f64);
    EXPECT_EQ(given.samples, 1U);
    EXPECT_EQ(given.sampling_seconds, 2);
  }
  const WriteReport usual{};
  EXPECT_EQ(usual.device, Device());
  EXPECT_EQ(usual.precision, Precision::f32);
  EXPECT_EQ(usual.samples, 0U);
  EXPECT_EQ(usual.sampling_seconds, 0);
}

TEST(Members, OfImage) {
  const std::array<std::uint8_t, 6> bytes{};
  const Image by_place{bytes, 1U, 2U, 3U};
  const Image by_name{.pixels = bytes, .width = 1U, .height = 2U, .channels = 3U};
  for (const Image& given : {by_place, by_name}) {
    EXPECT_EQ(given.pixels.size(), 6U);
    EXPECT_EQ(given.width, 1U);
    EXPECT_EQ(given.height, 2U);
    EXPECT_EQ(given.channels, 3U);
  }
  const Image usual{};
  EXPECT_TRUE(usual.pixels.empty());
  EXPECT_EQ(usual.width, 0U);
  EXPECT_EQ(usual.height, 0U);
  EXPECT_EQ(usual.channels, 4U);
}

TEST(Members, OfRasterFrame) {
  const RasterFrame by_place{{1, 2}, {3, 4}, rising, "a", {"b"}, falling};
  const RasterFrame by_name{
      .x = {1, 2}, .y = {3, 4}, .transform = rising, .crs = "a", .files = {"b"}, .geotransform = falling};
  for (const RasterFrame& given : {by_place, by_name}) {
    EXPECT_THAT(given.x, ElementsAre(1, 2));
    EXPECT_THAT(given.y, ElementsAre(3, 4));
    EXPECT_EQ(given.transform, rising);
    EXPECT_EQ(given.crs, "a");
    EXPECT_THAT(given.files, ElementsAre("b"));
    EXPECT_EQ(given.geotransform, falling);
  }
  const RasterFrame usual{};
  EXPECT_TRUE(usual.x.empty());
  EXPECT_TRUE(usual.y.empty());
  EXPECT_FALSE(usual.transform);
  EXPECT_EQ(usual.crs, "");
  EXPECT_TRUE(usual.files.empty());
  EXPECT_FALSE(usual.geotransform);
}

TEST(Members, OfExcerpt) {
  const Excerpt by_place{{Interval{1, 2}, Interval{3, 4}}, plane(), ignore};
  const Excerpt by_name{.bounds = {Interval{1, 2}, Interval{3, 4}}, .shape = plane(), .on_cut = ignore};
  for (const Excerpt& given : {by_place, by_name}) {
    EXPECT_EQ(given.bounds[1].from, 3);
    EXPECT_TRUE(given.shape.contains("values"));
    EXPECT_TRUE(given.on_cut);
  }
  const Excerpt usual{};
  EXPECT_TRUE(usual.shape.entries().empty());
  EXPECT_FALSE(usual.on_cut);
}

TEST(Members, OfGeoreferencePoint) {
  const Georeference::Point by_place{1, 2};
  const Georeference::Point by_name{.x = 1, .y = 2};
  for (const Georeference::Point& given : {by_place, by_name}) {
    EXPECT_EQ(given.x, 1);
    EXPECT_EQ(given.y, 2);
  }
  const Georeference::Point usual{};
  EXPECT_EQ(usual.x, 0);
  EXPECT_EQ(usual.y, 0);
}

TEST(Members, OfUnit) {
  const Unit by_place{"a", 2};
  const Unit by_name{.name = "a", .metres = 2};
  for (const Unit& given : {by_place, by_name}) {
    EXPECT_EQ(given.name, "a");
    EXPECT_EQ(given.metres, 2);
  }
  const Unit usual{};
  EXPECT_EQ(usual.name, "");
  EXPECT_EQ(usual.metres, 1);
}

TEST(Members, OfNurbsOptions) {
  const NurbsOptions by_place{1.0, ignore};
  const NurbsOptions by_name{.tolerance = 1.0, .notify = ignore};
  for (const NurbsOptions& given : {by_place, by_name}) {
    EXPECT_EQ(given.tolerance, 1.0);
    EXPECT_TRUE(given.notify);
  }
  const NurbsOptions usual{};
  EXPECT_FALSE(usual.tolerance);
  EXPECT_FALSE(usual.notify);
}

TEST(Members, OfHandlesReach) {
  const Handles::Reach by_place{{1, 2, 3}, std::vector<Handles::Point>(6), 2U, 3U};
  const Handles::Reach by_name{
      .apex = {1, 2, 3}, .sheet = std::vector<Handles::Point>(6), .columns = 2U, .rows = 3U};
  for (const Handles::Reach& given : {by_place, by_name}) {
    EXPECT_THAT(given.apex, ElementsAre(1, 2, 3));
    EXPECT_EQ(given.sheet.size(), 6U);
    EXPECT_EQ(given.columns, 2U);
    EXPECT_EQ(given.rows, 3U);
  }
  const Handles::Reach usual{};
  EXPECT_THAT(usual.apex, ElementsAre(0, 0, 0));
  EXPECT_TRUE(usual.sheet.empty());
  EXPECT_EQ(usual.columns, 1U);
  EXPECT_EQ(usual.rows, 1U);
}

}  // namespace taut::released
