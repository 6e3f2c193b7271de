//! The Global section: who wrote the file, and in what units.

use super::{Param, Unit, params};

/// The Global fields, numbered from 1 as in the standard.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Global {
    fields: Vec<Param>,
}

impl Default for Global {
    fn default() -> Self {
        Self::new(Unit::Millimetre)
    }
}

impl Global {
    pub(crate) const PRODUCT: usize = 3;
    pub(crate) const FILE_NAME: usize = 4;
    pub(crate) const SYSTEM: usize = 5;
    pub(crate) const WRITER: usize = 6;
    pub(crate) const SCALE: usize = 13;
    pub(crate) const UNIT_FLAG: usize = 14;
    pub(crate) const UNIT_NAME: usize = 15;
    pub(crate) const WEIGHT_STEPS: usize = 16;
    pub(crate) const HEAVIEST_LINE: usize = 17;
    pub(crate) const DATE: usize = 18;
    pub(crate) const RESOLUTION: usize = 19;
    pub(crate) const MAX_COORDINATE: usize = 20;
    pub(crate) const AUTHOR: usize = 21;
    pub(crate) const ORGANISATION: usize = 22;
    pub(crate) const VERSION: usize = 23;
    pub(crate) const MODIFIED: usize = 25;
    pub(crate) const PROTOCOL: usize = 26;

    /// The values of the version flag.
    #[rustfmt::skip]
    pub(crate) const VERSIONS: &[(i64, &str)] = &[
        (1, "1.0"), (2, "ANSI Y14.26M-1981"), (3, "2.0"), (4, "3.0"), (5, "ASME/ANSI Y14.26M-1987"), (6, "4.0"),
        (7, "ASME Y14.26M-1989"), (8, "5.0"), (9, "5.1"), (10, "5.2"), (11, "5.3"),
    ];

    /// The header of an IGES 5.3 file written now by this program. Line weights are hundredths of a millimetre.
    pub(crate) fn new(unit: Unit) -> Self {
        let now = jiff::Timestamp::now().strftime("%Y%m%d.%H%M%S").to_string();
        let writer = concat!("igescope ", env!("CARGO_PKG_VERSION"));
        let mut fields = params![",", ";", "model", "model.igs", "igescope", writer, 32, 38, 6, 308, 15, ""];
        fields.extend(params![1.0, unit.flag(), unit.iges_name(), 200, 2.0 / unit.mm(), now]);
        fields.extend(params![1e-6 / unit.mm(), 0.0, "", "", 11, 0]);
        Self { fields }
    }

    pub(super) fn from_fields(fields: Vec<Param>) -> Self {
        Self { fields }
    }

    /// The fields that are present; field 1 is at position 0.
    pub(crate) fn fields(&self) -> &[Param] {
        &self.fields
    }

    pub(crate) fn get(&self, number: usize) -> &Param {
        self.fields.get(number.wrapping_sub(1)).unwrap_or(&Param::Default)
    }

    pub(crate) fn set(&mut self, number: usize, value: impl Into<Param>) {
        if self.fields.len() < number {
            self.fields.resize(number, Param::Default);
        }
        if let Some(field) = self.fields.get_mut(number.wrapping_sub(1)) {
            *field = value.into();
        }
    }

    /// Empty unless the field is a string.
    pub(crate) fn text(&self, number: usize) -> &str {
        if let Param::Text(text) = self.get(number) { text } else { "" }
    }

    /// Whether the standard lets `byte` be a delimiter.
    pub(crate) fn is_delimiter(byte: u8) -> bool {
        byte.is_ascii_graphic() && !byte.is_ascii_digit() && !b"+-.DEH".contains(&byte)
    }

    /// The parameter and record delimiters; the defaults stand in for illegal ones.
    pub(super) fn delimiters(&self) -> (u8, u8) {
        let read = |number, default| match *self.text(number).as_bytes() {
            [byte] if Self::is_delimiter(byte) => byte,
            _ => default,
        };
        Some((read(1, b','), read(2, b';'))).filter(|(field, record)| field != record).unwrap_or((b',', b';'))
    }

    /// The unit that the file declares: by its flag or, where that names none, by its name.
    pub(crate) fn declared_unit(&self) -> Option<Unit> {
        let named = || self.text(Self::UNIT_NAME).parse().ok();
        match self.get(Self::UNIT_FLAG) {
            Param::Default => named().or(Some(Unit::Inch)),
            flag => flag.as_int().and_then(Unit::from_flag).or_else(named),
        }
    }

    /// Millimetres where the file's unit is unknown; reading it gives a finding then.
    pub(crate) fn unit(&self) -> Unit {
        self.declared_unit().unwrap_or(Unit::Millimetre)
    }

    /// Relabels the unit, changing no length.
    pub(crate) fn set_unit(&mut self, unit: Unit) {
        self.set(Self::UNIT_FLAG, unit.flag());
        self.set(Self::UNIT_NAME, unit.iges_name());
    }

    /// The unit alone: real size also needs a division by [`Self::scale`].
    pub(crate) fn mm_per_unit(&self) -> f64 {
        self.unit().mm()
    }

    /// The real length that one unit of the model stands for.
    pub(crate) fn real_mm_per_unit(&self) -> f64 {
        self.mm_per_unit() / self.scale()
    }

    /// Model length over real length; always positive.
    pub(crate) fn scale(&self) -> f64 {
        self.get(Self::SCALE).as_real().filter(|scale| (1e-30..1e30).contains(scale)).unwrap_or(1.0)
    }

    /// The distance within which points coincide; 0 if the file gives none.
    pub(crate) fn resolution(&self) -> f64 {
        // There the field is the spacing of the designer's grid.
        if self.is_first_edition() {
            return 0.0;
        }
        self.get(Self::RESOLUTION).as_real().unwrap_or(0.0).max(0.0)
    }

    /// The width of a line weight number, in the file's units; 0 for the default.
    pub(crate) fn line_width(&self, weight: i32) -> f64 {
        let steps = self.get(Self::WEIGHT_STEPS).as_int().unwrap_or(1).max(1);
        let heaviest = self.get(Self::HEAVIEST_LINE).as_real().unwrap_or(0.0).max(0.0);
        heaviest * (i64::from(weight).clamp(0, steps) as f64 / steps as f64)
    }

    /// The version flag, from 1 (IGES 1.0) to 11 (IGES 5.3).
    pub(crate) fn version(&self) -> i64 {
        // The first edition has no flag, but is alone in writing its date with a comma.
        let unflagged = if self.text(Self::DATE).get(6..7) == Some(",") { 1 } else { 3 };
        self.get(Self::VERSION).as_int().filter(|&flag| flag >= 1).map_or(unflagged, |flag| flag.min(11))
    }

    /// Whether the file is IGES 1.0, or the ANSI standard of 1981 that was made from it.
    pub(crate) fn is_first_edition(&self) -> bool {
        self.version() <= 2
    }

    /// Such as `5.3`. The 22 fields of the first edition end before the version flag.
    pub(crate) fn version_name(&self) -> &'static str {
        match self.get(Self::VERSION) {
            Param::Default if !self.is_first_edition() => "2.0 or earlier",
            _ => Self::VERSIONS[self.version() as usize - 1].1,
        }
    }
}
