//! A file's entities and header, and the changes made to them.

use std::any::Any;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use super::read::records::DATA;
use super::read::{ReadFile, Section};
use super::table::{Body, Entity, Table};
use super::tokens::{self, Syntax};
use super::{DirectoryEntry, EntityId, Finding, Global, Origin, Param, Params, Source, kind};

/// An IGES file. It keeps the bytes that it was read from, and parses parameters when asked for them.
///
/// A clone shares everything with its original until one of them changes.
#[derive(Clone)]
pub(crate) struct Document {
    pub(super) file: Option<Arc<ReadFile>>,
    pub(super) entities: Table,
    pub(super) global: Arc<Global>,
    pub(super) start: Arc<[String]>,
    pub(super) findings: Arc<Vec<Finding>>,
    pub(super) encoding: &'static encoding_rs::Encoding,
    pub(super) origin: Option<Arc<dyn Origin>>,
    /// See [`Self::memo`].
    pub(super) memo: Arc<Mutex<Option<Arc<dyn Any + Send + Sync>>>>,
}

impl Document {
    /// A document with no entities.
    pub(crate) fn new(global: Global) -> Self {
        Self {
            file: None,
            entities: Table::default(),
            global: Arc::new(global),
            start: Arc::new([]),
            findings: Arc::default(),
            encoding: encoding_rs::UTF_8,
            origin: None,
            memo: Arc::default(),
        }
    }

    /// One more than the highest [`EntityId::index`]. Removed entities keep their places.
    pub(crate) fn len(&self) -> usize {
        self.entities.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.ids().next().is_none()
    }

    /// Every entity that has not been removed, in the directory's order.
    pub(crate) fn ids(&self) -> impl DoubleEndedIterator<Item = EntityId> + Clone + '_ {
        (0..self.len()).map(EntityId::from_index).filter(|&id| self.contains(id))
    }

    /// The entities of one type other than 0, in the directory's order.
    pub(crate) fn ids_of_kind(&self, kind: i32) -> impl Iterator<Item = EntityId> + Clone + '_ {
        self.entities.of_kind(kind)
    }

    pub(crate) fn contains(&self, id: EntityId) -> bool {
        !matches!(self.entities.get(id).body, Body::Removed)
    }

    /// What reading found wrong. Faults inside parameter records are left to `check`.
    pub(crate) fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The first record whose sequence number is wrong. Reading does without those numbers, and skips this search.
    pub(crate) fn misnumbered(&self) -> Option<Finding> {
        self.file.as_ref()?.records.misnumbered()
    }

    pub(crate) fn global(&self) -> &Global {
        &self.global
    }

    /// The lines of the Start section, without trailing blanks.
    pub(crate) fn start(&self) -> &[String] {
        &self.start
    }

    /// A removed entity reads as a null entity.
    #[inline]
    pub(crate) fn entry(&self, id: EntityId) -> &DirectoryEntry {
        &self.entities.get(id).entry
    }

    /// The entity that a pointer of either sign leads to, unless that is absent or null.
    #[inline]
    pub(crate) fn resolve(&self, pointer: i64) -> Option<EntityId> {
        EntityId::from_pointer(pointer.saturating_abs()).filter(|&id| self.entry(id).kind != kind::NULL)
    }

    /// Parses the entity's record; nothing is cached. A macro definition gives one string a statement.
    pub(crate) fn params(&self, id: EntityId) -> Params {
        match (&self.entities.get(id).body, &self.file) {
            (Body::Changed(params), _) => Params::clone(params),
            (Body::InFile, Some(file)) => file.params(id),
            _ => Params::new(0, &[], self.encoding),
        }
    }

    /// Whether the file has a directory entry for the entity and nothing else, as when its end is cut off.
    pub(crate) fn lacks_record(&self, id: EntityId) -> bool {
        matches!(self.entities.get(id).body, Body::InFile) && self.record_size(id) == 0
    }

    /// About how many bytes [`Self::params`] has to parse or copy.
    pub(crate) fn record_size(&self, id: EntityId) -> usize {
        match (&self.entities.get(id).body, &self.file) {
            (Body::Changed(params), _) => params.len(),
            (_, file) => file.as_ref().map_or(0, |file| file.span(id).len() * DATA),
        }
    }

    /// True if a record of numbers alone plainly ends in a real, so that no pointers trail it.
    pub(super) fn ends_in_real(&self, id: EntityId) -> bool {
        matches!(self.entities.get(id).body, Body::InFile)
            && self.file.as_ref().is_some_and(|file| file.ends_in_real(id))
    }

    /// The line of the file, from 1, at which the entity's directory entry was read.
    pub(crate) fn line_of(&self, id: EntityId) -> Option<usize> {
        match &self.file {
            Some(file) => file.records.line(Section::Directory, id.index() * 2),
            None => self.origin()?.line_of(id),
        }
    }

    /// The line of the file, from 1, at which the Global section was read.
    pub(crate) fn global_line(&self) -> Option<usize> {
        self.file.as_ref()?.records.line(Section::Global, 0)
    }

    /// The line of the file, from 1, at which the entity's parameters were read.
    pub(crate) fn parameter_line_of(&self, id: EntityId) -> Option<usize> {
        let file = self.file.as_ref()?;
        file.records.line(Section::Parameter, file.span(id).next()?)
    }

    /// The record that a translated entity was made from.
    pub(crate) fn source(&self, id: EntityId) -> Option<Source> {
        self.origin()?.source(id)
    }

    /// Present if the document was translated from another format.
    pub(crate) fn origin(&self) -> Option<&dyn Origin> {
        self.origin.as_deref()
    }

    /// The name of the encoding of the file's strings; UTF-8 for a file that is all ASCII.
    pub(crate) fn encoding_name(&self) -> &'static str {
        self.encoding.name()
    }

    /// Whether the file's encoding has all these characters. Those that it lacks are stored as `?`.
    pub(crate) fn can_encode(&self, text: &str) -> bool {
        !self.encoding.encode(text).2
    }

    /// What was last worked out from any revision of the document, for the work on another revision to start from.
    pub(crate) fn memo<T: Any + Send + Sync>(&self) -> Option<Arc<T>> {
        self.memo.lock().unwrap_or_else(PoisonError::into_inner).clone()?.downcast().ok()
    }

    /// If the memo holds a document, that must be one [`Self::without_memo`], or neither is ever freed.
    pub(crate) fn set_memo<T: Any + Send + Sync>(&self, memo: Arc<T>) {
        *self.memo.lock().unwrap_or_else(PoisonError::into_inner) = Some(memo);
    }

    pub(crate) fn without_memo(&self) -> Self {
        Self { memo: Arc::default(), ..self.clone() }
    }

    /// The delimiters that the Global section now asks for, and the file's encoding.
    pub(super) fn syntax(&self) -> Syntax {
        let (field_end, record_end) = self.global.delimiters();
        Syntax { field_end, record_end, encoding: self.encoding }
    }

    pub(super) fn decode(&self, bytes: &[u8]) -> String {
        tokens::decode(bytes, self.encoding).into_owned()
    }
}

