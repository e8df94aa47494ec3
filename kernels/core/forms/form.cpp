#include "core/forms/form.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace taut::kernels {

Knots::Knots(const std::vector<double>& positions) : origin_(positions.front()), offsets_(positions) {
  for (double& offset : offsets_) {
    offset -= origin_;
  }
  const double size = std::max({std::abs(positions.front()), std::abs(positions.back()), offsets_.back()});
  tolerance_ = 4 * std::numeric_limits<double>::epsilon() * size;
  const double width = offsets_.back() / spans();
  double furthest = 0;
  for (int knot = 0; knot <= spans(); ++knot) {
    furthest = std::max(furthest, std::abs(offsets_[knot] - knot * width));
  }
  unevenness_ = furthest <= tolerance_ / 2 ? furthest / width : INFINITY;
}

template <class T>
Layer<T>::Rounded::Rounded(const Basis& basis) {
  const BasisView<double> view = basis.view();
  by_term.reserve(basis.coefficients.size());
  for (int span = 0; span < std::ssize(basis.first); ++span) {
    for (int term = 0; term <= basis.degree; ++term) {
      for (int function = 0; function < view.functions(); ++function) {
        by_term.push_back(static_cast<T>(*view.coefficient(span, function, term)));
      }
    }
  }
  uniform =
      std::equal(by_term.begin() + view.functions() * (basis.degree + 1), by_term.end(), by_term.begin());
}

template <class T>
Layer<T>::Layer(Basis x, Basis y, int channels, Buffer<T> net)
    : x_(std::move(x)),
      y_(std::move(y)),
      rounded_x_(x_),
      rounded_y_(y_),
      channels_(channels),
      net_(std::move(net)) {}

template <class T>
Layer<T>::Layer(Basis x, Basis y, int channels) : Layer(std::move(x), std::move(y), channels, {}) {
  net_ = Buffer<T>(static_cast<std::size_t>(channels) * x_.entries() * y_.entries());
}

template <class T>
Layer<T>::Layer(Basis x, Basis y, const Layer& other)
    : Layer(std::move(x), std::move(y), other.channels_, other.net_.shared()) {
  for (const auto& [own, theirs] : {std::pair(&edges_x_, &other.edges_x_), {&edges_y_, &other.edges_y_}}) {
    *own = {theirs->shape, theirs->numerators.shared(), theirs->denominators.shared()};
  }
}

template <class T>
void Layer<T>::renew_denominators() {
  for (Edges<T>* edges : {&edges_x_, &edges_y_}) {
    edges->denominators = Buffer<T>(edges->denominators.size());
  }
}

template <class T>
void Layer<T>::add_edges(EdgeShape along_x, EdgeShape along_y) {
  // Vectors index a row of curves with 32 bits.
  if (x_.entries() > std::numeric_limits<int>::max() / std::max(along_x.size(), along_y.size())) {
    throw std::length_error("a row of the grid has too many curves");
  }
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
