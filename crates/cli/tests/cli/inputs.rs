//! Files that are given in the wrong place, and questions that are past a limit.

use std::io::Write;

use crate::{Folder, ISAW, Run, dna, fasta};

fn folder() -> Folder {
    Folder::with(&[
        ("g.fa", &fasta(&[dna(1, 300)])),
        ("list.txt", "g.fa\n"),
        ("r.fq", "@r\nACGT\n+\nIIII\n"),
        ("g.gb", "LOCUS       a 4 bp DNA\nORIGIN\n1 acgt\n//\n"),
    ])
}

#[test]
fn a_list_and_a_sequence_file_do_not_pass_for_each_other() {
    let folder = folder();
    for call in [
        "words list.txt --length 4 -o s",
        "words list.txt --length 4 --alphabet dna -o s",
        "specific g.fa --against list.txt",
        "specific g.fa --against r.fq --in-all list.txt",
    ] {
        folder
            .run(call)
            .fails(1, "list after --files-from, --against-from");
    }
    folder.output("build g.fa -o g.isaw");
    for (file, format) in [
        ("g.fa", "FASTA"),
        ("r.fq", "FASTQ"),
        ("g.gb", "GenBank"),
        ("g.isaw", "index"),
    ] {
        let run = folder.run(&format!("words --files-from {file} --length 4 -o s"));
        run.fails(1, "not a list of paths");
        run.fails(1, format);
    }
}

#[cfg(unix)]
#[test]
fn a_listed_path_may_start_from_the_home_folder() {
    let (home, folder) = (folder(), Folder::with(&[("list", "~/g.fa\n\"~/r.fq\"\n")]));
    let mut command = folder.command(ISAW);
    command.args("words --files-from list --length 4 -o s".split(' '));
    let run = Run::of(command.env("HOME", home.path("")).spawn().unwrap());
    assert_eq!(run.status, Some(0), "{run:?}");
    home.output("words g.fa r.fq --length 4 -o s");
    assert!(folder.read("s") == home.read("s"));
}

#[test]
fn a_set_that_is_too_long_is_not_blamed_on_its_input() {
    let run = folder().run("words g.fa --length 22 -o s");
    run.fails(1, "at most 18 letters");
    assert!(!run.stderr.contains("g.fa"), "{run:?}");
}

#[test]
fn a_list_that_is_too_long_is_refused_before_the_genome_ends() {
    let folder = folder();
    let mut child = folder.spawn("query - --all --length 19");
    let (mut pipe, line) = (child.stdin.take().unwrap(), dna(2, 100_000) + "\n");
    pipe.write_all(b">a\n").unwrap();
    assert!((0..200).any(|_| pipe.write_all(line.as_bytes()).is_err()));
    drop(pipe);
    let run = Run::of(child);
    run.fails(1, "--length up to 18");
    assert_eq!(
        run.stderr,
        folder.run("query g.fa --all --length 19").stderr
    );
    let call = "query g.fa --letters AC --count --length 19";
    assert!(folder.output(call).starts_with("chr0\t0\t300\t19\t"));
}
