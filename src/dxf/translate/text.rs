//! Single lines of text: `TEXT`, and the attributes of blocks.

use std::ops::Range;

use glam::DVec2;

use super::angle::heading;
use super::note::{Baseline, Run, SCORE_FORMS};
use super::pen::{Pen, plane_of};
use super::typeface::Typeface;
use super::{Space, Translator};
use crate::dxf::charset::expand_carets;
use crate::dxf::groups::Group;
use crate::dxf::record::{Fields, Record};

const CENTRE: i64 = 1;
const RIGHT: i64 = 2;
const ALIGNED: i64 = 3;
const MIDDLE: i64 = 4;
const FIT: i64 = 5;
const INVISIBLE: i64 = 1;
const CONSTANT: i64 = 2;
/// How far small letters reach below the baseline, in capital heights.
const DESCENT: f64 = 1.0 / 3.0;
/// Starts the `MTEXT` inside an attribute, or the columns of an `MTEXT`.
pub(super) const EMBEDDED_OBJECT: i32 = 101;

impl Translator<'_> {
    pub(super) fn text(&mut self, pen: Pen, record: &Record) {
        let (own, embedded) = record.split_at_code(EMBEDDED_OBJECT);
        let is_attribute = record.kind != "TEXT";
        let is_template = record.kind == "ATTDEF" && self.scope.space != Space::Block;
        let hidden = is_attribute && !is_template && !self.shows_attribute(record);
        let pen = pen.blanked_if(hidden);
        if !embedded.is_empty() && !is_template {
            return self.mtext(pen, embedded);
        }
        // An attribute's own groups use some of the text's codes again.
        let attribute = own.iter().position(|group| group.bytes().starts_with(b"AcDbAttribute"));
        let groups = &own[..attribute.filter(|&at| own[..at].group(10).is_some()).unwrap_or(own.len())];

        let shown = is_template || (record.kind == "ATTDEF" && hidden && own.name(1).is_empty());
        let bytes = own.group(if shown { 2 } else { 1 }).map_or(&[][..], Group::bytes);
        let face = Typeface {
            width_factor: groups.positive(41).unwrap_or(1.0),
            oblique: groups.real(51),
            ..self.typeface(self.text_style(own), groups.positive(40))
        };
        let (text, scores) = expand_percents(&expand_carets(&self.survey.charset.decode(bytes)), &face);
        if text.trim().is_empty() {
            return;
        }
        let mut run = Run { width: face.width(&text), text, start: DVec2::ZERO, face, scores };
        let baseline = align(&mut run, groups, own.int(if is_attribute { 74 } else { 73 }));
        let pen = self.in_frame(pen, plane_of(own));
        self.note(pen, &baseline, &[run]);
    }

    /// A block shows only its constant attributes; each insert has its own copies of the others.
    fn shows_attribute(&self, record: &Record) -> bool {
        let by_mode = match self.survey.variable("$ATTMODE").int_or(70, 1) {
            0 => false,
            2 => true,
            _ => !record.has_flag(70, INVISIBLE),
        };
        by_mode && (record.kind == "ATTRIB" || record.has_flag(70, CONSTANT))
    }
}

/// Moves and sizes `run` as the justification codes ask.
fn align(run: &mut Run, groups: &[Group], vertical: i64) -> Baseline {
    let (horizontal, start) = (groups.int(72), groups.point(10));
    let mut baseline = Baseline {
        origin: start,
        degrees: groups.real(50),
        backwards: groups.has_flag(71, 2),
        upside_down: groups.has_flag(71, 4),
    };
    let anchor = groups.group(11).map_or(start, |_| groups.xy(11).extend(start.z));
    let (reach, height) = ((anchor - start).truncate(), run.face.height);
    if run.face.vertical {
        run.start = DVec2::new(-run.width / run.text.chars().count() as f64 / 2.0, -height);
    } else if matches!(horizontal, ALIGNED | FIT) {
        if reach != DVec2::ZERO && run.width > 0.0 {
            run.face.height *= if horizontal == ALIGNED { reach.length() / run.width } else { 1.0 };
            run.width = reach.length();
            baseline.degrees = reach.to_angle().to_degrees();
            baseline.origin = if baseline.backwards { anchor } else { start };
        }
    } else if horizontal != 0 || vertical != 0 {
        let share = match horizontal {
            CENTRE | MIDDLE => 0.5,
            RIGHT => 1.0,
            _ => 0.0,
        };
        // Writers that know the font put the start where it truly is, which tells the true width.
        let true_width = reach.dot(heading(baseline.degrees)).abs() / share;
        if (0.7..1.3).contains(&(true_width / run.width)) {
            run.width = true_width;
        }
        let rise = match vertical {
            _ if horizontal == MIDDLE => 0.5,
            1 => -DESCENT,
            2 => 0.5,
            3 => 1.0,
            _ => 0.0,
        };
        run.start = -DVec2::new(share * run.width, rise * height);
        baseline.origin = anchor;
    }
    baseline
}

/// The character that a code stands for, and what follows the code; `code` comes after a `%%`.
pub(super) fn percent_code(code: &str) -> Option<(char, &str)> {
    let digits = code.bytes().take(3).take_while(u8::is_ascii_digit).count();
    let letter = match code.bytes().next()?.to_ascii_lowercase() {
        b'c' => '⌀',
        b'd' => '°',
        b'p' => '±',
        b'%' => '%',
        _ => match code[..digits].parse().ok()? {
            // Where AutoCAD's own fonts keep the three.
            127 => '°',
            128 => '±',
            129 => '⌀',
            number => char::from_u32(number)?,
        },
    };
    Some((letter, &code[digits.max(1)..]))
}

/// The characters to show, and the ranges of them that `%%u` and `%%o` score.
fn expand_percents(source: &str, face: &Typeface) -> (String, Vec<(i32, Range<usize>)>) {
    let (mut letters, mut scores, mut open) = (Vec::new(), Vec::new(), [None; 2]);
    let mut rest = source.trim_end();
    while let Some(first) = rest.chars().next() {
        let code = rest.strip_prefix("%%").unwrap_or_default();
        if let Some(which) = [['u', 'U'], ['o', 'O']].iter().position(|&switch| code.starts_with(switch)) {
            match open[which].take() {
                Some(start) => scores.push((SCORE_FORMS[which], start..letters.len())),
                None => open[which] = Some(letters.len()),
            }
            rest = &code[1..];
        } else {
            let letter;
            (letter, rest) = percent_code(code).unwrap_or((face.letter(first), &rest[first.len_utf8()..]));
            letters.push(if letter.is_control() { ' ' } else { letter });
        }
    }
    scores.extend(
        SCORE_FORMS.into_iter().zip(open).filter_map(|(form, start)| Some((form, start?..letters.len()))),
    );
    scores.retain(|(_, range)| !range.is_empty());
    (letters.into_iter().collect(), scores)
}
