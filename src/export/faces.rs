//! A document whose solids and shells (186, 514) are taken apart into trimmed surfaces (144), for old readers.
//!
//! Each becomes a group in its own place, so whatever pointed to it still does, and all else keeps its records.

use glam::{DAffine3, DVec3};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::error::{Error, counted};
use crate::assembly::Graph;
use crate::edit::Command;
use crate::geometry::{Curve, NurbsCurve};
use crate::iges::record::{SolidAssembly, SolidInstance};
use crate::iges::{Code, DirectoryEntry, Document, EntityId, Finding, kind, schema};
use crate::nasa::trimming::{BoundedSurface, CurvePair, bounded_surface};
use crate::progress::Progress;
use crate::shapes::write::{Entity, INDEPENDENT, PARAMETRIC, PART, Writer};
use crate::shapes::{self, Shapes, oriented_members};

/// How near a fitted curve or surface comes unless a tolerance is given, as a share of its face's size.
const FIT: f64 = 1e-6;
/// A 142's flag for two curves that are equally good.
const EITHER: i32 = 3;

/// A face of a solid or shell, placed as that is.
struct Member {
    face: EntityId,
    reversed: bool,
    matrix: DAffine3,
}

pub(super) fn taken_apart(
    doc: Document,
    tolerance: Option<f64>,
    notes: &mut Vec<String>,
    findings: &mut Vec<Finding>,
    progress: &Progress,
) -> Result<Document, Error> {
    let (graph, shapes) = (Graph::of(&doc), Shapes::new(&doc));
    let is_free =
        |&id: &EntityId| graph.users(id).iter().all(|&user| doc.entry(user).kind != kind::MANIFOLD_SOLID);
    let shells = doc.ids_of_kind(kind::SHELL).filter(is_free);
    let operands = operands(&doc);
    let bodies: Vec<EntityId> =
        doc.ids_of_kind(kind::MANIFOLD_SOLID).filter(|id| !operands.contains(id)).chain(shells).collect();
    if operands.iter().any(|&id| doc.entry(id).kind == kind::MANIFOLD_SOLID) {
        notes.push("the solids in Boolean trees stay solids".into());
    }
    if bodies.is_empty() {
        notes.push("there is no solid or shell to take apart".into());
        return Ok(doc.clone());
    }

    let convert = |member: &Member| {
        let mut face = shapes.reader().face(member.face)?;
        face.reversed ^= member.reversed;
        face.transform(&member.matrix);
        let tolerance = tolerance.unwrap_or_else(|| face.rough_bounds().diagonal() * FIT);
        let fault =
            |why| Finding::new(Code::UnusableGeometry, format!("it is left out: {why}")).on(member.face);
        bounded_surface(&face, tolerance, doc.global().resolution()).map_err(fault)
    };
    progress.begin("Taking solids apart", bodies.len());
    let (mut writer, mut spent, mut count) = (Writer::new(doc.clone()), Vec::new(), 0);
    for &body in &bodies {
        progress.check()?;
        let (members, own) = (members(&doc, body), *doc.entry(body));
        let converted: Vec<_> = members.par_iter().map(convert).collect();
        let mut faces = Vec::new();
        for (Member { face, .. }, converted) in members.iter().zip(converted) {
            let or_own = |field: fn(&DirectoryEntry) -> i32| {
                Some(field(doc.entry(*face))).filter(|&value| value != 0).unwrap_or(field(&own))
            };
            let mut entry = DirectoryEntry {
                colour: or_own(|entry| entry.colour),
                level: or_own(|entry| entry.level),
                view: own.view,
                ..INDEPENDENT
            };
            (entry.status, entry.label) = (own.status, doc.entry(*face).label);
            match converted {
                Ok(converted) => {
                    let record =
                        trimmed_surface(&mut writer, converted).with_properties(&doc.properties(*face));
                    faces.push(writer.add(entry, record));
                }
                Err(fault) => findings.push(fault),
            }
        }
        count += faces.len();
        replace(&mut writer.doc, body, Entity::group(&faces), 0);
        spent.extend(oriented_members(&doc, body).into_iter().map(|(member, _)| member));
        progress.advance(1);
    }
    place_as_subfigures(&mut writer, &doc, &operands);
    let mut document = writer.doc;
    Command::Delete(spent).apply(&mut document).map_err(|error| Error::Refused(error.to_string()))?;
    notes.push(format!("solids and shells became {}", counted(count, "trimmed surface")));
    Ok(document)
}

/// What Boolean trees are made of, directly or through solid instances.
fn operands(doc: &Document) -> FxHashSet<EntityId> {
    let (mut found, mut pending) =
        (FxHashSet::default(), Vec::from_iter(doc.ids_of_kind(kind::BOOLEAN_TREE)));
    while let Some(user) = pending.pop() {
        for operand in schema::children(doc, user).into_iter().map(|pointer| pointer.target) {
            if found.insert(operand) && doc.entry(operand).kind == kind::SOLID_INSTANCE {
                pending.push(operand);
            }
        }
    }
    found
}

