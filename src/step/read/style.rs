//! Colours, layers and what is hidden. Each of these records points to its items, so all are read first.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fields::{Fault, Read};
use super::file::Id;
use super::reader::Reader;
use super::report::{Lost, Report};
use super::schema::Kind;
use crate::iges::Code;

type Rgb = [u8; 3];

const NAMED_COLOURS: [(&str, Rgb); 8] = [
    ("black", [0, 0, 0]),
    ("red", [255, 0, 0]),
    ("green", [0, 255, 0]),
    ("blue", [0, 0, 255]),
    ("yellow", [255, 255, 0]),
    ("magenta", [255, 0, 255]),
    ("cyan", [0, 255, 255]),
    ("white", [255, 255, 255]),
];
/// With the numbers that IGES gives them.
const NAMED_FONTS: [(&str, i32); 4] = [("dashed", 2), ("chain double dash", 3), ("chain", 4), ("dotted", 5)];

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Look {
    /// Of surfaces and filled areas.
    pub(super) fill: Option<Rgb>,
    /// In percent.
    pub(super) transparency: Option<u8>,
    /// Of curves and points.
    pub(super) stroke: Option<Rgb>,
    pub(super) line_font: Option<i32>,
    /// In the file's own numbers.
    pub(super) text_height: Option<f32>,
    /// The record that assigns it.
    pub(super) layer: Option<Id>,
    pub(super) hidden: bool,
}

impl Look {
    /// What it leaves open, `other` fills.
    pub(super) fn or(self, other: Self) -> Self {
        Self {
            fill: self.fill.or(other.fill),
            transparency: if self.fill.is_some() {
                self.transparency
            } else {
                self.transparency.or(other.transparency)
            },
            stroke: self.stroke.or(other.stroke),
            line_font: self.line_font.or(other.line_font),
            text_height: self.text_height.or(other.text_height),
            layer: self.layer.or(other.layer),
            hidden: self.hidden || other.hidden,
        }
    }
}

/// A look that holds only for one use of a part.
#[derive(Debug, Clone)]
pub(super) struct InContext {
    /// Records that name the placements on the way to that use.
    pub(super) context: Vec<Id>,
    pub(super) look: Look,
}

#[derive(Debug, Default)]
pub(super) struct Styles {
    looks: FxHashMap<Id, Look>,
    pub(super) in_context: Vec<InContext>,
}

/// What one styled item says.
struct Styled {
    item: Id,
    look: Look,
    context: Vec<Id>,
}

impl Styles {
    pub(super) fn read(reader: &Reader, report: &mut Report) -> Self {
        let (file, mut styles) = (reader.file, Self::default());
        let listed =
            |id, kind, skip| reader.open(id, kind).and_then(|mut fields| fields.skip(skip)?.references());
        let invisible: FxHashSet<Id> = file
            .all(Kind::Invisibility)
            .flat_map(|id| listed(id, Kind::Invisibility, 0).unwrap_or_default())
            .collect();
        let mut ids: Vec<Id> = file.all(Kind::Styled).collect();
        ids.sort_by_key(|&id| !file.kind(id).is(Kind::Overriding));
        // The item of each styled item, and the items that some style shows.
        let (mut items, mut shown) = (FxHashMap::default(), FxHashSet::default());
        for (&id, styled) in ids.iter().zip(reader.map(&ids, |reader, &id| reader.styled(id))) {
            let (Styled { item, look, context }, hidden) = match styled {
                Ok(styled) => (styled, invisible.contains(&id)),
                Err(fault) => {
                    report.lose([(fault, id.into())]);
                    continue;
                }
            };
            if file.kind(id).is(Kind::Annotation) {
                styles.add(id, look);
            } else if context.is_empty() {
                styles.add(item, look);
                items.insert(id, item);
                shown.extend((!hidden).then_some(item));
            } else if file.kind(item).is(Kind::Face) || file.kind(item).is(Kind::Edge) {
                let why =
                    "styles a face or an edge in only one use of its part, which is not supported".into();
                report.lose([(Fault { code: Code::StepUnsupported, record: id, why }, Lost::PartOf(id))]);
            } else {
                styles.in_context.push(InContext { context, look: Look { hidden, ..look } });
            }
        }
        for layer in file.all(Kind::Layer) {
            let look = Look { layer: Some(layer), hidden: invisible.contains(&layer), ..Look::default() };
            for member in listed(layer, Kind::Layer, 2).unwrap_or_default() {
                styles.add(items.get(&member).copied().unwrap_or(member), look);
            }
        }
        for id in invisible {
            let item = items.get(&id).copied().filter(|item| !shown.contains(item));
            styles.add(item.unwrap_or(id), Look { hidden: true, ..Look::default() });
        }
        styles
    }

    fn add(&mut self, id: Id, look: Look) {
        self.looks.entry(id).and_modify(|known| *known = known.or(look)).or_insert(look);
    }

