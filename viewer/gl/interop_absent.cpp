// For a build without the CUDA back end.
#include "gl/interop.hpp"

namespace taut::viewer {

CudaGlBuffer::CudaGlBuffer(unsigned /*gl_buffer*/, Device /*wanted*/) {
  throw DeviceError("this build has no CUDA back end");
}

void CudaGlBuffer::write(Run /*run*/,
                         const std::function<void(std::span<float>, const Run&)>& /*write*/) const {}

}  // namespace taut::viewer
