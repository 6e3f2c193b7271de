//! The layouts of finite elements and their results.

use super::field::FieldKind::{Angle, Degrees, Int, Length, Real};
use super::pointer::PointerRule as Rule;
use super::targets::{ELEMENT, MATRIX, NODE, NOTE, TABLE};
use super::typed::TypeLayout::{self, Mixed};
use super::typed::{Link, Run, describe, records};
use super::walk::{Count, Walk};
use crate::iges::{form, kind};

pub(super) fn layout_of(kind: i32) -> Option<TypeLayout> {
    Some(match kind {
        kind::NODE => Mixed(describe::<Node>),
        kind::FINITE_ELEMENT => Mixed(describe::<FiniteElement>),
        kind::NODAL_DISPLACEMENTS => Mixed(describe::<NodalDisplacements>),
        kind::NODAL_RESULTS => Mixed(describe::<NodalResults>),
        kind::ELEMENT_RESULTS => Mixed(describe::<ElementResults>),
        kind::NODAL_LOAD => Mixed(load),
        _ => return None,
    })
}

records! {
    Node(w) {
        /// The form of its matrix, which says what its coordinates are.
        system: Option<i32> = w.doc.resolve(w.entry.matrix.into()).map(|matrix| w.doc.entry(matrix).form);
        coordinates: [f64; 3] = match system {
            Some(form::CYLINDRICAL_SYSTEM) => w.length("Radius").value("Angle", Degrees).length("Height"),
            Some(form::SPHERICAL_SYSTEM) => w.length("Radius").each(&["Polar angle", "Azimuth"], Degrees),
            _ => w.point(""),
        };
        displacement_system: Link = w.pointer("Displacement system", Rule::to(MATRIX).optional());
    }

    FiniteElement(w) {
        topology: i64 = w.int("Topology");
        nodes: Vec<Link> = w.counted_links("Nodes", "Node", Rule::part(NODE).optional());
        type_name: String = w.text("Type name");
    }

    NodalDisplacements(w) {
        cases: Count = w.count("Cases");
        case_notes: Vec<Link> = w.links(cases, "Case note", Rule::part(NOTE));
        /// For each case three shifts, and then three turns.
        nodes: Vec<NodeValues> = node_values(w, |w| {
            w.list(cases.value, "Case", |w| {
                w.each(&["Shift X", "Shift Y", "Shift Z"], Length).each(&["Turn X", "Turn Y", "Turn Z"], Angle);
            });
        });
    }

    NodalResults(w) {
        case_note: Link = w.pointer("Case note", Rule::part(NOTE).optional());
        values_each: i64 = w.int("Subcase").real("Time").count("Values each").value;
        nodes: Vec<NodeValues> = node_values(w, |w| _ = w.array(values_each, "Value", &[Real]));
    }

    ElementResults(w) {
        case_note: Link = w.pointer("Case note", Rule::part(NOTE).optional());
        values_each: i64 = w.int("Subcase").real("Time").count("Values each").value;
        at_nodes: bool =
            w.choice("Reported at", &[(0, "Nodes"), (1, "Centroid"), (2, "Constant"), (3, "Gauss points")]).last() == 0;
        elements: Vec<ElementValues> = w.counted_rows("Elements", "Element");
    }

    ElementValues(w) {
        element: Link = w.int("Number").pointer("", Rule::to(ELEMENT));
        layers: i64 = w.int("Topology").int("Layers");
        location_count: Count = w
            .choice("Layer", &[(0, "Plain"), (1, "Top"), (2, "Middle"), (3, "Bottom"), (4, "All from the top")])
            .count("Locations");
        locations: Vec<i64> = w.values(location_count, "Location", &[Int]);
        value_count: Count = w.count("Values");
        values: Run = w.run(value_count, "Value", &[Real]);
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct NodeValues {
    pub(crate) node: Link,
    pub(crate) values: Run,
}

fn node_values(w: &mut Walk, values: impl Fn(&mut Walk)) -> Vec<NodeValues> {
    let count = w.count("Nodes");
    w.collect(count, "Node", |w| NodeValues {
        node: w.int("Number").pointer("", Rule::to(NODE)).get(),
        values: w.run_of(1, |w| {
            values(w);
            w
        }),
    })
}

fn load(w: &mut Walk) {
    let cases = w.count("Cases");
    w.choice("Type", &[(1, "Load"), (2, "Constraint")]).pointer("Node", Rule::to(NODE));
    w.pointers(cases, "Case", Rule::part(TABLE));
}
