#include <cstddef>
#include <string>
#include <vector>
#include <zimg++.hpp>

#include "peers.hpp"

namespace {

/// zimg wants its scratch memory aligned.
struct alignas(64) ScratchLine {
  std::byte bytes[64];
};

zimgxx::zimage_format grey_floats(int width, int height) {
  zimgxx::zimage_format format;
  format.width = width;
  format.height = height;
  format.pixel_type = ZIMG_PIXEL_FLOAT;
  format.color_family = ZIMG_COLOR_GREY;
  return format;
}

template <class Buffer, class Pixel>
Buffer whole_plane(Pixel* pixels, int width) {
  Buffer buffer;
  buffer.data() = pixels;
  buffer.stride() = width * std::ptrdiff_t{sizeof(float)};
  buffer.mask() = ZIMG_BUFFER_MAX;
  return buffer;
}

}  // namespace

bool zimg_enlarge(const float* image, int nodes, float* out, int side, bool avx512, int begin, int end) {
  const double step = static_cast<double>(nodes) / side;
  zimgxx::zimage_format source = grey_floats(nodes, nodes);
  source.active_region = {0, step * begin, static_cast<double>(nodes), step * (end - begin)};
  zimgxx::zfilter_graph_builder_params options;
  options.resample_filter = ZIMG_RESIZE_BICUBIC;
  options.filter_param_a = 0;
  options.filter_param_b = 0.5;
  options.cpu_type = avx512 ? ZIMG_CPU_AUTO_64B : ZIMG_CPU_AUTO;
  try {
    const auto graph = zimgxx::FilterGraph::build(source, grey_floats(side, end - begin), &options);
    std::vector<ScratchLine> scratch(graph.get_tmp_size() / sizeof(ScratchLine) + 1);
    graph.process(whole_plane<zimgxx::zimage_buffer_const>(image, nodes),
                  whole_plane<zimgxx::zimage_buffer>(out + std::ptrdiff_t{begin} * side, side),
                  scratch.data());
  } catch (const zimgxx::zerror&) {
    return false;
  }
  return true;
}

const char* zimg_version() {
  static const std::string version = [] {
    unsigned parts[3];
    zimg_get_version_info(&parts[0], &parts[1], &parts[2]);
    return std::to_string(parts[0]) + "." + std::to_string(parts[1]) + "." + std::to_string(parts[2]);
  }();
  return version.c_str();
}
