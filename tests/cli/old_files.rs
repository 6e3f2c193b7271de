//! IGES 1.0 and its macros.

use std::f64::consts::PI;

use crate::fixture::{Info, folder, iges, iges_with};
use crate::support::Folder;

#[test]
fn the_triangle_macro_is_drawn_and_follows_its_arguments_and_matrix() {
    let definition = "306,MACRO,621,X1,Y1,A1,A2,K;LET Z=0;SET #A=110,X1,Y1,Z,K*(X1+A1),(Y1+A2/2.),Z,0,0;\
        SET #B=110,K*(X1+A1),(Y1+A2/2.),Z,K*(X1+A1),(Y1-A2/2.),Z,0,0;SET #C=110,K*(X1+A1),(Y1-A2/2.),Z,X1,Y1,Z,0,0;ENDM;";
    let lift = "124,1.,0.,0.,0.,0.,1.,0.,0.,0.,0.,1.,5.;";
    let folder = folder(iges(&[definition, "structure=-1 matrix=5: 621,10.,10.,4.,2.,-1;", lift]));
    Info::of(&folder, "in.igs").assert_bounds([-14.0, 9.0, 5.0], [10.0, 11.0, 5.0]);
    folder.succeed("edit in.igs out.igs --set D3.k=2");
    Info::of(&folder, "out.igs").assert_bounds([10.0, 9.0, 5.0], [28.0, 11.0, 5.0]);
}

#[test]
fn the_macro_samples_flanges_have_the_volume_of_their_formulas() {
    let volume = |(bore, holes): (f64, f64)| {
        let (thick, rim, [wide, narrow]) =
            (10.0 + bore / 10.0, bore * 0.7 + 38.0, [bore / 2.0 + 12.0, bore / 2.0 + 4.0]);
        let neck = 1.5 * (wide * wide + wide * narrow + narrow * narrow) / 3.0;
        PI * thick * (rim * rim + neck - 2.5 * bore * bore / 4.0 - holes * 49.0)
    };
    let info = Info::of(&Folder::with(&["macro.igs"]), "macro.igs");
    info.assert_near("volume_mm3", [(25.0, 4.0), (50.0, 6.0), (100.0, 8.0)].map(volume).iter().sum());
}

#[test]
fn a_file_of_1980_looks_the_same_when_normalized() {
    let folder = Folder::with(&["iges-1980.igs"]);
    folder.succeed("convert iges-1980.igs new.igs --normalize");
    let versions =
        ["iges-1980.igs", "new.igs"].map(|name| Info::of(&folder, name).0["header"]["version"].clone());
    assert_eq!(versions, ["1.0", "5.3"]);
    let rounded = |vertex: &str| {
        vertex
            .split(' ')
            .map(|number| (number.parse::<f64>().unwrap() * 1e6).round() as i64)
            .collect::<Vec<_>>()
    };
    let [old, new] = ["iges-1980.igs", "new.igs"].map(|name| {
        folder.succeed(&format!("convert {name} out.obj"));
        let obj = String::from_utf8(folder.read("out.obj")).unwrap();
        let mut vertices: Vec<_> =
            obj.lines().filter_map(|line| line.strip_prefix("v ")).map(rounded).collect();
        vertices.sort();
        vertices
    });
    assert!(old.len() > 300 && old == new);
}

#[test]
fn a_macro_keeps_its_real_size_through_every_change_of_units() {
    // A constant of the macro is a length too, so no scaling of its argument would do.
    let records = [
        "306,MACRO,621,X;SET #A=110,0.,0.,0.,X,254.,0.,0,0;ENDM;",
        "structure=-1: 621,127.,0,1,5;",
        "form=15: 406,1,5Hstrut;",
    ];
    let folder = folder(iges(&records));
    folder.write(
        "inches.igs",
        iges_with(&crate::fixture::MILLIMETRES.replace("2,2HMM", "1,4HINCH"), &["116,0.,0.,0.;"]),
    );
    for command in [
        "convert in.igs out.igs --units in",
        "edit in.igs out.igs --units in",
        "edit inches.igs out.igs --import in.igs",
        "convert in.igs out.igs --units in --profile nasa",
        "convert in.igs out.igs --units in --profile nasa-nurbs",
    ] {
        folder.succeed(command);
        Info::of(&folder, "out.igs").assert_bounds([0.0; 3], [127.0, 254.0, 0.0]);
        assert!(String::from_utf8(folder.read("out.igs")).unwrap().contains("5Hstrut"), "{command}");
    }
    folder.write("broken.igs", iges(&["306,MACRO,621,X;LET B=C;ENDM;", "structure=-1: 621,1.;"]));
    let refused = folder.run("convert broken.igs never.igs --units in");
    assert_eq!(
        (refused.code, refused.stderr.contains("D3"), folder.path("never.igs").exists()),
        (Some(2), true, false)
    );
}

#[test]
fn the_grid_of_1980_is_no_resolution() {
    let header = ",,4HPART,5HP.IGS,1HS,1HW,16,8,24,8,56,,1.,2,2HMM,1,1.,\n13H011580,093000,1,1000,,;";
    let pieces = ["status=00010000: 110,0.,0.,0.,10.,0.,0.;", "status=00010000: 110,10.,0.5,0.,20.,0.,0.;"];
    let folder = folder(iges_with(header, &["102,2,3,5;", pieces[0], pieces[1]]));
    folder.succeed("convert in.igs new.igs --normalize");
    for name in ["in.igs", "new.igs"] {
        assert!(folder.run(&format!("check {name}")).stdout.contains("piece 2 starts 0.5 mm from"), "{name}");
    }
}
