//! Files as people really have them. The reader's own tests cover line ends and encodings.

use std::io::{Cursor, Write};

use crate::fixture::{Info, folder, iges};
use crate::support::Folder;

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn archives_and_extensions_make_no_difference() {
    for sample in ["wing.igs", "flange.dxf", "gasket.dxb", "sight-glass.step"] {
        let folder = Folder::with(&[sample]);
        let (bytes, wanted) = (folder.read(sample), Info::of(&folder, sample).0);
        let hidden = format!("__MACOSX/._{sample}");
        for (name, content) in [
            ("model", bytes.clone()),
            ("MODEL.TXT", bytes.clone()),
            ("model.gz", gzip(&bytes)),
            ("model.igs", zip(&[("readme.txt", b"Hello"), (sample, &bytes), (&hidden, b"x")])),
            ("model.zip.gz", gzip(&zip(&[("any name", &bytes)]))),
        ] {
            folder.write(name, content);
            let found = Info::of(&folder, name).0;
            assert!(
                ["format", "types", "bounds_mm"].iter().all(|key| found[key] == wanted[key]),
                "{sample} as {name}"
            );
        }
    }
}

#[test]
fn an_archive_that_cannot_be_used_says_why() {
    let model = iges(&["116,1.,2.,3.;"]).into_bytes();
    let packed = gzip(&model);
    for (content, cause) in [
        (zip(&[("a.igs", &model), ("b.igs", &model)]), "2 models, such as a.igs and b.igs"),
        (zip(&[("a.txt", b""), ("b.txt", b"")]), "holds no IGES, STEP or DXF file"),
        (packed[..packed.len() / 2].to_vec(), "cannot be unpacked"),
        (gzip(b"ISO-10303-21;"), "STEP"),
    ] {
        let folder = folder(content);
        let run = folder.run("convert in.igs out.stl");
        assert!(
            run.code == Some(2) && run.stderr.contains(cause) && !folder.path("out.stl").exists(),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn a_cut_off_file_shows_what_is_left_and_invents_nothing() {
    let file = iges(&["110,5.,5.,5.,6.,7.,8.;", "116,9.,9.,9.;"]);
    let folder = folder(&file[..file.find("116,9").unwrap() + 6]);
    folder.succeed("convert in.igs out.igs --normalize");
    assert_eq!(Info::of(&folder, "in.igs").codes()[0], "cut-off");
    for name in ["in.igs", "out.igs"] {
        Info::of(&folder, name).assert_bounds([5.0; 3], [6.0, 7.0, 8.0]);
    }
}
