//! What an export must not get wrong in silence.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use crate::fixture::{Info, folder, iges, patch, square};
use crate::support::Folder;

fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8(folder.read(name)).unwrap()
}

fn coloured(colour: u8) -> String {
    iges(&[format!("colour={colour}: {}", square())])
}

/// The text of the MTL file that an OBJ names.
fn materials_of(folder: &Folder, place: &str, obj: &str) -> String {
    let obj = text(folder, &format!("{place}/{obj}"));
    let words: Vec<_> = obj.lines().find(|line| line.starts_with("mtllib")).unwrap().split(' ').collect();
    assert_eq!(words.len(), 2);
    text(folder, &format!("{place}/{}", words[1]))
}

/// Six loose faces.
fn cube(corner: [f64; 3], side: f64) -> Vec<String> {
    let along = |axis: usize| std::array::from_fn(|each| if each == axis % 3 { side } else { 0.0 });
    let opposite = |axis: usize| std::array::from_fn(|each| corner[each] + along(axis)[each]);
    let pair = |axis| {
        [
            patch(corner, along(axis + 2), along(axis + 1)),
            patch(opposite(axis), along(axis + 1), along(axis + 2)),
        ]
    };
    (0..3).flat_map(pair).collect()
}

fn stl_xs(stl: &[u8]) -> Vec<f32> {
    stl[84..]
        .chunks(50)
        .flat_map(|record| [3, 6, 9].map(|at| f32::from_le_bytes(record.as_chunks().0[at])))
        .collect()
}

#[test]
fn an_obj_replaces_only_its_own_materials() {
    let folder = folder(coloured(2));
    folder.write("out.mtl", "newmtl brass");
    for _ in 0..2 {
        assert!(folder.succeed("convert in.igs out.obj").stderr.contains("the colours are in out-2.mtl"));
    }
    assert_eq!(text(&folder, "out.mtl"), "newmtl brass");
    assert!(
        materials_of(&folder, ".", "out.obj").contains("colour_FF0000") && !folder.path("out-3.mtl").exists()
    );
}

#[test]
fn objs_with_like_names_keep_their_materials_apart() {
    let folder = Folder::with(&[]);
    let files = [("a#1", 2, "FF0000"), ("a_1", 3, "00FF00"), ("a 1", 4, "0000FF")];
    files.iter().for_each(|(name, colour, _)| folder.write(&format!("in/{name}.igs"), coloured(*colour)));
    folder.succeed("convert in --to obj --out-dir out");
    for (name, _, digits) in files {
        assert!(materials_of(&folder, "out", &format!("{name}.obj")).contains(digits), "{name}");
    }
}

#[test]
fn stl_far_from_the_origin_warns_and_can_be_moved_there() {
    let folder = folder(iges(&cube([1e6, 0.0, 0.0], 1.01)));
    let said = folder.succeed("convert in.igs far.stl").stderr;
    assert!(said.contains("warning: STL holds only seven digits") && said.contains("--to-origin"), "{said}");
    let said = folder.succeed("convert in.igs near.stl --to-origin").stderr;
    assert!(said.contains("(1000000, 0, 0) mm") && !said.contains("warning"), "{said}");
    let xs = stl_xs(&folder.read("near.stl"));
    assert!(xs.iter().all(|&x| x.abs() < 1e-6 || (x - 1.01).abs() < 1e-6) && xs.iter().any(|&x| x > 1.0));
}

#[test]
fn cubes_that_touch_share_no_edge_in_3mf() {
    for second in [[10.0, 0.0, 0.0], [10.0, 10.0, 0.0]] {
        let folder = folder(iges(&[cube([0.0; 3], 10.0), cube(second, 10.0)].concat()));
        folder.succeed("convert in.igs out.3mf");
        let (mut archive, mut xml) =
            (zip::ZipArchive::new(Cursor::new(folder.read("out.3mf"))).unwrap(), String::new());
        archive.by_name("3D/3dmodel.model").unwrap().read_to_string(&mut xml).unwrap();
        let meshes: Vec<&str> = xml.split("<mesh>").skip(1).collect();
        assert_eq!(meshes.len(), 2, "{second:?}");
        for mesh in meshes {
            let mut uses = HashMap::new();
            for line in mesh.lines().filter(|line| line.starts_with("<triangle ")) {
                let corners: Vec<&str> = line.split('"').skip(1).step_by(2).collect();
                (0..3)
                    .for_each(|side| *uses.entry((corners[side], corners[(side + 1) % 3])).or_insert(0) += 1);
            }
            assert_eq!((uses.len(), mesh.matches("<vertex ").count()), (36, 8));
            assert!(uses.iter().all(|(&(from, to), &count)| count == 1 && uses.contains_key(&(to, from))));
        }
    }
}

#[test]
fn a_folder_s_archives_and_dwgs_are_counted() {
    let folder = folder(coloured(2));
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("inner.igs", zip::write::SimpleFileOptions::default()).unwrap();
    std::io::Write::write_all(&mut archive, &folder.read("in.igs")).unwrap();
    folder.write("parts/packed.zip", archive.finish().unwrap().into_inner());
    folder.write("parts/plan.igs", coloured(2));
    folder.write("parts/plan.dwg", "AC1032\0\0\0");
    folder.write("parts/notes.txt", "");
    let run = folder.run("convert parts --to stl --out-dir out");
    for piece in ["Converted 2 of 3", "DWG drawing", "1 file of another kind"] {
        assert!(run.stderr.contains(piece), "{}", run.stderr);
    }
    assert!(
        run.code == Some(2) && folder.path("out/plan.stl").exists() && folder.path("out/packed.stl").exists()
    );
}

#[test]
fn a_mesh_given_as_input_is_named() {
    let folder = folder(coloured(2));
    for (extension, name) in [("stl", "an STL mesh"), ("obj", "an OBJ mesh"), ("3mf", "a 3MF mesh")] {
        folder.succeed(&format!("convert in.igs mesh.{extension}"));
        let run = folder.run(&format!("info mesh.{extension}"));
        assert!(run.code == Some(2) && run.stderr.contains(name), "{}", run.stderr);
    }
}

#[test]
fn blanked_faces_are_explained_and_can_be_had() {
    let folder = folder(iges(&[format!("status=01000000: {}", square()), "110,0.,0.,0.,1.,0.,0.;".into()]));
    for command in ["info in.igs", "convert in.igs out.stl", "convert in.igs out.svg"] {
        let said = folder.succeed(command).stderr;
        assert!(said.contains("every face is blanked") && said.contains("--show-blanked"), "{said}");
        assert!(!folder.succeed(&format!("{command} --show-blanked")).stderr.contains("blanked"));
    }
    assert_eq!(stl_xs(&folder.read("out.stl")).len(), 6);
    Info::of(&folder, "in.igs --show-blanked").assert_near("area_mm2", 100.0);
}

#[test]
fn a_name_cannot_turn_the_terminal_s_text_round() {
    let folder = Folder::with(&[]);
    folder.write("a\u{202e}b.igs", coloured(2));
    for command in ["info", "info --json", "check"] {
        let printed = folder.succeed(&format!("{command} a\u{202e}b.igs")).stdout;
        assert!(printed.contains("202e") && !printed.contains('\u{202e}'), "{printed}");
    }
}
