//! Compression, encoding and line ends.

use formats::{AlphabetChoice, ErrorKind, Input, SequenceReader, limits};

use crate::disguises::*;
use crate::support::*;

const FASTA: &[u8] = b">one\nACGTTGCA\nGGATCC\n>two\nTTAACG\n";
const RECORDS: &str = "one=ACGTTGCAGGATCC two=TTAACG";

#[test]
fn members_of_any_two_kinds_are_all_read_side_by_side_or_nested() {
    for first in COMPRESSIONS {
        for second in COMPRESSIONS {
            let joined = [first(&FASTA[..9]), first(b""), second(&FASTA[9..])];
            assert_eq!(records(joined.concat()), RECORDS);
            assert_eq!(records(first(&second(FASTA))), RECORDS);
        }
    }
}

#[test]
fn every_cut_of_a_compressed_file_is_refused() {
    for compress in COMPRESSIONS {
        let file = compress(FASTA);
        for len in 5..file.len() {
            assert_refused(read(&file[..len]), &["truncated"]);
            assert_refused(read(gzip(&file[..len])), &["truncated"]);
        }
        for len in 1..file.len() {
            assert_refused(read([&file, &file[..len]].concat()), &["truncated"]);
        }
    }
}

#[test]
fn no_flipped_bit_changes_the_records_unnoticed() {
    for compress in COMPRESSIONS {
        let file = compress(FASTA);
        for at in 10..file.len() {
            let mut flipped = file.clone();
            flipped[at] ^= 1 << (at % 8);
            match read(flipped) {
                Ok(sequences) => assert_eq!(sequences.records, RECORDS),
                Err(message) => assert!(
                    message.contains("damaged") || message.contains("truncated"),
                    "{message}"
                ),
            }
        }
    }
}

#[test]
fn damage_is_blamed_for_the_garbage_that_comes_before_its_checksum() {
    let fasta = format!(">a\nAC\0GT\n{}", "ACGT\n".repeat(100_000));
    let mut file = gzip(fasta.as_bytes());
    assert_refused(read(&file), &["line 2", "binary"]);
    let checksum = file.len() - 8;
    file[checksum] ^= 1;
    assert_refused(read(&file), &["gzip", "damaged"]);
}

#[test]
fn bgzf_needs_its_end_marker_wherever_it_stands() {
    let file = bgzf(FASTA);
    let unmarked = &file[..file.len() - BGZF_MARKER_LEN];
    assert_refused(read(unmarked), &["end marker"]);
    assert_refused(read([&gzip(FASTA), unmarked].concat()), &["end marker"]);
    assert_refused(read([unmarked, &gzip(FASTA)].concat()), &["end marker"]);
}

#[test]
fn bgzf_is_known_among_other_subfields() {
    let block = |bytes: &[u8], before: &[u8], after: &[u8]| {
        let body = &gzip(bytes)[10..];
        let extra_len = (before.len() + 6 + after.len()) as u16;
        let last = 12 + extra_len + body.len() as u16 - 1;
        let fixed = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff";
        let (extra_len, last) = (extra_len.to_le_bytes(), last.to_le_bytes());
        [
            fixed,
            &extra_len[..],
            before,
            b"BC\x02\0",
            &last,
            after,
            body,
        ]
        .concat()
    };
    // Its data looks like the subfield that matters.
    let other = b"XY\x06\0BC\x02\0\0\0";
    for (before, after) in [(&other[..], &b""[..]), (b"", other)] {
        let file = [
            block(&FASTA[..9], b"", b""),
            block(&FASTA[9..], before, after),
            block(b"", before, after),
        ];
        assert_eq!(records(file.concat()), RECORDS);
        let whole = [block(FASTA, before, after), bgzf(b"")].concat();
        assert_eq!(records(&whole), RECORDS);
        for len in 5..whole.len() {
            assert_refused(read(&whole[..len]), &["truncated"]);
        }
    }
}

#[test]
fn a_size_frame_of_pzstd_promises_another_frame() {
    let sized = |bytes| {
        let frame = zstd(bytes);
        let size = (frame.len() as u32).to_le_bytes();
        [&b"\x50\x2a\x4d\x18\x04\0\0\0"[..], &size, &frame].concat()
    };
    let (first, second) = (sized(&FASTA[..9]), sized(&FASTA[9..]));
    assert_eq!(records([&first[..], &second].concat()), RECORDS);
    for len in 1..second.len() {
        assert_refused(read([&first, &second[..len]].concat()), &["truncated"]);
    }
}

