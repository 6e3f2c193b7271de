//! Each kind of curve, surface and body.

use std::f64::consts::{PI, SQRT_2, TAU};

use super::*;
use crate::iges::kind;

/// The edge #`number`: a whole circle about the z axis, whose vertex lies on the y axis.
fn rim(number: usize, radius: f64, z: f64) -> String {
    let circle = format!("[CIRCLE('',[AXIS2_PLACEMENT_3D('',<0,0,{z}>,$,$)],{radius})]");
    format!(
        "#{number}=EDGE_CURVE('',#{number}0,#{number}0,{circle},.T.); #{number}0=VERTEX_POINT('',<0,{radius},{z}>);"
    )
}

/// A face whose loops are each one edge, used backwards if its number is negative.
fn face(surface: &str, same_sense: bool, edges: &[i32]) -> String {
    let flag = |flag| if flag { ".T." } else { ".F." };
    let bound = |edge: &i32| {
        format!(
            "[FACE_BOUND('',[EDGE_LOOP('',([ORIENTED_EDGE('',*,*,#{},.T.)]))],{})]",
            edge.abs(),
            flag(*edge > 0)
        )
    };
    format!(
        "[ADVANCED_FACE('',({}),[{surface}],{})]",
        edges.iter().map(bound).collect::<Vec<_>>().join(","),
        flag(same_sense)
    )
}

fn level(z: f64) -> String {
    format!("PLANE('',[AXIS2_PLACEMENT_3D('',<0,0,{z}>,$,$)])")
}

fn solid(faces: &[String]) -> String {
    format!("[MANIFOLD_SOLID_BREP('',[CLOSED_SHELL('',({}))])]", faces.join(","))
}

/// A closed surface with nothing on it but a vertex.
fn closed(surface: &str, same_sense: &str, vertex: &str) -> String {
    let bound = format!("[FACE_BOUND('',[VERTEX_LOOP('',[VERTEX_POINT('',<{vertex}>)])],.T.)]");
    format!("[CLOSED_SHELL('',([ADVANCED_FACE('',({bound}),[{surface}],{same_sense})]))]")
}

fn turned(profile: &str) -> String {
    format!("SURFACE_OF_REVOLUTION('',[{profile}],[AXIS1_PLACEMENT('',<0,0,0>,$)])")
}

/// The solid between circles at z = 0 and z = 3, whose wall has no seam.
fn barrel(wall: &str, same_sense: bool, [bottom, top]: [f64; 2]) -> Document {
    let faces = [
        face(wall, same_sense, &[20, -21]),
        face(&level(0.0), false, &[-20]),
        face(&level(3.0), true, &[21]),
    ];
    part(&solid(&faces), &(rim(20, bottom, 0.0) + &rim(21, top, 3.0)))
}

#[test]
fn a_cylinder_is_the_same_however_its_wall_is_given() {
    let line = |z| format!("LINE('',<2,0,7>,[VECTOR('',{{0,0,{z}}},5.)])");
    let extruded =
        |z| format!("SURFACE_OF_LINEAR_EXTRUSION('',[CIRCLE('',#3,2.)],[VECTOR('',{{0,0,{z}}},1.)])");
    for (wall, same_sense) in [
        ("CYLINDRICAL_SURFACE('',#3,2.)".to_owned(), true),
        ("OFFSET_SURFACE('',[CYLINDRICAL_SURFACE('',#3,1.5)],0.5,.F.)".to_owned(), true),
        (format!("OFFSET_SURFACE('',[{}],1.,.F.)", turned(&line(-1).replace("<2", "<3"))), false),
        (turned(&line(1)), true),
        (turned(&line(-1)), false),
        (extruded(1), true),
        (extruded(-1), false),
    ] {
        let doc = barrel(&wall, same_sense, [2.0; 2]);
        assert_volume(&doc, 12.0 * PI);
        assert_eq!(doc.params(of_kind(&doc, kind::EDGE_LIST)[0]).int(1), 2, "{wall}");
    }
}

#[test]
fn a_cone_may_lie_beyond_its_apex_and_a_skew_line_sweeps_a_hyperboloid() {
    let frustum = PI * (1.0 + 4.0 + 16.0);
    let beyond = "CONICAL_SURFACE('',[AXIS2_PLACEMENT_3D('',<0,0,-3>,{0,0,-1},$)],2.,0.785398163397448)";
    for wall in [
        "CONICAL_SURFACE('',#3,1.,0.785398163397448)",
        beyond,
        &turned("LINE('',<-1,0,-2>,[VECTOR('',{1,0,1},1.)])"),
    ] {
        assert_volume(&barrel(wall, true, [1.0, 4.0]), frustum);
    }
    let skew = turned("LINE('',<4,0,0>,[VECTOR('',{0,1,1},1.)])");
    assert_volume(&barrel(&skew, true, [4.0, 5.0]), PI * (48.0 + 9.0));
}

