//! What a mesh format cannot carry.

use crate::export::error::counted;
use crate::export::meshed::Meshed;
use crate::scene::{ItemKind, Part};

impl Meshed {
    /// A sentence for each kind of loss, in the format called `name` that holds only triangles.
    pub(super) fn losses_without_lines(&self, name: &str) -> Vec<String> {
        let mut notes = Vec::new();
        let kinds =
            [(ItemKind::Curve, "curve"), (ItemKind::Point, "point"), (ItemKind::Annotation, "annotation")];
        let counts = kinds.into_iter().map(|(kind, noun)| (self.count_without_surface(kind), noun));
        let lost: Vec<_> =
            counts.filter(|&(count, _)| count > 0).map(|(count, noun)| counted(count, noun)).collect();
        if !lost.is_empty() {
            notes.push(format!("{name} holds only triangles; left out: {}", lost.join(", ")));
        }
        let is_open = |item| self.surface(item).is_some_and(|mesh| !mesh.closed);
        if self.triangle_count() == 0 {
            notes.push("there are no faces, so the file is empty".into());
        } else if !self.is_sheet && self.scene.placed().any(|(_, item)| is_open(item)) {
            notes.push("some faces belong to no closed body, which a slicer needs".into());
        }
        notes.extend(self.lost_results(name));
        notes
    }

    /// The same, in a format that holds lines and points too.
    pub(super) fn losses_with_lines(&self, name: &str) -> Vec<String> {
        let has_dashes = self.scene.placed().any(|(instance, item)| {
            let style = instance.style_of(item);
            self.surface(item).is_none() && (style.defined_font.is_some() || !style.font.pattern().is_empty())
        });
        let dashes = has_dashes.then(|| format!("{name} has no line fonts: dashed lines are unbroken"));
        dashes.into_iter().chain(self.lost_results(name)).collect()
    }

    fn lost_results(&self, name: &str) -> Option<String> {
        self.scene.legend.as_ref().map(|_| format!("{name} does not carry the analysis results"))
    }

    /// The placed entities of one kind that have items with no triangles to write.
    fn count_without_surface(&self, kind: ItemKind) -> usize {
        let count = |part: &Part| {
            let entities = part.items.chunk_by(|a, b| a.entity == b.entity);
            entities
                .filter(|items| items.iter().any(|item| item.kind == kind && self.surface(item).is_none()))
                .count()
        };
        let counts: Vec<usize> = self.scene.parts.iter().map(count).collect();
        self.scene.instances.iter().map(|instance| counts[instance.part]).sum()
    }
}
