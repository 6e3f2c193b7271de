//! What reading any record needs: its units, limits on depth and work, and points and placements.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use glam::{DAffine3, DMat3, DVec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::fields::{Fault, Fields, Read, damaged, wrong_type};
use super::file::{File, Id};
use super::schema::Kind;
use crate::iges::Code;
use crate::progress::Progress;

/// How deep records may be defined through others; a cycle ends here too.
const MAX_DEPTH: usize = 32;
/// How often the bytes of a file may be read, on average, and how many more are allowed.
const READS_PER_BYTE: usize = 16;
const SPARE_BYTES: usize = 16 << 20;
/// A reader adds its work to the total when it has done this much.
const UNREPORTED: usize = 1 << 16;
/// The fewest items that are worth handing to another thread.
const LEAST_SHARE: usize = 12;

/// What the numbers of one representation are multiplied by.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Units {
    /// To the document's unit.
    pub(super) length: f64,
    /// To radians.
    pub(super) angle: f64,
}

impl Units {
    pub(super) const PLAIN: Self = Self { length: 1.0, angle: 1.0 };
}

/// What all threads share while they read one file.
pub(super) struct Shared<'a> {
    pub(super) file: &'a File,
    pub(super) progress: &'a Progress,
    /// Sharing lets a small file stand for any amount of work.
    bytes_read: AtomicUsize,
    /// The faces of a tessellated solid share one long list.
    coordinates: Mutex<FxHashMap<Id, Arc<OnceLock<Coordinates>>>>,
}

type Coordinates = Read<Arc<[DVec3]>>;

/// Reads one face, edge or other shape.
pub(super) struct Reader<'a> {
    pub(super) shared: &'a Shared<'a>,
    pub(super) file: &'a File,
    pub(super) units: Units,
    depth: Cell<usize>,
    unreported: Cell<usize>,
}

impl<'a> Shared<'a> {
    pub(super) fn new(file: &'a File, progress: &'a Progress) -> Self {
        Self { file, progress, bytes_read: AtomicUsize::new(0), coordinates: Mutex::default() }
    }

    pub(super) fn reader(&self, units: Units) -> Reader<'_> {
        let unreported = Cell::new(if self.is_spent() { UNREPORTED } else { 0 });
        Reader { shared: self, file: self.file, units, depth: Cell::new(0), unreported }
    }

    /// Whether the work is cancelled or has passed its limit.
    pub(super) fn is_spent(&self) -> bool {
        let limit = self.file.bytes.len().saturating_mul(READS_PER_BYTE).saturating_add(SPARE_BYTES);
        self.bytes_read.load(Relaxed) > limit || self.progress.check().is_err()
    }
}

impl Drop for Reader<'_> {
    fn drop(&mut self) {
        self.shared.bytes_read.fetch_add(self.unreported.get(), Relaxed);
    }
}

pub(super) fn limit(record: Id, why: String) -> Fault {
    Fault { code: Code::StepLimit, record, why: why.into() }
}

/// A right-handed frame with the unit vector `z`, and with x as near to `towards_x` as can be.
pub(super) fn frame(origin: DVec3, z: DVec3, towards_x: Option<DVec3>) -> DAffine3 {
    let across =
        |towards: DVec3| Some(towards.reject_from_normalized(z)).filter(|x| x.length_squared() > 1e-18);
    let x = towards_x.into_iter().chain(DVec3::AXES).find_map(across).unwrap_or_default().normalize_or_zero();
    DAffine3::from_mat3_translation(DMat3::from_cols(x, z.cross(x), z), origin)
}

impl<'a> Reader<'a> {
    /// A reader as deep as this one, in other units.
    pub(super) fn in_units(&self, units: Units) -> Self {
        let reader = self.shared.reader(units);
        reader.depth.set(self.depth.get());
        reader
    }

    /// Reads each of `items`, on all cores if they are many.
    pub(super) fn map<T: Sync, U: Send>(
        &self,
        items: &[T],
        read: impl Fn(&Reader, &T) -> U + Sync,
    ) -> Vec<U> {
        if items.len() < 2 * LEAST_SHARE {
            return items.iter().map(|item| read(self, item)).collect();
        }
        let (shared, units, depth) = (self.shared, self.units, self.depth.get());
        let fork = || {
            let reader = shared.reader(units);
            reader.depth.set(depth);
            reader
        };
        items.par_iter().with_min_len(LEAST_SHARE).map_init(fork, |reader, item| read(reader, item)).collect()
    }

    /// Counts work against the file's limit.
    #[inline]
    pub(super) fn spend(&self, id: Id, bytes: usize) -> Read<()> {
        self.unreported.set(self.unreported.get() + bytes);
        if self.unreported.get() < UNREPORTED {
            return Ok(());
        }
        self.shared.bytes_read.fetch_add(self.unreported.take(), Relaxed);
        if self.shared.is_spent() {
            // The next record must fail at once too.
            self.unreported.set(UNREPORTED);
            return Err(Self::too_much(id));
        }
        Ok(())
    }

    pub(super) fn too_much(id: Id) -> Fault {
        limit(id, format!("is not read: records are used more than the limit of {READS_PER_BYTE} times over"))
    }

