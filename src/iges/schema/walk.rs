//! Walking a record with its type's layout function.
//!
//! A layout function names the parameters in order, and reads counts as it goes. The same function gives every
//! field, or only the pointers (skipping runs of numbers in one step), or the values as a typed record.

use std::borrow::Cow;

use super::field::{Axis, Field, FieldKind, LegalRange, Row};
use super::pointer::{Choices, Place, PointerRule, Reference};
use super::targets;
use crate::iges::{DirectoryEntry, Document, EntityId, Params, Value};

const AXES: [Axis; 3] = [Axis::X, Axis::Y, Axis::Z];
pub(super) const POINT: [FieldKind; 3] =
    [FieldKind::Point(Axis::X), FieldKind::Point(Axis::Y), FieldKind::Point(Axis::Z)];

/// Each instance reads its definition again, so one of more bytes than this is not followed.
const LARGEST_DEFINITION: usize = 1 << 16;

/// All that a walk finds out about a record.
#[derive(Debug, Clone, Default)]
pub(crate) struct RecordLayout {
    /// In order, with no gaps. Fields that an early record delimiter leaves out are here too.
    pub(crate) fields: Vec<Field>,
    pub(crate) references: Vec<Reference>,
    /// The index of the last parameter before the trailing pointer groups.
    pub(crate) last_defined: usize,
    /// The first list whose count is negative or more than the record holds.
    pub(crate) bad_count: Option<BadCount>,
    /// The indices of values that belong neither to the entity nor to its trailing groups.
    pub(crate) surplus: Vec<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct BadCount {
    /// What one row is, such as `Control point`.
    row: &'static str,
    stated: i64,
}

impl std::fmt::Display for BadCount {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (row, stated) = (self.row.to_lowercase(), self.stated);
        write!(f, "its list of {row} rows is said to have {stated}, which the record does not hold")
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    NameFields,
    FindPointers,
    ReadValues,
}

/// The number of rows in a list.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Count {
    pub(crate) value: i64,
    /// The parameter that holds it, if one does.
    pub(crate) index: Option<usize>,
}

/// A count that is worked out from others.
impl From<i64> for Count {
    fn from(value: i64) -> Self {
        Self { value, index: None }
    }
}

pub(crate) struct Walk<'a> {
    pub(super) doc: &'a Document,
    pub(super) entry: &'a DirectoryEntry,
    pub(super) params: &'a Params,
    /// The index of the next parameter.
    pub(super) next: usize,
    /// Fields past this index are not part of the entity.
    pub(super) limit: usize,
    pub(super) purpose: Purpose,
    /// The index of the first of the latest fields that were given defaults, and those.
    defaults: (usize, [f64; 3]),
    place: fn(usize) -> Place,
    rows: [Option<Row>; 2],
    found: RecordLayout,
}

impl<'a> Walk<'a> {
    pub(super) fn new(doc: &'a Document, id: EntityId, params: &'a Params, purpose: Purpose) -> Self {
        Self {
            doc,
            entry: doc.entry(id),
            params,
            next: 1,
            limit: usize::MAX,
            purpose,
            defaults: (0, [0.0; 3]),
            place: Place::Param,
            rows: [None; 2],
            found: RecordLayout::default(),
        }
    }

    /// Makes the entity end at this parameter. The fields beyond it have their defaults.
    pub(super) fn end_at(&mut self, last: Option<usize>) -> &mut Self {
        self.limit = last.unwrap_or(usize::MAX);
        self
    }

    pub(super) fn bad_count(&self) -> Option<BadCount> {
        self.found.bad_count
    }

    /// Ends the entity's own parameters, and walks what follows them.
    pub(super) fn finish(mut self) -> RecordLayout {
        self.found.last_defined = self.limit.min(self.next - 1);
        (self.next, self.limit) = (self.found.last_defined + 1, usize::MAX);
        self.trailing_groups();
        self.found
    }

