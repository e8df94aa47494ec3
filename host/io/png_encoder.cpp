#include "io/png_encoder.hpp"

#include <png.h>
#include <zlib.h>

#include <new>

#include "taut/files.hpp"

namespace taut {
namespace io {

PngEncoder::Handles::~Handles() { png_destroy_write_struct(&png, &info); }

template <class Call>
void PngEncoder::guarded(Call call) {
  if (setjmp(png_jmpbuf(handles_.png)) == 0) {
    call();
  }
  if (failure_) {
    std::rethrow_exception(failure_);
  }
}

PngEncoder::PngEncoder(OutputFile& file, std::size_t width, std::size_t height, std::size_t channels)
    : file_(file), row_bytes_(width * channels), rows_left_(height) {
  if (width == 0 || height == 0 || width > PNG_USER_WIDTH_MAX || height > PNG_USER_HEIGHT_MAX) {
    throw Error(
        fmt::format("a PNG has from 1 to {} pixels a side, not {} by {}", PNG_USER_WIDTH_MAX, width, height));
  }
  const auto on_error = [](png_structp png, png_const_charp message) {
    static_cast<PngEncoder*>(png_get_error_ptr(png))->failure_ =
        std::make_exception_ptr(Error(fmt::format("cannot encode the PNG: {}", message)));
    png_longjmp(png, 1);
  };
  const auto on_data = [](png_structp png, png_bytep bytes, std::size_t count) {
    auto& self = *static_cast<PngEncoder*>(png_get_io_ptr(png));
    try {
      self.file_.write({reinterpret_cast<const char*>(bytes), count});
    } catch (...) {
      self.failure_ = std::current_exception();
    }
  };
  handles_.png =
      png_create_write_struct(PNG_LIBPNG_VER_STRING, this, on_error, [](png_structp, png_const_charp) {});
  handles_.info = png_create_info_struct(handles_.png);
  if (handles_.info == nullptr) {
    throw std::bad_alloc();
  }
  guarded([&] {
    png_set_write_fn(handles_.png, this, on_data, [](png_structp) {});
    png_set_IHDR(handles_.png, handles_.info, width, height, 8,
                 channels == 4 ? PNG_COLOR_TYPE_RGBA : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    // A smooth picture's differences from row to row are small, and seldom repeat at a distance, so searching
    // for matches would take most of the time and save little.
    png_set_filter(handles_.png, 0, PNG_FILTER_UP);
    png_set_compression_strategy(handles_.png, Z_RLE);
    png_write_info(handles_.png, handles_.info);
  });
}

void PngEncoder::write_rows(std::span<const std::uint8_t> pixels) {
  guarded([&] {
    for (std::size_t start = 0; start < pixels.size(); start += row_bytes_) {
      png_write_row(handles_.png, &pixels[start]);
      if (--rows_left_ == 0) {
        png_write_end(handles_.png, nullptr);
      }
    }
  });
}

}  // namespace io

void write_png(const std::filesystem::path& path, const Image& image) {
  const auto& [pixels, width, height, channels] = image;
  if ((channels != 3 && channels != 4) || pixels.size() != width * height * channels) {
    throw Error(fmt::format("{} bytes do not make an RGB or RGBA image of {} by {} with {} channels",
                            pixels.size(), width, height, channels));
  }
  io::OutputFile file(path);
  io::PngEncoder(file, width, height, channels).write_rows(pixels);
  file.commit();
}

}  // namespace taut
