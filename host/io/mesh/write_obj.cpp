// Wavefront OBJ of samples: polylines for curves, and triangles with normals for surfaces.
#include <fmt/compile.h>

#include <algorithm>
#include <array>

#include "base/geometry.hpp"
#include "base/output_file.hpp"
#include "io/mesh/formats.hpp"
#include "mesh/adaptive_grid.hpp"
#include "mesh/polyline.hpp"
#include "mesh/tessellation.hpp"
#include "taut/error.hpp"

namespace taut::io {
namespace {

/// `count` is the number of vertices in the file so far, and is updated.
void write_polylines(OutputFile& file, engine::BandSampler& sampler, std::size_t& count) {
  constexpr double kBytesEach = 40;
  file.require_room(static_cast<double>(sampler.size()) * kBytesEach);
  std::size_t first = count + 1;  // OBJ counts from 1.
  const auto end_line = [&] {
    if (count > first) {
      file.write("l");
      for (std::size_t index = first; index <= count; ++index) {
        file.print(" {}", index);
      }
      file.write("\n");
    }
    first = count + 1;
  };
  mesh::for_each_polyline_point(sampler, Field::value, [&](Vec3 point, bool joined) {
    if (!joined) {
      end_line();
    }
    file.print("v {} {} {}\n", point.x, point.y, point.z);
    ++count;
  });
  end_line();
}

void write_curves(OutputFile& file, engine::BandSampler& sampler) {
  if (sampler.fields() != std::vector{Field::value}) {
    throw Error("an .obj holds only a curve's points; write other fields as .csv, .npz or .svg");
  }
  std::size_t count = 0;
  if (!sampler.options().tolerance) {
    write_polylines(file, sampler, count);
    return;
  }
  sampler.require_grid("a tolerance");
  const std::size_t curves = sampler.surface().count();
  sampler.report().samples = 0;
  for (std::size_t k = 0; k < curves; ++k) {
    WriteOptions options{.run = sampler.run()};
    if (const auto& progress = sampler.options().progress) {
      options.progress = [&](double share) {
        progress((static_cast<double>(k) + share) / static_cast<double>(curves));
      };
    }
    const Surface curve = sampler.surface()[k];
    const Sites sites = mesh::fit_grid(curve, *sampler.grid(), *sampler.options().tolerance, options).grid;
    engine::BandSampler part(curve, sites, options, Precision::f64);
    write_polylines(file, part, count);
    sampler.report().device = part.report().device;
    sampler.report().samples += part.size();
    sampler.report().sampling_seconds += part.report().sampling_seconds;
  }
}

void write_triangles(OutputFile& file, engine::BandSampler& sampler) {
  mesh::Tessellation tessellation(sampler, mesh::PositionStorage::floats_or_doubles, 1);
  tessellation.refuse_other_fields("an .obj");
  tessellation.require_room(file, {.vertex = 70, .triangle = 40});
  if (const std::string unit = tessellation.unit(); !unit.empty()) {
    file.print("# unit: {}\n", unit);
  }
  std::array<char, 256> line{};
  const auto print = [&](const auto& format, auto... numbers) {
    file.write({line.data(), fmt::format_to(line.data(), format, numbers...)});
  };
  const auto print_floats = [&](const auto& format, Vec3 a) {
    print(format, static_cast<float>(a.x), static_cast<float>(a.y), static_cast<float>(a.z));
  };
  const auto write_vertex = [&](const mesh::Vertex& vertex) {
    const auto format = FMT_COMPILE("v {} {} {}\n");
    const Vec3 p = vertex.position;
    if (tessellation.needs_doubles()) {
      print(format, p.x, p.y, p.z);
    } else {
      print_floats(format, p);
    }
    print_floats(FMT_COMPILE("vn {} {} {}\n"), vertex.normal);
  };
  const auto write_triangle = [&](const mesh::Vertex& a, const mesh::Vertex& b, const mesh::Vertex& c) {
    print(FMT_COMPILE("f {0}//{0} {1}//{1} {2}//{2}\n"), a.index + 1, b.index + 1, c.index + 1);
  };
  tessellation.traverse({.normals = true, .vertex = write_vertex, .triangle = write_triangle});
}

}  // namespace

void write_obj(OutputFile& file, engine::BandSampler& sampler) {
  if (sampler.surface().is_curve()) {
    write_curves(file, sampler);
  } else {
    write_triangles(file, sampler);
  }
}

}  // namespace taut::io
