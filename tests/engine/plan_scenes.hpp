// What the tests of plans share.
#pragma once

#include "support/each_device.hpp"
#include "taut/plan.hpp"

namespace taut::test {

/// Room for the fields of a plan, and its outputs.
template <class T>
struct FieldBuffers {
  FieldBuffers(const Surface& surface, std::size_t samples, const std::vector<Field>& fields)
      : numbers(fields.size()) {
    for (std::size_t k = 0; k < fields.size(); ++k) {
      numbers[k].assign(surface.count() * samples * surface.components(fields[k]), -777);
      outputs.emplace_back(fields[k], numbers[k]);
    }
  }

  /// One field after another.
  [[nodiscard]] Numbers all() const {
    Numbers joined;
    for (const std::vector<T>& field : numbers) {
      joined.insert(joined.end(), field.begin(), field.end());
    }
    return joined;
  }

  std::vector<std::vector<T>> numbers;
  std::vector<Output> outputs;
};

inline Numbers end_to_end(const std::vector<Numbers>& fields) {
  Numbers joined;
  for (const Numbers& field : fields) {
    joined.insert(joined.end(), field.begin(), field.end());
  }
  return joined;
}

inline Array with_holes(const Array& values, std::size_t every) {
  Numbers numbers = values.to_vector();
  for (std::size_t k = every; k < numbers.size(); k += every) {
    numbers[k] = kNaN;
  }
  return Array(std::move(numbers), values.shape());
}

/// One of each kind that a plan treats in a way of its own.
inline std::vector<Scene> scenes_to_plan() {
  Random random(11);
  const Array heights = random.array({6, 7}, 0, 1);
  const Scene trim{{"polygon", Array(Numbers{0.5, 0.2, 3.5, 0.3, 2, 1.8}, {3, 2})}};
  return {{{"values", heights}, {"x", random.axis(7)}},
          {{"values", with_holes(heights, 16)}, {"slopes", "smooth"}},
          {{"values", heights}, {"slopes", "spline"}, {"tension", 2}},
          {{"scheme", "coons"}, {"values", random.array({4, 5, 3}, 0, 1)}},
          {{"scheme", "blend"}, {"values", heights}},
          {{"values", heights}, {"degrees", true}},
          {{"values", heights},
           {"degrees", true},
           {"transform", Array(Numbers{0.8, -0.6, 10, 0.6, 0.8, 40}, {2, 3})}},
          Scene(sphere()).set("trim", std::vector{trim}),
          {{"surfaces", std::vector<Scene>{sphere(), {{"values", random.array({3, 4, 3}, 0, 1)}}, sphere()}}},
          {{"scheme", "cubic-curve"}, {"values", random.array({6, 2}, 0, 1)}}};
}

}  // namespace taut::test
