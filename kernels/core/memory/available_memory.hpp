#pragma once

namespace taut::kernels {

/// The bytes that the machine, the control group and the process's limits can still give.
double available_memory();

/// Linux grants more memory than it has, and kills the process that touches it. So a large block is asked
/// about first. A small one is taken to fit, as asking would cost more than filling it.
inline bool fits_in_memory(double bytes) { return bytes < 32e6 || bytes <= available_memory(); }

}  // namespace taut::kernels
