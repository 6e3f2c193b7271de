//! NASA-IGES: the subset of IGES that CFD grid generators read, defined in NASA RP-1338.
//!
//! A [`Model`] is a file in memory. It is read with one of the document's two kinds of reader,
//! [translated](Model::translate) from any IGES file, or built up from [`Entity`] values.
//!
//! # Example
//!
//! A swept, tapered wing, ruled between two sections:
//!
//! ```
//! use igescope::nasa::{Entity, Model, Profile, SplineSurface, Unit};
//!
//! // From the trailing edge over the top, round the nose and back, in parts of the chord.
//! let section = [(1.0, 0.0), (0.4, 0.08), (0.0, 0.05), (0.0, -0.04), (0.4, -0.05), (1.0, 0.0)];
//! let rib = |nose: f64, y: f64, chord: f64| section.map(|(x, z)| [nose + x * chord, y, z * chord]);
//! let points = [rib(0.0, 0.0, 2.0), rib(1.5, 6.0, 0.8)].concat();
//! let knots = [vec![0.0, 0.0, 0.0, 0.0, 0.4, 0.6, 1.0, 1.0, 1.0, 1.0], vec![0.0, 0.0, 1.0, 1.0]];
//!
//! let mut model = Model::new(Unit::Metre);
//! let wing = model.add(Entity::SplineSurface(SplineSurface::new([3, 1], knots, points)))?;
//! model.set_name(wing, "wing")?;
//! let tip = model.surface(wing)?.point(0.0, 1.0);
//! assert!((tip[0] - 2.3).abs() < 1e-12);
//!
//! let mut file = Vec::new(); // or a `std::fs::File`
//! model.write(&mut file)?;
//! assert_eq!(Model::read_strictly(file, Profile::NurbsOnly)?.name(wing).as_deref(), Some("wing"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod conformance;
mod database;
mod entity;
mod evaluate;
mod model;
mod profile;
mod read;
#[cfg(test)]
mod tests;
mod translate;
pub(crate) mod trimming;

pub(crate) use conformance::{check, conformance};
pub use database::{Creation, CurveProperties, Dependence, Hierarchy, Interpretation, SurfaceProperties};
pub use entity::{BoundaryCurve, Entity, SplineCurve, SplineSurface, Text};
pub use evaluate::{Curve, Surface};
pub use model::{Attributes, Header, Model};
pub use profile::Profile;
pub use translate::Report;
pub(crate) use translate::{Settings, translate};

pub use crate::iges::{EntityId, Unit};

/// Why a model could not be read, changed or translated.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The bytes are not a file that can be read.
    #[error("{0}")]
    Unreadable(String),
    /// The restrictive reader met what the profile forbids. Holds a sentence for each case.
    #[error("the file does not conform: {}", .0.join("; "))]
    Nonconforming(Vec<String>),
    /// An entity is absent, or its data make no sense.
    #[error("{0}: {1}")]
    Entity(EntityId, String),
    /// The translation would be too large for a file.
    #[error("the translation would hold more than the limit of {0} million numbers")]
    TooLarge(usize),
    /// The work was stopped from the window.
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    fn of_finding(id: EntityId, finding: crate::iges::Finding) -> Self {
        Self::Entity(finding.entity.unwrap_or(id), finding.message)
    }
}
