//! Rewrites DXB, AutoCAD's compact stream of simple entities, as DXF.

use glam::DVec3;

use super::report::Report;
use super::writer::GroupWriter;
use crate::iges::{Code, Finding};

pub(super) const HEADER: &[u8] = b"AutoCAD DXB 1.0\r\n\x1a\0";
const BY_LAYER: i16 = 256;
/// A longer name would be repeated for every entity on its layer.
const MAX_LAYER_NAME: usize = 255;

/// Binary DXF, and for each of its entities its offset there and the offset of its DXB record.
pub(super) fn to_dxf(bytes: &[u8], report: &mut Report) -> (Vec<u8>, Vec<(usize, usize)>) {
    // The R12 manual gives a line heights, and plotter drivers give it none. Read wrongly, a file falls
    // out of step and stops early.
    let readings = [false, true].map(|lines_have_z| Stream::read(bytes, lines_have_z));
    let fitness = |stream: &Stream| {
        let only_padding_is_left = stream.input.rest.iter().all(|byte| b"\0\x1a\r\n ".contains(byte));
        (stream.fault.is_none() && only_padding_is_left, stream.record_offset)
    };
    let [flat, spatial] = readings;
    let mut stream = if fitness(&flat) > fitness(&spatial) { flat } else { spatial };
    if let Some((code, what)) = stream.fault.take() {
        let message = format!("{what}; what comes before is kept (byte {})", stream.record_offset);
        report.add(Finding::new(code, message));
    }
    stream.end_polyline();
    (stream.out.end_section().text(0, "EOF").take(), stream.offsets)
}

enum Step {
    Continue,
    End,
    /// Its length is unknown too, so nothing after it can be read.
    Unknown,
}

struct Input<'a> {
    rest: &'a [u8],
    floats: bool,
    /// Of integer coordinates.
    scale: f64,
}

impl Input<'_> {
    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (bytes, rest) = self.rest.split_first_chunk()?;
        self.rest = rest;
        Some(*bytes)
    }

    fn word(&mut self) -> Option<i16> {
        self.take().map(i16::from_le_bytes)
    }

    fn float(&mut self) -> Option<f64> {
        self.take().map(f64::from_le_bytes)
    }

    fn length(&mut self) -> Option<f64> {
        if self.floats { self.float() } else { Some(f64::from(self.word()?) * self.scale) }
    }

    /// A float, or a 32-bit count of `1 / steps`.
    fn fixed(&mut self, steps: f64) -> Option<f64> {
        if self.floats { self.float() } else { Some(f64::from(i32::from_le_bytes(self.take()?)) / steps) }
    }

    fn points<const N: usize>(&mut self, with_z: bool) -> Option<[DVec3; N]> {
        let mut points = [DVec3::ZERO; N];
        for point in &mut points {
            *point = DVec3::new(self.length()?, self.length()?, if with_z { self.length()? } else { 0.0 });
        }
        Some(points)
    }
}

struct Polyline {
    record_offset: usize,
    closed: bool,
    /// Each vertex with its bulge and its start and end widths.
    vertices: Vec<(DVec3, f64, [f64; 2])>,
    widths: [f64; 2],
}

struct Stream<'a> {
    input: Input<'a>,
    out: GroupWriter,
    layer: &'a [u8],
    colour: i16,
    line_end: DVec3,
    trace_end: [DVec3; 2],
    polyline: Option<Polyline>,
    record_offset: usize,
    offsets: Vec<(usize, usize)>,
    lines_have_z: bool,
    /// The code and the words of a finding about the record at `record_offset`.
    fault: Option<(Code, String)>,
}

impl<'a> Stream<'a> {
    fn read(bytes: &'a [u8], lines_have_z: bool) -> Self {
        let mut stream = Self {
            input: Input { rest: &bytes[HEADER.len()..], floats: false, scale: 1.0 },
            out: GroupWriter::new(true),
            layer: b"0",
            colour: BY_LAYER,
            line_end: DVec3::ZERO,
            trace_end: [DVec3::ZERO; 2],
            polyline: None,
            record_offset: 0,
            offsets: Vec::new(),
            lines_have_z,
            fault: None,
        };
        stream.out.begin_section("ENTITIES");
        stream.fault = loop {
            stream.record_offset = bytes.len() - stream.input.rest.len();
            let Some([code]) = stream.input.take() else {
                break Some((Code::DxfTruncated, "the file ends without its terminator".to_owned()));
            };
            match stream.record(code) {
                Some(Step::Continue) => {}
                Some(Step::End) => break None,
                Some(Step::Unknown) => {
                    break Some((Code::DxfDamaged, format!("there is no record type {code}")));
                }
                None => break Some((Code::DxfTruncated, "the file ends inside a record".to_owned())),
            }
        };
        stream
    }

