//! Holds `docs/entities.md` to the schema and the assembly.

use std::collections::BTreeMap;

use super::*;
use crate::assembly::{Assembly, Role, Scope};
use crate::files::References;
use crate::iges::kind::TYPES;
use crate::iges::testing::id;

/// What becomes of an entity whose pointers all lead to planes.
fn drawn_as(kind: i32, form: i32) -> &'static str {
    let plane = "form=1: 108,0,0,1,0,1;";
    let doc = testing::document(&[plane, plane, &format!("form={form}: {kind},1{};", ",3".repeat(16))]);
    let assembly = Assembly::new(&doc, Scope::Only(&[id(5)]), None, &mut References::default());
    match assembly.figures[0].leaves.iter().find(|leaf| leaf.role != Role::Attached) {
        Some(leaf) if leaf.entity != id(5) => "members",
        Some(leaf) => match leaf.role {
            Role::Face { .. } => "face",
            Role::Solid => "solid",
            Role::Element => "element",
            Role::Curve => "curve",
            Role::Endless => "outline",
            Role::Points => "points",
            Role::Annotation | Role::Attached => "annotation",
        },
        // A reference or a macro that cannot be followed says so.
        None if assembly.instances.len() > 1 || !assembly.findings.is_empty() => "instance",
        None => "nothing",
    }
}

/// The numbers of a cell such as `-1-1, 63`.
fn forms(cell: &str) -> impl Iterator<Item = i32> {
    cell.split(", ").flat_map(|run| {
        let (first, last) = run[1..].find('-').map_or((run, run), |dash| (&run[..=dash], &run[dash + 2..]));
        first.parse::<i32>().unwrap()..=last.parse().unwrap()
    })
}

#[test]
fn the_table_of_entities_is_true_and_complete() {
    let mut listed = BTreeMap::new();
    for row in include_str!("../../../docs/entities.md").lines() {
        if let ["", kind, cell, name, drawn, ..] = row.split('|').map(str::trim).collect::<Vec<_>>()[..]
            && let Ok(kind) = kind.parse::<i32>()
        {
            forms(cell).for_each(|form| assert_eq!(listed.insert((kind, form), (name, drawn)), None));
        }
    }
    for known in TYPES {
        for form in known.forms.iter().flat_map(|form| form.numbers.clone()) {
            let row = listed
                .remove(&(known.number, form))
                .unwrap_or_else(|| panic!("{} form {form} is missing", known.number));
            if form <= 5001 {
                assert_eq!(row, (known.name, drawn_as(known.number, form)), "{} form {form}", known.number);
            }
        }
    }
    assert_eq!(listed, BTreeMap::new());
}
