//! Knot vectors and the B-spline basis.

use super::{Range, steps};

/// The highest degree that is evaluated; basis values live in arrays of this size.
pub(crate) const MAX_DEGREE: usize = 63;

/// A non-decreasing knot vector with at least one span. It need not be clamped.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Knots {
    degree: usize,
    values: Vec<f64>,
    /// The knots that start the first and the last span that is not empty.
    outer_spans: [usize; 2],
}

/// The basis functions that are not zero at one parameter, in arrays with room for `N`.
pub(super) struct Basis<const N: usize> {
    /// The control point that the first value weighs.
    pub(super) first: usize,
    pub(super) values: [f64; N],
    pub(super) slopes: [f64; N],
}

impl Knots {
    /// None if the degree is out of range, the knots decrease or they leave no span.
    pub(crate) fn new(degree: usize, values: Vec<f64>) -> Option<Self> {
        let sound = (1..=MAX_DEGREE).contains(&degree)
            && values.len() >= 2 * degree + 2
            && values.is_sorted()
            && values[degree] < values[values.len() - 1 - degree]
            && (values[values.len() - 1] - values[0]).is_finite();
        sound.then(|| {
            let [low, high] = [values[degree], values[values.len() - 1 - degree]];
            let after =
                [values.partition_point(|&knot| knot <= low), values.partition_point(|&knot| knot < high)];
            Self { degree, values, outer_spans: after.map(|at| at - 1) }
        })
    }

    /// The knots of Bézier segments that join at `breaks`.
    pub(crate) fn bezier(degree: usize, breaks: &[f64]) -> Option<Self> {
        let inner = breaks.iter().flat_map(|&knot| std::iter::repeat_n(knot, degree));
        Self::new(degree, [*breaks.first()?].into_iter().chain(inner).chain([*breaks.last()?]).collect())
    }

    pub(crate) fn degree(&self) -> usize {
        self.degree
    }

    pub(crate) fn values(&self) -> &[f64] {
        &self.values
    }

    /// How many control points these knots need.
    pub(crate) fn point_count(&self) -> usize {
        self.values.len() - self.degree - 1
    }

    pub(crate) fn range(&self) -> Range {
        [self.values[self.degree], self.values[self.point_count()]]
    }

    /// The index of the knot that starts the span holding `t`; past either end, the nearest span.
    #[inline]
    pub(crate) fn span(&self, t: f64) -> usize {
        let [first, last] = self.outer_spans;
        first + self.values[first + 1..=last].partition_point(|&knot| knot <= t)
    }

    /// Cox-de Boor. `N` must exceed the degree; slopes are left zero unless `SLOPES`.
    #[inline(always)]
    pub(super) fn basis<const N: usize, const SLOPES: bool>(&self, t: f64) -> Basis<N> {
        // A constant degree lets the compiler unroll the usual cases.
        match self.degree {
            1 => self.basis_of_degree::<N, SLOPES>(1, t),
            2 => self.basis_of_degree::<N, SLOPES>(2, t),
            3 => self.basis_of_degree::<N, SLOPES>(3, t),
            degree => self.basis_of_degree::<N, SLOPES>(degree.min(N - 1), t),
        }
    }

    #[inline(always)]
    fn basis_of_degree<const N: usize, const SLOPES: bool>(&self, degree: usize, t: f64) -> Basis<N> {
        let span = self.span(t);
        let near = &self.values[span + 1 - degree..][..2 * degree];
        let (mut values, mut slopes) = ([0.0; N], [0.0; N]);
        values[0] = 1.0;
        for level in 1..degree + 1 {
            let (mut carried, mut last_share) = (0.0, 0.0);
            for r in 0..level {
                let (low, high) = (near[degree + r - level], near[degree + r]);
                let share = values[r] * (high - low).recip();
                values[r] = carried + (high - t) * share;
                carried = (t - low) * share;
                if SLOPES && level == degree {
                    slopes[r] = degree as f64 * (last_share - share);
                    last_share = share;
                }
            }
            values[level] = carried;
            slopes[level] = degree as f64 * last_share;
        }
        Basis { first: span - degree, values, slopes }
    }

    /// Each distinct knot strictly inside the range, with its multiplicity.
    pub(crate) fn inner(&self) -> impl Iterator<Item = (f64, usize)> + '_ {
        let [low, high] = self.range();
        let runs = self.values.chunk_by(|a, b| a == b).map(|run| (run[0], run.len()));
        runs.filter(move |&(knot, _)| low < knot && knot < high)
    }

    /// The knots at which the tangent may jump.
    pub(super) fn joints(&self) -> Vec<f64> {
        self.inner().filter(|&(_, repeats)| repeats >= self.degree).map(|(knot, _)| knot).collect()
    }

    /// Parameters from `low` to `high`, about one for each control point, so that no bump hides between them.
    pub(super) fn probes(&self, [low, high]: Range) -> Vec<f64> {
        let margin = (high - low) * 1e-9;
        // A quadratic's knots fall midway between control points, where a zigzag cancels out.
        let extra = usize::from(self.degree > 1 && (self.degree == 2 || self.values.len() < 24));
        let mut probes = Vec::with_capacity(16);
        probes.push(low);
        let inside = self.inner().filter(|&(knot, _)| low + margin < knot && knot < high - margin);
        let mut repeats_before = self.degree;
        for (knot, repeats) in inside.chain([(high, self.degree)]) {
            let count = (repeats_before + repeats).div_ceil(2).min(self.degree) + extra;
            probes.extend(steps(probes[probes.len() - 1], knot, count).skip(1));
            repeats_before = repeats;
        }
        probes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_uniform_cubic_basis_is_one_four_one() {
        let knots = Knots::new(3, (0..9).map(f64::from).collect()).unwrap();
        let basis = knots.basis::<4, true>(4.0);
        assert_eq!(basis.first, 1);
        for (found, wanted) in basis.values.iter().zip([1.0 / 6.0, 4.0 / 6.0, 1.0 / 6.0, 0.0]) {
            assert!((found - wanted).abs() < 1e-15);
        }
        assert_eq!(basis.slopes, [-0.5, 0.0, 0.5, 0.0]);
    }

    #[test]
    fn empty_spans_at_the_ends_are_skipped() {
        let knots = Knots::new(1, vec![0.0, 0.0, 0.0, 1.0, 1.0, 1.0]).unwrap();
        assert_eq!([-1.0, 0.0, 1.0, 2.0].map(|t| knots.span(t)), [2; 4]);
    }

    #[test]
    fn unusable_knots_are_refused() {
        assert!(Knots::new(1, vec![0.0, 1.0, 0.5, 2.0]).is_none());
        assert!(Knots::new(1, vec![1.0; 4]).is_none());
        assert!(Knots::new(2, vec![0.0, 0.0, 1.0, 1.0]).is_none());
    }
}
