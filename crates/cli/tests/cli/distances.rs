//! `avoided`, `distance` and `--circular`, with their plots.

use crate::{Folder, dna, fasta};

const PAIR: &str = ">x\nCAGACCGTTT\n>y\nGATCGATATA\n";

fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8(folder.read(name)).unwrap()
}

#[test]
fn avoided_words_have_their_columns_and_options() {
    let folder = Folder::with(&[
        ("g.fa", ">x\nAGCGCGACGTCTGTGT\n"),
        ("r.bed", "x\t0\t16\tall\n"),
    ]);
    folder.check(
        "avoided g.fa --max 3 --threshold 0.6 --header",
        "#name start end length word occurrences expected score p, \
         x 0 16 3 TCG 0 0.75 -0.75 1, x 0 16 3 TGC 0 0.666667 -0.666667 1",
    );
    folder.check(
        "avoided g.fa --bed r.bed --max 3 --threshold 0.7 --absent",
        "x 0 16 all 3 TCG 0 0.75 -0.75 1",
    );
    // G occurs 6 times in 16, and T 4 times.
    folder.check(
        "avoided g.fa --pooled --order 0 --max 2 --threshold 1.4",
        "* 0 16 2 GG 0 2.25 -1.5 1",
    );
    folder.check(
        "avoided g.fa --order 0 --max 2 --threshold 1.2 --overabundant",
        "x 0 16 2 CG 3 1.5 1.22474 1, x 0 16 2 GT 3 1.5 1.22474 1",
    );
    assert!(
        folder
            .run("avoided g.fa --order 2 --min 3 --max 5")
            .stderr
            .contains("under 4 letters")
    );

    folder.output("words g.fa --length 4 -o g.words");
    folder.run("avoided g.words").fails(1, "word set");
    for (options, cause) in [
        ("--threshold -3", "above 0"),
        ("--order 2", "--max"),
        ("--order 2 --max 3", "4 letters or more"),
        ("--order 2 --max 16", "at most 15"),
        ("--absent --overabundant", "cannot be used with"),
    ] {
        folder
            .run(&format!("avoided g.fa {options}"))
            .fails(2, cause);
    }
}

#[test]
fn the_plot_of_avoided_words_names_the_extremes_as_text() {
    let letters = "<a&x<b&y"
        .repeat(50)
        .replace("<a&", "<!&")
        .replace("<b&", ">!-");
    let folder = Folder::with(&[("t.txt", &letters), ("g.fa", PAIR)]);
    let rows = folder.output("avoided t.txt --alphabet text --plot p.svg");
    assert!(rows.starts_with("t\t0\t400\t3\t<!-\t0\t25\t-5\t"), "{rows}");
    let svg = text(&folder, "p.svg");
    assert!(svg.contains("2 avoided words") && svg.contains("&lt;!-") && !svg.contains("<!-"));
    folder.check("avoided g.fa --plot p.svg", "");
    assert!(text(&folder, "p.svg").contains("No avoided word"));
}

#[test]
fn distances_come_as_rows_a_matrix_and_a_tree() {
    let folder = Folder::with(&[
        ("pair.fa", PAIR),
        ("x.fa", ">1\nCAGACCGTTT\n"),
        ("y.fa", ">1\nGATCGATATA\n"),
        ("list", "y.fa\n"),
    ]);
    let row = "x y 5 12 9 0.807692 0.675898 3.34389";
    folder.check("distance pair.fa --strands one", row);
    folder.output("build x.fa -o x.isaw");
    folder.check(
        "distance x.isaw --files-from list --strands one --header",
        &format!("#a b shared only_a only_b jaccard cosine lw, {row}"),
    );
    folder.check(
        "distance pair.fa --strands one --circular",
        "x y 6 14 10 0.8 0.66459 3.20861",
    );
    assert!(
        folder
            .output("distance pair.fa --format jsonl")
            .starts_with(r#"{"a":"x","b":"y","shared":"#)
    );
    let matrix =
        folder.output("distance pair.fa --strands one --measure cosine --format phylip --tree t");
    assert_eq!(matrix, "2\nx          0 0.675898\ny          0.675898 0\n");
    assert_eq!(text(&folder, "t"), "(x:0.337949,y:0.337949);\n");

    // A tree replaces an earlier one, and nothing else.
    folder.output("distance pair.fa --tree t");
    std::fs::write(folder.path("notes"), "(see below) notes").unwrap();
    folder
        .run("distance pair.fa --tree notes")
        .fails(1, "not a Newick tree");
    assert!(
        folder
            .run("distance pair.fa --memory 1")
            .stderr
            .contains("more memory")
    );
    folder
        .run("distance --tree pair.fa x.fa y.fa")
        .fails(1, "not a Newick tree");
    folder
        .run("distance x.fa --files-from list --tree y.fa")
        .fails(1, "is also the input");
    folder
        .run("distance pair.fa --tree p.svg --plot ./p.svg")
        .fails(2, "same file");
    folder.run("distance x.fa").fails(1, "at least two genomes");
    assert_eq!(text(&folder, "pair.fa"), PAIR);
}

#[test]
fn the_plot_of_a_tree_names_each_genome_twice_unless_they_are_too_many() {
    let genomes = Vec::from_iter((0..251).map(|seed| dna(seed, 30)));
    let folder = Folder::with(&[
        ("few.fa", &fasta(&genomes[..3]).replace("chr1", "<b>")),
        ("many.fa", &fasta(&genomes)),
    ]);
    folder.output("distance few.fa --plot p.svg");
    let svg = text(&folder, "p.svg");
    assert_eq!(
        ["chr0", "&lt;b&gt;", "chr2", "<b>"].map(|name| svg.matches(name).count()),
        [2, 2, 2, 0]
    );
    assert!(
        folder
            .run("distance many.fa --plot p.svg")
            .stderr
            .contains("no names")
    );
    assert!(!text(&folder, "p.svg").contains("chr"));
}

#[test]
fn a_rotated_circle_has_the_same_words() {
    let letters = dna(1, 400).replace('N', "");
    let rotated = [&letters[150..], &letters[..150]].concat();
    let folder = Folder::with(&[("a.fa", &fasta(&[letters])), ("b.fa", &fasta(&[rotated]))]);
    for call in [
        "maw _",
        "query _ chr0 --length 5 --all",
        "avoided _ --threshold 1",
    ] {
        let rows = |file, flag| folder.output(&format!("{}{flag}", call.replace('_', file)));
        assert_ne!(rows("a.fa", ""), rows("b.fa", ""));
        assert_eq!(rows("a.fa", " --circular"), rows("b.fa", " --circular"));
    }
    for name in ["a", "b"] {
        folder.output(&format!(
            "words {name}.fa --circular --length 8 -o {name}.words"
        ));
    }
    assert!(folder.read("a.words") == folder.read("b.words"));
    let call = "specific a.fa --against b.fa --strands one --length 25 --count";
    folder.check(call, "chr0 0 380 25 24");
    folder.check(&format!("{call} --circular"), "");
    folder
        .run("maw a.fa chr0:1-9 --circular")
        .fails(2, "whole record");
}