    #[inline]
    pub(super) fn value(&mut self, name: impl Into<Cow<'static, str>>, kind: FieldKind) -> &mut Self {
        let index = self.next;
        self.next += 1;
        if index > self.limit || self.purpose == Purpose::ReadValues {
            return self;
        }
        if let FieldKind::Pointer(rule) = kind
            && rule.is_pointer(self.params.int(index))
        {
            self.found.references.push(Reference {
                place: (self.place)(index),
                value: self.params.int(index),
                rule,
            });
        }
        if self.purpose == Purpose::NameFields {
            let [outer, group] = self.rows;
            self.found.fields.push(Field {
                index,
                name: name.into(),
                kind,
                default: 0.0,
                range: LegalRange::Any,
                group,
                outer,
            });
        }
        self
    }

    /// Gives the last fields their defaults.
    #[inline]
    pub(super) fn or<const N: usize>(&mut self, defaults: [f64; N]) -> &mut Self {
        let first = self.next - N;
        self.defaults = (first, [0.0; 3]);
        self.defaults.1[..N].copy_from_slice(&defaults);
        self.fields_from(first).for_each(|field| field.default = defaults[field.index - first]);
        self
    }

    /// What the field at `index`, which must be one of the last, stands for when it is empty.
    #[inline]
    pub(super) fn default_at(&self, index: usize) -> f64 {
        self.defaults.1.get(index.wrapping_sub(self.defaults.0)).copied().unwrap_or(0.0)
    }

    /// Confines the last `count` fields to a range.
    pub(super) fn within(&mut self, count: usize, range: LegalRange) -> &mut Self {
        self.fields_from(self.next - count).for_each(|field| field.range = range);
        self
    }

    fn fields_from(&mut self, first: usize) -> impl Iterator<Item = &mut Field> {
        self.found.fields.iter_mut().skip(first - 1)
    }

    /// A length that must be positive.
    pub(super) fn size(&mut self, name: &'static str) -> &mut Self {
        self.length(name).within(1, LegalRange::Positive)
    }

    /// The value of the last field.
    pub(super) fn last(&self) -> i64 {
        self.params.int(self.next - 1)
    }

