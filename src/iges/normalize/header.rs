//! The Global section as IGES 5.3 wants it.

use crate::iges::schema::{FieldKind, GLOBAL_FIELDS};
use crate::iges::{Global, Param};

/// Keeps all that the sender said about the model; the fields about spelling become this program's.
pub(super) fn tidy(old: &Global) -> Global {
    const SPELLING: [usize; 8] = [1, 2, 7, 8, 9, 10, 11, Global::VERSION];
    let ours = Global::new(old.unit());
    let mut global = Global::from_fields(Vec::new());
    for (number, field) in (1..).zip(GLOBAL_FIELDS) {
        let value = match (field.kind, old.get(number)) {
            _ if SPELLING.contains(&number) => ours.get(number).clone(),
            (FieldKind::Text, Param::Default) if (Global::PRODUCT..=Global::WRITER).contains(&number) => {
                "unknown".into()
            }
            (FieldKind::Text, value) => value.to_string().into(),
            (kind, value) if kind.is_real() => value.as_real().unwrap_or(0.0).into(),
            (_, value) => value.as_int().unwrap_or(0).into(),
        };
        if number <= 24 || value != Param::Default {
            global.set(number, value);
        }
    }
    if let Some(unit) = old.declared_unit() {
        global.set_unit(unit);
    }
    global.set(Global::SCALE, old.scale());
    if old.is_first_edition() {
        // There the field is the spacing of a grid.
        global.set(Global::RESOLUTION, ours.resolution());
    }
    global.set(Global::WEIGHT_STEPS, old.get(Global::WEIGHT_STEPS).as_int().unwrap_or(1).max(1));
    global.set(
        Global::DATE,
        full_date(old.text(Global::DATE)).map_or(ours.get(Global::DATE).clone(), Param::Text),
    );
    if let Some(date) = full_date(old.text(Global::MODIFIED)) {
        global.set(Global::MODIFIED, date);
    }
    global
}

/// A date as `YYYYMMDD.HHNNSS`, from that or any older spelling.
pub(crate) fn full_date(text: &str) -> Option<String> {
    let (day, time) = text.trim().split_once(['.', ','])?;
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    if !(6..=8).contains(&day.len()) || time.len() != 6 || !is_digits(day) || !is_digits(time) {
        return None;
    }
    // IGES 1.0 has a comma, and may put the year last.
    let year_last = text.contains(',') && day.len() == 6 && day[..2] <= *"12";
    let (year, month_and_day) = if year_last { (&day[4..], &day[..4]) } else { day.split_at(day.len() - 4) };
    // Writers went on with two digits after 1999, or counted on to 100.
    let year = match year.parse::<u32>().ok()? {
        year @ 0..78 => year + 2000,
        year @ 78..1000 => year + 1900,
        year => year,
    };
    let date = format!("{year}{month_and_day}.{time}");
    jiff::civil::DateTime::strptime("%Y%m%d.%H%M%S", &date).is_ok().then_some(date)
}
