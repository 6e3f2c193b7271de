use serde_json::{Value, json};

use crate::fixture::{Info, folder, iges, square};

const BAD_ARC: &str = "100,0.,0.,0.,2.,0.,0.,2.5;";

#[test]
fn the_exit_code_tells_errors_from_warnings_and_failures() {
    let folder = folder(iges(&[BAD_ARC]));
    folder.write("odd.igs", iges(&["7001,1;"]));
    folder.write("page.igs", "<!DOCTYPE html><html>");
    assert!(folder.succeed("check odd.igs").stdout.starts_with("odd.igs: no errors, 1 warning\n"));
    assert_eq!(folder.run("check odd.igs in.igs").code, Some(1));
    let run = folder.run("check page.igs in.igs");
    assert_eq!(
        (run.code, run.stderr.contains("web page"), run.stdout.contains("[arc-end]")),
        (Some(2), true, true)
    );
}

#[test]
fn like_findings_are_grouped() {
    let folder = folder(iges(&[BAD_ARC; 8]));
    let brief = folder.run("check in.igs").stdout;
    assert_eq!((brief.matches("[arc-end]").count(), brief.matches("Circular arc").count()), (1, 5));
    assert!(brief.contains("and 3 more"));
    assert_eq!(folder.run("check --all in.igs").stdout.matches("Circular arc").count(), 8);
}

#[test]
fn json_gives_each_finding_its_entity_and_line() {
    let report: Value =
        serde_json::from_str(&folder(iges(&["116,0.,0.,0.;", BAD_ARC])).run("check --json in.igs").stdout)
            .unwrap();
    let finding = &report[0]["findings"][0];
    let found = ["code", "severity", "entity", "line"].map(|key| finding[key].clone());
    assert_eq!(
        (found, &report[0]["errors"]),
        ([json!("arc-end"), json!("error"), json!("D3"), json!(9)], &json!(1))
    );
}

#[test]
fn check_names_every_fault_that_info_and_convert_do() {
    let owned = |records: &[&str]| records.iter().map(|&record| record.to_owned()).collect::<Vec<_>>();
    let shift = "124,1.,0.,0.,1.,0.,1.,0.,0.,0.,0.,1.,0.;";
    let mut chain = owned(&["matrix=3: 110,0.,0.,0.,1.,0.,0.;"]);
    chain.extend((2..=65).map(|link| format!("matrix={}: {shift}", 2 * link + 1)).chain([shift.into()]));
    let mut nest = owned(&["status=00010000: 110,0.,0.,0.,1.,0.,0.;"]);
    for depth in 0..101 {
        let status = if depth < 100 { "00010000" } else { "00000000" };
        nest.extend([
            format!("308,{depth},1HA,1,{};", 4 * depth + 1),
            format!("status={status}: 408,{};", 4 * depth + 3),
        ]);
    }
    let array = owned(&["110,0.,0.,0.,1.,0.,0.;", "412,1,1.,0.,0.,0.,2000,2000,1.,1.,0.,0,0;"]);
    let far = owned(&["110,0.,0.,0.,1.E16,0.,0.;"]);
    let no_area =
        owned(&[&square(), "form=12: 106,2,3,0.,0.,0.,1.,0.,0.,0.,0.,0.;", "142,0,1,3,0,1;", "144,1,1,0,5;"]);
    for (mut records, code) in [
        (chain, "nesting-limit"),
        (nest, "nesting-limit"),
        (array, "instance-limit"),
        (far, "unusable-geometry"),
        (no_area, "face-not-meshed"),
    ] {
        records.push(square());
        let (folder, tag) = (folder(iges(&records)), format!("[{code}]"));
        let checked = folder.run("check in.igs");
        assert_eq!(
            (checked.code, checked.stdout.contains(&tag)),
            (Some(1), true),
            "{code}: {}",
            checked.stdout
        );
        assert!(Info::of(&folder, "in.igs").codes().contains(&code), "{code}");
        assert!(folder.succeed("convert in.igs out.obj").stderr.contains(&tag), "{code}");
    }
}
