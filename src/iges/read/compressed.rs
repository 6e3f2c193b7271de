//! The compressed ASCII form, which is spelled out as the fixed form before it is read.
//!
//! Its Data section gives each entity as `D<number>`, the directory fields that differ from the
//! last entity's as `@<field>_<value>`, and then the parameter lines with no padding or numbers.

use std::io::Write;

use super::directory::{FIRST_RECORD, RECORD_COUNT, SECOND_KIND, STATUS};
use super::error::ReadError;
use super::header;
use super::records::{BODY, BYTE_ORDER_MARK, DATA, append_columns, integer};
use crate::iges::{Code, Finding};

/// The most that a compressed file may grow to, in bytes.
const MAX_SPELLED_OUT: usize = 800_000_000;

/// The file in the fixed form, if it is in the compressed one.
pub(super) fn spell_out(bytes: &[u8], findings: &mut Vec<Finding>) -> Result<Option<Vec<u8>>, ReadError> {
    let bytes = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes);
    let has_flag =
        |line: &[u8]| line.len() > BODY && line[BODY] == b'C' && line[..BODY].trim_ascii().is_empty();
    // Only the top of the file is looked at, since most files are not compressed.
    if !bytes[..bytes.len().min(4096)]
        .split(is_line_end)
        .find(|line| !line.trim_ascii().is_empty())
        .is_some_and(has_flag)
    {
        return Ok(None);
    }
    let section = |line: &[u8]| line.get(BODY).map(u8::to_ascii_uppercase);
    let mut lines = bytes
        .split(is_line_end)
        .filter(|line| !line.is_empty())
        .skip_while(|line| !has_flag(line))
        .skip(1)
        .peekable();
    let (mut fixed, mut global, mut counts) = (Vec::new(), Vec::new(), [0; 2]);
    while let Some(line) = lines.next_if(|line| matches!(section(line), Some(b'S' | b'G'))) {
        let is_global = section(line) == Some(b'G');
        counts[usize::from(is_global)] += 1;
        global.extend_from_slice(if is_global { &line[..BODY] } else { &[] });
        fixed.extend_from_slice(line);
        fixed.push(b'\n');
    }
    let mut data = Data { record_end: header::delimiters(&global).1, ..Data::default() };
    let mut terminated = false;
    for line in lines {
        terminated = section(line) == Some(b'T');
        if terminated {
            break;
        }
        data.add_line(line, bytes.len(), findings);
        if data.directory.len() + data.parameters.len() > MAX_SPELLED_OUT {
            return Err(ReadError::CompressedTooLarge(MAX_SPELLED_OUT / 1_000_000));
        }
    }
    data.close_entity();
    fixed.append(&mut data.directory);
    fixed.append(&mut data.parameters);
    if terminated {
        let [start, global] = counts;
        let counts = format!("S{start:7}G{global:7}D{:7}P{:7}", data.entries * 2, data.records);
        record(&mut fixed, counts.as_bytes(), 'T', 1);
    }
    findings.push(Finding::new(
        Code::CompressedForm,
        "the file is in the compressed form, which few IGES readers take",
    ));
    Ok(Some(fixed))
}

fn is_line_end(byte: &u8) -> bool {
    b"\r\n".contains(byte)
}

fn record(out: &mut Vec<u8>, body: &[u8], letter: char, number: usize) {
    append_columns(out, body, BODY);
    // Writing to memory cannot fail.
    let _ = writeln!(out, "{letter}{number:7}");
}

/// The Directory and Parameter sections so far.
#[derive(Default)]
struct Data {
    record_end: u8,
    /// By field number. A field keeps its value until an entity restates it.
    fields: [Vec<u8>; 20],
    in_fields: bool,
    /// The number of parameter records before those of the entity being read.
    open: Option<usize>,
    directory: Vec<u8>,
    entries: usize,
    parameters: Vec<u8>,
    records: usize,
}

