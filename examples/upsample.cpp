// Upsamples a small lookup table, and shows that the default scheme stays within it where a spline does not.
#include <algorithm>
#include <cstdio>
#include <vector>

#include "taut/taut.hpp"

int main() {
  const taut::Array duty(std::vector<double>{0, 0, 5, 100, 100,   //
                                             0, 0, 60, 100, 100,  //
                                             0, 20, 100, 100, 100},
                         {3, 5});
  const taut::Grid grid = taut::Grid::even(401, 201);
  std::vector<float> samples(grid.x.size() * grid.y.size());

  try {
    for (const char* slopes : {"bounded", "spline"}) {
      const taut::Surface surface(taut::Scene{{"values", duty}, {"slopes", slopes}});
      surface.sample(grid, {{taut::Field::value, samples}});
      const auto [low, high] = std::ranges::minmax(samples);
      std::printf("%-8s %6.1f to %5.1f\n", slopes, low, high);
    }
  } catch (const taut::Error& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
