//! One entity of the assembly as the shapes of a profile.

use glam::DAffine3;

use super::curves;
use super::shape::{Converted, Placed, Shape};
use crate::assembly::{Leaf, Role};
use crate::geometry::{Bounds, Composite, Curve, Face, Span};
use crate::iges::{Document, EntityId, Finding, kind};
use crate::nasa::{Entity, Error, Profile, trimming};
use crate::shapes::{self, Reader, Shapes};

/// The tolerance as a share of an entity's size: by default, and at the least and the most.
const DEFAULT_TOLERANCE: f64 = 1e-5;
const TOLERANCES: [f64; 2] = [1e-10, 1e-3];
/// Of the size of two pieces of a composite curve: a wider gap between them breaks it.
const USUAL_GAP: f64 = 1e-4;

pub(super) const UNMAPPED: &str = "the profile has no counterpart";

pub(super) enum Refusal {
    /// For a reason that section 3.2.3.2 gives.
    LeftOut(&'static str),
    /// Because of what is wrong with it.
    Failed(String),
}

type Outcome = Result<Vec<Converted>, Refusal>;

pub(super) struct Converter<'a> {
    pub(super) doc: &'a Document,
    pub(super) shapes: &'a Shapes<'a>,
    pub(super) profile: Profile,
    pub(super) tolerance: Option<f64>,
}

impl From<Finding> for Refusal {
    fn from(finding: Finding) -> Self {
        Self::Failed(finding.message)
    }
}

impl From<&str> for Refusal {
    fn from(why: &str) -> Self {
        Self::Failed(why.into())
    }
}

impl Converter<'_> {
    /// `outer` moves the leaf's part to where it is written.
    pub(super) fn convert(&self, leaf: &Leaf, outer: &DAffine3) -> Outcome {
        let (id, matrix, reader) = (leaf.entity, *outer * leaf.matrix(), &mut self.shapes.reader());
        let is_full = self.profile == Profile::Nasa;
        match (leaf.role, self.doc.entry(id).kind) {
            (Role::Face { reversed, .. }, _) => {
                let mut face = reader.face(id)?;
                face.transform(&matrix);
                face.reversed ^= reversed;
                self.face(&face)
            }
            (Role::Curve, kind::BOUNDARY | kind::CURVE_ON_SURFACE) => {
                self.curve_on_surface(id, reader, &matrix)
            }
            (Role::Curve, kind) => {
                let curve = reader.curve(id)?.transformed(&matrix);
                match (is_full && kind == kind::CONIC_ARC).then(|| self.kept(id, &matrix)) {
                    Some(Ok(conic)) => Ok(exactly(curves::with_true_ends(conic, &curve))),
                    _ => self.curve(curve),
                }
            }
            (Role::Points, kind::COPIOUS_DATA | kind::POINT) if is_full => {
                self.kept(id, &matrix).map(exactly)
            }
            (Role::Points, kind::COPIOUS_DATA) => match reader.points(id)? {
                points if points.len() > 1 => self.curve(Curve::Polyline(points).transformed(&matrix)),
                _ => Err(Refusal::LeftOut(UNMAPPED)),
            },
            (Role::Endless, _) => Err(Refusal::LeftOut("it has no bounds")),
            (_, kind::NOTE) => self.kept(id, &matrix).map(exactly),
            _ => Err(Refusal::LeftOut(UNMAPPED)),
        }
    }

    fn tolerance_for(&self, bounds: Bounds) -> f64 {
        let [least, most] = TOLERANCES.map(|share| share * bounds.diagonal());
        self.tolerance.unwrap_or(bounds.diagonal() * DEFAULT_TOLERANCE).max(least).min(most)
    }

    fn face(&self, face: &Face) -> Outcome {
        let tolerance = self.tolerance_for(face.rough_bounds());
        let converted = match face.loops.is_empty() {
            true => trimming::whole_surface(face, tolerance)?,
            false => trimming::bounded_surface(face, tolerance, self.doc.global().resolution())?,
        };
        Ok(vec![(Shape::Surface(converted.surface, converted.boundaries), converted.error)])
    }

    fn curve(&self, curve: Curve) -> Outcome {
        let tolerance = self.tolerance_for(curve.rough_bounds()) / 2.0;
        let joined = |a: &Span, b: &Span| {
            let (gap, usual) = (
                a.end().distance(b.start()),
                a.rough_bounds().union(b.rough_bounds()).diagonal() * USUAL_GAP,
            );
            match self.profile {
                Profile::Nasa => gap <= usual.max(self.doc.global().resolution()),
                // Here a gap is closed, which counts as error.
                Profile::NurbsOnly => gap <= self.tolerance.map_or(usual.max(tolerance), |_| tolerance),
            }
        };
        Ok(curves::curve(curve, self.profile, tolerance, joined).ok_or("its curve is degenerate")?)
    }

    /// Where its two curves cannot be paired, the one in model space stands alone.
    fn curve_on_surface(&self, id: EntityId, reader: &mut Reader, matrix: &DAffine3) -> Outcome {
        let (path, surface) = reader.curve_on_surface(id)?;
        let mut face = Face::trimmed(surface, vec![path]);
        // The path already has the entity's own matrix.
        std::sync::Arc::make_mut(&mut face.surface).transform(&shapes::matrix(self.doc, id));
        face.transform(matrix);
        let tolerance = self.tolerance_for(face.rough_bounds());
        let mut converted = Vec::new();
        for trim in face.loops.iter().flat_map(|path| &path.trims) {
            match trimming::on_surface(&face.surface, trim, tolerance) {
                Some((surface, pair, error)) => converted.push((Shape::OnSurface(surface, pair), error)),
                None => {
                    let model = Composite::new(trim.model.clone()).ok_or("its curve is degenerate")?;
                    converted.extend(self.curve(Curve::Composite(model))?);
                }
            }
        }
        Ok(converted)
    }

    fn kept(&self, id: EntityId, matrix: &DAffine3) -> Result<Placed, Refusal> {
        let matrix = *matrix * shapes::matrix(self.doc, id);
        Ok(curves::kept(Entity::read(self.doc, id)?, &matrix).ok_or("its matrix flattens it")?)
    }
}

fn exactly(placed: Placed) -> Vec<Converted> {
    vec![(Shape::Plain(placed), 0.0)]
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Failed(if let Error::Entity(_, why) = error { why } else { error.to_string() })
    }
}
