//! `--stranded`, `--local`, `--mask-lower` and `--track`.

use crate::{Folder, Run};

const GENOME: (&str, &str) = ("g.fa", ">c\nAACCAGaaaaNNGT\n");

#[test]
fn a_minus_row_is_answered_for_its_reverse_complement() {
    let bed = ("s.bed", "c\t0\t6\tp\t0\t+\nc\t0\t6\tm\t0\t-\n");
    let folder = Folder::with(&[
        GENOME,
        bed,
        ("h.fa", ">h\nAACCTGGTTAG\n"),
        ("short.bed", "c\t0\t6\n"),
    ]);
    folder.check("query g.fa --bed s.bed", "c 0 6 p 0 + 1 T, c 0 6 m 0 - 1 T");
    folder.check(
        "query g.fa --bed s.bed --stranded",
        "c 0 6 p 0 + 1 T, c 0 6 m 0 - 1 A",
    );
    folder.check(
        "maw g.fa --bed s.bed --stranded --max 1",
        "c 0 6 p 0 + 1 T, c 0 6 m 0 - 1 A",
    );
    // The minus strand reads CTGGTT, which the host has whole.
    folder.check(
        "specific g.fa --bed s.bed --stranded --against h.fa --strands one",
        "c 3 5 p 0 + 2 CA",
    );
    folder.run("query g.fa --stranded").fails(2, "--bed");
    folder
        .run("query g.fa --bed short.bed --stranded")
        .fails(1, "strand");
}

#[test]
fn local_words_have_only_the_ranges_letters() {
    let folder = Folder::with(&[GENOME]);
    let query = |options: &str| format!("query g.fa c:1-4 c:7-10 c:11-12 --local{options}");
    folder.check(&query(""), "c 0 4 2 CA, c 6 10 5 AAAAA, c 10 12 0 .");
    folder.check(&query(" --all"), "c 0 4 2 CA, c 6 10 5 AAAAA");
    folder.check(&query(" --count"), "c 0 4 2 1, c 6 10 5 1, c 10 12 0 0");
    folder.check(&query(" --length 2"), "c 0 4 2 CA, c 6 10 2 ., c 10 12 2 .");
    folder.check(
        &query(" --length 3 --count"),
        "c 0 4 3 6, c 6 10 3 0, c 10 12 3 0",
    );
    assert_eq!(
        folder.output("query g.fa c:11-12 --local --format jsonl"),
        "{\"name\":\"c\",\"start\":10,\"end\":12,\"length\":0,\"word\":null}\n"
    );
}

#[test]
fn masking_is_done_when_an_index_is_built() {
    let folder = Folder::with(&[GENOME]);
    folder.check("query g.fa c:6-10 --all", "c 5 10 1 C, c 5 10 1 T");
    let masked = "c 5 10 1 A, c 5 10 1 C, c 5 10 1 T";
    folder.check("query g.fa c:6-10 --all --mask-lower", masked);
    folder.output("build g.fa --mask-lower -o g.isaw");
    folder.check("query g.isaw c:6-10 --all", masked);
    folder
        .run("query g.isaw --mask-lower")
        .fails(1, "Give --mask-lower to isaw build");
}

#[test]
fn a_track_line_comes_first_and_keeps_its_name_inside_the_quotes() {
    let folder = Folder::with(&[GENOME]);
    assert_eq!(
        folder.output("windows g.fa c:1-4 --size 4 --header --track absent"),
        "track type=bedGraph name=\"absent\"\n#name\tstart\tend\tlength\nc\t0\t4\t1\n"
    );
    let mut command = folder.command(crate::ISAW);
    command.args([
        "windows",
        "g.fa",
        "--size",
        "20",
        "--track",
        "a\" url=é\nc\t1\\",
    ]);
    assert_eq!(
        Run::of(command.spawn().unwrap()).stdout.lines().next(),
        Some(r#"track type=bedGraph name="a\" url=é\x0ac\t1\\""#)
    );
    folder
        .run("windows g.fa --size 4 --track x --format jsonl")
        .fails(2, "--track");
    let missing = folder.run("windows g.fa other --size 4 --track x");
    assert_eq!((missing.status, &*missing.stdout), (Some(1), ""));
}

#[test]
fn advice_that_is_a_sentence_follows_a_full_stop() {
    let table = ("t.saf", "GeneID\tChr\tStart\tEnd\tStrand\ng\tc\t1\t5\t-\n");
    let run = Folder::with(&[GENOME, table]).run("query g.fa --bed t.saf");
    assert!(run.stderr.contains("from 0. Take 1 off"), "{run:?}");
}

#[test]
fn zeros_give_every_range_a_count() {
    let folder = Folder::with(&[
        ("t.fa", ">a\nACGT\n>b\nACCG\n>c\nNN\n"),
        ("r.fa", ">r\nACGT\n"),
    ]);
    let call = "specific t.fa --against r.fa --strands one --count";
    folder.check(call, "b 0 4 2 1");
    folder.check(
        &format!("{call} --zeros"),
        "a 0 4 0 0, b 0 4 2 1, c 0 2 0 0",
    );
    folder.check(
        &format!("{call} --zeros --length 3"),
        "a 0 4 3 0, b 0 4 3 2, c 0 2 3 0",
    );
    let alone = folder.run("specific t.fa --against r.fa --zeros");
    assert!(alone.status == Some(2) && alone.stderr.contains("--count"));
}

#[test]
fn windows_with_few_letters_can_be_left_out() {
    let records = [crate::dna(1, 30_000), "N".repeat(50), crate::dna(2, 400)];
    let folder = Folder::with(&[("g.fa", &crate::fasta(&records))]);
    let call = "windows g.fa --size 12 --step 5 --words";
    let all = folder.output(&format!("{call} --plot all.svg"));
    for least in [1, 7, 12, 13] {
        let is_kept = |row: &&str| {
            let cells = Vec::from_iter(row.trim_start_matches("chr").split('\t'));
            let [record, start, end] = [0, 1, 2].map(|at| cells[at].parse::<usize>().unwrap());
            records[record][start..end].replace('N', "").len() >= least
        };
        let kept = String::from_iter(all.split_inclusive('\n').filter(is_kept));
        assert!(kept.len() < all.len());
        assert!(folder.output(&format!("{call} --min-letters {least}")) == kept);
        assert!(folder.output(&format!("{call} --min-letters {least} --plot some.svg")) == kept);
        assert!(folder.read("some.svg") == folder.read("all.svg"));
    }
}
