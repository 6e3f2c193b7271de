use super::{check, group, repair, repair_title};
use crate::iges::testing::{document, id};
use crate::iges::{Code, DirectoryEntry, Document, EntityId, Finding, Global, Param, Severity, params};
use crate::progress::Progress;

fn findings(doc: &Document) -> Vec<Finding> {
    check(doc, &Progress::default()).unwrap()
}

fn sample_text(name: &str) -> String {
    std::fs::read_to_string(format!("{}/samples/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn sample(name: &str) -> Document {
    Document::read(sample_text(name)).unwrap()
}

fn first(doc: &Document, kind: i32) -> EntityId {
    doc.ids().find(|&id| doc.entry(id).kind == kind).unwrap_or_else(|| panic!("no {kind}"))
}

/// The finding with this code must be there, and its repair, if it has one, must take it away.
fn expect(doc: &Document, code: Code) -> Finding {
    let all = findings(doc);
    let found =
        all.iter().find(|finding| finding.code == code).unwrap_or_else(|| panic!("no {code} in {all:#?}"));
    if repair_title(found).is_some() {
        let repaired = Document::read(repair(doc, &all).to_bytes()).unwrap();
        assert!(findings(&repaired).iter().all(|finding| finding.code != code), "{code} is left");
    }
    found.clone()
}

#[test]
fn the_samples_and_their_normalized_copies_have_no_errors() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/samples")).unwrap() {
        let path = entry.unwrap().path();
        if let Ok(opened) = crate::files::open(&path) {
            let normalized = Document::read(opened.document.normalized().to_bytes()).unwrap();
            for doc in [&opened.document, &normalized] {
                assert_eq!(
                    findings(doc).iter().find(|found| found.severity == Severity::Error),
                    None,
                    "{path:?}"
                );
            }
            assert_eq!(crate::diff::diff(&opened.document, &normalized, 0.0).entities, [], "{path:?}");
        }
    }
}

#[test]
fn faults_planted_in_the_records_of_a_sample_are_found() {
    let text = sample_text("wing.igs");
    let line = |tag: &str| text.lines().find(|line| line.ends_with(tag)).unwrap();
    let (entry, second, record) = (line("D      1"), line("D      2"), line("P      1"));
    let with = |line: &str, at: usize, new: &str| format!("{}{new}{}", &line[..at], &line[at + new.len()..]);
    for (code, old, new) in [
        (Code::RecordLength, line("S      1"), "ShortS      1".to_owned()),
        (Code::ForeignLine, second, format!("{second}\nstray text")),
        (Code::SectionLetter, second, with(second, 72, "d")),
        (Code::SequenceNumber, record, with(record, 79, "7")),
        (Code::NoTerminate, line("T      1"), String::new()),
        (Code::TerminateCount, line("T      1"), with(line("T      1"), 5, "999")),
        (Code::ParameterPointer, entry, with(entry, 14, "50")),
        (Code::ParameterLineCount, second, with(second, 30, "50")),
        (Code::DirectoryField, entry, with(entry, 39, "x")),
        (Code::DirectoryType, second, with(second, 5, "999")),
        (Code::ParameterType, record, with(record, 0, "999")),
        (Code::UnknownUnit, "1.,2,2HMM", "1.,3,2HXX".into()),
        (Code::UnitMismatch, "1.,2,2HMM", "1.,2,2HCM".into()),
        (Code::ModelScale, "1.,2,2HMM", "0.,2,2HMM".into()),
        (Code::StringCount, "8Hwing.igs", "7Hwing.igs".into()),
        (Code::GlobalField, "15H20260101", "15H20261301".into()),
    ] {
        assert!(text.contains(old), "{code}");
        expect(&Document::read(text.replacen(old, &new, 1)).unwrap(), code);
    }
}

