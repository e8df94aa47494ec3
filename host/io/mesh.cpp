#include "io/mesh.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace taut::io {
namespace {

Vector vector_at(const Samples& samples, std::size_t k) {
  return {samples(k, 0), samples(k, 1), samples(k, 2)};
}

double largest_part(Vector a) { return std::max({std::abs(a.x), std::abs(a.y), std::abs(a.z)}); }

/// How far rounding may move a point. That follows the size of the whole surface's coordinates, from which it
/// is summed, however near the origin the point itself lies.
double rounding_of(const Job& job, std::size_t index) {
  const Surface surface = job.surface()[index];
  constexpr std::size_t side = 5;
  const WriteOptions options{.run = {.device = Device::cpu(), .threads = 1}};
  const Sites sites = Grid::even(side, side);
  double size = 0;
  Job(surface, sites, options, job.precision()).for_each_band({{Field::value}}, [&](const Band& band) {
    for (std::size_t k = 0; k < band.size(); ++k) {
      size = std::fmax(size, largest_part(vector_at(band.fields[0], k)));
    }
  });
  return 3 * size *
         (job.precision() == Precision::f32 ? std::numeric_limits<float>::epsilon()
                                            : std::numeric_limits<double>::epsilon());
}

/// An edge that is no more than rounding has collapsed, as along a patch's border that is a single point.
bool has_area(Vector a, Vector b, Vector c, double rounding) {
  const double shortest = std::min({largest_part(b - a), largest_part(c - b), largest_part(a - c)});
  return shortest > rounding && largest_part(cross(b - a, c - a)) > rounding * shortest;
}

class Mesher {
 public:
  Mesher(const Job& job, const MeshWalk& walk)
      : job_(job),
        walk_(walk),
        heights_(job.surface().dimension() == 1),
        row_(job.width()),
        above_(job.width()) {}

  void add(const Band& band) {
    if (band.row == 0) {
      x_ = job_.coordinates(band, Axis::x);
      rounding_ = heights_ || !walk_.triangle ? 0 : rounding_of(job_, band.surface);
    }
    const std::vector<double> y = job_.coordinates(band, Axis::y);
    for (std::size_t j = 0; j < band.rows; ++j) {
      std::swap(row_, above_);
      add_vertices(band, j, y[j]);
      if (walk_.triangle && band.row + j > 0) {
        add_triangles(y[j] - y_above_);
      }
      y_above_ = y[j];
    }
  }

 private:
  void add_vertices(const Band& band, std::size_t j, double y) {
    const Samples& values = band.fields[walk_.attributes.size()];
    for (std::size_t i = 0; i < band.columns; ++i) {
      const std::size_t k = j * band.columns + i;
      Vertex& vertex = row_[i];
      vertex.position = heights_ ? Vector{x_[i], y, values(k)} : vector_at(values, k);
      if (!is_finite(vertex.position)) {
        continue;
      }
      const Vector normal = walk_.normals ? vector_at(band.fields.back(), k) : Vector{};
      vertex.normal = is_finite(normal) ? normal : Vector{};
      vertex.attribute = band.fields[0](k);
      vertex.index = count_++;
      if (walk_.vertex) {
        walk_.vertex(vertex, band, k);
      }
    }
  }

  void add_triangles(double y_step) {
    for (std::size_t i = 0; i + 1 < row_.size(); ++i) {
      const Vertex& first = above_[i];
      const Vertex& opposite = row_[i + 1];
      const Vertex* second = &above_[i + 1];
      const Vertex* last = &row_[i];
      const double x_step = x_[i + 1] - x_[i];
      if (x_step == 0 || y_step == 0 ||
          !is_finite(first.position + opposite.position + second->position + last->position)) {
        continue;
      }
      // The normal is that of ascending axes, so one that descends turns the quad over.
      if ((x_step < 0) != (y_step < 0)) {
        std::swap(second, last);
      }
      add_triangle(first, *second, opposite);
      add_triangle(first, opposite, *last);
    }
  }

  void add_triangle(const Vertex& a, const Vertex& b, const Vertex& c) const {
    if (heights_ || has_area(a.position, b.position, c.position, rounding_)) {
      walk_.triangle(a, b, c);
    }
  }

  const Job& job_;
  const MeshWalk& walk_;
  bool heights_;
  double rounding_ = 0;
  std::vector<Vertex> row_;
  std::vector<Vertex> above_;
  std::vector<double> x_;
  double y_above_ = 0;
  std::size_t count_ = 0;
};

}  // namespace

void walk_mesh(Job& job, const MeshWalk& walk) {
  if (job.surface().is_curve()) {
    throw Error("a curve has no mesh or picture; write it as .svg, .obj, .csv or .npy");
  }
  job.require_grid("a mesh");
  if (job.width() < 2 || job.height() < 2) {
    throw Error("a mesh needs at least 2 by 2 samples");
  }
  Pass pass{.fields = walk.attributes, .whole_rows = true};
  pass.fields.push_back(Field::value);
  if (walk.normals) {
    pass.fields.push_back(Field::normal);
  }
  Mesher mesher(job, walk);
  job.for_each_band(pass, [&](const Band& band) { mesher.add(band); });
}

}  // namespace taut::io
