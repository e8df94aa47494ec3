// A PNG is a list of chunks, whose IDATs together hold one zlib stream of the filtered rows. libpng deflates
// on one thread, which is most of the time that a picture takes.
#include "render/png_encoder.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <functional>
#include <new>

#include "base/byte_order.hpp"
#include "base/parallel.hpp"
#include "core/assert.hpp"
#include "taut/files.hpp"

namespace taut {
namespace render {
namespace {

/// libpng, and so most programs, will read no more.
constexpr std::size_t kLongestPngSide = 1'000'000;
constexpr std::size_t kPngPieceSize = std::size_t{1} << 17U;

std::string big_endian(std::size_t number) {
  return byte_string<std::endian::big>(static_cast<std::uint32_t>(number));
}

void write_chunk(OutputFile& file, std::string_view type, std::string_view data) {
  uLong crc = 0;
  file.write(big_endian(data.size()));
  for (const std::string_view part : {type, data}) {
    crc = crc32_z(crc, reinterpret_cast<const Bytef*>(part.data()), part.size());
    file.write(part);
  }
  file.write(big_endian(crc));
}

/// Raw deflate blocks that end on a whole byte, so that the next piece's can follow.
std::string_view deflate_piece(std::span<std::uint8_t> piece, bool last, std::string& scratch) {
  scratch.resize(2 * kPngPieceSize);
  z_stream stream{};
  // A smooth picture's differences from row to row are small, and seldom repeat at a distance, so searching
  // for matches would take most of the time and save little.
  if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, -MAX_WBITS, 8, Z_RLE) != Z_OK) {
    throw std::bad_alloc();
  }
  stream.next_in = piece.data();
  stream.avail_in = piece.size();
  stream.next_out = reinterpret_cast<Bytef*>(scratch.data());
  stream.avail_out = scratch.size();
  deflate(&stream, last ? Z_FINISH : Z_SYNC_FLUSH);
  deflateEnd(&stream);
  return {scratch.data(), scratch.size() - stream.avail_out};
}

}  // namespace

PngEncoder::PngEncoder(OutputFile& file, std::size_t width, std::size_t height, std::size_t channels,
                       unsigned threads)
    : file_(file), threads_(threads), rows_left_(height) {
  if (std::min(width, height) == 0 || std::max(width, height) > kLongestPngSide) {
    throw Error(
        fmt::format("a PNG has from 1 to {} pixels a side, not {} by {}", kLongestPngSide, width, height));
  }
  TAUT_ASSERT(channels == 3 || channels == 4);
  above_.resize(width * channels);
  const char colour_type = channels == 4 ? 6 : 2;
  file_.write("\x89PNG\r\n\x1A\n");
  write_chunk(file_, "IHDR", big_endian(width) + big_endian(height) + std::string{8, colour_type, 0, 0, 0});
  write_chunk(file_, "IDAT", "\x78\x01");  // zlib's header.
}

void PngEncoder::filter(const std::uint8_t* row) {
  constexpr std::uint8_t kUpFilter = 2;
  const std::size_t start = filtered_.size();
  filtered_.resize(start + 1 + above_.size());
  filtered_[start] = kUpFilter;
  std::transform(row, row + above_.size(), above_.data(), &filtered_[start + 1], std::minus());
  std::copy_n(row, above_.size(), above_.data());
}

void PngEncoder::write_pieces() {
  const bool ends = rows_left_ == 0;
  const std::size_t count = filtered_.size() / kPngPieceSize + (ends ? 1 : 0);
  const std::span bytes(filtered_.data(), std::min(filtered_.size(), count * kPngPieceSize));
  encode_in_order(
      count, threads_,
      [&](std::size_t k, std::string& scratch) {
        const std::span rest = bytes.subspan(k * kPngPieceSize);
        return deflate_piece(rest.first(std::min(rest.size(), kPngPieceSize)), ends && k + 1 == count,
                             scratch);
      },
      [&](std::string_view data) { write_chunk(file_, "IDAT", data); });
  adler_ = adler32_z(adler_, bytes.data(), bytes.size());
  filtered_.erase(filtered_.begin(), filtered_.begin() + std::ssize(bytes));
  if (ends) {
    write_chunk(file_, "IDAT", big_endian(adler_));
    write_chunk(file_, "IEND", "");
  }
}

void PngEncoder::write_rows(std::span<const std::uint8_t> pixels) {
  TAUT_ASSERT(pixels.size() % above_.size() == 0 && pixels.size() / above_.size() <= rows_left_);
  constexpr std::size_t kBatchSize = 32 * kPngPieceSize;
  filtered_.reserve(filtered_.size() + std::min(pixels.size(), kBatchSize) + 2 * kPngPieceSize);
  for (std::size_t start = 0; start < pixels.size(); start += above_.size()) {
    filter(&pixels[start]);
    if (--rows_left_ == 0 || filtered_.size() >= kBatchSize) {
      write_pieces();
    }
  }
}

}  // namespace render

void write_png(const std::filesystem::path& path, const Image& image) {
  const auto& [pixels, width, height, channels] = image;
  if ((channels != 3 && channels != 4) || pixels.size() != width * height * channels) {
    throw Error(fmt::format("{} bytes do not make an RGB or RGBA image of {} by {} with {} channels",
                            pixels.size(), width, height, channels));
  }
  OutputFile file(path);
  render::PngEncoder(file, width, height, channels).write_rows(pixels);
  file.commit();
}

}  // namespace taut
