//! Holding a document to a profile. Each finding names its section of RP-1338.
//!
//! What plain IGES forbids is `check`'s to find, and is not repeated here.

use rayon::prelude::*;

use super::Profile;

use super::profile::{forms, section};
use crate::iges::schema::{self, Place};
use crate::iges::{Code, DirectoryEntry, Document, EntityId, Finding, Global, Param, Unit, kind, record};
use crate::shapes;

pub(crate) fn check(doc: &Document, profile: Profile) -> Vec<Finding> {
    let ids = (0..doc.len()).into_par_iter().map(EntityId::from_index);
    let mut findings = of_header(doc);
    findings.par_extend(ids.flat_map_iter(|id| of_entity(doc, id, profile)));
    findings
}

/// The strictest profile that the document meets.
pub(crate) fn conformance(doc: &Document) -> Option<Profile> {
    let has_its_entities =
        |profile: &Profile| doc.ids().all(|id| profile.allows(doc.entry(id).kind, doc.entry(id).form));
    Profile::ALL.into_iter().rev().find(has_its_entities).filter(|&profile| check(doc, profile).is_empty())
}

fn breach(code: Code, what: impl AsRef<str>, section: &str) -> Finding {
    Finding::new(code, format!("{} (NASA RP-1338, section {section})", what.as_ref()))
}

fn of_header(doc: &Document) -> Vec<Finding> {
    let global = doc.global();
    // An empty field has its default, which is sound.
    let fails = |field: usize, is_sound: fn(f64) -> bool| {
        *global.get(field) != Param::Default && !global.get(field).as_real().is_some_and(is_sound)
    };
    let rules = [
        (
            fails(Global::UNIT_FLAG, |flag| Unit::from_flag(flag as i64).is_some()),
            "the unit flag must be one of the ten units",
        ),
        (fails(Global::SCALE, |scale| scale > 0.0), "the model space scale must be above 0"),
        (fails(Global::WEIGHT_STEPS, |steps| steps >= 1.0), "there must be at least one line weight"),
        (
            fails(Global::HEAVIEST_LINE, |width| width >= 0.0),
            "the heaviest line's width must not be negative",
        ),
        (fails(Global::RESOLUTION, |distance| distance >= 0.0), "the resolution must not be negative"),
        (fails(Global::MAX_COORDINATE, |bound| bound >= 0.0), "the greatest coordinate must not be negative"),
    ];
    rules
        .into_iter()
        .filter(|&(broken, _)| broken)
        .map(|(_, rule)| breach(Code::NasaGlobal, rule, "6.2"))
        .collect()
}

fn of_entity(doc: &Document, id: EntityId, profile: Profile) -> Vec<Finding> {
    let (kind, form) = (doc.entry(id).kind, doc.entry(id).form);
    let name = || schema::type_name(kind, form).to_lowercase();
    let mut findings = match forms(kind) {
        _ if kind == kind::NULL => Vec::new(),
        _ if !profile.allows_type(kind) => {
            vec![breach(
                Code::NasaEntity,
                format!("{profile} has no {} (type {kind})", name()),
                &section(kind),
            )]
        }
        Some(forms) if !forms.contains(&form) => {
            let forms = forms.iter().map(i32::to_string).collect::<Vec<_>>().join(", ");
            vec![breach(
                Code::NasaForm,
                format!("type {kind} may have form {forms}, not {form}"),
                &section(kind),
            )]
        }
        _ => {
            let lists = of_directory(doc, doc.entry(id)).into_iter().chain(of_pointers(doc, id, profile));
            lists.chain(of_parameters(doc, id)).chain(of_reach(doc, id)).collect()
        }
    };
    for finding in &mut findings {
        (finding.entity, finding.line) = (Some(id), doc.line_of(id));
    }
    findings
}

pub(super) fn of_directory(doc: &Document, entry: &DirectoryEntry) -> Vec<Finding> {
    let is_colour = |id| doc.entry(id).kind == kind::COLOUR;
    let has_colour = (0..=8).contains(&entry.colour)
        || entry.colour < 0 && doc.resolve(entry.colour.into()).is_some_and(is_colour);
    let rules = [
        (entry.structure < 0, "it may not have a structure definition", "6.1"),
        (
            !(0..=5).contains(&entry.line_font),
            "its line font must be one of the five patterns, or none",
            "6.1",
        ),
        (entry.level < 0, "it may be on one level only", "6.1"),
        (entry.view != 0, "it may not belong to a view", "6.1"),
        (entry.label_display != 0, "it may not have a label display", "6.1"),
        (!has_colour, "its colour must be one of the eight, a colour definition or none", "6.1"),
        (entry.subscript < 0, "its subscript must not be negative", "6.1"),
        (entry.weight < 0, "its line weight must not be negative", "6.1.1"),
        (entry.status.blank > 1, "its blank status must be 00 or 01", "6.1.2.1"),
        (entry.status.subordinate > 3, "its subordinate switch must be from 00 to 03", "6.1.2.2"),
        (entry.status.hierarchy > 1, "its hierarchy must be 00 or 01", "6.1.2.3"),
    ];
    let broken = rules.into_iter().filter(|&(broken, ..)| broken);
    broken.map(|(_, rule, section)| breach(Code::NasaDirectory, rule, section)).collect()
}

/// The header calls its bound approximate, so only a clear excess counts.
fn of_reach(doc: &Document, id: EntityId) -> Option<Finding> {
    let bound = doc.global().get(Global::MAX_COORDINATE).as_real().filter(|&bound| bound > 0.0)?;
    let bounds = match doc.entry(id) {
        entry if entry.status.is_physically_dependent() || entry.status.usage == 5 => return None,
        entry if entry.is_curve() => shapes::curve(doc, id).ok()?.rough_bounds(),
        entry if matches!(entry.kind, kind::NURBS_SURFACE | kind::BOUNDED_SURFACE) => {
            shapes::face(doc, id).ok()?.rough_bounds()
        }
        _ => return None,
    };
    let reach = bounds.max.max(-bounds.min).max_element();
    let what = || format!("it reaches {reach}, and the header says that nothing passes {bound}");
    (reach > bound * 1.01).then(|| breach(Code::NasaGlobal, what(), "6.2"))
}

