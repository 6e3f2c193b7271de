//! Typed records: the values of an entity as a struct, read by the very function that names its fields.
//!
//! A record is declared once, with [`records!`]. Each field's expression walks the parameters that it stands for,
//! so there is no list of positions to keep in step with the layout. Reading never fails: what is absent, empty
//! or of another kind has its default, and a list ends where the record does.

use glam::{DVec2, DVec3};

use super::field::FieldKind;
use super::pointer::PointerRule;
use super::walk::{BadCount, Count, Purpose, Walk};
use crate::iges::{Document, EntityId, Params};

pub(crate) trait Record: Sized {
    fn walk(w: &mut Walk) -> Self;
}

/// The layout function of a record.
pub(super) fn describe<R: Record>(w: &mut Walk) {
    R::walk(w);
}

impl Document {
    /// The entity's values. It is for the caller to know that the entity is of that type.
    pub(crate) fn record<R: Record>(&self, id: EntityId) -> R {
        self.record_in(id, &self.params(id))
    }

    /// As [`Self::record`], from parameters that are parsed already.
    #[inline]
    pub(crate) fn record_in<R: Record>(&self, id: EntityId, params: &Params) -> R {
        self.checked_record(id, params).0
    }

    /// As [`Self::record_in`], and the first list that is cut short.
    #[inline]
    pub(crate) fn checked_record<R: Record>(&self, id: EntityId, params: &Params) -> (R, Option<BadCount>) {
        let mut walk = Walk::new(self, id, params, Purpose::ReadValues);
        (R::walk(&mut walk), walk.bad_count())
    }
}

/// A value with the index of its first parameter, for messages and for edits.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct At<T> {
    pub(crate) value: T,
    pub(crate) index: usize,
}

/// A pointer as it is written.
pub(crate) type Link = At<i64>;

impl Link {
    /// None if it leads to no entity.
    #[inline]
    pub(crate) fn target(self, doc: &Document) -> Option<EntityId> {
        doc.resolve(self.value)
    }

    pub(crate) fn target_of_kind(self, doc: &Document, kind: i32) -> Option<EntityId> {
        self.target(doc).filter(|&id| doc.entry(id).kind == kind)
    }

    pub(crate) fn is_null(self) -> bool {
        self.value == 0
    }
}

/// Rows of numbers that stay in the parameters, because they can be many.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Run {
    first: usize,
    rows: usize,
    stride: usize,
}

impl Run {
    pub(crate) fn len(self) -> usize {
        self.rows
    }

    /// The index of the first parameter of a row, which is counted from 0.
    #[inline]
    pub(crate) fn index(self, row: usize) -> usize {
        self.first + row * self.stride
    }

    pub(crate) fn indices(self) -> impl ExactSizeIterator<Item = usize> + Clone {
        (0..self.rows).map(move |row| self.index(row))
    }

    pub(crate) fn reals(self, params: &Params) -> impl ExactSizeIterator<Item = f64> + Clone {
        self.indices().map(|index| params.real(index))
    }

    pub(crate) fn points(self, params: &Params) -> impl ExactSizeIterator<Item = DVec3> + Clone {
        self.indices().map(|index| params.vec3(index))
    }

    /// Whether the record goes on to the end of the last row.
    pub(crate) fn is_whole(self, params: &Params) -> bool {
        self.index(self.rows) <= params.len() + 1
    }
}

/// What is read from a fixed number of neighbouring parameters.
pub(super) trait Values {
    const COUNT: usize;

    fn read(w: &Walk, first: usize) -> Self;
}

macro_rules! values {
    ($($type:ty, $count:literal, |$w:ident, $first:ident| $value:expr;)*) => {$(
        impl Values for $type {
            const COUNT: usize = $count;

            #[inline]
            fn read($w: &Walk, $first: usize) -> Self {
                $value
            }
        }
    )*};
}

values! {
    f64, 1, |w, at| if at > w.limit { w.default_at(at) } else { w.params.real_or(at, w.default_at(at)) };
    i64, 1, |w, at| {
        let default = w.default_at(at) as i64;
        if at > w.limit { default } else { w.params.int_or(at, default) }
    };
    bool, 1, |w, at| i64::read(w, at) != 0;
    DVec2, 2, |w, at| <[f64; 2]>::read(w, at).into();
    DVec3, 3, |w, at| <[f64; 3]>::read(w, at).into();
    String, 1, |w, at| if w.is_reading() { w.params.text(at).into_owned() } else { Self::new() };
}

impl<T: Values, const N: usize> Values for [T; N] {
    const COUNT: usize = N * T::COUNT;

