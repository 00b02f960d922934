//! What the rows say.

use std::collections::HashSet;

use serde_json::{Value, json};

use crate::{Folder, PAPER, dna, fasta};

#[test]
fn each_question_has_its_columns() {
    let folder = Folder::with(&[("t.txt", PAPER)]);
    folder.check("query t.txt 8-14 5-14", "t 7 14 2 aa, t 4 14 3 aba");
    folder.check("query t.txt 7-9 --all", "t 6 9 2 ba, t 6 9 2 bb");
    folder.check(
        "query t.txt --count --header",
        "#name start end length count, t 0 18 4 4",
    );
    folder.check("query t.txt --length 3", "t 0 18 3 .");
    folder.check("query t.txt --length 3 --count", "t 0 18 3 0");
    folder.check("query t.txt --length 3 --all", "");
    folder.check(
        "query t.txt 1-2 5-6 --pooled --all",
        "* 0 4 2 aa, * 0 4 2 bb",
    );
    folder.check("query t.txt 1-2 5-6 --pooled --length 1", "* 0 4 1 .");
    folder.check("query t.txt --letters abc", "t 0 18 1 c");
    folder.check(
        "windows t.txt 5-14 --size 10 --step 6",
        "t 4 14 3, t 10 14 2",
    );
    folder.check(
        "windows t.txt 8-14 --size 1k --words --header",
        "#name start end length word, t 7 14 2 aa",
    );
    folder.check(
        "fragments t.txt 6-17 --length 2 --header",
        "#name start end, t 6 11, t 10 16",
    );
    folder.check("maw t.txt --min 6", "t 0 18 6 aabaab, t 0 18 7 bbaaabb");
    folder.check("maw t.txt --max 5 --count", "t 0 18 4 4, t 0 18 5 7");
    folder.check("maw t.txt 1-2 5-6 --pooled --count", "* 0 4 2 2, * 0 4 3 2");
}

#[test]
fn every_engine_answers_from_a_sequence_file() {
    let folder = Folder::with(&[("t.txt", PAPER)]);
    for engine in tasks::isaw::Engine::ALL {
        folder.check(
            &format!("query t.txt 8-14 5-14 --engine {engine}"),
            "t 7 14 2 aa, t 4 14 3 aba",
        );
        let build = folder.run(&format!("build t.txt -o t.isaw --engine {engine}"));
        if engine.is_saved() {
            assert!(
                folder
                    .output("info t.isaw")
                    .contains(&format!("engine\t{engine}\n"))
            );
            folder.check("query t.isaw 2-7", "t 1 7 2 bb");
        } else {
            build.fails(2, "cannot be saved");
        }
    }
}

fn shortest_absent_length(letters: &str) -> usize {
    let lacks = |&length: &usize| {
        let words = letters
            .as_bytes()
            .windows(length)
            .filter(|word| !word.contains(&b'N'));
        words.collect::<HashSet<_>>().len() < 4_usize.pow(length as u32)
    };
    (1..).find(lacks).unwrap()
}

/// More rows than one block or batch holds.
#[test]
fn many_rows_agree_with_a_rescan_on_any_number_of_threads() {
    let records = [dna(1, 30_000), String::new(), dna(2, 4_100)];
    let mut random = fastrand::Rng::with_seed(3);
    let row = |i| {
        let record = [0, 2][random.usize(..2)];
        let start = random.usize(..records[record].len());
        let end = records[record].len().min(start + random.usize(..120));
        format!("chr{record}\t{start}\t{end}\trow{i}\n")
    };
    let bed: String = (0..20_000).map(row).collect();
    let folder = Folder::with(&[("g.fa", &fasta(&records)), ("r.bed", &bed)]);
    folder.output("build g.fa -o g.isaw --threads 1");
    folder.output("build g.fa -o again.isaw --threads 3");
    assert!(folder.read("g.isaw") == folder.read("again.isaw"));

    let windows: String = [0, 2]
        .iter()
        .flat_map(|&record| {
            let len = records[record].len();
            let row =
                move |start: usize| format!("chr{record}\t{start}\t{}\n", len.min(start + 70));
            (0..len).step_by(3).map(row)
        })
        .collect();
    let calls = [
        ("query SOURCE --bed r.bed", &bed),
        ("query SOURCE --bed r.bed --count", &bed),
        ("windows SOURCE --size 70 --step 3 --words", &windows),
    ];
    for (call, asked) in calls {
        let rows = folder.output(&(call.replace("SOURCE", "g.isaw") + " --threads 1"));
        assert!(rows == folder.output(&(call.replace("SOURCE", "g.fa") + " --threads 5")));
        assert_eq!(rows.lines().count(), asked.lines().count());
        for (row, asked) in rows.lines().zip(asked.lines()) {
            let cells: Vec<_> = row.split('\t').collect();
            let [name, start, end, .., length, last] = cells[..] else {
                panic!("{row}")
            };
            let record = &records[name[3..].parse::<usize>().unwrap()];
            let letters = &record[start.parse().unwrap()..end.parse().unwrap()];
            assert_eq!(
                row,
                format!("{asked}\t{}\t{last}", shortest_absent_length(letters))
            );
            if !call.contains("--count") {
                assert!(
                    !letters.contains(last) && last.len().to_string() == length,
                    "{row}"
                );
            }
        }
    }
}

#[test]
fn a_bad_row_stops_the_output_just_before_it() {
    let bed = "t\t7\t14\n".repeat(50_000) + "t\t0\t19\n" + &"t\t0\t1\n".repeat(50_000);
    let folder = Folder::with(&[("t.txt", PAPER), ("r.bed", &bed)]);
    for options in ["--threads 1", "--threads 4", "--all --threads 4"] {
        let run = folder.run(&format!("query t.txt --bed r.bed {options}"));
        run.fails(1, "line 50001");
        assert!(run.stdout == "t\t7\t14\t2\taa\n".repeat(50_000));
    }
}

