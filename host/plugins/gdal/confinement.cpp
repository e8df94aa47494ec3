#include "gdal/confinement.hpp"

#include <cpl_minixml.h>
#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "gdal/support.hpp"
#include "taut/error.hpp"

namespace taut::gdal {
namespace {

namespace fs = std::filesystem;

constexpr const char* kPlainDrivers[] = {
    "VRT",  "GTiff", "HFA",   "AAIGrid", "GRASSASCIIGrid", "DTED", "SRTMHGT", "USGSDEM", "netCDF",   "GRIB",
    "GSAG", "GSBG",  "GS7BG", "EHdr",    "ENVI",           "SAGA", "BT",      "RST",     "ZMap",     "GXF",
    "GTX",  "XYZ",   "PNG",   "JPEG",    "JP2OpenJPEG",    "BMP",  "PNM",     "HF2",     "Terragen", nullptr};

[[noreturn]] void refuse_reference(std::string_view name, std::string_view why) {
  throw Error(
      fmt::format("a scene's \"data\" must lead to plain local files alone, and \"{}\" {}", name, why));
}

/// Whether an element or an attribute of a VRT or a .aux.xml holds the name of another file.
bool names_a_file(const CPLXMLNode& node) {
  const CPLString key = CPLString(CPLGetXMLValue(&node, "key", "")).toupper();
  const CPLString tag = CPLString(node.pszValue).toupper();
  return tag.endsWith("FILENAME") || tag == "SOURCEDATASET" || tag == "DEMPATH" || key.endsWith("_DATASET") ||
         key == "OVERVIEW_FILE";
}

class ReferenceChecker {
 public:
  void check_dataset(const std::string& name, int depth) {
    constexpr int kDeepest = 32;
    check_local(name);
    if (depth > kDeepest) {
      refuse_reference(name, fmt::format("lies more than {} references away", kDeepest));
    }
    // By folder and name, since a link to a file may have other side files than the file has.
    if (!seen_.insert(fs::canonical(fs::absolute(name).parent_path()) / fs::path(name).filename()).second) {
      return;
    }
    GDALDriverH driver = GDALIdentifyDriverEx(name.c_str(), GDAL_OF_RASTER, kPlainDrivers, nullptr);
    // Within a VRT any driver may open a source, so the first driver to recognise it must be this allowed
    // one.
    if (driver == nullptr || (depth > 0 && claimed_by_another(name, driver))) {
      refuse_reference(name, "is in no format that is known to keep to them");
    }
    if (EQUAL(GDALGetDriverShortName(driver), "VRT")) {
      check_xml(name, depth);
    }
    for (const char* suffix : {".ovr", ".OVR", ".msk", ".MSK"}) {
      if (fs::exists(name + suffix)) {
        check_dataset(name + suffix, depth + 1);
      }
    }
    if (fs::exists(name + ".aux.xml")) {
      check_xml(name + ".aux.xml", depth);
    }
  }

 private:
  static bool claimed_by_another(const std::string& name, GDALDriverH driver) {
    GDALOpenInfo info(name.c_str(), GA_ReadOnly);
    for (int k = 0; k < GDALGetDriverCount() && GDALGetDriver(k) != driver; ++k) {
      const GDALDriver* other = GDALDriver::FromHandle(GDALGetDriver(k));
      if (other->pfnIdentify != nullptr && other->pfnIdentify(&info) > 0) {
        return true;
      }
    }
    return false;
  }

  /// A connection string could also be the name of a file, so whatever may be one is refused.
  static void check_local(const std::string& name) {
    const bool special = name.starts_with("/vsi") || name.find("://") != std::string::npos ||
                         name.find_first_of("<{") != std::string::npos ||
                         name.substr(0, name.find('/')).find(':') != std::string::npos;
    if (std::error_code ignored; special || !fs::is_regular_file(name, ignored)) {
      refuse_reference(name, "is not one");
    }
  }

  void check_xml(const std::string& path, int depth) {
    const CPLXMLTreeCloser tree(CPLParseXMLFile(path.c_str()));
    if (!tree) {
      refuse_reference(path, "is not sound XML");
    }
    check_nodes(tree.get(), nullptr, path, depth);
  }

  void check_nodes(const CPLXMLNode* node, const CPLXMLNode* parent, const std::string& path, int depth) {
    for (; node != nullptr; node = node->psNext) {
      // A warped VRT, and the like, can name files in more ways than are checked here.
      if (const char* kind = CPLGetXMLValue(node, "subClass", nullptr);
          kind != nullptr && !EQUAL(kind, "VRTSourcedRasterBand") && !EQUAL(kind, "VRTDerivedRasterBand") &&
          !EQUAL(kind, "VRTRawRasterBand")) {
        refuse_reference(path, fmt::format("is a {}, which cannot be checked", kind));
      }
      if (EQUAL(node->pszValue, "OpenOptions") && node->eType != CXT_Text) {
        refuse_reference(path, "gives OpenOptions, which cannot be checked");
      }
      if (node->eType != CXT_Text && names_a_file(*node)) {
        check_reference(*node, parent, path, depth);
      }
      check_nodes(node->psChild, node, path, depth);
    }
  }

  void check_reference(const CPLXMLNode& node, const CPLXMLNode* parent, const std::string& path, int depth) {
    const bool raw = parent != nullptr && EQUAL(CPLGetXMLValue(parent, "subClass", ""), "VRTRawRasterBand");
    const std::string name = CPLGetXMLValue(&node, nullptr, "");
    const std::string_view relative = CPLGetXMLValue(&node, "relativeToVRT", raw ? "1" : "0");
    // GDAL's drivers read other spellings in different ways.
    if ((relative != "0" && relative != "1") || name.find_first_of(":\\") != std::string::npos) {
      refuse_reference(name, "is not one");
    }
    // GDAL starts from where a link to the VRT leads.
    const fs::path folder = (fs::is_symlink(path) ? fs::canonical(path) : fs::path(path)).parent_path();
    const std::string found = relative == "1" ? (folder / name).string() : name;
    if (raw) {
      check_local(found);
    } else {
      check_dataset(found, depth + 1);
    }
  }

  std::set<fs::path> seen_;
};

}  // namespace

const char* const* confined_drivers() { return kPlainDrivers; }

void check_confined(const std::string& path) {
  // Side files are then found by the names above, and not in any mixture of cases.
  CPLSetThreadLocalConfigOption("GDAL_DISABLE_READDIR_ON_OPEN", "YES");
  ReferenceChecker().check_dataset(path, 0);
}

}  // namespace taut::gdal
