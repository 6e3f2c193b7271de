//! The entities that show another somewhere: instances, arrays and assemblies.

use glam::{DAffine3, DVec2, DVec3, dvec3};
use rustc_hash::FxHashSet;

use super::graph::item_matrix;
use super::instances::too_many_instances;
use super::model::Placement;
use super::style::Hierarchy;
use super::walk::{Inherited, Walk};
use crate::iges::{EntityId, form, kind, record};
use crate::shapes;

impl Walk<'_, '_> {
    /// Does nothing for an entity that places none.
    pub(super) fn place(&mut self, id: EntityId, inherited: &Inherited) {
        let (doc, entry) = (self.doc, self.doc.entry(id));
        let own = || shapes::matrix(doc, id);
        // The entity's matrix turns the copy about its own origin, and does not act on the offset.
        let copies = |offsets: &[DVec3], scale: DVec3| {
            let turned = own() * DAffine3::from_scale(scale);
            offsets.iter().map(|&offset| DAffine3::from_translation(offset) * turned).collect::<Vec<_>>()
        };
        let or = |scale: f64, default: f64| if scale == 0.0 { default } else { scale };
        let room = self.collector.placements_left;
        let (shown, matrices) = match (entry.kind, entry.form) {
            _ if entry.is_macro_instance() => return self.show(id, id, [own()], inherited),
            (kind::EXTERNAL_REFERENCE, form::ONE_DEFINITION | form::WHOLE_FILE) => {
                return self.show(id, id, [own()], inherited);
            }
            (kind::SOLID_ASSEMBLY, _) => {
                let (own, assembly) = (own(), doc.record::<record::SolidAssembly>(id));
                let items = assembly
                    .items
                    .iter()
                    .enumerate()
                    .filter_map(|(place, item)| Some((place, item.target(doc)?)));
                return items.for_each(|(place, item)| {
                    self.show(id, item, [own * item_matrix(doc, &assembly, place)], inherited)
                });
            }
            (kind::SUBFIGURE_INSTANCE, _) => {
                let record::SubfigureInstance { definition, position, scale } = doc.record(id);
                (definition, Some(copies(&[position.value], DVec3::splat(or(scale.value, 1.0)))))
            }
            (kind::RECTANGULAR_ARRAY, _) => {
                let array: record::RectangularArray = doc.record(id);
                let scale = DVec3::splat(or(array.scale, 1.0));
                (array.base, grid_offsets(&array, room).map(|offsets| copies(&offsets, scale)))
            }
            (kind::CIRCULAR_ARRAY, _) => {
                let array: record::CircularArray = doc.record(id);
                (array.base, ring_offsets(&array, room).map(|offsets| copies(&offsets, DVec3::ONE)))
            }
            (kind::NETWORK_INSTANCE, _) => {
                let instance: record::NetworkInstance = doc.record(id);
                let points = instance
                    .ports
                    .connect_points
                    .iter()
                    .filter_map(|point| point.target_of_kind(doc, kind::CONNECT_POINT));
                points.for_each(|point| self.member(point, inherited));
                let x = or(instance.scale_x, 1.0);
                let scale = dvec3(x, or(instance.scale_y, x), or(instance.scale_z, x));
                (instance.definition, Some(copies(&[instance.position.value], scale)))
            }
            (kind::SOLID_INSTANCE, _) => (doc.record::<record::SolidInstance>(id).solid, Some(vec![own()])),
            _ => return,
        };
        match (shown.target(doc), matrices) {
            (_, None) => self.report(too_many_instances(id)),
            (Some(target), Some(matrices))
                if matrices == [DAffine3::IDENTITY] && self.dissolve(id, target, inherited) => {}
            (Some(target), Some(matrices)) => self.show(id, target, matrices, inherited),
            (None, _) => self.report(shapes::dangling(id, shown)),
        }
    }

