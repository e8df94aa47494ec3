#include "occt/child_process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <OSD.hxx>
#include <OSD_Signal.hxx>
#include <Standard_ErrorHandler.hxx>
#include <Standard_Failure.hxx>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <fstream>
#include <mutex>

#include "taut/error.hpp"

namespace taut::occt {
namespace {

/// A reply is one of these bytes, the length of the body, and the body.
enum Outcome : char { kResult, kFailure };
constexpr std::size_t kHeading = 1 + sizeof(std::size_t);

bool send_all(int pipe, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t sent = ::write(pipe, bytes.data(), bytes.size());
    if (sent < 0 && errno != EINTR) {
      return false;
    }
    bytes.remove_prefix(std::max<ssize_t>(sent, 0));
  }
  return true;
}

/// Fewer than `count` bytes only if the child has ended.
std::string receive(int pipe, std::size_t count) {
  std::string bytes(count, '\0');
  std::size_t filled = 0;
  while (filled < count) {
    const ssize_t got = ::read(pipe, bytes.data() + filled, count - filled);
    if (got == 0 || (got < 0 && errno != EINTR)) {
      break;
    }
    filled += std::max<ssize_t>(got, 0);
  }
  bytes.resize(filled);
  return bytes;
}

void set_up_child() {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  const rlimit no_core{};
  setrlimit(RLIMIT_CORE, &no_core);
  const int nowhere = open("/dev/null", O_WRONLY);
  dup2(nowhere, STDOUT_FILENO);
  dup2(nowhere, STDERR_FILENO);
  // Open CASCADE recovers from faults. An interruption ends the child, unless the caller ignores it.
  constexpr std::array kInterruptions{SIGINT, SIGHUP, SIGQUIT, SIGTERM};
  std::array<bool, kInterruptions.size()> ignored{};
  for (std::size_t k = 0; k < ignored.size(); ++k) {
    ignored[k] = std::signal(kInterruptions[k], SIG_IGN) == SIG_IGN;
  }
  OSD::SetSignal(OSD_SignalMode_Set, false);
  for (std::size_t k = 0; k < ignored.size(); ++k) {
    std::signal(kInterruptions[k], ignored[k] ? SIG_IGN : SIG_DFL);
  }
}

[[noreturn]] void serve(int pipe, const std::function<std::string()>& work) noexcept {
  // If the caller closed its standard streams, the pipe has their descriptors, which are about to be
  // redirected.
  pipe = fcntl(pipe, F_DUPFD, STDERR_FILENO + 1);
  set_up_child();
  std::string result;
  const std::string failure = failure_of([&] { result = work(); });
  const std::string& body = failure.empty() ? result : failure;
  const std::size_t size = body.size();
  std::string heading(kHeading, failure.empty() ? kResult : kFailure);
  std::memcpy(&heading[1], &size, sizeof size);
  _exit(send_all(pipe, heading) && send_all(pipe, body) ? 0 : 1);
}

class ChildProcess {
 public:
  explicit ChildProcess(const std::function<std::string()>& work) {
    // Another thread's child must not hold this pipe open.
    static std::mutex forking;
    const std::scoped_lock lock(forking);
    std::array<int, 2> ends{-1, -1};
    id_ = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
    const int code = errno;
    if (id_ == 0) {
      close(ends[0]);
      serve(ends[1], work);
    }
    pipe_ = ends[0];
    close(ends[1]);
    if (id_ < 0) {
      close(pipe_);
      throw Error(fmt::format("cannot start a process for Open CASCADE: {}", std::strerror(code)));
    }
  }
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess() {
    close(pipe_);
    wait();
  }

  std::string take(std::size_t count) {
    std::string bytes = receive(pipe_, count);
    if (bytes.size() < count) {
      const int status = wait();
      throw Error(fmt::format("Open CASCADE broke down on it{}",
                              WIFSIGNALED(status) ? fmt::format(" ({})", strsignal(WTERMSIG(status))) : ""));
    }
    return bytes;
  }

 private:
  int wait() {
    int status = 0;
    while (id_ > 0 && waitpid(id_, &status, 0) < 0 && errno == EINTR) {
    }
    id_ = 0;
    return status;
  }

  pid_t id_ = 0;
  int pipe_ = -1;
};

}  // namespace

std::string in_child(const std::function<std::string()>& work) {
  ChildProcess child(work);
  const std::string heading = child.take(kHeading);
  std::size_t size = 0;
  std::memcpy(&size, &heading[1], sizeof size);
  std::string body = child.take(size);
  if (heading[0] == kFailure) {
    throw Error(body);
  }
  return body;
}

std::string failure_of(const std::function<void()>& work) {
  try {
    OCC_CATCH_SIGNALS
    work();
    return {};
  } catch (const OSD_Signal&) {
    return "Open CASCADE broke down on it";
  } catch (const Standard_Failure& failure) {
    const std::string_view message = failure.GetMessageString();
    return fmt::format("Open CASCADE reports {}", message.empty() ? failure.DynamicType()->Name() : message);
  } catch (const std::bad_alloc&) {
    return "there is not enough memory";
  } catch (const std::exception& error) {
    return error.what();
  }
}

ResourceLimit ResourceLimit::of_seconds(std::size_t seconds) { return {RLIMIT_CPU, seconds}; }

ResourceLimit ResourceLimit::of_bytes(std::size_t bytes) {
  std::size_t pages = 0;
  const bool known = static_cast<bool>(std::ifstream("/proc/self/statm") >> pages);
  return {RLIMIT_AS, known ? pages * getpagesize() + bytes : RLIM_INFINITY};
}

ResourceLimit::ResourceLimit(int resource, rlim_t most) : resource_(resource) {
  getrlimit(resource, &before_);
  const rlimit bounded{std::min(most, before_.rlim_cur), before_.rlim_max};
  setrlimit(resource, &bounded);
}

ResourceLimit::~ResourceLimit() { setrlimit(resource_, &before_); }

}  // namespace taut::occt
