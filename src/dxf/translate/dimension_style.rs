//! The variables that shape dimensions and leaders.

use super::Translator;
use super::typeface::Typeface;
use crate::dxf::groups::Group;
use crate::dxf::record::Fields;
use crate::dxf::survey::Survey;

/// A variable's code in a `DIMSTYLE`, its name in the header, and its values where the header and where a
/// style leave it out: metric ones, and AutoCAD's own in inches.
#[derive(Clone, Copy)]
pub(super) struct Variable(i32, &'static str, [f64; 2]);

const SCALE: Variable = Variable(40, "$DIMSCALE", [1.0; 2]);
pub(super) const ARROW_SIZE: Variable = Variable(41, "$DIMASZ", [2.5, 0.18]);
pub(super) const WITNESS_GAP: Variable = Variable(42, "$DIMEXO", [0.625, 0.0625]);
pub(super) const WITNESS_OVERSHOOT: Variable = Variable(44, "$DIMEXE", [1.25, 0.18]);
const ROUNDING: Variable = Variable(45, "$DIMRND", [0.0; 2]);
pub(super) const TEXT_IS_LEVEL: Variable = Variable(73, "$DIMTIH", [0.0, 1.0]);
pub(super) const NO_WITNESS: [Variable; 2] =
    [Variable(75, "$DIMSE1", [0.0; 2]), Variable(76, "$DIMSE2", [0.0; 2])];
pub(super) const TEXT_IS_ABOVE: Variable = Variable(77, "$DIMTAD", [0.0; 2]);
const ZERO_SUPPRESSION: Variable = Variable(78, "$DIMZIN", [8.0, 0.0]);
pub(super) const TEXT_HEIGHT: Variable = Variable(140, "$DIMTXT", [2.5, 0.18]);
const TICK_SIZE: Variable = Variable(142, "$DIMTSZ", [0.0; 2]);
const LENGTH_FACTOR: Variable = Variable(144, "$DIMLFAC", [1.0; 2]);
pub(super) const GAP: Variable = Variable(147, "$DIMGAP", [0.625, 0.09]);
const ANGLE_DECIMALS: Variable = Variable(179, "$DIMADEC", [0.0; 2]);
const DECIMALS: Variable = Variable(271, "$DIMDEC", [4.0; 2]);
const DECIMAL_MARK: Variable = Variable(278, "$DIMDSEP", [46.0; 2]);
const HAS_TOLERANCE: Variable = Variable(71, "$DIMTOL", [0.0; 2]);
const SHOWS_LIMITS: Variable = Variable(72, "$DIMLIM", [0.0; 2]);
const PLUS: Variable = Variable(47, "$DIMTP", [0.0; 2]);
const MINUS: Variable = Variable(48, "$DIMTM", [0.0; 2]);
const TOLERANCE_DECIMALS: Variable = Variable(272, "$DIMTDEC", [4.0; 2]);
const HAS_ALTERNATE: Variable = Variable(170, "$DIMALT", [0.0; 2]);
const ALTERNATE_FACTOR: Variable = Variable(143, "$DIMALTF", [25.4; 2]);
const ALTERNATE_DECIMALS: Variable = Variable(171, "$DIMALTD", [2.0; 2]);
const ALTERNATE_SUFFIX: Variable = Variable(4, "$DIMAPOST", [0.0; 2]);
const SUFFIX: Variable = Variable(3, "$DIMPOST", [0.0; 2]);
const ARROW_NAME: Variable = Variable(5, "$DIMBLK", [0.0; 2]);
const TEXT_STYLE: Variable = Variable(340, "", [0.0; 2]);
pub(super) const LEADER_ARROW: Variable = Variable(341, "", [0.0; 2]);
pub(super) const DIMENSION_ARROW: Variable = Variable(342, "", [0.0; 2]);

/// The form of a 214, and the length of its head.
#[derive(Debug, Clone, Copy)]
pub(super) struct Arrow {
    pub(super) form: i32,
    pub(super) size: f64,
}

impl Arrow {
    pub(super) const NONE: Self = Self { form: 4, size: 0.0 };

    /// The nearest head to one of AutoCAD's arrow blocks.
    pub(super) fn named(block: &[u8], size: f64) -> Self {
        let form = match block.strip_prefix(b"_").unwrap_or(block).to_ascii_uppercase().as_slice() {
            b"NONE" => return Self::NONE,
            b"OPEN" | b"OPEN30" | b"OPEN90" => 1,
            b"CLOSED" => 2,
            b"ORIGIN" | b"ORIGIN2" | b"SMALL" => 5,
            b"DOT" | b"DOTSMALL" => 6,
            b"BOXBLANK" => 7,
            b"BOXFILLED" => 8,
            b"OBLIQUE" | b"ARCHTICK" => 9,
            b"INTEGRAL" => 10,
            b"CLOSEDBLANK" => 11,
            b"DOTBLANK" => 12,
            _ => 3,
        };
        if size > 0.0 { Self { form, size } } else { Self::NONE }
    }

    pub(super) fn width(self) -> f64 {
        if matches!(self.form, 1..=3 | 11) { self.size / 3.0 } else { self.size }
    }
}

pub(super) struct DimensionStyle<'a> {
    survey: &'a Survey<'a>,
    /// The entity's own changes: a code in a group 1070, then a value.
    overrides: Vec<Group<'a>>,
    table: Option<&'a [Group<'a>]>,
}

