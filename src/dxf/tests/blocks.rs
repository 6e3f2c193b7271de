use super::*;

const LAYERS: &str =
    "LTYPE 2=DASH 49=2 49=-1 LAYER 2=Red 62=1 6=DASH LAYER 2=Off 62=-3 LAYER 2=Frozen 62=5 70=1";
const UNIT_LINE: &str = "10=0 20=0 11=1 21=0";
const RED: Option<[u8; 3]> = Some([255, 0, 0]);

fn colours(doc: &Document) -> Vec<Option<[u8; 3]>> {
    drawn(doc).placed().map(|(instance, item)| instance.style_of(item).colour).collect()
}

#[test]
fn layers_are_named_levels_that_give_colour_and_dashes() {
    let doc = drawing(
        LAYERS,
        "",
        &format!("LINE 8=RED {UNIT_LINE} LINE 8=Red 62=30 {UNIT_LINE} LINE 420=66051 {UNIT_LINE}"),
    );
    assert_eq!(colours(&doc), [RED, Some([255, 127, 0]), Some([1, 2, 3])]);
    let line = doc.entry(of_kind(&doc, 110)[0]);
    let name = of_kind(&doc, 406).into_iter().find(|&id| doc.entry(id).level == line.level).unwrap();
    assert_eq!(doc.params(name).text(3), "Red");
    let font = doc.params(doc.resolve(line.line_font.into()).unwrap());
    assert_eq!((font.real(2), font.real(3), font.text(4).as_ref()), (2.0, 1.0, "2"));
}

#[test]
fn off_and_frozen_layers_hide_as_in_autocad() {
    let block = format!("BLOCK 2=B LINE 8=0 {UNIT_LINE} LINE 8=Red {UNIT_LINE} ENDBLK");
    assert_eq!(colours(&drawing(LAYERS, &block, &format!("LINE 8=Off {UNIT_LINE} INSERT 2=B 8=Frozen"))), []);
    assert_eq!(colours(&drawing(LAYERS, &block, "INSERT 2=B 8=Off")), [RED]);
}

#[test]
fn members_take_the_colour_of_the_insert_or_its_layer() {
    let blocks = format!(
        "BLOCK 2=INNER LINE 8=0 {UNIT_LINE} LINE 62=0 {UNIT_LINE} LINE 62=3 {UNIT_LINE} ENDBLK
         BLOCK 2=OUTER INSERT 2=INNER 8=0 62=0 ENDBLK"
    );
    for name in ["INNER", "OUTER"] {
        let doc = drawing(LAYERS, &blocks, &format!("INSERT 2={name} 8=Red 62=5"));
        assert_eq!(colours(&doc), [RED, Some([0, 0, 255]), Some([0, 255, 0])], "{name}");
    }
}

#[test]
fn inserts_nest_mirror_and_stretch() {
    let blocks =
        "BLOCK 2=A 10=1 20=0 POINT 10=2 20=1 ENDBLK BLOCK 2=B INSERT 2=a 10=10 20=0 41=-2 42=3 50=90 ENDBLK";
    // (1, 1) from the base, scaled to (-2, 3), turned to (-3, -2), moved to (7, -2), then doubled.
    let doc = drawing("", blocks, "INSERT 2=B 10=0 20=100 41=2 42=2 43=2");
    assert_extent(&doc, [14.0, 96.0, 0.0], [14.0, 96.0, 0.0]);
}

#[test]
fn only_a_flat_block_may_ignore_its_z_scale() {
    let insert = |z| drawing("", &format!("BLOCK 2=A POINT 10=1 30={z} ENDBLK"), "INSERT 2=A 41=3 42=3");
    assert_eq!(of_kind(&insert(0), 124), []);
    assert_extent(&insert(5), [3.0, 0.0, 5.0], [3.0, 0.0, 5.0]);
}

#[test]
fn an_array_turns_as_a_whole_and_shares_one_subfigure() {
    let doc = drawing("", "BLOCK 2=A POINT 10=0 20=0 ENDBLK", "INSERT 2=A 50=90 70=3 71=2 44=10 45=4 41=5");
    assert_eq!((of_kind(&doc, 308).len(), of_kind(&doc, 408).len()), (1, 6));
    assert_extent(&doc, [-4.0, 0.0, 0.0], [0.0, 20.0, 0.0]);
}

#[test]
fn cycles_missing_blocks_and_huge_arrays_are_reported() {
    let blocks = format!("BLOCK 2=A LINE {UNIT_LINE} INSERT 2=A ENDBLK");
    let doc = drawing("", &blocks, "INSERT 2=A INSERT 2=NONE INSERT 2=A 70=32000 71=32000 44=1 45=1");
    assert_eq!(codes(&doc), [Code::DxfBlockCycle, Code::DxfMissingBlock, Code::DxfLimit]);
    assert_eq!(colours(&doc).len(), 2);
}

#[test]
fn a_doubling_chain_is_translated_once_a_block() {
    let link = |n: usize| format!("BLOCK 2=B{n} INSERT 2=B{0} INSERT 2=B{0} 10=1 ENDBLK ", n + 1);
    let doc = drawing("", &(0..100).map(link).collect::<String>(), "INSERT 2=B0");
    assert!(codes(&doc).contains(&Code::DxfNestingLimit) && doc.len() < 400, "{doc:?}");
}

#[test]
fn an_xref_is_found_beside_the_drawing() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("part.dxf"), source("", "", "POINT 10=1 20=2")).unwrap();
    let doc = drawing("", r"BLOCK 2=PART 70=4 1=C:\CAD\Part.dwg ENDBLK", "INSERT 2=PART 10=10 20=0");
    let options = Options { folder: Some(folder.path().into()), ..Options::default() };
    assert_at(points(&scene::build(&doc, &options, &Progress::default()).unwrap())[0], [11.0, 2.0, 0.0]);
}
