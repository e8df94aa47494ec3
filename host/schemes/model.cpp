#include "schemes/model.hpp"

#include <algorithm>

namespace taut::scheme {

double Bounds::magnitude() const {
  return std::max({0.0, -low[0], -low[1], -low[2], high[0], high[1], high[2]});
}

double Bounds::spread() const {
  return std::max({0.0, high[0] - low[0], high[1] - low[1], high[2] - low[2]});
}

}  // namespace taut::scheme
