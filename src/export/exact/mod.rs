//! The model as exact bodies in shared parts, which STEP and solid IGES are written from.

mod joining;
mod looks;
mod part;
mod report;
mod variants;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

pub(crate) use report::Report;

use self::looks::LooksReader;
use self::part::{Made, Maker};
use self::variants::{Placing, Variant, variants};
use super::error::{Error, counted};
use super::job::Job;
use super::prepared::Export;
use crate::assembly::{Assembly, Figure, Leaf, Role, Roots, Scope};
use crate::brep::{Occurrence, PlainModel, PlainPart};
use crate::files::References;
use crate::iges::{Code, EntityId, Finding};

/// The most entities that mirrored, scaled and recoloured instances may copy.
const MAX_COPIES: usize = 2_000_000;

pub(super) struct Exact {
    /// In the file's own numbers.
    pub(super) model: PlainModel,
    /// The entities of the top level that were left to the caller.
    pub(super) kept: Vec<EntityId>,
    pub(super) remarks: Remarks,
}

pub(super) struct Remarks {
    pub(super) report: Report,
    findings: Vec<Finding>,
    pub(super) notes: Vec<String>,
}

/// What becomes of the top level's entities that have nothing to do with faces.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Others {
    Converted,
    Kept,
}

impl Remarks {
    pub(super) fn attach(self, export: &mut Export) {
        export.findings.splice(..0, self.findings);
        export.notes.splice(..0, self.notes);
        export.report = Some(self.report);
    }
}

fn has_faces(leaf: &Leaf) -> bool {
    matches!(leaf.role, Role::Face { .. } | Role::Solid)
}

impl Exact {
    pub(super) fn of(job: &Job, others: Others) -> Result<Self, Error> {
        let of_scope = |scope: Scope| {
            Assembly::new(job.source.document, scope, job.source.folder, &mut References::default())
        };
        let mut assembly = match &job.options.only {
            Some(entities) => of_scope(Scope::Only(entities)),
            None => of_scope(Scope::Model(&Roots::new(job.source.document))),
        };
        let kept = if others == Others::Kept { take_others(&mut assembly) } else { Vec::new() };
        let (variants, flattened) = variants(&assembly.instances);
        let figure_of = |variant: &Variant| &assembly.figures[assembly.instances[variant.instance].part];
        let leaves = || variants.iter().flat_map(|variant| &figure_of(variant).leaves);
        let total: usize = variants.iter().map(|variant| figure_of(variant).leaves.len()).sum();
        if total > MAX_COPIES + assembly.figures.iter().map(|figure| figure.leaves.len()).sum::<usize>() {
            return Err(Error::Refused(format!(
                "mirrored, scaled or recoloured instances would copy more than the limit of {MAX_COPIES} entities"
            )));
        }

        job.progress.begin("Sewing", 2 * leaves().filter(|leaf| has_faces(leaf)).count());
        let looks_readers = LooksReader::of_each_source(&assembly);
        let make = |variant: &Variant, figure: &Figure| {
            let (source, looks_reader) = (&assembly.sources[figure.source], &looks_readers[figure.source]);
            let instance = &assembly.instances[variant.instance];
            Maker { job, source, figure, looks_reader, instance, variant }.make()
        };
        let each = variants.par_iter().map(|variant| make(variant, figure_of(variant)));
        let mut made: Vec<Made> = each.collect::<Result<_, _>>()?;
        joining::join_open_parts(&assembly, &variants, &mut made, make)?;

        let flat = |n: usize| {
            let finding =
                Finding::new(Code::UnusableGeometry, "it is left out: its matrix flattens what it places");
            Finding { entity: assembly.instances[n].entity, ..finding }
        };
        let mut findings: Vec<Finding> =
            assembly.findings.iter().cloned().chain(flattened.into_iter().map(flat)).collect();
        let mut report = Report::new(job.unit());
        let (mut parts, mut places) = (Vec::<PlainPart>::new(), Vec::<Option<usize>>::new());
        let mut resolution = f64::INFINITY;
        for (variant, made) in variants.iter().zip(made) {
            let occurrence = |placing: &Placing| {
                let (part, instance) = (places[placing.variant]?, &assembly.instances[placing.instance]);
                let mut looks = looks_readers[0].looks(instance.entity?, instance.style);
                if looks.name.is_empty() {
                    looks.name = parts[part].name.clone();
                }
                Some(Occurrence { looks, part, outer_from_part: placing.outer_from_part })
            };
            let part = PlainPart {
                occurrences: variant.placings.iter().filter_map(occurrence).collect(),
                ..made.part
            };
            let is_empty = part.bodies.is_empty() && part.wires.is_empty() && part.occurrences.is_empty();
            places.push((!is_empty).then_some(parts.len()));
            parts.extend((!is_empty || variant.instance == 0).then_some(part));
            report.absorb(made.report);
            findings.extend(made.findings);
            resolution = resolution.min(made.resolution);
        }
        report.scale(job.scale());
        let mut notes = losses(leaves());
        if places.last() == Some(&None) && kept.is_empty() {
            notes.push("there are no faces, curves or points, so the file is empty".into());
        }
        let resolution =
            if resolution.is_finite() { resolution } else { job.source.document.global().resolution() };
        Ok(Self {
            model: PlainModel { parts, resolution },
            kept,
            remarks: Remarks { report, findings, notes },
        })
    }
}

/// Takes from the top level whatever shows no face, and gives its entities.
fn take_others(assembly: &mut Assembly) -> Vec<EntityId> {
    let own: Vec<bool> = assembly.figures.iter().map(|figure| figure.leaves.iter().any(has_faces)).collect();
    let mut shows_faces: Vec<bool> = assembly.instances.iter().map(|instance| own[instance.part]).collect();
    for (n, instance) in assembly.instances.iter().enumerate().rev() {
        instance.parent.into_iter().for_each(|parent| shows_faces[parent] |= shows_faces[n]);
    }
    let leaves = &mut assembly.figures[0].leaves;
    let mut converted: FxHashSet<EntityId> =
        leaves.iter().filter(|leaf| has_faces(leaf)).map(|leaf| leaf.owner).collect();
    let mut kept: Vec<EntityId> =
        leaves.extract_if(.., |leaf| !converted.contains(&leaf.owner)).map(|leaf| leaf.owner).collect();
    for (instance, shows_faces) in
        assembly.instances.iter_mut().zip(shows_faces).filter(|(each, _)| each.parent == Some(0))
    {
        if shows_faces {
            converted.extend(instance.entity);
        } else {
            kept.extend(instance.entity);
            instance.parent = None;
        }
    }
    kept.retain(|entity| !converted.contains(entity));
    kept.sort_unstable();
    kept.dedup();
    kept
}

fn losses<'l>(leaves: impl Iterator<Item = &'l Leaf> + Clone) -> Vec<String> {
    let kinds = [
        (Role::Annotation, "annotation"),
        (Role::Element, "finite element"),
        (Role::Endless, "endless shape"),
    ];
    let counts = kinds.map(|(role, noun)| (leaves.clone().filter(|leaf| leaf.role == role).count(), noun));
    let lost: Vec<String> = (counts.into_iter().filter(|&(count, _)| count > 0))
        .map(|(count, noun)| counted(count, noun))
        .collect();
    Vec::from_iter((!lost.is_empty()).then(|| format!("left out: {}", lost.join(", "))))
}