impl Data {
    fn add_line(&mut self, line: &[u8], file_size: usize, findings: &mut Vec<Finding>) {
        if self.in_fields && line.starts_with(b"@") {
            return self.read_fields(line);
        }
        self.in_fields = false;
        let Some((pointer, fields)) = self.opening(line) else {
            if self.open.is_some() {
                line.chunks(DATA).for_each(|data| self.add_parameters(data));
            }
            return;
        };
        self.close_entity();
        // Entities that are left out become null entities, so that pointers past them stay right.
        while self.entries < (pointer / 2).min(file_size).min(MAX_SPELLED_OUT / 160) {
            self.add_entry(&Default::default());
        }
        if self.entries * 2 + 1 != pointer && findings.len() < 100 {
            let message = format!("entity D{pointer} comes where D{} should", self.entries * 2 + 1);
            findings.push(Finding::new(Code::DirectoryGap, message));
        }
        self.open = Some(self.records);
        self.read_fields(fields);
    }

    /// The number and the fields of a line that starts an entity. A string may look like one.
    fn opening<'a>(&self, line: &'a [u8]) -> Option<(usize, &'a [u8])> {
        let rest = line.strip_prefix(b"D")?;
        let (digits, fields) = rest.split_at(rest.iter().take_while(|byte| byte.is_ascii_digit()).count());
        let pointer = usize::try_from(integer(digits)?).ok().filter(|&pointer| pointer > 0)?;
        let stated = integer(&self.fields[RECORD_COUNT]).unwrap_or(0).max(0) as usize;
        let is_due = self.open.is_none_or(|first| self.records - first >= stated);
        let is_next = pointer == self.entries * 2 + 3 && fields.starts_with(b"@");
        (fields.first().is_none_or(|&next| next == b'@' || next == self.record_end) && (is_due || is_next))
            .then_some((pointer, fields))
    }

    fn read_fields(&mut self, text: &[u8]) {
        let closed = text.trim_ascii_end().strip_suffix(&[self.record_end]);
        self.in_fields = closed.is_none();
        for specifier in closed.unwrap_or(text.trim_ascii_end()).split(|&byte| byte == b'@') {
            let mut parts = specifier.splitn(2, |&byte| byte == b'_');
            let number = parts.next().and_then(integer).and_then(|number| usize::try_from(number).ok());
            if let Some((field, value)) =
                number.and_then(|number| self.fields.get_mut(number)).zip(parts.next())
            {
                *field = value[..value.len().min(8)].to_vec();
            }
        }
    }

    fn add_parameters(&mut self, data: &[u8]) {
        let mut body = Vec::with_capacity(BODY);
        append_columns(&mut body, data, DATA);
        body.extend_from_slice(format!("{:8}", self.entries * 2 + 1).as_bytes());
        self.records += 1;
        record(&mut self.parameters, &body, 'P', self.records);
    }

    fn close_entity(&mut self) {
        let Some(first) = self.open.take() else { return };
        let mut fields = self.fields.clone();
        fields[FIRST_RECORD] = (first + 1).to_string().into();
        fields[SECOND_KIND] = fields[1].clone();
        fields[RECORD_COUNT] = (self.records - first).to_string().into();
        fields[STATUS] = format!("{:08}", integer(&fields[STATUS]).unwrap_or(0)).into();
        self.add_entry(&fields);
    }

    fn add_entry(&mut self, fields: &[Vec<u8>; 20]) {
        for (line, fields) in (1..).zip([&fields[1..10], &fields[11..20]]) {
            let mut body = [b' '; BODY];
            for (columns, value) in body.chunks_mut(8).zip(fields) {
                let value = &value[..value.len().min(8)];
                columns[8 - value.len()..].copy_from_slice(value);
            }
            record(&mut self.directory, &body, 'D', self.entries * 2 + line);
        }
        self.entries += 1;
    }
}
