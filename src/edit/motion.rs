//! Moving, rotating, mirroring and scaling.
//!
//! A move or a turn goes into the entity's matrix, which leaves its record and its trims alone. IGES
//! matrices may not scale, so scaling multiplies the lengths in the records and then moves the result.

use glam::{DAffine3, DMat3, DVec3};

use super::displace::displace;
use super::error::{Edited, ensure, subject};
use super::{pointers, rescale};
use crate::assembly::{Graph, MAX_MAGNITUDE};
use crate::iges::{DirectoryEntry, Document, EntityId, kind};

/// In the space of the model, or of the subfigure definition or drawing that holds the entity.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Motion {
    Move(DVec3),
    Rotate {
        degrees: f64,
        axis: DVec3,
        centre: DVec3,
    },
    Scale {
        factor: f64,
        centre: DVec3,
    },
    /// In the plane through `centre`.
    Mirror {
        normal: DVec3,
        centre: DVec3,
    },
}

impl Motion {
    pub(super) fn vet(&self) -> Edited {
        match *self {
            Self::Move(_) => Ok(()),
            Self::Rotate { axis, .. } => {
                ensure(axis.try_normalize().is_some(), || "the axis needs a direction".into())
            }
            Self::Mirror { normal, .. } => {
                ensure(normal.try_normalize().is_some(), || "the plane's normal needs a direction".into())
            }
            Self::Scale { factor, .. } => {
                ensure(factor > 0.0, || "the factor must be more than 0".into())?;
                let least = MAX_MAGNITUDE.recip();
                ensure((least..=MAX_MAGNITUDE).contains(&factor), || {
                    format!("the factor must lie between {least:e} and {MAX_MAGNITUDE:e}")
                })
            }
        }
    }
}

/// Exact at multiples of 90°.
pub(super) fn sin_cos_degrees(degrees: f64) -> (f64, f64) {
    let (sin, cos) = degrees.rem_euclid(360.0).to_radians().sin_cos();
    if degrees % 90.0 == 0.0 { (sin.round() + 0.0, cos.round() + 0.0) } else { (sin, cos) }
}

fn rotation(axis: DVec3, degrees: f64) -> DMat3 {
    let (sin, cos) = sin_cos_degrees(degrees);
    let [x, y, z] = DVec3::AXES.map(|v| v * cos + axis.cross(v) * sin + axis * axis.dot(v) * (1.0 - cos));
    DMat3::from_cols(x, y, z)
}

pub(super) fn transform(
    doc: &mut Document,
    entities: &[EntityId],
    motion: &Motion,
    notes: &mut Vec<String>,
) -> Edited {
    let graph = Graph::of(doc);
    let roots = movable(doc, &graph, entities, notes);
    ensure(!roots.is_empty(), || format!("{} has no place in the model", subject(entities)))?;
    let placements: Vec<_> = roots.iter().map(|&id| graph.placement(id)).collect();
    let (linear, centre, offset) = match *motion {
        Motion::Move(offset) => (DMat3::IDENTITY, DVec3::ZERO, offset),
        Motion::Rotate { degrees, axis, centre } => {
            (rotation(axis.normalize(), degrees), centre, DVec3::ZERO)
        }
        Motion::Mirror { normal, centre } => {
            let [x, y, z] = DVec3::AXES.map(|axis| axis.reflect(normal.normalize()));
            (DMat3::from_cols(x, y, z), centre, DVec3::ZERO)
        }
        Motion::Scale { factor, centre } => (DMat3::from_diagonal(DVec3::splat(factor)), centre, DVec3::ZERO),
    };
    let wanted = DAffine3::from_mat3_translation(linear, centre - linear * centre + offset);
    if let Motion::Scale { factor, .. } = *motion {
        rescale::scale_entities(doc, &roots, factor)?;
    }
    let local = |placement: DAffine3| {
        let whole = placement.inverse() * wanted * placement;
        if matches!(motion, Motion::Rotate { .. } | Motion::Mirror { .. }) {
            whole
        } else {
            DAffine3::from_translation(whole.translation)
        }
    };
    displace(doc, roots.into_iter().zip(placements.into_iter().map(local)).collect())
}

