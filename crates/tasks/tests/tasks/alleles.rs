//! Samples, filters, haplotypes and all substitutions, against records that are changed by hand.

use fastrand::Rng;
use tasks::{AlphabetChoice, Error, Input, Inputs, Ranges, Settings, Source, Strands, Variants};

use crate::oracle::{even_dna, fasta_inputs, mutated, occurrences};
use crate::{answers, for_seeds, lines, listening, source, spelled};

#[derive(Clone, PartialEq)]
struct Allele {
    /// It tells two alleles apart that are otherwise equal.
    id: usize,
    start: usize,
    end: usize,
    alternate: String,
    copies: [bool; 2],
    /// If it is phased, its PS.
    phase_set: Option<&'static str>,
}

impl Allele {
    fn is_partner_of(&self, own: &Self, copy: usize) -> bool {
        let is_phased_there = self.phase_set.is_some() && self.copies[copy];
        self == own
            || self.copies == [true; 2]
            || is_phased_there && (own.copies == [true; 2] || own.phase_set == self.phase_set)
    }

    /// The words that overlap it, once it is applied to `record` with the `others` on each copy.
    fn words(&self, record: &str, others: &[Self], length: usize) -> Vec<String> {
        let mut words = Vec::new();
        for copy in (0..2).filter(|&copy| self.copies[copy]) {
            let partners = Vec::from_iter(
                others
                    .iter()
                    .filter(|other| other.is_partner_of(self, copy)),
            );
            let is_clear = |a: &Self| {
                partners
                    .iter()
                    .all(|&b| a == b || a.end <= b.start || b.end <= a.start)
            };
            let mut applied = vec![self];
            if is_clear(self) {
                applied.extend(
                    partners
                        .iter()
                        .filter(|&&other| other != self && is_clear(other)),
                );
            }
            applied.sort_by_key(|allele| allele.start);
            let (mut changed, mut done, mut own) = (String::new(), 0, 0);
            for allele in applied {
                changed += &record[done..allele.start];
                own = if allele == self { changed.len() } else { own };
                changed += &allele.alternate;
                done = allele.end;
            }
            changed += &record[done..];
            for start in (own + 1).saturating_sub(length)..own + self.alternate.len() {
                let word = changed
                    .get(start..start + length)
                    .filter(|word| !word.contains('N'));
                words.extend(word.map(String::from).filter(|word| !words.contains(word)));
            }
        }
        words
    }
}

fn calls(vcf: &str) -> Variants<'_> {
    Variants::read(Input::new("calls.vcf", vcf.as_bytes()))
}

const HEADER: &str =
    "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tyou\tme\n";

