//! Multiplying lengths, for a change of unit or of size.
//!
//! The schema says which parameters are lengths. But a trim lies in its surface's parameters, of which
//! none, one or both are lengths, and a drawing may have a unit of its own. So each entity is visited
//! with the factors of the space that it lies in, and one that lies in two spaces is copied.

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use super::displace::add_matrix;
use super::error::{EditError, Edited, ensure, subject};
use super::pointers::{self, Ids, repoint};
use super::unshare::unshare;
use super::value::tidy;
use crate::assembly::Graph;
use crate::iges::schema::{self, FieldKind, GLOBAL_FIELDS, Place, Pointer, Space};
use crate::iges::{Document, EntityId, Family, Global, Param, Unit, form, kind, macros, record};
use crate::shapes;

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
        global.set(
            Global::RESOLUTION,
            global.get(Global::RESOLUTION).as_real().unwrap_or(0.0).max(0.0) / global.scale(),
        );
        global.set(Global::MAX_COORDINATE, 0.0);
        global.set(Global::SCALE, 1.0);
        doc.set_global(global);
    }
    change_units(doc, unit, true, notes)
}

/// Nothing says which of a macro's arguments and constants are lengths, so what it makes takes its place.
fn expand_macros(doc: &mut Document, notes: &mut Vec<String>) -> Edited {
    let outcomes = macros::replace_instances(doc);
    if let Some((id, fault)) = outcomes.iter().find_map(|(id, outcome)| Some((id, outcome.as_ref().err()?))) {
        return Err(EditError::new(format!(
            "the macro instance {id} would change its size, since it cannot be run: {}",
            fault.message
        )));
    }
    if !outcomes.is_empty() {
        let definitions: Vec<_> = doc.ids_of_kind(kind::MACRO_DEFINITION).collect();
        definitions.into_iter().for_each(|id| doc.remove(id));
        let instances: Vec<_> = outcomes.into_keys().collect();
        notes.push(format!(
            "macros cannot be scaled, so {} became the geometry that the macros make",
            subject(&instances)
        ));
    }
    Ok(())
}

pub(super) fn scale_all(doc: &mut Document, factor: f64, notes: &mut Vec<String>) -> Edited {
    expand_macros(doc, notes)?;
    let old = doc.clone();
    let graph = Graph::of(&old);
    let mut scaler = Scaler::new(&old, doc, factor, false);
    // Whatever others point to waits until one of them has said what space it lies in.
    let leads = |&id: &EntityId| {
        !graph.ties(id).any(|(_, tie)| tie.is_physical())
            && !matches!(old.entry(id).kind, kind::MATRIX | kind::PROPERTY)
    };
    for id in old.ids().filter(leads).chain(old.ids()) {
        if !scaler.claimed.contains(&id) {
            scaler.visit(id, DVec3::splat(if has_own_unit(&old, id) { 1.0 } else { factor }))?;
        }
    }
    let drawings = old.ids().filter(|&id| has_own_unit(&old, id));
    let views = drawings.flat_map(|id| schema::children(&old, id)).map(|child| child.target);
    for view in pointers::sorted(views.filter(|&view| old.entry(view).kind == kind::VIEW)) {
        let scale = old.record::<record::View>(view).scale;
        doc.set_param(view, scale.index, tidy(scale.value / factor).into());
    }
    let is_opaque = |&id: &EntityId| old.entry(id).family() == Family::Unknown;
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
    unshare(doc, roots, |doc, user, pointer| follows(doc, user, pointer, true));
    let old = doc.clone();
    let mut scaler = Scaler::new(&old, doc, factor, true);
    roots.iter().try_for_each(|&id| scaler.visit(id, DVec3::splat(factor)))
}

fn has_own_unit(doc: &Document, id: EntityId) -> bool {
    doc.entry(id).kind == kind::DRAWING && doc.properties_of_form(id, form::DRAWING_UNITS).next().is_some()
}

/// Whether the target is scaled with its user.
fn follows(doc: &Document, user: EntityId, pointer: &Pointer, keep_definitions: bool) -> bool {
    let (kind, target) = (doc.entry(user).kind, doc.entry(pointer.target));
    match pointer.place {
        Place::Param(_) => {
            pointer.owns
                && target.kind != kind::DIRECTION
                && !(keep_definitions && kind == kind::SUBFIGURE_INSTANCE)
        }
        Place::Property(_) => kind == kind::DRAWING && target.is(kind::PROPERTY, form::DRAWING_SIZE),
        Place::BackPointer(_) => target.kind != kind::ASSOCIATIVITY,
        Place::Directory(_) => pointers::is_matrix(pointer),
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
        let (mut entry, p) = (*old.entry(source), old.params(source));
        ensure(!entry.is_macro_instance(), || {
            format!("the size of the macro instance {source} is set by its arguments")
        })?;
        let is_even = factors == DVec3::splat(factors.x);
        if !is_even
            && (entry.matrix != 0
                || !matches!(
                    entry.kind,
                    kind::COMPOSITE_CURVE | kind::COPIOUS_DATA | kind::LINE | kind::POINT | kind::NURBS_CURVE
                ))
        {
            // An arc that is stretched one way is no longer an arc, so only a matrix can hold it.
            let matrix = DAffine3::from_scale(factors) * shapes::matrix(old, source);
            entry.matrix = add_matrix(self.new, matrix, 0).pointer() as i32;
            let parts = schema::children(old, source);
            let mut values = p.to_vec();
            for part in parts.iter().filter(|part| part.owns) {
                repoint(&mut entry, &mut values, part.place, Some(self.version(part.target, DVec3::ONE)));
            }
            self.new.set_entry(target, entry);
            self.new.set_params(target, values);
            return Ok(());
        }
        let (original, fields) = (p.to_vec(), schema::layout(old, source, &p).fields);
        let mut values = original.clone();
        for (value, field) in values.iter_mut().zip(&fields).filter(|(_, f)| f.kind.length_power() > 0) {
            let factor = factors[field.kind.axis().map_or(0, |axis| axis as usize)];
            if let Some(length) = value.as_real().filter(|&length| length != 0.0 && factor != 1.0) {
                let scaled = length * factor.powi(field.kind.length_power());
                ensure(scaled.is_finite(), || format!("{source} would be out of all bounds"))?;
                *value = tidy(scaled).into();
            }
        }
        if entry.kind == kind::SUBFIGURE_INSTANCE && self.keep_definitions {
            let scale = old.record_in::<record::SubfigureInstance>(source, &p).scale;
            values.resize(values.len().max(scale.index), Param::Default);
            values[scale.index - 1] = tidy(scale.value * self.factor).into();
        }
        let in_parameters = match entry.kind {
            kind::BOUNDARY | kind::CURVE_ON_SURFACE | kind::FACE => {
                let [u, v] =
                    old.surface_of(source).map_or([false; 2], |surface| old.length_parameters(surface));
                DVec3::select(glam::BVec3::new(u, v, u && v), DVec3::splat(factors.x), DVec3::ONE)
            }
            _ => self.loop_factors.get(&source).copied().unwrap_or(DVec3::ONE),
        };
        for pointer in schema::pointers(old, source) {
            if !follows(old, source, &pointer, self.keep_definitions) {
                continue;
            }
            if entry.kind == kind::FACE {
                self.loop_factors.insert(pointer.target, in_parameters);
            }
            let factors = if pointer.space == Space::Parameters { in_parameters } else { factors };
            repoint(&mut entry, &mut values, pointer.place, Some(self.version(pointer.target, factors)));
        }
        self.new.set_entry(target, entry);
        if values != original {
            self.new.set_params(target, values);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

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
