#include "support/each_device.hpp"

#include <hwy/targets.h>

#include <numeric>

namespace taut::test {

std::vector<TestDevice> test_devices() {
  std::vector<TestDevice> all;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    all.push_back({hwy::TargetName(target), Device::cpu(), target});
  }
  for (const DeviceInfo& info : list_devices().devices) {
    if (info.device.kind == Device::Kind::cuda) {
      all.push_back({"cuda" + std::to_string(info.device.index), info.device});
    }
  }
  return all;
}

template <class T, class Sites>
std::vector<Numbers> sample_as(const Surface& surface, const Sites& sites, std::size_t samples,
                               const std::vector<Field>& fields, const Run& run) {
  std::vector<std::vector<T>> numbers(fields.size());
  std::vector<Output> outputs;
  for (std::size_t k = 0; k < fields.size(); ++k) {
    numbers[k].assign(samples * surface.components(fields[k]), -777);
    outputs.emplace_back(fields[k], numbers[k]);
  }
  EXPECT_TRUE(surface.sample(sites, outputs, run) == run.device);
  std::vector<Numbers> widened(fields.size());
  std::ranges::transform(numbers, widened.begin(),
                         [](const auto& field) { return Numbers(field.begin(), field.end()); });
  return widened;
}

INSTANTIATE_TEST_SUITE_P(, OnEachDevice, testing::ValuesIn(test_devices()),
                         [](const auto& test_device) { return test_device.param.name; });

void OnEachDevice::SetUp() {
  hwy::SetSupportedTargetsForTest(GetParam().simd_target);
  options.device = GetParam().device;
}

void OnEachDevice::TearDown() { hwy::SetSupportedTargetsForTest(0); }

std::vector<Numbers> OnEachDevice::sample_fields(const Surface& surface, const Grid& grid,
                                                 const std::vector<Field>& fields,
                                                 Precision precision) const {
  const std::size_t samples = surface.count() * grid.x.size() * grid.y.size();
  return precision == Precision::f32 ? sample_as<float>(surface, grid, samples, fields, options)
                                     : sample_as<double>(surface, grid, samples, fields, options);
}

std::vector<Numbers> OnEachDevice::scatter_fields(const Surface& surface, const Numbers& x, const Numbers& y,
                                                  const std::vector<Field>& fields,
                                                  Precision precision) const {
  Numbers pairs;
  for (const double down : y) {
    for (const double across : x) {
      pairs.insert(pairs.end(), {across, down});
    }
  }
  const Points points{pairs.data(), pairs.data() + 1, pairs.size() / 2, 2};
  return precision == Precision::f32 ? sample_as<float>(surface, points, points.count, fields, options)
                                     : sample_as<double>(surface, points, points.count, fields, options);
}

Numbers OnEachDevice::at(const Surface& surface, double x, double y, Field field) const {
  Numbers dense = sample(surface, listed({x}, {y}), field);
  EXPECT_TRUE(near(scatter_fields(surface, {x}, {y}, {field}, Precision::f64)[0], dense, 1e-13));
  return dense;
}

Numbers Random::numbers(std::size_t count, double low, double high) {
  Numbers all(count);
  std::ranges::generate(all, [&] { return number(low, high); });
  return all;
}

Array Random::array(const Array::Shape& shape, double low, double high) {
  return Array(
      numbers(std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies()), low, high),
      shape);
}

Numbers Random::axis(std::size_t count) {
  Numbers nodes = numbers(count, 0.5, 1.6);
  nodes[0] = number(-3, 3);
  std::partial_sum(nodes.begin(), nodes.end(), nodes.begin());
  return nodes;
}

Array tabulated(const Numbers& x, const Numbers& y, const std::function<double(double, double)>& height) {
  Numbers heights;
  for (const double down : y) {
    for (const double across : x) {
      heights.push_back(height(across, down));
    }
  }
  return Array(std::move(heights), {y.size(), x.size()});
}

Numbers counting(std::size_t count) {
  Numbers all(count);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

Grid listed(const Numbers& x, const Numbers& y) { return {Positions::listed(x), Positions::listed(y)}; }

testing::AssertionResult near(const Numbers& found, const Numbers& expected, double tolerance) {
  if (found.size() != expected.size()) {
    return testing::AssertionFailure() << found.size() << " numbers, not " << expected.size();
  }
  double size = 1;
  for (const double number : expected) {
    size = std::fmax(size, std::abs(number));
  }
  for (std::size_t k = 0; k < found.size(); ++k) {
    if (std::isnan(expected[k]) ? !std::isnan(found[k])
                                : !(std::abs(found[k] - expected[k]) <= tolerance * size)) {
      return testing::AssertionFailure() << "number " << k << " is " << found[k] << ", not " << expected[k]
                                         << ", among sizes up to " << size;
    }
  }
  return testing::AssertionSuccess();
}

testing::AssertionResult refuses(const std::function<void()>& work, const std::vector<std::string>& words) {
  try {
    work();
  } catch (const Error& error) {
    for (const std::string& word : words) {
      if (std::string(error.what()).find(word) == std::string::npos) {
        return testing::AssertionFailure() << "no `" << word << "` in: " << error.what();
      }
    }
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "it was accepted";
}

Scene sphere() {
  const Numbers cosine{1, 1, 0, -1, -1, -1, 0, 1, 1};
  const Numbers sine{0, 1, 1, 1, 0, -1, -1, -1, 0};
  Numbers points;
  Numbers weights;
  for (int j = 0; j < 5; ++j) {
    for (int i = 0; i < 9; ++i) {
      points.insert(points.end(), {cosine[i] * sine[j], sine[i] * sine[j], -cosine[j]});
      weights.push_back(std::pow(std::sqrt(0.5), i % 2 + j % 2));
    }
  }
  return {{"scheme", "nurbs"},
          {"degree", 2},
          {"knots_x", Numbers{0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}},
          {"knots_y", Numbers{0, 0, 0, 1, 1, 2, 2, 2}},
          {"points", Array(points, {5, 9, 3})},
          {"weights", Array(weights, {5, 9})}};
}

}  // namespace taut::test
