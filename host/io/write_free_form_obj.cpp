// NURBS in the free-form part of Wavefront OBJ. A vertex's weight follows its position, which is not
// multiplied by it, and u runs fastest.
#include <fmt/ranges.h>

#include "io/writers.hpp"

namespace taut::io {
namespace {

/// A key's numbers, or `count` copies of a single one.
std::vector<double> numbers_of(const Scene& scene, std::string_view key, std::size_t count = 1) {
  const Value* value = scene.find(key);
  if (value == nullptr || value->numbers() == nullptr) {
    throw Error(fmt::format("free-form OBJ needs the \"{}\" of each NURBS", key));
  }
  const Array& numbers = *value->numbers();
  return numbers.rank() == 0 ? std::vector(count, numbers()) : numbers.to_vector();
}

/// Gives the number of vertices written.
std::size_t write_piece(OutputFile& file, const Surface& nurbs, std::size_t first_vertex) {
  if (nurbs.scheme() != "nurbs") {
    throw Error(fmt::format("free-form OBJ holds NURBS, not the scheme \"{}\"", nurbs.scheme()));
  }
  const Scene& scene = nurbs.scene();
  const std::size_t dimension = nurbs.dimension();
  const std::vector<double> points = numbers_of(scene, "points");
  const std::size_t count = points.size() / dimension;
  const bool rational = scene.contains("weights");
  const std::vector<double> weights = rational ? numbers_of(scene, "weights", count) : std::vector<double>();
  for (std::size_t k = 0; k < count; ++k) {
    file.print("v {}{}", fmt::join(std::span(points).subspan(k * dimension, dimension), " "),
               dimension == 2 ? " 0" : "");
    rational ? file.print(" {}\n", weights[k]) : file.write("\n");
  }

  file.print("cstype {}bspline\n", rational ? "rat " : "");
  file.print("deg {}\n", fmt::join(numbers_of(scene, "degree", nurbs.is_curve() ? 1 : 2), " "));
  file.print("{} {} {}", nurbs.is_curve() ? "curv" : "surf", nurbs.domain(Axis::x).from,
             nurbs.domain(Axis::x).to);
  if (!nurbs.is_curve()) {
    file.print(" {} {}", nurbs.domain(Axis::y).from, nurbs.domain(Axis::y).to);
  }
  for (std::size_t k = 0; k < count; ++k) {
    file.print(" {}", first_vertex + k);
  }
  file.print("\nparm u {}\n", fmt::join(numbers_of(scene, "knots_x"), " "));
  if (!nurbs.is_curve()) {
    file.print("parm v {}\n", fmt::join(numbers_of(scene, "knots_y"), " "));
  }
  file.write("end\n");
  return count;
}

}  // namespace

void write_free_form_obj(OutputFile& file, const Scene& nurbs) {
  const Surface all(nurbs);
  std::size_t vertices = 0;
  for (std::size_t k = 0; k < all.count(); ++k) {
    vertices += write_piece(file, all[k], vertices + 1);
  }
}

}  // namespace taut::io
