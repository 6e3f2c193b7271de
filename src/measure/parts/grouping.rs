//! Sorting placed bodies into distinct parts.

use std::sync::Arc;

use glam::DAffine3;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::likeness::{Likeness, SAME_AMOUNT};
use crate::iges::EntityId;
use crate::measure::workpiece::{Gauge, Placed, Workpiece};
use crate::progress::{Cancelled, Progress};

/// How many distinct parts of one area and volume a body is compared with, at most.
const MAX_RIVALS: usize = 32;
/// At how many scales one body is measured. Further ones are left out.
const MAX_SCALES: usize = 1000;

/// One distinct part, placed as its first copy is.
pub(in crate::measure) struct Kind {
    pub(in crate::measure) name: String,
    pub(in crate::measure) workpiece: Workpiece,
    pub(in crate::measure) members: Vec<Member>,
}

/// One body of the file, in all the places where it is this part.
#[derive(Debug, Clone)]
pub(crate) struct Member {
    /// Its solid, or else its faces.
    pub(crate) entities: Arc<[EntityId]>,
    /// The instances of the scene that show it.
    pub(crate) instances: Vec<usize>,
}

struct Candidate {
    name: Option<String>,
    workpiece: Workpiece,
    member: Member,
}

/// Equal for matrices that differ by a rigid motion.
fn distortion(matrix: &DAffine3) -> ([i64; 9], bool) {
    let gram = matrix.matrix3.transpose() * matrix.matrix3;
    let rounded = |value: f64| (value.abs().ln_1p() * 1e4).round().copysign(value) as i64;
    let mut key = (gram * (3.0 / gram.diagonal().element_sum())).to_cols_array().map(rounded);
    key[0] = (gram.x_axis.x.ln() * 1e4).round() as i64;
    (key, matrix.matrix3.determinant() < 0.0)
}

/// One for each way in which instances scale or mirror the body.
fn candidates(body: Placed) -> Vec<Candidate> {
    let (mut known, mut classes) = (FxHashMap::default(), Vec::<(DAffine3, Vec<usize>)>::new());
    for placement in body.placements.iter() {
        let class = *known.entry(distortion(&placement.matrix)).or_insert_with(|| {
            classes.push((placement.matrix, Vec::new()));
            classes.len() - 1
        });
        classes[class].1.push(placement.instance);
    }
    classes.truncate(MAX_SCALES);
    let copies = std::iter::repeat_n(body.workpiece, classes.len());
    let placed = |(mut workpiece, (matrix, instances)): (Workpiece, (DAffine3, _))| {
        workpiece.transform(&matrix);
        let member = Member { entities: body.entities.clone(), instances };
        Candidate { name: body.name.clone(), workpiece, member }
    };
    copies.zip(classes).map(placed).collect()
}

/// In the order in which the file first has them.
pub(in crate::measure) fn kinds(
    bodies: Vec<Placed>,
    title: &str,
    progress: &Progress,
) -> Result<Vec<Kind>, Cancelled> {
    let all: Vec<Candidate> = bodies.into_par_iter().flat_map_iter(candidates).collect();
    let firsts = first_equals(&all, progress)?;
    let (mut kinds, mut places) = (Vec::<Kind>::new(), vec![0; all.len()]);
    for (n, Candidate { name, workpiece, member }) in all.into_iter().enumerate() {
        if firsts[n] == n {
            places[n] = kinds.len();
            kinds.push(Kind { name: String::new(), workpiece, members: Vec::new() });
        }
        let kind = &mut kinds[places[firsts[n]]];
        kind.members.push(member);
        if kind.name.is_empty() {
            kind.name = name.unwrap_or_default();
        }
    }
    let is_alone = kinds.len() == 1;
    let mut uses = FxHashMap::<String, usize>::default();
    for (kind, number) in kinds.iter_mut().zip(1..) {
        if kind.name.is_empty() {
            kind.name = if is_alone { title.into() } else { format!("Part {number}") };
        }
        if let repeat @ 2.. = *uses.entry(kind.name.clone()).and_modify(|count| *count += 1).or_insert(1) {
            kind.name += &format!(" ({repeat})");
        }
    }
    Ok(kinds)
}

/// For each candidate, the first that is the same part.
fn first_equals(all: &[Candidate], progress: &Progress) -> Result<Vec<usize>, Cancelled> {
    progress.begin("Finding equal parts", all.len());
    let likenesses: Vec<Likeness> = all.par_iter().map(|each| Likeness::new(&each.workpiece)).collect();
    let mut by_area: Vec<usize> = (0..all.len()).collect();
    by_area.sort_by(|&a, &b| likenesses[a].area.total_cmp(&likenesses[b].area));
    let sort_out = |run: &mut [usize]| {
        run.sort_unstable();
        let (mut distinct, mut firsts) = (Vec::<(usize, Gauge)>::new(), Vec::new());
        for &n in run.iter() {
            progress.check()?;
            progress.advance(1);
            let (own, gauge) = (&likenesses[n], Gauge::new(&all[n].workpiece));
            let rivals = distinct.iter().rev().filter(|(other, _)| own.resembles(&likenesses[*other]));
            let mut rivals = rivals.take(MAX_RIVALS);
            let same = rivals.find(|(other, theirs)| own.is_same(&gauge, &likenesses[*other], theirs));
            let first = same.map_or(n, |&(other, _)| other);
            firsts.push((n, first));
            distinct.extend((first == n).then_some((n, gauge)));
        }
        Ok(firsts)
    };
    let is_close = |&a: &usize, &b: &usize| likenesses[b].area <= likenesses[a].area * (1.0 + SAME_AMOUNT);
    let runs: Vec<_> = by_area.par_chunk_by_mut(is_close).map(sort_out).collect::<Result<_, Cancelled>>()?;
    let mut firsts = vec![0; all.len()];
    runs.into_iter().flatten().for_each(|(n, first)| firsts[n] = first);
    Ok(firsts)
}
