//! One piece of a face's boundary: an exact curve, and samples that lead along it.

use glam::{DVec2, DVec3};

use crate::geometry::sampling::Sample;
use crate::geometry::{Bounds, Curve, Span, StatedEdge, along_segment};

#[derive(Debug, Clone)]
pub(crate) struct Side<'a> {
    /// At least two. The last has exactly the parameters of the next side's first.
    pub(crate) samples: Vec<Sample>,
    pub(crate) trace: Trace<'a>,
    pub(super) edge: Option<StatedEdge>,
    /// The file's model-space curve, if one is known to run along all of it, either way.
    pub(crate) model: Option<&'a Span>,
    /// Its ends according to the model-space curve, which neighbours usually have to the last digit.
    pub(super) stated_ends: Option<[DVec3; 2]>,
    /// The middle of the model-space curve, likewise.
    pub(super) stated_middle: Option<DVec3>,
}

/// The true curve through a side's samples.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Trace<'a> {
    Parameter(&'a Curve),
    /// A straight line in parameter space.
    Straight,
    Model(&'a Curve),
    /// A straight line in model space, on a flat face.
    Chord,
}

/// A place on a side: after which sample, and how far towards the next.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub(crate) struct Station {
    pub(crate) segment: usize,
    pub(crate) along: f64,
}

impl<'a> Side<'a> {
    pub(super) fn new(samples: Vec<Sample>, trace: Trace<'a>) -> Self {
        Self { samples, trace, edge: None, model: None, stated_ends: None, stated_middle: None }
    }

    /// Moves its samples into a copy.
    pub(super) fn take(&mut self) -> Self {
        Self { samples: std::mem::take(&mut self.samples), ..*self }
    }

    pub(crate) fn start(&self) -> Sample {
        self.samples[0]
    }

    pub(crate) fn end(&self) -> Sample {
        self.samples[self.samples.len() - 1]
    }

    pub(crate) fn length(&self) -> f64 {
        self.samples.windows(2).map(|pair| pair[0].point.distance(pair[1].point)).sum()
    }

    pub(crate) fn bounds(&self) -> Bounds {
        Bounds::of(self.samples.iter().map(|sample| sample.point))
    }

    pub(super) fn shift(&mut self, by: DVec2) {
        self.samples.iter_mut().for_each(|sample| sample.uv += by);
    }

    pub(super) fn reverse(&mut self) {
        self.samples.reverse();
        self.edge = self.edge.map(|edge| StatedEdge { forward: !edge.forward, ..edge });
        self.stated_ends = self.stated_ends.map(|[start, end]| [end, start]);
    }

    /// The nearest place on the polyline, and its distance.
    pub(crate) fn nearest(&self, point: DVec3) -> (Station, f64) {
        let mut best = (Station { segment: 0, along: 0.0 }, f64::INFINITY);
        for (segment, pair) in self.samples.windows(2).enumerate() {
            let along = along_segment(point, pair[0].point, pair[1].point);
            let square = point.distance_squared(pair[0].point.lerp(pair[1].point, along));
            if square < best.1 {
                best = (Station { segment, along }, square);
            }
        }
        (best.0, best.1.sqrt())
    }

    /// Cuts it at `sample`, which lies in `segment`, and gives the later part.
    pub(super) fn split_off(&mut self, segment: usize, sample: Sample) -> Self {
        let [before, after] = [segment, segment + 1].map(|n| self.samples[n].point);
        // A sample right beside the cut would make a needle of a triangle.
        let crowds = |other: DVec3| other.distance(sample.point) < 0.02 * before.distance(after);
        let skip = usize::from(segment + 2 < self.samples.len() && crowds(after));
        let later = [&[sample], &self.samples[segment + 1 + skip..]].concat();
        self.samples.truncate(segment + 1 - usize::from(segment > 0 && crowds(before)));
        self.samples.push(sample);
        (self.edge, self.stated_ends, self.stated_middle) = (None, None, None);
        Self { model: self.model, ..Self::new(later, self.trace) }
    }
}
