//! Choosing by cost.

/// The least of `candidates` by `cost`; of equals, the first.
pub(super) fn least<T>(
    candidates: impl IntoIterator<Item = T>,
    mut cost: impl FnMut(&T) -> f64,
) -> Option<T> {
    let priced = candidates.into_iter().map(|candidate| (cost(&candidate), candidate));
    priced.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, candidate)| candidate)
}
