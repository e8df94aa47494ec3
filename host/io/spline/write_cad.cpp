// NURBS as STEP and IGES.
#include <fmt/format.h>

#include "base/output_file.hpp"
#include "io/spline/cad_library.hpp"
#include "io/spline/formats.hpp"
#include "taut/nurbs.hpp"
#include "taut/trim.hpp"

namespace taut::io {
namespace {

std::vector<CadPoint> cad_points(const Array& numbers) {
  const std::vector<double> flat = numbers.to_vector();
  const std::size_t dimension = numbers.shape().back();
  std::vector<CadPoint> points(flat.size() / dimension);
  for (std::size_t k = 0; k < flat.size(); ++k) {
    points[k / dimension][k % dimension] = flat[k];
  }
  return points;
}

/// From a scene as `to_nurbs` gives them.
CadSpline cad_spline(const Scene& nurbs) {
  const auto numbers = [&](std::string_view key) {
    return nurbs.contains(key) ? nurbs.find(key)->numbers()->to_vector() : std::vector<double>();
  };
  const std::vector<double> degree = numbers("degree");
  CadSpline spline{{static_cast<int>(degree.front()), static_cast<int>(degree.back())},
                   {numbers("knots_x"), numbers("knots_y")},
                   cad_points(*nurbs.find("points")->numbers()),
                   numbers("weights")};
  spline.weights.resize(spline.points.size(), 1);
  return spline;
}

CadLoop cad_loop(const Scene& loop) {
  CadLoop curves;
  if (const Value* polygon = loop.find("polygon")) {
    const std::vector<CadPoint> corners = cad_points(*polygon->numbers());
    for (std::size_t k = 0; k < corners.size(); ++k) {
      curves.push_back(
          {{1, 0}, {{{0, 0, 1, 1}, {}}}, {corners[k], corners[(k + 1) % corners.size()]}, {1, 1}});
    }
    return curves;
  }
  for (const Scene& curve : *loop.find("curves")->scenes()) {
    curves.push_back(cad_spline(curve));
  }
  return curves;
}

CadPiece cad_piece(const Scene& nurbs) {
  CadPiece piece{nurbs.contains("name") ? in_one_line(*nurbs.find("name")->text()) : "", cad_spline(nurbs)};
  if (const Value* trim = nurbs.find("trim"); trim != nullptr && trim->scenes() != nullptr) {
    for (const Scene& loop : *trim->scenes()) {
      piece.loops.push_back(cad_loop(loop));
    }
    piece.polygons = trim_loops(Surface(nurbs), 1e-6);
  }
  return piece;
}

void write_cad(CadFormat format, OutputFile& file, const Scene& nurbs) {
  const std::filesystem::path path = file.name();
  const CadLibrary& cad = load_module<CadLibrary>(path.string() + ": writing it");
  const Surface all(nurbs);
  CadModel model;
  std::string unit;
  try {
    for (std::size_t k = 0; k < all.count(); ++k) {
      Scene scene = all[k].scene();
      const std::string own = scene.contains("unit") ? *scene.find("unit")->text() : "mm";
      if (k > 0 && own != unit) {
        throw Error(
            fmt::format("surface {} is in {}, but surface 0 is in {}; a file has one unit", k, own, unit));
      }
      unit = own;
      // `to_nurbs` keeps the control points of a NURBS that has a unit.
      const Scene pieces = to_nurbs(all[k].scheme() == "nurbs" ? scene.set("unit", unit) : scene);
      for (const Scene& piece : *pieces.find("surfaces")->scenes()) {
        model.pieces.push_back(cad_piece(piece));
      }
    }
    model.metres = metres_in(unit);
    file.write(cad.write(format, model, in_one_line(path.stem().string())));
  } catch (const FileError&) {
    throw;
  } catch (const Error& error) {
    throw Error(fmt::format("cannot write {}: {}", path.string(), error.what()));
  }
}

}  // namespace

void write_iges(OutputFile& file, const Scene& nurbs) { write_cad(CadFormat::iges, file, nurbs); }

void write_step(OutputFile& file, const Scene& nurbs) { write_cad(CadFormat::step, file, nurbs); }

}  // namespace taut::io
