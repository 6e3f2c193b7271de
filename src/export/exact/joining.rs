//! Solids whose faces a file has spread over several subfigures.
//!
//! Some writers use subfigures as mere folders. Open shells in parts that are placed just once, side by side,
//! are therefore sewn together too, and stay so if that closes a body.

use std::sync::Arc;

use super::part::Made;
use super::variants::{Placing, Variant};
use crate::assembly::{Assembly, Figure, Leaf};
use crate::progress::Cancelled;

/// `made` is in step with `variants`. A part that joins the one that places it is left empty.
pub(super) fn join_open_parts(
    assembly: &Assembly,
    variants: &[Variant],
    made: &mut [Made],
    make: impl Fn(&Variant, &Figure) -> Result<Made, Cancelled>,
) -> Result<(), Cancelled> {
    let mut uses = vec![0_usize; variants.len()];
    variants.iter().flat_map(|variant| &variant.placings).for_each(|placing| uses[placing.variant] += 1);
    let figure_of = |instance: usize| &assembly.figures[assembly.instances[instance].part];
    for (n, outer) in variants.iter().enumerate() {
        let (own, is_open) = (figure_of(outer.instance), |n: usize| !made[n].report.free_edges.is_empty());
        let may_join = |placing: &&Placing| {
            let is_alone = uses[placing.variant] == 1 && variants[placing.variant].placings.is_empty();
            is_alone && is_open(placing.variant) && figure_of(placing.instance).source == own.source
        };
        let inner: Vec<&Placing> = outer.placings.iter().filter(may_join).collect();
        if inner.len() + usize::from(is_open(n)) < 2 {
            continue;
        }
        let (outer_from_world, mut leaves) =
            (assembly.instances[outer.instance].world_from_part.inverse(), own.leaves.clone());
        for placing in &inner {
            let instance = &assembly.instances[placing.instance];
            leaves.extend(figure_of(placing.instance).leaves.iter().map(|leaf| Leaf {
                part_from_parent: Some(Arc::new(outer_from_world * instance.world_from_part * leaf.matrix())),
                style: if instance.overrides {
                    instance.style.or(leaf.style)
                } else {
                    leaf.style.or(instance.style)
                },
                ..leaf.clone()
            }));
        }
        let joined = make(outer, &Figure { leaves, placements: Vec::new(), ..*own })?;
        let apart = inner.iter().map(|placing| placing.variant).chain([n]);
        if joined.report.solids() > apart.map(|each| made[each].report.solids()).sum() {
            inner.iter().for_each(|placing| made[placing.variant] = Made::empty());
            made[n] = joined;
        }
    }
    Ok(())
}
