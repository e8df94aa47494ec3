// The plugin's entry point.
#include "gdal/band.hpp"
#include "gdal/geotiff.hpp"
#include "gdal/support.hpp"

namespace taut::gdal {
namespace {

class GdalLibrary final : public io::RasterLibrary {
 public:
  bool open(const io::RasterRequest& request, const std::function<void(io::OpenRaster&)>& use) override {
    bool known = false;
    run_offline([&] {
      if (const std::unique_ptr<io::OpenRaster> band = open_band(request)) {
        known = true;
        use(*band);
      }
    });
    return known;
  }

  io::GeoTiffHeader geotiff_header(const io::GeoTiffLayout& layout) override {
    io::GeoTiffHeader head;
    run_offline([&] { head = make_geotiff_header(layout); });
    return head;
  }

  bool same_crs(const std::string& one, const std::string& other) override {
    bool same = false;
    run_offline([&] {
      // Esri's dialect has no order of axes, no heights and one spelling for each name.
      const auto plain = [](const std::string& text) {
        OGRSpatialReference crs = parse_crs(text);
        crs.StripVertical();
        const std::string esri = wkt_of(crs, "WKT1_ESRI");
        return esri.empty() ? crs : parse_crs(esri);
      };
      const OGRSpatialReference second = plain(other);
      same = plain(one).IsSame(&second) != 0;
    });
    return same;
  }

  std::string prj_text(const std::string& crs) override {
    std::string text;
    run_offline([&] { text = wkt_of(parse_crs(crs), "WKT1_ESRI"); });
    return text;
  }
};

}  // namespace
}  // namespace taut::gdal

void* taut_module(int version) {
  return taut::io::offer_module<taut::io::RasterLibrary, taut::gdal::GdalLibrary>(version);
}
