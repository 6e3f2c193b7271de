//! Finding entities by what a user would know of them.

use rayon::prelude::*;

use crate::app::documents::entity_tree::{EntityTree, name_of};
use crate::app::widgets::words;
use crate::edit;
use crate::iges::EntityId;
use crate::progress::Progress;

/// The entities that match every word. One whose D number or STEP record is the query comes first.
pub(super) fn find(entity_tree: &EntityTree, query: &str, progress: &Progress) -> Vec<EntityId> {
    let doc = &*entity_tree.document;
    let query = query.to_lowercase().replace("level ", "level:").replace("type ", "type:").replace(": ", ":");
    let mut numbered = edit::parse_entities(&query).unwrap_or_default();
    numbered.extend(doc.origin().into_iter().flat_map(|origin| origin.entities_named(&query)));
    let matches = |id: EntityId| {
        let entry = doc.entry(id);
        let type_name = words::type_name(entry).to_lowercase();
        let levels = entity_tree.levels.of(entry);
        let is_on = |word: &str| {
            levels.iter().any(|&level| entity_tree.levels.name(level).to_lowercase().contains(word))
        };
        let mut text = None;
        query.split_whitespace().all(|word| {
            let is_type = |word: &str| word.parse() == Ok(entry.kind) || type_name.contains(word);
            match word.split_once(':') {
                Some(("type", kind)) => is_type(kind),
                Some(("level" | "layer", level)) => {
                    level.parse().map_or_else(|_| is_on(level), |number| levels.contains(&number))
                }
                _ if is_type(word) || is_on(word) => true,
                _ => {
                    let all = || {
                        format!("{} {} {}", name_of(doc, id), doc.name(id).unwrap_or_default(), entry.label)
                    };
                    text.get_or_insert_with(|| all().to_lowercase()).contains(word)
                }
            }
        })
    };
    let others = entity_tree.entities.par_iter().copied();
    let others: Vec<_> =
        others.filter(|&id| progress.check().is_ok() && !numbered.contains(&id) && matches(id)).collect();
    numbered.iter().copied().filter(|&id| doc.contains(id)).chain(others).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::iges::testing::document;

    #[test]
    fn each_kind_of_query_finds_its_entities() {
        let entity_tree = EntityTree::new(
            document(&[
                "level=3 label=RIB: 110,0.,0.,0.,1.,0.,0.;",
                "110,0.,0.,0.,1.,0.,0.;",
                "level=3: 212,1,9,4.,2.,1,1.57,0.,0,0,0.,0.,0.,9HWeld here;",
                "form=3 level=3: 406,2,0,5HFrame;",
            ])
            .into(),
        );
        for (query, expected) in [
            ("D3", &[3][..]),
            ("d5, d1", &[5, 1]),
            ("110", &[1, 3]),
            ("line level 3", &[1]),
            ("rib", &[1]),
            ("WELD", &[5]),
            ("frame", &[1, 5]),
            ("D9", &[]),
        ] {
            let found: Vec<_> =
                find(&entity_tree, query, &Progress::default()).iter().map(|id| id.pointer()).collect();
            assert_eq!(found, expected, "{query}");
        }
    }
}
