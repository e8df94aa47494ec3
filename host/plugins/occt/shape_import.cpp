#include "occt/shape_import.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <BRep_Tool.hxx>
#include <Interface_Check.hxx>
#include <Interface_InterfaceModel.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <TCollection_ExtendedString.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_MapOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <TransferBRep.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>
#include <algorithm>
#include <set>

#include "occt/child_process.hpp"
#include "occt/loops.hpp"
#include "taut/error.hpp"

namespace taut::occt {
namespace {

using io::CadPiece;

constexpr std::size_t kMostFaultsShown = 5;

std::string tidied(std::string_view message) {
  constexpr std::string_view kFrame = " *.\n\t";
  message.remove_prefix(std::min(message.find_first_not_of(kFrame), message.size()));
  std::string text(message.substr(0, message.find_last_not_of(kFrame) + 1));
  // Some messages have unfilled format specifiers.
  for (std::size_t at = 0; (at = text.find(" %d")) != std::string::npos;) {
    text.erase(at, 3);
  }
  // The STEP parser counts one line too many.
  constexpr std::string_view kParsing = "Undefined Parsing: Line ";
  if (const std::size_t at = text.find(kParsing); at != std::string::npos) {
    char* rest = nullptr;
    const long line = std::strtol(&text[at + kParsing.size()], &rest, 10);
    return fmt::format("line {}{}", line - 1, rest);
  }
  return text;
}

/// A fault in a style, a date or a dimension does no harm.
bool bears_on_shape(const Standard_Transient& entity) {
  const std::string_view type = entity.DynamicType()->Name();
  return std::ranges::any_of(
      std::array{"Geom_", "Shape_", "Repr_", "Solid_", "IGESBasic_", "Unit", "Undefined"},
      [&](const char* part) { return type.find(part) != std::string_view::npos; });
}

std::string first_fault(const Handle(Interface_Check) & check) {
  return check && check->HasFailed() ? tidied(check->CFail(1)) : "";
}

struct FirstErrorMessage final : Message_Printer {
  void send(const TCollection_AsciiString& message, Message_Gravity gravity) const override {
    if (gravity >= Message_Alarm && text.empty()) {
      text = tidied(message.ToCString());
    }
  }

  mutable std::string text;
};

void place(CadSpline& spline, const TopLoc_Location& placement) {
  for (CadPoint& point : spline.points) {
    point = placement.IsIdentity() ? point : point_of(gp_Pnt(xyz_of(point)).Transformed(placement).XYZ());
  }
}

/// Returns the fitting error, if the face has no exact NURBS form.
std::optional<double> convert_face(const TopoDS_Face& face, Mirror mirror, CadPiece& piece) {
  TopLoc_Location placement;
  const Handle(Geom_Surface) surface = BRep_Tool::Surface(face, placement);
  if (!surface) {
    throw Error("it has no surface");
  }
  const FaceBoundary boundary(face);
  const ConvertedSurface converted = convert_surface(surface, boundary.box());
  piece.spline = converted.spline;
  piece.loops = boundary.loops(converted);
  place(piece.spline, placement);
  // The normal is dx × dy, which a mirror turns over. Running x the other way turns it back.
  const bool mirrored = placement.Transformation().VectorialPart().Determinant() < 0;
  if ((face.Orientation() == TopAbs_REVERSED) != (mirrored && mirror == Mirror::keeps_outside)) {
    const double ends = piece.spline.from(0) + piece.spline.to(0);
    reverse_x(piece.spline);
    for (CadLoop& loop : piece.loops) {
      for (CadSpline& curve : loop) {
        std::ranges::for_each(curve.points, [ends](CadPoint& point) { point[0] = ends - point[0]; });
      }
    }
  }
  return converted.fit_error;
}

std::optional<double> convert_edge(const TopoDS_Edge& edge, CadPiece& piece) {
  TopLoc_Location placement;
  ParameterRange range;
  const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, placement, range.from, range.to);
  if (!curve || Precision::IsInfinite(range.length())) {
    throw Error("it has no bounded curve");
  }
  const double tolerance = BRep_Tool::Tolerance(edge);
  const std::optional<ConvertedCurve> exact = exact_curve(curve, range);
  piece.spline =
      exact ? exact->spline
            : fitted_curve([&](double t) { return curve->Value(t).XYZ(); }, smooth_breaks(curve, range),
                           [&](const gp_XYZ& step) { return step.Modulus() / tolerance; });
  place(piece.spline, placement);
  if (edge.Orientation() == TopAbs_REVERSED) {
    reverse_x(piece.spline);
  }
  return exact ? std::nullopt : std::optional(tolerance);
}

}  // namespace

ShapeImport::ShapeImport(XSControl_Reader& reader, Mirror mirror) : mirror_(mirror), file_(reader.Model()) {
  remember_closed_surfaces();
  reader.TransferRoots();
  process_ = reader.WS()->TransferReader()->TransientProcess();
  all_ = reader.OneShape();
  for (int number = 1; number <= file_->NbEntities(); ++number) {
    entities_.push_back(file_->Value(number));
  }
}

std::string ShapeImport::label(const Entity& entity) const { return file_->StringLabel(entity)->ToCString(); }

TopoDS_Shape ShapeImport::shape(const Entity& entity) const {
  return process_ ? TransferBRep::ShapeResult(process_, entity) : TopoDS_Shape();
}

