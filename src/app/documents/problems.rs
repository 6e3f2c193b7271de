//! What `check` finds in the open file.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::app::widgets::words;
use crate::check::Group;
use crate::iges::{Document, EntityId, Finding, Severity};
use crate::nasa::Profile;
use crate::progress::Progress;
use crate::scene::Scene;
use crate::{check, nasa};

pub(crate) struct Problems {
    /// Repairs apply only to the document that was checked.
    pub(crate) document: Arc<Document>,
    pub(crate) groups: Vec<Group>,
    pub(crate) errors: usize,
    pub(crate) warnings: usize,
    /// For each group, how many of its findings have a safe repair.
    pub(crate) repairable: Vec<usize>,
    /// Each entity's findings, errors first, as places in `groups`.
    places: FxHashMap<EntityId, Vec<[usize; 2]>>,
}

impl Problems {
    /// With the scene come the faces that meshing repaired or gave up.
    pub(crate) fn find(document: Arc<Document>, scene: Option<&Scene>, progress: &Progress) -> Self {
        let mut findings = check::check(&document, progress).unwrap_or_default();
        check::merge(&mut findings, &document, scene.map_or(&[], |scene| &scene.findings));
        Self::new(document, findings)
    }

    /// The breaches of a NASA profile.
    pub(crate) fn under(profile: Profile, document: Arc<Document>) -> Self {
        let findings = nasa::check(&document, profile);
        Self::new(document, findings)
    }

    fn new(document: Arc<Document>, findings: Vec<Finding>) -> Self {
        let errors = findings.iter().filter(|finding| finding.severity == Severity::Error).count();
        let (warnings, groups) = (findings.len() - errors, check::group(findings));
        let mut places = FxHashMap::<_, Vec<_>>::default();
        for (at, group) in groups.iter().enumerate() {
            for (index, finding) in group.findings.iter().enumerate() {
                finding.entity.into_iter().for_each(|id| places.entry(id).or_default().push([at, index]));
            }
        }
        let repairable =
            groups.iter().map(|group| group.findings.iter().filter_map(check::repair_title).count());
        Self { document, errors, warnings, places, repairable: repairable.collect(), groups }
    }

    pub(crate) fn of(&self, id: EntityId) -> impl Iterator<Item = &Finding> {
        self.places.get(&id).into_iter().flatten().map(|&[group, index]| &self.groups[group].findings[index])
    }

    pub(crate) fn entities(&self) -> impl Iterator<Item = EntityId> + '_ {
        self.places.keys().copied()
    }

    /// Such as `1 error, 2 warnings`.
    pub(crate) fn tally(&self) -> String {
        let parts =
            [(self.errors, "error"), (self.warnings, "warning")].into_iter().filter(|part| part.0 > 0);
        parts.map(|(count, noun)| words::count(count, noun)).collect::<Vec<_>>().join(", ")
    }
}
