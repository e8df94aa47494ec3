// A libFuzzer target for each parser, picked by TAUT_FUZZ_TARGET. Whatever its bytes, a file must be refused
// with an Error that names it and is safe to print, or give a scene that can be sampled or refused in turn.
#include <fcntl.h>
#include <fmt/format.h>
#include <oneapi/tbb/global_control.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>

#include "gdal/classic_netcdf.hpp"
#include "geo/crs.hpp"
#include "io/array/formats.hpp"
#include "io/json/formats.hpp"
#include "io/raster/formats.hpp"
#include "io/raster/prj.hpp"
#include "io/spline/formats.hpp"
#include "io/table/formats.hpp"

namespace taut::fuzz {
namespace {

namespace fs = std::filesystem;

void require(bool sound, std::string_view fault, std::string_view detail = "") {
  if (!sound) {
    fmt::print(stderr, "{}: {}\n", fault, detail);
    std::abort();
  }
}

void check_message(const std::string& message) {
  require(std::ranges::none_of(message, [](unsigned char letter) { return letter < ' ' && letter != '\n'; }),
          "a message holds a control character", message);
}

/// Reads every number, so that a view which leaves its buffer is caught.
void touch(const Scene& scene) {
  for (const auto& [key, value] : scene.entries()) {
    if (const Array* numbers = value.numbers()) {
      std::ignore = numbers->to_vector();
    } else if (const auto* scenes = value.scenes()) {
      std::ranges::for_each(*scenes, touch);
    }
  }
}

void sample_or_refuse(const Scene& scene) {
  try {
    const Surface surface(scene);
    const Grid grid = Grid::even(3, surface.is_curve() ? 1 : 3);
    std::vector<double> samples(surface.count() * 9 * surface.components(Field::value));
    surface.sample(grid, {Output(Field::value, samples)}, {.device = Device::cpu()});
  } catch (const Error&) {
    // As good an end as samples.
  }
}

Scene with_prj(const fs::path& path, const ReadOptions& /*options*/) {
  const std::string crs = io::read_prj(fs::path(path).replace_extension(".asc"));
  std::ignore = describe_crs(crs);
  std::ignore = suits_prj(crs);
  return {{"crs", crs}, {"values", Array(std::vector{1.0, 2.0, 3.0, 5.0}, {2, 2})}};
}

/// GDAL reads the values. taut reads only the header, for the size that it claims.
Scene netcdf_header(const fs::path& path, const ReadOptions& /*options*/) {
  std::ifstream file(path, std::ios::binary);
  require(gdal::classic_netcdf_bytes(file) >= 0, "a header claims no size");
  return {};
}

Scene as_newell(const fs::path& path, const ReadOptions& options) {
  std::ignore = io::is_newell(path);
  return io::read_newell(path, options);
}

Scene as_geomdl(const fs::path& path, const ReadOptions& options) {
  std::ignore = io::is_geomdl(path);
  return io::read_geomdl(path, options);
}

struct Target {
  std::string_view name;  ///< Also that of its seeds, and its file's extension.
  Scene (*read)(const fs::path&, const ReadOptions&);
};

constexpr Target kTargets[] = {
    {"asc", io::read_asc},   {"bpt", io::read_bpt},           {"csv", io::read_csv}, {"geomdl", as_geomdl},
    {"json", io::read_json}, {"nc", netcdf_header},           {"newell", as_newell}, {"npy", io::read_npy},
    {"npz", io::read_npz},   {"obj", io::read_free_form_obj}, {"prj", with_prj},
};

/// The input's length picks them, so that a seed or a finding is a plain file of its format.
ReadOptions options_for(std::size_t length) {
  return {.layout = length % 2 == 0 ? Layout::automatic : static_cast<Layout>(length / 2 % 4),
          .nodata = length % 3 == 0 ? std::optional(1.0) : std::nullopt,
          .curve = length % 5 == 0,
          .notify = check_message,
          .variable = length % 7 == 0 ? "z" : ""};
}

class Fuzzer {
 public:
  Fuzzer() {
    const char* given = std::getenv("TAUT_FUZZ_TARGET");
    const std::string_view name = given != nullptr ? given : "";
    target_ = std::ranges::find(kTargets, name, &Target::name);
    require(target_ != std::end(kTargets), "TAUT_FUZZ_TARGET names no target", name);
    path_ = fs::temp_directory_path() / fmt::format("taut-fuzz-{}.{}", getpid(), name);
    descriptor_ = open(path_.c_str(), O_CREAT | O_EXCL | O_WRONLY, S_IRUSR | S_IWUSR);
  }
  Fuzzer(const Fuzzer&) = delete;
  Fuzzer& operator=(const Fuzzer&) = delete;
  ~Fuzzer() { unlink(path_.c_str()); }

  void run(std::span<const std::uint8_t> bytes) const {
    require(pwrite(descriptor_, bytes.data(), bytes.size(), 0) == std::ssize(bytes) &&
                ftruncate(descriptor_, std::ssize(bytes)) == 0,
            "cannot write", path_.native());
    try {
      const Scene scene = target_->read(path_, options_for(bytes.size()));
      touch(scene);
      sample_or_refuse(scene);
    } catch (const Error& error) {
      const std::string message = error.what();
      check_message(message);
      require(message.find(path_.native()) != std::string::npos, "an error does not name the file", message);
    }
  }

 private:
  tbb::global_control one_thread_{tbb::global_control::max_allowed_parallelism, 1};
  const Target* target_;
  fs::path path_;
  int descriptor_;
};

}  // namespace
}  // namespace taut::fuzz

/// In place of zlib's, which libzip calls. Every checksum is 0, here and in the seeds, so that a changed
/// entry is still read.
extern "C" unsigned long crc32(unsigned long /*crc*/, const unsigned char* /*bytes*/, unsigned /*count*/) {
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t count) {
  static const taut::fuzz::Fuzzer fuzzer;
  fuzzer.run({bytes, count});
  return 0;
}
