//! Instances and their values as the text of ISO 10303-21.

use glam::DVec3;

use crate::step::text::quoted;

/// Some readers have a limit on the length of a line, so a list is broken after this many members.
const MEMBERS_PER_LINE: usize = 10;

/// An instance's number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Ref(pub(super) usize);

/// Stands as it is spelled.
#[derive(Clone, Copy)]
pub(super) struct Word<'a>(pub(super) &'a str);

pub(super) const UNNAMED: Word = Word("''");
pub(super) const OMITTED: Word = Word("$");
pub(super) const DERIVED: Word = Word("*");
pub(super) const UNSPECIFIED: Word = Word(".UNSPECIFIED.");

/// A name and its values in brackets: a typed value, or a simple instance.
pub(super) struct Typed<V>(pub(super) &'static str, pub(super) V);

/// The members of an iterator, as a list.
pub(super) struct List<I>(pub(super) I);

pub(super) trait Value {
    fn spell(self, out: &mut Vec<u8>);
}

/// Instances that are numbered one after another.
pub(super) struct Text {
    bytes: Vec<u8>,
    next: usize,
}

/// The parts of a complex instance, which must be added in the order of their names.
pub(super) struct Parts<'t>(&'t mut Vec<u8>);

impl Text {
    pub(super) fn new() -> Self {
        Self { bytes: Vec::new(), next: 1 }
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Keeps `count` numbers for instances that are spelled elsewhere, and gives the first.
    pub(super) fn reserve(&mut self, count: usize) -> Ref {
        self.next += count;
        Ref(self.next - count)
    }

    /// Spells instances under the numbers from `first` on, and tells how many it took.
    pub(super) fn from(&mut self, first: Ref, spell: impl FnOnce(&mut Self)) -> usize {
        self.next = first.0;
        spell(self);
        self.next - first.0
    }

    /// `values` is a tuple.
    pub(super) fn add(&mut self, name: &'static str, values: impl Value) -> Ref {
        let id = self.reserve(1);
        self.put(id, name, values);
        id
    }

    /// As [`Self::add`], under a number that was reserved.
    pub(super) fn put(&mut self, id: Ref, name: &'static str, values: impl Value) {
        id.spell(&mut self.bytes);
        self.bytes.push(b'=');
        Typed(name, values).spell(&mut self.bytes);
        self.bytes.extend(b";\n");
    }

    pub(super) fn complex(&mut self, fill: impl FnOnce(&mut Parts)) -> Ref {
        let id = self.reserve(1);
        id.spell(&mut self.bytes);
        self.bytes.extend(b"=(");
        fill(&mut Parts(&mut self.bytes));
        self.bytes.extend(b");\n");
        id
    }
}

impl Parts<'_> {
    pub(super) fn add(&mut self, name: &'static str, values: impl Value) -> &mut Self {
        Typed(name, values).spell(self.0);
        self
    }
}

impl Value for Ref {
    fn spell(self, out: &mut Vec<u8>) {
        out.push(b'#');
        self.0.spell(out);
    }
}

impl Value for usize {
    fn spell(self, out: &mut Vec<u8>) {
        out.extend(itoa::Buffer::new().format(self).as_bytes());
    }
}

impl Value for f64 {
    /// With the fewest digits that read back the same. A real must have a point, and its E is a capital.
    fn spell(self, out: &mut Vec<u8>) {
        if self == 0.0 || !self.is_finite() {
            return out.extend(b"0.");
        }
        let mut buffer = ryu::Buffer::new();
        let digits = buffer.format_finite(self);
        if (1e-4..1e15).contains(&self.abs()) {
            return out.extend(digits.as_bytes().strip_suffix(b"0").unwrap_or(digits.as_bytes()));
        }
        let (mantissa, exponent) = digits.split_once('e').unwrap_or((digits, "0"));
        let point = if mantissa.contains('.') { "" } else { "." };
        [mantissa, point, "E", exponent].iter().for_each(|part| out.extend(part.as_bytes()));
    }
}

impl Value for bool {
    fn spell(self, out: &mut Vec<u8>) {
        out.extend(if self { b".T." } else { b".F." });
    }
}

impl Value for &str {
    fn spell(self, out: &mut Vec<u8>) {
        if self.is_empty() { UNNAMED.spell(out) } else { out.extend(quoted(self).as_bytes()) }
    }
}

impl Value for Word<'_> {
    fn spell(self, out: &mut Vec<u8>) {
        out.extend(self.0.as_bytes());
    }
}

impl Value for DVec3 {
    fn spell(self, out: &mut Vec<u8>) {
        (self.x, self.y, self.z).spell(out);
    }
}

impl<V: Value> Value for Typed<V> {
    fn spell(self, out: &mut Vec<u8>) {
        out.extend(self.0.as_bytes());
        self.1.spell(out);
    }
}

impl<I: IntoIterator<Item: Value>> Value for List<I> {
    fn spell(self, out: &mut Vec<u8>) {
        out.push(b'(');
        for (n, member) in self.0.into_iter().enumerate() {
            if n > 0 {
                out.extend(if n % MEMBERS_PER_LINE == 0 { &b",\n"[..] } else { b"," });
            }
            member.spell(out);
        }
        out.push(b')');
    }
}

impl Value for () {
    fn spell(self, out: &mut Vec<u8>) {
        out.extend(b"()");
    }
}

/// A tuple of each length up to that of the names given.
macro_rules! tuples {
    () => {};
    ($first:ident $first_kind:ident $($name:ident $kind:ident)*) => {
        impl<$first_kind: Value, $($kind: Value),*> Value for ($first_kind, $($kind,)*) {
            fn spell(self, out: &mut Vec<u8>) {
                let ($first, $($name,)*) = self;
                out.push(b'(');
                $first.spell(out);
                $(
                    out.push(b',');
                    $name.spell(out);
                )*
                out.push(b')');
            }
        }
        tuples!($($name $kind)*);
    };
}

tuples!(a A b B c C d D e E f F g G h H i I j J k K l L m M);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reals_have_a_point_and_a_capital_exponent() {
        let mut text = Text::new();
        text.add("X", (List([0.0, -0.0, 120.0, -0.25, 1e-7, 2.5e21, 2e-5]), "it's", true, Ref(7)));
        assert_eq!(text.bytes(), b"#1=X((0.,0.,120.,-0.25,1.E-7,2.5E21,0.00002E0),'it''s',.T.,#7);\n");
    }
}