#[test]
fn regions_come_before_bed_rows_and_further_columns_are_kept() {
    let folder = Folder::with(&[
        ("t.txt", PAPER),
        ("r.bed", "t\t1\t7\tx\t+\n"),
        ("none.bed", "#\n"),
    ]);
    folder.check(
        "query t.txt 8-14 --bed r.bed",
        "t 7 14 2 aa, t 1 7 x + 2 bb",
    );
    let header = "#name start end extra1 extra2 length word";
    folder.check(
        "query t.txt --bed r.bed --header",
        &format!("{header}, t 1 7 x + 2 bb"),
    );
    folder.check(
        "maw t.txt --bed r.bed --max 2 --header",
        &format!("{header}, t 1 7 x + 2 bb"),
    );
    folder.check(
        "query t.txt --bed none.bed --header",
        "#name start end length word",
    );
    folder.check("query t.txt --bed none.bed --pooled", "* 0 0 1 a");
}

#[test]
fn skipped_ranges_are_counted() {
    let folder = Folder::with(&[
        ("g.fa", ">a\nACGT\n>b\nACGG\n"),
        ("r.bed", "x\t0\t1\nb\t0\t4\n"),
    ]);
    for call in ["query", "query --all", "query --pooled", "maw --max 1"] {
        let run = folder.run(&format!("{call} g.fa y:1-2 --bed r.bed --skip-missing"));
        assert!(
            run.stdout.ends_with("\t0\t4\t1\tT\n") && run.stdout.lines().count() == 1,
            "{run:?}"
        );
        assert!(run.stderr.contains("skipped 2 ranges"), "{run:?}");
    }
    folder
        .run("windows g.fa y --size 2")
        .fails(1, "--skip-missing");
}

#[test]
fn both_strands_reach_every_command() {
    let folder = Folder::with(&[("g.fa", ">g\nAACC\n")]);
    folder.output("build g.fa --strands both -o g.isaw");
    for source in ["g.isaw", "g.fa --strands both"] {
        folder.check(&format!("query {source} --count"), "g 0 4 2 10");
        folder.check(&format!("windows {source} --size 4"), "g 0 4 2");
        folder.check(&format!("fragments {source} --length 1"), "g 1 3");
        folder.check(&format!("maw {source} --max 2 --count"), "g 0 4 2 10");
    }
}

#[test]
fn json_rows_hold_any_name_cell_and_letter() {
    let name = "a\"\\é";
    let (genome, bed) = (
        format!(">{name}\nACGT\n"),
        format!("{name}\t0\t3\tx \\y\t5\u{1}\n"),
    );
    let folder = Folder::with(&[("g.fa", &genome), ("r.bed", &bed), ("t.txt", "ab")]);
    let rows = |call: &str| -> Vec<Value> {
        let output = folder.output(&format!("{call} --format jsonl --header"));
        output
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    };
    assert_eq!(
        rows("query g.fa --bed r.bed"),
        [
            json!({"name": name, "start": 0, "end": 3, "extra": ["x \\y", "5\u{1}"], "length": 1, "word": "T"})
        ]
    );
    let with = |key: &str, value: Value| {
        [json!({"name": name, "start": 0, "end": 4, "length": 1, key: value})]
    };
    assert_eq!(rows("query g.fa --length 1"), with("word", Value::Null));
    assert_eq!(
        rows("query g.fa --length 1 --count"),
        with("count", json!(0))
    );
    assert_eq!(
        rows("fragments g.fa --length 1"),
        [json!({"name": name, "start": 0, "end": 4})]
    );

    let call = "query t.txt --all --letters ab\u{1}\t\"\\\u{85}é";
    let words: Vec<_> = rows(call).iter().map(|row| row["word"].clone()).collect();
    assert_eq!(words, ["\u{1}", "\t", "\"", "\\", "\u{85}", "é"]);
    let words = ["\\x01", "\\t", "\"", "\\\\", "\\x85", "é"];
    folder.check(
        call,
        &words.map(|word| format!("t 0 2 1 {word}")).join(", "),
    );
}

#[test]
fn a_byte_above_127_is_written_as_a_number() {
    let folder = Folder::with(&[("t.txt", "é")]);
    folder.check("query t.txt 1-1 --alphabet bytes", "t 0 1 1 \\xa9");
    assert!(
        folder
            .output("query t.txt 1-1 --alphabet bytes --format jsonl")
            .contains("\\u00a9")
    );
}

#[test]
fn an_index_of_numbers_spells_numbers() {
    let folder = Folder::with(&[]);
    let text = tasks::isaw::Text::from_symbols(&[7, 7, 70_000, 70_000]).unwrap();
    let index = tasks::isaw::Index::build(text, &tasks::isaw::Options::default()).unwrap();
    index.save(folder.path("n.isaw")).unwrap();
    assert!(
        folder
            .output("query n.isaw")
            .ends_with("\t0\t4\t2\t70000,7\n")
    );
}

#[test]
fn info_describes_an_index_of_several_files() {
    let folder = Folder::with(&[("a.fa", ">a\nACGTNN\n"), ("b.fa", ">b\nAC\n")]);
    folder.output("build a.fa b.fa -o g.isaw");
    let info: Value = serde_json::from_str(&folder.output("info g.isaw --format jsonl")).unwrap();
    let keys = [
        "alphabet",
        "letters",
        "records",
        "positions",
        "breaks",
        "shortest_absent_length",
    ];
    assert_eq!(
        json!(keys.map(|key| &info[key])),
        json!(["dna", "ACGT", 2, 8, 2, 2])
    );
}
