#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>

#include "base/byte_order.hpp"
#include "base/output_file.hpp"
#include "io/array/formats.hpp"

namespace taut::io {

std::string npy_header(const engine::BandSampler& sampler, Field field) {
  const Surface& surface = sampler.surface();
  std::vector<std::size_t> shape;
  if (surface.count() > 1) {
    shape.push_back(surface.count());
  }
  if (sampler.grid() != nullptr && !surface.is_curve()) {
    shape.push_back(sampler.height());
  }
  shape.push_back(sampler.width());
  if (surface.components(field) > 1) {
    shape.push_back(surface.components(field));
  }

  std::string dictionary = fmt::format("{{'descr': '{}f{}', 'fortran_order': False, 'shape': ({},), }}",
                                       std::endian::native == std::endian::little ? '<' : '>',
                                       size_of(sampler.precision()), fmt::join(shape, ", "));
  // The numbers start on a multiple of 64 bytes, after a newline.
  std::string header("\x93NUMPY\x01\x00", 8);
  dictionary.append(63 - (header.size() + 2 + dictionary.size()) % 64, ' ').push_back('\n');
  return header + byte_string<std::endian::little>(static_cast<std::uint16_t>(dictionary.size())) +
         dictionary;
}

void write_npy(OutputFile& file, engine::BandSampler& sampler) {
  const Field field = sampler.only_field("a .npy");
  file.write(npy_header(sampler, field));
  file.reserve(sampler.bytes());
  sampler.for_each_band({{field}}, [&](const engine::Band& band) { file.write(band.fields[0].bytes()); });
}

}  // namespace taut::io