#[test]
fn a_void_is_taken_from_its_solid() {
    let [outer, inner] =
        [3, 2].map(|r| closed(&format!("SPHERICAL_SURFACE('',#3,{r})"), ".T.", &format!("0,0,{r}")));
    let doc = part(&format!("[BREP_WITH_VOIDS('',{outer},([ORIENTED_CLOSED_SHELL('',*,{inner},.F.)]))]"), "");
    assert_volume(&doc, 4.0 / 3.0 * PI * (27.0 - 8.0));
}

#[test]
fn a_degenerate_torus_is_an_apple_or_a_lemon() {
    // The tube's radius is twice the ring's, so the axis cuts it at 120°.
    let (height, turn) = (3_f64.sqrt(), 2.0 * PI / 3.0);
    let lemon = TAU * (3.0 * height - 4.0 * (PI - turn));
    let apple = TAU * (3.0 * height + 4.0 * turn);
    for (outer, volume) in [(".T.", apple), (".F.", lemon)] {
        let shell = closed(
            &format!("DEGENERATE_TOROIDAL_SURFACE('',#3,1.,2.,{outer})"),
            ".T.",
            &format!("0,0,{height}"),
        );
        let doc = part(&format!("[MANIFOLD_SOLID_BREP('',{shell})]"), "");
        assert_volume(&doc, volume);
        let shell = doc.params(of_kind(&doc, kind::SHELL)[0]);
        let surface = crate::shapes::surface(&doc, of_kind(&doc, kind::SURFACE_OF_REVOLUTION)[0]).unwrap();
        let middle = surface.domain().map(|[low, high]| low.midpoint(high)).into();
        assert_eq!(
            surface.normal(middle).dot(surface.point(middle)) > 0.0,
            shell.int(3) == 1,
            "it faces outwards"
        );
    }
}

#[test]
fn facets_share_their_edges_and_a_replica_may_mirror_them() {
    let doc = part(&format!("[{}]", tetrahedron()), "");
    assert_volume(&doc, 36.0);
    let counts = [kind::VERTEX_LIST, kind::EDGE_LIST].map(|list| doc.params(of_kind(&doc, list)[0]).int(1));
    assert_eq!(counts, [4, 6]);
    let mirror = "[CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',{1,0,0},{0,-1,0},<1,0,0>,2.,{0,0,1})]";
    let doc = part(&format!("[SOLID_REPLICA('',[{}],{mirror})]", tetrahedron()), "");
    assert_volume(&doc, 288.0);
    assert_extent(&doc, [1.0, -12.0, 0.0], [13.0, 0.0, 12.0]);
}

