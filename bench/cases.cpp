// The cases of `taut bench --all` on the CPU, under Google Benchmark: for its filters, its statistics, and
// its tools that compare two builds.
#include <benchmark/benchmark.h>

#include "diagnostics/benchmark_cases.hpp"
#include "diagnostics/workload.hpp"

namespace {

using taut::engine::BenchmarkCase;

void time_case(benchmark::State& state, const BenchmarkCase& work) {
  const taut::engine::Workload load(work, work.precision.value_or(taut::Precision::f32), 1, 0);
  taut::engine::Rig rig({.device = taut::Device::cpu()}, load.bytes(), taut::Memory::host);
  const auto again = load.warmed_up(rig);
  for ([[maybe_unused]] const auto turn : state) {
    again();
  }
  state.SetItemsProcessed(state.iterations() * load.samples());
  state.SetBytesProcessed(state.iterations() * load.bytes());
}

}  // namespace

int main(int argc, char** argv) {
  for (const auto& cases : {taut::engine::usual_cases(), taut::engine::further_cases()}) {
    for (const BenchmarkCase& work : cases) {
      benchmark::RegisterBenchmark(work.name.c_str(), time_case, work)
          ->UseRealTime()
          ->Unit(benchmark::kMillisecond);
    }
  }
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) {
    return 2;
  }
  benchmark::RunSpecifiedBenchmarks();
}
