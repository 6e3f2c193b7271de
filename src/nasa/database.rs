//! What RP-1338's database holds of an entity besides its [`Entity`] and its [`Attributes`](super::Attributes).

use super::{Entity, EntityId, Error, Model};
use crate::iges::record::{self, At, Record};
use crate::iges::{DirectoryEntry, kind, params, schema};

/// The flags of a B-spline curve, as the file states them (section 4.7.4).
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct CurveProperties {
    /// Whether it lies in a plane.
    pub planar: bool,
    /// Whether it ends where it starts.
    pub closed: bool,
    /// Whether its sender regards it as periodic. That changes no point of it.
    pub periodic: bool,
    /// Whether its weights differ.
    pub rational: bool,
    /// The unit normal of its plane, if it is planar and the file gives one.
    pub normal: Option<[f64; 3]>,
}

/// The flags of a B-spline surface, as the file states them (section 4.8.4). Each pair is for u and then for v.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct SurfaceProperties {
    /// Whether its two edges coincide.
    pub closed: [bool; 2],
    /// Whether its sender regards it as periodic. That changes no point of it.
    pub periodic: [bool; 2],
    /// Whether its weights differ.
    pub rational: bool,
}

/// How a curve on a surface was made (section 4.11.4).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Creation {
    /// The file does not say.
    Unspecified = 0,
    /// By projecting a curve on to the surface.
    Projection = 1,
    /// By intersecting two surfaces.
    Intersection = 2,
    /// By holding u or v constant.
    Isoparametric = 3,
}

/// How a list of points is stored (section 4.4.4).
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Interpretation {
    /// Form 1: as X and Y, with this Z for all of them.
    Planar(f64),
    /// Form 2: as X, Y and Z.
    Spatial,
    /// Form 3: each with a vector.
    WithVectors,
}

/// How an entity depends on those that point to it (section 6.1.2.2). An independent one has neither flag.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Dependence {
    /// It is a part of another, whose matrix moves it.
    pub physical: bool,
    /// It is in a group.
    pub logical: bool,
}

/// Whose display attributes the parts of an entity have (section 6.1.2.3).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Hierarchy {
    /// The entity's.
    AppliesToDependents = 0,
    /// Their own.
    DoesNotApply = 1,
}

/// Section 6.1.
impl Model {
    /// The entity's form number, which follows from its data.
    pub fn form(&self, id: EntityId) -> Result<i32, Error> {
        Ok(self.entry(id)?.form)
    }

    /// The entity's subordinate switch, which follows from what points to it.
    pub fn dependence(&self, id: EntityId) -> Result<Dependence, Error> {
        let status = self.entry(id)?.status;
        Ok(Dependence {
            physical: status.is_physically_dependent(),
            logical: matches!(status.subordinate, 2 | 3),
        })
    }

    /// Whether the entity's colour, level, font, weight and blanking override those of its parts.
    pub fn hierarchy(&self, id: EntityId) -> Result<Hierarchy, Error> {
        Ok(if self.entry(id)?.status.hierarchy == 1 {
            Hierarchy::DoesNotApply
        } else {
            Hierarchy::AppliesToDependents
        })
    }

    /// Sets what [`Self::hierarchy`] tells.
    pub fn set_hierarchy(&mut self, id: EntityId, hierarchy: Hierarchy) -> Result<(), Error> {
        self.entry(id)?;
        self.change_entry(id, |entry| entry.status.hierarchy = hierarchy as u8);
        Ok(())
    }

    /// The first of the entity's additional pointers: the groups that it points back to, and its notes.
    pub fn back_pointers(&self, id: EntityId) -> Result<Vec<EntityId>, Error> {
        self.entry(id).map(|_| self.doc.back_pointers(id))
    }

    /// The rest of the entity's additional pointers: its [`Entity::Name`]s.
    pub fn properties(&self, id: EntityId) -> Result<Vec<EntityId>, Error> {
        self.entry(id).map(|_| self.doc.properties(id))
    }

    /// Makes an [`Entity::Note`] an annotation of the entity.
    pub fn attach_note(&mut self, id: EntityId, note: EntityId) -> Result<(), Error> {
        self.typed::<record::Note>(note, kind::NOTE)?;
        if !self.back_pointers(id)?.contains(&note) {
            self.annotate(id, note);
        }
        Ok(())
    }
}

/// Section 4. [`Model::set`] keeps what is set here, where it still holds of the new data.
impl Model {
    fn typed<R: Record>(&self, id: EntityId, kind: i32) -> Result<R, Error> {
        match self.entry(id)?.kind {
            found if found == kind => Ok(self.doc.record(id)),
            found => Err(Error::Entity(id, format!("it is of type {found}, not {kind}"))),
        }
    }

    /// The flags of an [`Entity::SplineCurve`]. All but `periodic` are measured when it is stored.
    pub fn curve_properties(&self, id: EntityId) -> Result<CurveProperties, Error> {
        let record::NurbsCurve { planar, closed, periodic, polynomial, normal, .. } =
            self.typed(id, kind::NURBS_CURVE)?;
        let normal = normal.try_normalize().filter(|_| planar).map(Into::into);
        Ok(CurveProperties { planar, closed, periodic: periodic.value, rational: !polynomial.value, normal })
    }

