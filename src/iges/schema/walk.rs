//! Walking a record with its type's layout function.
//!
//! A layout function names the parameters in order, and reads counts as it goes. The same function
//! gives either every field or, skipping runs of numbers in one step, only the pointers.

use std::borrow::Cow;

use super::field::{Axis, Choices, Field, FieldKind, PointerRule, Row};
use super::references::{Place, Reference};
use super::{catalogue, targets};
use crate::iges::{Code, DirectoryEntry, Document, EntityId, Finding, Params, Value};

const AXES: [Axis; 3] = [Axis::X, Axis::Y, Axis::Z];
pub(super) const POINT: [FieldKind; 3] =
    [FieldKind::Point(Axis::X), FieldKind::Point(Axis::Y), FieldKind::Point(Axis::Z)];

/// Each instance reads its definition again, so one of more bytes than this is not followed.
const LARGEST_DEFINITION: usize = 1 << 16;

/// All that a walk finds out about a record.
#[derive(Debug, Clone, Default)]
pub(crate) struct Layout {
    /// In order, with no gaps. Fields that an early record delimiter leaves out are here too.
    pub(crate) fields: Vec<Field>,
    pub(crate) references: Vec<Reference>,
    /// The index of the last parameter before the trailing pointer groups.
    pub(crate) last_defined: usize,
    /// A list whose count is negative or more than the record holds, and that count.
    pub(crate) bad_count: Option<(&'static str, i64)>,
    /// The indices of values that belong neither to the entity nor to its trailing groups.
    pub(crate) surplus: Vec<usize>,
}

/// The number of rows in a list.
#[derive(Debug, Clone, Copy)]
pub(super) struct Count {
    pub(super) value: i64,
    index: Option<usize>,
}

/// A count that is worked out from others.
impl From<i64> for Count {
    fn from(value: i64) -> Self {
        Self { value, index: None }
    }
}

pub(super) struct Walk<'a> {
    pub(super) doc: &'a Document,
    pub(super) entry: &'a DirectoryEntry,
    pub(super) params: &'a Params,
    /// The index of the next parameter.
    pub(super) next: usize,
    /// Fields past this index are not part of the entity.
    pub(super) limit: usize,
    named: bool,
    place: fn(usize) -> Place,
    rows: [Option<Row>; 2],
    found: Layout,
}

/// Every parameter of the entity, named.
pub(crate) fn fields(doc: &Document, id: EntityId) -> Vec<Field> {
    layout(doc, id, &doc.params(id)).fields
}

/// `params` are the entity's own, which callers often have parsed already.
pub(crate) fn layout(doc: &Document, id: EntityId, params: &Params) -> Layout {
    walk(doc, id, params, true)
}

/// With `named` false the layout has no fields.
pub(super) fn walk(doc: &Document, id: EntityId, params: &Params, named: bool) -> Layout {
    let entry = doc.entry(id);
    let found = Layout::default();
    let mut walk = Walk {
        doc,
        entry,
        params,
        next: 1,
        limit: usize::MAX,
        named,
        place: Place::Param,
        rows: [None; 2],
        found,
    };
    match catalogue::layout_of(entry.kind) {
        Some((_, layout)) => layout(&mut walk),
        None => walk.unknown(),
    }
    walk.found.last_defined = walk.next - 1;
    walk.limit = usize::MAX;
    walk.trailing_groups();
    walk.found
}

/// A real that a decimal comma seems to have split in two, shifting all that follows it.
///
/// Costs next to nothing for a sound record.
pub(crate) fn decimal_comma(doc: &Document, id: EntityId, params: &Params) -> Option<Finding> {
    let index = split_number(doc, id, params)?;
    let (next, whole, fraction) = (index + 1, params.int(index), params.int(index + 1));
    let message = format!(
        "parameters {index} and {next} ({whole} and {fraction}) look like one number with a decimal comma; \
         export the file again with a decimal point"
    );
    Some(Finding { line: doc.parameter_line_of(id), ..Finding::new(Code::DecimalComma, message).on(id) })
}

fn split_number(doc: &Document, id: EntityId, params: &Params) -> Option<usize> {
    let quick = walk(doc, id, params, false);
    let stray = |found: &Reference| {
        !matches!(found.place, Place::Param(_))
            && !doc.resolve(found.value).is_some_and(|to| found.rule.targets.accepts(doc.entry(to)))
    };
    let is_value = |index: &usize| !matches!(params.get(*index), Value::Default | Value::Int(0));
    if doc.syntax().field_end != b','
        || !(quick.surplus.iter().any(is_value)
            || quick.surplus.len() > 1
            || quick.references.iter().any(stray))
    {
        return None;
    }
    let is_split = |field: &&Field| {
        field.kind.is_real()
            && matches!(
                (params.get(field.index), params.get(field.index + 1)),
                (Value::Int(_), Value::Int(0..))
            )
    };
    let fields = layout(doc, id, params).fields;
    let own = &fields[..quick.last_defined.min(fields.len())];
    // Whole numbers in the place of reals are common, so a fraction that is not 0 is the best sign.
    let fraction = own.iter().filter(is_split).find(|field| params.int(field.index + 1) > 0);
    fraction
        .or_else(|| own.iter().find(is_split).filter(|_| quick.surplus.iter().any(is_value)))
        .map(|field| field.index)
}

impl Walk<'_> {
    pub(super) fn value(&mut self, name: impl Into<Cow<'static, str>>, kind: FieldKind) -> &mut Self {
        let index = self.next;
        if index > self.limit {
            return self;
        }
        self.next += 1;
        if let FieldKind::Pointer(rule) = kind
            && rule.is_pointer(self.params.int(index))
        {
            self.found.references.push(Reference {
                place: (self.place)(index),
                value: self.params.int(index),
                rule,
            });
        }
        if self.named {
            let [outer, group] = self.rows;
            self.found.fields.push(Field { index, name: name.into(), kind, default: 0.0, group, outer });
        }
        self
    }

    /// Gives the last fields their defaults.
    pub(super) fn or<const N: usize>(&mut self, defaults: [f64; N]) -> &mut Self {
        if self.next <= self.limit.saturating_add(1) {
            self.found
                .fields
                .iter_mut()
                .rev()
                .zip(defaults.iter().rev())
                .for_each(|(field, default)| field.default = *default);
        }
        self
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
            self.found.bad_count.get_or_insert((name, count.value));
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
            !self.named && *size <= (self.params.len().min(self.limit) + 1).saturating_sub(self.next)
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
