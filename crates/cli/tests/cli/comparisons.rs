//! `specific`, `words` and `variants`.

use std::fs;

use crate::{Folder, PAPER, dna, fasta};

fn genomes() -> Folder {
    Folder::with(&[
        ("virus.fa", ">v\nATTAGATCT\n"),
        ("host.fa", ">h\nGATTAC\n"),
        ("protein.fa", ">p\nMKVLEFILPQ\n"),
        ("v.bed", "v\t2\t9\tgene\n"),
        ("calls.vcf", "chrh\t3\tx\"y\tT\tG,<DEL>\t.\t.\t.\n"),
    ])
}

#[test]
fn specific_words_come_in_every_shape() {
    let folder = genomes();
    let call = "specific virus.fa --against host.fa --strands both";
    folder.check(call, "v 3 5 2 AG, v 4 8 4 GATC, v 7 9 2 CT");
    folder.check(&format!("{call} --min 3"), "v 4 8 4 GATC");
    folder.check(
        &format!("{call} --shortest --count --header"),
        "#name start end length count, v 0 9 2 2",
    );
    folder.check(
        &format!("{call} --length 6 --bed v.bed"),
        "v 2 8 gene 6 TAGATC, v 3 9 gene 6 AGATCT",
    );
    folder.check(
        &format!("{call} --by-word --header"),
        "#length word ranges occurrences, 2 AG 1 2, 4 GATC 1 1",
    );
    assert_eq!(
        folder.output(&format!("{call} --by-word --max 2 --format jsonl")),
        "{\"length\":2,\"word\":\"AG\",\"ranges\":1,\"occurrences\":2}\n"
    );
}

#[test]
fn variants_have_named_columns_and_count_what_is_skipped() {
    let folder = genomes();
    let call = "variants host.fa --vcf calls.vcf --length 2 --strands one";
    folder.check(
        &format!("{call} --header"),
        "#name start end id ref alt length word, chrh 2 3 x\"y T G 2 AG, chrh 2 3 x\"y T G 2 GT",
    );
    let run = folder.run(&format!("{call} --against virus.fa --count --format jsonl"));
    let row: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    let expected = serde_json::json!({
        "name": "chrh", "start": 2, "end": 3, "id": "x\"y", "ref": "T", "alt": "G", "length": 2, "count": 1
    });
    assert_eq!(row, expected);
    assert!(run.stderr.contains("skipped 1 allele"), "{run:?}");
    let run = folder.run("variants virus.fa --vcf calls.vcf --length 2 --skip-missing");
    assert!(
        run.stdout.is_empty() && run.stderr.contains("skipped 1 variant"),
        "{run:?}"
    );
}

#[test]
fn one_strand_of_dna_is_pointed_out_unless_something_chose_it() {
    let folder = genomes();
    folder.output("words host.fa --length 4 -o one");
    folder.output("words host.fa --length 4 --strands both -o both");
    let calls = [
        ("specific virus.fa --against host.fa", true),
        ("variants host.fa --vcf calls.vcf --length 3", true),
        ("specific virus.fa --against host.fa --strands one", false),
        ("specific virus.fa --against host.fa one", false),
        ("specific protein.fa --against protein.fa", false),
    ];
    for (call, is_noted) in calls {
        let run = folder.run(call);
        assert_eq!(
            (run.status, run.stderr.contains("--strands both")),
            (Some(0), is_noted),
            "{call}"
        );
    }
    let run = folder.feed("specific virus.fa --against -", &folder.read("both"));
    assert_eq!(
        run.stdout,
        folder.output("specific virus.fa --against host.fa --strands both")
    );
    assert!(run.stderr.contains("stops at 4 letters"), "{run:?}");
}

#[test]
fn a_scan_takes_either_strands_on_any_index() {
    let folder = genomes();
    for (built, asked) in [("one", "both"), ("both", "one")] {
        folder.output(&format!("build virus.fa --strands {built} -o v.isaw"));
        for call in [
            "query # --all",
            "query # --pooled",
            "maw #",
            "fragments # --length 1",
            "specific # --against host.fa",
        ] {
            let on =
                |source| folder.output(&format!("{} --strands {asked}", call.replace('#', source)));
            assert_eq!(on("v.isaw"), on("virus.fa"), "{call}");
        }
        folder
            .run(&format!("windows v.isaw --size 3 --strands {asked}"))
            .fails(1, "Rebuild");
    }
}

