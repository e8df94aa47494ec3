#include "display/vertex_sampler.hpp"

#include <string>
#include <utility>

#include "core/assert.hpp"

namespace taut::viewer {

Device VertexSampler::fill(const SurfaceVertices& vertices, std::span<float> buffer, const Run& run) {
  TAUT_ASSERT(buffer.size() >= vertices.float_count());
  if (!vertices.is_direct()) {
    plans_.clear();
    vertices.fill_on_host(buffer);
    return Device::cpu();
  }
  if (PlanKey key{vertices.size(), vertices.fields(), run.device, run.memory, run.threads}; key != key_) {
    key_ = std::move(key);
    plans_.clear();
  }
  notify_ = run.notify;
  plans_.resize(vertices.parts().size());
  Device device = Device::cpu();
  for (std::size_t part = 0; part < plans_.size(); ++part) {
    device = plan_for(vertices, part, run).sample(vertices.outputs(part, buffer));
  }
  return device;
}

const Plan& VertexSampler::plan_for(const SurfaceVertices& vertices, std::size_t part, Run run) {
  const Surface& surface = vertices.parts()[part].surface();
  std::optional<Plan>& plan = plans_[part];
  if (plan && plan->suits(surface)) {
    plan->update(surface);
    return *plan;
  }
  run.notify = [this](const std::string& note) {
    if (notify_) {
      notify_(note);
    }
  };
  return plan.emplace(surface, vertices.grid(part), key_.fields, Precision::f32, std::move(run));
}

}  // namespace taut::viewer
