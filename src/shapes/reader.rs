//! What reading any entity needs: checked pointers, limits, and a record of repairs.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use glam::DVec3;
use rustc_hash::FxHashMap;

use crate::geometry::Surface;
use crate::iges::record::{self, Link, Record};
use crate::iges::{Code, Document, EntityId, Finding, Params, schema};

/// How deep curves and surfaces may be defined through others; a cycle ends here too.
const MAX_DEPTH: usize = 32;
/// How many more entities than the file has one shape may be made of, which stops doubling chains.
const SPARE_READS: usize = 10_000;

pub(super) type Read<T> = Result<T, Finding>;

/// A document's geometry. Threads share one, and each takes a [`Reader`] from it.
pub(crate) struct Shapes<'a> {
    doc: &'a Document,
    /// A solid has one long list of each kind, which is parsed once.
    pub(super) edge_lists: Once<Arc<[ListedEdge]>>,
    pub(super) vertex_lists: Once<Arc<[DVec3]>>,
    pub(super) surfaces: Once<Read<(Arc<Surface>, Vec<Finding>)>>,
}

/// The pointer to a list, and a number in it.
pub(super) type ListItem = [i64; 2];

#[derive(Clone, Copy)]
pub(super) struct ListedEdge {
    pub(super) curve: i64,
    pub(super) ends: [ListItem; 2],
}

/// Values that are worked out once for each entity, whichever thread asks first.
pub(super) struct Once<T>(Mutex<FxHashMap<EntityId, Arc<OnceLock<T>>>>);

/// Reads one shape.
pub(crate) struct Reader<'a> {
    pub(super) doc: &'a Document,
    pub(super) shared: &'a Shapes<'a>,
    /// The faults that were worked round.
    pub(crate) repairs: Vec<Finding>,
    depth: usize,
    reads_left: usize,
    /// How many parameters it has read.
    pub(super) values_read: usize,
}

impl<T: Clone> Once<T> {
    pub(super) fn get(&self, id: EntityId, make: impl FnOnce() -> T) -> T {
        let slot = self.0.lock().unwrap_or_else(PoisonError::into_inner).entry(id).or_default().clone();
        slot.get_or_init(make).clone()
    }

    pub(super) fn forget(&self, id: EntityId) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).remove(&id);
    }
}

impl<'a> Shapes<'a> {
    pub(crate) fn new(doc: &'a Document) -> Self {
        Self {
            doc,
            edge_lists: Once(Mutex::default()),
            vertex_lists: Once(Mutex::default()),
            surfaces: Once(Mutex::default()),
        }
    }

    pub(crate) fn reader(&self) -> Reader<'_> {
        let reads_left = 2 * self.doc.len() + SPARE_READS;
        Reader { doc: self.doc, shared: self, repairs: Vec::new(), depth: 0, reads_left, values_read: 0 }
    }
}

/// An entity that cannot be turned into geometry.
pub(super) fn unusable(id: EntityId, why: impl Into<String>) -> Finding {
    Finding::new(Code::UnusableGeometry, why).on(id)
}

/// The values of an entity whose lists must be whole.
pub(super) fn whole_record<R: Record>(doc: &Document, id: EntityId, p: &Params) -> Read<R> {
    let (record, bad_count) = doc.checked_record(id, p);
    bad_count.map_or(Ok(record), |fault| Err(unusable(id, fault.to_string())))
}

/// A pointer that leads nowhere.
pub(crate) fn dangling(id: EntityId, link: Link) -> Finding {
    unusable(id, format!("parameter {} is {}, which names no entity", link.index, link.value))
}

impl<'a> Reader<'a> {
    /// Runs `read` on an entity's parameters, within the limits on depth and work.
    pub(super) fn enter<T>(
        &mut self,
        id: EntityId,
        read: impl FnOnce(&mut Self, &Params) -> Read<T>,
    ) -> Read<T> {
        if self.depth == MAX_DEPTH {
            return Err(unusable(id, format!("it is defined through itself, or more than {MAX_DEPTH} deep")));
        }
        let too_many = || unusable(id, "it repeats its pieces more often than the file has entities");
        self.reads_left = self.reads_left.checked_sub(1).ok_or_else(too_many)?;
        if self.doc.lacks_record(id) {
            return Err(unusable(id, "it has no parameters"));
        }
        let params = self.doc.params(id);
        self.values_read += params.len();
        if let Some(index) = params.first_bad() {
            return Err(unusable(id, format!("parameter {index} is not a number")));
        }
        if let Some(finding) = schema::decimal_comma(self.doc, id, &params) {
            return Err(finding);
        }
        self.depth += 1;
        let result = read(self, &params);
        self.depth -= 1;
        result
    }

    pub(super) fn record<R: Record>(&self, id: EntityId, p: &Params) -> Read<R> {
        whole_record(self.doc, id, p)
    }

    /// The entity that a pointer of `id` leads to.
    pub(super) fn follow(&self, id: EntityId, link: Link) -> Read<EntityId> {
        link.target(self.doc).ok_or_else(|| dangling(id, link))
    }

    /// As [`Self::follow`], which must be of type `kind`.
    pub(super) fn follow_to(&self, id: EntityId, link: Link, kind: i32) -> Read<EntityId> {
        let target = self.follow(id, link)?;
        match self.doc.entry(target).kind {
            found if found == kind => Ok(target),
            found => Err(unusable(
                id,
                format!("parameter {} points to {target}, a {found}, not to a {kind}", link.index),
            )),
        }
    }

    /// The values of an entity that can do without the rows that its lists lack.
    pub(super) fn partial_record<R: Record>(&mut self, id: EntityId, p: &Params) -> R {
        let (record, bad_count) = self.doc.checked_record(id, p);
        bad_count
            .into_iter()
            .for_each(|fault| self.repaired(id, format!("{fault}; those that it holds were used")));
        record
    }

    /// The place of a point, or of a connect point.
    pub(super) fn point(&self, id: EntityId) -> DVec3 {
        super::matrix(self.doc, id).transform_point3(self.doc.record::<record::Point>(id).position)
    }

    pub(super) fn repaired(&mut self, id: EntityId, what: impl Into<String>) {
        self.repairs.push(Finding::new(Code::GeometryRepaired, what).on(id));
    }

    /// A part that the whole can do without: its fault becomes a repair.
    pub(super) fn optional<T>(&mut self, part: Read<T>, consequence: &str) -> Option<T> {
        let note = |fault: Finding| Finding {
            entity: fault.entity,
            ..Finding::new(Code::GeometryRepaired, format!("{}; {consequence}", fault.message))
        };
        part.map_err(|fault| self.repairs.push(note(fault))).ok()
    }
}
