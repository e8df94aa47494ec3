// The cases of `taut bench --all` on the CPU, under Google Benchmark: for its filters, its statistics, and
// its tools that compare two builds.
#include <benchmark/benchmark.h>

#include "diagnostics/bench_job.hpp"
#include "diagnostics/benchmark_cases.hpp"

namespace {

using taut::diagnostics::BenchCase;

void time_case(benchmark::State& state, const BenchCase& work) {
  const taut::diagnostics::BenchJob load(work, work.precision.value_or(taut::Precision::f32), 1, 0);
  taut::diagnostics::BenchDevice bench_device({.device = taut::Device::cpu()}, load.bytes(),
                                              taut::Memory::host);
  const auto again = load.warmed_up(bench_device);
  for ([[maybe_unused]] const auto turn : state) {
    again();
  }
  state.SetItemsProcessed(state.iterations() * load.samples());
  state.SetBytesProcessed(state.iterations() * load.bytes());
}

}  // namespace

int main(int argc, char** argv) {
  for (const auto& cases : {taut::diagnostics::usual_cases(), taut::diagnostics::further_cases()}) {
    for (const BenchCase& work : cases) {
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
