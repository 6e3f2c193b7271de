//! Multiplying lengths, for a change of unit or of size.
//!
//! The schema says which parameters are lengths. But a trim lies in its surface's parameters, of which
//! none, one or both are lengths, and a drawing may have a unit of its own. So each entity is visited
//! with the factors of the space that it lies in, and one that lies in two spaces is copied.

use glam::{DAffine3, DVec3, dvec3};
use rustc_hash::FxHashMap;

use super::graph::{self, Ids, repoint};
use super::motion::add_matrix;
use super::value::tidy;
use super::{Edited, copy, ensure, subject};
use crate::iges::schema::{self, FieldKind, GLOBAL_FIELDS, Place, Pointer};
use crate::iges::{Document, EntityId, Global, Param, Unit};
use crate::shapes;

/// How many offset surfaces are followed to their base; a cycle ends here too.
const DEEPEST_OFFSET: usize = 32;

pub(super) fn change_units(doc: &mut Document, unit: Unit, rescale: bool, notes: &mut Vec<String>) -> Edited {
    let mut global = doc.global().clone();
    let factor = global.mm_per_unit() / unit.mm();
    if rescale && factor != 1.0 {
        scale_all(doc, factor, notes)?;
        for (number, field) in (1..).zip(GLOBAL_FIELDS) {
            if let Some(length) = global.get(number).as_real().filter(|_| field.kind == FieldKind::Length) {
                global.set(number, tidy(length * factor));
            }
        }
    }
    global.set_unit(unit);
    doc.set_global(global);
    Ok(())
}

/// Makes the numbers real lengths in `unit`, with no model space scale left.
pub(crate) fn to_real_size(doc: &mut Document, unit: Unit, notes: &mut Vec<String>) -> Edited {
    let mut global = doc.global().clone();
    if global.scale() != 1.0 {
        scale_all(doc, global.scale().recip(), notes)?;
        global.set(Global::RESOLUTION, global.resolution() / global.scale());
        global.set(Global::MAX_COORDINATE, 0.0);
        global.set(Global::SCALE, 1.0);
        doc.set_global(global);
    }
    change_units(doc, unit, true, notes)
}

pub(super) fn scale_all(doc: &mut Document, factor: f64, notes: &mut Vec<String>) -> Edited {
    let old = doc.clone();
    let used_by = old.used_by();
    let mut scaler = Scaler::new(&old, doc, factor, false);
    // Whatever others point to waits until one of them has said what space it lies in.
    let leads = |id: &EntityId| !used_by.is_owned(*id) && !matches!(old.entry(*id).kind, 124 | 406);
    for id in old.ids().filter(leads).chain(old.ids()) {
        if !scaler.claimed.contains(&id) {
            scaler.visit(id, DVec3::splat(if has_own_unit(&old, id) { 1.0 } else { factor }))?;
        }
    }
    let drawings = old.ids().filter(|&id| has_own_unit(&old, id));
    let views = drawings.flat_map(|id| schema::children(&old, id)).map(|child| child.target);
    for view in graph::sorted(views.filter(|&view| old.entry(view).kind == 410)) {
        doc.set_param(view, 2, tidy(old.params(view).real_or(2, 1.0) / factor).into());
    }
    let is_opaque = |id: &EntityId| {
        old.entry(*id).is_macro_instance() || schema::entity_type(old.entry(*id).kind).is_none()
    };
    let opaque: Vec<_> = old.ids().filter(is_opaque).collect();
    if !opaque.is_empty() {
        notes.push(format!(
            "the numbers of {} were kept: it is not known which are lengths",
            subject(&opaque)
        ));
    }
    Ok(())
}

/// Scales about the origin of each entity's parent. What they share with other entities is copied first.
pub(super) fn scale_entities(doc: &mut Document, roots: &[EntityId], factor: f64) -> Edited {
    if let Some(instance) = roots.iter().find(|&&id| doc.entry(id).is_macro_instance()) {
        return ensure(false, || {
            format!("the size of the macro instance {instance} is set by its arguments")
        });
    }
    copy::unshare(doc, roots, |doc, user, pointer| follows(doc, user, pointer, true));
    let old = doc.clone();
    let mut scaler = Scaler::new(&old, doc, factor, true);
    roots.iter().try_for_each(|&id| scaler.visit(id, DVec3::splat(factor)))
}

