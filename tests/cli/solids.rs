//! `convert` to STEP, and to IGES with `--solid` and `--faces`.

use std::collections::HashMap;
use std::f64::consts::{PI, TAU};

use serde_json::Value;

use crate::fixture::{Info, folder, iges, patch};
use crate::support::Folder;

/// The instances of a STEP file, each as the text after its `=`.
struct Step(HashMap<usize, String>);

impl Step {
    fn read(folder: &Folder, name: &str) -> Self {
        let text = String::from_utf8(folder.read(name)).unwrap();
        assert!(text.is_ascii() && text.ends_with("END-ISO-10303-21;\n"));
        let instances = text.split(";\n").filter_map(|line| line.strip_prefix('#')?.split_once('='));
        let step = Self(instances.map(|(id, rest)| (id.parse().unwrap(), rest.replace('\n', ""))).collect());
        step.all("CLOSED_SHELL").for_each(|shell| step.assert_closed(shell));
        step
    }

    fn all<'s>(&'s self, kind: &'s str) -> impl Iterator<Item = &'s str> {
        let is_of_kind = move |text: &&str| text.strip_prefix(kind).is_some_and(|rest| rest.starts_with('('));
        self.0.values().map(String::as_str).filter(is_of_kind)
    }

    fn counts<const N: usize>(&self, kinds: [&str; N]) -> [usize; N] {
        kinds.map(|kind| self.all(kind).count())
    }

    fn ids(text: &str) -> impl Iterator<Item = usize> {
        text.split('#').skip(1).map(|rest| rest.split([',', ')']).next().unwrap().parse().unwrap())
    }

    fn used_by(&self, text: &str) -> Vec<&str> {
        Self::ids(text).map(|id| &*self.0[&id]).collect()
    }

    fn reals(text: &str) -> Vec<f64> {
        text.split([',', '(', ')']).filter_map(|value| value.parse().ok()).collect()
    }

    /// The sizes of each surface or curve of a kind, in rising order.
    fn sizes(&self, kind: &str) -> Vec<f64> {
        let mut sizes: Vec<f64> = self.all(kind).flat_map(Self::reals).collect();
        sizes.sort_by(f64::total_cmp);
        sizes
    }

    /// Each edge is used once each way.
    fn assert_closed(&self, shell: &str) {
        let mut uses: HashMap<usize, Vec<bool>> = HashMap::new();
        let bounds = self.used_by(shell).into_iter().flat_map(|face| self.used_by(face));
        for each in bounds.filter(|bound| bound.starts_with("FACE_")).flat_map(|bound| self.used_by(bound)) {
            for edge in self.used_by(each).into_iter().filter(|edge| edge.starts_with("ORIENTED_EDGE")) {
                uses.entry(Self::ids(edge).next().unwrap()).or_default().push(edge.ends_with(".T.)"));
            }
        }
        assert!(uses.values().all(|senses| matches!(senses[..], [a, b] if a != b)), "{uses:?}");
    }

    /// By the divergence theorem, for a shell whose edges are straight.
    fn volume(&self, shell: &str) -> f64 {
        let start = |edge: &str| {
            let vertex = self.used_by(self.used_by(edge)[0])[usize::from(edge.ends_with(".F.)"))];
            glam::DVec3::from_slice(&Self::reals(self.used_by(vertex)[0]))
        };
        let bounds = self.used_by(shell).into_iter().flat_map(|face| self.used_by(face));
        let of_loop = |each: &str| {
            let corners: Vec<_> = self.used_by(each).into_iter().map(start).collect();
            corners.windows(2).map(|pair| corners[0].dot(pair[0].cross(pair[1])) / 6.0).sum::<f64>()
        };
        bounds.filter(|bound| bound.starts_with("FACE_")).map(|bound| of_loop(self.used_by(bound)[0])).sum()
    }

    fn volumes(&self) -> Vec<f64> {
        let mut volumes: Vec<f64> = self.all("CLOSED_SHELL").map(|shell| self.volume(shell)).collect();
        volumes.sort_by(f64::total_cmp);
        volumes
    }
}

#[track_caller]
fn assert_near(found: &[f64], wanted: &[f64]) {
    let is_near = |(found, wanted): (&f64, &f64)| (found - wanted).abs() <= 1e-9 * wanted.abs();
    assert!(
        found.len() == wanted.len() && found.iter().zip(wanted).all(is_near),
        "{found:?}, not {wanted:?}"
    );
}

