#pragma once

#include <TopoDS_Shape.hxx>
#include <map>

#include "planner/geometry/solid.hpp"

namespace shoptwin::cad {

/// The numbers of the entities that faces and solids were read from.
using EntityNumbers = std::map<const TopoDS_TShape*, int>;

/// Meshes a solid, and gives its faces and edges. Throws a Refusal if it is not closed or has an absurd size.
geometry::Solid describe_faces(const TopoDS_Shape& shape, const EntityNumbers& numbers);

}  // namespace shoptwin::cad
