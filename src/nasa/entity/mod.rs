//! The data of each NASA-IGES entity, as sections 4 and 5 of RP-1338 list it.

mod from_record;
mod splines;
mod to_record;

pub use splines::{SplineCurve, SplineSurface};
pub(super) use to_record::Record;

use super::EntityId;
use crate::iges::kind;

/// An entity's data, in its definition space: [`Attributes::matrix`](super::Attributes::matrix) places it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Entity {
    /// Type 100: counterclockwise from `start` to `end`, which coincide for a whole circle.
    Arc {
        /// The height of its plane.
        z: f64,
        /// X and Y of the centre.
        centre: [f64; 2],
        /// X and Y of the start.
        start: [f64; 2],
        /// X and Y of the end.
        end: [f64; 2],
    },
    /// Type 102: curves end to end.
    Composite(Vec<EntityId>),
    /// Type 104: an arc of Ax² + Bxy + Cy² + Dx + Ey + F = 0.
    Conic {
        /// A to F.
        coefficients: [f64; 6],
        /// The height of its plane.
        z: f64,
        /// X and Y of the start.
        start: [f64; 2],
        /// X and Y of the end.
        end: [f64; 2],
    },
    /// Type 106: a list of points.
    Points {
        /// In order.
        points: Vec<[f64; 3]>,
        /// One for each point, or none at all.
        vectors: Vec<[f64; 3]>,
    },
    /// Type 110: the start and the end.
    Line([[f64; 3]; 2]),
    /// Type 116.
    Point([f64; 3]),
    /// Type 124: three rows, each with the translation last.
    Matrix([[f64; 4]; 3]),
    /// Type 126.
    SplineCurve(SplineCurve),
    /// Type 128.
    SplineSurface(SplineSurface),
    /// Type 141: a closed loop with the surface's active region on its left.
    Boundary {
        /// The B-spline surface.
        surface: EntityId,
        /// The better of the two descriptions: 0 unknown, 1 model space, 2 parameter space, 3 neither.
        preferred: u8,
        /// End to end.
        curves: Vec<BoundaryCurve>,
    },
    /// Type 142.
    CurveOnSurface {
        /// The B-spline surface.
        surface: EntityId,
        /// The curve with u and v as X and Y.
        parameter: Option<EntityId>,
        /// The same curve in model space.
        model: Option<EntityId>,
        /// As for a boundary.
        preferred: u8,
    },
    /// Type 143: the part of a surface within its boundaries.
    BoundedSurface {
        /// The B-spline surface.
        surface: EntityId,
        /// The outer one first.
        boundaries: Vec<EntityId>,
    },
    /// Type 212.
    Note(Vec<Text>),
    /// Type 308: geometry that instances place.
    Subfigure {
        /// How many levels of instances it holds.
        depth: u32,
        /// What it is called.
        name: String,
        /// What it is made of.
        members: Vec<EntityId>,
    },
    /// Type 314.
    Colour {
        /// Red, green and blue, each from 0 to 100.
        percent: [f64; 3],
        /// May be empty.
        name: String,
    },
    /// Type 402.
    Group {
        /// What is in it.
        members: Vec<EntityId>,
        /// Whether their order has a meaning.
        ordered: bool,
        /// Whether each of them points back to the group.
        back_pointers: bool,
    },
    /// Type 406, form 15. [`Model::set_name`](super::Model::set_name) makes one and attaches it.
    Name(String),
    /// Type 408: a subfigure, scaled and then moved.
    Instance {
        /// The subfigure.
        definition: EntityId,
        /// Where its origin goes.
        translation: [f64; 3],
        /// 1 for its own size.
        scale: f64,
    },
}

/// One stretch of a boundary.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct BoundaryCurve {
    /// The curve in model space.
    pub model: EntityId,
    /// Whether that curve runs against the boundary.
    pub reversed: bool,
    /// The same stretch in parameter space, in the boundary's direction.
    pub parameter: Vec<EntityId>,
}

/// One string of a note.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Text {
    /// What it says.
    pub string: String,
    /// Its lower left corner.
    pub start: [f64; 3],
    /// The width and height of its box.
    pub size: [f64; 2],
    /// In radians from the base line; upright text has π/2.
    pub slant: f64,
    /// In radians, counterclockwise about the start.
    pub rotation: f64,
    /// 0 for none, 1 to mirror it from left to right, 2 to mirror it about its base line.
    pub mirror: u8,
    /// Whether its characters stand one below another.
    pub vertical: bool,
}

impl BoundaryCurve {
    /// A stretch whose two curves run in the boundary's direction.
    pub fn new(model: EntityId, parameter: EntityId) -> Self {
        Self { model, reversed: false, parameter: vec![parameter] }
    }
}

impl Text {
    /// Plain, upright text.
    pub fn new(string: impl Into<String>, start: [f64; 3], size: [f64; 2]) -> Self {
        let slant = std::f64::consts::FRAC_PI_2;
        Self { string: string.into(), start, size, slant, rotation: 0.0, mirror: 0, vertical: false }
    }
}

impl Entity {
    /// The entities that this one points to, each with the types that it may have; none listed means any.
    pub(super) fn pointers(&self) -> Vec<(EntityId, &'static [i32])> {
        const CURVES: &[i32] =
            &[kind::CIRCULAR_ARC, kind::COMPOSITE_CURVE, kind::CONIC_ARC, kind::LINE, kind::NURBS_CURVE];
        let all =
            |ids: &[EntityId], kinds: &'static [i32]| ids.iter().map(|&id| (id, kinds)).collect::<Vec<_>>();
        let on = |surface: &EntityId, ids: &[EntityId], kinds| {
            [all(&[*surface], &[kind::NURBS_SURFACE]), all(ids, kinds)].concat()
        };
        match self {
            Self::Composite(pieces) => all(
                pieces,
                &[kind::CIRCULAR_ARC, kind::CONIC_ARC, kind::LINE, kind::POINT, kind::NURBS_CURVE],
            ),
            Self::Boundary { surface, curves, .. } => {
                let curves = curves.iter().flat_map(|curve| curve.parameter.iter().chain([&curve.model]));
                on(surface, &curves.copied().collect::<Vec<_>>(), CURVES)
            }
            Self::CurveOnSurface { surface, parameter, model, .. } => {
                on(surface, &[parameter.as_slice(), model.as_slice()].concat(), CURVES)
            }
            Self::BoundedSurface { surface, boundaries } => on(surface, boundaries, &[kind::BOUNDARY]),
            Self::Subfigure { members, .. } | Self::Group { members, .. } => all(members, &[]),
            Self::Instance { definition, .. } => all(&[*definition], &[kind::SUBFIGURE]),
            _ => Vec::new(),
        }
    }
}

/// Types 141 and 142 number the two spaces the other way round.
fn swapped_spaces(preferred: u8) -> u8 {
    if matches!(preferred, 1 | 2) { 3 - preferred } else { preferred }
}