    /// The record's values from the first that `kind` declares.
    #[inline]
    pub(super) fn open(&self, id: Id, kind: Kind) -> Read<Fields<'a>> {
        self.spend(id, self.file.body(id).len())?;
        Fields::of(self.file, id, kind)
    }

    /// Runs `read`, which may come back here, within the limit on depth.
    #[inline]
    pub(super) fn nested<T>(&self, id: Id, read: impl FnOnce() -> Read<T>) -> Read<T> {
        if self.depth.get() == MAX_DEPTH {
            return Err(limit(
                id,
                format!("is defined through itself, or deeper than the limit of {MAX_DEPTH}"),
            ));
        }
        self.depth.set(self.depth.get() + 1);
        let result = read();
        self.depth.set(self.depth.get() - 1);
        result
    }

    /// An item's name, unless that is one of the words that writers put in place of none.
    pub(super) fn name(&self, id: Id) -> String {
        meaningful(
            Fields::of(self.file, id, Kind::Item).and_then(|mut fields| fields.text()).unwrap_or_default(),
        )
    }

    pub(super) fn length(&self, fields: &mut Fields) -> Read<f64> {
        Ok(fields.real()? * self.units.length)
    }

    #[inline]
    pub(super) fn point(&self, id: Id) -> Read<DVec3> {
        match self.file.kind(id) {
            Kind::PointOnCurve | Kind::PointOnSurface | Kind::PointReplica => {
                self.nested(id, || self.derived_point(id))
            }
            _ => Ok(self.open(id, Kind::CartesianPoint)?.triple()? * self.units.length),
        }
    }

    fn derived_point(&self, id: Id) -> Read<DVec3> {
        let mut fields = self.open(id, self.file.kind(id))?;
        let basis = fields.reference()?;
        match self.file.kind(id) {
            Kind::PointOnCurve => Ok(self.path(basis)?.point(fields.real()?)),
            Kind::PointOnSurface => {
                Ok(self.basis(basis)?.point([fields.real()?, fields.real()?].into(), self.units))
            }
            _ => Ok(self.placement(fields.reference()?)?.transform_point3(self.point(basis)?)),
        }
    }

    pub(super) fn coordinates(&self, id: Id) -> Coordinates {
        let lists = &self.shared.coordinates;
        let slot = lists.lock().unwrap_or_else(PoisonError::into_inner).entry(id).or_default().clone();
        slot.get_or_init(|| Ok(self.open(id, Kind::Coordinates)?.skip(1)?.list(Fields::triple)?.into()))
            .clone()
    }

    /// A unit vector.
    pub(super) fn direction(&self, id: Id) -> Read<DVec3> {
        self.open(id, Kind::Direction)?.triple()?.try_normalize().ok_or_else(|| damaged(id, "has no length"))
    }

    /// One of no length is as good as none.
    fn optional_direction(&self, fields: &mut Fields) -> Read<Option<DVec3>> {
        let Some(id) = fields.optional_reference()? else { return Ok(None) };
        Ok(self.open(id, Kind::Direction)?.triple()?.try_normalize())
    }

    pub(super) fn vector(&self, id: Id) -> Read<DVec3> {
        let mut fields = self.open(id, Kind::Vector)?;
        let (direction, length) = (self.direction(fields.reference()?)?, self.length(&mut fields)?);
        // Writers that only mean a direction may give it no magnitude.
        Ok(direction * if length == 0.0 { self.units.length } else { length })
    }

    /// What an axis placement or a transformation operator does to the coordinates that are given in it.
    pub(super) fn placement(&self, id: Id) -> Read<DAffine3> {
        let kind = self.file.kind(id);
        if kind.is(Kind::Operator) {
            return self.operator(id);
        }
        if !matches!(kind, Kind::Axis | Kind::FlatFrame | Kind::Frame) {
            return Err(wrong_type(self.file, id, "placement"));
        }
        let origin = self.point(self.open(id, Kind::Placement)?.reference()?)?;
        let mut fields = Fields::of(self.file, id, kind)?;
        let z = if kind == Kind::FlatFrame { None } else { self.optional_direction(&mut fields)? };
        let x = if kind == Kind::Axis { None } else { self.optional_direction(&mut fields)? };
        Ok(frame(origin, z.unwrap_or(DVec3::Z), x))
    }

    fn operator(&self, id: Id) -> Read<DAffine3> {
        // It has a name from each of two supertypes, and writers differ in how many they give.
        let mut fields = self.open(id, Kind::Operator)?;
        let is_complex = self.file.is_complex(id);
        let has_z = self.file.kind(id) == Kind::SpaceOperator;
        fields.skip(fields.count().saturating_sub(4 + usize::from(has_z && !is_complex)))?;
        let (x, y) = (self.optional_direction(&mut fields)?, self.optional_direction(&mut fields)?);
        let (origin, scale) = (self.point(fields.reference()?)?, fields.optional_real()?.unwrap_or(1.0));
        if has_z && is_complex {
            fields = self.open(id, Kind::SpaceOperator)?;
        }
        let z = if has_z { self.optional_direction(&mut fields)? } else { None };
        if scale <= 0.0 {
            return Err(damaged(id, "has a scale that is not positive"));
        }
        let frame = frame(origin, z.unwrap_or(DVec3::Z), x);
        let mirror = if y.is_some_and(|y| y.dot(frame.y_axis) < 0.0) { -1.0 } else { 1.0 };
        Ok(frame * DAffine3::from_scale(DVec3::new(1.0, mirror, 1.0) * scale))
    }
}

/// Empty for the words that writers put in place of no name.
pub(super) fn meaningful(name: String) -> String {
    const FILLERS: [&str; 6] = ["none", "na", "n/a", "unknown", "unspecified", "next assembly relationship"];
    let trimmed = name.trim();
    let is_filler = FILLERS.iter().any(|filler| trimmed.eq_ignore_ascii_case(filler));
    if is_filler || trimmed.starts_with("=>[") || trimmed.starts_with('#') {
        String::new()
    } else {
        trimmed.into()
    }
}
