//! Choosing and making the sheets of a flat export.

use glam::{DAffine3, DVec3};

use super::error::Error;
use super::options::{Flat, Options};
use super::source::Source;
use crate::geometry::{StandardView, UpAxis};
use crate::progress::Progress;
use crate::scene::Scene;
use crate::sheet;
use crate::sheet::{Projection, Sheet};

/// Of its diagonal: a model no thicker than this is seen face on.
const FLAT: f64 = 1e-6;

impl Flat {
    pub(crate) fn standard(view: StandardView, up: UpAxis) -> Self {
        Self::View(Projection::parallel(DAffine3::from_quat(view.orientation(up).inverse())).into())
    }
}

/// At least one sheet, and just one unless `many` are welcome.
pub(super) fn sheets(
    source: Source,
    model: &Scene,
    many: bool,
    options: &Options,
    progress: &Progress,
) -> Result<Vec<Sheet>, Error> {
    let (doc, all) = (source.document, sheet::drawings(source.document));
    let missing = |wanted: usize| Error::NoDrawing { wanted, found: all.len() };
    let main = || sheet::opens_on_sheet(doc, model).filter(|_| options.only.is_none());
    let drawings = match options.flat {
        Some(Flat::Drawing(number)) => vec![*all.get(number.wrapping_sub(1)).ok_or(missing(number))?],
        Some(Flat::AllDrawings) if all.is_empty() => return Err(missing(1)),
        Some(Flat::AllDrawings) => all,
        Some(Flat::View(ref projection)) => {
            let seen = source.filtered(model);
            return Ok(vec![sheet::of_view(
                &seen,
                projection,
                options.hidden_lines,
                source.title,
                progress,
            )?]);
        }
        Some(Flat::Outline | Flat::Quote { .. }) | None => match main() {
            Some(_) if many => all,
            Some(drawing) => vec![drawing],
            None => {
                let flat = Some(Flat::standard(plainest_view(model), UpAxis::Z));
                return sheets(source, model, many, &Options { flat, ..options.clone() }, progress);
            }
        },
    };
    let filtered = |sheet: Sheet| {
        let mut scene = source.filtered(&sheet.scene).into_owned();
        if let Some(size) = sheet.size {
            scene.bounds = scene.bounds.with(DVec3::ZERO).with(size.extend(0.0));
        }
        Sheet { scene, ..sheet }
    };
    Ok(sheet::build_all(doc, model, &drawings, options.hidden_lines, progress)?
        .into_iter()
        .map(filtered)
        .collect())
}

fn plainest_view(model: &Scene) -> StandardView {
    if sheet::is_plan(model) {
        return StandardView::Top;
    }
    let is_thin = |axis: usize| model.bounds.size()[axis] <= model.bounds.diagonal() * FLAT;
    let face_on = [(2, StandardView::Top), (1, StandardView::Front), (0, StandardView::Right)];
    face_on.into_iter().find(|&(axis, _)| is_thin(axis)).map_or(StandardView::Iso, |(_, view)| view)
}
