//! The work behind the Analyse tool, which is done in the background.

use std::sync::Arc;

use glam::DVec3;

use crate::measure::compare::{self, Comparison};
use crate::measure::maps::{ColourMap, Quantity};
use crate::measure::{Bodies, Explosion, PlacedScene, Workpiece};
use crate::progress::{Cancelled, Progress};
use crate::scene::exact::Healing;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Question {
    Wall,
    Draft(DVec3),
    /// Against the first file that is laid over this one.
    Changes {
        align: bool,
    },
    Explode,
}

pub(super) enum Study {
    Map(Box<ColourMap>, Option<Comparison>),
    Explosion(Arc<Explosion>),
    /// Why there is nothing to show.
    Impossible(String),
}

/// `models` are the file's own, and those laid over it.
pub(super) fn study(
    models: &[PlacedScene],
    question: Question,
    progress: &Progress,
) -> Result<Study, Cancelled> {
    let read = |model: &PlacedScene| Bodies::read(&model.document, None, None, &Healing::default(), progress);
    let heap = |model: &PlacedScene| -> Result<Result<Workpiece, String>, Cancelled> {
        let heap = read(model)?.into_heap(models[0].scene.mm_per_unit);
        let heap = heap.map_err(|error| format!("It is too large: {error}."));
        Ok(heap.and_then(|it| Some(it).filter(|it| !it.faces.is_empty()).ok_or("There are no faces.".into())))
    };
    if question == Question::Explode {
        return Ok(Study::Explosion(Explosion::new(models[0].scene.clone(), &read(&models[0])?).into()));
    }
    let needed = if matches!(question, Question::Changes { .. }) { 2 } else { 1 };
    let Some(models) = models.get(..needed) else {
        return Ok(Study::Impossible(
            "Open the other revision, then choose it in Window > Overlay with.".into(),
        ));
    };
    let mut heaps = match models.iter().map(heap).collect::<Result<Result<Vec<_>, _>, _>>()? {
        Ok(heaps) => heaps,
        Err(why) => return Ok(Study::Impossible(why)),
    };
    let own = heaps.remove(0);
    let (quantity, comparison) = match (question, heaps.first_mut()) {
        (Question::Changes { align }, Some(other)) => {
            if align {
                other.transform(&compare::alignment(&own, other, progress)?);
            }
            let tolerance = compare::USUAL_TOLERANCE_MM / models[0].scene.mm_per_unit;
            (Quantity::Change(other), compare::compare(other, &own, tolerance, progress)?)
        }
        (Question::Draft(pull), _) => (Quantity::Draft(pull), None),
        _ => (Quantity::Wall, None),
    };
    Ok(Study::Map(ColourMap::new(&models[0], &own, quantity, progress)?.into(), comparison))
}