/// Six loose faces, of which three point inward. The top is last.
fn cube(corner: f64, side: f64) -> Vec<String> {
    let along = |axis: usize, length: f64| std::array::from_fn(|n| if n == axis % 3 { length } else { 0.0 });
    let face = |axis: usize, far: f64| {
        patch(
            along(axis, far).map(|offset: f64| corner + offset),
            along(axis + 1, side),
            along(axis + 2, side),
        )
    };
    (0..3).flat_map(|axis| [face(axis, 0.0), face(axis, side)]).collect()
}

/// Converts `in.igs` with these arguments, and gives the report.
fn report(folder: &Folder, arguments: &str) -> Value {
    serde_json::from_str(&folder.succeed(&format!("convert in.igs {arguments} --json")).stdout).unwrap()
}

fn step_of(records: &[impl AsRef<str>], flags: &str) -> (Step, Value) {
    let folder = folder(iges(records));
    let report = report(&folder, &format!("out.step {flags}"));
    (Step::read(&folder, "out.step"), report)
}

fn count_of(folder: &Folder, name: &str, kind: u64) -> u64 {
    let info = Info::of(folder, name);
    let rows = info.0["types"].as_array().unwrap().iter();
    rows.filter(|row| row["type"] == kind).map(|row| row["count"].as_u64().unwrap()).sum()
}

#[test]
fn loose_faces_become_an_outward_solid_with_its_void() {
    let (step, report) = step_of(&[cube(0.0, 10.0), cube(2.0, 3.0)].concat(), "");
    let kinds = ["BREP_WITH_VOIDS", "PLANE", "LINE", "EDGE_CURVE", "VERTEX_POINT"];
    assert_eq!(step.counts(kinds), [1, 12, 24, 24, 16]);
    // A void's shell faces away from the void, and is then turned over as a whole.
    assert_near(&step.volumes(), &[27.0, 1000.0]);
    assert!(step.all("ORIENTED_CLOSED_SHELL").all(|shell| shell.ends_with(".F.)")));
    let body = &report["bodies"][0];
    assert_eq!(
        [&body["closed"], &body["faces"], &body["voids"]],
        [&true.into(), &12.into(), &Value::from(1)]
    );
    assert_eq!(report["faces_recognised"], 12);
}

#[test]
fn primitives_get_their_own_surfaces_and_sizes() {
    let solids =
        ["154,8.,3.,0.,0.,0.;", "156,4.,5.,2.,20.,0.,0.;", "158,7.,40.,0.,0.;", "160,9.,2.,70.,0.,0.;"];
    let (step, _) = step_of(&solids, "");
    assert_eq!(step.counts(["MANIFOLD_SOLID_BREP", "PLANE", "ADVANCED_FACE"]), [4, 4, 8]);
    assert_near(&step.sizes("CYLINDRICAL_SURFACE"), &[3.0]);
    assert_near(&step.sizes("CONICAL_SURFACE")[..1], &[0.75_f64.atan()]);
    assert_near(&step.sizes("SPHERICAL_SURFACE"), &[7.0]);
    assert_near(&step.sizes("TOROIDAL_SURFACE"), &[2.0, 9.0]);
}

#[test]
fn a_gap_is_closed_within_reach_and_named_beyond_it() {
    let mut faces = cube(0.0, 10.0);
    faces[5] = patch([0.0, 0.0, 10.1], [10.0, 0.0, 0.0], [0.0, 10.0, 0.0]);
    let folder = folder(iges(&faces));
    let run = folder.succeed("convert in.igs out.step");
    assert!(run.stderr.contains("[body-open]") && run.stdout.starts_with("2 open shells"), "{}", run.stdout);
    assert_eq!(Step::read(&folder, "out.step").counts(["OPEN_SHELL", "CLOSED_SHELL"]), [2, 0]);
    let open = report(&folder, "out.step --units cm");
    let gaps: Vec<f64> =
        open["free_edges"].as_array().unwrap().iter().map(|edge| edge["gap"].as_f64().unwrap()).collect();
    assert_near(&gaps, &[0.01; 8]);

    let refused = folder.run("convert in.igs out.igs --solid");
    assert_eq!((refused.code, folder.path("out.igs").exists()), (Some(2), false));
    assert!(
        refused.stderr.contains("is open at (") && refused.stderr.contains("0.1 mm from D11"),
        "{}",
        refused.stderr
    );

    let closed = report(&folder, "out.step --max-gap 0.2");
    assert_eq!(closed["bodies"][0]["closed"], true);
    assert!((closed["widest_gap_closed"].as_f64().unwrap() - 0.1).abs() < 1e-3);
}