fn members(doc: &Document, body: EntityId) -> Vec<Member> {
    let is_solid = doc.entry(body).kind == kind::MANIFOLD_SOLID;
    let outer = if is_solid { shapes::matrix(doc, body) } else { DAffine3::IDENTITY };
    let shells = if is_solid { oriented_members(doc, body) } else { vec![(body, false)] };
    let of_shell = |(shell, turned): (EntityId, bool)| {
        let matrix = outer * shapes::matrix(doc, shell);
        oriented_members(doc, shell).into_iter().map(move |(face, reversed)| Member {
            face,
            reversed: reversed != turned,
            matrix,
        })
    };
    shells.into_iter().filter(|&(shell, _)| doc.entry(shell).kind == kind::SHELL).flat_map(of_shell).collect()
}

/// Gives `id` another record and matrix, and leaves it its looks and properties.
fn replace(doc: &mut Document, id: EntityId, entity: Entity, matrix: i32) {
    let Entity { kind, form, params } = entity.with_properties(&doc.properties(id));
    doc.set_entry(id, DirectoryEntry { kind, form, matrix, ..*doc.entry(id) });
    doc.set_params(id, params);
}

fn trimmed_surface(writer: &mut Writer, face: BoundedSurface) -> Entity {
    let surface = writer.add(PART, Entity::nurbs_surface(&face.surface));
    let mut on_surface = |pairs: Vec<CurvePair>| {
        let (parameter, model): (Vec<_>, Vec<_>) =
            pairs.into_iter().map(|pair| (pair.parameter, pair.model)).unzip();
        let mut chain = |curves: Vec<NurbsCurve>, usage: u8| {
            let mut entry = PART;
            entry.status.usage = usage;
            let pieces: Vec<_> =
                curves.into_iter().filter_map(|curve| writer.curve(entry, &Curve::Nurbs(curve))).collect();
            if let [only] = pieces[..] { only } else { writer.add(entry, Entity::composite(&pieces)) }
        };
        let (parameter, model) = (chain(parameter, PARAMETRIC), chain(model, 0));
        writer.add(PART, Entity::curve_on_surface(surface, Some(parameter), Some(model), EITHER))
    };
    let loops: Vec<EntityId> = face.boundaries.into_iter().map(&mut on_surface).collect();
    Entity::trimmed_surface(surface, loops.first().copied(), loops.get(1..).unwrap_or_default())
}

/// Solid instances and assemblies (430, 184) may only point to solids, so they become subfigure instances.
fn place_as_subfigures(writer: &mut Writer, old: &Document, operands: &FxHashSet<EntityId>) {
    let mut subfigures = FxHashMap::default();
    let mut instance = |writer: &mut Writer, item: EntityId| {
        let subfigure = *subfigures.entry(item).or_insert_with(|| {
            let name = old.name(item).unwrap_or_else(|| item.to_string());
            writer.add(PART, Entity::subfigure(depth(old, item), &name, &[item]))
        });
        Entity::instance(subfigure, DVec3::ZERO, 1.0)
    };
    for id in old.ids_of_kind(kind::SOLID_INSTANCE).filter(|id| !operands.contains(id)) {
        if let Some(solid) = old.record::<SolidInstance>(id).solid.target(old) {
            let record = instance(writer, solid);
            replace(&mut writer.doc, id, record, old.entry(id).matrix);
        }
    }
    for id in old.ids_of_kind(kind::SOLID_ASSEMBLY) {
        let (SolidAssembly { items, matrices, .. }, own) = (old.record(id), old.entry(id));
        let mut members = Vec::new();
        for (item, matrix) in items.into_iter().zip(matrices) {
            let Some(item) = item.target(old) else { continue };
            let matrix = matrix
                .target_of_kind(old, kind::MATRIX)
                .map_or(DAffine3::IDENTITY, |id| shapes::matrix_entity(old, id));
            let entry = DirectoryEntry { matrix: writer.matrix(&(shapes::matrix(old, id) * matrix)), ..*own };
            let record = instance(writer, item);
            members.push(writer.add(entry, record));
        }
        replace(&mut writer.doc, id, Entity::group(&members), 0);
    }
}

/// How many assemblies and instances deep a solid goes, as far as subfigures may nest.
fn depth(doc: &Document, solid: EntityId) -> usize {
    const MAX_DEPTH: usize = 100;
    let places = |id: &EntityId| matches!(doc.entry(*id).kind, kind::SOLID_ASSEMBLY | kind::SOLID_INSTANCE);
    let below = |level: &FxHashSet<EntityId>| {
        let children = level.iter().flat_map(|&id| schema::children(doc, id));
        Some(children.map(|pointer| pointer.target).filter(places).collect())
    };
    let levels = std::iter::successors(Some([solid].into_iter().filter(places).collect()), below);
    levels.take(MAX_DEPTH).take_while(|level| !level.is_empty()).count()
}