std::string ShapeImport::fault(const Entity& entity) const {
  const std::string cause = first_fault(file_->Check(file_->Number(entity), true));
  return cause.empty() && process_ ? first_fault(process_->Check(entity)) : cause;
}

void ShapeImport::claim(const Entity& entity, const std::string& name, bool is_face) {
  TopExp_Explorer each(shape(entity), is_face ? TopAbs_FACE : TopAbs_EDGE);
  if (is_face && !each.More()) {
    const std::string cause = fault(entity);
    leave_out(in_utf8(name), cause.empty() ? "no face could be made of it" : cause);
  }
  for (; each.More(); each.Next()) {
    names_[each.Current().TShape().get()] = in_utf8(name);
    if (is_face) {
      claimed_.push_back(each.Current().TShape().get());
    }
  }
}

void ShapeImport::note_lost_faces() {
  std::set<const TopoDS_TShape*> kept;
  for (TopExp_Explorer each(all_, TopAbs_FACE); each.More(); each.Next()) {
    kept.insert(each.Current().TShape().get());
  }
  // The reader's healing may put a new face, which has no name, in the place of one that was claimed.
  const auto nameless =
      std::ranges::count_if(kept, [this](const auto* face) { return !names_.contains(face); });
  std::erase_if(claimed_, [&](const auto* face) { return !kept.insert(face).second; });
  for (std::size_t k = 0; std::ssize(claimed_) > nameless && k < claimed_.size(); ++k) {
    leave_out(names_[claimed_[k]], "the shape that it belongs to could not be made");
  }
}

void ShapeImport::leave_out(const std::string& name, const std::string& cause) {
  notes_.push_back(fmt::format("left out \"{}\": {}", name, cause));
}

void ShapeImport::add_pieces(TopAbs_ShapeEnum kind, io::CadModel& model) {
  TopTools_MapOfShape seen;
  for (TopExp_Explorer each(all_, kind); each.More(); each.Next()) {
    const TopoDS_Shape& shape = each.Current();
    // A face between two solids is listed by both.
    if (!seen.Add(shape)) {
      continue;
    }
    const auto named = names_.find(shape.TShape().get());
    CadPiece piece{named != names_.end()
                       ? named->second
                       : fmt::format("{} {}", kind == TopAbs_FACE ? "face" : "curve", seen.Extent())};
    std::optional<double> fit_error;
    const std::string failure = failure_of([&] {
      fit_error = kind == TopAbs_FACE ? convert_face(TopoDS::Face(shape), mirror_, piece)
                                      : convert_edge(TopoDS::Edge(shape), piece);
    });
    if (!failure.empty()) {
      leave_out(piece.name, failure);
      continue;
    }
    if (fit_error) {
      notes_.push_back(
          fmt::format("\"{}\" has no exact NURBS form, and is fitted within {:.2g}", piece.name, *fit_error));
    }
    model.pieces.push_back(std::move(piece));
  }
}

io::CadModel ShapeImport::model(double metres) && {
  io::CadModel model{metres};
  const bool has_faces = TopExp_Explorer(all_, TopAbs_FACE).More();
  add_pieces(has_faces ? TopAbs_FACE : TopAbs_EDGE, model);
  note_lost_faces();
  int curves = 0;
  for (TopExp_Explorer each(all_, TopAbs_EDGE, TopAbs_FACE); has_faces && each.More(); each.Next()) {
    ++curves;
  }
  if (curves > 0) {
    notes_.push_back(fmt::format("took the faces, and left out the curves beside them ({})", curves));
  }

  std::vector<std::string> faults;
  if (const std::string cause = first_fault(file_->GlobalCheck()); !cause.empty()) {
    faults.push_back(cause);
  }
  for (const Entity& entity : entities_) {
    if (const std::string cause = fault(entity); !cause.empty() && bears_on_shape(*entity)) {
      faults.push_back(fmt::format("{}: {}", label(entity), cause));
    }
  }
  if (const std::size_t count = faults.size(); count > 0) {
    faults.resize(std::min(count, kMostFaultsShown));
    notes_.push_back(
        fmt::format("the file has faults, so its shape may be wrong: {}{}", fmt::join(faults, "; "),
                    count > faults.size() ? fmt::format("; and {} more", count - faults.size()) : ""));
  }
  model.notes = std::move(notes_);
  return model;
}

std::string in_utf8(const std::string& text) {
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; })) {
    return text;
  }
  const auto from = [&](bool utf8) -> std::string {
    return TCollection_AsciiString(TCollection_ExtendedString(text.c_str(), utf8)).ToCString();
  };
  return from(true) == text ? text : from(false);
}

void load_or_throw(const char* format, std::size_t bytes,
                   const std::function<IFSelect_ReturnStatus()>& load) {
  const auto memory = ResourceLimit::of_bytes((std::size_t{256} << 20U) + 100 * bytes);
  const Handle(FirstErrorMessage) complaint = new FirstErrorMessage();
  Message::DefaultMessenger()->AddPrinter(complaint);
  if (load() != IFSelect_RetDone) {
    throw Error(fmt::format("it is not a sound {} file{}{}", format, complaint->text.empty() ? "" : ": ",
                            complaint->text));
  }
}

}  // namespace taut::occt
