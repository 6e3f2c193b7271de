//! Going through the assembly, and putting subfigures and groups round what it holds.
//!
//! Subfigures stay subfigures if the profile has them and no instance scales unevenly. Otherwise
//! every instance becomes a group of copies.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Settings;
use super::convert::{Converter, Refusal, UNMAPPED};
use super::looks::{self, Looks, Palette, Shown};
use super::report::{Fate, Report};
use super::shape::{Converted, Placed, Shape, rigid_and_scale};
use super::writer::Writer;
use crate::assembly::{Assembly, Figure, Instance, Leaf, Role, Roots, Scope, Style};
use crate::files::References;
use crate::geometry::greatest_stretch;
use crate::iges::{Code, Document, EntityId, Family, Finding, form, kind};
use crate::nasa::conformance::has_other_font;
use crate::nasa::model::DEFINITION_USE;
use crate::nasa::{Entity, Error, Model, Profile};
use crate::progress::Progress;
use crate::shapes::Shapes;

/// How many entities are converted at once, and held until they are written.
const BATCH: usize = 512;
/// How deep groups may lie within groups.
const MAX_GROUP_DEPTH: usize = 100;

struct Translation<'a> {
    assembly: &'a Assembly,
    shapes: &'a [Shapes<'a>],
    shown: Shown,
    settings: Settings<'a>,
    progress: &'a Progress,
    writer: Writer,
    palette: Palette,
    report: Report,
    /// What each entity of the first document became; nothing, if it was left out.
    made: FxHashMap<EntityId, Vec<EntityId>>,
}

/// How one figure's entities are written.
#[derive(Clone, Copy)]
struct Setting<'a> {
    figure: &'a Figure,
    /// What moves and styles them.
    instance: &'a Instance,
    /// How much larger than written they are shown, at the most.
    magnification: f64,
    blanked: bool,
    in_subfigure: bool,
}

pub(super) fn fill(
    model: Model,
    doc: &Document,
    settings: Settings,
    progress: &Progress,
) -> Result<(Model, Report), Error> {
    let mut files = References::default();
    let mut assemble =
        |doc: &Document| Assembly::new(doc, Scope::Model(&Roots::new(doc)), settings.folder, &mut files);
    let drawn = assemble(doc);
    let (shown, assembly) = match looks::unblanked(doc) {
        Some(all) => (Shown::new(&drawn), assemble(&all)),
        None => (Shown::default(), drawn),
    };
    let shapes: Vec<_> = assembly.sources.iter().map(|source| Shapes::new(&source.doc)).collect();
    let mut report = Report::new(doc.global().unit());
    report.failures.clone_from(&assembly.findings);
    let (writer, palette, made) = (Writer::new(model), Palette::new(doc), FxHashMap::default());
    let mut translation = Translation {
        assembly: &assembly,
        shapes: &shapes,
        shown,
        settings,
        progress,
        writer,
        palette,
        report,
        made,
    };

    let mut placements = assembly.figures.iter().flat_map(|figure| &figure.placements);
    if settings.profile == Profile::Nasa
        && placements.all(|placement| rigid_and_scale(&placement.matrix).is_some())
    {
        translation.write_subfigures()?;
    } else {
        translation.write_copies()?;
    }
    translation.attach_notes(doc);
    doc.ids().try_for_each(|id| translation.write_group(doc, id, 0))?;
    translation.count_the_rest(doc);
    Ok((translation.writer.model, translation.report))
}

