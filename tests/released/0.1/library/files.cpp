// Reading and writing files, and rasters' places.
#include "taut/files.hpp"

#include <numbers>

#include "support.hpp"
#include "taut/georeference.hpp"
#include "taut/rasters.hpp"

namespace taut::released {

static_assert(count_from_zero(Layout::automatic, Layout::matrix, Layout::table, Layout::xyz));
static_assert(std::is_same_v<Sites, std::variant<Grid, Points>>);

TEST(Files, KnowLayoutsAndExtensions) {
  EXPECT_EQ(layout_named("auto"), Layout::automatic);
  EXPECT_EQ(layout_named("matrix"), Layout::matrix);
  EXPECT_EQ(layout_named("table"), Layout::table);
  EXPECT_EQ(layout_named("xyz"), Layout::xyz);
  EXPECT_THROW(layout_named("tabel"), Error);
  EXPECT_THAT(input_extensions(), IsSupersetOf({".json", ".csv", ".tsv",  ".txt", ".dat",  ".xyz", ".npy",
                                                ".npz",  ".asc", ".bpt",  ".obj", ".step", ".stp", ".iges",
                                                ".igs",  ".tif", ".tiff", ".nc",  ".hgt",  ".dt0", ".grd"}));
}

TEST(Files, AreRead) {
  const Folder folder;
  const auto table = folder.write("a.csv", "0,1\n4,9\n");
  const auto scene = folder.write("a.json", R"({"data": "a.csv"})");
  const Input input = read_input(scene);
  EXPECT_TRUE(input.is_scene);
  EXPECT_THAT(input.files, ElementsAre(scene, table));
  EXPECT_THAT(numbers_of(input.scene, "values"), near({0, 1, 4, 9}));
  EXPECT_FALSE(read_input(table, {.layout = Layout::matrix}).is_scene);
  EXPECT_THAT(numbers_of(read_scene(table, {.nodata = 4}), "values"), near({0, 1, NAN, 9}));
  EXPECT_THROW(read_scene(folder / "absent.csv"), FileError);

  const std::vector<Scene::Entry> keys{{"scheme", "cubic-curve"}};
  EXPECT_TRUE(Surface(read_input(table, {}, keys).scene).is_curve());

  std::vector<std::string> notes;
  EXPECT_THAT(read_positions(table, 2).shape(), ElementsAre(2, 2));
  EXPECT_THAT(read_positions(table, 1, collect_in(notes)).to_vector(), ElementsAre(0, 4));
  EXPECT_EQ(notes.size(), 1U);
  EXPECT_EQ(*parse_value("auto").text(), "auto");
  EXPECT_THAT(parse_value("[1, 2]").numbers()->to_vector(), ElementsAre(1, 2));
}

TEST(Files, TakeScenesAndNurbs) {
  const Folder folder;
  write_scene(folder / "a.json", plane().set("tension", 1.0 / 3));
  EXPECT_THAT(numbers_of(read_scene(folder / "a.json"), "tension"), ElementsAre(1.0 / 3));

  write_nurbs(folder / "b.obj", triangle());
  EXPECT_TRUE(Surface(read_scene(folder / "b.obj")).has_holes());
  EXPECT_FALSE(Surface(read_scene(folder / "b.obj", {.untrimmed = true})).has_holes());

  export_nurbs(folder / "c.json", bowl());
  EXPECT_THAT(sampled(Surface(read_scene(folder / "c.json")), one_sample(0.5, 1.5)), near({0.5, 1.5, 5.5}));
  export_nurbs(folder / "d.json", bowl(), {.tolerance = 1}, "cm");
  EXPECT_EQ(*Surface(read_scene(folder / "d.json")).scene().find("unit")->text(), "cm");
}

TEST(Files, TakeSamples) {
  const Folder folder;
  const Surface surface(plane());
  const WriteReport report = write_samples(folder / "a.npy", surface, Grid::even(2, 2));
  EXPECT_EQ(report.precision, Precision::f32);
  EXPECT_EQ(report.samples, 4U);
  EXPECT_THAT(numbers_of(read_scene(folder / "a.npy"), "values"), near({0, 20, 1, 21}, 1e-5));

  double done = 0;
  const WriteOptions options{.fields = {Field::dx},
                             .precision = Precision::f64,
                             .run = {.device = Device::cpu()},
                             .progress = [&](double share) { done = share; }};
  EXPECT_EQ(write_samples(folder / "b.npy", surface, Grid::even(2, 2), options).device, Device::cpu());
  EXPECT_THAT(numbers_of(read_scene(folder / "b.npy"), "values"), near({10, 10, 10, 10}));
  EXPECT_EQ(done, 1);

  const double origin = 0;
  const Sites point = Points{&origin, &origin, 1};
  EXPECT_EQ(folder.printed([&](std::FILE* to) { write_csv(to, surface, point); }), "x,y,value\n0,0,0\n");
  EXPECT_THAT(folder.printed([&](std::FILE* to) { write_csv(to, surface, point, options); }),
              StartsWith("x,y,dx\n"));
}

TEST(Files, TakePixels) {
  const Folder folder;
  const std::vector<std::uint8_t> pixels(18, 200);
  write_png(folder / "a.png", {pixels, 3, 2, 3});
  // The header's width, height, bits a channel, and 2 for RGB.
  EXPECT_THAT(folder.read("a.png"), HasSubstr(std::string("IHDR\0\0\0\3\0\0\0\2\10\2", 14)));
}

TEST(Rasters, LendTheirGrids) {
  const Folder folder;
  const auto path =
      folder.write("a.asc", "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 0.5\n1 2\n3 4\n");
  const RasterFrame frame = read_frame(path);
  EXPECT_THAT(frame.x, near({0.25, 0.75}));
  EXPECT_THAT(read_frame(path, Notify()).y, near({0.75, 0.25}));
  EXPECT_THAT(frame.files, ElementsAre(path));
  EXPECT_THAT(frame.bounds(), ElementsAre(Interval{0.25, 0.75}, Interval{0.25, 0.75}));

  const Surface surface(plane());
  const auto heights = near({3.25, 8.25, 2.75, 7.75});
  EXPECT_THAT(sampled(aligned_with(surface, frame), grid_like(surface, frame)), heights);
  EXPECT_THAT(sampled(aligned_with(surface, frame, {.threads = 1}), grid_like(surface, frame, Notify())),
              heights);

  const Excerpt excerpt{
      frame.bounds(), {}, [](const RasterFrame&) { ADD_FAILURE() << "a small raster was cut"; }};
  EXPECT_THAT(numbers_of(read_scene(path, {.excerpt = excerpt}), "values"), near({1, 2, 3, 4}));
}

Numbers coordinates(Georeference::Point point) { return {point.x, point.y}; }

TEST(Georeferences, ArePlainByDefault) {
  const Georeference place{Surface(plane())};
  EXPECT_TRUE(place.is_plain());
  EXPECT_EQ(place.crs() + place.crs_name() + place.map_unit() + place.ground_unit() + place.height_unit(),
            "");
  EXPECT_THAT((Numbers{place.scale(), place.offset()}), ElementsAre(1, 0));
  EXPECT_FALSE(place.nodata());
}

TEST(Georeferences, Rotate) {
  const Georeference place{Surface(plane()
                                       .set("transform", Array(Numbers{0, -3, 100, 2, 0, 200}, {2, 3}))
                                       .set("packing", Numbers{0.5, 7})
                                       .set("nodata", -99))};
  EXPECT_TRUE(place.is_rotated());
  EXPECT_FALSE(place.is_plain() || place.in_degrees());
  EXPECT_THAT(coordinates(place.to_map(2, 1)), near({97, 204}));
  EXPECT_THAT(coordinates(place.from_map({97, 204})), near({2, 1}));
  EXPECT_THAT(coordinates(place.to_ground(2, 1)), near({97, 204}));
  EXPECT_THAT(coordinates(place.ground_lengths(2, 1)), near({2, 3}));
  EXPECT_NEAR(place.ground_area(2, 1), 6, rounding);
  EXPECT_THAT((Numbers{place.scale(), place.offset()}), ElementsAre(0.5, 7));
  EXPECT_EQ(place.nodata(), -99);
}

TEST(Georeferences, MeasureDegreesOnTheEllipsoid) {
  const Georeference place{Surface(plane().set("crs", "EPSG:4326").set("height_unit", "m"))};
  EXPECT_TRUE(place.in_degrees());
  EXPECT_EQ(place.crs(), "EPSG:4326");
  EXPECT_NE(place.crs_name(), "");
  EXPECT_EQ(place.map_unit(), "degree");
  EXPECT_EQ(place.ground_unit(), "metre");
  EXPECT_EQ(place.height_unit(), "m");
  EXPECT_NEAR(place.ground_lengths(1, 0).x, 6378137 * std::numbers::pi / 180, 1e-6);
  EXPECT_THAT(coordinates(place.to_ground(1, 0.5)), near({0, 0}));
}

}  // namespace taut::released
