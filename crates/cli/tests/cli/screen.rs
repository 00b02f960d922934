//! `isaw screen`, on the rows that the other commands write.

use crate::{Folder, dna, fasta};

fn folder() -> Folder {
    Folder::with(&[
        ("g.fa", ">1\nCATGGACT\n"),
        ("calls.vcf", "1\t4\trs7\tGG\tC\t.\t.\t.\n"),
        ("parts.bed", "1\t0\t4\tleft\n1\t4\t8\n"),
        ("r.fq", "@a\nCATCACT\n+\nIIIIIII\n@b\nGGGGG\n+\nIIIII\n"),
        ("w.txt", "GAT\nCC\n"),
    ])
}

#[test]
fn rows_come_back_as_they_were_in_either_format() {
    let folder = folder();
    let calls = [
        "variants g.fa --vcf calls.vcf --length 3",
        "query g.fa --bed parts.bed --all",
        "maw g.fa --max 3",
        "specific g.fa --against r.fq --bed parts.bed",
    ];
    let screened = |rows: &str, format: &str| {
        let run = folder.feed(&format!("screen - --in r.fq {format}"), rows.as_bytes());
        assert_eq!(run.status, Some(0), "{run:?}");
        run.stdout
    };
    for call in calls {
        let formats = ["--format tsv", "--header", "--format jsonl"];
        let rows = formats.map(|format| folder.output(&format!("{call} {format}")));
        for (format, own) in formats.iter().zip(&rows) {
            let back = screened(own, format);
            assert_eq!(back.lines().count(), own.lines().count());
            for (back, own) in back.lines().zip(own.lines()) {
                assert!(back.starts_with(own.trim_end_matches('}')), "{back}, {own}");
            }
            assert!(
                rows.iter().all(|rows| screened(rows, format) == back),
                "{call}"
            );
        }
    }
}

#[test]
fn each_view_has_its_columns() {
    let folder = folder();
    let rows = folder.output("variants g.fa --vcf calls.vcf --length 3");
    std::fs::write(folder.path("new.tsv"), rows).unwrap();
    folder.check(
        "screen new.tsv --in r.fq --by-label --header",
        "#name start end id ref alt length words found reads, 1 3 5 rs7 GG C 3 3 3 1",
    );
    folder.check(
        "screen w.txt --in r.fq --by-read --header",
        "#name start end occurrences, a 0 7 1, b 0 5 4",
    );
    folder.check("screen w.txt --in r.fq --strands one", "GAT 0 0, CC 0 0");
    let again = folder.output("screen w.txt --in r.fq --header");
    let run = folder.feed("screen - --in g.fa --format jsonl", again.as_bytes());
    let first = r#"{"word":"GAT","occurrences_2":1,"reads_3":1,"occurrences":0,"reads":0}"#;
    assert_eq!(run.stdout.lines().next(), Some(first));

    let counts = folder.output("variants g.fa --vcf calls.vcf --length 3 --count --header");
    (folder.feed("screen - --in r.fq", counts.as_bytes())).fails(1, "alleles and counts");
}

#[test]
fn rows_that_only_look_like_words_are_refused() {
    let folder = folder();
    for (rows, cause) in [
        ("tumour\t1\t3\t5\trs7\tGG\tC\t3\t3\n", "alleles and counts"),
        ("1\t0\t8\t3\tGAT\n1\t0\t8\t3\tG", "does not have the length"),
        ("length,word\n3,GAT\n3,GA\n", "does not have the length"),
    ] {
        (folder.feed("screen - --in r.fq", rows.as_bytes())).fails(1, cause);
    }
    let run = folder.feed("screen - --in r.fq", b"length,word\n900,GAT\n3,CC\n");
    assert_eq!(run.stdout, "900\tGAT\t1\t1\n3\tCC\t4\t1\n");
}

#[cfg(unix)]
#[test]
fn mates_come_through_two_pipes_that_one_program_fills() {
    use std::io::Write;

    let folder = folder();
    let pipes = ["1.fa", "2.fa"].map(|name| folder.path(name));
    let made = std::process::Command::new("mkfifo").args(&pipes).status();
    assert!(made.unwrap().success());
    let writer = std::thread::spawn(move || {
        let mut pipes = pipes.map(|path| std::fs::File::create(path).unwrap());
        let reads = [300, 100].map(|len| format!(">r\nGAT{}\n", "A".repeat(len)));
        for _ in 0..20_000 {
            for (pipe, read) in pipes.iter_mut().zip(&reads) {
                pipe.write_all(read.as_bytes()).unwrap();
            }
        }
    });
    folder.check(
        "screen w.txt --in 1.fa 2.fa --paired --threads 1",
        "GAT 40000 20000, CC 0 0",
    );
    writer.join().unwrap();
}

#[test]
fn an_index_is_read_as_its_records_and_a_word_set_is_refused() {
    let folder = folder();
    folder.output("build r.fq -o r.isaw");
    folder.check("screen w.txt --in r.isaw r.fq", "GAT 2 2, CC 8 2");
    (folder.run("screen w.txt --in r.isaw --matched m.fq")).fails(1, "cannot be saved");
    folder.output("words r.fq --length 3 -o r.words");
    folder
        .run("screen w.txt --in r.words")
        .fails(1, "has no reads");
}

#[test]
fn reads_are_saved_only_where_nothing_is_lost() {
    let folder = folder();
    for (options, status, cause) in [
        ("--matched ./r.fq", 1, "is also the input"),
        ("--unmatched w.txt", 1, "is also the input"),
        ("--matched m.fq --unmatched ./m.fq", 2, "named twice"),
        ("--matched m.fq n.fq", 2, "a file for each input"),
        ("--matched -", 2, "not to standard output"),
        ("--matched /dev/stdout", 1, "is also standard output"),
        ("--matched m.bam", 1, ".bam is not written"),
        ("--matched none/m.fq", 1, "none/m.fq"),
        ("--min-hits 2", 2, "--matched"),
        ("--paired", 2, "two files"),
    ] {
        (folder.run(&format!("screen w.txt --in r.fq {options}"))).fails(status, cause);
    }
    assert_eq!(std::fs::read_dir(&folder.0).unwrap().count(), 5);
}

#[test]
fn compressed_reads_of_many_blocks_come_back_on_any_number_of_threads() {
    let reads = fasta(&Vec::from_iter((0..3000).map(|seed| dna(seed, 1000))));
    let folder = Folder::with(&[("r.fa", &reads), ("w.txt", "A\n")]);
    for name in ["m.fa.gz", "m.fa.zst"] {
        let saved = [1, 3].map(|threads| {
            folder.output(&format!(
                "screen w.txt --in r.fa --matched {name} --threads {threads}"
            ));
            folder.read(name)
        });
        assert!(saved[0] == saved[1] && saved[0].len() < reads.len() / 2);
        folder.output(&format!(
            "screen w.txt --in {name} --matched back.fa --threads 3"
        ));
        assert!(folder.read("back.fa") == reads.as_bytes());
    }
}

#[test]
#[cfg(unix)]
fn reads_are_saved_even_if_the_reader_of_the_rows_leaves() {
    let reads = ">r\nGATTACA\n".repeat(50_000);
    let folder = Folder::with(&[("r.fa", &reads), ("w.txt", "GAT\n")]);
    let mut child = folder.spawn("screen w.txt --in r.fa --by-read --matched m.fa");
    drop(child.stdout.take());
    assert_eq!(child.wait().unwrap().code(), Some(0));
    assert!(folder.read("m.fa") == reads.as_bytes());
}
