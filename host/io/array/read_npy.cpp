// NumPy's files: one array in a .npy, or several by name in a .npz.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/text.hpp"
#include "base/words.hpp"
#include "io/array/formats.hpp"
#include "io/array/npy_file.hpp"
#include "io/array/zip_reader.hpp"
#include "io/table/formats.hpp"
#include "taut/error.hpp"

namespace taut::io {
namespace {

/// The values of a scene, unless the options say that the array is laid out as a text table would be.
Scene scene_of_array(const std::string& name, const Array& array, const ReadOptions& options) {
  if (options.layout == Layout::automatic || options.layout == Layout::matrix) {
    const bool could_be_rows =
        array.rank() == 2 && array.shape()[1] == 3 && array.shape()[0] > kMostMatrixRows;
    if (could_be_rows && options.layout == Layout::automatic && !options.curve) {
      options.notify(name + ": took its three columns as values; if they are x, y, z, use --layout xyz");
    }
    return {{"values", array}};
  }
  if (array.rank() != 2) {
    throw Error(
        fmt::format("{}: that layout needs rows and columns, not {}", name, shape_text(array.shape())));
  }
  return scene_from(
      {name, std::vector<TableColumn>(array.shape()[1]), Array(array.to_vector(), array.shape())},
      {.layout = options.layout, .curve = options.curve, .notify = options.notify});
}

/// The nodes that an array gives to one axis of a grid: it lists them, or repeats them as numpy.meshgrid
/// does.
std::optional<std::vector<double>> axis_in(const Array& array, const Array& grid, std::size_t axis) {
  if (array.rank() == 1 && array.size() == grid.shape()[axis]) {
    return array.to_vector();
  }
  if (array.rank() != 2 || array.shape() != grid.shape()) {
    return std::nullopt;
  }
  const Array rows = array.transposed(axis, 1);
  std::vector<double> nodes(rows.shape()[1]);
  for (std::size_t j = 0; j < rows.shape()[0]; ++j) {
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      nodes[i] = rows(j, i);
      if (nodes[i] != rows(0, i)) {
        return std::nullopt;
      }
    }
  }
  return nodes;
}

class NpzArchive {
 public:
  NpzArchive(const std::filesystem::path& path, const ReadOptions& options)
      : file_(path), zip_(file_), options_(options) {
    constexpr std::string_view kExtension = ".npy";
    for (const ZipEntry& entry : zip_.entries()) {
      // macOS adds a metadata file for each file that it archives.
      if (entry.name.ends_with(kExtension) && !entry.name.starts_with("__MACOSX/")) {
        NpzMember member{entry, entry.name.substr(0, entry.name.size() - kExtension.size())};

        const NpyFile array = open(member);
        member.shape = array.shape();
        member.real = array.holds_real_numbers();
        members_.push_back(std::move(member));
      }
    }
    if (members_.empty()) {
      file_.fail("it holds no arrays");
    }
  }

  Scene scene() {
    const NpzMember& chosen = options_.variable.empty() ? only_grid() : named(options_.variable);
    Scene scene = scene_of_array(title(chosen), read(chosen, options_.nodata), options_);
    if (!scene.contains("x") && is_grid(chosen)) {
      add_axes(scene, chosen);
    }
    return scene;
  }

 private:
  struct NpzMember {
    ZipEntry entry;
    std::string name;
    Array::Shape shape;
    bool real = false;

    [[nodiscard]] bool is_one_of(std::span<const std::string_view> names) const {
      return real && !shape.empty() && std::ranges::count(names, lower_case(name)) > 0;
    }
  };

  [[nodiscard]] std::string title(const NpzMember& member) const {
    return fmt::format("{}, entry {}", file_.name(), quote(member.name));
  }

  NpyFile open(const NpzMember& member) {
    zip_.open(member.entry);
    return {title(member), member.entry.size,
            [this](void* into, std::size_t count) { return zip_.read(into, count); }};
  }

  Array read(const NpzMember& member, std::optional<double> nodata = {}) {
    Array array = open(member).read(nodata);
    zip_.verify();
    return array;
  }

  /// Whether it could be the values of a surface, or of a curve if one is wanted.
  [[nodiscard]] bool is_grid(const NpzMember& member) const {
    const Array::Shape& shape = member.shape;
    const std::size_t axes = options_.curve ? 1 : 2;
    const bool points = shape.size() == axes + 1 && shape.back() <= 3 && shape.back() > axes;
    return member.real && (shape.size() == axes || points) && std::ranges::min(shape) >= 2;
  }

