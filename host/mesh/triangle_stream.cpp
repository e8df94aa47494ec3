#include "mesh/triangle_stream.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <utility>

#include "base/memory.hpp"
#include "core/assert.hpp"

namespace taut::mesh {
namespace {

constexpr std::size_t kNotEmitted = SIZE_MAX;

Vec3 vector_at(const engine::Samples& samples, std::size_t k) {
  return {samples(k, 0), samples(k, 1), samples(k, 2)};
}

}  // namespace

TriangleStream::TriangleStream(const SurfaceGrid& part, const MeshVisitor& visitor, StreamOptions options,
                               const Run& run, ElementCounts& counts)
    : part_(part), visitor_(visitor), options_(options), counts_(counts), fields_(visitor.attributes) {
  for (const Field field : fields_) {
    attribute_count_ += part.surface().components(field);
  }
  value_field_ = std::ranges::find(fields_, Field::value) - fields_.begin();
  if (value_field_ == fields_.size()) {
    fields_.push_back(Field::value);
  }
  if (visitor.normals) {
    fields_.push_back(Field::normal);
  }
  const std::size_t width = part.grid().x.size();
  const std::size_t bytes = 2 * width * (sizeof(Vertex) + attribute_count_ * sizeof(double));
  if (bytes > run.memory_budget) {
    require_memory(static_cast<double>(bytes), fmt::format("rows of {} vertices", width));
  }
  x_ = part.surface().positions(Axis::x, part.grid().x);
  y_ = part.surface().positions(Axis::y, part.grid().y);
  row_ = make_row(width);
  before_ = make_row(width);
  if (!part.loops().empty()) {
    cut_ = cut_grid(x_, y_, part.loops());
    sample_loops(run);
  }
}

TriangleStream::VertexRow TriangleStream::make_row(std::size_t count) const {
  VertexRow row{std::vector<Vertex>(count), std::vector<double>(count * attribute_count_)};
  for (std::size_t i = 0; i < count; ++i) {
    row.vertices[i].attributes = std::span(row.numbers).subspan(i * attribute_count_, attribute_count_);
    row.vertices[i].surface = options_.surface;
  }
  return row;
}

void TriangleStream::load(VertexRow& row, std::size_t i, const engine::Band& band, std::size_t k, double x,
                          double y) const {
  Vertex& vertex = row.vertices[i];
  const engine::Samples& values = band.fields[value_field_];
  vertex.position =
      (part_.has_heights() ? part_.lift(x, y, values(k)) : vector_at(values, k)) - options_.origin;
  vertex.index = kNotEmitted;
  if (visitor_.normals) {
    const Vec3 normal = vector_at(band.fields.back(), k);
    vertex.normal = is_finite(normal) ? normal : Vec3{};
  }
  std::size_t at = i * attribute_count_;
  for (const engine::Samples& samples : std::span(band.fields).first(visitor_.attributes.size())) {
    for (std::size_t c = 0; c < samples.components; ++c) {
      row.numbers[at++] = samples(k, c);
    }
  }
}

void TriangleStream::sample_loops(const Run& run) {
  on_loops_ = make_row(cut_->x.size());
  if (cut_->x.empty()) {
    return;
  }
  WriteOptions options{.fields = fields_, .run = run};
  options.run.device = Device::cpu();
  const Sites sites = cut_->points();
  engine::BandSampler(part_.surface(), sites, options, Precision::f64)
      .for_each_band({fields_}, [&](const engine::Band& band) {
        for (std::size_t k = 0, i = band.column; k < band.columns; ++k, ++i) {
          load(on_loops_, i, band, k, cut_->x[i], cut_->y[i]);
        }
      });
}

void TriangleStream::add(const engine::Band& band) {
  TAUT_ASSERT(band.column == 0 && band.columns == x_.size());
  for (std::size_t j = band.row, k = 0; j < band.row + band.rows; ++j) {
    std::swap(row_, before_);
    for (std::size_t i = 0; i < band.columns; ++i, ++k) {
      load(row_, i, band, k, x_[i], y_[j]);
      // A whole surface lists its samples in order, and a trimmed one only those that a triangle uses.
      if (!cut_ && is_finite(row_.vertices[i].position)) {
        emit_vertex(row_.vertices[i]);
      }
    }
    if (j > 0 && cut_) {
      add_cut_row(cut_->rows[j - 1]);
    } else if (j > 0 && visitor_.triangle) {
      for (std::size_t i = 0; i + 1 < band.columns; ++i) {
        add_quad(i, y_[j] - y_[j - 1]);
      }
    }
  }
}

void TriangleStream::emit_vertex(Vertex& vertex) {
  if (vertex.index == kNotEmitted) {
    vertex.index = counts_.vertices++;
    if (visitor_.vertex) {
      visitor_.vertex(vertex);
    }
  }
}

void TriangleStream::add_cut_row(const CutGrid::CutRow& row) {
  bool kept = row.keeps_first;
  auto cell = row.cells.begin();
  for (std::size_t i = 0; i + 1 < x_.size(); ++i) {
    if (cell != row.cells.end() && cell->column == i) {
      const auto named = [&](std::size_t name) -> Vertex& {
        return name >= CutGrid::kFirstPoint ? on_loops_.vertices[name - CutGrid::kFirstPoint]
                                            : (name < 2 ? before_ : row_).vertices[i + name % 2];
      };
      for (const auto& [a, b, c] : cell->triangles) {
        add_triangle(named(a), named(b), named(c));
      }
      kept = cell++->keeps_next;
    } else if (kept) {
      add_quad(i, 1);
    }
  }
}

void TriangleStream::add_quad(std::size_t i, double y_step) {
  Vertex& first = before_.vertices[i];
  Vertex& opposite = row_.vertices[i + 1];
  Vertex* second = &before_.vertices[i + 1];
  Vertex* last = &row_.vertices[i];
  if (!is_finite(first.position + opposite.position + second->position + last->position)) {
    return;
  }
  // The normal is that of ascending axes, so one that descends turns the quad over.
  if ((x_[i + 1] < x_[i]) != (y_step < 0)) {
    std::swap(second, last);
  }
  add_triangle(first, *second, opposite);
  add_triangle(first, opposite, *last);
}

void TriangleStream::add_triangle(Vertex& a, Vertex& b, Vertex& c) {
  if (!part_.has_area(a.position, b.position, c.position, options_.floats)) {
    return;
  }
  emit_vertex(a);
  emit_vertex(b);
  emit_vertex(c);
  ++counts_.triangles;
  if (visitor_.triangle) {
    visitor_.triangle(a, b, c);
  }
}

}  // namespace taut::mesh
