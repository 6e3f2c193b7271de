//! `measure`, `diff --shape`, `convert --outline` and `convert --quote`.

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::fixture::{folder, iges};
use crate::support::Folder;

fn parsed(folder: &Folder, arguments: &str) -> Value {
    serde_json::from_str(&folder.run(arguments).stdout).unwrap()
}

#[track_caller]
fn assert_close(found: &Value, expected: f64) {
    assert!((found.as_f64().unwrap() / expected - 1.0).abs() < 1e-6, "{found} is not {expected}");
}

#[test]
fn the_bracket_has_its_drawn_size_and_holes() {
    let folder = Folder::with(&["bracket.igs"]);
    assert!(folder.succeed("info bracket.igs").stdout.contains("120 × 80 × 90 mm"));
    let text = folder.succeed("measure bracket.igs").stdout;
    for line in ["120 × 90 × 80 mm", "4 × Ø10 through, 12 deep; counterbore Ø16, 3 deep", "6 × Ø4.2 blind"]
    {
        assert!(text.contains(line), "{text}");
    }
}

#[test]
fn equal_rods_are_counted_and_weighed() {
    let folder =
        folder(iges(&["154,20.,3.;", "154,20.,3.,50.,0.,0.,0.6,0.,0.8;", "150,1.,2.,4.,0.,30.,0.;"]));
    let bodies = &parsed(&folder, "measure in.igs --material steel --json")["bodies"];
    assert_eq!([&bodies[0]["count"], &bodies[1]["count"], &bodies[2]], [&json!(2), &json!(1), &Value::Null]);
    assert_close(&bodies[0]["mass_g"], 180.0 * PI * 7.85e-3);
    assert_close(&bodies[0]["round_bar"]["diameter_mm"], 6.0);
    let csv = folder.succeed("measure in.igs --density 2 --csv").stdout;
    assert_eq!(csv.lines().nth(2), Some("\"Part 2\",1,4,2,1,,,28,8,0.016,,1,0,,"));
    assert_eq!(folder.run("measure in.igs --density -1").code, Some(2));
}

#[test]
fn a_file_of_curves_has_no_parts_no_shape_and_no_outline() {
    let folder = folder(iges(&["110,0.,0.,0.,1.,0.,0.;"]));
    assert_eq!(parsed(&folder, "measure in.igs --json")["bodies"], json!([]));
    for arguments in
        ["diff in.igs in.igs --shape", "convert in.igs a.dxf --outline", "convert in.igs a.pdf --quote"]
    {
        let run = folder.run(arguments);
        assert!(run.code == Some(2) && run.stderr.contains("no faces"), "{}", run.stderr);
    }
}

#[test]
fn shapes_are_compared_in_place_or_after_aligning() {
    let folder = folder(iges(&["154,20.,3.;"]));
    folder.write("moved.igs", iges(&["154,20.,3.,0.25,0.,0.;"]));
    assert_close(&parsed(&folder, "diff in.igs moved.igs --shape --json")["greatest_distance_mm"], 0.25);
    assert_eq!(folder.run("diff in.igs moved.igs --shape").code, Some(1));
    folder.succeed("diff in.igs moved.igs --shape --tolerance 0.3");
    folder.succeed("diff in.igs moved.igs --shape --align");
}

#[test]
fn a_tilted_disc_is_cut_as_one_circle() {
    let folder = folder(iges(&["154,2.,15.,50.,0.,0.,0.6,0.,0.8;"]));
    assert!(folder.succeed("convert in.igs cut.dxf --outline").stderr.contains("2 mm thick"));
    let types = &parsed(&folder, "info cut.dxf --json")["types"];
    assert!(types.as_array().unwrap().iter().any(|it| it["type"] == 100 && it["count"] == 1), "{types}");
    assert!(folder.succeed("info cut.dxf").stdout.contains("30 × 30 × 0 mm"));
    folder.succeed("convert in.igs cut.svg --outline");
    let svg = String::from_utf8(folder.read("cut.svg")).unwrap();
    assert_eq!(svg.matches("A15 15 ").count(), 4, "{svg}");
}

#[test]
fn a_part_that_is_not_flat_has_no_outline() {
    let folder = Folder::with(&["bracket.igs"]);
    let run = folder.run("convert bracket.igs cut.dxf --outline");
    assert!(run.code == Some(2) && run.stderr.contains("is not a flat part"), "{}", run.stderr);
    assert!(!folder.path("cut.dxf").exists());
}

#[test]
fn a_quote_is_one_page_with_sizes_mass_and_holes() {
    let folder = Folder::with(&["bracket.igs"]);
    folder.succeed("convert bracket.igs quote.svg --quote --material aluminium");
    let svg = String::from_utf8(folder.read("quote.svg")).unwrap();
    for text in ["width=\"297mm\"", ">120<", ">Mass<", ">counterbore Ø16, 3 deep<"] {
        assert!(svg.contains(text), "no {text}");
    }
    assert_eq!(folder.run("convert bracket.igs quote.stl --quote").code, Some(2));
}
