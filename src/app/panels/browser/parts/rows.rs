//! The rows of the parts list: each part, and under it its figures, holes, bodies and gaps.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::app::widgets::{Icon, words};
use crate::geometry::Bounds;
use crate::iges::EntityId;
use crate::measure::parts::{Figures, Least, ListedPart, PartsList};

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) enum Column {
    /// As the file has them.
    #[default]
    Unsorted,
    Name,
    Count,
    /// Which is in the order of mass.
    Volume,
}

pub(super) struct Row {
    pub(super) kind: Kind,
    pub(super) text: String,
    /// At the right end.
    pub(super) value: String,
    /// What a click selects.
    pub(super) entities: Arc<[EntityId]>,
}

pub(super) enum Kind {
    /// With its place in the list, and the entities of its first body.
    Part {
        index: usize,
        count: usize,
        is_solid: bool,
        first: Arc<[EntityId]>,
    },
    Body {
        name: String,
    },
    Heading,
    Fact,
    Note,
    /// A group's first line has an icon, and its counterbores and countersinks have none.
    Hole(Option<Icon>),
    Gap(Bounds),
}

/// What the rows depend on besides the list.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Arrangement {
    pub(super) sorted_by: Column,
    pub(super) descending: bool,
    /// The parts that the user has folded or unfolded. A lone part starts unfolded.
    pub(super) toggled: FxHashSet<usize>,
    pub(super) query: String,
}

impl Arrangement {
    pub(super) fn is_unfolded(&self, list: &PartsList, index: usize) -> bool {
        (list.parts.len() == 1) != self.toggled.contains(&index)
    }

    pub(super) fn rows(&self, list: &PartsList, figures: Figures) -> Vec<Row> {
        let query = self.query.trim().to_lowercase();
        let mut parts: Vec<(usize, &ListedPart)> = list.parts.iter().enumerate().collect();
        parts.retain(|(_, part)| part.name.to_lowercase().contains(&query));
        let volume = |part: &ListedPart| part.bulk.map_or(0.0, |bulk| bulk.volume);
        match self.sorted_by {
            Column::Unsorted => {}
            Column::Name => parts.sort_by_cached_key(|(_, part)| part.name.to_lowercase()),
            Column::Count => parts.sort_by_cached_key(|(_, part)| part.count()),
            Column::Volume => parts.sort_by(|a, b| volume(a.1).total_cmp(&volume(b.1))),
        }
        if self.descending {
            parts.reverse();
        }
        let mut rows = Vec::new();
        for (index, part) in parts {
            let mass = figures.mass(part).map(|mass| figures.mass_text(mass));
            let value = mass.or(part.bulk.map(|bulk| figures.volume(bulk.volume))).unwrap_or("open".into());
            let (count, first) = (part.count(), part.members[0].entities.clone());
            let entities = part.members.iter().flat_map(|member| member.entities.iter().copied()).collect();
            let kind = Kind::Part { index, count, is_solid: part.bulk.is_some(), first };
            rows.push(Row { kind, text: part.name.clone(), value, entities });
            if self.is_unfolded(list, index) {
                details(part, figures, &mut rows);
            }
        }
        rows
    }
}

fn plain(kind: Kind, text: impl Into<String>) -> Row {
    Row { kind, text: text.into(), value: String::new(), entities: Arc::default() }
}

fn details(part: &ListedPart, figures: Figures, rows: &mut Vec<Row>) {
    rows.extend(part.caveat().map(|caveat| plain(Kind::Note, caveat)));
    for (label, value) in figures.facts(part) {
        let least: Option<&Least> = match label {
            Figures::INSIDE_RADIUS => part.inside_radius.as_ref(),
            Figures::WALL => part.wall.as_ref(),
            _ => None,
        };
        let entities = least.map(|least| least.entities[..].into()).unwrap_or_default();
        rows.push(Row { value, entities, ..plain(Kind::Fact, label) });
    }
    let heading = |rows: &mut Vec<Row>, count: usize, noun: &str| {
        rows.extend((count > 0).then(|| plain(Kind::Heading, words::count(count, noun))));
    };
    heading(rows, part.holes.len(), "hole");
    for group in figures.hole_groups(&part.holes) {
        let entities: Arc<[_]> = group.holes.iter().flat_map(|hole| hole.entities.iter().copied()).collect();
        for (line, clause) in group.callout.split("; ").enumerate() {
            let icon = if group.holes[0].through { Icon::Circle } else { Icon::CircleDot };
            let text = if line == 0 { format!("{} × {clause}", group.holes.len()) } else { clause.into() };
            rows.push(Row {
                entities: entities.clone(),
                ..plain(Kind::Hole((line == 0).then_some(icon)), text)
            });
        }
    }
    if part.members.len() > 1 {
        heading(rows, part.members.len(), "body");
        for (member, number) in part.members.iter().zip(1..) {
            let name = format!("{} {number}", part.name);
            let value = match member.entities[..] {
                [one] => one.to_string(),
                ref faces => words::count(faces.len(), "face"),
            };
            rows.push(Row {
                value,
                entities: member.entities.clone(),
                ..plain(Kind::Body { name: name.clone() }, name)
            });
        }
    }
    heading(rows, part.gaps.len(), "free edge");
    for gap in &part.gaps {
        let (text, value) = gap.nearest.map_or_else(
            || (gap.face.to_string(), "nothing near".into()),
            |(other, width)| {
                (format!("{} to {other}", gap.face), format!("gap of {}", figures.with_unit(width)))
            },
        );
        rows.push(Row { value, ..plain(Kind::Gap(gap.surroundings()), text) });
    }
}
