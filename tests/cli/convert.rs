//! `igescope convert`. The samples' areas and volumes are Open CASCADE's.

use std::io::{Cursor, Read};

use serde_json::Value;

use crate::fixture::iges_with;
use crate::support::Folder;

const BRACKET_VOLUME: f64 = 184_742.94;
const AWKWARD_NAME: &str = "<a&\"b>";

type Point = [f64; 3];

/// A file in inches at this model space scale.
fn iges(scale: f64, records: &[&str]) -> String {
    iges_with(&format!(",,1Hp,1Hf,1Hs,1Hw,32,38,6,308,15,,{scale:?},1,4HINCH;"), records)
}

/// A named red wall of 2 × 3 in the XZ plane, and a line.
fn wall(scale: f64) -> String {
    let name = format!("form=15: 406,1,{}H{AWKWARD_NAME};", AWKWARD_NAME.len());
    let (rail, line) = ("110,0.,0.,0.,2.,0.,0.;", "110,0.,0.,0.,0.,1.,0.;");
    iges(scale, &[rail, "colour=2: 122,1,0.,0.,3.,0,1,5;", &name, line])
}

fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8(folder.read(name)).unwrap()
}

fn stl_triangles(bytes: &[u8]) -> Vec<[Point; 3]> {
    let (records, rest) = bytes[84..].as_chunks::<50>();
    assert_eq!((records.len() as u32).to_le_bytes(), bytes[80..84]);
    assert!(rest.is_empty());
    let corners = |record: &[u8; 50]| {
        let number = |at: usize| f64::from(f32::from_le_bytes(record.as_chunks().0[at]));
        [3, 6, 9].map(|first| [0, 1, 2].map(|axis| number(first + axis)))
    };
    records.iter().map(corners).collect()
}

fn volume(triangles: &[[Point; 3]]) -> f64 {
    let term = |[a, b, c]: &[Point; 3], i: usize| {
        a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3])
    };
    triangles.iter().map(|corners| (0..3).map(|i| term(corners, i)).sum::<f64>()).sum::<f64>() / 6.0
}

/// The greatest X, Y and Z of an OBJ file.
fn reach(obj: &str) -> Point {
    let vertices = obj.lines().filter_map(|line| line.strip_prefix("v "));
    vertices.fold([f64::MIN; 3], |most, line| {
        let numbers: Vec<f64> = line.split(' ').map(|word| word.parse().unwrap()).collect();
        [0, 1, 2].map(|axis| most[axis].max((numbers[axis] * 1e9).round() / 1e9))
    })
}

#[test]
fn an_stl_holds_the_parts_volume_and_is_the_same_on_one_thread() {
    let folder = Folder::with(&["bracket.igs"]);
    folder.succeed("convert bracket.igs many.STL --tolerance 0.05");
    assert!((volume(&stl_triangles(&folder.read("many.STL"))) / BRACKET_VOLUME - 1.0).abs() < 2e-3);
    folder
        .command("convert bracket.igs one.stl --tolerance 0.05")
        .env("RAYON_NUM_THREADS", "1")
        .output()
        .unwrap();
    assert!(folder.read("one.stl") == folder.read("many.STL"));
}

#[test]
fn a_mirrored_instance_still_faces_outward() {
    let folder = Folder::with(&[]);
    let mirror = "form=1: 124,-1.,0.,0.,0.,0.,1.,0.,0.,0.,0.,1.,0.;";
    folder.write("in.igs", iges(1.0, &["150,1.,2.,3.;", mirror, "184,1,1,3;"]));
    folder.succeed("convert in.igs out.stl --units file");
    assert!((volume(&stl_triangles(&folder.read("out.stl"))) - 6.0).abs() < 1e-6);
}

#[test]
fn a_named_unit_means_real_size_in_every_format() {
    let folder = Folder::with(&[]);
    folder.write("in.igs", wall(0.5));
    for (flags, wanted) in
        [("", [101.6, 50.8, 152.4]), ("--units in", [4.0, 2.0, 6.0]), ("--units file", [2.0, 1.0, 3.0])]
    {
        folder.succeed(&format!("convert in.igs out.obj {flags}"));
        assert_eq!(reach(&text(&folder, "out.obj")), wanted, "{flags}");
    }
    for via in ["via.igs", "via.dxf"] {
        folder.succeed(&format!("convert in.igs {via} --units cm"));
        folder.succeed(&format!("convert {via} out.obj --units file"));
        assert_eq!(reach(&text(&folder, "out.obj")), [10.16, 5.08, 15.24], "{via}");
    }
}

