// STEP (ISO 10303-21).
#include <fmt/format.h>

#include <BRep_Builder.hxx>
#include <Interface_Static.hxx>
#include <STEPConstruct_UnitContext.hxx>
#include <STEPControl_Reader.hxx>
#include <STEPControl_Writer.hxx>
#include <StepBasic_Product.hxx>
#include <StepBasic_ProductDefinition.hxx>
#include <StepBasic_ProductDefinitionFormation.hxx>
#include <StepData_GlobalFactors.hxx>
#include <StepData_Protocol.hxx>
#include <StepData_StepModel.hxx>
#include <StepData_StepWriter.hxx>
#include <StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx.hxx>
#include <StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext.hxx>
#include <StepGeom_TrimmedCurve.hxx>
#include <StepRepr_GlobalUnitAssignedContext.hxx>
#include <StepShape_FaceSurface.hxx>
#include <StepShape_ShapeRepresentation.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>
#include <XSControl_WorkSession.hxx>
#include <algorithm>
#include <sstream>

#include "occt/formats.hpp"
#include "occt/shape_export.hpp"
#include "occt/shape_import.hpp"
#include "taut/error.hpp"

namespace taut::occt {
namespace {

std::string step_text(const Handle(TCollection_HAsciiString) & text) {
  const std::string_view words = text ? text->ToCString() : "";
  return words == "NONE" || words == " " ? "" : std::string(words);
}

Handle(StepRepr_GlobalUnitAssignedContext) units_in(const Handle(StepRepr_RepresentationContext) & context) {
  using Uncertain = StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx;
  using Plain = StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext;
  if (const auto uncertain = Handle(Uncertain)::DownCast(context)) {
    return uncertain->GlobalUnitAssignedContext();
  }
  const auto plain = Handle(Plain)::DownCast(context);
  return plain ? plain->GlobalUnitAssignedContext()
               : Handle(StepRepr_GlobalUnitAssignedContext)::DownCast(context);
}

/// In the unit of the file's first shape. Parts in other units are scaled to it.
double millimetres_in(const StepData_StepModel& file) {
  StepData_GlobalFactors::Intance().SetCascadeUnit(1);
  for (int number = 1; number <= file.NbEntities(); ++number) {
    const auto shape = Handle(StepShape_ShapeRepresentation)::DownCast(file.Value(number));
    if (const auto units = shape ? units_in(shape->ContextOfItems()) : nullptr) {
      STEPConstruct_UnitContext factors;
      factors.ComputeFactors(units);
      if (factors.LengthDone() && factors.LengthFactor() > 0) {
        return factors.LengthFactor();
      }
    }
  }
  return 1;
}

/// For each face, the name of the smallest product that holds it: its part, and not an assembly.
std::map<const TopoDS_TShape*, std::string> parts_of_faces(const ShapeImport& transfer) {
  std::multimap<std::size_t, std::pair<std::string, std::vector<const TopoDS_TShape*>>> by_size;
  for (const auto& entity : transfer.entities()) {
    const auto product = Handle(StepBasic_ProductDefinition)::DownCast(entity);
    if (product && product->Formation() && product->Formation()->OfProduct()) {
      std::vector<const TopoDS_TShape*> faces;
      for (TopExp_Explorer each(transfer.shape(entity), TopAbs_FACE); each.More(); each.Next()) {
        faces.push_back(each.Current().TShape().get());
      }
      by_size.insert({faces.size(), {step_text(product->Formation()->OfProduct()->Name()), faces}});
    }
  }
  std::map<const TopoDS_TShape*, std::string> parts;
  for (const auto& [size, product] : by_size) {
    for (const TopoDS_TShape* face : product.second) {
      parts.emplace(face, product.first);
    }
  }
  return parts;
}

/// Among other things, the parser would take 1.2.3 for 1.2.
void require_sound_step(std::string_view text) {
  constexpr std::size_t kNowhere = std::string_view::npos;
  if (text.find("ISO-10303-21") == kNowhere) {
    throw Error("it is not a STEP file, which begins with ISO-10303-21");
  }
  if (text.rfind("END-ISO-10303-21") == kNowhere) {
    throw Error("it is cut short: a STEP file ends with END-ISO-10303-21");
  }
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '\'') {
      at = std::min(text.find('\'', at + 1), text.size());
    } else if (text.substr(at, 2) == "/*") {
      at = std::min(text.find("*/", at + 2), text.size());
    } else if (text[at] == '(' || text[at] == ',') {
      std::string_view number = text.substr(std::min(text.find_first_not_of(" \n", at + 1), text.size()));
      number = number.substr(0, number.find_first_not_of("+-.0123456789"));
      if (std::ranges::count(number, '.') > 1) {
        throw Error(fmt::format("line {}: \"{:.40}\" is not a number",
                                1 + std::count(text.data(), number.data(), '\n'), number));
      }
    }
  }
}

}  // namespace

