// shoptwin-modeller: makes the STEP files of the examples, tests and benchmarks from short scripts.
//
// usage: shoptwin-modeller OUTPUT.step < SCRIPT
//
// Each line of a script is one command, in millimetres and degrees, and # begins a comment:
//   read FILE                 begin with the solid of a STEP file
//   add SHAPE, cut SHAPE      join a shape to the solid, or take it away
//   apart SHAPE               keep a further solid in the file
//   fillet R X Y Z ...        round the edges that pass through these points; `chamfer` bevels them
//   turn X Y Z DEGREES        round that axis through the origin; `move X Y Z` shifts
//   halves, splines, inches, surfaces, assembly     write the file as some CAD systems do
// A shape is one of these:
//   box X Y Z DX DY DZ [R]               from a corner; R rounds its edges along z
//   cylinder X Y Z DX DY DZ DIAMETER     from the centre of one end, along a vector; a second diameter makes a cone
//   sphere X Y Z DIAMETER
//   prism DX DY DZ X Y Z ...             a polygon, pushed along a vector
#include <BRepAdaptor_Curve.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepFilletAPI_MakeChamfer.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRep_Builder.hxx>
#include <Interface_Static.hxx>
#include <STEPControl_Reader.hxx>
#include <STEPControl_Writer.hxx>
#include <ShapeUpgrade_ShapeDivideClosed.hxx>
#include <ShapeUpgrade_UnifySameDomain.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <iostream>
#include <iterator>
#include <numbers>
#include <set>
#include <sstream>
#include <vector>

namespace shoptwin::modeller {
namespace {

using Numbers = std::vector<double>;

gp_Pnt point_at(const Numbers& numbers, std::size_t first) {
  return {numbers.at(first), numbers.at(first + 1), numbers.at(first + 2)};
}
gp_Vec vector_at(const Numbers& numbers, std::size_t first) { return {point_at(numbers, first).XYZ()}; }

template <class Maker, class IsChosen>
TopoDS_Shape with_edges_broken(const TopoDS_Shape& shape, double size, IsChosen is_chosen) {
  Maker maker(shape);
  TopTools_IndexedMapOfShape edges;
  TopExp::MapShapes(shape, TopAbs_EDGE, edges);
  for (int i = 1; i <= edges.Extent(); ++i) {
    if (is_chosen(TopoDS::Edge(edges(i)))) maker.Add(size, TopoDS::Edge(edges(i)));
  }
  return maker.Shape();
}

TopoDS_Shape shape_of(const std::string& kind, const Numbers& numbers) {
  if (kind == "box") {
    const TopoDS_Shape box = BRepPrimAPI_MakeBox(point_at(numbers, 0), numbers.at(3), numbers.at(4), numbers.at(5));
    const auto is_upright = [](const TopoDS_Edge& edge) {
      return BRepAdaptor_Curve(edge).Line().Direction().IsParallel(gp::DZ(), 1e-6);
    };
    return numbers.size() > 6 ? with_edges_broken<BRepFilletAPI_MakeFillet>(box, numbers[6], is_upright) : box;
  }
  if (kind == "cylinder") {
    const gp_Ax2 axis(point_at(numbers, 0), vector_at(numbers, 3));
    const double length = vector_at(numbers, 3).Magnitude();
    if (numbers.size() > 7) return BRepPrimAPI_MakeCone(axis, numbers[6] / 2, numbers[7] / 2, length);
    return BRepPrimAPI_MakeCylinder(axis, numbers.at(6) / 2, length);
  }
  if (kind == "sphere") return BRepPrimAPI_MakeSphere(point_at(numbers, 0), numbers.at(3) / 2);
  if (kind != "prism") throw std::runtime_error("there is no shape " + kind);
  BRepBuilderAPI_MakePolygon polygon;
  for (std::size_t corner = 3; corner < numbers.size(); corner += 3) polygon.Add(point_at(numbers, corner));
  polygon.Close();
  return BRepPrimAPI_MakePrism(BRepBuilderAPI_MakeFace(polygon.Wire()), vector_at(numbers, 0));
}

class Modeller {
 public:
  void carry_out(const std::string& line) {
    std::istringstream words(line.substr(0, line.find('#')));
    std::string command;
    std::string kind;
    if (!(words >> command)) return;
    if (command == "read") return read(line.substr(line.find(command) + command.size() + 1));
    if (command == "add" || command == "cut" || command == "apart") words >> kind;
    const Numbers numbers{std::istream_iterator<double>(words), {}};
    if (command == "cut") {
      pending_cuts_.Append(shape_of(kind, numbers));
      return;
    }
    finish_cuts();
    if (command == "add") {
      solid_ = solid_.IsNull() ? shape_of(kind, numbers) : unified(BRepAlgoAPI_Fuse(solid_, shape_of(kind, numbers)));
    } else if (command == "apart") {
      others_.push_back(shape_of(kind, numbers));
    } else if (command == "fillet" || command == "chamfer") {
      break_edges(command == "fillet", numbers);
    } else if (command == "turn" || command == "move") {
      gp_Trsf motion;
      command == "move"
          ? motion.SetTranslation(vector_at(numbers, 0))
          : motion.SetRotation({gp::Origin(), vector_at(numbers, 0)}, numbers.at(3) * std::numbers::pi / 180);
      solid_ = BRepBuilderAPI_Transform(solid_, motion, true);
    } else if (std::set<std::string>{"halves", "splines", "inches", "surfaces", "assembly"}.contains(command)) {
      styles_.insert(command);
    } else {
      throw std::runtime_error("there is no command " + command);
    }
  }

