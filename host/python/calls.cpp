// How a call into the library runs: without the GIL, and with Python's own signals, warnings and errors.
#include <cxxabi.h>
#include <unistd.h>

#include <chrono>
#include <thread>

#include "binding.hpp"

namespace taut::python {
namespace {

/// A signal's handler has raised, and its exception is waiting in Python.
struct PendingPythonError {};

/// Releases the GIL for its lifetime, and polls for signals.
class GilRelease {
 public:
  GilRelease() = default;
  GilRelease(const GilRelease&) = delete;
  GilRelease& operator=(const GilRelease&) = delete;
  ~GilRelease() { take_gil(); }

  /// Taking the GIL may mean a wait of milliseconds for another thread, so it is not done at every poll.
  void poll() {
    if (std::this_thread::get_id() != caller_ || Clock::now() < next_) {
      return;
    }
    take_gil();
    const bool raised = PyErr_CheckSignals() != 0;
    state_ = PyEval_SaveThread();
    next_ = Clock::now() + kPause;
    if (raised) {
      throw PendingPythonError();
    }
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds kPause{100};

  /// As Python ends, it unwinds any daemon thread that asks for the GIL, and C++ would abort at that. The
  /// thread sleeps until the process is gone instead.
  void take_gil() {
    try {
      PyEval_RestoreThread(state_);
    } catch (const abi::__forced_unwind&) {
      for (;;) {
        pause();
      }
    }
  }

  std::thread::id caller_ = std::this_thread::get_id();
  Clock::time_point next_ = Clock::now() + kPause;
  PyThreadState* state_ = PyEval_SaveThread();
};

nb::object from_messages(const char* name) { return nb::module_::import_("taut._messages").attr(name); }

void raise_in_python(const std::exception_ptr& thrown, void* /*payload*/) {
  const auto raise = [](nb::handle kind, const Error& error) {
    PyErr_SetObject(kind.ptr(), from_messages("reworded")(text_to_python(error.what())).ptr());
  };
  try {
    std::rethrow_exception(thrown);
  } catch (const FileError& error) {
    raise(PyExc_OSError, error);
  } catch (const DeviceError& error) {
    raise(from_messages("DeviceError"), error);
  } catch (const Error& error) {
    raise(PyExc_ValueError, error);
  }
}

Outside outside_named(const std::string& name) {
  if (name != "error" && name != "clamp" && name != "nan") {
    throw Error("outside takes \"error\", \"clamp\" or \"nan\", not \"" + name + "\"");
  }
  return name == "error" ? Outside::error : name == "clamp" ? Outside::clamp : Outside::nan;
}

}  // namespace

void call_without_gil(Run run, const std::function<void(const Run&)>& work) {
  std::vector<std::string> notes;
  run.notify = [&notes](const std::string& note) { notes.push_back(note); };
  try {
    GilRelease released;
    run.poll = [&released] { released.poll(); };
    work(run);
  } catch (const PendingPythonError&) {
    throw nb::python_error();
  }
  for (const std::string& note : notes) {
    from_messages("warn")(text_to_python(note));
  }
}

void bind_calls(nb::module_& module) {
  nb::set_leak_warnings(false);  // A daemon thread's surfaces outlive the interpreter.
  nb::register_exception_translator(raise_in_python);
  nb::class_<Run>(module, "Run")
      .def("__init__",
           [](Run* run, std::string_view device, unsigned threads, const std::string& outside) {
             new (run) Run{Device::parse(device), threads, outside_named(outside)};
           })
      .def_prop_ro("device", [](const Run& run) { return run.device.name(); })
      .def_rw("memory_budget", &Run::memory_budget)
      .def("queued_on", [](Run run, const DeviceStream& stream) {
        run.device = stream.device();
        run.memory = Memory::device;
        run.stream = stream.handle();
        return run;
      });
}

}  // namespace taut::python
