//! The entities that show another somewhere: instances, arrays and assemblies.

use glam::{DAffine3, DVec2, DVec3, dvec3};
use rustc_hash::FxHashSet;

use super::instances::too_many_instances;
use super::walk::{Heritage, Walk};
use super::{Placement, listed};
use crate::iges::{Code, EntityId, Finding, Params};
use crate::scene::style::Hierarchy;
use crate::shapes;

impl Walk<'_, '_> {
    /// Does nothing for an entity that places none.
    pub(super) fn place(&mut self, id: EntityId, heritage: &Heritage) {
        let (doc, entry) = (self.doc, self.doc.entry(id));
        if entry.is_macro_instance() {
            return self.show(id, id, [shapes::matrix(doc, id)], heritage);
        }
        if !matches!((entry.kind, entry.form), (184 | 408 | 412 | 414 | 420 | 430, _) | (416, 0 | 1)) {
            return;
        }
        let (p, own) = (doc.params(id), shapes::matrix(doc, id));
        // The entity's matrix turns the copy about its own origin, and does not act on the offset.
        let copy = |offset: DVec3, scale: DVec3| {
            DAffine3::from_translation(offset) * own * DAffine3::from_scale(scale)
        };
        let scale =
            |index: usize, default: f64| Some(p.real(index)).filter(|&scale| scale != 0.0).unwrap_or(default);
        let matrices = match entry.kind {
            184 => return self.assembly(id, &p, heritage),
            416 => return self.show(id, id, [own], heritage),
            408 => vec![copy(p.vec3(2), DVec3::splat(scale(5, 1.0)))],
            412 | 414 => match array_offsets(entry.kind, &p, self.survey.placements_left) {
                Some(offsets) => {
                    let scale = DVec3::splat(if entry.kind == 412 { scale(2, 1.0) } else { 1.0 });
                    offsets.into_iter().map(|offset| copy(offset, scale)).collect()
                }
                None => return self.report(too_many_instances(id)),
            },
            420 => {
                let (x, connect_points) = (scale(5, 1.0), listed(doc, id, 11));
                connect_points
                    .into_iter()
                    .filter(|&point| doc.entry(point).kind == 132)
                    .for_each(|point| self.member(point, heritage));
                vec![copy(p.vec3(2), dvec3(x, scale(6, x), scale(7, x)))]
            }
            _ => vec![own],
        };
        match doc.resolve(p.int(1)) {
            Some(target) => self.show(id, target, matrices, heritage),
            None => self.report(
                Finding::new(
                    Code::UnusableGeometry,
                    format!("parameter 1 is {}, which names no entity", p.int(1)),
                )
                .on(id),
            ),
        }
    }

    /// The subfigure that marks a point, or the geometry that marks a connect point.
    pub(super) fn place_symbol(&mut self, id: EntityId, heritage: &Heritage) {
        let (p, own) = (self.doc.params(id), shapes::matrix(self.doc, id));
        let Some(symbol) = self.doc.resolve(p.int(4)) else { return };
        match (self.doc.entry(id).kind, self.doc.entry(symbol).kind) {
            (_, 308) => self.show(id, symbol, [own * DAffine3::from_translation(p.vec3(1))], heritage),
            (116, 408) => self.show(id, symbol, [own], heritage),
            (132, _) if self.doc.entry(symbol).status.is_physically_dependent() => {
                self.show(id, symbol, [own], heritage)
            }
            _ => {}
        }
    }

    fn assembly(&mut self, id: EntityId, p: &Params, heritage: &Heritage) {
        let (doc, count) = (self.doc, p.count(1, 1).unwrap_or(0));
        for at in 2..2 + count {
            let matrix = doc.resolve(p.int(at + count)).filter(|&matrix| doc.entry(matrix).kind == 124);
            let matrix = matrix.map_or(DAffine3::IDENTITY, |matrix| shapes::matrix_entity(doc, matrix));
            if let Some(item) = doc.resolve(p.int(at)) {
                self.show(id, item, [shapes::matrix(doc, id) * matrix], heritage);
            }
        }
    }

    fn show(
        &mut self,
        id: EntityId,
        target: EntityId,
        matrices: impl IntoIterator<Item = DAffine3>,
        heritage: &Heritage,
    ) {
        let found = match self.doc.entry(target).kind {
            416 => self.survey.referenced(self.source, target),
            _ if id == target && self.doc.entry(id).is_macro_instance() => {
                self.survey.made_by(self.source, id).map(|figure| (figure, 1.0))
            }
            _ => Ok((self.survey.figure(self.source, Some(target)), 1.0)),
        };
        match found {
            Ok((figure, scale)) => {
                let scaled =
                    matrices.into_iter().map(|matrix| matrix * DAffine3::from_scale(DVec3::splat(scale)));
                self.show_figure(id, figure, scaled, heritage);
            }
            Err(finding) => self.report(finding),
        }
    }

    fn show_figure(
        &mut self,
        id: EntityId,
        figure: usize,
        matrices: impl Iterator<Item = DAffine3>,
        heritage: &Heritage,
    ) {
        let (style, overrides) = (self.style_of(id, heritage), Hierarchy::of(self.doc, id).colour);
        // What a macro makes already has its instance's looks, unless the macro set others.
        let overrides = overrides && !self.doc.entry(id).is_macro_instance();
        for matrix in matrices.map(|matrix| heritage.placed(matrix)) {
            if self.survey.placements_left == 0 {
                return self.report(too_many_instances(id));
            }
            self.survey.placements_left -= 1;
            self.figure.placements.push(Placement { figure, entity: id, matrix, style, overrides });
        }
    }
}

/// Where the copies of a 412 or 414 stand, after its do or don't list; none if they are more than `limit`.
fn array_offsets(kind: i32, p: &Params, limit: usize) -> Option<Vec<DVec3>> {
    let number = |index: usize| p.int(index).max(0) as u64;
    let (count, list_at) =
        if kind == 412 { (number(6).saturating_mul(number(7)), 11) } else { (number(2), 9) };
    let offset = |position: u64| {
        let step = if kind == 412 {
            let cell = DVec2::new((position / number(7)) as f64, (position % number(7)) as f64);
            DVec2::from_angle(p.real(10)).rotate(cell * p.vec2(8))
        } else {
            DVec2::from_angle(p.real(7) + position as f64 * p.real(8)) * p.real(6)
        };
        p.vec3(3) + step.extend(0.0)
    };
    let named = (0..p.count(list_at, 1).unwrap_or(0)).filter_map(|n| number(list_at + 2 + n).checked_sub(1));
    let named: Vec<u64> = named.filter(|&position| position < count).collect();
    if number(list_at) > 0 && p.int(list_at + 1) == 0 {
        return Some(named.into_iter().map(offset).collect());
    }
    let left_out: FxHashSet<u64> = named.into_iter().collect();
    (count <= limit as u64)
        .then(|| (0..count).filter(|position| !left_out.contains(position)).map(offset).collect())
}