#[test]
fn a_flat_opening_is_capped_only_when_asked() {
    let lidless = &cube(0.0, 10.0)[..5];
    assert_eq!(step_of(lidless, "").0.counts(["SHELL_BASED_SURFACE_MODEL", "CLOSED_SHELL"]), [1, 0]);
    let (step, report) = step_of(lidless, "--fill-holes");
    assert_near(&step.volumes(), &[1000.0]);
    assert_eq!(report["holes_filled"], 1);
}

#[test]
fn instances_share_a_part_unless_they_mirror_or_scale_it() {
    let records = [
        "status=00010000: 150,1.,2.,3.;",
        "308,0,5HBrick,1,1;",
        "408,3,10.,0.,0.;",
        "matrix=9: 408,3,20.,0.,0.;",
        "124,0.,-1.,0.,0.,1.,0.,0.,0.,0.,0.,1.,0.;",
        "matrix=13: 408,3,30.,0.,0.;",
        "form=1: 124,-1.,0.,0.,0.,0.,1.,0.,0.,0.,0.,1.,0.;",
        "408,3,40.,0.,0.,2.;",
    ];
    let (step, report) = step_of(&records, "");
    assert_eq!(step.counts(["PRODUCT", "NEXT_ASSEMBLY_USAGE_OCCURRENCE"]), [4, 4]);
    assert_near(&step.volumes(), &[6.0, 6.0, 48.0]);
    let bodies = report["bodies"].as_array().unwrap().iter();
    let parts: Vec<_> =
        bodies.map(|body| (body["part"].as_str().unwrap(), body["count"].as_u64().unwrap())).collect();
    assert_eq!(parts, [("Brick", 2), ("Brick (mirrored)", 1), ("Brick (scaled)", 1)]);

    let folder = folder(iges(&records));
    folder.succeed("convert in.igs out.igs --solid");
    let solid = Info::of(&folder, "out.igs");
    solid.assert_near("volume_mm3", 66.0);
    solid.assert_bounds([10.0, 0.0, 0.0], [42.0, 4.0, 6.0]);
    assert_eq!([186, 308, 408].map(|kind| count_of(&folder, "out.igs", kind)), [3, 3, 4]);
}

#[test]
fn a_boolean_tree_is_faceted_with_a_warning() {
    let records =
        ["status=00010000: 150,4.,4.,4.;", "status=00010000: 150,1.,2.,6.,1.,1.,-1.;", "180,3,-1,-3,3;"];
    let (step, report) = step_of(&records, "");
    assert_near(&step.volumes(), &[56.0]);
    assert_eq!((step.counts(["ADVANCED_FACE"]), &report["approximated"][0]["entity"]), ([10], &"D5".into()));
    assert!(folder(iges(&records)).succeed("convert in.igs out.stp").stderr.contains("[faceted]"));
}

#[test]
fn curves_and_points_keep_their_kinds_names_and_colours_in_any_unit() {
    let records = [
        "colour=2: 110,0.,0.,0.,254.,0.,0.,0,1,3;",
        "form=15 status=00010000: 406,1,9H');#9=a\\b;",
        "100,0.,0.,0.,0.,127.,-127.,0.;",
        "116,25.4,50.8,76.2;",
    ];
    let folder = folder(iges(&records));
    folder.succeed("convert in.igs out.step --units in --schema ap242");
    let (step, text) = (Step::read(&folder, "out.step"), String::from_utf8(folder.read("out.step")).unwrap());
    assert!(text.contains("FILE_SCHEMA(('AP242_MANAGED") && text.contains("CONVERSION_BASED_UNIT('INCH'"));
    assert!(text.contains(r"TRIMMED_CURVE(''');#9=a\\b',"));
    assert_near(&step.sizes("CIRCLE"), &[5.0]);
    assert_near(&step.sizes("TRIMMED_CURVE"), &[0.0, 0.0, PI / 2.0, 10.0]);
    assert_eq!(step.sizes("COLOUR_RGB"), [0.0, 0.0, 1.0]);
    let members = step.used_by(step.all("GEOMETRIC_CURVE_SET").next().unwrap());
    assert_near(&Step::reals(members[2]), &[1.0, 2.0, 3.0]);
}