#[test]
fn sets_of_separate_jobs_join_into_the_set_of_one() {
    let folder = Folder::with(&[
        ("a.fa", &fasta(&[dna(1, 900)])),
        ("b c.fa", &fasta(&[dna(2, 500), dna(3, 3)])),
        ("b.list", "\u{feff}# genomes\r\n\"b c.fa\" \r\n\r\n"),
    ]);
    let options = "--strands both --mismatches 1";
    folder.output(&format!(
        "words a.fa --files-from b.list --length 8 {options} -o all"
    ));
    folder.output(&format!(
        "words --files-from b.list --length 9 {options} -o b"
    ));
    folder.output("build a.fa -o a.isaw");
    // The strands and mismatches are the set's own, even when it comes last.
    folder.output("words a.isaw b --length 8 -o joined --threads 3");
    assert!(folder.read("all") == folder.read("joined"));
    folder.output("verify joined");
    let info = folder.output("info joined");
    assert!(
        info.contains("strands\tboth\nlength\t8\nmismatches\t1\npositions\t1403\n"),
        "{info}"
    );
}

#[test]
fn plain_text_is_compared_in_the_target_s_letters() {
    let folder = Folder::with(&[
        ("t.txt", PAPER),
        ("a.txt", "aaa\n"),
        ("b.txt", "bbb\n"),
        ("c.txt", "bbcab\n"),
    ]);
    folder.output("build c.txt -o c.isaw");
    for other in ["c.txt", "c.isaw"] {
        folder.check(
            &format!("specific t.txt 1-5 --against a.txt {other}"),
            "t 1 3 2 ba, t 2 5 3 aab",
        );
    }
    folder.output("words b.txt c.txt --length 2 -o set");
    folder.output("build t.txt -o t.isaw");
    folder.output("words t.txt c.txt --length 2 -o texts");
    for inputs in ["t.isaw c.txt", "c.txt t.isaw", "t.isaw c.isaw"] {
        folder.output(&format!("words {inputs} --length 2 -o mixed"));
        assert!(folder.read("mixed") == folder.read("texts"), "{inputs}");
    }
    let noted = |call, input: &str, note| {
        assert!(
            folder.feed(call, input.as_bytes()).stderr.contains(note),
            "{call}"
        )
    };
    noted(
        "words set - --length 2 -o mixed",
        "xyz",
        "letters of the word set",
    );
    noted(
        "specific t.txt --against -",
        "> a quote\nabba\n",
        "read as a header",
    );
    folder
        .run("specific t.txt --against set")
        .fails(1, "--letters ab");
    folder.check(
        "query set --all",
        "* 0 8 2 aa, * 0 8 2 ac, * 0 8 2 ba, * 0 8 2 cb, * 0 8 2 cc",
    );
}

#[test]
fn what_cannot_be_answered_is_refused_with_what_to_do() {
    let folder = genomes();
    fs::write(folder.path("list"), "host.fa\nnowhere.fa\n").unwrap();
    fs::write(folder.path("blank"), "\n").unwrap();
    folder.output("words host.fa --length 1 -o full");
    folder.output("words host.fa --length 3 -o set");
    folder.output("words host.fa --length 3 --strands both -o both");
    folder.output("words host.fa --length 3 --mismatches 1 -o near");
    let calls = [
        (
            "specific protein.fa --against host.fa",
            1,
            "DNA, which cannot be compared with protein",
        ),
        (
            "specific protein.fa --against set",
            1,
            "expected protein, and found DNA",
        ),
        ("specific virus.fa --against set --length 4", 1, "up to 3"),
        ("specific virus.fa --against set --max 4", 1, "up to 3"),
        (
            "specific virus.fa --against full --shortest",
            1,
            "--length above 1",
        ),
        (
            "specific virus.fa --against set both",
            1,
            "both strands, not one strand",
        ),
        ("specific set --against host.fa", 1, "word set"),
        (
            "specific virus.fa --against host.fa --length 3 --min 4",
            2,
            "outside",
        ),
        ("specific - --against -", 2, "standard input"),
        (
            "specific virus.fa --against host.fa --plot host.fa",
            1,
            "also the input",
        ),
        (
            "specific virus.fa --against host.fa v:1-5",
            1,
            "before --against",
        ),
        ("query full", 1, "--length above 1"),
        ("query set --length 4 --header", 1, "up to 3"),
        ("query set h:1-3", 1, "no records, regions"),
        ("query full h:1-3", 1, "no records, regions"),
        ("windows full --size 3", 1, "no records, regions"),
        (
            "query set --strands both",
            1,
            "isaw words INPUT --strands both",
        ),
        ("maw set --min 4", 1, "up to 3"),
        ("windows set --size 3", 1, "word set"),
        ("fragments set --length 1", 1, "word set"),
        ("build set -o out", 1, "word set"),
        (
            "words set both --length 3 -o out",
            1,
            "both strands, not one strand",
        ),
        ("words set near --length 3 -o out", 1, "1 mismatch, not 0"),
        ("words set --length 4 -o out", 1, "stops at 3 letters"),
        ("words host.fa protein.fa --length 3 -o out", 1, "protein"),
        ("words host.fa --length 19 -o out", 1, "--length up to 18"),
        ("words protein.fa --length 9 -o out", 1, "--length up to 8"),
        (
            "words --files-from list --length 3 -o out",
            1,
            "list, line 2: nowhere.fa",
        ),
        ("words --files-from blank --length 3 -o out", 1, "no input"),
        ("words host.fa --length 3 -o virus.fa", 1, "virus.fa"),
        ("variants host.fa --vcf calls.vcf --length 65", 2, "64"),
        (
            "variants host.fa --vcf calls.vcf --length 4 --against set",
            1,
            "up to 3",
        ),
    ];
    for (call, status, cause) in calls {
        let mut run = folder.run(call);
        run.stderr = run
            .stderr
            .lines()
            .filter(|line| !line.contains("note:"))
            .collect::<Vec<_>>()
            .join("\n");
        run.fails(status, cause);
        assert!(
            run.stdout.is_empty() && !folder.path("out").exists(),
            "{call}"
        );
    }
}

