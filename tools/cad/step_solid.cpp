#include "tools/cad/step_solid.hpp"

#include <fmt/core.h>

#include <BRepGProp.hxx>
#include <GProp_GProps.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>
#include <StepData_StepModel.hxx>
#include <TopExp_Explorer.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>
#include <set>
#include <sstream>

#include "planner/core/sorting.hpp"
#include "planner/core/words.hpp"
#include "planner/geometry/limits.hpp"
#include "tools/cad/faces.hpp"
#include "tools/cad/refusal.hpp"

namespace shoptwin::cad {
namespace {

std::vector<Entity> solids_in(const StepText& file) {
  std::vector<Entity> solids;
  std::ranges::copy_if(file.rare_entities(), std::back_inserter(solids), [](const Entity& one) {
    return one.is("MANIFOLD_SOLID_BREP") || one.is("BREP_WITH_VOIDS") || one.is("FACETED_BREP");
  });
  return solids;
}

std::string name_of_solid(const Entity& solid) {
  const std::size_t from = solid.text.find('\'');
  return from == std::string_view::npos ? ""
                                        : unquoted(solid.text.substr(from, solid.text.find('\'', from + 1) - from + 1));
}

std::string how_to_choose(const std::vector<Entity>& solids) {
  std::vector<std::string> names;
  for (const Entity& solid : solids) {
    if (const std::string name = name_of_solid(solid); !name.empty()) names.push_back("'" + name + "'");
  }
  return fmt::format("choose one with `solid` (or --solid): a number from 1, the largest, to {}{}", solids.size(),
                     names.empty() ? "" : ", or the name " + listed(names, "or"));
}

/// What can be told from the text alone, before OpenCASCADE spends time on it.
void check_contents(const StepText& file, const std::vector<Entity>& solids, const std::string& choice) {
  const std::size_t components = file.all_of("NEXT_ASSEMBLY_USAGE_OCCURRENCE").size();
  const std::size_t faces = file.all_of("ADVANCED_FACE").size() + file.all_of("FACE_SURFACE").size();
  if (solids.empty() && components > 0)
    throw Refusal("this is an assembly whose parts are in other files; name the file of one part");
  if (solids.empty() && faces > 0)
    throw Refusal(
        "the file has only surfaces and no solid; close them into a solid in the CAD system, and export that");
  if (solids.empty())
    throw Refusal("the file has no solid; export the part as a solid with exact faces, not as a mesh or a drawing");
  if (choice.empty() && components > 1 && solids.size() == 1)
    throw Refusal(fmt::format(
        "this is an assembly of {} copies of one solid; export the part alone, or add `solid: 1` (or --solid 1)",
        components));
  if (choice.empty() && solids.size() > 1) {
    throw Refusal(fmt::format("{} {} solids; export the part alone, or {}",
                              components > 0 ? "this is an assembly of" : "the file has", solids.size(),
                              how_to_choose(solids)));
  }
  if (faces > geometry::limits::kFaces) {
    throw Refusal(
        fmt::format("the file has {} faces, and the limit is {}; leave out modelled threads and lettering, or export "
                    "the part alone",
                    faces, geometry::limits::kFaces));
  }
}

double volume_of(const TopoDS_Shape& shape) {
  constexpr double kRelativeError = 1e-6;
  GProp_GProps properties;
  BRepGProp::VolumeProperties(shape, properties, kRelativeError);
  return properties.Mass();
}

struct Candidate {
  TopoDS_Shape shape;
  double volume;
  std::string name;
};

Candidate chosen_among(std::vector<Candidate> all, const std::vector<Entity>& solids, const std::string& choice) {
  if (all.empty() || (choice.empty() && all.size() > 1))
    throw Refusal("the solid is damaged: its faces do not close it; repair it in the CAD system, and export it again");
  sort_stably(all, std::ranges::greater(), &Candidate::volume);
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (choice.empty() || choice == std::to_string(i + 1)) return all[i];
  }
  if (std::ranges::count(all, choice, &Candidate::name) != 1)
    throw Refusal(fmt::format("'{}' is not one solid of the file; {}", choice, how_to_choose(solids)));
  return *std::ranges::find(all, choice, &Candidate::name);
}

}  // namespace

geometry::Solid read_solid(const StepText& file, const std::string& choice) {
  const std::vector<Entity> solids = solids_in(file);
  check_contents(file, solids, choice);
  Message::DefaultMessenger()->ChangePrinters().Clear();
  STEPControl_Reader reader;
  std::istringstream stream(file.with_only(solids));
  if (reader.ReadStream("model", stream) != IFSelect_RetDone || reader.TransferRoots() == 0)
    throw Refusal("the file is damaged, so that no shape can be read from it; export it again");

  // Repairs may split a face, so each entity can have several.
  const Handle(StepData_StepModel) model = reader.StepModel();
  const Handle(Transfer_TransientProcess) results = reader.WS()->TransferReader()->TransientProcess();
  EntityNumbers numbers;
  for (int i = 1; i <= results->NbMapped(); ++i) {
    const int number = model->IdentLabel(results->Mapped(i));
    const Entity entity = file.at(number);
    const bool is_face = entity.text.starts_with("ADVANCED_FACE") || entity.text.starts_with("FACE_SURFACE");
    if (!is_face && std::ranges::count(solids, number, &Entity::number) == 0) continue;
    for (TopExp_Explorer shapes(TransferBRep::ShapeResult(results->MapItem(i)), is_face ? TopAbs_FACE : TopAbs_SOLID);
         shapes.More(); shapes.Next())
      numbers[shapes.Current().TShape().get()] = number;
  }
  std::vector<Candidate> candidates;
  std::set<const TopoDS_TShape*> seen;
  for (TopExp_Explorer shapes(reader.OneShape(), TopAbs_SOLID); shapes.More(); shapes.Next()) {
    const TopoDS_TShape* solid = shapes.Current().TShape().get();
    if (seen.insert(solid).second)
      candidates.push_back({shapes.Current(), volume_of(shapes.Current()), name_of_solid(file.at(numbers[solid]))});
  }
  const Candidate chosen = chosen_among(std::move(candidates), solids, choice);
  if (!(chosen.volume > 0))
    throw Refusal("the solid is damaged: it has no volume; repair it in the CAD system, and export it again");
  geometry::Solid solid = describe_faces(chosen.shape, numbers);
  solid.volume = chosen.volume;
  return solid;
}

}  // namespace shoptwin::cad
