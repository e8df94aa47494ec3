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
    built,      ///< A grid, from a surface that is built anew each time.
    scattered,  ///< Random positions, in f64.
    warp,       ///< Positions along a smooth warp, in f32.
    stack,      ///< A grid from each of many arrays of heights, through one plan.
    sweep,
    prefetched_fill,
  };

  std::string name;
  std::function<Scene(std::size_t nodes)> scene;
  std::size_t nodes;  ///< Along each axis; 0 for the user's own scene, which is taken as it is.
  std::size_t columns;
  std::size_t rows;
  std::vector<Field> fields = {Field::value};
  Kind kind = Kind::grid;
  std::optional<Precision> precision;  ///< In place of the caller's.
  double seconds = 1;                  ///< To repeat it for.
  std::size_t calls = 1;               ///< A repeat is the mean of this many, where one is too short to time.
  std::size_t shrink = 1;              ///< On top of the caller's.
  unsigned threads = 0;  ///< If not 0, in place of the caller's. Such a case is for the CPU alone.
};

std::vector<BenchCase> usual_cases();
/// Every scheme, field and precision, and some at ten times the size.
std::vector<BenchCase> further_cases();
/// The user's own scene at several scales. `run.notify` hears of those that are too large to hold.
std::vector<BenchCase> input_cases(const Scene& scene, bool every_field, const Run& run);

/// Whether a run with `scaling` takes this case, when no filter chooses.
bool scaled_by_default(const BenchCase& work);
/// Each case on 1, 2, 4, ... `most_threads` threads as NAME/threads/N, and with its sides divided by 32, 16,
/// ... 1 as NAME/shrink/K.
std::vector<BenchCase> scaling_cases(const std::vector<BenchCase>& cases, unsigned most_threads);

}  // namespace taut::diagnostics
