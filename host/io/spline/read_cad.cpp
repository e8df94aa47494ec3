// STEP and IGES, as scenes of `nurbs` surfaces.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/spline/cad_library.hpp"
#include "io/spline/formats.hpp"
#include "io/text_file.hpp"
#include "taut/nurbs.hpp"

namespace taut::io {
namespace {

Array cad_coordinates(const std::vector<CadPoint>& points, Array::Shape shape, std::size_t dimension,
                      double scale = 1) {
  std::vector<double> numbers;
  for (const CadPoint& point : points) {
    for (std::size_t c = 0; c < dimension; ++c) {
      numbers.push_back(scale * point[c]);
    }
  }
  shape.push_back(dimension);
  return Array(std::move(numbers), std::move(shape));
}

void set_cad_spline(Scene& scene, const CadSpline& spline, std::size_t dimension, double scale = 1) {
  Array::Shape shape{static_cast<std::size_t>(spline.count(0))};
  scene.set("degree", spline.degree[0]).set("knots_x", spline.knots[0]);
  if (!spline.is_curve()) {
    shape.insert(shape.begin(), spline.count(1));
    scene.set("degree", std::vector<double>(spline.degree.begin(), spline.degree.end()));
    scene.set("knots_y", spline.knots[1]);
  }
  scene.set("points", cad_coordinates(spline.points, shape, dimension, scale));
  if (std::ranges::any_of(spline.weights, [](double weight) { return weight != 1; })) {
    scene.set("weights", Array(spline.weights, shape));
  }
}

Scene cad_loop_scene(const CadLoop& loop) {
  if (loop.size() > 2 && std::ranges::all_of(loop, [](const auto& curve) { return curve.count(0) == 2; })) {
    std::vector<CadPoint> corners(loop.size());
    std::ranges::transform(loop, corners.begin(), [](const CadSpline& line) { return line.points.front(); });
    return {{"polygon", cad_coordinates(corners, {corners.size()}, 2)}};
  }
  std::vector<Scene> curves(loop.size());
  for (std::size_t k = 0; k < loop.size(); ++k) {
    set_cad_spline(curves[k], loop[k], 2);
  }
  return {{"curves", std::move(curves)}};
}

Scene cad_piece_scene(const CadPiece& piece, std::string_view unit, double scale) {
  Scene scene{{"scheme", "nurbs"}, {"name", piece.name}, {"unit", std::string(unit)}};
  set_cad_spline(scene, piece.spline, 3, scale);
  if (!piece.loops.empty()) {
    std::vector<Scene> loops(piece.loops.size());
    std::ranges::transform(piece.loops, loops.begin(), cad_loop_scene);
    scene.set("trim", std::move(loops));
  }
  return scene;
}

Scene read_cad(CadFormat format, const std::filesystem::path& path, const Notify& notify) {
  TextFile file(path);
  const CadLibrary& cad = load_module<CadLibrary>(file.name() + ": reading it");
  std::string text;
  while (const auto line = file.next_line()) {
    text.append(*line).push_back('\n');
  }
  CadModel model;
  try {
    model = cad.read(format, text);
  } catch (const Error& error) {
    file.fail(in_one_line(error.what()));
  }

  const auto unit = std::ranges::find_if(
      units(), [&](const Unit& known) { return std::abs(model.metres / known.metres - 1) < 1e-6; });
  const bool known = unit != units().end();
  if (!known) {
    model.notes.push_back(fmt::format("its unit of {:g} m has no name, so lengths are in mm", model.metres));
  }
  std::vector<Scene> surfaces;
  for (const CadPiece& piece : model.pieces) {
    Scene scene = cad_piece_scene(piece, known ? unit->name : "mm", known ? 1 : 1000 * model.metres);
    try {
      // An invalid face is left out, and the others are kept.
      const Surface sound(scene);
      surfaces.push_back(std::move(scene));
    } catch (const Error& error) {
      model.notes.push_back(fmt::format("left out \"{}\": {}", piece.name, error.what()));
    }
  }
  for (const std::string& note : model.notes) {
    notify(fmt::format("{}: {}", file.name(), in_one_line(note)));
  }
  if (surfaces.empty()) {
    file.fail("it holds no face or curve that can be read");
  }
  return {{"surfaces", std::move(surfaces)}};
}

}  // namespace

Scene read_step(const std::filesystem::path& path, const ReadOptions& options) {
  return read_cad(CadFormat::step, path, options.notify);
}

Scene read_iges(const std::filesystem::path& path, const ReadOptions& options) {
  return read_cad(CadFormat::iges, path, options.notify);
}

}  // namespace taut::io