CadModel read_step(const std::string& text) {
  require_sound_step(text);
  STEPControl_Reader reader;
  std::istringstream stream(in_utf8(text));
  load_or_throw("STEP", text.size(), [&] { return reader.ReadStream("", stream); });
  const double millimetres = millimetres_in(*reader.StepModel());
  reader.SetSystemLengthUnit(millimetres);

  ShapeImport transfer(reader, Mirror::keeps_outside);
  auto parts = parts_of_faces(transfer);
  for (const auto& entity : transfer.entities()) {
    const bool is_face = entity->IsKind(STANDARD_TYPE(StepShape_FaceSurface));
    if (!is_face && !entity->IsKind(STANDARD_TYPE(StepGeom_Curve))) {
      continue;
    }
    std::string name = step_text(Handle(StepRepr_RepresentationItem)::DownCast(entity)->Name());
    if (name.empty()) {
      const TopExp_Explorer face(transfer.shape(entity), TopAbs_FACE);
      const std::string part = face.More() ? parts[face.Current().TShape().get()] : "";
      name = fmt::format("{}{}{}", part, part.empty() ? "" : " ", transfer.label(entity));
    }
    transfer.claim(entity, name, is_face);
  }
  return std::move(transfer).model(millimetres / 1000);
}

std::string write_step(const CadModel& model, const std::string& title) {
  const std::vector<NamedShape> shapes = shapes_of(model);
  TopoDS_Compound all;
  BRep_Builder().MakeCompound(all);
  for (const NamedShape& named : shapes) {
    BRep_Builder().Add(all, named.shape);
  }
  STEPControl_Writer writer;
  Interface_Static::SetCVal("write.step.unit", code_of_unit(model.metres).name);
  Interface_Static::SetCVal("write.step.product.name", title.c_str());
  Interface_Static::SetIVal("write.step.assembly", 0);
  // Otherwise the writer would "heal" the shapes first.
  Interface_Static::SetCVal("write.step.sequence", "None");
  const Handle(StepData_StepModel) file = writer.Model(true);
  file->SetLocalLengthUnit(file->WriteLengthUnit());
  if (writer.Transfer(all, STEPControl_AsIs) != IFSelect_RetDone) {
    throw Error("Open CASCADE cannot express it in STEP");
  }

  // Faces, or curves, stand in the file in the order in which they were given.
  std::size_t count = 0;
  const auto& kind = model.pieces[0].spline.is_curve() ? STANDARD_TYPE(StepGeom_TrimmedCurve)
                                                       : STANDARD_TYPE(StepShape_FaceSurface);
  for (int number = 1; number <= file->NbEntities(); ++number) {
    if (file->Value(number)->IsKind(kind) && count++ < shapes.size()) {
      Handle(StepRepr_RepresentationItem)::DownCast(file->Value(number))
          ->SetName(new TCollection_HAsciiString(shapes[count - 1].name.c_str()));
    }
  }
  if (count != shapes.size()) {
    throw Error(fmt::format("Open CASCADE wrote {} pieces of {}", count, shapes.size()));
  }

  StepData_StepWriter text(file);
  text.FloatWriter().SetFormat(kAllDigits);
  text.SendModel(Handle(StepData_Protocol)::DownCast(writer.WS()->Protocol()));
  std::ostringstream stream;
  text.Print(stream);
  return std::move(stream).str();
}

}  // namespace taut::occt
