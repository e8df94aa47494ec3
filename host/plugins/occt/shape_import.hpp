// What reading STEP and reading IGES share: from a reader that has loaded a file, to NURBS.
#pragma once

#include <TopoDS_Shape.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_Reader.hxx>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "io/spline/cad_library.hpp"

namespace taut::occt {

/// What a mirror does to a face's normal. STEP mirrors whole parts, but in IGES it is a way to turn a face
/// over.
enum class Mirror : std::uint8_t { keeps_outside, turns_over };

class ShapeImport {
 public:
  using Entity = Handle(Standard_Transient);

  /// Makes shapes of all that the file holds.
  ShapeImport(XSControl_Reader& reader, Mirror mirror);

  [[nodiscard]] const std::vector<Entity>& entities() const { return entities_; }
  /// As the file numbers it: "#12", or "D23".
  [[nodiscard]] std::string label(const Entity& entity) const;
  /// Null if no shape was made from the entity.
  [[nodiscard]] TopoDS_Shape shape(const Entity& entity) const;

  /// Names the faces, or else the edges, that were made from an entity, and notes a face entity that gave no
  /// face.
  void claim(const Entity& entity, const std::string& name, bool is_face);

  [[nodiscard]] io::CadModel model(double metres) &&;

 private:
  [[nodiscard]] std::string fault(const Entity& entity) const;
  void add_pieces(TopAbs_ShapeEnum kind, io::CadModel& model);
  void note_lost_faces();
  void leave_out(const std::string& name, const std::string& cause);

  Mirror mirror_;
  Handle(Interface_InterfaceModel) file_;
  Handle(Transfer_TransientProcess) process_;
  TopoDS_Shape all_;
  std::vector<Entity> entities_;
  std::map<const TopoDS_TShape*, std::string> names_;
  std::vector<const TopoDS_TShape*> claimed_;  ///< The faces among `names_`.
  std::vector<std::string> notes_;
};

/// Text that is not UTF-8 is taken for Latin-1.
std::string in_utf8(const std::string& text);

/// Loads a file of so many bytes by `load`, and throws an Error with the reader's own complaint if that
/// fails.
void load_or_throw(const char* format, std::size_t bytes, const std::function<IFSelect_ReturnStatus()>& load);

}  // namespace taut::occt
