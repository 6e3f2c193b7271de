//! What there is to say about one or two picked things.

use std::f64::consts::PI;

use glam::DVec3;

use super::distance::nearest_points;
use super::edge::Edge;
use super::patch::Patch;
use super::subject::Subject;
use super::totals::Totals;
use crate::geometry::{Bounds, Circle, CurveForm, FaceForm};
use crate::progress::{Cancelled, Progress};

/// Directions that differ by fewer radians than this are the same.
const PARALLEL: f64 = 1e-5;

/// In world units and radians.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Value {
    Length(f64),
    Area(f64),
    Volume(f64),
    Angle(f64),
    /// A length along each axis.
    Lengths(DVec3),
    Direction(DVec3),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Reading {
    pub(crate) name: &'static str,
    pub(crate) value: Value,
    /// False if it was read off the display mesh.
    pub(crate) exact: bool,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Report {
    /// Readings under their headings, the chief one first.
    pub(crate) groups: Vec<(String, Vec<Reading>)>,
    /// The ends of the least distance.
    pub(crate) span: Option<[DVec3; 2]>,
    /// A body's box.
    pub(crate) bounds: Option<Bounds>,
}

/// The ideal shape that a subject is part of, or is centred on.
#[derive(Clone, Copy)]
enum Datum {
    Point(DVec3),
    /// A point and a unit direction.
    Line(DVec3, DVec3),
    /// A point and a unit normal.
    Plane(DVec3, DVec3),
}

struct Description {
    title: String,
    values: Vec<(&'static str, Value)>,
    exact: bool,
    /// The values that depend on trims which only the mesh knows.
    traced: &'static [&'static str],
    datum: Option<Datum>,
    /// Whether the datum is a centre or an axis.
    is_round: bool,
}

pub(crate) fn report(subjects: &[Subject], progress: &Progress) -> Result<Report, Cancelled> {
    let mut report = Report::default();
    let mut described = Vec::new();
    for subject in subjects {
        described.push(match subject {
            Subject::Point { at, exact } => Description {
                datum: Some(Datum::Point(*at)),
                ..Description::new("Point", *exact, vec![("Position", Value::Lengths(*at))])
            },
            Subject::Edge(edge) => describe_edge(edge),
            Subject::Face { patch, at } => describe_face(patch, *at),
            Subject::Body { model, chosen } => {
                let totals = Totals::of(model, chosen, progress)?;
                report.bounds = Some(totals.bounds).filter(|bounds| !bounds.is_empty());
                describe_body(&totals)
            }
        });
    }
    if let ([a, b], [first, second]) = (subjects, &described[..]) {
        report.span = nearest_points([a, b], progress)?;
        let mut values = Vec::new();
        if let Some([from, to]) = report.span {
            values.extend([
                ("Distance", Value::Length(from.distance(to))),
                ("Along X, Y, Z", Value::Lengths((to - from).abs())),
            ]);
            values.splice(1..1, relations(first, second, from.distance(to)));
            // What is wanted of two holes is their spacing.
            if let (Subject::Edge(a), Subject::Edge(b)) = (a, b)
                && let Some((from, to)) = a.centre().zip(b.centre())
                && from.distance(to) > a.length * 1e-6
            {
                values = vec![
                    ("Between centres", Value::Length(from.distance(to))),
                    ("Along X, Y, Z", Value::Lengths((to - from).abs())),
                    values[0],
                ];
                report.span = Some([from, to]);
            }
        }
        let traced: &[_] = if first.traced.is_empty() && second.traced.is_empty() {
            &[]
        } else {
            &["Distance", "Along X, Y, Z"]
        };
        let between =
            Description { traced, ..Description::new("Between them", first.exact && second.exact, values) };
        described.insert(0, between);
    }
    report.groups = described.into_iter().map(Description::into_group).collect();
    Ok(report)
}

impl Description {
    fn new(title: &str, exact: bool, values: Vec<(&'static str, Value)>) -> Self {
        Self { title: title.into(), values, exact, traced: &[], datum: None, is_round: false }
    }

    fn into_group(self) -> (String, Vec<Reading>) {
        (
            self.title,
            self.values
                .into_iter()
                .map(|(name, value)| Reading {
                    name,
                    value,
                    exact: self.exact && !self.traced.contains(&name),
                })
                .collect(),
        )
    }
}

fn roundness(radius: f64) -> Vec<(&'static str, Value)> {
    vec![("Diameter", Value::Length(2.0 * radius)), ("Radius", Value::Length(radius))]
}

fn describe_edge(edge: &Edge) -> Description {
    let length = ("Length", Value::Length(edge.length));
    let (title, mut values, datum) = match edge.form {
        CurveForm::Line { start, direction } => (
            "Line",
            vec![length, ("Along X, Y, Z", Value::Lengths(direction.abs() * edge.length))],
            Some(Datum::Line(start, direction)),
        ),
        CurveForm::Circle(Circle { centre, radius, .. }) => {
            let (mut values, sweep) = (roundness(radius), edge.length / radius);
            // Holes are often made of two halves; a lesser arc is known by its radius.
            if sweep < PI * 0.999 {
                values.swap(0, 1);
            }
            values.push(length);
            values.extend((!edge.is_closed()).then_some(("Arc angle", Value::Angle(sweep))));
            values.push(("Centre", Value::Lengths(centre)));
            (if edge.is_closed() { "Circle" } else { "Arc" }, values, Some(Datum::Point(centre)))
        }
        CurveForm::Other => ("Curve", vec![length], None),
    };
    values.extend(edge.whole.map(|whole| ("Whole curve", Value::Length(whole))));
    Description { datum, is_round: edge.centre().is_some(), ..Description::new(title, edge.exact, values) }
}

fn describe_face(patch: &Patch, at: DVec3) -> Description {
    let (area, is_true) = patch.area();
    let area = ("Area", Value::Area(area));
    // An axis has no sense of its own, so it is given the one that reads best.
    let axis_of = |axis: DVec3| ("Axis", Value::Direction(axis * axis[axis.abs().max_position()].signum()));
    let form = patch.form();
    let (title, values, datum) = match form {
        FaceForm::Plane { point, normal } => {
            ("Plane", vec![area, ("Normal", Value::Direction(normal))], Some(Datum::Plane(point, normal)))
        }
        FaceForm::Cylinder(Circle { centre, axis, radius }) => (
            "Cylinder",
            [roundness(radius), vec![area, axis_of(axis)]].concat(),
            Some(Datum::Line(centre, axis)),
        ),
        FaceForm::Cone { apex, axis, half_angle } => {
            let values = vec![("Cone angle", Value::Angle(2.0 * half_angle)), area, axis_of(axis)];
            ("Cone", values, Some(Datum::Line(apex, axis)))
        }
        FaceForm::Sphere { centre, radius } => {
            let values = [roundness(radius), vec![area, ("Centre", Value::Lengths(centre))]].concat();
            ("Sphere", values, Some(Datum::Point(centre)))
        }
        FaceForm::Torus { ring, minor } => {
            let radii = [("Radius", minor), ("Ring radius", ring.radius)];
            let radii = radii.map(|(name, radius)| (name, Value::Length(radius)));
            (
                "Torus",
                [&radii[..], &[area, axis_of(ring.axis)]].concat(),
                Some(Datum::Line(ring.centre, ring.axis)),
            )
        }
        FaceForm::Other => {
            let radius = patch.probe().least_radius(patch.closest_on_mesh(at));
            (
                "Face",
                [area]
                    .into_iter()
                    .chain(radius.map(|radius| ("Least radius here", Value::Length(radius))))
                    .collect(),
                None,
            )
        }
    };
    let is_round = !matches!(form, FaceForm::Plane { .. });
    let traced: &[_] = if is_true { &[] } else { &["Area"] };
    Description { datum, is_round, traced, ..Description::new(title, patch.has_true_surface(), values) }
}

fn describe_body(totals: &Totals) -> Description {
    let Totals { faces, area, volume, curve_length, bounds, is_open, .. } = *totals;
    let is_solid = !is_open && volume > 0.0;
    let values = [
        (is_solid, "Volume", Value::Volume(volume)),
        (faces > 0, "Area", Value::Area(area)),
        (curve_length > 0.0, "Length of curves", Value::Length(curve_length)),
        (!bounds.is_empty(), "Box size", Value::Lengths(bounds.size())),
        (!bounds.is_empty(), "Box corner", Value::Lengths(bounds.min)),
        (is_solid, "Centre of mass", Value::Lengths(totals.centre().unwrap_or_default())),
    ];
    let title = match faces {
        0 => "Curves",
        _ if is_solid => "Solid",
        _ => "Open surfaces, with no volume",
    };
    Description::new(
        title,
        !totals.has_rough_faces && !totals.has_rough_curves,
        values.into_iter().filter(|row| row.0).map(|(_, name, value)| (name, value)).collect(),
    )
}

/// The angle between two subjects' datums, and their distance where that says more than the `least` one does.
fn relations(first: &Description, second: &Description, least: f64) -> Vec<(&'static str, Value)> {
    use Datum::{Line, Plane, Point};
    let Some(datums) = first.datum.zip(second.datum) else { return Vec::new() };
    let acute = |a: DVec3, b: DVec3| a.cross(b).length().atan2(a.dot(b).abs());
    let (distance, angle) = match datums {
        (Point(a), Point(b)) => (Some(a.distance(b)), None),
        (Point(a), Line(b, along)) | (Line(b, along), Point(a)) => {
            (Some((a - b).cross(along).length()), None)
        }
        (Point(a), Plane(b, normal)) | (Plane(b, normal), Point(a)) => {
            (Some((a - b).dot(normal).abs()), None)
        }
        (Line(a, along), Line(b, other)) => {
            let angle = acute(along, other);
            let skew = || (a - b).dot(along.cross(other).normalize()).abs();
            (Some(if angle < PARALLEL { (a - b).cross(along).length() } else { skew() }), Some(angle))
        }
        (Line(a, along), Plane(b, normal)) | (Plane(b, normal), Line(a, along)) => {
            let angle = PI / 2.0 - acute(along, normal);
            ((angle < PARALLEL).then(|| (a - b).dot(normal).abs()), Some(angle))
        }
        (Plane(a, normal), Plane(b, other)) => {
            let angle = acute(normal, other);
            ((angle < PARALLEL).then(|| (a - b).dot(normal).abs()), Some(angle))
        }
    };
    let name = match (first.is_round, second.is_round) {
        (true, true) => "Between centres",
        (false, false) => "Perpendicular",
        _ => "To the centre",
    };
    let distance = distance.filter(|distance| (distance - least).abs() > least * 1e-7 + 1e-9);
    let supplement =
        angle.filter(|angle| (PARALLEL..PI / 2.0 - PARALLEL).contains(angle)).map(|angle| PI - angle);
    let angles = [("Angle", angle), ("Supplement", supplement)]
        .map(|(name, angle)| Some((name, Value::Angle(angle?))));
    distance
        .map(|distance| (name, Value::Length(distance)))
        .into_iter()
        .chain(angles.into_iter().flatten())
        .collect()
}
