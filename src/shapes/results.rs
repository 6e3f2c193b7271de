//! Analysis results (138, 146, 148) as one number for each node or element.

use rustc_hash::FxHashMap;

use crate::iges::{Document, EntityId, Params, kind, record, schema};

/// How many of a displacement's values are shifts; the turns follow them.
const SHIFTS: usize = 3;

#[derive(Debug, Default)]
pub(crate) struct Results {
    pub(crate) title: String,
    at_nodes: FxHashMap<EntityId, f32>,
    /// One value for the whole element, or one for each of its nodes.
    at_elements: FxHashMap<EntityId, Vec<f32>>,
}

impl Results {
    /// The first set in the file that is not blanked.
    pub(crate) fn first(doc: &Document) -> Option<Self> {
        let is_shown = |id: &EntityId| {
            matches!(
                doc.entry(*id).kind,
                kind::NODAL_DISPLACEMENTS | kind::NODAL_RESULTS | kind::ELEMENT_RESULTS
            ) && !doc.entry(*id).status.is_blanked()
        };
        doc.ids().filter(is_shown).map(|id| Self::read(doc, id)).find(|results| results.range().is_some())
    }

    fn read(doc: &Document, id: EntityId) -> Self {
        let (entry, p) = (doc.entry(id), doc.params(id));
        let mut results = Self::default();
        let mut add_nodes = |nodes: Vec<record::NodeValues>, size: usize| {
            let value = |each: &record::NodeValues| {
                Some((
                    each.node.target(doc)?,
                    scalar(&p, each.values.index(0), size.min(each.values.len()), entry.form),
                ))
            };
            results.at_nodes.extend(nodes.iter().filter_map(value));
        };
        let note = match entry.kind {
            kind::NODAL_DISPLACEMENTS => {
                let record::NodalDisplacements { case_notes, nodes, .. } = doc.record_in(id, &p);
                add_nodes(nodes, SHIFTS);
                case_notes.first().copied().unwrap_or_default()
            }
            kind::NODAL_RESULTS => {
                let record::NodalResults { case_note, nodes, .. } = doc.record_in(id, &p);
                add_nodes(nodes, usize::MAX);
                case_note
            }
            _ => {
                let set: record::ElementResults = doc.record_in(id, &p);
                let values = |each: &record::ElementValues| {
                    Some((each.element.target(doc)?, element_values(&p, &set, each, entry.form)))
                };
                results.at_elements.extend(set.elements.iter().filter_map(values));
                set.case_note
            }
        };
        let strings =
            note.target_of_kind(doc, kind::NOTE).map(|note| doc.record::<record::Note>(note).strings);
        let title = strings
            .iter()
            .flatten()
            .next()
            .map(|first| first.text.value.trim())
            .filter(|title| !title.is_empty());
        Self { title: title.unwrap_or(schema::type_name(entry.kind, entry.form)).into(), ..results }
    }

    /// The value at the node that has this place in an element's list.
    pub(crate) fn at(&self, element: EntityId, place: usize, node: EntityId) -> Option<f32> {
        let of_element =
            || self.at_elements.get(&element).and_then(|values| values.get(place).or(values.first()));
        self.at_nodes.get(&node).or_else(of_element).copied()
    }

    pub(crate) fn range(&self) -> Option<[f32; 2]> {
        let all = self.at_nodes.values().chain(self.at_elements.values().flatten());
        all.map(|&value| [value; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
    }
}

/// One value for each of the element's nodes if it has them in their order, else their mean.
fn element_values(
    p: &Params,
    set: &record::ElementResults,
    element: &record::ElementValues,
    form: i32,
) -> Vec<f32> {
    let [size, layers] = [set.values_each, element.layers]
        .map(|count| (count.max(1) as usize).min(element.values.len().max(1)));
    let values: Vec<f32> =
        element.values.indices().step_by(size * layers).map(|at| scalar(p, at, size, form)).collect();
    let in_node_order = element.locations.iter().zip(1..).all(|(&location, number)| location == number);
    if values.is_empty() || set.at_nodes && in_node_order {
        return values;
    }
    vec![values.iter().map(|value| value / values.len() as f32).sum()]
}

/// A scalar as it is, a vector's length, or a tensor's von Mises value.
fn scalar(p: &Params, at: usize, size: usize, form: i32) -> f32 {
    let value = |n: usize| p.real(at + n);
    let von_mises = |[xx, yy, zz]: [f64; 3], shear: [f64; 3]| {
        let normal = ((xx - yy).powi(2) + (yy - zz).powi(2) + (zz - xx).powi(2)) / 2.0;
        (normal + 3.0 * shear.iter().map(|each| each * each).sum::<f64>()).sqrt()
    };
    let found = match (form, size) {
        (_, 0 | 1) => value(0),
        (17..=22, 3) => von_mises([value(0), value(1), 0.0], [value(2), 0.0, 0.0]),
        (23..=28, 6) => von_mises([0, 1, 2].map(value), [3, 4, 5].map(value)),
        (29..=34, 9) => von_mises([0, 4, 8].map(value), [1, 2, 5].map(value)),
        _ => (0..size.min(3)).map(|n| value(n).powi(2)).sum::<f64>().sqrt(),
    };
    if found.is_nan() { 0.0 } else { found.clamp(-1e37, 1e37) as f32 }
}
