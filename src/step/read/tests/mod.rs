//! Small files whose right results come from geometry.

mod assemblies;
mod faults;
mod shapes;
mod syntax;

use crate::iges::{Code, Document, EntityId};
use crate::progress::Progress;
use crate::scene::{self, Options, Scene};

use crate::dxf::tests::{assert_at, assert_near, length_and_area, points};

/// Millimetres and radians are #1, inches and degrees #2, and the frame at the origin is #3.
const COMMON: &str = "
    #1=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#4,#5))REPRESENTATION_CONTEXT('',''));
    #2=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#6,#7))REPRESENTATION_CONTEXT('',''));
    #3=AXIS2_PLACEMENT_3D('',<0,0,0>,$,$);
    #4=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));
    #5=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));
    #6=(CONVERSION_BASED_UNIT('INCH',[LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#4)])LENGTH_UNIT()NAMED_UNIT(*));
    #7=(CONVERSION_BASED_UNIT('DEGREE',[MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(0.01745),#5)])NAMED_UNIT(*)PLANE_ANGLE_UNIT());";

/// A whole file. In `records`, `[..]` is a reference to a new record, `<..>` to a point and `{..}` to a direction.
fn spelled(records: &str) -> String {
    let (mut open, mut made) = (vec![String::new()], Vec::new());
    for c in COMMON.chars().chain(records.chars()) {
        let mut text = c.to_string();
        match c {
            '[' | '<' | '{' => {
                open.push(String::new());
                continue;
            }
            ']' | '>' | '}' => {
                let (inner, number) = (open.pop().unwrap(), 100_000 + made.len());
                made.push(match c {
                    '>' => format!("#{number}=CARTESIAN_POINT('',({inner}));\n"),
                    '}' => format!("#{number}=DIRECTION('',({inner}));\n"),
                    _ => format!("#{number}={inner};\n"),
                });
                text = format!("#{number}");
            }
            _ => {}
        }
        open.last_mut().unwrap().push_str(&text);
    }
    format!(
        "ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;{}\n{}ENDSEC;\nEND-ISO-10303-21;\n",
        open[0],
        made.concat()
    )
}

fn read(text: &str) -> Document {
    super::read(text, &Progress::default()).unwrap()
}

/// A product, whose definition is #`number` and whose representation has the next number.
fn product(number: usize, name: &str, items: &str, context: &str) -> String {
    format!(
        "#{number}=PRODUCT_DEFINITION('','',[PRODUCT_DEFINITION_FORMATION('','',[PRODUCT('','{name}','',())])],$);
        #{0}=SHAPE_REPRESENTATION('',({items}),{context});
        #{1}=SHAPE_DEFINITION_REPRESENTATION([PRODUCT_DEFINITION_SHAPE('','',#{number})],#{0});\n",
        number + 1,
        number + 2
    )
}

/// One part in millimetres.
fn part(items: &str, records: &str) -> Document {
    read(&spelled(&(product(10, "Part", items, "#1") + records)))
}

/// A tetrahedron of facets, whose volume is 36.
fn tetrahedron() -> String {
    let [o, x, y, z] = ["<0,0,0>", "<6,0,0>", "<0,6,0>", "<0,0,6>"];
    let face = |corners: [&str; 3]| {
        format!("[FACE('',([FACE_OUTER_BOUND('',[POLY_LOOP('',({}))],.T.)]))]", corners.join(","))
    };
    format!(
        "FACETED_BREP('',[CLOSED_SHELL('',({}))])",
        [[o, y, x], [o, x, z], [o, z, y], [x, y, z]].map(face).join(",")
    )
}

fn drawn(doc: &Document) -> Scene {
    let options = Options { chord: Some(1e-3), angle: 0.04, keep_line_fonts: true, ..Options::default() };
    scene::build(doc, &options, &Progress::default()).unwrap()
}

fn of_kind(doc: &Document, kind: i32) -> Vec<EntityId> {
    doc.ids_of_kind(kind).collect()
}

fn codes(doc: &Document) -> Vec<Code> {
    doc.findings().iter().map(|finding| finding.code).collect()
}

/// Also that the mesh is closed, and that `check` finds nothing wrong with the entities.
#[track_caller]
fn assert_volume(doc: &Document, expected: f64) {
    let scene = drawn(doc);
    let mass = scene::mass_properties(&scene);
    assert_eq!(crate::check::check(doc, &Progress::default()).unwrap(), []);
    assert_eq!((mass.open_edges, &scene.findings[..]), (0, &[][..]));
    assert_near(mass.volume * scene.mm_per_unit.powi(3), expected);
}

#[track_caller]
fn assert_extent(doc: &Document, min: [f64; 3], max: [f64; 3]) {
    let scene = drawn(doc);
    let bounds = crate::geometry::Bounds::of(points(&scene));
    assert_at(bounds.min * scene.mm_per_unit, min);
    assert_at(bounds.max * scene.mm_per_unit, max);
}