    /// None if the file ends inside the record.
    fn record(&mut self, code: u8) -> Option<Step> {
        match code {
            0 => return Some(Step::End),
            // 21 is the 3D line of the releases before R12.
            1 | 21 => {
                let ends = self.input.points(code == 21 || self.lines_have_z)?;
                self.line(ends);
            }
            130 | 137 => {
                let [end] = self.input.points(code == 137)?;
                self.line([self.line_end, end]);
            }
            2 => {
                let point = self.input.points::<1>(false)?;
                self.entity("POINT", &point);
            }
            3 => {
                let (centre, radius) = (self.input.points::<1>(false)?, self.input.length()?);
                self.entity("CIRCLE", &centre).real(40, radius);
            }
            8 => {
                let (centre, radius) = (self.input.points::<1>(false)?, self.input.length()?);
                let (start, end) = (self.input.fixed(1e6)?, self.input.fixed(1e6)?);
                self.entity("ARC", &centre).real(40, radius).real(50, start).real(51, end);
            }
            9 | 11 => {
                let corners = self.input.points(false)?;
                self.band(if code == 9 { "TRACE" } else { "SOLID" }, corners);
            }
            131 => {
                let ([first, second], [third, fourth]) = (self.trace_end, self.input.points(false)?);
                self.band("TRACE", [first, second, third, fourth]);
            }
            22 => {
                let corners = self.input.points::<4>(true)?;
                self.entity("3DFACE", &corners);
            }
            17 => self.end_polyline(),
            19 | 20 | 133 | 134 => self.polyline_record(code)?,
            128 => self.input.scale = self.input.float()?,
            129 => {
                let length = memchr::memchr(0, self.input.rest)?;
                self.layer = &self.input.rest[..length.min(MAX_LAYER_NAME)];
                self.input.rest = &self.input.rest[length + 1..];
            }
            // A block base counts only when DXB defines a block, which opening a file does not.
            132 => _ = self.input.points::<1>(false)?,
            135 => self.input.floats = self.input.word()? != 0,
            136 => {
                self.colour = Some(self.input.word()?).filter(|n| (0..256).contains(n)).unwrap_or(BY_LAYER)
            }
            _ => return Some(Step::Unknown),
        }
        Some(Step::Continue)
    }

    fn polyline_record(&mut self, code: u8) -> Option<()> {
        if code == 19 {
            self.end_polyline();
        }
        let Self { input, record_offset, .. } = self;
        let polyline = self.polyline.get_or_insert(Polyline {
            record_offset: *record_offset,
            closed: false,
            vertices: Vec::new(),
            widths: [0.0; 2],
        });
        match code {
            19 => polyline.closed = input.word()? != 0,
            20 => polyline.vertices.push((input.points::<1>(false)?[0], 0.0, polyline.widths)),
            133 => {
                let bulge = input.fixed(65536.0)?;
                polyline.vertices.last_mut().into_iter().for_each(|vertex| vertex.1 = bulge);
            }
            _ => {
                polyline.widths = [input.length()?, input.length()?];
                polyline.vertices.last_mut().into_iter().for_each(|vertex| vertex.2 = polyline.widths);
            }
        }
        Some(())
    }

    fn end_polyline(&mut self) {
        let Some(polyline) = self.polyline.take() else { return };
        let next_record = std::mem::replace(&mut self.record_offset, polyline.record_offset);
        self.entity("POLYLINE", &[]).int(66, 1).int(70, polyline.closed.into());
        for (point, bulge, [start, end]) in polyline.vertices {
            self.out.text(0, "VERTEX").point(10, point).real(40, start).real(41, end).real(42, bulge);
        }
        self.out.text(0, "SEQEND");
        self.record_offset = next_record;
    }

    fn line(&mut self, ends: [DVec3; 2]) {
        self.line_end = ends[1];
        self.entity("LINE", &ends);
    }

    fn band(&mut self, kind: &str, corners: [DVec3; 4]) {
        self.trace_end = [corners[2], corners[3]];
        self.entity(kind, &corners);
    }

    fn entity(&mut self, kind: &str, points: &[DVec3]) -> &mut GroupWriter {
        self.offsets.push((self.out.len(), self.record_offset));
        self.out.text(0, kind).text(8, self.layer).int(62, self.colour);
        for (code, &point) in (10..).zip(points) {
            self.out.point(code, point);
        }
        &mut self.out
    }
}
