"""A sight glass as STEP: an assembly with shared screws, colours, a clear pane and one dimension."""

import math
import re
from pathlib import Path

from modelling import Shape, Z, cut, fillet, fuse, prism, rod
from OCP.gp import gp_Trsf, gp_Vec
from OCP.Interface import Interface_Static
from OCP.Quantity import Quantity_Color, Quantity_ColorRGBA, Quantity_TOC_sRGB
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_ColorSurf, XCAFDoc_DocumentTool

PATH = Path(__file__).parents[2] / "samples/sight-glass.step"
BOLTS = [(34 * math.cos(n * math.pi / 3), 34 * math.sin(n * math.pi / 3)) for n in range(6)]
# Strokes on a grid that is 2 wide and 4 high.
GLYPHS = {
    "Ø": [[(0, 1), (0, 3), (1, 4), (2, 3), (2, 1), (1, 0), (0, 1)], [(0, 0), (2, 4)]],
    "8": [[(0, 2), (0, 4), (2, 4), (2, 0), (0, 0), (0, 2), (2, 2)]],
    "4": [[(0, 4), (0, 2), (2, 2)], [(2, 4), (2, 0)]],
}

document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
shapes, colours = XCAFDoc_DocumentTool.ShapeTool_s(document.Main()), XCAFDoc_DocumentTool.ColorTool_s(document.Main())


def named(label: TDF_Label, name: str) -> TDF_Label:
    TDataStd_Name.Set_s(label, TCollection_ExtendedString(name))
    return label


def part(name: str, shape: Shape, rgb: tuple[float, float, float], opacity: float = 1) -> TDF_Label:
    label = named(shapes.AddShape(shape, False), name)
    colours.SetColor(label, Quantity_ColorRGBA(Quantity_Color(*rgb, Quantity_TOC_sRGB), opacity), XCAFDoc_ColorSurf)
    return label


def place(assembly: TDF_Label, label: TDF_Label, name: str, x: float, y: float, z: float) -> None:
    move = gp_Trsf()
    move.SetTranslation(gp_Vec(x, y, z))
    named(shapes.AddComponent(assembly, label, TopLoc_Location(move)), name)


def dimension(first: int, context: str) -> str:
    """The flange's diameter as AP242 tessellated annotation, in records numbered from `first`."""
    strokes = [[(-42, -4), (-42, -56)], [(42, -4), (42, -56)], [(-42, -53), (42, -53)]]
    for n, letter in enumerate("Ø84"):
        strokes += [[(4.5 * n - 6 + 1.5 * x, 1.5 * y - 51.5) for x, y in stroke] for stroke in GLYPHS[letter]]
    points = [point for stroke in strokes for point in stroke]
    numbers = iter(range(1, len(points) + 1))
    strips = ",".join(f"({','.join(str(next(numbers)) for _ in stroke)})" for stroke in strokes)
    heads = ",".join(str(tuple(len(points) + 3 * n + k for k in (1, 2, 3))) for n in (0, 1))
    points += [(side * x, y) for side in (-1, 1) for x, y in ((42, -53), (38, -52), (38, -54))]
    coordinates = ",\n  ".join(f"({x:.1f},{y:.1f},0.)" for x, y in points)
    records = [
        f"COORDINATES_LIST('',{len(points)},({coordinates}))",
        f"TESSELLATED_CURVE_SET('',#{first},({strips}))",
        f"TRIANGULATED_SURFACE_SET('',#{first},{len(points)},((0.,0.,1.)),(),({heads}))",
        f"TESSELLATED_GEOMETRIC_SET('diameter dimension',(#{first + 1},#{first + 2}))",
        "PRESENTATION_STYLE_ASSIGNMENT((NULL_STYLE(.NULL.)))",
        f"TESSELLATED_ANNOTATION_OCCURRENCE('Flange diameter',(#{first + 4}),#{first + 3})",
        f"DRAUGHTING_CALLOUT('Flange diameter',(#{first + 5}))",
        f"DRAUGHTING_MODEL('',(#{first + 6}),{context})",
    ]
    return "".join(f"#{first + n} = {record};\n" for n, record in enumerate(records))


holes = [rod((x, y, -1), Z, 6, 12) for x, y in BOLTS]
body = fuse(rod((0, 0, 0), Z, 84, 10), rod((0, 0, -22), Z, 52, 22))
body = fillet(body, 3, lambda x, y, z: z == 0 and math.hypot(x, y) < 27)
body = cut(body, rod((0, 0, -23), Z, 42, 34), rod((0, 0, 5), Z, 54, 6), *holes)
ring = cut(fillet(rod((0, 0, 0), Z, 84, 6), 2, lambda x, y, z: z == 6), rod((0, 0, -1), Z, 46, 8), *holes)
hexagon = [(3 * math.cos(n * math.pi / 3), 3 * math.sin(n * math.pi / 3), 3) for n in range(6)]
screw = cut(fuse(rod((0, 0, 0), Z, 10, 6), rod((0, 0, -16), Z, 6, 16)), prism(hexagon, (0, 0, 4)))

top, cover = named(shapes.NewShape(), "Sight glass"), named(shapes.NewShape(), "Cover")
place(cover, part("Ring", ring, (0.8, 0.62, 0.25)), "Ring", 0, 0, 0)
screw_label = part("Screw M6", screw, (0.3, 0.32, 0.35))
for number, (x, y) in enumerate(BOLTS, 1):
    place(cover, screw_label, f"Screw {number}", x, y, 6)
place(top, part("Body", body, (0.2, 0.42, 0.62)), "Body", 0, 0, 0)
place(top, part("Pane", rod((0, 0, 0), Z, 53, 5), (0.7, 0.9, 0.95), 0.35), "Pane", 0, 0, 5)
place(top, cover, "Cover", 0, 0, 10)
shapes.UpdateAssemblies()

writer = STEPCAFControl_Writer()
Interface_Static.SetCVal_s("write.step.schema", "AP242DIS")
Interface_Static.SetIVal_s("write.surfacecurve.mode", 0)
writer.ChangeWriter().Model(True)
writer.Transfer(document)
writer.Write(str(PATH))

text = re.sub(r"\d{4}-\d\d-\d\dT[\d:]+", "2026-01-01T00:00:00", PATH.read_text(), count=1)
[context, *_] = re.findall(r"= SHAPE_REPRESENTATION\([^;]*(#\d+)\s*\);", text)
data, end, rest = text.rpartition("ENDSEC;")
PATH.write_text(data + dimension(text.count("\n#") + 1, context) + end + rest)
