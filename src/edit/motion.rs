//! Moving, rotating and scaling.
//!
//! A move or a turn goes into the entity's matrix, which leaves its record and its trims alone. IGES
//! matrices may not scale, so scaling multiplies the lengths in the records and then moves the result.

use std::collections::BTreeMap;

use glam::{DAffine3, DMat3, DVec3};

use super::graph::{self, Owners, update_entry};
use super::value::tidy;
use super::{Edited, copy, ensure, rescale, subject};
use crate::iges::schema;
use crate::iges::{DirectoryEntry, Document, EntityId, Param, params};
use crate::shapes;

/// In the space of the model, or of the subfigure definition or drawing that holds the entity.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Motion {
    Move(DVec3),
    Rotate { degrees: f64, axis: DVec3, centre: DVec3 },
    Scale { factor: f64, centre: DVec3 },
}

impl Motion {
    pub(super) fn vet(&self) -> Edited {
        match *self {
            Self::Move(_) => Ok(()),
            Self::Rotate { axis, .. } => {
                ensure(axis.try_normalize().is_some(), || "the axis needs a direction".into())
            }
            Self::Scale { factor, .. } => ensure(factor > 0.0, || "the factor must be more than 0".into()),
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
    let owners = Owners::new(doc);
    let roots = movable(doc, &owners, entities, notes);
    ensure(!roots.is_empty(), || format!("{} has no place in the model", subject(entities)))?;
    let placements: Vec<_> = roots.iter().map(|&id| owners.placement(doc, id)).collect();
    let (linear, centre, offset) = match *motion {
        Motion::Move(offset) => (DMat3::IDENTITY, DVec3::ZERO, offset),
        Motion::Rotate { degrees, axis, centre } => {
            (rotation(axis.normalize(), degrees), centre, DVec3::ZERO)
        }
        Motion::Scale { factor, centre } => (DMat3::from_diagonal(DVec3::splat(factor)), centre, DVec3::ZERO),
    };
    let wanted = DAffine3::from_mat3_translation(linear, centre - linear * centre + offset);
    if let Motion::Scale { factor, .. } = *motion {
        rescale::scale_entities(doc, &roots, factor)?;
    }
    let local = |placement: DAffine3| {
        let whole = placement.inverse() * wanted * placement;
        if matches!(motion, Motion::Rotate { .. }) {
            whole
        } else {
            DAffine3::from_translation(whole.translation)
        }
    };
    displace(doc, roots.into_iter().zip(placements.into_iter().map(local)).collect())
}

/// What the user means by these entities: a group's members, an element's nodes, a face's whole solid.
fn movable(doc: &Document, owners: &Owners, entities: &[EntityId], notes: &mut Vec<String>) -> Vec<EntityId> {
    let chosen = graph::closure(doc, entities.iter().copied(), |user, pointer| {
        graph::is_member(doc, user, pointer) || pointer.owns && doc.entry(user).kind == 136
    });
    let is_movable =
        |entry: &DirectoryEntry| entry.kind != 136 && graph::is_placed(entry) || graph::is_definition(entry);
    let whole = |id: EntityId| {
        let is_body =
            |owner: &EntityId| graph::is_topology(doc.entry(*owner)) || doc.entry(*owner).kind == 186;
        let body = owners.above(id).take_while(is_body).last();
        body.filter(|_| graph::is_topology(doc.entry(id))).unwrap_or(id)
    };
    let wholes: Vec<_> = chosen.iter().copied().filter(|&id| is_movable(doc.entry(id))).map(whole).collect();
    let roots = graph::outermost(doc, &wholes);
    let bodies = roots.iter().filter(|id| !chosen.contains(id));
    notes.extend(bodies.map(|body| format!("faces share their edges, so the whole of {body} was changed")));
    let definitions =
        roots.iter().filter_map(|&id| owners.container(doc, id)).filter(|&id| doc.entry(id).kind != 404);
    notes.extend(
        graph::sorted(definitions).iter().map(|id| format!("every instance of the subfigure {id} follows")),
    );
    roots
}

/// Applies to each entity a motion that is given in its parent's space.
pub(super) fn displace(doc: &mut Document, mut moves: Vec<(EntityId, DAffine3)>) -> Edited {
    moves.retain(|(_, motion)| *motion != DAffine3::IDENTITY);
    if moves.is_empty() {
        return Ok(());
    }
    let passing: Vec<_> = moves.iter().map(|each| each.0).filter(|&id| passes_motion_on(doc, id)).collect();
    copy::unshare(doc, &passing, |doc, user, pointer| pointer.owns && passes_motion_on(doc, user));
    let mut carriers = BTreeMap::new();
    let mut seen = graph::Ids::default();
    while let Some((id, motion)) = moves.pop() {
        ensure(motion.is_finite(), || format!("{id} would be out of all bounds, or has a singular matrix"))?;
        if !seen.insert(id) {
            continue;
        }
        if passes_motion_on(doc, id) {
            // What a loop points to, other than lists, are curves in a surface's parameters.
            let in_space = |part: EntityId| doc.entry(id).kind != 508 || graph::is_topology(doc.entry(part));
            let parts = schema::children(doc, id).into_iter().filter(|part| in_space(part.target));
            moves.extend(parts.map(|part| (part.target, motion)));
            continue;
        }
        let rest = move_parameters(doc, id, motion)?;
        if rest != DAffine3::IDENTITY {
            // Entities that share a matrix and a motion go on sharing one.
            let key =
                (doc.entry(id).matrix, doc.entry(id).kind == 134, rest.to_cols_array().map(f64::to_bits));
            carriers.entry(key).or_insert((rest, Vec::new())).1.push(id);
        }
    }
    let used_by = doc.used_by();
    for ((field, is_node, _), (motion, users)) in carriers {
        let matrix = motion * shapes::matrix(doc, users[0]);
        ensure(matrix.is_finite(), || format!("{} would be out of all bounds", users[0]))?;
        let old = doc.resolve(field.into()).filter(|&old| doc.entry(old).kind == 124);
        let form = old.map_or(if is_node { 10 } else { 0 }, |old| doc.entry(old).form);
        match old.filter(|&old| doc.entry(old).matrix == 0 && used_by.of(old) == graph::sorted(users.clone()))
        {
            Some(own) if is_only_a_placement(doc, own, &users) => {
                let trailing = doc.params(own).to_vec().into_iter().skip(12);
                doc.set_params(own, matrix_params(matrix).into_iter().chain(trailing).collect());
            }
            _ => {
                let pointer = add_matrix(doc, matrix, form).pointer() as i32;
                users.iter().for_each(|&id| update_entry(doc, id, |entry| entry.matrix = pointer));
            }
        }
    }
    Ok(())
}

/// An assembly or a node may also name its own matrix among its parameters.
fn is_only_a_placement(doc: &Document, matrix: EntityId, users: &[EntityId]) -> bool {
    users.iter().all(|&user| schema::children(doc, user).iter().all(|child| child.target != matrix))
}

/// Topology may have no matrix, and neither may a dimension whose parts have one.
fn passes_motion_on(doc: &Document, id: EntityId) -> bool {
    let parts_have_one = || schema::children(doc, id).iter().any(|part| doc.entry(part.target).matrix != 0);
    match doc.entry(id).kind {
        504..=514 => doc.entry(id).matrix == 0,
        202..=206 | 210 | 216..=228 => doc.entry(id).matrix == 0 && parts_have_one(),
        _ => false,
    }
}

/// Moves the positions on which the entity's matrix does not act. Returns what is left for the matrix.
fn move_parameters(doc: &mut Document, id: EntityId, motion: DAffine3) -> Edited<DAffine3> {
    let (kind, record) = (doc.entry(id).kind, doc.params(id));
    let (points, angle) = match kind {
        408 | 420 => (vec![2], None),
        412 => (vec![3], Some(10)),
        414 => (vec![3], Some(7)),
        502 => ((0..record.count(1, 3).unwrap_or(0)).map(|vertex| 2 + 3 * vertex).collect(), None),
        _ => return Ok(motion),
    };
    let mut values = record.to_vec();
    let mut put = |index: usize, value: f64| {
        values.resize(values.len().max(index), Param::Default);
        values[index - 1] = tidy(value).into();
    };
    for at in points {
        let point = motion.transform_point3(record.vec3(at));
        ensure(point.is_finite(), || format!("{id} would be out of all bounds"))?;
        (0..3).for_each(|axis| put(at + axis, point[axis]));
    }
    if let Some(at) = angle {
        let stays_flat = motion.z_axis.abs_diff_eq(DVec3::Z, 1e-12);
        ensure(stays_flat, || format!("the array {id} lies in the XY plane, and can only turn about Z"))?;
        put(at, record.real(at) + motion.x_axis.truncate().to_angle());
    }
    doc.set_params(id, values);
    Ok(if kind == 502 { DAffine3::IDENTITY } else { DAffine3::from_mat3(motion.matrix3) })
}

fn matrix_params(matrix: DAffine3) -> Vec<Param> {
    let cell = |value: f64| if value.abs() < 4.0 * f64::EPSILON { 0.0 } else { tidy(value) };
    let row = |row| params![matrix.matrix3.row(row).map(cell), tidy(matrix.translation[row])];
    (0..3).flat_map(row).collect()
}

/// `form` is kept if it names a node's coordinate system; otherwise the matrix's handedness decides.
pub(super) fn add_matrix(doc: &mut Document, matrix: DAffine3, form: i32) -> EntityId {
    let form = if form >= 10 { form } else { i32::from(matrix.matrix3.determinant() < 0.0) };
    doc.add(DirectoryEntry::new(124, form), matrix_params(matrix))
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use super::*;
    use crate::iges::testing::{document, id};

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
