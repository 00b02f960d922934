//! Every command under a ladder of limits on its address space, and `maw` under `--memory`.

use std::fs;
use std::process::Stdio;

use crate::{Folder, ISAW, Run, dna, fasta};

const OLD_PLOT: &str = "<svg>old</svg>";

/// Runs a call in at most this many KiB.
fn capped(folder: &Folder, cap: u64, call: &str) -> Run {
    let script = format!("ulimit -c 0; ulimit -v {cap} && exec \"$0\" {call}");
    let mut shell = folder.command("sh");
    shell.args(["-c", &script, ISAW]).stdin(Stdio::null());
    Run::of(shell.spawn().unwrap())
}

/// The least cap at which the system can load the program and it gets to read its arguments. `None`
/// under an emulator, which needs far more for itself, or keeps the limit from the program.
fn floor(folder: &Folder) -> Option<u64> {
    if option_env!("ISAW_TEST_RUNNER").is_some() {
        return None;
    }
    let starts = |&cap: &u64| capped(folder, cap, "--version").status == Some(0);
    let mut caps = (1..=128).map(|step| step * 512);
    caps.find(starts).filter(|&cap| cap > 512)
}

fn folder() -> Folder {
    let rows = |row: fn(usize) -> String| (0..20_000).map(row).collect::<String>();
    let genome = [dna(1, 300_000), dna(2, 100_000)];
    let variants = (0..2000).map(|i| format!("chr0\t{}\t.\t{}\tGAT\n", i + 1, &genome[0][i..=i]));
    let head = "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\n";
    let folder = Folder::with(&[
        ("g.fa", &fasta(&genome)),
        ("small.fa", &fasta(&[dna(3, 50_000)])),
        ("r.bed", &rows(|i| format!("chr0\t{i}\t{}\n", 3 * i))),
        ("v.vcf", &(head.to_owned() + &variants.collect::<String>())),
        ("p.svg", OLD_PLOT),
    ]);
    folder.output("build g.fa -o g.isaw");
    folder.output("build small.fa -o out.isaw");
    folder.output("words g.fa --length 12 -o set.isaw");
    folder
}

fn outputs(folder: &Folder) -> (usize, [Vec<u8>; 2]) {
    let files = fs::read_dir(&folder.0).unwrap().count();
    (files, ["out.isaw", "p.svg"].map(|name| folder.read(name)))
}

/// Raises the cap until the call has succeeded twice. Each run on the way must give the whole
/// answer, or else say that memory ran out and change no file.
fn climb(calls: &[&str]) {
    let folder = folder();
    let Some(floor) = floor(&folder) else {
        return eprintln!("skipped: limits on memory have no use here");
    };
    let old = outputs(&folder);
    let restore = || {
        fs::write(folder.path("out.isaw"), &old.1[0]).unwrap();
        fs::write(folder.path("p.svg"), OLD_PLOT).unwrap();
    };
    for call in calls.iter().map(|call| format!("{call} --threads 2")) {
        let answer = (folder.output(&call), outputs(&folder));
        restore();
        let (mut cap, mut failures, mut successes) = (floor, 0, 0);
        while successes < 2 {
            let run = capped(&folder, cap, &call);
            let case = format!("{call} in {cap} KiB: {:?} {}", run.status, run.stderr);
            if run.status == Some(0) {
                assert!((run.stdout, outputs(&folder)) == answer, "{case}");
                restore();
                successes += 1;
            } else {
                assert!(run.status == Some(1) && cap < 1 << 20, "{case}");
                let mut errors = run.stderr.lines().filter(|line| line.contains("error: "));
                assert!(errors.any(|line| line.contains("memory")), "{case}");
                assert!(answer.0.starts_with(&run.stdout), "{case}");
                assert!(outputs(&folder) == old, "{case}");
                failures += 1;
            }
            cap += 300 + (cap - floor) / 16;
        }
        assert!(failures > 0, "{call} never ran out");
    }
}

#[test]
fn a_target_that_is_too_large_is_not_blamed_on_the_reference() {
    let folder = Folder::with(&[
        ("t.fa", &fasta(&[dna(1, 12_000_000)])),
        ("r.fa", ">r\nACGT\n"),
    ]);
    let Some(floor) = floor(&folder) else {
        return eprintln!("skipped: limits on memory have no use here");
    };
    for options in ["", "--length 30"] {
        let call = format!("specific t.fa --against r.fa --strands both --threads 1 {options}");
        let run = capped(&folder, floor + 130_000, &call);
        run.fails(1, "error: the target is too large: not enough memory");
        run.fails(1, "a part of it at a time");
    }
}