#[test]
fn bgzf_gives_the_same_on_any_number_of_threads() {
    let letters = random_letters("ACGT", 400_000);
    let fasta = format!(">a\n{letters}\n");
    for (threads, block_len) in [(1, 1 << 16), (1, 999), (3, 999)] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let file = bgzf_in_blocks(fasta.as_bytes(), block_len);
        assert!(pool.unwrap().install(|| records(file)) == format!("a={letters}"));
    }
}

#[test]
fn only_padding_may_follow_compressed_data() {
    for compress in COMPRESSIONS {
        let then = |rest: &[u8]| [&compress(FASTA), rest].concat();
        assert_eq!(records(then(&[0; 512])), RECORDS);
        assert_eq!(records(then(b"\r\n")), RECORDS);
        assert_refused(read(then(b">three\nACGT\n")), &["other bytes follow"]);
        assert_refused(read([FASTA, &compress(FASTA)].concat()), &["binary"]);
    }
}

#[test]
fn a_skippable_zstd_frame_is_skipped() {
    assert_eq!(
        records([b"\x50\x2a\x4d\x18\x02\0\0\0hi", &zstd(FASTA)[..]].concat()),
        RECORDS
    );
}

#[test]
fn text_that_starts_like_bzip2_is_text() {
    assert_eq!(text_record("BZh9 is how"), "in=BZh9 is how");
}

#[test]
fn nesting_and_windows_have_limits() {
    let deepest = (0..limits::COMPRESSION_DEPTH).fold(FASTA.to_vec(), |bytes, _| gzip(&bytes));
    assert_eq!(records(&deepest), RECORDS);
    assert_refused(read(gzip(&deepest)), &["compressed more than"]);
    // The window descriptor asks for 2^(10 + 21) bytes.
    assert_refused(read(b"\x28\xb5\x2f\xfd\0\xa8\x01\0\0"), &["memory"]);
}

#[test]
fn marks_left_by_joining_files_change_nothing() {
    assert_eq!(records("\u{feff}>a\nAC\n\u{feff}>b\nGT\n\x1a"), "a=AC b=GT");
    let parts = [">a\nAC\n", ">𝛼\nGT"].map(|part| utf16(part, u16::to_be_bytes));
    assert_eq!(records(parts.concat()), "a=AC 𝛼=GT");
    assert_eq!(
        text_record("\u{feff}xＡ\r\n\u{feff}y\x1az"),
        "in=xＡ_y\x1az"
    );
}

#[test]
fn other_encodings_are_named() {
    let marked = utf16(">one\nACGT\n", u16::to_le_bytes);
    assert_refused(read(&marked[2..]), &["UTF-16 with no byte-order mark"]);
    assert_refused(read(&marked[..marked.len() - 1]), &["UTF-16 is invalid"]);
    assert_refused(
        read([&marked, &b"\0\xd8A\0"[..]].concat()),
        &["UTF-16 is invalid"],
    );
    assert_refused(read(b"\xff\xfe\0\0>\0\0\0"), &["UTF-32"]);
    assert_refused(read([FASTA, &marked].concat()), &["line 6", "UTF-16"]);
}

#[test]
fn an_index_is_seen_and_never_read_as_a_sequence() {
    let text = isaw::Text::from_bytes(b"abba").unwrap();
    let index = isaw::Index::build(text, &isaw::Options::default()).unwrap();
    let bytes = index.to_bytes().unwrap();
    assert!(Input::new("-", &bytes[..]).is_index().unwrap());
    assert_refused(read(&bytes[..]), &["isaw index"]);
    assert_refused(read(gzip(&bytes)), &["isaw index"]);

    let mut input = Input::new("-", &b"ACGT"[..]);
    assert!(!input.is_index().unwrap());
    let mut reader = SequenceReader::new(AlphabetChoice::Auto);
    reader.read(input).unwrap();
    assert_eq!(finish(reader).unwrap().records, "stdin=ACGT");
}

#[test]
fn a_path_that_cannot_be_read_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let error = Input::open(folder.path().join("nowhere.fa")).unwrap_err();
    assert!(error.to_string().contains("nowhere.fa: cannot open"));

    let mut reader = SequenceReader::new(AlphabetChoice::Auto);
    let error = Input::open(folder.path()).and_then(|input| reader.read(input));
    assert_eq!(error.unwrap_err().kind(), ErrorKind::Io);
}