    /// The subfigure that marks a point, or the geometry that marks a connect point.
    pub(super) fn place_symbol(&mut self, id: EntityId, inherited: &Inherited) {
        let record::Point { position, symbol } = self.doc.record(id);
        let Some(symbol) = symbol.target(self.doc) else { return };
        let own = shapes::matrix(self.doc, id);
        match (self.doc.entry(id).kind, self.doc.entry(symbol).kind) {
            (_, kind::SUBFIGURE) => {
                self.show(id, symbol, [own * DAffine3::from_translation(position)], inherited)
            }
            (kind::POINT, kind::SUBFIGURE_INSTANCE) => self.show(id, symbol, [own], inherited),
            (kind::CONNECT_POINT, _) if self.doc.entry(symbol).status.is_physically_dependent() => {
                self.show(id, symbol, [own], inherited)
            }
            _ => {}
        }
    }

    fn show(
        &mut self,
        id: EntityId,
        target: EntityId,
        matrices: impl IntoIterator<Item = DAffine3>,
        inherited: &Inherited,
    ) {
        let found = match self.doc.entry(target).kind {
            kind::EXTERNAL_REFERENCE => self.collector.referenced(self.source, target),
            _ if id == target && self.doc.entry(id).is_macro_instance() => {
                self.collector.made_by(self.source, id).map(|figure| (figure, 1.0))
            }
            _ => Ok((self.collector.figure(self.source, Some(target)), 1.0)),
        };
        match found {
            Ok((figure, scale)) => {
                let scaled =
                    matrices.into_iter().map(|matrix| matrix * DAffine3::from_scale(DVec3::splat(scale)));
                self.show_figure(id, figure, scaled, inherited);
            }
            Err(finding) => self.report(finding),
        }
    }

    fn show_figure(
        &mut self,
        id: EntityId,
        figure: usize,
        matrices: impl Iterator<Item = DAffine3>,
        inherited: &Inherited,
    ) {
        let (style, overrides) = (self.style_of(id, inherited), Hierarchy::of(self.doc, id).colour);
        // What a macro makes already has its instance's looks, unless the macro set others.
        let overrides = overrides && !self.doc.entry(id).is_macro_instance();
        for matrix in matrices.map(|matrix| inherited.placed(matrix)) {
            if self.collector.placements_left == 0 {
                return self.report(too_many_instances(id));
            }
            self.collector.placements_left -= 1;
            self.figure.placements.push(Placement { figure, entity: id, matrix, style, overrides });
        }
    }
}

fn grid_offsets(array: &record::RectangularArray, limit: usize) -> Option<Vec<DVec3>> {
    let [columns, rows] = [array.columns, array.rows].map(|count| count.max(0) as u64);
    let offset = |position: u64| {
        let cell = DVec2::new((position / rows) as f64, (position % rows) as f64);
        array.corner.value + DVec2::from_angle(array.rotation.value).rotate(cell * array.spacing).extend(0.0)
    };
    Some(
        shown_positions(columns.saturating_mul(rows), &array.listed, limit)?
            .into_iter()
            .map(offset)
            .collect(),
    )
}

fn ring_offsets(array: &record::CircularArray, limit: usize) -> Option<Vec<DVec3>> {
    let offset = |position: u64| {
        let angle = array.start_angle.value + position as f64 * array.step_angle;
        array.centre.value + (DVec2::from_angle(angle) * array.radius).extend(0.0)
    };
    Some(shown_positions(array.copies.max(0) as u64, &array.listed, limit)?.into_iter().map(offset).collect())
}

/// Which of an array's `count` copies its do or don't list leaves, from 0; none if they are more than `limit`.
fn shown_positions(count: u64, listed: &record::ArrayPositions, limit: usize) -> Option<Vec<u64>> {
    let named = listed.positions.iter().filter_map(|&position| (position.max(0) as u64).checked_sub(1));
    let named = named.filter(|&position| position < count);
    if listed.count.value > 0 && !listed.are_left_out {
        return Some(named.collect());
    }
    let left_out: FxHashSet<u64> = named.collect();
    (count <= limit as u64).then(|| (0..count).filter(|position| !left_out.contains(position)).collect())
}