#[test]
fn names_colours_and_the_up_axis_arrive() {
    let folder = Folder::with(&[]);
    folder.write("in.igs", wall(1.0));
    folder.succeed("convert in.igs out.obj");
    let obj = text(&folder, "out.obj");
    assert!(
        ["mtllib out.mtl\n", "g D3\n", "usemtl colour_FF0000\n", "g D7\n", "\nl "]
            .iter()
            .all(|part| obj.contains(part))
    );
    assert!(text(&folder, "out.mtl").contains("Kd 1.000000 0.000000 0.000000"));

    folder.succeed("convert in.igs out.gltf");
    let gltf: Value = serde_json::from_slice(&folder.read("out.gltf")).unwrap();
    assert!(gltf["nodes"].as_array().unwrap().iter().any(|node| node["name"] == AWKWARD_NAME));
    // The third column is where Z goes.
    assert_eq!(gltf["nodes"][0]["matrix"].as_array().unwrap()[8..11], [0.0, 1.0, 0.0]);
    assert!((gltf["accessors"][0]["max"][2].as_f64().unwrap() - 3.0 * 0.0254).abs() < 1e-7);

    std::fs::rename(folder.path("in.igs"), folder.path("a&b.igs")).unwrap();
    assert!(folder.succeed("convert a&b.igs out.3mf").stderr.contains("left out: 1 curve"));
    let mut model = String::new();
    let mut archive = zip::ZipArchive::new(Cursor::new(folder.read("out.3mf"))).unwrap();
    archive.by_name("3D/3dmodel.model").unwrap().read_to_string(&mut model).unwrap();
    assert!(model.contains("name=\"a&amp;b\"") && model.contains("#FF0000"));
}

#[test]
fn instances_share_their_meshes_in_gltf() {
    let folder = Folder::with(&[]);
    let placed = ["408,3,0.,0.,0.;", "408,3,5.,0.,0.;"];
    folder.write("in.igs", iges(1.0, &["150,1.,2.,3.;", "308,0,3Hbox,1,1;", placed[0], placed[1]]));
    folder.succeed("convert in.igs out.glb");
    let glb = folder.read("out.glb");
    let word = |at: usize| u32::from_le_bytes(glb.as_chunks().0[at]) as usize;
    assert_eq!((&glb[..4], word(2)), (&b"glTF"[..], glb.len()));
    let json: Value = serde_json::from_slice(&glb[20..][..word(3)]).unwrap();
    let users = json["nodes"].as_array().unwrap().iter().filter(|node| node["mesh"] == 0);
    assert_eq!((json["meshes"].as_array().unwrap().len(), users.count()), (1, 2));
}

#[test]
fn only_the_named_entities_are_written() {
    let folder = Folder::with(&[]);
    folder.write("in.igs", wall(1.0));
    folder.succeed("convert in.igs line.igs --only D7");
    for arguments in ["in.igs out.obj --only D7", "line.igs out.obj"] {
        folder.succeed(&format!("convert {arguments} --units file"));
        assert_eq!(reach(&text(&folder, "out.obj")), [0.0, 1.0, 0.0]);
    }
}