    #[inline]
    fn read(w: &Walk, first: usize) -> Self {
        std::array::from_fn(|n| T::read(w, first + n * T::COUNT))
    }
}

impl<T: Values> Values for At<T> {
    const COUNT: usize = T::COUNT;

    #[inline]
    fn read(w: &Walk, index: usize) -> Self {
        Self { value: T::read(w, index), index }
    }
}

/// Lists come back empty unless the walk is for reading, so that the other walks allocate nothing for them.
impl Walk<'_> {
    pub(super) fn is_reading(&self) -> bool {
        self.purpose == Purpose::ReadValues
    }

    /// The last fields that were walked, as many as make a `T`.
    #[inline]
    pub(super) fn get<T: Values>(&self) -> T {
        T::read(self, self.next - T::COUNT)
    }

    pub(super) fn collect<T>(
        &mut self,
        count: impl Into<Count>,
        name: &'static str,
        mut row: impl FnMut(&mut Self) -> T,
    ) -> Vec<T> {
        let (count, mut rows) = (count.into(), Vec::new());
        if self.is_reading() {
            rows.reserve(
                (count.value.max(0) as usize).min(self.params.len().saturating_sub(self.next) + 1).min(1024),
            );
        }
        self.list(count, name, |w| {
            let value = row(w);
            rows.extend(w.is_reading().then_some(value));
        });
        rows
    }

    pub(super) fn rows<R: Record>(&mut self, count: Count, name: &'static str) -> Vec<R> {
        self.collect(count, name, |w| R::walk(w))
    }

    /// A count, and straight after it that many rows.
    pub(super) fn counted_rows<R: Record>(&mut self, plural: &'static str, name: &'static str) -> Vec<R> {
        let count = self.count(plural);
        self.rows(count, name)
    }

    pub(super) fn links(&mut self, count: Count, name: &'static str, rule: PointerRule) -> Vec<Link> {
        self.collect(count, name, |w| w.pointer("", rule).get())
    }

    pub(super) fn counted_links(
        &mut self,
        plural: &'static str,
        name: &'static str,
        rule: PointerRule,
    ) -> Vec<Link> {
        let count = self.count(plural);
        self.links(count, name, rule)
    }

    /// The rows of `stride` parameters that `walk` passes over.
    pub(super) fn run_of(&mut self, stride: usize, walk: impl FnOnce(&mut Self) -> &mut Self) -> Run {
        let first = self.next;
        Run { first, rows: (walk(self).next - first) / stride, stride }
    }

    /// An [`array`](Self::array), left where it is.
    pub(super) fn run(&mut self, count: impl Into<Count>, name: &'static str, kinds: &[FieldKind]) -> Run {
        self.run_of(kinds.len(), |w| w.array(count, name, kinds))
    }

    /// An [`array`](Self::array), read.
    pub(super) fn values<T: Values>(
        &mut self,
        count: Count,
        name: &'static str,
        kinds: &[FieldKind],
    ) -> Vec<T> {
        let run = self.run(count, name, kinds);
        run.indices().take_while(|_| self.is_reading()).map(|first| T::read(self, first)).collect()
    }
}

/// Lets the expression of a record's field end in a value, or in the walk whose last fields hold it.
pub(super) trait Yields<T> {
    fn into_field(self) -> T;
}

impl<T> Yields<T> for T {
    fn into_field(self) -> T {
        self
    }
}

impl<T: Values> Yields<T> for &mut Walk<'_> {
    #[inline]
    fn into_field(self) -> T {
        self.get()
    }
}

/// Declares structs with their layouts. A field's expression may use the fields before it.
macro_rules! records {
    ($($(#[$about:meta])* $name:ident($w:ident) {
        $($(#[$about_field:meta])* $field:ident: $type:ty = $value:expr;)*
    })*) => {$(
        $(#[$about])*
        #[derive(Debug, Clone)]
        #[allow(dead_code, reason = "a record has its type's fields, whether or not a reader wants them")]
        pub(crate) struct $name {
            $($(#[$about_field])* pub(crate) $field: $type),*
        }

        impl $crate::iges::schema::typed::Record for $name {
            #[inline]
            fn walk($w: &mut $crate::iges::schema::walk::Walk) -> Self {
                $(let $field: $type = $crate::iges::schema::typed::Yields::into_field($value);)*
                Self { $($field),* }
            }
        }
    )*};
}
pub(super) use records;

/// How a type's parameters are walked.
#[derive(Clone, Copy)]
pub(super) enum TypeLayout {
    /// With no strings and no pointers, so the search for pointers need not parse them.
    Numbers(fn(&mut Walk)),
    Mixed(fn(&mut Walk)),
}