#[test]
fn a_sample_s_words_are_those_of_its_changed_copies() {
    for_seeds(300, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let record = even_dna(rng, 120);
        let (has_both, passes, are_haplotypes) = (rng.bool(), rng.bool(), rng.usize(..4) > 0);
        let (mut vcf, mut alleles) = (HEADER.to_owned(), Vec::new());
        for _ in 0..rng.usize(..20) {
            let start = rng.usize(..120);
            let end = 120.min(start + rng.choice([1, 1, 1, 3, 20]).unwrap());
            let lens = [(); 2].map(|()| rng.choice([1, 1, 4, 30]).unwrap());
            let alternates = lens.map(|len| even_dna(rng, len));
            let called = [(); 2].map(|()| rng.choice(["0", "1", "1", "2", "."]).unwrap());
            let phase_set = rng
                .choice([None, Some("."), Some("7"), Some("7"), Some("x")])
                .unwrap();
            let filter = rng.choice(["PASS", ".", "PASS", "q10"]).unwrap();
            let genotype = called.join(if phase_set.is_some() { "|" } else { "/" });
            vcf += &format!(
                "c\t{}\t.\t{}\t{}\t.\t{filter}\t.\tGT:DP:PS\t1/1\t{genotype}:9:{}\n",
                start + 1,
                &record[start..end],
                alternates.join(","),
                phase_set.unwrap_or("7"),
            );
            for (number, alternate) in ["1", "2"].into_iter().zip(alternates) {
                let (id, copies) = (alleles.len(), called.map(|allele| allele == number));
                if copies != [false; 2] && !(passes && filter == "q10") {
                    alleles.push(Allele {
                        id,
                        start,
                        end,
                        alternate,
                        copies,
                        phase_set,
                    });
                }
            }
        }
        let (length, min_count) = (rng.choice([1, 4, 9, 16, 24]).unwrap(), rng.usize(1..3));
        let some_words = alleles
            .iter()
            .flat_map(|allele| allele.words(&record, &[], 30));
        let mut normal = Vec::from_iter(some_words.filter(|_| rng.usize(..15) == 0));
        normal.push(mutated(rng, &record, 10));

        let mut expected = Vec::new();
        for allele in &alleles {
            let words = allele.words(&record, if are_haplotypes { &alleles } else { &[] }, length);
            let is_new = |word: &String| {
                occurrences(std::slice::from_ref(&record), word, has_both, 0) == 0
                    && occurrences(&normal, word, has_both, 0) < min_count
            };
            expected.extend(
                words
                    .into_iter()
                    .filter(is_new)
                    .map(|word| (allele.start, word)),
            );
        }
        let strands = if has_both {
            Strands::Both
        } else {
            Strands::One
        };
        let settings = Settings::default()
            .alphabet(AlphabetChoice::Dna)
            .strands(strands);
        let genome = source(&format!(">c\n{record}\n"), &settings);
        let variants = calls(&vcf)
            .sample("me")
            .pass(passes)
            .haplotypes(are_haplotypes);
        let normal = fasta_inputs(&[normal]).min_count(min_count as u32);
        let rows = genome
            .variant_words(variants, normal, length)
            .unwrap()
            .collect();
        let found = rows
            .unwrap()
            .into_iter()
            .map(|row| (row.start, spelled(row.answer)));
        assert_eq!(Vec::from_iter(found), expected, "{record}\n{vcf}");
    });
}

#[test]
fn all_substitutions_are_the_file_that_lists_them() {
    let rng = &mut Rng::with_seed(2);
    let record = even_dna(rng, 3000) + "NN" + &even_dna(rng, 50);
    let genome = source(&format!(">a\nACGT\n>c\n{record}\n"), &Settings::default());
    let spans = [2990..3010, 0..0, 0..2000];
    let mut vcf = String::new();
    for position in spans.clone().into_iter().flatten() {
        let own = &record[position..=position];
        for other in ["A", "C", "G", "T"]
            .into_iter()
            .filter(|&other| other != own && own != "N")
        {
            vcf += &format!("chrc\t{}\t.\t{own}\t{other}\n", position + 1);
        }
    }
    for length in [6, 20] {
        let words = |variants| {
            lines(
                genome
                    .variant_words(variants, Inputs::default(), length)
                    .unwrap(),
                spelled,
            )
        };
        let ranges = spans
            .iter()
            .fold(Ranges::none(), |all, span| all.range("chrc", span.clone()));
        let found = words(Variants::all_snvs(ranges));
        assert!(found.len() > 6000 && found == words(calls(&vcf)));
    }
}

#[test]
fn the_letters_that_the_alleles_share_are_the_sequence_s_own() {
    for_seeds(200, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let mut record = even_dna(rng, 60);
        let masked = rng.usize(15..45);
        record[masked..masked + 2].make_ascii_lowercase();
        let settings = Settings::default().alphabet(AlphabetChoice::Dna);
        let genome = source(&format!(">c\n{record}\n"), &settings.mask_lower(true));
        // The change is `change` in place of 30..32. Each of its ends differs from any letter there.
        let others = Vec::from_iter(
            "ACGTN"
                .chars()
                .filter(|&c| !record[30..32].to_uppercase().contains(c)),
        );
        let change =
            String::from_iter((0..rng.usize(1..5)).map(|_| others[rng.usize(..others.len())]));
        let length = rng.choice([5, 8, 20]).unwrap();
        let words = |before: &str, after: &str| {
            let (position, own) = (31 - before.len(), &record[30..32]);
            let vcf = format!("c\t{position}\t.\t{before}{own}{after}\t{before}{change}{after}\n");
            answers(
                genome.variant_words(calls(&vcf), Inputs::default(), length),
                spelled,
            )
        };
        let mut pad = |letters: &str| {
            let shown = |c: char| {
                if rng.bool() {
                    'N'
                } else {
                    c.to_ascii_uppercase()
                }
            };
            String::from_iter(letters.chars().map(shown))
        };
        let (before, after) = (pad(&record[18..30]), pad(&record[32..44]));

        let changed = [&record[..30], &change, &record[32..]].concat();
        let mut expected = Vec::new();
        for word in (length..=changed.len()).map(|end| &changed[end - length..end]) {
            let is_word = word.chars().all(|letter| "ACGT".contains(letter));
            if is_word && !record.contains(word) && !expected.contains(&word) {
                expected.push(word);
            }
        }
        assert_eq!(words("", ""), expected);
        assert_eq!(
            words(&before, &after),
            expected,
            "{record} {before} {after}"
        );
    });
}

