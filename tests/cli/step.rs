//! Every command on a STEP file.

use std::f64::consts::PI;

use crate::fixture::Info;
use crate::support::Folder;

const SAMPLE: &str = "sight-glass.step";

fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8(folder.read(name)).unwrap()
}

/// From the sizes in the script that makes the sample, with each fillet by Pappus's theorem.
fn volume() -> f64 {
    let rod = |diameter: f64, length: f64| PI / 4.0 * diameter * diameter * length;
    let fillet = |r: f64, at: f64, side: f64| r * r * (1.0 - PI / 4.0) * 2.0 * PI * (at + side * 0.2234 * r);
    let body = rod(84.0, 10.0) + rod(52.0, 22.0) - rod(42.0, 27.0) - rod(54.0, 5.0) - 6.0 * rod(6.0, 10.0);
    let ring = rod(84.0, 6.0) - rod(46.0, 6.0) - 6.0 * rod(6.0, 6.0);
    let screw = rod(10.0, 6.0) + rod(6.0, 16.0) - 3.0 * 13.5 * 3_f64.sqrt();
    body + fillet(3.0, 26.0, 1.0) + ring - fillet(2.0, 42.0, -1.0) + rod(53.0, 5.0) + 6.0 * screw
}

#[test]
fn as_iges_it_keeps_its_solids_names_colours_and_assemblies() {
    let folder = Folder::with(&[SAMPLE]);
    assert!(folder.succeed(&format!("info {SAMPLE}")).stdout.contains("STEP AP242"));
    folder.succeed(&format!("convert {SAMPLE} out.igs"));
    for name in [SAMPLE, "out.igs"] {
        assert!(folder.succeed(&format!("check {name}")).stdout.contains("no errors"));
        let info = Info::of(&folder, name);
        assert!(
            (info.number("volume_mm3") / volume() - 1.0).abs() < 0.005 && info.number("open_edges") == 0.0
        );
        let count = |kind: i64| {
            info.0["types"].as_array().unwrap().iter().find(|each| each["type"] == kind).unwrap()["count"]
                .clone()
        };
        assert_eq!([186, 308, 408, 314].map(count), [4, 5, 10, 4]);
    }
    assert!(
        ["8HScrew M6", "7HScrew 6", "5HCover"].iter().all(|name| text(&folder, "out.igs").contains(name))
    );
    folder.succeed(&format!("diff {SAMPLE} out.igs"));
}

#[test]
fn its_clear_pane_stays_clear_in_gltf() {
    let folder = Folder::with(&[SAMPLE]);
    folder.succeed(&format!("convert {SAMPLE} out.glb"));
    let bytes = folder.read("out.glb");
    let gltf: serde_json::Value =
        serde_json::Deserializer::from_slice(&bytes[20..]).into_iter().next().unwrap().unwrap();
    let blended =
        gltf["materials"].as_array().unwrap().iter().filter(|material| material["alphaMode"] == "BLEND");
    assert_eq!(
        Vec::from_iter(blended.map(|material| &material["pbrMetallicRoughness"]["baseColorFactor"][3])),
        [0.35]
    );
}

#[test]
fn an_edit_never_writes_iges_over_it() {
    let folder = Folder::with(&[SAMPLE]);
    let before = folder.read(SAMPLE);
    assert_eq!(folder.run(&format!("edit {SAMPLE} {SAMPLE} --units in")).code, Some(2));
    assert_eq!(folder.read(SAMPLE), before);
    // Nor does a conversion, whatever the file is called.
    folder.write("named.igs", &before);
    assert_eq!(folder.run("convert named.igs named.igs").code, Some(2));
    assert_eq!(folder.read("named.igs"), before);
}

#[test]
fn a_finding_gives_the_line_of_its_record() {
    let folder = Folder::with(&[SAMPLE]);
    let sound = text(&folder, SAMPLE);
    let line = sound.lines().position(|line| line.contains("= TOROIDAL_SURFACE(")).unwrap() + 1;
    folder.write("bad.stp", sound.replacen("= TOROIDAL_SURFACE('',", "= TOROIDAL_SURFACE('',?", 1));
    let run = folder.run("check bad.stp");
    assert!(
        run.code == Some(1)
            && run.stdout.contains("[step-damaged]")
            && run.stdout.contains(&format!("line {line}"))
    );
    assert_eq!(folder.run(&format!("diff {SAMPLE} bad.stp")).code, Some(1));
}

#[test]
fn a_folder_of_step_files_is_converted() {
    let folder = Folder::with(&[SAMPLE]);
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut packed, &folder.read(SAMPLE)).unwrap();
    folder.write("in/a.STP", folder.read(SAMPLE));
    folder.write("in/b.stpZ", packed.finish().unwrap());
    folder.succeed("convert in --to stl --out-dir out");
    assert_eq!(folder.read("out/a.stl")[80..], folder.read("out/b.stl")[80..]);
}
