//! Refusing an edit that would leave an entity too large to draw.

use super::error::{EditError, Edited};
use crate::assembly::MAX_MAGNITUDE;
use crate::iges::schema::{self, Field};
use crate::iges::{Document, EntityId, kind};

/// The first length or scale of the entity that passes the limit.
fn beyond_reach(doc: &Document, id: EntityId) -> Option<Field> {
    let params = doc.params(id);
    // Naming the fields costs far more than this look at the numbers.
    (1..=params.len()).find(|&index| params.real(index).abs() > MAX_MAGNITUDE)?;
    let passes = |field: &Field| {
        let is_scale = doc.entry(id).kind == kind::MATRIX || field.name.starts_with("Scale");
        let power = field.kind.length_power().max(is_scale.into());
        power > 0 && params.real(field.index).abs() > MAX_MAGNITUDE.powi(power)
    };
    schema::layout(doc, id, &params).fields.into_iter().find(passes)
}

/// What was beyond the limit already may stay there.
pub(super) fn ensure_within_reach(old: &Document, new: &Document, spare_new_entities: bool) -> Edited {
    let judged = new.changed_since(old).into_iter().filter(|&id| old.contains(id) || !spare_new_entities);
    let mut beyond = judged.filter_map(|id| Some((id, beyond_reach(new, id)?)));
    let Some((id, field)) = beyond.find(|&(id, _)| beyond_reach(old, id).is_none()) else { return Ok(()) };
    let (name, value) = (field.label(), new.params(id).real(field.index));
    let what = if old.contains(id) {
        format!("{name} of {id}")
    } else {
        format!(
            "{name} of a new {}",
            schema::type_name(new.entry(id).kind, new.entry(id).form).to_lowercase()
        )
    };
    Err(EditError::new(format!(
        "{what} would be {value:e}, and nothing beyond the limit of {MAX_MAGNITUDE:e} is drawn"
    )))
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use crate::edit::{Command, Motion, NewEntity, Target};
    use crate::iges::testing::{document, id};

    #[test]
    fn no_edit_takes_an_entity_out_of_reach() {
        let mut doc = document(&[
            "110,0.,0.,0.,100.,0.,0.;",
            "116,1.E20,0.,0.;",
            "308,0,1HA,0;",
            "408,5,0.,0.,0.,1.E9;",
        ]);
        let scaled =
            |line, factor| Command::Transform(vec![id(line)], Motion::Scale { factor, centre: DVec3::ZERO });
        for command in [
            scaled(1, 1e300),
            scaled(1, 1e-300),
            scaled(1, 1e14),
            scaled(7, 1e9),
            Command::Transform(vec![id(1)], Motion::Move(DVec3::X * 1e16)),
            Command::Set(Target::Param(id(1), 1), "1e16".into()),
            Command::Add(NewEntity::Point(DVec3::Y * -1e16)),
        ] {
            let refusal = command.apply(&mut doc).expect_err(&command.title()).to_string();
            assert!(refusal.contains("1e15"), "{refusal}");
        }
        scaled(1, 1e12).apply(&mut doc).unwrap();
        Command::Set(Target::Param(id(3), 2), "5".into()).apply(&mut doc).unwrap();
        assert_eq!((doc.params(id(1)).real(4), doc.params(id(3)).real(2)), (1e14, 5.0));
    }
}
