// Stands in for CUDA's GL interop, where CUDA works but software draws the window. A registered buffer is
// device memory that is copied to GL when it is unmapped. Each call is logged on standard error, and the one
// that MOCK_INTEROP_FAILS names fails.
#include <epoxy/gl.h>

#include <cuda_gl_interop.h>

#include <cstdio>
#include <cstdlib>
#include <string_view>
#include <vector>

struct cudaGraphicsResource {
  GLuint buffer = 0;
  GLint bytes = 0;
  void* memory = nullptr;
};

namespace {

cudaGraphicsResource registered;

cudaError_t log_call(const char* name) {
  std::fprintf(stderr, "interop %s\n", name);
  const char* failing = std::getenv("MOCK_INTEROP_FAILS");
  return failing != nullptr && std::string_view(failing) == name ? cudaErrorUnknown : cudaSuccess;
}

}  // namespace

cudaError_t cudaGLGetDevices(unsigned* count, int* devices, unsigned /*room*/, cudaGLDeviceList /*which*/) {
  *count = 1;
  *devices = 0;
  return cudaSuccess;
}

cudaError_t cudaGraphicsGLRegisterBuffer(cudaGraphicsResource** resource, GLuint buffer, unsigned /*flags*/) {
  registered = {buffer};
  glBindBuffer(GL_COPY_WRITE_BUFFER, buffer);
  glGetBufferParameteriv(GL_COPY_WRITE_BUFFER, GL_BUFFER_SIZE, &registered.bytes);
  *resource = &registered;
  return log_call("register");
}

cudaError_t cudaGraphicsMapResources(int /*count*/, cudaGraphicsResource_t* /*resources*/,
                                     cudaStream_t /*stream*/) {
  const cudaError_t status = log_call("map");
  return status != cudaSuccess ? status : cudaMalloc(&registered.memory, registered.bytes);
}

cudaError_t cudaGraphicsResourceGetMappedPointer(void** data, size_t* bytes,
                                                 cudaGraphicsResource_t resource) {
  *data = resource->memory;
  *bytes = resource->bytes;
  return log_call("pointer");
}

cudaError_t cudaGraphicsUnmapResources(int /*count*/, cudaGraphicsResource_t* /*resources*/,
                                       cudaStream_t stream) {
  std::vector<char> copy(registered.bytes);
  cudaMemcpyAsync(copy.data(), registered.memory, copy.size(), cudaMemcpyDeviceToHost, stream);
  cudaStreamSynchronize(stream);
  cudaFree(registered.memory);
  glBindBuffer(GL_COPY_WRITE_BUFFER, registered.buffer);
  glBufferSubData(GL_COPY_WRITE_BUFFER, 0, registered.bytes, copy.data());
  return log_call("unmap");
}

cudaError_t cudaGraphicsUnregisterResource(cudaGraphicsResource_t /*resource*/) {
  return log_call("unregister");
}