/// Changes. Each does just what it says: none mends the pointers of other entities.
impl Document {
    pub(crate) fn add(&mut self, entry: DirectoryEntry, params: Vec<Param>) -> EntityId {
        let body = Body::Changed(Arc::new(Params::new(entry.kind, &params, self.encoding)));
        self.entities.push(Entity { entry, body })
    }

    pub(crate) fn set_entry(&mut self, id: EntityId, entry: DirectoryEntry) {
        if !self.contains(id) || *self.entry(id) == entry {
            return;
        }
        // The record starts with the type number too.
        let retyped = (entry.kind != self.entry(id).kind).then(|| self.params(id));
        if let Some(entity) = self.entities.get_mut(id) {
            entity.entry = entry;
            if let Some(mut params) = retyped {
                params.set(0, &entry.kind.into());
                entity.body = Body::Changed(Arc::new(params));
            }
        }
    }

    /// Replaces all parameters, trailing pointers included; parameter 1 is at position 0.
    pub(crate) fn set_params(&mut self, id: EntityId, params: Vec<Param>) {
        self.store(id, Params::new(self.entry(id).kind, &params, self.encoding));
    }

    /// Sets parameter `index`, counted from 1, lengthening the record with defaults if need be.
    pub(crate) fn set_param(&mut self, id: EntityId, index: usize, value: Param) {
        if index > 0 {
            let mut params = self.params(id);
            params.set(index, &value);
            self.store(id, params);
        }
    }

    fn store(&mut self, id: EntityId, params: Params) {
        if self.contains(id)
            && let Some(entity) = self.entities.get_mut(id)
        {
            entity.body = Body::Changed(Arc::new(params));
        }
    }

    /// Other entities keep their ids. Saving renumbers them, and writes pointers to this one as 0.
    pub(crate) fn remove(&mut self, id: EntityId) {
        if let Some(entity) = self.entities.get_mut(id) {
            *entity = Entity::REMOVED;
        }
    }

    pub(crate) fn set_global(&mut self, global: Global) {
        self.global = Arc::new(global);
    }

    /// Lines of more than 72 bytes are wrapped when the file is written.
    pub(crate) fn set_start(&mut self, lines: Vec<String>) {
        self.start = lines.into();
    }

    pub(crate) fn add_finding(&mut self, finding: Finding) {
        Arc::make_mut(&mut self.findings).push(finding);
    }

    pub(crate) fn set_origin(&mut self, origin: Arc<dyn Origin>) {
        self.origin = Some(origin);
    }

    /// The entities that were added, changed or removed; all of them if `older` was read from other bytes.
    pub(crate) fn changed_since(&self, older: &Self) -> Vec<EntityId> {
        if self.file.as_ref().map(Arc::as_ptr) == older.file.as_ref().map(Arc::as_ptr) {
            self.entities.differences(&older.entities).collect()
        } else {
            (0..self.len().max(older.len())).map(EntityId::from_index).collect()
        }
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Document of {} entities", self.len())
    }
}
