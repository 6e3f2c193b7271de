//! `igescope info`, against what Open CASCADE measures of the part that it modelled.

use crate::fixture::iges;
use crate::support::Folder;

#[test]
fn a_closed_part_has_its_area_volume_and_no_open_edge() {
    let output = Folder::with(&["bracket.igs"]).succeed("info bracket.igs --json").stdout;
    let report: serde_json::Value = serde_json::from_str(&output).unwrap();
    let error = |field: &str, wanted: f64| (report[field].as_f64().unwrap() / wanted - 1.0).abs();
    assert!(error("area_mm2", 39657.87) < 2e-4 && error("volume_mm3", 184741.47) < 2e-5);
    assert_eq!((&report["faces"], &report["open_edges"]), (&54.into(), &0.into()));
    let trimmed = report["types"].as_array().unwrap().iter().find(|row| row["type"] == 144).unwrap();
    assert_eq!(trimmed["count"], 54);
}

#[test]
fn a_face_that_fails_is_listed_with_its_place() {
    let folder = Folder::with(&["housing.igs"]);
    let before = folder.succeed("info housing.igs").stdout;
    assert!(before.contains("Boolean tree") && !before.contains("error"));
    folder.write("broken.igs", iges(&["150,1.E20,1.,1.;"]));
    let after = folder.succeed("info broken.igs").stdout;
    assert!(after.lines().any(|line| line.starts_with("error: D") && line.contains(", line ")), "{after}");
}
