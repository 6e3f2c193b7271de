//! Applying a rigid motion or a reflection to entities.

use std::collections::BTreeMap;

use glam::{DAffine3, DVec3};

use super::error::{Edited, ensure};
use super::pointers::{self, update_entry};
use super::unshare::unshare;
use super::value::tidy;
use crate::assembly::Graph;
use crate::iges::schema::{self, Space};
use crate::iges::{DirectoryEntry, Document, EntityId, Family, Param, form, kind, params, record};
use crate::shapes;

/// Applies to each entity a motion that is given in its parent's space.
pub(super) fn displace(doc: &mut Document, mut moves: Vec<(EntityId, DAffine3)>) -> Edited {
    moves.retain(|(_, motion)| *motion != DAffine3::IDENTITY);
    if moves.is_empty() {
        return Ok(());
    }
    let passing: Vec<_> = moves.iter().map(|each| each.0).filter(|&id| passes_motion_on(doc, id)).collect();
    unshare(doc, &passing, |doc, user, pointer| pointer.owns && passes_motion_on(doc, user));
    let mut carriers = BTreeMap::new();
    let mut seen = pointers::Ids::default();
    while let Some((id, motion)) = moves.pop() {
        ensure(motion.is_finite(), || format!("{id} would be out of all bounds, or has a singular matrix"))?;
        if !seen.insert(id) {
            continue;
        }
        if passes_motion_on(doc, id) {
            let parts = schema::children(doc, id).into_iter().filter(|part| part.space != Space::Parameters);
            moves.extend(parts.map(|part| (part.target, motion)));
            continue;
        }
        let rest = move_parameters(doc, id, motion)?;
        if rest != DAffine3::IDENTITY {
            // Entities that share a matrix and a motion go on sharing one.
            let key = (
                doc.entry(id).matrix,
                doc.entry(id).kind == kind::NODE,
                rest.to_cols_array().map(f64::to_bits),
            );
            carriers.entry(key).or_insert((rest, Vec::new())).1.push(id);
        }
    }
    let graph = Graph::of(doc);
    for ((field, is_node, _), (motion, users)) in carriers {
        let matrix = motion * shapes::matrix(doc, users[0]);
        ensure(matrix.is_finite(), || format!("{} would be out of all bounds", users[0]))?;
        let old = doc.resolve(field.into()).filter(|&old| doc.entry(old).kind == kind::MATRIX);
        let form = old.map_or(if is_node { form::CARTESIAN_SYSTEM } else { 0 }, |old| doc.entry(old).form);
        match old
            .filter(|&old| doc.entry(old).matrix == 0 && graph.users(old) == pointers::sorted(users.clone()))
        {
            Some(own) if is_only_a_placement(doc, own, &users) => {
                let mut values = doc.params(own).to_vec();
                let cells = matrix_params(matrix);
                values.splice(..cells.len().min(values.len()), cells);
                doc.set_params(own, values);
                update_entry(doc, own, |entry| entry.form = form_of(matrix, form));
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
        kind::EDGE_LIST | kind::LOOP | kind::FACE | kind::SHELL => doc.entry(id).matrix == 0,
        kind::FLAG_NOTE => false,
        _ => {
            doc.entry(id).family() == Family::Callout
                && doc.entry(id).matrix == 0
                && !doc.entry(id).is_note()
                && parts_have_one()
        }
    }
}

/// Moves the positions on which the entity's matrix does not act. Returns what is left for the matrix.
fn move_parameters(doc: &mut Document, id: EntityId, motion: DAffine3) -> Edited<DAffine3> {
    let (kind, p) = (doc.entry(id).kind, doc.params(id));
    let (points, angle) = match kind {
        kind::SUBFIGURE_INSTANCE => {
            (vec![doc.record_in::<record::SubfigureInstance>(id, &p).position.index], None)
        }
        kind::NETWORK_INSTANCE => {
            (vec![doc.record_in::<record::NetworkInstance>(id, &p).position.index], None)
        }
        kind::RECTANGULAR_ARRAY => {
            let array: record::RectangularArray = doc.record_in(id, &p);
            (vec![array.corner.index], Some(array.rotation))
        }
        kind::CIRCULAR_ARRAY => {
            let array: record::CircularArray = doc.record_in(id, &p);
            (vec![array.centre.index], Some(array.start_angle))
        }
        kind::VERTEX_LIST => (doc.record_in::<record::VertexList>(id, &p).vertices.indices().collect(), None),
        _ => return Ok(motion),
    };
    let mut values = p.to_vec();
    let mut put = |index: usize, value: f64| {
        values.resize(values.len().max(index), Param::Default);
        values[index - 1] = tidy(value).into();
    };
    for at in points {
        let point = motion.transform_point3(p.vec3(at));
        ensure(point.is_finite(), || format!("{id} would be out of all bounds"))?;
        (0..3).for_each(|axis| put(at + axis, point[axis]));
    }
    if let Some(angle) = angle {
        let stays_flat = motion.z_axis.abs_diff_eq(DVec3::Z, 1e-12) && motion.matrix3.determinant() > 0.0;
        ensure(stays_flat, || format!("the array {id} lies in the XY plane, and can only turn about Z"))?;
        put(angle.index, angle.value + motion.x_axis.truncate().to_angle());
    }
    doc.set_params(id, values);
    Ok(if kind == kind::VERTEX_LIST { DAffine3::IDENTITY } else { DAffine3::from_mat3(motion.matrix3) })
}

fn matrix_params(matrix: DAffine3) -> Vec<Param> {
    let cell = |value: f64| if value.abs() < 4.0 * f64::EPSILON { 0.0 } else { tidy(value) };
    let row = |row| params![matrix.matrix3.row(row).map(cell), tidy(matrix.translation[row])];
    (0..3).flat_map(row).collect()
}

/// `form` is kept if it names a node's coordinate system; otherwise the matrix's handedness decides.
fn form_of(matrix: DAffine3, form: i32) -> i32 {
    if form >= form::CARTESIAN_SYSTEM { form } else { i32::from(matrix.matrix3.determinant() < 0.0) }
}

pub(super) fn add_matrix(doc: &mut Document, matrix: DAffine3, form: i32) -> EntityId {
    doc.add(DirectoryEntry::new(kind::MATRIX, form_of(matrix, form)), matrix_params(matrix))
}
