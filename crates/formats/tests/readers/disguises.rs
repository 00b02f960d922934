//! Compressions, encodings and line ends, to put over an input that they must not change.

use std::io::Write;

use fastrand::Rng;

pub(crate) type Compress = fn(&[u8]) -> Vec<u8>;
pub(crate) const COMPRESSIONS: [Compress; 5] = [gzip, bgzf, bzip2, xz, zstd];
pub(crate) const BGZF_MARKER_LEN: usize = 28;

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub(crate) fn bgzf(bytes: &[u8]) -> Vec<u8> {
    bgzf_in_blocks(bytes, 40 + bytes.len() % 1000)
}

pub(crate) fn bgzf_in_blocks(bytes: &[u8], block_len: usize) -> Vec<u8> {
    let mut file = Vec::new();
    for block in bytes.chunks(block_len).chain([&[][..]]) {
        let member = gzip(block);
        let body = &member[10..];
        file.extend(b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0");
        file.extend(u16::try_from(18 + body.len() - 1).unwrap().to_le_bytes());
        file.extend(body);
    }
    file
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn xz(bytes: &[u8]) -> Vec<u8> {
    liblzma::encode_all(bytes, 0).unwrap()
}

pub(crate) fn zstd(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = zstd::Encoder::new(Vec::new(), 1).unwrap();
    encoder.include_checksum(true).unwrap();
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub(crate) fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    let units = [0xfeff].into_iter().chain(text.encode_utf16());
    units.flat_map(unit).collect()
}

/// Writes lines with any mix of line ends, marks, an encoding and compressions.
pub(crate) fn disguise(text: &str, random: &mut Rng) -> Vec<u8> {
    let mut rewritten = String::new();
    for line in text.lines() {
        if random.u8(..8) == 0 {
            rewritten.push('\u{feff}');
        }
        rewritten += line;
        // After CR, an LF would be the same line end.
        let first = usize::from(rewritten.ends_with('\r'));
        rewritten += ["\n", "\r\n", "\r"][random.usize(first..3)];
    }
    if random.bool() {
        rewritten.truncate(rewritten.trim_end_matches(['\r', '\n']).len());
    }
    let mut bytes = match random.u8(..4) {
        0 => utf16(&rewritten, u16::to_le_bytes),
        1 => utf16(&rewritten, u16::to_be_bytes),
        _ => rewritten.into_bytes(),
    };
    for _ in 0..random.u8(..3) {
        let (first, second) = bytes.split_at(random.usize(..=bytes.len()));
        let members = [first, second].map(|part| COMPRESSIONS[random.usize(..5)](part));
        bytes = members.concat();
    }
    bytes
}