#[test]
fn a_tessellated_solid_has_its_volume_and_yields_to_an_exact_one() {
    let records = "#20=COORDINATES_LIST('',4,((0.,0.,0.),(6.,0.,0.),(0.,6.,0.),(0.,0.,6.)));
        #21=TESSELLATED_SOLID('',([TRIANGULATED_FACE('',#20,3,(),$,(4,2,3),((2,3,1)))],
            [COMPLEX_TRIANGULATED_FACE('',#20,4,(),$,(),((3,2,1,4)),((1,4,3)))]),$);";
    assert_volume(&part("#21", records), 36.0);
    assert_volume(&part(&format!("#21,[{}]", tetrahedron()), records), 36.0);
}

#[track_caller]
fn assert_length(curve: &str, context: &str, expected: f64) {
    let doc = read(&spelled(&product(10, "", &format!("[GEOMETRIC_CURVE_SET('',([{curve}]))]"), context)));
    assert_eq!(doc.findings(), [], "{curve}");
    assert_near(length_and_area(&drawn(&doc)).0, expected);
}

fn trimmed(curve: &str, [from, to]: [f64; 2], sense: &str) -> String {
    format!(
        "TRIMMED_CURVE('',[{curve}],(PARAMETER_VALUE({from})),(PARAMETER_VALUE({to})),{sense},.PARAMETER.)"
    )
}

#[test]
fn curves_have_their_lengths() {
    let circle = "CIRCLE('',#3,2.)";
    assert_length(&trimmed(circle, [0.0, 90.0], ".T."), "#2", PI);
    assert_length(&trimmed(circle, [0.0, 90.0], ".F."), "#2", 3.0 * PI);
    assert_length(&trimmed(circle, [0.0, TAU + 5e-6], ".T."), "#1", 4.0 * PI);
    assert_length(
        "TRIMMED_CURVE('',[ELLIPSE('',#3,10.,20.)],(<10,0,0>),(<0,20,0>),.T.,.CARTESIAN.)",
        "#1",
        24.2211,
    );
    assert_length(&trimmed("PARABOLA('',#3,1.)", [0.0, 1.0], ".T."), "#1", SQRT_2 + 1_f64.asinh());
    assert_length(&trimmed("LINE('',<0,0,0>,[VECTOR('',{0,3,4},2.)])", [1.0, 4.0], ".T."), "#1", 6.0);
    assert_length("OFFSET_CURVE_3D('',[CIRCLE('',#3,2.)],0.5,.F.,{0,0,-1})", "#1", 5.0 * PI);
    let segment = |sense, curve: &str| format!("[COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,{sense},[{curve}])]");
    let pieces = [
        segment(".F.", "POLYLINE('',(<2,0,0>,<0,0,0>))"),
        segment(".T.", &trimmed(circle, [0.0, PI], ".T.")),
    ];
    assert_length(&format!("COMPOSITE_CURVE('',({}),.F.)", pieces.join(",")), "#1", 2.0 + TAU);
    let net = "(<0,0,0>,<1,0,0>,<2,0,0>,<3,0,0>,<4,0,0>),.UNSPECIFIED.,.F.,.F.";
    for (kind, length) in [("BEZIER", 4.0), ("QUASI_UNIFORM", 4.0), ("UNIFORM", 3.0)] {
        assert_length(&format!("{kind}_CURVE('',2,{net})"), "#1", length);
    }
    let quarter = "(B_SPLINE_CURVE(2,(<1,0,0>,<1,1,0>,<0,1,0>),.UNSPECIFIED.,.F.,.F.)
        B_SPLINE_CURVE_WITH_KNOTS((3,3),(0.,5.),.UNSPECIFIED.)RATIONAL_B_SPLINE_CURVE((1.,0.707106781187,1.)))";
    assert_length(quarter, "#1", PI / 2.0);
    let hyperbola = part(&format!("[{}]", trimmed("HYPERBOLA('',#3,2.,1.)", [0.0, 1.0], ".T.")), "");
    assert_extent(&hyperbola, [2.0, 0.0, 0.0], [2.0 * 1_f64.cosh(), 1_f64.sinh(), 0.0]);
}

#[test]
fn a_curve_in_a_surfaces_parameters_is_lifted() {
    let helix = "[DEFINITIONAL_REPRESENTATION('',([POLYLINE('',(<0,0>,<180,3>))]),$)]";
    assert_length(&format!("PCURVE('',[CYLINDRICAL_SURFACE('',#3,2.)],{helix})"), "#2", TAU.hypot(3.0));
}

#[test]
fn an_edge_runs_across_the_start_of_a_closed_spline() {
    let square =
        "[B_SPLINE_CURVE_WITH_KNOTS('',1,(<0,0,0>,<4,0,0>,<4,4,0>,<0,4,0>,<0,0,0>),.UNSPECIFIED.,.T.,.F.,
        (2,1,1,1,2),(0.,1.,2.,3.,4.),.UNSPECIFIED.)]";
    for (sense, length) in [(".T.", 3.0), (".F.", 13.0)] {
        let edge =
            format!("EDGE_CURVE('',[VERTEX_POINT('',<0,1,0>)],[VERTEX_POINT('',<2,0,0>)],{square},{sense})");
        assert_length(&edge, "#1", length);
    }
}

