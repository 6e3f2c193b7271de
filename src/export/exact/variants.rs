//! Which instances can share a part.
//!
//! An assembly may only turn and move its parts. So each instance's matrix is split into such a motion and
//! a distortion, and a figure becomes one part for each distortion and each colour that is handed down to it.

use glam::{DAffine3, DMat3};
use rustc_hash::FxHashMap;

use crate::assembly::Instance;

/// How far a matrix may be from one that keeps shapes. Many files give theirs six digits.
const ROUNDING: f64 = 1e-5;

pub(super) struct Variant {
    /// The first of its instances, whose figure and style it has.
    pub(super) instance: usize,
    /// Acts on the figure before any placing.
    pub(super) distortion: DMat3,
    pub(super) placings: Vec<Placing>,
    /// How often it occurs in the whole model.
    pub(super) count: usize,
}

pub(super) struct Placing {
    pub(super) instance: usize,
    pub(super) variant: usize,
    pub(super) outer_from_part: DAffine3,
}

/// The top level is last, and each comes after all that it places. Also gives the instances that are
/// flattened to nothing, and left out.
pub(super) fn variants(instances: &[Instance]) -> (Vec<Variant>, Vec<usize>) {
    let mut children = vec![Vec::new(); instances.len()];
    for (n, instance) in instances.iter().enumerate() {
        instance.parent.into_iter().for_each(|parent| children[parent].push(n));
    }
    let mut search =
        Search { instances, children, known: FxHashMap::default(), found: Vec::new(), flattened: Vec::new() };
    search.variant(0, DAffine3::IDENTITY, DMat3::IDENTITY);
    let Search { mut found, flattened, .. } = search;
    found.last_mut().into_iter().for_each(|top| top.count = 1);
    for n in (0..found.len()).rev() {
        let (inner, [outer, ..]) = found.split_at_mut(n) else { continue };
        outer.placings.iter().for_each(|placing| inner[placing.variant].count += outer.count);
    }
    (found, flattened)
}

/// A figure, its distortion to six digits, a colour, and whether that wins over the figure's own.
type Key = (usize, [u32; 9], Option<[u8; 3]>, bool);

struct Search<'a> {
    instances: &'a [Instance],
    children: Vec<Vec<usize>>,
    known: FxHashMap<Key, usize>,
    found: Vec<Variant>,
    flattened: Vec<usize>,
}

impl Search<'_> {
    fn variant(&mut self, instance: usize, world_from_part: DAffine3, distortion: DMat3) -> usize {
        let Instance { part, style, overrides, .. } = self.instances[instance];
        let digits =
            distortion.to_cols_array().map(|cell| ((cell + 0.0) as f32).to_bits().wrapping_add(2) >> 2);
        let key = (part, digits, style.colour, overrides && style.colour.is_some());
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let (part_from_world, mut placings) = (world_from_part.inverse(), Vec::new());
        for child in std::mem::take(&mut self.children[instance]) {
            let Some((motion, distortion)) = split(&self.instances[child].world_from_part) else {
                self.flattened.push(child);
                continue;
            };
            let variant = self.variant(child, motion, distortion);
            placings.push(Placing { instance: child, variant, outer_from_part: part_from_world * motion });
        }
        self.known.insert(key, self.found.len());
        self.found.push(Variant { instance, distortion, placings, count: 0 });
        self.found.len() - 1
    }
}

/// A rigid motion, and the triangular matrix that must act before it. None if `matrix` flattens.
fn split(matrix: &DAffine3) -> Option<(DAffine3, DMat3)> {
    let x = matrix.x_axis.try_normalize()?;
    let y = matrix.y_axis.reject_from_normalized(x).try_normalize()?;
    let turn = DMat3::from_cols(x, y, x.cross(y));
    let mut cells = (turn.transpose() * matrix.matrix3).to_cols_array();
    let scale = if (cells[0] - 1.0).abs() < ROUNDING { 1.0 } else { cells[0] };
    for cell in &mut cells {
        let near = [0.0, scale, -scale].into_iter().find(|tidy| (*cell - tidy).abs() < ROUNDING * scale);
        *cell = near.unwrap_or(*cell);
    }
    let distortion = DMat3::from_cols_array(&cells);
    (distortion.determinant() != 0.0)
        .then_some((DAffine3::from_mat3_translation(turn, matrix.translation), distortion))
}
