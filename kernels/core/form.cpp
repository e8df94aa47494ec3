#include "core/form.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace taut::kernels {

Knots::Knots(const std::vector<double>& positions) : origin_(positions.front()), offsets_(positions) {
  for (double& offset : offsets_) {
    offset -= origin_;
  }
  const double size = std::max({std::abs(positions.front()), std::abs(positions.back()), offsets_.back()});
  tolerance_ = 4 * std::numeric_limits<double>::epsilon() * size;
}

template <class T>
Layer<T>::Layer(Basis x, Basis y, int channels)
    : x_(std::move(x)),
      y_(std::move(y)),
      rounded_x_(x_.coefficients.begin(), x_.coefficients.end()),
      rounded_y_(y_.coefficients.begin(), y_.coefficients.end()),
      channels_(channels),
      net_(static_cast<std::size_t>(channels) * x_.entries() * y_.entries()) {}

template <class T>
void Layer<T>::add_edges(EdgeShape along_x, EdgeShape along_y) {
  const auto make = [this](EdgeShape shape, const Basis& along, const Basis& across) {
    const std::size_t curves = along.first.size() * across.entries();
    return Edges<T>{shape, Buffer<T>(curves * channels_ * shape.numerator),
                    Buffer<T>(curves / across.stride * shape.denominator)};
  };
  edges_x_ = make(along_x, x_, y_);
  edges_y_ = make(along_y, y_, x_);
}

template class Layer<float>;
template class Layer<double>;

}  // namespace taut::kernels
