//! From figures that place one another to the flat list of instances, within the limits.

use super::model::{Assembly, Instance, MAX_MAGNITUDE, Placement};
use crate::iges::{Code, EntityId, Finding};

pub(super) const MAX_INSTANCES: usize = 1_000_000;
/// The most entities that instances may show, counting each copy.
const MAX_COPIES: usize = 20_000_000;
/// How deep subfigures may lie within subfigures.
const MAX_DEPTH: usize = 100;

pub(super) fn too_many_instances(id: EntityId) -> Finding {
    let limits = format!("{MAX_INSTANCES} instances or {MAX_COPIES} copied entities");
    Finding::new(Code::InstanceLimit, format!("it would pass the limit of {limits}, and is left out")).on(id)
}

/// What one placement of a figure adds to the scene.
#[derive(Debug, Clone, Copy, Default)]
struct Cost {
    instances: usize,
    copies: usize,
}

#[derive(Debug, Clone, Copy)]
enum Count {
    Due,
    Running,
    Known(Cost),
}

impl Assembly {
    pub(super) fn place_instances(&mut self) {
        self.count(0, 0, &mut vec![Count::Due; self.figures.len()]);
        self.instances = vec![Instance::top_level()];
        let mut parent = 0;
        while let Some(outer) = self.instances.get(parent).cloned() {
            let figure = &self.figures[outer.part];
            let source = &self.sources[figure.source];
            for placement in &figure.placements {
                let mut instance = inside(&outer, parent, placement);
                instance.entity = Some(source.shown_as(placement.entity));
                instance.style = source.shown_style(instance.style);
                if instance.world_from_part.to_cols_array().iter().all(|value| value.abs() <= MAX_MAGNITUDE) {
                    self.instances.push(instance);
                } else if self.findings.last().is_none_or(|last| last.entity != instance.entity) {
                    let message = format!("it moves or scales by more than the limit of {MAX_MAGNITUDE:e}");
                    self.findings.push(
                        source.locate(Finding::new(Code::UnusableGeometry, message).on(placement.entity)),
                    );
                }
            }
            parent += 1;
        }
    }

    /// Drops the placements that close a cycle or pass a limit, and gives the cost of the rest.
    fn count(&mut self, figure: usize, depth: usize, counts: &mut [Count]) -> Cost {
        counts[figure] = Count::Running;
        let (source, mut placements) =
            (self.figures[figure].source, std::mem::take(&mut self.figures[figure].placements));
        let mut total =
            Cost { instances: 1, copies: if figure == 0 { 0 } else { self.figures[figure].leaves.len() } };
        let mut refused = None;
        placements.retain(|placement| {
            let nesting = |why: String| Err(Finding::new(Code::NestingLimit, why).on(placement.entity));
            let cost = match counts[placement.figure] {
                Count::Known(cost) => Ok(cost),
                Count::Running => nesting("it places a definition inside itself, and is left out".into()),
                Count::Due if depth == MAX_DEPTH => {
                    nesting(format!("it lies within more than the limit of {MAX_DEPTH} instances"))
                }
                Count::Due => Ok(self.count(placement.figure, depth + 1, counts)),
            };
            let sum = cost.and_then(|cost| {
                let sum = Cost {
                    instances: total.instances.saturating_add(cost.instances),
                    copies: total.copies.saturating_add(cost.copies),
                };
                // Only the top level refuses, so that a runaway chain goes as a whole instead of filling the limit.
                let fits = figure > 0 || sum.instances <= MAX_INSTANCES && sum.copies <= MAX_COPIES;
                if fits { Ok(sum) } else { Err(too_many_instances(placement.entity)) }
            });
            match sum {
                Ok(sum) => total = sum,
                Err(ref finding) if refused.replace(placement.entity) != Some(placement.entity) => {
                    self.report(source, finding.clone())
                }
                Err(_) => {}
            }
            sum.is_ok()
        });
        (self.figures[figure].placements, counts[figure]) = (placements, Count::Known(total));
        total
    }
}

fn inside(outer: &Instance, parent: usize, placement: &Placement) -> Instance {
    // One flag serves all attributes, so it follows whichever instance supplies the colour.
    let overrides = match (outer.style.colour, placement.style.colour) {
        (Some(_), None) => outer.overrides,
        (Some(_), Some(_)) => outer.overrides || placement.overrides,
        (None, _) => placement.overrides,
    };
    Instance {
        part: placement.figure,
        parent: Some(parent),
        entity: Some(placement.entity),
        world_from_part: outer.world_from_part * placement.matrix,
        style: if outer.overrides {
            outer.style.or(placement.style)
        } else {
            placement.style.or(outer.style)
        },
        overrides,
    }
}