#[test]
fn a_damaged_reference_is_an_error_and_never_a_shorter_one() {
    let folder = Folder::with(&[("t.fa", ">t\nACGT\n"), ("r.fa", &fasta(&[dna(1, 9000)]))]);
    folder.output("build r.fa -o index");
    folder.output("words r.fa --length 7 -o set");
    for name in ["index", "set"] {
        let mut bytes = folder.read(name);
        bytes[1000] ^= 1;
        fs::write(folder.path("flipped"), &bytes).unwrap();
        for call in [
            "specific t.fa --strands one --against",
            "words --length 5 -o out t.fa",
        ] {
            folder
                .run(&format!("{call} flipped"))
                .fails(1, "flipped: damaged");
            folder
                .feed(&format!("{call} -"), &bytes)
                .fails(1, "damaged");
        }
        folder.run("verify flipped").fails(1, "damaged");
    }
    let cut = folder.feed(
        "specific t.fa --strands one --against -",
        b"@r\nACGT\n+\nII",
    );
    cut.fails(1, "truncated");
}

#[test]
fn a_plot_has_a_cell_where_the_one_specific_word_lies() {
    let target = dna(1, 3000).replace('N', "A");
    let references = [
        target[..750].to_owned() + "N" + &target[742..],
        target[742..749].into(),
    ];
    let folder = Folder::with(&[
        ("t.fa", &format!(">a<b\n{target}\n")),
        ("r.fa", &fasta(&references)),
    ]);
    let call = "specific t.fa --against r.fa --strands one --plot p.svg";
    folder.check(call, &format!("a<b 741 751 10 {}", &target[741..751]));
    let svg = String::from_utf8(folder.read("p.svg")).unwrap();
    let [(left, _)] = crate::plots::extents(&svg, "#7FB2DD")[..] else {
        panic!("{svg}")
    };
    // The data runs from pixel 60 to 970.
    assert!(
        left.abs_diff(60 + 910 / 4) < 6 && svg.contains("a&lt;b"),
        "{left}"
    );
    folder.output("specific t.fa --against t.fa --plot p.svg");
    assert!(
        String::from_utf8(folder.read("p.svg"))
            .unwrap()
            .contains("lack no word")
    );
}

#[test]
fn the_variants_of_rna_are_spelled_with_u() {
    let letters = "ACGU".repeat(10);
    let folder = Folder::with(&[
        ("r.fa", &format!(">r\n{letters}\n")),
        ("v.vcf", "r\t1\t.\tA\tT\n"),
    ]);
    for length in [3, 40] {
        let row = format!("r 0 1 . A T {length} U{}", &letters[1..length]);
        folder.check(
            &format!("variants r.fa --vcf v.vcf --length {length}"),
            &row,
        );
    }
}

#[test]
fn an_index_gives_a_set_its_letters_and_not_its_settings() {
    let folder = genomes();
    folder.output("build host.fa --strands both -o both.isaw");
    let run = folder.run("words both.isaw --length 3 -o set");
    assert!(
        run.stderr.contains("index of both") && folder.output("info set").contains("strands\tone")
    );
    assert_eq!(
        folder
            .run("words both.isaw --length 3 --strands both -o set")
            .stderr,
        ""
    );
    folder
        .run("words both.isaw --length 3 --alphabet protein -o set")
        .fails(1, "both.isaw: this index");
}
