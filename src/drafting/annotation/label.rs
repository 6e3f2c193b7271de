//! Text that other entities show: their labels (402/5) and the names of network parts (132, 420).

use glam::{DAffine3, DVec3};

use super::defined_font::Font;
use super::drafter::Drafter;
use super::note::{Run, USUAL_HEIGHT_MM};
use crate::drafting::Lettering;
use crate::iges::schema::has_old_layout;
use crate::iges::{EntityId, form, kind, record};

impl Drafter<'_> {
    pub(super) fn label_display(&mut self, id: EntityId, space: &DAffine3) {
        for placement in self.record::<record::LabelDisplay>(id).placements {
            if let Some(labelled) = placement.entity.and_then(|entity| entity.target(self.doc)) {
                self.label(id, labelled, &placement, space);
            }
        }
    }

    pub(super) fn attached(&mut self, id: EntityId) {
        let (doc, entry) = (self.doc, self.doc.entry(id));
        match entry.kind {
            kind::CONNECT_POINT => {
                let space = self.space(id, &DAffine3::IDENTITY);
                let record::ConnectPoint { point, identifier, name, .. } = doc.record(id);
                for shown in [identifier, name] {
                    if let Some(template) = self.template_of(&shown) {
                        self.template(template, &shown.text, point.position, &space);
                    }
                }
            }
            kind::NETWORK_INSTANCE => self.designator(id),
            _ => {}
        }
        let is_old_display = |&id: &EntityId| {
            doc.entry(id).is(kind::ASSOCIATIVITY, form::LABEL_DISPLAY) && has_old_layout(doc, id)
        };
        if let Some(display) = doc.resolve(entry.label_display.into()).filter(is_old_display) {
            for placement in self.record::<record::LabelDisplay>(display).placements {
                self.label(id, id, &placement, &self.space(display, &DAffine3::IDENTITY));
            }
        }
    }

    /// An instance's designator and template each default to its definition's.
    fn designator(&mut self, id: EntityId) {
        let instance: record::NetworkInstance = self.doc.record(id);
        let definition = instance.definition.target_of_kind(self.doc, kind::NETWORK_SUBFIGURE);
        let inherited =
            definition.and_then(|id| Some(self.doc.record::<record::Subfigure>(id).ports?.designator));
        let (own, position) = (&instance.ports.designator, instance.position.value);
        let text = &inherited.as_ref().filter(|_| own.text.is_empty()).unwrap_or(own).text;
        if let Some(template) = self.template_of(own) {
            self.template(template, text, position, &DAffine3::IDENTITY);
        } else if let Some((definition, template)) =
            definition.zip(inherited.as_ref().and_then(|shown| self.template_of(shown)))
        {
            let scale =
                DAffine3::from_scale(DVec3::new(instance.scale_x, instance.scale_y, instance.scale_z));
            let placement = self.space(id, &DAffine3::from_translation(position)) * scale;
            self.template(template, text, DVec3::ZERO, &self.space(definition, &placement));
        }
    }

    fn template_of(&self, shown: &record::ShownText) -> Option<EntityId> {
        shown.template.target_of_kind(self.doc, kind::TEXT_TEMPLATE)
    }

    fn label(
        &mut self,
        source: EntityId,
        labelled: EntityId,
        placement: &record::LabelPlacement,
        space: &DAffine3,
    ) {
        let entry = self.doc.entry(labelled);
        let mut text = entry.label.to_string();
        if entry.subscript != 0 {
            text += &format!("({})", entry.subscript);
        }
        let start = placement.start;
        let height = self.on_paper(USUAL_HEIGHT_MM);
        let lettering = Lettering { start: start.truncate(), height, ..Lettering::default() };
        self.in_view(placement.view.target(self.doc), |drafter| {
            drafter.write(source, space, &[Run::new(&Font::numbered(1), &text, lettering, start.z)]);
            drafter.part(source, placement.leader, space);
        });
    }
}