    /// What is said of the record itself.
    pub(super) fn of(&self, id: Id) -> Look {
        self.looks.get(&id).copied().unwrap_or_default()
    }
}

impl Reader<'_> {
    fn styled(&self, id: Id) -> Read<Styled> {
        let mut fields = self.open(id, Kind::Styled)?;
        let (assignments, item) = (fields.references()?, fields.optional_reference()?.unwrap_or(id));
        let mut styled = Styled { item, look: Look::default(), context: Vec::new() };
        if self.file.kind(id) == Kind::OverridingInContext {
            styled.context = self.open(id, Kind::OverridingInContext)?.references()?;
        }
        for assignment in assignments {
            self.add_style(assignment, &mut styled.look)?;
            if self.file.kind(assignment) == Kind::AssignmentInContext {
                styled.context.push(self.open(assignment, Kind::AssignmentInContext)?.reference()?);
            }
        }
        Ok(styled)
    }

    /// Follows a style down to its colours. Those that say nothing of colour are passed over.
    fn add_style(&self, id: Id, look: &mut Look) -> Read<()> {
        let mut follow = |styles: Vec<Id>| {
            styles.into_iter().try_for_each(|style| self.nested(id, || self.add_style(style, look)))
        };
        match self.file.kind(id) {
            Kind::Assignment | Kind::AssignmentInContext => {
                follow(self.open(id, Kind::Assignment)?.references()?)?
            }
            kind @ (Kind::SideStyle | Kind::FillStyle) => {
                follow(self.open(id, kind)?.skip(1)?.references()?)?
            }
            Kind::SurfaceFill => follow(vec![self.open(id, Kind::SurfaceFill)?.reference()?])?,
            Kind::SurfaceStyle => {
                let mut fields = self.open(id, Kind::SurfaceStyle)?;
                let (is_back, mut side) = (fields.choice()? == "NEGATIVE", Look::default());
                self.nested(id, || self.add_style(fields.reference()?, &mut side))?;
                // A surface's boundaries and grid are not curves of the model.
                side = Look { fill: side.fill, transparency: side.transparency, ..Look::default() };
                *look = if is_back { look.or(side) } else { side.or(*look) };
            }
            Kind::FillColour => {
                look.fill = self
                    .colour(self.open(id, Kind::FillColour)?.skip(1)?.optional_reference()?)?
                    .or(look.fill)
            }
            kind @ (Kind::Rendering | Kind::DetailedRendering) => {
                if kind == Kind::DetailedRendering {
                    follow(self.open(id, kind)?.references()?)?;
                }
                look.fill = look
                    .fill
                    .or(self.colour(self.open(id, Kind::Rendering)?.skip(1)?.optional_reference()?)?);
            }
            Kind::Transparent => {
                look.transparency =
                    Some((self.open(id, Kind::Transparent)?.real()?.clamp(0.0, 1.0) * 100.0).round() as u8);
            }
            Kind::TextStyle | Kind::BoxedTextStyle => {
                follow(vec![self.open(id, Kind::TextStyle)?.skip(1)?.reference()?])?;
                if let Ok(mut fields) = self.open(id, Kind::BoxedTextStyle) {
                    let sizes = fields.list(|size| Ok((size.is_typed("BOX_HEIGHT"), size.real()?)))?;
                    look.text_height = sizes.into_iter().find(|size| size.0).map(|size| size.1 as f32);
                }
            }
            Kind::TextColour => {
                look.stroke = self.colour(self.open(id, Kind::TextColour)?.optional_reference()?)?
            }
            Kind::CurveStyle => {
                let mut fields = self.open(id, Kind::CurveStyle)?;
                let font = fields.skip(1)?.is_reference().then(|| { fields }.reference().ok()).flatten();
                let name = font
                    .and_then(|font| self.open(font, Kind::NamedFont).ok()?.text().ok())
                    .unwrap_or_default();
                look.line_font =
                    NAMED_FONTS.iter().find(|font| name.eq_ignore_ascii_case(font.0)).map(|font| font.1);
                look.stroke = look.stroke.or(self.colour(fields.skip(2)?.optional_reference()?)?);
            }
            _ => {}
        }
        Ok(())
    }

    /// None for a colour that is left to the reader.
    fn colour(&self, id: Option<Id>) -> Read<Option<Rgb>> {
        Ok(match id.map(|id| (id, self.file.kind(id))) {
            Some((id, Kind::Rgb)) => {
                let mut fields = self.open(id, Kind::Rgb)?;
                Some(
                    [fields.real()?, fields.real()?, fields.real()?]
                        .map(|share| (share * 255.0).round() as u8),
                )
            }
            Some((id, Kind::NamedColour)) => {
                let name = self.open(id, Kind::NamedColour)?.text()?;
                NAMED_COLOURS.iter().find(|colour| name.eq_ignore_ascii_case(colour.0)).map(|colour| colour.1)
            }
            _ => None,
        })
    }
}
