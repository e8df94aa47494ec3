// IGES 5.3.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/mman.h>
#include <unistd.h>

#include <BRepToIGES_BREntity.hxx>
#include <IGESBasic_Name.hxx>
#include <IGESControl_Reader.hxx>
#include <IGESControl_Writer.hxx>
#include <IGESData_GlobalSection.hxx>
#include <IGESData_IGESEntity.hxx>
#include <IGESData_IGESModel.hxx>
#include <IGESData_IGESWriter.hxx>
#include <IGESData_Protocol.hxx>
#include <IGESGeom_BSplineSurface.hxx>
#include <IGESSelect_WorkLibrary.hxx>
#include <IGESToBRep.hxx>
#include <Interface_Static.hxx>
#include <TCollection_HAsciiString.hxx>
#include <algorithm>
#include <fstream>
#include <set>
#include <sstream>

#include "occt/formats.hpp"
#include "occt/shape_export.hpp"
#include "occt/shape_import.hpp"
#include "taut/error.hpp"

namespace taut::occt {
namespace {

constexpr int kMillimetreFlag = 2;
constexpr int kIgesFace = 510;
constexpr int kIgesPlane = 108;

/// Of each line, counted from 0. It names the line's section.
constexpr std::size_t kSectionColumn = 72;

/// The reader would take a file that is cut short for a whole one.
void require_whole_iges(std::string_view text) {
  std::set<char> sections;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end + 1) {
    end = std::min(text.find('\n', at), text.size());
    // Some writers put no ends on the lines.
    for (std::size_t column = at + kSectionColumn; column < end; column += 80) {
      sections.insert(text[column]);
    }
  }
  if (!sections.contains('G')) {
    throw Error("it is not an IGES file, whose lines have S, G, D, P or T in column 73");
  }
  if (!sections.contains('T')) {
    throw Error("it is cut short: an IGES file ends with a line that has T in column 73");
  }
}

/// Parameters must end by column 64. pyGeo puts a comma in column 65, and the reader would then skip a
/// number.
std::string with_commas_in_bounds(std::string text) {
  constexpr std::size_t kWidth = 64;
  for (std::size_t at = 0; at + kSectionColumn < text.size();
       at = std::min(text.find('\n', at), text.size()) + 1) {
    char* line = &text[at];
    if (line[kSectionColumn] == 'P' && line[0] == ' ' && (line[kWidth] == ',' || line[kWidth] == ';')) {
      std::rotate(line, line + 1, line + kWidth + 1);
    }
  }
  return text;
}

/// The reader takes only a path. The file lasts as long as the child process.
std::string path_holding(const std::string& text) {
  std::string path = fmt::format("/proc/self/fd/{}", memfd_create("iges", 0));
  if (!(std::ofstream(path) << text << std::flush)) {
    throw Error("cannot make a copy of it in memory");
  }
  return path;
}

/// Whether a B-spline surface states a narrower range than its knots. The reader ignores that range, which
/// many writers fill in carelessly.
bool asks_for_less(const Handle(IGESData_IGESEntity) & entity) {
  const auto spline = Handle(IGESGeom_BSplineSurface)::DownCast(entity);
  constexpr double kNearlyAll = 1 - 1e-4;
  // It also stores the end of U as VMin, and the start of V as UMax.
  return spline &&
         (spline->VMin() - spline->UMin() <
              kNearlyAll * (spline->KnotU(spline->NbPolesU() - spline->DegreeU()) - spline->KnotU(0)) ||
          spline->VMax() - spline->UMax() <
              kNearlyAll * (spline->KnotV(spline->NbPolesV() - spline->DegreeV()) - spline->KnotV(0)));
}

void set_iges_unit(IGESData_IGESModel& file, int flag, const char* name) {
  IGESData_GlobalSection global = file.GlobalSection();
  global.SetUnitFlag(flag);
  global.SetUnitName(new TCollection_HAsciiString(name));
  file.SetGlobalSection(global);
}

}  // namespace

