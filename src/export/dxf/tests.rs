use std::f64::consts::PI;

use glam::DVec3;

use super::*;
use crate::dxf::tests::{assert_at, assert_near, drawing, drawn, entities, length_and_area, points, texts};
use crate::iges::testing::document;
use crate::mesh::Mesh;
use crate::scene::{self, Options, Shape};

fn written(document: &Document, scene: &Scene, scale: f64, is_sheet: bool, binary: bool) -> Vec<u8> {
    let mut bytes = Vec::new();
    Drawing { document, scene, scale, is_sheet, progress: &Progress::default() }
        .write(binary, &mut bytes)
        .unwrap();
    bytes
}

fn exported(doc: &Document) -> Document {
    dxf::read(written(doc, &drawn(doc), 1.0, false, false)).unwrap()
}

/// The DXF type, layer and colour of everything drawn or inserted.
fn listed(doc: &Document) -> Vec<(String, String, Option<[u8; 3]>)> {
    let scene = drawn(doc);
    let items = scene.placed().map(|(instance, item)| (item.entity, instance.style_of(item).colour));
    let inserts =
        scene.instances.iter().filter_map(|instance| Some((instance.entity?, instance.style.colour)));
    let describe = |(id, colour)| {
        doc.source(id).map(|source| (source.kind.clone(), source.fact("Layer").unwrap_or("0").into(), colour))
    };
    items.chain(inserts).filter_map(describe).collect()
}

fn kinds(doc: &Document) -> Vec<String> {
    let mut kinds: Vec<String> = listed(doc).into_iter().map(|entry| entry.0).collect();
    kinds.dedup();
    kinds
}

#[track_caller]
fn assert_same_shape(one: &Scene, other: &Scene) {
    let ((length, area), (other_length, other_area)) = (length_and_area(one), length_and_area(other));
    assert_near(length, other_length);
    assert_near(area, other_area);
    let [one, other] = [one, other].map(|scene| crate::geometry::Bounds::of(points(scene)));
    assert_at(one.min, other.min.into());
    assert_at(one.max, other.max.into());
}

fn through_iges(doc: &Document, binary: bool) -> Document {
    let iges = Document::read(doc.to_bytes()).unwrap();
    dxf::read(written(&iges, &drawn(&iges), 1.0, false, binary)).unwrap()
}

#[test]
fn dxf_to_iges_to_dxf_keeps_kinds_layers_colours_and_strings() {
    let source = drawing(
        "LTYPE 2=HIDDEN 49=2 49=-1 LAYER 2=Walls 62=1 6=HIDDEN LAYER 2=Оси 62=30",
        "BLOCK 2=BOLT CIRCLE 40=1 62=0 LINE 8=Walls 11=1 21=1 TEXT 1=M6 40=1 62=3 ENDBLK
         BLOCK 2=PAIR INSERT 2=BOLT 62=0 INSERT 2=BOLT 10=5 62=4 41=-1 ENDBLK",
        "LINE 8=Walls 10=1 20=2 30=3 11=4 21=5 31=6 POINT 8=Оси 10=7 20=8 62=141
         ARC 8=Walls 10=3 20=3 40=2 50=350 51=80 210=0.6 220=0 230=-0.8 CIRCLE 8=Оси 40=4 62=5
         TEXT 8=Walls 1=Вал·%%c20·50%·a^·b 10=1 20=9 40=2 50=30 51=15 41=0.8 TEXT 1=%%c8 40=1 71=2
         INSERT 2=PAIR 8=Оси 10=20 20=0 41=2 42=3 50=45 INSERT 2=BOLT 62=6 10=-9 210=1 220=0 230=0",
    );
    let strings = |doc| texts(&drawn(doc)).into_iter().map(|text| text.text).collect::<Vec<_>>();
    let copies = [false, true].map(|binary| through_iges(&source, binary));
    for again in &copies {
        assert_eq!(again.findings(), []);
        assert_eq!(listed(again), listed(&source));
        assert_eq!(strings(again), strings(&source));
        assert_same_shape(&drawn(again), &drawn(&source));
        let font = drawn(again).parts[0].items[0].style.defined_font.unwrap();
        assert_eq!(
            (again.name(font).unwrap(), again.params(font).vec2(2).to_array()),
            ("HIDDEN".into(), [2.0, 1.0])
        );
    }
}

#[test]
fn dxf_to_iges_to_dxf_keeps_the_shape_of_all_else() {
    let cases = [
        "LWPOLYLINE 70=1 38=2 10=0 20=0 42=-0.4 10=5 20=0 10=5 20=5 42=1 230=-1",
        "LWPOLYLINE 43=1 10=0 20=0 10=9 20=0",
        "POLYLINE 70=9 VERTEX 10=0 VERTEX 10=1 30=4 VERTEX 20=3 SEQEND",
        "ELLIPSE 11=3 21=1 40=0.4 41=1 42=5",
        "SPLINE 11=0 21=0 11=1 21=1 11=4 21=0 31=2",
        "3DFACE 11=2 12=2 22=2 32=1 13=0 23=2 33=1 CIRCLE 40=1 39=2",
        "HATCH 70=0 91=1 92=2 10=0 20=0 10=9 20=0 10=0 20=9 75=0 53=45 45=0 46=1",
        "DIMENSION 10=0 20=9 13=0 23=0 14=30 24=0 LEADER 10=0 20=0 10=-9 20=-9",
    ];
    for words in cases {
        let source = entities(words);
        assert_same_shape(&drawn(&through_iges(&source, false)), &drawn(&source));
    }
}

