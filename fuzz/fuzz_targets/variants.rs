//! The words that variants create, from FASTA and VCF files, against a search of each changed record.

#![no_main]

mod repeats;

use libfuzzer_sys::fuzz_target;
use repeats::Pool;
use tasks::{AlphabetChoice, Input, Inputs, Rows, Settings, Source, Strands, Variants};

/// Words of up to 13 letters are looked up in a set, and longer ones in a table of the alleles' words.
const LENGTHS: [usize; 16] = [1, 2, 3, 4, 5, 6, 7, 9, 14, 15, 16, 20, 31, 32, 33, 64];
const VARIANTS: usize = 4;

// The input is a byte for the word length and strands, five bytes for each variant, and then the
// sequences: the genome's two records, a reference, and one from which the ALT alleles are cut.
fuzz_target!(|input: &[u8]| {
    let Some(([shape, variants @ ..], bytes)) = input.split_first_chunk::<{ 1 + 5 * VARIANTS }>()
    else {
        return;
    };
    let length = LENGTHS[usize::from(shape % 16)];
    let strands = [Strands::One, Strands::Both][usize::from(shape >> 4 & 1)];
    let mut sequences = repeats::decode(bytes, b"ACGT");
    sequences.resize(4, String::new());
    // Each needs a letter.
    sequences.iter_mut().for_each(|letters| letters.push('A'));
    let has_reference = shape >> 5 & 1 == 1;
    let pool = Pool::new(&sequences[..2 + usize::from(has_reference)], strands);

    let (mut vcf, mut words, mut counts) = (String::new(), Vec::new(), Vec::new());
    for &[record, start, len, alt_start, alt_len] in variants.as_chunks().0 {
        let (name, record) = (record % 2, &sequences[usize::from(record % 2)]);
        let (start, replaced) = stretch(record, start, len);
        let (_, alternate) = stretch(&sequences[3], alt_start, alt_len);
        vcf += &format!(
            "r{name}\t{}\t.\t{replaced}\t{alternate}\t.\t.\t.\n",
            start + 1
        );

        let end = start + replaced.len();
        let changed = [&record[..start], alternate, &record[end..]].concat();
        let mut new = Vec::new();
        for word in (length..=changed.len()).map(|end| &changed[end - length..end]) {
            if pool.lacks(word) && !new.contains(&word) {
                new.push(word);
            }
        }
        words.extend(
            new.iter()
                .map(|word| format!("r{name} {start} {end} {word}")),
        );
        counts.push(format!("r{name} {start} {end} {}", new.len()));
    }

    let settings = Settings::default()
        .alphabet(AlphabetChoice::Dna)
        .strands(strands);
    let genome = format!(">r0\n{}\n>r1\n{}\n", sequences[0], sequences[1]);
    let genome = Source::read(Input::new("genome.fa", genome.as_bytes()), &settings).unwrap();
    let reference = format!(">reference\n{}\n", sequences[2]);
    let references = || match has_reference {
        true => Inputs::default().input(Input::new("reference.fa", reference.as_bytes())),
        false => Inputs::default(),
    };
    let calls = || Variants::read(Input::new("calls.vcf", vcf.as_bytes()));
    let rows = genome.variant_words(calls(), references(), length);
    assert_eq!(lines(rows.unwrap(), |word| word.to_string()), words);
    let rows = genome.count_variant_words(calls(), references(), length);
    assert_eq!(lines(rows.unwrap(), |row| row.count.to_string()), counts);
});

/// At least one position of `sequence`, and where it starts. 255 starts at the last.
fn stretch(sequence: &str, start: u8, len: u8) -> (usize, &str) {
    let start = usize::from(start) * (sequence.len() - 1) / 255;
    let end = sequence.len().min(start + 1 + usize::from(len));
    (start, &sequence[start..end])
}

fn lines<A>(rows: Rows<'_, A>, spell: impl Fn(A) -> String + Sync) -> Vec<String> {
    let mut lines = Vec::new();
    rows.try_for_each(|row| {
        let (name, start, end) = (row.name, row.start, row.end);
        lines.push(format!("{name} {start} {end} {}", spell(row.answer)));
        Ok(())
    })
    .unwrap();
    lines
}