fn has_own_unit(doc: &Document, id: EntityId) -> bool {
    let is_unit = |&property: &EntityId| (doc.entry(property).kind, doc.entry(property).form) == (406, 17);
    doc.entry(id).kind == 404 && doc.properties(id).iter().any(is_unit)
}

/// Whether the target is scaled with its user.
fn follows(doc: &Document, user: EntityId, pointer: &Pointer, keep_definitions: bool) -> bool {
    let (kind, target) = (doc.entry(user).kind, doc.entry(pointer.target));
    match pointer.place {
        Place::Param(_) => pointer.owns && target.kind != 123 && !(keep_definitions && kind == 408),
        Place::Property(_) => kind == 404 && (target.kind, target.form) == (406, 16),
        Place::BackPointer(_) => target.kind != 402,
        Place::Directory(_) => graph::is_matrix(pointer),
    }
}

struct Scaler<'a> {
    old: &'a Document,
    new: &'a mut Document,
    factor: f64,
    /// An instance grows by its scale parameter, and its definition stays.
    keep_definitions: bool,
    claimed: Ids,
    /// What stands for an entity under the factors with these bits.
    versions: FxHashMap<(EntityId, [u64; 3]), EntityId>,
    /// For a loop, the factors of its face's parameters.
    loop_factors: FxHashMap<EntityId, DVec3>,
    waiting: Vec<(EntityId, EntityId, DVec3)>,
}

impl<'a> Scaler<'a> {
    fn new(old: &'a Document, new: &'a mut Document, factor: f64, keep_definitions: bool) -> Self {
        let (claimed, versions, loop_factors, waiting) = Default::default();
        Self { old, new, factor, keep_definitions, claimed, versions, loop_factors, waiting }
    }

    fn visit(&mut self, root: EntityId, factors: DVec3) -> Edited {
        self.version(root, factors);
        while let Some((source, target, factors)) = self.waiting.pop() {
            self.scale(source, target, factors)?;
        }
        Ok(())
    }

    fn version(&mut self, id: EntityId, factors: DVec3) -> EntityId {
        *self.versions.entry((id, factors.to_array().map(f64::to_bits))).or_insert_with(|| {
            let target = match self.claimed.insert(id) {
                true => id,
                false => self.new.add(*self.old.entry(id), self.old.params(id).to_vec()),
            };
            self.waiting.push((id, target, factors));
            target
        })
    }

    fn scale(&mut self, source: EntityId, target: EntityId, factors: DVec3) -> Edited {
        let old = self.old;
        let (mut entry, record) = (*old.entry(source), old.params(source));
        let is_even = factors == DVec3::splat(factors.x);
        if !is_even && (entry.matrix != 0 || !matches!(entry.kind, 102 | 106 | 110 | 116 | 126)) {
            // An arc that is stretched one way is no longer an arc, so only a matrix can hold it.
            let matrix = DAffine3::from_scale(factors) * shapes::matrix(old, source);
            entry.matrix = add_matrix(self.new, matrix, 0).pointer() as i32;
            let parts = schema::children(old, source);
            let mut values = record.to_vec();
            for part in parts.iter().filter(|part| part.owns) {
                repoint(&mut entry, &mut values, part.place, Some(self.version(part.target, DVec3::ONE)));
            }
            self.new.set_entry(target, entry);
            self.new.set_params(target, values);
            return Ok(());
        }
        let (original, fields) = (record.to_vec(), schema::layout(old, source, &record).fields);
        let mut values = original.clone();
        for (value, field) in values.iter_mut().zip(&fields).filter(|(_, f)| f.kind.length_power() > 0) {
            let factor = factors[field.kind.axis().map_or(0, |axis| axis as usize)];
            if let Some(length) = value.as_real().filter(|&length| length != 0.0 && factor != 1.0) {
                let scaled = length * factor.powi(field.kind.length_power());
                ensure(scaled.is_finite(), || format!("{source} would be out of all bounds"))?;
                *value = tidy(scaled).into();
            }
        }
        if entry.kind == 408 && self.keep_definitions {
            values.resize(values.len().max(5), Param::Default);
            values[4] = tidy(record.real_or(5, 1.0) * self.factor).into();
        }
        let in_parameters = match entry.kind {
            141 => self.parameter_factors(record.int(3), factors.x),
            142 => self.parameter_factors(record.int(2), factors.x),
            510 => self.parameter_factors(record.int(1), factors.x),
            _ => self.loop_factors.get(&source).copied().unwrap_or(DVec3::ONE),
        };
        for pointer in schema::pointers(old, source) {
            if !follows(old, source, &pointer, self.keep_definitions) {
                continue;
            }
            if entry.kind == 510 {
                self.loop_factors.insert(pointer.target, in_parameters);
            }
            let field = pointer.place.index().map(|index| &fields[index - 1]);
            let list = field.map(|field| field.group.map_or(&*field.name, |row| row.name));
            let factors = if list == Some("Parameter curve") { in_parameters } else { factors };
            repoint(&mut entry, &mut values, pointer.place, Some(self.version(pointer.target, factors)));
        }
        self.new.set_entry(target, entry);
        if values != original {
            self.new.set_params(target, values);
        }
        Ok(())
    }