impl<'a> DimensionStyle<'a> {
    fn group(&self, Variable(code, name, _): Variable) -> Option<&Group<'a>> {
        let own = self.overrides.chunks_exact(2).find(|pair| pair[0].int() == i64::from(code));
        own.map(|pair| &pair[1]).or_else(|| match self.table {
            Some(table) => table.group(code),
            None => self.survey.variable(name).first(),
        })
    }

    pub(super) fn number(&self, variable: Variable) -> f64 {
        self.group(variable).map_or(variable.2[usize::from(self.table.is_some())], Group::real)
    }

    fn bytes(&self, variable: Variable) -> &'a [u8] {
        self.group(variable).map_or(&[], |group| group.bytes().trim_ascii())
    }

    pub(super) fn is_on(&self, variable: Variable) -> bool {
        self.number(variable) != 0.0
    }

    pub(super) fn length(&self, variable: Variable) -> f64 {
        self.number(variable) * if self.is_on(SCALE) { self.number(SCALE).abs() } else { 1.0 }
    }

    /// `block` is the variable that holds the handle of the arrow's block.
    pub(super) fn arrow(&self, block: Variable) -> Arrow {
        let is_dimension = block.0 == DIMENSION_ARROW.0;
        if is_dimension && self.is_on(TICK_SIZE) {
            return Arrow::named(b"OBLIQUE", 2.0 * self.length(TICK_SIZE));
        }
        let name = self.survey.block_of(self.bytes(block)).map(|block| block.name(2));
        let name = name.or(is_dimension.then(|| self.bytes(ARROW_NAME)));
        Arrow::named(name.unwrap_or_default(), self.length(ARROW_SIZE))
    }

    pub(super) fn spell_length(&self, prefix: &str, length: f64) -> String {
        let (length, step) = (length * self.number(LENGTH_FACTOR).abs(), self.number(ROUNDING));
        let rounded = if step > 1e-30 { (length / step).round() * step } else { length };
        let decimals = [DECIMALS, TOLERANCE_DECIMALS].map(|variable| self.decimals(variable));
        let main = self.with_suffix(prefix, &self.toleranced(rounded, 1.0, decimals, ""), SUFFIX);
        if !self.is_on(HAS_ALTERNATE) {
            return main;
        }
        let alternate =
            self.toleranced(length, self.number(ALTERNATE_FACTOR), [self.number(ALTERNATE_DECIMALS); 2], "");
        format!("{main} [{}]", self.with_suffix(prefix, &alternate, ALTERNATE_SUFFIX))
    }

    pub(super) fn spell_angle(&self, radians: f64) -> String {
        self.toleranced(
            radians.to_degrees(),
            1.0,
            [self.number(ANGLE_DECIMALS), self.decimals(TOLERANCE_DECIMALS)],
            "°",
        )
    }

    /// Before R13 dimensions had no such variables, and showed as many decimals as any length.
    fn decimals(&self, variable: Variable) -> f64 {
        let stated =
            self.group(variable).or(self.group(DECIMALS)).or(self.survey.variable("$LUPREC").first());
        stated.map_or(self.number(variable), Group::real)
    }

    fn with_suffix(&self, prefix: &str, number: &str, suffix: Variable) -> String {
        match self.survey.text_of(self.bytes(suffix)) {
            pattern if pattern.contains("<>") => pattern.replacen("<>", number, 1),
            pattern if pattern.contains("[]") => pattern.replacen("[]", number, 1),
            suffix => format!("{prefix}{number}{suffix}"),
        }
    }

    /// A value with its tolerance, or its two limits, all times `factor`, in the markup of an `MTEXT`.
    fn toleranced(&self, value: f64, factor: f64, [decimals, fine]: [f64; 2], unit: &str) -> String {
        let [value, above, below] =
            [value, self.number(PLUS), -self.number(MINUS)].map(|number| number * factor);
        let spell = |number: f64, decimals: f64| self.spell(number + 0.0, decimals) + unit;
        let signed = |number: f64| format!("{}{}", if number > 0.0 { "+" } else { "" }, spell(number, fine));
        match (self.is_on(SHOWS_LIMITS), self.is_on(HAS_TOLERANCE)) {
            (true, _) => format!("\\S{}^ {};", spell(value + above, fine), spell(value + below, fine)),
            (_, true) if above == -below => {
                format!("{}±{}", spell(value, decimals), spell(above.abs(), fine))
            }
            (_, true) => format!("{}\\S{}^ {};", spell(value, decimals), signed(above), signed(below)),
            _ => spell(value, decimals),
        }
    }

    fn spell(&self, value: f64, decimals: f64) -> String {
        let digits = format!("{value:.*}", decimals.clamp(0.0, 8.0) as usize);
        let trims = self.number(ZERO_SUPPRESSION) as i64 & 8 != 0 && digits.contains('.');
        let digits = if trims { digits.trim_end_matches('0').trim_end_matches('.') } else { &digits };
        digits.replace('.', if self.number(DECIMAL_MARK) == 44.0 { "," } else { "." })
    }
}

impl<'a> Translator<'a> {
    /// The style that group 3 names or, if there is none, the header's.
    pub(super) fn dimension_style<'b>(&self, groups: &[Group<'b>]) -> DimensionStyle<'b>
    where
        'a: 'b,
    {
        let (_, extended) = groups.split_at_code(1001);
        let listed = extended.iter().skip_while(|group| group.bytes().trim_ascii() != b"DSTYLE").skip(2);
        DimensionStyle {
            survey: self.survey,
            overrides: listed.take_while(|group| group.code != 1002).copied().collect(),
            table: self.survey.find("DIMSTYLE", &self.name(groups, 3)).map(|style| style.groups.as_slice()),
        }
    }

    pub(super) fn dimension_face(&self, style: &DimensionStyle) -> Typeface {
        let text_style = self.survey.entry_of(style.bytes(TEXT_STYLE)).map_or(&[][..], |style| &style.groups);
        self.typeface(
            text_style,
            text_style.positive(40).or(Some(style.length(TEXT_HEIGHT)).filter(|&h| h > 0.0)),
        )
    }
}