fn of_pointers(doc: &Document, id: EntityId, profile: Profile) -> Vec<Finding> {
    let kind = doc.entry(id).kind;
    let of_pointer = |pointer: schema::Pointer| {
        let (target, found) = (pointer.target, doc.entry(pointer.target));
        match pointer.place {
            Place::Param(_) if kind == kind::COMPOSITE_CURVE && found.kind == kind::COMPOSITE_CURVE => {
                Some(breach(
                    Code::NasaComposite,
                    format!("its piece {target} is itself a composite curve"),
                    "3.4.3",
                ))
            }
            // The directory's own rules cover its pointers.
            Place::Directory(_) => None,
            _ if profile.allows(found.kind, found.form) => None,
            _ => Some(breach(
                Code::NasaPointer,
                format!("it points to {target}, which is outside {profile}"),
                "3.2.2.1",
            )),
        }
    };
    schema::pointers(doc, id).into_iter().filter_map(of_pointer).collect()
}

fn of_parameters(doc: &Document, id: EntityId) -> Option<Finding> {
    let kind = doc.entry(id).kind;

    let (code, what) = match kind {
        _ if lacks_parameter_space(doc, id) => {
            (Code::NasaBoundary, "it must be of type 1, with curves in parameter space too")
        }
        kind::BOUNDARY
            if doc.record::<record::Boundary>(id).curves.iter().any(|curve| curve.parameter.is_empty()) =>
        {
            (Code::NasaBoundary, "each of its curves needs one in parameter space")
        }
        kind::CURVE_ON_SURFACE if names_no_curve(&doc.record(id)) => {
            (Code::NasaBoundary, "it names no curve")
        }
        kind::NOTE if has_other_font(doc, id) => (Code::NasaFont, "its text must be in font 1"),
        _ => return None,
    };
    Some(breach(code, what, &section(kind)))
}

pub(super) fn has_other_font(doc: &Document, note: EntityId) -> bool {
    doc.record::<record::Note>(note).strings.iter().any(|string| string.style.font.value != 1)
}

/// Whether it is a boundary or a bounded surface of the type that has curves in model space alone.
pub(super) fn lacks_parameter_space(doc: &Document, id: EntityId) -> bool {
    match doc.entry(id).kind {
        kind::BOUNDARY => !doc.record::<record::Boundary>(id).has_parameter_curves,
        kind::BOUNDED_SURFACE => !doc.record::<record::BoundedSurface>(id).has_parameter_curves,
        _ => false,
    }
}

fn names_no_curve(trim: &record::CurveOnSurface) -> bool {
    trim.parameter.is_null() && trim.model.is_null()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::iges::testing::document;

    const LINE: &str = "126,1,1,1,0,1,0,0.,0.,1.,1.,1.,1.,0.,0.,0.,1.,0.,0.,0.,1.,0.,0.,1.;";

    #[test]
    fn each_breach_names_its_section() {
        let cases: [(&[&str], Code, &str); 12] = [
            (&["196,0,1.;"], Code::NasaEntity, "3.3.1"),
            (&["form=12: 106,2,2,0.,0.,0.,1.,1.,1.;"], Code::NasaForm, "3.4.5"),
            (&["form=10: 124,1.,0.,0.,0.,0.,1.,0.,0.,0.,0.,1.,0.;"], Code::NasaForm, "3.4.8"),
            (&["102,1,3;", "102,1,5;", LINE], Code::NasaComposite, "3.4.3"),
            (&["102,1,3;", "112;"], Code::NasaPointer, "3.2.2.1"),
            (&["143,0,0,0;"], Code::NasaBoundary, "3.4.13"),
            (&["141,1,0,0,1,3,1,0;", LINE], Code::NasaBoundary, "3.4.11"),
            (&["212,1,1,1.,1.,1001,,0.,0,0,0.,0.,0.,1Hn;"], Code::NasaFont, "3.4.14"),
            (&["level=-3: 116,0.,0.,0.;"], Code::NasaDirectory, "6.1"),
            (&["view=3: 116,0.,0.,0.;"], Code::NasaDirectory, "6.1"),
            (&["colour=9: 116,0.,0.,0.;"], Code::NasaDirectory, "6.1"),
            (&["status=00000002: 116,0.,0.,0.;"], Code::NasaDirectory, "6.1.2.3"),
        ];
        for (records, code, section) in cases {
            let first = &check(&document(records), Profile::Nasa)[0];
            assert_eq!((first.code, first.entity), (code, Some(EntityId::from_index(0))), "{records:?}");
            assert!(first.message.ends_with(&format!("section {section})")), "{}", first.message);
        }
    }

    #[test]
    fn the_strictest_profile_is_told() {
        assert_eq!(conformance(&document(&[LINE])), Some(Profile::NurbsOnly));
        assert_eq!(conformance(&document(&[LINE, "110,0.,0.,0.,1.,0.,0.;"])), Some(Profile::Nasa));
        for (field, value) in [(Global::UNIT_FLAG, 3.0), (Global::SCALE, 0.0), (Global::MAX_COORDINATE, 0.5)]
        {
            let mut doc = document(&[LINE]);
            let mut global = doc.global().clone();
            global.set(field, value);
            doc.set_global(global);
            assert_eq!(conformance(&doc), None);
        }
    }
}