#[test]
fn a_chain_of_lines_and_arcs_is_one_polyline_with_bulges() {
    let again = exported(&entities("LWPOLYLINE 10=0 20=0 42=-0.5 10=4 20=0 10=4 20=4"));
    let source = again.source(drawn(&again).parts[0].items[0].entity).unwrap();
    let bulges: Vec<f64> = source
        .values
        .iter()
        .filter(|group| group.code == Some(42))
        .map(|group| group.text.parse().unwrap())
        .collect();
    assert_eq!(bulges.len(), 1);
    assert_near(bulges[0], -0.5);
}

#[test]
fn a_sheet_gets_its_circles_back_and_polygons_stay() {
    let corner = |n: i32| format!("10={} 20={} ", (f64::from(n) / 200.0).cos(), (f64::from(n) / 200.0).sin());
    let polygon: String = (0..9).map(corner).collect();
    let doc = entities(&format!("CIRCLE 10=3 20=1 40=2 ARC 40=5 50=10 51=100 LWPOLYLINE {polygon}"));
    let again = dxf::read(written(&doc, &drawn(&doc), 1.0, true, false)).unwrap();
    assert_eq!(kinds(&again), ["CIRCLE", "ARC", "POLYLINE"]);
    assert_near(length_and_area(&drawn(&again)).0, 6.5 * PI + 0.04);
}

#[test]
fn tolerancing_symbols_are_written_as_strokes() {
    let source = entities(r"TOLERANCE 1={\Fgdt;j}%%v0.1");
    let again = drawn(&exported(&source));
    assert_eq!(texts(&again), []);
    assert_same_shape(&again, &drawn(&source));
}

#[test]
fn a_sheared_instance_is_written_where_it_ends_up() {
    let doc = document(&[
        "status=00010200: 110,0.,0.,0.,0.,1.,0.;",
        "308,0,1HA,1,1;",
        "124,1.,2.,0.,0.,0.,1.,0.,0.,0.,0.,1.,0.;",
        "matrix=5: 408,3,10.,0.,0.,1.;",
    ]);
    let again = exported(&doc);
    assert_eq!(kinds(&again), ["LINE"]);
    assert_at(points(&drawn(&again))[1], [12.0, 1.0, 0.0]);
}

#[test]
fn another_unit_scales_blocks_and_inserts_alike() {
    let doc = drawing("", "BLOCK 2=A POINT 10=25.4 ENDBLK", "INSERT 2=A 20=254 41=2 42=2 43=2");
    let again = dxf::read(written(&doc, &drawn(&doc), 1.0 / 25.4, false, false)).unwrap();
    assert_at(points(&drawn(&again))[0], [2.0, 10.0, 0.0]);
    assert_eq!(again.global().mm_per_unit(), 25.4);
}

#[test]
fn a_large_mesh_is_split_at_r12s_limit() {
    let item = drawn(&entities("3DFACE 11=1 12=0 22=1")).parts[0].items[0].clone();
    let positions = (0..40_002).map(|n| DVec3::new(f64::from(n / 2), f64::from(n % 2), 0.0)).collect();
    let mesh =
        Mesh { positions, triangles: (0..40_000).map(|n| [n, n + 1, n + 2]).collect(), ..Mesh::default() };
    let (mut polyface, mut sizes) = (Polyface::new(&item, &mesh), Vec::new());
    polyface.add(&mesh, &DAffine3::IDENTITY, |full| sizes.push((full.vertices.len(), full.faces.len())));
    assert!(matches!(item.shape, Shape::Mesh(_)) && sizes.len() == 1 && sizes[0].0 <= 32_767);
    assert_eq!(sizes[0].1 + polyface.faces.len(), 40_000);
}

#[test]
fn losses_are_listed_only_where_there_are_some() {
    let losses = |document: &Document| {
        let progress = &Progress::default();
        let scene = &scene::build(document, &Options::default(), progress).unwrap();
        Drawing { document, scene, scale: 1.0, is_sheet: false, progress }.losses()
    };
    assert_eq!(losses(&document(&["110,0.,0.,0.,1.,0.,0.;"])), [""; 0]);
    let listed = losses(&entities("ELLIPSE 11=2 40=0.5 420=66051 POINT 60=1"));
    let expected = [
        "Splines and conics become polylines (1).",
        "Colours become the nearest of 255 (1).",
        "Hidden entities are left out (1).",
    ];
    assert_eq!(listed[..listed.len() - 1], expected);
}