#[test]
fn faults_planted_in_the_entities_of_a_sample_are_found() {
    let clean = sample("bracket.igs");
    let set = |kind, index, value: Param| {
        let mut doc = clean.clone();
        doc.set_param(first(&clean, kind), index, value);
        (doc, kind)
    };
    let change = |kind, change: &dyn Fn(&mut DirectoryEntry)| {
        let (mut doc, mut entry) = (clean.clone(), *clean.entry(first(&clean, kind)));
        change(&mut entry);
        doc.set_entry(first(&clean, kind), entry);
        (doc, kind)
    };
    let curve = clean.params(first(&clean, 126));
    let weights = (9 + curve.int(1) + curve.int(2)) as usize;
    for (code, (doc, kind)) in [
        (Code::BadCount, set(126, 1, 5000.into())),
        (Code::BadValue, set(126, 7, Param::Bad("NaN".into()))),
        (Code::IllegalValue, set(126, 3, 7.into())),
        (Code::BadKnots, set(126, 7, 1e6.into())),
        (Code::BadWeights, set(126, weights, 0.0.into())),
        (Code::IllegalForm, change(126, &|entry| entry.form = 77)),
        (Code::DirectoryValue, change(126, &|entry| entry.status.usage = 9)),
        (Code::IgnoredStructure, change(126, &|entry| entry.structure = 1)),
        (Code::DanglingPointer, change(126, &|entry| entry.colour = -99999)),
        (Code::WrongTarget, change(126, &|entry| entry.view = first(&clean, 126).pointer() as i32)),
        (Code::UnflaggedPart, change(126, &|entry| entry.status.subordinate = 0)),
    ] {
        let found = expect(&doc, code);
        assert_eq!((found.entity, found.line.is_some()), (Some(first(&clean, kind)), true), "{code}");
    }
}

const SQUARE: &str = "status=00010000: 128,1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.,\
    0.,0.,0.,10.,0.,0.,0.,10.,0.,10.,10.,0.,0.,1.,0.,1.;";

fn disc(parameter_circle: &str, model_circle: &str) -> Document {
    let part = |record: &str| format!("status=00010000: {record}");
    document(&["144,3,1,0,5;", SQUARE, &part("142,0,3,7,9,3;"), &part(parameter_circle), &part(model_circle)])
}

#[test]
fn trims_must_close_and_agree() {
    let (in_parameters, in_model) = ("100,0.,.5,.5,.9,.5,.9,.5;", "100,0.,5.,5.,9.,5.,9.,5.;");
    assert_eq!(findings(&disc(in_parameters, in_model)), []);
    let half = disc("100,0.,.5,.5,.9,.5,.1,.5;", "100,0.,5.,5.,9.,5.,1.,5.;");
    assert_eq!(expect(&half, Code::OpenLoop).message, "loop 1 has a gap of 8 mm");
    let smaller = disc(in_parameters, "100,0.,5.,5.,8.,5.,8.,5.;");
    assert!(expect(&smaller, Code::TrimMismatch).message.contains("up to 1 from"));
}

#[test]
fn shells_must_use_each_edge_once_each_way() {
    let clean = ["bracket.igs", "elbow.igs", "trolley.igs"]
        .map(sample)
        .into_iter()
        .find(|doc| doc.ids().any(|id| doc.entry(id).kind == 514))
        .unwrap();
    let shell = first(&clean, 514);
    let (count, faces) = (clean.params(shell).int(1), &clean.params(shell).to_vec()[1..]);
    let flipped = 1 - faces[1].as_int().unwrap();
    for (code, entity, values) in [
        (Code::OpenShell, shell, params![count - 1, &faces[2..]]),
        (Code::NonManifoldEdge, shell, params![count + 1, &faces[..2], faces]),
        (Code::FaceOrientation, shell, params![count, &faces[..1], flipped, &faces[2..]]),
        (Code::ListIndex, first(&clean, 508), params![1, 0, first(&clean, 504), 9999, 1, 0]),
    ] {
        let mut doc = clean.clone();
        doc.set_params(entity, values);
        assert_eq!(expect(&doc, code).entity, Some(entity));
    }
}