impl<'a> Translation<'a> {
    fn doc_of(&self, figure: &Figure) -> &'a Document {
        &self.assembly.sources[figure.source].doc
    }

    /// For each instance, none if it only marks a point, which section 3.4.7 ignores; else its depth.
    fn depths(&self) -> Vec<Option<usize>> {
        let mut depths: Vec<Option<usize>> = Vec::with_capacity(self.assembly.instances.len());
        for instance in &self.assembly.instances {
            let is_symbol = instance.entity.is_some_and(|id| is_point(&self.assembly.sources[0].doc, id));
            let depth = instance.parent.map_or(Some(0), |parent| depths[parent].map(|depth| depth + 1));
            depths.push(depth.filter(|_| !is_symbol));
        }
        depths
    }

    fn write_subfigures(&mut self) -> Result<(), Error> {
        let (assembly, unmoved) = (self.assembly, Instance::top_level());
        // For each figure that is placed, its greatest depth and magnification.
        let mut uses: Vec<Option<(usize, f64)>> = vec![None; assembly.figures.len()];
        for (instance, depth) in assembly.instances.iter().zip(self.depths()) {
            let Some(depth) = depth else { continue };
            let (deepest, largest) = uses[instance.part].unwrap_or_default();
            uses[instance.part] =
                Some((deepest.max(depth), largest.max(greatest_stretch(&instance.world_from_part))));
        }
        let mut order: Vec<_> =
            uses.into_iter().enumerate().filter_map(|(number, used)| Some((number, used?))).collect();
        order.sort_by_key(|&(_, (depth, _))| std::cmp::Reverse(depth));
        self.progress.begin("Translating", assembly.figures.iter().map(|figure| figure.leaves.len()).sum());

        // Each written subfigure, with how many levels of instances it holds.
        let mut written: FxHashMap<usize, (EntityId, u32)> = FxHashMap::default();
        for (number, (_, magnification)) in order {
            let (figure, mut depth) = (&assembly.figures[number], 0);
            let (doc, in_subfigure) = (self.doc_of(figure), number > 0);
            let mut members = self.write_leaves(Setting {
                figure,
                instance: &unmoved,
                magnification,
                blanked: false,
                in_subfigure,
            })?;
            for placement in figure.placements.iter().filter(|placement| !is_point(doc, placement.entity)) {
                let found = written.get(&placement.figure).zip(rigid_and_scale(&placement.matrix));
                let Some((&(definition, inner), (matrix, scale))) = found else { continue };
                let entity = Entity::Instance { definition, translation: [0.0; 3], scale };
                let id = self.writer.shape(Shape::Plain(Placed { entity, matrix }))?;
                let (source, name) = (placement.entity, looks::name(doc, placement.entity));
                let blanked = self.shown.is_blanked(assembly, figure, source);
                self.finish(
                    figure,
                    id,
                    Looks { doc, source, style: placement.style, blanked, name: name.as_deref() },
                )?;
                self.writer
                    .model
                    .change_entry(id, |entry| entry.status.hierarchy = u8::from(!placement.overrides));
                if doc.entry(source).kind != kind::SUBFIGURE_INSTANCE {
                    self.report.count(doc.entry(source), Fate::Converted(kind::SUBFIGURE_INSTANCE), 0.0);
                }
                depth = depth.max(inner + 1);
                members.push(id);
            }
            if in_subfigure && !members.is_empty() {
                let name = figure
                    .definition
                    .and_then(|id| doc.name(id))
                    .unwrap_or_else(|| format!("FIGURE{number}"));
                let id = self.writer.add(Entity::Subfigure { depth, name, members })?;
                self.writer.model.change_entry(id, |entry| entry.status.hierarchy = 1);
                written.insert(number, (id, depth));
            }
        }
        Ok(())
    }

    fn write_copies(&mut self) -> Result<(), Error> {
        let (assembly, first) = (self.assembly, &self.assembly.sources[0].doc);
        let count =
            assembly.instances.iter().map(|instance| assembly.figures[instance.part].leaves.len()).sum();
        self.writer.check_room(count)?;
        self.progress.begin("Translating", count);
        // For each instance, whether it is blanked, and what it holds.
        let mut copies: Vec<(bool, Vec<EntityId>)> = Vec::new();
        for (instance, depth) in assembly.instances.iter().zip(self.depths()) {
            let blanked = instance.parent.zip(instance.entity).is_some_and(|(parent, entity)| {
                let outer = &assembly.figures[assembly.instances[parent].part];
                copies[parent].0 || outer.source == 0 && self.shown.is_blanked(assembly, outer, entity)
            });
            let setting = Setting {
                figure: &assembly.figures[instance.part],
                instance,
                magnification: 1.0,
                blanked,
                in_subfigure: false,
            };
            copies.push((blanked, if depth.is_some() { self.write_leaves(setting)? } else { Vec::new() }));
        }
        for instance in assembly.instances.iter().rev() {
            let (Some((blanked, members)), Some(parent), Some(source)) =
                (copies.pop(), instance.parent, instance.entity)
            else {
                break;
            };
            if members.is_empty() {
                continue;
            }
            let figure = &assembly.figures[instance.part];
            let name = looks::name(first, source).or_else(|| self.doc_of(figure).name(figure.definition?));
            let looks = Looks { doc: first, source, style: Style::default(), blanked, name: name.as_deref() };
            copies[parent].1.push(self.group(&assembly.figures[0], members, looks)?);
            self.report.count(first.entry(source), Fate::Copied, 0.0);
        }
        Ok(())
    }

    /// Returns the entities that stand for the figure's own geometry.
    fn write_leaves(&mut self, setting: Setting) -> Result<Vec<EntityId>, Error> {
        let Setting { figure, instance, magnification, .. } = setting;
        let (doc, profile) = (self.doc_of(figure), self.settings.profile);
        let tolerance = self.settings.tolerance.map(|tolerance| tolerance / magnification);
        let converter = Converter { doc, shapes: &self.shapes[figure.source], profile, tolerance };
        let mut written: Vec<(&Leaf, EntityId)> = Vec::new();
        // What is part of a symbol or a dimension goes with it.
        let is_wanted = |leaf: &&Leaf| {
            leaf.role != Role::Attached && (leaf.owner == leaf.entity || !doc.entry(leaf.owner).is_drafting())
        };
        let leaves: Vec<&Leaf> = figure.leaves.iter().filter(is_wanted).collect();
        for leaves in leaves.chunks(BATCH) {
            self.progress.check().map_err(|_| Error::Cancelled)?;
            let outcomes: Vec<_> =
                leaves.par_iter().map(|leaf| converter.convert(leaf, &instance.world_from_part)).collect();
            for (&leaf, outcome) in leaves.iter().zip(outcomes) {
                written.extend(self.write_leaf(leaf, outcome, setting)?.into_iter().map(|id| (leaf, id)));
            }
            self.progress.advance(leaves.len());
        }

        // A subfigure must list its geometry itself, or readers would also show that on its own.
        let mut members = Vec::new();
        for run in written.chunk_by(|a, b| a.0.owner == b.0.owner) {
            let (Leaf { owner, entity, .. }, ids) =
                (run[0].0, run.iter().map(|&(_, id)| id).collect::<Vec<_>>());
            if owner == entity || setting.in_subfigure {
                members.extend(ids);
                continue;
            }
            let blanked = ids.iter().all(|&id| self.writer.model.doc.entry(id).status.is_blanked());
            let name = looks::name(doc, *owner);
            let looks =
                Looks { doc, source: *owner, style: Style::default(), blanked, name: name.as_deref() };
            members.push(self.group(figure, ids, looks)?);
            self.report.count(doc.entry(*owner), Fate::Converted(kind::ASSOCIATIVITY), 0.0);
        }
        Ok(members)
    }

    fn write_leaf(
        &mut self,
        leaf: &Leaf,
        outcome: Result<Vec<Converted>, Refusal>,
        setting: Setting,
    ) -> Result<Vec<EntityId>, Error> {
        let Setting { figure, instance, magnification, blanked, in_subfigure } = setting;
        let (doc, source) = (self.doc_of(figure), leaf.entity);
        if figure.source == 0 {
            self.made.entry(source).or_default();
            self.made.entry(leaf.owner).or_default();
        }
        let converted = outcome.unwrap_or_else(|refusal| {
            self.refuse(figure, source, refusal);
            Vec::new()
        });
        let name = looks::name(doc, source).or_else(|| in_subfigure.then(|| looks::name(doc, leaf.owner))?);
        let style =
            if instance.overrides { instance.style.or(leaf.style) } else { leaf.style.or(instance.style) };
        let blanked = blanked || self.shown.is_blanked(self.assembly, figure, source);
        let (entry, mut ids, mut worst) = (doc.entry(source), Vec::new(), 0.0_f64);
        for (shape, error) in converted {
            match self.writer.shape(shape) {
                Ok(id) => {
                    self.finish(figure, id, Looks { doc, source, style, blanked, name: name.as_deref() })?;
                    worst = worst.max(error * magnification);
                    ids.push(id);
                }
                Err(Error::Entity(_, why)) => self.refuse(figure, source, Refusal::Failed(why)),
                Err(other) => return Err(other),
            }
        }
        match ids.first().map(|&id| self.writer.model.doc.entry(id).kind) {
            Some(kind::NOTE) if entry.form != 0 || has_other_font(doc, source) => {
                self.report.count(entry, Fate::Changed("now in form 0 and font 1"), 0.0);
            }
            Some(kind) if kind != entry.kind || worst > 0.0 => {
                self.report.count(entry, Fate::Converted(kind), worst)
            }
            _ => {}
        }
        Ok(ids)
    }

    fn refuse(&mut self, figure: &Figure, id: EntityId, refusal: Refusal) {
        let source = &self.assembly.sources[figure.source];
        let why = match refusal {
            Refusal::LeftOut(why) => why,
            Refusal::Failed(why) => {
                let finding =
                    Finding::new(Code::NasaUnconverted, format!("{why}, so it was left out")).on(id);
                self.report.failures.push(source.locate(finding));
                "it cannot be converted"
            }
        };
        self.report.count(source.doc.entry(id), Fate::LeftOut(why), 0.0);
    }

    fn group(&mut self, figure: &Figure, members: Vec<EntityId>, looks: Looks) -> Result<EntityId, Error> {
        let id = self.writer.add(Entity::Group { members, ordered: false, back_pointers: false })?;
        self.finish(figure, id, looks).map(|()| id)
    }

    /// Gives a new entity its looks, and remembers what it stands for.
    fn finish(&mut self, figure: &Figure, id: EntityId, looks: Looks) -> Result<(), Error> {
        if figure.source == 0 {
            self.made.entry(looks.source).or_default().push(id);
        }
        self.palette.apply(&mut self.writer.model, id, looks)
    }

    fn attach_notes(&mut self, doc: &Document) {
        if !self.made.keys().any(|&id| doc.entry(id).kind == kind::NOTE) {
            return;
        }
        for (source, entities) in doc.ids().filter_map(|id| Some((id, self.made.get(&id)?))) {
            let notes =
                doc.back_pointers(source).into_iter().filter(|&note| doc.entry(note).kind == kind::NOTE);
            for copies in notes.filter_map(|note| self.made.get(&note)) {
                entities
                    .iter()
                    .zip(copies)
                    .for_each(|(&entity, &note)| self.writer.model.annotate(entity, note));
            }
        }
    }

    /// Writes a group of the source after the groups in it, with whatever its members became.
    fn write_group(&mut self, doc: &Document, source: EntityId, depth: usize) -> Result<(), Error> {
        let entry = doc.entry(source);
        let is_group = entry.kind == kind::ASSOCIATIVITY && Profile::Nasa.allows(entry.kind, entry.form);
        if !is_group || depth == MAX_GROUP_DEPTH || self.made.contains_key(&source) {
            return Ok(());
        }
        self.made.insert(source, Vec::new());
        let Ok(Entity::Group { members, ordered, back_pointers }) = Entity::read(doc, source) else {
            return Ok(());
        };
        members.iter().try_for_each(|&member| self.write_group(doc, member, depth + 1))?;
        let mut seen = FxHashSet::default();
        let members = members.into_iter().filter(|&member| seen.insert(member));
        let members: Vec<_> =
            members.filter_map(|member| self.made.get(&member)).flatten().copied().collect();
        if members.is_empty() {
            self.report.count(entry, Fate::LeftOut("none of its members is left"), 0.0);
            return Ok(());
        }
        let result = &self.writer.model.doc;
        let statuses = || members.iter().map(|&member| result.entry(member).status);
        let is_in_subfigure =
            statuses().all(|status| status.is_physically_dependent() || status.usage == DEFINITION_USE);
        let (blanked, name) = (statuses().all(|status| status.is_blanked()), looks::name(doc, source));
        let id = self.writer.add(Entity::Group { members, ordered, back_pointers })?;
        if is_in_subfigure {
            self.writer.model.change_entry(id, |entry| entry.status.usage = DEFINITION_USE);
        }
        let style = Style { level: entry.level, ..Style::default() };
        self.finish(
            &self.assembly.figures[0],
            id,
            Looks { doc, source, style, blanked, name: name.as_deref() },
        )
    }

    /// Reports what draws nothing itself and is no part of anything, such as views and properties.
    fn count_the_rest(&mut self, doc: &Document) {
        let figures = self.assembly.figures.iter().filter(|figure| figure.source == 0);
        let placed: FxHashSet<EntityId> = figures.filter_map(|figure| figure.definition).collect();
        for id in doc.ids().filter(|id| !self.made.contains_key(id) && !placed.contains(id)) {
            let entry = doc.entry(id);
            let is_part = entry.status.is_physically_dependent() || entry.is_curve() || entry.is_face();
            match (entry.kind, entry.form) {
                (kind::SUBFIGURE | kind::NETWORK_SUBFIGURE, _) => {
                    self.report.count(entry, Fate::LeftOut("nothing places it"), 0.0)
                }
                (kind::PROPERTY, form::DEFINITION_LEVELS) => {
                    self.report.count(entry, Fate::Changed("its entities are on its first level"), 0.0)
                }
                _ if entry.family() == Family::Orientation || entry.is_topology() => {}
                (kind, form) if is_part || Profile::Nasa.allows(kind, form) => {}
                _ => self.report.count(entry, Fate::LeftOut(UNMAPPED), 0.0),
            }
        }
    }
}

fn is_point(doc: &Document, id: EntityId) -> bool {
    matches!(doc.entry(id).kind, kind::POINT | kind::CONNECT_POINT)
}
