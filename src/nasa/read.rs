//! The two readers of section 3.2.1, and the way in for any other file.

use super::{EntityId, Error, Model, Profile, Report};
use crate::assembly::Graph;
use crate::files;
use crate::iges::schema::{self, Place};
use crate::iges::{Document, kind};
use crate::progress::Progress;

fn document(bytes: Vec<u8>) -> Result<Document, Error> {
    Ok(files::read(bytes).map_err(|cause| Error::Unreadable(cause.to_string()))?.document)
}

impl Model {
    /// The restrictive reader: fails, naming each case, if the file holds anything outside `profile`.
    pub fn read_strictly(bytes: Vec<u8>, profile: Profile) -> Result<Self, Error> {
        let doc = document(bytes)?;
        let sentence = |finding: crate::iges::Finding| match finding.entity {
            Some(id) => format!("{id}: {}", finding.message),
            None => finding.message,
        };
        let breaches: Vec<String> = super::check(&doc, profile).into_iter().map(sentence).collect();
        if breaches.is_empty() { Ok(Self { doc }) } else { Err(Error::Nonconforming(breaches)) }
    }

    /// The non-restrictive reader: also returns the entities that it left out. The rest keep their ids.
    ///
    /// It leaves out what is outside `profile`, the geometry that needs any of that, and the parts of both.
    pub fn read(bytes: Vec<u8>, profile: Profile) -> Result<(Self, Vec<EntityId>), Error> {
        let mut doc = document(bytes)?;
        let skipped = skipped(&doc, profile);
        let is_skipped = |pointer: i64| {
            EntityId::from_pointer(pointer.abs()).is_some_and(|id| skipped.get(id.index()) == Some(&true))
        };
        let (gone, kept): (Vec<_>, Vec<_>) = doc.ids().partition(|id| skipped[id.index()]);
        for id in kept {
            schema::unlink(&mut doc, id, |reference| is_skipped(reference.value));
        }
        gone.iter().for_each(|&id| doc.remove(id));
        Ok((Self { doc }, gone))
    }

    /// Converts any IGES, STEP or DXF file to the profile.
    ///
    /// What cannot be converted exactly stays within `tolerance`, in the file's units. Without one it stays
    /// within a hundred-thousandth of its own size.
    pub fn translate(
        bytes: Vec<u8>,
        profile: Profile,
        tolerance: Option<f64>,
    ) -> Result<(Self, Report), Error> {
        let settings = super::Settings { profile, tolerance, folder: None };
        let (doc, report) = super::translate(&document(bytes)?, settings, &Progress::default())?;
        Ok((Self { doc }, report))
    }
}

/// For each entity, whether section 3.2.1.2 leaves it out.
fn skipped(doc: &Document, profile: Profile) -> Vec<bool> {
    let is_foreign = |&id: &EntityId| {
        let entry = doc.entry(id);
        !profile.allows(entry.kind, entry.form) || super::conformance::lacks_parameter_space(doc, id)
    };
    let graph = Graph::of(doc);
    let mut skipped = vec![false; doc.len()];
    let mut pending: Vec<EntityId> = doc.ids().filter(is_foreign).collect();
    pending.iter().for_each(|id| skipped[id.index()] = true);
    // For each entity, how many of the pointers to it come from parents that are still there.
    let mut parents = vec![0_usize; doc.len()];
    let parts = |id| {
        schema::pointers(doc, id)
            .into_iter()
            .filter(|pointer| pointer.owns || matches!(pointer.place, Place::Property(_)))
    };
    doc.ids().flat_map(parts).for_each(|part| parents[part.target.index()] += 1);
    while let Some(id) = pending.pop() {
        let is_point = matches!(doc.entry(id).kind, kind::POINT | kind::CONNECT_POINT);
        let needs_it = |&user: &EntityId| {
            let is_its_geometry = || schema::children(doc, user).iter().any(|child| child.target == id);
            !skipped[user.index()]
                && matches!(
                    doc.entry(user).kind,
                    kind::COMPOSITE_CURVE
                        | kind::BOUNDARY
                        | kind::CURVE_ON_SURFACE
                        | kind::BOUNDED_SURFACE
                        | kind::SUBFIGURE_INSTANCE
                )
                && !is_point
                && is_its_geometry()
        };
        let mut lost: Vec<EntityId> = graph.users(id).iter().copied().filter(needs_it).collect();
        for part in parts(id).map(|part| part.target) {
            parents[part.index()] -= 1;
            if parents[part.index()] == 0 && doc.entry(part).status.is_physically_dependent() {
                lost.push(part);
            }
        }
        pending.extend(lost.into_iter().filter(|id| !std::mem::replace(&mut skipped[id.index()], true)));
    }
    skipped
}
