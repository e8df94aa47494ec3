// Scenes to and from dicts.
#include "binding.hpp"

namespace taut::python {
namespace {

std::string text_from(nb::handle text) {
  const auto bytes = nb::cast<nb::bytes>(text.attr("encode")("utf-8", "surrogateescape"));
  return {bytes.c_str(), bytes.size()};
}

Value value_from(nb::handle value) {
  if (nb::isinstance<nb::bool_>(value)) {
    return nb::cast<bool>(value);
  }
  if (nb::isinstance<nb::float_>(value)) {
    return nb::cast<double>(value);
  }
  if (nb::isinstance<nb::str>(value)) {
    return text_from(value);
  }
  if (nb::isinstance<nb::list>(value)) {
    std::vector<Scene> scenes;
    for (const nb::handle entry : value) {
      scenes.push_back(scene_from(nb::cast<nb::dict>(entry)));
    }
    return scenes;
  }
  // Its last owner may go on any thread: nanobind takes the GIL to release the array.
  const auto owner = std::make_shared<const Tensor>(nb::cast<const Tensor&>(value));
  const auto& numbers = owner->numbers;
  return Array::view(numbers.data(), owner->precision(),
                     {numbers.shape_ptr(), numbers.shape_ptr() + numbers.ndim()},
                     {numbers.stride_ptr(), numbers.stride_ptr() + numbers.ndim()}, owner);
}

nb::object numbers_to_python(const Array& numbers) {
  if (numbers.rank() == 0) {
    return nb::float_(numbers());
  }
  const nb::capsule owner(new Array(numbers), [](void* held) noexcept { delete static_cast<Array*>(held); });
  const std::vector<std::int64_t> strides(numbers.strides().begin(), numbers.strides().end());
  const auto dtype = numbers.precision() == Precision::f32 ? nb::dtype<float>() : nb::dtype<double>();
  return nb::ndarray<nb::numpy, nb::ro>(numbers.data(), numbers.rank(), numbers.shape().data(), owner,
                                        strides.data(), dtype)
      .cast();
}

nb::object value_to_python(const Value& value) {
  if (value.flag() != nullptr) {
    return nb::bool_(*value.flag());
  }
  if (value.text() != nullptr) {
    return text_to_python(*value.text());
  }
  if (value.numbers() != nullptr) {
    return numbers_to_python(*value.numbers());
  }
  nb::list scenes;
  for (const Scene& scene : *value.scenes()) {
    scenes.append(scene_to_python(scene));
  }
  return {std::move(scenes)};
}

}  // namespace

nb::str text_to_python(std::string_view text) {
  return nb::cast<nb::str>(nb::bytes(text.data(), text.size()).attr("decode")("utf-8", "surrogateescape"));
}

Scene scene_from(const nb::dict& keys) {
  Scene scene;
  for (const auto [key, value] : keys) {
    scene.set(text_from(key), value_from(value));
  }
  return scene;
}

nb::dict scene_to_python(const Scene& scene) {
  nb::dict keys;
  for (const auto& [key, value] : scene.entries()) {
    keys[text_to_python(key)] = value_to_python(value);
  }
  return keys;
}

}  // namespace taut::python
