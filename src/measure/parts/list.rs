//! Each distinct body, with all that is measured of it.

use glam::{DMat3, DVec3};
use rayon::prelude::*;

use super::corners::{self, Least};
use super::grouping::{Kind, Member, kinds};
use super::holes::{self, Hole};
use super::stock::{self, Bar, Stock, least_box};
use super::walls;
use crate::measure::workpiece::{Bodies, Gap, Gauge};
use crate::progress::{Cancelled, Progress};

/// Lengths are the file's own numbers.
#[derive(Debug, Clone, Default)]
pub(crate) struct PartsList {
    pub(crate) parts: Vec<ListedPart>,
    pub(crate) mm_per_unit: f64,
}

/// Places and directions are those of its first copy.
#[derive(Debug, Clone)]
pub(crate) struct ListedPart {
    pub(crate) name: String,
    pub(crate) members: Vec<Member>,
    pub(crate) stock: Stock,
    /// The box that is square to its largest faces, which the least one need not be.
    pub(crate) overall: Stock,
    pub(crate) bar: Option<Bar>,
    pub(crate) area: f64,
    /// None unless it is a solid.
    pub(crate) bulk: Option<Bulk>,
    pub(crate) gaps: Vec<Gap>,
    /// False if some of it is known only as a mesh, in which no holes are looked for.
    pub(crate) exact: bool,
    pub(crate) holes: Vec<Hole>,
    pub(crate) inside_radius: Option<Least>,
    pub(crate) wall: Option<Least>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Bulk {
    pub(crate) volume: f64,
    pub(crate) centroid: DVec3,
    /// For unit density, about the centroid.
    pub(crate) inertia: DMat3,
    /// The least first.
    pub(crate) principal_moments: DVec3,
}

impl PartsList {
    /// `title` names a part that is alone in its file and has no name.
    pub(crate) fn new(bodies: Bodies, title: &str, progress: &Progress) -> Result<Self, Cancelled> {
        let kinds = kinds(bodies.each, title, progress)?;
        progress.begin("Measuring parts", kinds.len());
        let measure = |kind| ListedPart::new(kind, progress).inspect(|_| progress.advance(1));
        let parts = kinds.into_par_iter().map(measure).collect::<Result<_, _>>()?;
        Ok(Self { parts, mm_per_unit: bodies.mm_per_unit })
    }
}

impl ListedPart {
    fn new(Kind { name, workpiece, members }: Kind, progress: &Progress) -> Result<Self, Cancelled> {
        progress.check()?;
        let (gauge, forms, moments) = (Gauge::new(&workpiece), workpiece.forms(), workpiece.moments());
        let bulk = workpiece.closed.then(|| Bulk {
            volume: moments.volume,
            centroid: workpiece.origin + moments.first / moments.volume,
            inertia: moments.inertia(),
            principal_moments: moments.principal().0,
        });
        let (holes, in_hole) = holes::holes(&gauge, &forms);
        Ok(Self {
            name,
            members,
            stock: least_box(&gauge, &forms),
            overall: stock::square_box(&gauge, &forms),
            bar: stock::round_bar(&gauge, &forms),
            area: moments.area,
            bulk,
            gaps: workpiece.gaps.clone(),
            exact: workpiece.is_exact(),
            holes,
            inside_radius: corners::least_inside_radius(&gauge, &forms, &in_hole),
            wall: if workpiece.closed { walls::least_wall(&gauge, progress)? } else { None },
        })
    }

    pub(crate) fn count(&self) -> usize {
        self.members.iter().map(|member| member.instances.len()).sum()
    }

    /// Why values are missing or rough, if they are.
    pub(crate) fn caveat(&self) -> Option<String> {
        let missing = "so it has no volume, mass or wall";
        match (self.bulk, self.gaps.len()) {
            (None, 0) => Some(format!("it is not a whole solid, {missing}")),
            (None, 1) => Some(format!("it is open along 1 edge, {missing}")),
            (None, edges) => Some(format!("it is open along {edges} edges, {missing}")),
            _ if self.exact => None,
            _ => {
                Some("some faces are known only as facets: values are close, and holes may be missed".into())
            }
        }
    }
}