  /// The members, or the first of very many, each with its shape.
  static std::string listed(const std::vector<const NpzMember*>& members) {
    constexpr std::size_t kMost = 20;
    std::vector<std::string> items;
    for (const NpzMember* member : std::span(members).first(std::min(members.size(), kMost))) {
      items.push_back(quote(member->name) + (member->shape.empty() ? "" : " " + shape_text(member->shape)));
    }
    return fmt::format("{}{}", fmt::join(items, ", "), members.size() > kMost ? ", and more" : "");
  }

  template <class Test>
  [[nodiscard]] std::vector<const NpzMember*> members_where(Test test) const {
    std::vector<const NpzMember*> found;
    for (const NpzMember& member : members_) {
      if (test(member)) {
        found.push_back(&member);
      }
    }
    return found;
  }

  [[noreturn]] void fail_listing(std::string_view cause) const {
    file_.fail(
        fmt::format("{}; it holds {}", cause, listed(members_where([](const NpzMember&) { return true; }))));
  }

  [[nodiscard]] const NpzMember& named(std::string_view name) const {
    const auto found =
        members_where([name](const NpzMember& one) { return one.name == name || one.entry.name == name; });
    if (found.empty()) {
      fail_listing(fmt::format("it has no entry {}", quote(name)));
    }
    return *found.back();
  }

  [[nodiscard]] const NpzMember& only_grid() const {
    auto grids = members_where([this](const NpzMember& one) {
      return is_grid(one) && !one.is_one_of(kXNames) && (options_.curve || !one.is_one_of(kYNames));
    });
    if (grids.empty()) {
      grids = members_where([this](const NpzMember& one) { return is_grid(one); });
    }
    if (grids.empty()) {
      fail_listing(options_.curve ? "no entry is a curve's nodes" : "no entry is a grid");
    }
    if (grids.size() == 1) {
      return *grids.front();
    }
    // taut's own archives hold the values beside other fields.
    const auto value = std::ranges::find(grids, name_of(Field::value), &NpzMember::name);
    if (value == grids.end()) {
      file_.fail(fmt::format("it holds several grids; pick one with --variable: {}", listed(grids)));
    }
    options_.notify(
        fmt::format(R"({}: took "value"; --variable picks any of {})", file_.name(), listed(grids)));
    return **value;
  }

  /// Takes x and y from entries that are so named.
  void add_axes(Scene& scene, const NpzMember& chosen) {
    const Array grid = *scene.find("values")->numbers();
    const auto add = [&](const char* key, std::span<const std::string_view> names, std::size_t axis) {
      const auto found =
          members_where([&](const NpzMember& one) { return &one != &chosen && one.is_one_of(names); });
      if (found.empty()) {
        return;
      }
      if (auto nodes = axis_in(read(*found.front()), grid, axis)) {
        scene.set(key, *std::move(nodes));
      } else {
        options_.notify(fmt::format("{}: left out {}, which does not give one {} to each {} of {}",
                                    file_.name(), listed({found.front()}), key, axis == 0 ? "row" : "column",
                                    listed({&chosen})));
      }
    };
    add("x", kXNames, options_.curve ? 0 : 1);
    if (!options_.curve) {
      add("y", kYNames, 0);
    }
  }

  InputFile file_;
  ZipReader zip_;
  const ReadOptions& options_;
  std::vector<NpzMember> members_;
};

}  // namespace

Array read_npy_array(const std::filesystem::path& path, std::optional<double> nodata) {
  InputFile file(path);
  // A pipe has no size, so only the memory bounds what its header may claim.
  return NpyFile(file.name(), file.size().value_or(SIZE_MAX),
                 [&file](void* into, std::size_t count) { return file.read(into, count); })
      .read(nodata);
}

Scene read_npy(const std::filesystem::path& path, const ReadOptions& options) {
  if (!options.variable.empty()) {
    options.notify(fmt::format("{}: ignored --variable, since a .npy holds one array", path.string()));
  }
  return scene_of_array(path.string(), read_npy_array(path, options.nodata), options);
}

Scene read_npz(const std::filesystem::path& path, const ReadOptions& options) {
  return NpzArchive(path, options).scene();
}

}  // namespace taut::io
