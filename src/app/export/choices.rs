//! What the export dialog is about, and what has been chosen in it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::app::picker::Filter;
use crate::app::tab::Tab;
use crate::edit;
use crate::export::{self, Content, FORMATS, Flat, Format, Options, Paper, PlotOptions, Setting, Units};
use crate::iges::{Document, EntityId};
use crate::nasa::Profile;
use crate::render::Marks;
use crate::scene::Scene;
use crate::scene::sheet::{self, HiddenLines, Projection};

/// The tab as it was when the dialog opened.
pub(super) struct Situation {
    pub(super) document: Arc<Document>,
    pub(super) title: String,
    pub(super) folder: Option<PathBuf>,
    pub(super) marks: Marks,
    pub(super) selection: Vec<EntityId>,
    /// None if nothing is hidden.
    pub(super) visible: Option<Vec<EntityId>>,
    pub(super) sheets: Vec<String>,
    /// The present view, or the sheet that shows.
    pub(super) shown: Layout,
    projection: Projection,
    hidden_lines: HiddenLines,
    view_size: [u32; 2],
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    File(&'static Format),
    Picture,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    Whole,
    Visible,
    Selection,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    Model,
    View,
    /// From 0.
    Sheet(usize),
    AllSheets,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialect {
    Unchanged,
    Normalized,
    Nasa(Profile),
}

/// Numbers are kept as they were typed; an empty one means the default.
#[derive(Clone, PartialEq)]
pub(super) struct Choices {
    pub(super) target: Target,
    pub(super) scope: Scope,
    pub(super) layout: Layout,
    pub(super) hidden_lines: HiddenLines,
    pub(super) units: Option<Units>,
    pub(super) tolerance: String,
    pub(super) angle: String,
    pub(super) scale: String,
    pub(super) paper: Option<Paper>,
    pub(super) monochrome: bool,
    pub(super) binary: bool,
    pub(super) dialect: Dialect,
    pub(super) size: [String; 2],
    pub(super) transparent: bool,
}

/// The choices that bear on the chosen format, checked.
#[derive(Clone, PartialEq)]
pub(super) struct Order {
    pub(super) format: &'static Format,
    pub(super) options: Options,
    pub(super) scope: Scope,
}

impl Situation {
    pub(super) fn new(tab: &mut Tab, title: String) -> Self {
        let (file, document) = (&tab.file, tab.file.document().clone());
        let drawings = sheet::drawings(&document);
        let name =
            |(&id, number)| sheet::drawing_name(&document, id).unwrap_or_else(|| format!("Drawing {number}"));
        let model = file.model.get().filter(|_| file.hides_something());
        Self {
            title,
            folder: file.path.as_deref().and_then(Path::parent).map(Path::to_owned),
            marks: file.marks.clone(),
            selection: file.selection.entities().into(),
            visible: model.map(|built| visible_entities(&built.scene, &file.marks)),
            sheets: drawings.iter().zip(1..).map(name).collect(),
            shown: drawings
                .iter()
                .position(|&id| Some(id) == tab.stage.drawing)
                .map_or(Layout::View, Layout::Sheet),
            hidden_lines: if tab.stage.drawing.is_some() {
                tab.stage.hidden_lines
            } else {
                HiddenLines::Removed
            },
            projection: tab.stage.viewport().projection(),
            view_size: tab.stage.viewport().size(),
            document,
        }
    }

    pub(super) fn layouts(&self, format: &Format) -> Vec<Layout> {
        if !format.takes(Setting::Flat) {
            return vec![Layout::Model];
        }
        let others = [
            (Layout::Model, !format.is_plot()),
            (Layout::View, self.shown == Layout::View),
            (Layout::AllSheets, format.takes(Setting::AllDrawings) && self.sheets.len() > 1),
        ];
        let others = others.into_iter().filter(|&(_, is_offered)| is_offered).map(|(layout, _)| layout);
        others.chain((0..self.sheets.len()).map(Layout::Sheet)).collect()
    }
}

/// What IGES can hold of the visible items: solids whole if they show whole, and instances if any of them shows.
fn visible_entities(scene: &Scene, marks: &Marks) -> Vec<EntityId> {
    let (top, mut entities) = (&scene.parts[0].items, Vec::new());
    let mut shows_whole = FxHashMap::default();
    top.iter().for_each(|item| *shows_whole.entry(item.owner).or_insert(true) &= marks.shows(scene, 0, item));
    let shown = top.iter().filter(|item| marks.shows(scene, 0, item));
    entities.extend(shown.map(|item| if shows_whole[&item.owner] { item.owner } else { item.entity }));
    for (index, instance) in scene.instances.iter().enumerate().skip(1) {
        if scene.parts[instance.part].items.iter().any(|item| marks.shows(scene, index, item)) {
            let chain = std::iter::successors(Some(instance), |inner| Some(&scene.instances[inner.parent?]));
            entities.extend(chain.filter_map(|instance| instance.entity).last());
        }
    }
    entities.sort_unstable();
    entities.dedup();
    entities
}

impl Target {
    pub(super) fn file_kind(self) -> Filter {
        match self {
            Self::File(format) => (format.name, format.extensions),
            Self::Picture => ("PNG", &["png"]),
        }
    }
}

impl Choices {
    pub(super) fn new(situation: &Situation, extension: Option<&str>) -> Self {
        let likely = if situation.shown == Layout::View { "stl" } else { "pdf" };
        Self {
            target: Target::File(export::format_named(extension.unwrap_or(likely)).unwrap_or(&FORMATS[0])),
            scope: if situation.visible.is_some() { Scope::Visible } else { Scope::Whole },
            layout: Layout::Model,
            hidden_lines: situation.hidden_lines,
            units: None,
            tolerance: String::new(),
            angle: String::new(),
            scale: String::new(),
            paper: None,
            monochrome: false,
            binary: false,
            dialect: Dialect::Unchanged,
            size: situation.view_size.map(|side| side.to_string()),
            transparent: false,
        }
    }

    /// The chosen layout, or what is on the screen if the format cannot have that.
    pub(super) fn layout_for(&self, format: &Format, situation: &Situation) -> Layout {
        let offered = situation.layouts(format);
        [self.layout, situation.shown]
            .into_iter()
            .find(|layout| offered.contains(layout))
            .unwrap_or(Layout::Model)
    }

    pub(super) fn is_meshed(&self, format: &Format, situation: &Situation) -> bool {
        format.content != Content::Exact || self.layout_for(format, situation) != Layout::Model
    }

    pub(super) fn profile(&self, format: &Format) -> Option<Profile> {
        match self.dialect {
            Dialect::Nasa(profile) if format.takes(Setting::Profile) => Some(profile),
            _ => None,
        }
    }

    pub(super) fn order(&self, format: &'static Format, situation: &Situation) -> Result<Order, String> {
        let flat = match self.layout_for(format, situation) {
            Layout::Model => None,
            Layout::View => Some(Flat::View(situation.projection.into())),
            Layout::Sheet(index) => Some(Flat::Drawing(index + 1)),
            Layout::AllSheets => Some(Flat::AllDrawings),
        };
        let (is_meshed, profile) = (self.is_meshed(format, situation), self.profile(format));
        let only = match self.scope {
            Scope::Visible if !is_meshed => situation.visible.clone(),
            Scope::Selection if !is_meshed => Some(situation.selection.clone()),
            _ => None,
        };
        let scale = typed(&self.scale, format.is_plot())
            .map(str::parse)
            .transpose()
            .map_err(|why| format!("scale: {why}"))?;
        let plot = PlotOptions { scale, paper: self.paper, monochrome: self.monochrome };
        let options = Options {
            tolerance: positive("tolerance", typed(&self.tolerance, is_meshed || profile.is_some()))?,
            angle: positive("angle", typed(&self.angle, is_meshed))?,
            units: self.units.filter(|_| !format.is_plot()),
            only,
            hidden_lines: if flat.is_some() { self.hidden_lines } else { HiddenLines::Shown },
            flat,
            plot: if format.is_plot() { plot } else { PlotOptions::default() },
            normalize: format.takes(Setting::Normalize) && self.dialect == Dialect::Normalized,
            profile,
            binary: format.takes(Setting::Binary) && self.binary,
        };
        Ok(Order { format, options, scope: self.scope })
    }

    pub(super) fn picture_size(&self) -> Result<[u32; 2], String> {
        let [width, height] =
            self.size.each_ref().map(|text| text.trim().parse().ok().filter(|&side: &u32| side > 0));
        width
            .zip(height)
            .map(<[u32; 2]>::from)
            .ok_or("the width and the height must be whole numbers above 0".into())
    }
}

/// What a field holds, if it is in sight and not empty.
fn typed(text: &str, is_shown: bool) -> Option<&str> {
    Some(text.trim()).filter(|text| is_shown && !text.is_empty())
}

fn positive(name: &str, text: Option<&str>) -> Result<Option<f64>, String> {
    let number = |text| edit::parse_real(text).ok().filter(|&value| value > 0.0);
    text.map(|text| number(text).ok_or_else(|| format!("the {name} must be a number above 0"))).transpose()
}
