//! What a translation did.

use std::collections::BTreeMap;
use std::fmt;

use crate::iges::{DirectoryEntry, Finding, Unit, kind, schema};

/// What was converted, with the greatest error, and what was left out. It prints a line for each.
#[derive(Debug, Clone)]
pub struct Report {
    tallies: BTreeMap<(Fate, i32, &'static str), Tally>,
    unit: Unit,
    /// The entities that are too damaged to convert.
    pub(crate) failures: Vec<Finding>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fate {
    /// To an entity of this type.
    Converted(i32),
    /// Replaced by a copy of what it placed.
    Copied,
    Changed(&'static str),
    LeftOut(&'static str),
}

#[derive(Debug, Clone, Copy, Default)]
struct Tally {
    count: usize,
    error: f64,
}

impl Report {
    pub(super) fn new(unit: Unit) -> Self {
        Self { tallies: BTreeMap::new(), unit, failures: Vec::new() }
    }

    pub(super) fn count(&mut self, source: &DirectoryEntry, fate: Fate, error: f64) {
        let tally =
            self.tallies.entry((fate, source.kind, schema::type_name(source.kind, source.form))).or_default();
        *tally = Tally { count: tally.count + 1, error: tally.error.max(error) };
    }

    /// The greatest distance that was found between anything and its source; 0 if all is exact.
    pub fn greatest_error(&self) -> f64 {
        self.tallies.values().map(|tally| tally.error).fold(0.0, f64::max)
    }

    /// How many entities were left out, not counting their parts.
    pub fn left_out(&self) -> usize {
        self.tallies
            .iter()
            .filter(|(key, _)| matches!(key.0, Fate::LeftOut(_)))
            .map(|(_, tally)| tally.count)
            .sum()
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = String> + '_ {
        self.tallies.iter().map(|(&(fate, kind, name), &Tally { count, error })| {
            let what = format!("{count} × {kind} {name}");
            match fate {
                Fate::Converted(to) => {
                    let new = if to == kind::ASSOCIATIVITY { "Group" } else { schema::type_name(to, 0) };
                    let how = if error == 0.0 {
                        "exactly".into()
                    } else {
                        format!("within {error:.1e} {}", self.unit)
                    };
                    format!("converted {what} to {to} {new}, {how}")
                }
                Fate::Copied => format!("replaced {what} by copies of the geometry"),
                Fate::Changed(how) => format!("changed {what}: {how}"),
                Fate::LeftOut(why) => format!("left out {what}: {why}"),
            }
        })
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.lines().try_for_each(|line| writeln!(f, "{line}"))?;
        self.failures.iter().try_for_each(|failure| match failure.entity {
            Some(id) => writeln!(f, "{id}: {}", failure.message),
            None => writeln!(f, "{}", failure.message),
        })
    }
}
