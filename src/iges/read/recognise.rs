//! Saying what a file that is not IGES looks like.

use super::records::BYTE_ORDER_MARK;

/// How files begin, in lower case, and what to call them.
const SIGNATURES: &[(&[u8], &str)] = &[
    (b"iso-10303-21", "a STEP file"),
    (b"pk\x03\x04", "a zip archive"),
    (b"\x1f\x8b", "a gzip archive"),
    (b"rar!", "a RAR archive"),
    (b"7z\xbc\xaf", "a 7-Zip archive"),
    (b"bzh", "a bzip2 archive"),
    (b"\xfd7zxz", "an xz archive"),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive"),
    (b"%pdf", "a PDF document"),
    (b"\x89png", "a PNG picture"),
    (b"\xff\xd8\xff", "a JPEG picture"),
    (b"<!doctype html", "a web page"),
    (b"<html", "a web page"),
    (b"<", "an XML document or a web page"),
    (b"version https://git-lfs", "a Git LFS pointer, which `git lfs pull` replaces with the real file"),
    (b"ac10", "an AutoCAD DWG drawing"),
    (b"solid", "an STL mesh"),
    (b"gltf", "a glTF model"),
    (b"ply", "a PLY mesh"),
    (b"3d geometry file format", "a Rhino 3DM model"),
    (b"**abcdefghijklmnopqrstuvwxyz", "a Parasolid model"),
    (b"v5_cfv2", "a CATIA V5 document"),
    (b"\xd0\xcf\x11\xe0", "a native SolidWorks, Inventor or Office document"),
    (b"{\\rtf", "a rich text document"),
    (b"{", "a JSON document"),
];

/// The end of the sentence "it ...".
pub(super) fn describe(bytes: &[u8]) -> String {
    let text = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes).trim_ascii_start();
    let opening = text[..text.len().min(512)].to_ascii_lowercase();
    match SIGNATURES.iter().find(|(signature, _)| opening.starts_with(signature)) {
        Some((_, name)) => format!("looks like {name}"),
        None if text.is_empty() => "is empty".into(),
        None if text.iter().all(|&byte| byte == 0) => "holds only zero bytes".into(),
        None if is_binary_stl(bytes) => "looks like an STL mesh".into(),
        None if opening.contains(&0) => "is binary data of an unknown kind".into(),
        None if is_obj(text) => "looks like an OBJ mesh".into(),
        None => "has no Global or Directory records, which have G or D in column 73".into(),
    }
}

/// It has no signature, but its length follows from the count of triangles after its header.
fn is_binary_stl(bytes: &[u8]) -> bool {
    let count = bytes.get(80..).and_then(|rest| rest.first_chunk()).map(|count| u32::from_le_bytes(*count));
    count.is_some_and(|count| 84 + 50 * u64::from(count) == bytes.len() as u64)
}

/// Whether the first line that is no comment starts with one of OBJ's keywords.
fn is_obj(text: &[u8]) -> bool {
    const KEYWORDS: [&[u8]; 7] = [b"v ", b"v\t", b"vn ", b"o ", b"g ", b"mtllib ", b"usemtl "];
    let mut lines = text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with(b"#")).unwrap_or_default();
    KEYWORDS.iter().any(|keyword| first.starts_with(keyword))
}
