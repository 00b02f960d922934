//! The flags for markers and alleles, and rows as FASTA.

use crate::{Folder, dna, fasta};

fn folder() -> Folder {
    Folder::with(&[
        ("t.fa", ">t\nGATTACAGG\n"),
        ("other.fa", ">o\nGATT\n"),
        ("draft.fa", ">1\nGATTAC\n>2\nTTACAT\n"),
        ("kin.fa", ">k\nTACAGG\n"),
        ("others.txt", "other.fa\n"),
        ("kin.txt", "draft.fa\nkin.fa\n"),
        ("twice.bed", "t\t0\t6\nt\t1\t5\n"),
        ("calls.vcf", "t\t2\trs1\tA\tC,G\t.\tq10\t.\n"),
    ])
}

#[test]
fn genomes_and_references_come_from_lists_and_a_draft_is_one_genome() {
    let folder = folder();
    let call = "specific t.fa --length 4 --against-from others.txt --in-all-from kin.txt";
    folder.check(call, "t 3 7 4 TACA");
    folder.check(&format!("{call} --at-least 1 --merge"), "t 1 9 8 ATTACAGG");
    folder.check(&format!("{call} --at-least 1 --min-span 9"), "");
    folder
        .run(&format!("{call} --at-least 3"))
        .fails(2, "at least 3");
    for option in ["--merge", "--min-span 9", "--min-count 2", "--mismatches 1"] {
        (folder.run(&format!("specific t.fa --against other.fa {option}"))).fails(2, "--length");
    }
    let near = "specific t.fa --against other.fa --mismatches 1 --length";
    folder
        .run(&format!("{near} 65"))
        .fails(2, "up to 64 letters");
    folder
        .run(&format!("{near} 9 --min-count 2"))
        .fails(2, "--min-count");
}

#[test]
fn genomes_must_have_the_very_words() {
    let folder = folder();
    folder.output("words kin.fa --length 4 --strands one --mismatches 1 -o near.words");
    (folder.run("specific t.fa --against other.fa --length 4 --in-all near.words"))
        .fails(1, "mismatch");
}

#[test]
fn a_search_that_would_explode_is_not_blamed_on_a_reference() {
    let folder = folder();
    // With only two of the letters, most words are near each other.
    let letters = dna(1, 300_000).replace('G', "A").replace('T', "C");
    std::fs::write(folder.path("long.fa"), fasta(&[letters])).unwrap();
    let run = folder.run("specific long.fa --against other.fa --length 20 --mismatches 3");
    assert!(!run.stderr.contains("other.fa"), "{run:?}");
    run.fails(1, "fewer mismatches");
}

#[test]
fn every_list_of_words_is_fasta_with_distinct_headers() {
    let folder = folder();
    let fasta = |call: &str| {
        folder
            .output(&format!("{call} --format fasta"))
            .replace('\n', "|")
    };
    assert_eq!(
        fasta("specific t.fa --against other.fa --length 4 --bed twice.bed"),
        ">t:2-5|ATTA|>t:3-6|TTAC|>t:2-5_3|ATTA|"
    );
    assert_eq!(
        fasta("query t.fa t:1-4 t:3-4 --all"),
        ">t:1-4|C|>t:3-4|A|>t:3-4_3|C|>t:3-4_4|G|"
    );
    assert_eq!(fasta("query t.fa --length 1"), "");
    assert_eq!(fasta("maw t.fa t:1-4 --max 1"), ">t:1-4|C|");
    assert_eq!(fasta("windows t.fa t:1-4 --size 4 --words"), ">t:1-4|C|");
    assert_eq!(
        fasta("variants t.fa --vcf calls.vcf --length 9"),
        ">t:2-2 id=rs1 ref=A alt=C|GCTTACAGG|>t:2-2_2 id=rs1 ref=A alt=G|GGTTACAGG|"
    );
    let words = fasta("specific t.fa --against other.fa --max 1 --by-word");
    assert_eq!(words, ">word_1 ranges=1 occurrences=1|C|");
    let probes = b">p\nTT\n>p_3\nAC\n>p\nGG\n";
    let run = folder.feed(
        "screen - --in other.fa --strands one --format fasta",
        probes,
    );
    let headers = Vec::from_iter(
        run.stdout
            .lines()
            .step_by(2)
            .map(|line| line.split(' ').next().unwrap()),
    );
    assert_eq!(headers, [">p", ">p_3", ">p_3_3"]);
    for call in [
        "query t.fa --count",
        "fragments t.fa --length 1",
        "windows t.fa --size 4",
    ] {
        folder
            .run(&format!("{call} --format fasta"))
            .fails(2, "have none");
    }
}

#[test]
fn variants_takes_a_file_or_ranges_and_tells_of_failed_rows() {
    let folder = folder();
    let call = "variants t.fa --length 9 --strands one --count";
    let run = folder.run(&format!("{call} --vcf calls.vcf"));
    assert!(run.stdout.lines().count() == 2 && run.stderr.contains("--pass leaves those out"));
    folder.check(&format!("{call} --vcf calls.vcf --pass"), "");
    folder.check(
        &format!("{call} --all-snvs t:9-9"),
        "t 8 9 . G A 9 1, t 8 9 . G C 9 1, t 8 9 . G T 9 1",
    );
    for (options, cause) in [
        ("--vcf calls.vcf --bed twice.bed", "--bed"),
        ("--vcf calls.vcf --all-snvs", "--all-snvs"),
        ("--vcf calls.vcf --haplotypes", "--sample"),
        ("--vcf calls.vcf --min-count 2", "--against"),
    ] {
        folder.run(&format!("{call} {options}")).fails(2, cause);
    }
}
