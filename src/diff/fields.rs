//! Comparing the fields of two entities that were paired.

use rustc_hash::FxHashMap;

use super::summary::Summaries;
use crate::iges::schema::{self, FieldKind, directory_kind};
use crate::iges::{DirectoryField, Document, EntityId, Param};

/// A field and its two values, in words. A side that lacks the field has `none`.
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
pub(crate) struct Change {
    pub(crate) field: String,
    pub(crate) old: String,
    pub(crate) new: String,
}

pub(super) struct Comparison<'a> {
    pub(super) sides: [&'a Summaries; 2],
    pub(super) partners: &'a [Option<EntityId>],
    pub(super) tolerance: f64,
}

struct Named {
    name: String,
    kind: FieldKind,
    value: Param,
}

impl Comparison<'_> {
    pub(super) fn changes(&self, old: EntityId, new: EntityId) -> Vec<Change> {
        let [a, b] = self.sides;
        let lead_alike = |olds: &[EntityId], news: &[EntityId]| {
            olds.len() == news.len() && olds.iter().zip(news).all(|(old, new)| self.correspond(*old, *new))
        };
        if a.own[old.index()] == b.own[new.index()]
            && lead_alike(&a.links[old.index()], &b.links[new.index()])
            && lead_alike(&a.back_links[old.index()], &b.back_links[new.index()])
        {
            return Vec::new();
        }
        // By name, since a longer list moves all that follows it.
        let news = named_values(&b.doc, new);
        let mut unmatched: FxHashMap<&str, Vec<&Named>> = FxHashMap::default();
        news.iter().rev().for_each(|field| unmatched.entry(&field.name).or_default().push(field));
        let mut changes = Vec::new();
        for field in named_values(&a.doc, old) {
            let other = unmatched.get_mut(field.name.as_str()).and_then(Vec::pop);
            changes.extend(self.change(Some(&field), other));
        }
        for field in &news {
            changes.extend(self.change(None, unmatched.get_mut(field.name.as_str()).and_then(Vec::pop)));
        }
        changes
    }

    fn correspond(&self, old: EntityId, new: EntityId) -> bool {
        self.partners[old.index()] == Some(new)
            || self.sides[0].deep[old.index()] == self.sides[1].deep[new.index()]
    }

    fn change(&self, old: Option<&Named>, new: Option<&Named>) -> Option<Change> {
        let is_same = old.zip(new).is_some_and(|(old, new)| {
            match (target(&self.sides[0].doc, old), target(&self.sides[1].doc, new)) {
                (Some(old), Some(new)) => self.correspond(old, new),
                (None, None) => match (&old.value, &new.value) {
                    (Param::Real(a), Param::Real(b)) => (a - b).abs() <= self.tolerance,
                    (a, b) => a == b || a.as_real().is_some_and(|a| Some(a) == b.as_real()),
                },
                _ => false,
            }
        });
        let words = |side: usize, field: Option<&Named>| match field {
            Some(field) => target(&self.sides[side].doc, field)
                .map_or_else(|| in_words(&field.value, field.kind), |id| id.to_string()),
            None => "none".into(),
        };
        old.or(new).filter(|_| !is_same).map(|field| Change {
            field: field.name.clone(),
            old: words(0, old),
            new: words(1, new),
        })
    }
}

fn target(doc: &Document, field: &Named) -> Option<EntityId> {
    let (FieldKind::Pointer(rule), Some(value)) = (field.kind, field.value.as_int()) else { return None };
    doc.resolve(value).filter(|_| rule.is_pointer(value))
}

/// A value with its meaning, if it has a name.
pub(super) fn in_words(value: &Param, kind: FieldKind) -> String {
    let choices = match kind {
        FieldKind::Choice(choices) => choices,
        FieldKind::Pointer(rule) => rule.choices,
        _ => &[],
    };
    match (value, choices.iter().find(|choice| Some(choice.0) == value.as_int())) {
        (Param::Default, _) => "none".into(),
        (Param::Text(text), _) => format!("\"{text}\""),
        (_, Some((number, meaning))) => format!("{number} ({meaning})"),
        _ => value.to_string(),
    }
}

fn named_values(doc: &Document, id: EntityId) -> Vec<Named> {
    let (entry, params) = (doc.entry(id), doc.params(id));
    let named = |name: &str, kind, value| Named { name: name.into(), kind, value };
    let mut values = Vec::from(
        DirectoryField::ALL.map(|field| named(field.name(), directory_kind(field), entry.get(field).into())),
    );
    values.push(named("Label", FieldKind::Text, entry.label.to_string().into()));
    for (name, choices, code) in [
        ("Blank status", schema::BLANK, entry.status.blank),
        ("Subordinate", schema::SUBORDINATE, entry.status.subordinate),
        ("Use", schema::USAGE, entry.status.usage),
        ("Hierarchy", schema::HIERARCHY, entry.status.hierarchy),
    ] {
        values.push(named(name, FieldKind::Choice(choices), i64::from(code).into()));
    }
    let layout = schema::layout(doc, id, &params);
    let is_group_count =
        |field: &schema::Field| field.index > layout.last_defined && field.kind == FieldKind::Count;
    let fields = layout.fields.iter().filter(|field| !is_group_count(field));
    values.extend(fields.map(|field| Named {
        name: field.label(),
        kind: field.kind,
        value: params.param(field.index),
    }));
    values
}
