//! The graph, the roots and the walk must give one answer.

use glam::DVec3;

use super::*;
use crate::files::References;
use crate::iges::testing::{add, document, id};
use crate::iges::{Code, Document};

const LINE: &str = "110,0.,0.,0.,1.,0.,0.;";
const DEPENDENT_LINE: &str = "status=00010000: 110,0.,0.,0.,1.,0.,0.;";

fn assembled(doc: &Document, scope: Scope) -> Assembly {
    Assembly::new(doc, scope, None, &mut References::default())
}

fn shift(x: f64) -> String {
    format!("124,1.,0.,0.,{x:?},0.,1.,0.,0.,0.,0.,1.,0.;")
}

#[test]
fn each_revision_has_its_own_users_in_whatever_order_they_ask() {
    let first = document(&[LINE, LINE, "102,2,1,1;", "form=7: 402,3,1,3,9;"]);
    let mut second = first.clone();
    second.set_param(id(5), 2, 3.into());
    second.set_param(id(5), 3, 3.into());
    let mut third = second.clone();
    third.remove(id(7));
    add(&mut third, "102,1,1;");
    let users = |doc: &Document| {
        let graph = Graph::of(doc);
        [1, 3, 9].map(|line| (graph.users(id(line)).to_vec(), graph.owner(id(line))))
    };
    for _ in 0..2 {
        let (both, group) = (vec![id(5), id(7)], (vec![id(7)], None));
        assert_eq!(users(&first), [(both.clone(), Some(id(5))), group.clone(), group.clone()]);
        assert_eq!(users(&third), [(vec![id(9)], Some(id(9))), (vec![id(5)], Some(id(5))), (vec![], None)]);
        assert_eq!(users(&second), [group.clone(), (both, Some(id(5))), group]);
    }
}

#[test]
fn a_trim_holds_its_surface_without_being_its_owner() {
    let graph = Graph::of(&document(&["108,0.,0.,1.,0.,0;", LINE, "142,0,1,0,3,2;"]));
    assert_eq!((graph.is_owned(id(1)), graph.owner(id(1))), (true, None));
    assert_eq!(graph.owner(id(3)), Some(id(5)));
}

#[test]
fn the_graph_places_a_line_where_the_walk_draws_it() {
    // Each holds the line D1, and has a matrix that moves it by 5.
    for (line, holder, wanted) in [
        (DEPENDENT_LINE, "form=7 matrix=3: 402,1,1;", 5.0),
        (LINE, "form=7 matrix=3: 402,1,1;", 0.0),
        (DEPENDENT_LINE, "matrix=3: 228,0,1,1,0;", 5.0),
        (LINE, "matrix=3: 228,0,1,1,0;", 0.0),
        ("colour=2: 110,0.,0.,0.,1.,0.,0.;", "matrix=3: 102,1,1;", 5.0),
    ] {
        let doc = document(&[line, &shift(5.0), holder]);
        let drawn_at = |scope| {
            let leaves = assembled(&doc, scope).figures.remove(0).leaves;
            leaves.iter().find(|leaf| leaf.entity == id(1)).unwrap().matrix().translation.x
        };
        let found = [
            drawn_at(Scope::Model(&Roots::new(&doc))),
            drawn_at(Scope::Only(&[id(1)])),
            Graph::of(&doc).placement(id(1)).translation.x,
        ];
        assert_eq!(found, [wanted; 3], "{line} {holder}");
    }
}

#[test]
fn an_item_of_a_solid_assembly_has_both_of_its_matrices() {
    let doc = document(&["158,1.;", &shift(5.0), &shift(20.0), "matrix=5: 184,1,1,3;"]);
    let in_model = assembled(&doc, Scope::Model(&Roots::new(&doc))).instances[1].world_from_part;
    assert_eq!(
        [in_model, Graph::of(&doc).placement(id(1))].map(|matrix| matrix.translation),
        [DVec3::X * 25.0; 2]
    );
}

#[test]
fn the_graph_and_the_roots_agree_on_what_is_owned_in_every_sample() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/samples")).unwrap() {
        let Ok(crate::files::Opened { document: doc, .. }) = crate::files::open(entry.unwrap().path()) else {
            continue;
        };
        let (graph, roots) = (Graph::of(&doc), Roots::new(&doc));
        assert_eq!(doc.ids().find(|&id| graph.is_owned(id) != roots.is_owned(&doc, id)), None);
    }
}

#[test]
fn a_chain_of_matrices_that_is_cut_short_says_so() {
    for (length, faults) in [(64, vec![]), (65, vec![(Code::NestingLimit, Some(id(1)))])] {
        let mut doc = document(&["matrix=3: 116,0.,0.,0.;"]);
        for link in 1..=length {
            add(
                &mut doc,
                &format!("matrix={}: {}", if link < length { 3 + 2 * link } else { 0 }, shift(1.0)),
            );
        }
        let findings = assembled(&doc, Scope::Model(&Roots::new(&doc))).findings;
        assert_eq!(findings.iter().map(|finding| (finding.code, finding.entity)).collect::<Vec<_>>(), faults);
        assert_eq!(crate::shapes::matrix(&doc, id(1)).translation.x, 64.0);
    }
}
