//! Small documents against areas, volumes and positions in closed form.

mod catalogue;
mod curves;
mod edits;
mod elements;
mod instances;
mod looks;
mod sewing;
mod solids;
mod surfaces;
mod tolerance;
mod trims;

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::{Item, Options, Scene, Shape};
use crate::iges::{Code, Document, Global, testing};
use crate::mesh::{Mesh, position_key};
use crate::progress::Progress;

/// The chord tolerance of these tests, whose shapes are a few units across.
const CHORD: f64 = 2e-3;

struct TestFile(Document);

impl TestFile {
    fn new() -> Self {
        Self(Document::new(Global::default()))
    }

    /// Adds an entity spelled as for [`testing::document`], and gives the pointer to it.
    fn add(&mut self, record: impl AsRef<str>) -> i64 {
        testing::add(&mut self.0, record.as_ref()).pointer()
    }

    fn line(&mut self, from: [f64; 3], to: [f64; 3]) -> i64 {
        self.add(format!("110,{};", numbers(&[from, to])))
    }

    fn circle(&mut self, [x, y, z]: [f64; 3], radius: f64) -> i64 {
        self.add(format!("100,{z},{x},{y},{0},{y},{0},{y};", x + radius))
    }

    fn composite(&mut self, pieces: &[i64]) -> i64 {
        self.add(format!("102,{};", counted(pieces)))
    }

    /// A closed composite of lines.
    fn polygon(&mut self, corners: &[[f64; 3]]) -> i64 {
        let sides: Vec<i64> =
            (0..corners.len()).map(|n| self.line(corners[n], corners[(n + 1) % corners.len()])).collect();
        self.composite(&sides)
    }

    /// A bilinear 128 over the unit square, with the corners in order round it.
    fn quad(&mut self, [a, b, c, d]: [[f64; 3]; 4]) -> i64 {
        self.add(format!("128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,{},0,1,0,1;", numbers(&[a, b, d, c])))
    }

    /// Six loose faces, of which three face inward.
    fn cube(&mut self, corner: [f64; 3], size: f64) -> Vec<i64> {
        let face = |n: usize| {
            [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|[u, v]| {
                let mut point = [(n / 3) as f64, u, v];
                point.rotate_right(n % 3);
                (DVec3::from(corner) + DVec3::from(point) * size).to_array()
            })
        };
        (0..6).map(|n| self.quad(face(n))).collect()
    }

    /// About the z axis, with u along the axis from 0 to 1 and v the angle.
    fn cylinder(&mut self, radius: f64, height: f64) -> i64 {
        let (axis, profile) =
            (self.line([0.0; 3], [0.0, 0.0, 1.0]), self.line([radius, 0.0, 0.0], [radius, 0.0, height]));
        self.add(format!("120,{axis},{profile},0,{};", std::f64::consts::TAU))
    }

    /// A 144 whose loops are each a parameter-space and a model-space curve, either of which may be 0.
    fn trimmed(&mut self, surface: i64, loops: &[[i64; 2]]) -> i64 {
        let loops: Vec<String> =
            loops.iter().map(|[b, c]| self.add(format!("142,0,{surface},{b},{c},0;")).to_string()).collect();
        self.add(format!("144,{surface},1,{},{};", loops.len() - 1, loops.join(",")))
    }

    fn scene(&self) -> Scene {
        super::build(&self.0, &options(), &Progress::default()).unwrap()
    }
}

fn options() -> Options {
    Options { chord: Some(CHORD), ..Options::default() }
}

fn scene_of(records: &[&str]) -> Scene {
    TestFile(testing::document(records)).scene()
}

fn numbers(points: &[[f64; 3]]) -> String {
    points.as_flattened().iter().map(f64::to_string).collect::<Vec<_>>().join(",")
}

fn counted(pointers: &[i64]) -> String {
    [pointers.len() as i64].iter().chain(pointers).map(i64::to_string).collect::<Vec<_>>().join(",")
}

fn mesh_of(item: &Item) -> Option<&Mesh> {
    if let Shape::Mesh(mesh) = &item.shape { Some(mesh) } else { None }
}

/// In world space, wound outward.
fn triangles(scene: &Scene) -> Vec<[DVec3; 3]> {
    let mut all = Vec::new();
    for (instance, mesh) in scene.placed().filter_map(|(instance, item)| Some((instance, mesh_of(item)?))) {
        let placed = mesh
            .corners()
            .map(|corners| corners.map(|corner| instance.world_from_part.transform_point3(corner)));
        all.extend(placed.map(|[a, b, c]| if instance.mirrors() { [a, c, b] } else { [a, b, c] }));
    }
    all
}

fn points(scene: &Scene) -> Vec<DVec3> {
    let placed = scene.placed().flat_map(|(instance, item)| {
        item.shape.points().iter().map(|&point| instance.world_from_part.transform_point3(point))
    });
    placed.collect()
}

fn area(scene: &Scene) -> f64 {
    triangles(scene).iter().map(|&[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum()
}

/// The volume, after checking that each edge of a triangle is met by one that runs the other way.
fn closed_volume(scene: &Scene) -> f64 {
    let (triangles, mut balance) = (triangles(scene), FxHashMap::<_, i32>::default());
    for [a, b, c] in triangles.iter().map(|corners| corners.map(position_key)) {
        for (from, to) in [(a, b), (b, c), (c, a)] {
            *balance.entry((from.min(to), from.max(to))).or_default() += from.cmp(&to) as i32;
        }
    }
    assert_eq!(balance.values().filter(|&&sum| sum != 0).count(), 0, "open edges");
    triangles.iter().map(|&[a, b, c]| a.dot(b.cross(c)) / 6.0).sum()
}

fn length(scene: &Scene) -> f64 {
    let lines = scene
        .placed()
        .filter_map(|(_, item)| if let Shape::Lines(lines) = &item.shape { Some(lines) } else { None });
    lines
        .flat_map(|lines| lines.chains())
        .flat_map(|chain| chain.windows(2))
        .map(|pair| pair[0].distance(pair[1]))
        .sum()
}

fn codes(scene: &Scene) -> Vec<Code> {
    scene.findings.iter().map(|finding| finding.code).collect()
}

/// Within what the chord tolerance allows a shape of about unit radius.
#[track_caller]
fn assert_near(found: f64, wanted: f64) {
    assert!((found - wanted).abs() <= 3.0 * CHORD * wanted.abs(), "{found} is not {wanted}");
}

#[track_caller]
fn assert_bounds(scene: &Scene, min: [f64; 3], max: [f64; 3]) {
    let fits =
        scene.bounds.min.abs_diff_eq(min.into(), CHORD) && scene.bounds.max.abs_diff_eq(max.into(), CHORD);
    assert!(fits, "{:?} is not {min:?} to {max:?}", scene.bounds);
}
