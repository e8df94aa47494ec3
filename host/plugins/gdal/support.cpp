#include "gdal/support.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <gdal_frmts.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <future>
#include <memory>
#include <mutex>
#include <utility>

#include "taut/error.hpp"

namespace taut::gdal {
namespace {

/// Makes socket() fail on this thread and on those that it starts. Without seccomp, only the checks of
/// confinement.cpp remain.
void refuse_sockets() {
  sock_filter steps[] = {BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr)),
                         BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_socket, 0, 1),
                         BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EACCES),
                         BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)};
  const sock_fprog filter{std::size(steps), steps};
  if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0) {
    prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter);
  }
}

std::mutex registration;

}  // namespace

void run_offline(const std::function<void()>& work) {
  std::async(std::launch::async, [&] {
    refuse_sockets();
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    // GDAL's shared thread pool must neither inherit the seccomp filter nor bypass it.
    CPLSetThreadLocalConfigOption("GDAL_NUM_THREADS", "1");
    CPLSetThreadLocalConfigOption("GDAL_VRT_ENABLE_PYTHON", "NO");
    CPLSetThreadLocalConfigOption("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO");
    work();
  }).get();
}

void fail_with_cause(std::string_view what) {
  const std::string_view cause = CPLGetLastErrorMsg();
  throw Error(cause.empty() ? std::string(what) : fmt::format("{}: {}", what, cause));
}

void register_tiff() {
  const std::scoped_lock lock(registration);
  GDALRegister_GTiff();
  GDALRegister_HFA();
}

void register_all() {
  const std::scoped_lock lock(registration);
  if (static bool done = false; !std::exchange(done, true)) {
    GDALAllRegister();
  }
  // netCDF silences HDF5 only on the first thread that uses it.
  using SetPrinter = int (*)(std::int64_t stack, void* printer, void* data);
  if (const auto set_printer = reinterpret_cast<SetPrinter>(dlsym(RTLD_DEFAULT, "H5Eset_auto2"))) {
    set_printer(0, nullptr, nullptr);
  }
}

GDALDatasetUniquePtr open_raster(const std::string& name, const char* const* drivers) {
  CPLErrorReset();
  return GDALDatasetUniquePtr(GDALDataset::Open(name.c_str(), GDAL_OF_RASTER | GDAL_OF_READONLY, drivers));
}

std::string item_of(GDALMajorObject& object, const std::string& key, const char* domain) {
  // The netCDF driver gives its subdatasets only as a whole list.
  return CSLFetchNameValueDef(object.GetMetadata(domain), key.c_str(), "");
}

OGRSpatialReference parse_crs(const std::string& text) {
  CPLErrorReset();
  OGRSpatialReference crs;
  crs.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  CPLStringList lines(CSLTokenizeString2(text.c_str(), "\r\n", 0));
  const OGRErr status =
      STARTS_WITH_CI(text.c_str(), "Projection")
          ? crs.importFromESRI(lines.List())
          : crs.SetFromUserInput(text.c_str(), OGRSpatialReference::SET_FROM_USER_INPUT_LIMITATIONS_get());
  if (status != OGRERR_NONE) {
    fail_with_cause("GDAL does not know the coordinate system that \"crs\" gives");
  }
  return crs;
}

std::string wkt_of(const OGRSpatialReference& crs, const std::string& dialect) {
  const std::string format = "FORMAT=" + dialect;
  const char* const options[] = {format.c_str(), "MULTILINE=NO", nullptr};
  char* text = nullptr;
  const OGRErr status = crs.exportToWkt(&text, options);
  const std::unique_ptr<char, void (*)(void*)> held(text, VSIFree);
  return status == OGRERR_NONE && text != nullptr ? text : "";
}

}  // namespace taut::gdal
