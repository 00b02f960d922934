//! The examples in README.md and docs/.
//!
//! Each `$ ` line of a `console` block is run, in one folder for each page, and must print the lines
//! under it. With `ISAW_UPDATE_DOCS=1` the pages are rewritten instead.

use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::{Folder, ISAW, Run};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn with_samples() -> Folder {
    let folder = Folder::with(&[]);
    symlink(root().join("samples"), folder.path("samples")).unwrap();
    folder
}

fn output_of(folder: &Folder, command: &str) -> String {
    let command = match command.split_once(" -- ") {
        Some((cargo, arguments)) if cargo.starts_with("cargo run") => format!("isaw {arguments}"),
        _ => command.to_owned(),
    };
    let binaries = Path::new(ISAW).parent().unwrap().display();
    let mut shell = folder.command("sh");
    shell.env("PATH", format!("{binaries}:{}", env::var("PATH").unwrap()));
    Run::of(
        shell
            .args(["-c", &format!("exec 2>&1; {command}")])
            .spawn()
            .unwrap(),
    )
    .stdout
}

/// The page with the true output under each command.
fn with_true_output(page: &str) -> String {
    let (folder, mut rewritten, mut in_console) = (with_samples(), String::new(), false);
    for line in page.lines() {
        let command = line.strip_prefix("$ ").filter(|_| in_console);
        if line.starts_with("```") {
            in_console = line == "```console";
        } else if in_console && command.is_none() {
            continue;
        }
        rewritten += &format!("{line}\n");
        rewritten.extend(command.map(|command| output_of(&folder, command)));
    }
    rewritten
}

#[test]
fn each_command_prints_what_its_page_shows() {
    let docs = fs::read_dir(root().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let paths = docs.chain([root().join("README.md")]);
    let mut commands = 0;
    for path in paths.filter(|path| path.exists() && path.extension() == Some("md".as_ref())) {
        let page = fs::read_to_string(&path).unwrap();
        let truth = with_true_output(&page);
        commands += page.matches("\n$ ").count();
        if env::var_os("ISAW_UPDATE_DOCS").is_some() {
            fs::write(&path, &truth).unwrap();
            continue;
        }
        for (number, (shown, printed)) in (1..).zip(page.lines().zip(truth.lines())) {
            assert_eq!(shown, printed, "{}, line {number}", path.display());
        }
    }
    assert!(commands >= 20, "only {commands} commands were found");
}

#[test]
fn the_table_of_limits_is_the_code_s() {
    let page = fs::read_to_string(root().join("docs/cli.md"))
        .unwrap()
        .replace(',', "");
    let limits = [
        ("positions in a text", tasks::isaw::limits::TEXT_LEN),
        (
            "letters in an alphabet",
            tasks::isaw::limits::ALPHABET_LEN as u64,
        ),
        ("records", tasks::isaw::limits::RECORDS as u64),
        ("bytes in a name", tasks::isaw::limits::NAME_LEN as u64),
        ("letters in a word", tasks::isaw::limits::WORD_LEN as u64),
        (
            "positions for another engine",
            tasks::isaw::limits::PAPER_TEXT_LEN as u64,
        ),
        (
            "bytes in a BED line",
            tasks::formats::limits::LINE_LEN as u64,
        ),
        (
            "bytes in the rows of one VCF line",
            tasks::formats::limits::ALLELE_ROWS_LEN as u64,
        ),
        (
            "compressions",
            tasks::formats::limits::COMPRESSION_DEPTH as u64,
        ),
        (
            "bytes in the window",
            tasks::formats::limits::WINDOW_LEN as u64,
        ),
        ("mismatches in", tasks::limits::MISMATCHES as u64),
        (
            "letters in a word with",
            tasks::limits::NEAR_WORD_LEN as u64,
        ),
        ("steps for a letter", tasks::isaw::limits::NEAR_STEPS),
        (
            "letters in a word of `--length`",
            tasks::limits::COUNTED_WORD_LEN as u64,
        ),
        ("words of `--max`", tasks::isaw::limits::COUNTED_WORDS),
        ("genomes in", tasks::isaw::limits::GENOMES as u64),
        ("possible words", tasks::isaw::limits::POSSIBLE_WORDS),
        (
            "letters in a word of `variants`",
            tasks::limits::VARIANT_WORD_LEN as u64,
        ),
    ];
    for (what, limit) in limits {
        let row = page
            .lines()
            .find(|line| line.starts_with(&format!("| {what}")))
            .expect(what);
        assert!(row.contains(&format!("| {limit} ")), "{row}");
    }
}

mod with_tasks {
    include!("guide_tasks.rs");

    pub(super) fn run() {
        main().unwrap();
    }
}

mod with_the_index {
    include!("guide_program.rs");

    pub(super) fn run() {
        main().unwrap();
    }
}

#[test]
fn the_rust_programs_run() {
    let blocks = |page: &str| -> Vec<String> {
        let page = fs::read_to_string(root().join(page)).unwrap();
        let blocks = page.split("```rust\n").skip(1);
        blocks
            .map(|rest| rest.split("```").next().unwrap().into())
            .collect()
    };
    let programs = [
        include_str!("guide_tasks.rs"),
        include_str!("guide_program.rs"),
    ];
    assert_eq!(blocks("README.md"), programs[..1]);
    assert_eq!(blocks("docs/guide.md"), programs);

    // No other test depends on the current folder.
    let folder = with_samples();
    env::set_current_dir(&folder.0).unwrap();
    with_tasks::run();
    with_the_index::run();
    env::set_current_dir(root()).unwrap();
}