#[test]
fn an_allele_whose_rows_are_huge_brings_one_notice() {
    let (settings, notices) = listening();
    let genome = source(">c\nGATTACA\n", &settings.strands(Strands::One));
    let mut rng = Rng::with_seed(3);
    let mut told = |len: usize| {
        let letters = String::from_iter(
            (0..len).map(|_| rng.choice("ACGT".chars().collect::<Vec<_>>()).unwrap()),
        );
        let vcf = format!("c\t2\t.\tA\tA{letters}\nc\t3\t.\tT\tT{letters}\n");
        let rows = answers(
            genome.variant_words(calls(&vcf), Inputs::default(), 20),
            drop,
        );
        assert!(rows.len() > len);
        std::mem::take(&mut *notices.lock().unwrap())
    };
    assert!(told(9_000).is_empty());
    let notices = told(11_000);
    assert!(
        notices.len() == 1 && notices[0].contains("POS 2 of 'c'"),
        "{notices:?}"
    );
    assert!(notices[0].contains("120 MB"), "{notices:?}");
}

fn count(genome: &Source, variants: Variants<'_>) -> Result<usize, Error> {
    Ok(genome
        .count_variant_words(variants, Inputs::default(), 3)?
        .collect()?
        .len())
}

#[test]
fn choices_that_were_not_made_bring_one_notice_and_bad_ones_an_error() {
    let (settings, notices) = listening();
    let genome = source(">c\nGATTACA\n", &settings.strands(Strands::One));
    let row = |rest: &str| format!("{HEADER}c\t2\t.\tA\tC\t.\t{rest}\n");
    let told = |variants| {
        let count = count(&genome, variants).unwrap();
        (
            count,
            std::mem::take(&mut *notices.lock().unwrap()).join(";"),
        )
    };
    let failed = row("q10\t.\tGT\t0/1\t1");
    let (count_of_all, notice) = told(calls(&failed));
    assert!(count_of_all == 1 && notice.contains("all 2 samples, and from 1 row that failed"));
    assert_eq!(
        told(calls(&failed).sample("me").pass(true)),
        (0, String::new())
    );
    let overlapping = row(".\t.\tGT\t0\t1/1\nc\t1\t.\tGA\tG\t.\t.\t.\tGT\t0\t0|1");
    let (_, notice) = told(calls(&overlapping).sample("me").haplotypes(true));
    assert!(notice.starts_with("2 alleles overlap"), "{notice}");

    let swapped = row(&format!(
        ".\t.\tGT\t0\t1\n{}",
        HEADER.replace("you\tme", "me\tyou")
    ));
    for (vcf, sample, cause) in [
        (&failed, "them", "Its samples are 'you', 'me'."),
        (&"c\t2\t.\tA\tC\n".into(), "me", "no #CHROM line"),
        (&row(".\t.\tGT\t0/1"), "me", "line 3: the row ends before"),
        (&row(".\t.\tDP\t3\t4"), "me", "has no GT"),
        (&row(".\t.\tGT\t0/1\t0/2"), "me", "'0/2' does not fit"),
        (&row(".\t.\tGT\t0/1\t01-Jan"), "me", "does not fit"),
        (&swapped, "me", "line 5: another header"),
    ] {
        let error = count(&genome, calls(vcf).sample(sample)).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
    let long_header = "##contig=<ID=another>\n".repeat(10_000) + &failed;
    assert_eq!(
        count(&genome, calls(&long_header).sample("you")).unwrap(),
        1
    );
}