#[test]
fn solids_and_faces_go_back_and_forth_and_leave_the_rest_alone() {
    let note = "status=00000100: 212,1,2,4.,2.,1,,0.,0,0,0.,20.,0.,2HHi;".to_owned();
    let folder = folder(iges(&[cube(0.0, 10.0), vec!["160,9.,2.,70.,0.,0.;".into(), note]].concat()));
    folder.succeed("convert in.igs solid.igs --solid --units in");
    folder.succeed("convert solid.igs faces.igs --faces");
    folder.succeed("convert in.igs ring.igs --solid --only D13");
    let counts = |name: &str| [186, 510, 144, 212].map(|kind| count_of(&folder, name, kind));
    assert_eq!(
        [counts("solid.igs"), counts("faces.igs"), counts("ring.igs")],
        [[2, 7, 0, 1], [0, 0, 7, 1], [1, 1, 0, 0]]
    );
    for name in ["solid.igs", "faces.igs"] {
        Info::of(&folder, name).assert_near("volume_mm3", 1000.0 + TAU * 9.0 * PI * 4.0);
        folder.succeed(&format!("check {name}"));
    }
}

#[test]
fn a_batch_reports_on_each_file_and_misplaced_flags_are_refused() {
    let folder = folder(iges(&cube(0.0, 2.0)));
    folder.write("open.igs", iges(&cube(0.0, 2.0)[..5]));
    let run = folder.succeed("convert in.igs open.igs --to step --out-dir out --json");
    let reports: Vec<Value> = serde_json::from_str(&run.stdout).unwrap();
    let closed: Vec<_> =
        reports.iter().map(|report| report["bodies"][0]["closed"].as_bool().unwrap()).collect();
    assert_eq!(closed, [true, false]);
    assert_near(&Step::read(&folder, "out/in.step").volumes(), &[8.0]);
    for arguments in
        ["o.stl --solid", "o.igs --max-gap 1", "o.igs --schema ap242", "o.obj --json", "o.step --view top"]
    {
        let run = folder.run(&format!("convert in.igs {arguments}"));
        assert!(
            run.code == Some(2) && run.stderr.contains(arguments.split(' ').nth(1).unwrap()),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn faces_in_two_subfigures_that_are_placed_once_make_one_solid() {
    let mut records: Vec<String> =
        cube(0.0, 3.0).iter().map(|face| format!("status=00010000: {face}")).collect();
    records.extend(
        ["308,0,3HBox,5,1,3,5,7,9;", "308,0,3HLid,1,11;", "408,13,1.,0.,0.;", "408,15,1.,0.,0.;"]
            .map(String::from),
    );
    let (step, _) = step_of(&records, "");
    assert_near(&step.volumes(), &[27.0]);
    assert_eq!(step.counts(["PRODUCT", "OPEN_SHELL"]), [1, 0]);
}

#[test]
fn a_spline_gets_parameter_curves_on_both_sides_of_its_seam() {
    // An ellipse with half axes of 3 and 2, extruded by 5.
    let (step, _) = step_of(
        &["form=1 status=00010000: 104,4.,0.,9.,0.,0.,-36.,0.,3.,0.,3.,0.;", "164,1,5.,0.,0.,1.;"],
        "",
    );
    assert_eq!(step.counts(["ADVANCED_FACE", "SEAM_CURVE", "SURFACE_CURVE", "PCURVE"]), [3, 1, 2, 4]);
    let u_of = |pcurve: &&str| {
        let curve = step.used_by(step.used_by(pcurve)[1])[0];
        Step::reals(step.used_by(curve)[0])[0]
    };
    let seam = step.used_by(step.all("SEAM_CURVE").next().unwrap());
    let sides: Vec<f64> = seam[1..].iter().map(u_of).collect();
    assert!(((sides[0] - sides[1]).abs() - 1.0).abs() < 1e-9, "{sides:?}");
}
