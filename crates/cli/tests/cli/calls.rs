//! Wrong calls, bad input, and the command's own help.

use std::fs;

use crate::{Folder, PAPER, dna, fasta};

#[test]
fn a_wrong_call_has_status_2_and_no_output() {
    let folder = Folder::with(&[("t.txt", PAPER)]);
    let calls = [
        ("qeury t.txt", "query"),
        ("query", "SOURCE"),
        ("query t.txt --all --count", "--count"),
        ("query t.txt --length 0", "at least 1"),
        ("query t.txt --length -1", "whole number above 0"),
        ("query t.txt --length 2M", "limit"),
        ("query t.txt --threads 0", "at least 1"),
        ("query t.txt --engine fast", "packed"),
        ("query t.txt --letters a", "letter"),
        ("query - --bed -", "standard input"),
        ("windows t.txt", "--size"),
        ("windows t.txt --size 1.5", "whole number"),
        ("windows t.txt --size 5 --step 0", "at least 1"),
        ("windows t.txt --size 5 --plot p.png", "SVG"),
        ("maw t.txt --min 5 --max 4", "greater"),
        ("build t.txt", "--output"),
        ("build t.txt -o -", "standard output"),
        ("build - - -o t.isaw", "once"),
    ];
    for (call, cause) in calls {
        let run = folder.run(call);
        run.fails(2, cause);
        assert_eq!(run.stdout, "");
    }
}

#[test]
fn bad_input_has_status_1_and_no_output() {
    let folder = Folder::with(&[("t.txt", PAPER), ("empty.fa", "")]);
    let calls = [
        ("query nowhere.fa", "nowhere.fa"),
        ("query .", "."),
        ("query empty.fa", "empty"),
        ("query t.txt --bed nowhere.bed", "nowhere.bed"),
        ("query t.txt 1-5 1-19 --header", "18"),
        ("query t.txt --strands both", "DNA"),
        (
            "query t.txt --length 37 --count --header",
            "--length up to 36",
        ),
        (
            "windows t.txt --size 5 --plot nowhere/p.svg",
            "nowhere/p.svg",
        ),
        ("verify t.txt", "t.txt"),
    ];
    for (call, cause) in calls {
        let run = folder.run(call);
        run.fails(1, cause);
        assert_eq!(run.stdout, "");
    }
}

#[test]
fn an_index_refuses_other_settings_and_says_how_to_rebuild() {
    let folder = Folder::with(&[("g.fa", ">g\nACGTT\n"), ("t.txt", PAPER)]);
    folder.output("build g.fa -o g.isaw");
    for other in [
        "--strands both",
        "--alphabet protein",
        "--letters ACG",
        "--engine linear",
    ] {
        folder
            .run(&format!("query g.isaw {other}"))
            .fails(1, &format!("isaw build INPUT {other}"));
    }
    folder.output("query g.isaw --strands one --alphabet dna --engine packed");
    folder.output("build t.txt --letters abc -o t.isaw");
    folder.check("query t.isaw --letters cba", "t 0 18 1 c");
}

#[test]
fn build_checks_its_output_before_it_reads() {
    let folder = Folder::with(&[
        ("g.fa", ">g\nACGT\n"),
        ("notes.txt", "mine"),
        ("bad.fa", ""),
    ]);
    folder
        .run("build g.fa -o ./g.fa")
        .fails(1, "also the input");
    folder
        .run("build bad.fa -o notes.txt")
        .fails(1, "notes.txt");
    folder
        .run("build bad.fa -o nowhere/g.isaw")
        .fails(1, "nowhere/g.isaw");
    folder.run("build g.fa bad.fa -o g.isaw").fails(1, "bad.fa");
    assert_eq!(
        (folder.read("g.fa"), folder.read("notes.txt")),
        (b">g\nACGT\n".into(), b"mine".into())
    );
    assert!(!folder.path("g.isaw").exists());
}

