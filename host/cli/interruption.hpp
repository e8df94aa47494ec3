#pragma once

#include <functional>

namespace taut::cli {

/// Runs `work` so that SIGINT, SIGTERM or SIGHUP unwinds its stack before ending the process, which lets an
/// unfinished file's destructor remove it. Every write to a file checks for the signal. Work that goes long
/// without writing should call `interruptible_progress`.
void run_interruptibly(const std::function<void()>& work);

/// Throws once a signal has come. Any thread may call it.
void stop_if_interrupted();

/// A progress callback that throws once a signal has come. The bar appears after a delay, so that it does not
/// flicker for a short job.
std::function<void(double)> interruptible_progress(bool with_bar);

}  // namespace taut::cli
