//! Colour, level and blanking, set so that the hierarchy rules let them show.

use std::str::FromStr;

use super::error::EditError;
use super::pointers::{self, Ids, update_entry};
use super::value;
use crate::assembly::{Graph, Rgb};
use crate::iges::schema::{self, COLOURS};
use crate::iges::{DirectoryEntry, DirectoryField, Document, EntityId, Family, kind, params, record};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Restyle {
    Colour(Colour),
    Level(i32),
    Blank(bool),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Colour {
    /// As the directory has it: 0 to 8, or a negated pointer.
    Field(i32),
    Rgb(Rgb),
}

/// A standard colour's name or number, or `#rrggbb`.
impl FromStr for Colour {
    type Err = EditError;

    fn from_str(text: &str) -> Result<Self, EditError> {
        let Some(digits) = text.trim().strip_prefix('#') else {
            return Ok(Self::Field(value::parse_choice(text, COLOURS)? as i32));
        };
        let is_hex = digits.len() == 6 && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
        let rgb = u32::from_str_radix(digits, 16).ok().filter(|_| is_hex);
        let [_, rgb @ ..] =
            rgb.ok_or_else(|| EditError::new("a colour is written as #rrggbb"))?.to_be_bytes();
        Ok(Self::Rgb(rgb))
    }
}

impl Colour {
    /// The value of the colour field for `takers`, with a colour definition made if one is needed.
    pub(super) fn field_in(self, doc: &mut Document, takers: &[EntityId]) -> i32 {
        let rgb = match self {
            Self::Field(field) => return field,
            Self::Rgb(rgb) => rgb,
        };
        let nearest = match rgb.map(|part| part > 127) {
            [false, false, false] => 1,
            [true, false, false] => 2,
            [false, true, false] => 3,
            [false, false, true] => 4,
            [true, true, false] => 5,
            [true, false, true] => 6,
            [false, true, true] => 7,
            [true, true, true] => 8,
        };
        if rgb.iter().all(|part| matches!(part, 0 | 255)) {
            return nearest;
        }
        let is_it = |&id: &EntityId| {
            (doc.record::<record::Colour>(id).percent * 2.55).round().to_array() == rgb.map(f64::from)
        };
        let found = doc.ids_of_kind(kind::COLOUR).find(is_it);
        let definition = found.unwrap_or_else(|| {
            let mut entry = DirectoryEntry { colour: nearest, ..DirectoryEntry::new(kind::COLOUR, 0) };
            entry.status.usage = 2;
            let percent = params![rgb.map(|part| (f64::from(part) / 2.55 * 1e3).round() / 1e3)];
            let Some(spare) = spare_definition(doc, takers) else { return doc.add(entry, percent) };
            doc.set_entry(spare, entry);
            doc.set_params(spare, percent);
            spare
        });
        -definition.pointer() as i32
    }
}

/// A definition that an earlier edit made for these entities alone, so that trying colours leaves no litter.
fn spare_definition(doc: &Document, takers: &[EntityId]) -> Option<EntityId> {
    let field = doc.entry(*takers.first()?).colour.min(0);
    let id = doc
        .resolve(field.into())
        .filter(|&id| doc.entry(id).kind == kind::COLOUR && doc.params(id).len() == 3)?;
    let takers: Ids = takers.iter().copied().collect();
    let only_as_colour = |user| schema::children(doc, user).iter().all(|child| child.target != id);
    let is_theirs =
        || Graph::of(doc).users(id).iter().all(|user| takers.contains(user) && only_as_colour(*user));
    (doc.line_of(id).is_none() && is_theirs()).then_some(id)
}

impl Restyle {
    /// 0 if the entity leaves it open.
    fn of(self, entry: &DirectoryEntry) -> i32 {
        match self {
            Self::Colour(_) => entry.colour,
            Self::Level(_) => entry.level,
            Self::Blank(_) => entry.status.blank.into(),
        }
    }
}

pub(super) fn restyle(doc: &mut Document, entities: &[EntityId], style: Restyle, notes: &mut Vec<String>) {
    let chosen =
        pointers::closure(doc, entities.iter().copied(), |user, to| pointers::is_member(doc, user, to));
    let parts = pointers::closure(doc, chosen.iter().copied(), |user, pointer| {
        pointer.owns && holds_drawn_parts(doc.entry(user))
    });
    let takers = parts.iter().copied().filter(|id| chosen.contains(id) || style.of(doc.entry(*id)) != 0);
    let takers = pointers::sorted(takers);
    let value = match style {
        Restyle::Colour(colour) => colour.field_in(doc, &takers),
        Restyle::Level(level) => level,
        Restyle::Blank(blank) => blank.into(),
    };
    let could_override = |entry: &DirectoryEntry| {
        let is_owner = holds_drawn_parts(entry) || entry.family() == Family::Instance;
        is_owner && entry.status.hierarchy == 0 && ![0, value].contains(&style.of(entry))
    };
    if chosen.iter().any(|&id| doc.entry(id).status.is_physically_dependent()) {
        let graph = Graph::of(doc);
        for id in pointers::sorted(chosen.iter().copied()) {
            // A solid instance is coloured as a whole, and a group overrides nothing.
            let above = graph.ancestors(id).take_while(|&above| {
                !parts.contains(&above) && doc.entry(above).kind != kind::SOLID_INSTANCE
            });
            let above: Vec<_> = above.filter(|&above| !doc.entry(above).is_group()).collect();
            if !above.iter().any(|&owner| could_override(doc.entry(owner))) {
                continue;
            }
            for owner in above.into_iter().rev() {
                let entry = doc.entry(owner);
                if entry.status.hierarchy != 0 || [0, value].contains(&style.of(entry)) {
                    continue;
                }
                if entry.family() == Family::Instance {
                    let note = format!("the instance {owner} overrides this; change it there to see it");
                    notes.extend((notes.last() != Some(&note)).then_some(note));
                } else {
                    hand_down(doc, owner);
                }
            }
        }
    }
    for id in takers {
        update_entry(doc, id, |entry| {
            match style {
                Restyle::Colour(_) => entry.colour = value,
                Restyle::Level(_) => entry.level = value,
                Restyle::Blank(blank) => entry.status.blank = blank.into(),
            }
            if matches!(style, Restyle::Colour(_))
                && (entry.family() == Family::Instance || entry.kind == kind::SOLID_INSTANCE)
            {
                entry.status.hierarchy = u8::from(value == 0);
            }
        });
    }
}

/// A face's trims and an instance's definition are not drawn in their own right.
fn holds_drawn_parts(entry: &DirectoryEntry) -> bool {
    match entry.family() {
        Family::Callout | Family::Hatch => true,
        Family::Solid => entry.kind != kind::SOLID_INSTANCE,
        _ => entry.is_subfigure() || matches!(entry.kind, kind::COMPOSITE_CURVE | kind::SHELL),
    }
}

/// Gives an owner's looks to its parts, and lets them keep their own from now on.
fn hand_down(doc: &mut Document, owner: EntityId) {
    use DirectoryField::{Colour, Level, LineFont, View, Weight};
    let given = *doc.entry(owner);
    for part in schema::children(doc, owner).into_iter().filter(|child| child.owns) {
        update_entry(doc, part.target, |entry| {
            for field in [Colour, Level, LineFont, View, Weight].into_iter().filter(|&f| given.get(f) != 0) {
                *entry.field_mut(field) = given.get(field);
            }
            entry.status.blank |= given.status.blank;
        });
    }
    update_entry(doc, owner, |entry| (entry.status.hierarchy, entry.status.blank) = (1, 0));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::iges::testing::{document, id};

    const LINE: &str = "status=00010000: 110,0.,0.,0.,1.,0.,0.;";

    #[test]
    fn a_part_of_an_overriding_owner_changes_alone() {
        let mut doc = document(&[LINE, LINE, "colour=3: 102,2,1,3;"]);
        restyle(&mut doc, &[id(1)], Restyle::Colour(Colour::Field(2)), &mut Vec::new());
        assert_eq!([1, 3].map(|line| doc.entry(id(line)).colour), [2, 3]);
        assert_eq!(doc.entry(id(5)).status.hierarchy, 1);
    }

    #[test]
    fn trying_colours_makes_one_definition() {
        let mut doc = document(&["116,0.,0.,0.;", "form=7: 402,1,1;"]);
        for text in ["#102030", "#336699"] {
            restyle(&mut doc, &[id(3)], Restyle::Colour(text.parse().unwrap()), &mut Vec::new());
        }
        assert_eq!((doc.len(), doc.entry(id(1)).colour), (3, -5));
        assert_eq!(doc.params(id(5)).to_vec(), params![20.0, 40.0, 60.0]);
    }
}
