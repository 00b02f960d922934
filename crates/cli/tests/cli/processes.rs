//! Kills, failed writes, closed pipes and races.

use std::fs;
use std::io::{self, BufRead, BufReader, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::Child;

use crate::{Folder, ISAW, Run, dna, fasta};

/// A folder with an old index, and a genome whose index is larger than 16 kB.
fn with_old_index() -> (Folder, Vec<u8>) {
    let folder = Folder::with(&[
        ("old.fa", ">old\nACGT\n"),
        ("new.fa", &fasta(&[dna(1, 400_000)])),
    ]);
    folder.output("build old.fa -o g.isaw");
    let old = folder.read("g.isaw");
    (folder, old)
}

fn file_count(folder: &Folder) -> usize {
    fs::read_dir(&folder.0).unwrap().count()
}

fn shell(folder: &Folder, script: &str) -> Child {
    folder
        .command("sh")
        .args(["-c", script])
        .env("ISAW", ISAW)
        .spawn()
        .unwrap()
}

#[test]
fn a_build_killed_while_it_reads_leaves_the_old_index() {
    let (folder, old) = with_old_index();
    let mut build = folder.spawn("build - -o g.isaw");
    // This is more than a pipe holds, so the build is under way, and it waits for the rest.
    build
        .stdin
        .as_mut()
        .unwrap()
        .write_all(&folder.read("new.fa"))
        .unwrap();
    build.kill().unwrap();
    assert!(build.wait().unwrap().signal().is_some());
    assert!(folder.read("g.isaw") == old && file_count(&folder) == 3);
}

#[test]
fn a_build_killed_while_it_writes_leaves_the_old_index() {
    let (folder, old) = with_old_index();
    // The write that passes the limit on file sizes brings a fatal signal.
    let mut build = shell(
        &folder,
        "ulimit -c 0; ulimit -f 16; exec \"$ISAW\" build new.fa -o g.isaw",
    );
    assert!(build.wait().unwrap().signal().is_some());
    assert!(folder.read("g.isaw") == old);
    folder.output("build new.fa -o g.isaw");
    folder.output("verify g.isaw");
}

#[test]
fn a_failed_write_leaves_the_old_index_and_no_litter() {
    let (folder, old) = with_old_index();
    let limited = "trap '' XFSZ; ulimit -f 16; \"$ISAW\"";
    Run::of(shell(&folder, &format!("{limited} build new.fa -o g.isaw"))).fails(1, "g.isaw");
    assert!(folder.read("g.isaw") == old && file_count(&folder) == 3);

    let rows = shell(
        &folder,
        &format!("{limited} windows new.fa --size 10 > rows.bed"),
    );
    Run::of(rows).fails(1, "cannot write the output");
}

#[test]
fn two_builds_to_one_path_leave_one_whole_index() {
    let genomes = [fasta(&[dna(1, 200_000)]), fasta(&[dna(2, 200_000)])];
    let folder = Folder::with(&[]);
    let indexes = genomes.each_ref().map(|genome| {
        assert_eq!(
            folder.feed("build - -o g.isaw", genome.as_bytes()).status,
            Some(0)
        );
        folder.read("g.isaw")
    });
    for _ in 0..5 {
        fs::remove_file(folder.path("g.isaw")).unwrap();
        let mut builds = genomes.each_ref().map(|genome| {
            let mut build = folder.spawn("build - -o g.isaw");
            build
                .stdin
                .as_mut()
                .unwrap()
                .write_all(genome.as_bytes())
                .unwrap();
            build
        });
        // Both have all their input, and go on together when it ends.
        builds.iter_mut().for_each(|build| drop(build.stdin.take()));
        assert_eq!(builds.map(|build| Run::of(build).status), [Some(0); 2]);
        assert!(indexes.contains(&folder.read("g.isaw")) && file_count(&folder) == 1);
    }
}

#[test]
fn a_pipe_closed_after_one_row_ends_the_run_quietly() {
    let folder = Folder::with(&[("g.fa", &fasta(&[dna(1, 200_000), dna(2, 200_000)]))]);
    let calls = [
        // Four billion rows for each record.
        "query g.fa --length 16 --all",
        "windows g.fa --size 10 --step 1 --plot p.svg",
        "fragments g.fa --length 1",
        "maw g.fa",
    ];
    for call in calls {
        let mut child = folder.spawn(&format!("{call} --threads 3"));
        let row = BufReader::new(child.stdout.take().unwrap())
            .lines()
            .next()
            .unwrap()
            .unwrap();
        let run = Run::of(child);
        assert!(
            row.starts_with("chr0\t") && run.status == Some(0) && run.stderr.is_empty(),
            "{run:?}"
        );
    }
    assert!(folder.read("p.svg").ends_with(b"</svg>\n"));
}

#[test]
fn pipes_closed_from_the_start_change_no_status() {
    let folder = Folder::with(&[("g.fa", ">a\nACGT\n>a\nACGT\n")]);
    let calls = [
        ("query g.fa --header", 0),
        ("info g.fa", 0),
        ("man", 0),
        ("--help", 0),
        ("info x", 1),
    ];
    for (call, status) in calls {
        let (_, closed) = io::pipe().unwrap();
        let mut command = folder.command(ISAW);
        command
            .args(call.split(' '))
            .stdout(closed.try_clone().unwrap())
            .stderr(closed);
        assert_eq!(command.status().unwrap().code(), Some(status), "{call}");
    }
}

#[test]
fn a_pipe_with_a_name_is_a_source() {
    let folder = Folder::with(&[("g.fa", ">g\nACGG\n")]);
    folder.output("build g.fa -o g.isaw");
    for file in ["g.fa", "g.isaw"] {
        let run = Run::of(shell(
            &folder,
            &format!("cat {file} | \"$ISAW\" query /dev/stdin"),
        ));
        assert_eq!(run.stdout, "g\t0\t4\t1\tT\n", "{run:?}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn maw_without_the_memory_to_sort_advises_a_short_max_which_then_fits() {
    if option_env!("ISAW_TEST_RUNNER").is_some() {
        return eprintln!("skipped: the emulator alone needs more than this cap");
    }
    let folder = Folder::with(&[("g.fa", &fasta(&[dna(1, 1000).repeat(4000)]))]);
    let maw = |options| {
        let call = format!(
            "ulimit -d 22000; \"$ISAW\" maw g.fa --strands both --count --threads 1 {options}"
        );
        Run::of(shell(&folder, &call))
    };
    maw("").fails(1, "--max");
    assert_eq!(maw("--max 12").status, Some(0));
}

#[test]
fn a_plot_appears_whole_and_replaces_only_a_plot() {
    let genome = fasta(&[dna(1, 10_000)]);
    let folder = Folder::with(&[("g.svg", &genome), ("p.bed", "chr0\t0\t5\n")]);
    let plot = |before: &str, name: &str| {
        let call = format!("{before}; \"$ISAW\" windows - --size 1k --plot {name} < g.svg");
        Run::of(shell(&folder, &call))
    };
    // Not every system tells which file standard input is.
    plot(":", "g.svg").fails(1, "g.svg: is ");
    plot("ln -s p.bed link.svg", "link.svg").fails(1, "not an SVG file");
    assert!(folder.read("g.svg") == genome.as_bytes() && folder.read("p.bed") == b"chr0\t0\t5\n");

    assert_eq!(
        [plot(":", "plot").status, plot(":", "plot").status],
        [Some(0); 2]
    );
    let old = folder.read("plot");
    plot("trap '' XFSZ; ulimit -f 1", "plot").fails(1, "plot");
    assert!(folder.read("plot") == old && file_count(&folder) == 4);
}