#[test]
fn surfaces_that_stand_alone_have_their_areas() {
    let between =
        |basis: &str, ranges: &str| format!("RECTANGULAR_TRIMMED_SURFACE('',[{basis}],{ranges},.T.,.T.)");
    let hole = "[BOUNDARY_CURVE('',([COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.F.,[CIRCLE('',#3,1.)])]),.F.)]";
    for (surface, area) in [
        (between("CYLINDRICAL_SURFACE('',#3,2.)", "270.,90.,1.,4."), 6.0 * PI),
        (between("SPHERICAL_SURFACE('',#3,2.)", "0.,360.,0.,90."), 8.0 * PI),
        ("TOROIDAL_SURFACE('',#3,3.,1.)".to_owned(), 12.0 * PI * PI),
        (
            "BEZIER_SURFACE('',1,1,((<0,0,0>,<0,2,0>),(<3,0,0>,<3,2,0>)),.UNSPECIFIED.,.F.,.F.,.F.)"
                .to_owned(),
            6.0,
        ),
        (
            format!("CURVE_BOUNDED_SURFACE('',[{}],({hole}),.T.)", between("PLANE('',#3)", "-2.,2.,-2.,3.")),
            20.0 - PI,
        ),
    ] {
        let doc = read(&spelled(&product(10, "", &format!("[GEOMETRIC_SET('',([{surface}]))]"), "#2")));
        assert_eq!(doc.findings(), [], "{surface}");
        assert_near(length_and_area(&drawn(&doc)).1, area);
    }
}

#[test]
fn annotation_is_one_group_on_a_level_of_its_own_and_has_no_area() {
    // A square frame of eight triangles, and a line.
    let records = "#20=COORDINATES_LIST('',8,((0.,0.,0.),(3.,0.,0.),(3.,3.,0.),(0.,3.,0.),(1.,1.,0.),(2.,1.,0.),(2.,2.,0.),(1.,2.,0.)));
        #21=(REPOSITIONED_TESSELLATED_ITEM([AXIS2_PLACEMENT_3D('',<0,0,9>,$,$)])TESSELLATED_GEOMETRIC_SET((
            [COMPLEX_TRIANGULATED_SURFACE_SET('',#20,8,(),(),((5,1,6,2,7,3,8,4,5,1)),())],[TESSELLATED_CURVE_SET('',#20,((1,3)))])));
        #22=DRAUGHTING_CALLOUT('Flatness',([TESSELLATED_ANNOTATION_OCCURRENCE('',(),#21)]));
        #23=DRAUGHTING_CALLOUT('Width',([ANNOTATION_CURVE_OCCURRENCE('',(),[POLYLINE('',(<0,-2,0>,<6,-2,0>))])]));
        #24=DRAUGHTING_MODEL('',([ANNOTATION_PLANE('',(),[PLANE('',#3)],(#22,#23))],#22),#1);";
    let doc = part(&format!("[{}]", tetrahedron()), records);
    assert_volume(&doc, 36.0);
    assert_extent(&doc, [0.0, -2.0, 0.0], [6.0, 6.0, 9.0]);
    let group = *of_kind(&doc, kind::ASSOCIATIVITY).last().unwrap();
    let names: Vec<_> =
        doc.group_members(group).into_iter().filter_map(|callout| doc.name(callout)).collect();
    assert_eq!(
        (doc.name(group).unwrap().as_str(), names),
        ("Dimensions and tolerances", vec!["Flatness".into(), "Width".into()])
    );
    let scene = drawn(&doc);
    let marks =
        scene.placed().map(|(_, item)| item).filter(|item| item.style.level == doc.entry(group).level);
    let filled = marks.map(|item| if let scene::Shape::Mesh(mesh) = &item.shape { mesh.area() } else { 0.0 });
    assert_near(filled.sum(), 8.0);
    assert_eq!(scene::mass_properties(&scene).faces, 4);
}

#[test]
fn annotation_that_is_stored_as_text_becomes_a_note() {
    let style = "[TEXT_STYLE_WITH_BOX_CHARACTERISTICS('',[TEXT_STYLE_FOR_DEFINED_FONT($)],(BOX_WIDTH(9.),BOX_HEIGHT(4.)))]";
    let text =
        "[TEXT_LITERAL('','EH',[AXIS2_PLACEMENT_3D('',<30,0,0>,{0,-1,0},$)],'baseline right',.RIGHT.,$)]";
    let occurrence =
        format!("[ANNOTATION_TEXT_OCCURRENCE('',([PRESENTATION_STYLE_ASSIGNMENT(({style}))]),{text})]");
    let scene = drawn(&part(
        "[POLYLINE('',(<0,0,0>,<1,0,0>))]",
        &format!("#20=DRAUGHTING_MODEL('',({occurrence}),#1);"),
    ));
    assert_eq!(&*crate::dxf::tests::texts(&scene)[0].text, "EH");
    // The last letter has some room beside it.
    assert!((29.0..=30.0).contains(&scene.bounds.max.x));
    assert_near(scene.bounds.max.z, 4.0);
}
