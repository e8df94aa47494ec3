// The work that `benchmark` times.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "taut/sampling.hpp"
#include "taut/scene.hpp"

namespace taut::diagnostics {

struct BenchCase {
  enum class Kind : std::uint8_t {
    grid,
    built,  ///< A grid, from a surface that is built anew each time.
    scattered,
    sweep,
    prefetched_fill,
  };

  std::string name;
  std::function<Scene(std::size_t nodes)> scene;
  std::size_t nodes;  ///< Along each axis.
  std::size_t columns;
  std::size_t rows;
  std::vector<Field> fields = {Field::value};
  Kind kind = Kind::grid;
  std::optional<Precision> precision;  ///< In place of the caller's.
  double seconds = 1;                  ///< To repeat it for.
};

std::vector<BenchCase> usual_cases();
/// Every scheme, field and precision, and some at ten times the size.
std::vector<BenchCase> further_cases();

}  // namespace taut::diagnostics