#[test]
fn each_rule_finds_its_fault_and_no_other() {
    let (a, b) = ("status=00010000: 110,0.,0.,0.,1.,0.,0.;", "status=00010000: 110,1.,0.5,0.,2.,0.,0.;");
    let line = |middle: &str| format!("126,1,1,0,0,{middle};");
    let cases: [(Code, &[&str], &str); 19] = [
        (Code::ArcEnd, &["100,0.,1.,1.,3.,1.,1.,3.5;"], "0.5 off the circle of radius 2"),
        (Code::ConicEnd, &["form=1: 104,1.,0.,1.,0.,0.,-4.,0.,2.,0.,0.,3.;"], "is 1 off"),
        (Code::CompositeGap, &["102,2,3,5;", a, b], "piece 2 starts 0.5 mm from"),
        (Code::NotOrthonormal, &["124,2.,0.,0.,0.,0.,1.,0.,0.,0.,0.,1.,0.;"], "lengths 2, 1 and 1"),
        (Code::MatrixForm, &["124,-1.,0.,0.,0.,0.,1.,0.,0.,0.,0.,1.,0.;"], "should be 1"),
        (Code::Cycle, &["matrix=3: 124;", "matrix=1: 124;"], "D1 > D3 > D1"),
        (Code::Cycle, &["308,0,1HA,1,3;", "status=00010000: 408,1;"], "D1 > D3 > D1"),
        (Code::MissingPart, &["102,1,8;"], "parameter 2 (Piece 1) is 8"),
        (Code::MissingPart, &["122,0,1.,1.,1.;"], "must point"),
        (Code::PointerSign, &["102,1,-3;", a], "is -3"),
        (Code::Orphan, &[a], "nothing points"),
        (Code::UnknownType, &["7001,1,2;"], "7001"),
        (Code::DecimalComma, &["110,0.,1,5,0.,2.,0.,0.;"], "parameters 2 and 3 (1 and 5)"),
        (Code::ExtraValues, &["110,0.,0.,0.,2.,0.,0.,7.;"], "parameter 7"),
        (Code::BadSize, &["158,-2.;"], "(Radius) is -2"),
        (Code::BooleanTree, &["180,3,-3,1,-3;", "status=00010000: 158,1.;"], "postfix"),
        (
            Code::ParameterRange,
            &[&line("1,0,0.,0.,1.,1.,1.,1.,0.,0.,0.,1.,0.,0.,0.,2.")],
            "knots allow 0 to 1",
        ),
        (Code::PolynomialFlag, &[&line("1,0,0.,0.,1.,1.,1.,2.,0.,0.,0.,1.,0.,0.,0.,1.")], "Weight 2"),
        (Code::CharacterCount, &["212,1,5,1.,1.,1,1.5,0.,0,0,0.,0.,0.,2HAB;"], "the string has 2"),
    ];
    for (code, records, words) in cases {
        let doc = document(records);
        assert!(expect(&doc, code).message.contains(words), "{:?}", findings(&doc));
        assert_eq!(findings(&doc).len(), 1, "{:#?}", findings(&doc));
    }
    expect(&document(&["306,MACRO,600,A;LET B=C;ENDM;", "structure=-1: 600,1.;"]), Code::MacroFailed);
}

#[test]
fn ends_within_the_resolution_are_joined() {
    let mut doc = document(&[
        "102,2,3,5;",
        "status=00010000: 110,0.,0.,0.,1.,0.,0.;",
        "status=00010000: 110,1.,0.009,0.,2.,0.,0.;",
    ]);
    expect(&doc, Code::CompositeGap);
    let mut global = doc.global().clone();
    global.set(Global::RESOLUTION, 0.01);
    doc.set_global(global);
    assert_eq!(findings(&doc), []);
}

#[test]
fn repairs_touch_only_their_entities_and_groups_put_errors_first() {
    let doc = document(&[
        "7001;",
        "100,0.,0.,0.,2.,0.,0.,3.;",
        "100,0.,0.,0.,2.,0.,-1.,0.;",
        "form=7: 402,2,99,3;",
    ]);
    let groups = group(findings(&doc));
    let sizes: Vec<_> = groups.iter().map(|group| (group.code, group.findings.len())).collect();
    assert_eq!(sizes, [(Code::ArcEnd, 2), (Code::DanglingPointer, 1), (Code::UnknownType, 1)]);
    let repaired = repair(&doc, &[groups[0].findings[0].clone(), groups[1].findings[0].clone()]);
    assert_eq!(repaired.changed_since(&doc), [id(3), id(7)]);
    assert_eq!(
        (repaired.params(id(3)).vec2(6).to_array(), repaired.params(id(7)).to_vec()),
        ([0.0, 2.0], params![1, 3])
    );
}

#[test]
fn the_manual_has_a_true_row_for_every_code_and_no_other() {
    let row = |&code: &Code| {
        let severity = format!("{:?}", code.severity()).to_lowercase();
        let repair = repair_title(&Finding::new(code, "")).map_or(String::new(), |title| format!("{title} "));
        format!("| `{code}` | {severity} | {} | {repair}|", code.title())
    };
    let wanted: Vec<String> = Code::ALL.iter().map(row).collect();
    let manual = include_str!("../../docs/findings.md");
    let listed: Vec<String> = manual.lines().filter(|line| line.starts_with("| `")).map(Into::into).collect();
    let lacking: Vec<_> = wanted.iter().filter(|row| !listed.contains(row)).collect();
    let surplus: Vec<_> = listed.iter().filter(|row| !wanted.contains(row)).collect();
    assert!(
        lacking.is_empty() && surplus.is_empty(),
        "docs/findings.md lacks {lacking:#?} and has {surplus:#?}"
    );
}