    pub(super) fn each(&mut self, names: &[&'static str], kind: FieldKind) -> &mut Self {
        names.iter().fold(self, |walk, name| walk.value(*name, kind))
    }

    pub(super) fn int(&mut self, name: &'static str) -> &mut Self {
        self.value(name, FieldKind::Int)
    }

    pub(super) fn choice(&mut self, name: &'static str, choices: Choices) -> &mut Self {
        self.value(name, FieldKind::Choice(choices))
    }

    pub(super) fn logical(&mut self, name: &'static str) -> &mut Self {
        self.value(name, FieldKind::Logical)
    }

    pub(super) fn real(&mut self, name: &'static str) -> &mut Self {
        self.value(name, FieldKind::Real)
    }

    pub(super) fn length(&mut self, name: &'static str) -> &mut Self {
        self.value(name, FieldKind::Length)
    }

    pub(super) fn angle(&mut self, name: &'static str) -> &mut Self {
        self.value(name, FieldKind::Angle)
    }

    pub(super) fn text(&mut self, name: &'static str) -> &mut Self {
        self.value(name, FieldKind::Text)
    }

    pub(super) fn point(&mut self, name: &'static str) -> &mut Self {
        self.point2(name).value(name, POINT[2])
    }

    pub(super) fn point2(&mut self, name: &'static str) -> &mut Self {
        self.value(name, POINT[0]).value(name, POINT[1])
    }

    /// The Z of a planar entity.
    pub(super) fn depth(&mut self) -> &mut Self {
        self.value("Plane", POINT[2])
    }

    pub(super) fn direction(&mut self, name: &'static str) -> &mut Self {
        AXES.into_iter().fold(self, |walk, axis| walk.value(name, FieldKind::Direction(axis)))
    }

    pub(super) fn pointer(&mut self, name: &'static str, rule: PointerRule) -> &mut Self {
        self.value(name, FieldKind::Pointer(rule))
    }

    pub(super) fn count(&mut self, name: impl Into<Cow<'static, str>>) -> Count {
        let index = self.next;
        self.value(name, FieldKind::Count);
        // The limit keeps sums and products of two counts from overflowing.
        let value =
            if index > self.limit { 0 } else { self.params.int(index).clamp(-1_000_000_000, 1_000_000_000) };
        Count { value, index: Some(index) }
    }

    /// Walks a row `count` times, or until the record ends.
    pub(super) fn list(
        &mut self,
        count: impl Into<Count>,
        name: &'static str,
        mut row: impl FnMut(&mut Self),
    ) -> &mut Self {
        let (count, rows) = (count.into(), self.rows);
        let mut walked = 0;
        while walked < count.value && self.next <= self.params.len().min(self.limit) {
            let start = self.next;
            walked += 1;
            self.rows = [rows[1], Some(Row { name, number: walked as usize, count: count.index })];
            row(self);
            if self.next == start {
                walked = count.value;
            }
        }
        if walked != count.value {
            self.found.bad_count.get_or_insert(BadCount { row: name, stated: count.value });
        }
        self.rows = rows;
        self
    }

    /// A list whose rows hold just these kinds, none of them a pointer.
    pub(super) fn array(
        &mut self,
        count: impl Into<Count>,
        name: &'static str,
        kinds: &[FieldKind],
    ) -> &mut Self {
        let count = count.into();
        let size = usize::try_from(count.value).ok().and_then(|rows| rows.checked_mul(kinds.len()));
        match size.filter(|size| {
            self.purpose != Purpose::NameFields
                && *size <= (self.params.len().min(self.limit) + 1).saturating_sub(self.next)
        }) {
            Some(size) => self.next += size,
            None => {
                _ = self.list(count, name, |walk| kinds.iter().for_each(|kind| _ = walk.value("", *kind)))
            }
        }
        self
    }

    /// A list of bare pointers.
    pub(super) fn pointers(&mut self, count: Count, name: &'static str, rule: PointerRule) -> &mut Self {
        self.list(count, name, |walk| _ = walk.pointer("", rule))
    }

    /// A count, and straight after it that many pointers.
    pub(super) fn counted_pointers(
        &mut self,
        plural: &'static str,
        name: &'static str,
        rule: PointerRule,
    ) -> &mut Self {
        let count = self.count(plural);
        self.pointers(count, name, rule)
    }

    /// The parameters of the definition that the entry's structure field points to.
    pub(super) fn definition(&self, kind: i32) -> Option<Params> {
        definition_of(self.doc, self.entry, kind).map(|id| self.doc.params(id))
    }

    /// The rest of the record, with no meaning known.
    pub(super) fn unknown(&mut self) {
        let rest = (self.params.len().min(self.limit) + 1).saturating_sub(self.next);
        self.array(rest as i64, "Value", &[FieldKind::Any]);
    }

    fn trailing_groups(&mut self) {
        // Some writers put extra reals before the groups.
        while matches!(self.params.get(self.next), Value::Real(_) | Value::Text(_) | Value::Bad(_)) {
            self.extra();
        }
        let groups = [
            (
                Place::BackPointer as fn(usize) -> Place,
                "Associativities",
                "Associativity",
                targets::ASSOCIATIVITY,
            ),
            (Place::Property, "Properties", "Property", targets::PROPERTY),
        ];
        for (place, plural, name, targets) in groups {
            let is_whole = |index| matches!(self.params.get(index), Value::Int(_) | Value::Default);
            let count = self.params.count(self.next, 1).filter(|_| self.next <= self.params.len());
            if !count.is_some_and(|count| (self.next..=self.next + count).all(is_whole)) {
                break;
            }
            self.place = place;
            self.counted_pointers(plural, name, PointerRule::to(targets).optional());
        }
        while self.next <= self.params.len() {
            self.extra();
        }
    }

    fn extra(&mut self) {
        self.found.surplus.push(self.next);
        self.rows[1] = Some(Row { name: "Extra value", number: self.found.surplus.len(), count: None });
        self.value("", FieldKind::Any);
        self.rows[1] = None;
    }
}

/// The entity of type `kind` that the structure field points to.
pub(super) fn definition_of(doc: &Document, entry: &DirectoryEntry, kind: i32) -> Option<EntityId> {
    let id = doc.resolve(entry.structure.min(0).into())?;
    (doc.entry(id).kind == kind && doc.record_size(id) <= LARGEST_DEFINITION).then_some(id)
}