  void write(const char* path) {
    finish_cuts();
    if (styles_.contains("halves")) {
      ShapeUpgrade_ShapeDivideClosed divider(solid_);
      divider.Perform();
      solid_ = divider.Result();
    }
    if (styles_.contains("splines")) solid_ = BRepBuilderAPI_NurbsConvert(solid_, true);
    TopoDS_Compound all;
    const BRep_Builder builder;
    builder.MakeCompound(all);
    for (TopExp_Explorer parts(solid_, styles_.contains("surfaces") ? TopAbs_FACE : TopAbs_SOLID); parts.More();
         parts.Next())
      builder.Add(all, parts.Current());
    for (const TopoDS_Shape& other : others_) builder.Add(all, other);
    STEPControl_Writer writer;
    Interface_Static::SetCVal("write.step.unit", styles_.contains("inches") ? "INCH" : "MM");
    Interface_Static::SetIVal("write.step.assembly", styles_.contains("assembly") ? 1 : 0);
    // Without the curves in each face's own coordinates a file is half as long, and most CAD systems leave them out.
    Interface_Static::SetIVal("write.surfacecurve.mode", styles_.contains("splines") ? 1 : 0);
    writer.Model(true);
    if (writer.Transfer(all, STEPControl_AsIs) != IFSelect_RetDone || writer.Write(path) != IFSelect_RetDone)
      throw std::runtime_error("the file could not be written");
  }

 private:
  void read(const std::string& path) {
    STEPControl_Reader reader;
    if (reader.ReadFile(path.c_str()) != IFSelect_RetDone || reader.TransferRoots() == 0)
      throw std::runtime_error("it cannot be read");
    solid_ = TopExp_Explorer(reader.OneShape(), TopAbs_SOLID).Current();
  }

  static TopoDS_Shape unified(const TopoDS_Shape& shape) {
    ShapeUpgrade_UnifySameDomain unifier(shape);
    unifier.Build();
    return unifier.Shape();
  }

  /// A run of cuts is made in one go, which is far quicker than one by one.
  void finish_cuts() {
    if (pending_cuts_.IsEmpty()) return;
    TopTools_ListOfShape solids;
    solids.Append(solid_);
    BRepAlgoAPI_Cut cut;
    cut.SetArguments(solids);
    cut.SetTools(pending_cuts_);
    cut.Build();
    solid_ = unified(cut.Shape());
    pending_cuts_.Clear();
  }

  void break_edges(bool is_round, const Numbers& numbers) {
    const auto is_chosen = [&](const TopoDS_Edge& edge) {
      for (std::size_t first = 1; first < numbers.size(); first += 3) {
        if (BRepExtrema_DistShapeShape(edge, BRepBuilderAPI_MakeVertex(point_at(numbers, first))).Value() < 1e-3)
          return true;
      }
      return false;
    };
    solid_ = is_round ? with_edges_broken<BRepFilletAPI_MakeFillet>(solid_, numbers.at(0), is_chosen)
                      : with_edges_broken<BRepFilletAPI_MakeChamfer>(solid_, numbers.at(0), is_chosen);
  }

  TopoDS_Shape solid_;
  std::vector<TopoDS_Shape> others_;
  TopTools_ListOfShape pending_cuts_;
  std::set<std::string> styles_;
};

}  // namespace
}  // namespace shoptwin::modeller

int main(int count, char** arguments) {
  std::string line;
  try {
    if (count != 2) throw std::runtime_error("usage: shoptwin-modeller OUTPUT.step < SCRIPT");
    shoptwin::modeller::Modeller modeller;
    while (std::getline(std::cin, line)) modeller.carry_out(line);
    modeller.write(arguments[1]);
    return 0;
  } catch (const Standard_Failure& failure) {
    std::cerr << line << ": OpenCASCADE failed: " << failure.GetMessageString() << '\n';
  } catch (const std::exception& error) {
    std::cerr << line << ": " << error.what() << '\n';
  }
  return 1;
}
