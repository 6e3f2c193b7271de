//! Annotation that is stored as text, not as its strokes.

use glam::{DAffine3, DVec2, DVec3};

use super::fields::Read;
use super::file::Id;
use super::reader::Reader;
use super::schema::Kind;
use crate::drafting::natural_width;

/// The height of text whose style gives none, in its context's unit.
const USUAL_HEIGHT: f64 = 2.5;

/// One line, which runs along the x axis of its plane.
pub(super) struct Line {
    pub(super) text: String,
    pub(super) world_from_plane: DAffine3,
    pub(super) start: DVec3,
    pub(super) size: DVec2,
}

impl Reader<'_> {
    /// `height` is what the text's style gives, in the file's own numbers.
    pub(super) fn text_line(&self, id: Id, height: Option<f64>) -> Read<Line> {
        let mut fields = self.open(id, Kind::Text)?;
        let text = fields.text()?.replace(char::is_control, " ");
        let (world_from_plane, alignment) = (self.placement(fields.reference()?)?, fields.text()?);
        let size = if self.file.kind(id) == Kind::BoxedText {
            let mut extent = self.open(self.open(id, Kind::BoxedText)?.reference()?, Kind::Extent)?;
            DVec2::new(extent.real()?, extent.real()?).abs()
        } else {
            let height = height.filter(|&height| height > 0.0).unwrap_or(USUAL_HEIGHT);
            DVec2::new(natural_width(&text, height), height)
        } * self.units.length;
        let share = [("right", 1.0), ("cent", 0.5)].into_iter().find(|(word, _)| alignment.contains(word));
        Ok(Line {
            text,
            world_from_plane,
            start: DVec3::NEG_X * size.x * share.map_or(0.0, |share| share.1),
            size,
        })
    }
}
