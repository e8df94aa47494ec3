// The plugin's entry point. A model that was read comes back from the child process as bytes.
#include <cstring>
#include <string_view>
#include <type_traits>

#include "occt/child_process.hpp"
#include "occt/formats.hpp"

namespace taut::occt {
namespace {

/// Calls `move(address, bytes)` for each plain part of a value, and for the length of each list.
template <class Held, class Move>
void traverse(Held& value, Move& move) {
  const auto each = [&](auto&... members) { (traverse(members, move), ...); };
  if constexpr (std::is_trivially_copyable_v<Held>) {
    move(&value, sizeof value);
  } else if constexpr (std::is_same_v<Held, CadSpline>) {
    each(value.degree, value.knots[0], value.knots[1], value.points, value.weights);
  } else if constexpr (std::is_same_v<Held, CadPiece>) {
    each(value.name, value.spline, value.loops);
  } else if constexpr (std::is_same_v<Held, CadModel>) {
    each(value.metres, value.pieces, value.notes);
  } else {
    std::size_t size = value.size();
    each(size);
    value.resize(size);
    for (auto& item : value) {
      each(item);
    }
  }
}

struct OpenCascade final : io::CadLibrary {
  [[nodiscard]] CadModel read(io::CadFormat format, const std::string& text) const override {
    const std::string packed = in_child([&] {
      // A sound file takes about a second for each megabyte.
      const auto time = ResourceLimit::of_seconds(60 + text.size() / 10'000);
      CadModel model = format == io::CadFormat::step ? read_step(text) : read_iges(text);
      std::string bytes;
      auto pack = [&](const void* from, std::size_t size) {
        bytes.append(static_cast<const char*>(from), size);
      };
      traverse(model, pack);
      return bytes;
    });
    auto unpack = [next = packed.data()](void* to, std::size_t size) mutable {
      std::memcpy(to, next, size);
      next += size;
    };
    CadModel model;
    traverse(model, unpack);
    return model;
  }

  [[nodiscard]] std::string write(io::CadFormat format, const CadModel& model,
                                  const std::string& title) const override {
    return in_child([&] { return (format == io::CadFormat::step ? write_step : write_iges)(model, title); });
  }
};

}  // namespace
}  // namespace taut::occt

void* taut_module(int version) {
  return taut::io::offer_module<taut::io::CadLibrary, taut::occt::OpenCascade>(version);
}