#[test]
fn saving_fails_cleanly_or_gives_the_same_file() {
    climb(&[
        "build g.fa -o out.isaw",
        "build small.fa --engine linear -o out.isaw",
        "words g.fa set.isaw --length 12 -o out.isaw",
        "words g.fa --length 11 --mismatches 1 --strands both -o out.isaw",
        "windows g.fa --size 1k --plot p.svg",
    ]);
}

#[test]
fn questions_fail_cleanly_or_give_the_same_rows() {
    climb(&[
        "query g.fa --bed r.bed",
        "query g.isaw --bed r.bed --pooled",
        "query g.fa --local --count",
        "query small.fa --all --length 8",
        "query g.fa --count --length 16",
        "query small.fa --engine fusion",
        "windows g.isaw --size 10",
        "fragments g.fa --length 5",
        "maw small.fa",
        "maw small.fa --memory 1M",
        "maw g.fa --count",
        "maw small.fa --circular --count",
        "avoided g.fa --threshold 1.5 --plot p.svg",
        "avoided small.fa --order 1 --max 10",
    ]);
}

#[test]
fn comparisons_and_checks_fail_cleanly_or_give_the_same_rows() {
    climb(&[
        "specific small.fa --against g.fa --strands both --plot p.svg",
        "specific small.fa --against set.isaw --by-word",
        "variants g.fa --vcf v.vcf --length 11",
        "variants g.fa --vcf v.vcf --length 20",
        "distance g.fa small.fa --plot p.svg",
        "specific small.fa --against g.fa --circular --count",
        "info g.fa",
        "info set.isaw",
        "verify set.isaw",
    ]);
}

#[test]
fn threads_that_cannot_start_are_a_lack_of_memory_with_advice() {
    let folder = Folder::with(&[("g.fa", ">g\nACGT\n")]);
    if let Some(floor) = floor(&folder) {
        // Room for ten stacks and a half, so that the threads that do start have enough.
        let run = |threads| {
            capped(
                &folder,
                floor + 21_500,
                &format!("info g.fa --threads {threads}"),
            )
        };
        run(200).fails(1, "not enough memory");
        run(200).fails(1, "--threads");
        assert_eq!(run(2).status, Some(0));
    }
}

#[test]
fn minimal_words_depend_on_neither_memory_nor_threads_and_leave_no_file() {
    let folder = Folder::with(&[("g.fa", &fasta(&[dna(1, 150_000), dna(1, 40_000)]))]);
    let run = |call: &str, temporary: &str| {
        let mut isaw = folder.command(ISAW);
        isaw.args(call.split(' ')).env("TMPDIR", temporary);
        Run::of(isaw.spawn().unwrap())
    };
    for call in ["maw g.fa", "maw g.fa --pooled --strands both --count"] {
        let rows = folder.output(call);
        for (options, is_too_little) in [("1 --threads 3", true), ("2M --threads 1", false)] {
            let run = run(&format!("{call} --memory {options}"), ".");
            assert!(run.status == Some(0) && run.stdout == rows, "{options}");
            let notices = run.stderr.matches("more memory than was allowed").count();
            assert_eq!(notices, usize::from(is_too_little), "{}", run.stderr);
        }
    }
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 1);
    // Only words that do not fit need the folder.
    run("maw g.fa --memory 2M", "missing").fails(1, "temporary file in missing");
    assert_eq!(run("maw g.fa", "missing").status, Some(0));
}

#[test]
fn a_bound_on_memory_lets_minimal_words_fit_where_they_otherwise_do_not() {
    let folder = Folder::with(&[("g.fa", &fasta(&[dna(1, 1_200_000)]))]);
    let Some(floor) = floor(&folder) else {
        return eprintln!("skipped: limits on memory have no use here");
    };
    let call = "maw g.fa --strands both --min 14 --threads 1";
    capped(&folder, floor + 20_000, call).fails(1, "--memory");
    let run = capped(&folder, floor + 20_000, &format!("{call} --memory 4M"));
    assert!(run.stdout == folder.output(call), "{}", run.stderr);
}