    /// The flags of an [`Entity::SplineSurface`]. All but `periodic` are measured when it is stored.
    pub fn surface_properties(&self, id: EntityId) -> Result<SurfaceProperties, Error> {
        let record::NurbsSurface { closed, periodic, polynomial, .. } =
            self.typed(id, kind::NURBS_SURFACE)?;
        Ok(SurfaceProperties {
            closed,
            periodic: periodic.map(|flag| flag.value),
            rational: !polynomial.value,
        })
    }

    /// Only a closed curve can be periodic.
    pub fn set_curve_periodic(&mut self, id: EntityId, periodic: bool) -> Result<(), Error> {
        let curve: record::NurbsCurve = self.typed(id, kind::NURBS_CURVE)?;
        self.set_periodic(id, &[(periodic, curve.closed, curve.periodic)])
    }

    /// A surface can be periodic only in a direction in which it is closed.
    pub fn set_surface_periodic(&mut self, id: EntityId, periodic: [bool; 2]) -> Result<(), Error> {
        let surface: record::NurbsSurface = self.typed(id, kind::NURBS_SURFACE)?;
        self.set_periodic(
            id,
            &[0, 1].map(|axis| (periodic[axis], surface.closed[axis], surface.periodic[axis])),
        )
    }

    /// For each direction: what is wanted, whether it is closed, and its flag.
    fn set_periodic(&mut self, id: EntityId, axes: &[(bool, bool, At<bool>)]) -> Result<(), Error> {
        if axes.iter().any(|&(periodic, closed, _)| periodic && !closed) {
            return Err(Error::Entity(id, "it is not closed, so it cannot be periodic".into()));
        }
        axes.iter().for_each(|&(periodic, _, flag)| self.doc.set_param(id, flag.index, periodic.into()));
        Ok(())
    }

    /// How an [`Entity::CurveOnSurface`] was made.
    pub fn creation(&self, id: EntityId) -> Result<Creation, Error> {
        let stated = self.typed::<record::CurveOnSurface>(id, kind::CURVE_ON_SURFACE)?.creation.value;
        let known = [Creation::Projection, Creation::Intersection, Creation::Isoparametric];
        Ok(known.into_iter().find(|&way| way as i64 == stated).unwrap_or(Creation::Unspecified))
    }

    /// Sets what [`Self::creation`] tells.
    pub fn set_creation(&mut self, id: EntityId, creation: Creation) -> Result<(), Error> {
        let index = self.typed::<record::CurveOnSurface>(id, kind::CURVE_ON_SURFACE)?.creation.index;
        self.doc.set_param(id, index, (creation as i64).into());
        Ok(())
    }

    /// How an [`Entity::Points`] is stored.
    pub fn interpretation(&self, id: EntityId) -> Result<Interpretation, Error> {
        let data: record::CopiousData = self.typed(id, kind::COPIOUS_DATA)?;
        Ok(match (data.depth, data.data_type) {
            (Some(z), _) => Interpretation::Planar(z),
            (_, 3) => Interpretation::WithVectors,
            _ => Interpretation::Spatial,
        })
    }

    /// Stores an [`Entity::Points`] as [`Interpretation::Planar`]. Its points must have one Z, and no vectors.
    pub fn set_planar(&mut self, id: EntityId) -> Result<(), Error> {
        self.interpretation(id)?;
        let Entity::Points { points, vectors } = self.get(id)? else { return Ok(()) };
        let z = points.first().map_or(0.0, |point| point[2]);
        if !vectors.is_empty() || points.iter().any(|point| point[2] != z) {
            return Err(Error::Entity(id, "its points have vectors, or differ in Z".into()));
        }
        let old = self.doc.params(id);
        let trailing = old.to_vec().into_iter().skip(schema::layout(&self.doc, id, &old).last_defined);
        let pairs: Vec<_> = points.iter().map(|&[x, y, _]| [x, y]).collect();
        self.doc.set_params(id, params![1, pairs.len(), z, pairs, trailing.collect::<Vec<_>>()]);
        self.doc.set_entry(id, DirectoryEntry { form: 1, ..*self.doc.entry(id) });
        Ok(())
    }

    /// Gives an entity that has new data what it had in `old`, and what cannot be measured.
    pub(super) fn carry_over(&mut self, old: &Self, id: EntityId) -> Result<(), Error> {
        match self.entry(id)?.kind {
            kind::NURBS_CURVE => self.set_curve_periodic(
                id,
                old.curve_properties(id)?.periodic && self.curve_properties(id)?.closed,
            ),
            kind::NURBS_SURFACE => {
                let (periodic, closed) =
                    (old.surface_properties(id)?.periodic, self.surface_properties(id)?.closed);
                self.set_surface_periodic(id, [0, 1].map(|axis| periodic[axis] && closed[axis]))
            }
            kind::CURVE_ON_SURFACE => self.set_creation(id, old.creation(id)?),
            // Points that have left their plane stay in form 2.
            kind::COPIOUS_DATA if matches!(old.interpretation(id)?, Interpretation::Planar(_)) => {
                self.set_planar(id).or(Ok(()))
            }
            _ => Ok(()),
        }
    }
}
