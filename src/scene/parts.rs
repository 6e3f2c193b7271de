//! From drawn leaves to a scene's parts and bounds.

use glam::DAffine3;
use rayon::prelude::*;

use super::draw::Piece;
use super::sketch::Sketch;
use super::{Instance, Item, ItemKind, Part};
use crate::assembly::{Figure, Leaf, Source};
use crate::geometry::Bounds;
use crate::iges::kind;

/// How many points of turned instances are placed one by one; beyond that, their boxes are turned instead.
const MAX_PLACED_POINTS: usize = 30_000_000;
/// This many items are worth a thread.
const SHARED_ITEMS: usize = 2000;

pub(super) fn item(source: &Source, leaf: &Leaf, piece: &Piece) -> Item {
    let style =
        piece.looks.as_ref().map_or(leaf.style, |looks| looks.style(&source.doc, leaf.entity, leaf.style));
    let is_frame = piece.kind == ItemKind::Curve
        && matches!(source.doc.entry(leaf.owner).kind, kind::POINT_DIMENSION | kind::SYMBOL);
    Item {
        entity: source.shown_as(leaf.entity),
        owner: source.shown_as(leaf.owner),
        kind: if is_frame { ItemKind::Annotation } else { piece.kind },
        style: source.shown_style(if piece.is_dashed { style.unbroken() } else { style }),
        part_from_parent: leaf.part_from_parent.clone(),
        shape: piece.shape.clone(),
        texts: piece.looks.as_ref().and_then(|looks| looks.texts.clone()),
    }
}

pub(super) fn empty_part(source: &Source, figure: &Figure) -> Part {
    Part {
        definition: source.stand_in.or(figure.definition),
        foreign: source.stand_in.is_some(),
        items: Vec::new(),
    }
}

pub(super) fn part(source: &Source, figure: &Figure, sketch: &Sketch) -> Part {
    let mut pieces = Vec::with_capacity(figure.leaves.len());
    for (leaf, drawn) in sketch.drawn() {
        pieces.extend(drawn.pieces.iter().map(|piece| (&figure.leaves[leaf], piece)));
    }
    let each = pieces.into_par_iter().with_min_len(SHARED_ITEMS);
    let items = each.map(|(leaf, piece)| item(source, leaf, piece)).collect();
    Part { items, ..empty_part(source, figure) }
}

/// The box round all instances, given the box of each part.
pub(super) fn bounds(parts: &[Part], boxes: &[Bounds], instances: &[Instance]) -> Bounds {
    let is_turned = |matrix: &DAffine3| {
        (0..3).any(|axis| matrix.matrix3.col(axis).cmpne(glam::DVec3::ZERO).bitmask().count_ones() > 1)
    };
    let turned = || instances.iter().filter(|instance| is_turned(&instance.world_from_part));
    let mut counts = vec![None; parts.len()];
    let mut count = |part: usize| {
        *counts[part].get_or_insert_with(|| {
            parts[part].items.iter().map(|item| item.shape.points().len()).sum::<usize>()
        })
    };
    let affordable = turned().map(|instance| count(instance.part)).sum::<usize>() <= MAX_PLACED_POINTS;
    let placed =
        |Instance { part, world_from_part: matrix, .. }: &Instance| match affordable && is_turned(matrix) {
            true => Bounds::of(
                parts[*part]
                    .items
                    .iter()
                    .flat_map(|item| item.shape.points())
                    .map(|&point| matrix.transform_point3(point)),
            ),
            false => boxes[*part].transformed(matrix),
        };
    instances.par_iter().map(placed).reduce(Bounds::default, Bounds::union)
}
