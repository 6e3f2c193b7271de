//! CSG primitives (150 to 168), as the faces that bound them.

use std::f64::consts::{PI, TAU};

use glam::{DAffine3, DVec3, dvec3};

use super::reader::{Read, Reader, unusable};
use super::surface::frame;
use crate::geometry::{Conic, Curve, Face, Span, extruded_solid, revolved_solid};
use crate::iges::{Document, EntityId, Params, kind, record};

impl Reader<'_> {
    /// The faces point either way; sewing them turns them outward.
    pub(crate) fn primitive(&mut self, id: EntityId) -> Read<Vec<Face>> {
        let entry = self.doc.entry(id);
        let (faces, placement) = self.enter(id, |reader, p| match entry.kind {
            kind::SOLID_OF_REVOLUTION => {
                Ok((reader.solid_of_revolution(id, p, entry.form == 0)?, DAffine3::IDENTITY))
            }
            kind::SOLID_OF_EXTRUSION => {
                let record::SolidOfExtrusion { curve, length, direction } = reader.record(id, p)?;
                let outline = closed(reader.joined_curve(reader.follow(id, curve)?)?, &[]);
                Ok((extruded_solid(outline, direction.normalize_or(DVec3::Z) * length), DAffine3::IDENTITY))
            }
            _ => Ok(standard_solid(reader.doc, id, p)),
        })?;
        let mut faces =
            faces.filter(|faces| !faces.is_empty()).ok_or_else(|| unusable(id, "it has no volume"))?;
        let matrix = super::matrix(self.doc, id) * placement;
        faces.iter_mut().for_each(|face| face.transform(&matrix));
        Ok(faces)
    }

    fn solid_of_revolution(&mut self, id: EntityId, p: &Params, to_axis: bool) -> Read<Option<Vec<Face>>> {
        let solid: record::SolidOfRevolution = self.record(id, p)?;
        let curve = self.joined_curve(self.follow(id, solid.curve)?)?;
        let (origin, axis) = (solid.axis_point, solid.axis.normalize_or(DVec3::Z));
        let feet =
            [curve.end(), curve.start()].map(|end| origin + (end - origin).project_onto_normalized(axis));
        let fraction = Some(solid.fraction_of_turn)
            .filter(|&fraction| fraction > 0.0)
            .map_or(1.0, |fraction| fraction.min(1.0));
        Ok(revolved_solid(closed(curve, if to_axis { &feet } else { &[] }), origin, axis, fraction * TAU))
    }
}

/// The solid in its own frame, and that frame.
fn standard_solid(doc: &Document, id: EntityId, p: &Params) -> (Option<Vec<Face>>, DAffine3) {
    let placed = |axes: record::Frame| {
        frame(axes.origin, axes.z_axis.normalize_or(DVec3::Z), axes.x_axis.normalize_or(DVec3::X))
    };
    // Profiles are drawn in XY and turn about X, which this frame lays along the solid's axis.
    let along = |origin: DVec3, axis: DVec3| {
        let upright = frame(origin, axis.normalize_or(DVec3::Z), DVec3::X);
        DAffine3::from_cols(upright.z_axis, upright.x_axis, upright.y_axis, upright.translation)
    };
    let turned = |profile: Vec<Span>| revolved_solid(profile, DVec3::ZERO, DVec3::X, TAU);
    let arc = |centre: DVec3, radius: f64, sweep: f64| {
        Curve::Conic(Conic::arc(centre, radius, [0.0, sweep])).into_spans()
    };
    match doc.entry(id).kind {
        kind::BLOCK | kind::WEDGE => {
            let record::Block { size, top_length, frame } = doc.record_in(id, p);
            let section = polygon(&[[0.0, 0.0], [size.x, 0.0], [top_length, size.y], [0.0, size.y]]);
            (extruded_solid(section, DVec3::Z * size.z), placed(frame))
        }
        kind::CYLINDER | kind::CONE => {
            let record::Frustum { height, base_radius, top_radius, base_centre, axis } = doc.record_in(id, p);
            let profile = polygon(&[[0.0, 0.0], [0.0, base_radius], [height, top_radius], [height, 0.0]]);
            (turned(profile), along(base_centre, axis))
        }
        kind::SPHERE => {
            let record::Sphere { radius, centre } = doc.record_in(id, p);
            (turned(arc(DVec3::ZERO, radius, PI)), along(centre, DVec3::Z))
        }
        kind::TORUS => {
            let record::Torus { major_radius, minor_radius, centre, axis } = doc.record_in(id, p);
            (turned(arc(DVec3::Y * major_radius, minor_radius, TAU)), along(centre, axis))
        }
        _ => {
            let record::Ellipsoid { radii, frame } = doc.record_in(id, p);
            (turned(arc(DVec3::ZERO, 1.0, PI)), placed(frame) * DAffine3::from_scale(radii))
        }
    }
}

/// Lines through the points in turn, leaving out those no longer than `gap`.
fn lines(points: &[DVec3], gap: f64) -> impl Iterator<Item = Span> {
    let long = points.windows(2).filter(move |pair| pair[0].distance(pair[1]) > gap);
    long.map(|pair| Span::whole(Curve::Line([pair[0], pair[1]])))
}

fn polygon(corners: &[[f64; 2]]) -> Vec<Span> {
    let points: Vec<DVec3> = corners.iter().chain(&corners[..1]).map(|&[x, y]| dvec3(x, y, 0.0)).collect();
    lines(&points, 0.0).collect()
}

/// An open curve with lines from its end, by way of `detour`, back to its start; a closed one as it is.
fn closed(curve: Curve, detour: &[DVec3]) -> Vec<Span> {
    let (start, end, gap) = (curve.start(), curve.end(), curve.rough_bounds().diagonal() * 1e-6);
    let mut spans = match curve {
        Curve::Polyline(points) => lines(&points, gap).collect(),
        curve => curve.into_spans(),
    };
    if start.distance(end) > gap {
        spans.extend(lines(&[&[end], detour, &[start]].concat(), gap));
    }
    spans
}
