#include "render/picture.hpp"

#include <fmt/format.h>

#include "taut/error.hpp"

namespace taut::render {

void write_picture(OutputFile& file, engine::BandSampler& sampler) {
  const Surface& surface = sampler.surface();
  if (surface.is_curve()) {
    throw Error("a .png shows a surface; draw a curve as .svg");
  }
  sampler.require_grid("a picture");
  const Field field = sampler.only_field("a .png");
  const bool scalar = surface.components(field) == 1;
  if (!scalar && field != Field::value) {
    throw Error(
        fmt::format("a .png shows the values or a scalar field, and {} has {} components here; write it "
                    "as .npy",
                    name_of(field), surface.components(field)));
  }
  if (surface.count() == 1 && scalar) {
    write_map(file, sampler, field);
  } else {
    write_view(file, sampler, field);
  }
}

}  // namespace taut::render
