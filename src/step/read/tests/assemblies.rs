//! Products, placements, units and looks.

use super::*;
use crate::iges::{Unit, kind};
use crate::shapes::write::transparency;

fn at(x: i32) -> String {
    format!("[AXIS2_PLACEMENT_3D('',<{x},0,0>,$,$)]")
}

/// The occurrence #`number` of one product in another, placed by the relationship that has the next number.
pub(super) fn occurrence(number: usize, parent: usize, child: usize, x: i32) -> String {
    related(number, [parent, child], [child + 1, parent + 1], &format!("#3,{}", at(x)))
}

fn related(number: usize, [parent, child]: [usize; 2], [first, second]: [usize; 2], frames: &str) -> String {
    format!(
        "#{number}=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','Use {number}','',#{parent},#{child},$);
        #{0}=(REPRESENTATION_RELATIONSHIP('','',#{first},#{second})
            REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION([ITEM_DEFINED_TRANSFORMATION('','',{frames})]));
        #{1}=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#{0},[PRODUCT_DEFINITION_SHAPE('','',#{number})]);\n",
        number + 1,
        number + 2
    )
}

/// The product #20, whose solid #29 is in a representation of its own.
pub(super) fn wedge(context: &str) -> String {
    let body = format!("[ADVANCED_BREP_SHAPE_REPRESENTATION('',(#29),{context})]");
    product(20, "Wedge", "#3", context)
        + &format!("#28=SHAPE_REPRESENTATION_RELATIONSHIP('','',#21,{body}); #29={};", tetrahedron())
}

fn style(colour: &str, more: &str) -> String {
    let fill =
        format!("[SURFACE_STYLE_FILL_AREA([FILL_AREA_STYLE('',([FILL_AREA_STYLE_COLOUR('',[{colour}])]))])]");
    format!(
        "([PRESENTATION_STYLE_ASSIGNMENT(([SURFACE_STYLE_USAGE(.BOTH.,[SURFACE_SIDE_STYLE('',({fill}{more}))])]))])"
    )
}

#[test]
fn a_shared_part_is_written_once_however_it_is_placed() {
    let mapped = format!("[MAPPED_ITEM('',[REPRESENTATION_MAP({},#21)],{})]", at(5), at(45));
    let backwards = related(50, [10, 20], [11, 21], &format!("{},#3", at(-20)));
    let records = [product(10, "Top", &mapped, "#1"), wedge("#1"), occurrence(40, 10, 20, 10), backwards];
    let doc = read(&spelled(&records.concat()));
    assert_volume(&doc, 3.0 * 36.0);
    assert_extent(&doc, [-20.0, 0.0, 0.0], [46.0, 6.0, 6.0]);
    let names =
        |kind| of_kind(&doc, kind).into_iter().filter_map(|id| doc.name(id)).collect::<Vec<_>>().join(",");
    assert_eq!([kind::SUBFIGURE, kind::SUBFIGURE_INSTANCE].map(names), ["Wedge", "Use 40,Use 50"]);
    assert_eq!(of_kind(&doc, kind::MANIFOLD_SOLID).len(), 1);
}

#[test]
fn each_context_has_its_own_unit() {
    let doc =
        read(&spelled(&[product(10, "Top", "#3", "#1"), wedge("#2"), occurrence(40, 10, 20, 10)].concat()));
    assert_eq!(doc.global().unit(), Unit::Inch);
    assert_extent(&doc, [10.0, 0.0, 0.0], [162.4, 152.4, 152.4]);
}

#[test]
fn one_instance_deep_in_an_assembly_may_have_a_colour_of_its_own() {
    let (blue, red) =
        (style("COLOUR_RGB('',0.,0.2,1.)", ""), style("DRAUGHTING_PRE_DEFINED_COLOUR('red')", ""));
    let styles = format!(
        "#90=STYLED_ITEM('',{blue},#29); #91=CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM('',{red},#29,#90,(#51,#71));"
    );
    let uses = [(40, 10, 30, 0), (50, 10, 30, 100), (60, 30, 20, 0), (70, 30, 20, 10)];
    let uses = uses.map(|(number, parent, child, x)| occurrence(number, parent, child, x)).concat();
    let doc = read(&spelled(
        &[product(10, "Top", "#3", "#1"), product(30, "Pair", "#3", "#1"), wedge("#1"), uses, styles]
            .concat(),
    ));
    assert_volume(&doc, 4.0 * 36.0);
    for (instance, item) in drawn(&doc).placed() {
        let is_chosen = instance.world_from_part.translation.x == 110.0;
        assert_eq!(instance.style_of(item).colour, Some(if is_chosen { [255, 0, 0] } else { [0, 51, 255] }));
    }
}

#[test]
fn layers_transparency_and_invisibility_are_kept() {
    let clear =
        ",[SURFACE_STYLE_RENDERING_WITH_PROPERTIES(.NORMAL_SHADING.,$,([SURFACE_STYLE_TRANSPARENT(0.6)]))]";
    let records = format!(
        "#20={0}; #21={0}; #22=STYLED_ITEM('',{1},#20); #23=STYLED_ITEM('',(),#21); #24=INVISIBILITY((#23));
        #25=PRESENTATION_LAYER_ASSIGNMENT('Glass','',(#22));",
        tetrahedron(),
        style("COLOUR_RGB('',1.,1.,1.)", clear)
    );
    // All of it must survive saving as IGES.
    let doc = Document::read(part("#20,#21", &records).to_bytes()).unwrap();
    let [glass, hidden] = [0, 1].map(|n| *doc.entry(of_kind(&doc, kind::MANIFOLD_SOLID)[n]));
    assert_eq!(
        (transparency(&doc, glass.colour), glass.status.is_blanked(), hidden.status.is_blanked()),
        (60, false, true)
    );
    let layer =
        doc.ids().find(|&id| doc.entry(id).is(kind::PROPERTY, crate::iges::form::LEVEL_FUNCTION)).unwrap();
    assert_eq!((doc.entry(layer).level, &*doc.params(layer).text(3)), (glass.level, "Glass"));
    assert_volume(&doc, 36.0);
}

#[test]
fn a_part_may_be_in_another_file() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("wedge.stp"), spelled(&wedge("#1"))).unwrap();
    let reference =
        "#30=APPLIED_DOCUMENT_REFERENCE([DOCUMENT_FILE('wedge.stp','',$,$,'',$)],'',(#20));".to_owned();
    let records = [
        product(10, "Top", "#3", "#1"),
        product(20, "Wedge", "#3", "#1"),
        occurrence(40, 10, 20, 10),
        reference,
    ];
    let options = Options { folder: Some(folder.path().into()), ..Options::default() };
    let scene = scene::build(&read(&spelled(&records.concat())), &options, &Progress::default()).unwrap();
    assert_at(scene.bounds.max, [16.0, 6.0, 6.0]);
}
