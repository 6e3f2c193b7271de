use std::f64::consts::{PI, SQRT_2};

use super::*;

fn length(words: &str) -> f64 {
    length_and_area(&drawn(&entities(words))).0
}

fn area(words: &str) -> f64 {
    length_and_area(&drawn(&entities(words))).1
}

#[test]
fn arcs_follow_the_arbitrary_axis_rule() {
    // Seen from below, X is the world's -X.
    assert_extent(
        &entities("ARC 10=5 20=0 30=2 40=1 50=0 51=90 230=-1"),
        [-6.0, 0.0, -2.0],
        [-5.0, 1.0, -2.0],
    );
    // With the normal along X, the entity's X and Y are the world's Y and Z.
    assert_extent(
        &entities("CIRCLE 10=5 20=7 30=2 40=1 210=1 220=0 230=0"),
        [2.0, 4.0, 6.0],
        [2.0, 6.0, 8.0],
    );
}

#[test]
fn elevation_lifts_and_thickness_sweeps() {
    assert_extent(&entities("LINE 38=3 39=2 10=0 20=0 11=4 21=0"), [0.0, 0.0, 3.0], [4.0, 0.0, 5.0]);
    assert_near(area("CIRCLE 40=1 39=2"), 4.0 * PI);
    assert_near(area("SOLID 39=1 10=0 20=0 11=1 21=0 12=0 22=1 13=1 23=1"), 6.0);
}

#[test]
fn bulges_stay_arcs_and_turn_either_way() {
    let doc = entities("LWPOLYLINE 10=0 20=0 42=1 10=2 20=0 42=-1 10=6 20=0");
    assert_eq!(of_kind(&doc, 100).len(), 2);
    assert_extent(&doc, [0.0, -1.0, 0.0], [6.0, 2.0, 0.0]);
    assert_near(length("POLYLINE 70=1 VERTEX 10=0 20=0 42=1 VERTEX 10=2 20=0 SEQEND"), PI + 2.0);
}

#[test]
fn widths_are_filled() {
    assert_near(area("LWPOLYLINE 43=1 10=0 20=0 10=10 20=0 10=10 20=10"), 20.0);
    assert_near(area("POLYLINE VERTEX 10=0 20=0 40=2 41=0 VERTEX 10=5 20=0 SEQEND"), 5.0);
    assert_near(area("LWPOLYLINE 70=1 43=1 10=-2 20=0 42=1 10=2 20=0 42=1"), 4.0 * PI);
}

#[test]
fn a_fitted_polyline_hides_its_frame() {
    let doc = entities(
        "POLYLINE 70=12 VERTEX 70=16 10=9 20=9 VERTEX 70=8 10=0 20=0 VERTEX 70=8 10=1 20=2 30=3 SEQEND",
    );
    assert_extent(&doc, [0.0; 3], [1.0, 2.0, 3.0]);
}

#[test]
fn meshes_have_their_areas() {
    let ring = "VERTEX 10=0 20=0 VERTEX 10=3 20=0 VERTEX 10=0 20=4";
    let upper = ring.replace("VERTEX", "VERTEX 30=2");
    assert_near(area(&format!("POLYLINE 70=48 71=2 72=3 {ring} {upper} SEQEND")), 24.0);
    assert_near(area(&format!("POLYLINE 70=64 {ring} VERTEX 70=128 71=1 72=-2 73=3 SEQEND")), 6.0);
    let ell = "10=0 20=0 10=2 20=0 10=2 20=1 10=1 20=1 10=1 20=2 10=0 20=2";
    assert_near(
        area(&format!("MESH 100=AcDbSubDMesh 92=6 {ell} 93=7 90=6 90=0 90=1 90=2 90=3 90=4 90=5 94=0")),
        3.0,
    );
    // A dart, which one bilinear patch would overshoot.
    assert_near(area("3DFACE 10=0 20=0 11=2 21=1 12=4 22=0 13=2 23=3"), 4.0);
}

#[test]
fn invisible_edges_are_not_drawn() {
    let scene = drawn(&entities("3DFACE 70=5 10=0 20=0 11=4 21=0 12=4 22=1 13=0 23=1"));
    let Shape::Mesh(mesh) = &scene.parts[0].items[0].shape else { panic!("no mesh") };
    let drawn = mesh.edges.iter().filter(|edge| edge.kind != crate::mesh::EdgeKind::Seam);
    let sides = drawn.flat_map(|edge| edge.vertices.windows(2));
    assert_near(
        sides.map(|pair| mesh.positions[pair[0] as usize].distance(mesh.positions[pair[1] as usize])).sum(),
        2.0,
    );
}

#[test]
fn ellipses_and_splines_keep_their_kinds() {
    let doc = entities("ELLIPSE 10=1 20=1 11=0 21=4 40=0.5 41=0 42=3.141592653589793");
    assert_eq!(of_kind(&doc, 104).len(), 1);
    assert_extent(&doc, [-1.0, -3.0, 0.0], [1.0, 5.0, 0.0]);

    let knots = "40=0 40=0 40=0 40=1 40=1 40=1";
    let quarter = format!("SPLINE 71=2 {knots} 41=1 41={} 41=1 10=1 20=0 10=1 20=1 10=0 20=1", SQRT_2 / 2.0);
    assert_eq!(of_kind(&entities(&quarter), 126).len(), 1);
    assert_near(length(&quarter), PI / 2.0);
    assert_extent(&entities("SPLINE 71=3 11=0 21=0 11=1 21=1 11=2 21=0"), [0.0; 3], [2.0, 1.0, 0.0]);
}

const SQUARE_WITH_HOLE: &str = "91=2 92=3 72=0 73=1 93=4 10=0 20=0 10=10 20=0 10=10 20=10 10=0 20=10 97=0
    92=0 93=1 72=2 10=5 20=5 40=2 50=0 51=360 73=1 97=0";

#[test]
fn hatches_leave_their_islands_empty() {
    assert_near(area(&format!("HATCH 70=1 {SQUARE_WITH_HOLE} 75=0")), 100.0 - 4.0 * PI);
    assert_near(area(&format!("HATCH 70=1 {SQUARE_WITH_HOLE} 75=2")), 100.0);
    // Lines at y = 1, 5 and 9, of which the second crosses the hole.
    assert_near(
        length(&format!("HATCH 70=0 {SQUARE_WITH_HOLE} 75=0 78=1 53=0 43=0 44=1 45=0 46=4 79=0")),
        26.0,
    );
}

#[test]
fn an_endless_hatch_leaves_its_boundary() {
    let doc = entities(&format!("HATCH 70=0 {SQUARE_WITH_HOLE} 75=0 78=1 53=0 45=0 46=1e-20 79=0"));
    assert_eq!(codes(&doc), [Code::DxfLimit]);
    assert_near(length_and_area(&drawn(&doc)).0, 40.0 + 4.0 * PI);
}
