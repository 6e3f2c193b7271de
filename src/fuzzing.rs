//! What the fuzz targets and the mutation test call: bytes through reading, checking, writing and meshing.
//!
//! It exists only under `--cfg fuzzing` and in tests. Each function panics if a promise is broken.

use std::fmt::Write;

use crate::iges::{Document, schema};
use crate::progress::Progress;
use crate::{check, diff, files, nasa, scene, sheet};

/// An IGES file or, if it begins with `@` or a digit, a list of entities.
///
/// A list has an entity on each line: any directory fields as in the compressed form, a blank, and
/// the record. Changing its bytes seldom breaks the columns, and so reaches the geometry more often.
pub fn iges(bytes: &[u8]) {
    match bytes.first() {
        Some(b'@' | b'0'..=b'9') => any_file(&compressed(&String::from_utf8_lossy(bytes))),
        _ => any_file(bytes),
    }
}

/// The statements of a macro with the arguments `X`, `N`, `$S` and `#P`.
pub fn macro_body(bytes: &[u8]) {
    let body = String::from_utf8_lossy(bytes).replace(['\r', '\n'], " ");
    any_file(&compressed(&format!(
        "306,MACRO,600,X,N,$S,#P;{body}ENDM;\n@3_-1 600,2.5,3,2HAB,5;\n110,0.,0.,0.,1.,2.,3.;"
    )));
}

/// A file of any format.
pub fn any_file(bytes: &[u8]) {
    let Ok(files::Opened { document: doc, format, unpacked }) = files::read(bytes.to_vec()) else { return };
    if format == files::Format::Iges && !unpacked {
        assert!(doc.to_bytes() == bytes, "an unedited file is saved as it came");
    }
    let progress = Progress::default();
    let findings = check::check(&doc, &progress).expect("nothing cancels");
    let mut edited = check::repair(&doc, &findings);
    for id in doc.ids().take(100) {
        std::hint::black_box((
            schema::fields(&doc, id).last().map(schema::Field::label),
            doc.name(id),
            edited.raw_lines(id),
        ));
    }
    doc.ids().take(1).for_each(|id| edited.remove(id));
    std::hint::black_box(edited.to_bytes());
    let normalized = Document::read(doc.normalized().to_bytes()).expect("a normalized file can be read");
    std::hint::black_box(diff::diff(&doc, &normalized, 0.0));

    for profile in nasa::Profile::ALL {
        let settings = nasa::Settings { profile, tolerance: None, folder: None };
        if let Ok((translated, _)) = nasa::translate(&doc, settings, &progress) {
            assert_eq!(nasa::check(&translated, profile), [], "a translation keeps to its profile");
        }
    }

    let options = scene::Options { chord_factor: 10.0, angle: 0.7, ..scene::Options::default() };
    let model = scene::build(&doc, &options, &progress).expect("nothing cancels");
    let is_finite = |part: &scene::Part| {
        part.items.iter().flat_map(|item| item.shape.points()).all(|point| point.is_finite())
    };
    assert!(model.parts.iter().all(is_finite), "every vertex is finite");
    for drawing in sheet::drawings(&doc).into_iter().take(2) {
        std::hint::black_box(
            sheet::build(&doc, &model, drawing, sheet::HiddenLines::default(), &progress).is_ok(),
        );
    }
}

/// A list of entities as a file in the compressed form.
fn compressed(entities: &str) -> Vec<u8> {
    let mut file = format!(
        "{:72}C      1\n{:72}S      1\n{:72}G      1\n",
        "", "", ",,,,,,,,,,,,1.,2,2HMM,,,,0.001,,,,11;"
    );
    for (pointer, line) in (1..).step_by(2).zip(entities.lines()) {
        let (fields, record) = line.split_once(' ').filter(|_| line.starts_with('@')).unwrap_or(("", line));
        let kind = record.split([',', ';']).next().unwrap_or_default();
        let _ = writeln!(file, "D{pointer}@1_{kind}@3_@4_@5_@6_@7_@9_@13_@15_{fields};\n{record}");
    }
    file.into_bytes()
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    /// Changes a few numbers into awkward ones, and now and then a byte.
    fn mutated(bytes: &[u8], keep_columns: bool, random: &mut Rng) -> Vec<u8> {
        const AWKWARD: [&str; 12] =
            ["0", "1", "-1", "2", "3", "7", "", "999999999", "1.E308", "-1.E30", "1.E-300", "NaN"];
        let mut bytes = bytes.to_vec();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..bytes.len());
            let is_numeric = |byte: &&u8| b"0123456789.-".contains(byte);
            let start = at - bytes[..at].iter().rev().take_while(is_numeric).count();
            let end = at + bytes[at..].iter().take_while(is_numeric).count();
            let (number, width) = (AWKWARD[random.usize(..AWKWARD.len())], end - start);
            if width == 0 && random.bool() {
                bytes[at] = random.u8(..);
            } else if width > 0 {
                let spelled = if keep_columns { format!("{number:>width$.width$}") } else { number.into() };
                bytes.splice(start..end, spelled.into_bytes());
            }
        }
        bytes
    }

    /// `MUTATIONS=100` in the environment makes a hundred times as many.
    fn mutate(path: &str, rounds: u64, target: fn(&[u8])) {
        let bytes = std::fs::read(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let factor = std::env::var("MUTATIONS").map_or(1, |factor| factor.parse().unwrap());
        for seed in 0..rounds * factor {
            let input =
                mutated(&bytes, path.ends_with(".igs") || path.ends_with(".dxb"), &mut Rng::with_seed(seed));
            // For a run that hangs or runs out of memory, `--nocapture` shows where.
            println!("{path} with seed {seed}");
            let outcome = std::panic::catch_unwind(|| target(&input));
            assert!(outcome.is_ok(), "{path} with seed {seed}:\n{}", String::from_utf8_lossy(&input));
        }
    }

    #[test]
    fn mutated_samples_reach_a_mesh() {
        mutate("samples/iges-1980.igs", 15, super::iges);
        mutate("samples/wing.igs", 6, super::iges);
        mutate("samples/flange.dxf", 4, super::any_file);
        mutate("samples/gasket.dxb", 15, super::any_file);
    }

    #[test]
    fn mutated_step_reaches_a_mesh() {
        mutate("samples/sight-glass.step", 4, super::any_file);
    }

    #[test]
    fn mutated_curves_reach_a_mesh() {
        mutate("tests/seeds/iges/curves.txt", 15, super::iges);
    }

    #[test]
    fn mutated_surfaces_reach_a_mesh() {
        mutate("tests/seeds/iges/surfaces.txt", 15, super::iges);
    }

    #[test]
    fn mutated_solids_reach_a_mesh() {
        mutate("tests/seeds/iges/solids.txt", 15, super::iges);
    }

    #[test]
    fn mutated_drafting_reaches_a_mesh() {
        mutate("tests/seeds/iges/drafting.txt", 15, super::iges);
    }

    #[test]
    fn mutated_structure_reaches_a_mesh() {
        mutate("tests/seeds/iges/structure.txt", 15, super::iges);
    }

    #[test]
    fn mutated_macros_reach_a_mesh() {
        mutate("tests/seeds/macro/language.txt", 40, super::macro_body);
    }
}