    /// What happens to u and v of a surface whose lengths are multiplied by `factor`.
    fn parameter_factors(&self, surface: i64, factor: f64) -> DVec3 {
        let doc = self.old;
        let base = |&id: &EntityId| doc.resolve(doc.params(id).int(5)).filter(|_| doc.entry(id).kind == 140);
        let is_offset = |id: &EntityId| doc.entry(*id).kind == 140;
        let mut chain = std::iter::successors(doc.resolve(surface), |id| is_offset(id).then(|| base(id))?);
        let Some(surface) = chain.by_ref().take(DEEPEST_OFFSET).last() else { return DVec3::ONE };
        let is_parabola = |id: EntityId| (doc.entry(id).kind, doc.entry(id).form) == (104, 3);
        match doc.entry(surface).kind {
            108 | 190 => DVec3::splat(factor),
            192 | 194 => dvec3(1.0, factor, 1.0),
            120 if doc.resolve(doc.params(surface).int(2)).is_some_and(is_parabola) => {
                dvec3(factor, 1.0, 1.0)
            }
            _ => DVec3::ONE,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::iges::testing::{document, id};

    fn in_mm(records: &[&str]) -> Document {
        let mut doc = document(records);
        change_units(&mut doc, Unit::Inch, false, &mut Vec::new()).unwrap();
        change_units(&mut doc, Unit::Millimetre, true, &mut Vec::new()).unwrap();
        doc
    }

    #[test]
    fn an_ellipse_grows_with_its_unit() {
        let doc = in_mm(&["form=1: 104,1.,0.,4.,0.,0.,-4.,0.,2.,0.,-2.,0.;"]);
        let top = shapes::curve(&doc, id(1)).unwrap().point(std::f64::consts::FRAC_PI_2);
        assert!(top.distance(dvec3(0.0, 25.4, 0.0)) < 1e-12, "{top}");
    }

    #[test]
    fn a_trim_scales_only_where_its_parameter_is_a_length() {
        let trim = "110,90.,1.,0.,180.,2.,0.;";
        let doc = in_mm(&[
            "116,0.,0.,1.;",
            "123,0.,0.,1.;",
            "192,1,3,2.;",
            "196,1,2.;",
            trim,
            "142,0,5,9,0,1;",
            "142,0,7,9,0,1;",
        ]);
        let start = |on: i64| doc.params(id(doc.params(id(on)).int(3))).vec3(1);
        assert_eq!([start(11), start(13)], [dvec3(90.0, 25.4, 0.0), dvec3(90.0, 1.0, 0.0)]);
        assert_eq!((doc.params(id(5)).real(3), doc.params(id(1)).real(3)), (50.8, 25.4));
    }

    #[test]
    fn a_sheet_with_its_own_unit_looks_the_same() {
        let doc = in_mm(&[
            "410,1,2.54;",
            "110,1.,1.,0.,2.,2.,0.;",
            "form=17: 406,2,10,2HCM;",
            "form=16: 406,2,42.,29.7;",
            "404,1,1,5.,6.,1,3,0,2,5,7;",
        ]);
        let first = |line: i64, index| doc.params(id(line)).real(index);
        assert_eq!([first(1, 2), first(3, 1), first(7, 2), first(9, 3)], [0.1, 1.0, 42.0, 5.0]);
    }

    #[test]
    fn scaling_leaves_a_shared_curve_to_its_other_user() {
        let mut doc = document(&["110,1.,0.,0.,2.,0.,0.;", "102,1,1;", "102,1,1;"]);
        scale_entities(&mut doc, &[id(3)], 3.0).unwrap();
        assert_eq!([3, 5].map(|line| shapes::curve(&doc, id(line)).unwrap().end().x), [6.0, 2.0]);
    }
}
