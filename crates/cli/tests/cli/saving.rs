//! Where indexes, word sets and plots are saved, and where they are refused.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::CommandExt;

use crate::{Folder, ISAW, Run};

/// Each ends where the output's name goes. Reading `bad.fa` is an error that names it.
const CALLS: [&str; 4] = [
    "build INPUT -o",
    "words INPUT --length 2 -o",
    "windows INPUT --size 2 --plot",
    "specific INPUT --against g.fa --plot",
];

fn folder() -> Folder {
    Folder::with(&[("g.fa", ">g\nACGT\n"), ("bad.fa", "@cut\nACGT\n+\n")])
}

fn calls(input: &str, output: &str) -> [String; 4] {
    CALLS.map(|call| format!("{} {output}", call.replace("INPUT", input)))
}

fn set_mode(folder: &Folder, name: &str, mode: u32) {
    fs::set_permissions(folder.path(name), Permissions::from_mode(mode)).unwrap();
}

#[test]
fn a_link_is_followed_and_a_mode_is_kept() {
    for call in calls("g.fa", "link") {
        let folder = folder();
        symlink("end", folder.path("link")).unwrap();
        folder.output(&call);
        set_mode(&folder, "end", 0o604);
        folder.output(&call);
        assert!(folder.path("link").is_symlink() && !folder.read("end").is_empty());
        assert_eq!(folder.path("end").metadata().unwrap().mode() & 0o777, 0o604);
    }
}

#[test]
fn a_bad_output_is_refused_before_a_bad_input_is_read() {
    let folder = folder();
    symlink("loop", folder.path("loop")).unwrap();
    symlink("missing/end", folder.path("astray")).unwrap();
    fs::create_dir(folder.path("old")).unwrap();
    for call in calls("bad.fa", "good") {
        folder.run(&call).fails(1, "bad.fa");
    }
    for output in ["new/", "missing/out", "loop", "astray", "old", "g.fa/out"] {
        for call in calls("bad.fa", output) {
            folder.run(&call).fails(1, &format!("error: {output}: "));
        }
    }
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 5);
}

#[test]
fn a_folder_that_cannot_be_written_is_refused_before_a_bad_input_is_read() {
    const NOBODY: u32 = 65534;
    // Another user may have no way to the emulator's files.
    if option_env!("ISAW_TEST_RUNNER").is_some() {
        return;
    }
    let folder = folder();
    let is_root = folder.path("g.fa").metadata().unwrap().uid() == 0;
    // Root may write anywhere, so it runs the command as another user, who needs a copy within
    // reach. `cp` makes it, since a file that this process had open for writing could be inherited
    // by another test's child, and then be too busy to run.
    let copied = folder.command("cp").args([ISAW, "isaw"]).status();
    assert!(copied.unwrap().success());
    for name in ["closed", "sticky"] {
        fs::create_dir(folder.path(name)).unwrap();
        fs::write(folder.path(name).join("old"), "").unwrap();
        set_mode(&folder, &format!("{name}/old"), 0o666);
    }
    for name in [".", "isaw", "g.fa", "bad.fa"] {
        set_mode(&folder, name, 0o755);
    }
    set_mode(&folder, "closed", 0o555);
    set_mode(&folder, "sticky", 0o1777);
    let run = |call: &str| {
        let mut command = folder.command(folder.path("isaw").to_str().unwrap());
        if is_root {
            command.uid(NOBODY).gid(NOBODY);
        }
        Run::of(command.args(call.split(' ')).spawn().unwrap())
    };
    let mut refusals = vec![("closed/new", "denied"), ("closed/old", "denied")];
    refusals.extend(is_root.then_some(("sticky/old", "another user")));
    for (output, cause) in refusals {
        for call in calls("bad.fa", output) {
            let run = run(&call);
            run.fails(1, output);
            run.fails(1, cause);
        }
    }
    assert_eq!(run("build g.fa -o sticky/new").status, Some(0));
    set_mode(&folder, "closed", 0o755);
}