#[test]
fn standard_input_takes_a_sequence_an_index_or_bed() {
    let folder = Folder::with(&[("t.txt", PAPER)]);
    folder.output("build t.txt -o t.isaw");
    assert_eq!(
        folder.feed("query - 8-14", PAPER.as_bytes()).stdout,
        "stdin\t7\t14\t2\taa\n"
    );
    assert_eq!(
        folder.feed("query - 8-14", &folder.read("t.isaw")).stdout,
        "t\t7\t14\t2\taa\n"
    );
    let run = folder.feed("query t.isaw --bed -", b"t 7 14");
    assert_eq!((&*run.stdout, &*run.stderr), ("t\t7\t14\t2\taa\n", ""));
}

#[test]
fn verify_finds_a_flipped_bit_and_opening_finds_a_cut() {
    let folder = Folder::with(&[("g.fa", &fasta(&[dna(1, 20_000)]))]);
    folder.output("build g.fa -o g.isaw");
    assert_eq!(folder.output("verify g.isaw"), "");
    let mut bytes = folder.read("g.isaw");
    fs::write(folder.path("cut.isaw"), &bytes[..bytes.len() - 1]).unwrap();
    folder.run("query cut.isaw").fails(1, "truncated");
    bytes[3000] ^= 1;
    fs::write(folder.path("flipped.isaw"), bytes).unwrap();
    folder.run("verify flipped.isaw").fails(1, "damaged");
}

#[test]
fn no_command_crashes_on_a_damaged_index() {
    let records = [dna(1, 700), dna(2, 90), dna(3, 300)];
    let folder = Folder::with(&[
        ("g.fa", &fasta(&records)),
        ("v.vcf", "chr2\t9\t.\tN\tAC\n"),
        ("r.bed", "chr0\t5\t600\nchr2\t0\t9\n"),
    ]);
    folder.output("build g.fa -o g.isaw");
    let calls = [
        "query d.isaw --bed r.bed",
        "query d.isaw --pooled --all",
        "windows d.isaw --size 200 --words --plot p.svg",
        "fragments d.isaw --length 2",
        "maw d.isaw chr1 chr2:5",
        "info d.isaw",
        "specific d.isaw --against g.fa --by-word --plot p.svg",
        "variants d.isaw --vcf v.vcf --length 5",
        "variants d.isaw --vcf v.vcf --length 30",
    ];
    let (whole, mut random) = (folder.read("g.isaw"), fastrand::Rng::with_seed(1));
    for call in calls.iter().cycle().take(180) {
        let mut bytes = whole.clone();
        for _ in 0..4 {
            bytes[random.usize(64..whole.len())] ^= 1 << random.u8(..8);
        }
        fs::write(folder.path("d.isaw"), bytes).unwrap();
        let run = folder.run(call);
        assert!(matches!(run.status, Some(0 | 1)), "{call}: {run:?}");
    }
}

#[test]
fn the_help_the_man_page_and_the_completions_know_every_option() {
    let folder = Folder::with(&[]);
    let man_page = folder.output("man").replace("\\-", "-");
    let scripts =
        ["bash", "zsh", "fish"].map(|shell| folder.output(&format!("completions {shell}")));
    let reference = include_str!("../../../../docs/cli.md");
    for command in [
        "build",
        "query",
        "windows",
        "fragments",
        "maw",
        "specific",
        "words",
        "variants",
        "info",
        "verify",
    ] {
        let help = folder.output(&format!("{command} --help"));
        assert!(help.contains("Examples:\n"));
        assert!(man_page.contains(&format!("ISAW {}", command.to_uppercase())));
        for option in help
            .split_whitespace()
            .filter(|word| word.starts_with("--"))
        {
            assert!(
                man_page.contains(option) && reference.contains(option),
                "{option}"
            );
            assert!(
                scripts.iter().all(|script| script.contains(&option[2..])),
                "{option}"
            );
        }
    }
}

#[test]
fn a_file_given_as_a_region_and_a_pool_of_nothing_are_pointed_out() {
    let folder = Folder::with(&[("g.fa", ">g\nACGT\n"), ("none.bed", "")]);
    folder.run("query g.fa none.bed").fails(1, "after --bed");
    let run = folder.run("query g.fa --bed none.bed --pooled");
    assert!(
        run.stdout == "*\t0\t0\t1\tA\n" && run.stderr.contains("no ranges"),
        "{run:?}"
    );
}