/// What the user means by these entities: a group's members, an element's nodes, a face's whole solid.
fn movable(doc: &Document, graph: &Graph, entities: &[EntityId], notes: &mut Vec<String>) -> Vec<EntityId> {
    let chosen = pointers::closure(doc, entities.iter().copied(), |user, pointer| {
        pointers::is_member(doc, user, pointer)
            || pointer.owns && doc.entry(user).kind == kind::FINITE_ELEMENT
    });
    let is_movable = |entry: &DirectoryEntry| {
        entry.kind != kind::FINITE_ELEMENT && entry.is_placed() || entry.is_subfigure()
    };
    let whole = |id: EntityId| {
        let is_body = |owner: &EntityId| {
            doc.entry(*owner).is_topology() || doc.entry(*owner).kind == kind::MANIFOLD_SOLID
        };
        let body = graph.owners(id).take_while(is_body).last();
        body.filter(|_| doc.entry(id).is_topology()).unwrap_or(id)
    };
    let wholes: Vec<_> = chosen.iter().copied().filter(|&id| is_movable(doc.entry(id))).map(whole).collect();
    let roots = pointers::outermost(doc, &wholes);
    let bodies = roots.iter().filter(|id| !chosen.contains(id));
    notes.extend(bodies.map(|body| format!("faces share their edges, so the whole of {body} was changed")));
    let definitions =
        roots.iter().filter_map(|&id| graph.container(id)).filter(|&id| doc.entry(id).kind != kind::DRAWING);
    notes.extend(
        pointers::sorted(definitions)
            .iter()
            .map(|id| format!("every instance of the subfigure {id} follows")),
    );
    roots
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use super::*;
    use crate::iges::testing::{document, id};
    use crate::shapes;

    const QUARTER: Motion = Motion::Rotate { degrees: 90.0, axis: DVec3::Z, centre: DVec3::X };
    const TURN_ABOUT_X: &str = "124,1.,0.,0.,0.,0.,0.,-1.,0.,0.,1.,0.,5.;";

    fn moved(doc: &mut Document, line: i64, motion: Motion) {
        transform(doc, &[id(line)], &motion, &mut Vec::new()).unwrap();
    }

    fn start(doc: &Document, line: i64) -> DVec3 {
        shapes::curve(doc, id(line)).unwrap().start()
    }

    #[test]
    fn a_shared_matrix_is_left_to_its_other_user_and_an_own_one_is_reused() {
        let line = "matrix=1: 110,2.,0.,0.,3.,0.,0.;";
        let mut doc = document(&[TURN_ABOUT_X, line, line]);
        moved(&mut doc, 3, QUARTER);
        moved(&mut doc, 3, Motion::Move(DVec3::Z));
        assert_eq!([start(&doc, 3), start(&doc, 5)], [dvec3(1.0, 1.0, 6.0), dvec3(2.0, 0.0, 5.0)]);
        assert_eq!(doc.len(), 4);
    }

    #[test]
    fn a_part_moves_in_model_space_whatever_its_owner_s_matrix() {
        let mut doc = document(&[TURN_ABOUT_X, "110,2.,1.,0.,3.,0.,0.;", "matrix=1: 102,1,3;"]);
        moved(&mut doc, 3, Motion::Move(DVec3::Y));
        assert_eq!(start(&doc, 5), dvec3(2.0, 1.0, 6.0));
        moved(&mut doc, 3, Motion::Scale { factor: 2.0, centre: DVec3::X });
        assert_eq!(start(&doc, 5), dvec3(3.0, 2.0, 12.0));
    }

    #[test]
    fn a_mirrored_solid_is_the_other_hand_with_its_faces_outward() {
        let mut doc = document(&[TURN_ABOUT_X, "matrix=1: 152,4.,2.,1.,1.;"]);
        let mass = |doc: &Document| {
            let scene = crate::scene::build(doc, &Default::default(), &Default::default()).unwrap();
            crate::scene::mass_properties(&scene)
        };
        let before = mass(&doc);
        moved(&mut doc, 3, Motion::Mirror { normal: DVec3::X * 3.0, centre: DVec3::X * 10.0 });
        let (after, centre) = (mass(&doc), before.centre.unwrap());
        assert!((after.volume - 5.0).abs() < 1e-9 && doc.entry(id(1)).form == 1);
        assert!(after.centre.unwrap().abs_diff_eq(centre.with_x(20.0 - centre.x), 1e-9));
    }

    #[test]
    fn an_instance_changes_and_its_definition_does_not() {
        let mut doc = document(&["110,1.,0.,0.,2.,0.,0.;", "308,0,1HA,1,1;", "408,3,3.,0.,0.;"]);
        moved(&mut doc, 5, QUARTER);
        moved(&mut doc, 5, Motion::Scale { factor: 2.0, centre: DVec3::ZERO });
        let record = doc.params(id(5));
        let placed =
            shapes::matrix(&doc, id(5)).transform_point3(start(&doc, 1) * record.real(5)) + record.vec3(2);
        // (4, 0, 0), turned about (1, 0, 0) to (1, 3, 0), and doubled.
        assert_eq!((start(&doc, 1), placed), (DVec3::X, dvec3(2.0, 6.0, 0.0)));
    }
}
