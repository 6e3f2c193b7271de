//! DXF and DXB, in and out.

use std::io::Write;

use serde_json::Value;

use crate::support::Folder;

/// The size of what a file draws, in millimetres.
fn size(folder: &Folder, name: &str) -> [f64; 2] {
    let info: Value = serde_json::from_str(&folder.succeed(&format!("info --json {name}")).stdout).unwrap();
    let corner = |end: usize, axis: usize| info["bounds_mm"][end][axis].as_f64().unwrap();
    [0, 1].map(|axis| corner(1, axis) - corner(0, axis))
}

#[track_caller]
fn assert_size(folder: &Folder, name: &str, expected: [f64; 2]) {
    let found = size(folder, name);
    assert!((0..2).all(|axis| (found[axis] - expected[axis]).abs() < 0.3), "{name}: {found:?}");
}

fn count(folder: &Folder, name: &str, kind: &str) -> usize {
    String::from_utf8_lossy(&folder.read(name)).matches(&format!("  0\r\n{kind}\r\n")).count()
}

#[test]
fn a_dxb_keeps_its_size_in_every_format_and_unit() {
    let folder = Folder::with(&["gasket.dxb"]);
    assert!(folder.succeed("convert gasket.dxb gasket.igs").stderr.contains("no units"));
    folder.succeed("convert gasket.igs inches.dxf --units in");
    folder.succeed("convert inches.dxf binary.DXF --binary");
    assert!(folder.read("binary.DXF").starts_with(b"AutoCAD Binary DXF"));
    // Ears of radius 12 at 48 each side of a boss of radius 34.
    for name in ["gasket.dxb", "gasket.igs", "inches.dxf", "binary.DXF"] {
        assert_size(&folder, name, [120.0, 68.0]);
    }
}

#[test]
fn the_content_tells_the_format_whatever_the_name() {
    let folder = Folder::with(&["flange.dxf"]);
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(&folder.read("flange.dxf")).unwrap();
    folder.write("чертёж/零件é", packed.finish().unwrap());
    folder.write("flange.igs", folder.read("flange.dxf"));
    for name in ["чертёж/零件é", "flange.igs"] {
        assert_eq!(size(&folder, name), size(&folder, "flange.dxf"));
    }
}

#[test]
fn a_layout_is_written_flat_with_true_circles() {
    let folder = Folder::with(&["flange.dxf"]);
    folder.succeed("convert flange.dxf sheet.dxf --drawing 1");
    assert_size(&folder, "sheet.dxf", [277.0, 190.0]);
    // The rim, the hub and six holes; the dashed circles are their dashes.
    assert_eq!(count(&folder, "sheet.dxf", "CIRCLE"), 8);
    assert!(String::from_utf8_lossy(&folder.read("sheet.dxf")).contains("\r\nDRIVE FLANGE\r\n"));
}

#[test]
fn a_selected_group_is_written_with_its_members() {
    let folder = Folder::with(&[]);
    let wide = "0\nLWPOLYLINE\n43\n2\n10\n0\n20\n0\n10\n9\n20\n0\n";
    folder.write("in.dxf", format!("0\nSECTION\n2\nENTITIES\n{wide}0\nCIRCLE\n40\n50\n0\nENDSEC\n0\nEOF\n"));
    // The centre line, the band's edge and its fill come before their group.
    folder.succeed("convert in.dxf out.dxf --only D7");
    assert_size(&folder, "out.dxf", [9.0, 2.0]);
}

#[test]
fn the_samples_pass_the_check_as_iges() {
    let folder = Folder::with(&["flange.dxf", "gasket.dxb"]);
    folder.succeed("convert flange.dxf flange.igs");
    folder.succeed("convert gasket.dxb gasket.igs");
    folder.succeed("check flange.igs gasket.igs");
}

#[test]
fn layers_that_do_not_plot_are_left_off_a_plot_and_kept_in_a_drawing() {
    let drawing = |more: &str| {
        let tables = "0 SECTION 2 TABLES 0 LAYER 2 AIDS 290 0 0 ENDSEC";
        format!("{tables} 0 SECTION 2 ENTITIES 0 LINE 11 30 21 20 {more}0 ENDSEC 0 EOF ").replace(' ', "\n")
    };
    let [plain, aided] = ["", "0 LINE 8 AIDS 11 90 21 5 0 LINE 8 Defpoints 11 5 21 70 "].map(|more| {
        let folder = Folder::with(&[]);
        folder.write("plan.dxf", drawing(more));
        folder.succeed("convert plan.dxf plan.svg");
        folder
    });
    assert_eq!(plain.read("plan.svg"), aided.read("plan.svg"));
    aided.succeed("convert plan.dxf again.dxf");
    assert_size(&aided, "again.dxf", [90.0, 70.0]);
}