CadModel read_iges(const std::string& text) {
  require_whole_iges(text);
  IGESControl_Reader reader;
  // Otherwise the reader would smooth the splines, and cut them where it cannot.
  Interface_Static::SetIVal("read.iges.bspline.continuity", 0);
  load_or_throw("IGES", text.size(),
                [&] { return reader.ReadFile(path_holding(with_commas_in_bounds(text)).c_str()); });
  // Taken for millimetres, the numbers are left as they are.
  const double millimetres = reader.IGESModel()->GlobalSection().UnitValue();
  set_iges_unit(*reader.IGESModel(), kMillimetreFlag, "MM");

  std::set<const Standard_Transient*> roots;
  for (int number = 1; number <= reader.NbRootsForTransfer(); ++number) {
    roots.insert(reader.RootForTransfer(number).get());
  }
  ShapeImport transfer(reader, Mirror::turns_over);
  std::vector<std::string> widened;
  for (const auto& each : transfer.entities()) {
    const auto entity = Handle(IGESData_IGESEntity)::DownCast(each);
    const int type = entity->TypeNumber();
    // Other surfaces are what faces lie on, and a plane with no bounds is an aid to drawing.
    const bool is_root = roots.contains(entity.get());
    const bool is_face =
        type == 143 || type == 144 || type == kIgesFace ||
        (is_root && IGESToBRep::IsTopoSurface(entity) && (type != kIgesPlane || entity->FormNumber() != 0));
    if (is_root && !transfer.shape(entity).IsNull() && asks_for_less(entity)) {
      widened.push_back(transfer.label(entity));
    }
    if (is_face || (is_root && IGESToBRep::IsTopoCurve(entity))) {
      const auto own =
          Handle(IGESBasic_Name)::DownCast(entity->NbTypedProperties(STANDARD_TYPE(IGESBasic_Name)) == 1
                                               ? entity->TypedProperty(STANDARD_TYPE(IGESBasic_Name))
                                               : nullptr);
      transfer.claim(entity, own && own->Value() ? own->Value()->ToCString() : transfer.label(entity),
                     is_face);
    }
  }
  CadModel model = std::move(transfer).model(millimetres / 1000);
  if (!widened.empty()) {
    model.notes.push_back(fmt::format("took {} whole, though the file states a narrower range of parameters",
                                      fmt::join(widened, ", ")));
  }
  return model;
}

std::string write_iges(const CadModel& model, const std::string& title) {
  IGESControl_Writer writer("MM", 0);
  const Handle(IGESData_IGESModel) file = writer.Model();
  // The writer's own AddShape would "heal" each shape first.
  BRepToIGES_BREntity converter;
  converter.SetModel(file);
  for (const auto& [name, shape] : shapes_of(model)) {
    const Handle(IGESData_IGESEntity) entity = converter.TransferShape(shape);
    if (!entity) {
      throw Error("Open CASCADE cannot express it in IGES");
    }
    writer.AddEntity(entity);
    if (!name.empty()) {
      const Handle(IGESBasic_Name) property = new IGESBasic_Name();
      property->Init(1, new TCollection_HAsciiString(name.c_str()));
      entity->AddProperty(property);
      writer.AddEntity(property);
    }
  }
  writer.ComputeModel();
  const UnitCode unit = code_of_unit(model.metres);
  set_iges_unit(*file, unit.flag, unit.name);
  IGESData_GlobalSection global = file->GlobalSection();
  global.SetSendName(new TCollection_HAsciiString(title.c_str()));
  global.SetAuthorName(new TCollection_HAsciiString());
  global.SetResolution(1e-7);
  file->SetGlobalSection(global);

  IGESData_IGESWriter text(file);
  text.FloatWriter().SetFormat(kAllDigits);
  text.SendModel(IGESSelect_WorkLibrary::DefineProtocol());
  std::ostringstream stream;
  text.Print(stream);
  return std::move(stream).str();
}

}  // namespace taut::occt