#[test]
fn a_view_or_a_sheet_is_flat_in_any_format() {
    let folder = Folder::with(&["drawing.igs"]);
    folder.write("in.igs", wall(1.0));
    folder.succeed("convert in.igs front.igs --view front");
    for arguments in ["in.igs out.obj --view front", "front.igs out.obj"] {
        folder.succeed(&format!("convert {arguments}"));
        assert_eq!(reach(&text(&folder, "out.obj")), [50.8, 76.2, 0.0]);
    }
    folder.succeed("convert drawing.igs sheet.svg");
    assert!(text(&folder, "sheet.svg").contains(r#"width="420mm" height="297mm""#));
}

#[test]
fn a_view_in_iges_keeps_its_arcs_and_notes() {
    let folder = Folder::with(&[]);
    let note = "212,1,4,3.,1.,1,1.5707963267949,0.,0,0,2.,3.,0.,4HBore;";
    folder.write("in.igs", iges(1.0, &["100,0.,1.,1.,2.,1.,2.,1.;", note]));
    folder.succeed("convert in.igs top.igs --view top --units mm");
    let info = crate::fixture::Info::of(&folder, "top.igs");
    assert_eq!(
        info.0["types"].as_array().unwrap().iter().map(|each| &each["type"]).collect::<Vec<_>>(),
        [100, 212]
    );
    let original = crate::fixture::Info::of(&folder, "in.igs").0["bounds_mm"].take();
    let [min, max]: [Point; 2] = serde_json::from_value(original).unwrap();
    info.assert_bounds(min, max);
    assert!(text(&folder, "top.igs").contains("4HBore"));
    assert!(folder.succeed("check top.igs").stdout.contains("no errors, no warnings"));
}

#[test]
fn iges_keeps_its_bytes_or_passes_its_profile() {
    let folder = Folder::with(&["elbow.igs"]);
    folder.succeed("convert elbow.igs copy.iges");
    assert!(folder.read("copy.iges") == folder.read("elbow.igs"));
    assert_eq!(folder.run("check --profile nasa elbow.igs").code, Some(1));
    assert!(folder.succeed("convert elbow.igs cfd.igs --profile nasa-nurbs").stderr.contains("24 × 510"));
    assert!(folder.succeed("check --profile nasa-nurbs cfd.igs").stdout.contains("no errors, no warnings"));
}

#[test]
fn a_refusal_names_its_cause_and_harms_no_file() {
    let folder = Folder::with(&[]);
    folder.write("in.igs", wall(1.0));
    folder.write("old.stl", "old");
    let refusals = [
        ("absent.igs old.stl", "absent.igs"),
        ("in.igs out.sat", ".stl"),
        ("in.igs ./in.igs --normalize", "never overwrites"),
        ("in.igs old.stl --only D99", "D99"),
        ("in.igs old.stl --drawing 2", "0 drawings"),
        ("in.igs old.stl --profile nasa", "--profile"),
        ("in.igs old.stl --tolerance -1", "above 0"),
        ("in.igs old.stl --to stl", "--out-dir"),
        ("in.igs nowhere/out.stl", "nowhere"),
    ];
    for (arguments, cause) in refusals {
        let run = folder.run(&format!("convert {arguments}"));
        assert!(run.code == Some(2) && run.stderr.contains(cause), "{arguments}: {}", run.stderr);
    }
    assert_eq!((text(&folder, "old.stl"), text(&folder, "in.igs")), ("old".into(), wall(1.0)));
    assert_eq!(std::fs::read_dir(folder.path(".")).unwrap().count(), 2);
}

#[test]
fn nested_instances_may_not_fill_the_disk() {
    let mut records = vec!["160,5.,1.;".to_owned(), "308,0,1HA,1,1;".into()];
    for _ in 0..14 {
        let inner = 2 * records.len() - 1;
        let pair = format!("308,0,1HA,2,{},{};", inner + 2, inner + 4);
        records.extend([format!("408,{inner};"), format!("408,{inner},1.;"), pair]);
    }
    records.push(format!("408,{};", 2 * records.len() - 1));
    let folder = crate::fixture::folder(crate::fixture::iges(&records));
    let run = folder.run("convert in.igs out.stl --angle 4");
    assert!(run.code == Some(2) && run.stderr.contains("limit of 100000000"), "{}", run.stderr);
    assert!(!folder.path("out.stl").exists());
}

#[test]
fn a_batch_goes_on_past_a_bad_file_and_overwrites_no_input_or_output() {
    let folder = Folder::with(&[]);
    for (name, scale) in [("in/a.iges", 1.0), ("in/a.igs", 2.0), ("in/deep/b.IGS", 4.0)] {
        folder.write(name, wall(scale));
    }
    folder.write("in/bad.igs", "no model");
    folder.write("in/notes.txt", "not looked at");
    let run = folder.run("convert in in/a.igs --to stl --out-dir out");
    assert!(
        run.code == Some(2) && run.stderr.contains("bad.igs") && run.stderr.contains("3 of 4"),
        "{}",
        run.stderr
    );
    let height = |name| {
        stl_triangles(&folder.read(name)).iter().flatten().map(|point| point[2]).fold(0.0, f64::max).round()
    };
    assert_eq!(["out/a.stl", "out/a-2.stl", "out/deep/b.stl"].map(height), [76.0, 38.0, 19.0]);

    folder.succeed("convert in/a.igs --to igs --out-dir in --normalize");
    assert!(text(&folder, "in/a.igs") == wall(2.0) && folder.path("in/a-2.igs").exists());
}
